"""The values whose law is sought, with the inputs that they may depend on."""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.sheet import IntArray
from tablegen.tables.evaluation import BoolArray
from tablegen.tables.numbers import EXACT_PLACE
from tablegen.verification.accuracy.printing import fraction_rule, last_places, magnitudes

AGREEING = 0.69  # the share of values near a formula, below which it is no law
_FITTED = 240  # rows; the others of a longer table are first met when it is checked
_FEW = 12
_SCREENED = 18
_FINEST = 1e-12  # the share of a value to which floats can be trusted


@dataclass(frozen=True, eq=False)
class Series:
    """Numbers, each with the worth of its last digit. That is zero for exact labels."""

    values: FloatArray
    units: FloatArray
    padded_units: FloatArray  # the same, if final zeros only fill a value out, as in 211,600
    heading: str = ""

    @classmethod
    def printed(cls, values: FloatArray, places: IntArray, heading: str = "") -> "Series":
        values = np.where(np.isfinite(values), values, np.nan)
        units, known = np.float64(10) ** places, np.isfinite(values)
        if (fractions := known & (places == EXACT_PLACE) & (np.abs(values) > 1e-3)).any():
            rule = fraction_rule(values[known], places[known])
            fractions &= np.abs(values * 128 - np.rint(values * 128)) < 1e-12
            step = 1 / rule.parts if rule and rule.parts > 1 else 1 / 64
            units = np.where(fractions | (known & bool(rule and rule.parts > 1)), step, units)
        units, leads = np.fmax(units, _FINEST * np.abs(values)), magnitudes(values) + 1
        figures = (leads - last_places(finite(values), places))[known]
        usual = max(middle(figures, 0.8), 2) if known.any() else 0
        return cls(values, units, np.maximum(units, 10.0 ** (leads - usual)), heading)

    @classmethod
    def exact(cls, values: FloatArray) -> "Series":
        return cls(values, np.zeros(len(values)), np.zeros(len(values)))

    def __getitem__(self, rows: IntArray | BoolArray) -> "Series":
        return Series(self.values[rows], self.units[rows], self.padded_units[rows], self.heading)

    @cached_property
    def steps(self) -> int:
        """How many different ones lie between its values."""
        return len(np.unique(np.diff(self._distinct).astype(np.float32)))

    @cached_property
    def is_even(self) -> bool:
        """Whether it runs in a few even steps, as labels do that were chosen and not rounded."""
        return self.steps <= max((len(self._distinct) - 1) / 3, 1)

    @cached_property
    def _distinct(self) -> FloatArray:
        return np.unique(self.values[np.isfinite(self.values)])

    @property
    def is_round(self) -> bool:
        """Whether most values end in spare zeros, as those do that were chosen."""
        known = np.isfinite(self.values)
        return bool((self.padded_units > 1.1 * self.units)[known].mean() > 0.5)

    def as_input(self) -> "Series":
        return replace(self, units=np.zeros(len(self.values))) if self.is_even else self


@dataclass(frozen=True, eq=False)
class Sample:
    target: Series
    inputs: Mapping[str, Series]  # the first is the table's own argument
    is_grid: bool = False
    caption: str = ""
    singly: bool = False  # whether a law may draw on only one of its inputs
    agreeing: float = AGREEING
    _roughness: dict[str, float] = field(default_factory=dict, init=False, repr=False)
    _narrowed: dict[tuple[str, ...], "Sample"] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of(
        cls, target: Series, inputs: Mapping[str, Series], is_grid: bool = False, caption: str = ""
    ) -> "Sample":
        """The rows that hold a value, and the inputs that most of them have."""
        rows = np.flatnonzero(np.isfinite(target.values))
        rows = rows[spread_over(len(rows), _FITTED)]
        kept = {name: series[rows] for name, series in inputs.items()}
        kept = {name: one for name, one in kept.items() if _is_usable(one.values)}
        return cls(target[rows], kept, is_grid, caption)

    def only(self, *names: str) -> "Sample":
        """With these inputs alone, and the rows that have them. One that recurs proves no more."""
        if names not in self._narrowed:  # guess after guess asks for the same
            self._narrowed[names] = self._with_only(names)
        return self._narrowed[names]

    def _with_only(self, names: tuple[str, ...]) -> "Sample":
        table = np.array([self.target.values, *(self.inputs[name].values for name in names)]).T
        last = {row.tobytes(): at for at, row in enumerate(table)}
        rows = np.sort(np.fromiter(last.values(), int))
        rows = rows[np.isfinite(table[rows]).all(axis=1)]
        if len(rows) == len(self):
            return self._alike(inputs={name: self.inputs[name] for name in names})
        inputs = {name: self.inputs[name][rows] for name in names}
        return replace(self, target=self.target[rows], inputs=inputs)

    def with_agreeing(self, share: float) -> "Sample":
        return self._alike(agreeing=share)

    def _alike(self, **changes: Any) -> "Sample":
        """Of the same values, whose windows need not be worked out again."""
        other = replace(self, **changes)
        vars(other)["windows"] = self.windows
        return other

    def __len__(self) -> int:
        return len(self.target.values)

    @property
    def joins_inputs(self) -> bool:
        return len(self.inputs) > 1 and not self.singly

    @cached_property
    def points(self) -> dict[str, FloatArray]:
        return {name: series.values for name, series in self.inputs.items()}

    @cached_property
    def windows(self) -> FloatArray:
        """The span within which chance would put each value: that of the nearest fifth of them."""
        distinct, rank = np.unique(self.target.values, return_inverse=True)
        reach, last = max(round(len(distinct) / 10), 1), len(distinct) - 1
        low, high = (rank - reach).clip(0, last), (rank + reach).clip(0, last)
        up = (distinct[high] - distinct[rank]) / (high - rank)
        down = (distinct[rank] - distinct[low]) / (rank - low)
        spans = finite(
            2
            * reach
            * np.fmin((up + down) / 2, np.fmin(up, down) * np.where(np.isnan(up + down), 1, 2))
        )
        widest = np.maximum(np.abs(self.target.values), middle(spans))  # beside a wild value
        return np.asarray(np.maximum(np.minimum(spans, widest), self.target.units))

    @cached_property
    def screened(self) -> "Sample":
        """A few rows, the fullest, on which all the members of a family are tried at once."""
        full = np.isfinite(list(self.points.values())).sum(axis=0) + (self.target.values != 0)
        rows = np.flatnonzero(full >= np.sort(full)[::-1][min(_SCREENED, len(full)) - 1])
        rows = rows[spread_over(len(rows), _SCREENED + 6 * self.is_grid)]
        inputs = {name: one[rows] for name, one in self.inputs.items()}
        few = replace(self, target=self.target[rows], inputs=inputs)
        vars(few)["windows"] = self.windows[rows]
        return few

    def roughness(self, name: str) -> float:
        """How far the values lie from a smooth curve along an input, where rounding makes it 1."""
        if name not in self._roughness:
            others = [v for n, v in self.points.items() if n != name] if self.is_grid else []
            order = np.lexsort((self.points[name], *others))
            self._roughness[name] = _roughness(self.points[name][order], self.target[order])
        return self._roughness[name]

    def is_smooth(self, name: str) -> bool:
        """Whether the values may be a function of this input alone."""
        room = middle(self.windows / self.target.padded_units)
        if len(self) <= _FEW:  # one wrong value would spoil nearly every cubic
            rises = np.sign(np.diff(self.target.values[np.argsort(self.points[name])]))
            if abs(rises.sum()) >= len(rises) - 2:
                return True
        return bool(self.roughness(name) <= max(2.5, room / 25))


