"""A second witness: the digits of a table, learnt from the table itself.

The recogniser knows every face a little, and may take each clogged 3 of a page for an 8. But a
table is set in one face, so its 3s are all alike. The digits that the recogniser is sure of give a
model of each, and every digit is then set against those. Nothing that a formula expects enters it.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.formats.scan.marks import INKED, stretches
from tablegen.reading.formats.scan.strips import Crop

_WINDOW = 15, 21  # samples across and down, of which a digit is 16 high
_RISE = 1.5  # the weight of its height in the line, by which old-style figures differ
_FEATURES = 40
_FEWEST = 30  # digits from which a face is learnt
_FEWEST_ALIKE = 3
_ROUNDS = 3
# Squared distances from a model, as multiples of the usual one.
_UNLIKE = 6.0  # beyond this, a mark is no more like one digit than another
_UNKNOWN = 2.5  # is assumed of a digit that the table has too few of


class Pieces(NamedTuple):
    """A crop, cut where its ink parts."""

    digits: list[tuple[int, int]]  # from and to which column of pixels
    points: list[int]  # for each dot, the count of digits before it
    steps: FloatArray  # from the middle of each digit to that of the next

    @classmethod
    def of(cls, crop: Crop) -> "Pieces":
        digits: list[tuple[int, int]] = []
        for start, stop, is_tall in _runs(crop):
            count = max(round((stop - start) / (1.12 * crop.width) - 0.1), 1)  # digits may touch
            cuts = np.linspace(start, stop, count + 1).astype(int).tolist()
            digits += pairwise(cuts) if is_tall else ()
        middles = np.array([(start + stop) / 2 for start, stop in digits])
        points = {
            int(np.searchsorted(middles, x))
            for x in crop.dots
            if digits and (x < digits[0][0] or middles[0] < x < middles[-1])
        }
        return cls(digits, sorted(points), np.diff(middles))

    def plain_steps(self, text: str) -> FloatArray:
        """Those with nothing between, in the ink or in a text of as many digits."""
        between = re.split("[0-9]", text)[1:-1]
        return self.steps[[not one and at not in self.points for at, one in enumerate(between, 1)]]


def _runs(crop: Crop) -> list[tuple[int, int, bool]]:
    """Of inked columns, and whether each is as tall as a digit. A 0 may be in two halves."""
    inked = crop.ink >= INKED
    middle = int(np.median(np.nonzero(inked)[0])) if inked.any() else 0
    for x in map(int, crop.dots):  # which may reach under the digit on either side
        inked[:, x] &= inked[:middle, x].any() and inked[:, x].sum() > 0.45 * crop.height
    runs: list[tuple[int, int, bool]] = []
    for start, stop in stretches(inked.sum(axis=0) > 0):
        rows = np.flatnonzero(inked[:, start:stop].any(axis=1))
        top, foot = int(rows[0]), int(rows[-1])
        is_tall = foot - top >= 0.42 * crop.height and top < middle < foot  # not , or °
        if runs and (is_tall or runs[-1][2]):
            first, last, _ = runs[-1]
            if stop - first <= 1.15 * crop.width and start - last <= 0.12 * crop.height:
                runs[-1] = first, stop, True
                continue
        runs.append((start, stop, is_tall))
    return runs


def shapes_of(crop: Crop, pieces: Pieces, middle: float) -> FloatArray:
    """Each digit as a small blurred picture about its centre of ink, and how high that stands."""
    step, shapes = crop.height / 16, []
    for start, stop in pieces.digits:
        ink = np.zeros((len(crop.ink) + 8, stop - start + 8), np.float32)
        ink[4:-4, 4:-4] = crop.ink[:, start:stop]
        moments = cv2.moments(ink)
        x, y = (moments[key] / max(moments["m00"], 1) for key in ("m10", "m01"))
        to_ink = np.array([[step, 0, x - 7 * step], [0, step, y - 10 * step]])
        blurred = cv2.GaussianBlur(ink, (0, 0), 0.6 * step)
        shape = cv2.warpAffine(
            blurred, to_ink, _WINDOW, flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
        )
        rise = _RISE * (middle - (y - 4)) / crop.height
        shapes.append(np.append(shape / max(cv2.norm(shape), 1), rise))
    return np.array(shapes, dtype=float).reshape(len(shapes), _WINDOW[0] * _WINDOW[1] + 1)


def distances(
    shapes: Sequence[FloatArray], said: Sequence[FloatArray | None]
) -> list[FloatArray] | None:
    """For each cell, how far each of its digits lies from the model of each of 0 to 9.

    `said` holds the recogniser's log chances in the same form, where it counts as many digits.
    """
    pairs = zip(shapes, said, strict=True)
    chances = np.vstack([np.zeros((len(own), 10)) if told is None else told for own, told in pairs])
    is_told = np.count_nonzero(chances, axis=1) > 0
    if is_told.sum() < _FEWEST:
        return None
    centred = np.vstack(shapes) - np.vstack(shapes).mean(axis=0)
    axes = np.linalg.eigh(centred.T @ centred)[1][:, -min(_FEATURES, int(is_told.sum()) // 3) :]
    features, evidence = centred @ axes, chances
    for _ in range(_ROUNDS):
        weights = _sure_ones(evidence) * is_told[:, None]
        if (weights.sum(axis=0) >= _FEWEST_ALIKE).sum() < 3:
            return None
        far = _distances(features, weights)
        evidence = chances + log_likeness(far)
    return np.split(far, np.cumsum([len(own) for own in shapes])[:-1])


def log_likeness(far: FloatArray) -> FloatArray:
    """On the scale of the recogniser's log chances, and 0 for the nearest digit.

    The tails are Student's, since worn type strays further than a normal law allows.
    """
    logs = -(_FEATURES + 4) / 2 * np.log1p(np.minimum(far, _UNLIKE))
    return np.asarray(logs - logs.max(axis=-1, keepdims=True))


def _sure_ones(evidence: FloatArray) -> FloatArray:
    """Near 1 for a digit that is beyond doubt, and near 0 for one of nine chances in ten."""
    chances = np.exp(evidence - evidence.max(axis=1, keepdims=True))
    return np.asarray((chances / chances.sum(axis=1, keepdims=True)) ** 50)


def _distances(features: FloatArray, weights: FloatArray) -> FloatArray:
    """Mahalanobis's, from means that leave the digit itself out."""
    counts = weights.sum(axis=0)
    means = weights.T @ features / np.maximum(counts, 1e-9)[:, None]
    own = (features - means[weights.argmax(axis=1)]) * np.sqrt(weights.max(axis=1))[:, None]
    spread = own.T @ own / counts.sum()
    spread += (0.2 * np.trace(spread) / len(spread) + 2e-5) * np.eye(len(spread))
    whiten = np.linalg.inv(np.linalg.cholesky(spread)).T
    far = (((features @ whiten)[:, None] - means @ whiten) ** 2).sum(axis=2)
    far *= (counts / np.maximum(counts - weights, 0.5)) ** 2
    is_known = counts - weights >= _FEWEST_ALIKE - 1.1
    usual = max(float(np.median(np.where(is_known, far, np.inf).min(axis=1))), 0.25 * len(spread))
    return np.where(is_known, far / usual, _UNKNOWN)
