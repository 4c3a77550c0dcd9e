"""The cheapest commercial sizes for a main or a branched network (Labye)."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tablegen import formulas
from tablegen.errors import TablegenError
from tablegen.formulas.arguments import FloatArray
from tablegen.mains.cautions import assumed_levels, has_limits, outside_ranges, unused_settings
from tablegen.mains.least_cost import Design, Span, TooLittleHead, least_cost, least_heads
from tablegen.mains.limits import lower_limits, speeds_allowed, steady_limits
from tablegen.mains.losses import LAWS, Walls, gradients
from tablegen.mains.network import Network, Section, Size, along
from tablegen.mains.pump import lift_cost, pump_assumptions, pump_figures
from tablegen.mains.steady import Steady, kinetic_head_counts, steady_flow
from tablegen.mains.study import (
    BORE,
    FLOW,
    FROM,
    HEAD,
    PIPE,
    PRESSURE,
    SPEED,
    TO,
    Plot,
    Series,
    Study,
    figure,
    profile,
    worded,
)
from tablegen.mains.vocabulary import CLOSURE, PUMP
from tablegen.tables.definition import Wording

_IGNORED = ("diameter", "celerity", "wall", "modulus", "bulk modulus", "closure", *CLOSURE)


class _Piece(NamedTuple):
    """A length of one size."""

    section: int
    size: Size
    share: float
    reach: float  # the share of its section that is laid once it ends; 1 for the last piece


def size_network(network: Network) -> Study:
    """The results and the warnings are those of the head line through the pipes that are chosen."""
    if not network.sizes:
        raise TablegenError(
            f'{network.file}: no size to choose from; list them under "diameter" and "cost"'
        )
    if not network.forward_flows.any():
        raise TablegenError(f'{network.file}: nothing flows; give a "flow" or a column "demand"')
    choices, spans = _spans(network)
    energy = lift_cost(network)
    design = _design(network, spans, energy)
    pieces = [
        _Piece(index, sizes[i], shares[i], 1 - shares[i + 1 :].sum())
        for index, (sizes, shares) in enumerate(zip(choices, design.shares, strict=True))
        for i in np.flatnonzero(shares).tolist()
    ]
    laid = _laid(network, pieces, design.lift)
    flow = steady_flow(laid)
    table = _table(network, pieces, laid, flow)
    cost = float(table["cost"].values.sum())
    summary = {"pipe_cost": figure("cost of the pipes", "coût des tuyaux", cost)}
    pumped = energy is not None
    ignored = [*_IGNORED, *(() if pumped else PUMP)]
    ignored += LAWS * all(size.wall for size in network.sizes)
    warnings = [
        *network.notes,
        *unused_settings(network, "size", ignored),
        *assumed_levels(network, source_matters=has_limits(network)),
        *outside_ranges(laid, flow.speeds),
        *_not_proven(design),
        *steady_limits(laid, flow, pumped=pumped),
    ]
    if energy is not None:
        summary |= pump_figures(network, cost, design.lift, energy)
        warnings += pump_assumptions(network)
    title = Wording("Least-cost sizes", "Diamètres de moindre coût")
    return Study(title, table, summary, [_profile(laid, flow)], warnings, network.liquid)


def _spans(network: Network) -> tuple[list[list[Size]], list[Span]]:
    """For each section, the sizes that its speeds allow, and what each would cost and lose."""
    sizes = sorted(network.sizes, key=lambda size: -size.diameter)
    flows, lengths = network.flows[:, None], network.column("length")
    diameters, costs = np.array([[size.diameter, size.cost] for size in sizes]).T
    friction = gradients(network, flows, diameters, _walls(network, sizes)) * lengths[:, None]
    speeds = formulas.velocity(flows, diameters)
    kinetic = formulas.velocity_head(speeds, network.setting("gravity"))
    counted = np.where(kinetic_head_counts(network, speeds), kinetic, 0)
    fittings, exits = (network.column(f"{end} fittings", 0.0) for end in ("start", "end"))
    ends = network.elevations
    starts = network.upstream(ends, network.source_elevation)
    least, least_at_end = lower_limits(network, 0.0)
    if "elevation" not in network.settings:  # a level that is a guess must not cost pipe
        least = np.where(network.from_source, -np.inf, least)
    most = network.column("max pressure", np.inf)
    choices, spans = [], []
    for i, allowed in enumerate(speeds_allowed(network, speeds)):
        if not allowed.any():
            raise TablegenError(
                f"{network.sections[i].where}: no size keeps the speed within its limits; "
                f"they give {network.told(speeds[i].min(), 'speed', '.3g').split()[0]} "
                f"to {network.told(speeds[i].max(), 'speed', '.3g')}"
            )
        choices.append([sizes[j] for j in np.flatnonzero(allowed).tolist()])
        spans.append(
            Span(
                costs[allowed] * lengths[i],
                friction[i, allowed],
                fittings[i] * kinetic[i, allowed],
                exits[i] * kinetic[i, allowed],
                counted[i, allowed],
                (kinetic if exits[i] else counted)[i, allowed],
                (starts[i], ends[i]),
                least_at_end[i],
                least[i],
                most[i],
            )
        )
    return choices, spans


def _walls(network: Network, sizes: Sequence[Size]) -> Walls:
    """With a column for each size, whose own wall comes before the section's."""
    own = [bool(size.wall) for size in sizes]
    return Walls._make(
        np.where(own, [size.wall.get(law, np.nan) for size in sizes], values[:, None])
        for law, values in zip(LAWS, Walls.of(network), strict=True)
    )


