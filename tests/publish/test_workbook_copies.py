"""A corrected workbook loses nothing. openpyxl reads the copies, as a reader that is not ours."""

import io
import random
import re
from contextlib import suppress

import openpyxl
import pytest
import xlsxwriter

import tablegen
from tablegen import TablegenError
from tablegen.reading.source import open_source
from tests.support import savers
from tests.support.packages import bare_ods, bare_xlsx, mutated, ods_row, strict, unzipped, zipped
from tests.support.tables import GRID, ROOT, grid

CASES = ROOT / "tests" / "cases" / "small"
WEIR = {"formula": "1.77*b*h^1.5", "rows": "h", "columns": "b"}
SQUARES = {"formula": "B = 1.01*A^2"}
RIGHT = [(x, round(1.01 * x * x, 2)) for x in range(11, 23)]  # B4 is 197.96


@pytest.fixture
def fix(tmp_path):
    def fix(data, suffix=".xlsx", options=SQUARES):
        (source := tmp_path / f"book{suffix}").write_bytes(data)
        return tablegen.verify(source, **options).fix(tmp_path / f"fixed{suffix}")

    return fix


def squares(more=None):
    """A list whose B4 reads 179.96."""
    with xlsxwriter.Workbook(buffer := io.BytesIO(), {"in_memory": True}) as book:
        sheet, style = book.add_worksheet("My data"), book.add_format({"num_format": "0.00"})
        for row, (x, y) in enumerate(RIGHT):
            sheet.write_row(row, 0, [x])
            sheet.write_number(row, 1, 179.96 if row == 3 else y, style)
        if more:
            more(book, sheet)
    return buffer.getvalue()


def results(path, sheet=0):
    return openpyxl.load_workbook(path, data_only=True).worksheets[sheet]


@pytest.mark.filterwarnings("ignore:.*extension is not supported")
@pytest.mark.parametrize("suffix", [".xlsx", ".xlsm"])
def test_only_what_depends_on_the_cell_changes(fix, suffix):
    before = (CASES / f"copy-rich{suffix}").read_bytes()
    path = fix(before, suffix, WEIR).path
    old, new = unzipped(before), unzipped(path.read_bytes())
    assert list(old) == list(new)
    assert {name.rpartition("/")[2] for name in old if old[name] != new[name]} == {
        *("workbook.xml", "sheet1.xml", "sheet2.xml", "chart1.xml", "comments1.xml")
    }
    chart, summary = "xl/charts/chart1.xml", "xl/worksheets/sheet2.xml"
    assert new[chart] == old[chart].replace(b">21.5<", b">1.25<")
    assert new[summary] == re.sub(rb' t="n"(><f[^/]*/f>)<v>42.28</v>', rb"\1", old[summary])
    assert b'fullCalcOnLoad="1"' in new["xl/workbook.xml"]
    assert re.match(r"check me\nWas 21.50\. ", results(path)["C6"].comment.text)
    assert tablegen.verify(path, **WEIR).tables["exact"].tolist() == [40]


def test_a_clean_workbook_is_copied_byte_for_byte(fix):
    for suffix, save in {".xlsx": savers.xlsx, ".ods": savers.ods}.items():
        data = save(grid())
        assert fix(data, suffix, GRID).path.read_bytes() == data


def test_macros_are_never_lost_to_a_name(tmp_path):
    def more(book, _):
        book.add_vba_project(io.BytesIO(b"macros"), is_stream=True)

    (source := tmp_path / "book.xlsm").write_bytes(squares(more))
    verification = tablegen.verify(source, **SQUARES)
    kept = unzipped(verification.fix(tmp_path / "fixed.xlsm").path.read_bytes())
    assert kept["xl/vbaProject.bin"] == b"macros"
    with pytest.raises(TablegenError, match=r"has macros.*\.xlsm"):
        verification.fix(tmp_path / "fixed.xlsx")


def test_a_copy_is_of_the_kind_that_its_name_says(tmp_path):
    fixed = tablegen.verify(CASES / "copy-rich.xlsm", **WEIR).fix(tmp_path / "fixed.xltx")
    assert b"template.main+xml" in unzipped(fixed.path.read_bytes())["[Content_Types].xml"]


STALE = [
    "'My data'!B4",
    "A1+1",  # the formula above
    "SUM('My data'!B:B)",
    "SUM('my DATA'!$4:$4)",
    "SUM('My data:Sums'!B4)",
    "SUM(squares)",
    'INDIRECT("B"&4)',
    "SUM('My data'!A1:INDEX('My data'!C5:C6,1))",
    "SUM(Pairs[Column2])",
]
CURRENT = [
    "'My data'!B5",
    "B4",
    "SUM('My data'!A:A)*LOG10(1E4)",
    "LEN(\"'My data'!B4\")",
    "SUM(sides)",
    "SUM(Pairs[Column1])",
    "[1]Other!B4",
    "IF(TRUE,1,#N/A)",
]


