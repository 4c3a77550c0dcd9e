"""Each cell of a transcription, set against the ink of the same cell on the page."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from tablegen.reading.cells import Grid, count_votes
from tablegen.reading.ink import Fit, Ink
from tablegen.reading.kinds import Kind, kind_of, kinds_of
from tablegen.reading.sheet import Address, Sheet
from tablegen.reading.source import Source
from tablegen.tables.numbers import Mark, Number, read_number
from tablegen.verification.scans.confusions import Confusions


class Pair(NamedTuple):
    typed: str
    printed: str  # in the transcription's notation
    fit: Fit  # of what was typed
    ink: Ink | None


def paired(copy: Source, scan: Source, places: Mapping[Address, Address]) -> dict[Address, Pair]:
    """By the transcription's cell, where either has a number."""

    @cache
    def mark(sheet: Sheet) -> Mark:
        return count_votes(Grid.of(0, sheet, kinds_of(sheet.text))).marks[0]

    pairs = {}
    for at, there in places.items():
        sheet, page = copy.sheets[at[0]], scan.sheets[there[0]]
        typed, printed = sheet.text[at[1:]], page.text[there[1:]]
        if any(kind_of(text) in (Kind.NUMBER, Kind.DAMAGED) for text in (typed, printed)):
            is_stored = sheet.typed is not None and sheet.typed[at[1:]]
            numbers = (
                read_number(typed, "." if is_stored else mark(sheet)),
                read_number(printed, mark(page)),
            )
            pairs[at] = _pair(typed, printed, *numbers, page.inks.get(there[1:]))
    confusions = Confusions((p.typed, p.printed) for p in pairs.values() if p.fit != Fit.DIFFERS)
    return {
        at: pair._replace(fit=Fit.DOUBTFUL)
        if pair.fit == Fit.DIFFERS and confusions.explain(pair.typed, pair.printed)
        else pair
        for at, pair in pairs.items()
    }


def _pair(
    typed: str, printed: str, own: Number | None, other: Number | None, ink: Ink | None
) -> Pair:
    is_fraction = own is not None and not own.digits
    is_alike = is_fraction and re.findall("[0-9]+", typed) == re.findall("[0-9]+", printed) != []
    if is_alike or (own and other and own.value == other.value):
        return Pair(typed, typed, Fit.AGREES, ink)
    if is_fraction:  # whose figures are too small to contradict it
        return Pair(typed, printed, Fit.DOUBTFUL, ink)
    if ink is None or not re.search("[0-9]", typed):
        is_firm = ink is not None and ink.is_clear and kind_of(typed) != Kind.WORDS
        return Pair(typed, printed, Fit.DIFFERS if is_firm else Fit.DOUBTFUL, ink)
    fit, _ = ink.fit([typed, *_written_as(own, other)])
    return Pair(typed, next(_written_as(other, own, padded=False), printed), fit, ink)


def _written_as(
    number: Number | None, model: Number | None, *, padded: bool = True
) -> Iterator[str]:
    """With the model's marks; if `padded`, with its last zeros too, which a spreadsheet drops."""
    if number and model and number.digits and model.digits:
        place = min(number.place, model.place) if padded else number.place
        zero = model.notation.leading_zero if abs(model.value) < 1 else number.notation.leading_zero
        yield replace(model.notation, leading_zero=zero).write(
            round(number.value / 10.0**place), place
        )
