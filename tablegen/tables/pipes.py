"""A head-loss table, by any law, on a user's own pipes, roughnesses, flows and units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tablegen.errors import TablegenError
from tablegen.formulas.arguments import FloatArray
from tablegen.messages import say
from tablegen.tables.definition import Axis, Definition, Layout, Name, Part, PipeRoles, Wording
from tablegen.tables.digits import rounded, shortest
from tablegen.tables.flows import given_flows, round_flows
from tablegen.tables.losses import with_loss_unit
from tablegen.tables.materials import known_names
from tablegen.tables.series import Series
from tablegen.tables.settings import is_worded, resolve, with_settings
from tablegen.tables.systems import STATED_FIGURES, System, unit_for
from tablegen.tables.units import Unit, amount, convertible, parse_unit

_USUAL_SPEEDS = {"si": (0.5, 3.0), "us": (1.5 * 0.3048, 10 * 0.3048)}  # m/s, of a liquid
_BEYOND_USE = 5  # times the highest usual speed, past which a flow that was asked for is left out
_MOST_PIPES = 300
_MOST_FLOWS = 500
_MOST_ROUGHNESSES = 6
_VALUE_COLUMNS, _MOST_PER_PAGE = 8, 6


@dataclass(frozen=True)
class Pipe:
    bore: float  # mm
    name: str = ""


@dataclass(frozen=True)
class PipeChoices:
    pipes: Sequence[Pipe] = ()
    roughness: Sequence[str | float] = ()
    speeds: tuple[float, float] | None = None  # m/s
    flow_unit: str | None = None
    loss_unit: str | None = None
    flows: Sequence[str | float] = ()
    series: Series | None = None

    def __bool__(self) -> bool:
        return self != PipeChoices()


def with_material(definition: Definition, series: Series | None) -> Definition:
    """The roughness, C or n of a series' material, until the user gives another."""
    roles = definition.pipes
    if series is None or roles is None or not roles.roughness:
        return definition
    if series.material not in (n.key for n in known_names(definition.inputs[roles.roughness])):
        return definition
    return _with_roughness(definition, roles, [series.material])


def with_pipes(definition: Definition, choices: PipeChoices) -> Definition:
    roles = definition.pipes
    if roles is None or not choices:
        return definition
    definition = replace(definition, built_in=False)  # it is no longer the table of the print
    if choices.roughness and roles.roughness:
        definition = _with_roughness(definition, roles, choices.roughness)
    if choices.loss_unit:
        definition = with_loss_unit(definition, roles.loss, choices.loss_unit)
    if replace(choices, roughness=(), loss_unit=None) or len(choices.roughness) > 2:
        definition = _with_new_rows(definition, roles, choices)
    return definition


