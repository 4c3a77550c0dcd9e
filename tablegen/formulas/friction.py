"""Darcy friction factors."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tablegen.formulas.arguments import FloatArray, non_negative, positive, require, unwrapped
from tablegen.formulas.kernel import colebrook
from tablegen.formulas.measured import measurements

LAMINAR_LIMIT = 2400.0
TURBULENT_LIMIT = 4000.0

_NIKURADSE_TOPS = (10.0, 20.0, 40.0, 191.2, np.inf)  # of (k/D) Re √λ, in each band


def laminar_friction(reynolds: ArrayLike) -> FloatArray:
    """Darcy friction factor of laminar flow (Poiseuille): λ = 64 / Re, for Re < 2400.

    >>> print(laminar_friction(1000))
    0.064
    """
    return 64 / positive(reynolds, "reynolds")


def friction_factor(
    reynolds: ArrayLike, relative_roughness: ArrayLike, roughness_constant: ArrayLike = 3.71
) -> FloatArray:
    """Darcy friction factor in any regime: 64 / Re below Re 2400, Colebrook from there on.

    The arguments are those of `colebrook`.

    >>> print(friction_factor([1000, 4000], 0).round(5))
    [0.064   0.03991]
    """
    re = positive(reynolds, "reynolds")
    turbulent = colebrook(np.maximum(re, LAMINAR_LIMIT), relative_roughness, roughness_constant)
    laminar = (re < LAMINAR_LIMIT) & ~np.isnan(turbulent)
    return unwrapped(np.where(laminar, 64 / re, turbulent))


def flow_regime(reynolds: ArrayLike) -> NDArray[np.str_]:
    """Name the regime: laminar below Re 2400, transitional below 4000, else turbulent.

    >>> print(flow_regime(3000))
    transitional
    """
    re = non_negative(reynolds, "reynolds")
    names = np.array(["laminar", "transitional", "turbulent", ""])
    return names[np.where(np.isnan(re), 3, np.digitize(re, [LAMINAR_LIMIT, TURBULENT_LIMIT]))]


def blasius(reynolds: ArrayLike) -> FloatArray:
    """Darcy friction factor of a smooth pipe (Blasius): 0.3164 / Re^¼, for Re 4000 to 1e5.

    >>> print(f"{blasius(1e4):.5f}")
    0.03164
    """
    return 0.3164 / positive(reynolds, "reynolds") ** 0.25


def aged_main_friction(reynolds: ArrayLike, diameter: ArrayLike) -> FloatArray:
    """Darcy friction factor of steel and iron water mains in service (Idelchik, diagram 2.7).

    λ = (1.5e-6 / D + 1 / Re)^0.3 below Re = 9.2e5 D, and 0.021 / D^0.3 from there on.

    Args:
        reynolds: Reynolds number, Re [-].
        diameter: bore, D [m].

    >>> print(f"{aged_main_friction(1e6, 0.1):.3f}")
    0.042
    """
    re = positive(reynolds, "reynolds")
    d = positive(diameter, "diameter")
    return unwrapped(np.where(re >= 9.2e5 * d, 0.021 / d**0.3, (1.5e-6 / d + 1 / re) ** 0.3))


def limiting_roughness(reynolds: ArrayLike) -> FloatArray:
    """Relative sand roughness below which a pipe is smooth: 17.85 Re^-0.875 (Idelchik, 2.3).

    >>> print(f"{limiting_roughness(1e8):.3e}")
    1.785e-06
    """
    return 17.85 * positive(reynolds, "reynolds") ** -0.875


def nikuradse(reynolds: ArrayLike, relative_roughness: ArrayLike) -> FloatArray:
    """Darcy friction factor for uniform sand roughness (Nikuradse; Idelchik, diagram 2.3).

    1/√λ = a + b log10(Re √λ) + c log10(k/D), with a, b and c in five bands of (k/D) Re √λ.
    The first band is the law of smooth pipes, so it also serves below the limiting roughness.

    Args:
        reynolds: Reynolds number, Re [-], above 2000.
        relative_roughness: grain size over bore, k/D [-], at most 0.1.

    >>> print(f"{nikuradse(1e7, 0.01):.5f}")
    0.03788
    """
    re = positive(reynolds, "reynolds")
    re = require(re, re >= 2000, "reynolds", "2000 or more")
    roughness = non_negative(relative_roughness, "relative_roughness")
    roughness = require(roughness, roughness <= 0.1, "relative_roughness", "at most 0.1")
    log_roughness = np.log10(np.maximum(roughness, 1e-300))
    bands = zip(*(measurements("nikuradse-bands", "band", name)[1] for name in "abc"), strict=True)
    factor = np.full(np.broadcast_shapes(re.shape, roughness.shape), np.nan)
    for (a, b, c), upper in zip(bands, _NIKURADSE_TOPS, strict=True):
        x = np.full(factor.shape, 6.0)
        for _ in range(30):  # each pass divides the error by five or more
            x = np.maximum(a + b * np.log10(re / x) + c * log_roughness, 1.0)
        factor = np.where(np.isnan(factor) & (roughness * re / x <= upper), x**-2, factor)
    return unwrapped(factor)
