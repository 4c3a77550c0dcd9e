"""Plain text as people and programs write it. Rows are parted by " / " and cells by "¦"."""

import contextlib
import random

import pytest

from tablegen import TablegenError
from tablegen.reading.formats.text import read_text

PROSE = "So much for that, and we come now to another matter altogether.\n"


def drawn(sheet):
    return " / ".join("¦".join(row) for row in sheet.text.tolist())


SPACED = {
    "decimal commas": ("280 1,412e-5\n290 1,449e-5\n", "280¦1,412e-5 / 290¦1,449e-5"),
    "TeX's comma": ("1   0, 06\n2   0, 16\n3   0, 29\n", "1¦0,06 / 2¦0,16 / 3¦0,29"),
    "units in labels": (
        "Bore 10 m 20 m\n16.6  8.6  5.9\n22.2 18.3 12.6\n",
        "Bore¦10 m¦20 m / 16.6¦8.6¦5.9 / 22.2¦18.3¦12.6",
    ),
    "ditto marks": (
        'Depth   Load\n  8      500 lbs.\n 16     1000  "\n 24     1500  "\n',
        'Depth¦Load / 8¦500 lbs. / 16¦1000 " / 24¦1500 "',
    ),
    "fractions": (
        "Size    Area\n1       0.78\n1 1/4   1.23\n  3/4   0.44\n",
        "Size¦Area / 1¦0.78 / 1 1/4¦1.23 / 3/4¦0.44",
    ),
    "fractions set in": (
        "Side     Area\n1.       1.00\n   1/2   2.25\n2.       4.00\n   1/2   6.25\n",
        "Side¦Area / 1.¦1.00 / 1/2¦2.25 / 2.¦4.00 / 1/2¦6.25",
    ),
    "three digits that are no thousands": (
        "  N    0   1\n 20  301 303\n 21  322 324\n",
        "N¦0¦1 / 20¦301¦303 / 21¦322¦324",
    ),
    "dashes mark the columns": (
        "=====  ==========  =====\nBore   Mean speed  Flow\n=====  ==========  =====\n"
        "DN 10  1.5         1 200\nDN 20              2 400\n",
        "Bore¦Mean speed¦Flow / DN 10¦1.5¦1 200 / DN 20¦¦2 400",
    ),
    "labels alone": (
        " x     y\n 1\n 2   2.5\n 3\n 4   4.5\n 5\n",
        "x¦y / 1¦ / 2¦2.5 / 3¦ / 4¦4.5 / 5¦",
    ),
    "leaders and emphasis": (
        "_Metal_     _Weight_\nIron........ **7.2**\nLead. . . . .   11.4\n",
        "Metal¦Weight / Iron¦7.2 / Lead.¦11.4",
    ),
    "names of any length": (
        "Pipe  C\nCast iron  100\nPVC  150\nOld riveted steel  90\n",
        "Pipe¦C / Cast iron¦100 / PVC¦150 / Old riveted steel¦90",
    ),
    "Fortran": (
        " 1.0E+00-2.5E-01\n 2.0E+00 3.5E-01\n",
        "1.0E+00¦-2.5E-01 / 2.0E+00¦3.5E-01",
    ),
    "comments": (
        "# Run 12 of 2024 01 05\n# x y\n1 2.5\n# 2 9.9\n3 4.5\n4 5.5\n",
        "x¦y / 1¦2.5 / # 2 9.9¦ / 3¦4.5 / 4¦5.5",
    ),
    "sizes are no comments": ("No.  d\n#4   0.112\n#6   0.138\n", "No.¦d / #4¦0.112 / #6¦0.138"),
}
BOXED = {
    "double bar": (" 1 | 2 || 3 | 4\n 5 | 6 || 7 | 8\n", "1¦2¦3¦4 / 5¦6¦7¦8"),
    "blank Markdown cell": ("|a|b|c|\n|-|-|-|\n|1||3|\n|4|**5**|6|\n", "a¦b¦c / 1¦¦3 / 4¦5¦6"),
    "outer bars left out": ("a | b\n--|--\n1 | 2\n10 | 20\n| 3 | 4 |\n", "a¦b / 1¦2 / 10¦20 / 3¦4"),
    "quoted": ("> | a | b |\n> |---|---|\n> | 1 | 2 |\n", "a¦b / 1¦2"),
    "spaces in a cell": (
        ' 2 | 60 to 120\n 3 | 45  "  90\n 4 | 60  " 120\n',
        '2¦60 to 120 / 3¦45 " 90 / 4¦60 " 120',
    ),
    "columns between two bars": (
        "  N |    0    1\n----+----------\n 10 | 0000 0043\n 11 | 0414 0453\n",
        "N¦0¦1 / 10¦0000¦0043 / 11¦0414¦0453",
    ),
    "thousands between two bars": (
        " 1 | 1 200\n 2 | 2 400\n 3 | 3 600\n",
        "1¦1 200 / 2¦2 400 / 3¦3 600",
    ),
    "unclosed emphasis": (
        "| _Feet   | x    |\n| a day_  |      |\n| =4.9    |=6.9= |\n|  5.9    | 7.9  |\n",
        "Feet¦x / a day¦ / 4.9¦6.9 / 5.9¦7.9",
    ),
    "bars in the header only": (
        " x | y   | z\n---+-----+----\n 1   2.5   3.5\n 2   3.5   4.5\n",
        "x¦y¦z / 1¦2.5¦3.5 / 2¦3.5¦4.5",
    ),
}
DELIMITED = {
    "a comment as header": (
        "# Test, 12 May\n# x,y\n1,2.5\n# 2,9\n3,4.5\n",
        "x¦y / 1¦2.5 / # 2,9¦ / 3¦4.5",
    ),
    "a column named #": ("#,x\n1,2.5\n2,3.5\n", "#¦x / 1¦2.5 / 2¦3.5"),
    "remarks": (
        "x,note\n1,this is a long remark on the row and not prose at all\n2,none\n",
        "x¦note / 1¦this is a long remark on the row and not prose at all / 2¦none",
    ),
}
ALL = SPACED | BOXED | DELIMITED


