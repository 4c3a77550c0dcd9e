"""Reading the cells of a table's body, and the numbers among its headings."""

from collections.abc import Sequence
from typing import NamedTuple

from tablegen.reading.formats.scan.bodies import Body
from tablegen.reading.formats.scan.fractions import read_fractions
from tablegen.reading.formats.scan.impressions import Impression
from tablegen.reading.formats.scan.lines import Band
from tablegen.reading.formats.scan.marks import Marks
from tablegen.reading.formats.scan.numbers import read_numbers
from tablegen.reading.formats.scan.points import Room, tidied
from tablegen.reading.formats.scan.spelling import digits_of, is_worded, words_text
from tablegen.reading.formats.scan.strips import Reader, Type

_LONGEST = 24  # digits


class Scanned(NamedTuple):
    """A cell or a heading as it was read. A number has its impression."""

    text: str
    marks: Marks
    impression: Impression | None = None
    is_clear: bool = True


Cells = dict[int, Scanned]  # of a column, by row


def read_body(
    body: Body, labels: Sequence[Scanned], reader: Reader
) -> tuple[list[Cells], list[Scanned]]:
    """The cells of each column; and `labels`, numbers of the header, read again with them."""
    columns = [_first_look(index, body, reader) for index in range(len(body.columns))]
    columns += [{0: label} for label in labels]
    cut = [(c, row, one) for c in columns for row, one in _without_decimals(c).items()]
    fractions = read_fractions([impression.crop for *_, impression in cut])
    for (column, row, _), fraction in zip(cut, fractions, strict=True):
        if fraction:
            column[row] = Scanned(fraction.text, column[row].marks, is_clear=fraction.is_clear)
    numbers = [
        (column, row, cell, cell.impression)
        for column in columns
        for row, cell in column.items()
        if cell.impression
    ]
    readings = read_numbers([impression for *_, impression in numbers], reader)
    for (column, row, cell, impression), (text, is_clear) in zip(numbers, readings, strict=True):
        if impression.is_words:
            column[row] = Scanned(impression.words, cell.marks, impression, is_clear=False)
        else:
            column[row] = Scanned(
                text or "?", cell.marks, impression, is_clear and bool(digits_of(text))
            )
    _settle_points(columns)
    return columns[: len(body.columns)], [column[0] for column in columns[len(body.columns) :]]


def _without_decimals(column: Cells) -> dict[int, Impression]:
    """Those that may end in a fraction. Unless most of the column has one, a point is a speck."""
    numbers = {row: cell.impression for row, cell in column.items() if cell.impression}
    whole = {row: one for row, one in numbers.items() if not one.pieces.points}
    return whole if 2 * len(whole) < len(numbers) - 1 else numbers


def _first_look(index: int, body: Body, reader: Reader) -> Cells:
    """Signs and words are read at once; numbers are only cut out."""
    column, size, cells = body.columns[index], body.size, Cells()
    bands = [band.between(column.left, column.right) for band in body.rows]
    inked = {row: band.marks for row, band in enumerate(bands) if _is_printed(band, size)}
    if not column.is_numeric:
        reader.read(list(inked.values()), size)
    for row, band in enumerate(bands):
        if sign := _small_sign(band, size):
            cells[row] = Scanned(sign, band.glyphs + band.dots)
        elif row in inked:
            cells[row] = _cell(band, column.is_numeric, size, reader)
    return cells


def _cell(band: Band, is_numeric: bool, size: Type, reader: Reader) -> Scanned:
    impression = Impression(reader.crop(band.marks, size), band.y - band.marks.box[1])
    if not is_numeric or len(impression.pieces.digits) > _LONGEST:
        (frames,) = reader.frames([impression.crop])
        if is_worded(frames) or not digits_of(text := words_text(frames)) or len(text) > _LONGEST:
            return Scanned(words_text(frames) or "?", band.marks)
    return Scanned("", band.marks, impression)


def _small_sign(cell: Band, size: Type) -> str:
    """A dash, two dots or a ditto mark, which the recogniser would take for digits."""
    marks = cell.glyphs + cell.dots
    if not len(marks) or marks.box[3] - marks.box[1] > 0.56 * size.height:
        return ""
    if marks.width.max() > 0.6 * size.height and marks.height.max() < 0.3 * size.height:
        return "—"
    if len(marks) != 2 or marks.area.min() < 0.015 * size.height**2:
        return ""
    return '"' if (marks.height > 1.3 * marks.width).all() else ".." * (not len(cell.glyphs))


def _is_printed(cell: Band, size: Type) -> bool:
    """With ink enough for a 1."""
    return bool(cell.glyphs.area.sum() >= 0.035 * size.height**2)


def _settle_points(columns: list[Cells]) -> None:
    numbers = [{row: cell for row, cell in c.items() if cell.impression} for c in columns]
    texts = [[cell.text for cell in column.values()] for column in numbers]
    rooms = [_room_in(list(column.values())) for column in numbers]
    for column, own, settled in zip(columns, numbers, tidied(texts, rooms), strict=True):
        for (row, cell), text in zip(own.items(), settled, strict=True):
            column[row] = cell._replace(text=text)


def _room_in(cells: Sequence[Scanned]) -> Room:
    impressions = [cell.impression for cell in cells if cell.impression]
    return lambda row, before, count: impressions[row].room(before, count)
