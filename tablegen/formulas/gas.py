"""Pressure drop in gas mains (Renouard).

Flows are in m³/s at 15 °C and 1013.25 mbar. The formulas hold for Q / d < 150, with Q in m³/h
and d in mm.
"""

import numpy as np
from numpy.typing import ArrayLike

from tablegen.formulas.arguments import FloatArray, non_negative, positive, require

_BAR = 1e5  # Pa
_MM_OF_WATER = 9.80665  # Pa


def _renouard(
    flow: ArrayLike, diameter: ArrayLike, length: ArrayLike, density: ArrayLike
) -> FloatArray:
    """s L Q^1.82 d^-4.82 in Renouard's units: km, m³/h and mm."""
    q = 3600 * non_negative(flow, "flow")
    d = 1000 * positive(diameter, "diameter")
    km = non_negative(length, "length") / 1000
    return positive(density, "relative_density") * km * q**1.82 * d**-4.82


def renouard_high(
    flow: ArrayLike, diameter: ArrayLike, length: ArrayLike, relative_density: ArrayLike
) -> FloatArray:
    """Fall of the squared absolute pressure [Pa²], above 500 mm of water (first formula).

    P_A² - P_B² = 48 600 s L Q^1.82 d^-4.82, in bar, km, m³/h and mm.

    Args:
        flow: Q [m³/s].
        diameter: bore, d [m].
        length: L [m].
        relative_density: the gas's density figure, s [-].

    >>> print(f"{renouard_high(100 / 3600, 0.1, 1000, 0.5) / 1e10:.4f}")
    0.0243
    """
    return 48_600 * _BAR**2 * _renouard(flow, diameter, length, relative_density)


def renouard_low(
    flow: ArrayLike, diameter: ArrayLike, length: ArrayLike, relative_density: ArrayLike
) -> FloatArray:
    """Pressure drop [Pa], up to 500 mm of water (second formula).

    P_A - P_B = 232e6 s L Q^1.82 d^-4.82, in mm of water; arguments as for `renouard_high`.

    >>> print(f"{renouard_low(100 / 3600, 0.1, 1000, 0.5) / 9.80665:.0f}")
    116
    """
    return 232e6 * _MM_OF_WATER * _renouard(flow, diameter, length, relative_density)


def renouard_end_pressure(
    start_pressure: ArrayLike,
    flow: ArrayLike,
    diameter: ArrayLike,
    length: ArrayLike,
    relative_density: ArrayLike,
) -> FloatArray:
    """Absolute pressure [Pa] at the end of a main, from that at its start, by `renouard_high`.

    >>> print(f"{renouard_end_pressure(4e5, 1000 / 3600, 0.1, 1000, 0.5) / 1e5:.2f}")
    3.79
    """
    start = positive(start_pressure, "start_pressure")
    fall = renouard_high(flow, diameter, length, relative_density)
    start = require(start, start**2 >= fall, "start_pressure", "enough to carry the flow")
    return np.sqrt(start**2 - fall)


def renouard_friction(reynolds: ArrayLike) -> FloatArray:
    """The Darcy factor that comes close to Renouard's formulas: λ = 0.172 Re^-0.18.

    >>> print(f"{renouard_friction(1e5):.5f}")
    0.02165
    """
    return 0.172 * positive(reynolds, "reynolds") ** -0.18
