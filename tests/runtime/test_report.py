"""Reports, made by the commands and read as a colleague would read them."""

import html
import json
import math
import re
from xml.etree import ElementTree

import pytest
from small import write

import beambending
import glassbr
from beambending._program import PROGRAM as BEAMS
from glassbr._program import PROGRAM as GLASS
from slopestability._program import PROGRAM as SLOPES
from tracespec import output
from tracespec.documents import steps
from tracespec.model.importing import import_afresh
from tracespec.pipeline import build
from tracespec.runtime import v1
from tracespec.runtime.show import plots
from tracespec.runtime.show.report import summary
from tracespec.runtime.show.report.governing import _in_symbols
from tracespec.runtime.show.report.working import Working
from tracespec.runtime.support.formatting import RAISED

PANE = {"a": 1.5, "b": "1200 mm", "g": "AN", "t": 6, "w": 42, "TNT": 1, "P_btol": 0.008}
PANE |= {"SD_x": 45, "SD_y": 3, "SD_z": -4}
SOIL = {"top": [[0, 5], [5, 5], [15, 10], [25, 10]], "cohesion": 9.8, "friction_angle": 20}
SLOPE = {"layers": [SOIL | {"unit_weight": 18}], "water_table": [[0, 6], [7, 6], [25, 9]]}
SLOPE |= {"surface": {"centre": [8, 14], "radius": 10.5}, "seismic_coefficient": 0.05}
BEAM = {"L": 10, "E": 2e11, "I": 1.3e-5, "point_loads": [{"x": 4, "P": "5 kN"}]}
SHARED = ["w=42", "TNT=1", "SD_y=0", "SD_z=0", "P_btol=0.008", "a=1.5", "b=1.2", "g=AN"]
ATTACK = "<script>alert(1)</script>{{7*7}}"


@pytest.fixture
def report(tmp_path):
    def made(program, case, *more, status=0):
        source = tmp_path / ("cases.csv" if isinstance(case, str) else "case.json")
        source.write_text(case if isinstance(case, str) else json.dumps(case), encoding="utf-8")
        page = tmp_path / "report.html"
        assert v1.run_command(program, [str(source), *more, "--report", str(page)]) == status
        return page.read_text(encoding="utf-8")

    return made


@pytest.fixture
def no_plots(monkeypatch):
    """They take most of a report's time."""
    monkeypatch.setattr(plots, "render", lambda *_: b"")


def subscripted(letter, subscript):
    return f"<math><msub><mi>{letter}</mi><mi>{subscript}</mi></msub></math>"


def words(page):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page.partition("<body>")[2])).split())


def python(node):
    """MathML as Python, with its units dropped."""
    parts = [python(child) for child in node]
    if node.tag == "msup" and parts[0].endswith("UNIT"):
        return parts[0]
    if node.tag == "msup" and parts[0].endswith("10"):
        return f"{parts[0]}**({parts[1]})"
    forms = {"mfrac": "(({})/({}))", "msup": "{}**({})", "msqrt": "sqrt(" + "{}" * len(parts) + ")"}
    if node.tag in forms:
        return forms[node.tag].format(*parts)
    text = re.sub(r"[\xa0/·][A-Za-z][A-Za-z/·]*", "UNIT", node.text or "")
    signs = {"×": "*", "−": "-", "[": "(", "]": ")", "°": "*DEGREE", "π": "pi", "\xa0": ""}
    return "".join(parts) or text.translate(str.maketrans(signs))


def redone(line):
    numbers = str(line.numbers).replace("&nbsp;", "").replace("<math>", "<mrow>")
    numbers = re.sub(r"</?span[^>]*>", "", numbers.replace("</math>", "</mrow>"))
    numbers = re.sub(r" ([+−])<", r"<mo>\1</mo><", numbers)
    code = python(ElementTree.fromstring(f"<math>{numbers}</math>")).replace("UNIT", "")
    code = re.sub(r"\)(?=ln)", ")*", code)
    return eval(code, vars(math) | {"ln": math.log, "arctan": math.atan, "DEGREE": math.pi / 180})


def number(text):
    plain = text.split()[0].translate(str.maketrans(RAISED + "−", "0123456789--"))
    return float(plain.rstrip("°").replace("×10", "e")) * (math.pi / 180 if "°" in text else 1)


