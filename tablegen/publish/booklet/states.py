"""The fluid that a booklet's choices name, at each of its temperatures."""

from collections.abc import Sequence

from tablegen.errors import TablegenError, warn
from tablegen.messages import say, worded
from tablegen.publish.booklet.choices import Choices
from tablegen.tables.definition import Definition
from tablegen.tables.fluids import (
    Fluid,
    find_substance,
    fluid_at,
    gas_constant,
    takes_fluid,
    with_gas,
)
from tablegen.tables.pressures import read_pressure
from tablegen.tables.settings import with_settings
from tablegen.tables.systems import unit_for
from tablegen.tables.units import amount, convert, parse_unit

_GAS_CELSIUS = 15
START_PRESSURE = "PA"  # the constant of a gas main that --pressure sets


def chosen_fluids(choices: Choices, tables: Sequence[Definition]) -> dict[str, Fluid]:
    """By the ending of their files' names. There is none for a gas that only Renouard knows."""
    name = choices.fluid
    pressure = None if choices.pressure is None else read_pressure(choices.pressure, choices.units)
    for doubt in pressure.doubts if pressure else ():
        warn(worded(doubt.en, doubt.fr))
    if name is None:
        starts = any(START_PRESSURE in table.constants for table in tables if choices.table)
        if choices.temperature or choices.fraction is not None or (pressure and not starts):
            raise TablegenError(say("--temperature, --pressure and --fraction go with --fluid"))
        return {}
    unit = unit_for("temperature", choices.units)
    degrees = [round(amount(t, unit), 6) for t in choices.temperature]
    celsius = [round(convert(value, unit, parse_unit("degC")), 6) for value in degrees]
    piped = any(map(takes_fluid, tables))
    if any(gas_constant(table, name) for table in tables):
        if "s" in choices.settings:
            raise TablegenError(say("give --fluid or --set s, not both"))
        if not (piped and degrees and find_substance(name)):
            if set(celsius) - {_GAS_CELSIUS} or choices.fraction is not None:
                raise TablegenError(say("the gas tables hold at 15 °C (59 °F), with no fraction"))
            return {}
    if not piped:
        subject = tables[0].name if len(tables) == 1 else say("any of these tables")
        raise TablegenError(
            say(
                '--fluid {name} does not apply to {subject}: no constant "nu" or "rho" follows it',
                name=name,
                subject=subject,
            )
        )
    for constant in {"nu", "mu", "rho"} & choices.settings.keys():
        if constant != "mu" or not any(constant in table.constants for table in tables):
            raise TablegenError(
                say("give --fluid or --set {constant}, not both", constant=constant)
            )
    if not degrees and find_substance(name):
        raise TablegenError(
            say("--fluid {name} needs --temperature, in {unit}", name=name, unit=unit.shown)
        )
    return {
        f"_{value:g}{unit.shown[-1]}": fluid_at(name, at, choices.fraction, pressure, choices.units)
        for value, at in zip(degrees or [0], celsius or [0], strict=True)
    }


def with_gas_state(table: Definition, choices: Choices) -> Definition:
    """For Renouard's tables: the gas's density figure, and its pressure at the start."""
    table = with_gas(table, choices.fluid or "")
    if choices.pressure is None or START_PRESSURE not in table.constants:
        return table
    if START_PRESSURE in choices.settings:
        raise TablegenError(say("give --pressure or --set {name}, not both", name=START_PRESSURE))
    absolute = read_pressure(choices.pressure, choices.units).absolute
    return with_settings(table, {START_PRESSURE: f"{absolute:.6g} Pa"})
