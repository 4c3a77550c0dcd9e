"""The one measure by which readings are ranked: the evidence that their values follow the formula.

Each value brings the logarithm of how much nearer it lies than chance would put it. A value that
misses brings nothing, and so does one that is left out: no reading gains by dropping an error.
"""

from dataclasses import dataclass

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.sheet import IntArray
from tablegen.reading.source import Source
from tablegen.reading.transcript import Panel, Transcript

_SAMPLE = 500
_CHANCE = 0.06  # the share of a value within which chance often puts it
_ROUGHLY = 0.03
_BY_CHANCE = 0.25  # the share of values that may agree though the reading is wrong
_MOST = 6.0  # that one value brings
_COARSE = 0.7  # that a value of one or two digits brings, when it is exact
_FACTOR_DISCOUNT = 0.5  # on the evidence for a formula that fits but for a common factor


@dataclass(frozen=True)
class Fit:
    """The counts are of values."""

    count: float = 0
    evidence: float = 0
    exact: float = 0  # within a last digit
    agreeing: float = 0  # within a few per cent
    in_proportion: float = 0  # the same, once a common factor is taken out
    decades: float = 0  # the median of their misses, as a power of ten, times their count

    def __add__(self, other: "Fit") -> "Fit":
        return Fit(*(a + b for a, b in zip(vars(self).values(), vars(other).values(), strict=True)))

    def share(self, count: float) -> float:
        return count / max(self.count, 1)

    @property
    def good(self) -> bool:
        return self.share(self.agreeing) >= 0.5

    @property
    def sharpness(self) -> float:
        return self.share(self.evidence)

    @property
    def distance(self) -> float:
        return self.decades / self.count if self.count else np.inf

    def rivals(self, best: "Fit") -> bool:
        """Whether it fits so nearly as well that it follows the same formula."""
        if not best.good:
            return abs(self.distance - best.distance) < 0.005
        often_exact = self.share(self.exact) >= 0.5 and self.sharpness >= 0.25 * best.sharpness
        return self.good and (self.sharpness >= 0.4 * best.sharpness or often_exact)


@np.errstate(all="ignore")
def measure(source: Source, panel: Panel, *, factor: bool = True) -> Fit:
    """With `factor`, values that follow the formula but for a common factor count for half."""
    transcript = Transcript(source, [panel])
    cells = np.flatnonzero(np.isfinite(panel.values.value))
    count = len(cells)
    if count > _SAMPLE:
        cells = cells[np.random.default_rng(0).integers(count, size=_SAMPLE)]
    if not count:
        return Fit()
    printed, expected = panel.values.value[cells], transcript.compute(cells)
    units = np.power(10.0, panel.values.place[cells], dtype=np.float64)
    evidence, exact, agreeing = _nearness(printed, expected, units, _CHANCE)
    in_proportion, total = agreeing, float(evidence.sum()) * (agreeing.mean() >= _BY_CHANCE)
    if factor and agreeing.mean() < 0.9:
        scaled, chance = _scaled(printed, expected, transcript.quantity[cells])
        other, _, in_proportion = _nearness(printed, scaled, units, chance)
        in_proportion &= other > 0
        fitted = 2 * _MOST * len(transcript.quantities)  # any factor fits a value or two
        if in_proportion.mean() >= 2 * _BY_CHANCE:
            total = max(total, _FACTOR_DISCOUNT * (float(other.sum()) - fitted))
    decades = np.median(np.fmin(np.abs(np.log10(np.abs(printed / expected))), 9))
    tallies = (total, exact.sum(), agreeing.sum(), in_proportion.sum(), decades * len(cells))
    return Fit(count, *(float(tally) * count / len(cells) for tally in tallies))


def _nearness(
    printed: FloatArray, expected: FloatArray, units: FloatArray, chance: FloatArray | float
) -> tuple[FloatArray, np.ndarray, np.ndarray]:
    miss, size = np.abs(printed - expected), np.abs(expected)
    agreeing = (miss <= units + _ROUGHLY * size) & (miss <= size / 2 + units / 2)
    exact = agreeing & (miss <= units)
    evidence = np.log(chance * size / np.maximum(miss, units / 2))
    telling = exact & (printed != 0) & (chance >= _CHANCE)
    return np.minimum(np.fmax(evidence, _COARSE * telling), _MOST), exact, agreeing


def _scaled(
    printed: FloatArray, expected: FloatArray, quantity: IntArray
) -> tuple[FloatArray, FloatArray]:
    """Each quantity by its own factor. Values that hardly vary are in proportion by chance."""
    scaled, chance = np.full(len(printed), np.nan), np.zeros(len(printed))
    ratios = printed / expected
    for index in np.unique(quantity):
        own = quantity == index
        if (usable := own & np.isfinite(ratios) & (ratios != 0)).sum() > 2:
            scaled[own] = expected[own] * np.median(ratios[usable])
            chance[own] = min(float(np.log(np.abs(printed[usable])).std()) / 5, 0.99 * _CHANCE)
    return scaled, chance
