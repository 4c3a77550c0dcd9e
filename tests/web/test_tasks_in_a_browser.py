"""Each task of the page, from the first click to the downloaded file."""

import csv
import math
import shlex
import zipfile

import pypdfium2
import pytest
import typst
from click.testing import CliRunner
from playwright.sync_api import expect

from tablegen.cli import main
from tests.support.tables import ROOT

SAMPLE = (ROOT / "templates" / "web" / "static" / "sample.txt").read_text(encoding="utf-8")
PATIENCE = 120_000  # ms

expect.set_options(timeout=PATIENCE)


@pytest.fixture
def visit(browser, server):
    """Opens the page, and afterwards checks that it raised nothing and asked no other site."""
    pages, trouble = [], []

    def visit(locale="en", width=1280):
        page = browser.new_page(viewport={"width": width, "height": 800}, locale=locale)
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", trouble.append)
        page.on("console", lambda line: "Security Policy" in line.text and trouble.append(line))
        page.on("request", lambda asked: asked.url.startswith(server.url) or trouble.append(asked))
        page.goto(server.url)
        pages.append((page, width))
        return page

    yield visit
    for page, width in pages:
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        page.close()
    assert trouble == []


def press(page, name):
    page.get_by_role("button", name=name, exact=True).locator("visible=true").first.click()


def download(page, words):
    with page.expect_download() as started:
        page.get_by_text(words, exact=True).click()
    return started.value


def text_of(download):
    return download.path().read_text(encoding="utf-8")


def run_command(place):
    words = shlex.split(place.locator(".command code").last.text_content())
    assert words[0] == "tablegen"
    return CliRunner().invoke(main, words[1:]).output


def test_check_the_sample_and_decide_by_keyboard(visit, tmp_path, monkeypatch):
    page = visit()
    press(page, "Try a sample")
    expect(page.locator(".contents li")).to_contain_text(["SERVICE PIPES", "ROUND TANKS"])
    expect(page.locator("td.found ins")).to_have_text(["38.3", "1539"])
    expect(page.locator("#table-1 [name=formula]")).to_have_value("B = 785.4 * A^2")

    both = text_of(download(page, "Download the corrected copy"))
    assert both == SAMPLE.replace("83.3", "38.3").replace("1589", "1539")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sample.txt").write_text(SAMPLE, encoding="utf-8")
    run_command(page.locator("#review"))
    assert (tmp_path / "sample-corrected.txt").read_text(encoding="utf-8") == both

    page.locator("#review h2").focus()
    for key in ("ArrowDown", "r", "r", "ArrowUp", "ArrowDown", "a"):
        page.keyboard.press(key)
    expect(page.locator("#accepted")).to_have_text("Corrections accepted: 1 of 2")
    assert text_of(download(page, "Download the corrected copy")) == SAMPLE.replace("1589", "1539")

    page.get_by_role("link", name="Français").click()
    expect(page.locator("#accepted")).to_have_text("Corrections acceptées\xa0: 1 sur 2")
    report = download(page, "Télécharger le rapport")
    assert report.suggested_filename == "sample-rapport.html"
    assert "deux chiffres intervertis" in text_of(report)


@pytest.mark.long
def test_a_click_moves_the_labels(visit):
    page = visit(width=390)
    press(page, "Try a sample")
    labels = page.locator("#table-0 .head .label")
    expect(labels.first).to_have_text("15.8")
    page.get_by_title("Take the column labels from line 10").click()
    expect(labels).to_have_text(["1/2", "3/4", "1", "1-1/4", "1-1/2"])
    expect(page.locator("#table-0 code")).to_contain_text("--rows x --columns y=10")
    expect(page.locator("#table-1 td.found ins")).to_have_text("1539")
    press(page, "Undo my changes")
    expect(labels.first).to_have_text("15.8")


def test_pasted_cells_take_a_typed_formula_and_stay_text(visit):
    pairs = [(18, 73), (98, 9), (33, 16), (64, 98), (58, 61), (84, 49), (27, 13), (63, 4)]
    hostile = "<img src=x onerror=alert(1)>"
    right = f"a\tb\t{hostile}\n" + "".join(f"{a}\t{b}\t{max(a, b) * 7}\n" for a, b in pairs)
    page = visit()
    page.get_by_label("Or paste cells").fill(right.replace("427", "472"))
    press(page, "Check these cells")
    expect(page.locator(".head td").last).to_have_text(hostile)

    formula = page.locator("[name=formula]")
    formula.fill("C = <b>A")
    formula.press("Enter")
    expect(page.locator("[data-field=formula] .error")).to_contain_text('the formula "<b>A"')
    assert page.locator("#review img, .error b").count() == 0
    formula.fill("C = 7 * max(A, B)")
    formula.press("Enter")
    expect(page.locator(".findings li")).to_contain_text(["reads 472, should be 427"])
    assert text_of(download(page, "Download the corrected copy")) == right


