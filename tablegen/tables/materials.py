"""The roughness, C or n of a material, from the built-in lists."""

from dataclasses import replace
from functools import cache

from tablegen.formulas.measured import reference_values
from tablegen.formulas.shipped import shipped
from tablegen.tables.catalog import built_in
from tablegen.tables.definition import Materials, Name, Variable
from tablegen.tables.digits import rounded
from tablegen.tables.loading import FORMAT_VERSION
from tablegen.tables.toml import Keys
from tablegen.tables.units import Unit, convert


@cache
def plain_materials() -> dict[str, Keys]:
    file = Keys.load(shipped("catalog") / "pipes" / "materials.toml", FORMAT_VERSION)
    return {key: file.table(key) for key in file.data}


def known_names(variable: Variable) -> list[Name]:
    """The variable's own names, then the plain materials, then those of its lists."""
    if variable.materials is None:
        return list(variable.names)
    entries = {
        (table, entry.key): entry
        for table in variable.materials.tables
        for entry in _entries(table, variable.materials, variable.unit)
    }
    plain = [
        Name(key, keys.languages(), entries[entry].value, keys.texts("also"))
        for key, keys in plain_materials().items()
        for entry in keys.table("as").data.items()
        if entry in entries
    ]
    return [*variable.names, *plain, *entries.values()]


def _entries(name: str, materials: Materials, unit: Unit) -> list[Name]:
    """Each at the cautious end of its range."""
    table = built_in(name)
    listed = reference_values(name, table.layout.rows)
    ends = sorted(table.numeric, key=lambda quantity: quantity.name != materials.end)
    entries = []
    for entry in table.axes[table.layout.rows].names:
        end = next(end for end in ends if (end.name, entry.value) in listed)
        value = convert(listed[end.name, entry.value], end.unit, unit)
        entries.append(replace(entry, value=rounded(value, materials.figures)))
    return entries
