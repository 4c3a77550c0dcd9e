import json
import random

import pytest
from click.testing import CliRunner

import tablegen
from tablegen import TablegenError
from tablegen.cli import main
from tests.support import savers
from tests.support.tables import GRID, REFERENCE, ROOT, grid, joined

PROSE = (
    "\nThe pipe should be looked over each spring, and any joint that has moved made good.\n" * 3
)
SQUARES = [["n", "square"], *([str(n), str(n * n)] for n in range(11, 19))]


@pytest.fixture
def book(write):
    tables = {
        "TABLE 1. SQUARES.": SQUARES,
        "TABLE 2. FLOW OVER A SILL.": grid(),
        "TABLE 12. MORE SQUARES.": [SQUARES[0], *([str(n), str(n * n)] for n in range(31, 39))],
    }
    pages = (f"{PROSE}\n{caption}\n\n{savers.aligned(rows)}" for caption, rows in tables.items())
    return write("".join(pages), "book.txt")


def test_show_lists_the_tables_with_their_rows_as_printed(book):
    run = CliRunner().invoke(main, ["show", str(book), "--format", "json"])
    tables = json.loads(run.stdout)["tables"]
    assert [table["caption"][:8] for table in tables] == ["TABLE 1.", "TABLE 2.", "TABLE 12"]
    assert (tables[0]["rows"], tables[1]["rows"]) == (SQUARES, grid())
    for table in tables:
        assert tablegen.show(book, at=table["at"]).to_dict()["tables"] == [table]


def test_show_draws_a_table_with_its_letters_header_and_labels(book):
    lines = [line.split() for line in str(tablegen.show(book, at="sill")).splitlines()]
    assert lines[1] == list("ABCDEFG")
    assert lines[2][1:] == ["h", "x", *(f"[{y}]" for y in range(2, 8))]
    assert lines[3][1:3] == ["[11]", "51.595"]
    assert " ".join(lines[-1]) == "90 numbers: 72 values, 18 labels, 0 left out"


def test_a_formula_takes_every_table_that_it_fits_and_says_which(book):
    result = tablegen.verify(book, formula="B = A**2")
    assert result.tables["caption"].tolist() == ["TABLE 1. SQUARES.", "TABLE 12. MORE SQUARES."]
    assert "TABLE 12. MORE SQUARES." in str(result)
    assert "Much went unchecked" in str(result).splitlines()[-1]
    assert result.passed
    assert not tablegen.verify(book, formula="B = A**2", strict=True).passed
    assert tablegen.verify(book, formula="B = A**2", at="Table 1", strict=True).passed


def test_a_line_and_a_range_of_lines(book):
    first = int(tablegen.show(book, at="sill").to_dict()["tables"][0]["at"].split("-")[0])
    for at, cells in ((first - 2, 72), (first + 5, 72), (f"{first + 3}-{first + 7}", 30)):
        assert tablegen.verify(book, at=at, **GRID).tables["exact"].tolist() == [cells]
    with pytest.raises(TablegenError, match=r'no table at "weir"; `tablegen show` lists its 3'):
        tablegen.verify(book, at="weir", **GRID)


def test_pages_in_reverse_order_do_not_stand_for_the_whole_file(book):
    with pytest.raises(TablegenError, match='no table at "page:5-3"'):
        tablegen.verify(book, at="page:5-3", **GRID)


def test_a_raised_digit_is_no_line_of_the_header(book):
    with pytest.raises(TablegenError, match="no row of labels in its header"):
        tablegen.verify(book, at="sill", **GRID | {"columns": "y=⁹"})


def test_a_sheet_a_range_of_cells_and_a_page(write):
    workbook = write(savers.xlsx(grid()), "book.xlsx")
    for at, cells in (("data", 72), ("Data!A1:C5", 8), ("A1:G4", 18)):
        assert tablegen.verify(workbook, at=at, **GRID).tables["exact"].tolist() == [cells]
    pdf = write(savers.pdf(grid(), 1), "book.pdf")
    assert tablegen.verify(pdf, at="page:1", **GRID).tables["exact"].tolist() == [72]


def test_a_table_never_continues_across_prose(write):
    text = (
        savers.aligned(SQUARES) + PROSE + savers.aligned([[f"{n}", "777"] for n in range(19, 25)])
    )
    result = tablegen.verify(write(text, "book.txt"), formula="B = A**2")
    assert result.clean
    assert result.tables["cells"].tolist() == [8]


@pytest.fixture
def sizes(write):
    """A grid with a second column and a second row of labels, which do not fit the formula."""
    header, *body = grid()
    rows = [["", "Size", *"abcdef"], ["Code", "Bore", *header[1:]], ["", "Class", *"987654"]]
    return write(joined(rows + [[f"{3 * i}", *row] for i, row in enumerate(body, 1)]))


