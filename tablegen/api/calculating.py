"""`tablegen.calc`."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from tablegen.api.keywords import Amount, with_shared_help
from tablegen.errors import TablegenError, warn
from tablegen.files import PathLike
from tablegen.messages import say
from tablegen.publish.booklet.cautions import idle_choices, narrower_laws
from tablegen.publish.booklet.choices import Choices
from tablegen.publish.booklet.states import START_PRESSURE, chosen_fluids, with_gas_state
from tablegen.tables.catalog import find_table
from tablegen.tables.customary import in_system
from tablegen.tables.definition import Definition, Quantity
from tablegen.tables.fluids import with_fluid
from tablegen.tables.gases import with_free_flow, with_gas_limits
from tablegen.tables.losses import (
    check_weight,
    heads,
    stands_for,
    with_loss_unit,
    with_pressure_beside,
    with_weight,
)
from tablegen.tables.settings import Settings, is_worded
from tablegen.tables.solving import UNKNOWN, Calculation, calculate
from tablegen.tables.systems import System, unit_for
from tablegen.tables.units import Unit, parse_unit, split_text

if TYPE_CHECKING:
    import pandas as pd


def calculation(table: PathLike, values: Settings, **options: Any) -> Calculation:
    choices = Choices.of(table=table, **options)
    definition = in_system(find_table(table), choices.units)
    if choices.fluid and values.keys() & {"nu", "rho", "s", *{"mu"} - definition.inputs.keys()}:
        raise TablegenError(say("give a fluid, or its constants, not both"))
    if choices.pressure is not None and START_PRESSURE in values:
        raise TablegenError(say("give --pressure or {name}, not both", name=START_PRESSURE))
    pressures = _pressures_wanted(definition, values, choices.loss_unit)
    definition = with_weight(definition) if pressures else definition
    fluids = list(chosen_fluids(choices, [definition]).values())
    if len(fluids) > 1:
        raise TablegenError(say("one table takes one temperature; `build` takes several"))
    definition = with_gas_state(definition, choices)
    for fluid in fluids:
        definition = with_gas_limits(with_free_flow(with_fluid(definition, fluid), fluid), fluid)
        if fluid.is_gas and fluid.pressure and definition.pipes and not pressures:
            usual = unit_for("pressure loss", choices.units)
            pressures = {head: usual for head in heads(definition) if stands_for(head, usual)}
    if choices.loss_unit and not pressures:
        definition = _in_loss_unit(definition, choices.loss_unit)
    values = dict(values)
    for head, unit in pressures.items():
        definition, name = with_pressure_beside(definition, head, unit)
        if _unit_given(values.get(head.name, "")) == unit:
            values[name] = values.pop(head.name)
    warn(*idle_choices(replace(choices, loss_unit=None), [definition], each=True))
    result = calculate(definition, values)
    if pressures and "rho" not in (result.solved_for, *values):
        check_weight(result.definition)
    return replace(result, warnings=[*result.warnings, *narrower_laws([definition])])


def _unit_given(value: Amount) -> Unit | None:
    text = "" if value == UNKNOWN or is_worded(value) else split_text(str(value))[1]
    return parse_unit(text) if text else None


def _pressures_wanted(
    definition: Definition, values: Settings, loss_unit: str | None
) -> dict[Quantity, Unit]:
    """The heads that are given as a pressure, or are asked for as one."""
    asked = parse_unit(loss_unit) if loss_unit else None
    return {
        head: unit
        for head in heads(definition)
        for unit in (asked, _unit_given(values.get(head.name, "")))
        if unit and stands_for(head, unit)
    }


def _in_loss_unit(definition: Definition, text: str) -> Definition:
    names = [definition.pipes.loss] if definition.pipes else [h.name for h in heads(definition)]
    if not names:
        raise TablegenError(say("--loss-unit does not apply to {table}", table=definition.name))
    for name in names:
        definition = with_loss_unit(definition, name, text)
    return definition


@with_shared_help
def calc(
    table: PathLike,
    /,
    *,
    settings: Settings | None = None,
    fluid: str | None = None,
    temperature: Amount | None = None,
    fraction: Amount | None = None,
    pressure: Amount | None = None,
    units: System | None = None,
    loss_unit: str | None = None,
    **values: Amount,
) -> "pd.DataFrame":
    """Evaluate a table at one point, or solve it for the input that is left out.

    There is a row for each solution. Outside a formula's range, it warns. In `attrs`, `units` has
    the unit of each column, `solved_for` the input that was left out, and `constants` the value
    and unit of each constant that was used.

    >>> calc("part-full-flow", m=1.05)["r"].round(3).tolist()
    [87.398, 98.521]

    Args:
        values: the table's inputs and at most one result, by name; "?" solves for a constant.
            A head that is lost may be given as a pressure.
    """
    import pandas as pd

    options: dict[str, Any] = {"pressure": pressure, "units": units, "loss_unit": loss_unit}
    own = find_table(table)
    for name in options.keys() & {*own.inputs, *own.quantities}:  # a table's own name comes first
        if (value := options.pop(name)) is not None:
            values[name] = value
    twice = [
        f"{name} is given twice; that of settings is not used"
        for name in values
        if name in (settings or {})
    ]
    values = {**(settings or {}), **values}
    options |= {"fluid": fluid, "temperature": temperature, "fraction": fraction}
    result = calculation(table, values, **options)
    warn(*twice, *result.warnings)
    frame = pd.DataFrame(result.solutions)
    variables = {**result.definition.inputs, **result.definition.quantities}
    frame.attrs["units"] = {name: variables[name].unit.text for name in result.solutions[0]}
    frame.attrs["solved_for"] = result.solved_for
    frame.attrs["constants"] = {
        name: (value, variables[name].unit.text) for name, value in result.constants.items()
    }
    return frame
