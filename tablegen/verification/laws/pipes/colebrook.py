"""Colebrook's law, in whatever units and with whatever roughness and viscosity."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import permutations
from typing import NamedTuple

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.formulas.pipes import GRAVITY
from tablegen.messages import figure, say
from tablegen.reading.layout.labels import numbers_in
from tablegen.tables.numbers import read_number
from tablegen.verification.laws.formula_text import substituted
from tablegen.verification.laws.pipes.units import FLOWS, SPEEDS, PipeUnit, PipeUnits, likely_units
from tablegen.verification.laws.samples import Sample, Series, middle
from tablegen.verification.laws.screening import LOGARITHM, Guess, screen

_FRICTION = (0.007, 0.12)  # the range of Darcy's factor in turbulent flow
_VISCOSITY = (0.1, 200)  # mm²/s
_TRIED = 12  # choices of units
# The exponents of the flow, or the speed, and of the bore in a power law that passes near it.
_OF_FLOW = (1.6, 2.1)
_EXPONENTS = {FLOWS: (_OF_FLOW, (-5.6, -4.4)), SPEEDS: (_OF_FLOW, (-1.5, -0.9))}
_NUMBERS = 6  # of a caption, that may be a bore


class Roles(NamedTuple):
    """The names of the flow or speed, the bore and the loss. That of the target is empty."""

    flow: str
    bore: str
    loss: str
    kinds: tuple[PipeUnit, ...]

    def formula(self, units: PipeUnits, other_constants: bool = False) -> str:
        """`rough` is in mm and `nu` in mm²/s. The other constants are the standard g and 3.7."""
        bore, scale = f"{self.bore} / {units.bore.per_si}", units.loss.per_si
        scale += " * rho" * units.loss.is_pressure
        rest = f"{bore}, rough / 1000, nu * 1e-6" + ", 9.80665" * other_constants
        area = f"(pi / 4 * ({bore})^2)" if self.kinds is SPEEDS else "1"
        if self.loss:
            return f"{units.flow.per_si} * flow_for_loss({self.loss} / ({scale}), {rest}) / {area}"
        flow = f"{self.flow} / {units.flow.per_si} * {area}"
        return f"{scale} * head_loss({flow}, {rest}{', 3.7' * other_constants})"

    def values(self, sample: Sample) -> tuple[FloatArray, FloatArray, FloatArray]:
        flow, bore, loss = (sample.points.get(name, sample.target.values) for name in self[:3])
        return flow, bore, loss


def of_two(sample: Sample, other: str, bore: str) -> Iterator[Guess]:
    """The target is the loss and `other` the flow or the speed, or the other way round."""
    few = sample.screened
    logarithms = np.log([few.points[other], few.points[bore]])
    terms = np.array([[np.ones(len(few)), *logarithms]])
    _, p, q = screen(few, terms, LOGARITHM).coefficients[0]
    for kinds, (of_flow, of_bore) in _EXPONENTS.items():
        if of_flow[0] < p < of_flow[1] and of_bore[0] < q < of_bore[1]:
            yield from _guesses(few, Roles(other, bore, "", kinds))
        if of_flow[0] < 1 / p < of_flow[1] and of_bore[0] < -q / p < of_bore[1]:
            yield from _guesses(few, Roles("", bore, other, kinds))
    if -0.3 < p < 0 < q < 0.5 or -0.3 < p < 0 == few.points[bore].min():
        for constant in ("", ", 3.7"):
            formula = f"a * friction_factor({other}, {bore}{constant})"
            factor = 10.0 ** np.floor(np.log10(middle(few.target.values) / 0.005))
            yield Guess(formula, {"a": factor}, 4, "pipes", title=_friction_title)


def in_a_list(sample: Sample) -> Iterator[Guess]:
    for other, bore in permutations(list(sample.inputs)[:4], 2) if sample.joins_inputs else ():
        yield from of_two(sample, other, bore)
    yield from _of_one_pipe(sample.screened)


def _of_one_pipe(few: Sample) -> Iterator[Guess]:
    """Its bore must stand in the caption or the heading: one column cannot settle that as well."""
    flow = next(iter(few.inputs))
    terms = np.array([[np.ones(len(few)), np.log(few.points[flow])]])
    if not _OF_FLOW[0] < screen(few, terms, LOGARITHM).coefficients[0, 1] < _OF_FLOW[1]:
        return
    numbers = map(read_number, numbers_in(f"{few.target.heading} ; {few.caption}")[:_NUMBERS])
    for bore in {number.value for number in numbers if number and number.value > 0}:
        given = replace(few, inputs={**few.inputs, "bore": Series.exact(np.full(len(few), bore))})
        for guess in _guesses(given, Roles(flow, "bore", "", FLOWS)):
            yield replace(guess, template=substituted(guess.template, {"bore": f"{bore:g}"}))


def _frictions(
    units: PipeUnits, flow: FloatArray, bore: FloatArray, loss: FloatArray
) -> FloatArray:
    gradient, speed = loss * units.loss.size, units.speeds(flow, bore)
    return np.asarray(2 * GRAVITY * bore * units.bore.size * gradient / speed**2)


def plausible_units(sample: Sample, roles: Roles, reach: float = 1) -> list[PipeUnits]:
    """The likeliest first. The friction factor may be out of its range by `reach` times."""
    flow, bore, loss = roles.values(sample)
    return sorted(
        (
            units
            for units in likely_units(sample, flow, bore, roles.kinds)
            if _FRICTION[0] / reach
            < middle(_frictions(units, flow, bore, loss))
            < _FRICTION[1] * reach
        ),
        key=lambda units: units.cost,
    )[:_TRIED]


def _guesses(few: Sample, roles: Roles) -> Iterator[Guess]:
    """Once the friction factor is known, Colebrook's equation is linear in its two constants."""
    flow, bore, loss = roles.values(few)
    for units in plausible_units(few, roles):
        root, metres = np.sqrt(_frictions(units, flow, bore, loss)), bore * units.bore.size
        total = 10 ** (-0.5 / root)
        grain = total * 0.6 / root * few.target.padded_units / np.abs(few.target.values)
        terms = [1e-3 / (3.71 * metres), 2.51e-6 / (units.speeds(flow, bore) * metres * root)]
        implied = Sample(Series(total, grain, grain), {})
        screened = screen(implied, np.array([terms]), slack=6)
        for _, promise in screened.best(2 * units.cost):
            rough, nu = screened.coefficients[0]
            if _VISCOSITY[0] < nu < _VISCOSITY[1] or (nu < 1 and rough > 0.3):
                for others in (False, True):
                    yield guess_for(roles, units, max(rough, 1e-4), max(nu, 0.3), others, promise)


def guess_for(
    roles: Roles, units: PipeUnits, rough: float, nu: float, others: bool, promise: float
) -> Guess:
    constants = {"rough": rough, "nu": nu} | ({"rho": 1.0} if units.loss.is_pressure else {})
    cost = 1 + units.cost + others / 2
    title = partial(_title, units.words)
    return Guess(roles.formula(units, others), constants, cost, "pipes", promise - others, title)


def _title(units: str, constants: Mapping[str, float]) -> str:
    rough, nu = figure(f"{constants['rough']:g}"), figure(f"{constants['nu']:g}e-6")
    return say("Colebrook, k = {k} mm, ν = {nu} m²/s; {units}", k=rough, nu=nu, units=units)


def _friction_title(constants: Mapping[str, float]) -> str:
    return "Colebrook"
