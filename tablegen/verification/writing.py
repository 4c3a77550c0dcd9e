"""Writing a value as the table would have, and naming a cell as its reader would."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

import numpy as np

from tablegen.messages import joined, say
from tablegen.reading.cells import Cells
from tablegen.reading.names import axis_name, quantity_name
from tablegen.reading.sheet import Address, IntArray
from tablegen.reading.transcript import Transcript
from tablegen.tables.digits import plain, round_half_up, significant_place
from tablegen.tables.numbers import Notation, Number, read_number
from tablegen.verification.accuracy.printing import sample_of
from tablegen.verification.findings import Cell
from tablegen.verification.fractions import FRACTION, fraction_like
from tablegen.verification.standard import Standard


def address(cells: Cells, index: int) -> Address:
    return int(cells.sheet[index]), int(cells.row[index]), int(cells.column[index])


def number_in(cells: Cells, index: int) -> Number | None:
    return read_number(cells.token[index], cells.mark(index))


def percent(share: float) -> str:
    return say("{share:g} %", share=float(f"{100 * share:.2g}"))


def house_style(cells: Cells, among: IntArray) -> Notation:
    """The notation that most of these cells share."""
    read = (number_in(cells, index) for index in among[sample_of(len(among), 300)].tolist())
    numbers = [number for number in read if number and number.digits]
    usual = Notation(cells.mark(int(among[0])) if len(among) else ".")
    if not numbers:
        return usual

    def commonest(field: str, shown_by: list[Number]) -> object:
        counts = Counter(getattr(number.notation, field) for number in shown_by)
        return counts.most_common(1)[0][0] if counts else getattr(usual, field)

    plain = [number for number in numbers if number.notation.power is None]
    shown_by = {
        "mark": [n for n in numbers if n.place < n.exponent],
        "group": [n for n in plain if abs(n.value) >= 1000],
        "leading_zero": [n for n in plain if abs(n.value) < 1 and n.place < 0],
        "minus": [n for n in numbers if n.value < 0],
        **dict.fromkeys(("power", "prefix", "suffix"), numbers),
    }
    return replace(usual, **{name: commonest(name, shown) for name, shown in shown_by.items()})  # type: ignore[arg-type]


def _naming_axes(transcript: Transcript, quantity: str) -> list[str]:
    """In a list of typed formulas, the inputs of one formula say nothing of another's values."""
    definition, axes = transcript.definition, list(transcript.label_of)
    if definition.parts or len(transcript.quantities) == 1:
        return axes
    return [axis for axis in axes if axis in definition.inputs_of(quantity)] or axes


def labels_of(transcript: Transcript, cell: int, axes: list[str] | None = None) -> dict[str, str]:
    """As they are printed, but for those in LaTeX."""
    labels, shown = transcript.labels, {}
    for axis in axes or _naming_axes(transcript, transcript.quantities[transcript.quantity[cell]]):
        if (label := int(transcript.label_of[axis][cell])) >= 0 and labels.text[label]:
            shown[axis] = labels.token[label] or labels.text[label]
            if "$" in shown[axis] and np.isfinite(labels.value[label]):
                shown[axis] = plain(labels.value[label], Notation(labels.mark(label), " "))
    return shown


def cell_name(transcript: Transcript, cell: int, labels: Mapping[str, str]) -> str:
    """Such as "V at DN 50, Q 1,30"."""
    definition = transcript.definition
    order = sorted(labels, key=lambda axis: axis == definition.layout.rows and definition.built_in)
    quantity = transcript.quantities[transcript.quantity[cell]]
    return located(quantity_name(quantity), {axis: labels[axis] for axis in order})


def located(name: str, labels: Mapping[str, str]) -> str:
    pairs = [joined(" ", (axis_name(axis), label)) for axis, label in labels.items()]
    return say("{name} at {labels}", name=name, labels=joined(", ", pairs)) if pairs else name


def not_checked(transcript: Transcript, cells: IntArray, why: str) -> str:
    return say(
        "{count:,} value not checked, the first at {first}: {why}",
        "{count:,} values not checked, the first at {first}: {why}",
        count=len(cells),
        first=transcript.position(transcript.values, int(cells[0])),
        why=why,
    )


