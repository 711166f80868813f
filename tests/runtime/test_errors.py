"""Faults and errors say what they are by a code and a subject, and stay what they were."""

import copy
import dataclasses
import pickle
import runpy

import numpy as np
import pytest
from runtime import shelf

import beambending
from tracespec.cli import main
from tracespec.runtime import v1
from tracespec.runtime.errors import without_hint


def fault_of(**changes):
    with pytest.raises(v1.InputError) as caught:
        shelf.solve(**changes)
    (fault,) = caught.value.faults
    return fault


def program_with(**changes):
    return dataclasses.replace(shelf.PROGRAM, result=type("Other", (v1.Result,), {}), **changes)


def error_of(program, **changes):
    with pytest.raises(v1.ValidityError) as caught:
        v1.solve(program, shelf.CASE | changes)
    return caught.value


@pytest.mark.parametrize(
    ("changes", "code", "subject"),
    [
        ({"c": 1}, "unknown_name", "c"),
        ({"a": None}, "missing", "a"),
        ({"a": "long"}, "unreadable", "a"),
        ({"a": [1, 1], "b": [1, 1, 1]}, "shape", ""),
        ({"b": 0.1}, "constraint", "AR"),
        ({"weights": [{"x": 2, "P": 1}]}, "constraint", "weights.x"),
        ({"weights": [{"x": 1}]}, "missing", "weights.P"),
    ],
)
def test_a_fault_has_a_code_and_a_subject(changes, code, subject):
    fault = fault_of(**changes)
    assert (fault.code, fault.subject) == (code, subject)


def test_a_fault_is_a_tuple_of_three_that_keeps_its_code():
    fault = fault_of(a=[1, -1])
    text, name, position = fault
    assert fault == (text, "a", (1,)) == v1.Fault(text, name, position)
    assert hash(fault) == hash(tuple(fault))
    assert repr(fault).startswith("Fault(text=")
    assert list(fault._asdict()) == ["text", "name", "position"]
    pickled = pickle.loads(pickle.dumps(v1.InputError([fault]))).faults[0]
    for other in (pickled, copy.deepcopy(fault), fault._replace(position=())):
        assert (type(other), other.code, other.subject) == (v1.Fault, "constraint", "a")
    assert (v1.Fault("Bad.", "a").code, v1.Fault("Bad.", "a").subject) == ("other", "a")


def test_only_the_hint_of_a_unit_is_dropped_from_a_fault():
    rule = v1.Constraint(name="a", holds=lambda a: a < 5, rule="a < 5 m", advice="Did you mean b?")
    with pytest.raises(v1.InputError) as caught:
        v1.solve(program_with(constraints=(rule,)), shelf.CASE | {"a": 1200})
    (fault,) = caught.value.faults
    assert "'1200 mm'" in fault.text
    assert without_hint(fault).endswith("a < 5 m. Did you mean b?")


def test_a_limit_that_names_no_subject_is_about_the_last_value_computed():
    with pytest.raises(v1.ValidityError) as caught:
        beambending.solve(L=10, E=200e9, I=1e-7, a_0=1000)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.code, error.subject) == ("limit", "y_max")


def test_a_limit_may_name_its_subject():
    limit = v1.Remark(when=lambda a, B: a > B, text="Too long.", subject="a", label="C:a")
    error = error_of(program_with(limits=(limit,)))
    assert (str(error), error.subject, error._rule.label) == ("Too long.", "a", "C:a")


def test_an_undefined_quantity_is_the_subject():
    error = error_of(program_with(evaluate=lambda **si: shelf.evaluate(**si) | {"B": np.nan}))
    assert (error.code, error.subject) == ("undefined", "B")


def test_an_error_may_be_made_from_text_alone():
    error = v1.ValidityError("No.")
    assert (str(error), error.code, error.subject) == ("No.", "other", "")


@pytest.mark.parametrize(
    ("equation", "raised"),
    [
        ("weights.P[1]", v1.ValidityError),
        ("np.max(weights.P[1:] - weights.P[:-1], axis=0)", v1.ValidityError),
        ("np.max(weights.P, axis=5)", np.exceptions.AxisError),
        ("np.zeros(2) + np.zeros(3)", ValueError),
    ],
)
def test_only_a_short_list_is_called_one(tmp_path, equation, raised):
    file = tmp_path / "calculations.py"
    file.write_text(f"import numpy as np\ndef load(weights): return {equation}")
    load = runpy.run_path(str(file))["load"]
    program = program_with(folder=tmp_path, evaluate=lambda weights, **_: load(weights))
    with pytest.raises(raised) as caught:
        v1.solve(program, shelf.CASE | {"weights": [{"x": 1, "P": 1}]})
    assert getattr(caught.value, "code", "short_list") == "short_list"


@pytest.mark.parametrize(("side", "line"), [(2, 5), (200, 6)], ids=["undefined", "limit"])
def test_a_typical_case_with_no_answer_is_placed_at_its_cause(tmp_path, capsys, side, line):
    spec = f"""from sympy import sqrt
from tracespec.model import Model
model = Model("toy", purpose="Test.")
a = model.input("a", name="side", typical={side})
c = model.instance_model("c", sqrt(a - 3), name="root")
model.constrain(c, software=c < 9)
"""
    (tmp_path / "toy.py").write_text(spec)
    assert main(["check", str(tmp_path / "toy.py")]) == 1
    assert f"toy.py:{line}: The typical values have no answer" in capsys.readouterr().err
