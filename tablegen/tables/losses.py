"""A loss in another unit: above all, a head as the pressure that it stands for."""

import math
import re
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from tablegen.errors import TablegenError
from tablegen.messages import say
from tablegen.tables.catalog import built_in
from tablegen.tables.customary import in_system
from tablegen.tables.definition import Definition, Quantity, Wording
from tablegen.tables.digits import Digits
from tablegen.tables.expressions import Expression, parse_expression
from tablegen.tables.units import Unit, convertible, parse_unit

_PER_LENGTH, _PRESSURE = Unit("Pa/m"), Unit("Pa")
_LOSS = Wording("pressure loss", "perte de pression")
_COLD_WATER = "water-head-loss"  # the table whose density and gravity serve one that has none


class LossKind(NamedTuple):
    is_head: bool  # or else a pressure
    per_length: bool


def loss_kind(unit: Unit) -> LossKind | None:
    """None for what is no loss in itself: a pressure that is left, or a difference of squares."""
    if _is_slope(unit) or is_pressure_gradient(unit):
        return LossKind(is_head=_is_slope(unit), per_length=True)
    is_head = convertible(unit, Unit("m"))
    if is_head or (convertible(unit, _PRESSURE) and unit.datum != "absolute"):
        return LossKind(is_head, per_length=False)
    return None


def is_pressure_gradient(unit: Unit) -> bool:
    return convertible(unit, _PER_LENGTH)


def heads(definition: Definition) -> list[Quantity]:
    """The results that are a height of the fluid, or such a height per length."""
    loss = definition.pipes.loss if definition.pipes else None
    return [
        quantity
        for quantity in definition.numeric
        if quantity.head or (quantity.name == loss and _is_slope(quantity.unit))
    ]


def _is_slope(unit: Unit) -> bool:
    return convertible(unit, Unit("m/m"))


def stands_for(head: Quantity, unit: Unit) -> bool:
    """Whether a unit is that of the pressure which this head makes."""
    return convertible(unit, _PER_LENGTH if _is_slope(head.unit) else _PRESSURE)


def with_weight(definition: Definition) -> Definition:
    """With the constants `rho` and `g`, which are cold water's if it has none."""
    taken = {*definition.inputs, *definition.steps, *definition.quantities}
    water = in_system(built_in(_COLD_WATER), definition.system).constants
    more = {name: water[name] for name in ("rho", "g") if name not in taken}
    if "rho" in more and definition.holds_for != "water":
        more["rho"] = replace(more["rho"], example=True)
    return replace(definition, constants={**definition.constants, **more})


def check_weight(definition: Definition) -> None:
    constants = definition.constants
    if not {"rho", "g"} <= constants.keys():
        raise TablegenError(
            say("{table} needs constants rho and g to give a pressure", table=definition.name)
        )
    if "nu" in constants and constants["nu"].changed and not constants["rho"].changed:
        raise TablegenError(
            say("a loss as a pressure needs the fluid's density: add --set rho=...")
        )


def with_pressure_beside(
    definition: Definition, head: Quantity, unit: Unit
) -> tuple[Definition, str]:
    """With one more result, and its name: the pressure that a head stands for."""
    name = "dp" if len(heads(definition)) == 1 else f"dp_{head.name}"
    name = _free_name(definition, name)
    formula = parse_expression(f"rho * g * {head.name}")
    pressure = Quantity(name=name, symbol=name, label=_LOSS, unit=unit, formula=formula)
    return replace(definition, quantities={**definition.quantities, name: pressure}), name


def _free_name(definition: Definition, name: str) -> str:
    while name in {*definition.inputs, *definition.steps, *definition.quantities}:
        name += "_"
    return name


def with_loss_unit(definition: Definition, name: str, text: str) -> Definition:
    loss, unit = definition.quantities[name], parse_unit(text)
    if not _is_slope(loss.unit):
        return _with_whole_loss_unit(definition, loss, unit)
    if is_pressure_gradient(unit):
        check_weight(definition)
        definition = _recast(definition, loss, "rho * g * {}", rf"\rho g {loss.symbol}")
        usual = 9.81  # Pa/m in one m/km of water
    elif _is_slope(unit) and "/" in unit.text:
        usual = 1e-3
    else:
        raise TablegenError(
            say('"{unit}" is not a loss per length, like m/km, Pa/m or psi/100ft', unit=unit.text)
        )
    decimals = max(round(3 - math.log10(usual / unit.factor)), 0)  # as fine as 0.001 m/km
    digits = Digits(decimals=decimals, least_significant=2)
    if definition.system == "us":  # where tables keep fewer decimals, and three figures
        digits = Digits(decimals=min(decimals, 2), least_significant=3)
    return _with(definition, replace(definition.quantities[name], unit=unit, digits=digits))


def _with_whole_loss_unit(definition: Definition, loss: Quantity, unit: Unit) -> Definition:
    """A loss that is not per length. A pressure over a length `L` may be given per length."""
    drop = convertible(loss.unit, _PRESSURE) and loss.unit.datum != "absolute"
    if drop and "L" in definition.constants and is_pressure_gradient(unit):
        definition = _recast(definition, loss, "{} / L", rf"({_tex(loss.symbol)}) / L")
    elif not convertible(unit, loss.unit) or unit.datum == "gauge":
        raise TablegenError(
            say(
                '{table} gives {loss} in {own}, which "{unit}" cannot stand for',
                table=definition.name,
                loss=loss.name,
                own=loss.unit.text,
                unit=unit.text,
            )
        )
    digits = Digits(significant=loss.digits.significant or 4)
    unit = replace(unit, datum=loss.unit.datum)
    return _with(definition, replace(definition.quantities[loss.name], unit=unit, digits=digits))


def _tex(symbol: str) -> str:
    return symbol.replace("−", "-")


def _with(definition: Definition, quantity: Quantity) -> Definition:
    return replace(definition, quantities={**definition.quantities, quantity.name: quantity})


def _recast(definition: Definition, loss: Quantity, pattern: str, tex: str) -> Definition:
    """The loss as a pressure per length. Other formulas go on using it as it was."""
    assert loss.formula is not None
    old = _free_name(definition, f"{loss.name}_0")

    def renamed(formula: Expression) -> Expression:
        return parse_expression(re.sub(rf"(?<![\w.]){loss.name}(?![\w(])", old, formula.text))

    definition = _rewritten(definition, renamed)
    definition = replace(
        definition,
        steps={**definition.steps, old: loss.formula},
        equations=(*definition.equations, rf"\frac{{\Delta p}}{{L}} = {tex}"),
    )
    formula = parse_expression(pattern.format(old))
    return _with(definition, replace(loss, formula=formula, symbol="Δp/L", label=_LOSS, head=False))


def _rewritten(definition: Definition, rewrite: Callable[[Expression], Expression]) -> Definition:
    rule = definition.printed_where
    return replace(
        definition,
        steps={name: rewrite(formula) for name, formula in definition.steps.items()},
        quantities={
            name: replace(q, formula=rewrite(q.formula)) if q.formula else q
            for name, q in definition.quantities.items()
        },
        flags=tuple(replace(flag, where=rewrite(flag.where)) for flag in definition.flags),
        printed_where=rewrite(rule) if rule else None,
    )
