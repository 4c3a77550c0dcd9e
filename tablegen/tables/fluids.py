"""Fluids at a temperature and a pressure, with properties from CoolProp."""

import re
from dataclasses import dataclass, replace
from typing import Literal

from tablegen.errors import TablegenError, suggest
from tablegen.messages import say, worded
from tablegen.tables.definition import Definition, Flag, Name, Wording, fold
from tablegen.tables.digits import rounded
from tablegen.tables.expressions import parse_expression
from tablegen.tables.pressures import Pressure
from tablegen.tables.properties import ZERO_CELSIUS, State, degrees, vapour_pressure
from tablegen.tables.settings import with_settings
from tablegen.tables.systems import STATED_FIGURES, System, unit_for
from tablegen.tables.units import ATMOSPHERE, Unit, convertible

_FRACTION = re.compile(r"(\d+(?:[.,]\d+)?)\s*(%?)\s*(?:by |en )?(v(?:ol(?:ume)?)?|m(?:asse?)?)?$")


@dataclass(frozen=True)
class Substance:
    key: str
    name: Wording
    state: Literal["liquid", "solution", "gas"]
    coolprop: str
    by_volume: str = ""  # CoolProp's name for a solution whose fraction is by volume
    aliases: tuple[str, ...] = ()


def _gas(en: str, fr: str, coolprop: str, *aliases: str) -> Substance:
    return Substance(en.replace(" ", "-"), Wording(en, fr), "gas", coolprop, aliases=aliases)


SUBSTANCES = (
    Substance("water", Wording("water", "eau"), "liquid", "Water"),
    Substance("sea-water", Wording("sea water", "eau de mer"), "liquid", "INCOMP::MITSW[0.035]"),
    Substance(
        "ethylene-glycol",
        Wording("ethylene glycol", "éthylène glycol"),
        "solution",
        "INCOMP::MEG",
        "INCOMP::AEG",
        ("meg", "glycol", "eau glycolée"),
    ),
    Substance(
        "propylene-glycol",
        Wording("propylene glycol", "propylène glycol"),
        "solution",
        "INCOMP::MPG",
        "INCOMP::APG",
        ("mpg",),
    ),
    _gas("air", "air", "Air"),
    _gas("nitrogen", "azote", "Nitrogen"),
    _gas("oxygen", "oxygène", "Oxygen"),
    _gas("hydrogen", "hydrogène", "Hydrogen"),
    _gas("helium", "hélium", "Helium"),
    _gas("argon", "argon", "Argon"),
    _gas("carbon dioxide", "dioxyde de carbone", "CarbonDioxide", "co2", "gaz carbonique"),
    _gas("methane", "méthane", "Methane"),
    _gas("propane", "propane", "Propane"),
    _gas("butane", "butane", "Butane"),
    _gas("steam", "vapeur", "Water", "vapeur d'eau"),
)


@dataclass(frozen=True)
class Fluid:
    name: Wording  # with its fraction, temperature and pressure
    viscosity: float  # kinematic, m²/s
    density: float  # kg/m³
    is_gas: bool
    sound_speed: float | None  # m/s; CoolProp has none for sea water and the glycols
    vapour_pressure: float | None  # Pa, of a liquid
    pressure: Pressure | None = None  # if one was given
    free_density: float | None = None  # of a gas at 15 °C and one atmosphere, if it is one there

    @property
    def absolute_pressure(self) -> float:
        return self.pressure.absolute if self.pressure else ATMOSPHERE


def _squeezed(text: str) -> str:
    return fold(text).replace(" ", "")


def find_substance(name: str) -> Substance | None:
    bare = name if _squeezed(name) == "co2" else _FRACTION.sub("", name.strip())
    for substance in SUBSTANCES:
        spellings = (substance.key, substance.name.fr, *substance.aliases)
        if _squeezed(bare) in map(_squeezed, spellings):
            return substance
    return None


