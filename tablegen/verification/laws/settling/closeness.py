"""How closely a formula gives the printed values, and what that is worth against chance."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.sheet import IntArray
from tablegen.verification.laws.samples import Sample

# The chances that a value lies anywhere within so many tolerances; and that it is a blunder.
REACH = 3
_ZONES = ((REACH, 0.05), (1.6, 0.17), (1, 0.75))
_BLUNDER = 0.03
_WIDTHS = np.array([width for width, _ in _ZONES])[:, None, None]
_DENSITIES = np.cumsum([chance / width for width, chance in _ZONES])[:, None, None]
_SHARES = np.array([1e-7, 2e-6, 1e-5, 4e-5, 1.5e-4, 4e-4, 1e-3, 2.5e-3, 6e-3, 0.02, 0.1])


@dataclass(frozen=True, eq=False)
class Levels:
    """The accuracies that a table may have been worked to: a row of each array for each."""

    shifts: FloatArray  # what is to be added to a value that was truncated
    own: FloatArray  # tolerances
    leeway: FloatArray  # further tolerance, for inputs that are printed rounded
    windows: FloatArray
    agreeing: float

    @classmethod
    def of(cls, sample: Sample, leeway: FloatArray) -> "Levels":
        y, units, padded = sample.target.values, sample.target.units, sample.target.padded_units
        finest = np.minimum(units, np.sort(units)[len(units) // 7])
        halves = [one / 2 for one in (padded, finest) if (one != units).any()]
        own = [units / 2, units / 2, units / 4, units / 30, *halves, padded, 2 * padded, 6 * padded]
        own += list(padded / 2 + _SHARES[:, None] * np.abs(y))
        shifts = np.zeros((len(own), len(y)))
        shifts[1] = np.sign(y) * units / 2
        leeways = [0 * y, leeway] if leeway.any() else [0 * y]
        return cls(
            np.concatenate([shifts] * len(leeways)),
            np.array(own * len(leeways)) * 1.03,
            np.repeat(leeways, len(own), axis=0),
            sample.windows,
            sample.agreeing,
        )

    def __getitem__(self, rows: IntArray) -> "Levels":
        return Levels(
            self.shifts[rows], self.own[rows], self.leeway[rows], self.windows, self.agreeing
        )

    @cached_property
    def tolerances(self) -> FloatArray:
        return self.own + self.leeway

    @cached_property
    def _steps(self) -> FloatArray:
        """What a value gains by each zone that it lies in, over the wider one."""
        odds = self.windows / (2 * self.tolerances)
        gains = np.log1p(_DENSITIES * odds / _BLUNDER)
        return np.concatenate([gains[:1], gains[1:] - gains[:-1]])

    def gains(self, misses: FloatArray) -> FloatArray:
        """At each level, the logarithm of how much likelier the values are than by chance.

        `misses` are printed less computed, with a row for each trial or not.
        """
        off = np.abs(misses[..., None, :] + self.shifts) / self.tolerances
        inside, count = off[..., None, :, :] <= _WIDTHS, off.shape[-1]
        gains = np.vecdot(self._steps, inside).sum(axis=-2) + count * np.log(_BLUNDER)
        gains[inside[..., 0, :, :].sum(axis=-1) < self.agreeing * count] = -np.inf
        return np.asarray(gains)
