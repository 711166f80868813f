"""The form gives the case that the command would read, and loses nothing of a file."""

import json
import re
import tomllib
from urllib.parse import unquote

import pytest
from conditional import specs
from hypothesis import given, settings
from hypothesis import strategies as st
from page.served import Page, outputs, program_of, words
from runtime import shelf
from runtime.command import run, saved
from small import ROOT, generated

import beambending
import glassbr
import glazing
import slopestability
from tracespec.model.importing import import_afresh
from tracespec.runtime.command.page.form import read_form
from tracespec.runtime.command.page.opening import form_of
from tracespec.runtime.command.page.pasted_points import points_text, read_points
from tracespec.runtime.command.page.saving import case_file
from tracespec.runtime.files import sources
from tracespec.runtime.inputs.cases import read_cases
from tracespec.runtime.inputs.fields import read_fields

GLASSBR, GLAZING, BEAM, SLOPE = map(program_of, (glassbr, glazing, beambending, slopestability))
GIVEN_SURFACE = {"surface": "4, 5\n8, 3.5\n14, 5.5\n19, 10"}  # which spares the search
TYPICAL_PANE = {spec.name: spec.typical for spec in GLASSBR.inputs}
WATER_TABLE = SLOPE.quantities["water_table"]


def pane(**changes):
    return [f"{name}={value}" for name, value in (TYPICAL_PANE | changes).items()]


def places(reply):
    return [[tuple(place) for place in at] for _, at in reply["faults"]]


def as_read(program, inputs):
    return repr(read_cases(program, inputs).shown)  # so that NaN equals NaN


def inputs_in_file(program, data):
    return as_read(program, sources.from_bytes(program, data, "case.toml").inputs)


@pytest.mark.parametrize("units", ["si", "us"])
def test_the_values_are_those_that_the_command_prints(units):
    reply = Page(GLAZING).answer({"a": "60 in", "lites": "2", "t": "8"}, units=units)
    typed = ["a=60 in", "b=1.2", "g=AN", "t=8", "lites=2", "g_2=AN", "t_2=6", "w=42", "TNT=1"]
    printed = run(*typed, "SD_x=45", "SD_y=0", "SD_z=0", "--units", units, program=GLAZING).out
    shown = outputs(reply)
    assert {"q", "LR", "LR_2", "utilisation"} <= shown.keys()
    for name, value in shown.items():
        if "×" not in value:
            assert re.search(rf"(?m)^  {name} += {re.escape(value)} ", printed), name
    assert words(reply["summary"]).startswith("safe The glass resists the load.")


def test_a_box_says_how_its_value_was_read():
    page = Page(GLASSBR)
    assert page.answer({"a": "60 in"})["conversions"] == [[["a", 0], "= 1.524 m"]]
    assert page.answer({"a": "60 ft", "b": "?"})["conversions"] == [[["a", 0], "= 18.288 m"]]
    loads = {"point_loads": ["", ""], "point_loads.x": ["1", "2"], "point_loads.P": ["5", "5 kN"]}
    assert Page(BEAM).answer(loads)["conversions"] == [[["point_loads.P", 1], "= 5000 N"]]
    assert [["b", 0], "= 47.244 in"] in page.answer(units="us")["conversions"]


def test_bounds_and_a_case_with_no_answer_are_shown_as_such():
    assert outputs(Page(GLASSBR).answer({"SD_x": "130", "w": "5"}))["q"].startswith("≤")
    reply = Page(BEAM).answer({"a_0": "1e6"})
    assert words(reply["summary"]).startswith("No answer")
    assert reply["details"] == "" and reply["plots"] == []


def test_each_fault_has_its_box():
    reply = Page(GLASSBR).answer({"w": "2 lb", "TNT": "", "SD_y": "1,200", "b": "0.2"})
    assert sorted(places(reply)) == [[("SD_y", 0)], [("TNT", 0)], [("a", 0), ("b", 0)], [("w", 0)]]
    assert "4 faults" in words(reply["summary"]) and reply["details"] == ""


@pytest.mark.parametrize(
    ("x", "force", "place"),
    [
        (["1", "11"], ["5", "5"], ("point_loads.x", 1)),
        (["1", "2"], ["5", "5 kg"], ("point_loads.P", 1)),
        (["1", "2"], ["", "5"], ("point_loads.P", 0)),
    ],
)
def test_a_fault_in_a_table_has_its_cell(x, force, place):
    loads = {"point_loads": ["", ""], "point_loads.x": x, "point_loads.P": force}
    assert places(Page(BEAM).answer(loads)) == [[place]]


