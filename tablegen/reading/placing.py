"""Placing a block on a table definition: which column is what, from its header."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from tablegen.errors import TablegenError
from tablegen.reading.blocks import Block
from tablegen.reading.cells import Cells, Grid, read_cells
from tablegen.reading.headers import (
    best_named,
    is_void,
    label_token,
    named_value,
    names,
    unit_given,
    value_given,
)
from tablegen.reading.kinds import Kind, is_numeric, kind_of
from tablegen.reading.sheet import column_letters
from tablegen.reading.transcript import Labels, Panel
from tablegen.tables.conversion import with_units
from tablegen.tables.definition import Axis, Definition
from tablegen.tables.evaluation import among
from tablegen.tables.layout import columns_for
from tablegen.tables.numbers import Mark


class NotPlaced(TablegenError):
    """The block does not have the layout of the table; the message says what is lacking."""


@dataclass(frozen=True)
class _HeaderRow:
    """The labels of one axis in one row of the header."""

    row: int
    columns: list[int]
    cells: Cells
    named: bool


_Key = tuple[str, tuple[int, ...]]  # a column's quantity, and its label in each header row


def place(block: Block, definition: Definition, mark: Mark, *, own_units: bool = False) -> Panel:
    """With `own_units`, the panel's definition takes the units that the header gives."""
    if not block.numeric_columns:
        raise NotPlaced("it has no column of numbers")
    layout = definition.layout
    key = _row_label_column(block, definition)
    top = {layout.rows: key}
    if layout.columns and not _has_labels(block, definition, key, mark):
        block = block.with_header_rows(len(block.head) + 1)  # its corner looked like a label
    rows: dict[str, _HeaderRow] = {}
    for name in layout.columns:
        axis = definition.axes[name]
        taken = {found.row for found in rows.values() if not found.named}
        if (column := _column_headed(block, definition, axis, set(top.values()))) is not None:
            top[name] = column
        elif found := _header_row(block, definition, axis, key, mark, taken):
            rows[name] = found
    block = _reclaim_rows(block, rows)
    if not len(block.body):
        raise NotPlaced("it has no row of values")

    candidates = [c for c in range(block.body.width) if c not in top.values()]
    keys = _assign(block, definition, candidates, rows)
    known = {*top, *rows, *(n for n, axis in definition.axes.items() if len(axis.values) == 1)}
    for quantity in {quantity for quantity, _ in keys.values()}:
        for name in sorted(set(definition.axes_of(quantity)) - known):
            raise NotPlaced(f"its header gives no {name}")

    labels = {
        name: row_labels(block.body[:, c], definition.axes[name], mark) for name, c in top.items()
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
    if own_units:
        definition = with_units(definition, _units(block, definition, top, rows, keys))
    left = [c for c in block.numeric_columns if c in candidates and c not in keys]
    values = read_cells(block.body[:, list(keys)], mark)
    return Panel(definition, values, quantities, labels, named, unused_columns(block, left))


def unused_columns(block: Block, columns: list[int]) -> tuple[str, ...]:
    letters = ", ".join(column_letters(column) for column in columns[:8])
    more = ", ..." * (len(columns) > 8)
    return (f"not checked, for want of a formula: column {letters}{more}",) if columns else ()


def row_labels(column: Grid, axis: Axis, mark: Mark) -> Labels:
    worded = column.kind == Kind.WORDS
    tokens = None
    if worded.any():
        tokens = column.text.copy()
        tokens[worded] = [label_token(text) for text in column.text[worded]]
    cells = read_cells(column, mark, tokens)
    if axis.names:
        for index in np.flatnonzero(worded | axis.nominal).tolist():
            value = named_value(column.text[index], axis)
            if value is not None or axis.nominal:
                cells.value[index] = np.nan if value is None else value
    return Labels(cells, np.arange(len(column)), down=True)


def _row_label_column(block: Block, definition: Definition) -> int:
    axis, sample = definition.axes[definition.layout.rows], block.body.text[:50]
    if axis.nominal:
        hits = [sum(named_value(t, axis) is not None for t in column) for column in sample.T]
        if max(hits) < len(sample) / 2:
            raise NotPlaced(f"no column lists the names of {axis.name}")
        return hits.index(max(hits))
    first = block.numeric_columns[0]
    for column in range(first):  # labels such as "DN 40" or "50 mm", but not tags such as "P1"
        texts = sample[:, column]
        worded = sum(
            bool(value_given(t, axis) or (label_token(t) and t[0].isdigit())) for t in texts
        )
        headed = any(names(text, axis) for text in block.head.text[block.header_rows, column])
        if worded > len(texts) / 2 or (headed and all(map(label_token, texts[1:]))):
            return column
    headed_column = _column_headed(block, definition, axis, set())
    return first if headed_column is None else headed_column


def _column_headed(block: Block, definition: Definition, axis: Axis, taken: set[int]) -> int | None:
    """The one column of numbers that the axis's name heads, in the lowest row of the header."""
    if not block.header_rows:
        return None
    rows = [r for r in block.header_rows if not all(map(is_void, block.head.text[r]))][-1:]
    texts = block.head.text[rows or block.header_rows[-1:]][0]
    variables = [*definition.axes.values(), *definition.numeric]
    headed = [
        column
        for column in block.numeric_columns[:100]
        if column not in taken
        and best_named(texts[column], variables) == axis.name
        and not value_given(texts[column], axis)
    ]
    others = sum(kind_of(text) == Kind.NUMBER for text in texts)
    return headed[0] if len(headed) == 1 and not others else None


def _has_labels(block: Block, definition: Definition, key: int, mark: Mark) -> bool:
    axes = [definition.axes[name] for name in definition.layout.columns]
    return any(
        len(axis.values) == 1
        or _header_row(block, definition, axis, key, mark, set())
        or _column_headed(block, definition, axis, {key}) is not None
        for axis in axes
    )


def _header_row(
    block: Block, definition: Definition, axis: Axis, key: int, mark: Mark, taken: set[int]
) -> _HeaderRow | None:
    """The row that best gives this axis's values: most on its grid, then named, then fullest."""
    best, best_score = None, (0, 0, 0)
    for row in (row for row in range(len(block.head)) if row not in taken):
        texts = block.head.text[row].tolist()
        tokens = [value_given(text, axis) for text in texts]
        by_name = [named_value(text, axis) if text else None for text in texts]
        named = any(tokens)
        numbers = is_numeric(block.head.kind[row]).sum()
        if numbers > sum(map(bool, tokens)) if named else set(by_name) == {None}:
            bare = [_bare_label(t, definition) if c > key else "" for c, t in enumerate(texts)]
            if named or sum(map(bool, bare)) >= sum(map(bool, texts[key + 1 :])) / 2:
                tokens = [token or other for token, other in zip(tokens, bare, strict=True)]
        columns = [c for c, token in enumerate(tokens) if token or by_name[c] is not None]
        if not columns:
            continue
        cells = read_cells(block.head[row, columns], mark, np.array(tokens, dtype=object)[columns])
        for index, column in enumerate(columns):
            if not tokens[column]:
                cells.value[index] = by_name[column]
        score = (int(among(cells.value, axis.values).sum()), int(named), len(columns))
        if score > best_score or (score == best_score and named):
            best, best_score = _HeaderRow(row, columns, cells, named), score
    return best


def _bare_label(text: str, definition: Definition) -> str:
    """The number in a heading that names no axis, unless it is part of a name such as "V1"."""
    is_quantity = text[:1].isalpha() and best_named(text, definition.numeric)
    return label_token(text) if text and not is_quantity else ""


def _reclaim_rows(block: Block, rows: dict[str, _HeaderRow]) -> Block:
    """Rows of numbers under the last row of labels are values that have lost their label."""
    count = len(block.head)
    floor = max((found.row for found in rows.values()), default=-1) + 1
    while count > floor and is_numeric(block.head.kind[count - 1]).any():
        repeated = floor and (block.head.text[count - 1] == block.head.text[floor - 1]).all()
        if repeated or (block.head.kind[count - 1] == Kind.WORDS).sum() > 1:
            break
        count -= 1
    return block.with_header_rows(count) if block.head.sheet == block.body.sheet else block


def _assign(
    block: Block, definition: Definition, candidates: list[int], rows: dict[str, _HeaderRow]
) -> dict[int, _Key]:
    """Take each heading to span to its right; if that fails, take the columns in print order."""
    numeric = set(block.numeric_columns)
    worded = (block.body.kind == Kind.WORDS).any(axis=0)
    candidates = [c for c in candidates if c in numeric or not worded[c]]
    quantities = _quantities(block, definition, candidates, bool(rows))
    spans = [_spanning(block, found, candidates) for found in rows.values()]
    needs = {q.name: definition.axes_of(q.name) for q in definition.numeric}
    keys: dict[int, _Key] = {}
    doubtful: dict[int, _Key] = {}
    seen = set()
    for column, quantity in quantities.items():
        ids = tuple(
            s[column] if n in needs[quantity] else -1 for n, s in zip(rows, spans, strict=True)
        )
        lacking = any(i < 0 and name in needs[quantity] for name, i in zip(rows, ids, strict=True))
        if not lacking and (quantity, ids) not in seen:
            keys[column] = (quantity, ids)
            seen.add((quantity, ids))
        elif column in numeric:
            doubtful[column] = (quantity, (-1,) * len(rows))
    unheaded = [c for c in candidates if c in numeric and c not in quantities]
    if (
        keys
        and not doubtful
        and all(block.head.kind[block.header_rows, c].any() for c in unheaded)
        and (not rows or not unheaded)
    ):
        return keys
    headed = [c for c in candidates if c in numeric or block.head.kind[block.header_rows, c].any()]
    for columns in (headed, [c for c in headed if c in numeric], candidates):
        if in_order := _in_print_order(definition, columns, rows, set(quantities.values())):
            return in_order
    if len(doubtful) >= len(keys) or (doubtful and len(set(quantities.values())) > 1):
        wanted = ", ".join(quantity.name for quantity in definition.numeric)
        raise NotPlaced(f"its header does not say which columns hold {wanted}")
    return dict(sorted((keys | doubtful).items()))


def _quantities(
    block: Block, definition: Definition, columns: list[int], labelled: bool
) -> dict[int, str]:
    """The quantity of each column that has one, from the row that names the most."""
    if labelled and len(definition.numeric) == 1:
        return dict.fromkeys(columns, definition.numeric[0].name)
    best: dict[int, str] = {}
    most = 0
    for row in block.header_rows:
        found: dict[int, str] = {}
        count, current = 0, None
        for column in columns:
            text = block.head.text[row, column]
            if not is_void(text):
                current = best_named(text, definition.numeric)
                count += current is not None
            if current is not None:
                found[column] = current
        if count >= max(most, 1):
            best, most = found, count
    return best


def _spanning(block: Block, found: _HeaderRow, columns: list[int]) -> dict[int, int]:
    index_of = {column: index for index, column in enumerate(found.columns)}
    spans, current = {}, -1
    for column, text in enumerate(block.head.text[found.row]):
        current = index_of.get(column, current if is_void(text) else -1)
        spans[column] = current
    return {column: spans[column] for column in columns}


def _in_print_order(
    definition: Definition, columns: list[int], rows: dict[str, _HeaderRow], named: set[str]
) -> dict[int, _Key] | None:
    """Headings centred over their groups give the labels in order, but not their columns."""
    axes = definition.layout.columns
    if rows and list(rows) != list(axes):
        return None
    counts = [len(found.columns) for found in rows.values()]
    if any(count % counts[0] for count in counts) or len(counts) > 2:
        return None
    groups = {
        n: range(c if i == 0 else c // counts[0])
        for i, (n, c) in enumerate(zip(rows, counts, strict=True))
    }
    plain = (
        definition if rows else replace(definition, layout=replace(definition.layout, columns=()))
    )
    order = columns_for(plain, {name: list(ids) for name, ids in groups.items()})
    if len(order) != len(columns) or (named and len(named) < len(definition.numeric)):
        return None
    keys = {}
    for column, printed in zip(columns, order, strict=True):
        ids = [int(printed.at.get(name, -1)) for name in rows]
        if len(ids) == 2 and ids[1] >= 0:
            ids[1] += ids[0] * len(groups[axes[1]])
        keys[column] = (printed.quantity, tuple(ids))
    return keys


def _units(
    block: Block,
    definition: Definition,
    top: dict[str, int],
    rows: dict[str, _HeaderRow],
    keys: dict[int, _Key],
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
