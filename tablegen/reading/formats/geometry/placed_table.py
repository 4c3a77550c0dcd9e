"""A table whose cells still know where they stand."""

from dataclasses import dataclass, field
from itertools import accumulate

import numpy as np

from tablegen.reading.formats.geometry.pieces import Extent, Piece, joined
from tablegen.reading.sheet import Sheet, check_cell_count


@dataclass
class Placed:
    """A table, with the piece behind each cell."""

    lines: list[int]  # the number of each row
    columns: list[dict[int, Piece]]  # by row
    spans: dict[tuple[int, int], tuple[int, int]] = field(default_factory=dict)
    rules: set[int] = field(default_factory=set)
    faults: dict[int, str] = field(default_factory=dict)
    lined_up: bool = True
    extents: list[Extent] = field(default_factory=list)  # of the columns, if lined up

    def sheet(self) -> Sheet:
        check_cell_count(len(self.lines) * len(self.columns))
        text = np.full((len(self.lines), len(self.columns)), "", dtype=object)
        for index, column in enumerate(self.columns):
            text[list(column), index] = np.array([p.text for p in column.values()], dtype=object)
        lines = np.broadcast_to(np.array(self.lines)[:, None], text.shape)
        return Sheet(text, lines, spans=self.spans, rules=self.rules, faults=self.faults)

    def spaced(self, rows: set[int]) -> "Placed":
        """With a blank row above each of `rows`."""
        if not rows:
            return self
        at = list(accumulate((1 + (row in rows) for row in range(len(self.lines))), initial=-1))[1:]
        return Placed(
            [line for row, line in enumerate(self.lines) for _ in range(1 + (row in rows))],
            [{at[row]: piece for row, piece in column.items()} for column in self.columns],
            {(at[row], column): size for (row, column), size in self.spans.items()},
            {at[row] for row in self.rules},
            {at[row]: why for row, why in self.faults.items()},
        )

    def put(self, row: int, piece: Piece, over: range) -> None:
        cells = self.columns[over.start]
        cells[row] = joined([cells[row], piece]) if row in cells else piece
        if len(over) > 1:
            self.spans[row, over.start] = 1, len(over)
