"""What each cell of a transcript should hold, and how closely."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Protocol

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.sheet import IntArray
from tablegen.reading.transcript import Transcript
from tablegen.tables.evaluation import BoolArray
from tablegen.verification.accuracy.noise import Accuracy, Tolerance, estimate, half_unit
from tablegen.verification.accuracy.printing import (
    Rule,
    find_rule,
    fraction_rule,
    is_multiple,
    last_places,
    sample_of,
)
from tablegen.verification.fractions import FRACTION

_IRREGULAR_SHARE = 0.03  # of values with other digits that are right, and that are nearly so
_ROUGH_SHARE = 0.08


class Working(Protocol):
    """A way to the values other than the formula as it stands."""

    def apply(
        self, transcript: Transcript, cells: IntArray, changes: Mapping[str, object] | None = None
    ) -> FloatArray: ...


class Standard:
    """Starts from the formulas' values, and is amended as biases and wrong labels are found."""

    def __init__(self, transcript: Transcript, expected: FloatArray) -> None:
        self.transcript = transcript
        self.printed = transcript.values.value
        self.expected = expected
        size = len(expected)
        self.unit = np.ones(size)  # the step by which the value is judged
        self.centre, self.tolerance, self.window = (np.full(size, np.nan) for _ in range(3))
        self.leeway = np.zeros(size)  # for inputs that are printed rounded
        self.label_digits: dict[str, FloatArray] = {}  # by axis, once they are known
        self.accuracies: list[Accuracy] = []
        self._workings: dict[int, Working] = {}  # by the index of the accuracy that goes with each
        self.accuracy_of = np.zeros(size, dtype=np.int32)
        self.irregular = np.zeros(size, dtype=bool)  # printed with no one rule for the digits
        self.explained = np.zeros(size, dtype=bool)  # by a finding already made
        self.condemned = np.zeros(size, dtype=bool)  # wrong, though it may fit the amended standard
        self.relabelled: set[int] = set()  # the labels that have been found wrong
        self.pinned: dict[int, float] = {}  # values known more closely than by the formula

    def cells_of(self, quantity: int) -> IntArray:
        return np.flatnonzero(self.transcript.quantity == quantity)

    def numbers(self, cells: IntArray) -> IntArray:
        """Those of `cells` that can be set against a computed value."""
        return cells[np.isfinite(self.printed[cells]) & np.isfinite(self.expected[cells])]

    def numbers_of(self, quantity: int) -> IntArray:
        return self.numbers(self.cells_of(quantity))

    def witnesses(self, axis: str, cells: IntArray | slice) -> BoolArray:
        """Which of these cells hold a number that depends on the axis, and is not yet explained."""
        transcript = self.transcript
        uses = np.array([axis in transcript.definition.inputs_of(q) for q in transcript.quantities])
        numbers = np.isfinite(self.printed[cells]) & ~self.explained[cells]
        return np.asarray(uses[transcript.quantity[cells]] & numbers)

    def misses(self, cells: IntArray | slice) -> FloatArray:
        """How far off each value is, in last digits."""
        return np.abs(self.printed[cells] - self.expected[cells]) / self.unit[cells]

    def rule_for(self, cells: IntArray) -> Rule:
        """From the values that are nearly right, if most are: wrong ones have any digits."""
        cells = cells[np.isfinite(self.printed[cells])]
        cells = cells[sample_of(len(cells))]
        printed, places = self.printed[cells], self.transcript.values.place[cells]
        in_fractions = fraction_rule(printed, places)
        if in_fractions and any(map(FRACTION.search, self.transcript.values.token[cells])):
            return in_fractions
        misses, last = np.abs(printed - self.expected[cells]), last_places(printed, places)
        near = (misses <= 5 * 10.0**last) & (misses <= np.abs(printed) / 2)
        if near.sum() <= 0.6 * len(cells) or not self.transcript.definition.numeric[0].formula:
            return find_rule(printed, places)
        right, zeros = near & (misses <= 10.0**places), near & (last > places) & (places != 0)
        if right.sum() < 0.8 * near.sum() or right[zeros].sum() < 0.8 * zeros.sum():
            return find_rule(printed[near], places[near])
        finest = int(places[right].min())
        unrounded = np.mean(misses[right] <= 0.51 * 10.0**finest) >= 0.95
        if unrounded and not zeros.any() and (places[right] > finest).any():
            return Rule(finest, zeros_dropped=True)  # the short values are short by nature
        return find_rule(printed[near], places[near], as_typed=bool(zeros.any()))

    def units(self, rule: Rule, cells: IntArray, expected: FloatArray) -> FloatArray:
        """The rule's step; a value's own if it has more digits, or fewer in an irregular table."""
        printed, places = self.printed[cells], self.transcript.values.place[cells]
        units = rule.units(np.where(expected == 0, printed, expected))
        with np.errstate(all="ignore"):
            finer = np.isfinite(printed) & ~is_multiple(printed, units)
            own_cells = np.nonzero(finer)[-1]  # `expected` may have a row for each trial
            units[finer] = 10.0 ** last_places(printed[own_cells], places[own_cells])
            own = 10.0**places
            near = np.abs(printed - expected) < np.maximum(np.abs(expected), np.abs(printed)) / 2
            near |= printed == 0
            return np.where(self.irregular[cells] & near & (own > units), own, units)

    def find_irregular(self, rule: Rule, cells: IntArray) -> None:
        """Values with other digits than the rule's are innocent if right, and not lone."""
        numbers = self.numbers(cells)
        usual = self.transcript.values.place[numbers] == rule.places(self.expected[numbers])
        cells = numbers[~usual] if rule.step == 1 else numbers
        printed, expected = self.printed[cells], self.expected[cells]
        ruled, own = rule.units(expected), np.float64(10) ** self.transcript.values.place[cells]
        miss = np.abs(printed - expected)
        right_as_typed = miss <= half_unit(expected, own)
        longer = ~is_multiple(printed, ruled)
        odd = cells[right_as_typed & (longer | ((own > ruled) & (miss > ruled)))]
        # Hand work misses its last digit, wherever that stands.
        roughly = (miss <= 1.5 * own) & (longer | (own > ruled) & (miss > 0.999 * ruled))
        if (
            max(len(odd) / _IRREGULAR_SHARE, roughly.sum() / _ROUGH_SHARE) > len(numbers)
            and roughly.sum() > 2
        ):
            self.irregular[numbers] = True
        elif len(odd) > 1:
            unruly = np.union1d(odd, cells[longer])
            for down, right in ((1, 0), (-1, 0), (0, 1), (0, -1)):
                beside = self.transcript.neighbour(unruly, down, right)
                self.irregular[unruly[np.isin(beside, odd)]] = True

    def estimate(self, rule: Rule, cells: IntArray, expected: FloatArray) -> Accuracy:
        printed, units = self.printed[cells], self.units(rule, cells, expected)
        if (leeway := self.leeway[cells]).any():
            expected = printed.clip(expected - leeway, expected + leeway)
        return estimate(rule, printed, expected, units)

    def compute(self, cells: IntArray, changes: Mapping[str, object] | None = None) -> FloatArray:
        """What the formulas give at these cells, worked as the table was."""
        computed = self.transcript.compute(cells, changes)
        for index, working in self._workings.items():
            if (own := self.accuracy_of[cells] == index).any():
                computed = np.where(own, working.apply(self.transcript, cells, changes), computed)
        return computed

    def adopt(
        self,
        cells: IntArray,
        accuracy: Accuracy,
        imposed: Tolerance | None = None,
        working: Working | None = None,
    ) -> None:
        self.accuracy_of[cells] = len(self.accuracies)
        if working is not None:
            self._workings[len(self.accuracies)] = working
            self.expected[cells] = self.compute(cells)
        self.accuracies.append(replace(accuracy, imposed=imposed) if imposed else accuracy)
        self.expect(cells, self.expected[cells])

    def expect(self, cells: IntArray, expected: FloatArray) -> None:
        self.expected[cells] = expected
        owners = self.accuracy_of[cells]
        for index in np.flatnonzero(np.bincount(owners)).tolist():
            own, accuracy = cells[owners == index], self.accuracies[index]
            values = self.expected[own]
            self.unit[own] = units = self.units(accuracy.rule, own, values)
            with np.errstate(invalid="ignore"):
                self.centre[own] = accuracy.centre(values, units)
                self.tolerance[own] = accuracy.tolerance(values, units)
                self.window[own] = accuracy.window(values, units)
        if self.leeway.any():
            self.tolerance[cells] += self.leeway[cells]
            self.window[cells] += self.leeway[cells]

    def accuracy_at(self, cell: int) -> Accuracy:
        return self.accuracies[int(self.accuracy_of[cell])]

    def aim(self, cell: int, expected: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Where a right value would lie, its last digit, and how near it would come.

        The cell's own digits are no guide to a wrong value, unless the table has no rule for them.
        """
        accuracy = self.accuracy_at(cell)
        units = accuracy.rule.units(expected)
        if self.irregular[cell]:
            units = self.units(accuracy.rule, np.array([cell]), expected[:, None])[:, 0]
        window = accuracy.window(expected, units) + self.leeway[cell]
        return accuracy.centre(expected, units), units, window

    def usual_accuracy(self, cells: IntArray) -> Accuracy:
        return self.accuracies[int(np.argmax(np.bincount(self.accuracy_of[cells])))]

    def fits(self, values: FloatArray, cells: IntArray | slice) -> BoolArray:
        """Whether these values would be right in these cells."""
        with np.errstate(invalid="ignore"):
            near = np.abs(values - self.centre[cells]) <= self.tolerance[cells]
        infinite = np.isinf(values) | np.isinf(self.expected[cells])  # and so is the tolerance
        return np.asarray(np.where(infinite, values == self.expected[cells], near))

    def would_fit(
        self, cells: IntArray, expected: FloatArray, printed: FloatArray | None = None
    ) -> BoolArray:
        """Whether these cells would be right by the table's rule, with other values expected.

        `expected` may have a row for each trial. `printed` stands in for what the cells hold.
        """
        as_placed = printed is None
        printed = self.printed[cells] if printed is None else printed
        fits = np.zeros(expected.shape, dtype=bool)
        for index in np.unique(self.accuracy_of[cells]).tolist():
            own, accuracy = self.accuracy_of[cells] == index, self.accuracies[index]
            values = expected[..., own]
            with np.errstate(all="ignore"):
                units = accuracy.rule.units(values)
                if as_placed and self.irregular[cells[own]].any():
                    units = self.units(accuracy.rule, cells[own], values)
                miss = np.abs(printed[own] - accuracy.centre(values, units))
                room = accuracy.tolerance(values, units) + self.leeway[cells[own]]
                fits[..., own] = np.isfinite(values) & (miss <= room)
        return fits

    def fits_beside(self, cells: IntArray, down: int, right: int) -> BoolArray:
        """Whether these cells' values would be right so many rows and columns away."""
        homes = self.transcript.neighbour(cells, down, right)
        return (homes >= 0) & self.would_fit(homes, self.expected[homes], self.printed[cells])

    @property
    def exact(self) -> BoolArray:
        with np.errstate(invalid="ignore"):
            miss = np.abs(self.printed - self.centre)
            within = np.isfinite(miss) & (miss <= half_unit(self.expected, self.unit))
        return np.asarray(within | (self.printed == self.expected))

    @property
    def wrong(self) -> BoolArray:
        """The cells that hold something other than a right value, and are not yet explained."""
        checkable = self.transcript.filled & ~np.isnan(self.expected)
        right = self.fits(self.printed, slice(None)) | (self.printed == self.expected)
        wrong = np.asarray(checkable & ~right & ~self.explained)
        cells = np.flatnonzero(wrong)
        wrong[cells[self.within_a_digit(cells, self.expected[cells])]] = False
        return wrong

    def within_a_digit(self, cells: IntArray, expected: FloatArray) -> BoolArray:
        """Such a value is never wrong, unless a tolerance was imposed."""
        free = np.array([one.imposed is None for one in self.accuracies])[self.accuracy_of[cells]]
        near = np.abs(self.printed[cells] - expected) < (1 - 1e-6) * self.unit[cells]
        return np.asarray(free & near)
