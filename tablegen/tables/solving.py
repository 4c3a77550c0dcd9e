"""A definition as a calculator: evaluate it at one point, or solve it for one input."""

from collections.abc import Callable, Set
from dataclasses import dataclass

import numpy as np

from tablegen.errors import TablegenError, suggest
from tablegen.formulas.arguments import FloatArray
from tablegen.messages import figure, joined, say, worded
from tablegen.tables.definition import Definition, Variable
from tablegen.tables.evaluation import Evaluation
from tablegen.tables.settings import (
    Settings,
    has_dynamic_viscosity,
    resolve,
    with_kinematic_viscosity,
    with_settings,
)
from tablegen.tables.speeds import unlikely_speed

UNKNOWN = "?"

_SCAN = np.logspace(-9, 9, 7_201)  # times a typical value of the input
_MOST_SOLUTIONS = 20

Function = Callable[[FloatArray], FloatArray]


@dataclass(frozen=True)
class Calculation:
    definition: Definition  # with the constants as given
    solutions: list[dict[str, float | str | None]]
    solved_for: str | None
    warnings: list[str]

    @property
    def constants(self) -> dict[str, float]:
        """Those that the results depend on."""
        used = self.definition.inputs_of(*self.definition.quantities) - {self.solved_for}
        return {name: c.value for name, c in self.definition.constants.items() if name in used}


def calculate(definition: Definition, given: Settings) -> Calculation:
    spent = {"rho"} if has_dynamic_viscosity(given) else set()
    given = with_kinematic_viscosity(given, [definition])
    variables = {**definition.inputs, **{q.name: q for q in definition.numeric}}
    for name in given:
        if name not in variables:
            raise TablegenError(
                say(
                    '{table} has no "{name}". {hint}',
                    table=definition.name,
                    name=name,
                    hint=suggest(name, variables),
                )
            )
    known = {name: value for name, value in given.items() if value != UNKNOWN}
    resolved = {name: resolve(variables[name], value) for name, value in known.items()}
    warnings: list[str] = [
        say(
            "{value} is taken for: {name}",
            value=_stated(variables[name], value),
            name=worded(named.label.en, named.label.fr),
        )
        for name, (value, named) in resolved.items()
        if named and not getattr(variables[name], "nominal", False)
    ]
    warnings += _about_constants(definition, given.keys() - spent)
    definition = with_settings(definition, known)
    point = {name: resolved[name][0] for name in definition.axes if name in known}
    results = {name: resolved[name][0] for name in definition.quantities if name in known}
    unknowns = [
        n for n in definition.inputs if n not in known and (n in definition.axes or n in given)
    ]
    _check_count(definition, unknowns, list(results))

    points = [point]
    if unknowns:
        ((result, target),) = results.items()
        points = [
            point | {unknowns[0]: x} for x in _solve(definition, point, unknowns[0], result, target)
        ]
    solutions = []
    for at in points:
        evaluation = Evaluation(definition, at)
        evaluation.require_values()
        solutions.append(_solution(definition, at, evaluation))
        legends = (flag.legend for flag in definition.flags if evaluation.holds(flag.where))
        flagged = [worded(legend.en, legend.fr) for legend in legends]
        rule = definition.printed_where
        explained = definition.layout.blank_legend.en in flagged
        if rule is not None and not explained and not evaluation.holds(rule):
            flagged += [
                say("Outside the range of this table, which in SI units is {rule}.", rule=rule.text)
            ]
        warnings += flagged + unlikely_speed(definition, evaluation)
    return Calculation(
        definition, solutions, unknowns[0] if unknowns else None, list(dict.fromkeys(warnings))
    )


def _about_constants(definition: Definition, given: Set[str]) -> list[str]:
    """Those that are given to no effect, and those whose example value stands in."""
    used, constants = definition.used, definition.constants
    idle = [name for name in constants if name in given and name not in used]
    examples = [
        _stated(constant, constant.value)
        for name, constant in constants.items()
        if constant.example and name in used and name not in given
    ]
    taken = say(
        "not given, so taken as in the printed table: {values}", values=joined(", ", examples)
    )
    return [
        *(
            say("{name} has no effect on {table}", name=name, table=definition.name)
            for name in idle
        ),
        *[taken] * bool(examples),
    ]


def _stated(variable: Variable, value: float) -> str:
    return joined(" ", filter(None, (variable.name, "=", figure(f"{value:g}"), variable.unit.text)))


def _check_count(definition: Definition, unknowns: list[str], results: list[str]) -> None:
    if len(results) > 1:
        raise TablegenError(
            say("give one result to solve from, not {names}", names=joined(say(" and "), results))
        )
    if results and not unknowns:
        raise TablegenError(
            say(
                "with {result} given, leave out one of {names}, "
                "or write NAME={unknown} for a constant",
                result=results[0],
                names=", ".join(definition.axes),
                unknown=UNKNOWN,
            )
        )
    if len(unknowns) > len(results):
        raise TablegenError(
            say(
                "no value for {names}; one may be left out if a result is given",
                names=", ".join(unknowns),
            )
        )


def _solution(
    definition: Definition, at: dict[str, float], evaluation: Evaluation
) -> dict[str, float | str | None]:
    solution: dict[str, float | str | None] = {}
    for name in (name for name in definition.inputs if name in at):
        axis = definition.axes.get(name)
        named = axis.named(at[name]) if axis and axis.nominal else None
        solution[name] = named.key if named else at[name]
    for name in definition.quantities:
        value = evaluation[name].item()
        solution[name] = None if value != value else value
    return solution


