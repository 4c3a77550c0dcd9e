"""From the cells of a description to numbers in SI."""

import math
from collections.abc import Mapping

from tablegen.errors import TablegenError
from tablegen.formulas.pipes import GRAVITY
from tablegen.mains.fittings import loss_coefficients
from tablegen.mains.liquid import assumptions, read_liquid
from tablegen.mains.network import METRE_OF_WATER
from tablegen.mains.prices import Price, read_price
from tablegen.mains.vocabulary import COLUMNS, IN_THOUSANDS, LIQUID, SETTINGS, SITE, Number
from tablegen.reading.inputs.fields import Field
from tablegen.tables.definition import Materials, Variable, Wording
from tablegen.tables.settings import resolve
from tablegen.tables.systems import System, unit_for
from tablegen.tables.units import ATMOSPHERE, meaning, parse_unit

_NUMBERS = SETTINGS | COLUMNS | {"cost": Number("", "zero or positive")}
_PRICED_PER = {"cost": "m", "energy price": "kWh", "price per kg": "kg"}
_COUNTED_IN = {"hours per day": ("h", "h/d"), "years": ("year",)}
_WALLS = {
    "roughness": Variable(
        name="roughness",
        unit=parse_unit("mm"),
        materials=Materials(("roughness-pipes", "roughness-idelchik"), "high"),
    ),
    "C": Variable(
        name="C", materials=Materials(("hazen-williams-materials", "hazen-williams-c"), "low")
    ),
}


class Values:
    """Reads the numbers of one main, whose liquid turns a pressure into a height.

    It gathers the prices, and the warnings that the cells give rise to.
    """

    def __init__(self, settings: Mapping[str, Field], system: System = "si") -> None:
        self.system, self.liquid = system, read_liquid(settings, system)
        self.common = {"gravity": GRAVITY, "atmospheric pressure": ATMOSPHERE}
        self.common |= {key: SITE[key].read(settings[key]) for key in SITE if key in settings}
        self.common |= self.liquid.properties
        self.notes = list(self.liquid.notes)
        self.prices: list[Price] = []
        self.weight = METRE_OF_WATER
        if settings.keys() & {"density", "gravity", "temperature"}:
            self.weight = self.common["density"] * self.common["gravity"]

    def read(self, key: str, field: Field) -> float:
        number = _NUMBERS[key]
        if (key in IN_THOUSANDS or key == "cost") and (doubt := field.thousands_doubt(number.unit)):
            self.notes.append(doubt)
        if key in LIQUID or key in SITE:
            return self.common[key]
        if key in _WALLS and field.in_full[0].isalpha():
            return self._material(_WALLS[key], field)
        if key in _PRICED_PER:
            self.prices.append(price := read_price(field, _PRICED_PER[key]))
            return number.checked(price.value, field)
        if (key == "head" or key.endswith("pressure")) and is_pressure(field):
            return number.checked(self._height(field), field)
        if key == "friction" and "/" in (own := field.parts()[1]):
            raise TablegenError(f"{field.where} is Darcy's factor, not a loss in {own}")
        for unit in _COUNTED_IN.get(key, ()):
            if _is_like(field, unit):
                return number.checked(field.number(unit), field)
        return number.read(field)

    def _height(self, field: Field) -> float:
        self.notes += assumptions(self.liquid.assumed, "density")
        absolute = parse_unit(field.parts()[1]).datum == "absolute"
        return (field.number("Pa") - absolute * self.common["atmospheric pressure"]) / self.weight

    def _material(self, wall: Variable, field: Field) -> float:
        with field.blame():
            value, name = resolve(wall, field.text)
            if name is None:
                raise TablegenError(f"it must be finite, not {field.text}")
        en, fr = f"a C of {value:g}", f"un C de {value:g} est pris"
        if wall.unit.text:
            unit = unit_for("roughness", self.system)
            shown = f"{unit.from_si(wall.unit.to_si(value)):.3g} {unit.text}"
            en, fr = f"a roughness of {shown}", f"une rugosité de {shown} est prise"
        self.notes.append(
            Wording(
                f"{en} is taken for: {name.label.en}",
                f"{fr.replace('.', ',')} pour : {name.label.fr}",
            )
        )
        return wall.unit.to_si(value)


def read_fittings(field: Field) -> tuple[float, float]:
    """An equivalent length, a loss or an allowance in percent must not pass for a coefficient."""
    own = "" if math.isnan(field.stored) else field.parts()[1]
    for unit in filter(None, (own, field.unit)):
        if unit == "%" or _is_a_loss(unit):
            raise TablegenError(f"{field.where} are names or coefficients k, not amounts in {unit}")
    with field.blame():
        return loss_coefficients(field.in_full)


def _is_a_loss(text: str) -> bool:
    try:
        return any(meaning(parse_unit(text), parse_unit(unit)) for unit in ("m", "Pa"))
    except TablegenError:  # a remark, as in "fittings (sum of k)"
        return False


def is_pressure(field: Field) -> bool:
    return not _is_like(field, "m") and _is_like(field, "Pa")


def _is_like(field: Field, unit: str) -> bool:
    own = field.parts()[1]
    with field.blame():
        return bool(own and meaning(parse_unit(own), parse_unit(unit)))
