"""The pages as a reader meets them, in headless Chromium."""

import pytest
from runtime import springs


@pytest.fixture
def page(browser):
    opened = browser.new_page(viewport={"width": 1280, "height": 800}, offline=True)
    yield opened
    opened.close()


def assert_needs_no_scrolling_on_a_desk_or_on_paper(page):
    cut = """[...document.querySelectorAll('.display > div, .graph, .table')]
        .filter(box => !box.matches('.matrix'))
        .filter(box => box.scrollWidth > box.parentElement.clientWidth + 2)
        .map(box => box.closest('[id]').id)"""
    assert page.evaluate(cut) == []
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 672, "height": 800})  # A4, less its margins
    assert page.evaluate("document.documentElement.scrollWidth") <= 672


def test_a_page_stands_alone_and_fits_the_screen(page, any_docs):
    faults, requests = [], []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("request", lambda request: requests.append(request.url))
    files = [(any_docs / f"{name}.html").as_uri() for name in ("design", "verification", "srs")]
    for file in files:
        page.goto(file)
        for width in (400, 1280):
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate("document.documentElement.scrollWidth") <= width, file
        assert page.evaluate("document.fonts.load('1em Maths').then(found => found.length)") == 1
        assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert_needs_no_scrolling_on_a_desk_or_on_paper(page)  # the SRS, which is slow to load again
    assert faults == []
    assert [each for each in requests if not each.startswith("data:")] == files


@pytest.mark.parametrize(
    ("item", "symbol", "definition"),
    [
        ("IM:riskFun", "LDF", "Load duration factor"),
        ("IM:riskFun", "k", "Surface flaw factor"),
        ("IM:nFL", "a", "Plate length"),
        ("IM:nFL", "q", "Tolerable load"),
    ],
)
def test_a_click_on_a_symbol_lands_on_its_definition(page, docs, item, symbol, definition):
    page.goto((docs("glassbr") / "srs.html").as_uri())
    page.locator(f'[id="{item}"] .display').get_by_text(symbol, exact=True).first.click()
    target = page.locator("article:target, tr:has(:target)")
    assert definition in target.inner_text()
    assert 0 <= target.bounding_box()["y"] < 100
    assert page.locator("nav").bounding_box()["y"] == 0


def test_a_click_on_a_node_lands_on_its_item(page, docs):
    page.goto((docs("glassbr") / "srs.html").as_uri())
    page.locator('[id="Graph:RefvsRef"]').get_by_text("IM:riskFun").click()
    assert "Risk of failure" in page.locator(":target > header").inner_text()


def test_a_matrix_scrolls_under_its_headings(page, docs):
    page.goto((docs("slopestability") / "srs.html").as_uri())
    matrix = page.locator('[id="Sec:Models-on-Models"] .matrix')
    assert matrix.evaluate("m => (m.scrollTo(200, 200), [m.scrollLeft, m.scrollTop])") == [200, 200]
    frame = matrix.bounding_box()
    assert matrix.locator("thead th").last.bounding_box()["y"] == pytest.approx(frame["y"], abs=2)
    assert matrix.locator("tbody th").last.bounding_box()["x"] == pytest.approx(frame["x"], abs=2)


def test_long_conditions_fit_the_page_in_the_srs_and_in_a_report(page, tmp_path):
    report = tmp_path / "report.html"
    assert springs.command("k=25", "--report", report).status == 0
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 672, "height": 800})
    for file in (springs.package().Result._program.folder / "docs" / "srs.html", report):
        page.goto(file.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= 672, file
