"""The pressure of a fluid, and the datum from which it is counted."""

from dataclasses import dataclass

from tablegen.errors import TablegenError
from tablegen.messages import say
from tablegen.tables.definition import Wording
from tablegen.tables.systems import System, unit_for
from tablegen.tables.units import ATMOSPHERE, meaning, parse_unit, split_amount

_HIGHEST = 1e8  # Pa


@dataclass(frozen=True)
class Pressure:
    absolute: float  # Pa
    doubts: tuple[Wording, ...] = ()  # the warning for one that names no datum

    def stated(self, system: System) -> Wording:
        """Both ways, so that no reader has to guess."""
        unit = unit_for("pressure", system)
        gauge, absolute = (
            f"{round(unit.from_si(value), 3):.5g} {unit.text}".replace("-", "−")
            for value in (self.absolute - ATMOSPHERE, self.absolute)
        )
        return Wording(
            f"{gauge} gauge ({absolute} absolute)",
            f"{gauge} relatifs ({absolute} absolus)".replace(".", ","),
        )


def read_pressure(given: str | float, system: System) -> Pressure:
    """A pressure is gauge, as a dial shows it, unless its unit says otherwise.

    >>> read_pressure("7 barg", "si").absolute, read_pressure("7 bara", "si").absolute
    (801325.0, 700000.0)
    """
    usual = unit_for("pressure", system)
    value, own = split_amount(str(given))
    unit = meaning(own, parse_unit("Pa")) if own else usual
    if unit is None:
        raise TablegenError(
            say('"{given}" is not a pressure, like 7barg, 8bara or 100psig', given=given)
        )
    datum = "absolute" if unit.text.lower() == "atm" else unit.datum
    absolute = unit.to_si(value) + ATMOSPHERE * (datum != "absolute")
    if not 0 < absolute <= _HIGHEST:
        raise TablegenError(
            say("a pressure must lie between a vacuum and 1000 bar, not at {given}", given=given)
        )
    stated, gauge, vacuum = Pressure(absolute).stated(system), f"{usual.text}g", f"{usual.text}a"
    doubt = Wording(
        f"a pressure of {given} is taken as {stated.en}; write {gauge} or {vacuum} to say which",
        f"une pression de {given} est lue {stated.fr} ; écrire {gauge} ou {vacuum} pour préciser",
    )
    return Pressure(absolute, () if datum else (doubt,))
