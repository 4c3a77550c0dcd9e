"""`calc`."""

from typing import Any

import click

from tablegen.api.json_version import JSON_VERSION
from tablegen.cli import options


@click.command()
@click.argument("table")
@click.argument("values", nargs=-1, metavar="[NAME=VALUE]...")
@options.together(options.output_format, options.fluid, options.units, options.loss_unit)
def calc(table: str, values: tuple[str, ...], form: str, **choices: Any) -> None:
    """Evaluate a table at one point, or solve it for one input.

    Give a result and leave out one input to solve for it; write NAME=? to solve for a constant.
    A head that is lost may be given as a pressure. With no values, the inputs and their units are
    listed.
    """
    from tablegen.api.calculating import calculation

    if not values:
        _describe(table, form, choices.pop("units"))
        idle = (name.replace("_", "-") for name in choices if choices[name])
        options.warn(f"--{name} has no effect without values" for name in idle)
        return
    result = calculation(table, options.assignments(values), **choices)
    definition, constants = result.definition, result.constants
    units = {
        name: v.unit.text for name, v in {**definition.inputs, **definition.quantities}.items()
    }
    options.warn(result.warnings)
    if form == "json":
        more = {"constants": constants, "units": units, "warnings": result.warnings}
        options.echo_json({"format_version": JSON_VERSION, "solutions": result.solutions, **more})
        return

    def stated(name: str, value: float | str | None) -> str:
        if value is None or isinstance(value, str):
            return f"{name} = {value or 'not listed'}"
        return f"{name} = {value:.6g} {units[name]}".strip()

    for number, solution in enumerate(result.solutions, 1):
        if len(result.solutions) > 1:
            click.echo(f"Solution {number} of {len(result.solutions)}")
        for name, value in solution.items():
            click.echo(stated(name, value) + "  (solved)" * (name == result.solved_for))
    if constants:
        click.echo(f"with {', '.join(stated(name, value) for name, value in constants.items())}")


def _describe(table: str, form: str, system: str | None) -> None:
    from tablegen.tables.catalog import find_table
    from tablegen.tables.customary import in_system
    from tablegen.tables.materials import known_names
    from tablegen.tables.systems import checked_system

    definition = in_system(find_table(table), checked_system(system))
    used = definition.inputs_of(*definition.quantities)
    groups = {
        "inputs": definition.axes,
        "constants": {name: c for name, c in definition.constants.items() if name in used},
        "results": definition.quantities,
    }
    if form == "json":
        units = {
            title: {name: v.unit.text for name, v in group.items()}
            for title, group in groups.items()
        }
        options.echo_json({"format_version": JSON_VERSION, "solutions": [], **units})
        return
    click.echo(definition.title.en or definition.name)
    width = max(6, *(len(v.unit.text) for group in groups.values() for v in group.values()))
    for title, group in groups.items():
        if group:
            click.echo(f"{title.capitalize()}:")
        for name, variable in group.items():
            value = (
                f" = {definition.constants[name].value:g}" if name in definition.constants else ""
            )
            keys = list(dict.fromkeys(known.key for known in known_names(variable)))
            named = f"; or by name: {', '.join(keys[:6])}{', ...' * (len(keys) > 6)}" * bool(keys)
            unit = f"{variable.unit.text:{width}}"
            click.echo(f"  {name + value:16} {unit} {variable.label.en}{named}".rstrip())
