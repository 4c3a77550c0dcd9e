"""Trying many sums of terms at once, unmoved by wrong values.

Each sum is put exactly through a few sets of rows, one of which should hold no wrong value, and
is judged by how it then misses the others.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.sheet import IntArray
from tablegen.tables.expressions import Expression, parse_expression
from tablegen.verification.laws.samples import Sample, finite

_NEAR = 0.55  # the share of the other rows that a sum must come near, to be worth a fit
_SHARES = (0.012, 0.0015, 0.0003)  # of a value that is near, by the count of terms
_FARTHEST = 1e12  # tolerances; a product of such misses stays within a float

compiled: Callable[[str], Expression] = lru_cache(maxsize=4_096)(parse_expression)


@dataclass(frozen=True)
class Guess:
    """A formula whose constants are only roughly known. `p` and `q` are exponents."""

    template: str
    constants: Mapping[str, float]
    cost: float  # of choosing this formula among all, as the logarithm of the odds against it
    family: str
    promise: float = np.inf  # a rough measure of its evidence
    title: Callable[[Mapping[str, float]], str] | None = None  # given the constants
    labels: Mapping[str, tuple[float, ...]] = field(default_factory=dict)


class Link(NamedTuple):
    """The function of the values that is a sum of terms, and its slope."""

    of: Callable[[FloatArray], FloatArray]
    slope: Callable[[FloatArray], FloatArray]


PLAIN = Link(lambda y: y, np.ones_like)
LOGARITHM = Link(lambda y: np.log(np.abs(y)), np.reciprocal)
RECIPROCAL = Link(np.reciprocal, lambda y: y**-2.0)
SQUARE = Link(np.square, lambda y: 2 * y)


class Screened(NamedTuple):
    """For each sum: its best coefficients, and whether it came near enough."""

    coefficients: FloatArray
    promise: FloatArray
    near: FloatArray

    def best(self, costs: FloatArray | float, most: int = 2) -> Iterator[tuple[int, float]]:
        """The indices of those that are worth a fit, each with its promise less its cost."""
        worth = np.where(self.near >= _NEAR, self.promise - costs, -np.inf)
        for index in np.argsort(-worth)[:most].tolist():
            if worth[index] > -np.inf:
                yield index, float(worth[index])


def screen(few: Sample, terms: FloatArray, link: Link = PLAIN, slack: float = 1) -> Screened:
    """`terms` has a row of terms for each sum, and each term a value for each row of `few`."""
    sums, count, rows = terms.shape
    if rows < count + 2:
        return Screened(np.zeros((sums, count)), np.zeros(sums), np.zeros(sums))
    aim, digits, widest, room, chance = _yardstick(few, link, slack, count)
    sets = _sets_of_rows(rows, count)
    coefficients = _solve(terms[:, :, sets].transpose(0, 2, 3, 1), aim[sets])
    # In place, since a fresh array of this size costs more than the arithmetic on it.
    misses = coefficients * terms if count == 1 else coefficients @ terms
    misses -= aim
    np.abs(misses, out=misses)
    misses /= digits
    np.fmin(misses, _FARTHEST, out=misses)
    factors = np.minimum(misses, widest)
    factors += 0.5
    misfits = np.log(factors.prod(axis=2))
    best = np.arange(sums), misfits.argmin(axis=1)
    near = ((misses[best] <= room).sum(axis=1) - count) / (rows - count)
    promise = chance - misfits[best] - count * (chance / rows + 3)
    return Screened(coefficients[best], promise, near)


class _Yardstick(NamedTuple):
    """What the sums are measured against, on each row."""

    aim: FloatArray
    digits: FloatArray  # the worth of a last digit, through the link
    widest: FloatArray  # in last digits, the miss beyond which all count alike
    room: FloatArray  # and the miss that is still near
    chance: float  # the misfit of all the rows by chance alone


@lru_cache(maxsize=32)  # family after family is screened on the same rows
def _yardstick(few: Sample, link: Link, slack: float, count: int) -> _Yardstick:
    y, units = few.target.values, few.target.padded_units
    windows, share = few.windows / units, slack * _SHARES[min(count, len(_SHARES)) - 1]
    room = np.minimum(3 * slack + share * np.abs(y) / units, windows / 4 + 0.5)
    digits = np.abs(link.slope(y)) * units
    return _Yardstick(link.of(y), digits, windows * 5, room, np.log(windows).sum())


def evaluate(text: str, values: Mapping[str, FloatArray], rows: int) -> FloatArray:
    return np.asarray(compiled(text)(values) + np.zeros(rows))


@lru_cache(maxsize=256)
def _sets_of_rows(rows: int, count: int) -> IntArray:
    """Each set has a row of each stretch, so that it spans the table; they overlap little."""
    rng, sets = np.random.default_rng(0), min(3 + 2 * count, 10)
    if count == 1:
        return np.linspace(0, rows - 1, sets).round().astype(int)[:, None]
    stretches = np.array_split(np.arange(rows), count)
    drawn = [np.concatenate([rng.permutation(s) for _ in range(sets)])[:sets] for s in stretches]
    return np.array(drawn).T


def _solve(matrices: FloatArray, aims: FloatArray) -> FloatArray:
    """NaN where a set of rows does not settle the coefficients."""
    count = matrices.shape[-1]
    if count == 1:
        return aims / matrices[..., 0]
    if count == 2:
        (a, b), (c, d) = matrices.transpose(2, 3, 0, 1)
        u, v = aims.T
        determinants, solved = a * d - b * c, np.empty(matrices.shape[:-1])
        solved[..., 0] = (d * u - b * v) / determinants
        solved[..., 1] = (a * v - c * u) / determinants
        return solved
    scales = np.abs(matrices).max(axis=-2, keepdims=True)
    matrices = finite(matrices / scales)
    singular = ~(np.abs(np.linalg.det(matrices)) > 1e-30)
    matrices[singular] = np.eye(count)
    solved = np.linalg.solve(matrices, aims[..., None])[..., 0] / scales[..., 0, :]
    solved[singular] = np.nan
    return np.asarray(solved)
