"""What CoolProp knows of a fluid in one state, and the states that it cannot be in."""

import importlib
import os
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from tablegen.errors import TablegenError
from tablegen.messages import figure, say
from tablegen.tables.digits import rounded
from tablegen.tables.native_output import without_lines
from tablegen.tables.systems import STATED_FIGURES, System, unit_for
from tablegen.tables.units import ATMOSPHERE

ZERO_CELSIUS = 273.15

_CRITICAL_CELSIUS = 373.9  # of water
_STANDARD_CELSIUS = 15
_GASEOUS = ("gas", "supercritical_gas", "supercritical")
_NO_SUPERANCILLARIES = "COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY"


@cache
def load_coolprop() -> Any:
    """CoolProp, without its superancillaries where its notice of that can be kept from the output.

    They are fits of each fluid's saturation curve, and nine tenths of the time that it takes to
    load. Without them it solves for a vapour pressure, which comes out the same to seven figures.
    """
    with without_lines(b"CoolProp: superancillaries") as diverted:
        ours = diverted and os.name == "posix" and _NO_SUPERANCILLARIES not in os.environ
        if ours:
            os.environ[_NO_SUPERANCILLARIES] = "1"
        try:
            return importlib.import_module("CoolProp.CoolProp")
        finally:
            if ours:
                del os.environ[_NO_SUPERANCILLARIES]


def degrees(celsius: float, system: System, figures: int = 6) -> str:
    value = round(celsius * 1.8 + 32, 4) if system == "us" else celsius
    return f"{value:.{figures}g} {'°F' if system == 'us' else '°C'}".replace("-", "−")


def vapour_pressure(celsius: float) -> float:
    """Pure water's. Salt, glycol and cold below the triple point all lower it, so it is safe."""
    kelvin = max(celsius, 0.01) + ZERO_CELSIUS
    return float(load_coolprop().PropsSI("P", "T", kelvin, "Q", 0, "Water"))


@dataclass(frozen=True)
class State:
    coolprop: str
    phase: str  # "liquid", "solution" or "gas"
    celsius: float
    pressure: float  # Pa, absolute

    def checked(self, label: str, system: System) -> tuple[float, float]:
        """The kinematic viscosity and the density, to the figures that the pages state."""
        try:
            fault = self._not_a_gas() if self.phase == "gas" else self._not_a_liquid(system)
            if not fault:
                dynamic, density = self._property("V"), self._property("D")
                return rounded(dynamic / density, STATED_FIGURES), rounded(density, STATED_FIGURES)
        except ValueError:
            fault = say("lies outside the range of its data")
        raise TablegenError(say("{fluid} {fault}", fluid=label, fault=fault))

    def sound_speed(self) -> float | None:
        return None if self.coolprop.startswith("INCOMP") else self._property("A")

    def free_density(self) -> float | None:
        free = replace(self, celsius=_STANDARD_CELSIUS, pressure=ATMOSPHERE)
        return None if free._not_a_gas() else free._property("D")

    def _not_a_gas(self) -> str:
        kelvin = self.celsius + ZERO_CELSIUS
        if load_coolprop().PhaseSI("T", kelvin, "P", self.pressure, self.coolprop) not in _GASEOUS:
            return say("is not a gas")
        is_too_hot = kelvin > load_coolprop().PropsSI("Tmax", self.coolprop)
        return say("is hotter than the range of its data") if is_too_hot else ""

    def _not_a_liquid(self, system: System) -> str:
        if self.phase == "solution":
            kelvin = load_coolprop().PropsSI("T_freeze", "T", 293.0, "P", ATMOSPHERE, self.coolprop)
            freezing = kelvin - ZERO_CELSIUS
        else:
            freezing = 0.0 if self.coolprop == "Water" else -1.9
        if self.celsius < freezing:
            hint = say("; for Celsius, write the unit, as in 20C") if system == "us" else ""
            return say(
                "is frozen: it freezes at {point}{hint}",
                point=figure(degrees(freezing, system, 3)),
                hint=hint,
            )
        if self.celsius > _CRITICAL_CELSIUS:
            return say("is past its critical point, and no liquid")
        least = vapour_pressure(self.celsius)
        if least <= self.pressure or (self.coolprop != "Water" and self._just_boils()):
            return ""
        unit = unit_for("pressure", system)
        return say(
            "is boiling, or too near it: it needs a --pressure above {least:.4g} {unit}a",
            least=unit.from_si(least),
            unit=unit.text,
        )

    def _just_boils(self) -> bool:
        """Salt and glycol keep water liquid up to 100 °C in the open, where pure water boils."""
        return self.celsius <= 100 and self.pressure >= ATMOSPHERE

    def _property(self, key: str) -> float:
        # Left to find the phase, CoolProp refuses water at exactly 0 °C.
        temperature = "T|liquid" if self.phase == "liquid" and self.coolprop == "Water" else "T"
        kelvin = self.celsius + ZERO_CELSIUS
        return float(
            load_coolprop().PropsSI(key, temperature, kelvin, "P", self.pressure, self.coolprop)
        )
