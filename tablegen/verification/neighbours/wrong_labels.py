"""Wrong labels: a row's values are out of line where it stands, and in line a slip away."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tablegen.reading.cells import Cells
from tablegen.reading.kinds import LOOK_ALIKES
from tablegen.reading.sheet import IntArray
from tablegen.tables.evaluation import same_value
from tablegen.tables.numbers import read_number
from tablegen.verification.causes.repairs import repairs
from tablegen.verification.labels.order import Run
from tablegen.verification.neighbours.series import Lines
from tablegen.verification.neighbours.smooth import Outlook
from tablegen.verification.writing import number_in

_AROUND = 10  # rows on either side, by which a label is tried
_MOST = 40  # suspects; labels with more are no run of numbers


class WrongKey(NamedTuple):
    cell: int
    value: float
    fitting: IntArray  # the cells that are in line at that value
    likely: bool
    rival: bool  # whether its only value might as well be the wrong one


def wrong_keys(outlook: Outlook, cells: Cells) -> Iterator[WrongKey]:
    """`cells` are the values and then the labels."""
    for index, lines in enumerate(outlook.lines):
        if lines.runs and (lines.keys >= 0).any():
            suspects = _suspects(outlook, index)
            if 0 < len(suspects) <= min(_MOST, max(2, len(lines.x) / 4)):
                guesses = Run.of(lines.x).guesses
                for row in suspects.tolist():
                    yield from _tried(outlook, cells, lines, row, float(guesses[row]))


def _suspects(outlook: Outlook, index: int) -> IntArray:
    """Rows whose label has no place in the order, and those whose values are mostly out of line."""
    lines, survey = outlook.lines[index], outlook.survey
    own = (survey.series.lines == index) & survey.seen & np.isfinite(survey.y)
    if not own.any():
        return np.empty(0, dtype=int)
    rows, size = survey.series.row[own], len(lines.x)
    strays = np.bincount(rows, survey.stray[own], size)
    loose = np.ones(size, dtype=bool)
    loose[np.concatenate(lines.runs)] = False
    padded = np.pad(loose, 1)
    loose &= ~(padded[:-2] & padded[2:]) & outlook.usable[lines.keys]
    odd = loose | (2 * strays > np.bincount(rows, minlength=size))
    return np.flatnonzero(odd & (lines.keys >= 0))


def _tried(
    outlook: Outlook, cells: Cells, lines: Lines, row: int, even: float
) -> Iterator[WrongKey]:
    """`even` is where the steps around the label point, if they are even."""
    key, printed = int(lines.keys[row]), float(lines.x[row])
    if same_value(even, printed) or printed == 0:  # zero starts a new hour, or is a gauge's name
        return
    slips = _slips(outlook, cells, lines, row, even)
    low, high = _room(lines, row)
    inside = bool(np.isfinite(low + high))
    trials = [x for x in dict.fromkeys([even, *slips]) if x == even or low < x < high]
    trials = [x for x in trials if not abs(x - printed) < 0.9 * 10.0 ** cells.place[key]]
    if not inside:  # past an end, only a label that goes on from the others can be tried
        trials = [x for x in trials if x == even or np.isnan(printed)]
    fits = [(x, found) for x in trials if (found := _fitting(outlook, lines, row, x)).size]
    if not fits:
        return
    value, fitting = max(fits, key=lambda fit: len(fit[1]))
    slip = bool(same_value(np.array(slips), value).any())
    rival = low < printed < high and len(fitting) == 1 and value != even
    if f"{value:g}".endswith(f"{printed:g}") and value > 99:
        return  # as 99 between 1898 and 1900
    if slip or inside:
        broken_run = value == even and (slip or not low < printed < high)
        yield WrongKey(
            key, value, fitting, broken_run or (slip and not rival and len(fits) == 1), rival
        )


def _slips(outlook: Outlook, cells: Cells, lines: Lines, row: int, even: float) -> list[float]:
    """What the label could be with a slip undone, towards where its row's values would put it."""
    key = int(lines.keys[row])
    if (number := number_in(cells, key)) is None:
        mended = read_number(cells.token[key].translate(LOOK_ALIKES), cells.mark(key))
        return [mended.value] if mended else []
    targets = [even]
    if 0 < row < len(lines.x) - 1:
        before, own, after = outlook.numbers[lines.cells[row - 1 : row + 2]]
        shares = (own - before) / (after - before)
        if (shares := shares[np.isfinite(shares)]).size:
            step = lines.x[row + 1] - lines.x[row - 1]
            targets.append(float(lines.x[row - 1] + np.median(shares) * step))
    return [
        repair.value
        for target in targets
        if np.isfinite(target + number.value)
        for repair in repairs(number, target)
    ]


def _room(lines: Lines, row: int) -> tuple[float, float]:
    """Between the labels beside it; open on one side at an end."""
    x = lines.x
    if 0 < row < len(x) - 1:
        return float(np.minimum(x[row - 1], x[row + 1])), float(np.maximum(x[row - 1], x[row + 1]))
    near, far = x[1:3] if row == 0 else x[:-3:-1]
    return (near, np.inf) if near > far else (-np.inf, near)


def _fitting(outlook: Outlook, lines: Lines, row: int, x: float) -> IntArray:
    """The row's cells that are in line at `x`, if nearly all are and one at least pins it there."""
    part = slice(max(row - _AROUND, 0), row + _AROUND + 1)
    moved = lines.x[part].copy()
    moved[row - part.start] = x
    survey = outlook.survey_of([replace(lines, cells=lines.cells[part], x=moved)])
    own = (survey.series.row == row - part.start) & survey.seen & np.isfinite(survey.y)
    fits = own & (survey.miss <= 1.2 * survey.bounds.window)
    steps = np.fmin(*(np.abs(survey.y - survey.beside(survey.y, side)) for side in (-1, 1)))
    pinned = (fits & (survey.bounds.window < steps / 2)).any()
    return np.asarray(survey.series.cell[fits & pinned & (fits.sum() >= 0.7 * own.sum())])
