"""The laws between the columns of a list."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import islice

import numpy as np

from tablegen.verification.laws.grids import long_form_law
from tablegen.verification.laws.judging import LEAST_EVIDENCE, Law, judged
from tablegen.verification.laws.mixed_units import in_mixed_units
from tablegen.verification.laws.pipes.titles import title_of
from tablegen.verification.laws.samples import AGREEING, Sample, Series
from tablegen.verification.laws.screening import compiled
from tablegen.verification.laws.search import best_law, everyday, of_columns

_INPUTS = 9  # that one column may draw on: the first, and the nearest
_PATIENCE = 3  # columns in a row with no law, after which only the simplest are tried
_SHORT = 5  # rows, in which only an everyday law can be told from chance
_MANY, _MOST = 14, 0.56  # rows, and the share of them that is enough for a product
_FAR = 0.02  # the share by which a value must miss its law, to be replaced as an input


class ListSearch:
    """Each column draws on those to its left, and on the others only if that fails."""

    def __init__(self, columns: Mapping[str, Series], caption: str, singly: bool = False) -> None:
        """With `singly`, the columns are of one kind, and each may follow only one other."""
        self._printed, self._caption, self._singly = columns, caption, singly
        self._inputs = {name: series.as_input() for name, series in columns.items()}
        self._computed: dict[str, Series] = {}
        self._laws: dict[str, Law] = {}

    def laws(self, passed: Collection[str] = ()) -> dict[str, Law]:
        """`passed` are the columns that need none."""
        names, failures = list(self._printed), 0
        mixed: set[str] = set()
        for at, name in enumerate(names):
            if at and name not in passed:
                if law := in_mixed_units(name, self._printed, self._caption):
                    for part in mixed.intersection(law.inputs):  # as shillings are, before pence
                        self._drop(part)
                    mixed.add(name)
                law = law or self._seek(name, names[:at], thoroughly=failures < _PATIENCE)
                if not (law and law.is_sharp) and failures < _PATIENCE and not self._singly:
                    before = {
                        one: self._printed[one] for one in names[:at] if one not in self._laws
                    }
                    law = long_form_law(self._printed[name], before, self._caption) or law
                failures = 0 if law else failures + 1
                self._adopt(name, law)
        for name in names[:-1][:_INPUTS]:
            if name not in {*passed, *self._laws} and not self._printed[name].is_even:
                self._from_the_right(name)
        for name in list(self._laws):
            self._turn_round(name, passed)
        return {n: self._laws[n] for n in names if n in self._laws and not self._is_a_burden(n)}

    def _from_the_right(self, name: str) -> None:
        """A column that others draw on is checked through them, and gets a law only as a total."""
        heirs = self._heirs(name)
        if law := self._seek(name, [one for one in self._printed if one not in (name, *heirs)]):
            is_a_total = law.guess.family == "sum" and len(law.inputs) > 1 and law.is_sharp
            if is_a_total or (not heirs and (law.is_sharp or law.takes_intervals)):
                self._adopt(name, law)

    def _seek(self, name: str, inputs: list[str], thoroughly: bool = False) -> Law | None:
        sample = self._sample(name, inputs, self._inputs)
        if len(sample) <= max(len(self._printed), _SHORT):
            law = best_law(sample, everyday(sample))
        else:
            law = best_law(sample, islice(of_columns(sample), None if thoroughly else 2))
        if not law and thoroughly and len(sample) >= _MANY:  # a block of it may have slipped
            law = best_law(sample.with_agreeing(_MOST), islice(of_columns(sample), 1))
        if law is None:
            return None
        if not law.is_sharp and self._computed.keys() & set(law.inputs):
            law = self._from_unrounded(name, law, inputs)
        tries = np.log(len(self._printed) / 2)  # each column is one more chance
        if law.evidence < LEAST_EVIDENCE + tries or self._only_links_labels(name, law):
            return None
        is_a_near_copy = law.freedom > 1 and law.inputs != (next(iter(self._printed)),)
        if self._singly and is_a_near_copy:  # neighbouring columns of any smooth grid are alike
            return None
        return replace(law, title=title_of(law, sample))

    def _sample(self, name: str, inputs: list[str], columns: Mapping[str, Series]) -> Sample:
        place = list(self._printed).index
        nearest = sorted(inputs[1:], key=lambda other: abs(place(other) - place(name)))
        given = {one: columns[one] for one in inputs if one in inputs[:1] + nearest[: _INPUTS - 1]}
        sample = Sample.of(self._printed[name], given, caption=self._caption)
        return replace(sample, singly=self._singly)

    def _from_unrounded(self, name: str, law: Law, inputs: list[str]) -> Law:
        """It may have been worked from what the other columns were before they were printed."""
        sample = self._sample(name, inputs, self._inputs | self._computed)
        names = compiled(law.guess.template).names - law.guess.constants.keys()
        again = judged(sample, law.guess) if names <= sample.inputs.keys() else None
        return again if again and again.score > law.score else law

    def _only_links_labels(self, name: str, law: Law) -> bool:
        """Any two columns in even steps follow one another, as the labels of a folded table do."""
        own, other = self._printed[name], self._printed[law.inputs[0]]
        if len(law.inputs) > 1 or not (own.is_even and other.is_even):
            return False
        at = np.nanmedian(other.values) + np.arange(3)
        steps = np.diff(compiled(law.formula)({law.inputs[0]: at}))
        is_shift = np.allclose(steps, 1) and law.formula != law.inputs[0]
        return bool(is_shift or not np.isclose(*steps) or own.heading == other.heading != "")

    def _adopt(self, name: str, law: Law | None) -> None:
        if law is None:
            return
        self._laws[name], printed = law, self._inputs[name]
        values = {n: self._computed.get(n, self._inputs[n]).values for n in law.inputs}
        computed = compiled(law.formula)(values)
        self._computed[name] = replace(printed, values=computed)
        far = np.abs(computed - printed.values) > _FAR * np.abs(computed) + 3 * printed.units
        if law.is_sharp:
            self._inputs[name] = replace(printed, values=np.where(far, computed, printed.values))

    def _drop(self, name: str) -> None:
        if self._laws.pop(name, None):
            self._inputs[name] = self._printed[name].as_input()
            del self._computed[name]

    def _dependents(self, name: str) -> list[str]:
        return [other for other, law in self._laws.items() if name in law.inputs]

    def _is_a_burden(self, name: str) -> bool:
        """Its loose law would stand in for printed values that a closer law was worked from."""
        law = self._laws[name]
        closer = (self._laws[heir] for heir in self._dependents(name))
        return (not law.is_sharp or law.agreeing < AGREEING) and any(
            one.score > 1.3 * law.score and not one.takes_intervals for one in closer
        )

    def _heirs(self, name: str) -> set[str]:
        return {heir for one in self._dependents(name) for heir in (one, *self._heirs(one))}

    def _turn_round(self, name: str, passed: Collection[str]) -> None:
        """A column that follows loosely from another may be the one that the other came from."""
        law = self._laws[name]
        for other in law.inputs if law.takes_intervals or self._printed[name].is_even else ():
            rest = [name, *(one for one in law.inputs if one != other)]
            own, its = self._printed[name], self._printed[other]
            is_chosen = its.is_round or (its.is_even and its.steps <= 2 * own.steps)
            if is_chosen or other in {*self._laws, *passed} or self._dependents(other) != [name]:
                continue
            computed = self._computed.pop(name)
            inverse = self._seek(other, rest)
            if inverse and inverse.is_sharp and name in inverse.inputs:
                del self._laws[name]
                self._adopt(other, inverse)
                return
            self._computed[name] = computed
