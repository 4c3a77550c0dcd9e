"""What CoolProp knows of a fluid in one state, and the states that it cannot be in."""

from dataclasses import dataclass, replace

from tablegen.errors import TablegenError
from tablegen.messages import figure, say
from tablegen.tables.digits import rounded
from tablegen.tables.systems import STATED_FIGURES, System, unit_for
from tablegen.tables.units import ATMOSPHERE

ZERO_CELSIUS = 273.15

_CRITICAL_CELSIUS = 373.9  # of water
_STANDARD_CELSIUS = 15
_GASEOUS = ("gas", "supercritical_gas", "supercritical")


def degrees(celsius: float, system: System, figures: int = 6) -> str:
    value = round(celsius * 1.8 + 32, 4) if system == "us" else celsius
    return f"{value:.{figures}g} {'°F' if system == 'us' else '°C'}".replace("-", "−")


def vapour_pressure(celsius: float) -> float:
    """Pure water's. Salt, glycol and cold below the triple point all lower it, so it is safe."""
    from CoolProp.CoolProp import PropsSI

    return float(PropsSI("P", "T", max(celsius, 0.01) + ZERO_CELSIUS, "Q", 0, "Water"))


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
        from CoolProp.CoolProp import PhaseSI, PropsSI

        kelvin = self.celsius + ZERO_CELSIUS
        if PhaseSI("T", kelvin, "P", self.pressure, self.coolprop) not in _GASEOUS:
            return say("is not a gas")
        is_too_hot = kelvin > PropsSI("Tmax", self.coolprop)
        return say("is hotter than the range of its data") if is_too_hot else ""

    def _not_a_liquid(self, system: System) -> str:
        from CoolProp.CoolProp import PropsSI

        if self.phase == "solution":
            kelvin = PropsSI("T_freeze", "T", 293.0, "P", ATMOSPHERE, self.coolprop)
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
        from CoolProp.CoolProp import PropsSI

        # Left to find the phase, CoolProp refuses water at exactly 0 °C.
        temperature = "T|liquid" if self.phase == "liquid" and self.coolprop == "Water" else "T"
        kelvin = self.celsius + ZERO_CELSIUS
        return float(PropsSI(key, temperature, kelvin, "P", self.pressure, self.coolprop))