def test_results_that_depend_on_a_change_go_and_the_others_stay(fix):
    def more(book, sheet):
        sheet.add_table("A1:B12", {"name": "Pairs", "header_row": False})
        book.define_name("squares", "='My data'!$B$1:$B$12")
        book.define_name("sides", "='My data'!$A$1:$A$12")
        sums = book.add_worksheet("Sums")
        for row, formula in enumerate(STALE + CURRENT):
            sums.write_formula(row, 0, f"={formula}", value="old")
        sums.write_array_formula("D1:D2", "{='My data'!B3:B4}", value=7)
        sums.write_formula("E1", "=D2", value="old")

    sums = results(fix(squares(more)).path, 1)
    assert [cell.value for cell in sums["A"]] == [None] * len(STALE) + ["old"] * len(CURRENT)
    assert [sums[at].value for at in ("D1", "D2", "E1")] == [None] * 3


def bare_squares(more=lambda row: ""):
    return "".join(
        f"<row><c><v>{x}</v></c><c><v>{179.96 if row == 4 else y}</v></c>{more(row)}</row>"
        for row, (x, y) in enumerate(RIGHT, 1)
    )


def test_cells_that_share_a_formula_each_read_their_own_row(fix):
    def shared(row):
        formula = '<f t="shared" si="0" ref="C1:C12">B1&amp;$B$1</f>'
        formula = formula if row == 1 else '<f t="shared" si="0"/>'
        return f'<c t="str">{formula}<v>a</v></c>'

    sheet = results(fix(bare_xlsx(bare_squares(shared))).path)
    assert [cell.value for cell in sheet["C"]] == ["a"] * 3 + [None] + ["a"] * 8


def test_a_strict_workbook_is_corrected(fix):
    fixed = fix(strict(squares(lambda _, sheet: sheet.write_comment("A1", "mine"))))
    assert open_source(fixed.path).sheets[0].text[3, 1] == "197.96"


@pytest.mark.parametrize(
    "more",
    [
        lambda _, sheet: sheet.write_formula("B4", "=179.96", value=179.96),
        lambda _, sheet: (
            sheet.write_array_formula("B3:B4", "{=X1:X2}", value=170.69),
            sheet.write_number("B4", 179.96),
        ),
    ],
)
def test_a_formula_is_never_overwritten(fix, more):
    fixed = fix(data := squares(more))
    assert (len(fixed.left), fixed.path.read_bytes()) == (1, data)


def test_a_chart_of_a_formula_loses_its_copy_of_the_result(fix):
    def more(book, sheet):
        sums = book.add_worksheet("Sums")
        sums.write_formula("A1", "='My data'!B4", value=179.96)
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Sums!$A$1:$A$1"})
        chart.add_series({"values": "='My data'!$A$1:$A$12"})
        sheet.insert_chart("E1", chart)

    chart = unzipped(fix(squares(more)).path.read_bytes())["xl/charts/chart1.xml"]
    assert (b"179.96" in chart, chart.count(b"<c:numCache>")) == (False, 1)


def test_a_rich_text_keeps_its_raised_footnote(fix):
    def more(book, sheet):
        bold, raised = book.add_format({"bold": True}), book.add_format({"font_script": 1})
        sheet.write_rich_string("B4", bold, "179.96", raised, "2")

    cell = openpyxl.load_workbook(fix(squares(more)).path, rich_text=True).active["B4"]
    assert [(run.text, bool(run.font.b), run.font.vertAlign) for run in cell.value] == [
        ("197.96", True, None),
        ("2", False, "superscript"),
    ]


def test_a_number_typed_as_text_stays_text_and_its_twin_stays_as_it_was(fix):
    def more(book, sheet):
        sheet.write_string("B4", "179.96")
        book.add_worksheet().write_string("A1", "179.96")

    path = fix(squares(more)).path
    assert (results(path)["B4"].value, results(path, 1)["A1"].value) == ("197.96", "179.96")


@pytest.mark.parametrize(("code", "scale"), [("0.000", 1), ("0.000,", 1e3), ("0.000%", 0.01)])
@pytest.mark.parametrize("spoilt", ["9O.730", "90.370"])
def test_a_correction_is_stored_at_the_scale_of_its_format(fix, code, scale, spoilt):
    with xlsxwriter.Workbook(buffer := io.BytesIO(), {"in_memory": True}) as book:
        sheet, style = book.add_worksheet(), book.add_format({"num_format": code})
        head, *rows = grid()
        sheet.write_row(0, 0, ["x", *map(float, head[1:])])
        for row, (label, *texts) in enumerate(rows, 1):
            sheet.write_number(row, 0, float(label))
            for column, text in enumerate(texts, 1):
                sheet.write_number(row, column, float(text) * scale, style)
        sheet.write("C5", *((spoilt,) if "O" in spoilt else (float(spoilt) * scale, style)))
    cell = results(fix(buffer.getvalue(), options=GRID).path)["C5"]
    assert (cell.value, cell.number_format) == (pytest.approx(90.73 * scale), code)


def test_a_format_that_would_hide_the_correction_is_widened(fix):
    def more(book, sheet):
        sheet.write_number("B4", 19796, book.add_format({"num_format": "0", "italic": True}))

    cell = results(fix(squares(more)).path)["B4"]
    assert (cell.value, cell.number_format, cell.font.italic) == (197.96, "0.00", True)


