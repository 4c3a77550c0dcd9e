"""Where each value of a table stands on the page."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.tables.definition import Definition, Part

_VALUE_COLUMNS = 10  # that a page has room for


@dataclass(frozen=True)
class Column:
    """A quantity, at one value of each column axis that labels it."""

    quantity: str
    at: Mapping[str, float]


@dataclass(frozen=True, eq=False)
class Page:
    part: Part
    rows: FloatArray
    columns: list[Column]


def columns_for(definition: Definition, values: Mapping[str, Sequence[float]]) -> list[Column]:
    """The columns in print order: by the outer axis, then by quantity, then by the inner axes."""
    labels = {q.name: definition.axes_of(q.name)[1:] for q in definition.numeric}
    columns = [Column(quantity, {}) for quantity, axes in labels.items() if not axes]
    outer_values = values[definition.layout.columns[0]] if definition.layout.columns else []
    for outer, (quantity, axes) in product(outer_values, labels.items()):
        if axes:
            for inner in product(*(values[axis] for axis in axes[1:])):
                columns.append(Column(quantity, dict(zip(axes, (outer, *inner), strict=True))))
    return columns


def pages(definition: Definition) -> Iterator[Page]:
    layout = definition.layout
    for part in definition.parts:
        values = {name: part.values[name].tolist() for name in layout.columns}
        rows = part.values[layout.rows]
        if layout.across:
            for piece in _split(rows, layout.per_page or _VALUE_COLUMNS):
                yield Page(part, piece, columns_for(definition, values))
        elif not layout.columns:
            yield Page(part, rows, columns_for(definition, values))
        else:
            outer = layout.columns[0]
            first = columns_for(definition, values | {outer: values[outer][:1]})
            width = sum(bool(column.at) for column in first) or 1
            for piece in _split(
                part.values[outer], layout.per_page or _VALUE_COLUMNS // width or 1
            ):
                yield Page(part, rows, columns_for(definition, values | {outer: piece.tolist()}))


def _split(values: FloatArray, most: int) -> list[FloatArray]:
    return np.array_split(values, -(-len(values) // most))
