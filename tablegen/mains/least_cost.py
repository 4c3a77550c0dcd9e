"""Labye's problem as a linear programme: how much of each size to lay in each section."""

from collections.abc import Sequence

import numpy as np

from tablegen.errors import TablegenError
from tablegen.formulas.arguments import FloatArray
from tablegen.mains.network import along


class TooLittleHead(TablegenError):
    def __init__(self, section: int, needed: float) -> None:
        super().__init__(f"too little head: {needed:.6g} m is the least that can serve")
        self.section, self.needed = section, needed


def least_cost(
    lengths: FloatArray,
    parents: Sequence[int],
    gradients: FloatArray,
    costs: FloatArray,
    source_head: float,
    lowest_heads: FloatArray,
    highest_heads: FloatArray | None = None,
    lift_cost: float | None = None,
) -> tuple[FloatArray, float]:
    """The length of each size in each section, and the lift of the pump.

    Args:
        lengths: of the sections [m].
        parents: the section that feeds each, which comes before it; -1 for the source.
        gradients: loss per length, a row for each section and a column for each size; NaN where
            the size is not allowed.
        costs: of a metre of each size.
        source_head: [m].
        lowest_heads: needed at the end of each section [m].
        highest_heads: allowed there [m].
        lift_cost: of each metre that a pump at the source adds; None if there is no pump.
    """
    from scipy.optimize import linprog
    from scipy.sparse import coo_array

    count = len(lengths)
    needed = lowest_heads + along(np.nanmin(gradients, axis=1) * lengths, parents)
    if lift_cost is None and needed.max() > source_head + 1e-9:
        raise TooLittleHead(int(np.argmax(needed)), float(needed.max()))

    # The unknowns are the share of each allowed size in each section, the heads, then the lift.
    sections, sizes = np.nonzero(~np.isnan(gradients))
    shares, rows = np.arange(len(sections)), np.arange(count)
    heads, lift = len(shares) + rows, len(shares) + count
    from_source = np.array(parents) < 0
    entries = [
        (sections, shares, np.ones(len(shares))),
        (count + sections, shares, gradients[sections, sizes] * lengths[sections]),
        (count + rows, heads, np.ones(count)),
        (count + rows, np.where(from_source, lift, heads[list(parents)]), -np.ones(count)),
    ]
    row, column, value = (np.concatenate(parts) for parts in zip(*entries, strict=True))
    tops = np.full(count, np.inf) if highest_heads is None else highest_heads
    solved = linprog(  # type: ignore[call-overload]  # the stubs lack sparse matrices
        np.concatenate([costs[sizes] * lengths[sections], np.zeros(count), [lift_cost or 0]]),
        A_eq=coo_array((value, (row, column))),
        b_eq=np.append(np.ones(count), source_head * from_source),
        bounds=[
            *[(0, 1)] * len(shares),
            *zip(lowest_heads.tolist(), tops.tolist(), strict=True),
            (0, 0 if lift_cost is None else np.inf),
        ],
    )
    if solved.status != 0 or solved.x is None:
        raise TablegenError("no choice of sizes keeps every pressure between its two limits")
    laid = np.zeros(gradients.shape)
    laid[sections, sizes] = (
        np.where(solved.x[shares] > 1e-9, solved.x[shares], 0) * lengths[sections]
    )
    return laid, float(solved.x[lift])
