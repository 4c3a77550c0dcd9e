"""Finding columns from where words stand, for text lined up with spaces and for PDF pages."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby, pairwise
from operator import itemgetter
from typing import NamedTuple

from tablegen.reading.kinds import Kind, kind_of
from tablegen.reading.sheet import Sheet

_HEADER_LINES = 8


class Piece(NamedTuple):
    """Text that belongs to one cell. `start` and `end` are its offsets in a text line."""

    text: str
    left: float
    right: float
    start: int = 0
    end: int = 0

    def joined(self, other: "Piece") -> "Piece":
        return Piece(f"{self.text} {other.text}", self.left, other.right, self.start, other.end)


class Line(NamedTuple):
    number: int
    pieces: list[Piece]


@dataclass
class _Column:
    left: float
    right: float
    cells: dict[int, Piece] = field(default_factory=dict)  # by row

    def add(self, row: int, piece: Piece) -> None:
        self.cells[row] = self.cells[row].joined(piece) if row in self.cells else piece

    def absorb(self, other: "_Column") -> None:
        self.left, self.right = min(self.left, other.left), max(self.right, other.right)
        for row, piece in other.cells.items():
            self.add(row, piece)

    def overlaps(self, piece: Piece) -> bool:
        return piece.left < self.right and piece.right > self.left


@dataclass
class Found:
    """A table, with the piece behind each cell and the right edge of each column."""

    sheet: Sheet
    pieces: list[dict[int, Piece]]  # for each column, by row
    edges: list[float] | None  # none if the columns are not lined up


def is_figure(text: str) -> bool:
    return kind_of(text) in (Kind.NUMBER, Kind.DAMAGED, Kind.NO_VALUE)


class TableFinder:
    """Remembers the last table's columns, for a page that goes on without its header."""

    def __init__(self) -> None:
        self._previous: list[_Column] = []

    def find(self, lines: Sequence[Line], space: float) -> Iterator[Found]:
        """`space` is the widest gap that may lie inside a number, as in "1 010"."""
        for table, body in _tables([line for line in lines if line.pieces]):
            if len(body) < 2:
                continue
            columns = _columns(table, body[1:])
            if len(columns) == len(table[body[0]].pieces):  # a header need not stand in line
                for column, piece in zip(columns, table[body[0]].pieces, strict=True):
                    column.add(body[0], piece)
            else:
                columns = _columns(table, body)
            if _is_crowded(columns, table, body):
                yield _by_order(table, body, space)
                continue
            headers = sorted(set(range(len(table))) - set(body))
            columns = _mend(columns, [table[row] for row in headers[-1:]], body[0], space)
            if not any(_is_header(table[row].pieces, columns) for row in headers):
                columns = self._with_blank_columns(columns)
            for row in reversed(headers):
                _place_header(columns, row, table[row].pieces)
            self._previous = columns
            yield _found(table, [c.cells for c in columns], [c.right for c in columns])

    def _with_blank_columns(self, columns: list[_Column]) -> list[_Column]:
        spans = [Piece("", column.left, column.right) for column in columns]
        homes = [[i for i, old in enumerate(self._previous) if old.overlaps(s)] for s in spans]
        at = {
            home[0]: column for home, column in zip(homes, columns, strict=True) if len(home) == 1
        }
        if len(at) < len(columns) or 0 not in at:
            return columns
        return [at.get(i, _Column(old.left, old.right)) for i, old in enumerate(self._previous)]


def _is_crowded(columns: list[_Column], table: list[Line], body: list[int]) -> bool:
    """Whether many rows have several cells in one column, so that they are not lined up."""
    crowded = {
        row
        for column in columns
        for row, piece in column.cells.items()
        if piece not in table[row].pieces
        and kind_of(piece.text) != Kind.NUMBER
        and sum(map(is_figure, piece.text.split())) > 1
    }
    counts = {len(line.pieces) for line in table[max(body[0] - 1, 0) :]}
    scattered = body[0] > 0 and len(counts) == 1 and counts.pop() < len(columns)
    return scattered or len(crowded) > max(len(body) / 5, len(body) > 3) or len(columns) < 2


