"""The cells of a box: between its bars, and where bars are missing."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby

from tablegen.messages import say
from tablegen.reading.formats.geometry.arranging import in_order, place
from tablegen.reading.formats.geometry.pieces import (
    Line,
    Piece,
    is_amount,
    is_bare_figure,
    is_figure,
    is_number,
    joined,
    pieces_of,
)
from tablegen.reading.formats.geometry.placed_table import Placed
from tablegen.reading.formats.geometry.regions import Region
from tablegen.reading.formats.text.boxes import DRIFT, Box, BoxLine
from tablegen.reading.formats.text.marks import HIDDEN, words_of
from tablegen.reading.sheet import check_cell_count

_MARKUP = re.compile(r"<[a-z/]|&[\w#]{1,10};")
_UNGROUPED = re.compile(r"(?<![\d.,·])\d{4}")


def place_box(box: Box) -> Placed:
    """Columns that are blank throughout are none: the margins, and the inside of a double bar."""
    check_cell_count(len(box.lines) * len(box.places))
    numbers = [line.index + 1 for line in box.lines]
    placed = Placed(numbers, [{} for _ in range(len(box.places) + 1)], lined_up=box.lined_up)
    placed.rules = {row for row, line in enumerate(box.lines) if line.ruled}
    opened = sum(_opens_with_bar(line) for line in box.lines) > len(box.lines) / 2
    first = next((row for row, line in enumerate(box.lines) if line.is_row), len(numbers))
    for row, line in enumerate(box.lines):
        if len(line.bars) == len(box.places) and (not box.lined_up or _near(line, box)):
            _one_after_another(placed, row, line, opened=False)
        elif not line.bars and len(whole := _pieces(line, 0, len(line.text))) == 1:
            _alone(placed, row, whole[0], box, in_body=row > first)
        elif box.lined_up and (len(line.bars) != len(box.places) or _on_bars(line, box)):
            _by_position(placed, row, line, box)
        else:
            _one_after_another(placed, row, line, opened)
    for row, line in enumerate(box.lines):
        if line.is_row and len(line.bars) > len(box.places) and _has_too_many(placed, row, line):
            placed.faults[row] = say("it has more cells than the rows round it")
    return _regrouped(placed, box)


def _opens_with_bar(line: BoxLine) -> bool:
    return bool(line.bars) and not line.text[: line.bars[0]].strip()


def _near(line: BoxLine, box: Box) -> bool:
    """Whether each of a line's bars is near one of the box's."""
    return all(
        bisect_left(box.places, at - DRIFT) < bisect_right(box.places, at + DRIFT)
        for at in line.places
    )


def _on_bars(line: BoxLine, box: Box) -> bool:
    """Whether a line with the usual count of bars has others than the usual ones."""
    return len({*line.places} & {*box.places}) >= len(box.places) - 1 > 2 and not line.is_row


def _pieces(line: BoxLine, start: int, end: int) -> list[Piece]:
    return pieces_of(words_of(line.text, line.at, start, end), 1)


def _cell(line: BoxLine, start: int, end: int) -> Piece:
    """All between two bars. Numbers set apart keep two spaces, so as not to read as thousands."""
    raw = line.text[start:end]
    if (word := raw.strip(" ")) and " " not in word and word.isprintable():  # as most cells are
        first = start + raw.index(word)
        return Piece(word, line.at[first], line.at[first + len(word)], first, first + len(word))
    words = words_of(line.text, line.at, start, end) if word else []
    if not words:
        at = max(end - 1, start)
        return Piece("", line.at[at], line.at[at], at, at)
    cell = joined(words)
    if len(words) > 1:
        text = re.sub(r"(?<!\d)\s++|\s++(?!\d)", " ", line.text[cell.start : cell.end])
        cell = cell._replace(text=re.sub(r"\s\s+", "  ", text.replace(HIDDEN, "")))
    return cell


def _one_after_another(placed: Placed, row: int, line: BoxLine, opened: bool) -> None:
    """Markdown lets a row leave out its outer bars."""
    last = len(placed.columns) - 1
    for column, (start, end) in enumerate(line.cells, opened and not _opens_with_bar(line)):
        placed.put(
            row,
            _cell(line, start, end if column < last else len(line.text)),
            range(column, column + 1),
        )
        if column == last:
            return


def _alone(placed: Placed, row: int, piece: Piece, box: Box, in_body: bool) -> None:
    """A line of one piece and no bar: a subheading, or a word of one column."""
    first, last = (bisect_left(box.places, at) for at in (piece.left, piece.right - 1))
    within = box.lined_up and (is_bare_figure(piece.text) or not in_body)
    placed.put(row, piece, range(first, last + 1) if within else range(len(placed.columns)))


def _by_position(placed: Placed, row: int, line: BoxLine, box: Box) -> None:
    for start, end in line.cells:
        cell = _cell(line, start, end)
        if not cell.text:
            continue
        left = line.at[start] - 1 + DRIFT + 0.5 if start else -1
        right = line.at[end] - DRIFT - 0.5 if end < len(line.text) else float("inf")
        left, right = min(left, cell.middle), max(right, cell.middle)
        over = range(bisect_left(box.places, left), bisect_left(box.places, right) + 1)
        parts = list(_parts(line, start, end, box)) if len(over) > 1 else []
        bars_lost = line.is_row and 2 * len(line.bars) > len(box.places) and is_amount(cell.text)
        if len(parts) > 1 or (parts and bars_lost):
            for column, part in parts:
                placed.put(row, part, range(column, column + 1))
        else:
            placed.put(row, cell, over)


def _parts(line: BoxLine, start: int, end: int, box: Box) -> Iterator[tuple[int, Piece]]:
    """The pieces where bars are missing, each with its column, if none stands across a bar."""
    pieces = _pieces(line, start, end)
    homes = [bisect_left(box.places, piece.middle) for piece in pieces]
    slack = 1 if line.is_row else 0
    if all(
        bisect_left(box.places, piece.left + slack) >= bisect_left(box.places, piece.right - slack)
        for piece in pieces
    ):
        for home, group in groupby(zip(homes, pieces, strict=True), key=lambda pair: pair[0]):
            yield home, joined([piece for _, piece in group])


def _has_too_many(placed: Placed, row: int, line: BoxLine) -> bool:
    """Whether two of a row's numbers share a cell, or one stands outside the box."""
    own = sum(is_amount(_cell(line, start, end).text) for start, end in line.cells)
    last = placed.columns[-1]
    outside = row in last and not any(last[r].text for r in (0, row - 1, row + 1) if r in last)
    inside = placed.columns[:-1] if outside else placed.columns
    return row > 0 and own > sum(row in cells and is_amount(cells[row].text) for cells in inside)


