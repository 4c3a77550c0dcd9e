"""Lining a transcription up with its page, though it may be folded, cut or turned otherwise.

Runs of equal numbers show which columns of the transcription stand side by side on the page too.
Each row of such a strip is then laid on the page as a whole, so that a value that has slipped to
another row is met by the one that should stand there.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise, product
from typing import NamedTuple

import numpy as np

from tablegen.reading.kinds import is_numeric, kinds_of
from tablegen.reading.sheet import Address, IntArray, TextArray
from tablegen.reading.source import Source

_REACH = 2  # cells each way whose likeness supports a match
_COMMONEST = 40  # places of one number, beyond which it anchors nothing
_MOST_OF_A_ROW = 0.34  # the share of equal cells by which a row is known among the others


class Lattice(NamedTuple):
    """The rows and columns of a sheet that hold numbers."""

    sheet: int
    rows: IntArray
    columns: IntArray
    keys: TextArray  # the digits of each cell, less leading and trailing zeros; "" where none
    is_turned: bool = False

    @classmethod
    def of(cls, source: Source, sheet: int, rows: IntArray | None = None) -> "Lattice":
        text = source.sheets[sheet].text
        rows = np.arange(len(text)) if rows is None else rows
        kinds = kinds_of(text[rows])
        numbers = is_numeric(kinds)
        columns = np.flatnonzero(numbers.sum(axis=0) > (kinds > 0).sum(axis=0) / 5)
        rows = rows[numbers[:, columns].any(axis=1)]
        keys = np.frompyfunc(_key, 1, 1)(text[rows][:, columns])
        return cls(sheet, rows, columns, np.asarray(keys))

    def turned(self) -> "Lattice":
        return Lattice(self.sheet, self.columns, self.rows, self.keys.T, not self.is_turned)

    def address(self, row: int, column: int) -> Address:
        place = int(self.rows[row]), int(self.columns[column])
        return self.sheet, *(place[::-1] if self.is_turned else place)

    def key(self, row: int, column: int) -> str:
        height, width = self.keys.shape
        return str(self.keys[row, column]) if 0 <= row < height and 0 <= column < width else ""


def _key(text: str) -> str:
    digits = re.sub("[^0-9]", "", text)
    return digits and (digits.strip("0") or "0")


class _Place(NamedTuple):
    """On the page: of a cell, or of the first cell of a strip's row."""

    lattice: int
    row: int
    column: int


class Alignment(NamedTuple):
    pairs: dict[Address, Address]  # each cell of the transcription, and the page's
    left_out: list[tuple[Address, list[Address]]]  # rows of the page, after the cell that precedes


def align(copies: Sequence[Lattice], pages: Sequence[Lattice]) -> Alignment:
    places: dict[str, list[_Place]] = defaultdict(list)
    for index, page in enumerate(pages):
        for (row, column), key in np.ndenumerate(page.keys):
            places[key].append(_Place(index, row, column))
    places.pop("", None)
    pairs: dict[Address, Address] = {}
    gaps: list[tuple[Address, list[Address]]] = []
    for upright in copies:
        ways = [(copy, _anchors(copy, pages, places)) for copy in (upright, upright.turned())]
        copy, anchors = max(ways, key=lambda way: len(way[1]))
        own: dict[tuple[int, int], _Place] = {}
        for strip in _strips(anchors, len(copy.columns)):
            laid = _laid(copy, strip, anchors, pages)
            gaps += _gaps(copy, strip, laid, pages)
            for (row, at), (step, column) in product(laid.items(), enumerate(strip)):
                if 0 <= at.column + step < len(pages[at.lattice].columns):
                    own[row, column] = at._replace(column=at.column + step)
        own |= _refolded(copy, own, pages, places) if own else {}
        filled = {at for cell, at in own.items() if copy.key(*cell)}
        for cell, at in own.items():
            if copy.key(*cell) or at not in filled:
                pairs[copy.address(*cell)] = pages[at.lattice].address(at.row, at.column)
    taken = set(pairs.values())
    return Alignment(pairs, [(after, row) for after, row in gaps if taken.isdisjoint(row)])