def _is_header(pieces: list[Piece], columns: list[_Column]) -> bool:
    """Whether a line has headings enough not to be a title or a running head."""
    return len(pieces) >= max(min(len(columns) / 2, 6), 2)


def _found(table: list[Line], cells: list[dict[int, Piece]], edges: list[float] | None) -> Found:
    rows = [[c[row].text if row in c else "" for c in cells] for row in range(len(table))]
    return Found(Sheet.of(rows, [line.number for line in table]), cells, edges)


def _body_lines(lines: Sequence[Line]) -> list[bool]:
    """Lines of several numbers, and lines of one that touch such a line or others like them."""
    numbers = [sum(kind_of(p.text) == Kind.NUMBER for p in line.pieces) for line in lines]
    words = [sum(not is_figure(p.text) for p in line.pieces) for line in lines]
    body = [n >= 2 and w <= max(n, 3) for n, w in zip(numbers, words, strict=True)]
    damaged = [any(kind_of(p.text) == Kind.DAMAGED for p in line.pieces) for line in lines]
    lone = [(n == 1 or d) and w <= 2 for n, d, w in zip(numbers, damaged, words, strict=True)]
    touching = [i for i in range(len(lines) - 1) if lines[i + 1].number == lines[i].number + 1]
    for i in touching:
        alike = lone[i] and lone[i + 1] and len(lines[i].pieces) == len(lines[i + 1].pieces) > 1
        labelled = lone[i] and body[i + 1] and is_figure(lines[i].pieces[0].text)
        body[i] |= alike or (labelled and len(lines[i].pieces) > 1)
        labels = [is_figure(line.pieces[0].text) for line in lines[i : i + 2]]
        body[i + 1] |= body[i] and lone[i + 1] and labels != [True, False]  # not a footer
    return body


def _tables(lines: list[Line]) -> Iterator[tuple[list[Line], list[int]]]:
    """Runs of lines of numbers, each with the lines of words above it, and which are which."""
    table: list[Line] = []
    body: list[int] = []
    for in_body, group in groupby(zip(_body_lines(lines), lines, strict=True), key=itemgetter(0)):
        run = [line for _, line in group]
        if not in_body:
            # A lone line of numbers may be a header, with a line of units under it.
            close = len(body) == 1 and len(run) <= 2 and run[0].number == table[-1].number + 1
            if not (close and len(table[-1].pieces) > 2):
                yield table, body
                table, body = [], []
            table += run[-_HEADER_LINES:]
            continue
        stub = run[0].pieces[0].text
        for before, line in pairwise([run[0], *run]):
            first = line.pieces[0]
            is_header = first.left > before.pieces[0].right or (
                first.text == stub and not is_figure(stub)
            )
            if line.number > before.number + 1 and is_header:
                yield table, body
                table, body = [], []
            body.append(len(table))
            table.append(line)
    yield table, body


def _columns(table: list[Line], body: list[int]) -> list[_Column]:
    columns: list[_Column] = []
    pieces = [(piece, index) for index in body for piece in table[index].pieces]
    for piece, row in sorted(pieces, key=lambda pair: pair[0].left):
        if not columns or piece.left >= columns[-1].right:
            columns.append(_Column(piece.left, piece.right))
        columns[-1].right = max(columns[-1].right, piece.right)
        columns[-1].add(row, piece)
    return columns


def _mend(columns: list[_Column], headers: list[Line], top: int, space: float) -> list[_Column]:
    """Join the thousands of a number to its units, and a header of numbers to its column."""
    mended = columns[:1]
    for column in columns[1:]:
        last = mended[-1]
        shared = last.cells.keys() & column.cells.keys()
        pairs = [(last.cells[row], column.cells[row]) for row in shared]
        one_number = all(
            b.left - a.right <= space and kind_of(a.joined(b).text) == Kind.NUMBER for a, b in pairs
        )
        headed_apart = any(
            last.overlaps(a) and column.overlaps(b)
            for line in headers
            for a, b in pairwise(line.pieces)
        )
        strays = [set(last.cells), set(column.cells) if len(mended) > 1 else set()]
        stray_header = not shared and {top} in strays
        if (pairs and one_number and not headed_apart) or stray_header:
            last.absorb(column)
        else:
            mended.append(column)
    return mended