def _design(network: Network, spans: Sequence[Span], energy: float | None) -> Design:
    source = network.setting("head")
    try:
        design = least_cost(spans, network.parents, source, energy)
    except TooLittleHead as short:
        raise TablegenError(
            f"{network.file}: too little head: even with the widest sizes allowed, "
            f'"{network.sections[short.section].end}" needs {network.told(short.needed)} at the '
            f"source, which has {network.told(source)}"
        ) from None
    if design is not None:
        return design
    needed = max(source, np.max(least_heads(spans, network.parents))) - network.source_elevation
    allowed = network.column("max pressure", np.inf)[network.from_source].min()
    cause = f"; the pump needs {network.told(needed)} at the least, and may have "
    cause += network.told(allowed)
    raise TablegenError(
        f"{network.file}: no choice of sizes keeps every pressure between its two limits"
        + cause * bool(energy is not None and needed > allowed)
    )


def _not_proven(design: Design) -> list[Wording]:
    warning = worded(
        "these sizes keep to the limits, but a choice up to {share} % cheaper may exist",
        "ces diamètres conviennent, mais un choix jusqu'à {share} % moins cher peut exister",
        share=100 * design.gap,
    )
    return [warning] * (design.gap > 1e-3)


def _laid(network: Network, pieces: Sequence[_Piece], lift: float) -> Network:
    """The network with a section for each piece, as it would be described to `line`."""
    ends = network.elevations
    starts = network.upstream(ends, network.source_elevation)
    sections: list[Section] = []
    parents, last_of = [], {-1: -1}
    for index, size, share, reach in pieces:
        whole, first = network.sections[index], index not in last_of
        values = {
            **{key: v for key, v in whole.values.items() if not (size.wall and key in LAWS)},
            **size.wall,
            "length": share * whole.values["length"],
            "diameter": size.diameter,
            "elevation": ends[index] + (1 - reach) * (starts[index] - ends[index]),
        }
        values |= {} if first else {"start fittings": 0.0}
        if reach < 1:
            values |= {"end fittings": 0.0, "demand": 0.0, "residual pressure": -np.inf}
        start = whole.start if first else sections[-1].end
        end = f"{whole.start}–{whole.end} ({size.name})" if reach < 1 else whole.end
        parents.append(last_of[network.parents[index] if first else index])
        last_of[index] = len(sections)
        sections.append(Section(start, end, whole.where, values))
    settings = {**network.settings, "head": network.setting("head") + lift}
    laid = replace(network, sections=sections, parents=parents, settings=settings)
    return replace(laid, guessed_elevation=network.source_elevation)


def _table(
    network: Network, pieces: Sequence[_Piece], laid: Network, flow: Steady
) -> dict[str, Series]:
    sections = [network.sections[piece.section] for piece in pieces]
    lengths, at_node = laid.column("length"), np.array([piece.reach == 1 for piece in pieces])
    costs = lengths * [piece.size.cost for piece in pieces]
    names = np.array([piece.size.name for piece in pieces])
    return {
        "from": Series(FROM, "", None, np.array([section.start for section in sections])),
        "to": Series(TO, "", None, np.array([section.end for section in sections])),
        "flow": Series(FLOW, "l/s", 2, 1000 * laid.flows),
        "size": Series(Wording("size", "tuyau"), "", None, names),
        "diameter": Series(BORE, "mm", 1, 1000 * laid.column("diameter")),
        "length": Series(Wording("length", "longueur"), "m", 1, lengths),
        "speed": Series(SPEED, "m/s", 2, flow.speeds),
        "loss": Series(Wording("loss", "perte"), "m", 2, flow.friction + flow.fittings),
        "pressure": Series(
            PRESSURE, "m", 2, np.where(at_node, flow.pressures + flow.leeway, np.nan)
        ),
        "cost": Series(Wording("cost", "coût"), "", 0, costs),
        "head": Series(HEAD, "m", 2, flow.heads),
    }


def _profile(laid: Network, flow: Steady) -> Plot:
    """Towards the farthest of the nodes that have the least pressure to spare."""
    distances = along(laid.column("length"), laid.parents)
    spare = flow.pressures + flow.leeway - lower_limits(laid, 0.0)[1]
    path = laid.path_to(int(np.argmin(spare.round(3) - 1e-12 * distances)))

    def traced(at_source: float, values: FloatArray) -> FloatArray:
        return np.append(at_source, values[path])

    x = traced(0, distances)
    curves = [
        (HEAD, x, traced(laid.setting("head"), flow.heads)),
        (PIPE, x, traced(laid.settings.get("elevation", np.nan), laid.elevations)),
    ]
    return profile(laid.sections[path[-1]].end, curves)
