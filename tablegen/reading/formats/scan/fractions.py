"""Fractions in small figures, on a bar or a slant, which the recogniser cannot read whole."""

import re
from collections.abc import Sequence
from math import gcd
from typing import NamedTuple

import numpy as np

from tablegen.reading.formats.scan.marks import INKED, stretches
from tablegen.reading.formats.scan.pictures import Grey
from tablegen.reading.formats.scan.recogniser import Frames, best_text, recognise
from tablegen.reading.formats.scan.spelling import as_figures, log_chances, number_text
from tablegen.reading.formats.scan.strips import VIEWS, Crop

_HABIT = 3  # fractions in a table
_BAR = 0.8  # the share of a fraction's width that its bar covers
_TALLER = 1.25  # than a digit: so tall a mark with a bar is a fraction, however blotted
_CLEAR = 3.0  # the lead, in log chance, of a fraction that is trusted
_ODD = 4.0  # what it costs a fraction not to be in halves, quarters and so on, or not reduced

_FRACTIONS = [(over, under) for under in (*range(2, 21), 32, 64) for over in range(1, under)]
_FIGURES = [str(figure) for figure in range(65)]


class Fraction(NamedTuple):
    text: str  # such as "146 2/3"
    is_clear: bool


class _Stacked(NamedTuple):
    whole: Crop | None
    over: Grey
    under: Grey
    is_tall: bool


def read_fractions(crops: Sequence[Crop]) -> list[Fraction | None]:
    """Of the cells of one table. Where a few plainly end in a fraction, the rest are tried too."""
    found = _read([_stacked(crop, is_strict=True) for crop in crops])
    if sum(one.is_clear for one in found if one) < _HABIT:
        return found
    return _read([_stacked(crop, is_strict=False) for crop in crops])


def may_be_a_fraction(crop: Crop) -> bool:
    return _stacked(crop, is_strict=False) is not None


def _stacked(crop: Crop, *, is_strict: bool) -> _Stacked | None:
    """Each digit of a numerator may stand on a bar of its own."""
    inked = crop.ink >= INKED
    bars: list[tuple[int, int, int]] = []
    for start, stop in reversed(stretches(inked.sum(axis=0) > 0)):
        bar = _bar(inked[:, start:stop], crop.height, is_strict=is_strict and not bars)
        if bar is None or (bars and not _is_beside(inked[:, start:stop], bar, bars[0][1:])):
            break
        bars.append((start, *bar))
    if not bars:
        return _slanted(crop)
    start, top, foot = bars[-1][0], min(bar[1] for bar in bars), max(bar[2] for bar in bars)
    over, under = _trimmed(crop.ink[:top, start:]), _trimmed(crop.ink[foot:, start:])
    is_tall = len(_trimmed(crop.ink[:, start:])) > _TALLER * crop.height
    return _Stacked(_whole(crop, start), over, under, is_tall)


def _whole(crop: Crop, stop: int) -> Crop | None:
    has_one = (crop.ink[:, :stop] >= INKED).sum() > 0.05 * crop.height**2
    return Crop(_trimmed(crop.ink[:, :stop]), crop.height, crop.width) if has_one else None


def _slanted(crop: Crop) -> _Stacked | None:
    """As in ¾: a stroke runs through the last mark, with a figure high on its left and one low."""
    start, stop = (
        stretches((crop.ink >= INKED).sum(axis=0) > 0)[-1] if crop.ink.max() >= INKED else (0, 0)
    )
    ink = _trimmed(crop.ink[:, start:stop])
    if not (0.72 < (stop - start) / crop.height < 1.3 and 0.9 < len(ink) / crop.height < 1.5):
        return None
    y, x = np.indices(ink.shape)
    rows, width = np.arange(len(ink)), ink.shape[1]
    tops, feet = np.meshgrid(np.arange(round(0.55 * width), width), np.arange(round(0.4 * width)))
    strokes = np.linspace(tops.ravel(), feet.ravel(), len(ink), axis=1)
    along = ink[rows, strokes.round().astype(int)]
    stroke = strokes[best := along.sum(axis=1).argmax()]
    if (along[best] >= INKED).mean() < 0.88:
        return None
    beside, margin = x - stroke[:, None], 0.11 * crop.height
    over = np.where((beside < -margin) & (y < 0.66 * len(ink)), ink, 0).astype(np.uint8)
    under = np.where((beside > margin) & (y > 0.34 * len(ink)), ink, 0).astype(np.uint8)
    return _Stacked(_whole(crop, start), _trimmed(over), _trimmed(under), is_tall=False)


