"""Placing a block on a table definition: which column is what, from its header."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tablegen.messages import say
from tablegen.reading.cells import read_cells
from tablegen.reading.kinds import Kind, is_numeric
from tablegen.reading.layout.blocks import Block
from tablegen.reading.layout.conventions.header_line import in_line
from tablegen.reading.layout.conventions.marks import Marks
from tablegen.reading.matching.axis_labels import (
    HeaderRow,
    column_headed,
    find_header_row,
    has_labels,
    row_label_column,
    row_labels,
)
from tablegen.reading.matching.headings import names, unit_given
from tablegen.reading.matching.options import NotPlaced
from tablegen.reading.matching.value_columns import ColumnKey, assign_columns
from tablegen.reading.transcript import Labels, Panel
from tablegen.tables.definition import Definition


class Placing(NamedTuple):
    panel: Panel
    units: Callable[[], dict[str, str]]  # that the header gives, by variable


def place(block: Block, definition: Definition, marks: Marks) -> Placing:
    if not block.numeric_columns:
        raise NotPlaced(say("it has no column of numbers"))
    layout, mark = definition.layout, marks.labels
    key = row_label_column(block, definition)
    top = {layout.rows: key}
    if layout.columns and not has_labels(block, definition, key, mark):
        block = _headed_by_first_row(block, key)
    rows: dict[str, HeaderRow] = {}
    for name in layout.columns:
        axis = definition.axes[name]
        taken = {found.row for found in rows.values() if not found.named}
        if (column := column_headed(block, definition, axis, set(top.values()))) is not None:
            top[name] = column
        elif found := find_header_row(block, definition, axis, key, mark, taken):
            rows[name] = found
    block = _reclaim_rows(block, rows)
    if not len(block.body):
        raise NotPlaced(say("it has no row of values"))

    has_heading = (block.head.kind == Kind.WORDS).sum(axis=0) > 0
    candidates = [
        c for c in range(block.body.width) if c not in top.values() and (c > key or has_heading[c])
    ]
    keys = assign_columns(block, definition, candidates, rows)
    known = {*top, *rows, *(n for n, axis in definition.axes.items() if len(axis.values) == 1)}
    for quantity in {quantity for quantity, _ in keys.values()}:
        for name in sorted(set(definition.axes_of(quantity)) - known):
            raise NotPlaced(say("its header gives no {name}", name=name))

    labels = {
        name: row_labels(block.body[:, c], definition.axes[name], mark, grouped=len(top) > 1)
        for name, c in top.items()
    }
    for position, (name, found) in enumerate(rows.items()):
        of = np.array([ids[position] for _, ids in keys.values()])
        labels[name] = Labels(found.cells, of, down=False)
    headings = {
        c: [text for text in block.head.text[:, c] if text] for c in range(block.body.width)
    }
    everything = [text for texts in headings.values() for text in texts]
    named = all(any(names(text, definition.axes[n]) for text in everything) for n in labels)
    quantities = [quantity for quantity, _ in keys.values()]
    values = read_cells(block.body[:, list(keys)], marks.values)
    panel = Panel(definition, values, quantities, labels, named)
    return Placing(panel, partial(_units, block, definition, top, rows, keys))


def _headed_by_first_row(block: Block, key: int) -> Block:
    """Its corner looked like a label, or it has no corner and so stands a column too far left."""
    first, rest = block.body[:1], block.body[1:]
    one_short = first.kind[0, -1] == Kind.BLANK and first.kind[0, key:-1].all()
    if one_short and is_numeric(rest.kind[:, -1]).sum() > len(rest) / 2:
        first = first[:, np.roll(np.arange(first.width), 1)]
    elif first.kind[0, key] == Kind.NUMBER and in_line(block, 0):
        raise NotPlaced(say("it has no header row"))
    return replace(block, head=block.head.above(first), body=rest)


def _reclaim_rows(block: Block, rows: dict[str, HeaderRow]) -> Block:
    """Rows of numbers under the last row of labels are values that have lost their label."""
    count = len(block.head)
    floor = max((found.row for found in rows.values()), default=-1) + 1
    while count > floor and is_numeric(block.head.kind[count - 1]).any():
        repeated = floor and (block.head.text[count - 1] == block.head.text[floor - 1]).all()
        if repeated or (block.head.kind[count - 1] == Kind.WORDS).sum() > 1:
            break
        count -= 1
    return block.with_header_rows(count) if not block.inherits else block


def _units(
    block: Block,
    definition: Definition,
    top: dict[str, int],
    rows: dict[str, HeaderRow],
    keys: dict[int, ColumnKey],
) -> dict[str, str]:
    """For each variable, the unit in the heading that names it, or in the cell under that."""
    columns = top | {quantity: column for column, (quantity, _) in reversed(keys.items())}
    units = {name: unit_given(found.cells.text[0]) for name, found in rows.items()}
    for name, column in columns.items():
        variable = {**definition.axes, **definition.quantities}[name]
        texts = [*block.head.text[block.header_rows, column], ""]
        for text, below in pairwise(texts):
            if names(text, variable):
                units[name] = unit_given(text) or below.strip("()[] ")
    return units
