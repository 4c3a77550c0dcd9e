"""Recovering the constants that a table was made with."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from tablegen.errors import TablegenError, suggest
from tablegen.formulas.arguments import FloatArray
from tablegen.reading.sheet import IntArray
from tablegen.reading.transcript import Transcript
from tablegen.verification.accuracy.noise import Accuracy, half_unit
from tablegen.verification.accuracy.printing import sample_of
from tablegen.verification.constants.regression import Predict, refine, rough_fit
from tablegen.verification.standard import Standard

_SAMPLE = 5_000


@dataclass(frozen=True)
class Estimate:
    """No value from `low` to `high` makes a right cell wrong; an end is infinite if none does."""

    value: float
    low: float
    high: float
    unit: str


@dataclass(frozen=True)
class Fitted:
    constants: dict[str, Estimate]
    cells: int
    left_out: int  # as wrong
    accuracy: dict[str, str]


@np.errstate(all="ignore")
def fit_constants(transcript: Transcript, free: Sequence[str]) -> Fitted:
    definition = transcript.definition
    used = definition.inputs_of(*transcript.quantities) & definition.constants.keys()
    for name in free:
        if name not in used:
            raise TablegenError(
                f'"{name}" is not a constant of these values. {suggest(name, sorted(used))}'
            )
    standard = Standard(transcript, np.zeros(len(transcript.values)))
    groups = {}
    for index, name in enumerate(transcript.quantities):
        if (inputs := definition.inputs_of(name)) & set(free):
            cells = standard.numbers_of(index)
            for axis in inputs & transcript.points.keys():
                cells = cells[~np.isnan(transcript.points[axis][cells])]
            if cells.size:
                groups[name] = (cells[sample_of(len(cells), _SAMPLE)], standard.rule_for(cells))
    cells = np.concatenate([cells for cells, _ in groups.values()] or [np.empty(0, dtype=int)])
    if len(cells) <= len(free):
        raise TablegenError(f"{len(cells)} values are too few to fit {', '.join(free)}")

    def predictor(chosen: IntArray) -> Predict:
        return lambda x: transcript.compute(chosen, dict(zip(free, x.tolist(), strict=True)))

    printed = standard.printed[cells]
    units = np.concatenate([rule.units(standard.printed[own]) for own, rule in groups.values()])
    start = np.array([definition.constants[name].value for name in free])
    few = sample_of(len(cells), 500)
    best = rough_fit(predictor(cells[few]), start, printed[few], units[few])
    if len(groups) == 1:
        ((own, rule),) = groups.values()

        def judge(expected: FloatArray) -> tuple[Accuracy, FloatArray]:
            return standard.estimate(rule, own, expected), standard.units(rule, own, expected)

        best = refine(predictor(cells), best, printed, judge).parameters

    standard.expected = np.full(len(standard.printed), np.nan)
    standard.expected[cells] = predictor(cells)(best)
    for own, rule in groups.values():
        standard.adopt(own, standard.estimate(rule, own, standard.expected[own]))
    right = cells[standard.fits(printed, cells)]
    if len(right) < len(cells) / 2:
        raise TablegenError(
            f"no value of {', '.join(free)} makes the formula fit most of the table"
        )
    estimates = _ranges(standard, right, predictor(right), best)
    standard.expected[cells] = predictor(cells)(np.array([value for value, _, _ in estimates]))
    accuracy = {
        name: str(standard.estimate(rule, own, standard.expected[own]))
        for name, (own, rule) in groups.items()
    }
    return Fitted(
        {
            n: Estimate(*e, definition.constants[n].unit.text)
            for n, e in zip(free, estimates, strict=True)
        },
        len(cells),
        len(cells) - len(right),
        accuracy,
    )


def _ranges(
    standard: Standard, cells: IntArray, predict: Predict, best: FloatArray
) -> list[tuple[float, float, float]]:
    """On the formula's tangent: to half a digit if that can be, else to the table's tolerance.

    A short table may fit both as rounded and as truncated; the range then covers both.
    """
    steps = 1e-5 * np.where(best == 0, 1, np.abs(best))
    slopes = np.stack([(predict(best + d) - predict(best - d)) / 2 for d in np.diag(steps)], axis=1)
    printed, expected, units = (
        standard.printed[cells],
        standard.expected[cells],
        standard.unit[cells],
    )
    tight, wide = half_unit(expected, units), standard.tolerance[cells]
    misses = printed - standard.centre[cells]
    exact = [printed - expected, printed - expected + np.sign(expected) * units / 2]
    found = [ends for miss in exact if (ends := _extremes(slopes, miss, tight)) is not None]
    if not found and not any(one.relative or one.digits for one in standard.accuracies):
        ends = _extremes(slopes, misses, np.where(np.abs(misses) <= 1.1 * tight, tight, wide))
        found = [] if ends is None else [ends]
    if not found:
        ends = _extremes(slopes, misses, wide)
        found = [np.zeros((len(best), 2)) if ends is None else ends]
    lows, highs = (
        best + steps * np.min(found, axis=0)[:, 0],
        best + steps * np.max(found, axis=0)[:, 1],
    )
    with np.errstate(invalid="ignore"):
        values = np.where((lows <= best) & (best <= highs), best, (lows + highs) / 2)
    return list(zip(values.tolist(), lows.tolist(), highs.tolist(), strict=True))


def _extremes(slopes: FloatArray, misses: FloatArray, room: FloatArray) -> FloatArray | None:
    """How far each parameter can move either way with every miss within its room, if any can."""
    from scipy.optimize import linprog

    rows = np.nan_to_num(slopes / room[:, None])
    scale = np.abs(rows).max(axis=0) + 1e-300
    matrix, limits = np.vstack([rows, -rows]) / scale, 1 + np.append(misses / room, -misses / room)
    ends = np.tile([-np.inf, np.inf], (len(scale), 1))
    for index, side in product(range(len(scale)), (0, 1)):
        aim = np.eye(len(scale))[index] * (1 - 2 * side)
        solved = linprog(aim, matrix, limits, bounds=(None, None), options={"presolve": False})
        if solved.status == 2:
            return None
        if solved.status == 0 and solved.x is not None:
            ends[index, side] = solved.x[index] / scale[index]
    return ends
