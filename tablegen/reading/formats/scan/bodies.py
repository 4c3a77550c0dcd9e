"""The rows and columns of a table, from a run of lines, with as little reading as may be."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import median

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.formats.scan.fractions import may_be_a_fraction
from tablegen.reading.formats.scan.gutters import Gutter, find_gutters
from tablegen.reading.formats.scan.lines import Band, bands_of
from tablegen.reading.formats.scan.marks import Marks
from tablegen.reading.formats.scan.recogniser import Frames, best_text
from tablegen.reading.formats.scan.runs import WIDE, find_runs
from tablegen.reading.formats.scan.spelling import (
    as_figures,
    confidence,
    digits_of,
    is_worded,
    looks_like_a_number,
)
from tablegen.reading.formats.scan.strips import Reader, Type

_HEADER_ROWS = 10  # that turned headings may be cut into
_FEW_ROWS = 5
_SAMPLES = 3  # cells that are read to know a column
_PROBES = 3  # and to know a line


@dataclass(frozen=True)
class Column:
    left: float
    right: float
    is_numeric: bool
    is_legible: bool = True
    is_ruled: bool = False  # on its left


@dataclass(frozen=True, eq=False)
class Body:
    rows: list[Band]
    columns: list[Column]
    size: Type

    @cached_property
    def glyphs(self) -> Marks:
        return Marks.of([row.glyphs for row in self.rows])

    @cached_property
    def cuts(self) -> FloatArray:
        return np.array([column.left for column in self.columns[1:]])

    @cached_property
    def extents(self) -> list[tuple[int, int]]:
        """Of the ink of each column that has some."""
        inked = (self.glyphs.within(c.left, 0, c.right, np.inf) for c in self.columns)
        return [(marks.box[0], marks.box[2]) for marks in inked if len(marks)]

    def under(self, marks: Marks) -> range:
        """The columns that these marks reach well into."""
        left, _, right, _ = marks.box
        inset = min(self.size.height, (right - left) / 2)
        first, last = self.cuts.searchsorted([left + inset, right - inset])
        return range(first, last + 1)


def find_bodies(reader: Reader, glyphs: Marks) -> list[Body]:
    """Among these characters, from the top of the page down."""
    page, bodies = reader.page, []
    bands = bands_of(glyphs, page.dots, page.size)
    for run in find_runs(bands, page.width, page.size):
        if body := _body(run, reader):
            bodies.append(body)
    return sorted(bodies, key=lambda body: body.rows[0].y)


def _body(run: list[Band], reader: Reader) -> Body | None:
    """The lines that hold numbers; their columns are found anew, without the header's words."""
    size = Type.of(Marks.of([band.glyphs for band in run]))
    alone = [[band] for band in run[:-4:-1] if 1 < len(run) < 8]  # a table may have one row
    for sample in (run[len(run) // 4 :], *alone):
        columns = _columns(sample, reader, size)
        if rows := _rows_of_numbers(run, columns, reader, size):
            break
    else:
        return None
    numeric = [column for column in columns if column.is_numeric]
    size = Type.of(Marks.of([row.between(c.left, c.right).glyphs for row in rows for c in numeric]))
    columns = _without_strays(_columns(rows, reader, size))
    if len(columns) < 2 or not any(column.is_numeric for column in columns):
        return None
    rows = [row.between(columns[0].left, columns[-1].right) for row in rows]
    body = Body([row for row in rows if len(row.glyphs)], columns, size)
    return body if _is_mostly_numbers(body, reader) else None


def _is_mostly_numbers(body: Body, reader: Reader) -> bool:
    """The parts of a formula, or the grain of a picture, may line up too; few are plain numbers."""
    is_long = len(body.rows) > _FEW_ROWS
    columns = (
        [column for column in body.columns if column.is_numeric] if is_long else body.columns[1:]
    )
    cells = (row.between(column.left, column.right) for row in body.rows for column in columns)
    filled = sorted(
        (cell.marks for cell in cells if len(cell.glyphs)), key=reader.knows, reverse=True
    )
    read = reader.read(filled[: 3 * _FEW_ROWS], body.size)
    plain = [looks_like_a_number(one) and confidence(one) > 0.8 for one in read]
    return sum(plain) > (0.25 if is_long else 0.6) * len(plain)


def _columns(rows: Sequence[Band], reader: Reader, size: Type) -> list[Column]:
    gutters = [Gutter(0, 0, False), *find_gutters(rows, reader, size)]
    columns: list[Column] = []
    for gutter, right in zip(
        gutters, [*(g.x for g in gutters[1:]), reader.page.width], strict=True
    ):
        cells = [row.between(gutter.x, right) for row in rows]
        filled = [cell.marks for cell in cells if len(cell.glyphs)]
        known = [marks for marks in filled if reader.knows(marks)]
        pool = known if len(known) >= _SAMPLES else filled[len(filled) // 8 :]
        some = pool[:: max(len(pool) // _SAMPLES, 1)][:_SAMPLES]
        read = reader.read(some, size)
        is_numeric = 2 * sum(_are_numbers(some, reader, size)) >= max(len(read), 1)
        chances = map(as_figures, read) if is_numeric else read
        texts = [best_text(f) for f, c in zip(read, chances, strict=True) if confidence(c) > 0.75]
        is_legible = len(texts) > len(read) / 2 and (
            len(filled) > len(rows) / 2 or max(map(len, texts)) > 1
        )
        is_legible |= len(rows) > _FEW_ROWS and sum(
            _is_printed(m, size) for m in filled
        ) > 0.8 * len(rows)
        column = Column(gutter.x, right, is_numeric, is_legible, gutter.is_ruled)
        if columns and right < reader.page.width and _are_bits(filled, len(rows), size, column):
            continue
        if (
            columns
            and columns[-1].right == gutter.x
            and not gutter.is_ruled
            and _is_one_with(columns[-1], column, rows, gutter)
        ):
            last = columns.pop()
            legible = last.is_legible or is_legible
            column = Column(last.left, right, is_numeric, legible, last.is_ruled)
        columns.append(column)
    return columns


def _are_numbers(cells: Sequence[Marks], reader: Reader, size: Type) -> list[bool]:
    """The recogniser makes a letter or two of a fraction."""
    return [
        looks_like_a_number(frames)
        or (
            confidence(frames) < 0.9
            and len(marks) < 8
            and may_be_a_fraction(reader.crop(marks, size))
        )
        for marks, frames in zip(cells, reader.read(cells, size), strict=True)
    ]


def _are_bits(cells: Sequence[Marks], rows: int, size: Type, column: Column) -> bool:
    """Of a rule, in a few rows or in none."""
    widths = [marks.box[2] - marks.box[0] for marks in cells]
    widest = 0.33 if column.is_legible or column.is_numeric else 0.8
    return len(cells) < rows / 3 and max(widths, default=0) < widest * size.height


def _is_one_with(last: Column, column: Column, rows: Sequence[Band], gutter: Gutter) -> bool:
    """Words that happen to part at one place, or signs that stand apart from their numbers."""
    if last.is_numeric or gutter.width > 2 * WIDE:
        return False
    if not column.is_numeric:
        return gutter.width < WIDE and last.is_legible == column.is_legible
    counts = [len(row.between(last.left, last.right).marks) for row in rows]
    return max(counts) <= 1 and gutter.width < WIDE


def _rows_of_numbers(
    run: Sequence[Band], columns: Sequence[Column], reader: Reader, size: Type
) -> list[Band]:
    numeric = [column for column in columns if column.is_numeric and column.is_legible]
    probes = []
    for band in run:
        cells = [band.between(column.left, column.right) for column in numeric]
        filled = [cell.marks for cell in cells if len(cell.glyphs)]
        probes.append(filled[:: max(len(filled) // _PROBES, 1)][:_PROBES])
    reader.read([marks for some in probes for marks in some[-1:]], size)
    for some in probes[_PROBES + 1 :]:  # below the header, one plain number is proof enough
        if some and _is_plain_number(reader.read(some[-1:], size)[0]):
            del some[:-1]
    frames = iter(reader.read([marks for some in probes for marks in some], size))
    read = [[next(frames) for _ in some] for some in probes]
    kept: list[tuple[Band, bool]] = []
    for band, some, own in zip(run, probes, read, strict=True):
        are_printed = [_is_printed(marks, size) for marks in some]
        numbers = sum(map(bool.__and__, are_printed, _are_numbers(some, reader, size)))
        is_legible = any(is_worded(one) and confidence(one) > 0.85 for one in own)
        follows = bool(kept) and band.y - kept[-1][0].y < 3 * size.height
        is_worn = follows and some and all(are_printed) and not is_legible
        if 2 * numbers > len(some) or is_worn or (follows and numbers and len(some) == _PROBES):
            kept.append((band, numbers == len(some) or any(map(_is_plain_number, own))))
    return _without_headings(kept, reader, size)


def _without_headings(rows: list[tuple[Band, bool]], reader: Reader, size: Type) -> list[Band]:
    """Letters of turned headings may pass for digits, but the rest of their word stands on them.

    Each row comes with whether it plainly holds numbers.
    """

    def is_turned(band: Band) -> bool:
        others = reader.page.glyphs.without(band.glyphs)
        reach = 0.2 * size.height
        tops = band.glyphs.runs(0.6 * size.height)
        close = [
            (np.abs(others.bottom - top) < reach) & (others.left < right) & (others.right > left)
            for left, top, right, _ in (run.box for run in tops)
        ]
        is_narrow = median(run.box[2] - run.box[0] for run in tops) < 1.5 * size.height
        if not is_narrow or 2 * sum(bool(one.any()) for one in close) <= len(close):
            return False
        wide = [run for run in tops if run.box[2] - run.box[0] > 1.5 * size.height]
        return not any(map(_is_plain_number, reader.read(wide[:2], size)))

    turned = [at + 1 for at, (band, _) in enumerate(rows[:_HEADER_ROWS]) if is_turned(band)]
    if turned and len(rows) > turned[-1] + 1 and not is_turned(rows[-1][0]):
        rows = rows[turned[-1] :]
    while len(rows) > 3 and not rows[0][1]:
        del rows[0]
    return [band for band, _ in rows]


def _is_plain_number(frames: Frames) -> bool:
    return looks_like_a_number(frames) and len(digits_of(best_text(frames))) > 1


def _is_printed(marks: Marks, size: Type) -> bool:
    """The bits of a broken double rule are lower than any digit, and the stains of age taller."""
    _, top, _, bottom = marks.box
    return 0.5 * size.height < bottom - top < 2 * size.height


def _without_strays(columns: list[Column]) -> list[Column]:
    """Beside a table may stand the shadow of the binding, or a running head turned sideways."""
    legible = [index for index, column in enumerate(columns) if column.is_legible]
    return columns[legible[0] : legible[-1] + 1] if legible else []
