"""Each value of each series set against its neighbours, with those that stray left out."""

from typing import NamedTuple

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.sheet import IntArray
from tablegen.tables.evaluation import BoolArray
from tablegen.tables.numbers import EXACT_PLACE
from tablegen.verification.accuracy.noise import Tolerance
from tablegen.verification.accuracy.printing import last_places
from tablegen.verification.neighbours.interpolation import WIDTH, Estimate, Neighbours, estimate
from tablegen.verification.neighbours.series import SHORTEST, Series

_BATCH = 1_000  # values at once, so that the work stays in the processor's cache
_ROUNDS = 6
_REACH = 4.0  # times the roughness around it, within which a value is in line
_ROUGH = 0.2  # a series whose values are known to no less of a step follows no curve
_MOST_STRAYS = 0.3  # the share of a smooth series that may be out of line
_FEWEST_GOOD = 0.64  # with more set aside, the rest of any series would look smooth
_BLIND = 0.25  # a cell that could be off by this share of its value has not been checked


class Bounds(NamedTuple):
    value: FloatArray
    tolerance: FloatArray  # within which a value is in line
    rounding: FloatArray  # the most that rounding alone can make it miss
    window: FloatArray  # within which a repaired value must lie
    exact: BoolArray  # whether the neighbours show little but their rounding