class Writer:
    def __init__(self, standard: Standard) -> None:
        self._standard, self._transcript = standard, standard.transcript
        self._styles: dict[int, Notation] = {}
        self._axes = [_naming_axes(self._transcript, name) for name in self._transcript.quantities]

    def notation(self, cell: int, own: Number | None = None) -> Notation:
        """The style of the cell's quantity, with the marks that the cell itself carries."""
        standard, quantity = self._standard, int(self._transcript.quantity[cell])
        if quantity not in self._styles:
            cells = standard.cells_of(quantity)
            right = cells[standard.fits(standard.printed[cells], cells)]
            shown = right if right.size else cells[np.isfinite(standard.printed[cells])]
            self._styles[quantity] = house_style(self._transcript.values, shown)
        style = self._styles[quantity]
        if own is None:
            return style
        power = own.notation.power if style.power is None else style.power
        kept = {name: getattr(own.notation, name) for name in ("prefix", "suffix", "at_mark")}
        return replace(style, power=power, **kept)

    def write(self, cell: int, value: float, own: Number | None = None) -> str:
        """A value for this cell, with the digits that the table gives such a value."""
        if math.isinf(value):
            return "∞" if value > 0 else "-∞"
        standard = self._standard
        accuracy = standard.accuracy_at(cell)
        rule = accuracy.rule
        places = [] if rule.place is None else [rule.place]
        place = max(places + ([significant_place(value, rule.figures)] if rule.figures else []))
        if (
            own
            and standard.irregular[cell]
            and not rule.parts
            and abs(own.value - value) < abs(value) / 2
        ):
            place = own.place
        steps = value / rule.step
        if accuracy.truncated:
            steps -= math.copysign(10.0**place * (0.5 - 1e-9), value)
        count = round_half_up(steps, place) * rule.step
        if rule.parts and (text := self._as_fraction(cell, Fraction(count, 10**-place), own)):
            return text
        while rule.zeros_dropped and place < 0 and count % 10 == 0:
            count, place = count // 10, place + 1
        if rule.padded_to is not None and place > rule.padded_to:
            count, place = count * 10 ** (place - rule.padded_to), rule.padded_to
        return self.notation(cell, own).write(count, place)

    def _as_fraction(self, cell: int, value: Fraction, own: Number | None) -> str:
        cells = self._standard.cells_of(int(self._transcript.quantity[cell]))
        tokens = self._transcript.values.token[cells[sample_of(len(cells), 300)]]
        models = [match for token in tokens if (match := FRACTION.search(token))]
        style, size = self.notation(cell, own), abs(value).limit_denominator(128)
        if not models or abs(size - abs(value)) > 1e-8:
            return ""
        text = fraction_like(size, models) if size % 1 else str(size)
        return f"{style.prefix}{style.minus * (value < 0)}{text}{style.suffix}"

    def computed(self, cell: int, own: Number | None = None) -> str:
        """What should stand in a cell."""
        standard = self._standard
        return self.write(cell, standard.pinned.get(cell, float(standard.expected[cell])), own)

    def corrected(self, cell: int) -> str:
        """The cell's whole text, with what should stand in it."""
        values = self._transcript.values
        return values.rewritten(cell, self.computed(cell, number_in(values, cell)))

    def moved(self, cell: int, home: int, token: str) -> str:
        """The text that `home` takes with this number, which comes from `cell`."""
        values = self._transcript.values
        if self._transcript.filled[home]:
            return values.rewritten(home, token)
        return values.rewritten(cell, token) if values.token[cell] in values.text[cell] else token

    def is_sure_of(self, cell: int) -> bool:
        """Whether the table's accuracy leaves only one text that could stand in the cell."""
        standard = self._standard
        return cell in standard.pinned or bool(standard.window[cell] <= 0.76 * standard.unit[cell])

    def labels(self, cell: int) -> dict[str, str]:
        return labels_of(self._transcript, cell, self._axes[self._transcript.quantity[cell]])

    def name(self, cell: int) -> str:
        return cell_name(self._transcript, cell, self.labels(cell))

    def reads(self, cell: int) -> str:
        text = self._transcript.values.text[cell]
        return say("{cell}: reads {text}", cell=self.name(cell), text=text)

    def region(self, cells: IntArray) -> str:
        """Such as "for d 175 to 1 000, Q 20 000 to 50 000"."""
        transcript, spans = self._transcript, []
        for axis in transcript.label_of:
            at, named = transcript.points[axis], np.array([axis in axes for axes in self._axes])
            known = cells[~np.isnan(at[cells]) & named[transcript.quantity[cells]]]
            if known.size:
                ends = (known[np.argmin(at[known])], known[np.argmax(at[known])])
                low, high = (self.labels(int(end)).get(axis, "?") for end in ends)
                span = low if low == high else say("{low} to {high}", low=low, high=high)
                spans.append(joined(" ", (axis_name(axis), span)))
        return say("for {labels}", labels=joined(", ", spans))

    def cell(self, cell: int, correction: str | None, expected: float | None = None) -> Cell:
        values = self._transcript.values
        value = float(self._standard.expected[cell]) if expected is None else expected
        return Cell(
            self._transcript.position(values, cell),
            address(values, cell),
            values.text[cell],
            value if math.isfinite(value) else None,
            correction,
            self._transcript.quantities[self._transcript.quantity[cell]],
            self.labels(cell),
            cell,
        )
