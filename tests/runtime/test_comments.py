"""A comment in a file of one case does not contradict how its values are read."""

import pytest
from runtime.command import run, saved

from glassbr._program import PROGRAM

VALUES = {"a": 1.5, "b": 1.2, "w": 100, "P_btol": 0.008, "TNT": 1, "g": "AN", "t": 6}
VALUES |= {"SD_x": 100, "SD_y": 0, "SD_z": 0}


def legacy(tmp_path, top="", end="", values=VALUES, **comments):
    lines = [f"# {comments.get(name, name)}\n{value}\n" for name, value in values.items()]
    return run(saved(tmp_path, "pane.txt", top + "".join(lines) + end), "--json", program=PROGRAM)


@pytest.mark.parametrize(
    "comments",
    [
        {spec.name: f"{spec.description} ({spec.unit})" for spec in PROGRAM.inputs},
        {"a": "LENGTH (in m)", "b": "BREADTH (in m)", "w": "WEIGHT OF CHARGE (in kg)"},
        {"g": "GLASS TYPE ( AN , HS , FT )", "SD_x": "STAND OFF DISTANCE (SDx in metres)"},
        {"w": "TNT mass (kg)", "t": "glass thickness", "TNT": "a factor on the charge"},
        {"w": "mass of TNT", "top": "# Ft. Worth job\n"},
        {"t": "6 mm is 1/4 in", "SD_x": "about 328 ft", "SD_y": "SD_y (ft)"},
        {"top": "# GlassBR input for the glass wall\n# Units: m, mm, kg\n"},
    ],
)
def test_comments_that_agree_are_passed_over(tmp_path, comments):
    record = legacy(tmp_path, **comments).json
    assert {name: record[name] for name in VALUES} == VALUES


@pytest.mark.parametrize(
    ("comments", "words"),
    [
        ({"w": "charge (lb)"}, "line 5: the comment 'charge (lb)' names lb, but a bare w"),
        ({"SD_x": "DISTANCE IN FEET"}, "line 15: "),
        ({"SD_x": "SD_x_ft"}, "line 15: "),
        ({"SD_x": "100 ft"}, "line 15: "),
        ({"P_btol": "probability [%]"}, "line 7: "),
        ({"w": "charge (ton)"}, "line 5: "),
        ({"P_btol": "TNT", "TNT": "P_btol"}, "line 7: the comment 'TNT' names TNT, but"),
        ({"TNT": "Tolerable probability"}, "names P_btol"),
        ({"a": "width (m)", "b": "length (m)"}, "line 1: "),
        ({"SD_x": "stand off distance (y-component) (m)"}, "names SD_y"),
        ({"SD_y": "SDz"}, "names SD_z"),
        ({"top": "# All distances in feet\n"}, "line 1: "),
        ({"top": "Imperial units\n"}, "line 1: "),
        ({"top": "# a b w TNT P_btol g t SD_x SD_y SD_z\n"}, "in another order"),
        ({"end": "# the charge is in lb\n"}, "line 21: "),
        ({"values": VALUES | {"w": "100  # lb"}}, "line 6: "),
    ],
)
def test_a_comment_that_names_another_input_or_unit_is_refused(tmp_path, comments, words):
    ran = legacy(tmp_path, **comments)
    assert (ran.status, ran.out) == (2, "")
    assert words in ran.err


def test_a_value_may_have_the_unit_of_its_comment(tmp_path):
    assert legacy(tmp_path, values=VALUES | {"w": "100 lb"}, w="charge (lb)").json["w"] == 45.359237


def test_bad_values_in_a_file_without_comments_recall_the_order(tmp_path):
    path = saved(tmp_path, "old.txt", "1.5\n1.2\n6\nAN\n42\n1\n45\n0\n0\n0.008\n")
    assert "is read by position, as a, b, w, P_btol, TNT" in run(path, program=PROGRAM).err


@pytest.mark.parametrize(
    ("comment", "status"), [("lb", 2), ("in lbs", 2), ("kg", 0), ("was 220 lb", 0)]
)
def test_a_toml_comment_that_is_only_another_unit_is_refused(tmp_path, comment, status):
    others = [f"{name}={value}" for name, value in VALUES.items() if name != "w"]
    ran = run(saved(tmp_path, "c.toml", f"w = 100  # {comment}\n"), *others, program=PROGRAM)
    assert (ran.status, "only in its comment" in ran.err) == (status, status == 2)
