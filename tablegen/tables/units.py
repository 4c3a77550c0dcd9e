"""Units, at the edges only: formulas always see SI."""

import math
import re
from dataclasses import dataclass, replace
from functools import cache
from numbers import Real
from typing import TYPE_CHECKING, Any, TypeVar

from tablegen.errors import TablegenError
from tablegen.formulas.arguments import FloatArray
from tablegen.messages import say
from tablegen.tables.numbers import TO_SUPERSCRIPT, parse_number
from tablegen.tables.unit_words import (
    DEFINITIONS,
    Datum,
    for_pint,
    second_meaning,
    split_datum,
    tidied,
)

if TYPE_CHECKING:
    import pint

Value = TypeVar("Value", float, FloatArray)

ATMOSPHERE = 101_325.0  # Pa
_INCH, _FOOT, _POUND = 0.0254, 0.3048, 0.45359237  # m, m, kg
_PSI = _POUND * 9.80665 / _INCH**2

# The sizes in SI of the commonest units, with those of one dimension together. They spare most
# commands the half second that Pint takes to start; a test holds them to Pint's own.
_ALIKE = (
    {"": 1.0, "%": 1e-2, "m/m": 1.0, "ft/ft": 1.0, "m/km": 1e-3, "ft/100 ft": 1e-2},
    {"deg": math.pi / 180},
    {"s": 1.0},
    {"m": 1.0, "mm": 1e-3, "km": 1e3, "ft": _FOOT, "in": _INCH, "mi": 5280 * _FOOT},
    {"m2": 1.0, "ft2": _FOOT**2},
    {"m/s": 1.0, "ft/s": _FOOT},
    {"m/s2": 1.0, "ft/s2": _FOOT},
    {"ft^0.5/s": _FOOT**0.5},
    {"m2/s": 1.0, "cSt": 1e-6, "l/s/m": 1e-3, "ft2/s": _FOOT**2, "ft3/s/ft": _FOOT**2},
    {"m3/s": 1.0, "l/s": 1e-3, "m3/h": 1 / 3600}
    | {"ft3/s": _FOOT**3, "ft3/h": _FOOT**3 / 3600, "gpm": 231 * _INCH**3 / 60},
    {"Pa": 1.0, "kPa": 1e3, "bar": 1e5, "GPa": 1e9, "mmH2O": 9.80665}
    | {"psi": _PSI, "ksi": 1e3 * _PSI, "inH2O": 9806.65 * _INCH},
    {"bar2": 1e10, "psi2": _PSI**2},
    {"Pa/m": 1.0, "psi/100 ft": _PSI / (100 * _FOOT)},
    {"Pa*s": 1.0, "cP": 1e-3},
    {"kg/m3": 1.0, "lb/ft3": _POUND / _FOOT**3},
    {"1/lb": 1 / _POUND},
)
COMMON = {text: size for sizes in _ALIKE for text, size in sizes.items()}
_TEMPERATURES = {"degC": (1.0, 273.15), "degF": (5 / 9, 459.67 * 5 / 9)}  # and their zeros
_KINDS = {text: kind for kind, texts in enumerate((*_ALIKE, _TEMPERATURES)) for text in texts}
_SHOWN = {
    "deg": "°",
    "mmH2O": "mm H₂O",
    "inH2O": "in H₂O",
    "degC": "°C",
    "degF": "°F",
    "ft^0.5/s": "√ft/s",
}
_UNIT_TEXT = re.compile(r"[\w%°µ/*·.^() -]{1,120}")
_AMOUNT = re.compile(r"\s*([-+−]?(?:inf|[\d.,'\s/]*\d[.,]?(?:[eE][-+]?\d+)?))\s*(.*?)\s*")


@dataclass(frozen=True)
class Unit:
    """A value v in this unit is v × factor + offset in SI."""

    text: str = ""
    factor: float = 1.0
    offset: float = 0.0
    datum: Datum = ""  # of a pressure, where it is known

    def to_si(self, value: Value) -> Value:
        return value * self.factor + self.offset

    def from_si(self, value: Value) -> Value:
        return (value - self.offset) / self.factor

    @property
    def shown(self) -> str:
        """The unit as it is typeset: m³/h for m3/h."""
        raised = re.sub(
            r"(?<=[a-z])(?:\^|\*\*)?(-?\d)\b", lambda m: m[1].translate(TO_SUPERSCRIPT), self.text
        )
        return _SHOWN.get(self.text, raised)


@cache
def _registry() -> "pint.UnitRegistry[Any]":
    import pint

    registry: pint.UnitRegistry[Any] = pint.UnitRegistry()
    for definition in DEFINITIONS:
        registry.define(definition)
    return registry


