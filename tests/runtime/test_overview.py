"""The summary of a schedule, which the terminal and the report share."""

from runtime.command import run, saved
from small import generated

SPEC = """
    grade = model.input("grade", name="grade", options=["low", "high"], typical="low")
    speeds = table(grade, {"low": 1, "high": 2}, "m/s")
    limit = model.instance_model("limit", speeds, "m/s", name="limit")
    model.report(outputs=[v, limit])
    model.verdict(v < limit, message="Yes.", otherwise="No.")
    model.findable(grade)
"""


def test_an_option_that_was_found_is_listed_by_its_name(tmp_path):
    program = generated(tmp_path, SPEC)._program.PROGRAM
    cases = saved(tmp_path, "cases.csv", "a,T\n2,4\n6,4\n60,4\n")
    lines = run(cases, "--find", "grade", program=program).out.splitlines()
    assert [line.split() for line in lines[:5]] == [
        ["row", "verdict", "grade", "v", "limit"],
        ["m/s", "m/s"],
        ["2", "safe", "low", "0.5", "1"],
        ["3", "safe", "high", "1.5", "2"],
        ["4", "error"],
    ]
