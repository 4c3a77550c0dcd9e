"""Fitting a guess's constants to the values that agree with it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.tables.evaluation import BoolArray
from tablegen.tables.expressions import Expression
from tablegen.verification.laws.samples import Sample, finite, middle
from tablegen.verification.laws.screening import Guess, compiled
from tablegen.verification.laws.settling.closeness import REACH, Levels
from tablegen.verification.laws.settling.spellings import is_physical

_STEPS = 10
_NEARLY_ALL = 0.85
_NUDGE = 1e-6  # of a constant, by which its slopes are taken


@dataclass(frozen=True, eq=False)
class Fit:
    sample: Sample
    formula: Expression
    constants: Mapping[str, float]
    free: tuple[str, ...]
    levels: Levels

    @classmethod
    def start(cls, sample: Sample, guess: Guess) -> "Fit":
        formula, points = compiled(guess.template), sample.points
        given, leeway = {**points, **guess.constants}, np.zeros(len(sample))
        if rounded := {name: one for name, one in sample.inputs.items() if one.units.any()}:
            computed = formula(given)
            for name, series in rounded.items():
                moved = {name: series.values + series.units / 2}
                leeway += np.abs(formula(given | moved) - computed)
        levels = Levels.of(sample, finite(leeway))
        return cls(sample, formula, guess.constants, tuple(guess.constants), levels)

    @cached_property
    def _trials(self) -> FloatArray:
        """The formula's values; then the same with each free constant nudged up, and down."""
        given: dict[str, FloatArray | float] = {**self.sample.points, **self.constants}
        count = len(self.free)
        for index, name in enumerate(self.free):
            given[name] = column = np.full((2 * count + 1, 1), self.constants[name], dtype=float)
            column[1 + index] += self._nudges[index]
            column[1 + count + index] -= self._nudges[index]
        return np.atleast_2d(self.formula(given))

    @cached_property
    def _nudges(self) -> FloatArray:
        return np.array([_NUDGE * (abs(self.constants[name]) or 1) for name in self.free])

    @cached_property
    def slopes(self) -> FloatArray:
        """Of each value, with each free constant."""
        up, down = self._trials[1:].reshape(2, len(self.free), -1)
        return finite((up - down).T / (2 * self._nudges))

    @cached_property
    def misses(self) -> FloatArray:
        return np.asarray(self.sample.target.values - self._trials[0])

    @cached_property
    def gains(self) -> FloatArray:
        return self.levels.gains(self.misses)

    @cached_property
    def level(self) -> int:
        return int(self.gains.argmax())

    @cached_property
    def gain(self) -> float:
        return float(self.gains[self.level])

    @cached_property
    def off(self) -> FloatArray:
        """How far off each value is, in tolerances; infinite where the formula has no value."""
        off = (self.misses + self.levels.shifts[self.level]) / self.tolerances
        return np.where(np.isnan(off), np.inf, off)

    @cached_property
    def agreeing(self) -> BoolArray:
        return np.abs(self.off) <= REACH

    @cached_property
    def tolerances(self) -> FloatArray:
        return np.asarray(self.levels.tolerances[self.level])

    @property
    def takes_intervals(self) -> bool:
        """Whether it needs its inputs to be printed rounded."""
        return bool(self.levels.leeway[self.level].any())

    @cached_property
    def is_rough(self) -> bool:
        """Whether it misses last digits."""
        return middle(self.tolerances / self.sample.target.padded_units) > 0.6

    @property
    def is_exact(self) -> bool:
        within = np.abs(self.off[self.agreeing]) <= 1
        return not (self.is_rough or self.takes_intervals) and bool(within.mean() >= _NEARLY_ALL)

    def scatter(self, innocent: float = 0) -> float:
        """The table's own tolerance as a share of its values; none if that is so many digits."""
        target, own = self.sample.target, self.levels.own[self.level]
        if middle(own / target.padded_units) <= innocent:
            return 0
        return middle(own / np.maximum(np.abs(target.values), target.units))

    @cached_property
    def _weights(self) -> FloatArray:
        off = np.abs(self.off)
        return np.asarray((off <= REACH) / np.maximum(off / 1.3, 1) ** 2)

    @cached_property
    def _design(self) -> tuple[FloatArray, FloatArray]:
        """The weighted slopes, and the covariance of the constants, for errors of a tolerance."""
        design = self.slopes * (self._weights / self.tolerances)[:, None]
        norms = np.sqrt(np.vecdot(design.T, design.T)) + 1e-150
        scaled = finite(design / norms)
        inverse = np.linalg.inv(scaled.T @ scaled + 1e-14 * np.eye(len(norms)))
        return design, inverse / norms / norms[:, None]

    @cached_property
    def covariance(self) -> FloatArray:
        return self._design[1] / 3  # errors are spread evenly over their tolerance

    @property
    def leverages(self) -> FloatArray:
        """The share in which each value settles its own computed value."""
        if not self.free:
            return np.zeros(len(self.sample))
        design, covariance = self._design
        return np.asarray(((design @ covariance) * design).sum(axis=1).clip(0, 0.999))

    def moved(self, steps: FloatArray) -> "Fit":
        moved = {n: self.constants[n] + float(s) for n, s in zip(self.free, steps, strict=True)}
        return Fit(self.sample, self.formula, {**self.constants, **moved}, self.free, self.levels)

    def _stepped(self, step: FloatArray) -> "Fit":
        """No farther than keeps a physical constant above zero, and the fit from getting worse."""
        falls = [
            -s / self.constants[n] for n, s in zip(self.free, step, strict=True) if is_physical(n)
        ]
        step = step / max([1, *(fall / 0.7 for fall in falls)])
        for share in (1, 0.4, 0.1):
            if (fit := self.moved(share * step)).gain > self.gain - len(self.sample) / 2:
                break
        return fit

    def settled(self, steps: int = _STEPS) -> "Fit":
        """By Gauss and Newton's method. The accuracy narrows as the fit gets better."""
        best = fit = self
        for _ in range(steps if self.free else 0):
            if fit.gain == -np.inf:
                break
            design, covariance = fit._design
            step = covariance @ (design.T @ (fit.off.clip(-REACH, REACH) * fit._weights))
            if not np.isfinite(step).all():
                break
            before, fit = fit, fit._stepped(step)
            if fit.gain >= best.gain - 3:  # the gain comes in steps, and least squares are surer
                best = fit
            if fit.level == before.level and np.abs(design @ step).max() < 0.25:
                break
        return best
