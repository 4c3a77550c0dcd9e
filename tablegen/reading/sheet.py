"""What every reader gives: a rectangle of text cells that remember where they stood."""

from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tablegen.errors import TablegenError
from tablegen.messages import say
from tablegen.reading.ink import Ink

MAX_CELLS = 30_000_000

TextArray = NDArray[np.object_]
IntArray = NDArray[np.integer]
Address = tuple[int, int, int]  # sheet, row and column, counted from 0


class Splice(NamedTuple):
    """Put `text` in place of the characters from `start` to `end` of the decoded file."""

    start: int
    end: int
    text: str


# Given a row and the new texts of some of its columns; None if they cannot be written there.
Editor = Callable[[int, Mapping[int, str]], list[Splice] | None]

CUT_SHORT = say("the file seems cut short in this row")


class Position(NamedTuple):
    line: int
    column: int
    sheet: str | None = None
    page: int | None = None

    def __str__(self) -> str:
        if self.sheet is not None:
            return f"{self.sheet}!{self.address}"
        return (
            f"{self.line}:{self.column}"
            if self.page is None
            else f"page {self.page}:{self.line}:{self.column}"
        )

    @property
    def address(self) -> str:
        return f"{column_letters(self.column - 1)}{self.line}"


@dataclass(eq=False)
class Sheet:
    """One table of the file, or several that share their columns, with their headings."""

    text: TextArray
    lines: IntArray  # of each cell, counted from 1
    name: str | None = None  # in a workbook
    page: int | None = None  # in a PDF, or a scan of several
    columns: IntArray | None = None  # the file's own, from 1, where empty ones are left out
    caption: str = ""  # the title that the file gives it, unless that stands in its rows
    words_before: int = 0  # since the last sheet, in no sheet: prose, or only a running head
    # Rows and columns that a merged cell covers, by its first place, where its text stands.
    spans: Mapping[tuple[int, int], tuple[int, int]] = field(default_factory=dict)
    rules: Set[int] = frozenset()  # rows that have a rule drawn above them, across the table
    typed: NDArray[np.bool_] | None = None  # cells stored as numbers, whose mark is a point
    stored: NDArray[np.float64] | None = None  # a workbook's numbers in full; NaN elsewhere
    faults: Mapping[int, str] = field(default_factory=dict)  # rows that cannot be placed, and why
    widths: IntArray | None = None  # fields in each row, where a separator marks them all
    editor: Editor | None = None
    inks: Mapping[tuple[int, int], Ink] = field(default_factory=dict)  # of a scan's cells

    def position(self, row: int, column: int) -> Position:
        number = column + 1 if self.columns is None else int(self.columns[column])
        return Position(int(self.lines[row, column]), number, self.name, self.page)

    @classmethod
    def of(cls, rows: Sequence[Sequence[str]], lines: ArrayLike | None = None) -> "Sheet":
        """Pad the rows to one width. `lines` gives the line of each row, or of each cell."""
        width = max(map(len, rows), default=0)
        check_cell_count(len(rows) * width)
        padded = [row if len(row) == width else [*row, *[""] * (width - len(row))] for row in rows]
        text = np.array(padded, dtype=object).reshape(len(rows), width)
        numbers = np.arange(1, len(rows) + 1) if lines is None else np.asarray(lines, dtype=int)
        column = numbers[:, None] if numbers.ndim == 1 else numbers
        return cls(text, np.broadcast_to(column, text.shape))


def check_cell_count(count: int) -> None:
    if count > MAX_CELLS:
        raise TablegenError(say("it has more than the limit of {limit:,} cells", limit=MAX_CELLS))


def column_letters(column: int) -> str:
    """A spreadsheet's name for a column counted from 0.

    >>> column_letters(0), column_letters(27)
    ('A', 'AB')
    """
    head, last = divmod(column, 26)
    return (column_letters(head - 1) if head else "") + chr(ord("A") + last)
