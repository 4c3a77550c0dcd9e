"""Steady losses in the sections of a network."""

from typing import NamedTuple

import numpy as np

from tablegen import formulas
from tablegen.errors import TablegenError
from tablegen.formulas.arguments import FloatArray
from tablegen.mains.network import Network

LAWS = ("friction", "roughness", "C")  # the names that give a wall, in the order of `Walls`


class Walls(NamedTuple):
    """For each law of friction its coefficient, with a row for each section; NaN if it has none."""

    friction: FloatArray  # a fixed Darcy factor, which comes before the others
    roughness: FloatArray
    hazen_williams: FloatArray

    @classmethod
    def of(cls, network: Network) -> "Walls":
        """A section's own value comes before a setting, whatever its law."""
        return cls(
            network.unless("friction", "roughness", "C"),
            network.unless("roughness", "C"),
            network.unless("C", "roughness"),
        )


def gradients(
    network: Network, flows: FloatArray, diameters: FloatArray, walls: Walls
) -> FloatArray:
    """Friction loss per length. The arrays broadcast, with one row for each section."""
    g, nu = network.setting("gravity"), network.setting("viscosity")
    fixed, roughness, c = np.broadcast_arrays(*walls)
    lacking = np.isnan(fixed) & np.isnan(roughness) & np.isnan(c)
    if lacking.any():
        where = network.sections[np.argwhere(lacking)[0, 0]].where
        raise TablegenError(f"{where}: roughness is missing, or else a Hazen-Williams C")
    speeds = formulas.velocity(flows, diameters)
    try:
        colebrook = formulas.head_loss(flows, diameters, np.nan_to_num(roughness), nu, g)
        hazen_williams = formulas.hazen_williams_loss(speeds, diameters, np.nan_to_num(c, nan=1))
    except formulas.DomainError as error:
        raise TablegenError(f"{network.file}: {error}") from None
    by_law = np.where(np.isnan(c), colebrook, hazen_williams)
    return np.where(np.isnan(fixed), by_law, fixed * formulas.velocity_head(speeds, g) / diameters)


def fitting_coefficients(network: Network) -> FloatArray:
    return network.column("start fittings", 0.0) + network.column("end fittings", 0.0)