class Survey:
    """The arrays have an entry for each of `series`. `y` is NaN where a cell is not a number."""

    def __init__(
        self, series: Series, y: FloatArray, places: IntArray, imposed: Tolerance | None
    ) -> None:
        self.series, self.y, self._imposed = series, y, imposed
        self._of = np.cumsum(np.diff(series.series, prepend=-1) != 0) - 1
        self._edges = np.searchsorted(self._of, np.arange(self._of.max(initial=-1) + 2))
        self.unit = self._units(places)
        self._own_unit = np.maximum(self.unit, np.where(np.isfinite(y), 10.0**places, 0))
        self._everything = np.arange(len(y))
        self._read = np.isfinite(y) & ~self._blank_zeros()
        self.good = self._read & ~self._far_out()
        self._found = self._estimate(self._everything)
        self._set_strays_aside()
        self._noise = self._usual(self._excess(), 0.6)
        self._take_back_the_innocent()
        self.bounds = self._bounds()
        self.miss = np.abs(y - self.bounds.value)
        self.stray = ~self._in_line() & np.isfinite(self.bounds.value)
        self.at_end = self._at_end()
        self.smooth = self._is_smooth()

    def beside(self, values: FloatArray, step: int, fill: float = np.nan) -> FloatArray:
        """Those so many entries further on in the same series."""
        there = (np.arange(len(values)) + step).clip(0, len(values) - 1)
        inside = (self._of[there] == self._of) & (there - np.arange(len(values)) == step)
        return np.where(inside, values[there], fill)

    @property
    def seen(self) -> BoolArray:
        """Whether the neighbours say enough of a value for it to count as checked."""
        value, tolerance = self.bounds.value, self.bounds.tolerance
        scale = np.maximum(np.abs(value), self._usual(np.abs(self.y), 0.5) / 10)
        close = (tolerance <= _BLIND * scale + 2.5 * self.unit) | (self.miss > 2 * tolerance)
        blank = (self.y == 0) & (self.stray | ~self._read)
        return np.asarray(self.smooth & close & ~blank)

    def _units(self, places: IntArray) -> FloatArray:
        """The last digit in use around each value, which a dropped or a padded zero hides."""
        y = np.where(np.isfinite(self.y), self.y, 0)
        own = np.where(y == 0, np.nan, 10.0 ** last_places(y, places))
        if (fractions := places == EXACT_PLACE).any():
            for parts in (128, 64, 32, 16, 8, 4, 2):
                own[fractions & (y * parts % 1 == 0) & (y != 0)] = 1 / parts
        printed = np.where(np.isnan(own), np.nan, 10.0**places)
        last, shown = (np.array([self.beside(v, s) for s in range(-3, 4)]) for v in (own, printed))
        # Each side is asked apart, since the last digit moves where the values pass a power of ten.
        # Two values may well end in a zero by chance.
        sides = [
            np.fmin.reduce(
                np.where(np.isfinite(last[side]).sum(axis=0) > 2, last[side], shown[side])
            )
            for side in (slice(0, 4), slice(3, 7))
        ]
        units = np.fmax(*sides)
        return np.maximum(np.where(np.isnan(units), 10.0**places, units), 1e-14 * np.abs(y))

    def _blank_zeros(self) -> BoolArray:
        """A run of zeros stands for blanks, or for a floor; it lies on no curve."""
        before, after = self.beside(self.y, -1), self.beside(self.y, 1)
        return np.asarray((self.y == 0) & ((before == 0) | (after == 0)))

    def _far_out(self) -> BoolArray:
        """Many steps from the median of their place. Side by side, they would hide one another."""
        around = np.array([self.beside(self.y, step) for step in range(-3, 4)])
        step = np.sort(np.abs(np.diff(around, axis=0)), axis=0)[1]
        return np.asarray(np.abs(self.y - np.median(around, axis=0)) > 20 * (step + self.unit))

    def _usual(self, values: FloatArray, share: float) -> FloatArray:
        """For each entry, a quantile of the finite `values` of its series."""
        known = np.isfinite(values)
        ordered = values[np.lexsort((np.where(known, values, np.inf), self._of))]
        counts = np.bincount(self._of, known)
        at = self._edges[:-1] + (share * counts).astype(int)
        return np.asarray(np.where(counts > 0, ordered[at], np.nan)[self._of])

    def _estimate(self, entries: IntArray, side: int = 0) -> Estimate:
        """From the good neighbours of each; with `side`, from those before or after it only."""
        usable = np.append(np.flatnonzero(self.good), 0)
        ranks = np.concatenate([[0], np.cumsum(self.good)])
        found = Estimate(*(np.empty(len(entries)) for _ in Estimate._fields))
        for start in range(0, len(entries), _BATCH):
            batch = slice(start, start + _BATCH)
            some = entries[batch]
            own, rank, of = self.good[some], ranks[some], self._of[some]
            low = rank if side > 0 else ranks[self._edges[of]]
            high = rank if side < 0 else ranks[self._edges[of + 1]] - own
            first = np.maximum(np.minimum(rank - WIDTH // 2, high - WIDTH), low)
            slots = first + np.arange(WIDTH)[:, None]
            near = usable[np.minimum(slots + (own & (slots >= rank)), len(usable) - 1)]
            count = np.minimum(high - first, WIDTH)
            around = Neighbours(
                self.series.x[near], self.y[near], self.unit[near], count, rank - first
            )
            for whole, part in zip(found, estimate(self.series.x[some], around), strict=True):
                whole[batch] = part
        return found

    def _turn(self, changed: BoolArray) -> None:
        """Set these aside, or take them back, and estimate their neighbours again."""
        self.good ^= changed
        ranks, marked = np.cumsum(self.good), np.flatnonzero(changed)
        after = np.searchsorted(marked, self._everything)
        near = np.zeros(len(changed), dtype=bool)
        for other in (marked[np.maximum(after - 1, 0)], marked[np.minimum(after, len(marked) - 1)]):
            near |= (self._of[other] == self._of) & (np.abs(ranks[other] - ranks) <= WIDTH)
        entries = np.flatnonzero(near)
        anew = self._estimate(entries)
        for whole, part in zip(self._found, anew, strict=True):
            whole[entries] = part

    def _excess(self) -> FloatArray:
        """The miss of each good value, where 1 is the most that rounding explains."""
        misses = np.abs(self.y - self._found.value) / (self._found.rounding + self.unit / 2)
        return np.where(self.good, misses, np.nan)

    def _set_strays_aside(self) -> None:
        """A wrong value makes its neighbours miss too, so only the worst around goes at once."""
        least = np.maximum(_FEWEST_GOOD * np.bincount(self._of, self._read), SHORTEST - 1)
        for _ in range(_ROUNDS):
            excess, found = self._excess(), self._found
            odd = np.abs(self.y - found.value) / (found.error + self.unit / 2)
            apart = excess / np.maximum(self._usual(excess, 0.35), 0.3)
            suspect = (odd > 3) | ((odd > 1) & (apart > 5))
            odd = np.where(self.good & suspect, odd, 0)
            peaks = odd > 0
            for step in (1, 2):
                peaks &= (odd >= self.beside(odd, -step, 0)) & (odd > self.beside(odd, step, 0))
            peaks &= (np.bincount(self._of, self.good & ~peaks) >= least - 1)[self._of]
            peaks &= (np.bincount(self._of, self.good) > least)[self._of]
            if not peaks.any():
                break
            self._turn(peaks)

    def _take_back_the_innocent(self) -> None:
        for _ in range(_ROUNDS):
            innocent = self._read & ~self.good & self._in_line()
            if not innocent.any():
                break
            self._turn(innocent)

    def _bounds(self) -> Bounds:
        """An imposed tolerance replaces the margin, but not what the neighbours cannot tell."""
        found, unit = self._found, self.unit
        rounding = found.rounding + unit / 2
        rough = np.fmax(found.error + unit / 2, 1.5 * self._noise * rounding)
        beyond = rough - rounding
        tolerance = rounding + unit + _REACH * beyond
        if imposed := self._imposed:
            allowed = imposed.relative * np.abs(found.value) + imposed.absolute
            tolerance = rough + allowed + imposed.digits * unit
        return Bounds(found.value, tolerance, rounding, rounding + 1.5 * beyond, beyond <= rounding)

    def _in_line(self) -> BoolArray:
        """So is a value with fewer digits that is right in its own, and one at a kink or a jump."""
        bounds, x = self._bounds(), self.series.x
        miss = np.abs(self.y - bounds.value)
        short = np.where(miss < np.abs(bounds.value) / 4, self._own_unit - self.unit, 0)
        fine = miss <= bounds.tolerance + short
        for side in (-1, 1):
            (x1, x2), (y1, y2) = ([self.beside(v, n * side) for n in (1, 2)] for v in (x, self.y))
            straight = y1 + (y1 - y2) * (x - x1) / (x1 - x2)
            fine |= np.abs(self.y - straight) < np.minimum(self.unit / 2, miss / 3)
            entries = np.flatnonzero(~fine & np.isfinite(miss))
            onward = self._estimate(entries, side)
            room = np.minimum(miss[entries] / 3, 2 * onward.error + self.unit[entries])
            fine[entries] = np.abs(self.y[entries] - onward.value) <= room
        return np.asarray(fine)

    def _at_end(self) -> BoolArray:
        """Whether it has no good value on one side, or only one among strays."""
        ranks = np.concatenate([[0], np.cumsum(self.good)])
        first, stop = self._edges[self._of], self._edges[self._of + 1]
        good = (ranks[:-1] - ranks[first], ranks[stop] - ranks[1:])
        there = (self._everything - first, stop - 1 - self._everything)
        return np.asarray((np.array(good) < np.clip(there, 1, 2)).any(axis=0))

    def _is_smooth(self) -> BoolArray:
        """Whether each entry's series follows a curve: it moves, and by far more than it shakes.

        Measurements, prices and page numbers shake by as much as they move from row to row.
        """
        y, found = np.where(self.good, self.y, np.nan), self._found
        onward = np.abs(y - self.beside(y, 1))
        steps = (onward + self.beside(onward, -1)) / 2
        steps = np.where(np.isnan(steps), np.fmax(onward, self.beside(onward, -1)), steps)
        room = _ROUGH * steps + self.unit / 2
        if self._imposed:
            room = np.maximum(room, self._imposed.relative * np.abs(y) + self._imposed.absolute)
        shake = self._usual(np.where(steps > 0, (found.error - found.rounding) / room, np.nan), 0.5)
        for lines in np.unique(self.series.lines[np.isnan(shake)]).tolist():
            # Too few are left of such a series, so it is taken to be as those beside it.
            alike = self.series.lines == lines
            if (known := shake[alike & ~np.isnan(shake)]).size > alike.sum() / 2:
                shake[alike & np.isnan(shake)] = np.quantile(known, 0.9)
        moves = np.bincount(self._of, onward > 0) >= SHORTEST - 3
        strays = np.bincount(self._of, self.stray & self._read) / np.bincount(self._of, self._read)
        return np.asarray((shake <= 1) & (moves & (strays <= _MOST_STRAYS))[self._of])
