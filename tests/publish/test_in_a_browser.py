import pytest

import tablegen
from tests.support.tables import GRID, grid, joined

WIDTHS = [1280, 375]


@pytest.fixture
def visit(browser):
    """Opens a file, and afterwards checks that it fetched nothing and raised nothing."""
    pages, trouble = [], []

    def visit(path, width):
        page = browser.new_page(viewport={"width": width, "height": 800})
        page.on("pageerror", trouble.append)
        page.on(
            "request", lambda request: request.url == path.as_uri() or trouble.append(request.url)
        )
        page.goto(path.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        pages.append(page)
        return page

    yield visit
    for page in pages:
        page.close()
    assert trouble == []


@pytest.mark.parametrize("width", WIDTHS)
def test_the_booklet_and_its_contents_that_stay_at_hand(visit, booklet, width):
    page = visit(booklet / "booklet.html", width)
    page.locator("#about-water-head-loss .jump a", has_text="DN 300").click()
    heading = page.locator("#water-head-loss-4 th[scope=colgroup]").first
    assert heading.inner_text().split() == ["DN", "250"]
    assert 0 <= heading.bounding_box()["y"] < 200
    assert page.locator("#about-tee-dividing figure svg").bounding_box()["width"] > 200
    assert page.locator("mfrac").first.bounding_box()["height"] > 25
    assert page.evaluate("[...document.links].every(a => document.getElementById(a.hash.slice(1)))")

    page.evaluate("document.getElementById('about-valve-gate').scrollIntoView()")
    page.wait_for_selector("#contents a[aria-current]:text('Gate valves')", state="attached")
    if width < 600:
        assert page.locator("#bar").bounding_box()["y"] == 0
        page.click("#bar")
    assert 0 < page.locator("#contents a[aria-current]").bounding_box()["y"] < 800
    page.click("#contents a:text('Sharp bends')")
    assert 0 <= page.locator("#about-bend-sharp h3").bounding_box()["y"] < 120
    assert page.locator("#contents").is_visible() == (width > 600)
    page.emulate_media(media="print")
    assert not page.locator("#bar").is_visible()
    assert page.locator("#contents").is_visible()


@pytest.mark.parametrize("width", WIDTHS)
def test_the_report(visit, booklet, width):
    page = visit(booklet / "verification.html", width)
    cell = page.locator("#t1 td.found")
    assert (cell.locator("s").inner_text(), cell.locator("ins").inner_text()) == ("0,65", "0,66")
    assert page.locator("#t1 svg .cross").get_attribute("d").count("M") == 1
    page.select_option("#kind", "slip")
    assert page.locator(".findings li:visible").count() == 2
    assert not cell.is_visible()
    page.select_option("#kind", "")
    page.fill("#search", "DN 50")
    assert page.locator("tr.values:visible").count() == 1


def test_the_report_of_a_large_table_is_short_and_keeps_text_as_text(visit, write, tmp_path):
    rows = grid(rows=400, columns=100)
    rows[200][70] = "<script>boom()</script>"
    tablegen.verify(write(joined(rows)), **GRID).report(tmp_path / "report.html")
    page = visit(tmp_path / "report.html", 1280)
    assert "<script>boom()</script>" in page.locator("td.found").inner_text()
    assert page.locator(".sheet td").count() < 100