def _regrouped(placed: Placed, box: Box) -> Placed:
    """Drop the blank columns, and split those that hold several."""
    for (row, column), (_, width) in sorted(placed.spans.items()):
        _start_in_use(placed, row, range(column, column + width))
    space = 0 if _thousands_are_ungrouped(placed) else 1
    parts = [_split(placed, index, box, space) for index in range(len(placed.columns))]
    starts = [0, *accumulate(len(part.columns) for part in parts)]
    spans: dict[tuple[int, int], tuple[int, int]] = {}
    for part, start in zip(parts, starts, strict=False):
        spans |= {(row, start + column): size for (row, column), size in part.spans.items()}
        placed.faults |= part.faults
    for (row, column), (_, width) in placed.spans.items():
        spans[row, starts[column]] = 1, starts[column + width] - starts[column]
    placed.spans = {place: size for place, size in spans.items() if size[1] > 1}
    placed.columns = [
        {row: _plain(piece) for row, piece in column.items()}
        for part in parts
        for column in part.columns
    ]
    return placed


def _thousands_are_ungrouped(placed: Placed) -> bool:
    """Where several numbers read 1004, "50 122" is two of them."""
    texts = (piece.text for column in placed.columns for piece in list(column.values())[:200])
    return sum(bool(_UNGROUPED.search(text)) for text in texts) > 2


def _start_in_use(placed: Placed, row: int, over: range) -> None:
    """A heading does not start in a column that holds nothing else, such as the margin."""

    def in_use(column: int) -> bool:
        cells = placed.columns[column].items()
        return any(piece.text and (r, column) not in placed.spans for r, piece in cells)

    first = next(filter(in_use, over), over.start)
    if first > over.start:
        del placed.spans[row, over.start]
        placed.put(row, placed.columns[over.start].pop(row), range(first, over.stop))


def _plain(piece: Piece) -> Piece:
    text = re.sub(r"\\([|*_])", r"\1", piece.text) if "\\" in piece.text else piece.text
    if _MARKUP.search(text):
        from tablegen.reading.formats.html import markup_text

        text = markup_text(text)
    return piece if text is piece.text else piece._replace(text=text)


def _split(placed: Placed, index: int, box: Box, space: int) -> Placed:
    """One column between two bars as none, one, or the several that its numbers stand in."""
    column = placed.columns[index]
    filled = {row: piece for row, piece in sorted(column.items()) if piece.text}
    own = [row for row in filled if (row, index) not in placed.spans]
    rows = [at for at, row in enumerate(own) if box.lines[row].is_row]
    if len(rows) > 1 and 2 * sum(bool(filled[own[at]].words) for at in rows) > len(rows):
        lines = [
            Line(row, pieces_of(filled[row].words or [filled[row]], 1), space=space) for row in own
        ]
        labels = own[rows[0]] + 1 in placed.rules or own[rows[0]] == 0
        body = {at: lines[at] for at in rows[labels:]}
        if width := _agreed_width(list(body.values()), lines[: min(body)], space):
            in_line = box.lined_up and all(_near(box.lines[own[at]], box) for at in rows[1:])
            inner = place(Region(lines, rows)) if in_line else in_order(lines, body, width)
            split = Placed(placed.lines, [{own[r]: p for r, p in c.items()} for c in inner.columns])
            split.spans = {(own[row], at): size for (row, at), size in inner.spans.items()}
            split.faults = {own[row]: why for row, why in inner.faults.items()}
            split.columns[0] |= {r: p for r, p in filled.items() if (r, index) in placed.spans}
            return split
    return Placed(placed.lines, [column] if filled else [])


def _agreed_width(rows: Sequence[Line], headers: Sequence[Line], space: int) -> int:
    """The count of numbers that the rows hold, or 0. A few may hold more, and are then at fault.

    Only a row of three or more may have blanks: two numbers may be one value, as feet and inches.
    """
    pieces = [piece.text for line in rows for piece in line.pieces]
    if not all(map(is_figure, pieces)) or sum(map(is_number, pieces)) < 0.7 * len(pieces):
        return 0
    counts = Counter(len(line.pieces) for line in rows)
    usual = max(counts, key=lambda count: (counts[count], count))
    headed_apart = any(len(line.pieces) == usual and not is_number(line.text) for line in headers)
    if space and all(is_number(line.text) for line in rows) and not headed_apart:  # thousands
        return 0
    all_pairs = min(counts) == usual == 2 and counts[usual] >= 0.9 * len(rows)
    return usual if usual > 2 or all_pairs else 0
