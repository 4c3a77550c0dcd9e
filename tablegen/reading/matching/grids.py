"""Putting a block's labels and values to the formula of a grid."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product

import numpy as np

from tablegen.messages import joined, say
from tablegen.reading.cells import read_cells
from tablegen.reading.kinds import Kind
from tablegen.reading.layout.blocks import Block
from tablegen.reading.layout.conventions.marks import Marks
from tablegen.reading.layout.grids import (
    GridLabels,
    LabelRow,
    grid_labels,
    key_columns,
    label_rows,
)
from tablegen.reading.layout.labels import Spread, choices_of_number, label_tokens, spreads
from tablegen.reading.layout.letters import shown_letters
from tablegen.reading.matching.further_inputs import Further, beside_the_labels, in_the_caption
from tablegen.reading.matching.options import NotPlaced, Option
from tablegen.reading.matching.overrules import (
    Overrules,
    named_column,
    named_rows,
    no_caption,
    windows,
    with_given,
)
from tablegen.reading.names import axis_name
from tablegen.reading.sheet import column_letters
from tablegen.reading.source import Source
from tablegen.reading.transcript import Labels, Panel
from tablegen.tables.definition import Definition
from tablegen.tables.numbers import EXACT_PLACE

_UNPRINTED = (0, 0)  # the name of a row of labels that the page does not have


@dataclass(frozen=True)
class GridMatcher:
    """The definition's axes are those of the rows, of the columns and, if any, of the blocks."""

    source: Source
    definition: Definition
    overrules: Overrules = field(default_factory=Overrules)

    def __call__(self, block: Block) -> Iterator[Option]:
        rows, columns, *third = self.definition.axes
        keys, header_rows = self._keys(block), self._label_rows(block)
        grids = [
            (grid, cost)
            for row, (key, cost) in product(header_rows, keys)
            for grid in grid_labels(block, row, key)
        ]
        if not grids:
            raise NotPlaced(
                say(
                    "it has no header row of numbers for {axis}; give them with --labels "
                    '{axis}=..., or write --formula "C = ..." for a list',
                    axis=columns,
                )
            )
        if not any(self._further(block, grid) for grid, _ in grids):
            raise no_caption(third[0])
        given, several_rows = (
            self.overrules.labels,
            len({r.name[0] for r in header_rows if r.name != _UNPRINTED}) > 1,
        )
        for grid, cost in grids:
            down, places = block.body[:, grid.key], self._in_words(block, grid, several_rows)
            along = grid.row.cells.text[list(grid.labels)].tolist()
            own, *shared = spreads(down)
            for which, spread, further, *starts in product(
                choices_of_number(down),
                [own, *shared] if third else [own],
                self._further(block, grid),
                windows(down.text.tolist(), given[rows]) if rows in given else [0],
                windows(along, given[columns]) if columns in given else [0],
            ):
                if spread is not own and not (further and further.recipe[0] == "column"):
                    continue  # rows that share a label must differ in the other
                recipe = (
                    grid.key,
                    which,
                    grid.row.name,
                    grid.convention,
                    further and further.recipe,
                )
                yield Option(
                    recipe,
                    partial(self._panel, block, grid, which, spread, further, starts),
                    cost
                    + sum(starts) / 20
                    + grid.row.cost
                    + grid.cost
                    + spread.cost
                    + (further.cost if further else 0),
                    tuple(filter(None, (places, grid.convention))),
                    needs_fit=grid.partial,
                )

    def _keys(self, block: Block) -> list[tuple[int, float]]:
        if self.overrules.row_labels_in:
            return [(named_column(self.source, block, self.overrules.row_labels_in), 0)]
        worded = self.definition.layout.rows in self.overrules.labels
        return [(column, 0.0) for column in block.columns_in_use[:worded]] + list(
            key_columns(block)
        )

    def _label_rows(self, block: Block) -> list[LabelRow]:
        rows = list(label_rows(block))
        if self.definition.layout.columns[0] in self.overrules.labels:  # words will do as labels
            head = block.head
            rows += [
                LabelRow(head[row], head.text[row], (len(head) - row, None), 1)
                for row in block.header_rows
            ]
            if not any(np.count_nonzero(row.tokens != "") > 2 for row in rows):
                rows.append(_unprinted_labels(block))
        named = self.overrules.column_labels_in
        return named_rows(self.source, rows, named) if named else rows

    def _further(self, block: Block, grid: GridLabels) -> list[Further | None]:
        if len(self.definition.axes) < 3:
            return [None]
        return [*in_the_caption(block), *beside_the_labels(block, grid)]

    def _in_words(self, block: Block, grid: GridLabels, several_rows: bool) -> str:
        """Where the labels were found, if there was a choice."""
        rows, columns, *_ = self.definition.axes
        places = []
        if grid.key != block.columns_in_use[0]:
            letter = shown_letters(self.source, block)[grid.key]
            places.append(
                say("{axis} labels in column {letter}", axis=axis_name(rows), letter=letter)
            )
        if several_rows:
            cell = grid.row.cells[[grid.labels[-1]]]
            line = self.source.sheets[cell.sheet].lines[cell.row[0], cell.column[0]]
            places.append(say("{axis} labels on line {line}", axis=axis_name(columns), line=line))
        return joined(", ", places)

    def _panel(
        self,
        block: Block,
        grid: GridLabels,
        which: int | None,
        spread: Spread,
        further: Further | None,
        starts: list[int],
        marks: Marks,
    ) -> Panel:
        rows, columns, *third = self.definition.axes
        down, at = block.body[:, grid.key], list(grid.labels)
        along = read_cells(grid.row.cells[at], marks.labels, grid.row.tokens[at])
        if grid.zero_first:
            along.value[0], along.place[0], along.token[0] = 0, EXACT_PLACE, ""
            along = replace(along, text=np.array(["0", *along.text[1:]], dtype=object))
        labels = {
            rows: Labels(
                read_cells(down, marks.labels, label_tokens(down, which)), spread.of, True
            ),
            columns: Labels(along, np.arange(len(at)), down=False),
        }
        for axis, start in zip((rows, columns), starts, strict=True):
            if axis in self.overrules.labels:
                labels[axis] = with_given(labels[axis], axis, self.overrules.labels[axis], start)
        if further:
            labels[third[0]] = further.labels(marks.labels, len(at))
        values = read_cells(block.body[:, list(grid.columns)], marks.values)
        return Panel(self.definition, values, list(self.definition.quantities) * len(at), labels)


def _unprinted_labels(block: Block) -> LabelRow:
    """With no headings, the columns go by their letters, and `--labels` gives their values."""
    names = [say("column {letter}", letter=column_letters(c)) for c in range(block.body.width)]
    letters = np.array(names, object)
    kind = np.full(len(letters), Kind.WORDS, np.int8)
    return LabelRow(
        replace(block.body[0], text=letters, token=letters, kind=kind), letters, _UNPRINTED, 2
    )