@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize(("program", "case", "least"), [(GLASS, PANE, 10), (SLOPES, SLOPE, 28)])
def test_the_substituted_numbers_give_the_stated_result(program, case, least, units):
    """With a calculator alone: no conversion of units is needed."""
    checked = 0
    for step in Working(v1.solve(program, case), units).steps:
        for line in step.lines:
            symbolic = re.search(r"TSD|SDF|∑|<munder|<mtable|\|", line.numbers)
            if line.numbers and line.results and not line.is_condition and not symbolic:
                stated = pytest.approx(number(line.results[0]), rel=2e-3, abs=1e-12)
                assert redone(line) == stated, step.entry["label"]
                checked += 1
    assert checked >= least


def test_a_report_has_every_part_and_needs_no_other_file(report):
    page = report(GLASS, PANE, "--uncertainty", "--samples", "200")
    text, pane = words(page), glassbr.solve(**PANE)
    assert "1200 mm 1.2 m" in text
    assert f"{GLASS.version} · spec fingerprint {GLASS.fingerprint}" in text
    assert pane.message in text
    assert f"= {pane.LR:.5g} Pa" in text
    order = [text.index(label) for label in ("DD:calofDemand", "IM:riskFun", "IM:isSafePb")]
    assert order == sorted(order)
    assert all(q.label in text for q in (*GLASS.known, *GLASS.outputs))
    assert "A:glassLite The pane is a single lite" in text
    assert "200 samples, with seed 0" in text
    assert page.count('<img src="data:image/svg+xml') == 2
    assert not re.search(r'(src=|href=|url\()"(?!data:|#)|<slot|<script', page)
    assert set(re.findall(r'href="#(.*?)"', page)) <= set(re.findall(r' id="(.*?)"', page))


def test_bounds_and_a_found_value_are_shown_as_such(report, no_plots):
    text = words(report(GLASS, PANE | {"SD_x": 120}, "--find", "t", "--units", "us"))
    assert "nominal thickness found 1/8 in" in text
    assert re.search(r"Load on the glass q ≤ 20\.\d+ psf", text)
    assert "Note. A smaller t may be enough" in text
    assert not re.search(r"\bnan\b", text)


def test_a_close_comparison_gets_the_digits_that_decide_it():
    close = glassbr.solve(**PANE).P_b * (1 + 1e-8)
    working = Working(glassbr.solve(**PANE | {"P_btol": close}), "si")
    (line,) = next(step for step in working.steps if step.entry["label"] == "IM:isSafePb").lines
    assert (redone(line), line.results) == (True, ["true"])


def test_a_function_of_position_is_given_piece_by_piece(report, no_plots):
    text = words(report(BEAMS, BEAM))
    assert "1 4 m 5 kN" in text
    assert "0 < x < 4 M = 3 x 4 < x < 10 M = 12 − 2 ( x − 4)" in text
    assert "fixed-free" not in text
    working = Working(beambending.solve(**BEAM), "si")
    moments = next(column for column in working.listings.tables[0].columns if column.name == "M")
    assert [moments.cells[at] for at in (0, 4, 7)] == ["0", "12", "6"]


def test_indexed_steps_have_a_table_with_every_row():
    slope = v1.solve(SLOPES, SLOPE)
    tables = Working(slope, "si").listings.tables
    columns = {column.name: column.cells for table in tables for column in table.columns}
    assert list(columns["G"]) == list(range(len(slope.G)))
    assert [number(columns["W"][i + 1]) for i in range(len(slope.W))] == pytest.approx(
        slope.W, abs=0.001
    )


def test_a_table_opens_with_a_summary_and_details_the_governing_rows(report, no_plots):
    rows = "mark,t,SD_x\n007,12,45\nnear,6,40\nweak,4,45\nworst,3,30\nfar,22,6\ntypo,7,45\n"
    page = report(GLASS, rows, *SHARED, status=2)
    text = words(page)
    assert "6 cases 2 safe 1 undetermined 2 unsafe 1 bad input" in text
    assert "row 2 007 safe" in text
    assert "t = 7 mm is not a nominal thickness" in text
    governing = re.findall(r"<h2>Governing case: (.*?)</h2>", page)
    assert governing == ["row 5, worst", "row 3, near", "row 6, far"]
    ratio = f"{subscripted('P', 'b')} / {subscripted('P', 'btol')}"
    reason = f"The greatest utilisation and the greatest {ratio} of the unsafe cases."
    assert page.count(reason) == 2  # in the summary, and over the case


