"""Reading and checking a table definition. docs/definitions.md describes the keys."""

import re
import unicodedata
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any

import numpy as np

from tablegen.tables.axis_values import read_parts, read_values, with_values_of
from tablegen.tables.definition import (
    Axis,
    Chart,
    Constant,
    Definition,
    Flag,
    Layout,
    Materials,
    Name,
    PipeRoles,
    Quantity,
)
from tablegen.tables.digits import Digits
from tablegen.tables.equations import check_equation
from tablegen.tables.expressions import Expression, parse_expression
from tablegen.tables.toml import Keys
from tablegen.tables.units import Unit, amount, parse_unit, split_amount

FORMAT_VERSION = 1
DIGITS = ("decimals", "significant", "least_significant", "power")

_VARIABLE_KEYS = ("symbol", "label", "unit", "absolute")
_INPUT_KEYS = (*_VARIABLE_KEYS, "names", "materials")
_SCOPES = ("turbulent flow", "water")
_SIGNS = ("*", "†", "‡", "§")


def load_definition(path: Path, *, built_in: bool = False) -> Definition:
    keys = Keys.load(path, FORMAT_VERSION)
    keys.allow(
        *("format_version", "title", "text", "source", "equations", "corrections", "order"),
        *("constants", "axes", "steps", "quantities", "printed_where", "parts", "flags"),
        *("layout", "charts", "pipes", "measured", "chapter", "companions", "holds_for", "us"),
    )
    declared = _declared_names(keys)
    measured = keys.get("measured", bool, False)
    axes = {name: _axis(name, keys.table("axes").table(name)) for name in declared["axes"]}
    known = [name for names in declared.values() for name in names]
    layout = _layout(keys.table("layout"), list(axes))
    rows = axes[layout.rows]
    quantities = {
        name: _quantity(
            name, keys.table("quantities").table(name), known, built_in and measured, rows
        )
        for name in declared["quantities"]
    }
    numeric = [name for name in known if name not in quantities or not quantities[name].is_text]
    steps = keys.table("steps")
    parts = read_parts(keys, axes)
    definition = Definition(
        name=path.stem,
        path=path,
        us=keys.table("us").data,
        built_in=built_in,
        shipped=built_in,
        measured=measured,
        order=keys.get("order", int, 0),
        title=keys.wording("title"),
        chapter=keys.wording("chapter"),
        companions=keys.texts("companions"),
        holds_for=keys.choice("holds_for", _SCOPES) if "holds_for" in keys.data else "",
        text=keys.wording("text"),
        source=keys.get("source", str, ""),
        equations=read_equations(keys),
        corrections=tuple(item.languages() for item in keys.tables("corrections")),
        constants={
            name: _constant(name, keys.table("constants")) for name in declared["constants"]
        },
        axes={name: with_values_of(parts, axis) for name, axis in axes.items()},
        steps={name: _number_formula(steps, name, numeric) for name in declared["steps"]},
        quantities=quantities,
        parts=parts,
        printed_where=_number_formula(keys, "printed_where", numeric)
        if "printed_where" in keys.data
        else None,
        flags=tuple(_flag(flag, numeric, list(quantities)) for flag in keys.tables("flags")),
        layout=layout,
        charts=tuple(_chart(chart, list(axes), numeric) for chart in keys.tables("charts")),
        pipes=_pipes(keys.table("pipes"), declared),
    )
    _check_formulas(keys, definition, numeric)
    return definition


def read_equations(keys: Keys) -> tuple[str, ...]:
    for equation in keys.texts("equations"):
        with keys.blame("equations"):
            check_equation(equation)
    return keys.texts("equations")


def read_digits(keys: Keys) -> Digits:
    return Digits(
        keys.whole("decimals", 0, 15),
        keys.whole("significant", 1, 15),
        keys.whole("least_significant", 1, 15) or 0,
        keys.get("power", bool, False),
    )