@cache
def pint_unit(text: str) -> "pint.Unit":
    spelling = for_pint(tidied(text)) if len(text) <= 40 else "?"
    towering = re.search(r"(\*\*|\^)[^a-zA-Z]*(\*\*|\^)|\d{4}", spelling)
    if (spelling and not _UNIT_TEXT.fullmatch(spelling)) or towering:
        raise TablegenError(say('"{text}" is not a unit', text=text))
    try:
        return _registry().parse_units(spelling)
    except Exception:  # Pint's parser lets out errors of many kinds
        raise TablegenError(say('"{text}" is not a known unit', text=text)) from None


@cache
def parse_unit(text: str) -> Unit:
    spelling = tidied(text)
    bare, datum = split_datum(spelling)
    if bare in COMMON:
        return Unit(spelling, COMMON[bare], datum=datum)
    if spelling in _TEMPERATURES:
        return Unit(spelling, *_TEMPERATURES[spelling])
    try:
        unit = pint_unit(text)
    except TablegenError:
        if second_meaning(spelling) == spelling:
            raise
        return parse_unit(second_meaning(spelling))
    zero, one = (float(_registry().Quantity(x, unit).to_base_units().magnitude) for x in (0, 1))
    return Unit(spelling, one - zero, zero, datum)


def convertible(one: Unit, other: Unit) -> bool:
    if one.text == other.text:
        return True
    kinds = {_KINDS.get(split_datum(unit.text)[0]) for unit in (one, other)}
    if None not in kinds:
        return len(kinds) == 1 or {one.text, other.text} == {"", "deg"}
    if one.text and other.text and _is_angle(one) != _is_angle(other):
        return False
    return pint_unit(one.text).dimensionality == pint_unit(other.text).dimensionality


def _is_angle(unit: Unit) -> bool:
    """Pint takes an angle for a pure number, as it does a slope or a percentage."""
    return bool(_registry().get_root_units(pint_unit(unit.text))[1] == _registry().radian)


def meaning(unit: Unit, wanted: Unit) -> Unit | None:
    """What `unit` stands for where a value like `wanted` is due; None if it cannot be one.

    A pressure is counted from the datum of `wanted`, if both state theirs.
    """
    if not convertible(unit, wanted):
        unit = replace(parse_unit(second_meaning(unit.text)), datum=unit.datum)
        if not convertible(unit, wanted):
            return None
    if {unit.datum, wanted.datum} == {"gauge", "absolute"}:
        shift = ATMOSPHERE if unit.datum == "gauge" else -ATMOSPHERE
        return replace(unit, offset=wanted.offset + shift)
    return unit


def convert(value: Value, source: Unit, target: Unit) -> Value:
    if source.text == target.text:
        return value
    # A definition's plain C or F is left unconverted in its formulas, but is still a temperature.
    wanted = parse_unit(f"deg{target.text}") if target.text in ("C", "F") else target
    if meant := meaning(source, wanted):
        return wanted.from_si(meant.to_si(value))
    is_dynamic = target.text == "m2/s" and is_dynamic_viscosity(source)
    hint = say("; it is a dynamic viscosity, so give the density too") if is_dynamic else ""
    raise TablegenError(
        say(
            "{source} cannot be turned into {target}{hint}",
            source=source.text,
            target=target.text or say("a pure number"),
            hint=hint,
        )
    )


def is_dynamic_viscosity(unit: Unit) -> bool:
    return convertible(unit, Unit("Pa*s"))


def split_text(text: str) -> tuple[str, str]:
    """The number and the unit of "0.55cSt", both as written."""
    match = _AMOUNT.fullmatch(text)
    return (match[1], match[2]) if match else (text, "")


def split_amount(text: str) -> tuple[float, Unit | None]:
    """Read "0.55cSt" or "1,3e-6". A number that could be read in two ways is refused."""
    match = _AMOUNT.fullmatch(text)
    readings = [parse_number(match[1], mark) for mark in (".", ",")] if match else []
    values = [number.value for number in readings if number]
    if match is None or not values:
        raise TablegenError(say('"{text}" is not a number', text=text))
    if "," in match[1] and len(set(values)) > 1:
        raise TablegenError(
            say(
                '"{text}" could be {one:g} or {other:g}; write one of these',
                text=text,
                one=values[1],
                other=values[0],
            )
        )
    return values[0], parse_unit(match[2]) if match[2] else None


def amount(given: str | float, unit: Unit) -> float:
    """The value in `unit` of a number that may carry a unit of its own.

    >>> amount("0.55cSt", parse_unit("m2/s"))
    5.5e-07
    """
    if not isinstance(given, str):
        if not isinstance(given, Real) or math.isnan(given):
            raise TablegenError(f"{given!r:.40} is not one number")
        return float(given)
    value, own = split_amount(given)
    return value if own is None else float(f"{convert(value, own, unit):.14g}")
