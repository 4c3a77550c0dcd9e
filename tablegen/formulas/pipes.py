"""Flow and head loss in full circular pipes."""

import numpy as np
from numpy.typing import ArrayLike

from tablegen.formulas.arguments import FloatArray, between, non_negative, positive, require
from tablegen.formulas.friction import LAMINAR_LIMIT, friction_factor

GRAVITY = 9.81  # m/s², as in the Formulaire's water tables


def velocity(flow: ArrayLike, diameter: ArrayLike) -> FloatArray:
    """Mean speed [m/s] of a flow Q [m³/s] in a bore D [m]: V = 4 Q / (π D²).

    >>> print(f"{velocity(0.03142, 0.2):.3f}")
    1.000
    """
    return 4 / np.pi * non_negative(flow, "flow") / positive(diameter, "diameter") ** 2


def reynolds(speed: ArrayLike, diameter: ArrayLike, viscosity: ArrayLike) -> FloatArray:
    """Reynolds number Re = V D / ν, of V [m/s], D [m] and the kinematic viscosity ν [m²/s].

    >>> print(f"{reynolds(1, 0.1, 1e-6):.0f}")
    100000
    """
    v = non_negative(speed, "speed")
    return v * positive(diameter, "diameter") / positive(viscosity, "viscosity")


def velocity_head(speed: ArrayLike, gravity: ArrayLike = GRAVITY) -> FloatArray:
    """Kinetic head V² / 2g [m] of a speed V [m/s]. A fitting loses k times as much.

    >>> print(f"{velocity_head(2):.4f}")
    0.2039
    """
    return non_negative(speed, "speed") ** 2 / (2 * positive(gravity, "gravity"))


def darcy(
    friction: ArrayLike, speed: ArrayLike, diameter: ArrayLike, gravity: ArrayLike = GRAVITY
) -> FloatArray:
    """Head lost per length of pipe (Darcy-Weisbach): J = λ V² / (2 g D) [m/m].

    Args:
        friction: Darcy friction factor, λ [-].
        speed: mean speed, V [m/s].
        diameter: bore, D [m].
        gravity: g [m/s²].

    >>> print(f"{darcy(0.02, 1, 0.1):.5f}")
    0.01019
    """
    factor = non_negative(friction, "friction")
    return factor * velocity_head(speed, gravity) / positive(diameter, "diameter")


def head_loss(
    flow: ArrayLike,
    diameter: ArrayLike,
    roughness: ArrayLike,
    viscosity: ArrayLike,
    gravity: ArrayLike = GRAVITY,
    roughness_constant: ArrayLike = 3.71,
) -> FloatArray:
    """Head lost per length of pipe [m/m], by Darcy with `friction_factor`; zero at rest.

    Args:
        flow: Q [m³/s].
        diameter: bore, D [m].
        roughness: equivalent roughness, k [m].
        viscosity: kinematic viscosity, ν [m²/s].
        gravity: g [m/s²].
        roughness_constant: see `colebrook`.

    >>> print(f"{1000 * head_loss(0.6e-3, 0.04, 0.03e-3, 1.301e-6):.3f}")
    8.514
    """
    d = positive(diameter, "diameter")
    k = non_negative(roughness, "roughness")
    k = require(k, k <= d, "roughness", "at most the diameter")
    v = velocity(flow, d)
    re = reynolds(v, d, viscosity)
    return darcy(
        friction_factor(np.where(re == 0, 1, re), k / d, roughness_constant), v, d, gravity
    )


def flow_for_loss(
    gradient: ArrayLike,
    diameter: ArrayLike,
    roughness: ArrayLike,
    viscosity: ArrayLike,
    gravity: ArrayLike = GRAVITY,
) -> FloatArray:
    """The flow [m³/s] that loses `gradient` [m/m]: the inverse of `head_loss`, in closed form.

    A loss inside the jump from the laminar to the turbulent law gives the flow at Re 2400.

    >>> print(f"{1000 * flow_for_loss(8.514e-3, 0.04, 0.03e-3, 1.301e-6):.3f}")
    0.600
    """
    d = positive(diameter, "diameter")
    nu = positive(viscosity, "viscosity")
    k = non_negative(roughness, "roughness")
    scale = np.sqrt(2 * positive(gravity, "gravity") * d * non_negative(gradient, "gradient"))
    critical = LAMINAR_LIMIT * nu / d
    laminar = scale**2 * d / (64 * nu)
    turbulent = -2 * scale * np.log10(k / (3.71 * d) + 2.51 * nu / (d * np.maximum(scale, 1e-30)))
    speed: FloatArray = np.where(laminar < critical, laminar, np.maximum(turbulent, critical))
    return np.pi / 4 * d**2 * speed