def _is_beside(inked: np.ndarray, bar: tuple[int, int], other: Sequence[int]) -> bool:
    """At the same height, and parted from a figure, as the middle of a 6 is not."""
    cover = inked.mean(axis=1)
    waist = min(cover[max(bar[0] - 2, 0) : bar[0] + 1].min(), cover[bar[1] - 1 : bar[1] + 2].min())
    return bool(abs(bar[0] - other[0]) <= 2 and waist < 0.15)


def _bar(inked: np.ndarray, height: float, *, is_strict: bool) -> tuple[int, int] | None:
    """The rows of a thin stroke across the middle, with a figure above it and one below."""
    cover = inked.mean(axis=1)
    rows = np.flatnonzero(cover)
    first, tall = int(rows[0]), int(np.ptp(rows)) + 1
    if tall < 0.8 * height or inked.shape[1] < 0.25 * height:
        return None
    middle = np.abs(np.arange(len(cover)) - first - tall / 2) < 0.14 * tall
    if (widest := cover[middle].max(initial=0)) < _BAR:
        return None
    top, foot = min(
        stretches(middle & (cover >= 0.9 * widest)),
        key=lambda bar: abs(sum(bar) - 2 * first - tall),
    )
    reach = max(round(0.14 * tall), 2)
    is_parted = min(cover[max(top - reach, 0) : top].min(), cover[foot : foot + reach].min()) < 0.1
    return (top - 1, foot + 1) if is_parted or tall > _TALLER * height or not is_strict else None


def _trimmed(ink: Grey) -> Grey:
    rows, columns = np.nonzero(ink >= INKED)
    return ink[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1] if rows.size else ink


def _read(cells: Sequence[_Stacked | None]) -> list[Fraction | None]:
    """The halves of a broken digit are no figures, and a fraction must have one at least."""
    stacked = {
        at: cell for at, cell in enumerate(cells) if cell and cell.over.size and cell.under.size
    }
    halves = [half for cell in stacked.values() for half in (cell.over, cell.under)]
    crops = [Crop(half, max(len(half), 4), 0.7 * max(len(half), 4)) for half in halves]
    read = recognise([crop.strip(VIEWS[1]) for crop in crops])
    found: dict[int, Fraction] = {}
    for (at, cell), over, under in zip(stacked.items(), read[::2], read[1::2], strict=True):
        fraction = _likeliest(over, under)
        are_read = [
            best_text(f) == figure
            for f, figure in zip((over, under), fraction.text.split("/"), strict=True)
        ]
        if cell.is_tall or all(are_read) or (are_read[1] and fraction.is_clear):
            found[at] = fraction._replace(is_clear=fraction.is_clear and all(are_read))
    wholes = {at: whole for at in found if (whole := stacked[at].whole)}
    for at, frames in zip(
        wholes, recognise([w.strip(VIEWS[1]) for w in wholes.values()]), strict=True
    ):
        digits, (text, is_clear) = number_text(as_figures(frames)), found.pop(at)
        if not re.search(r"[.,]", digits):  # no fraction follows decimals
            found[at] = Fraction(f"{digits or '?'} {text}", is_clear and digits.isdigit())
    return [found.get(at) for at in range(len(cells))]


def _likeliest(over: Frames, under: Frames) -> Fraction:
    above, below = (log_chances(as_figures(frames), _FIGURES) for frames in (over, under))
    logs = np.array(
        [above[a] + below[b] - _ODD * ((b & (b - 1) > 0) + (gcd(a, b) > 1)) for a, b in _FRACTIONS]
    )
    second, best = np.argsort(logs)[-2:]
    return Fraction("{}/{}".format(*_FRACTIONS[best]), bool(logs[best] - logs[second] > _CLEAR))