def _with_roughness(
    definition: Definition, roles: PipeRoles, given: Sequence[str | float]
) -> Definition:
    if roles.roughness in definition.constants:
        constant = definition.constants[roles.roughness]
        if len(given) > 1 or not (constant.unit.text or is_worded(given[0])):
            raise TablegenError(
                say(
                    "for {table}, --roughness takes one material; give a "
                    "number with --set {constant}=...",
                    table=definition.name,
                    constant=constant.name,
                )
            )
        return with_settings(definition, {constant.name: given[0]})
    axis = definition.axes[roles.roughness]
    found = [resolve(axis, item) for item in given]
    values = np.unique([_as_stated(value, definition.system) for value, _ in found])
    if values[0] < 0 or not np.isfinite(values).all() or len(values) > _MOST_ROUGHNESSES:
        raise TablegenError(
            say("give one to {limit} roughnesses, none below zero", limit=_MOST_ROUGHNESSES)
        )
    parts = tuple(replace(p, values={**p.values, axis.name: values}) for p in definition.parts)
    return replace(
        definition,
        axes={**definition.axes, axis.name: replace(axis, values=values)},
        parts=parts,
        layout=replace(definition.layout, per_page=min(3, 10 // (len(values) + 1))),
    )


def _as_stated(value: float, system: System) -> float:
    return rounded(value, STATED_FIGURES) if system == "us" else value


def _with_new_rows(definition: Definition, roles: PipeRoles, choices: PipeChoices) -> Definition:
    """Flows run down the page and pipes across it, whatever the layout of the definition."""
    flow, diameter = _flow_axis(definition, roles, choices), _pipe_axis(definition, roles, choices)
    asked = _asked_flows(flow, choices.flows)
    low, high = _speeds(definition, roles, choices)

    def flows_at(speed: float, bores: FloatArray) -> FloatArray:
        return speed * flow.unit.from_si(np.pi / 4 * diameter.unit.to_si(bores) ** 2)

    sizes = diameter.values
    if asked.size:
        ranges = given_flows(asked, flows_at(low, sizes), flows_at(high, sizes))[1]
        sizes = sizes[[ends is not None for ends in ranges]]
    if not sizes.size:
        raise TablegenError(
            say(
                "none of these flows, in {unit}, runs at {speeds} in any of the pipes",
                unit=flow.unit.text,
                speeds=_stated(low, high, definition),
            )
        )
    per_page, parts = _per_page(definition, roles, choices), []
    for bores in np.array_split(sizes, -(-len(sizes) // per_page)):
        limits = flows_at(low, bores), flows_at(high, bores)
        flows, ranges = given_flows(asked, *limits) if asked.size else round_flows(*limits)
        boxes = tuple(
            {diameter.name: (bore, bore), flow.name: ends}
            for bore, ends in zip(bores.tolist(), ranges, strict=True)
            if ends
        )
        grid = {flow.name: flows, diameter.name: bores}
        parts.append(
            Part({n: grid.get(n, axis.values) for n, axis in definition.axes.items()}, boxes)
        )
    flows = np.unique(np.concatenate([part.values[flow.name] for part in parts]))
    decimals = min(max(-shortest(value)[1] for value in flows.tolist()), 2)
    axes = {
        flow.name: replace(flow, values=flows, decimals=0 if choices.series else decimals),
        diameter.name: replace(diameter, values=sizes),
    }
    others = (name for name in definition.axes if name not in axes)
    rule = definition.printed_where
    return replace(
        definition,
        axes={**definition.axes, **axes},
        parts=tuple(parts),
        layout=Layout(
            flow.name,
            (diameter.name, *others),
            per_page=per_page,
            blank=definition.layout.blank,
            blank_legend=definition.layout.blank_legend,
        ),
        printed_where=None if rule and set(rule.names) == {"V"} else rule,  # the speeds replace it
        series=choices.series.title if choices.series else Wording(),
    )


def left_out(definition: Definition, choices: PipeChoices) -> list[str]:
    """Warnings for the flows, and the pipes of a user's list, that have no cell at all."""
    roles = definition.pipes
    if roles is None or not choices.flows:
        return []
    flow, diameter = definition.axes[roles.flow], definition.axes[roles.diameter]
    bores = [name.value for name in _names(choices.pipes, diameter.unit, definition.system)]
    speeds = _stated(*_speeds(definition, roles, choices), definition)
    return [
        f"{definition.name} leaves out {axis.symbol} = {', '.join(f'{v:g}' for v in lost[:8])}"
        f"{'...' * (len(lost) > 8)} {axis.unit.text}, for want of a speed of {speeds}; see --speeds"
        for axis, asked in ((flow, _asked_flows(flow, choices.flows)), (diameter, bores))
        if (lost := np.setdiff1d(asked, axis.values).tolist())
    ]


def _stated(low: float, high: float, definition: Definition) -> str:
    unit = unit_for("speed", definition.system)
    return say(
        "{low:g} to {high:g} {unit}", low=unit.from_si(low), high=unit.from_si(high), unit=unit.text
    )


def _speeds(definition: Definition, roles: PipeRoles, choices: PipeChoices) -> tuple[float, float]:
    low, high = choices.speeds or roles.speeds or _USUAL_SPEEDS[definition.system]
    if not 0 < low < high < math.inf:
        given = _stated(low, high, definition)
        raise TablegenError(
            say("speeds must be a lower and a higher one, above zero, not {given}", given=given)
        )
    return (0, _BEYOND_USE * high) if choices.flows and not choices.speeds else (low, high)


def _per_page(definition: Definition, roles: PipeRoles, choices: PipeChoices) -> int:
    roughness = definition.axes.get(roles.roughness)
    if roughness and not choices.series:
        return definition.layout.per_page or 3
    width = sum(
        len(roughness.values) if roughness and roughness.name in inputs else 1
        for quantity in definition.numeric
        if roles.diameter in (inputs := definition.inputs_of(quantity.name))
    )
    return min(max((_VALUE_COLUMNS + (width > 2)) // max(width, 1), 1), _MOST_PER_PAGE)


def _flow_axis(definition: Definition, roles: PipeRoles, choices: PipeChoices) -> Axis:
    flow = definition.axes[roles.flow]
    if not choices.flow_unit:
        return flow
    flow = replace(flow, unit=parse_unit(choices.flow_unit))
    if not convertible(flow.unit, Unit("m3/s")):
        raise TablegenError(
            say(
                '"{flow_unit}" is not a unit of flow, like l/s, m3/h or gpm',
                flow_unit=choices.flow_unit,
            )
        )
    return flow


def _asked_flows(flow: Axis, given: Sequence[str | float]) -> FloatArray:
    flows = np.unique([rounded(amount(item, flow.unit), STATED_FIGURES) for item in given])
    if not ((flows > 0) & np.isfinite(flows)).all() or len(flows) > _MOST_FLOWS:
        raise TablegenError(say("give one to {limit} flows, all above zero", limit=_MOST_FLOWS))
    return flows


def _pipe_axis(definition: Definition, roles: PipeRoles, choices: PipeChoices) -> Axis:
    diameter, system = definition.axes[roles.diameter], definition.system
    if series := choices.series:
        unit, decimals = unit_for("bore", system), series.decimals(system)
        names = tuple(
            Name(
                f"{series.key} {size.name.en}", size.name, round(unit.from_si(size.bore), decimals)
            )
            for size in series.sizes(system)
        )
        diameter = replace(diameter, unit=unit, decimals=decimals)
    elif choices.pipes:
        names = _names(choices.pipes, diameter.unit, system)
    else:
        return diameter
    return replace(
        diameter,
        symbol="D" if diameter.bare else diameter.symbol,
        bare=False,
        values=np.array([name.value for name in names]),
        names=names * any(name.key for name in names),
    )


def _names(pipes: Sequence[Pipe], unit: Unit, system: System) -> tuple[Name, ...]:
    """Pipes of one bore share a column."""
    if len(pipes) > _MOST_PIPES:
        raise TablegenError(
            say(
                "{pipes:,} pipes are more than the limit of {limit}",
                pipes=len(pipes),
                limit=_MOST_PIPES,
            )
        )
    by_bore: dict[float, list[str]] = {}
    for pipe in pipes:
        if not 0 < pipe.bore < 1e5:
            raise TablegenError(
                say("a diameter must be above 0 and below 100 m, not {bore:g} mm", bore=pipe.bore)
            )
        bore = rounded(unit.from_si(pipe.bore / 1000), 5 if system == "us" else STATED_FIGURES)
        by_bore.setdefault(bore, []).append(pipe.name)
    texts = {bore: ", ".join(filter(None, names)) for bore, names in sorted(by_bore.items())}
    return tuple(Name(text, Wording(text, text), bore) for bore, text in texts.items())
