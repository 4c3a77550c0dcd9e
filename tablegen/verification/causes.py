"""Why one cell is wrong. A cause is named only if chance would seldom make it fit."""

import math
import re

import numpy as np

from tablegen.reading.kinds import LOOK_ALIKES, Kind
from tablegen.reading.sheet import IntArray
from tablegen.tables.numbers import Number, read_number
from tablegen.verification.findings import Cause, Finding
from tablegen.verification.repairs import Repair, repairs
from tablegen.verification.standard import Standard
from tablegen.verification.writing import Writer, address, number_in

_SIDES = {"above": (-1, 0), "below": (1, 0), "to the left": (0, -1), "to the right": (0, 1)}

_Diagnosis = tuple[Cause, str, str | None]  # the kind, the reason in words, and the correction


class Diagnoser:
    """With `estimated`, expected values come from neighbours, so only a repair is a correction."""

    def __init__(self, standard: Standard, writer: Writer, *, estimated: bool = False) -> None:
        self._standard, self._writer, self._estimated = standard, writer, estimated
        self._values = standard.transcript.values

    def findings(self, cells: IntArray) -> list[Finding]:
        copied = np.full(len(cells), "", dtype=object)
        for side, (down, right) in reversed(_SIDES.items()):
            beside = self._standard.transcript.neighbour(cells, down, right)
            printed = self._standard.printed[cells]
            same = (beside >= 0) & (self._standard.printed[beside] == printed)
            copied[same & self._standard.fits(printed, beside)] = side
        return [self.finding(c, c, side) for c, side in zip(cells.tolist(), copied, strict=True)]

    def finding(self, cell: int, home: int, copied_from: str = "") -> Finding:
        """`home` is the cell in which the value belongs, if it has slipped."""
        text, writer = self._values.text[cell], self._writer
        number = number_in(self._values, cell) if self._values.kind[cell] == Kind.NUMBER else None
        if number is None:
            kind, reason, correction = self._unread(cell, home)
        else:
            kind, reason, correction = self._misprinted(number, home, copied_from)
        shown = text if number else f'"{text}"'
        if correction is not None:
            verdict = f"should be {correction}"
        elif self._estimated:
            verdict = f"its neighbours give about {writer.computed(home, number)}"
        else:
            verdict = f"the formula gives {writer.computed(home)}"
        moved = ", once back in place" * (home != cell)
        return Finding(
            self._standard.transcript.definition.name,
            kind,
            f"{writer.name(home)}{moved}: reads {shown}, {verdict} ({reason})",
            [writer.cell(cell, correction, float(self._standard.expected[home]))],
            {} if correction is None else {address(self._values, home): correction},
            {"belongs_at": writer.labels(home)} if home != cell else {},
        )

    def _target(self, home: int) -> tuple[float, float]:
        standard = self._standard
        if home in standard.pinned:
            return standard.pinned[home], standard.unit[home] / 2
        return float(standard.centre[home]), float(standard.window[home])

    def _repair(self, number: Number, home: int) -> Repair | None:
        target, window = self._target(home)
        if not (math.isfinite(target) and math.isfinite(number.value)):
            return None
        standard = self._standard
        rule = standard.accuracy_at(home).rule
        ruled = int(rule.places(standard.expected[home : home + 1])[0])
        unit = rule.step * 10.0**ruled
        if (
            home not in standard.pinned
            and standard.unit[home] < unit
            and not standard.irregular[home]
        ):
            # Its own extra digits are no guide to a repair, which is rounded by the table's rule.
            window += (unit - standard.unit[home]) / 2
            target = float(
                standard.accuracy_at(home).centre(standard.expected[home], np.float64(unit))
            )  # type: ignore[arg-type]
        certain = window <= unit and not self._estimated
        any_length = standard.irregular[home]
        typed = ruled if rule.padded_to is None else min(ruled, rule.padded_to)
        for repair in repairs(number, target):
            right_length = (
                repair.place is None
                or any_length
                or repair.place
                == min(typed, number.exponent if number.notation.power is None else typed)
                or (rule.zeros_dropped and repair.place > ruled)
            )
            fits = abs(repair.value - target) <= window and repair.value != number.value
            if fits and right_length and (certain or repair.spacing >= 4 * window):
                return repair
        return None

    def _misprinted(self, number: Number, home: int, copied_from: str) -> _Diagnosis:
        repair = self._repair(number, home)
        computed = None if self._estimated else self._writer.computed(home, number)
        mended = repair and self._write(home, repair.value, number)
        if copied_from and not (repair and repair.kind == "sign"):
            return "copy", f"a copy of the cell {copied_from}", computed or mended
        if repair:
            return repair.kind, repair.reason, mended
        target = self._target(home)[0]
        ratio = target / number.value if number.value else 0
        if 0 < ratio < math.inf and (shift := round(math.log10(ratio))) > 0:
            rounded_again = abs(number.value - target / 10**shift) <= 0.55 * 10.0**number.place
            if rounded_again and len(number.digits.lstrip("0")) >= 3:
                return "decimal", "the decimal mark", computed
        off = f", {_percent(abs(1 / ratio - 1))} off" if 0.5 < ratio < 100 else ""
        return "unexplained", f"unexplained{off}", computed

    def _write(self, home: int, value: float, own: Number | None) -> str:
        """A repaired value is written as it is if it is the better guide, else the computed one."""
        standard = self._standard
        if standard.window[home] <= 0.51 * standard.unit[home] and not self._estimated:
            return self._writer.computed(home, own)
        return self._writer.write(home, value, own)

    def _unread(self, cell: int, home: int) -> _Diagnosis:
        text, (target, window) = self._values.text[cell], self._target(home)
        computed = None if self._estimated else self._writer.computed(home)
        mended = read_number(text.translate(LOOK_ALIKES), self._values.mark(cell))
        if mended and abs(mended.value - target) <= max(window, self._standard.tolerance[home]):
            return "unreadable", "a letter for a digit", self._write(home, mended.value, mended)
        if re.fullmatch(r"-?[\d\s.,;:'·]{1,30}", text) and (
            bare := read_number(re.sub(r"[^\d-]", "", text))
        ):
            for shift in range(len(bare.digits) + 1):
                if abs(bare.value / 10**shift - target) <= window:
                    correction = self._write(home, bare.value / 10**shift, None)
                    return "decimal", "the decimal mark", correction
        if is_opaque(text, self._values.kind[cell]):
            return "unreadable", "not read as a number, so not checked", None
        return "unreadable", "not a number", computed


def is_opaque(text: str, kind: int) -> bool:
    """Words that may well stand for the right number, such as a macro or a formula."""
    return kind == Kind.WORDS and bool(re.search(r"[\d\\=]", text)) and len(text) > 4


def _percent(share: float) -> str:
    return f"{float(f'{100 * share:.2g}'):g} %"