def test_a_dropped_photograph_shows_its_crops(visit, write):
    bores, heads = (20, 30, 40, 50), (1, 2, 3, 4, 6, 8, 10)
    rows = [["Head", *map(str, bores)]]
    rows += [[str(h), *(f"{0.00216 * d * d * h**0.5:.2f}" for d in bores)] for h in heads]
    cells = ",".join(f'"{cell}"' for row in rows for cell in row).replace("6.91", "9.61")
    layout = "#set page(width: 11cm, height: auto, margin: 1cm)\n#table(columns: 5, stroke: none"
    source = write(f"{layout}, align: right, inset: (x: 12pt, y: 4pt), {cells})", "page.typ")
    page = visit()
    dropped = page.evaluate_handle(
        """bytes => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([new Uint8Array(bytes)], "page.png"));
            return transfer;
        }""",
        list(typst.compile(source, format="png", ppi=200)),
    )
    with page.expect_response("**/scans/0") as picture:
        page.dispatch_event("#drop", "drop", {"dataTransfer": dropped})
    assert picture.value.body().startswith(b"\xff\xd8")
    expect(page.locator(".findings li:has(.crop)")).to_contain_text(["reads 9.61, should be 6.91"])
    copy = download(page, "Download the corrected copy")
    assert copy.suggested_filename == "page-corrected.csv"
    assert list(csv.reader(text_of(copy).lstrip("\ufeff").splitlines()))[-len(rows) :] == rows


def test_calculate_in_french(visit):
    page = visit("fr")
    page.get_by_role("link", name="Calculer").click()
    page.locator("#calculate-form [name=table]").select_option("weir-bazin")
    expect(page.locator(".about img")).to_have_js_property("complete", True)
    assert page.locator(".about img").evaluate("image => image.naturalWidth") > 100
    assert page.locator(".about mfrac").first.bounding_box()["height"] > 25

    page.locator("[name=value-h]").fill("0,5")
    page.locator("[name=value-p]").fill("2 kg")
    press(page, "Calculer")
    expect(page.locator("[data-field=p] .error")).to_be_visible()

    flow = 1000 * (0.405 + 0.003 / 0.5) * (1 + 0.55 * (5 / 7) ** 2) * 0.5 * math.sqrt(9.80665)
    page.locator("[name=value-p]").fill("")
    page.locator("[name=value-q]").fill(f"{flow:.6f}")
    press(page, "Calculer")
    expect(page.locator(".answer .solved td")).to_have_text(["pelle", "0,2", "m"])
    expect(page.locator("#answer .warning")).to_contain_text("h / p dépasse 1,5")
    assert "p = 0.2 m  (solved)" in run_command(page.locator("#answer"))
    lines = text_of(download(page, "Télécharger en CSV")).splitlines()
    assert lines == ["h (m);p (m);q (l/s/m)", f"0,5;0,2;{flow:.3f}".replace(".", ",")]


def test_publish_after_a_cancelled_booklet(visit):
    page = visit()
    page.get_by_role("link", name="Publish").click()
    form = page.locator("#publish-form")
    form.get_by_label("Colebrook").first.uncheck()
    press(page, "Make the booklet")  # the whole of it
    expect(form.locator(".progress")).to_contain_text("Step")
    press(page, "Cancel")
    expect(form.locator(".messages")).to_have_text("Cancelled.")

    form.locator("[value=hazen-williams-head-loss]").check()
    form.get_by_text("Own sizes").click()
    form.get_by_label("Bores").fill("100; wide")
    press(page, "Make the booklet")
    expect(form.locator("[data-field=diameters] .error")).to_contain_text("wide")

    form.get_by_label("Bores").fill("100")
    form.get_by_label("Flows", exact=True).fill("5; 10")
    form.get_by_text("Coefficients", exact=True).click()
    form.locator("[name=C]").fill("120")
    form.get_by_label("Language").select_option("Français")
    press(page, "Make the booklet")
    expect(page.locator("#booklet code")).to_have_text(
        "tablegen build --table hazen-williams-head-loss --diameters 100 --flows 5,10 "
        "--set C=120 --lang fr"
    )
    expect(page.locator(".preview img")).to_have_js_property("naturalWidth", 1191)  # A4 at 144 dpi

    with zipfile.ZipFile(download(page, "All (zip)").path()) as archive:
        lines = archive.read("tables/hazen-williams-head-loss.csv").decode().splitlines()
    printed = lines[-1].split(";")[2]
    loss = 1000 * 10.67 * 0.010**1.852 / (120**1.852 * 0.1**4.87)
    assert float(printed.replace(",", ".")) == pytest.approx(loss, rel=0.01)
    pdf = pypdfium2.PdfDocument(download(page, "Download the PDF").path().read_bytes())
    text = "".join(sheet.get_textpage().get_text_range() for sheet in pdf)
    assert "Formule de Hazen-Williams" in text
    assert printed in text
