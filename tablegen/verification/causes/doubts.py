"""Why a value that misses the table's standard may be right all the same."""

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.messages import say
from tablegen.reading.sheet import IntArray
from tablegen.tables.evaluation import BoolArray
from tablegen.verification.standard import Standard

ROUNDED_STEP = 0.005  # the most that rounding a step to three figures changes a value
_NEAR = 1.5  # tolerances: hand work has longer tails than any law of noise
_PROVEN = 80  # values that show a table to be careful work
_GRAVE = 0.05  # a share of its value that no careful maker would let pass
_SPANS = [(up, span - up) for span in (2, 4, 5) for up in range(1, span)]  # rows up and down
_FELT = 3  # last digits by which a reader would call a value wrong
_SHORT = 10_000  # cells, of a table that may have short columns
_REACH = 3  # cells on either side that show how rough the work is there


def doubts(standard: Standard, cells: IntArray, *, estimated: bool = False) -> list[str]:
    """For each of these wrong cells, a reason to doubt that it is wrong; empty if there is none."""
    if not cells.size:
        return []
    imposed = np.array([one.imposed is not None for one in standard.accuracies])
    free = np.isfinite(standard.printed[cells]) & ~imposed[standard.accuracy_of[cells]]
    reasons = {say("only just beyond the table's accuracy"): _borderline(standard, cells)}
    if not estimated:
        reasons = {
            say("it may only have fewer digits"): _short(standard, cells),
            say("it may have been interpolated"): _interpolated(standard, cells),
            **reasons,
            say("the values around it are rough too"): _rough_around(standard, cells),
            say("the rest miss the formula on the same side"): _with_the_drift(standard, cells),
        }
    unpinned = free & ~np.isin(cells, list(standard.pinned))  # else the print itself differs
    holding = [standard.within_a_digit(cells, standard.expected[cells])]
    holding += [unpinned & holds for holds in reasons.values()]
    words = [say("less than one last digit off"), *reasons, ""]
    return [words[first] for first in np.select(holding, list(range(len(holding))), -1).tolist()]


def outliers(standard: Standard, passed: BoolArray) -> IntArray:
    """Values that a short table's noise was stretched to cover, though they stand apart.

    `passed` are the cells that are judged otherwise.
    """
    found: list[int] = []
    for quantity in range(len(standard.transcript.quantities) if len(passed) < _SHORT else 0):
        cells = standard.numbers_of(quantity)
        cells = cells[~passed[cells] & ~standard.explained[cells]]
        if not 5 <= len(cells) < _PROVEN or standard.usual_accuracy(cells).imposed:
            continue
        printed, places = standard.printed[cells], standard.transcript.values.place[cells]
        units = np.maximum(standard.unit[cells], 10.0**places)
        misses = np.abs(printed - standard.expected[cells]) - standard.leeway[cells]
        digits = misses / units
        shares = np.nan_to_num((misses - units / 2) / np.abs(standard.expected[cells]), posinf=0)
        order = np.argsort(-digits)
        for count in (2, 1):
            worst, rest = order[:count], order[count:]
            apart = all(by[worst].min() >= 2 * by[rest].max() for by in (digits, shares))
            if apart and digits[worst].min() >= _FELT:
                found += cells[worst].tolist()
                break
    return np.array(found, dtype=int)


def _short(standard: Standard, cells: IntArray) -> BoolArray:
    """It has fewer digits than the rest, and is right or nearly so in its own."""
    printed, expected = standard.printed[cells], standard.expected[cells]
    own = 10.0 ** standard.transcript.values.place[cells].astype(float)
    room = np.where(_held_to_a_digit(standard, cells), 1 - 1e-6, 2) * own
    near = np.abs(printed - expected) < np.minimum(room, np.abs(expected) / 2)
    return np.asarray(near & (own > standard.unit[cells]))


def _held_to_a_digit(standard: Standard, cells: IntArray) -> BoolArray:
    proven = np.array([a.count >= _PROVEN and a.exact_share > 0.6 for a in standard.accuracies])
    noiseless = standard.window[cells] <= 0.55 * standard.unit[cells]
    return np.asarray(proven[standard.accuracy_of[cells]] & noiseless)


