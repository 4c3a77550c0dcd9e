"""Fitting a few parameters to printed values, unmoved by the wrong ones."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.tables.evaluation import BoolArray
from tablegen.verification.accuracy.noise import SIGMA, Accuracy, likelihood

Predict = Callable[[FloatArray], FloatArray]  # from the parameters to the values
Judge = Callable[[FloatArray], tuple[Accuracy, FloatArray]]  # from values to accuracy and units

_NEAR = 0.01  # the typical miss, as a share of the value, from which no wider scan is needed
_LOST = 1e3  # the residual of a point at which the formula has no value
_FARTHEST = 1e30  # residual whose powers do not overflow


@dataclass(frozen=True, eq=False)
class Fit:
    parameters: FloatArray
    expected: FloatArray
    accuracy: Accuracy
    units: FloatArray

    def right(self, printed: FloatArray) -> BoolArray:
        return self.accuracy.admits(printed, self.expected, self.units)


def _finite(residuals: FloatArray) -> FloatArray:
    return np.where(np.isnan(residuals), _LOST, residuals.clip(-_FARTHEST, _FARTHEST))


def minimise(
    residuals: Predict, start: FloatArray, loss: Literal["linear", "soft_l1", "cauchy"] = "linear"
) -> FloatArray:
    from scipy.optimize import least_squares

    scale = np.where(start == 0, 1, np.abs(start))

    def scaled(x: FloatArray) -> FloatArray:
        return _finite(residuals(x * scale))

    if not np.isfinite(start).all():
        return start
    solved = least_squares(
        scaled, start / scale, loss=loss, x_scale="jac", xtol=1e-14, ftol=1e-10, max_nfev=60
    )
    return np.asarray(solved.x * scale)


def rough_fit(
    predict: Predict, start: FloatArray, printed: FloatArray, units: FloatArray
) -> FloatArray:
    """Scan each parameter widely, then narrow in on the cells that agree with one another."""
    size, target = np.abs(printed) + units, np.arcsinh(printed / units)

    def misses(parameters: FloatArray) -> FloatArray:
        with np.errstate(all="ignore"):
            gaps = np.arcsinh(predict(parameters) / units) - target
        return _finite(gaps)

    def typical(trials: Iterable[FloatArray]) -> FloatArray:
        return np.asarray(np.quantile(np.abs([misses(one) for one in trials]), 0.55, axis=1))

    scanned = start.astype(float)
    for index in range(len(start)) if typical([scanned])[0] > _NEAR else ():
        trials = np.tile(scanned, (99, 1))
        trials[1:, index] = (scanned[index] or 1) * np.outer(
            [1, -1], np.logspace(-8, 8, 49)
        ).ravel()
        scanned = trials[np.argmin(typical(trials))]
    starts = [scanned] if len(start) == 1 else [scanned, start.astype(float)]
    ends = [minimise(lambda x: 20 * misses(x), one, "soft_l1") for one in starts]
    best = ends[0] if len(ends) == 1 else ends[np.argmin(typical(ends))]
    values = predict(best)
    for _ in range(12):
        share = float(np.quantile(np.nan_to_num(np.abs(values - printed) / size, nan=1), 0.4))
        scale = share * size + units / 2
        best = minimise(lambda x: (predict(x) - printed) / scale, best, "cauchy")  # noqa: B023
        previous, values = values, predict(best)
        if np.all(np.abs(values - previous) <= 0.1 * scale):
            break
    return best


def refine(predict: Predict, parameters: FloatArray, printed: FloatArray, judge: Judge) -> Fit:
    """Least squares on the right cells, each weighted by its rounding and the table's noise."""

    def judged(parameters: FloatArray) -> Fit:
        expected = predict(parameters)
        return Fit(parameters, expected, *judge(expected))

    def step(fit: Fit, truncated: bool) -> Fit:
        right, accuracy = fit.right(printed), replace(fit.accuracy, truncated=truncated)
        if right.sum() < len(parameters):
            return fit
        spread = np.hypot(fit.units / 12**0.5, SIGMA * accuracy.noise(fit.expected, fit.units))

        def residuals(x: FloatArray) -> FloatArray:
            return ((accuracy.centre(predict(x), fit.units) - printed) / spread)[right]

        return judged(minimise(residuals, fit.parameters))

    first = judged(parameters)
    fit = max((step(first, False), step(first, True)), key=lambda fit: fit.accuracy.likelihood)
    return step(fit, fit.accuracy.truncated)


def round_off(predict: Predict, fit: Fit, printed: FloatArray) -> tuple[FloatArray, int]:
    """The roundest parameters that do about as well, and the count of their digits."""

    def score(parameters: FloatArray) -> float:
        return likelihood(fit.accuracy, printed, predict(parameters), fit.units)

    enough = score(fit.parameters) - 4
    for figures in range(1, 11):
        rounded = np.array([float(f"{value:.{figures}g}") for value in fit.parameters])
        if score(rounded) >= enough:
            return rounded, figures * len(rounded)
    return fit.parameters, 11 * len(fit.parameters)