@pytest.mark.parametrize(
    ("text", "names", "shown"),
    [
        ("2*P_b^2/P_btol", ["P_b", "P_btol"], "2·{P_b}²/{P_btol}"),
        ("3 N/m^2", [], "3 N/m²"),
        ("P_b*(2 m)/pane.<b>x", ["P_b", "pane.<b>x"], "{P_b}·(2 m)/pane.&lt;b&gt;x"),
    ],
)
def test_a_side_of_a_governing_ratio_has_symbols_and_keeps_its_numbers(text, names, shown):
    side = {"text": text, "factor": 1.0, "powers": dict.fromkeys(names, 1.0)}
    symbols = {"P_b": subscripted("P", "b"), "P_btol": subscripted("P", "btol")}
    assert _in_symbols(GLASS, side) == shown.format(**symbols)


def test_a_long_table_lists_first_what_needs_attention(report, no_plots, monkeypatch):
    monkeypatch.setattr(summary, "_MOST_LISTED", 3)
    text = words(report(GLASS, "t,SD_x\n" + "12,45\n" * 9 + "4,45\n", *SHARED))
    assert re.findall(r"row (\d+) (?:un)?safe", text) == ["2", "3", "11"]
    assert "Only 3 of the cases are listed" in text


def test_without_a_verdict_the_peaks_or_the_objective_govern(report, no_plots):
    beams = [BEAM, BEAM | {"I": 1e-6}, BEAM | {"I": 1e-3, "a_0": -9000}]
    text = words(report(BEAMS, beams))
    assert re.search(r"\w+ 2 \. The greatest \| y max \|", text)
    assert re.search(r"\w+ 3 \. The greatest \| V max \| and the greatest \| M max \|", text)
    slopes = [SLOPE, SLOPE | {"seismic_coefficient": 0.2}, SLOPE]
    assert re.search(r"\w+ 2 \. The least FS", words(report(SLOPES, slopes)))


@pytest.mark.parametrize("loads", ['[{""x"": 4, ""P"": ""5000 N""}]', "[{x = 4, P = '5000 N'}]"])
def test_records_that_are_spelt_in_a_cell_are_shown_as_given(report, no_plots, loads):
    text = words(report(BEAMS, f'L,E,I,point_loads\n10,2e11,1.3e-5,"{loads}"\n'))
    assert "1 4 m 5 kN given as 5000 N" in text


def test_the_users_text_stays_text(report, no_plots):
    page = report(GLASS, f"{ATTACK},t,SD_x\n{ATTACK},6,45\nbad,{ATTACK},45\n", *SHARED, status=2)
    assert "<script" not in page
    assert words(page).count(ATTACK) >= 4


def test_a_table_of_bad_rows_alone_has_a_report(report):
    assert "1 case 1 bad input" in words(report(GLASS, "t,SD_x\n7,45\n", *SHARED, status=2))


@pytest.fixture
def toy(tmp_path):
    spec = """
        loads = model.input("loads", name="loads <i>", kind="records", index="j", optional=True)
        P = model.input("P", "kN", name="force", of=loads, typical=1)
        moment = model.data_definition("moment", P * a, "kN*m", name="moment", note="<b> & {a}")
        total = model.instance_model("total", sum_over(loads, moment), "kN*m", name="total")
        rate = v / unit("m/s")
        model.instance_model("y", Piecewise((1, (rate < 3) & (a > 0)), (rate, True)), name="pick")
        model.verdict(2 * v < unit("m/s") * 3, message="Yes.", otherwise="No.")
    """
    with build(write(tmp_path, spec)) as built:
        output.write(tmp_path / "toy", output.read(built.folder) | steps.render(built))
    return import_afresh(tmp_path / "toy")._program.PROGRAM


def test_a_new_model_has_a_report(report, toy):
    for forces in ([], [3], [3, 5], [3, 5, 7]):
        page = report(toy, {"a": 2, "T": 4, "loads": [{"P": force} for force in forces]})
        assert f"= {2 * sum(forces)} kN·m" in words(page)
        assert "&lt;b&gt; &amp;" in page
        assert "<i>" not in page
        assert not re.search(r"@\d+@|<slot", page)
    text = words(report(toy, "a,T\n2,4\n3,4\n1,4\n9,4\n20,4\n"))
    assert re.findall(r"Governing case: row (\d)", text) == ["6", "3"]


@pytest.mark.parametrize(
    ("text", "said"), [('{"format": 99}', "a later tracespec"), ("{", "damaged"), (None, "lacks")]
)
def test_steps_that_cannot_be_read_get_a_message(toy, tmp_path, capsys, text, said):
    file = toy.folder / "data" / "steps.json"
    file.write_text(text, encoding="utf-8") if text else file.unlink()
    assert v1.run_command(toy, ["a=2", "T=4", "--report", str(tmp_path / "r.html")]) == 2
    assert said in capsys.readouterr().err
