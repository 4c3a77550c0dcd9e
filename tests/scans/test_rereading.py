"""What the verifier makes of the ink's answers. It needs no picture for that."""

import pandas as pd
import pytest

import tablegen
from tablegen.reading.source import open_source
from tests.support.scans import ToldInk, told_scan
from tests.support.tables import GRID, grid


@pytest.fixture
def scanned(monkeypatch):
    def scanned(rows, inks=None):
        def opened(path, *how):
            return told_scan(rows, inks) if path == "page.png" else open_source(path, *how)

        monkeypatch.setattr("tablegen.api.subjects.open_source", opened)
        return "page.png"

    return scanned


def misread(*cells):
    """A grid in which these cells read 8 for their first digit, and their right texts."""
    rows, right = grid(), {}
    for row, column in cells:
        right[row, column] = rows[row][column]
        rows[row][column] = "8" + rows[row][column][1:]
    return rows, right


def test_a_cell_agrees_is_a_misprint_or_is_doubtful(scanned, tmp_path):
    rows, right = misread((1, 1), (6, 4), (9, 6))
    inks = {(1, 1): ToldInk((right[1, 1],)), (9, 6): ToldInk((), (right[9, 6],))}
    result = tablegen.verify(scanned(rows, inks), **GRID)
    report = result.to_dict()
    assert [(f["cells"][0]["line"], f["certainty"], f["made_by"]) for f in report["findings"]] == [
        (7, "sure", "printer"),
        (10, "doubtful", None),
    ]
    (table,) = report["tables"]
    assert (table["exact"], table["wrong"], table["unchecked"]) == (70, 1, 1)
    assert "1 value was misread at first, and agrees on a closer look" in table["notes"]
    fixed = pd.read_csv(result.fix(tmp_path / "out.csv").path, header=None, dtype=str)
    assert [fixed.iat[at] for at in right] == [right[1, 1], right[6, 4], rows[9][6] + "?"]


def test_doubt_alone_does_not_fail_unless_strict(scanned):
    rows, right = misread((6, 4))
    page = scanned(rows, {(6, 4): ToldInk((), (right[6, 4],))})
    assert tablegen.verify(page, **GRID).passed
    assert not tablegen.verify(page, strict=True, **GRID).passed


def test_in_an_inexact_table_any_text_within_its_accuracy_will_do(scanned):
    rows, right = misread((6, 4))
    near = f"{float(right[6, 4]) + 0.004:.3f}"
    page = scanned(rows, {(6, 4): ToldInk((near,))})
    assert tablegen.verify(page, tolerance="5 digits", **GRID).clean
    assert not tablegen.verify(page, **GRID).clean


def test_a_digit_that_is_often_misread_is_never_a_sure_misprint(scanned):
    cells = [(6, 2), (7, 2), (8, 2), (9, 2)]
    rows, right = misread(*cells)
    assert {text[0] for text in right.values()} == {"1"}
    page = scanned(rows, {at: ToldInk((right[at],)) for at in cells[:3]})
    (finding,) = tablegen.verify(page, **GRID).to_dict()["findings"]
    assert (finding["cells"][0]["line"], finding["certainty"]) == (10, "doubtful")


def test_import_mends_misreadings_keeps_misprints_and_marks_doubts(scanned, tmp_path):
    rows, right = misread((1, 1), (6, 4), (9, 6))
    page = scanned(rows, {(1, 1): ToldInk((right[1, 1],)), (9, 6): ToldInk((), (right[9, 6],))})
    due = [right[1, 1], rows[6][4], rows[9][6] + "?"]
    tablegen.import_table(page, tmp_path / "out.csv")
    text = pd.read_csv(tmp_path / "out.csv", header=None, dtype=str)
    assert [text.iat[at] for at in right] == due
    tablegen.import_table(page, tmp_path / "out.parquet", **GRID)
    stored = pd.read_parquet(tmp_path / "out.parquet").set_index(["row", "column"])
    assert [stored.text[row + 1, column + 1] for row, column in right] == due
    assert stored.index[stored.doubtful].tolist() == [(10, 7)]
    again = tablegen.verify(tmp_path / "out.parquet", **GRID).findings
    assert again.printed.tolist() == due[1:]


def test_show_lists_the_cells_that_are_not_clear(scanned):
    shown = tablegen.show(scanned(grid(), {(3, 2): ToldInk((), is_clear=False)}))
    assert shown.to_dict()["tables"][0]["unclear"] == [{"line": 4, "column": 3}]
    assert "1 cell not clear on the scan: 4:3" in repr(shown)