def fluid_at(
    name: str,
    celsius: float,
    fraction: str | float | None = None,
    pressure: Pressure | None = None,
    system: System = "si",
) -> Fluid:
    """`fraction` is like "30%" (by mass) or "30% volume"; it may also end the name.

    `system` is that of the fluid's name, and of the errors.
    """
    substance = find_substance(name)
    if substance is None:
        keys = [text for known in SUBSTANCES for text in (known.key, known.name.fr)]
        raise TablegenError(
            say('there is no fluid "{name}". {hint}', name=name, hint=suggest(name, keys))
        )
    if not -ZERO_CELSIUS < celsius <= 1500:
        raise TablegenError(
            say(
                "{temperature} is not a temperature that tablegen covers",
                temperature=degrees(celsius, system),
            )
        )
    within = _FRACTION.search(name.strip()) if _squeezed(name) != "co2" else None
    if within and fraction is not None:
        raise TablegenError(
            say('the fraction is given twice: in "{name}" and by --fraction', name=name)
        )
    given = within[0] if within else fraction
    coolprop, en, fr = substance.coolprop, substance.name.en, substance.name.fr
    if substance.state == "solution":
        percent, by_volume = _fraction(substance, given)
        coolprop = f"{substance.by_volume if by_volume else coolprop}[{percent / 100:g}]"
        en += f", {percent:g} % by {'volume' if by_volume else 'mass'} in water,"
        fr += f" à {percent:g} % en {'volume' if by_volume else 'masse'} dans l'eau,".replace(
            ".", ","
        )
    elif given is not None:
        raise TablegenError(say("{fluid} takes no fraction", fluid=en))
    if substance.state == "gas" and pressure is None:
        en, fr = f"{en}, at atmospheric pressure,", f"{fr}, à la pression atmosphérique,"
    shown = degrees(celsius, system)
    en, fr = f"{en} at {shown}", f"{fr} à {shown.replace('.', ',')}"
    if pressure:
        stated = pressure.stated(system)
        en, fr = f"{en} and {stated.en}", f"{fr} et {stated.fr}"
    state = State(coolprop, substance.state, celsius, pressure.absolute if pressure else ATMOSPHERE)
    viscosity, density = state.checked(worded(en, fr), system)
    is_gas = substance.state == "gas"
    return Fluid(
        Wording(en, fr),
        viscosity,
        density,
        is_gas,
        state.sound_speed(),
        None if is_gas else vapour_pressure(celsius),
        pressure,
        state.free_density() if is_gas and pressure else None,
    )


def _fraction(substance: Substance, given: str | float | None) -> tuple[float, bool]:
    match = _FRACTION.fullmatch(str(given).strip().lower())
    if match is None:
        raise TablegenError(
            say(
                '{fluid} needs its share in water: --fraction 30% (by mass) or "30% volume"',
                fluid=substance.key,
            )
        )
    percent = float(match[1].replace(",", "."))
    percent *= 100 if percent < 1 and not match[2] else 1
    by_volume = (match[3] or "").startswith("v")
    if not 10 * by_volume <= percent <= 60:
        raise TablegenError(
            say(
                "{fluid} is known from {least} to 60 %, not {percent:g} %",
                fluid=substance.key,
                least=10 * by_volume,
                percent=percent,
            )
        )
    return round(percent, 6), by_volume


def takes_fluid(definition: Definition) -> bool:
    return any(c.follows_fluid for name, c in definition.constants.items() if name in ("nu", "rho"))


def with_fluid(definition: Definition, fluid: Fluid) -> Definition:
    """Give the constants `nu` and `rho` the fluid's values."""
    if not takes_fluid(definition):
        return definition
    constants = dict(definition.constants)
    for name, value in (("nu", fluid.viscosity), ("rho", fluid.density)):
        if name in constants and constants[name].follows_fluid:
            figures = STATED_FIGURES if definition.system == "us" else 12
            own = rounded(constants[name].unit.from_si(value), figures)
            constants[name] = replace(
                constants[name], value=own, note=fluid.name, changed=True, example=False
            )
    flags = (*definition.flags, *_too_fast(definition, fluid))
    return replace(
        definition, constants=constants, fluid=fluid.name, fluid_is_gas=fluid.is_gas, flags=flags
    )


def _too_fast(definition: Definition, fluid: Fluid) -> list[Flag]:
    """A table's speed goes by the name V. Past Mach 0.3, a gas's density changes by over 5 %."""
    speed = {**definition.inputs, **definition.quantities}.get("V")
    has_speed = "V" in definition.steps or (speed and convertible(speed.unit, Unit("m/s")))
    if not (fluid.is_gas and fluid.sound_speed and has_speed):
        return []
    limit = round(0.3 * fluid.sound_speed)
    unit = unit_for("speed", definition.system)
    stated = f"{unit.from_si(limit):.0f} {unit.text}"
    legend = Wording(
        f"Faster than {stated} (Mach 0.3): the gas is no longer incompressible.",
        f"Plus de {stated} (Mach 0,3) : le gaz n'est plus incompressible.",
    )
    marked = tuple(quantity.name for quantity in definition.numeric if quantity.name != "V")
    return [Flag(parse_expression(f"V > {limit}"), "*", legend, marked)]


def named_gases(*definitions: Definition) -> list[Name]:
    """Those that the tables know by their constant `s`, the relative density."""
    return [name for d in definitions if "s" in d.constants for name in d.constants["s"].names]


def gas_constant(definition: Definition, fluid: str) -> str | None:
    """The constant `s`, if the table has one that knows this gas by name."""
    return "s" if any(fold(fluid) in name.spellings for name in named_gases(definition)) else None


def with_gas(definition: Definition, fluid: str) -> Definition:
    constant = gas_constant(definition, fluid)
    return with_settings(definition, {constant: fluid}) if constant else definition