@pytest.mark.long
def test_the_user_says_where_the_labels_are(sizes):
    assert tablegen.verify(sizes, **GRID).tables["exact"].tolist() == [72]
    for rows, columns in (("x=B", "y=Bore"), ("x=Class", "y=2")):
        assert tablegen.verify(sizes, **GRID | {"rows": rows, "columns": columns}).clean
    assert not tablegen.verify(sizes, **GRID | {"columns": "y=Class"}).clean
    assert not tablegen.verify(sizes, **GRID | {"rows": "x=A"}).clean
    for option, remedy in (({"rows": "x=Z"}, "--rows"), ({"columns": "y=Wall"}, "--columns")):
        with pytest.raises(TablegenError, match=remedy):
            tablegen.verify(sizes, **GRID | option)


def test_the_user_says_what_labels_stand_for(write):
    _, *body = grid()
    names = [["x", "tiny", "small", "fair", "large", "huge", "vast"], *body]
    file = write(joined(names))
    with pytest.raises(TablegenError, match="--labels y="):
        tablegen.verify(file, **GRID)
    for labels in ("y=2,3,4,5,6,7", "y=2,0;3;4;5;6;7", {"y": range(2, 8)}):
        assert tablegen.verify(file, labels=labels, **GRID).tables["exact"].tolist() == [72]
    with pytest.raises(TablegenError, match="gives 7 values for y, which has 6 labels"):
        tablegen.verify(file, labels="y=2,3,4,5,6,7,8", **GRID)


def test_given_labels_run_on_over_the_pages(write):
    rows = [["x", *(f"DN{10 * y}" for y in range(2, 8))], *grid()[1:]]
    pages = [*(row[:4] for row in rows), [], *(row[:1] + row[4:] for row in rows)]
    result = tablegen.verify(write(joined(pages)), labels="y=2,3,4,5,6,7", **GRID)
    assert result.tables["exact"].tolist() == [72]


def test_where_nothing_fits_the_reading_is_shown_and_no_cell_is_called_wrong(write, tmp_path):
    file = write(joined(grid()))
    result = tablegen.verify(file, **GRID | {"formula": "exp(x / y)"})
    assert result.tables[["wrong", "unchecked"]].values.tolist() == [[0, 72]]
    assert "may be misread" in str(result) and "[11]" in str(result)
    assert not result.passed
    assert result.fix(tmp_path / "copy.csv").path.read_bytes() == file.read_bytes()


def test_strict_fails_on_a_column_with_no_formula(write):
    file = write(joined([[*row, "5"] for row in SQUARES[1:]]))
    command = ["verify", str(file), "--formula", "B = A^2"]
    assert [CliRunner().invoke(main, command + more).exit_code for more in ([], ["--strict"])] == [
        0,
        1,
    ]


@pytest.mark.parametrize("seed", range(12))
def test_every_number_is_accounted_for(write, seed):
    generator, rows = random.Random(seed), grid()
    if generator.random() < 0.5:
        rows = [[*rows[0], "price"], *([*row, "9.5"] for row in rows[1:])]
    for extra in (["Total", *["7"] * 6], rows[0], [*rows[3], "1", "2"], ["", *["4.5"] * 6]):
        if generator.random() < 0.5:
            rows.insert(generator.randrange(4, len(rows) + 1), extra)
    printed = sum(text[:1].isdigit() for row in rows for text in row)
    result = tablegen.verify(write(joined(rows)), **GRID).to_dict()
    counts = [table["numbers"] for table in (*result["tables"], *result["unplaced"])]
    assert sum(counts) == printed


def test_a_few_round_numbers_are_not_a_built_in_table(write):
    copied = tablegen.verify(write(joined([[f"{n}", f"{n}"] for n in range(1, 9)])))
    assert "definition" not in set(copied.tables["method"])
    with pytest.raises(TablegenError, match="none is built in"):
        tablegen.verify(write(joined([["10", "0"], ["20", "0"], ["30", "0"]])))


def test_a_notebook_shows_the_report_in_a_frame_of_its_own():
    shown = tablegen.verify(REFERENCE / "weir-bazin.tsv")._repr_html_()
    assert shown.startswith('<iframe srcdoc="&lt;!DOCTYPE html&gt;') and shown.count("<") == 2
    assert "190 values checked" in shown


def test_with_no_formula_the_lowest_row_of_labels_is_taken():
    lines = str(tablegen.show(ROOT / "examples" / "handbook.txt", at="table 7")).splitlines()
    assert [line.split()[1] for line in lines[2:5]] == ["h", "h", "[10"]
    assert "[15.8]" in lines[3]