def _borderline(standard: Standard, cells: IntArray) -> BoolArray:
    miss = np.abs(standard.printed[cells] - standard.centre[cells])
    digits = np.array([2.001 if a.exact_share >= 0.8 else 2.999 for a in standard.accuracies])
    least = digits[standard.accuracy_of[cells]] * standard.unit[cells]
    near = miss <= np.maximum(_NEAR * standard.tolerance[cells], least)
    careful = np.array([a.count >= _PROVEN and a.exact_share > 0.8 for a in standard.accuracies])
    grave = careful[standard.accuracy_of[cells]] & (miss > _GRAVE * np.abs(standard.centre[cells]))
    return np.asarray(near & ~grave & ~_held_to_a_digit(standard, cells))


def _with_the_drift(standard: Standard, cells: IntArray) -> BoolArray:
    """It may be the far end of a departure that too few values cannot tell from noise."""
    quantities, drifts = standard.transcript.quantity[cells], np.zeros(len(cells))
    near = np.abs(standard.printed[cells] - standard.centre[cells]) <= 3 * standard.tolerance[cells]
    near &= np.isfinite(standard.expected[cells])
    for quantity in np.unique(quantities[near]).tolist():
        numbers = standard.numbers_of(quantity)
        misses = (standard.printed[numbers] - standard.centre[numbers]) / standard.unit[numbers]
        lead = np.mean(np.sign(misses) * (np.abs(misses) > 1))
        drifts[quantities == quantity] = np.sign(lead) * (abs(lead) >= 0.7)
    return np.asarray(near & (drifts * (standard.printed[cells] - standard.centre[cells]) > 0))


def _around(standard: Standard, cells: IntArray, down: int, right: int) -> IntArray:
    """The cells of the same quantity so far away; -1 where there is none."""
    beside, quantity = (
        standard.transcript.neighbour(cells, down, right),
        standard.transcript.quantity,
    )
    return np.where(quantity[beside] == quantity[cells], beside, -1)


def _interpolated(standard: Standard, cells: IntArray) -> BoolArray:
    """It lies on the chord between two values of its column, which runs near the curve."""
    expected, on_a_chord = standard.expected, np.zeros(len(cells), dtype=bool)
    near = np.abs(standard.printed[cells] / expected[cells] - 1) < 0.02
    some = cells[near & (standard.misses(cells) > 2)]
    for up, down in _SPANS if some.size else ():
        above, below = _around(standard, some, -up, 0), _around(standard, some, down, 0)
        for at in standard.transcript.points.values():
            share = (at[some] - at[above]) / (at[below] - at[above])
            chord = expected[above] + share * (expected[below] - expected[above])
            on_it = np.abs(standard.printed[some] - chord) <= 1.2 * standard.unit[some]
            on_it &= (above >= 0) & (below >= 0) & (share > 0) & (share < 1)
            on_a_chord |= np.isin(cells, some[on_it])
    return on_a_chord


def _rough_around(standard: Standard, cells: IntArray) -> BoolArray:
    """It is a few digits off, and so are others near it: that part was worked less closely."""

    def shares(cells: IntArray) -> FloatArray:
        return np.asarray(standard.printed[cells] / standard.expected[cells] - 1)

    own, rough = shares(cells), np.zeros(len(cells), dtype=bool)
    small = (np.abs(own) < ROUNDED_STEP) | (np.abs(own) < 0.02) & (standard.misses(cells) < 10)
    for down, right in ((1, 0), (0, 1)) if small.any() else ():
        alike = np.zeros(len(cells), dtype=int)
        for step in (*range(-_REACH, 0), *range(1, _REACH + 1)):
            beside = _around(standard, cells, step * down, step * right)
            ratio = np.abs(shares(beside) / own)
            alike += (beside >= 0) & (standard.misses(beside) >= 1) & (ratio > 1 / 3) & (ratio < 3)
        rough |= alike >= 2
    return np.asarray(rough & small)
