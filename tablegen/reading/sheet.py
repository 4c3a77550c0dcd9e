"""What every reader gives: a rectangle of text cells that remember where they stood."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tablegen.errors import TablegenError

MAX_CELLS = 30_000_000

TextArray = NDArray[np.object_]
IntArray = NDArray[np.integer]


class Splice(NamedTuple):
    """Put `text` in place of the characters from `start` to `end` of the decoded file."""

    start: int
    end: int
    text: str


# Given a row and the new texts of some of its columns; None if they cannot be written there.
Editor = Callable[[int, Mapping[int, str]], list[Splice] | None]


@dataclass(eq=False)
class Sheet:
    text: TextArray
    lines: IntArray  # of each cell, counted from 1
    name: str | None = None  # in a workbook
    page: int | None = None  # in a PDF
    typed: NDArray[np.bool_] | None = None  # cells stored as numbers, whose mark is a point
    faults: Mapping[int, str] = field(default_factory=dict)  # rows that cannot be placed, and why
    widths: IntArray | None = None  # fields in each row, where a separator marks them all
    editor: Editor | None = None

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
        raise TablegenError(f"it has more than the limit of {MAX_CELLS:,} cells")


def column_letters(column: int) -> str:
    """A spreadsheet's name for a column counted from 0.

    >>> column_letters(0), column_letters(27)
    ('A', 'AB')
    """
    head, last = divmod(column, 26)
    return (column_letters(head - 1) if head else "") + chr(ord("A") + last)
