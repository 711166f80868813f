"""A pickled result, opened by a program that has changed since."""

import pickle
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from runtime.shelf import CASE, PROGRAM, Shelf, solve

from tracespec.runtime.errors import ValidityError
from tracespec.runtime.schema import Constraint, Input, Quantity
from tracespec.runtime.solve import solving
from tracespec.runtime.solve.result import single_case
from tracespec.runtime.solve.saved import NAMES_KEY

RELEASED_SLOPE = Path(__file__).parents[1] / "released" / "0.1" / "slopestability.pickle"
NEW_INPUTS = (
    Input(name="gap", description="gap", unit="mm", scale=1e-3, required=False, default=3),
    Input(
        name="oil", description="oil", kind="choice", options=("NO",), required=False, default="NO"
    ),
    Input(name="tag", description="tag", kind="text", required=False),
)
NEW_OUTPUTS = (
    Quantity(name="sag", description="sag", unit="m"),
    Quantity(name="sags", description="sags", unit="m", along="x"),
)
LENGTHS = [1.5, 1.2]
one_and_many = pytest.mark.parametrize("a", [1.5, LENGTHS], ids=["one", "many"])


def grown(added=0.0):
    """The changes that give the shelf more inputs and outputs, and add to its load `B`."""

    def evaluate(*, gap, oil, tag, **inputs):
        values = PROGRAM.evaluate(**inputs)
        return values | {"B": values["B"] + added, "sag": inputs["a"] * gap, "sags": values["x"]}

    inputs, outputs = PROGRAM.inputs + NEW_INPUTS, PROGRAM.outputs + NEW_OUTPUTS
    return {"inputs": inputs, "outputs": outputs, "evaluate": evaluate}


@pytest.fixture(autouse=True)
def restore_the_program():
    """Making a `Program` binds its class of results to it."""
    yield
    Shelf._program = PROGRAM


def opened_after(changes, result):
    """Pickle a result, change the program, and unpickle it."""
    saved = pickle.dumps(result)
    Shelf._program = replace(PROGRAM, **changes)
    return pickle.loads(saved)


def printed_names(result):
    return {line.split()[0] for line in repr(result).splitlines() if line.startswith("  ")}


def assert_lacks(result, *names):
    for name in names:
        assert name not in {*result.to_dict(), *printed_names(result), *dir(result)}
        assert f">{name}<" not in result._repr_html_()
        with pytest.raises(AttributeError, match=f"saved without '{name}'.*Call solve again"):
            getattr(result, name)
    assert pickle.loads(pickle.dumps(result)) == result


@one_and_many
def test_a_new_input_had_its_default_and_a_new_output_is_left_out(a):
    before = solve(a=a).to_dict()
    result = opened_after(grown(), solve(a=a))
    assert_lacks(result, "sag", "sags")
    defaults = {"gap": np.full(np.shape(a), 3).tolist(), "oil": np.full(np.shape(a), "NO").tolist()}
    units = before["units"] | {"gap": "mm"}
    assert result.to_dict() == before | defaults | {"tag": None, "units": units}
    assert "gap" in printed_names(result)


def test_one_case_keeps_its_answers_when_todays_differ():
    before = solve().to_dict()
    result = opened_after(grown(added=500), solve())
    assert all(result.to_dict()[name] == before[name] for name in before.keys() - {"units"})
    with pytest.raises(ValidityError, match="Call solve again"):
        single_case(result)


@pytest.mark.parametrize(
    "changes",
    [
        grown(added=1),
        {"constraints": (Constraint(name="a", holds=lambda a: a > 9, rule="a > 9"),)},
    ],
    ids=["other answers", "inputs refused"],
)
def test_an_array_gets_nothing_from_a_program_that_disagrees_with_it(changes):
    original = solve(a=LENGTHS)
    loads, notes = original.B.tolist(), original.notes.tolist()
    result = opened_after(changes, original)
    assert_lacks(result, "x", "error")
    assert (result.B.tolist(), result.notes.tolist()) == (loads, notes)
    assert result.verdict.tolist() == original.verdict.tolist()


def test_an_array_of_the_first_release_still_gets_its_lists():
    result = pickle.loads(pickle.dumps(solve(a=LENGTHS)))
    del result._values[NAMES_KEY]
    result = opened_after(grown(), result)
    assert_lacks(result, "sag")
    assert result.x[:, -1].tolist() == LENGTHS


@one_and_many
def test_a_new_verdict_and_a_new_required_input_are_left_out(a):
    original = solving.solve(replace(PROGRAM, verdict=None), CASE | {"a": a})
    inputs = (*PROGRAM.inputs, Input(name="span", description="span"))
    result = opened_after({"inputs": inputs}, original)
    assert_lacks(result, "verdict", "message", "span")
    assert "no answer" not in repr(result)


@one_and_many
def test_an_output_that_the_program_has_dropped_is_kept(a):
    original = solve(a=a)
    outputs = tuple(output for output in PROGRAM.outputs if output.name != "B")
    result = opened_after({"outputs": outputs}, original)
    assert np.array_equal(result.to_dict()["B"], original.B)


def test_the_released_slope_has_the_default_method_and_no_method_used():
    result = pickle.loads(RELEASED_SLOPE.read_bytes())
    assert (result.method, result.line_loads, result.bedrock) == ("morgenstern-price", [], None)
    assert_lacks(result, "method_used", "FS_bishop", "crack_x")
