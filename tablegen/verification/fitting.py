"""Recovering the constants that a table was made with."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tablegen.errors import TablegenError, suggest
from tablegen.formulas.arguments import FloatArray
from tablegen.reading.sheet import IntArray
from tablegen.reading.transcript import Transcript
from tablegen.verification.accuracy import Accuracy, half_unit
from tablegen.verification.printing import sample_of
from tablegen.verification.regression import Predict, refine, rough_fit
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


def fit_constants(transcript: Transcript, free: Sequence[str]) -> Fitted:
    definition = transcript.definition
    used = definition.inputs_of(*transcript.quantities) & definition.constants.keys()
    for name in free:
        if name not in used:
            raise TablegenError(
                f'"{name}" is not a constant of these values. {suggest(name, sorted(used))}'
            )
    standard = Standard(transcript, transcript.values.value)
    labelled = {name: ~np.isnan(at) for name, at in transcript.points.items()}
    groups = {}
    for index, name in enumerate(transcript.quantities):
        if (inputs := definition.inputs_of(name)) & set(free):
            cells = standard.numbers(standard.cells_of(index))
            cells = (
                cells[
                    np.all([labelled[axis][cells] for axis in labelled if axis in inputs], axis=0)
                ]
                if inputs & labelled.keys()
                else cells
            )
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
    """Linear programmes on the formula's tangent: to half a digit if that can be, else wider."""
    from scipy.optimize import linprog

    steps = 1e-5 * np.where(best == 0, 1, np.abs(best))
    slopes = np.stack([(predict(best + d) - predict(best - d)) / 2 for d in np.diag(steps)], axis=1)
    misses = standard.printed[cells] - standard.centre[cells]
    noisy = any(accuracy.relative or accuracy.digits for accuracy in standard.accuracies)
    tight = half_unit(standard.expected[cells], standard.unit[cells])
    mostly = np.where(np.abs(misses) <= tight * 1.1, tight, standard.tolerance[cells])
    ends: list[float] = []
    for room in [tight, *([] if noisy else [mostly]), standard.tolerance[cells]]:
        rows = np.nan_to_num(slopes / room[:, None])
        scale = np.abs(rows).max(axis=0) + 1e-300
        matrix, limits = (
            np.vstack([rows, -rows]) / scale,
            1 + np.append(misses / room, -misses / room),
        )
        aims = [side * aim for aim in np.eye(len(best)) for side in (1, -1)]
        solved = [linprog(aim, matrix, limits, bounds=(None, None)) for aim in aims]
        if all(one.status != 2 for one in solved):
            ends = [
                float(one.x[i // 2])
                if one.x is not None and one.status == 0
                else np.inf * (i % 2 - 0.5)
                for i, one in enumerate(solved)
            ]
            break
    bounds = best[:, None] + np.reshape(ends, (-1, 2)) * (steps / scale)[:, None]
    middles = [
        x if low <= x <= high else (low + high) / 2
        for x, (low, high) in zip(best, bounds, strict=True)
    ]
    return [
        (float(x), float(low), float(high)) for x, (low, high) in zip(middles, bounds, strict=True)
    ]