@lru_cache(maxsize=512)
def spread_over(count: int, size: int) -> IntArray:
    """One index of each stretch, so that no period of the rows is met; always the same ones."""
    if count <= size:
        return np.arange(count)
    edges = np.linspace(0, count, size + 1).astype(int)
    return np.asarray(np.random.default_rng(0).integers(edges[:-1], edges[1:]))


def _is_usable(values: FloatArray) -> bool:
    known = values[np.isfinite(values)]
    return len(known) >= 0.6 * len(values) and len(known) > 0 and known.min() < known.max()


def _roughness(x: FloatArray, y: Series) -> float:
    """By the cubic through four neighbours, on the best of linear and logarithmic scales.

    A wrong value spoils five such cubics, so spikes are left out, and a low quantile is taken.
    """
    kept = np.flatnonzero(np.isfinite(x) & np.append(True, np.diff(x) != 0))
    rises = np.sign(np.diff(y.values[kept]))
    spikes = np.flatnonzero(rises[1:] * rises[:-1] < 0) + 1
    if len(spikes) <= 0.4 * (len(kept) - 5):
        kept = np.delete(kept, spikes)
    elif len(in_order := _longest_in_order(y.values[kept])) >= max(0.78 * len(kept), 10):
        kept = kept[in_order]
    if len(kept) < 5:
        return np.inf
    reach = 2 if len(kept) > 7 else 1
    centres = kept[reach:-reach]
    steps = [step for step in range(-reach, reach + 1) if step]
    around = kept[np.arange(reach, len(kept) - reach) + np.array(steps)[:, None]]
    scales, v = np.array([x, np.log(np.abs(x))]), y.values
    nodes, at = scales[:, around], scales[:, centres]
    ratios = (at[:, None, None] - nodes[:, None]) / (nodes[:, :, None] - nodes[:, None])
    ratios[:, np.arange(len(steps)), np.arange(len(steps))] = 1
    weights = ratios.prod(axis=2)
    linear = (weights * v[around]).sum(axis=1)
    geometric = np.exp((weights * np.log(np.abs(v))[around]).sum(axis=1)) * np.sign(v[centres])
    misses = np.abs(np.vstack([linear, geometric]) - v[centres]) / y.padded_units[centres]
    low = np.sort(np.fmin(misses, np.inf), axis=1)[:, int(0.2 * len(centres))]
    return max(float(low.min()) / 0.11, 1.0)  # 0.11 last digits is what rounding alone gives


def _longest_in_order(values: FloatArray) -> list[int]:
    """The indices of the most values that rise, or fall if the whole does.

    >>> _longest_in_order(np.array([1, 2, 9, 4, 5, 0, 7]))
    [0, 1, 3, 4, 6]
    """
    half = len(values) // 2
    sign = 1 if not half or middle(values[half:]) >= middle(values[:half]) else -1
    lasts: list[float] = []
    runs: list[list[int]] = [[]]
    for index, value in enumerate((sign * values).tolist()):
        at = bisect_right(lasts, value)
        lasts[at : at + 1], runs[at + 1 : at + 2] = [value], [[*runs[at], index]]
    return runs[-1]


def finite(values: FloatArray) -> FloatArray:
    """With zero for what is not. NumPy's own function takes ten times as long on short arrays."""
    return np.where(np.isfinite(values), values, 0)


def middle(values: FloatArray | IntArray, share: float = 0.5) -> float:
    """The median or another quantile, with no interpolation, and as much quicker."""
    return float(np.sort(values)[int(share * len(values))])
