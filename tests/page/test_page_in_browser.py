"""The page as a user meets it, in headless Chromium."""

import contextlib
import tomllib
from typing import NamedTuple

import pytest
from conditional import specs
from page.served import program_of
from small import ROOT

import beambending
import glassbr
import glazing
import slopestability
from tracespec import output, pipeline
from tracespec.model.importing import import_afresh
from tracespec.runtime.command.options import Options
from tracespec.runtime.command.page import serving
from tracespec.runtime.command.page.opening import typical_form
from tracespec.runtime.files.case import from_assignments
from tracespec.runtime.solve import display

expect = pytest.importorskip("playwright.sync_api", reason="playwright is not installed").expect
expect.set_options(timeout=60_000)

GIVEN_SURFACE = "surface=[[4, 5], [8, 3.5], [14, 5.5], [19, 10]]"  # which spares the search
DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""
PASTE = """(box, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    box.focus();
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
}"""
ADD_BOX = """(parent, name) => {
    parent.append(Object.assign(document.createElement("input"), { name, disabled: true }));
}"""


@pytest.fixture
def visit(browser):
    """Gives the page of a program. It must ask only its own server, and raise no error."""
    with contextlib.ExitStack() as stack:
        faults = []

        def opened(package, *assignments, has_plots=False):
            program = program_of(package)
            form = typical_form(program, from_assignments(program, assignments))
            server = serving.Server(program, Options(None, []), form)
            stack.callback(server.stop)
            page = stack.enter_context(browser.new_page(viewport={"width": 1280, "height": 800}))
            page.set_default_timeout(60_000)
            page.on("pageerror", faults.append)
            own = (server.address, "blob:", "data:")
            page.on("request", lambda sent: sent.url.startswith(own) or faults.append(sent.url))
            if not has_plots:
                skip_plots(page)
            page.goto(server.address)
            settle(page)
            return page

        yield opened
    assert faults == []


def skip_plots(page):
    """Plots take most of a test's time."""
    blank = '<svg xmlns="http://www.w3.org/2000/svg"/>'
    page.route("**/*.svg?*", lambda route: route.fulfill(body=blank, content_type="image/svg+xml"))


def hold(page, path):
    """Keep back the next reply from this path. The list gets it, for `release`."""
    held = []
    page.route(f"**{path}?*", lambda route: held.append((route, route.fetch())), times=1)
    return held


def release(held):
    route, reply = held.pop()
    route.fulfill(response=reply)


def wait_for(page, events):
    for _ in range(3000):
        if events:
            return
        page.wait_for_timeout(20)
    raise AssertionError("nothing happened in a minute")


def settle(page):
    expect(page.locator("#result")).to_have_attribute("aria-busy", "false")


def box(page, name):
    return page.locator(f'#case [name="{name}"]')


def shown(page, name):
    return page.locator(f'[data-output="{name}"]')


def download(page, label, within="nav"):
    with page.expect_download() as started:
        page.locator(within).get_by_role("button", name=label, exact=True).click()
    return started.value


def example(folder):
    output.write(folder / "channel", pipeline.generate(ROOT / "docs/examples/channel.py").files)
    return import_afresh(folder / "channel")


class Trial(NamedTuple):
    """A value to type into a box, and the output that it then gives."""

    box: str
    typed: str
    output: str
    assignments: tuple[str, ...] = ()


TRIALS = {
    "glassbr": (glassbr, Trial("a", "70 in", "LR")),
    "glazing": (glazing, Trial("w", "200 lb", "q")),
    "beambending": (beambending, Trial("L", "24 ft", "y_max")),
    "slopestability": (slopestability, Trial("layers.cohesion", "400 psf", "FS", (GIVEN_SURFACE,))),
    "channel": (None, Trial("b", "12 ft", "y")),
}


