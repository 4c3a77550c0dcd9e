"""Water hammer in pipes in series, between a reservoir and a closing valve or a stopping flow."""

import math

import numpy as np

from tablegen import formulas
from tablegen.errors import TablegenError
from tablegen.formulas.arguments import FloatArray
from tablegen.mains.characteristics import Outlet, Transient, integrate
from tablegen.mains.limits import past_limits
from tablegen.mains.losses import fitting_coefficients, gradients
from tablegen.mains.network import VAPOUR_HEAD, Network
from tablegen.mains.study import DISTANCE, FLOW, HEIGHT, PIPE, Plot, Series, Study, worded
from tablegen.tables.definition import Wording

_MOST_WORK = 2e9  # reaches times steps
_MOST_STEPS = 2e6
_CELERITY_ROOM = 0.002  # by which a celerity may be changed to give a whole count of reaches
_HIGHEST = Wording("highest head", "charge maximale")
_LOWEST = Wording("lowest head", "charge minimale")
_STEADY = Wording("steady head", "charge initiale")


def surge(network: Network) -> Study:
    if not network.is_series or np.ptp(network.flows) > 0:
        raise TablegenError(
            f"{network.file}: surge takes pipes in series, with one flow through all"
        )
    flow, g = float(network.flows[0]), network.setting("gravity")
    if flow == 0:
        raise TablegenError(f'{network.file}: nothing flows; give the setting "flow"')
    lengths, diameters = network.column("length"), network.column("diameter")
    flows, areas = np.abs(network.flows), np.pi / 4 * diameters**2
    losses = gradients(network, flows, diameters, network.column("roughness", np.nan)) * lengths
    losses += fitting_coefficients(network) * formulas.velocity_head(flows / areas, g)
    celerities = _celerities(network, diameters)
    travel = lengths / celerities
    step = network.settings.get("time step") or _time_step(travel)
    duration = network.settings.get("duration", network.setting("closure time") + 20 * travel.sum())
    if duration / step > _MOST_STEPS or duration / step * travel.sum() / step > _MOST_WORK:
        raise TablegenError(
            f'{network.file}: {duration / step:,.0f} time steps are too many; raise "time step"'
        )
    reaches = np.rint(travel / step).clip(1).astype(int)
    stretch = travel / (reaches * step)
    if np.abs(stretch - 1).max() > 0.15:
        raise TablegenError(
            f'{network.file}: "time step" must divide the travel times, '
            f"of which the least is {travel.min():.3g} s"
        )

    nodes = np.append(0, np.cumsum(reaches))
    x = np.append(0, np.cumsum(np.repeat(lengths / reaches, reaches)))
    inlet = network.settings.get("elevation", min(network.elevations[0], network.setting("head")))
    elevation = np.interp(x, x[nodes], np.append(inlet, network.elevations))
    steady = network.setting("head") - np.sign(flow) * np.interp(
        x, x[nodes], np.append(0, np.cumsum(losses))
    )
    floor = elevation + VAPOUR_HEAD * 1000 / network.setting("density")
    if (steady < floor).any():
        raise TablegenError(
            f"{network.file}: the head is too low to carry this flow even before the closure"
        )
    transient = integrate(
        np.repeat(celerities / (g * areas), reaches),
        np.repeat(losses / reaches / flow**2, reaches),
        network.setting("head"),
        flow,
        _outlet(network, flow, float(steady[-1]), float(elevation[-1])),
        step * np.arange(math.floor(duration / step + 1e-9) + 1),
        floor,
        nodes[1:].tolist(),
    )
    warnings = _warnings(transient, x, elevation, float(np.abs(stretch - 1).max()))
    if duration < network.setting("closure time") + 4 * travel.sum():
        warnings.append(
            Wording(
                "the duration is too short to be sure of the extremes",
                "la durée est trop courte pour garantir les extrêmes",
            )
        )
    reached = {
        s.end: (transient.lowest[i] - elevation[i], transient.highest[i] - elevation[i])
        for s, i in zip(network.sections, nodes[1:], strict=True)
    }
    warnings += past_limits(network, reached)
    return _study(network, transient, nodes.tolist(), x, elevation, steady, warnings)


def _celerities(network: Network, diameters: FloatArray) -> FloatArray:
    celerities = network.unless("celerity", "wall", "modulus")
    walls, moduli = network.column("wall", np.nan), network.column("modulus", np.nan)
    for index in np.flatnonzero(np.isnan(celerities)).tolist():
        if np.isnan(walls[index] + moduli[index]):
            raise TablegenError(
                f"{network.sections[index].where}: give a celerity, or a wall and a modulus"
            )
        liquid = network.setting("bulk modulus"), network.setting("density")
        celerities[index] = formulas.celerity(
            diameters[index], walls[index], moduli[index], *liquid
        )
    return celerities


def _time_step(travel: FloatArray) -> float:
    """The longest step that gives 40 reaches or more, and nearly a whole count to each pipe."""
    parts = math.ceil(40 * travel.min() / travel.sum())
    while True:
        counts = travel / (step := float(travel.min() / parts))
        if np.abs(counts / np.rint(counts) - 1).max() <= _CELERITY_ROOM:
            return step
        parts += 1


