"""Water hammer in a single pipe."""

import numpy as np
from numpy.typing import ArrayLike

from tablegen.formulas.arguments import FloatArray, non_negative, positive
from tablegen.formulas.pipes import GRAVITY


def celerity(
    diameter: ArrayLike,
    thickness: ArrayLike,
    wall_modulus: ArrayLike,
    bulk_modulus: ArrayLike = 2.05e9,
    density: ArrayLike = 1000.0,
) -> FloatArray:
    """Speed of a pressure wave: a = 1 / √(ρ (1/ε + D / (E e))) [m/s].

    Args:
        diameter: bore, D [m].
        thickness: wall thickness, e [m].
        wall_modulus: Young's modulus of the wall, E [Pa].
        bulk_modulus: of the liquid, ε [Pa]; by default, water at 10 °C.
        density: of the liquid, ρ [kg/m³].

    >>> print(f"{celerity(0.3, 0.0072, 1.7e11):.2f}")
    1168.09
    """
    stiffness = positive(wall_modulus, "wall_modulus") * positive(thickness, "thickness")
    give = 1 / positive(bulk_modulus, "bulk_modulus") + positive(diameter, "diameter") / stiffness
    return 1 / np.sqrt(positive(density, "density") * give)


def allievi_surge(
    speed_change: ArrayLike, wave_speed: ArrayLike, gravity: ArrayLike = GRAVITY
) -> FloatArray:
    """Surge Δh = a ΔV / g [m] of a change of speed ΔV [m/s] quicker than 2 L / a (Allievi).

    >>> print(allievi_surge(1, 1000, 10))
    100.0
    """
    change = non_negative(speed_change, "speed_change")
    return positive(wave_speed, "wave_speed") * change / positive(gravity, "gravity")


def michaud_surge(
    speed_change: ArrayLike, length: ArrayLike, duration: ArrayLike, gravity: ArrayLike = GRAVITY
) -> FloatArray:
    """Surge Δh = 2 L ΔV / (g T) [m] of a linear change that takes T >= 2 L / a (Michaud).

    >>> print(michaud_surge(1, 1000, 10, 10))
    20.0
    """
    change = non_negative(speed_change, "speed_change") / positive(duration, "duration")
    return 2 * positive(length, "length") * change / positive(gravity, "gravity")


def surge_head(
    speed_change: ArrayLike,
    length: ArrayLike,
    duration: ArrayLike,
    wave_speed: ArrayLike,
    gravity: ArrayLike = GRAVITY,
) -> FloatArray:
    """Surge [m] of a linear change of speed: Allievi's up to T = 2 L / a, then Michaud's.

    >>> print(surge_head(1, 1000, [0, 2, 10], 1000, 10))
    [100. 100.  20.]
    """
    round_trip = 2 * positive(length, "length") / positive(wave_speed, "wave_speed")
    time = np.maximum(non_negative(duration, "duration"), round_trip)
    return michaud_surge(speed_change, length, time, gravity)
