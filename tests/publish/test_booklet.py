import html
import io
import re
import subprocess

import openpyxl
import pandas as pd
import pypdfium2
import pytest

import tablegen
from tablegen import TablegenError
from tablegen.tables.catalog import catalog
from tests.support.marks import long_but
from tests.support.tables import ROOT, head_loss

TITLE = r"Glycol 30 % & k_s ~ ν ≤ 1 \ # <b>"
NAME = '=1+1 $x$ <i>"PE"'
FORMATS = ["html", "tex", "pdf", "xlsx"]


def pdf_pages(path):
    return [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(path)]


def compiled(pdflatex, folder, name="booklet"):
    """The log of two runs on a copy, so that the built PDF stays."""
    for _ in range(2):
        command = [
            pdflatex,
            "-interaction=nonstopmode",
            "-halt-on-error",
            "-jobname=compiled",
            f"{name}.tex",
        ]
        run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
        assert run.returncode == 0, run.stdout[-2000:]
    return run.stdout


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    """A French booklet with awkward text, two temperatures, own pipes and a pressure loss."""
    folder = tmp_path_factory.mktemp("own")
    pd.DataFrame({"name": [NAME, "DN 110", "W" * 40], "bore": [12, 96.8, 150]}).to_csv(
        folder / "pipes.csv", index=False
    )
    tablegen.build(
        folder / "out",
        title=TITLE,
        lang="fr",
        paper="letter",
        fluid="ethylene-glycol",
        fraction="30%",
        temperature=[0, 40],
        pipes=folder / "pipes.csv",
        roughness=[0.007],
        flow_unit="m3/h",
        loss_unit="Pa/m",
    )
    return folder / "out"


@pytest.fixture(scope="module")
def oil(tmp_path_factory):
    folder = tmp_path_factory.mktemp("oil")
    tablegen.build(folder, lang="fr", settings={"nu": "100cSt"})
    return folder


@pytest.mark.parametrize("suffix", FORMATS)
def test_the_booklet_read_back_is_exact_and_whole(booklet, suffix):
    tables = tablegen.verify(booklet / f"booklet.{suffix}").tables.set_index("name")
    assert set(tables.index) == {table.name for table in catalog()}
    assert (tables["exact"] == tables["cells"]).all()
    assert tables["cells"]["water-head-loss"] == 3645


@pytest.mark.parametrize("suffix", FORMATS)
def test_an_own_booklet_read_back_with_its_choices_is_clean(own, suffix):
    verification = tablegen.verify(own / f"booklet.{suffix}", booklet=own / "booklet.toml")
    tables = verification.tables.query("name == 'water-head-loss'")
    rows = len(pd.read_parquet(own / "tables" / "water-head-loss_0C.parquet"))
    assert verification.clean
    assert tables["exact"].tolist() == [2 * rows, 2 * rows]


@pytest.mark.parametrize("suffix", ["html", "xlsx"])
def test_an_oil_booklet_read_back_is_clean(oil, suffix):
    assert tablegen.verify(oil / f"booklet.{suffix}", settings={"nu": "100cSt"}).clean


def test_the_data_files_read_back_clean(booklet, oil):
    assert tablegen.verify(sorted((booklet / "tables").iterdir())).clean
    assert tablegen.verify(oil / "tables" / "water-head-loss.csv", settings={"nu": 1e-4}).clean


def test_the_pdf_has_contents_bookmarks_errata_and_credit(booklet):
    pages = pdf_pages(booklet / "booklet.pdf")
    assert "independent recomputation" in pages[0]
    assert "Formulaire Pont-à-Mousson" in pages[0]
    assert "Contents" in pages[1]
    assert len(list(pypdfium2.PdfDocument(booklet / "booklet.pdf").get_toc())) > len(catalog())
    assert re.search(r"DN\s=\s50\s+0\.65\s+0\.66", " ".join(pages))
    assert sum("k = 0.03 mm k = 0.10 mm" in " ".join(page.split()) for page in pages) == 9


def test_each_page_of_values_states_its_fluid(own):
    pages = [page for page in pdf_pages(own / "booklet.pdf") if "Pa/m" in page]
    assert len(pages) >= 4
    assert all("30 % en masse" in page and "m²/s" in page for page in pages)
    assert pypdfium2.PdfDocument(own / "booklet.pdf")[0].get_size() == (612, 792)


def test_nothing_is_left_over_from_cold_water(own, oil):
    assert "10 °C" not in (own / "booklet.html").read_text(encoding="utf-8")
    page = (oil / "booklet.html").read_text(encoding="utf-8")
    section = page[
        page.index('id="about-water-head-loss"') : page.index('id="about-head-loss-comparison"')
    ]
    assert not re.search(r"\beau\b", section)
    assert f"{head_loss(0.6, 40, 0.03, 1e-4):.3f}‡".replace(".", ",") in section
    assert "‡ Régime laminaire" in section
    assert "† Régime de transition" in section
    assert "Ni le fluide ni les constantes" in page


