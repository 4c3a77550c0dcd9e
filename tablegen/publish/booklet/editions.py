"""From a booklet's choices to the definitions that it prints."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from tablegen.errors import TablegenError, warn
from tablegen.messages import say
from tablegen.publish.booklet.cautions import half_a_liquid, idle_choices
from tablegen.publish.booklet.choices import Choices
from tablegen.publish.booklet.states import chosen_fluids, with_gas_state
from tablegen.tables.catalog import built_in, catalog, find_table
from tablegen.tables.customary import in_system
from tablegen.tables.definition import Definition
from tablegen.tables.fluids import Fluid, gas_constant, takes_fluid, with_fluid
from tablegen.tables.gases import with_pipes_for
from tablegen.tables.losses import is_pressure_gradient, with_weight
from tablegen.tables.pipes import PipeChoices, left_out, with_material, with_pipes
from tablegen.tables.series import dimensions
from tablegen.tables.settings import apply_settings
from tablegen.tables.units import parse_unit


@dataclass(frozen=True)
class Edition:
    """The tables for one fluid at one temperature; or, with no fluid, all the others."""

    definitions: Sequence[Definition]
    fluid: Fluid | None = None
    suffix: str = ""  # tells its files from those of the other temperatures


def editions(choices: Choices, *, everything: bool = False) -> list[Edition]:
    """With no table named: those that the choices bear on, or with `everything`, all.

    A series of pipes comes first, with the table of its dimensions.
    """
    pipes = choices.pipe_choices()
    tables = [find_table(table) for table in dict.fromkeys(choices.table)] or catalog()
    if len({table.name for table in tables}) < len(tables):
        raise TablegenError("two of these tables have the same name; rename one of the files")
    if pipes and not any(table.pipes for table in tables):
        subject = tables[0].name if len(tables) == 1 else say("any of these tables")
        raise TablegenError(
            say(
                "own pipes, flows, roughnesses and units do not apply to {subject}", subject=subject
            )
        )
    if choices.table:
        tables = [_weighed(table, pipes) for table in tables]
    fluids = chosen_fluids(choices, tables)
    wanted = _concerned(tables, choices, pipes, bool(fluids))
    names = {table.name for table in wanted}
    tables = [
        with_material(_weighed(in_system(table, choices.units), pipes), pipes.series)
        for table in (tables if everything else wanted)
    ]
    tables = [with_gas_state(table, choices) for table in tables]
    tables = apply_settings(tables, choices.settings, meant=names)
    _check_roughness(tables, choices)

    def made(table: Definition, fluid: Fluid | None = None) -> Definition:
        """A table that was not asked for stays as it is, if the choices do not suit it."""
        with suppress(*() if table.name in names else (TablegenError,)):
            return with_pipes_for(fluid, table, pipes) if fluid else with_pipes(table, pipes)
        return table

    result = [Edition([dimensions(pipes.series, choices.units)])] if pipes.series else []
    result += [
        Edition(
            [made(with_fluid(table, fluid), fluid) for table in tables if takes_fluid(table)],
            fluid,
            suffix * (len(fluids) > 1),
        )
        for suffix, fluid in fluids.items()
    ]
    rest = [made(table) for table in tables if not (fluids and takes_fluid(table))]
    result += [Edition(rest)] * bool(rest)
    chosen = [table for edition in result[bool(pipes.series) :] for table in edition.definitions]
    warn(*idle_choices(choices, chosen, each=bool(choices.table)), *half_a_liquid(chosen))
    warn(*(text for table in chosen if table.name in names for text in left_out(table, pipes)))
    return result


def _concerned(
    tables: Sequence[Definition], choices: Choices, pipes: PipeChoices, has_fluid: bool
) -> list[Definition]:
    """Own pipes go to the laws that the fluid or a setting points to, or else to Colebrook's."""
    if choices.table or not (pipes or choices.fluid):
        return list(tables)

    def carries(table: Definition) -> bool:
        gas = choices.fluid and gas_constant(table, choices.fluid)
        return bool(gas or (has_fluid and takes_fluid(table)))

    if pipes:
        laws = [table for table in tables if table.pipes]
        found = [law for law in laws if carries(law) or law.constants.keys() & choices.settings]
        if choices.settings.keys() & {"mu", "nu"} or not found:
            found = [law for law in laws if law in found or takes_fluid(law)]
    else:
        found = sorted(filter(carries, tables), key=lambda table: not _is_main(table))
    companions = dict.fromkeys(name for table in found for name in table.companions)
    return [*found, *map(built_in, companions)]


def _is_main(table: Definition) -> bool:
    return table.pipes is not None and takes_fluid(table)


def _weighed(table: Definition, pipes: PipeChoices) -> Definition:
    """A law for water has no density in it, until its loss is wanted as a pressure."""
    wanted = pipes.loss_unit and table.pipes and table.holds_for == "water"
    if wanted and is_pressure_gradient(parse_unit(pipes.loss_unit or "")):
        return with_weight(table)
    return table


def _check_roughness(tables: Sequence[Definition], choices: Choices) -> None:
    for table in tables if choices.roughness else ():
        if table.pipes and table.pipes.roughness in choices.settings and len(tables) == 1:
            raise TablegenError(
                say(
                    "give --roughness or --set {roughness}, not both",
                    roughness=table.pipes.roughness,
                )
            )
