"""A mixed linear programme, written as sums of unknowns and solved by SciPy's HiGHS."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from tablegen.tables.native_output import without_lines

SOLVERS_TRACE = rb"Highs\w*::"  # HiGHS prints such lines whatever its options say

_CLOSE_ENOUGH = 1e-5  # of the cost
_MOST_NODES = 200  # of the search: a count, unlike a time, gives the same result everywhere


@dataclass(frozen=True)
class Sum:
    terms: Mapping[int, float] = field(default_factory=dict)  # the factor of each unknown
    constant: float = 0.0

    def __add__(self, other: "Sum | float") -> "Sum":
        if not isinstance(other, Sum):
            return Sum(self.terms, self.constant + other)
        added = {key: self.terms.get(key, 0) + factor for key, factor in other.terms.items()}
        return Sum({**self.terms, **added}, self.constant + other.constant)

    def __mul__(self, factor: float) -> "Sum":
        return Sum({key: own * factor for key, own in self.terms.items()}, self.constant * factor)

    def __sub__(self, other: "Sum") -> "Sum":
        return self + other * -1


class Programme:
    def __init__(self) -> None:
        self._unknowns: list[tuple[float, float, float, bool]] = []
        self._rows: list[tuple[Sum, float, float]] = []
        self._solution = np.empty(0)
        self.gap = 0.0

    def unknown(self, low: float, high: float, cost: float = 0, *, whole: bool = False) -> Sum:
        self._unknowns.append((low, high, cost, whole))
        return Sum({len(self._unknowns) - 1: 1.0})

    def hold(self, total: Sum, low: float = -np.inf, high: float = np.inf) -> None:
        if np.isfinite(low) or np.isfinite(high):
            self._rows.append((total, low - total.constant, high - total.constant))

    def named(self, total: Sum) -> Sum:
        """One unknown that equals the sum, which keeps the rows that use it short."""
        unknown = self.unknown(-np.inf, np.inf)
        self.hold(unknown - total, 0, 0)
        return unknown

    def solve(self) -> bool:
        """Find the least cost. False if nothing meets the constraints."""
        from scipy.optimize import Bounds, LinearConstraint, milp
        from scipy.sparse import coo_array

        lows, highs, costs, whole = np.array(self._unknowns, dtype=float).T
        totals, floors, ceilings = zip(*self._rows, strict=True)
        entries = [(i, *term) for i, total in enumerate(totals) for term in total.terms.items()]
        rows, columns, factors = map(np.array, zip(*entries, strict=True))
        matrix = coo_array((factors, (rows, columns)), shape=(len(totals), len(costs)))
        with without_lines(SOLVERS_TRACE):
            solved = milp(
                costs,
                integrality=whole.astype(int),
                bounds=Bounds(lows, highs),
                constraints=LinearConstraint(matrix, floors, ceilings),
                options={"mip_rel_gap": _CLOSE_ENOUGH, "node_limit": _MOST_NODES},
            )
        if solved.x is None:
            return False
        self._solution, self.gap = solved.x, solved.mip_gap or 0.0
        return True

    def value(self, total: Sum) -> float:
        return total.constant + float(sum(self._solution[i] * f for i, f in total.terms.items()))