def test_a_new_comment_joins_the_old_ones_and_the_button(fix):
    def more(_, sheet):
        sheet.write_comment("A1", "mine")
        sheet.insert_button("E1", {"caption": "Go"})

    path = fix(data := squares(more)).path
    old, new = (unzipped(d)["xl/drawings/vmlDrawing1.vml"] for d in (data, path.read_bytes()))
    ids = re.findall(rb'<v:shape +id="(\w+)"', new)
    assert new.startswith(old.rstrip().removesuffix(b"</xml>"))
    assert len(set(ids)) == len(ids) == 3
    assert [results(path)[at].comment.text[:10] for at in ("A1", "B4")] == ["mine", "Was 179.96"]


def test_a_value_that_only_moves_keeps_its_hidden_digits(fix):
    def more(book, sheet):
        style = book.add_format({"num_format": "0.00"})
        for row, (x, _) in enumerate(RIGHT):
            sheet.write_number(row, 1, (x - (3 <= row <= 8)) ** 1.5, style)

    sheet = results(fix(squares(more), options={"formula": "B = A^1.5"}).path)
    assert sheet["B5"].value == pytest.approx(15**1.5, rel=1e-12)


def test_a_comma_is_read_as_its_own_table_reads_it(fix):
    """Some cubes are numbers and some are text, and six stand one row too low."""
    with xlsxwriter.Workbook(buffer := io.BytesIO(), {"in_memory": True}) as book:
        french, english = book.add_worksheet(), book.add_worksheet()
        for row, x in enumerate(range(11, 31)):
            centimetres = 2.45 * x if x == 14 else 2.54 * x
            text = f"{centimetres:.2f}".replace(".", ",")
            french.write_row(row, 0, [x, centimetres if x == 14 else text])
            cube = (x - (20 <= x <= 25)) ** 3
            english.write_row(row, 0, [x, cube if x <= 22 else f"{cube:,}"])
    path = fix(buffer.getvalue(), options={}).path
    assert (results(path, 0)["B4"].value, results(path, 1)["B12"].value) == (35.56, 22**3)


def ods_squares(cell, more=lambda row: []):
    return "".join(
        ods_row(x, cell if row == 4 else y, *more(row)) for row, (x, y) in enumerate(RIGHT, 1)
    )


def test_an_ods_drops_only_the_results_that_depend_on_a_change(fix):
    def more(row):
        return [(f'table:formula="of:=T([.B{row}])" office:value-type="string"', "old")]

    fixed = fix(bare_ods(ods_squares(179.96, more)), ".ods")
    sheet = open_source(fixed.path).sheets[0]
    assert (fixed.as_csv, sheet.stored[3, 1]) == (False, 197.96)
    assert sheet.text[:, 2].tolist() == ["old"] * 3 + ["=T([.B4])"] + ["old"] * 8


def test_an_ods_keeps_a_raised_footnote_and_a_formula(fix):
    styles = """<style:style style:name="T" style:family="text">
        <style:text-properties style:text-position="super 58%"/></style:style>"""
    mark = '<text:span text:style-name="T">2</text:span>'
    fixed = fix(bare_ods(ods_squares(("", f"179.96{mark}")), styles), ".ods")
    assert (
        f"<text:p>197.96{mark}</text:p>"
        in unzipped(fixed.path.read_bytes())["content.xml"].decode()
    )
    formula = 'table:formula="of:=179.96" office:value-type="float" office:value="179.96"', "179.96"
    assert len(fix(bare_ods(ods_squares(formula)), ".ods").left) == 1


def test_an_ods_cell_is_parted_from_its_equal_neighbour(fix):
    twice = 'table:number-columns-repeated="2" office:value-type="float" office:value="179.96"'
    data = bare_ods(ods_squares((twice, "179.96"), lambda row: [] if row == 4 else [row]))
    assert open_source(fix(data, ".ods").path).sheets[0].stored[3].tolist() == [14, 197.96, 179.96]


def test_an_ods_chart_keeps_no_copy_of_a_wrong_value(fix):
    before = unzipped((CASES / "copy-rich.ods").read_bytes())
    after = unzipped(fix(zipped(before), ".ods", WEIR).path.read_bytes())
    assert b'value="21.5"' in before["Object 1/content.xml"]
    assert not any(re.search(rb'value="(21\.5|42\.28)"', part) for part in after.values())
    assert before.keys() - after.keys() == {"ObjectReplacements/Object 1"}


@pytest.mark.parametrize("suffix", [".xlsx", ".ods"])
@pytest.mark.long
def test_a_spoilt_package_is_refused_or_gives_a_copy_that_opens(fix, suffix):
    generator, data = random.Random(5), (CASES / f"copy-rich{suffix}").read_bytes()
    copies = 0
    for _ in range(30):
        fixed = None
        with suppress(TablegenError):
            fixed = fix(mutated(data, generator), suffix, WEIR)
        copies += bool(fixed and open_source(fixed.path).sheets)
    assert copies > 10
