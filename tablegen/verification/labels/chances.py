"""How often a hand makes each kind of error: rough figures, of which only the ratios count."""

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.sheet import IntArray
from tablegen.tables.numbers import Number
from tablegen.verification.accuracy.noise import blunder_chance
from tablegen.verification.causes.repairs import undoing
from tablegen.verification.labels.suspect import Label
from tablegen.verification.standard import Standard
from tablegen.verification.writing import number_in

WRONG = 0.05  # the chance that a cell is wrong; the rest are shares of errors
_SLIPS = {"decimal": 0.05, "sign": 0.05, "digit": 0.012, "transposition": 0.02, "length": 0.005}
_COPIED = 0.05  # from the cell above or below
_MISCALCULATED = 0.4  # a value, by any amount
_MISCOPIED = 0.1  # an input, by any amount: it is not worked out
_TAIL = 0.03  # of right values lie beyond the window of a noisy table
_MOST_REPAIRED = 20


def of_right_values(standard: Standard, cells: IntArray, expected: FloatArray) -> FloatArray:
    """Of the very digits that these cells hold, for each row of values that they could have."""
    chances = np.ones(len(expected))
    for cell, trials in zip(cells.tolist(), expected.T, strict=True):
        centre, units, window = standard.aim(cell, trials)
        miss = np.abs(standard.printed[cell] - centre)
        fitting = standard.would_fit(np.array([cell]), trials[:, None])[:, 0]
        right = np.where(miss <= window, 1, _TAIL) * units / (2 * window)
        chances *= np.where(fitting, right, WRONG * blunder_chance(miss / units))
    return chances


def of_wrong_values(standard: Standard, cells: IntArray) -> float:
    """Of these values of one row having all gone wrong as they stand: one by one, or as a copy."""
    beside = (standard.transcript.neighbour(cells, down, 0) for down in (-1, 1))
    copied = any(
        (others >= 0).all() and (standard.printed[others] == standard.printed[cells]).all()
        for others in beside
    )
    singly = np.prod([WRONG * _of_wrong_value(standard, cell) for cell in cells.tolist()])
    return float(singly + WRONG * _COPIED * copied)


def _of_wrong_value(standard: Standard, cell: int) -> float:
    if not np.isfinite(standard.expected[cell]):
        return 1e-9  # no hand would have put a number there
    centre, unit, window = (float(x[0]) for x in standard.aim(cell, standard.expected[[cell]]))
    number = number_in(standard.transcript.values, cell)
    slip = 0.0
    if number and number.value:  # its digits may also be right only as far as they go
        loose = max(2 * window, abs(centre / number.value) * 10.0**number.place)
        slip = max(_of_slip(number, centre, w) * unit / (2 * w) for w in (window, loose))
    return float(slip + _MISCALCULATED * blunder_chance((standard.printed[cell] - centre) / unit))


def of_wrong_input(
    label: Label, true: FloatArray, units: FloatArray, odds: FloatArray
) -> FloatArray:
    """Of each true value having become the label. Slips are sought for those of the best `odds`."""
    number = label.number
    assert number is not None
    units = np.minimum(units, 10.0**number.place) if number.digits else units
    chances = _MISCOPIED * blunder_chance((label.value - true) / units)
    beside = label.run.values[max(label.at - 1, 0) : label.at + 2]
    chances += _COPIED * ((beside == label.value).sum() > 1)
    for at in np.argsort(-odds)[:_MOST_REPAIRED].tolist():
        value = float(true[at])
        chances[at] += (
            _of_slip(number, value, 1e-9 * abs(value)) if number.digits else _SLIPS["digit"]
        )
    return np.asarray(WRONG * chances)


def _of_slip(number: Number, true: float, window: float) -> float:
    """Of a slip of the hand turning the true number into this one."""
    return max((_SLIPS[repair.kind] for repair in undoing(number, true, window)), default=0)
