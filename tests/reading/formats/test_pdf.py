import contextlib
import io
import random

import pypdfium2
import pytest
import typst

from tablegen import TablegenError
from tablegen.reading.formats.pdf import read_pdf
from tablegen.reading.formats.pdf.words import page_text, read_words

ROWS = [["h", "1", "2"], *([f"0.{n}", f"{n}.25", f"{n}0.5"] for n in range(1, 6))]


def table(rows=ROWS, options="stroke: none"):
    cells = "".join(f"[{cell}]," for row in rows for cell in row)
    return f"table(columns: {len(rows[0])}, align: right, {options}, {cells})"


def pdf(source):
    return typst.compile(source.encode(), ignore_system_fonts=True)


def cells(data, **options):
    return [[r for r in s.text.tolist() if any(r)] for s in read_pdf(data, **options)]


PAGES = {
    "plain": f"#{table()}",
    "ruled": f"#{table(options='inset: 1.5pt')}",
    "turned under upright text": f"#lorem(80)\n#rotate(-90deg, reflow: true, {table()})",
    "slanted watermark": "#set page(foreground: place(dx: 2cm, dy: 3cm, rotate(-40deg, "
    f"text(40pt)[DRAFT 2024])))\n#{table()}",
    "level watermark": "#set page(background: place(dx: 2cm, dy: 4cm, text(50pt)[COPY 12]))\n"
    f"#{table()}",
    "two columns": f"#set page(columns: 2)\n#lorem(40)\n#{table()}\n#colbreak()\n#lorem(200)",
    "second column": f"#set page(columns: 2)\n#lorem(200)\n#colbreak()\n#lorem(40)\n#{table()}",
    "running head": "#set page(header: [Pipes #h(2cm) 17], footer: [18])\n" + f"#{table()}",
    "typewritten": "```\n" + "\n".join(" ".join(c.rjust(4) for c in r) for r in ROWS) + "\n```",
}


@pytest.mark.parametrize("name", PAGES)
def test_a_table_on_any_page(name):
    assert cells(pdf(PAGES[name])) == [ROWS]


def test_a_rotated_page():
    document = pypdfium2.PdfDocument(pdf(PAGES["plain"]))
    document[0].set_rotation(90)
    document.save(buffer := io.BytesIO())
    assert cells(buffer.getvalue()) == [ROWS]


def test_tables_side_by_side_each_have_their_title():
    sides = (f"[Table {n}. {name}\n#{table()}]" for n, name in ((1, "Iron"), (2, "Lead")))
    sheets = read_pdf(pdf(f"#grid(columns: (1fr, 1fr), {', '.join(sides)})"))
    assert [(s.caption, s.text.tolist()) for s in sheets] == [
        ("Table 1. Iron", ROWS),
        ("Table 2. Lead", ROWS),
    ]


def test_numbers_as_they_are_typeset():
    typeset = ["$1.2 times 10^(-3)$", "3.5#super(typographic: false)[a]", "0,#h(0.167em)06"]
    typeset += ["1#h(0.2em)200", "$1 1/2$"]
    rows = [["x", "y"], *([str(n), text] for n, text in enumerate(typeset, 1))]
    (read,) = cells(pdf(f"#{table(rows)}"))
    assert [row[1] for row in read] == ["y", "1.2 × 10⁻³", "3.5ᵃ", "0,06", "1 200", "1 1/2"]


def test_rules_spans_and_labels_between_their_rows():
    (sheet,) = read_pdf(
        pdf(
            "#table(columns: 3, align: center + horizon, [D], table.cell(colspan: 2)[Flow],"
            "table.cell(rowspan: 2)[10], [1.5], [2.5], [3.5], [4.5],"
            "table.cell(rowspan: 2)[20], [5.5], [6.5], [7.5], [8.5])"
        )
    )
    assert [[text for text in column if text] for column in sheet.text.T.tolist()] == [
        ["D", "10", "20"],
        ["Flow", "1.5", "3.5", "5.5", "7.5"],
        ["2.5", "4.5", "6.5", "8.5"],
    ]
    assert sheet.spans == {(0, 1): (1, 2)}
    assert {sheet.text[row, 1] for row in sheet.rules} == {"Flow", "1.5", "5.5"}


def test_pages_progress_and_a_row_alone_on_its_page():
    data = pdf(
        f"#lorem(30)\n#pagebreak()\n#{table()}\n#pagebreak()\n#{table([['0.6', '6.25', '60.5']])}"
    )
    told = []
    sheets = read_pdf(data, progress=lambda *counts: told.append(counts))
    assert [(s.page, len(s.text), s.words_before) for s in sheets] == [(2, 6, 30), (3, 1, 0)]
    assert told == [(1, 3), (2, 3), (3, 3)]
    assert cells(data, pages=range(2, 3)) == [ROWS]
    with pytest.raises(TablegenError, match="its last is page 3"):
        read_pdf(data, pages=range(9, 10))


def scattered(chance):
    """A page of scraps of text and rules, at any place, size and angle."""
    scraps = ["1", "2.5", "1 000", "Table 1", "a b c d e f g", "......", "x = 1", "10 m", "\\001"]
    turns = ["1 0 0 1"] * 8 + ["0 1 -1 0", "-1 0 0 -1", "1 1 -1 1", "0 0 0 0"]
    content = "".join(
        f"BT /F {chance.choice([10, 10, 10, 6, 40, 0, -10])} Tf {chance.choice(turns)} "
        f"{(x := chance.randrange(8) * 25)} {(y := chance.randrange(20) * 6)} Tm "
        f"({chance.choice(scraps)}) Tj ET {x} {y} {chance.choice([0, 30])} 9 re S\n"
        for _ in range(chance.randint(1, 80))
    )
    font = "<< /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >>"
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        f"<< /Type /Page /Parent 2 0 R /Contents 4 0 R /Resources {font} >>",
        f"<< /Length {len(content)} >>\nstream\n{content}endstream",
    ]
    body = "".join(f"{n} 0 obj {text} endobj\n" for n, text in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer << /Root 1 0 R >>\n%%EOF".encode()


@pytest.mark.long
def test_any_page_gives_sheets_or_our_own_error():
    chance, sheets = random.Random(1), []
    for _ in range(200):
        with contextlib.suppress(TablegenError):
            sheets += read_pdf(scattered(chance))
    assert sheets
    assert all(sheet.lines.shape == sheet.text.shape for sheet in sheets)


def test_a_glyph_with_no_character_is_a_minus_if_it_has_that_shape():
    textpage = pypdfium2.PdfDocument(pdf("−3.4 #h(1cm) +2.5 #h(1cm) \\_1.5"))[0].get_textpage()
    unknown = page_text(textpage).translate(str.maketrans("−+_", "\x06\x06\x06"))
    words = read_words(textpage, unknown)[0]
    assert [word.text for word in words] == ["−3.4", "\x062.5", "\x061.5"]


def test_one_word_in_two_sizes_is_no_overprint():
    """Each stands as many of its own heights above the foot of the page."""
    words = "".join(
        f"#place(bottom, dx: 90pt, dy: -{20 * size}pt, text({size}pt)[25])" for size in (8, 12)
    )
    textpage = pypdfium2.PdfDocument(pdf(f"#set page(margin: 0pt)\n{words}"))[0].get_textpage()
    assert [word.text for word in read_words(textpage, page_text(textpage))[0]] == ["25", "25"]
