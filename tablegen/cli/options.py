"""Options that several commands share."""

import json
import math
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import click

from tablegen.api.typed_lists import listed
from tablegen.errors import TablegenError

Command = TypeVar("Command", bound=Callable[..., Any])


def assignments(texts: Iterable[str]) -> dict[str, str]:
    values: dict[str, str] = {}
    for text in texts:
        name, _, value = (part.strip() for part in text.partition("="))
        if not name or not value:
            raise TablegenError(f'"{text}" should be NAME=VALUE')
        if name in values:
            raise TablegenError(f"{name} is given twice")
        values[name] = value
    return values


def _listed(_: click.Context, option: click.Parameter, texts: tuple[str, ...]) -> list[str]:
    return listed(str(option.name), texts)


def together(*decorators: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def _list_option(name: str, metavar: str, text: str) -> Callable[[Any], Any]:
    return click.option(name, multiple=True, callback=_listed, metavar=metavar, help=text)


settings = click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="NAME=VALUE",
    callback=lambda _, __, texts: assignments(texts),
    help="Set a constant. The value may carry a unit.",
)
fluid = together(
    click.option("--fluid", metavar="NAME", help="A fluid that `tablegen list` shows."),
    _list_option("--temperature", "T", "The fluid's temperature, in °C or °F."),
    click.option("--pressure", metavar="P", help="The fluid's: 7barg, 8bara, 100psig."),
    click.option("--fraction", metavar="SHARE", help='Of glycol: 30% (by mass) or "30% volume".'),
)
units = click.option(
    "--units",
    type=click.Choice(["si", "us"], case_sensitive=False),
    help="Of the results, and of numbers given with no unit.  [default: si]",
)
loss_unit = click.option(
    "--loss-unit", metavar="UNIT", help="Such as m/km, Pa/m, bar/km or psi/100ft."
)
pipes = together(
    _list_option("--diameters", "LIST", "Own bores, in mm or inches."),
    click.option(
        "--pipes", metavar="SERIES|FILE", help="A series of `tablegen list`, or a list of pipes."
    ),
    _list_option("--roughness", "LIST", "Own roughnesses, in mm or inches, or by material."),
    _list_option("--flows", "LIST", "Own flows, in the table's unit of flow."),
    _list_option("--speeds", "LOW,HIGH", "The speeds that the flows cover.  [default: 0.5,3 m/s]"),
    click.option("--flow-unit", metavar="UNIT", help="Such as l/s, m3/h or gpm."),
    loss_unit,
    units,
)
booklet = click.option("--booklet", metavar="FILE", help="Take the choices of a booklet file.")
tables = click.option(
    "--table", multiple=True, metavar="TABLE", help="A built-in name or a definition."
)
lang = click.option("--lang", type=click.Choice(["en", "fr"]), help="[default: en]")
paper = click.option(
    "--paper",
    type=click.Choice(["a4", "letter"], case_sensitive=False),
    help="[default: a4; letter for a booklet in US units]",
)
output_format = click.option(
    "--format", "form", type=click.Choice(["text", "json"]), default="text"
)
reading = together(
    click.option(
        "--at", metavar="PLACE", help="120, 120-180, page:3, a sheet, Sheet!B4:K40, or a caption."
    ),
    click.option("--transpose", is_flag=True, help="The table runs across."),
    click.option(
        "--decimal", type=click.Choice(["comma", "point"]), help="The file's decimal mark."
    ),
    click.option(
        "--no-value", multiple=True, metavar="TEXT", help="A text that stands for no value."
    ),
    click.option(
        "--encoding", metavar="NAME", help="Of a text file, if it is not found by itself."
    ),
)
formulas = together(
    click.option(
        "--formula", multiple=True, metavar="EXPR", help='Of a grid, or "C = EXPR" for a list.'
    ),
    click.option(
        "--rows",
        metavar="NAME[=COLUMN]",
        help="The formula's name for a grid's row labels, and the column that holds them.",
    ),
    click.option(
        "--columns",
        metavar="NAME[=ROW]",
        help="That for its column labels, and words or the line of their header row.",
    ),
    click.option("--blocks", metavar="NAME", help="That for a number in each block's caption."),
    click.option(
        "--labels", multiple=True, metavar="NAME=LIST", help="What the printed labels stand for."
    ),
    click.option("--pick", type=int, metavar="N", help="Which table of a file that holds several."),
)


def echo_json(data: object) -> None:
    """JSON has no infinity, so that is written as null."""

    def finite(value: object) -> object:
        if isinstance(value, dict):
            return {key: finite(item) for key, item in value.items()}
        if isinstance(value, list):
            return list(map(finite, value))
        return None if isinstance(value, float) and not math.isfinite(value) else value

    try:
        click.echo(json.dumps(data, allow_nan=False))
    except ValueError:
        click.echo(json.dumps(finite(data)))


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        click.echo(f"Warning: {message}", err=True)
