"""What tablegen offers to programs, as a set of lines. A release's lines are kept in tests/stored.

Record a new release with `python -m tests.support.interface > tests/stored/offers-X.Y.txt`.
"""

import dataclasses
import inspect
import json
import tempfile
from pathlib import Path

import click
from click.testing import CliRunner

import tablegen
from tablegen.api.previewing import Preview
from tablegen.cli import main
from tablegen.tables.catalog import catalog
from tablegen.tables.expressions import FUNCTIONS
from tablegen.tables.fluids import SUBSTANCES
from tablegen.tables.series import all_series
from tests.support import savers
from tests.support.tables import REFERENCE, ROOT, grid, joined

EXAMPLES = ROOT / "examples"
GRID = ["--formula", "c * x**1.5 * sqrt(y)", "--rows", "x", "--columns", "y", "--set"]
KEYED_BY_THE_USER = {"accuracy", "at", "belongs_at", "constants", "head", "names"}
KEYED_BY_THE_USER |= {"solutions", "units"}


def commands():
    for name, command in {"": main, **main.commands}.items():
        for position, parameter in enumerate(command.params):
            if isinstance(parameter, click.Argument):
                yield f"command {name}: argument {position + 1}"
                continue
            for spelling in parameter.opts:
                yield f"command {name}: {spelling}{'' if parameter.is_flag else ' VALUE'}"
                if parameter.multiple:
                    yield f"command {name}: {spelling} repeated"
                for choice in getattr(parameter.type, "choices", ()):
                    yield f"command {name}: {spelling} {choice}"
        yield f"command {name}"


def parameters(name, function):
    required = []
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind in (parameter.POSITIONAL_ONLY, parameter.POSITIONAL_OR_KEYWORD):
            yield f"python {name}: argument {position + 1} is {parameter.name}"
        if parameter.kind in (parameter.KEYWORD_ONLY, parameter.POSITIONAL_OR_KEYWORD):
            yield f"python {name}: keyword {parameter.name}"
        variable = parameter.kind in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL)
        required += [parameter.name] * (parameter.default is parameter.empty and not variable)
    yield f"python {name}: needs only ({', '.join(required)})"


def members(name, owner):
    yield f"python {name}"
    if inspect.isfunction(owner):
        yield from parameters(name, owner)
    elif inspect.isclass(owner) and issubclass(owner, Exception):
        yield f"python {name}: is a ValueError: {issubclass(owner, ValueError)}"
    elif inspect.isclass(owner):
        fields = dataclasses.fields(owner) if dataclasses.is_dataclass(owner) else ()
        for member in {*vars(owner), *(field.name for field in fields)}:
            if not member.startswith("_"):
                yield from members(f"{name}.{member}", getattr(owner, member, None))


def python(folder):
    for module in (tablegen, tablegen.formulas):
        for name in module.__all__:
            yield from members(f"{module.__name__}.{name}", getattr(module, name))
    weir = {"source": EXAMPLES / "weir.csv", "table": "weir-bazin"}
    verification = tablegen.verify(**weir)
    yield from members("Fixed", type(verification.fix(folder / "copy.csv")))
    frames = {
        "Verification.tables": verification.tables,
        "Verification.findings": verification.findings,
        "list_tables": tablegen.list_tables(),
        "read": tablegen.read(**weir),
        "fit": tablegen.fit(free="g", **weir),
    }
    yield from fields("dict review", tablegen.review(EXAMPLES / "handbook.txt").to_dict())
    yield from fields("dict describe", tablegen.describe("weir-bazin"))
    yield from (f"dict list_choices.{key}" for key in tablegen.list_choices())
    yield from (f"python Preview.{name}" for name in Preview._fields)
    for name, frame in frames.items():
        yield from (f"frame {name}: {column}" for column in frame.columns)


def tables():
    for table in catalog():
        for name, variable in {**table.inputs, **table.quantities}.items():
            yield f"table {table.name}: {name} ({variable.unit.text})"
    yield from (f"fluid {substance.key}" for substance in SUBSTANCES)
    yield from (f"pipes {key}" for key in all_series())
    yield from (f"function {name}" for name in FUNCTIONS)


def fields(path, value):
    if isinstance(value, list):
        for item in value:
            yield from fields(path, item)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            if key not in KEYED_BY_THE_USER or (isinstance(item, list) and key == "constants"):
                yield from fields(f"{path}.{key}", item)
            elif key == "constants":
                yield from fields(f"{path}.{key}.NAME", list(item.values()))


def json_fields(folder):
    spoilt = grid()
    spoilt[4][2] = "90.370"
    other = joined([["n", "square"], *([str(n), str(n * n % 11)] for n in range(1, 9))], "\t")
    files = {
        "book.xlsx": savers.xlsx(spoilt),
        "page.pdf": savers.pdf(spoilt, 1),
        "grid.csv": joined(spoilt).encode(),
        "two.txt": (REFERENCE / "gas-high-pressure.tsv").read_bytes() + f"\nAnd\n{other}".encode(),
    }
    for name, data in files.items():
        (folder / name).write_bytes(data)
    for command in (
        ["verify", folder / "book.xlsx", *GRID, "c=1"],
        ["verify", folder / "page.pdf", *GRID, "c=1"],
        ["verify", folder / "grid.csv", *GRID, "c=2", "--fix", folder / "fixed.csv"],
        ["verify", folder / "two.txt"],
        ["verify", EXAMPLES / "weir.csv", "--table", "weir-bazin"],
        ["verify", EXAMPLES / "tanks.csv", "--against", EXAMPLES / "tanks.jpg"],
        *([name, EXAMPLES / "handbook.txt"] for name in ("verify", "identify", "show")),
        ["fit", folder / "grid.csv", "--free", "c", *GRID, "c=2"],
        ["calc", "water-head-loss", "J=5", "DN=200", "k=0.1"],
        ["calc", "water-head-loss"],
        *([name, EXAMPLES / f"{name}.csv"] for name in ("line", "size", "surge")),
    ):
        result = CliRunner().invoke(main, [*map(str, command), "--format", "json"])
        yield from fields(f"json {command[0]}", json.loads(result.stdout))


def offers():
    with tempfile.TemporaryDirectory() as scratch:
        return {*commands(), *python(Path(scratch)), *tables(), *json_fields(Path(scratch))}


if __name__ == "__main__":
    print(*sorted(offers()), sep="\n")
