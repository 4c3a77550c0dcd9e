"""The head line and the piezometric line along a main (Bernoulli)."""

import numpy as np

from tablegen import formulas
from tablegen.formulas.arguments import FloatArray
from tablegen.mains.limits import past_limits
from tablegen.mains.losses import fitting_coefficients, gradients
from tablegen.mains.network import VAPOUR_HEAD, Network, along
from tablegen.mains.study import (
    BORE,
    FLOW,
    FROM,
    HEAD,
    PIPE,
    PRESSURE,
    SPEED,
    TO,
    Series,
    Study,
    profile,
    worded,
)
from tablegen.tables.definition import Wording

_PIEZOMETRIC = Wording("piezometric head", "cote piézométrique")


def head_line(network: Network) -> Study:
    """Fittings act at the start of their section, but for an exit, which acts at its end."""
    flows, lengths = network.forward_flows, network.column("length")
    diameters, elevations = network.column("diameter"), network.elevations
    speeds = formulas.velocity(flows, diameters)
    kinetic = formulas.velocity_head(speeds, network.setting("gravity"))
    gradient = gradients(network, flows, diameters, network.column("roughness", np.nan))
    friction, fittings = gradient * lengths, fitting_coefficients(network) * kinetic
    source = network.setting("head")
    heads = source - along(friction + fittings, network.parents)
    in_pipe = heads + network.column("end fittings", 0.0) * kinetic  # just before any exit
    piezometric = in_pipe - kinetic
    pressures = piezometric - elevations
    distances = along(lengths, network.parents)

    inlet_heads = in_pipe + friction
    inlet_elevations = network.upstream(elevations, network.settings.get("elevation", np.nan))
    inlet_pressures = inlet_heads - kinetic - inlet_elevations
    lowest: dict[str, float] = {}
    for section, at_start, at_end in zip(network.sections, inlet_pressures, pressures, strict=True):
        for node, pressure in ((section.start, at_start), (section.end, at_end)):
            lowest[node] = float(np.fmin(lowest.get(node, np.inf), pressure))
    warnings = [
        _below_zero(node, pressure) for node, pressure in lowest.items() if pressure < -1e-9
    ]
    warnings += past_limits(
        network, {s.end: (p, p) for s, p in zip(network.sections, pressures, strict=True)}
    )
    reynolds = formulas.reynolds(speeds, diameters, network.setting("viscosity"))
    warnings += [
        worded(
            "the flow to {name} is transitional (Re {re}), so its loss is uncertain",
            "le régime vers {name} est de transition (Re {re}) : sa perte est incertaine",
            section.end,
            re=re,
        )
        for section, re in zip(network.sections, reynolds, strict=True)
        if formulas.flow_regime(re) == "transitional"
    ]

    path = network.path_to(len(heads) - 1 if network.is_series else int(np.argmin(pressures)))

    def traced(at_start: FloatArray, at_end: FloatArray) -> FloatArray:
        return np.column_stack([at_start[path], at_end[path]]).ravel()

    x = traced(distances - lengths, distances)
    curves = [
        (HEAD, np.append(0, x), np.append(source, traced(inlet_heads, in_pipe))),
        (_PIEZOMETRIC, x, traced(inlet_heads - kinetic, piezometric)),
        (PIPE, x, traced(inlet_elevations, elevations)),
    ]
    table = {
        "from": Series(FROM, "", None, np.array([s.start for s in network.sections])),
        "to": Series(TO, "", None, np.array([s.end for s in network.sections])),
        "distance": Series(Wording("distance", "distance"), "m", 0, distances),
        "diameter": Series(BORE, "mm", 1, 1000 * diameters),
        "flow": Series(FLOW, "l/s", 2, 1000 * flows),
        "speed": Series(SPEED, "m/s", 2, speeds),
        "friction": Series(Wording("friction", "frottement"), "m", 2, friction),
        "fittings": Series(Wording("fittings", "singularités"), "m", 2, fittings),
        "head": Series(HEAD, "m", 2, heads),
        "piezometric": Series(_PIEZOMETRIC, "m", 2, piezometric),
        "elevation": Series(Wording("elevation", "cote"), "m", 2, elevations),
        "pressure": Series(PRESSURE, "m", 2, pressures),
    }
    summary = {
        "source_head": Series(
            Wording("head at the source", "charge à la source"), "m", 2, np.array(source)
        ),
        "lowest_pressure": Series(
            Wording("lowest pressure", "pression minimale"), "m", 2, np.array(min(lowest.values()))
        ),
    }
    plots = [profile(network.sections[path[-1]].end, curves)]
    return Study(Wording("Head line", "Ligne de charge"), table, summary, plots, warnings)


def _below_zero(node: str, pressure: float) -> Wording:
    if pressure < VAPOUR_HEAD:
        return worded(
            "the pressure at {name} is below zero ({p} m), past a vacuum: this flow cannot pass",
            "la pression en {name} est négative ({p} m), au-delà du vide : ce débit ne peut passer",
            node,
            p=pressure,
        )
    return worded(
        "the pressure at {name} is below zero: {p} m, in the worst of the pipes that meet there",
        "la pression en {name} est négative : {p} m, dans le pire des tuyaux qui s'y joignent",
        node,
        p=pressure,
    )
