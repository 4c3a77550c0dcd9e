import json

import openpyxl
import pandas as pd
import pytest

import tablegen
from tests.support import savers
from tests.support.marks import long_but
from tests.support.tables import GRID, brief, findings, grid, joined, reference_rows, water_page

ALL = savers.TEXT | savers.BINARY


@pytest.mark.parametrize("name", long_but(ALL, *list(ALL)[::4]))
def test_one_water_page_gives_the_same_finding_in_every_form(write, name):
    result = tablegen.verify(write(ALL[name](water_page()), name)).to_dict()
    assert [(t["name"], t["cells"], t["unchecked"]) for t in result["tables"]] == [
        ("water-head-loss", 360, 0)
    ]
    ((cell,),) = (finding["cells"] for finding in result["findings"])
    assert [cell[key].replace(",", ".") for key in ("printed", "correction")] == ["0.65", "0.66"]
    assert cell["column"] == 7


@pytest.mark.parametrize("name", ALL)
@pytest.mark.parametrize("table", ["weir-bazin", "gas-high-pressure"])
def test_other_layouts_read_alike_in_every_form(write, name, table):
    rows = reference_rows(table)[: 23 if table == "weir-bazin" else 19]
    if name in ("windows.csv", "latin1.csv"):
        rows = [
            [
                cell.replace(" x 10 ⁻", "e-").translate(str.maketrans("¹²³⁴⁵⁶", "123456"))
                for cell in row
            ]
            for row in rows
        ]
    if name.endswith((".pdf", ".txt")) and "gas" in table:
        rows[0][:2] = ["d (mm)", "Q (m3/h)"]
    rows = [[cell.replace("$q \\times 10^3$", "q") for cell in row] for row in rows]
    counts = tablegen.verify(write(ALL[name](rows), name), table=table).tables.iloc[0]
    expected = (190, 0, 0) if table == "weir-bazin" else (124, 4, 0)
    assert (counts["cells"], counts["wrong"], counts["unchecked"]) == expected


def test_findings_point_to_the_sheet_and_cell_or_the_page(write):
    (in_book,) = findings(write(savers.xlsx(water_page()), "book.xlsx"))[0]["cells"]
    (in_pdf,) = findings(write(savers.pdf(water_page()), "page.pdf"))[0]["cells"]
    assert (in_book["sheet"], in_book["cell"], in_book["line"], in_pdf["page"]) == (
        "Data",
        "G11",
        11,
        1,
    )


def test_a_workbook_gives_the_digits_that_it_shows(tmp_path):
    book = openpyxl.Workbook()
    for row in (["x", "y"], [1, 20.399999999], [2, 8.4], [3, 0.28561], [4, 0.123]):
        book.active.append(row)
    for cell, number_format in {"B3": "#,##0.00", "B4": "0.00E+00", "B5": "0.0%"}.items():
        book.active[cell].number_format = number_format
    book.save(tmp_path / "book.xlsx")
    read = tablegen.read(tmp_path / "book.xlsx", formula="B = A")
    assert read["text"].tolist() == ["20.4", "8.40", "2.86E-01", "12.3%"]


def test_a_formula_saved_without_its_result_is_named_not_skipped(write):
    rows = grid()
    rows[3][2] = "=A4*2"
    result = tablegen.verify(write(savers.xlsx(rows), "book.xlsx"), **GRID).to_dict()
    assert brief(result["findings"]) == [("unreadable", 4, 3, None)]
    assert result["tables"][0]["unchecked"] == 1


@pytest.mark.parametrize("save", [savers.xlsx, savers.xls, savers.ods, json.dumps])
@pytest.mark.parametrize("text", ["10\n100", "10  100"])
def test_two_numbers_in_one_cell_are_not_thousands(write, save, text):
    rows = [["n", "m"], *([str(n), f"{n} 100"] for n in range(7, 13))]
    rows[4][1] = text
    result = tablegen.verify(write(save(rows), "book"), formula="B = 1000 * A + 100").to_dict()
    assert result["tables"][0]["exact"] == 5
    assert [finding["cells"][0]["printed"] for finding in result["findings"]] == ["10  100"]


def test_html_entities_superscripts_and_row_spans(write):
    cells = "".join(
        f"<tr><td>{x}<td>&minus;{x}.0&nbsp;&times;&nbsp;10<sup>&minus;3</sup>" for x in range(1, 6)
    )
    page = f"<table><tr><th rowspan=2>x<th>y<tr><th>(m){cells}</table>"
    read = tablegen.read(write(page, "page.html"), formula="B = -A / 1000")
    assert read["value"].tolist() == [-0.001, -0.002, -0.003, -0.004, -0.005]


def test_latex_numbers_and_a_macro_that_is_never_guessed(write):
    source = r"""\begin{array}{lr} x & y \\ \hline \Strut
        1\frac{1}{2} & $3{,}0$ \\ 2 & \textbf{4,0} \\ 3 & \oops{6,1}{6,0} \\[2pt]
        500 & 1\,000,0 \\ 0,002 & $4{,}0 \times 10^{-3}$ \end{array}"""
    result = tablegen.verify(write(source, "table.tex"), formula="B = 2 * A").to_dict()
    assert brief(result["findings"]) == [("unreadable", 2, 2, None)]
    assert (result["tables"][0]["exact"], result["tables"][0]["unchecked"]) == (4, 1)


def test_latex_numbers_set_in_two_columns(write):
    source = r"\begin{tabular}{c r@{.}l} 1 & 0&50 \\ 2 & 1&00 \\ 3 & 1&50 \end{tabular}"
    assert tablegen.read(write(source, "t.tex"), formula="B = A / 2")["text"].tolist() == [
        "0.50",
        "1.00",
        "1.50",
    ]


def test_text_with_single_spaces(write):
    rows = grid(lambda x, y: x**1.5 * y**3, "{:.1f}")
    rows[2][2] = "1122.7"
    text = joined(rows, " ")
    assert brief(findings(write(text, "ocr.txt"), **GRID | {"formula": "x**1.5 * y**3"})) == [
        ("digit", 3, 3, "1122.4")
    ]


def test_thousands_in_lined_up_text(write):
    rows = grid(lambda x, y: x**1.5 * y**3, lambda value: f"{value:,.1f}".replace(",", " "))
    counts = tablegen.verify(
        write(savers.aligned(rows), "t.txt"), **GRID | {"formula": "x**1.5 * y**3"}
    ).tables
    assert counts["exact"].tolist() == [72]


def test_millions_in_lined_up_text(write):
    rows = [
        ["n", "cube"],
        *([str(n), f"{n**3:,}".replace(",", " ")] for n in (5, 20, 90, 130, 700)),
    ]
    assert tablegen.verify(write(savers.aligned(rows), "t.txt"), formula="B = A**3").tables[
        "exact"
    ].tolist() == [5]


def test_parquet_and_frames_of_plain_numbers(tmp_path):
    frame = pd.DataFrame({"x": range(1, 9), "y": [round(x**0.5, 3) for x in range(1, 9)]})
    frame.loc[4, "y"] = 2.263
    frame.to_parquet(tmp_path / "plain.parquet")
    for source in (frame, tmp_path / "plain.parquet"):
        assert brief(findings(source, formula="y = sqrt(x)")) == [("transposition", 6, 2, "2.236")]
