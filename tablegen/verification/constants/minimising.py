"""Least squares, plain or with a loss that spares the far residuals."""

import math
from collections.abc import Callable
from typing import Literal

import numpy as np

from tablegen.formulas.arguments import FloatArray

Residuals = Callable[[FloatArray], FloatArray]
Loss = Literal["linear", "soft_l1", "cauchy"]

_LOST = 1e3  # the residual of a point at which the formula has no value
_FARTHEST = 1e30  # residual whose powers do not overflow
_MOST_TRIALS = 60
_LEAST_STEP, _LEAST_GAIN, _LEAST_SLOPE = 1e-14, 1e-10, 1e-8  # any of which ends the search
_EPSILON = float(np.finfo(float).eps)


def finite(residuals: FloatArray) -> FloatArray:
    return np.where(np.isnan(residuals), _LOST, residuals.clip(-_FARTHEST, _FARTHEST))


def minimise(residuals: Residuals, start: FloatArray, loss: Loss = "linear") -> FloatArray:
    scale = np.where(start == 0, 1, np.abs(start))

    def scaled(x: FloatArray) -> FloatArray:
        return finite(residuals(x * scale))

    if not np.isfinite(start).all():
        return start
    if len(start) == 1:
        return scale * _descend(lambda x: scaled(np.array([x])), float(np.sign(start[0])), loss)
    from scipy.optimize import least_squares

    solved = least_squares(
        scaled,
        start / scale,
        loss=loss,
        x_scale="jac",
        xtol=_LEAST_STEP,
        ftol=_LEAST_GAIN,
        gtol=_LEAST_SLOPE,
        max_nfev=_MOST_TRIALS,
    )
    return np.asarray(solved.x * scale)


def _descend(residuals: Callable[[float], FloatArray], x: float, loss: Loss) -> float:
    """Newton's steps within a trust region: those of SciPy's `least_squares`, for one parameter.

    Most fits have only one, and SciPy takes longer to load than a page takes to verify.
    """
    here = residuals(x)
    cost, (slope, curvature) = _cost(here, loss), _derivatives(residuals, x, here, loss)
    stiffness = math.sqrt(curvature) or 1.0  # the largest so far; it scales the region
    radius = abs(x) * stiffness or 1.0
    for _ in range(_MOST_TRIALS - 1):
        if abs(slope) < _LEAST_SLOPE:
            break
        reach = radius / stiffness
        step = min(max(-slope / curvature, -reach), reach)
        there = residuals(x + step)
        cost_there = _cost(there, loss)
        gain, promised = cost - cost_there, -step * (slope + curvature * step / 2)
        if gain < promised / 4:
            radius = abs(step) * stiffness / 4
        elif gain > 0.75 * promised and abs(step) > 0.95 * reach:
            radius *= 2
        is_last = promised / 4 < gain < _LEAST_GAIN * cost
        if is_last or abs(step) < _LEAST_STEP * (_LEAST_STEP + abs(x)):
            return x + step if gain > 0 else x
        if gain > 0:
            x, cost = x + step, cost_there
            slope, curvature = _derivatives(residuals, x, there, loss)
            stiffness = max(stiffness, math.sqrt(curvature))
    return x


def _cost(residuals: FloatArray, loss: Loss) -> float:
    squares = residuals**2
    if loss == "soft_l1":
        return float((np.sqrt(1 + squares) - 1).sum())
    return float((np.log1p(squares) if loss == "cauchy" else squares).sum()) / 2


def _derivatives(
    residuals: Callable[[float], FloatArray], x: float, here: FloatArray, loss: Loss
) -> tuple[float, float]:
    """The cost's slope, and its curvature as if the residuals were straight; never negative."""
    beside = x + math.copysign(math.sqrt(_EPSILON) * max(abs(x), 1), x)
    rates, squares = (residuals(beside) - here) / (beside - x), here**2
    if loss == "linear":
        return float(rates @ here), float(rates @ rates)
    weights = 1 / (1 + squares if loss == "cauchy" else np.sqrt(1 + squares))
    bends = (1 - squares) * weights**2 if loss == "cauchy" else weights**3
    return float(rates @ (weights * here)), float(rates**2 @ np.maximum(bends, _EPSILON))
