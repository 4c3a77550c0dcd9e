"""From cells that span, stack or come in halves to a sheet."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from tablegen.errors import TablegenError
from tablegen.messages import say
from tablegen.reading.formats.markup.editing import Encoder, Place, Places, locate, rewrite
from tablegen.reading.formats.markup.marks import one_line
from tablegen.reading.formats.sparseness import check_places
from tablegen.reading.kinds import Kind, kind_of
from tablegen.reading.sheet import Sheet, Splice

DEEPEST_TABLE = 40  # one inside another
_FEWEST_NUMBERS = 4
_WHOLE = re.compile(r"[-+−–]?[\d, ]*")
_REST = re.compile(r"[.,·]\d+\D{0,4}|\d{1,2}/\d{1,3}\D{0,4}|[¼-¾⅐-⅞]\D{0,4}")
_WHOLE_AND_MARK = re.compile(r"[-+−–]?\d*[.,·]")


@dataclass(slots=True)
class Cell:
    line: int
    stack: list[str]  # its lines of text
    printed: Callable[[], Sequence[Place]] = tuple  # asked for only when it is edited
    gap: int = -1  # where text may be put into it while it is blank
    columns: int = 1
    rows: int = 1
    text: str = field(init=False)

    def __post_init__(self) -> None:
        self.text = one_line(self.stack)


@dataclass(slots=True)
class Row:
    cells: dict[int, Cell] = field(default_factory=dict)  # by the column where each starts
    ruled: bool = False  # above


def lay_out(rows: Sequence[Row], encode: Encoder | None = None) -> Sheet | None:
    """None if nothing is printed. Rows that only add space are left out."""
    rows = _without_spacers(_unstacked(rows))
    if not rows:
        return None
    starts = _column_starts(rows)
    check_places(len(rows) * len(starts), sum(len(row.cells) for row in rows))
    texts, lines, spans = [], [], {}
    for index, row in enumerate(rows):
        cells, first = list(map(row.cells.get, starts)), next(iter(row.cells.values()))
        texts.append([cell.text if cell else "" for cell in cells])
        lines.append([(cell or first).line for cell in cells])
        for column, cell in enumerate(cells):
            if cell and cell.rows * cell.columns > 1:
                width = bisect_left(starts, starts[column] + cell.columns) - column
                if cell.rows * width > 1:
                    spans[index, column] = (cell.rows, width)
    sheet = Sheet.of(texts, lines)
    sheet.spans = spans
    sheet.rules = frozenset(index for index, row in enumerate(rows) if row.ruled)
    sheet.editor = encode and partial(_edit, rows, starts, encode)
    return sheet


def check_depth(depth: int) -> None:
    if depth > DEEPEST_TABLE:
        raise TablegenError(
            say("its tables lie more than {limit} deep inside one another", limit=DEEPEST_TABLE)
        )


def is_frame(texts: Iterable[str]) -> bool:
    """Whether a table that holds other tables has too few numbers of its own to be one itself."""
    return sum(kind_of(text) == Kind.NUMBER for text in texts) < _FEWEST_NUMBERS


def are_halves(left: str, right: str) -> bool:
    """Whether two cells could be one number: "12" and ".5", "12." and "5", or "1" and "1/2"."""
    if _WHOLE_AND_MARK.fullmatch(left):
        return right.isdigit() or not right
    return bool(_WHOLE.fullmatch(left) and (not right or _REST.fullmatch(right)))


def join_halves(row: Row, column: int, between: str = "") -> None:
    """Make one cell of the cell at `column` and the one before it."""
    right = row.cells.pop(column)
    left_column = next(start for start in range(column - 1, -1, -1) if start in row.cells)
    left = row.cells[left_column]
    if not between and left.text[-1:].isdigit() and re.match(r"\d+/", right.text):
        between = " "
    row.cells[left_column] = Cell(
        left.line,
        [(left.text + between + right.text).strip() if right.text else left.text],
        lambda: [*left.printed(), *right.printed()],
        columns=left.columns + right.columns,
        rows=left.rows,
    )


def _column_starts(rows: Sequence[Row]) -> list[int]:
    """A column that only subdivides wider cells, and holds nothing, is none to the eye."""
    counts = Counter(column for row in rows for column in row.cells)
    filled = {column for row in rows for column, cell in row.cells.items() if cell.text}
    return sorted(c for c, count in counts.items() if c in filled or count > len(rows) / 2)


def _unstacked(rows: Sequence[Row]) -> Sequence[Row]:
    groups = [_split(row) for row in rows]
    if all(len(group) == 1 for group in groups):
        return rows
    firsts = [0]
    for group in groups:
        firsts.append(firsts[-1] + len(group))
    for index, row in enumerate(rows):
        for cell in row.cells.values():
            cell.rows = firsts[min(index + cell.rows, len(rows))] - firsts[index]
    return [row for group in groups for row in group]


def _split(row: Row) -> list[Row]:
    """A row whose cells hold as many numbers each, one under another, is that many rows."""
    stacks = {
        column: lines
        for column, cell in row.cells.items()
        if len(cell.stack) > 1 and len(lines := list(filter(None, cell.stack))) > 1
    }
    numeric = [column for column, lines in stacks.items() if _are_numbers(lines)]
    if len({len(stacks[column]) for column in numeric}) > 1:  # blank lines may stand for values
        stacks = {column: _without_end(row.cells[column].stack) for column in stacks}
    counts = {len(stacks[column]) for column in numeric}
    stacks = {c: s for c, s in stacks.items() if len(s) in counts and row.cells[c].rows == 1}
    if len(counts) != 1 or len(stacks) < 2:
        return [row]
    rows = [Row(dict(row.cells), row.ruled), *(Row() for _ in range(max(counts) - 1))]
    for column, lines in stacks.items():
        whole, at = row.cells[column], 0
        for part, text in zip(rows, lines, strict=True):
            at = whole.text.index(text, at)
            printed = partial(_slice, whole, at, at + len(text))
            part.cells[column] = Cell(whole.line, [text], printed, columns=whole.columns)
            at += len(text)
    return rows


def _are_numbers(lines: Sequence[str]) -> bool:
    kinds = list(map(kind_of, lines))
    return Kind.WORDS not in kinds and Kind.NUMBER in kinds


def _without_end(lines: list[str]) -> list[str]:
    return lines[: max(index for index, line in enumerate(lines, 1) if line)]


def _slice(cell: Cell, start: int, end: int) -> list[Place]:
    return [place for place in _places(cell)[start:end] if place]


def _places(cell: Cell) -> Places:
    return locate(cell.text, cell.printed())


def _without_spacers(rows: Sequence[Row]) -> list[Row]:
    kept = [i for i, row in enumerate(rows) if any(cell.text for cell in row.cells.values())]
    for position, index in enumerate(kept):
        above = kept[position - 1] + 1 if position else 0
        rows[index].ruled = any(row.ruled for row in rows[above : index + 1])
        for cell in rows[index].cells.values():
            if cell.rows > 1:
                cell.rows = bisect_left(kept, index + cell.rows) - position
    return [rows[index] for index in kept]


def _edit(
    rows: Sequence[Row],
    starts: Sequence[int],
    encode: Encoder,
    row: int,
    changes: Mapping[int, str],
) -> list[Splice] | None:
    splices = []
    for column, new in changes.items():
        cell = rows[row].cells.get(starts[column])
        if cell is None:
            return None
        if cell.text:
            more = rewrite(cell.text, new, _places(cell), encode)
        else:
            more = [Splice(cell.gap, cell.gap, encode(new))] if cell.gap >= 0 else None
        if more is None:
            return None
        splices += more
    return splices
