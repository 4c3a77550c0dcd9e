"""A head-loss table on a user's own pipes, roughnesses and units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tablegen.errors import TablegenError
from tablegen.formulas.arguments import FloatArray
from tablegen.tables.definition import Definition, Name, Part, PipeRoles, Wording
from tablegen.tables.digits import Digits, shortest
from tablegen.tables.expressions import parse_expression
from tablegen.tables.settings import resolve
from tablegen.tables.units import Unit, convertible, parse_unit

PRINT_SPEEDS = (0.5, 3.0)  # m/s

_MOST_ROWS = 56
_MOST_PIPES = 300
_MOST_ROUGHNESSES = 6
# Round flows within a decade, in tenths; the finest ladder that fits a page is used.
_LADDERS = (
    [*range(10, 30), *range(30, 60, 2), *range(60, 100, 5)],
    [*range(10, 20), *range(20, 40, 2), *range(40, 100, 5)],
    [*range(10, 20, 2), *range(20, 40, 5), *range(40, 100, 10)],
    [10, 15, 20, 30, 50, 70],
)


@dataclass(frozen=True)
class Pipe:
    bore: float  # mm
    name: str = ""


@dataclass(frozen=True)
class PipeChoices:
    pipes: Sequence[Pipe] = ()
    roughness: Sequence[str | float] = ()
    speeds: tuple[float, float] | None = None
    flow_unit: str | None = None
    loss_unit: str | None = None

    def __bool__(self) -> bool:
        return self != PipeChoices()


def with_pipes(definition: Definition, choices: PipeChoices) -> Definition:
    roles = definition.pipes
    if roles is None or not choices:
        return definition
    definition = replace(definition, built_in=False)  # it is no longer the table of the print
    if choices.roughness:
        definition = _with_roughness(definition, roles, choices.roughness)
    if choices.loss_unit:
        definition = _with_loss_unit(definition, roles, parse_unit(choices.loss_unit))
    if choices.pipes or choices.speeds or choices.flow_unit or len(choices.roughness) > 2:
        definition = _with_new_rows(definition, roles, choices)
    return definition


def _with_roughness(
    definition: Definition, roles: PipeRoles, given: Sequence[str | float]
) -> Definition:
    axis = definition.axes[roles.roughness]
    values = np.unique([resolve(axis, item)[0] for item in given])
    if values[0] < 0 or not np.isfinite(values).all() or len(values) > _MOST_ROUGHNESSES:
        raise TablegenError(f"give one to {_MOST_ROUGHNESSES} roughnesses, none below zero")
    parts = tuple(replace(p, values={**p.values, axis.name: values}) for p in definition.parts)
    return replace(
        definition,
        axes={**definition.axes, axis.name: replace(axis, values=values)},
        parts=parts,
        layout=replace(definition.layout, per_page=min(3, 10 // (len(values) + 1))),
    )


def _with_loss_unit(definition: Definition, roles: PipeRoles, unit: Unit) -> Definition:
    loss = definition.quantities[roles.loss]
    assert loss.formula is not None
    if convertible(unit, parse_unit("Pa/m")):
        if not {"nu", "rho", "g"} <= definition.constants.keys():
            raise TablegenError(
                f"{definition.name} needs constants nu, rho and g to give a pressure"
            )
        if definition.constants["nu"].changed and not definition.constants["rho"].changed:
            raise TablegenError("a loss as a pressure needs the fluid's density: add --set rho=...")
        loss = replace(
            loss,
            formula=parse_expression(f"rho * g * ({loss.formula.text})"),
            symbol="Δp/L",
            label=Wording("pressure loss", "perte de pression"),
        )
        definition = replace(
            definition, equations=(*definition.equations, r"\frac{\Delta p}{L} = \rho g J")
        )
        usual = 9.81  # Pa/m in one m/km of water
    elif convertible(unit, Unit("m/m")) and "/" in unit.text:
        usual = 1e-3
    else:
        raise TablegenError(f'"{unit.text}" is not a loss per length, like m/km, Pa/m or psi/100ft')
    decimals = max(round(3 - math.log10(usual / unit.factor)), 0)  # as fine as 0.001 m/km
    loss = replace(loss, unit=unit, digits=Digits(decimals=decimals, least_significant=2))
    return replace(definition, quantities={**definition.quantities, loss.name: loss})


def _with_new_rows(definition: Definition, roles: PipeRoles, choices: PipeChoices) -> Definition:
    flow, diameter = definition.axes[roles.flow], definition.axes[roles.diameter]
    if choices.flow_unit:
        flow = replace(flow, unit=parse_unit(choices.flow_unit))
        if not convertible(flow.unit, Unit("m3/s")):
            raise TablegenError(
                f'"{choices.flow_unit}" is not a unit of flow, like l/s, m3/h or gpm'
            )
    if choices.pipes:
        names = _names(choices.pipes, diameter.unit)
        named = any(pipe.name for pipe in choices.pipes)
        values = np.array([name.value for name in names])
        diameter = replace(diameter, symbol="D", bare=False, values=values, names=names * named)
    low, high = choices.speeds or PRINT_SPEEDS
    if not 0 < low < high < math.inf:
        raise TablegenError(
            f"speeds must be a lower and a higher one, above zero, not {low:g} and {high:g}"
        )

    parts = []
    pages = -(-len(diameter.values) // (definition.layout.per_page or 3))
    for bores in np.array_split(diameter.values, pages):
        per_speed = flow.unit.from_si(np.pi / 4 * diameter.unit.to_si(bores) ** 2)
        flows, ranges = _round_flows(low * per_speed, high * per_speed)
        boxes = tuple(
            {diameter.name: (bore, bore), flow.name: ends}
            for bore, ends in zip(bores.tolist(), ranges, strict=True)
        )
        grid = {flow.name: flows, diameter.name: bores}
        parts.append(
            Part({n: grid.get(n, axis.values) for n, axis in definition.axes.items()}, boxes)
        )
    flows = np.unique(np.concatenate([part.values[flow.name] for part in parts]))
    decimals = min(max(-shortest(value)[1] for value in flows.tolist()), 2)
    axes = {flow.name: replace(flow, values=flows, decimals=decimals), diameter.name: diameter}
    return replace(definition, axes={**definition.axes, **axes}, parts=tuple(parts))


def _names(pipes: Sequence[Pipe], unit: Unit) -> tuple[Name, ...]:
    """Pipes of one bore share a column."""
    if len(pipes) > _MOST_PIPES:
        raise TablegenError(f"{len(pipes):,} pipes are more than the limit of {_MOST_PIPES}")
    by_bore: dict[float, list[str]] = {}
    for pipe in pipes:
        if not 0 < pipe.bore < 1e5:
            raise TablegenError(f"a diameter must be above 0 and below 100 m, not {pipe.bore:g} mm")
        by_bore.setdefault(float(f"{unit.from_si(pipe.bore / 1000):.6g}"), []).append(pipe.name)
    texts = {bore: ", ".join(filter(None, names)) for bore, names in sorted(by_bore.items())}
    return tuple(Name(text, Wording(text, text), bore) for bore, text in texts.items())


def _round_flows(
    lows: FloatArray, highs: FloatArray
) -> tuple[FloatArray, list[tuple[float, float]]]:
    """Round flows, and for each pipe the first and last that take in its range."""
    decades = range(math.floor(math.log10(lows.min())) - 2, math.ceil(math.log10(highs.max())) + 1)
    for ladder in _LADDERS:
        steps = np.array([float(f"{step}e{decade}") for decade in decades for step in ladder])
        firsts, lasts = (
            np.searchsorted(steps, lows, side="right") - 1,
            np.searchsorted(steps, highs),
        )
        used = np.unique(
            np.concatenate([np.arange(a, b + 1) for a, b in zip(firsts, lasts, strict=True)])
        )
        if len(used) <= _MOST_ROWS:
            break
    return steps[used], list(zip(steps[firsts].tolist(), steps[lasts].tolist(), strict=True))