def _refolded(
    copy: Lattice,
    laid: dict[tuple[int, int], _Place],
    pages: Sequence[Lattice],
    places: dict[str, list[_Place]],
) -> dict[tuple[int, int], _Place]:
    """Where a column breaks at another row, two cells stand where nothing else was laid."""

    def key_at(at: _Place | None) -> str | None:
        return at and pages[at.lattice].key(at.row, at.column)

    claimed = {at for cell, at in laid.items() if copy.key(*cell)}
    astray = {
        cell for cell, key in np.ndenumerate(copy.keys) if key and key_at(laid.get(cell)) != key
    }
    moved: dict[tuple[int, int], _Place] = {}
    for row, column in sorted(astray):
        for at in places.get(copy.key(row, column), [])[:_COMMONEST]:
            beside = at._replace(column=at.column + 1)
            is_alike = (row, column + 1) in astray and key_at(beside) == copy.key(row, column + 1)
            if is_alike and claimed.isdisjoint((at, beside)):
                moved |= {(row, column): at, (row, column + 1): beside}
    return moved


def _anchors(
    copy: Lattice, pages: Sequence[Lattice], places: dict[str, list[_Place]]
) -> dict[tuple[int, int], _Place]:
    """The cells whose number stands on the page among the same neighbours, in one place only."""
    around = [(d, 0) for d in range(-_REACH, _REACH + 1) if d]
    around += [step[::-1] for step in around]
    anchors = {}
    for (row, column), key in np.ndenumerate(copy.keys):
        if not 0 < len(found := places.get(key, [])) <= _COMMONEST:
            continue
        own = [(dr, dc, k) for dr, dc in around if (k := copy.key(row + dr, column + dc))]
        support = [
            sum(pages[at.lattice].key(at.row + dr, at.column + dc) == k for dr, dc, k in own)
            for at in found
        ]
        if max(support) >= max(2, len(own) / 3) and support.count(max(support)) == 1:
            anchors[row, column] = found[support.index(max(support))]
    return anchors


def _strips(anchors: dict[tuple[int, int], _Place], width: int) -> Iterator[range]:
    """Runs of columns that stand side by side on the page in most rows."""
    votes = np.zeros(width)
    for (row, column), at in anchors.items():
        if beside := anchors.get((row, column + 1)):
            votes[column] += 1 if beside == at._replace(column=at.column + 1) else -0.5
    known = {column for _, column in anchors}
    cuts = [
        c + 1 for c in range(width - 1) if votes[c] < 0 or (not votes[c] and {c, c + 1} <= known)
    ]
    return (range(start, stop) for start, stop in pairwise([0, *cuts, width]))


def _laid(
    copy: Lattice, strip: range, anchors: dict[tuple[int, int], _Place], pages: Sequence[Lattice]
) -> dict[int, _Place]:
    """By its anchors, its label counting most; or else next to the row before or after it."""

    def likeness(row: int, at: _Place) -> float:
        own = [(step, key) for step, column in enumerate(strip) if (key := copy.key(row, column))]
        same = sum(pages[at.lattice].key(at.row, at.column + step) == key for step, key in own)
        return same / max(len(own), 1)

    laid = {}
    for row in range(len(copy.rows)):
        votes: Counter[_Place] = Counter()
        for step, column in enumerate(strip):
            if at := anchors.get((row, column)):
                votes[at._replace(column=at.column - step)] += 2 if step else 3
        if votes and likeness(row, best := votes.most_common(1)[0][0]) >= _MOST_OF_A_ROW:
            laid[row] = best
    taken = set(laid.values())
    for step in (1, -1):
        for row in range(len(copy.rows))[::step]:
            if row in laid or not (last := laid.get(row - step)):
                continue
            at = last._replace(row=last.row + step)
            ahead = (
                laid.get(row + n * step) == at._replace(row=at.row + n * step) for n in (1, 2, 3)
            )
            is_free = at not in taken and 0 <= at.row < len(pages[at.lattice].rows)
            if is_free and (likeness(row, at) >= _MOST_OF_A_ROW or any(ahead)):
                laid[row] = at
                taken.add(at)
    return laid


def _gaps(
    copy: Lattice, strip: range, laid: dict[int, _Place], pages: Sequence[Lattice]
) -> Iterator[tuple[Address, list[Address]]]:
    """The rows of the page between two that follow each other in the transcription."""
    for _, run in groupby(sorted(laid.items()), key=lambda pair: (pair[1].lattice, pair[1].column)):
        for (row, at), (_, following) in pairwise(run):
            page = pages[at.lattice]
            for skipped in range(at.row + 1, following.row):
                columns = range(at.column, at.column + len(strip))
                if cells := [page.address(skipped, c) for c in columns if page.key(skipped, c)]:
                    yield copy.address(row, strip[0]), cells
