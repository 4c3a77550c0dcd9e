"""A region's pieces, put in rows and columns."""

from collections.abc import Sequence
from itertools import pairwise

from tablegen.messages import say
from tablegen.reading.formats.geometry.columns import (
    Column,
    Rows,
    clashes,
    find_columns,
    merged,
    nearest,
    ruled_columns,
    under,
)
from tablegen.reading.formats.geometry.headings import Heading, place_headers
from tablegen.reading.formats.geometry.order import fitted, usual_width
from tablegen.reading.formats.geometry.pieces import (
    Extent,
    Line,
    Piece,
    headings_of,
    is_amount,
    is_bare_figure,
    joined,
)
from tablegen.reading.formats.geometry.placed_table import Placed
from tablegen.reading.formats.geometry.regions import Region, count_amounts


def place(region: Region, earlier: Sequence[Extent] = ()) -> Placed:
    """By position, unless fewer rows are at odds with their order."""
    lines, body = region.lines, _body(region)
    first = min(body)
    headers = [line for line in lines[:first] if len(line.pieces) > 1 or line is lines[first - 1]]
    space = lines[first].space
    rules = next((line.rules for line in lines[first::-1][:2] if line.rules), ())
    columns = ruled_columns(body, rules, space) or find_columns(body, headers, space)
    widths = [len(parts) for h in headers[-1:] for parts in (h.pieces, headings_of(h.pieces))]
    width = _better_width(body, columns, widths)
    if width:
        placed = in_order(lines, body, width)
    else:
        unheaded = not any(len(line.pieces) > 1 for line in lines[: region.rows[0]])
        if unheaded and count_amounts(top := lines[region.rows[0]]) == len(top.pieces):
            columns = _with_earlier_columns(columns, earlier)
        columns = _with_lone_labels(columns, lines[region.rows[0] :])
        placed = _in_columns(lines, body, columns)
    left, right = columns[0].middle, columns[-1].middle
    placed.rules = {row for row, line in enumerate(lines) if _is_ruled(line, left, right)}
    return placed


def _is_ruled(line: Line, left: float, right: float) -> bool:
    return bool(line.rules) and line.rules[0][0] <= left and right <= line.rules[-1][1]


