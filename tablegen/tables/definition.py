"""What a table is: its axes, constants and quantities, and which cells are printed."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, Literal

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.tables.digits import Digits
from tablegen.tables.expressions import Expression
from tablegen.tables.systems import System
from tablegen.tables.units import Unit

Language = Literal["en", "fr"]
LANGUAGES: tuple[Language, ...] = ("en", "fr")


@lru_cache(maxsize=8_192)
def fold(text: str) -> str:
    """Text without case, accents or punctuation, for matching names as people type them."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join(re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", letters)))


@dataclass(frozen=True)
class Wording:
    """A text in both languages."""

    en: str = ""
    fr: str = ""

    def __getitem__(self, language: Language) -> str:
        return self.en if language == "en" else self.fr

    def __bool__(self) -> bool:
        return bool(self.en or self.fr)


@dataclass(frozen=True)
class Name:
    """A value that goes by a name: a material, a gas, a commercial pipe."""

    key: str
    label: Wording
    value: float
    also: tuple[str, ...] = ()  # other ways to write it

    @cached_property
    def spellings(self) -> set[str]:
        return {fold(text) for text in (self.key, self.label.en, self.label.fr, *self.also)} - {""}


@dataclass(frozen=True)
class Materials:
    """The built-in lists in which a material is looked up, and which end of a range to take."""

    tables: tuple[str, ...]
    end: str
    figures: int = 12  # to which a value is rounded, in the unit that it is converted to


@dataclass(frozen=True, kw_only=True, eq=False)
class Variable:
    name: str
    symbol: str = ""
    label: Wording = Wording()
    unit: Unit = field(default_factory=Unit)
    names: tuple[Name, ...] = ()
    materials: Materials | None = None

    @property
    def heading(self) -> str:
        """The name with its unit, as a column of a CSV file is headed."""
        return f"{self.name} ({self.unit.text})" if self.unit.text else self.name

    def named(self, value: float) -> Name | None:
        return next((name for name in self.names if name.value == value), None)


@dataclass(frozen=True, kw_only=True, eq=False)
class Constant(Variable):
    value: float
    note: Wording = Wording()  # true of this value only: changing the value drops it
    follows_fluid: bool = True
    example: bool = False  # the value only serves to print a table; a calculation should give one
    changed: bool = False


@dataclass(frozen=True, kw_only=True, eq=False)
class Axis(Variable):
    values: FloatArray = field(default_factory=lambda: np.empty(0))
    decimals: int = 0
    nominal: bool = False  # a list of names, whose values only number them
    bare: bool = False  # headed "DN 40" and not "DN = 40 mm"


@dataclass(frozen=True, kw_only=True, eq=False)
class Quantity(Variable):
    formula: Expression | None = None  # none: the values are `listed`, or else the reference's
    listed: Mapping[float, float] | None = None  # in SI, by value of the one axis
    digits: Digits = field(default_factory=Digits)
    tolerance: float | None = None  # relative, for a law that is only fitted to the print
    head: bool = False  # a height of the fluid, or one per length: a pressure may stand for it

    @property
    def is_text(self) -> bool:
        return self.formula is not None and self.formula.gives_text


@dataclass(frozen=True)
class Flag:
    """A sign set against the cells where `where` holds, with its legend."""

    where: Expression
    sign: str
    legend: Wording
    quantities: tuple[str, ...]
    in_range: bool = False  # it only says which law gave the value


@dataclass(frozen=True, eq=False)
class Part:
    """A grid of its own within a table, and the boxes of that grid that are printed.

    A box gives the first and last value for some of the axes. No box means the whole grid.
    """

    values: Mapping[str, FloatArray]
    boxes: tuple[Mapping[str, tuple[float, float]], ...] = ()


@dataclass(frozen=True)
class Layout:
    rows: str
    columns: tuple[str, ...] = ()
    across: bool = False  # the row axis runs along the top
    per_page: int | None = None  # values of the axis that runs along the top
    blank: str = ""  # stands in the cells that are not printed
    blank_legend: Wording = Wording()


@dataclass(frozen=True)
class Chart:
    x: str
    y: tuple[str, ...]
    title: Wording
    lines: str | None = None  # one curve for each value of this axis
    panels: str | None = None  # one chart for each value of this axis
    log: bool = False


@dataclass(frozen=True)
class PipeRoles:
    """Which names of a head-loss table a user's own pipes and units replace."""

    flow: str
    diameter: str
    roughness: str  # an axis, a constant such as C or n, or nothing
    loss: str
    speeds: tuple[float, float] | None = None  # m/s, if they are not a liquid's usual ones


@dataclass(frozen=True, kw_only=True, eq=False)
class Definition:
    name: str
    axes: Mapping[str, Axis]
    quantities: Mapping[str, Quantity]
    layout: Layout
    constants: Mapping[str, Constant] = field(default_factory=dict)
    steps: Mapping[str, Expression] = field(default_factory=dict)
    parts: tuple[Part, ...] = ()
    printed_where: Expression | None = None
    flags: tuple[Flag, ...] = ()
    title: Wording = Wording()
    chapter: Wording = Wording()
    text: Wording = Wording()
    source: str = ""
    equations: tuple[str, ...] = ()
    corrections: tuple[Wording, ...] = ()
    charts: tuple[Chart, ...] = ()
    pipes: PipeRoles | None = None
    series: Wording = Wording()  # the standard series that its pipes are, with the standard
    companions: tuple[str, ...] = ()  # built-in tables that a booklet prints with this one
    holds_for: str = ""  # "turbulent flow" or "water", for a law that has no viscosity in it
    measured: bool = False
    order: int = 0
    path: Path | None = None
    us: Mapping[str, Any] = field(default_factory=dict)  # its table [us], as it was written
    built_in: bool = False  # of the catalog, on its own grid and in its own units
    shipped: bool = False  # of the catalog, whatever was made of it
    fluid: Wording = Wording()  # the fluid whose properties the constants hold
    fluid_is_gas: bool = False
    system: System = "si"  # in which a booklet or a calculation shows it

    @property
    def numeric(self) -> list[Quantity]:
        return [quantity for quantity in self.quantities.values() if not quantity.is_text]

    @property
    def inputs(self) -> dict[str, Variable]:
        return {**self.axes, **self.constants}

    @property
    def changed(self) -> bool:
        return any(constant.changed for constant in self.constants.values())

    @property
    def used(self) -> set[str]:
        """The constants on which a value, a flag or the choice of printed cells depends."""
        rules = [flag.where for flag in self.flags] + [self.printed_where]
        names = (name for rule in rules if rule for name in rule.names)
        return self.inputs_of(*self.quantities, *names) & self.constants.keys()

    def formula_of(self, name: str) -> Expression | None:
        return self.quantities[name].formula if name in self.quantities else self.steps.get(name)

    def inputs_of(self, *names: str) -> set[str]:
        """The axes and constants on which these names depend, through any steps."""
        seen: set[str] = set()
        waiting = list(names)
        while waiting:
            if (name := waiting.pop()) not in seen:
                seen.add(name)
                if formula := self.formula_of(name):
                    waiting += formula.names
                elif name in self.quantities:
                    waiting += self.axes
        return seen & self.inputs.keys()

    def axes_of(self, quantity: str) -> list[str]:
        """The axes that label a quantity's cells in print."""
        used = self.inputs_of(quantity)
        columns = self.layout.columns
        if not used & set(columns):
            return [self.layout.rows]
        return [self.layout.rows, columns[0], *(name for name in columns[1:] if name in used)]
