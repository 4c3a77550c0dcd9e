"""A table in US customary units, on round values of those units.

Every metric unit gives way to its counterpart. A definition's `[us]` table then overrules what
arithmetic cannot choose: trade sizes, and the texts and equations that name a unit.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.tables.axis_values import read_parts, read_values, with_values_of
from tablegen.tables.catalog import listed_values
from tablegen.tables.conversion import has_lists, with_rows_at
from tablegen.tables.definition import (
    Axis,
    Constant,
    Definition,
    Flag,
    Part,
    Quantity,
    Variable,
    Wording,
)
from tablegen.tables.digits import rounded
from tablegen.tables.loading import DIGITS, read_digits, read_equations
from tablegen.tables.systems import STATED_FIGURES, System, counterpart
from tablegen.tables.toml import Keys
from tablegen.tables.units import Unit, amount, convertible, parse_unit

_MEASURED_FIGURES = 3  # no list of materials is known to more
_MOST_ROUNDED = 2_000  # labels; a longer axis is for a file of data, and is converted as it is
_CELSIUS = re.compile(r"(?<![\d.,−-])(−?\d+) °C")
_KEYS = ("unit", "symbol", "label")

V = TypeVar("V", bound=Variable)


def in_system(definition: Definition, system: System) -> Definition:
    if system == definition.system:
        return definition
    us = Keys(dict(definition.us), str(definition.path), "us")
    us.allow("text", "equations", "legends", "constants", "axes", "quantities", "parts")
    constants, axes, quantities = (
        _overrules(us.table(group), getattr(definition, group))
        for group in ("constants", "axes", "quantities")
    )
    listing = definition.layout.rows if has_lists(definition) else None
    new_axes = {n: _axis(axis, axes[n], n == listing) for n, axis in definition.axes.items()}
    new_quantities = {
        name: _quantity(definition, quantity, quantities[name])
        for name, quantity in definition.quantities.items()
    }
    if listing and new_axes[listing].unit != definition.axes[listing].unit:
        labels = _labels(definition.axes[listing], new_axes[listing].unit, listing=True)
        new_quantities = with_rows_at(labels, definition, new_quantities)
    if "parts" in us.data or any("values" in keys.data for keys in axes.values()):
        parts = read_parts(us, new_axes)
    else:
        parts = tuple(_part(part, definition.axes, new_axes) for part in definition.parts)
    converted = replace(
        definition,
        system=system,
        text=us.wording("text") or definition.text,
        equations=read_equations(us) or definition.equations,
        flags=_flags(definition.flags, us),
        constants={n: _constant(c, constants[n]) for n, c in definition.constants.items()},
        axes={name: with_values_of(parts, axis) for name, axis in new_axes.items()},
        quantities=new_quantities,
        parts=parts,
    )
    if _units(converted) == _units(definition):
        return converted
    return replace(converted, built_in=False)  # it is no longer the table of the print


def _units(definition: Definition) -> list[Unit]:
    return [v.unit for v in (*definition.inputs.values(), *definition.quantities.values())]


def _overrules(keys: Keys, variables: Mapping[str, Variable]) -> dict[str, Keys]:
    keys.allow(*variables)
    return {name: keys.table(name) for name in variables}


def _value(value: float, old: Unit, new: Unit, figures: int = STATED_FIGURES) -> float:
    return value if old == new else rounded(new.from_si(old.to_si(value)), figures)


def _variable(variable: V, keys: Keys) -> V:
    old = variable.unit
    unit = keys.parsed("unit", parse_unit) if "unit" in keys.data else counterpart(old)
    if "unit" in keys.data and old.text and not convertible(old, unit):
        raise keys.error("unit", f"cannot stand for {old.text}")
    unit = replace(unit, datum=unit.datum or old.datum)
    materials = variable.materials
    return replace(
        variable,
        unit=unit,
        symbol=keys.get("symbol", str, variable.symbol),
        label=keys.wording("label") or variable.label,
        names=tuple(replace(n, value=_value(n.value, old, unit)) for n in variable.names),
        materials=materials and replace(materials, figures=_MEASURED_FIGURES),
    )


def _constant(constant: Constant, keys: Keys) -> Constant:
    keys.allow(*_KEYS, "value")
    new = _variable(constant, keys)
    value = _value(constant.value, constant.unit, new.unit)
    if "value" in keys.data:
        given = keys.amount(keys.data["value"], "value")
        with keys.blame("value"):
            value = amount(given, new.unit)
    note = Wording(*map(_in_fahrenheit, (constant.note.en, constant.note.fr)))
    return replace(new, value=value, note=note)


def _in_fahrenheit(text: str) -> str:
    def fahrenheit(found: re.Match[str]) -> str:
        return f"{1.8 * int(found[1].replace('−', '-')) + 32:.0f} °F".replace("-", "−")

    return _CELSIUS.sub(fahrenheit, text)


def _axis(axis: Axis, keys: Keys, listing: bool) -> Axis:
    keys.allow(*_KEYS, "values", "decimals", "bare")
    new = _variable(axis, keys)
    if new.unit != axis.unit:
        new = replace(new, values=_labels(axis, new.unit, listing), decimals=0, bare=False)
    return replace(
        new,
        values=read_values(keys, "values") if "values" in keys.data else new.values,
        decimals=keys.whole("decimals", 0, 15) or new.decimals,
        bare=keys.get("bare", bool, new.bare),
    )


def _labels(axis: Axis, unit: Unit, listing: bool) -> FloatArray:
    """The roundest values that stay apart. Those with a name or a listed value must stay true."""
    exact = unit.from_si(axis.unit.to_si(axis.values))
    if len(exact) <= _MOST_ROUNDED:
        for figures in range(STATED_FIGURES if axis.names or listing else 2, STATED_FIGURES + 1):
            labels = np.array([rounded(value, figures) for value in exact.tolist()])
            if len(np.unique(labels)) == len(labels):
                return labels
    return exact


def _part(part: Part, old: Mapping[str, Axis], new: Mapping[str, Axis]) -> Part:
    def moved(name: str, values: FloatArray) -> FloatArray:
        order = np.argsort(old[name].values)
        return new[name].values[order[np.searchsorted(old[name].values[order], values)]]

    boxes = []
    for box in part.boxes:
        ends = {name: moved(name, np.array(pair)).tolist() for name, pair in box.items()}
        boxes.append({name: (first, last) for name, (first, last) in ends.items()})
    return Part({name: moved(name, values) for name, values in part.values.items()}, tuple(boxes))


def _quantity(definition: Definition, quantity: Quantity, keys: Keys) -> Quantity:
    keys.allow(*_KEYS, *DIGITS)
    new, digits = _variable(quantity, keys), quantity.digits
    if keys.data.keys() & {*DIGITS}:
        digits = read_digits(keys)
    elif digits.decimals is not None:  # about as fine as before
        more = math.ceil(math.log10(new.unit.factor / quantity.unit.factor) - 0.1)
        digits = replace(digits, decimals=max(digits.decimals + more, 0))
    if quantity.formula is None:
        figures = _MEASURED_FIGURES if definition.shipped else STATED_FIGURES
        listed = {
            row: new.unit.to_si(
                _value(quantity.unit.from_si(value), quantity.unit, new.unit, figures)
            )
            for row, value in listed_values(definition, quantity.name).items()
        }
        new = new if new.unit == quantity.unit else replace(new, listed=listed)
    return replace(new, digits=digits)


def _flags(flags: tuple[Flag, ...], us: Keys) -> tuple[Flag, ...]:
    legends = {}
    for keys in us.tables("legends"):
        keys.allow("where", "en", "fr")
        legends[keys.choice("where", [flag.where.text for flag in flags])] = keys.languages()
    return tuple(replace(f, legend=legends.get(f.where.text) or f.legend) for f in flags)
