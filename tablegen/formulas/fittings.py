"""Loss coefficients k of fittings, which lose the head k V² / 2g. Angles are in radians.

Measured coefficients are interpolated in the Formulaire's tables and never extrapolated:
linearly for bends and tees, and in log k for valves, whose k grows geometrically.
"""

import numpy as np
from numpy.typing import ArrayLike

from tablegen.formulas.arguments import (
    FloatArray,
    angle_between,
    between,
    positive,
    require,
    unwrapped,
)
from tablegen.formulas.measured import measurements


def sharp_entrance() -> float:
    """From a reservoir into a flush, square-edged pipe."""
    return 0.5


def projecting_entrance() -> float:
    """From a reservoir into a pipe that stands one to two diameters inside it."""
    return 1.0


def rounded_entrance() -> float:
    """From a reservoir into a flush bellmouth; a mean, since the profile matters."""
    return 0.05


def free_nozzle() -> float:
    """From a reservoir through a short square-edged tube that discharges into the air."""
    return 1.0


def pipe_exit() -> float:
    """From a pipe into a reservoir, whatever the edge."""
    return 1.0


def rounded_bend(angle: ArrayLike, radius_ratio: ArrayLike) -> FloatArray:
    """Weisbach: k = (0.131 + 1.847 (d / 2r)^3.5) θ / 90°.

    Args:
        angle: change of direction, θ [rad], up to 180°.
        radius_ratio: radius of the bend's axis over the bore, r/d [-], at least 0.5.

    >>> print(f"{rounded_bend(np.pi / 2, 1):.3f}")
    0.294
    """
    ratio = positive(radius_ratio, "radius_ratio")
    ratio = require(ratio, ratio >= 0.5, "radius_ratio", "0.5 or more")
    return (0.131 + 1.847 * (2 * ratio) ** -3.5) * angle_between(angle, "angle", 0, 180) * 2 / np.pi


def _by_angle(table: str, axis: str, angle: ArrayLike, *, geometric: bool) -> FloatArray:
    degrees, k = measurements(table, axis, "k")
    at = np.degrees(angle_between(angle, "angle", degrees[0], degrees[-1]))
    return _interpolate(at, degrees, k, geometric=geometric)


def _interpolate(at: FloatArray, x: FloatArray, k: FloatArray, *, geometric: bool) -> FloatArray:
    values = np.exp(np.interp(at, x, np.log(k))) if geometric else np.interp(at, x, k)
    return unwrapped(np.asarray(values))


def sharp_bend(angle: ArrayLike) -> FloatArray:
    """A mitre bend of 22.5° to 90°.

    >>> print(f"{sharp_bend(np.pi / 2):.2f}")
    1.13
    """
    return _by_angle("bend-sharp", "theta", angle, geometric=False)


def _tee(table: str, quantity: str, branch_share: ArrayLike) -> FloatArray:
    shares, k = measurements(table, "share", quantity)
    return _interpolate(between(branch_share, "branch_share", 0, 1), shares, k, geometric=False)


def dividing_tee_run(branch_share: ArrayLike) -> FloatArray:
    """Straight through an equal tee whose branch draws this share of the flow.

    As for all tees, V is the speed of the whole flow.

    >>> print(f"{dividing_tee_run(0.2):.2f}")
    -0.08
    """
    return _tee("tee-dividing", "kr", branch_share)


def dividing_tee_branch(branch_share: ArrayLike) -> FloatArray:
    """Into the branch of an equal tee that draws this share of the flow.

    >>> print(f"{dividing_tee_branch(1):.2f}")
    1.28
    """
    return _tee("tee-dividing", "kb", branch_share)


def combining_tee_run(branch_share: ArrayLike) -> FloatArray:
    """Straight through an equal tee whose branch brings this share of the flow.

    >>> print(f"{combining_tee_run(0.4):.2f}")
    0.30
    """
    return _tee("tee-combining", "kr", branch_share)


def combining_tee_branch(branch_share: ArrayLike) -> FloatArray:
    """From the branch of an equal tee that brings this share of the flow.

    >>> print(f"{combining_tee_branch(0.2):.2f}")
    -0.40
    """
    return _tee("tee-combining", "kb", branch_share)


def sudden_contraction(diameter_ratio: ArrayLike) -> FloatArray:
    """k = 0.5 (1 - (d/D)²), on the speed in the narrow pipe; d/D is from 0 to 1.

    >>> print(sudden_contraction(0.5))
    0.375
    """
    return 0.5 * (1 - between(diameter_ratio, "diameter_ratio", 0, 1) ** 2)


def sudden_expansion(diameter_ratio: ArrayLike) -> FloatArray:
    """k = (1 - (d/D)²)², on the speed in the narrow pipe, before it widens (Borda).

    >>> print(sudden_expansion(0.5))
    0.5625
    """
    return (1 - between(diameter_ratio, "diameter_ratio", 0, 1) ** 2) ** 2


def converging_cone() -> float:
    """A gradual narrowing loses too little to count."""
    return 0.0


def diverging_cone(angle: ArrayLike, diameter_ratio: ArrayLike) -> FloatArray:
    """k = 3.2 tan(θ/2)^1.25 (1 - (d/D)²)², on the speed in the narrow pipe.

    Past a full opening angle θ of 10° the stream leaves the wall, and k is that of
    `sudden_expansion`.

    >>> print(f"{diverging_cone(np.radians(10), 0.5):.4f}")
    0.0856
    """
    theta = angle_between(angle, "angle", 0, 180)
    share = np.where(theta > np.radians(10 + 1e-9), 1.0, 3.2 * np.tan(theta / 2) ** 1.25)
    return share * sudden_expansion(diameter_ratio)


def gate_valve(closure: ArrayLike) -> FloatArray:
    """A gate lowered by this share of the bore, from 1/8 to 7/8.

    >>> print(f"{gate_valve(0.5):.1f}")
    2.1
    """
    closures, k = measurements("valve-gate", "closure", "k")
    at = between(closure, "closure", closures[0], closures[-1])
    return _interpolate(at, closures, k, geometric=True)


def butterfly_valve(angle: ArrayLike) -> FloatArray:
    """A disc at 5° to 70° from the pipe's axis.

    >>> print(f"{butterfly_valve(np.radians(30)):.1f}")
    3.9
    """
    return _by_angle("valve-butterfly", "alpha", angle, geometric=True)


def plug_valve(angle: ArrayLike) -> FloatArray:
    """A full-bore plug turned by 5° to 65°.

    >>> print(f"{plug_valve(np.radians(25)):.1f}")
    3.1
    """
    return _by_angle("valve-plug", "alpha", angle, geometric=True)


def check_valve(angle: ArrayLike) -> FloatArray:
    """A flap at 20° to 75° from the pipe's axis, on a seat of 0.73 times the bore.

    >>> print(f"{check_valve(np.radians(40)):.1f}")
    6.6
    """
    return _by_angle("valve-check", "alpha", angle, geometric=True)