def _declared_names(keys: Keys) -> dict[str, list[str]]:
    declared = {
        group: list(keys.table(group).data)
        for group in ("axes", "constants", "steps", "quantities")
    }
    seen: set[str] = set()
    for group, names in declared.items():
        if not names and group in ("axes", "quantities"):
            raise keys.error(group, "is missing: a table needs at least one")
        for name in names:
            usable = name.isidentifier() and unicodedata.is_normalized("NFKC", name)
            if not usable or name in ("pi", "inf", "and", "or", "not", "printed"):
                raise keys.error(f"{group}.{name}", "cannot be a name in a formula")
            if name in seen:
                raise keys.error(f"{group}.{name}", "is defined twice")
            seen.add(name)
    return declared


def _variable(name: str, keys: Keys) -> dict[str, Any]:
    materials = keys.table("materials")
    materials.allow("tables", "end")
    unit = keys.parsed("unit", parse_unit, "")
    return {
        "name": name,
        "symbol": keys.get("symbol", str, name),
        "label": keys.wording("label"),
        "unit": replace(unit, datum="absolute") if keys.get("absolute", bool, False) else unit,
        "names": tuple(_name(item, index) for index, item in enumerate(keys.tables("names"), 1)),
        "materials": Materials(materials.texts("tables"), materials.choice("end", ("low", "high")))
        if materials.data
        else None,
    }


def _name(keys: Keys, index: int) -> Name:
    keys.allow("key", "en", "fr", "value", "also")
    value = float(keys.decimal("value")) if "value" in keys.data else float(index)
    label = keys.languages() or keys.wording("key")
    return Name(keys.need("key", str), label, value, keys.texts("also"))


def _constant(name: str, constants: Keys) -> Constant:
    given = constants.data[name]
    if not isinstance(given, dict):
        text = constants.amount(given, name)
        with constants.blame(name):
            value, unit = split_amount(text) if isinstance(text, str) else (text, None)
        return Constant(name=name, symbol=name, value=value, unit=unit or Unit())
    keys = constants.table(name)
    keys.allow(*_INPUT_KEYS, "value", "note", "follows_fluid", "example")
    common = _variable(name, keys)
    if "value" not in given:
        raise keys.error("value", "is missing")
    text = keys.amount(given["value"], "value")
    with keys.blame("value"):
        value = amount(text, common["unit"])
    return Constant(
        **common,
        value=value,
        note=keys.wording("note"),
        follows_fluid=keys.get("follows_fluid", bool, True),
        example=keys.get("example", bool, False),
    )


def _axis(name: str, keys: Keys) -> Axis:
    keys.allow(*_INPUT_KEYS, "values", "decimals", "bare")
    common = _variable(name, keys)
    values = read_values(keys, "values")
    valued = ["value" in item.data for item in keys.tables("names")]
    if any(valued) and not all(valued):
        raise keys.error("names", "must all have a value, or none")
    return Axis(
        **common,
        values=values if values.size else np.array([item.value for item in common["names"]]),
        decimals=keys.whole("decimals", 0, 15) or 0,
        nominal=bool(valued) and not any(valued),
        bare=keys.get("bare", bool, False),
    )


def _formula(keys: Keys, key: str, known: list[str]) -> Expression:
    expression = keys.parsed(key, parse_expression)
    expression.check_names(known, keys.where("" if key == "formula" else key))
    return expression


def _number_formula(keys: Keys, key: str, known: list[str]) -> Expression:
    expression = _formula(keys, key, known)
    if expression.gives_text:
        raise keys.error(key, "must give a number")
    return expression


def _quantity(name: str, keys: Keys, known: list[str], in_reference: bool, rows: Axis) -> Quantity:
    keys.allow(*_VARIABLE_KEYS, *DIGITS, "formula", "values", "tolerance", "head")
    listed = (in_reference or "values" in keys.data) and "formula" not in keys.data
    common = _variable(name, keys)
    digits = read_digits(keys)
    if digits == Digits() and not listed:
        digits = Digits(significant=4)
    return Quantity(
        **common,
        listed=_listed(keys, rows, common["unit"]) if "values" in keys.data else None,
        formula=None if listed else _formula(keys, "formula", [n for n in known if n != name]),
        digits=digits,
        head=keys.get("head", bool, False),
        tolerance=keys.parsed("tolerance", lambda text: amount(text, Unit()))
        if "tolerance" in keys.data
        else None,
    )