def _solve(
    definition: Definition, point: dict[str, float], unknown: str, result: str, target: float
) -> list[float]:
    if unknown not in definition.inputs_of(result):
        raise TablegenError(
            say(
                "{result} does not depend on {unknown}, so it cannot give it",
                result=result,
                unknown=unknown,
            )
        )
    if unknown in definition.axes and definition.axes[unknown].nominal:
        raise TablegenError(say("{unknown} is a name, and cannot be solved for", unknown=unknown))

    def function(x: FloatArray) -> FloatArray:
        return np.array(Evaluation(definition, {**point, unknown: x})[result], dtype=float)

    usual = (
        definition.axes[unknown].values
        if unknown in definition.axes
        else np.array([definition.constants[unknown].value])
    )
    usual = usual[np.isfinite(usual)][:: len(usual) // 2_000 + 1]
    scale = float(np.median(np.abs(usual[usual != 0]))) if usual.any() else 1.0
    x = np.concatenate([[0], scale * _SCAN, usual, -scale * _SCAN if (usual < 0).any() else []])
    x = _with_edges_and_peaks(function, np.unique(x))
    y = function(x)
    if np.isnan(y).all():
        Evaluation(definition, {**point, unknown: scale}).require_values()
    roots = _roots(lambda at: function(at) - target, x, y - target, 1e-9 * (abs(target) or 1))
    unit = f" {definition.quantities[result].unit.text}".rstrip()
    if len(roots) > _MOST_SOLUTIONS:
        raise TablegenError(
            say(
                "{result} = {target:g}{unit} for many values of "
                "{unknown}, from {low:g} to {high:g}",
                result=result,
                target=target,
                unit=unit,
                unknown=unknown,
                low=roots[0],
                high=roots[-1],
            )
        )
    if not roots:
        raise TablegenError(
            say(
                "no {unknown} gives {result} = {target:g}{unit}: {reach}",
                unknown=unknown,
                result=result,
                target=target,
                unit=unit,
                reach=_reach(x, y, target, unknown, unit),
            )
        )
    return roots


def _with_edges_and_peaks(function: Function, x: FloatArray) -> FloatArray:
    """Add the points at which the formula starts or stops having a value, and where it turns."""
    y = function(x)
    more = []
    for index in np.flatnonzero(np.isnan(y[1:]) != np.isnan(y[:-1]))[:20]:
        inside, outside = (
            (x[index], x[index + 1]) if np.isnan(y[index + 1]) else (x[index + 1], x[index])
        )
        for _ in range(10):
            trials = np.linspace(inside, outside, 33)
            first_lost = max(int(np.argmax(np.isnan(function(trials)))), 1)
            inside, outside = trials[first_lost - 1], trials[first_lost]
        more.append(inside)
    x = np.unique([*x, *more])
    with np.errstate(all="ignore"):
        rises = np.diff(y := function(x))
        felt = np.abs(rises) > 1e-10 * np.abs(y[1:])
        turns = np.flatnonzero((rises[1:] * rises[:-1] < 0) & (felt[1:] | felt[:-1]))
    for index in turns[:50]:
        low, high = x[index], x[index + 2]
        for _ in range(8):
            trials = np.linspace(low, high, 33)
            best = int(
                np.argmax(np.nan_to_num(function(trials) * np.sign(rises[index]), nan=-np.inf))
            )
            low, high = trials[max(best - 1, 0)], trials[min(best + 1, 32)]
        more += [low, high]
    return np.unique([*x, *more])


def _roots(miss: Function, x: FloatArray, misses: FloatArray, room: float) -> list[float]:
    """A change of sign across a jump is not a root."""
    from scipy.optimize import brentq

    roots = x[np.abs(misses) <= room * 1e-5].tolist()
    for index in np.flatnonzero(np.sign(misses[1:]) * np.sign(misses[:-1]) < 0)[
        : 5 * _MOST_SOLUTIONS
    ]:
        if np.isfinite(misses[index : index + 2]).all():
            root = brentq(
                lambda at: float(np.nan_to_num(miss(np.array(at)))),
                x[index],
                x[index + 1],
                xtol=1e-300,
                disp=False,
            )
            roots += [float(root)] * bool(abs(miss(np.array(root))) <= room)
    return sorted({float(f"{root:.7g}"): float(f"{root:.12g}") for root in roots}.values())


def _reach(x: FloatArray, y: FloatArray, target: float, unknown: str, unit: str) -> str:
    if np.nanmin(y) < target < np.nanmax(y):
        with np.errstate(invalid="ignore"):
            crossings = np.flatnonzero((y[1:] - target) * (y[:-1] - target) < 0)
        if not crossings.size:
            return say("the formula has no value there")
        at = crossings[0]
        return say(
            "it jumps from {low:.4g} to {high:.4g}{unit} near {unknown} = {near:.4g}",
            low=y[at],
            high=y[at + 1],
            unit=unit,
            unknown=unknown,
            near=x[at],
        )
    is_above = target >= np.nanmax(y)
    at = np.nanargmax(y) if is_above else np.nanargmin(y)
    return say(
        "{extreme} that can be reached is {value:.7g}{unit}, at {unknown} = {where:.5g}",
        extreme=say("the most") if is_above else say("the least"),
        value=y[at],
        unit=unit,
        unknown=unknown,
        where=x[at],
    )