def test_a_users_text_stays_text(own):
    page = (own / "booklet.html").read_text(encoding="utf-8")
    assert f"<h1>{html.escape(TITLE)}</h1>" in page
    assert html.escape(NAME) in page
    assert TITLE in " ".join(pdf_pages(own / "booklet.pdf")[0].split())
    cells = [
        c
        for sheet in openpyxl.load_workbook(own / "booklet.xlsx")
        for row in sheet.rows
        for c in row
    ]
    assert {TITLE, NAME} <= {cell.value for cell in cells}
    assert all(cell.data_type != "f" for cell in cells)
    assert (
        f"'{NAME}"
        in pd.read_csv(own / "tables" / "water-head-loss_0C.csv", sep=";")["name"].tolist()
    )


@pytest.mark.parametrize("name", long_but(["booklet", "own", "oil"], "own"))
def test_the_latex_compiles_with_no_overfull_box(pdflatex, request, name):
    folder = request.getfixturevalue(name)
    assert "Overfull" not in compiled(pdflatex, folder)
    if name == "own":
        assert TITLE.replace(" ", "") in "".join(pdf_pages(folder / "compiled.pdf")[0].split())


@pytest.mark.long
def test_a_long_table_of_ones_own_repeats_its_header(pdflatex, write, tmp_path):
    definition = """axes.x.values = [{from = 1, to = 200, step = 1}]
        quantities.y_2 = { formula = "exp(x / 4 - 25)", decimals = 3 }"""
    table = write(definition, "growth.toml")
    tablegen.build(tmp_path / "out", table=table, title="表 Ж")
    assert (
        sum("xy2" in "".join(page.split()) for page in pdf_pages(tmp_path / "out" / "booklet.pdf"))
        >= 3
    )
    assert "Overfull" not in compiled(pdflatex, tmp_path / "out")
    for suffix in FORMATS:
        assert tablegen.verify(tmp_path / "out" / f"booklet.{suffix}", table=table).tables[
            "exact"
        ].tolist() == [200]


def test_the_workbook_holds_real_numbers_under_frozen_headers(booklet):
    sheet = openpyxl.load_workbook(booklet / "booklet.xlsx")["water-head-loss-1"]
    assert (sheet["B7"].value, sheet["B7"].number_format, sheet.freeze_panes) == (
        8.514,
        "#,##0.000",
        "B7",
    )


def test_csv_has_units_and_follows_the_language(booklet, own):
    english = (booklet / "tables" / "water-head-loss.csv").read_text(encoding="utf-8").splitlines()
    assert english[:2] == [
        "Q (l/s),DN (mm),k (mm),J (m/km),V (m/s),regime",
        "0.60,40,0.03,8.514,0.48,turbulent",
    ]
    french = pd.read_csv(own / "tables" / "water-head-loss_0C.csv", sep=";", decimal=",")
    assert set(french["DN (mm)"]) == {12, 96.8, 150}


def test_the_kept_choices_build_the_same_bytes(own, tmp_path):
    files = tablegen.build(tmp_path, booklet=own / "booklet.toml")
    assert len(files) > 10
    assert [
        f for f in files if f.read_bytes() != (own / f.relative_to(tmp_path)).read_bytes()
    ] == []


def test_a_failed_build_leaves_the_last_good_one(tmp_path):
    files = tablegen.build(tmp_path, table="bend-sharp")
    (tmp_path / "tables" / "valve-gate.csv").mkdir()
    before = {path: path.read_bytes() for path in files}
    with pytest.raises(TablegenError, match="is a folder"):
        tablegen.build(tmp_path, table="valve-gate")
    assert {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()} == before


def test_a_grid_too_large_to_print_is_refused_with_its_size(write, tmp_path):
    axes = "".join(
        f"[axes.{name}]\nvalues = [{{from = 1, to = 1000, step = 1}}]\n" for name in "xy"
    )
    with pytest.raises(TablegenError, match="1,000,000 grid points"):
        tablegen.build(
            tmp_path, table=write(axes + '[quantities.z]\nformula = "x * y"', "big.toml")
        )


def test_a_large_grid_is_written_in_pieces(write, tmp_path):
    axes = "".join(f"[axes.{name}]\nvalues = [{{from = 1, to = 800, step = 1}}]\n" for name in "xy")
    tablegen.export(
        write(axes + '[quantities.z]\nformula = "x * y"', "big.toml"), tmp_path / "big.parquet"
    )
    assert pd.read_parquet(tmp_path / "big.parquet")["z"].sum() == (800 * 801 / 2) ** 2


def test_one_table_as_a_workbook(tmp_path):
    assert tablegen.export("weir-bazin", tmp_path / "weir.xlsx") == 190
    frame = pd.read_excel(io.BytesIO((tmp_path / "weir.xlsx").read_bytes()))
    assert frame.iloc[0].to_dict() == {"h (m)": 0.05, "p (m)": 0.2, "q (l/s/m)": 23.5}


@pytest.mark.parametrize("name", ["glycol", "polyethylene"])
@pytest.mark.long
def test_the_examples_build(tmp_path, name):
    tablegen.build(tmp_path, booklet=ROOT / "examples" / f"{name}.toml")
    assert tablegen.verify(
        tmp_path / "booklet.html", booklet=ROOT / "examples" / f"{name}.toml"
    ).clean
