"""Steady losses in the sections of a network."""

import numpy as np

from tablegen import formulas
from tablegen.errors import TablegenError
from tablegen.formulas.arguments import FloatArray
from tablegen.mains.network import Network


def gradients(
    network: Network, flows: FloatArray, diameters: FloatArray, roughness: FloatArray
) -> FloatArray:
    """Friction loss per length: by a section's own `friction` if it has one, else by Colebrook.

    The arrays broadcast, with one row for each section.
    """
    g, nu = network.setting("gravity"), network.setting("viscosity")
    shape = np.broadcast_shapes(flows.shape, diameters.shape, roughness.shape)
    given = network.unless("friction", "roughness").reshape(-1, *[1] * (len(shape) - 1))
    lacking = np.broadcast_to(np.isnan(given) & np.isnan(roughness), shape)
    if lacking.any():
        raise TablegenError(
            f"{network.sections[np.argwhere(lacking)[0, 0]].where}: roughness is missing"
        )
    try:
        computed = formulas.head_loss(flows, diameters, np.nan_to_num(roughness), nu, g)
    except formulas.DomainError as error:
        raise TablegenError(f"{network.file}: {error}") from None
    kinetic = formulas.velocity_head(formulas.velocity(flows, diameters), g)
    return np.where(np.isnan(given), computed, given * kinetic / diameters)


def fitting_coefficients(network: Network) -> FloatArray:
    return network.column("start fittings", 0.0) + network.column("end fittings", 0.0)
