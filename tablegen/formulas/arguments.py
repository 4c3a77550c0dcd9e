"""Checks on the arguments of formulas."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

FloatArray = NDArray[np.float64]

_lenient: ContextVar[bool] = ContextVar("lenient", default=False)


class DomainError(ValueError):
    """An argument for which a formula has no meaning."""


@contextmanager
def nan_where_impossible() -> Iterator[None]:
    """Make formulas give NaN for impossible arguments, where they would raise.

    A grid may hold impossible points that are never printed, and a solver must cross them.
    """
    token = _lenient.set(True)
    try:
        with np.errstate(all="ignore"):
            yield
    finally:
        _lenient.reset(token)


def require(value: FloatArray, holds: ArrayLike, name: str, rule: str) -> FloatArray:
    """Return `value` if `holds` is true throughout; `rule` completes "NAME must be"."""
    good = np.asarray(holds, dtype=bool)
    if good.all():
        return value
    if _lenient.get():
        return np.where(good, value, np.nan)
    values, good = np.broadcast_arrays(value, good)
    raise DomainError(f"{name} must be {rule}, not {values[~good].flat[0]:g}")


def _floats(value: ArrayLike, name: str) -> FloatArray:
    try:
        return np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError):
        raise DomainError(f"{name} must be a number, not {value!r}") from None


def positive(value: ArrayLike, name: str, *, infinite: bool = False) -> FloatArray:
    array = _floats(value, name)
    if infinite:
        return require(array, array > 0, name, "positive")
    return require(array, (array > 0) & (array < np.inf), name, "positive and finite")


def non_negative(value: ArrayLike, name: str) -> FloatArray:
    array = _floats(value, name)
    return require(array, (array >= 0) & (array < np.inf), name, "zero or positive, and finite")


def between(value: ArrayLike, name: str, low: float, high: float) -> FloatArray:
    """Both ends are allowed, with room for the rounding of a change of unit."""
    array = _floats(value, name)
    room = 1e-14 * max(abs(low), abs(high))
    inside = (array >= low - room) & (array <= high + room)
    return np.clip(require(array, inside, name, f"between {low:g} and {high:g}"), low, high)


def angle_between(value: ArrayLike, name: str, low: float, high: float) -> FloatArray:
    """An angle in radians, between two limits in degrees."""
    return np.radians(between(np.degrees(_floats(value, name)), f"{name} (in degrees)", low, high))


def unwrapped(result: FloatArray) -> FloatArray:
    """Turn an array of no dimension into a scalar, as NumPy's own functions do."""
    return result[()]
