"""What the HTML and LaTeX readers share: cells that span, and edits inside markup."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from tablegen.reading.sheet import Sheet, Splice, check_cell_count


@dataclass
class MarkupCell:
    """`start` and `end` bound the cell's content in the file."""

    line: int
    start: int
    end: int = 0
    text: str = ""
    columns: int = 1
    rows: int = 1


def lay_out(
    rows: Sequence[Sequence[MarkupCell]], source: str, encode: Callable[[str], str]
) -> Sheet:
    """A cell that spans stands in its first place, and the others are blank."""
    placed: list[dict[int, MarkupCell]] = []
    busy_until: dict[int, int] = {}
    for index, row in enumerate(rows):
        placed.append({})
        column = 0
        for cell in row:
            while busy_until.get(column, 0) > index:
                column += 1
            check_cell_count((column + cell.columns) * len(rows))
            placed[-1][column] = cell
            busy_until |= dict.fromkeys(range(column, column + cell.columns), index + cell.rows)
            column += cell.columns
    columns = range(max(busy_until, default=-1) + 1)
    texts = [[row[c].text if c in row else "" for c in columns] for row in placed]
    lines = [[(row.get(c) or next(iter(row.values()))).line for c in columns] for row in placed]
    sheet = Sheet.of(texts, lines)
    sheet.editor = partial(_edit, placed, source, encode)
    return sheet


def _edit(
    placed: Sequence[Mapping[int, MarkupCell]],
    source: str,
    encode: Callable[[str], str],
    row: int,
    changes: Mapping[int, str],
) -> list[Splice] | None:
    splices = []
    for column, new in changes.items():
        if (cell := placed[row].get(column)) is None or cell.end < cell.start:
            return None
        start, end, text = _within(source[cell.start : cell.end], cell.text, new, encode)
        splices.append(Splice(cell.start + start, cell.start + end, text))
    return splices


def _within(raw: str, old: str, new: str, encode: Callable[[str], str]) -> Splice:
    """Change as little of a cell's markup as will do: its text, a run of digits, or all of it."""
    pairs = [(old, new if new.isascii() else encode(new)), (encode(old), encode(new))]
    before, after = (re.split(r"(\d+(?:[.,]\d+)?)", text) for text in (old, new))
    if len(before) == len(after):
        changed = [(a, b) for a, b in zip(before, after, strict=True) if a != b]
        pairs += changed if len(changed) == 1 and before.count(changed[0][0]) == 1 else []
    for sought, replacement in pairs:
        pattern = rf"(?<![\d#]){re.escape(sought)}(?!\d|[^<]*>)"
        if sought and len(found := list(re.finditer(pattern, raw))) == 1:
            return Splice(*found[0].span(), replacement)
    start = len(raw) - len(raw.lstrip()) if raw.strip() else len(raw) // 2
    return Splice(start, start + len(raw.strip()), encode(new))