def _outlet(network: Network, flow: float, head: float, elevation: float) -> Outlet:
    """Either the flow, or the opening of a valve that discharges into the air, falls linearly."""
    time_to_close, law = (
        network.setting("closure time"),
        network.words.get("closure", "flow").lower(),
    )

    def opening(time: float) -> float:
        return max(1 - time / time_to_close, 0) if time_to_close else 0

    def valve(time: float, c: float, b: float) -> float:
        k = (opening(time) * flow) ** 2 / (head - elevation)  # Q² = k (H - z)
        return -b * k / 2 + math.sqrt((b * k / 2) ** 2 + k * max(c - elevation, 0))

    if law in ("flow", "débit"):
        return lambda time, c, b: flow * opening(time)
    if law not in ("valve", "vanne"):
        raise TablegenError(f'{network.file}: closure is "flow" or "valve", not "{law}"')
    if flow < 0 or head <= elevation:
        raise TablegenError(
            f"{network.file}: a valve needs a flow towards it, and pressure behind it"
        )
    return valve


def _warnings(
    transient: Transient, x: FloatArray, elevation: FloatArray, stretch: float
) -> list[Wording]:
    warnings = []
    pressure = transient.lowest - elevation
    if transient.parted_at is not None:
        warnings.append(
            worded(
                "the column parts at {x} m after {t} s, at the pressure of vapour. "
                "The results stop there: when it rejoins, the surge may be higher than any shown",
                "la colonne se rompt à {x} m après {t} s, à la pression de vapeur. "
                "Le calcul s'arrête là : à la refermeture, la surpression peut être plus forte",
                x=x[transient.parted_at],
                t=transient.times[-1],
            )
        )
    elif pressure.min() < -1e-9:
        warnings.append(
            worded(
                "the pressure falls below zero: {p} m, at {x} m from the reservoir",
                "la pression devient négative : {p} m, à {x} m du réservoir",
                p=pressure.min(),
                x=x[np.argmin(pressure)],
            )
        )
    if stretch > 0.01:
        warnings.append(
            worded(
                "this time step changes a travel time by {share} %",
                "ce pas de temps modifie un temps de parcours de {share} %",
                share=round(100 * stretch, 1),
            )
        )
    return warnings


def _study(
    network: Network,
    transient: Transient,
    nodes: list[int],
    x: FloatArray,
    elevation: FloatArray,
    steady: FloatArray,
    warnings: list[Wording],
) -> Study:
    names = [network.sections[0].start, *(section.end for section in network.sections)]
    shown = np.union1d(nodes, np.linspace(0, nodes[-1], 11).round().astype(int))
    name_at = dict(zip(nodes, names, strict=True))
    highest, lowest = transient.highest, transient.lowest
    top, bottom = (
        Wording("highest pressure", "pression maximale"),
        Wording("lowest pressure", "pression minimale"),
    )
    table = {
        "node": Series(
            Wording("node", "nœud"),
            "",
            None,
            np.array([name_at.get(i, "") for i in shown.tolist()]),
        ),
        "distance": Series(Wording("distance", "distance"), "m", 0, x[shown]),
        "elevation": Series(Wording("elevation", "cote"), "m", 2, elevation[shown]),
        "steady_head": Series(_STEADY, "m", 2, steady[shown]),
        "highest_head": Series(_HIGHEST, "m", 2, highest[shown]),
        "lowest_head": Series(_LOWEST, "m", 2, lowest[shown]),
        "highest_pressure": Series(top, "m", 2, (highest - elevation)[shown]),
        "lowest_pressure": Series(bottom, "m", 2, (lowest - elevation)[shown]),
    }
    summary = {
        "flow": Series(FLOW, "l/s", 2, np.array(1000 * network.flows[0])),
        "closure_time": Series(
            Wording("closure time", "temps de fermeture"),
            "s",
            2,
            np.array(network.setting("closure time")),
        ),
        "highest_pressure": Series(top, "m", 2, np.array((highest - elevation).max())),
        "lowest_pressure": Series(bottom, "m", 2, np.array((lowest - elevation).min())),
        "time_step": Series(
            Wording("time step", "pas de temps"),
            "s",
            4,
            np.array(np.diff(transient.times[:2]).sum()),
        ),
    }
    history = dict(zip(names[1:], transient.history.T, strict=True))
    plots = [
        Plot(
            Wording("Head against time", "Charge en fonction du temps"),
            Wording("time (s)", "temps (s)"),
            Wording("head (m)", "charge (m)"),
            [(Wording(name, name), transient.times, history[name]) for name in names[:0:-1][:4]],
        ),
        Plot(
            Wording("Envelope along the main", "Enveloppe le long de la conduite"),
            DISTANCE,
            HEIGHT,
            [
                (_HIGHEST, x, highest),
                (_LOWEST, x, lowest),
                (_STEADY, x, steady),
                (PIPE, x, elevation),
            ],
        ),
    ]
    return Study(
        Wording("Water hammer", "Coup de bélier"),
        table,
        summary,
        plots,
        warnings,
        transient.times,
        history,
    )
