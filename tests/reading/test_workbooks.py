import io
import random
from contextlib import suppress

import numpy as np
import pytest
import xlsxwriter
import xlwt

import tablegen
from tablegen import TablegenError
from tablegen.reading.source import parse_source
from tests.support import savers
from tests.support.packages import bare_ods, bare_xlsx, mutated, ods_row, strict
from tests.support.tables import ROOT

CASES = ROOT / "tests" / "cases" / "small"
WEIR = {"formula": "1.77*b*h^1.5", "rows": "h", "columns": "b"}


def sheet_of(data):
    return parse_source(data, "book").sheets[-1]


def written(fill):
    with xlsxwriter.Workbook(buffer := io.BytesIO(), {"in_memory": True}) as book:
        fill(book, book.add_worksheet())
    return buffer.getvalue()


@pytest.mark.parametrize("save", [savers.xlsx, savers.xls, savers.ods])
def test_a_sheet_holds_the_stored_numbers(save):
    sheet = sheet_of(save([["D", "Q"], ["0.125", "3"]]))
    assert sheet.stored[~np.isnan(sheet.stored)].tolist() == [0.125, 3]


def test_a_cell_shows_fewer_digits_than_it_stores():
    data = written(lambda book, s: s.write(0, 0, 0.125, book.add_format({"num_format": 2})))
    for sheet in map(sheet_of, (data, strict(data))):
        assert (sheet.text[0, 0], sheet.stored[0, 0]) == ("0.13", 0.125)


@pytest.mark.parametrize("name", ["format-superscript.xlsx", "format-superscript.ods"])
def test_a_raised_digit_is_a_footnote_mark(name):
    assert "125¹" in sheet_of((CASES / name).read_bytes()).text


@pytest.mark.parametrize("between", ["</text:p><text:p>", "<text:line-break/>", " <text:s/>"])
def test_two_numbers_in_an_ods_cell_stay_apart(between):
    cell = f"<table:table-cell><text:p>10{between}100</text:p></table:table-cell>"
    assert sheet_of(bare_ods(f"<table:table-row>{cell}</table:table-row>")).text[0, 0] == "10  100"


def test_an_xls_has_raised_digits_errors_and_merged_cells():
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    sheet.write_merge(0, 0, 0, 1, "Title")
    sheet.write_rich_text(1, 0, ["253", ("2", xlwt.easyfont("escapement superscript"))])
    sheet.row(1).set_cell_error(1, "#DIV/0!")
    book.save(buffer := io.BytesIO())
    read = sheet_of(buffer.getvalue())
    assert read.text.tolist() == [["Title", ""], ["253²", "#DIV/0!"]]
    assert read.spans == {(0, 0): (1, 2)}


def test_cells_with_no_address_hidden_rows_and_every_type_are_read():
    rows = (
        '<row hidden="1"><c><v>1.5</v></c><c/><c t="e"><f>1/0</f><v>#DIV/0!</v></c></row>'
        '<row><c r="B2" t="b"><v>1</v></c><c t="inlineStr"><is><t>a_x000D_b</t>'
        "<rPh><t>sound</t></rPh></is></c></row>"
        '<row r="4"><c t="str"><f>""</f><v></v></c><c><f>A1*2</f></c></row>'
    )
    assert sheet_of(bare_xlsx(rows)).text.tolist() == [
        ["1.5", "", "#DIV/0!"],
        ["", "TRUE", "a b"],
        ["", "", ""],
        ["", "=A1*2", ""],
    ]


def test_a_zero_is_a_placeholder_only_where_nothing_was_computed():
    def fill(book, sheet):
        for row in range(2):
            sheet.write_formula(row, 0, "=ROW()-1", value=row)
            sheet.write_formula(row, 1, f"=A{row + 1}+5")
        sheet.write_array_formula("C1:C2", "{=A1:A2+7}")
        sheet.write_column("D1", [0, 0])

    assert sheet_of(written(fill)).text.tolist() == [
        ["0", "=A1+5", "=A1:A2+7", "0"],
        ["1", "=A2+5", "=A1:A2+7", "0"],
    ]
    assert sheet_of(bare_xlsx("<row><c><f>1-1</f><v>0</v></c></row>")).text.tolist() == [["0"]]


