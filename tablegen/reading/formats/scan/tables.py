"""The tables of a level page, as the lines of pieces that `geometry` makes sheets of."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tablegen.reading.formats.geometry.captions import NUMBERED_TITLE
from tablegen.reading.formats.geometry.pieces import Line, Piece
from tablegen.reading.formats.scan.bodies import Body, find_bodies
from tablegen.reading.formats.scan.cells import Cells, Scanned, read_body
from tablegen.reading.formats.scan.headings import (
    header_top,
    read_words,
    rule_heights,
    title_top,
)
from tablegen.reading.formats.scan.lines import bands_of, paragraphs_of
from tablegen.reading.formats.scan.marks import Marks
from tablegen.reading.formats.scan.rules import Print
from tablegen.reading.formats.scan.strips import Reader

_SPACE = 0.5  # of a line, as a share of the height of its characters
_LETTERS_A_WORD = 5
_HEADER_LINES = 4  # that are sought above a table with no rules


class _Row(NamedTuple):
    y: float
    top: float
    bottom: float
    height: float  # of its characters
    pieces: list[Piece]


@dataclass
class Scan:
    """What was read on a page. A piece's `start` is its index in `read`."""

    zones: list[tuple[int, list[Line]]] = field(default_factory=list)  # after so many words
    read: list[Scanned] = field(default_factory=list)
    digit_heights: list[float] = field(default_factory=list)  # in each zone
    words_after: int = 0

    def piece(self, scanned: Scanned, left: float, right: float) -> Piece:
        self.read.append(scanned)
        return Piece(scanned.text, left, right, len(self.read) - 1)


