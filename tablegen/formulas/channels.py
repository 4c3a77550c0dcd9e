"""Uniform flow in channels and sewers.

Throughout, `hydraulic_radius` is R [m], `slope` is I [m/m] and speeds are in m/s.
"""

import numpy as np
from numpy.typing import ArrayLike

from tablegen.formulas.arguments import FloatArray, non_negative, positive


def _power_law(
    factor: FloatArray | float, hydraulic_radius: ArrayLike, exponent: float, slope: ArrayLike
) -> FloatArray:
    radius = non_negative(hydraulic_radius, "hydraulic_radius")
    speed: FloatArray = radius**exponent * np.sqrt(non_negative(slope, "slope"))
    return speed * factor


def chezy_speed(
    hydraulic_radius: ArrayLike, slope: ArrayLike, coefficient: ArrayLike
) -> FloatArray:
    """Chézy: V = C √(R I), with C [m^½/s].

    >>> print(chezy_speed(0.25, 0.01, 50))
    2.5
    """
    return _power_law(positive(coefficient, "coefficient"), hydraulic_radius, 1 / 2, slope)


def bazin_chezy(hydraulic_radius: ArrayLike, wall_roughness: ArrayLike) -> FloatArray:
    """Chézy's coefficient after Bazin: C = 87 / (1 + γ / √R), with γ [m^½].

    >>> print(bazin_chezy(1, 0.5))
    58.0
    """
    radius = positive(hydraulic_radius, "hydraulic_radius")
    return 87 / (1 + non_negative(wall_roughness, "wall_roughness") / np.sqrt(radius))


def bazin_channel(hydraulic_radius: ArrayLike, wall_roughness: ArrayLike) -> FloatArray:
    """Bazin's speed at unit slope: α = 87 R / (γ + √R), so that V = α √I.

    >>> print(f"{bazin_channel(0.05, 0.06):.1f}")
    15.3
    """
    return chezy_speed(hydraulic_radius, 1, bazin_chezy(hydraulic_radius, wall_roughness))


def strickler_speed(
    hydraulic_radius: ArrayLike, slope: ArrayLike, coefficient: ArrayLike
) -> FloatArray:
    """Manning-Strickler: V = k R^⅔ √I, with k = 1 / n [m^⅓/s].

    >>> print(strickler_speed(1, 0.01, 80))
    8.0
    """
    return _power_law(positive(coefficient, "coefficient"), hydraulic_radius, 2 / 3, slope)


def foul_sewer_speed(hydraulic_radius: ArrayLike, slope: ArrayLike) -> FloatArray:
    """Foul sewers of a separate system (French instruction of 1977): V = 70 R^⅔ √I.

    >>> print(f"{foul_sewer_speed(0.1, 1):.1f}")
    15.1
    """
    return _power_law(70, hydraulic_radius, 2 / 3, slope)


def storm_sewer_speed(hydraulic_radius: ArrayLike, slope: ArrayLike) -> FloatArray:
    """Storm and combined sewers (French instruction of 1977): V = 60 R^¾ √I.

    >>> print(storm_sewer_speed(1, 0.01))
    6.0
    """
    return _power_law(60, hydraulic_radius, 3 / 4, slope)
