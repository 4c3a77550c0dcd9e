import io
from dataclasses import replace

import openpyxl
import pytest
from openpyxl.styles import Font

import tablegen
from tablegen import TablegenError
from tablegen.publish.copies.corrections import correct
from tests.support import savers
from tests.support.marks import long_but
from tests.support.tables import GRID, REFERENCE, findings, grid, joined, water_page


def as_bytes(content):
    return content if isinstance(content, bytes) else content.encode()


@pytest.mark.parametrize("name", long_but(savers.TEXT, *list(savers.TEXT)[::4]))
def test_only_the_corrected_cells_differ(write, tmp_path, name):
    right, wrong = water_page(), water_page()
    right[10][6], wrong[5][1] = "0,66", "14,283"
    source = write(savers.TEXT[name](wrong), name)
    tablegen.verify(source).fix(tmp_path / "fixed")
    assert (tmp_path / "fixed").read_bytes() == as_bytes(savers.TEXT[name](right))
    assert source.read_bytes() == as_bytes(savers.TEXT[name](wrong))


@pytest.mark.parametrize("name", long_but([*savers.TEXT, *savers.BINARY], *list(savers.BINARY)[:2]))
def test_a_fixed_file_is_clean_in_every_form(write, tmp_path, name):
    rows = water_page()
    rows[20][2], rows[40][0], rows[30][5] = "", "46,0", "7454"
    for row in range(35, 6, -1):
        rows[row][3] = rows[row - 1][3]
    fixed = tablegen.verify(write((savers.TEXT | savers.BINARY)[name](rows), name)).fix(
        tmp_path / f"fixed-{name}"
    )
    assert {finding["kind"] for finding in fixed.fixed} >= {"missing", "label", "slip", "digit"}
    assert (fixed.left, findings(fixed.path)) == ([], [])
    assert (
        fixed.as_csv
        == (fixed.path.suffix == ".csv" and name in savers.BINARY)
        == name.endswith((".xls", ".pdf"))
    )


@pytest.mark.parametrize("name", ["gas-high-pressure", "gas-low-pressure", "aged-main-friction"])
def test_the_reference_can_be_fixed(tmp_path, name):
    fixed = tablegen.verify(REFERENCE / f"{name}.tsv").fix(tmp_path / "fixed.tsv")
    assert (fixed.left, findings(fixed.path)) == ([], [])


def test_a_fixed_file_keeps_only_the_findings_that_were_left(write, tmp_path):
    rows = grid(lambda x, y: 4 * x**1.5 * y**0.5)
    rows[2][2], rows[5][5] = "288.009", r"\macro{1}"
    fixed = tablegen.verify(write(joined(rows)), **GRID).fix(tmp_path / "fixed.csv")
    assert (
        [f["kind"] for f in fixed.left]
        == [f["kind"] for f in findings(fixed.path, **GRID)]
        == ["bias", "unreadable"]
    )


def test_a_workbook_keeps_its_formatting_and_comments_on_each_change(tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(savers.xlsx(water_page())))
    book["Data"]["G11"].font = Font(bold=True)
    book.save(tmp_path / "book.xlsx")
    tablegen.verify(tmp_path / "book.xlsx").fix(tmp_path / "fixed.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "fixed.xlsx")["Data"]
    (cell,) = (cell for row in sheet.rows for cell in row if cell.comment)
    assert (cell.coordinate, cell.value, cell.number_format, cell.font.bold) == (
        "G11",
        0.66,
        "0.00",
        True,
    )
    assert "0.65" in cell.comment.text


def test_formulas_and_their_results_survive(tmp_path):
    import xlsxwriter

    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        sheet = book.add_worksheet()
        for row in range(8):
            sheet.write_formula(row, 0, "=ROW()", value=row + 1)
            sheet.write_number(row, 1, 3.5 * (row + 1) + 10 * (row == 3))
    fixed = tablegen.verify(tmp_path / "book.xlsx", formula="B = 3.5 * A").fix(
        tmp_path / "fixed.xlsx"
    )
    assert tablegen.verify(fixed.path, formula="B = 3.5 * A").tables["exact"].tolist() == [8]
    assert openpyxl.load_workbook(fixed.path).active["A4"].value == "=ROW()"


def test_the_input_is_never_overwritten_under_any_name(write, tmp_path):
    source = write(joined(water_page(), "\t"))
    (tmp_path / "link.csv").symlink_to(source)
    verification = tablegen.verify(source)
    for action in (verification.fix, verification.report):
        with pytest.raises(TablegenError, match="is an input"):
            action(tmp_path / "link.csv")


def test_markup_around_a_corrected_number_stays(write, tmp_path):
    page = savers.html(grid(), 1).replace("90.730", '<b>90.370</b><sup><a href="#n2">[2]</a></sup>')
    tablegen.verify(write(page, "page.html"), **GRID).fix(tmp_path / "fixed.html")
    assert (tmp_path / "fixed.html").read_text() == page.replace("90.370", "90.730")


def test_a_doubtful_or_disputed_correction_is_listed_and_not_written(write):
    rows = grid()
    rows[2][2], rows[5][5], rows[9][1] = "27.000", "412.302", "171.124"
    verification = tablegen.verify(write(joined(rows)), **GRID)
    (source,), (result,) = verification._sources, verification._results
    first, second, third = result.findings
    doubtful, likely = replace(first, certainty="doubtful"), replace(second, certainty="likely")
    rival = replace(third, edits=dict.fromkeys(third.edits, "1.000"))
    result = replace(result, findings=[doubtful, likely, third, rival])
    copy = correct(source, [result], as_csv=False, suffix=".csv")
    assert (copy.fixed, copy.left) == ([likely], [doubtful, third, rival])
    assert copy.data.decode() == joined(rows).replace("412.302", "142.302")