def test_a_merged_cell_is_cut_to_the_filled_area_and_hides_what_it_covers():
    rows = "<row><c><v>1</v></c><c><v>2</v></c><c><v>9</v></c></row><row><c><v>3</v></c></row>"
    sheet = sheet_of(bare_xlsx(rows, '<mergeCells><mergeCell ref="B1:Z99999"/></mergeCells>'))
    assert sheet.text.tolist() == [["1", "2", ""], ["3", "", ""]]
    assert sheet.spans == {(0, 1): (2, 2)}


@pytest.mark.parametrize("name", ["slow-merge.xlsx", "slow-xfd.xlsx", "format-stray-cell.xlsx"])
def test_a_sheet_is_as_large_as_its_filled_cells(name):
    assert sheet_of((CASES / name).read_bytes()).text.size < 200
    assert tablegen.verify(CASES / name, **WEIR).tables["cells"].tolist() == [40]


def test_far_cells_keep_their_addresses_and_a_gap_between_them():
    rows = '<row><c r="A1"><v>1</v></c></row><row><c r="XFD1048576"><v>2</v></c></row>'
    sheet = sheet_of(bare_xlsx(rows))
    assert sheet.text.diagonal().tolist() == ["1", "", "", "2"]
    assert str(sheet.position(3, 3)) == "S!XFD1048576"


def test_an_ods_follows_its_styles_whatever_language_its_text_is_in():
    styles = """
    <number:number-style style:name="big"><number:number number:decimal-places="1"/>
    </number:number-style>
    <number:number-style style:name="n"><number:number number:decimal-places="3"/>
      <style:map style:condition="value()&gt;=10" style:apply-style-name="big"/>
    </number:number-style>
    <number:percentage-style style:name="p"><number:number number:decimal-places="1"/>
      <number:text>%</number:text></number:percentage-style>
    <number:number-style style:name="f"><number:fraction number:min-integer-digits="0"/>
    </number:number-style>
    <style:style style:name="N" style:family="table-cell" style:data-style-name="n"/>
    <style:style style:name="child" style:family="table-cell" style:parent-style-name="N"/>
    <style:style style:name="P" style:family="table-cell" style:data-style-name="p"/>
    <style:style style:name="F" style:family="table-cell" style:data-style-name="f"/>"""
    columns = "".join(
        f'<table:table-column table:default-cell-style-name="{name}"/>'
        for name in ("N", "child", "P", "F")
    )
    french = ('office:value-type="float" office:value="1234.5"', "1 234,50")
    sheet = sheet_of(bare_ods(columns + ods_row(0.5, 12.34, 0.125, 1.5, french), styles))
    assert sheet.text.tolist() == [["0.500", "12.3", "12.5%", "1 1/2", "1234.50"]]


def test_an_ods_has_formulas_errors_spaces_spans_and_far_cells():
    error = 'table:formula="of:=1/0" office:value-type="float" office:value="0"', "#DIV/0!"
    title = 'table:number-columns-spanned="2"', "1<text:s/>1/2"
    gap = '<table:table-row table:number-rows-repeated="999997"><table:table-cell'
    gap += ' table:number-columns-repeated="16384"/></table:table-row>'
    rows = ods_row(title) + ods_row(error, ('table:formula="of:=[.A1]"', "")) + gap + ods_row(7)
    sheet = sheet_of(bare_ods(rows))
    assert sheet.text[sheet.text != ""].tolist() == ["1 1/2", "#DIV/0!", "=[.A1]", "7"]
    assert (sheet.spans, sheet.lines[-1, 0], len(sheet.text)) == ({(0, 0): (1, 2)}, 1_000_000, 5)


@pytest.mark.parametrize("name", ["copy-rich.xlsx", "format-superscript.ods"])
@pytest.mark.long
def test_a_spoilt_package_is_refused_or_read_into_few_cells(name):
    generator, data = random.Random(3), (CASES / name).read_bytes()
    sizes = []
    for _ in range(150):
        with suppress(TablegenError):
            sheets = parse_source(mutated(data, generator), name).sheets
            sizes.append(sum(sheet.text.size for sheet in sheets))
    assert len(sizes) > 50
    assert max(sizes) < len(data)
