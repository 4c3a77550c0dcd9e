"""Water hammer in pipes in series, between a reservoir and a closing valve or a stopping flow."""

import math

import numpy as np

from tablegen import formulas
from tablegen.errors import TablegenError
from tablegen.formulas.arguments import FloatArray
from tablegen.mains.cautions import assumed_levels, outside_ranges, unused_settings
from tablegen.mains.characteristics import Outlet, integrate
from tablegen.mains.envelope import envelope_limits, low_pressures, surge_study
from tablegen.mains.liquid import assumptions
from tablegen.mains.losses import Walls, fitting_coefficients, gradients
from tablegen.mains.network import Network
from tablegen.mains.study import Study, worded
from tablegen.mains.vocabulary import PUMP, STEADY
from tablegen.tables.definition import Wording

_MOST_WORK = 2e9  # reaches times steps
_MOST_STEPS = 2e6
_CELERITY_ROOM = 0.002  # by which a celerity may be changed to give a whole count of reaches
_STIFFEST = 400e9  # Pa, twice steel's modulus. That of a soft plastic, in MPa, is a larger number.
_TOO_STIFF = Wording(
    'no pipe has so high a "modulus"; if it is in MPa, Pa or psi, say so',
    "aucun tuyau n'a un module si élevé ; s'il est en MPa, Pa ou psi, le préciser",
)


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
    losses = gradients(network, flows, diameters, Walls.of(network)) * lengths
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
    elevation = np.interp(x, x[nodes], np.append(network.source_elevation, network.elevations))
    steady = network.setting("head") - np.sign(flow) * np.interp(
        x, x[nodes], np.append(0, np.cumsum(losses))
    )
    floor = elevation + network.vapour_head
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
    warnings = [
        *low_pressures(network, transient, x, elevation),
        *_coarse_run(stretch, duration < network.setting("closure time") + 4 * travel.sum()),
        *network.notes,
        *_about_the_inputs(network),
        *outside_ranges(network, flows / areas),
        *envelope_limits(network, transient, nodes.tolist(), x, elevation),
    ]
    return surge_study(network, transient, nodes.tolist(), x, elevation, steady, warnings)


def _about_the_inputs(network: Network) -> list[Wording]:
    computed = np.isnan(network.unless("celerity", "wall", "modulus"))
    ignored = [*PUMP, *STEADY, *["celerity"] * bool(computed.all())]
    ignored += [] if computed.any() else ["wall", "modulus", "bulk modulus"]
    return [
        *unused_settings(network, "surge", ignored),
        *assumed_levels(network, source_matters=True),
        *assumptions(network.assumed, "density", "bulk modulus") * bool(computed.any()),
        *[_TOO_STIFF] * bool((network.column("modulus", np.nan)[computed] > _STIFFEST).any()),
    ]


def _coarse_run(stretch: FloatArray, too_short: bool) -> list[Wording]:
    share = float(np.abs(stretch - 1).max())
    stretched = worded(
        "this time step changes a travel time by {share} %",
        "ce pas de temps modifie un temps de parcours de {share} %",
        share=round(100 * share, 1),
    )
    short = Wording(
        "the duration is too short to be sure of the extremes",
        "la durée est trop courte pour garantir les extrêmes",
    )
    return [stretched] * (share > 0.01) + [short] * bool(too_short)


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