@pytest.mark.parametrize("name", ALL)
def test_cells(name):
    text, expected = ALL[name]
    assert [drawn(sheet) for sheet in read_text(text)] == [expected]


def test_a_tall_header_with_a_rule_among_its_words():
    (sheet,) = read_text(
        "  WEIGHT OF SLABS.\n\n"
        "        |  Breadth\n"
        " Length +-----+-----\n"
        " in feet|  12 |  14\n"
        " -------+-----+-----\n"
        "     3  | 13.3| 15.5\n"
        "     4  | 17.8| 20.7\n"
    )
    assert drawn(sheet) == "¦Breadth¦ / Length¦¦ / in feet¦12¦14 / 3¦13.3¦15.5 / 4¦17.8¦20.7"
    assert (sheet.caption, sheet.spans, sheet.rules) == ("WEIGHT OF SLABS.", {(0, 1): (1, 2)}, {3})
    assert sheet.lines[:, 0].tolist() == [3, 4, 5, 7, 8]


def test_a_box_that_goes_on_with_other_bars_is_a_new_sheet():
    upper = "| d | 50| 60| 70|\n|---+---+---+---|\n| 1 |106|115|125|\n| 2 |129|141|152|\n"
    lower = "| d |  100 |  110|\n|---+------+-----|\n| 3 | 1338 | 1403|\n| 4 | 1532 | 1606|\n"
    sheets = read_text(upper + "|---+---+---+---|\n" + lower)
    assert [sheet.text[0].tolist() for sheet in sheets] == [
        ["d", "50", "60", "70"],
        ["d", "100", "110"],
    ]


def test_subheadings_stay_in_the_sheet_and_labels_go_with_the_rows_below():
    first, second = read_text(
        "L     1    2\n\n  Fall = 1\n\n10  1.5  2.5\n20  2.5  3.5\n\n"
        "  Fall = 2 in.\n\n10  3.5  4.5\n"
        "20  4.5  5.5\n\nL        3      4      5\n\n  Fall = 3\n\n10    11.5   12.5   13.5\n"
        "20    12.5   13.5   14.5\n"
    )
    assert first.text[:, 0].tolist() == ["L", "Fall = 1", "10", "20", "Fall = 2 in.", "10", "20"]
    assert first.spans == {(1, 0): (1, 3), (4, 0): (1, 3)}
    assert drawn(second).startswith("L¦3¦4¦5 / Fall = 3¦¦¦ / 10¦11.5")


@pytest.mark.parametrize("separator", ["   ", " | ", ",", ";", "\t"])
def test_a_table_never_goes_on_across_prose(separator):
    rows = "".join(f"{n}{separator}{n}.5\n" for n in range(1, 5))
    sheets = read_text(f"{rows}\n{PROSE}\n{rows}")
    assert [(len(sheet.text), sheet.words_before) for sheet in sheets] == [(4, 0), (4, 12)]


