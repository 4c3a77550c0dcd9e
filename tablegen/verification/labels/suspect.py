"""One label under suspicion: what else it could be, and how that would be written."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from tablegen.messages import say
from tablegen.reading.cells import Cells
from tablegen.reading.kinds import LOOK_ALIKES
from tablegen.reading.sheet import IntArray
from tablegen.tables.digits import plain
from tablegen.tables.evaluation import same_value
from tablegen.tables.numbers import Number, read_number
from tablegen.verification.causes.repairs import repairs
from tablegen.verification.findings import Cell, Certainty, Finding
from tablegen.verification.fractions import FRACTION, fraction_like
from tablegen.verification.labels.order import Run
from tablegen.verification.standard import Standard
from tablegen.verification.writing import Writer, address, house_style, located, number_in

_PEERS = 150  # on either side


@dataclass(frozen=True, eq=False)
class Label:
    standard: Standard
    axis: str
    indices: range  # of the labels of its axis on its page
    run: Run
    at: int

    @property
    def index(self) -> int:
        return self.indices[self.at]

    @property
    def value(self) -> float:
        return float(self.run.values[self.at])

    @property
    def _labels(self) -> Cells:
        return self.standard.transcript.labels

    @property
    def number(self) -> Number | None:
        return number_in(self._labels, self.index)

    @property
    def is_printed(self) -> bool:
        """A name, or a value that was given or implied, has no digits to mend."""
        return bool(self._labels.token[self.index]) or np.isnan(self.value)

    @cached_property
    def peers(self) -> IntArray:
        """The labels around it; those of the other pages, for one that stands in a caption."""
        runs = [self.indices[max(self.at - _PEERS, 0) : self.at + _PEERS]]
        if len(self.indices) < 3:
            label_runs = self.standard.transcript.label_runs
            runs = [run[:_PEERS] for axis, _, run in label_runs if axis == self.axis][:_PEERS]
        peers = np.array([i for run in runs for i in run if i != self.index], dtype=int)
        peers = peers[np.isfinite(self._labels.value[peers])]
        return peers if peers.size else np.array([self.index])

    @cached_property
    def fractions(self) -> list[re.Match[str]]:
        """How it and its peers write fractions, if any does."""
        tokens = self._labels.token[[self.index, *self.peers]]
        return [match for token in tokens if (match := FRACTION.search(token))]

    def _mostly_fractions(self) -> bool:
        """Of the labels that are not whole. Its own notation settles a tie."""
        labels = self._labels
        votes = [
            1 if FRACTION.search(labels.token[index]) else -int(labels.place[index] < 0)
            for index in (self.index, *self.peers)
        ]
        return sum(votes) + votes[0] / 2 >= 0

    def fits_elsewhere(self) -> bool:
        """Whether the same printed cell labels another panel too, whose values it fits."""
        standard, transcript, labels = self.standard, self.standard.transcript, self._labels
        if len(transcript.panels) == 1:
            return False
        same = np.all(
            [at == at[self.index] for at in (labels.sheet, labels.row, labels.column)], axis=0
        )
        same[self.index] = False
        if not same.any():
            return False
        labelled = np.flatnonzero(np.append(same, False)[transcript.label_of[self.axis]])
        cells = standard.numbers(labelled[standard.witnesses(self.axis, labelled)])
        unchanged = cells[transcript.points[self.axis][cells] == self.value]
        return bool(standard.fits(standard.printed[unchanged], unchanged).sum() > len(cells) / 2)

    def is_rounding_of(self, value: float) -> bool:
        half_digit = 0.499 * 10.0 ** int(self._labels.place[self.index])
        return self.is_printed and abs(value - self.value) <= half_digit

    def mended(self) -> list[float]:
        """With digits for the letters that look like them."""
        token = self._labels.token[self.index].translate(LOOK_ALIKES)
        number = read_number(token, self._labels.mark(self.index))
        return [number.value] if number else []

    def repaired(self, target: float) -> Iterator[float]:
        if (number := self.number) and np.isfinite(number.value) and np.isfinite(target):
            yield from (repair.value for repair in repairs(number, target))

    def root(self, cells: IntArray) -> float:
        """The value of the axis at which the formula comes nearest to these cells."""
        values = self._labels.value[self.peers]
        sizes = np.abs(values[np.isfinite(values) & (values != 0)])
        middle = np.median(sizes) if sizes.size else 1.0
        trials = middle * np.geomspace(1e-4, 1e4, 300)
        trials = np.concatenate([-trials[::-1] if (values <= 0).any() else [], [0], trials])
        printed = self.standard.printed[cells]
        for _ in range(4):
            computed = self.standard.compute(cells, {self.axis: trials[:, None]})
            misses = np.abs(computed - printed) / (np.abs(computed) + np.abs(printed))
            best = int(np.argmin(np.median(np.nan_to_num(misses, nan=1), axis=1)))
            root = float(trials[best])
            trials = np.linspace(
                trials[max(best - 1, 0)], trials[min(best + 1, len(trials) - 1)], 41
            )
        return root

    def written(self, value: float) -> str:
        """A value in the notation of the labels."""
        labels, peers, own = self._labels, self.peers, self.number
        style = house_style(labels, peers)
        if own:
            style = replace(style, prefix=own.notation.prefix, suffix=own.notation.suffix)
        share = Fraction(value).limit_denominator(64) if np.isfinite(value) else Fraction(0)
        is_fraction = share > 0 and share % 1 and same_value(float(share), value)
        if is_fraction and self.fractions and (self._mostly_fractions() or 10**6 * share % 1):
            return style.prefix + fraction_like(share, self.fractions) + style.suffix
        for twin in peers[same_value(labels.value[peers], value)].tolist():
            if (number := number_in(labels, twin)) and number.notation.suffix == style.suffix:
                return str(labels.token[twin])
        place = int(labels.place[peers].max())
        return plain(value, style, -place if -9 < place < 0 else 0)

    def cell(self, value: float, correction: str | None) -> Cell:
        labels, index = self._labels, self.index
        return Cell(
            self.standard.transcript.position(labels, index),
            address(labels, index),
            labels.text[index],
            value if np.isfinite(value) else None,
            correction,
        )

    @property
    def shown(self) -> str:
        return str(self._labels.token[self.index] or self._labels.text[self.index])

    def _name(self, cell: int) -> str:
        """A list has inputs and no labels, and each is known by the others of its row."""
        transcript = self.standard.transcript
        if not all(one.down for panel in transcript.panels for one in panel.labels.values()):
            return say("the label of {axis}", axis=self.axis)
        writer = Writer(self.standard)
        others = {axis: shown for axis, shown in writer.labels(cell).items() if axis != self.axis}
        return say("{input}:", input=located(self.axis, others))

    def take_as(self, value: float, cells: IntArray) -> None:
        """Judge the label's cells at this value from now on."""
        self.standard.relabelled.add(self.index)
        self.standard.transcript.points[self.axis][cells] = value
        # Named as a change, so that a column worked from another sees that one's new value too.
        self.standard.expect(cells, self.standard.compute(cells, {self.axis: value}))

    def replace_with(self, value: float, cells: IntArray, certainty: Certainty) -> Finding:
        """`cells` are all those that it labels. If doubtful, it may be a nominal size."""
        standard, transcript = self.standard, self.standard.transcript
        before = standard.expected[cells]
        self.take_as(value, cells)
        token, used = self.written(value), standard.expected[cells] != before
        count = int((np.isfinite(standard.printed[cells]) & used).sum())
        if not self.is_printed:
            standard.condemned[cells] |= used & transcript.filled[cells]
            name = f" ({self.shown})" * (self.shown not in ("", f"{self.value:g}"))
            message = say(
                "{axis} is taken as {value:g}{name}, but {right} fits its {count:,} value",
                "{axis} is taken as {value:g}{name}, but {right} fits its {count:,} values",
                axis=self.axis,
                value=self.value,
                name=name,
                right=token,
                count=count,
            )
            cell, certainty = self.cell(value, None), "doubtful"
        else:
            fits = say("its value fits that", "its {count} values fit that", count=count)
            message = say(
                "{label} {reads}, {verdict} ({why})",
                label=self._name(int(cells[0])),
                reads=say("reads {text}", text=self.shown) if self.shown else say("is missing"),
                verdict=say("and may stand for {right}", right=token)
                if certainty == "doubtful"
                else say("should be {right}", right=token),
                why=fits if count else say("a letter for a digit"),
            )
            cell = self.cell(value, self._labels.rewritten(self.index, token))
        edits = (
            {cell.address: cell.correction} if cell.correction and certainty != "doubtful" else {}
        )
        details = {"axis": self.axis}
        return Finding(
            transcript.definition.name,
            "label",
            message,
            [cell],
            edits,
            details,
            certainty=certainty,
        )
