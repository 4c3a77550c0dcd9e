"""The cheapest commercial sizes for a main or a branched network (Labye)."""

import numpy as np

from tablegen import formulas
from tablegen.errors import TablegenError
from tablegen.formulas.arguments import FloatArray
from tablegen.mains.least_cost import TooLittleHead, least_cost
from tablegen.mains.losses import fitting_coefficients, gradients
from tablegen.mains.network import Network, along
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
)
from tablegen.tables.definition import Wording


def size_network(network: Network) -> Study:
    """As in Labye's method, the kinetic head is left out of the pressures."""
    sizes = sorted(network.sizes, key=lambda size: -size.diameter)  # the wider is laid first
    if not sizes:
        raise TablegenError(
            f'{network.file}: no size to choose from; list them under "diameter" and "cost"'
        )
    flows, lengths, elevations = network.forward_flows, network.column("length"), network.elevations
    if not flows.any():
        raise TablegenError(f'{network.file}: nothing flows; give a "flow" or a column "demand"')
    diameters, costs = np.array([[size.diameter, size.cost] for size in sizes]).T
    own = np.array([np.nan if size.roughness is None else size.roughness for size in sizes])
    roughness = np.where(np.isnan(own), network.column("roughness", np.nan)[:, None], own)
    speeds = formulas.velocity(flows[:, None], diameters)
    kinetic = formulas.velocity_head(speeds, network.setting("gravity"))
    gradient = gradients(network, flows[:, None], diameters, roughness)
    gradient += (fitting_coefficients(network) / lengths)[:, None] * kinetic
    lowest = elevations + network.column("min pressure", 0.0)
    source, lift_cost = network.setting("head"), _lift_cost(network)
    try:
        laid, lift = least_cost(
            lengths,
            network.parents,
            np.where(_allowed(network, speeds), gradient, np.nan),
            costs,
            source,
            lowest,
            elevations + network.column("max pressure", np.inf),
            lift_cost,
        )
    except TooLittleHead as short:
        raise TablegenError(
            f"{network.file}: too little head: even with the widest sizes allowed, "
            f'"{network.sections[short.section].end}" needs {short.needed:.2f} m at the source, '
            f"which has {source:.2f} m"
        ) from None

    losses = laid * gradient
    ends = source + lift - along(losses.sum(axis=1), network.parents)
    section, size = np.nonzero(laid)
    to_go = (laid.sum(axis=1)[:, None] - laid.cumsum(axis=1))[section, size]
    heads = (network.upstream(ends, source + lift)[:, None] - losses.cumsum(axis=1))[section, size]
    pipes = [network.sections[index] for index in section.tolist()]
    table = {
        "from": Series(FROM, "", None, np.array([pipe.start for pipe in pipes])),
        "to": Series(TO, "", None, np.array([pipe.end for pipe in pipes])),
        "flow": Series(FLOW, "l/s", 2, 1000 * flows[section]),
        "size": Series(
            Wording("size", "tuyau"), "", None, np.array([sizes[i].name for i in size.tolist()])
        ),
        "diameter": Series(BORE, "mm", 1, 1000 * diameters[size]),
        "length": Series(Wording("length", "longueur"), "m", 1, laid[section, size]),
        "speed": Series(SPEED, "m/s", 2, speeds[section, size]),
        "loss": Series(Wording("loss", "perte"), "m", 2, losses[section, size]),
        "pressure": Series(
            PRESSURE, "m", 2, np.where(to_go < 1e-6, heads - elevations[section], np.nan)
        ),
        "cost": Series(Wording("cost", "coût"), "", 0, laid[section, size] * costs[size]),
    }
    distances = along(lengths, network.parents)
    path = network.path_to(int(np.argmin((ends - lowest).round(6) - 1e-12 * distances)))
    on_path = np.isin(section, path)
    curves = [
        (
            HEAD,
            np.append(0, (distances[section] - to_go)[on_path]),
            np.append(source + lift, heads[on_path]),
        ),
        (
            PIPE,
            np.append(0, distances[path]),
            np.append(network.settings.get("elevation", np.nan), elevations[path]),
        ),
    ]
    summary = _summary(network, float((laid * costs).sum()), lift, lift_cost)
    plots = [profile(network.sections[path[-1]].end, curves)]
    return Study(Wording("Least-cost sizes", "Diamètres de moindre coût"), table, summary, plots)


def _allowed(network: Network, speeds: FloatArray) -> FloatArray:
    low, high = network.settings.get("min speed", 0), network.settings.get("max speed", np.inf)
    allowed = ((speeds >= low) | (speeds == 0)) & (speeds <= high)
    for index in np.flatnonzero(~allowed.any(axis=1)).tolist():
        raise TablegenError(
            f"{network.sections[index].where}: no size keeps the speed within its limits; "
            f"they give {speeds[index].min():.3g} to {speeds[index].max():.3g} m/s"
        )
    return np.asarray(allowed)


def _source_flow(network: Network) -> float:
    return float(network.flows[np.array(network.parents) < 0].sum())


def _lift_cost(network: Network) -> float | None:
    """The present value of the energy that one metre of lift takes over the main's life."""
    settings = network.settings
    if not settings.keys() & {"energy price", "efficiency", "hours per day", "price per kg"}:
        return None
    efficiency, hours = network.setting("efficiency"), network.setting("hours per day")
    rate, years = settings.get("interest", 0.08), settings.get("years", 50)
    if efficiency > 1 or rate > 0.5 or hours > 24:
        raise TablegenError(
            f"{network.file}: write efficiency and interest like 70 % or 0.7, "
            "and at most 24 hours per day"
        )
    kilowatts = (
        settings["density"] * settings["gravity"] * _source_flow(network) / efficiency / 1000
    )
    annuity = (1 - (1 + rate) ** -years) / rate if rate else years
    return float(kilowatts * hours * 365 * network.setting("energy price") * annuity)


def _summary(
    network: Network, pipes: float, lift: float, lift_cost: float | None
) -> dict[str, Series]:
    def figure(en: str, fr: str, value: float, unit: str = "", decimals: int = 2) -> Series:
        return Series(Wording(en, fr), unit, decimals, np.array(value))

    summary = {"pipe_cost": figure("cost of the pipes", "coût des tuyaux", pipes)}
    if lift_cost is None:
        return summary
    summary |= {
        "lift": figure("lift of the pump", "hauteur de refoulement", lift, "m"),
        "energy_cost": figure(
            "present cost of the energy", "coût actualisé de l'énergie", lift * lift_cost
        ),
        "total_cost": figure("total cost", "coût total", pipes + lift * lift_cost),
    }
    if "price per kg" in (settings := network.settings):
        duty, prices = (
            settings["hours per day"] / 24,
            (settings["energy price"], settings["price per kg"]),
        )
        vibert = 1000 * float(formulas.vibert_diameter(_source_flow(network), duty, *prices))
        summary["vibert_diameter"] = figure(
            "Vibert's estimate of the bore", "diamètre estimé selon Vibert", vibert, "mm", 0
        )
    return summary