def scan_page(reader: Reader) -> Scan:
    page, scan = reader.page, Scan()
    prose = Marks.of([page.glyphs[:0], *paragraphs_of(page.glyphs, page.size)])
    free = page.glyphs.without(prose)
    bodies = _without_labels(find_bodies(reader, free), page)
    taken = [row.glyphs + row.dots for body in bodies for row in body.rows]
    free = (free + page.dots).without(Marks.of([free[:0], *taken]))
    heights = [band.y for band in bands_of(page.glyphs, page.dots[:0], page.size)]
    floor, number = 0.0, 0
    for body, following in zip(bodies, [*bodies[1:], None], strict=False):
        left, top, right, bottom = body.glyphs.box
        above = prose.within(left, floor, right, top)
        ceiling = float(above.box[3]) if len(above) else floor
        head = header_top(page, body, ceiling)
        words = _words(free, reader, body, ceiling, head, is_last=following is None)
        columns, labels = read_body(body, [one for one in words if one.impression], reader)
        words = [one for one in words if not one.impression] + labels
        rows = [*_rows(body, columns, scan), *_word_rows(words, body, scan)]
        rows.sort(key=lambda row: row.y)
        lines = []
        for line, row in zip(_lines(rows, body, head, reader), rows, strict=True):
            number = max(number + 1, int(np.searchsorted(heights, row.y + page.size / 2)))
            lines.append(line._replace(number=number))
        unread = page.glyphs.within(0, floor, np.inf, rows[0].top)
        scan.zones.append((len(unread) // _LETTERS_A_WORD, lines))
        scan.digit_heights.append(body.size.height)
        floor = max(bottom, rows[-1].bottom)
    scan.words_after = len(page.glyphs.within(0, floor, np.inf, np.inf)) // _LETTERS_A_WORD
    return scan


def _without_labels(bodies: list[Body], page: Print) -> list[Body]:
    """A few lines of numbers just above a table, or within its rules, are part of its header."""
    kept: list[Body] = []
    for body in reversed(bodies):
        if kept and len(body.rows) <= _HEADER_LINES and len(body.rows) < len(kept[-1].rows):
            head, first = header_top(page, kept[-1], 0), kept[-1].rows[0].y
            near = first - 3 * _HEADER_LINES * kept[-1].size.height / len(body.rows)
            if body.rows[-1].y > (near if head is None else head):
                continue
        kept.append(body)
    return kept[::-1]


def _words(
    free: Marks, reader: Reader, body: Body, ceiling: float, head: float | None, *, is_last: bool
) -> list[Scanned]:
    """Those of the header and between the rows, and of the title: above, or else below."""
    page, height = reader.page, body.size.height
    left, top, right, bottom = body.glyphs.box
    near = free.within(left - 12 * height, ceiling, right + 12 * height, np.inf)
    letters = near.without(page.dots)
    start = top if head is None else head
    start = title_top(
        letters.within(0, 0, np.inf, start), page, body, start, _HEADER_LINES * (head is None)
    )
    words = read_words(near.within(0, start, np.inf, body.rows[0].y + height / 2), page, body)
    among = letters.within(
        body.columns[0].left, body.rows[0].y + height / 2, body.columns[-1].right, bottom
    )
    for run in among.transposed().runs(3 * height):
        if len(run) > 1:
            words += read_words(near.within(*_grown(run.transposed(), height / 2)), page, body)
    if is_last and not any(NUMBERED_TITLE.match(one.text) for one in words):
        below = letters.within(0, bottom + height / 2, np.inf, bottom + 4 * height)
        for band in bands_of(below, page.dots, page.size)[:1]:
            under = read_words(band.marks, page, body)
            words += under * any(NUMBERED_TITLE.match(one.text) for one in under)
    return words


def _grown(marks: Marks, margin: float) -> tuple[float, float, float, float]:
    left, top, right, bottom = marks.box
    return left - margin, top, right + margin, bottom


def _rows(body: Body, columns: Sequence[Cells], scan: Scan) -> Iterator[_Row]:
    """All the cells of a column get one extent, well clear of the next: the columns are known."""
    height = body.size.height
    extents = []
    for cells in columns:
        left, _, right, _ = Marks.of([c.marks for c in cells.values()]).box if cells else (0,) * 4
        inset = min(_SPACE * height, (right - left) / 2 - 1)
        extents.append((left + inset, right - inset))
    for index, row in enumerate(body.rows):
        pieces = [
            scan.piece(cells[index], *extent)
            for cells, extent in zip(columns, extents, strict=True)
            if index in cells
        ]
        if pieces:
            yield _Row(row.y, row.y - height / 2, row.y + height / 2, height, pieces)


def _word_rows(words: Sequence[Scanned], body: Body, scan: Scan) -> Iterator[_Row]:
    """Phrases at one height make a line. A tall heading goes on the lowest that it reaches."""
    height = body.size.height
    lines: list[list[Scanned]] = []
    for one in sorted(words, key=lambda one: (_is_tall(one, height), -one.marks.box[3])):
        left, top, right, bottom = one.marks.box
        for line in sorted(lines, key=lambda line: -_level(line[0], height)):
            level = _level(line[0], height)
            is_free = all(right < o.marks.box[0] or o.marks.box[2] < left for o in line)
            is_beside = top < level < bottom or (
                _is_tall(line[0], height) and line[0].marks.box[1] < bottom < level
            )
            is_level = abs(level - _level(one, height)) < 0.55 * height
            if is_free and (is_level or (_is_tall(one, height) and is_beside)):
                line.append(one)
                break
        else:
            lines.append([one])
    for line in lines:
        marks, level = Marks.of([one.marks for one in line]), _level(line[0], height)
        line.sort(key=lambda one: one.marks.box[0])
        pieces = [scan.piece(one, one.marks.box[0], one.marks.box[2]) for one in line]
        yield _Row(level, marks.box[1], marks.box[3], marks.type_size, pieces)


def _level(one: Scanned, height: float) -> float:
    """That of its last line."""
    return one.marks.box[3] - height / 2 if _is_tall(one, height) else float(np.median(one.marks.y))


def _is_tall(one: Scanned, height: float) -> bool:
    return one.marks.box[3] - one.marks.box[1] > 1.7 * max(one.marks.type_size, 0.8 * height)


def _lines(rows: Sequence[_Row], body: Body, head: float | None, reader: Reader) -> Iterator[Line]:
    """Within its rules a header hangs together, however far apart its lines stand."""
    left, top, right, _ = body.glyphs.box
    height = body.size.height
    steps = [b.y - a.y for a, b in pairwise(body.rows)]
    pitch = max(float(np.median(steps)) if steps else 0, 1.6 * height)
    rules = rule_heights(reader.page, left, right)
    for above, row in zip([None, *rows], rows, strict=False):
        gap = 0 if above is None else max(int((row.top - above.bottom + height) / pitch - 0.45), 0)
        start = row.y - 3 * height if above is None else above.y
        is_ruled = any(start < y < row.y for y in rules)
        if head is not None and head < row.y <= body.rows[0].y:
            opens = above is None or above.y < head
            gap, is_ruled = max(gap, 1) * opens, is_ruled or opens
        is_title = row.y < (top if head is None else head)
        space = _SPACE * (row.height if is_title else height)
        yield Line(0, row.pieces, gap, [(left - height, right + height)] * is_ruled, space)
