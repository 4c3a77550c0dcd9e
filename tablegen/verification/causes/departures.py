"""Signs that values follow another formula, and so are no misprints to be mended."""

from collections.abc import Iterator

import numpy as np

from tablegen.reading.sheet import IntArray
from tablegen.tables.evaluation import BoolArray
from tablegen.verification.accuracy.noise import ROUGHEST, SIGMA
from tablegen.verification.accuracy.printing import sample_of
from tablegen.verification.causes.doubts import doubts
from tablegen.verification.standard import Standard
from tablegen.verification.working.constants import THREE_FIGURES

_FEWEST_FOR_A_CURVE = 20
_SHORTEST_STRETCH = 4


def follows_something_else(standard: Standard, cells: IntArray, wrong: BoolArray) -> bool:
    """For the values of one quantity: most are wrong, or their noise is none."""
    if len(cells) < 2:
        return False
    accuracy = standard.usual_accuracy(cells)
    if wrong[cells].mean() > (0.5 if len(cells) >= 6 else 0.7):
        return True
    if accuracy.imposed:
        return False
    too_rough = accuracy.relative >= ROUGHEST and accuracy.exact_share < 0.5
    some = cells[sample_of(len(cells))]
    beyond = (standard.misses(some) - 2) * standard.unit[some] - standard.leeway[some]
    too_rough |= bool(np.mean(beyond > SIGMA * ROUGHEST * np.abs(standard.expected[some])) > 0.7)
    return too_rough or (lies_on_a_curve(standard, cells) and not _is_faint(standard, cells))


def lies_on_a_curve(standard: Standard, cells: IntArray) -> bool:
    """Misses that are smooth along the rows only come of a rounded step that each row shares."""
    if len(cells) < _FEWEST_FOR_A_CURVE or standard.usual_accuracy(cells).imposed:
        return False
    some = cells[sample_of(len(cells))]
    misses = np.abs(standard.printed[some] - standard.centre[some]) - standard.leeway[some]
    if np.median(misses / standard.unit[some]) <= 2:
        return False
    ratios = _roughness_ratios(standard, cells)
    return min(ratios) < 0.15 and max(ratios) < 0.5


def _roughness_ratios(standard: Standard, cells: IntArray) -> list[float]:
    """How much of a cell's miss its neighbours' misses fail to predict: near 0 along a curve.

    There is one for the columns and one for the rows, where they are long enough.
    """
    misses = np.full(len(standard.printed), np.nan)
    with np.errstate(all="ignore"):
        misses[cells] = standard.printed[cells] / standard.expected[cells] - 1
    ratios = []
    for down, right in ((1, 0), (0, 1)):
        before, after = (standard.transcript.neighbour(cells, s * down, s * right) for s in (-1, 1))
        bends = (misses[cells] - (misses[before] + misses[after]) / 2)[(before >= 0) & (after >= 0)]
        if np.isfinite(bends).sum() >= len(cells) / 3:
            with np.errstate(all="ignore"):
                ratios.append(np.nanmedian(np.abs(bends)) / np.nanmedian(np.abs(misses[cells])))
    return ratios or [1.0]


def _is_faint(standard: Standard, cells: IntArray) -> bool:
    """No more than constants of three figures could account for."""
    shares = np.abs(standard.printed[cells] / standard.expected[cells] - 1)
    return bool(np.mean(shares <= THREE_FIGURES) >= 0.8)


def drifting_stretches(standard: Standard, wrong: BoolArray) -> Iterator[IntArray]:
    """Runs of wrong values down a column whose misses grow or shrink steadily, as no slips do."""
    for column in standard.transcript.columns() if wrong.sum() >= _SHORTEST_STRETCH else []:
        rows = np.flatnonzero(wrong[column] & np.isfinite(standard.printed[column]))
        ends = np.flatnonzero(np.diff(rows, prepend=-2, append=-2) != 1)
        for at in np.flatnonzero(np.diff(ends) >= _SHORTEST_STRETCH).tolist():
            cells = column[rows[ends[at] : ends[at + 1]]]
            if _is_steady(standard, cells) and not all(doubts(standard, cells)):
                yield cells


def _is_steady(standard: Standard, cells: IntArray) -> bool:
    """A sign or a decimal mark is often wrong several times over, and is mended one by one."""
    logs = np.log10(standard.printed[cells] / standard.expected[cells])
    if not np.isfinite(logs).all() or (np.abs(logs - np.rint(logs)) < 0.05 * np.abs(logs)).any():
        return False
    misses = (standard.printed[cells] - standard.expected[cells]) / standard.unit[cells]
    if np.ptp(misses) <= 1 and np.abs(misses).min() >= 5:  # one slip, carried on by adding
        return False
    growth = np.diff(np.log(np.abs(logs)))
    one_way = abs(np.sign(growth).sum()) == len(growth) or np.abs(growth).max() < 0.2
    return bool(abs(np.sign(logs).sum()) == len(logs) and one_way and np.abs(growth).max() < 1)