def parallel_flows(
    total_flow: ArrayLike,
    diameters: ArrayLike,
    lengths: ArrayLike,
    roughness: ArrayLike,
    viscosity: ArrayLike,
) -> FloatArray:
    """Share a flow [m³/s] among pipes in parallel so that all lose the same head.

    Args:
        total_flow: Q [m³/s].
        diameters: one bore for each pipe [m].
        lengths: one length for each pipe, or one for all [m].
        roughness: one roughness for each pipe, or one for all [m].
        viscosity: kinematic viscosity, ν [m²/s].

    >>> print(parallel_flows(0.1, [0.2, 0.2], 100, 1e-4, 1.3e-6).round(6))
    [0.05 0.05]
    """
    total = non_negative(total_flow, "total_flow")
    d, length, k = np.broadcast_arrays(
        np.atleast_1d(positive(diameters, "diameters")),
        positive(lengths, "lengths"),
        non_negative(roughness, "roughness"),
    )
    shape = np.broadcast_shapes(total.shape, d.shape[:-1])
    total = np.broadcast_to(total, shape)[..., None]
    low = np.zeros_like(total)
    high = (head_loss(total, d, k, viscosity) * length).min(axis=-1, keepdims=True)
    for _ in range(70):  # bisection on the common loss, which works on whole arrays
        loss = (low + high) / 2
        flows = flow_for_loss(loss / length, d, k, viscosity)
        short = flows.sum(axis=-1, keepdims=True) < total
        low, high = np.where(short, loss, low), np.where(short, high, loss)
    return flows


def parallel_flow(
    total_flow: ArrayLike,
    diameter: ArrayLike,
    other_diameter: ArrayLike,
    roughness: ArrayLike,
    viscosity: ArrayLike,
) -> FloatArray:
    """The flow [m³/s] in the first of two pipes of equal length; see `parallel_flows`.

    >>> print(f"{parallel_flow(0.1, 0.2, 0.2, 1e-4, 1.3e-6):.3f}")
    0.050
    """
    total, first, second, k, nu = np.broadcast_arrays(
        total_flow, diameter, other_diameter, roughness, viscosity
    )
    pair = np.stack([first, second], axis=-1)
    return parallel_flows(total, pair, 1.0, k[..., None], nu[..., None])[..., 0][()]


def flow_units(diameter: ArrayLike) -> FloatArray:
    """Relative capacity of a bore [m] at a given slope: 10 (D / 0.1 m)^2.62.

    The Formulaire prints these units with no formula. This law is fitted to its table.

    >>> print(f"{flow_units(0.15):.1f}")
    28.9
    """
    return 10 * (positive(diameter, "diameter") / 0.1) ** 2.62


def manning_loss(speed: ArrayLike, diameter: ArrayLike, manning_n: ArrayLike) -> FloatArray:
    """Head lost per length of a full pipe (Manning): J = (n V)² / (D/4)^(4/3) [m/m].

    Args:
        speed: mean speed, V [m/s].
        diameter: bore, D [m].
        manning_n: Manning's n [s/m^(1/3)].

    >>> print(f"{manning_loss(1, 1, 0.01):.3e}")
    6.350e-04
    """
    n = positive(manning_n, "manning_n")
    return (n * non_negative(speed, "speed")) ** 2 / (positive(diameter, "diameter") / 4) ** (4 / 3)


def hazen_williams_loss(
    speed: ArrayLike, diameter: ArrayLike, coefficient: ArrayLike
) -> FloatArray:
    """Head lost per length of a full water pipe (Hazen-Williams) [m/m].

    V = 0.849 C (D/4)^0.63 J^0.54, solved for J; for turbulent flow of cold water.

    Args:
        speed: mean speed, V [m/s].
        diameter: bore, D [m].
        coefficient: Hazen-Williams' C [-].

    >>> print(f"{hazen_williams_loss(1.925, 0.25, 120):.5f}")
    0.01632
    """
    radius = positive(diameter, "diameter") / 4
    c = positive(coefficient, "coefficient")
    return (non_negative(speed, "speed") / (0.849 * c * radius**0.63)) ** (1 / 0.54)


def vibert_diameter(
    flow: ArrayLike, duty: ArrayLike, energy_price: ArrayLike, pipe_price: ArrayLike
) -> FloatArray:
    """Economic bore of a pumped main (Vibert): D = 1.456 (n e / f)^0.154 Q^0.46 [m].

    The factor assumes that the main is paid off at 8 % over 50 years.

    Args:
        flow: Q [m³/s].
        duty: share of the day that the pump runs, n [-].
        energy_price: e, per kilowatt-hour.
        pipe_price: f, per kilogram of pipe laid, in the same currency.

    >>> print(vibert_diameter(1, 1, 2, 2))
    1.456
    """
    prices = positive(energy_price, "energy_price") / positive(pipe_price, "pipe_price")
    n = between(duty, "duty", 0, 1)
    return 1.456 * (n * prices) ** 0.154 * non_negative(flow, "flow") ** 0.46
