"""Choosing tables by their place: `--at`."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from tablegen.errors import TablegenError, counted
from tablegen.messages import say
from tablegen.reading.cells import Grid
from tablegen.reading.layout.blocks import Block
from tablegen.reading.layout.labels import has_words
from tablegen.reading.layout.letters import column_number
from tablegen.reading.layout.tables import Table, find_tables, sheet_grid, tables_of, with_places
from tablegen.reading.sheet import IntArray
from tablegen.reading.source import Source

_LINES = r"(?P<first>\d{1,9})(?:\s*[-–]\s*(?P<last>\d{1,9})|:\d{1,9})?"  # or a finding's place
_PAGES = re.compile(rf"(?i)page\s*[: ]\s*(\d{{1,9}})(?:-(\d{{1,9}})|:{_LINES})?")
_CELLS = re.compile(r"(?:'?(.*?)'?!)?([A-Za-z]{1,3})(\d{1,9}):([A-Za-z]{1,3})(\d{1,9})")
_CELL = re.compile(r"'?(.+?)'?!\$?([A-Za-z]{1,3})\$?(\d{1,9})")
_CAPTION_REACH = 15  # lines by which a table may start after the line that was named


def pages_of(at: str | None) -> range | None:
    """The pages that need reading, if the place says."""
    found = _PAGES.fullmatch(at.strip()) if at else None
    if not found:
        return None
    first, last = sorted((int(found[1]), int(found[2] or found[1])))
    return range(first, last + 1)


def tables_at(source: Source, at: str | None, markers: Collection[str] = ()) -> list[Table]:
    """All the tables, or those at a place. There is at least one."""
    if at is not None and (cells := _CELLS.fullmatch(at.replace("$", "").strip())):
        tables = chosen = _in_cells(source, cells, markers)
    else:
        tables = find_tables(source, markers)
        chosen = tables if at is None else _chosen(source, tables, at.strip())
    if chosen:
        return chosen
    if at is None:
        raise TablegenError(say("{file}: there is no table of numbers in it", file=source.name))
    others = f"its {counted(len(tables), 'table')}" if tables else "its tables"
    raise TablegenError(
        f'{source.name}: there is no table at "{at}"; `tablegen show` lists {others} '
        "with the place that --at takes"
    )


def _chosen(source: Source, tables: Sequence[Table], at: str) -> list[Table]:
    names = {sheet.name for sheet in source.sheets if sheet.name}
    named = {at} & names or {name for name in names if name.casefold() == at.casefold()}
    if named:
        return [table for table in tables if table.position.sheet in named]
    if cell := _CELL.fullmatch(at):
        return _at_cell(tables, cell)
    if number := re.fullmatch(r"table:(\d{1,9})", at):
        return list(tables[int(number[1]) - 1 : int(number[1])])
    lines = _PAGES.fullmatch(at) or re.fullmatch(_LINES, at)
    if pages := pages_of(at):
        tables = _keeping(tables, [i for i, s in enumerate(source.sheets) if s.page in pages])
    if lines and lines["last"]:
        return _between(tables, int(lines["first"]), int(lines["last"]))
    if lines and lines["first"]:
        return _around(tables, int(lines["first"]))
    return list(tables) if lines else _captioned(tables, at)


def _at_cell(tables: Sequence[Table], cell: re.Match[str]) -> list[Table]:
    name, column, line = cell[1].casefold(), column_number(cell[2]), int(cell[3])
    corners = [(table, table.corners) for table in tables]
    return [
        table
        for table, (start, end) in corners
        if (start.sheet or "").casefold() == name
        and start.line <= line <= end.line
        and start.column <= column <= end.column
    ]


def _keeping(tables: Sequence[Table], sheets: Collection[int]) -> list[Table]:
    kept = ([block for block in table.blocks if block.body.sheet in sheets] for table in tables)
    return with_places([Table(t.source, b) for t, b in zip(tables, kept, strict=True) if b])


def _around(tables: Sequence[Table], line: int) -> list[Table]:
    """The tables on a line; else the next, whose caption may stand there."""
    spans = [(table, table.corners[0].line, table.corners[1].line) for table in tables]
    on_it = [table for table, first, last in spans if first <= line <= last]
    return on_it or [table for table, first, _ in spans if 0 < first - line <= _CAPTION_REACH][:1]


def _between(tables: Sequence[Table], first: int, last: int) -> list[Table]:
    """The rows of values on these lines, under their header wherever that is."""

    def inside(source: Source, grid: Grid) -> Grid:
        lines = source.sheets[grid.sheet].lines[grid.row[:, 0], grid.column[:, 0]]
        return grid[(lines >= first) & (lines <= last)]

    def cropped(source: Source, block: Block) -> Block:
        asides = (replace(aside, cells=inside(source, aside.cells)) for aside in block.asides)
        kept = tuple(aside for aside in asides if len(aside.cells))
        return replace(block, body=inside(source, block.body), asides=kept)

    kept = ([b for block in t.blocks if (b := cropped(t.source, block)).numbers] for t in tables)
    return with_places([Table(t.source, b) for t, b in zip(tables, kept, strict=True) if b])


def _captioned(tables: Sequence[Table], words: str) -> list[Table]:
    """By whole words of the caption, so that "Table 1" is not "Table 12"; else of the header."""
    captions = [" ".join(title for block in t.blocks for title in block.titles) for t in tables]
    headers = [" ".join(table.blocks[0].headings) for table in tables]
    for texts in (captions, headers):
        if found := [t for t, text in zip(tables, texts, strict=True) if has_words(text, words)]:
            return found
    return []


def _in_cells(source: Source, cells: re.Match[str], markers: Collection[str]) -> list[Table]:
    """A rectangle is read on its own, whatever stands around it."""
    name, left, top, right, bottom = cells.groups()

    def within(numbers: IntArray, *ends: int) -> IntArray:
        return np.flatnonzero((numbers >= min(ends)) & (numbers <= max(ends)))

    grids = []
    for index, sheet in enumerate(source.sheets):
        if sheet.text.size and (name is None or (sheet.name or "").casefold() == name.casefold()):
            numbers = np.arange(sheet.text.shape[1]) + 1 if sheet.columns is None else sheet.columns
            rows = within(sheet.lines[:, 0], int(top), int(bottom))
            columns = within(numbers, column_number(left), column_number(right))
            grids.append(sheet_grid(source, index, markers)[rows][:, columns])
    return tables_of(source, grids)