def test_inputs_that_do_not_apply_are_hidden_and_not_used():
    page = Page(GLAZING)
    reply = page.answer({"load": "pressure", "p": "3 kPa", "w": "nonsense", "interlayer_2": "PVB"})
    hidden = {name for name, _ in reply["hidden"]}
    assert {"w", "SD_x", "t_2", "interlayer_2", "t_ply_2", "h_v"} <= hidden
    assert "p" not in hidden and outputs(reply)["q"] == "3 kPa"

    reply = page.answer({"lites": "2", "interlayer_2": "PVB", "a": "?"})
    assert {name for name, _ in reply["hidden"]} == {"t_ply", "h_v", "p"}


def test_a_typical_input_whose_default_is_another_follows_that_one():
    page = Page(GLAZING)
    laminate = {"interlayer": "PVB", "t": "4"}
    assert outputs(page.answer(laminate)) == outputs(page.answer(laminate | {"t_ply": "4"}))


def test_a_field_is_hidden_in_the_entries_to_which_it_does_not_apply():
    page = Page(program_of(specs.built(specs.BEAM)[1]))
    loads = {"loads": ["", ""], "loads.kind": ["point", "spread"], "loads.end": ["9", "4"]}
    reply = page.answer(loads | {"loads.x": ["1", "1"], "depth": "1"})
    assert reply["hidden"] == [["loads.end", 0], ["prop", 0]]
    assert outputs(reply)["F"] == "4 kN"
    assert ["loads.end", 0] in page.answer(loads | {"loads.x": ["", "1"]})["hidden"]


def test_find_gives_what_the_command_finds_and_a_text_that_passes():
    page = Page(GLASSBR)
    heavy = {"w": "200 lb"}
    for name in ("t", "SD_x"):
        found = run(*pane(w="200 lb"), "--find", name, "--json", program=GLASSBR)
        assert float(page.answer(heavy, find=name)["found"]) == found.json[name]
        in_us_units = page.answer(heavy, find=name, units="us")["found"]
        assert words(page.answer(heavy | {name: in_us_units})["summary"]).startswith("safe")


def test_find_shows_the_inputs_that_its_candidates_need():
    page = Page(program_of(specs.built(specs.GLASS)[1]))
    assert ["t_2", 0] in page.answer({"w": "20"})["hidden"]
    reply = page.answer({"w": "20"}, find="lites")
    assert reply["found"] == "2" and ["t_2", 0] not in reply["hidden"]
    # The default of t_ply is t, but no value of t makes it apply.
    assert ["t_ply", 0] in Page(GLAZING).answer({"t_ply": "4"}, find="t")["hidden"]


def test_what_applies_to_no_case_of_a_schedule_is_not_listed_as_unknown():
    panes = (ROOT / "data/glassbr/panes.csv").read_bytes()
    schedule = Page(GLAZING).open("p.csv", panes).json["schedule"]
    shared = re.search("The same in every.*", schedule)[0]
    assert '"TNT in the SRS' in shared and "unknown" not in shared and '"t_2 in' not in shared


def test_uncertainty_is_that_of_the_command_and_goes_into_the_report():
    page = Page(GLASSBR)
    counts = run(*pane(), "--uncertainty", "--json", program=GLASSBR)
    safe = counts.json["uncertainty"]["counts"]["safe"]
    reply = page.answer(uncertainty="yes")
    assert f"safe {safe:,}" in words(reply["summary"])
    assert reply["plots"] == ["/spread.svg", "/plot.svg"]
    assert b"<svg" in page.send("/spread.svg").data
    assert f"{safe:,}" in page.send("/report.html", uncertainty="yes").text


def test_the_report_is_the_commands_report_of_the_saved_case(tmp_path):
    page = Page(BEAM)
    changes = {"L": "30 ft", "title-job": "1.10", "title-project": 'The "<b>" wing\nLevel 2'}
    case = saved(tmp_path, "case.toml", page.send("/case.toml", changes).data)
    assert run(case, "--report", tmp_path / "report.html", program=BEAM).status == 0
    assert page.send("/report.html", changes).data == (tmp_path / "report.html").read_bytes()


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("data/*/*.toml")), ids=lambda path: f"{path.parent.name}-{path.stem}"
)
def test_a_file_is_the_same_case_once_opened_and_saved(path):
    program = {"glassbr": GLASSBR, "glazing": GLAZING, "slopestability": SLOPE}[path.parent.name]
    form = form_of(program, sources.read(program, str(path)))
    written = case_file(program, read_form(program, form.texts))
    assert inputs_in_file(program, written.encode()) == inputs_in_file(program, path.read_bytes())


