import io
import random
import zipfile

import pytest

from tablegen.errors import TablegenError
from tablegen.reading.source import parse_source
from tests.support.sheets import rows, sheets

NAMES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'
)
STYLES = """<w:style w:styleId="Gone"><w:rPr><w:vanish/></w:rPr></w:style>
    <w:style w:styleId="Child"><w:basedOn w:val="Gone"/></w:style>
    <w:style w:styleId="Lgende"><w:name w:val="caption"/><w:basedOn w:val="Lgende"/></w:style>"""
RAISED = '<w:vertAlign w:val="superscript"/>'


def docx(body):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        document = f"<w:document {NAMES}><w:body>{body}</w:body></w:document>"
        archive.writestr("word/document.xml", document)
        archive.writestr("word/styles.xml", f"<w:styles {NAMES}>{STYLES}</w:styles>")
    return buffer.getvalue()


def run(text, settings=""):
    return f"<w:r><w:rPr>{settings}</w:rPr><w:t>{text}</w:t></w:r>"


def paragraph(content, style="Normal"):
    runs = content if content.startswith("<") else run(content)
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr>{runs}</w:p>'


def cell(content, settings=""):
    return f"<w:tc><w:tcPr>{settings}</w:tcPr>{paragraph(content)}</w:tc>"


def wide(content, span):
    return cell(content, f'<w:gridSpan w:val="{span}"/>')


def row(*cells, settings=""):
    cells = (text if text.startswith("<w:tc>") else cell(text) for text in cells)
    return f"<w:tr><w:trPr>{settings}</w:trPr>{''.join(cells)}</w:tr>"


def table(*lines):
    return f"<w:tbl>{''.join(lines)}</w:tbl>"


@pytest.mark.parametrize(
    ("content", "text"),
    [
        (run("2.") + run("53") + run("6", RAISED), "2.53⁶"),
        (run("10") + run("-", RAISED) + run("3", RAISED), "10⁻³"),
        (
            run("1") + run("1", RAISED) + run("/") + run("2", '<w:vertAlign w:val="subscript"/>'),
            "1 1/2",
        ),
        (run("9", "<w:vanish/>") + run("1", '<w:vanish w:val="0"/>'), "1"),
        (run("9", "<w:strike/>") + run("8", "<w:dstrike/>") + run("1"), "1"),
        (run("9", '<w:rStyle w:val="Child"/>') + run("1"), "1"),
        (f"<w:del>{run('9')}</w:del><w:ins>{run('1')}</w:ins>", "1"),
        ("<w:r><w:instrText>=SUM(A1)</w:instrText></w:r>" + run("5"), "5"),
        ('<w:r><w:sym w:font="Symbol" w:char="F02D"/><w:t>5</w:t></w:r>', "−5"),
        ("<w:r><w:noBreakHyphen/><w:t>5</w:t></w:r>", "-5"),
        (
            f"<m:oMath>{run('1')}<m:f><m:num>{run('1')}</m:num><m:den>{run('4')}</m:den></m:f></m:oMath>",
            "1 1/4",
        ),
    ],
)
def test_a_cell_reads_as_it_is_printed(content, text):
    assert rows(docx(table(row("x", content))), "a.docx") == [["x", text]]


def test_merged_cells_a_repeated_head_and_a_deleted_row():
    head = "<w:tblHeader/>"
    data = docx(
        table(
            row(cell("h", '<w:vMerge w:val="restart"/>'), wide("q", 2), settings=head),
            row(cell("", "<w:vMerge/>"), "1", "2", settings=head),
            row("9", "9", "9", settings="<w:del/>"),
            row("3", "4", settings='<w:gridBefore w:val="1"/>'),
        )
    )
    source = parse_source(data, "a.docx")
    (sheet,) = source.sheets
    assert sheet.text.tolist() == [["h", "q", ""], ["", "1", "2"], ["", "3", "4"]]
    assert (sheet.spans, sheet.rules) == ({(0, 0): (2, 1), (0, 1): (1, 2)}, {2})
    assert (source.format, str(sheet.position(2, 1))) == ("docx", "table-1!B3")


def test_a_border_dragged_in_one_row_makes_no_column():
    usual = row("1", wide("2", 2))
    data = docx(table(usual, row(wide("3", 2), "4"), usual))
    assert rows(data, "a.docx") == [["1", "2"], ["3", "4"], ["1", "2"]]


def test_captions_stand_above_or_below_and_frames_are_no_tables():
    one, prose = table(row("1", "2")), paragraph("Long prose goes on. " * 20)
    above, below = paragraph("Weirs", "Lgende"), paragraph("Drains", "Lgende")
    framed = table(f"<w:tr><w:tc>{paragraph('Table 3')}{one}</w:tc></w:tr>")
    found = sheets(docx(above + one + prose + one + below + prose * 2 + framed), "a.docx")
    assert [(sheet.caption, sheet.words_before) for sheet in found] == [
        ("Weirs", 0),
        ("Drains", 80),
        ("Table 3", 160),
    ]


def test_an_old_word_file_is_refused_by_name():
    with pytest.raises(TablegenError, match=r"save it as \.docx"):
        sheets(b"\xd0\xcf\x11\xe0" + "WordDocument".encode("utf-16-le"), "a.doc")


def test_any_nesting_of_words_elements_gives_sheets():
    chance = random.Random(1)
    usual = ["tbl", "tr", "tc", "p", "r", "t"]
    tags = [*usual, "tcPr", "trPr", "gridSpan", "vMerge", "hMerge", "sym", "del", "txbxContent"]

    def element(depth):
        tag = usual[depth] if chance.random() < 0.7 else chance.choice(tags)
        inner = (
            "".join(element(depth + 1) for _ in range(chance.randint(0, 3))) if depth < 5 else "1"
        )
        value = chance.choice(["2", "0", "-1", "restart", "continue", "9" * 30])
        return f'<w:{tag} w:val="{value}">{inner}</w:{tag}>'

    found = []
    for _ in range(200):
        found += sheets(docx(element(0)), "a.docx")
    assert len(found) > 20
