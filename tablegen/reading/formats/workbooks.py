"""What all workbooks share: filled cells, gathered into a sheet that costs no more than they do."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tablegen.messages import say
from tablegen.reading.formats.number_formats import section_for
from tablegen.reading.formats.spacing import single_spaced
from tablegen.reading.sheet import IntArray, Sheet, check_cell_count
from tablegen.tables.numbers import FROM_SUPERSCRIPT

PASSWORD = say("it is protected by a password; save a copy without one")
_LEVEL, _RAISED = "0123456789-+()abcde", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺⁽⁾ᵃᵇᶜᵈᵉ"
_TO_RAISED, _TO_LEVEL = str.maketrans(_LEVEL, _RAISED), str.maketrans(_RAISED, _LEVEL)
_NUMERATOR = re.compile(r"(?<![^\W\d])([⁰¹²³⁴-⁹]+)[/⁄](?=[0-9])")
_ALWAYS_WHOLE = 10_000  # cells; a sheet this small keeps all its empty rows and columns
_EMPTIEST = 10  # cells for each filled one, in a larger sheet that keeps them
_GAP = 2  # empty rows or columns that stand for a longer run

WorkbookCell = tuple[str, float]  # its text, and the number that it stores, or NaN
EMPTY: WorkbookCell = ("", math.nan)
Run = tuple[str, bool]  # a piece of a cell's text, and whether it is raised


class Area(NamedTuple):
    """Rows and columns, counted from 1, both ends included."""

    top: int
    left: int
    bottom: int
    right: int

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right


def number_cell(value: float, number_format: str) -> WorkbookCell:
    section = section_for(value, number_format)
    return section.write(value), math.nan if section.is_date else value


def text_cell(runs: Iterable[Run]) -> WorkbookCell:
    """
    >>> text_cell([("253", False), ("2", True)])[0]
    '253²'
    >>> text_cell([("1", False), ("1", True), ("/2", False)])[0]
    '1 1/2'
    """
    text = "".join(raised(piece) if is_raised else piece for piece, is_raised in runs)
    if not text.isascii():
        text = _NUMERATOR.sub(lambda top: f" {lowered(top[1])}/", text)
    return single_spaced(text), math.nan


def raised(text: str) -> str:
    """As superscripts. A word, such as the "nd" of "2nd", stays as it is."""
    if text.strip().isalpha() and len(text.strip()) > 1:
        return text
    return text.translate(FROM_SUPERSCRIPT).translate(_TO_RAISED)


def lowered(text: str) -> str:
    return text.translate(_TO_LEVEL)


@dataclass
class FilledCells:
    """The cells of one sheet that hold something, in any order."""

    rows: list[int] = field(default_factory=list)
    columns: list[int] = field(default_factory=list)
    cells: list[WorkbookCell] = field(default_factory=list)
    merged: list[Area] = field(default_factory=list)

    def add(self, row: int, column: int, cell: WorkbookCell) -> None:
        if cell[0] or not math.isnan(cell[1]):
            self.rows.append(row)
            self.columns.append(column)
            self.cells.append(cell)

    def sheet(self, name: str) -> Sheet:
        rows, columns = (np.array(numbers, dtype=np.int64) for numbers in (self.rows, self.columns))
        if min(rows.min(initial=1), columns.min(initial=1)) < 1:
            raise ValueError("a cell lies outside its sheet")
        area = int(rows.max(initial=0)) * int(columns.max(initial=0))
        squeeze = area > max(_ALWAYS_WHOLE, _EMPTIEST * len(rows))
        lines, own_columns = _kept(rows, squeeze), _kept(columns, squeeze)
        shape = len(lines), len(own_columns)
        check_cell_count(math.prod(shape))
        text, stored = np.full(shape, "", dtype=object), np.full(shape, np.nan)
        places = np.searchsorted(lines, rows), np.searchsorted(own_columns, columns)
        text[places] = np.array([cell[0] for cell in self.cells], dtype=object)
        stored[places] = [cell[1] for cell in self.cells]
        sheet = Sheet(text, np.broadcast_to(lines[:, None], shape), name, stored=stored)
        if len(own_columns) < columns.max(initial=0):
            sheet.columns = own_columns
        sheet.spans = _merge(text, stored, lines, own_columns, self.merged)
        sheet.typed = ~np.isnan(stored)
        return sheet


def _kept(filled: IntArray, squeeze: bool) -> IntArray:
    """The rows or columns that the sheet gets: the filled ones, and empty ones before them."""
    if not squeeze:
        return np.arange(1, filled.max(initial=0) + 1)
    near = np.unique(np.unique(filled)[:, None] - np.arange(_GAP + 1))
    return near[near > 0]


def _merge(
    text: np.ndarray, stored: np.ndarray, lines: IntArray, columns: IntArray, areas: list[Area]
) -> dict[tuple[int, int], tuple[int, int]]:
    """Empty the cells that a merged one covers, and give the spans, cut to the filled area."""
    spans, room = {}, text.size
    for area in areas:
        top, bottom = np.searchsorted(lines, [area.top, area.bottom + 1]).tolist()
        left, right = np.searchsorted(columns, [area.left, area.right + 1]).tolist()
        size = max(bottom - top, 0) * max(right - left, 0)
        if size < 2 or (lines[top], columns[left]) != area[:2] or not text[top, left]:
            continue
        if (room := room - size) < 0:  # they overlap, which no spreadsheet allows
            break
        first = text[top, left], stored[top, left]
        text[top:bottom, left:right], stored[top:bottom, left:right] = EMPTY
        text[top, left], stored[top, left] = first
        spans[top, left] = bottom - top, right - left
    return spans