def _body(region: Region) -> Rows:
    """The rows that tell where the columns are: not the first, nor others that may be labels."""
    rows = {row: region.lines[row] for row in region.rows}
    labelled = {row for row, line in rows.items() if is_amount(line.pieces[0].text)}
    if len(labelled) > 0.7 * len(rows):
        rows = {row: line for row, line in rows.items() if row in labelled}
    margin = sorted(line.pieces[0].right for line in rows.values())[len(rows) // 2]
    for row in region.rows[: 0 if _is_headed(region) else 4]:
        if row in rows and len(rows) > 1:
            if row != region.rows[0] and rows[row].pieces[0].left < margin:
                break
            del rows[row]
    return rows


def _is_headed(region: Region) -> bool:
    """Whether words head each piece of the first row, which is then no line of labels."""
    first = region.lines[region.rows[0]].pieces
    above = (line.pieces for line in region.lines[: region.rows[0]])
    is_full = len(first) == len(region.lines[region.rows[-1]].pieces)
    return is_full and any(len(first) in (len(p), len(headings_of(p))) for p in above)


def _better_width(body: Rows, columns: Sequence[Column], header_widths: Sequence[int]) -> int:
    """The count of cells in a row if their order is the better guide, and otherwise 0."""
    space = next(iter(body.values())).space
    crowded = {row for c in columns for row, cell in c.cells.items() if clashes(cell, space)}
    if not crowded and len(columns) > 1 and all(len(c.cells) == len(body) for c in columns):
        return 0
    width = usual_width(body, header_widths)
    if _is_evenly_spaced(body):  # typed with no thought of columns, unless they come out flush
        in_line = not crowded and len(columns) == max(len(line.pieces) for line in body.values())
        return 0 if in_line and all(map(_is_flush, columns)) else width
    uneven = sum(len(fitted(line, width)) != width for line in body.values())
    scattered = not uneven and len(columns) > width and width in header_widths
    return width if scattered or uneven < len(crowded) or len(columns) < 2 else 0


def _is_flush(column: Column) -> bool:
    return len({round(cell[0].left) for cell in column.cells.values()}) == 1


def _is_evenly_spaced(body: Rows) -> bool:
    """Whether all rows start alike, and all gaps are alike."""
    gaps = (round(b.left - a.right) for line in body.values() for a, b in pairwise(line.pieces))
    first = next(gaps, 0)
    return (
        all(gap == first for gap in gaps)
        and len({round(line.pieces[0].left) for line in body.values()}) == 1
    )


def _with_earlier_columns(columns: list[Column], earlier: Sequence[Extent]) -> list[Column]:
    """The columns of the page before that are blank on this one."""
    old = [Column(*extent) for extent in earlier]
    homes = [under(old, column.left, column.right) for column in columns]
    taken = {home[0] for home in homes if len(home) == 1}
    if len(taken) < len(columns) or 0 not in taken:
        return columns
    blank = [column for index, column in enumerate(old) if index not in taken]
    return sorted(columns + blank, key=lambda column: column.left)


def _with_lone_labels(columns: list[Column], lines: Sequence[Line]) -> list[Column]:
    """Labels set between their rows are on lines of their own, left of every row."""
    lone = [line.pieces[0] for line in lines if len(line.pieces) == 1]
    labels = [p for p in lone if p.right < columns[0].left and is_bare_figure(p.text)]
    if not labels or 2 * len(columns[0].cells) < len(lines) - len(lone) - 1:
        return columns
    return [Column(*extent) for extent in merged((p.left, p.right) for p in labels)][-1:] + columns


def _in_columns(lines: Sequence[Line], body: Rows, columns: list[Column]) -> Placed:
    first, numeric = min(body), {column for column in columns if column.is_numeric()}
    others = {row: line for row, line in enumerate(lines) if row not in body}
    across = {row for row in others if _is_subheading(lines, row, first, columns, numeric)}
    headers = {row: line for row, line in others.items() if row not in across}
    headings = place_headers(columns, headers, lines)
    headings |= {row: [Heading(lines[row].pieces[0], range(len(columns)))] for row in across}
    placed = Placed([line.number for line in lines], [{} for _ in columns])
    placed.extents = [(column.left, column.right) for column in columns]
    for cells, column in zip(placed.columns, columns, strict=True):
        for row, cell in column.cells.items():
            apart = len(cell) > 1 and clashes(cell, lines[row].space)
            cells[row] = joined(cell, "  " if apart else " ")
            if apart and column in numeric and _far_apart(cell, lines[row].space):
                placed.faults[row] = say('"{text}" stands in one column', text=cells[row].text)
    for row, row_headings in headings.items():
        for piece, over in row_headings:
            if not (row > first and _is_page_number(lines, row, over)):
                placed.put(row, piece, over)
    return placed


def _far_apart(cell: Sequence[Piece], space: float) -> bool:
    return any(b.left - a.right > space for a, b in pairwise(cell))


def _is_set_apart(lines: Sequence[Line], row: int) -> list[bool]:
    return [line.gap > 0 for line in lines[row : row + 2]]


def _is_page_number(lines: Sequence[Line], row: int, over: range) -> bool:
    alone = all(_is_set_apart(lines, row)) and len(lines[row].pieces) == 1
    return alone and over.start > 0 and lines[row].text.isdigit()


def _is_subheading(
    lines: Sequence[Line], row: int, first: int, columns: Sequence[Column], numeric: set[Column]
) -> bool:
    """Words alone on a line under the header, and no cell of words, nor a column's unit."""
    piece = lines[row].pieces[0]
    if len(lines[row].pieces) > 1 or is_bare_figure(piece.text) or row == 0:
        return False
    if row < first:
        return lines[row].gap > 0 and any(len(line.pieces) > 1 for line in lines[:row])
    if len(headings_of([piece])) == len(columns) and piece.text in (h.text for h in lines[:first]):
        return False
    over = under(columns, piece.left, piece.right)
    is_unit = over.start > 0 and " " not in piece.text and not any(_is_set_apart(lines, row))
    in_words = len(over) == 1 and (is_unit or columns[nearest(columns, piece)] not in numeric)
    heads_a_header = row + 1 < len(lines) and not count_amounts(lines[row + 1]) and over.start > 0
    if heads_a_header and not lines[row + 1].gap and len(lines[row + 1].pieces) > 1:
        return False
    return not in_words or all(_is_set_apart(lines, row))


def in_order(lines: Sequence[Line], body: Rows, width: int) -> Placed:
    placed = Placed([line.number for line in lines], [{} for _ in range(width)], lined_up=False)
    first = min(body)
    for row, line in enumerate(lines):
        pieces = fitted(line, width)
        if row not in body and len(pieces) < width == len(words := headings_of(pieces)):
            pieces = words
        is_row = row in body or count_amounts(line) > 1
        no_corner = row < first and len(pieces) == width - 1 and is_amount(pieces[0].text)
        if is_row and len(pieces) != width and not no_corner and row >= first - 1:
            placed.faults[row] = say(
                "it has {count} cells for {width} columns, which are not lined up",
                count=len(pieces),
                width=width,
            )
        if len(pieces) > width:
            pieces = [*pieces[: width - 1], joined(pieces[width - 1 :], "  ")]
        for column, piece in zip(placed.columns[no_corner:], pieces, strict=False):
            column[row] = piece
        if len(pieces) == 1 and not is_bare_figure(pieces[0].text):
            placed.spans[row, 0] = 1, width
    return placed