def _place_header(columns: list[_Column], row: int, pieces: list[Piece]) -> None:
    """A heading over no value opens a column, unless it belongs to a column beside it."""
    if len(pieces) == 1:
        words = _headings(pieces[0].text)
        texts = words if len(words) == len(columns) else [pieces[0].text]
        for column, text in zip(columns, texts, strict=False):
            column.add(row, pieces[0]._replace(text=text))
        return
    headed = {id(column) for column in columns if any(map(column.overlaps, pieces))}
    one_each = len(pieces) == len(columns) and all(
        min(columns, key=partial(_distance, piece)) is column
        for column, piece in zip(columns, pieces, strict=True)
    )
    is_header = _is_header(pieces, columns)
    for piece in pieces:
        under = [column for column in columns if column.overlaps(piece)]
        if len(under) == 1:
            under[0].absorb(_Column(piece.left, piece.right))
        column = under[0] if under else min(columns, key=partial(_distance, piece))
        if not under and is_header and not one_each:
            at = bisect_right([other.left for other in columns], piece.left)
            beside = columns[max(at - 1, 0) : at + 1]
            room = beside[1].left - beside[0].right if len(beside) == 2 else math.inf
            needed = column.right - column.left + (piece.right - piece.left) / 2
            if room > needed or all(id(other) in headed for other in beside):
                columns.insert(at, column := _Column(piece.left, piece.right))
                headed.add(id(column))
        column.add(row, piece)


def _distance(piece: Piece, column: _Column) -> float:
    return max(column.left - piece.right, piece.left - column.right, 0)


def _headings(text: str) -> list[str]:
    """Split a header typed with single spaces; a unit in brackets stays with its name."""
    headings: list[str] = []
    for word in text.split():
        if headings and (word[0] in "([=" or headings[-1].endswith("=")):
            headings[-1] += f" {word}"
        else:
            headings.append(word)
    return headings


def _by_order(table: list[Line], body: list[int], space: float) -> Found:
    """Columns that are not lined up: each row must then hold one piece for each column."""
    joined = {row: _join_thousands(table[row].pieces, space) for row in body}
    counts = Counter(len(table[row].pieces) for row in body)
    counts += Counter(len(pieces) for pieces in joined.values())
    width = max(counts, key=lambda count: (counts[count], -count))
    cells: list[dict[int, Piece]] = [{} for _ in range(width)]
    faults = {}
    for row, line in enumerate(table):
        pieces = line.pieces
        if row not in joined:
            words = [p._replace(text=text) for p in pieces for text in _headings(p.text)]
            pieces = words if len(pieces) < width == len(words) else pieces
        elif len(pieces) != width:
            pieces = _join_thousands(pieces, space, len(pieces) - width)
        no_corner = row == body[0] and len(pieces) == width - 1
        if row in joined and len(pieces) != width and not no_corner:
            faults[row] = f"it has {len(pieces)} cells for {width} columns, which are not lined up"
        for column, piece in zip(cells[no_corner:], pieces, strict=False):
            column[row] = piece
    found = _found(table, cells, None)
    found.sheet.faults = faults
    return found


def _join_thousands(pieces: list[Piece], space: float, wanted: int | None = None) -> list[Piece]:
    """Join the pieces that can only be one number, or exactly `wanted` pairs that could be."""
    joins = [
        index
        for index, (a, b) in enumerate(pairwise(pieces), 1)
        if b.left - a.right <= space and kind_of(a.joined(b).text) == Kind.NUMBER
    ]
    if len(joins) != wanted:
        joins = [i for i in joins if len(pieces[i - 1].text) < 3 and i > 1] if wanted else joins
    if wanted is not None and len(joins) != wanted:
        return pieces
    result: list[Piece] = []
    for index, piece in enumerate(pieces):
        result.append(result.pop().joined(piece) if index in joins else piece)
    return result
