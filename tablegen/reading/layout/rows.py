"""Telling a sheet's rows of numbers from its headers, titles and totals."""

import re

import numpy as np

from tablegen.reading.cells import Grid
from tablegen.reading.kinds import LOOK_ALIKES, Kind, is_code, is_numeric
from tablegen.reading.sheet import IntArray
from tablegen.tables.evaluation import BoolArray
from tablegen.tables.numbers import read_number

_TOTAL = re.compile(
    r"(?i)(?:(?:grand |sub-?)?tota(?:ls?|ux)|sums?|somme|means?|averages?|moyennes?)\s*[:.]?"
)
_EVEN_LABELS = 4  # that show a step
_SEVERAL_NUMBERS = re.compile(r"(?:[-−]?[\d.,]*\d\s+)+[-−]?[\d.,]*\d")


def rows_of_numbers(grid: Grid) -> BoolArray:
    """Rows with several numbers or a number and a name, and the damaged or short rows by them."""
    numbers, damaged, words = (
        (grid.kind == kind).sum(axis=1) for kind in (Kind.NUMBER, Kind.DAMAGED, Kind.WORDS)
    )
    filled = (grid.kind != Kind.BLANK).sum(axis=1)
    data = (numbers >= 2) | ((numbers == 1) & (filled > 1) & (words <= 2))
    in_use = np.flatnonzero(filled)
    if not in_use.size:
        return np.asarray(data)
    figures_only = (numbers + damaged > 0) & (words == 0)
    labelled = grid.kind[:, key_column(grid, np.flatnonzero(data))] == Kind.NUMBER
    for _ in range(3):
        data[in_use] |= (np.convolve(data[in_use], [1, 1, 1])[1:-1] > 0) & figures_only[in_use]
        data[1:] |= data[:-1] & labelled[1:]
    return np.asarray(data)


def has_no_values(grid: Grid) -> BoolArray:
    """Rows of a name and only dashes, which stand among the others and head nothing."""
    dashes = (grid.kind == Kind.NO_VALUE).sum(axis=1)
    named = (grid.kind[:, 0] == Kind.WORDS) & ((grid.kind >= Kind.NUMBER).sum(axis=1) == 1)
    return np.asarray(named & (dashes > 1) & (dashes >= grid.width - 2))


def key_column(grid: Grid, rows: IntArray) -> int:
    """The first column that is numbers in a good share of these rows: that of their labels."""
    counts = is_numeric(grid.kind[rows[:2_000]]).sum(axis=0)
    return int(np.argmax(counts >= 0.24 * counts.max()))


def labelled_rows(grid: Grid, rows: IntArray, key: int) -> BoolArray:
    """Whether each has a number in the key column, be it one with letters for its digits."""
    labelled = is_numeric(grid.kind[rows, key])
    for index in np.flatnonzero(grid.kind[rows, key] == Kind.WORDS)[:1_000].tolist():
        text = grid.text[rows[index], key]
        labelled[index] = len(text) > 1 and text.translate(LOOK_ALIKES).isdigit()
    return labelled


def is_words_over_numbers(grid: Grid, row: int, typical: int) -> bool:
    """A line of a header may hold a number, as in "per 100 feet", but has words where values go."""
    kinds, texts = (a[row, grid.kind[typical] == Kind.NUMBER] for a in (grid.kind, grid.text))
    if 1 < 2 * (named := sum("=" in text[1:] for text in texts)) <= len(texts) > 3:
        return named == np.count_nonzero(kinds)  # as "C = 100" over each of two blocks
    words = sum(not is_code(text) for text in texts[kinds == Kind.WORDS])
    return words > 0 and words >= is_numeric(kinds).sum()


def starts_the_labels(grid: Grid, rows: IntArray, key: int) -> bool:
    """A row is no header, whatever words it holds, if even steps of the labels begin in it."""
    labels = [read_number(text) for text in grid.text[rows[:_EVEN_LABELS], key]]
    steps = np.diff([label.value for label in labels if label])
    is_whole = len(steps) == _EVEN_LABELS - 1
    return bool(is_whole and steps[0] and np.allclose(steps, steps[0], atol=0))


def is_total(grid: Grid, row: int) -> bool:
    return _TOTAL.fullmatch(next(filter(None, grid.text[row]))) is not None


def repeats_header(grid: Grid, row: int, header: IntArray, key: int) -> bool:
    """It reads as a row of the header does, or has the same word in its corner."""
    texts = grid.text[row]
    corner = grid.kind[row, key] == Kind.WORDS
    return any(
        (texts == grid.text[old]).all() or (corner and texts[key] == grid.text[old, key])
        for old in header
    )


def numbers_the_columns(grid: Grid, row: int, following: int) -> bool:
    """A row of 1, 2, 3... under a header, unless the labels go on from 1 to 2."""
    texts = [text.strip("().") for text in grid.text[row] if text]
    counts = len(texts) > 2 and texts == [str(number + 1) for number in range(len(texts))]
    return counts and next(filter(None, grid.text[following])) not in ("1", "2")


def run_together(grid: Grid, row: int) -> bool:
    """Two rows that were typed or recognised as one: most of its cells hold several numbers."""
    cells = grid.text[row, grid.kind[row] >= Kind.DAMAGED]
    several = sum(bool(_SEVERAL_NUMBERS.fullmatch(text)) for text in cells if len(text) < 200)
    return several >= 2 and several > (grid.kind[row] != Kind.BLANK).sum() / 2
