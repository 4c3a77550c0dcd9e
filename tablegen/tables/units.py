"""Units, at the edges only: formulas always see SI."""

import math
import re
from dataclasses import dataclass
from functools import cache
from numbers import Real
from typing import TYPE_CHECKING, Any, TypeVar

from tablegen.errors import TablegenError
from tablegen.formulas.arguments import FloatArray
from tablegen.tables.numbers import FROM_SUPERSCRIPT, TO_SUPERSCRIPT, parse_number

if TYPE_CHECKING:
    import pint

Value = TypeVar("Value", float, FloatArray)

# The sizes in SI of the commonest units. They spare most commands the half second that Pint takes
# to start; a test holds them to Pint's own.
COMMON = {
    **dict.fromkeys(["", "m", "s", "m2", "m/m", "m/s", "m/s2", "m2/s", "m3/s", "Pa", "kg/m3"], 1.0),
    **dict.fromkeys(["mm", "m/km", "l/s", "l/s/m"], 1e-3),
    "km": 1e3,
    "%": 1e-2,
    "deg": math.pi / 180,
    "m3/h": 1 / 3600,
    "bar": 1e5,
    "bar2": 1e10,
    "GPa": 1e9,
    "mmH2O": 9.80665,
}
_DEFINITIONS = (
    "gpm = gallon / minute",
    "mCE = 9806.65 pascal",
    "mmCE = 9.80665 pascal",
    "hundred_feet = 100 foot",
    "hundred_metres = 100 meter",
    "cfm = foot ** 3 / minute",
)
_SHOWN = {"deg": "°", "mmH2O": "mm H₂O", "degC": "°C"}
_UNIT_TEXT = re.compile(r"[\w%°µ/*·.^() -]{1,40}")
_AMOUNT = re.compile(r"\s*([-+−]?(?:inf|[\d.,'\s/]*\d[.,]?(?:[eE][-+]?\d+)?))\s*(.*?)\s*")


@dataclass(frozen=True)
class Unit:
    """A value v in this unit is v × factor + offset in SI."""

    text: str = ""
    factor: float = 1.0
    offset: float = 0.0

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
    for definition in _DEFINITIONS:
        registry.define(definition)
    return registry


def _spelling(text: str) -> str:
    text = text.strip().translate(FROM_SUPERSCRIPT).replace("₂", "2").replace(" H2O", "H2O")
    return {
        "°": "deg",
        '"': "inch",
        "-": "",
        "°C": "degC",
        "°F": "degF",
        "L/s": "l/s",
        "‰": "m/km",
    }.get(text, text)


def pint_unit(text: str) -> "pint.Unit":
    spelling = re.sub(r"100\s*ft", "hundred_feet", _spelling(text))
    spelling = re.sub(r"100\s*m\b", "hundred_metres", spelling)
    spelling = re.sub(r"(?<=[a-z])(\d)\b", r"**\1", spelling)
    towering = re.search(r"(\*\*|\^)[^a-zA-Z]*(\*\*|\^)|\d{4}", spelling)
    if (spelling and not _UNIT_TEXT.fullmatch(spelling)) or towering:
        raise TablegenError(f'"{text}" is not a unit')
    try:
        return _registry().parse_units(spelling)
    except Exception:  # Pint's parser lets out errors of many kinds
        raise TablegenError(f'"{text}" is not a known unit') from None


@cache
def parse_unit(text: str) -> Unit:
    spelling = _spelling(text)
    if spelling in COMMON:
        return Unit(spelling, COMMON[spelling])
    unit = pint_unit(text)
    zero, one = (float(_registry().Quantity(x, unit).to_base_units().magnitude) for x in (0, 1))
    return Unit(spelling, one - zero, zero)


def convertible(one: Unit, other: Unit) -> bool:
    if one.text == other.text or {one.text, other.text} == {"", "%"}:
        return True
    return pint_unit(one.text).dimensionality == pint_unit(other.text).dimensionality


def convert(value: Value, source: Unit, target: Unit) -> Value:
    if source.text == target.text:
        return value
    if not convertible(source, target):
        raise TablegenError(f"{source.text} cannot be turned into {target.text or 'a pure number'}")
    return target.from_si(source.to_si(value))


def split_amount(text: str) -> tuple[float, Unit | None]:
    """Read "0.55cSt" or "1,3e-6". A number that could be read in two ways is refused."""
    match = _AMOUNT.fullmatch(text)
    readings = [parse_number(match[1], mark) for mark in (".", ",")] if match else []
    values = [number.value for number in readings if number]
    if match is None or not values:
        raise TablegenError(f'"{text}" is not a number')
    if "," in match[1] and len(set(values)) > 1:
        raise TablegenError(f'"{text}" could be {values[1]:g} or {values[0]:g}; write one of these')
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