def _listed(keys: Keys, rows: Axis, unit: Unit) -> dict[float, float]:
    """A value for each row, or an empty text for none."""
    items = keys.items("values")
    if "formula" in keys.data:
        raise keys.error("values", "cannot stand beside a formula")
    if len(items) != len(rows.values):
        raise keys.error(
            "values", f"must have one for each of the {len(rows.values)} rows of {rows.name}"
        )
    pairs = zip(rows.values.tolist(), items, strict=True)
    return {at: unit.to_si(float(keys.as_decimal(v, "values"))) for at, v in pairs if v != ""}


def _flag(keys: Keys, known: list[str], quantities: list[str]) -> Flag:
    keys.allow("where", "sign", "legend", "quantities", "in_range")
    if not keys.wording("legend"):
        raise keys.error("legend", "is missing")
    return Flag(
        _number_formula(keys, "where", known),
        keys.choice("sign", _SIGNS) if "sign" in keys.data else _SIGNS[0],
        keys.wording("legend"),
        keys.texts("quantities", quantities) or tuple(quantities),
        keys.get("in_range", bool, False),
    )


def _layout(keys: Keys, axes: list[str]) -> Layout:
    keys.allow("rows", "columns", "across", "per_page", "blank", "blank_legend")
    rows = keys.choice("rows", axes) if "rows" in keys.data else axes[0]
    others = [name for name in axes if name != rows]
    columns = keys.texts("columns", others) if "columns" in keys.data else tuple(others)
    if sorted(columns) != sorted(others):
        raise keys.error("columns", f"must name each other axis once: {', '.join(others)}")
    across = keys.get("across", bool, False)
    if across and columns:
        raise keys.error("across", "is for tables of one axis")
    blank = keys.get("blank", str, "")
    if not re.fullmatch(r"[-–—*.…]{0,3}", blank):
        raise keys.error("blank", "must be dashes, stars or dots")
    per_page = keys.whole("per_page", 1, 20)
    return Layout(rows, columns, across, per_page, blank, keys.wording("blank_legend"))


def _chart(keys: Keys, axes: list[str], numeric: list[str]) -> Chart:
    keys.allow("x", "y", "lines", "panels", "log", "title")
    x = keys.choice("x", axes)
    lines, panels = (keys.choice(k, axes) if k in keys.data else None for k in ("lines", "panels"))
    if sorted(name for name in (x, lines, panels) if name) != sorted(axes):
        raise keys.error("", "must use each axis once, as x, lines or panels")
    y = keys.texts("y", numeric)
    if not y:
        raise keys.error("y", "is missing")
    return Chart(x, y, keys.wording("title"), lines, panels, keys.get("log", bool, False))


def _pipes(keys: Keys, declared: dict[str, list[str]]) -> PipeRoles | None:
    if not keys.data:
        return None
    keys.allow("flow", "diameter", "roughness", "loss", "speeds")
    axes = declared["axes"]
    flow, diameter = keys.choice("flow", axes), keys.choice("diameter", axes)
    inputs = axes + declared["constants"]
    roughness = keys.choice("roughness", inputs) if "roughness" in keys.data else ""
    if len({flow, diameter, roughness}) < 3 or set(axes) - {flow, diameter, roughness}:
        raise keys.error("", "needs an axis each for flow and diameter, and no other but roughness")
    speeds = [float(keys.as_decimal(speed, "speeds")) for speed in keys.items("speeds")]
    if len(speeds) not in (0, 2):
        raise keys.error("speeds", "must be the lowest and the highest, in m/s")
    loss = keys.choice("loss", declared["quantities"])
    return PipeRoles(flow, diameter, roughness, loss, (speeds[0], speeds[1]) if speeds else None)


def _check_formulas(keys: Keys, definition: Definition, numeric: list[str]) -> None:
    if not definition.numeric:
        raise keys.error("quantities", "must hold at least one number")
    graph = {}
    for name in (*definition.steps, *definition.quantities):
        if formula := definition.formula_of(name):
            formula.check_names(numeric, keys.where(f"quantities.{name}"))
            graph[name] = formula.names
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        raise keys.error("", f"formulas go round in a circle: {', '.join(error.args[1])}") from None
    for chart in definition.charts:
        for name in set(chart.y) - definition.quantities.keys():
            raise keys.error("charts", f'draws "{name}", which is not a quantity')
