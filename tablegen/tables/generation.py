"""Computing a table as a frame, one row for each printed grid point."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tablegen.errors import TablegenError, counted
from tablegen.messages import say
from tablegen.tables.definition import Definition
from tablegen.tables.evaluation import BoolArray, Evaluation

MAX_GRID_POINTS = 2_000_000_000
_PIECE = 500_000

Columns = dict[str, NDArray[Any]]


def grid_size(definition: Definition) -> int:
    """The number of grid points, printed or not."""
    return sum(math.prod(map(len, part.values.values())) for part in definition.parts)


def refuse_above(definition: Definition, limit: int, purpose: str) -> None:
    if (size := grid_size(definition)) > limit:
        raise TablegenError(
            f"{definition.name} has {size:,} grid points, too many {purpose} "
            f"(the limit is {limit:,})"
        )


def _evaluations(definition: Definition) -> Iterator[tuple[Columns, Evaluation, BoolArray]]:
    """The grid in pieces of bounded size: their points, their values, and which are printed."""
    refuse_above(definition, MAX_GRID_POINTS, "to compute")
    for part in definition.parts:
        shape = [len(values) for values in part.values.values()]
        for start in range(0, math.prod(shape), _PIECE):
            flat = np.arange(start, min(start + _PIECE, math.prod(shape)))
            indices = np.unravel_index(flat, shape)
            points = {n: v[i] for (n, v), i in zip(part.values.items(), indices, strict=True)}
            evaluation = Evaluation(definition, points)
            yield points, evaluation, evaluation.printed(part)


def pieces(definition: Definition) -> Iterator[tuple[int, Columns]]:
    """The table's columns in pieces of bounded size, each with the grid points that it covers."""
    any_printed = False
    for points, evaluation, printed in _evaluations(definition):
        evaluation.require_values(printed)
        for quantity in definition.numeric:
            if (infinite := np.isinf(evaluation[quantity.name]) & printed).any():
                at = ", ".join(f"{n} = {v[infinite][0]:g}" for n, v in points.items())
                raise TablegenError(
                    say(
                        "{table}: {quantity} is infinite at {at}",
                        table=definition.name,
                        quantity=quantity.name,
                        at=at,
                    )
                )
        any_printed |= bool(printed.any())
        columns: Columns = points | {name: evaluation[name] for name in definition.quantities}
        for name, axis in definition.axes.items():
            if axis.nominal:
                keys = np.array([entry.key for entry in axis.names])
                columns[name] = keys[points[name].astype(int) - 1]
        yield len(printed), {name: values[printed] for name, values in columns.items()}
    if not any_printed:
        raise TablegenError(say("{table}: no cell is printed", table=definition.name))


def out_of_range(definition: Definition) -> list[str]:
    """A warning for each flag that marks some rows, since a table of data has no marks."""
    flags = [flag for flag in definition.flags if not flag.in_range]
    counts = np.zeros(len(flags), dtype=int)
    for _, evaluation, printed in _evaluations(definition) if flags else ():
        counts += [np.count_nonzero(evaluation.holds(flag.where) & printed) for flag in flags]
    return [
        f"{definition.name}, in {counted(count, 'row')}: {flag.legend.en}"
        for flag, count in zip(flags, counts.tolist(), strict=True)
        if count
    ]


def compute(definition: Definition) -> Columns:
    """The whole table at once."""
    parts = [columns for _, columns in pieces(definition)]
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
