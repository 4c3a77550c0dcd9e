"""The liquid in a main: a named fluid, its stated properties, or else cold water."""

from collections.abc import Mapping, Set
from typing import NamedTuple

from tablegen.errors import TablegenError
from tablegen.mains.study import Measured, worded
from tablegen.mains.vocabulary import LIQUID
from tablegen.reading.inputs.fields import Field
from tablegen.tables.definition import Wording
from tablegen.tables.fluids import Fluid, fluid_at
from tablegen.tables.pressures import read_pressure
from tablegen.tables.properties import degrees
from tablegen.tables.systems import System, unit_for
from tablegen.tables.units import is_dynamic_viscosity, parse_unit

_COLD_WATER = {  # at 10 °C, with the Formulaire's round density
    "density": 1000.0,
    "viscosity": 1.301e-6,
    "bulk modulus": 2.05e9,
    "vapour pressure": 1228.0,
}
_STATE = ("fluid", "temperature", "fraction", "fluid pressure")
_LIGHTEST = {"si": 20, "us": 32}  # kg/m³: above any specific gravity that is read as a density
_FRENCH = {
    "density": "masse volumique",
    "viscosity": "viscosité",
    "bulk modulus": "module de compressibilité",
    "vapour pressure": "pression de vapeur",
}
_SHOWN = {
    "density": ("1000 kg/m³", "62.4 lb/ft³"),
    "viscosity": ("1.301 cSt", "1.301 cSt"),
    "bulk modulus": ("2.05 GPa", "297 ksi"),
    "vapour pressure": ("1.2 kPa", "0.18 psia"),
}


class Liquid(NamedTuple):
    name: Wording
    properties: Mapping[str, float]
    assumed: Set[str]  # the properties that are cold water's, though the liquid is another
    notes: list[Wording]


def read_liquid(fields: Mapping[str, Field], system: System = "si") -> Liquid:
    """A stated property comes before the fluid's."""
    fluid, stated = _fluid(fields, system), [key for key in LIQUID if key in fields]
    known = _properties(fluid) if fluid else {}
    properties = _COLD_WATER | known
    dynamic = "viscosity" in fields and _is_dynamic(fields["viscosity"])
    for key in stated:  # the density comes first
        if key == "viscosity" and dynamic:
            kinematic = fields[key].number("Pa*s") / properties["density"]
            properties[key] = LIQUID[key].checked(kinematic, fields[key])
        else:
            properties[key] = LIQUID[key].read(fields[key])
    other = fluid or {"density", "viscosity"} & {*stated}
    assumed = LIQUID.keys() - known.keys() - {*stated} if other else set()
    notes = assumptions(assumed, "viscosity", *["density"] * dynamic)
    notes += _unlike_a_liquid(properties, system)
    notes += fluid.pressure.doubts if fluid and fluid.pressure else ()
    if fluid is None:
        name = Wording("as stated", "selon les données")
        cold = degrees(10, system)
        by_default = Wording(f"water at {cold}, by default", f"eau à {cold}, par défaut")
        return Liquid(name if other else by_default, properties, assumed, notes)
    notes += [
        Wording(
            f"the stated {key} is used, not that of {fluid.name.en}",
            f"{_FRENCH[key]} : la valeur donnée remplace celle du fluide ({fluid.name.fr})",
        )
        for key in stated
        if key in known
    ]
    return Liquid(fluid.name, properties, assumed, notes)


def assumptions(assumed: Set[str], *used: str) -> list[Wording]:
    """A warning for each property that a result rests on, and that nobody gave."""

    def told(key: str, value: str) -> tuple[str, str]:
        return (
            f'no "{key}" is given for this liquid, so that of cold water is used: {value}',
            f"{_FRENCH[key]} : faute de valeur pour ce liquide, celle de l'eau froide est prise, "
            f"{value.replace('.', ',')}",
        )

    return [
        Measured(*told(key, _SHOWN[key][0]), Wording(*told(key, _SHOWN[key][1])))
        for key in used
        if key in assumed
    ]


def _fluid(fields: Mapping[str, Field], system: System) -> Fluid | None:
    """A temperature alone is that of water."""
    named = next((fields[key] for key in _STATE if key in fields), None)
    if named is None:
        return None
    if "temperature" not in fields:
        raise TablegenError(f'{named.where}: a fluid needs a "temperature", in °C or °F')
    celsius = round(fields["temperature"].number("degC"), 6)
    share = fields.get("fraction")
    pressure = None
    if given := fields.get("fluid pressure"):
        value, unit = given.parts()
        with given.blame():
            pressure = read_pressure(f"{value:.12g} {unit or 'bar'}", system)
    with named.blame():
        fluid = fluid_at(
            fields["fluid"].text if "fluid" in fields else "water",
            celsius,
            _share(share) if share else None,
            pressure,
            system,
        )
        if fluid.is_gas:
            raise TablegenError("a main carries a liquid; for a gas, use the tables of gas mains")
    return fluid


def _share(field: Field) -> str:
    """Whether it is by mass or by volume may be said in the cell, or beside it."""
    value, own = field.parts()
    basis = own.strip("%- ") or field.unit.strip("%- ")
    return f"{value:.12g}{'%' * ('%' in own)} {basis}"


def _properties(fluid: Fluid) -> dict[str, float]:
    properties = {"density": fluid.density, "viscosity": fluid.viscosity}
    if fluid.vapour_pressure is not None:
        properties["vapour pressure"] = fluid.vapour_pressure
    if fluid.sound_speed is not None:
        properties["bulk modulus"] = fluid.density * fluid.sound_speed**2
    return properties


def _is_dynamic(viscosity: Field) -> bool:
    unit = viscosity.parts()[1]
    with viscosity.blame():
        return is_dynamic_viscosity(parse_unit(unit))


def _unlike_a_liquid(properties: Mapping[str, float], system: System) -> list[Wording]:
    """A specific gravity, or centistokes, written with no unit."""
    light = worded(
        "a density of {rho} kg/m³ is that of a gas; for a specific gravity, write {more}",
        "{rho} kg/m³ est la masse volumique d'un gaz ; pour une densité, écrire {more}",
        rho=properties["density"],
        more=1000 * properties["density"],
    )
    if system == "us":
        light = worded(
            "a density of {rho} lb/ft³ is that of a gas; a specific gravity of 1 is 62.4 lb/ft³",
            "{rho} lb/ft³ est la masse volumique d'un gaz ; une densité de 1 vaut 62,4 lb/ft³",
            rho=unit_for("density", system).from_si(properties["density"]),
        )
    thick = worded(
        "a viscosity of {nu} m²/s is far above any oil's; if it is in cSt or cP, say so",
        "une viscosité de {nu} m²/s dépasse de loin celle des huiles ; préciser cSt ou cP",
        nu=properties["viscosity"],
    )
    return [light] * (properties["density"] < _LIGHTEST[system]) + [thick] * (
        properties["viscosity"] > 0.1
    )
