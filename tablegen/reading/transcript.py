"""A printed table once it is read: every cell with its quantity and its labels."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.cells import Cells, Grid
from tablegen.reading.kinds import Kind
from tablegen.reading.layout.blocks import Block, Standing
from tablegen.reading.sheet import IntArray, Position
from tablegen.reading.source import Source
from tablegen.tables.definition import Definition
from tablegen.tables.evaluation import BoolArray, Evaluation


class Labels(NamedTuple):
    """The labels of one axis, and which of them each row or column takes (-1 for none)."""

    cells: Cells
    of: IntArray
    down: bool  # whether they label rows


@dataclass(frozen=True, eq=False)
class Panel:
    """One page of a table: its values row by row, and the quantity of each column."""

    definition: Definition
    values: Cells
    quantities: Sequence[str]
    labels: Mapping[str, Labels]
    named: bool = False  # whether the header names the axes


@dataclass(frozen=True, eq=False)
class LeftOut:
    reason: str
    standing: Standing
    count: int
    cells: Grid  # the first of them; all those of a spoilt row


@dataclass(frozen=True, eq=False)
class Account:
    """How a table was read, and what became of the numbers in it that are not its values."""

    caption: str = ""
    at: str = ""
    method: Literal["definition", "formula", "identified", "neighbours", "scan"] = "definition"
    formulas: tuple[str, ...] = ()
    options: tuple[str, ...] = ()  # that go with identified formulas, such as "--rows"
    read_as: tuple[str, ...] = ()
    agreeing: float = 1.0  # the share of its values that lie within a few per cent of the formula
    labels: int = 0
    left_out: tuple[LeftOut, ...] = ()
    pages: tuple[Block, ...] = ()  # to draw it by

    @property
    def unchecked(self) -> int:
        return sum(one.count for one in self.left_out if one.standing != "heading")


class Extent(NamedTuple):
    """Where a panel lies in the flat arrays of a transcript."""

    start: int
    rows: int
    columns: int

    @property
    def cells(self) -> slice:
        return slice(self.start, self.start + self.rows * self.columns)

    def view(self, flat: NDArray[Any]) -> NDArray[Any]:
        return flat[self.cells].reshape(self.rows, self.columns)


class Transcript:
    """The panels of one table, end to end in flat arrays with one entry for each cell."""

    def __init__(
        self, source: Source, panels: Sequence[Panel], account: Account | None = None
    ) -> None:
        self.source, self.panels, self.account = source, panels, account or Account()
        self.definition = panels[0].definition
        self.values = Cells.joined([panel.values for panel in panels])
        self.quantities = list(dict.fromkeys(q for panel in panels for q in panel.quantities))
        self.extents: list[Extent] = []
        self.label_runs: list[tuple[str, Extent, range]] = []  # one axis's labels on one panel
        runs: list[Cells] = []
        self.quantity = np.empty(len(self.values), dtype=np.int16)
        axes = dict.fromkeys(axis for panel in panels for axis in panel.labels)
        self.label_of = {axis: np.full(len(self.values), -1, dtype=np.int32) for axis in axes}
        start = count = 0
        for panel in panels:
            width = len(panel.quantities)
            extent = Extent(start, len(panel.values) // width, width)
            self.extents.append(extent)
            extent.view(self.quantity)[:] = [self.quantities.index(q) for q in panel.quantities]
            for axis, labels in panel.labels.items():
                indices = np.where(labels.of < 0, -1, labels.of + count)
                extent.view(self.label_of[axis])[:] = indices[:, None] if labels.down else indices
                runs.append(labels.cells)
                self.label_runs.append((axis, extent, range(count, count + len(labels.cells))))
                count += len(labels.cells)
            start = extent.cells.stop
        self.labels = Cells.joined(runs) if runs else self.values

    @cached_property
    def points(self) -> dict[str, FloatArray]:
        """Each axis's value at each cell. An axis with one value needs no label."""
        values = np.append(self.labels.value, np.nan)
        points = {axis: values[indices] for axis, indices in self.label_of.items()}
        for name, axis in self.definition.axes.items():
            only = axis.values[0] if len(axis.values) == 1 else np.nan
            points.setdefault(name, np.broadcast_to(only, len(self.values)))
        return points

    @cached_property
    def filled(self) -> BoolArray:
        """The cells in which something is printed as a value."""
        return np.asarray(self.values.kind >= Kind.NUMBER)

    def compute(self, cells: IntArray, changes: Mapping[str, Any] | None = None) -> FloatArray:
        """What the formulas give at these cells. `changes` overrides constants or axes."""
        given = {axis: values[cells] for axis, values in self.points.items()} | dict(changes or {})
        shape = np.broadcast_shapes(cells.shape, *(np.shape(value) for value in given.values()))
        evaluation = Evaluation(self.definition, given)
        result = np.full(shape, np.nan)
        for index, name in enumerate(self.quantities):
            own = self.quantity[cells] == index
            if own.any():
                np.copyto(result, evaluation[name], where=own)
        return result

    @cached_property
    def _starts(self) -> IntArray:
        return np.array([extent.start for extent in self.extents])

    def neighbour(self, cells: IntArray, down: int, right: int) -> IntArray:
        """The cells so many rows and columns away in the same panel; -1 past its edge."""
        start, rows, columns = np.array(self.extents)[
            np.searchsorted(self._starts, cells, side="right") - 1
        ].T
        row, column = np.divmod(cells - start, columns)
        row, column = row + down, column + right
        inside = (row >= 0) & (row < rows) & (column >= 0) & (column < columns)
        return np.where(inside, start + row * columns + column, -1)

    def columns(self) -> Iterator[IntArray]:
        """The cells of each column of each panel."""
        for extent in self.extents:
            for column in range(extent.columns):
                yield np.arange(extent.start + column, extent.cells.stop, extent.columns)

    def position(self, cells: Cells, index: int) -> Position:
        sheet = self.source.sheets[int(cells.sheet[index])]
        return sheet.position(int(cells.row[index]), int(cells.column[index]))
