"""A bias: many cells that are off for one reason, such as another constant or unit."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.messages import figure, say
from tablegen.reading.sheet import IntArray
from tablegen.reading.transcript import Transcript
from tablegen.verification.accuracy.noise import FITTED_SLACK, SIGMA, Accuracy, is_erratic
from tablegen.verification.accuracy.printing import Rule, sample_of
from tablegen.verification.constants.regression import Fit, Predict, refine, rough_fit, round_off
from tablegen.verification.standard import Standard
from tablegen.verification.working.constants import THREE_FIGURES, Bias, Knob, knobs_of
from tablegen.verification.working.inputs import best_intervals
from tablegen.verification.writing import percent

FEWEST = 4  # cells that can show a bias
_LEAST_GAIN = 8.0  # in log-likelihood, over the formula as it stands
_ROUNDING_GAIN = 6.0  # the same for a rounded constant, which accuses no value
_DIGIT_COST = 2.3
_TRIFLE = 5e-5  # a share that comes of taking π as 3.1416, or of single precision


def is_systematic(standard: Standard, cells: IntArray) -> bool:
    """A cheap sign of a bias: many values are off, and by about as much as their neighbours."""
    misses = standard.printed[cells] - standard.centre[cells]
    off = np.abs(misses) > 0.55 * standard.unit[cells]
    if off.mean() < 0.25:
        return False
    fitting = standard.fits(standard.printed[cells], cells)
    as_noise = (off & fitting).sum() > off.sum() / 2  # then the blunders would only blur it
    kept = fitting if as_noise else off
    cells, misses = cells[kept], (misses / standard.tolerance[cells])[kept]
    orders = (standard.expected[cells], standard.transcript.values.column[cells])
    steps = (np.diff(misses[np.argsort(order, kind="stable")]) for order in orders)
    if len(cells) < FEWEST:
        return True
    scatter = min(float(np.median(np.abs(step))) for step in steps)  # about one deviation
    return bool(np.quantile(np.abs(misses), 0.75) > 2.2 * scatter)


class _Model(NamedTuple):
    """One way that a table may be biased: where to start, and the bias that parameters mean."""

    start: FloatArray
    bias_of: Callable[[FloatArray], Bias]
    knob: Knob | None = None

    @property
    def power(self) -> int:
        """1 if its parameter only multiplies the values, -1 if it only divides them, else 0."""
        return int(np.sign(self.bias_of(2 * self.start).factor - 1))


_FACTOR = _Model(np.ones(1), lambda x: Bias(factor=float(x[0])))


def _models(transcript: Transcript, cells: IntArray) -> Iterator[_Model]:
    def turning(knob: Knob) -> _Model:
        return _Model(np.array([knob.value]), lambda x: knob.turned(float(x[0])), knob)

    def pair(names: tuple[str, ...]) -> _Model:
        start = np.array([transcript.definition.constants[name].value for name in names])
        return _Model(start, lambda x: Bias(dict(zip(names, x.tolist(), strict=True))))

    knobs = knobs_of(transcript, int(cells[0]))
    yield from (turning(k) for k in knobs if k.named or k.merged or k.may_be_rounded())
    yield _FACTOR
    yield _Model(np.ones(1), lambda x: Bias(factor=float(1 / x[0]) if x[0] else np.inf))
    yield _Model(np.ones(1), lambda x: Bias(offset=float(x[0])))
    names = [name for knob in knobs for name in knob.turned(knob.value).constants]
    yield from map(pair, combinations(names, 2) if len(cells) >= 12 else [])


def _named(model: _Model, parameters: FloatArray, effect: float, unit: float) -> Bias | None:
    """The bias, as a rounding if it is one. One number among several can only be that."""
    bias, knob = model.bias_of(parameters), model.knob
    if knob and knob.value and knob.is_rounding(float(parameters[0]), effect):
        return knob.rounded_to(float(parameters[0]))
    if (
        knob is None
        and not bias.constants
        and effect <= THREE_FIGURES
        and abs(bias.offset) <= 2 * unit
    ):
        size = figure(f"{abs(bias.offset):g}") if bias.offset else percent(effect)
        way = say("more") if bias.factor > 1 or bias.offset > 0 else say("less")
        words = say("the table uses a rounded constant, and gives {size} {way}", size=size, way=way)
        return replace(bias, rounding=words)
    return bias if knob is None or knob.named or knob.merged else None


def is_settled(fit: Fit, printed: FloatArray) -> bool:
    """Whether the values bear a bias out, so that they can be judged and corrected by it."""
    close = np.abs(printed - fit.accuracy.centre(fit.expected, fit.units)) <= fit.units
    sharp = SIGMA * np.median(fit.accuracy.noise(fit.expected, fit.units) / np.abs(fit.expected))
    right = fit.right(printed).sum()
    return bool(
        close.sum() >= max(FEWEST, len(printed) / 2) or right >= 20 or (right >= 8 and sharp < 1e-3)
    )


def _is_credible(fit: Fit, printed: FloatArray) -> bool:
    """With enough noise, any factor fits a few values; but it leaves them on a curve."""
    right = fit.right(printed)
    if right.mean() < 0.6 or is_settled(fit, printed):
        return bool(right.mean() >= 0.6)
    shares = (printed / fit.expected - 1)[right]
    return bool(right.mean() >= 0.8 and is_erratic(shares[np.argsort(fit.expected[right])]))


class FittedBias(NamedTuple):
    bias: Bias
    accuracy: Accuracy
    settled: bool = True


def find_bias(standard: Standard, cells: IntArray, rule: Rule) -> FittedBias | None:
    """The simplest bias that explains these cells, if it matters at the table's own accuracy."""
    transcript, count = standard.transcript, len(cells)
    cells = cells[sample_of(count, 400)]
    printed, stated = standard.printed[cells], transcript.compute(cells)

    def judge(expected: FloatArray) -> tuple[Accuracy, FloatArray]:
        return standard.estimate(rule, cells, expected), standard.units(rule, cells, expected)

    unbiased = judge(stated)[0].likelihood
    if not np.array_equal(stated, standard.expected[cells]):
        unbiased = max(unbiased, judge(standard.expected[cells])[0].likelihood)
    if intervals := best_intervals(standard, cells, rule):
        unbiased = max(unbiased, intervals.likelihood)

    def predictor(model: _Model) -> Predict:
        def predict(x: FloatArray) -> FloatArray:
            bias = model.bias_of(x)
            if bias.constants or bias.literal:
                return bias.apply(transcript, cells)
            return np.asarray(stated * bias.factor + bias.offset)

        return predict

    def credible_fit(model: _Model) -> Fit | None:
        predict = predictor(model)
        start = rough_fit(predict, model.start, printed, rule.units(printed))
        if _is_a_trifle(predict(start), stated, rule.units(printed)):
            return None
        fit = refine(predict, start, printed, judge)
        gain = fit.accuracy.likelihood - unbiased
        return None if gain < _ROUNDING_GAIN or not _is_credible(fit, printed) else fit

    by_factor = credible_fit(_FACTOR)
    best, best_score = None, -np.inf
    for model in _models(transcript, cells):
        pair = len(model.start) - 1
        if pair and best is not None and best.accuracy.exact_share > 0.6:
            break
        knob, predict = model.knob, predictor(model)
        if knob and not (knob.named or knob.merged or _is_near(printed, stated)):
            continue
        # A factor, a coefficient and their inverses are one fit, though each is rounded apart.
        if not (power := model.power):
            fit = credible_fit(model)
        elif fit := by_factor:
            fit = replace(fit, parameters=model.start * fit.parameters**power)
        if fit is None:
            continue
        gain = fit.accuracy.likelihood - unbiased
        parameters, figures = round_off(predict, fit, printed)
        accuracy, units = judge(expected := predict(parameters))
        effect = float(np.median(np.nan_to_num(np.abs(expected / stated - 1))))
        bias = _named(model, parameters, effect, float(np.median(units)))
        shift = np.abs(expected - stated) - 2 * SIGMA * accuracy.noise(expected, units)
        felt = shift > np.clip(_TRIFLE * np.abs(stated), units / 2, 2 * units)
        if bias is None or felt.sum() < 2:
            continue
        if not bias.rounding and (felt.mean() < 0.25 or gain < _LEAST_GAIN + 5 * pair):
            continue
        # A constant is a better account than a bare factor, and a rounded one is better still.
        merit = bool(knob or pair) * 1.1 + 3 * bool(bias.rounding)
        if knob and knob.merged and not bias.rounding:
            merit = -0.1  # it gives a bare factor too, and must be the rounder of the two
        score = accuracy.likelihood - _DIGIT_COST * (figures - merit) - 8 * pair
        if score > best_score:
            accuracy = replace(accuracy, slack=FITTED_SLACK, count=count)
            best, best_score = FittedBias(bias, accuracy, is_settled(fit, printed)), score
    return best


def _is_a_trifle(biased: FloatArray, stated: FloatArray, units: FloatArray) -> bool:
    """So far under what could be felt that a closer fit is not worth its time."""
    shift = np.abs(biased - stated)
    return bool(np.median(shift / np.abs(stated)) < _TRIFLE / 2 and (shift > 2 * units).sum() < 2)


def _is_near(printed: FloatArray, stated: FloatArray) -> bool:
    """Near enough for a rounding to be the cause."""
    return bool(np.mean(np.abs(printed - stated) <= 0.05 * np.abs(stated)) >= 0.5)
