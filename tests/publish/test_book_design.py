"""The imprint, the pictures, the equations and the fill of the pages, in each format."""

import io
import subprocess
import zipfile

import numpy as np
import openpyxl
import pypdfium2
import pytest
from PIL import Image

import tablegen
from tablegen.publish.renderers.linear import linear

PUBLISHER, SUBTITLE = "=Fonte & Cie <b> 100 % #1", r"Tarif \input{x} $2027$"
LOGO = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 30 10" onload="document.title='ran'">
<script>document.title = "ran"</script><rect width="30" height="10" fill="#f00"/></svg>"""


def build(folder, logo):
    imprint = {"logo": logo, "publisher": PUBLISHER, "subtitle": SUBTITLE}
    tablegen.build(folder / "out", table="tee-dividing", **imprint)
    return folder / "out"


@pytest.fixture(scope="module")
def imprinted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("imprinted")
    (folder / "logo.svg").write_text(LOGO)
    return build(folder, folder / "logo.svg")


def red_box(image):
    """The width and height of what is pure red."""
    rows, columns = np.nonzero((np.asarray(image.convert("RGB")) // 32 == (7, 0, 0)).all(axis=2))
    return np.ptp(columns), np.ptp(rows)


def check_title_page(path):
    pdf = pypdfium2.PdfDocument(path)
    first, last = ("".join(pdf[i].get_textpage().get_text_range().split()) for i in (0, 1))
    assert SUBTITLE.replace(" ", "") in first
    assert all(PUBLISHER.replace(" ", "") in page for page in (first, last))
    width, height = red_box(pdf[0].render().to_pil())
    assert width / height == pytest.approx(3, rel=0.05)


def test_the_pdf_has_the_imprint(imprinted):
    check_title_page(imprinted / "booklet.pdf")


def test_the_latex_has_the_imprint(pdflatex, imprinted):
    command = [pdflatex, "-interaction=batchmode", "-halt-on-error", "-jobname=own", "booklet.tex"]
    subprocess.run(command, cwd=imprinted, check=True, capture_output=True)
    check_title_page(imprinted / "own.pdf")


def test_the_html_shows_the_logo_and_runs_nothing_of_it(browser, imprinted):
    page = browser.new_page()
    page.goto((imprinted / "booklet.html").as_uri())
    assert red_box(Image.open(io.BytesIO(page.screenshot())))[0] > 100
    assert page.title() == "Hydraulic tables"
    assert page.inner_text(".imprint") == PUBLISHER
    assert page.inner_text(".subtitle") == SUBTITLE
    page.close()


def test_the_workbook_has_the_imprint_the_drawing_the_formula_and_the_example(imprinted):
    cells = [row[0] for row in openpyxl.load_workbook(imprinted / "booklet.xlsx").active.rows]
    texts = {cell.value for cell in cells if cell.data_type == "s"}
    assert {PUBLISHER, SUBTITLE, "Δh = k (V² / (2 g))", "Example"} <= texts
    with zipfile.ZipFile(imprinted / "booklet.xlsx") as package:
        logo, _ = sorted(name for name in package.namelist() if name.endswith(".png"))
        assert red_box(Image.open(package.open(logo)))[0] > 100


@pytest.mark.parametrize("name", ["logo.png", "logo.jpg"])
def test_a_logo_of_pixels(tmp_path, name):
    Image.new("RGB", (900, 300), "red").save(tmp_path / name)
    check_title_page(build(tmp_path, tmp_path / name) / "booklet.pdf")


def test_no_page_of_the_booklet_is_nearly_empty(booklet):
    for page in pypdfium2.PdfDocument(booklet / "booklet.pdf"):
        body = page.render(scale=0.1, grayscale=True).to_numpy()[6:-6]
        assert np.nonzero(body < 250)[0].max() > 0.35 * len(body)


@pytest.mark.parametrize(
    ("latex", "text"),
    [
        (r"V = \frac{1}{n} R^{2/3}", "V = (1 / n) R^(2/3)"),
        (r"C = \frac{87}{1 + \gamma / \sqrt{R}}", "C = 87 / (1 + γ / √R)"),
        (r"P_A^2 = 48\,600 \, d^{-4.82}", "P_A² = 48600 d^(−4.82)"),
        (r"y = \frac{a}{b}(c + d)", "y = (a / b) (c + d)"),
        (r"y = {\frac{a}{b}}^2", "y = (a / b)²"),
        (r"y = x_{i+1}", "y = x_(i + 1)"),
        (r"k = 2 \qquad \theta > 30^\circ", "k = 2;  θ > 30°"),
    ],
)
def test_an_equation_on_one_line_keeps_its_meaning(latex, text):
    assert linear(latex) == text
