"""The same table in other units."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from tablegen.errors import TablegenError
from tablegen.formulas.arguments import FloatArray
from tablegen.tables.definition import Definition, Part, Quantity, Variable
from tablegen.tables.digits import rounded
from tablegen.tables.units import Unit, convert, meaning, parse_unit


def with_units(definition: Definition, units: Mapping[str, str]) -> Definition:
    """Give axes and quantities the units named for them. A unit that does not suit is ignored."""
    axes, quantities = dict(definition.axes), dict(definition.quantities)
    parts = definition.parts
    for name, text in units.items():
        if name in quantities and (unit := _other_unit(quantities[name], text)):
            quantities[name] = replace(quantities[name], unit=unit)
        elif name in axes and (unit := _other_unit(axes[name], text)):
            values = convert(axes[name].values, axes[name].unit, unit)
            if name == definition.layout.rows and has_lists(definition):
                values = np.array([rounded(value, 12) for value in values.tolist()])
                quantities = with_rows_at(values, definition, quantities)
            axes[name] = replace(axes[name], unit=unit, values=values, names=())
            parts = tuple[Part, ...]()  # in another unit, the print's own grid is not expected
    if axes == definition.axes and quantities == definition.quantities:
        return definition
    return replace(definition, axes=axes, quantities=quantities, parts=parts, built_in=False)


def has_lists(definition: Definition) -> bool:
    return any(quantity.formula is None for quantity in definition.quantities.values())


def with_rows_at(
    labels: FloatArray, definition: Definition, quantities: Mapping[str, Quantity]
) -> dict[str, Quantity]:
    """A listed value is found by the label of its row, so it must follow that to another unit."""
    old = definition.axes[definition.layout.rows].values
    new = dict(zip(old.tolist(), labels.tolist(), strict=True))
    return {
        name: replace(q, listed={new[at]: v for at, v in q.listed.items() if at in new})
        if q.listed
        else q
        for name, q in quantities.items()
    }


def _other_unit(variable: Variable, text: str) -> Unit | None:
    own = variable.unit
    try:
        unit = parse_unit(text)
        if not (unit.text and own.text) or unit.text == own.text:
            return None
        meant = meaning(unit, own)
        return meant if meant and (meant.factor, meant.offset) != (own.factor, own.offset) else None
    except TablegenError:
        return None
