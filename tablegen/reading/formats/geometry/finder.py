"""The tables among lines, page after page."""

from collections.abc import Iterator, Sequence

from tablegen.reading.formats.geometry.arranging import place
from tablegen.reading.formats.geometry.formulas import is_formula
from tablegen.reading.formats.geometry.pieces import Line
from tablegen.reading.formats.geometry.placed_table import Placed
from tablegen.reading.formats.geometry.regions import Region, count_amounts, find_regions

_RUNNING_HEAD = 25  # words that may lie between a table and its last row on the next page


class TableFinder:
    """Remembers the last table, for a page that goes on with it under no header."""

    def __init__(self) -> None:
        self._last: Placed | None = None
        self._words = 0  # since then

    def find(self, lines: Sequence[Line]) -> Iterator[tuple[Region, Placed]]:
        floor = 0
        for region in find_regions(lines):
            self._pass(lines[floor : region.start])
            floor = region.start
            last = self._last if self._words <= _RUNNING_HEAD else None
            if (len(region.rows) > 1 or _stands_alone(region, last)) and not is_formula(region):
                placed = place(region, last.extents if last else ())
                if len(placed.columns) > 1:
                    self._last, self._words, floor = placed, 0, floor + len(region.lines)
                    yield region, placed
        self._pass(lines[floor:])

    def _pass(self, lines: Sequence[Line]) -> None:
        self._words += sum(line.text.count(" ") + 1 for line in lines[: _RUNNING_HEAD + 1])


def _stands_alone(region: Region, last: Placed | None) -> bool:
    """One row is a table under a header as wide as itself, or after a table that it fits."""
    row = region.lines[region.rows[0]]
    if any(len(line.pieces) == len(row.pieces) for line in region.lines[: region.rows[0]]):
        return count_amounts(row) > 1
    if last is None or count_amounts(row) < 2:
        return False
    in_last_row = sum(len(last.lines) - 1 in column for column in last.columns)
    return in_last_row - 1 <= len(row.pieces) <= len(last.columns)
