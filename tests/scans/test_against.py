"""A transcription against a page whose ink is told what to say."""

import random

import pytest

import tablegen
from tablegen import TablegenError
from tests.support.scans import ToldInk, told_scan
from tests.support.tables import GRID, grid, joined

NAMES = [
    "Oak",
    "Ash",
    "Elm",
    "Fir",
    "Yew",
    "Box",
    "Teak",
    "Pine",
    "Larch",
    "Beech",
    "Birch",
    "Maple",
]


def measured():
    """No formula, and no curve."""
    rng = random.Random(0)
    return [
        ["Timber", "Weight", "Strength", "Shrinkage"],
        *([name, *(f"{rng.uniform(10, 99):.2f}" for _ in range(3))] for name in NAMES),
    ]


@pytest.fixture
def against(monkeypatch, write):
    def against(typed, page, inks=None, separator=",", **options):
        monkeypatch.setattr(
            "tablegen.api.against.open_source", lambda *_, **__: told_scan(page, inks)
        )
        return tablegen.verify(write(joined(typed, separator)), against="page.png", **options)

    return against


def blame(result):
    return [
        (f["cells"][0]["line"], f["cells"][0]["column"], f["made_by"], f["cells"][0]["correction"])
        for f in result.to_dict()["findings"]
    ]


def test_a_faithful_copy_of_a_measured_table_is_checked_in_full(against):
    result = against(measured(), measured(), strict=True)
    assert result.passed
    (table,) = result.to_dict()["tables"]
    assert table["method"] == "scan"
    assert "36 numbers in all were compared with page.png" in table["notes"]


def test_the_transcribers_error_in_a_measured_table_is_mended_from_the_page(against, tmp_path):
    typed, page = measured(), measured()
    typed[4][2] = "1" + typed[4][2]
    result = against(typed, page)
    assert blame(result) == [(5, 3, "transcriber", page[4][2])]
    assert result.findings.kind.tolist() == ["length"]
    assert not result.passed
    assert result.fix(tmp_path / "out.csv").path.read_text() == joined(page)


def test_each_error_is_given_to_its_maker(against):
    typed, page, right = grid(), grid(), grid()
    typed[2][2] = "79.000"
    typed[4][4] = page[4][4] = "177.132"
    page[7][1] = "90.126"
    typed[10][5], page[10][5] = "319.089", "279.089"
    assert blame(against(typed, page, **GRID)) == [
        (3, 3, "transcriber", right[2][2]),
        (5, 5, "printer", right[4][4]),
        (8, 2, "printer", None),
        (11, 6, "transcriber", right[10][5]),
    ]


def test_unclear_ink_blames_no_one_and_changes_nothing(against, tmp_path):
    typed, page = measured(), measured()
    typed[4][2] = "11.11"
    result = against(typed, page, {(4, 2): ToldInk((), ("11.11",))})
    assert blame(result) == [(5, 3, None, None)]
    assert result.passed
    assert result.fix(tmp_path / "out.csv").path.read_text() == joined(typed)


def test_a_misreading_is_no_difference(against):
    typed, page = measured(), measured()
    page[4][2] = "88.88"
    assert against(typed, page, {(4, 2): ToldInk((typed[4][2],))}).clean


def folded(rows, at):
    head, *body = rows
    blank = [""] * len(head)
    halves = body[:at], body[at:] + [blank] * (2 * at - len(body))
    return [head * 2, *(left + right for left, right in zip(*halves, strict=True))]


def series():
    rng = random.Random(1)
    return [["Year", "Rain"], *([str(1850 + n), f"{rng.uniform(10, 99):.1f}"] for n in range(20))]


LAYOUTS = {
    "unfolded": lambda rows: (rows, folded(series(), 10)),
    "folded": lambda rows: (folded(rows, 10), series()),
    "folded at another row": lambda rows: (folded(rows, 11), folded(series(), 10)),
    "turned": lambda rows: ([list(row) for row in zip(*rows, strict=True)], series()),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_transcription_may_be_laid_out_otherwise(against, name):
    rows = series()
    right, rows[15][1] = rows[15][1], "11.1"
    assert [found[2:] for found in blame(against(*LAYOUTS[name](rows)))] == [("transcriber", right)]


def test_values_that_have_slipped_a_row_are_not_excused(against):
    typed, page = measured(), measured()
    for row in range(4, 10):
        typed[row][2] = page[row + 1][2]
    assert blame(against(typed, page)) == [
        (r + 1, 3, "transcriber", page[r][2]) for r in range(4, 10)
    ]


def test_a_row_or_a_cell_left_out_is_named(against):
    typed, page = measured(), measured()
    typed[9][1] = ""
    del typed[5]
    result = against(typed, page)
    assert blame(result) == [(5, 2, "transcriber", None), (9, 2, "transcriber", page[9][1])]
    assert page[5][1] in result.findings.message[0]


def test_another_notation_is_no_difference_and_is_kept(against):
    page = measured()
    page[2][1], page[3][1] = "62.40", ".75"
    typed = [[text.replace(".", ",") for text in row] for row in page]
    typed[2][1], typed[3][1], typed[6][3] = "62,4", "0,75", "10,01"
    found = blame(against(typed, page, separator=";"))
    assert found == [(7, 4, "transcriber", page[6][3].replace(".", ","))]


def test_a_fraction_is_never_said_to_differ(against):
    typed, page = measured(), measured()
    typed[2][1], page[2][1] = "9/16", "9-16"
    typed[4][2], page[4][2] = "¾", "34"
    assert blame(against(typed, page)) == [(5, 3, None, None)]


def test_in_a_book_only_the_table_on_the_page_is_checked(against):
    book = [*grid(), [""], ["Table 2. Timbers"], *measured()]
    report = against(book, measured()).to_dict()
    assert [table["numbers"] for table in report["tables"]] == [36]
    assert [table["reason"] for table in report["unplaced"]] == ["it was not found on the scan"]


def test_in_french(against):
    typed = measured()
    typed[4][2] = "11.11"
    assert "erreur de transcription" in repr(against(typed, measured(), lang="fr"))


def test_another_page_is_refused(against):
    with pytest.raises(TablegenError, match=r"none of its tables was found on page\.png"):
        against(measured(), grid())


def test_both_a_transcription_and_a_scan_are_needed(write):
    typed, other = write(joined(measured())), write(joined(measured()), "other.csv")
    with pytest.raises(TablegenError, match="--against takes a scan"):
        tablegen.verify(typed, against=other)
    with pytest.raises(TablegenError, match="needs a transcription"):
        tablegen.verify(against=other)