def test_each_table_of_a_file_has_its_own_separator():
    tables = ["x,y\n1,2\n3,4\n", " a   b\n 1  2.5\n 2  3.5\n", "u;v\n1,5;2,5\n2,5;3,5\n"]
    assert list(map(drawn, read_text(f"\n{PROSE}\n".join(tables)))) == [
        "x¦y / 1¦2 / 3¦4",
        "a¦b / 1¦2.5 / 2¦3.5",
        "u¦v / 1,5¦2,5 / 2,5¦3,5",
    ]


@pytest.mark.parametrize(
    "text",
    [
        "11,812.5 foot-pounds. Drop it 3 feet and we have 11,812 × 3 =\n"
        "35,437.5 foot-pounds. Since 33,000 foot-pounds exerted in one minute\n",
        "Hedges; 19, 52, 88, 131\n\nHurdles; 28, 35, 110, 117\n",
        "1.  Open the suction valve\n2.  Fill the casing\n3.  Close the vent\n",
        "      1     1\nD = (--- - ---)  × 14.7\n     521   961\n",
    ],
    ids=["thousands", "index", "list", "fractions"],
)
def test_numbers_in_other_text_are_no_table(text):
    assert read_text(f"{PROSE * 40}\n{text}\n{PROSE}") == []


def test_running_heads_stay_out_and_a_row_alone_on_its_page_stays_in():
    pages = ["Pipes     1\n D      S\n10   78.5\n11   95.0\n", "Pipes     2\n12  113.1\n"]
    assert list(map(drawn, read_text("\f".join(pages)))) == ["D¦S / 10¦78.5 / 11¦95.0", "12¦113.1"]


@pytest.mark.parametrize(
    ("text", "row", "kept"),
    [
        ("x y z\n1 2.5 3\n20 3.25 4 55\n300 4.5 5\n4 6.125 7\n", 2, "4  55"),
        ("|x|y|\n|-|-|\n|1|2|\n|3|4|5|\n|6|7|\n|8|9|\n", 2, "5"),
    ],
)
def test_a_row_that_cannot_be_placed_keeps_its_text(text, row, kept):
    (sheet,) = read_text(text)
    assert list(sheet.faults) == [row]
    assert sheet.text[row, -1] == kept


@pytest.mark.parametrize(
    ("line", "others", "new", "expected"),
    [
        ("| 2 | =9.5= |", "| 1 |  1.5  |", "10.5", "| 2 |=10.5= |"),
        ("| 2 |58.0|", "| 1 | 561|", "580", "| 2 | 580|"),
        ("| 2 |9.5   |", "| 1 |11.25 |\n| 1 |1.5   |\n| 1 |100   |", "10.25", "| 2 |10.25 |"),
        ("| 2 | 950  lbs. |", "| 1 | 500  lbs. |", "960 lbs.", "| 2 | 960  lbs. |"),
        ("| 2 |      |", "| 1 |  1.5 |", "2.5", "| 2 |  2.5 |"),
        ("2    9.5   7", "1   11.5   6", "10.5", "2   10.5   7"),
        ("2          7", "1   11.5   6", "10.5", "2   10.5   7"),
        ("2    9.5   7", "1   11.5   6", "", "2          7"),
        ("2   0, 16", "1   0, 06", "0,18", "2   0, 18"),
    ],
)
def test_an_edit_changes_the_digits_and_keeps_the_columns(line, others, new, expected):
    text = f"{others}\n{others}\n{line}\n"
    (sheet,) = read_text(text)
    ((start, end, put),) = sheet.editor(len(sheet.text) - 1, {1: new})
    assert text[:start] + put + text[end:] == f"{others}\n{others}\n{expected}\n"


SCRAPS = [
    *'12|||+,;\t"#_*=\f\r.:>!\u00a0│½',
    *["1.5", "1 000", "2,25", "10 m", "1/2", "---", "====", "......", "x", "Table 1", "k = 1"],
    *["  ", "  ", "     ", " ", " ", "\n", "\n", "\n", "\n\n", "<b>", "&amp;", PROSE],
]


@pytest.mark.long
def test_any_text_gives_sheets_that_can_be_edited():
    chance = random.Random(1)
    for _ in range(1500):
        text = list(chance.choice(list(ALL.values()))[0] * chance.randint(0, 2))
        for _ in range(chance.randint(1, 8 if text else 60)):
            at = chance.randint(0, len(text))
            text[at : at + chance.randint(0, 2)] = chance.choice(SCRAPS)
        with contextlib.suppress(TablegenError):
            for sheet in read_text("".join(text)):
                height, width = sheet.text.shape
                assert all(r < height and c + n <= width for (r, c), (_, n) in sheet.spans.items())
                changes = {chance.randrange(width): "7.5"}
                for start, end, _ in sheet.editor(chance.randrange(height), changes) or ():
                    assert 0 <= start <= end <= len(text)
