"""What a workbook's cell should hold to show a correction, whatever the kind of workbook."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from difflib import SequenceMatcher
from typing import Protocol

from tablegen.messages import joined, say, translated
from tablegen.publish.copies.dependents import Place
from tablegen.reading.formats.number_formats import GENERAL, sections, shown
from tablegen.reading.formats.workbooks import Run, lowered, raised, text_cell
from tablegen.reading.sheet import Address, Sheet
from tablegen.tables.definition import Language
from tablegen.tables.numbers import Number, parse_number, read_number
from tablegen.verification.findings import Finding


@dataclass(frozen=True)
class Change:
    place: Place
    old: str
    new: str
    note: str
    number: Number | None  # if it is to be stored as one
    like: Place  # a cell whose number format suits it, if it has none: a neighbour, or itself
    in_full: float  # the digits that a number does not show, where it only moves; else NaN

    def stored(self, number_format: str) -> float | None:
        """The number that shows the correction in this format; None if none does."""
        assert self.number is not None
        powers = [section.power for section in sections(number_format)]
        scaled = (float(Decimal(repr(self.number.value)).scaleb(-power)) for power in powers)
        for value in (self.in_full, *scaled):
            seen = read_number(shown(value, number_format)) if math.isfinite(value) else None
            if seen and math.isclose(seen.value, self.number.value, rel_tol=1e-13):
                return value
        return None

    def wider_format(self, number_format: str) -> str:
        """One that shows all the digits of the correction, at the same scale."""
        assert self.number is not None
        section, number = sections(number_format)[0], self.number
        scale = "%" if section.power == 2 else "," * (-section.power // 3)
        if not number.digits:
            return GENERAL
        decimals = len(number.digits) - 1 if number.notation.power else -number.place
        digits = f"0.{'0' * decimals}".rstrip(".") + "E+00" * bool(number.notation.power)
        before, after = (
            f'"{words}"' if words and '"' not in words else ""
            for words in (section.before, section.after.replace(scale, "", 1))
        )
        return f"{before}{digits}{scale}{after}"


class Workbook(Protocol):
    def can_write(self, change: Change) -> bool: ...

    def corrected(self, changes: Sequence[Change]) -> bytes: ...


def changes_of(
    sheets: Sequence[Sheet], finding: Finding, due: Mapping[Address, float], lang: Language
) -> list[Change]:
    """`due` gives about the value that each cell should have."""
    moved = _moved_numbers(sheets, finding) if finding.kind == "slip" else {}
    changes = []
    for (index, row, column), new in finding.edits.items():
        sheet = sheets[index]
        if (old := sheet.text[row, column]) == new:
            continue
        assert sheet.typed is not None
        typed = (at for at in _outwards(sheet, row, column) if sheet.typed[at])
        like = next(typed, (row, column))
        # A number typed as text stays text. A gap or a damaged number follows its neighbours.
        is_number = sheet.typed[like] and (like == (row, column) or not read_number(old))
        number = _number(new, due.get((index, row, column), math.nan)) if is_number else None
        if number and not (math.isfinite(number.value) and _is_bare(number, sheet.text[like])):
            number = None
        was = say("Was {text}.", text=old) if old else say("Was blank.")
        change = Change(
            _place(sheet, row, column),
            old,
            new,
            translated(joined(" ", (was, finding.message)), lang),
            number,
            _place(sheet, *like),
            moved.get(new, math.nan),
        )
        changes.append(change)
    return changes


def _number(text: str, due: float) -> Number | None:
    """10,648 may have either mark, whatever the cells around it. If `due` cannot tell, it is text.

    >>> _number("10,648", 10.6).value, _number("10,648", 10_650).value, _number("10,648", math.nan)
    (10.648, 10648.0, None)
    """
    point, comma = parse_number(text, "."), parse_number(text, ",")
    if not (point and comma) or point.value == comma.value:
        return point or comma
    return next((one for one in (point, comma) if 0.1 < abs(due / one.value) < 10), None)


def _place(sheet: Sheet, row: int, column: int) -> Place:
    position = sheet.position(row, column)
    return sheet.name or "", position.line, position.column


def _outwards(sheet: Sheet, row: int, column: int) -> Iterator[tuple[int, int]]:
    """A cell, then those near it in its column; those below first, as a header stands above."""
    rows = (row + step for step in (0, 1, -1, 2, -2))
    return ((near, column) for near in rows if 0 <= near < len(sheet.text))


def _is_bare(number: Number, neighbour: str) -> bool:
    """Whether it has no mark or unit but what a number format gives its neighbour."""
    usual = read_number(neighbour)
    dress = number.notation.prefix, number.notation.suffix
    return not any(dress) or bool(usual and dress == (usual.notation.prefix, usual.notation.suffix))


def _moved_numbers(sheets: Sequence[Sheet], finding: Finding) -> dict[str, float]:
    """The stored number behind each text of the finding's cells, where there is only one."""
    numbers: dict[str, set[float]] = {}
    for index, row, column in finding.edits:
        sheet = sheets[index]
        assert sheet.stored is not None
        numbers.setdefault(sheet.text[row, column], set()).add(float(sheet.stored[row, column]))
    return {text: values.pop() for text, values in numbers.items() if len(values) == 1}


def rewritten_runs(runs: Sequence[Run], new: str) -> list[str] | None:
    """The text of each run, with as few characters changed as make the cell read `new`."""
    old = "".join("".join((raised(text) if up else text).split()) for text, up in runs)
    texts = [list(text) for text, _ in runs]
    places = [
        (run, at) for run, text in enumerate(texts) for at, c in enumerate(text) if not c.isspace()
    ]
    wanted = "".join(new.split())
    for kind, start, end, first, last in SequenceMatcher(None, old, wanted, False).get_opcodes():
        if kind == "equal" or not places:
            continue
        for run, at in places[start:end]:
            texts[run][at] = ""
        near = [i for i in (*range(start, end), start - 1, end) if 0 <= i < len(places)]
        for letter in wanted[first:last]:
            is_raised = lowered(letter) != letter
            host = next((i for i in near if runs[places[i][0]][1] == is_raised), near[0])
            run, at = places[host]
            letter = lowered(letter) if runs[run][1] else letter
            held = texts[run][at]
            texts[run][at] = held + letter if host < end else held[:-1] + letter + held[-1:]
    result = ["".join(text) for text in texts]
    seen, _ = text_cell((text, up) for text, (_, up) in zip(result, runs, strict=True))
    return result if seen == new else None