TYPED_LENGTHS = st.sampled_from(
    ["1,5", "1.234", "1.234 m", "1,25 m", "1 200,5 mm", "1.200,5 mm", "4'-6\"", "1.5e0", " +1.3 "]
)


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(a=TYPED_LENGTHS, b=TYPED_LENGTHS, x=st.sampled_from(["0,5", "0.125 m", "0", "1e-1"]))
def test_a_saved_file_means_what_the_boxes_did(a, b, x):
    texts = {"a": [a], "b": [b], "wood": ["OAK"], "t": ["19"], "share": ["0.8%"]}
    texts |= {"weights": [""], "weights.x": [x], "weights.P": ["2.125 kN"]}
    case = read_form(shelf.PROGRAM, texts)
    written = case_file(shelf.PROGRAM, case).encode()
    assert inputs_in_file(shelf.PROGRAM, written) == as_read(shelf.PROGRAM, case.inputs)


def test_a_comma_in_an_option_changes_no_number_in_a_file(tmp_path):
    spec = """
    bolt = model.input("bolt", name="bolt", options=["M12x1,5", "M1.125"], typical="M1.125")
    model.instance_model("d", table(bolt, {"M12x1,5": 12, "M1.125": 1}, "mm"), "mm", name="size")
    """
    page = Page(program_of(generated(tmp_path, spec)))
    for bolt in ("M12x1,5", "m12x1,5"):
        written = page.send("/case.toml", {"bolt": bolt, "a": "1.234 m", "T": "1.200,5"}).data
        expected = as_read(page.program, {"bolt": bolt, "a": 1.234, "T": 1200.5})
        assert inputs_in_file(page.program, written) == expected
    by_hand = saved(tmp_path, "case.toml", 'bolt = "M12x1,5"\na = "1.234 m"\nT = 4')
    assert run(by_hand, "--json", program=page.program).json["a"] == 1.234
    table = saved(tmp_path, "cases.csv", 'bolt,a,T\n"M12x1,5",1.234,4')
    assert run(table, "--json", program=page.program).json[0]["a"] == 1.234


def test_an_unfinished_case_is_saved_but_not_an_ambiguous_one():
    page = Page(GLASSBR)
    unfinished = tomllib.loads(page.send("/case.toml", {"a": "", "w": "1"}).text)
    assert "a" not in unfinished and unfinished["w"] == 1
    refusal = page.send("/case.toml", {"a": "1,500 mm", "b": "1.25 m"})
    assert refusal.status_code == 422 and "ambiguous" in refusal.text


@pytest.mark.parametrize(
    ("program", "change", "reason"),
    [
        (GLAZING, {"colour": "blue"}, "colour is not an input"),
        (GLAZING, {"t_2": 6}, "t_2 applies only if lites is 2"),
        (GLAZING, {"P_btol": ""}, "P_btol"),
        (GLAZING, {"a": [1, 2]}, "must be one value"),
        (BEAM, {"point_loads": [{"x": 1, "P": 2, "Q": 3}]}, "Q is not a field"),
        (BEAM, {"point_loads": {"x": 1, "P": 2}}, "is not a list of records"),
        (SLOPE, {"surface": {}}, "centre is missing"),
        (SLOPE, {"search": "circle"}, "is not a record"),
    ],
)
def test_a_file_that_the_form_would_lose_a_part_of_is_refused(program, change, reason):
    case = tomllib.loads(run("--example", program=program).out) | change
    response = Page(program).open("case.json", json.dumps(case))
    assert response.status_code == 422 and reason in response.text


def test_a_file_with_a_wrong_value_opens_with_that_value():
    form = Page(GLASSBR).open("pane.toml", 'a = "3 kg"\nt = 7\ng = "toughened"').json["form"]
    assert 'value="3 kg"' in form
    assert '<option value="7" selected>' in form and ">toughened = FT</option>" in form


def test_a_line_break_is_kept_where_it_would_join_two_numbers():
    form = Page(GLASSBR).open("pane.toml", r'w = "1\r5"').json["form"]
    assert ">\n1\r5</textarea>" in form


def test_an_empty_record_is_not_opened_as_one_that_is_left_out():
    text = run("--example", program=SLOPE).out + "\n[search]\n"
    form = form_of(SLOPE, sources.from_bytes(SLOPE, text.encode(), "slope.toml"))
    kept = read_form(SLOPE, form.texts).inputs
    assert as_read(SLOPE, kept) == inputs_in_file(SLOPE, text.encode())


def test_a_name_that_settles_two_choices_is_kept():
    page = Page(SLOPE)
    assert '<option value="Spencer">' in page.client.get("/").text
    reply = page.answer(GIVEN_SURFACE | {"method": "Spencer"})
    assert "interslice_function = constant" in words(reply["summary"])


