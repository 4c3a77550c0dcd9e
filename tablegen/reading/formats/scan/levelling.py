"""Undoing skew, perspective and a page's curl, from where its characters stand.

No edge of the paper need be in sight. On a level page the characters crowd on a few heights, and
those of a table on a few distances from the left too; the warp is the one that crowds them most.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import cv2
import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.formats.scan.lighting import resized
from tablegen.reading.formats.scan.marks import Marks
from tablegen.reading.formats.scan.pictures import Grey

_STEEPEST = 0.4  # as a slope: 22 degrees
_KEYSTONE = 0.2  # the share by which an edge of the text is longer than its middle
_WORTH = 1.015  # the gain in crowding that a further term must bring
_MOST_POINTS = 2_500
_SIZES = 16, 24  # pixels: characters are brought within these heights
_COARSE = 16  # pixels between the points at which the warp is computed
_NEAR, _FAR = np.array([1.0, 2, 3, 4, 3, 2, 1]), np.ones(24) / 24

Terms = tuple[float, ...]


@dataclass(frozen=True)
class Warp:
    """Between the picture and the level page. Distances are from `centre`, in units of `reach`."""

    centre: tuple[float, float]
    reach: float
    rows: Terms  # slope, fanning, bow, and the bow's change down the page
    columns: Terms  # lean and fanning
    corner: tuple[float, float]  # of the level page
    scale: float
    shape: tuple[int, int]

    def to_picture(self, x: FloatArray, y: FloatArray) -> tuple[FloatArray, FloatArray]:
        step = self.scale * self.reach
        across, down = self.corner[0] + x / step, self.corner[1] + y / step
        u = _bent(across, down, self.columns)
        v = _bent(down, u, self.rows)
        return self.centre[0] + u * self.reach, self.centre[1] + v * self.reach

    def applied(self, ink: Grey) -> Grey:
        shrink = min(1.5 * self.scale, 1)  # a warp alone would skip pixels
        y, x = (np.arange(-(-size // _COARSE) + 2) * _COARSE for size in self.shape)
        grid = np.meshgrid(x - _COARSE / 2 - 0.5, y - _COARSE / 2 - 0.5)
        maps = [
            cv2.resize(((at + 0.5) * shrink - 0.5).astype("f"), None, fx=_COARSE, fy=_COARSE)[
                _COARSE : _COARSE + self.shape[0], _COARSE : _COARSE + self.shape[1]
            ]
            for at in self.to_picture(*grid)
        ]
        source = resized(ink, shrink, shrink) if shrink < 1 else ink
        return np.asarray(cv2.remap(source, maps[0], maps[1], cv2.INTER_CUBIC), dtype=np.uint8)


def find_warp(characters: Marks) -> Warp:
    # By their heights alone, the characters of a page on its side would seem small.
    size = float(max(np.median(characters.height), np.median(characters.width)))
    left, top, right, bottom = characters.box
    centre, reach = ((left + right) / 2, (top + bottom) / 2), max(right - left, bottom - top) / 2
    u, v = (characters.x - centre[0]) / reach, (characters.y - centre[1]) / reach
    some = np.random.default_rng(0).permutation(len(u))[:_MOST_POINTS]
    rows = _level(v[some], u[some], size / reach)
    down = _straight(v, u, rows)
    columns = _plumb(u, down, -rows[0] / (1 + rows[0] ** 2), size / reach)
    across = _straight(u, down, columns)
    margin, scale = 6 * size / reach, float(np.clip(size, *_SIZES)) / size
    corner = float(across.min() - margin), float(down.min() - margin)
    height, width = (round((np.ptp(at) + 2 * margin) * reach * scale) for at in (down, across))
    return Warp(centre, reach, rows, columns, corner, scale, (height, width))


def _bent(level: FloatArray, along: FloatArray, terms: Terms) -> FloatArray:
    slope, fanning, bow, twist = (*terms, 0, 0, 0)[:4]
    return level * (1 + (fanning + twist * along) * along) + (slope + bow * along) * along


def _straight(bent: FloatArray, along: FloatArray, terms: Terms) -> FloatArray:
    slope, fanning, bow, twist = (*terms, 0, 0, 0)[:4]
    return (bent - (slope + bow * along) * along) / (1 + (fanning + twist * along) * along)


def _crowding(places: FloatArray, width: float) -> float:
    """How many pairs lie within about `width` of each other, beyond what their spread explains."""
    counts = np.bincount(((places - places.min()) * (4 / width)).astype(int))
    near = np.convolve(counts, _NEAR)
    far = np.convolve(near, _FAR)
    return float(near @ near) - 0.5 * float(far @ far)


def _level(v: FloatArray, u: FloatArray, size: float) -> Terms:
    def crowding(terms: Terms) -> float:
        return _crowding(_straight(v, u, terms), 0.5 * size)

    step = 0.5 * size / max(float(np.ptp(u)) / 2, 4 * size)
    slopes = np.arange(-_STEEPEST, _STEEPEST, step).tolist()
    turned = _climbed(crowding, max(((slope,) for slope in slopes), key=crowding), step)
    near = turned[0] + np.arange(-0.12, 0.12, max(1.5 * step, 0.008))
    fannings = np.arange(-_KEYSTONE, _KEYSTONE, max(2 * step, 0.01))
    fanned = _climbed(crowding, max(product(near, fannings), key=crowding), step)
    best = fanned if crowding(fanned) > _WORTH * crowding(turned) else (*turned, 0)
    bowed = _climbed(crowding, (*best, 0, 0), 2 * step)
    return bowed if crowding(bowed) > _WORTH**2 * crowding(best) else best


def _plumb(u: FloatArray, v: FloatArray, lean: float, size: float) -> Terms:
    """Prose has no columns, so the page is only turned unless something speaks against it."""

    def crowding(terms: Terms) -> float:
        return _crowding(_straight(u, v, terms), 0.25 * size)

    step = 0.25 * size / max(float(np.ptp(v)) / 2, 4 * size)
    turned = _climbed(crowding, (lean, 0), step)
    leans = lean + np.arange(-0.15, 0.15, max(2 * step, 0.006))
    fannings = np.arange(-_KEYSTONE, _KEYSTONE, max(3 * step, 0.008))
    fanned = _climbed(crowding, max(product(leans, fannings), key=crowding), step)
    best = fanned if crowding(fanned) > _WORTH**3 * crowding(turned) else turned
    return best if crowding(best) > _WORTH * crowding((lean, 0)) else (lean, 0)


def _climbed(merit: Callable[[Terms], float], terms: Terms, step: float) -> Terms:
    """The nearest summit, by steps that halve."""
    for size in (step, step / 2, step / 4, step / 8):
        moves = np.vstack([np.zeros(len(terms)), size * np.eye(len(terms))])
        for _ in range(12):
            near = [tuple(row) for row in np.vstack([terms + moves, terms - moves[1:]]).tolist()]
            if (terms := max(near, key=merit)) == near[0]:
                break
    return terms
