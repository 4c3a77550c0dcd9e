"""Warnings for pressures beyond the limits that a description sets."""

from collections.abc import Mapping

import numpy as np

from tablegen.mains.network import Network
from tablegen.mains.study import worded
from tablegen.tables.definition import Wording


def past_limits(network: Network, reached: Mapping[str, tuple[float, float]]) -> list[Wording]:
    """`reached` is the lowest and the highest pressure at each node."""
    warnings = []
    limits = network.column("min pressure", -np.inf), network.column("max pressure", np.inf)
    for section, least, most in zip(network.sections, *limits, strict=True):
        lowest, highest = reached[section.end]
        for pressure, limit in [(lowest, least)] * bool(lowest < least - 0.005) + [
            (highest, most)
        ] * bool(highest > most + 0.005):
            warnings.append(
                worded(
                    "the pressure at {name} reaches {p} m, past its limit of {limit} m",
                    "la pression en {name} atteint {p} m, au-delà de sa limite de {limit} m",
                    section.end,
                    p=pressure,
                    limit=limit,
                )
            )
    return warnings