def test_an_emptied_table_does_not_bring_back_its_default(tmp_path):
    spec = """
    parts = model.input("parts", name="parts", kind="records", default=[{"mass": 2}])
    mass = model.input("mass", "kg", name="mass", of=parts)
    model.instance_model("total", sum_over(parts, mass), "kg", name="total mass")
    """
    page = Page(program_of(generated(tmp_path, spec)))
    assert page.texts["parts.mass"] == ["2"] and outputs(page.answer())["total"] == "2 kg"
    assert tomllib.loads(page.send("/case.toml").text)["parts"] == [{"mass": 2}]
    emptied = {"parts": [], "parts.mass": []}
    assert outputs(page.answer(emptied))["total"] == "0 kg"
    assert tomllib.loads(page.send("/case.toml", emptied).text)["parts"] == []


@pytest.mark.parametrize(
    ("text", "points"),
    [
        ("0, 4\n\n25, 7\n", [[0, 4], [25, 7]]),
        ("0,4\r\n25 7", [[0, 4], [25, 7]]),
        ("0; 4,5\n25 ft; 7", [[0, 4.5], [7.62, 7]]),
        ("0\t4,5\n25,125\t7\t\n", [[0, 4.5], [25.125, 7]]),
        ("0\t4,5\n1.125, 7", [[0, 4.5], [1.125, 7]]),
        ("Level (ft)\tStation (m)\n10\t0\n20\t25", [[0, 3.048], [25, 6.096]]),
        ('[[0, 4], [25, "7 m"]]', [[0, 4], [25, 7]]),
    ],
)
def test_points_are_read_as_typed_or_pasted(text, points):
    faults = []
    read = read_fields([WATER_TABLE], {"water_table": read_points(WATER_TABLE, text)}, faults)
    assert faults == [] and read["water_table"].tolist() == points


def test_points_with_decimal_commas_are_written_so_that_they_read_back():
    points = [["0", "4,5"], ["1.125", "7"]]
    assert read_points(WATER_TABLE, points_text(points)) == points


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"surface": "4, 5\n1 200,5"}, "on line 2"),
        ({"surface": "1\t4\t5\n2\t19\t10"}, "on line 1"),
        ({"surface": "4\t5\n\t10"}, "on line 2"),
        ({"surface": "x\ty"}, "has no numbers"),
        ({"surface": "x (kg)\ty\n4\t5"}, "x (kg)"),
        ({"surface": "[[4, 5"}, "cannot be read"),
        (GIVEN_SURFACE | {"surface.radius": "9"}, "has points and radius"),
    ],
)
def test_points_that_cannot_be_read_are_one_fault_at_their_box(change, reason):
    reply = Page(SLOPE).answer(change)
    assert places(reply) == [[("surface", 0)]] and reason in reply["faults"][0][0]


def test_a_box_that_the_model_lacks_is_refused():
    page = Page(GLASSBR)
    for change in ({"colour": "blue"}, {"a": ["1.5", "2"]}):
        assert page.send("/answer", change).status_code == 422
    assert "Reload" in page.client.post("/answer?program=glassbr+0", data=page.texts).text


def test_a_tab_from_before_a_restart_with_other_charts_is_refused():
    assert "Reload" in Page(GLASSBR, charts="other").send("/answer").text


@pytest.mark.parametrize("program", [GLASSBR, GLAZING, BEAM, SLOPE], ids=lambda p: p.name)
def test_each_symbol_links_to_an_entry_of_the_srs(program):
    page = Page(program)
    reply = page.answer(GIVEN_SURFACE if program is SLOPE else {})
    markup = page.client.get("/").text + reply["summary"] + reply["details"]
    links = dict(re.findall(r'href="/docs/srs.html#([^"]+)"[^>]* title="(\S+) in', markup))
    entries = set(re.findall(r'id="([^"]+)"', page.client.get("/docs/srs.html").text))
    assert set(map(unquote, links)) <= entries
    fields = {f"{spec.name}.{part.name}" for spec in program.inputs for part in spec.fields}
    linked = set(re.findall(r'title="(\S+) in the SRS', markup))
    assert {spec.name for spec in program.inputs} | fields | outputs(reply).keys() <= linked


@pytest.mark.parametrize("name", ["tank", "strut"])
def test_a_released_package_has_the_page(name):
    page = Page(program_of(import_afresh(ROOT / "tests/released/0.1" / name)))
    assert page.program.inputs[0].description in page.client.get("/").text
    assert outputs(page.answer())
    assert "without srs.html" in page.client.get("/docs/srs.html").text
