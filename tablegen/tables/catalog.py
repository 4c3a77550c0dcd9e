"""The built-in tables."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

from tablegen.errors import TablegenError, suggest
from tablegen.files import PathLike
from tablegen.formulas.measured import reference_values
from tablegen.formulas.shipped import shipped
from tablegen.tables.definition import Definition
from tablegen.tables.loading import load_definition


@cache
def _paths() -> dict[str, Path]:
    return {path.stem: path for path in sorted(shipped("catalog").glob("*.toml"))}


@cache
def built_in(name: str) -> Definition:
    if name not in _paths():
        raise TablegenError(f'there is no built-in table "{name}". {suggest(name, _paths())}')
    return load_definition(_paths()[name], built_in=True)


def catalog() -> list[Definition]:
    """Every built-in table, in the Formulaire's order."""
    return sorted(map(built_in, _paths()), key=lambda definition: definition.order)


def find_table(table: PathLike) -> Definition:
    """A built-in table by its name, or a definition by its path."""
    if isinstance(table, str) and table in _paths():
        return built_in(table)
    path = Path(table)
    if path.suffix or len(path.parts) > 1 or path.is_file():
        return load_definition(path)
    return built_in(str(table))


def reference_file(definition: Definition) -> Path | None:
    """The shipped transcription of a built-in table, if its source prints that table."""
    path = shipped("reference") / f"{definition.name}.parquet"
    return path if definition.built_in and path.is_file() else None


def listed_values(definition: Definition, quantity: str) -> Mapping[float, float]:
    """In SI, by value of the axis, the values of a quantity that has no formula."""
    if (own := definition.quantities[quantity].listed) is not None:
        return own
    unit = built_in(definition.name).quantities[quantity].unit
    listed = reference_values(definition.name, definition.layout.rows).items()
    return {row: unit.to_si(value) for (name, row), value in listed if name == quantity}