@pytest.mark.parametrize("name", TRIALS)
def test_type_see_the_result_make_a_fault_save_reopen_and_report(visit, name, tmp_path):
    package, trial = TRIALS[name]
    package = package or example(tmp_path)
    page = visit(package, *trial.assignments, has_plots=True)
    value, typed = shown(page, trial.output), box(page, trial.box)
    first = value.inner_text()

    typed.clear()
    typed.press_sequentially(trial.typed)
    settle(page)
    second = value.inner_text()
    assert second != first
    if program_of(package).has_plot:
        expect(page.locator("#plots:not(.stale) img")).to_be_visible()
    skip_plots(page)
    case = download(page, "Save")
    assert case.suggested_filename == f"{name}.toml"
    case.save_as(tmp_path / "mine.toml")
    solved = package.solve(**tomllib.loads((tmp_path / "mine.toml").read_text("utf-8")))
    assert f"= {second} " in display.text(solved, "si")

    typed.fill("-3 s")
    expect(typed).to_have_attribute("aria-invalid", "true")
    beside = page.locator(f'[id="{typed.get_attribute("aria-describedby")}"]')
    expect(beside).to_contain_text("'-3 s'")
    expect(value).to_have_count(0)

    page.set_input_files("#file", tmp_path / "mine.toml")
    expect(typed).to_have_value(trial.typed)
    expect(value).to_have_text(second)
    expect(beside).to_be_hidden()

    report = download(page, "Report")
    assert report.suggested_filename == "mine-report.html"
    assert trial.typed in report.path().read_text("utf-8")

    page.set_viewport_size({"width": 400, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 400
    expect(page.locator("#brief")).to_be_in_viewport()


def test_a_result_is_stale_at_once_and_a_slow_answer_never_replaces_a_newer_one(visit):
    page = visit(glassbr)
    held = hold(page, "/answer")
    marks_at_once = """box => {
        box.value = "20";
        box.dispatchEvent(new Event("input", { bubbles: true }));
        return getComputedStyle(document.querySelector("#result .stale-mark")).visibility;
    }"""
    assert box(page, "SD_x").evaluate(marks_at_once) == "visible"
    wait_for(page, held)
    expect(page.locator("#progress")).to_be_visible()

    box(page, "SD_x").fill("60")
    expect(shown(page, "SD")).to_have_text("60 m")
    release(held)
    expect(page.locator("#progress")).to_be_hidden()
    assert shown(page, "SD").inner_text() == "60 m"

    box(page, "SD_x").fill("far")
    fault = page.locator("#fault-SD_x")
    expect(fault).to_contain_text("'far'")
    page.route("**/answer?*", lambda route: route.abort())
    box(page, "SD_x").fill("70")
    expect(fault).to_have_css("opacity", "0.4")
    expect(page.locator("#message")).to_contain_text("The program does not answer")
    expect(page.locator("#result .stale-mark")).to_be_visible()


def test_a_search_shows_its_progress(visit):
    page = visit(slopestability, GIVEN_SURFACE, "slices=2000")
    box(page, "surface").clear()
    expect(page.locator("#progress")).to_contain_text("Searching:")


def test_the_keyboard_alone_shows_the_inputs_that_apply(visit):
    page = visit(glazing)
    expect(box(page, "t_2")).to_be_hidden()
    box(page, "interlayer").focus()
    page.keyboard.press("Enter")  # past the hidden boxes of a laminate
    expect(box(page, "lites")).to_be_focused()
    page.keyboard.press("ArrowDown")
    expect(box(page, "t_2")).to_be_visible()
    expect(shown(page, "LR_2")).to_be_visible()


def test_the_keyboard_alone_reaches_find_units_uncertainty_and_the_srs(visit):
    page = visit(glassbr)
    box(page, "SD_x").focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    expect(page.locator(".found")).to_contain_text("The least stand-off distance along x")
    assert float(box(page, "SD_x").input_value()) < 45
    page.get_by_label("SI", exact=True).press("ArrowRight")
    expect(shown(page, "q")).to_contain_text("psf")
    assert box(page, "SD_x").input_value().endswith(" ft")
    page.get_by_role("button", name="Uncertainty").press("Enter")
    expect(page.locator("#summary")).to_contain_text("10,000 samples")

    box(page, "a").fill("1.4")
    settle(page)
    expect(page.locator(".found, #summary h3")).to_have_count(0)
    page.keyboard.press("Shift+Tab")
    with page.expect_popup() as srs:
        page.keyboard.press("Enter")
    expect(srs.value.locator("tr:has(:target)")).to_contain_text("Plate length")


def test_a_table_gains_loses_and_takes_pasted_entries(visit):
    page = visit(beambending, "a_0=0")
    loads = page.get_by_role("group", name="point loads")
    loads.get_by_role("button", name="Add").click()
    expect(box(page, "point_loads.x")).to_be_focused()
    box(page, "point_loads.x").evaluate(PASTE, "5\t500\r\n11\t2 kN\r\n2.5\t4 kN\r\n")
    expect(loads.locator(".fault")).to_contain_text("entry 2")
    expect(box(page, "point_loads.x").nth(1)).to_have_attribute("aria-invalid", "true")
    loads.get_by_role("button", name="Remove").nth(1).click()
    expect(shown(page, "R_A")).to_have_text("3.25 kN")

    box(page, "point_loads.x").first.evaluate(PASTE, "2,5\t1.500")
    expect(page.locator("#message")).to_contain_text("the point in 1.500 may mark thousands")
    expect(box(page, "point_loads.P").first).to_have_value("500")

    box(page, "L").evaluate(PASTE, "7\t500")
    expect(page.locator("#message")).to_contain_text("those cells do not fit")
    expect(box(page, "L")).to_have_value("10")


def test_what_does_not_apply_is_not_pasted_in_silence_and_can_be_typed_for_find(visit):
    page = visit(specs.built(specs.BEAM)[1], "depth=1")
    # A box takes the place of the form's own method of its name.
    page.locator("#titles").evaluate(ADD_BOX, "querySelectorAll")
    box(page, "loads.kind").evaluate(PASTE, "spread\t1\t3\npoint\t2\t4")
    expect(page.locator("#message")).to_contain_text("pasted cells do not apply")
    expect(shown(page, "F")).to_have_text("3 kN")

    find, prop = page.get_by_role("button", name="Find"), box(page, "prop")
    expect(prop).to_be_hidden()
    prop.evaluate("box => box.value = ''")
    find.click()
    prop.fill("0.5")
    expect(page.locator("#summary")).to_contain_text("No value of depth")
    expect(prop).to_be_focused()
    find.click()
    expect(shown(page, "net")).to_have_text("3 kN")
    expect(prop).to_be_hidden()


def test_a_dropped_schedule_shows_its_results_and_offers_the_workbook(visit):
    page = visit(glassbr)
    panes = (ROOT / "data/glassbr/panes.csv").read_text("utf-8")
    held = hold(page, "/open")
    page.evaluate(DROP, ["panes.csv", panes])
    wait_for(page, held)
    expect(page.locator("#result")).to_be_hidden()
    page.get_by_label("US", exact=True).check()  # while it is being solved in SI
    release(held)
    expect(page.locator("#schedule .counts")).to_contain_text("12 cases")
    expect(page.locator("#schedule thead")).to_contain_text("psf")
    workbook = download(page, "Workbook", within="#schedule")
    assert workbook.suggested_filename == "panes-results.xlsx"
    assert workbook.path().read_bytes().startswith(b"PK")
    page.set_viewport_size({"width": 400, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 400

    without_t = "a,b,g,w,TNT,SD_x,SD_y,SD_z,P_btol\n1.5,1.2,AN,42,1,45,0,0,0.008"
    page.evaluate(DROP, ["<img src=x>.csv", without_t])
    expect(page.locator("#schedule .fault")).to_contain_text("<img src=x>.csv")
    page.locator("#schedule").get_by_label("Find the least").select_option("t")
    expect(page.locator("#schedule .counts")).to_contain_text("1 safe")

    page.get_by_role("button", name="Back to the form").click()
    page.evaluate(DROP, ["odd.toml", "colour = 3"])
    expect(page.locator("#message")).to_contain_text("odd.toml was not opened")
    expect(box(page, "a")).to_have_value("1.5")

    box(page, "a").fill("1.4")
    page.evaluate(DROP, ["other.toml", "a = 2"])
    expect(box(page, "a")).to_have_value("2")
    page.get_by_role("button", name="Back to the unsaved case").click()
    expect(box(page, "a")).to_have_value("1.4")
