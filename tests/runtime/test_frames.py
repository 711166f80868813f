"""`to_frame`: a result as a pandas table."""

import pickle
import subprocess
import sys

import numpy as np
import pandas
import pytest
from runtime.shelf import solve
from small import write

import glassbr
import slopestability
from tracespec.pipeline import build

PANE = {"a": 1.5, "b": 1.2, "g": "HS", "w": 42, "TNT": 1, "SD_y": 0, "SD_z": 0, "P_btol": 0.008}


def test_one_case_is_one_row_with_its_lists_whole():
    result = solve(a=4, b=1, weights=[{"x": 1, "P": 20}])
    frame = result.to_frame()
    (row,) = frame.to_dict("records")
    assert (row["R"], row["wood"], row["verdict"], row["error"]) == (475, "PINE", "safe", "")
    assert row["weights"] == [{"x": 1, "P": 20}]
    assert row["x"].tolist() == [0, 2, 4]
    assert row["notes"] == "A board of 4 m sags."
    assert frame.attrs["units"] == result.to_dict()["units"]


def test_an_array_of_any_shape_has_a_row_for_each_case_in_order():
    result = solve(a=[[1], [2]], extra=[0, 1, 200])
    for frame in (result.to_frame(), pickle.loads(pickle.dumps(result)).to_frame()):
        assert frame["a"].tolist() == [1, 1, 1, 2, 2, 2]
        assert frame["verdict"].tolist() == ["safe", "safe", "", "safe", "unsafe", ""]
        assert frame["error"].str.contains("gives way").tolist() == [False, False, True] * 2
        assert frame["x"][3].tolist() == [0, 1, 2]
        assert frame["R"].dtype == float
    assert len(solve(a=[]).to_frame()) == 0


def test_changing_the_table_leaves_the_result_alone():
    result = solve(a=[1, 2])
    frame = result.to_frame()
    frame.loc[0, "R"] = 0
    frame["x"][0][-1] = 0
    assert (result.R[0], result.x[0, -1]) == (1900, 1)


def test_it_keeps_the_index_of_pandas_inputs():
    a = pandas.Series([1.0, 2.0], index=["hall", "study"])
    assert solve(a=a, b=a / 2).to_frame().index.tolist() == ["hall", "study"]
    assert len(solve(a=a, b=[[0.5], [0.6]]).to_frame()) == 4


def test_it_holds_what_find_found():
    found = glassbr.find("t", **PANE, SD_x=pandas.Series([20, 45], index=["near", "far"]))
    frame = found.to_frame()
    assert frame["t"].to_dict() == {"near": found.t[0], "far": found.t[1]}
    assert frame["t"]["near"] > frame["t"]["far"]


def test_points_and_absent_values_take_one_cell():
    layer = {"top": [[0, 10], [20, 10], [30, 0], [50, 0]], "cohesion": 10}
    layer |= {"friction_angle": 30, "unit_weight": 20}
    result = slopestability.solve(layers=[layer], surface=[[12, 10], [30, 0]])
    (row,) = result.to_frame().to_dict("records")
    assert (row["FS"], row["surface"], row["bedrock"]) == (result.FS, [[12, 10], [30, 0]], None)
    assert np.isnan(row["crack_x"])


def test_pandas_is_needed_only_then(monkeypatch):
    code = f"import glassbr, sys; glassbr.solve(**{PANE}, t=6, SD_x=45); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout
    assert b"pandas" not in modules
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        solve().to_frame()


def test_a_symbol_of_that_name_wins(tmp_path):
    text = 'gap = model.instance_model("to_frame", 2 * a, "m", name="gap")\n'
    with build(write(tmp_path, text + "model.report(outputs=[v, gap])")) as built:
        assert built.package.solve(a=3, T=1).to_frame == 6
