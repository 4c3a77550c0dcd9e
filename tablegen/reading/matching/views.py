"""A table's numbers in each way that it may be read, for finding its formula."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.cells import Cells, read_cells
from tablegen.reading.layout.blocks import Block
from tablegen.reading.layout.candidates import readings
from tablegen.reading.layout.conventions.marks import Marks, mark_choices
from tablegen.reading.layout.grids import label_columns
from tablegen.reading.layout.labels import choices_of_number, label_tokens, spreads
from tablegen.reading.layout.letters import shown_letters
from tablegen.reading.layout.reading import Reading
from tablegen.reading.layout.tables import Table
from tablegen.reading.matching.grids import GridMatcher
from tablegen.reading.matching.matches import Search
from tablegen.reading.matching.no_formula import unknown_grid
from tablegen.reading.matching.options import NotPlaced, Option
from tablegen.reading.sheet import IntArray
from tablegen.reading.transcript import Panel, Transcript

ROWS, COLUMNS = "x", "y"
_GRID = unknown_grid("grid", ROWS, COLUMNS)
_BELOW_ONE = re.compile(r"[-−]?0[.,][0-9]{3}$")  # whose mark parts no thousands
_FARTHEST = 4.5  # the cost of the least likely reading that is tried
_EXCERPT = 120  # rows, by which the readings of a much longer block are listed
_WIDEST = 40  # columns of a list
_GRIDS = 4  # ways to place the labels of one reading


class Numbers(NamedTuple):
    values: FloatArray
    places: IntArray
    cells: IntArray  # a number for each cell of the file, to tell whether two views share it
    heading: str = ""

    @classmethod
    def of(
        cls, cells: Cells, taken: IntArray | slice = slice(None), heading: str = ""
    ) -> "Numbers":
        return cls(cells.value[taken], cells.place[taken], cells.addresses[taken], heading)


@dataclass(frozen=True)
class ListView:
    columns: Mapping[str, Numbers]  # by the letters that a formula would use
    names: Sequence[str]  # of the rows, if words stand before the numbers
    cost: float
    conventions: tuple[str, ...]
    shown: tuple[str, ...]  # those of them that lay the table out, if the page itself shows them
    is_guessed_turn: bool  # it runs across, though the page does not show that


@dataclass(frozen=True)
class GridView:
    """With an entry for each cell."""

    rows: Numbers
    columns: Numbers
    values: Numbers
    cost: float


class Views:
    """The cheapest readings come first."""

    def __init__(self, table: Table, search: Search) -> None:
        self._table, self._turned = table, search.transpose
        self._lead = max(table.blocks, key=lambda block: block.numbers)
        self._marks = mark_choices(self._lead, search.mark)
        if any(map(_BELOW_ONE.match, self._lead.body.text[:_EXCERPT].ravel())):
            self._marks = self._marks[:1]
        self._is_long = len(self._lead.body) > 2 * _EXCERPT and not self._turned
        start = (
            replace(self._lead, body=self._lead.body[:_EXCERPT]) if self._is_long else self._lead
        )
        found = readings(start, turned=self._turned)
        self._readings = [
            reading
            for reading in found
            if (reading.is_usual or (len(reading.conventions) == 1 and reading.cost <= _FARTHEST))
            and (not reading.whole or reading.cost <= 0 or len(start.body) <= 2 * start.body.width)
            and not (self._is_long and reading.whole)
        ] or found[:1]

    def lists(self) -> Iterator[ListView]:
        views = [(self._cost(r) + m.cost, r, m) for r in self._readings for m in self._marks]
        for cost, reading, marks in sorted(views, key=lambda view: view[0]):
            if not (reading.parts_alike or reading.is_folded):
                continue  # tables side by side are found as columns of the whole
            parts = self._parts(reading)
            first = next(iter(label_columns(parts[0])), None)
            for which in [] if first is None else choices_of_number(parts[0].body[:, first]):
                columns = self._columns(parts, marks, which)
                is_laid_out = len(reading.parts) > 1 or reading.whole is not None
                shown = reading.conventions[:1] if is_laid_out and self._cost(reading) < 0 else ()
                guessed = reading.whole is not None and self._cost(reading) > 0
                if len(columns) > 1 and (not guessed or _is_ordered(next(iter(columns.values())))):
                    yield ListView(
                        columns, _names(parts, columns), cost, reading.conventions, shown, guessed
                    )

    def grids(self) -> Iterator[GridView]:
        matcher, found = GridMatcher(self._table.source, _GRID), []
        for reading in (r for r in self._readings if r.whole is None or self._turned):
            ways = [_options(matcher, part) for part in self._parts(reading)]
            for lead in ways[0][:_GRIDS]:
                options = [
                    next((one for one in way if one.recipe == lead.recipe), way[0])
                    for way in ways
                    if way
                ]
                found += [(reading.cost + lead.cost + m.cost, options, m) for m in self._marks]
        is_folded = any(len(r.parts) > 1 and r.cost < 0 for r in self._readings)
        for cost, options, marks in sorted(found, key=lambda view: view[0]):
            if is_folded and cost > _FARTHEST:
                return
            yield self._grid([option.build(marks) for option in options], cost)

    def _cost(self, reading: Reading) -> float:
        """A list that is far wider than it is long runs across."""
        is_flat = len(self._lead.numeric_columns) > 2 * len(self._lead.body) + 2
        return min(reading.cost, -0.1) if is_flat and reading.whole else reading.cost

    def _parts(self, reading: Reading) -> list[Block]:
        """Of every page, read as the clearest one is; that one's come first."""
        parts = [] if self._is_long else list(reading.parts)
        others = [block for block in self._table.blocks if block is not self._lead]
        for block in [self._lead] * self._is_long + others:
            alike = readings(block, turned=self._turned, only=reading.conventions)
            parts += alike[0].parts if alike else [block]
        return [part for part in parts if len(part.body)] or [self._lead]

    def _columns(self, parts: list[Block], marks: Marks, which: int | None) -> dict[str, Numbers]:
        first = parts[0]
        wanted, letters = label_columns(first)[:_WIDEST], shown_letters(self._table.source, first)
        pieces: dict[int, list[Numbers]] = {column: [] for column in wanted}
        for part in parts:
            own = wanted if part.body.width == first.body.width else label_columns(part)
            for column, at in zip(wanted, own, strict=True) if len(own) == len(wanted) else ():
                cells = part.body[:, at]
                mark = marks.labels if column == wanted[0] else marks.values
                rows = min(
                    spreads(cells), key=lambda s: s.cost + (column != wanted[0]) * bool(s.name)
                ).of
                pieces[column].append(
                    Numbers.of(read_cells(cells, mark, label_tokens(cells, which)), rows)
                )
        return {letters[c]: _joined(pieces[c], first.headings[c]) for c in wanted}

    def _grid(self, panels: list[Panel], cost: float) -> GridView:
        transcript = Transcript(self._table.source, panels)
        rows, columns = (transcript.label_of[axis] for axis in (ROWS, COLUMNS))
        kept = np.flatnonzero((rows >= 0) & (columns >= 0))
        heading = " ".join(dict.fromkeys(filter(None, self._lead.head.text.ravel())))
        corner = self._lead.headings[self._lead.columns_in_use[0]]
        return GridView(
            Numbers.of(transcript.labels, rows[kept], corner),
            Numbers.of(transcript.labels, columns[kept], heading),
            Numbers.of(transcript.values, kept, heading),
            cost,
        )


def _options(matcher: GridMatcher, part: Block) -> list[Option]:
    try:
        return sorted(matcher(part), key=lambda option: option.cost)
    except NotPlaced:
        return []


def _joined(pieces: list[Numbers], heading: str) -> Numbers:
    values, places, cells, _ = zip(*pieces, strict=True)
    return Numbers(np.concatenate(values), np.concatenate(places), np.concatenate(cells), heading)


def _is_ordered(column: Numbers) -> bool:
    steps = np.sign(np.diff(column.values[np.isfinite(column.values)]))
    return bool(abs(steps.sum()) >= 0.8 * len(steps))


def _names(parts: list[Block], columns: Mapping[str, Numbers]) -> list[str]:
    first = parts[0].columns_in_use[0]
    names = [text for part in parts if part.body.width > first for text in part.body.text[:, first]]
    in_line = len(names) == len(next(iter(columns.values())).values)
    return names if in_line and first not in label_columns(parts[0]) else []
