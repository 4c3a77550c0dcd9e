"""Where the columns of some rows part: at rules, and where hardly a row has ink."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tablegen.reading.formats.scan.lines import Band
from tablegen.reading.formats.scan.marks import Marks, stretches
from tablegen.reading.formats.scan.spelling import as_figures, is_worded, spelt
from tablegen.reading.formats.scan.strips import Reader, Type

# Widths, as multiples of the height of a digit.
_NARROWEST = 0.27
_IN_A_NUMBER = 0.5  # beside a 1, or for a thin space
_WIDE = 1.0
_CROSSING = 0.1  # the share of rows that may reach over a gutter
_SAMPLES = 5

_ONE_NUMBER = re.compile(r"\D{0,2}\d*(?:[.,]\d{3})*[.,]?\d*(?:/\d+)?\D{0,2}")
_GROUPS = re.compile(
    r"\D?\d{1,3}(?:\d{3})*\|(?:\d{3})+(?:[.,]\d*)?|\d*[.,](?:\d{3}|\d{5})\|\d{1,5}"
)
_TWO_DECIMALS = re.compile(r"\d+([.,])\d+\|\d+\1(?!\d{3}$)\d+")
_GOES_ON = re.compile(r"[-+$£]\|.*|.*\|(?:\d\d?/\d\d?|[¼-¾⅐-⅞°%*†])|\d*[.,]\|\d+|\d+\|[.,]\d+")


class Gutter(NamedTuple):
    x: float
    width: float  # in heights of a digit
    is_ruled: bool

    @property
    def is_plain(self) -> bool:
        return self.is_ruled or self.width >= _WIDE


def find_gutters(rows: Sequence[Band], reader: Reader, size: Type) -> list[Gutter]:
    """A narrow one may lie inside the numbers, which a few rows are read to tell."""
    found = _candidates(rows, reader, size.height)
    plain = [gutter for gutter in found if gutter.is_plain]
    usual = float(np.median([g.width for g in plain])) if plain else 0
    kept = list(plain)
    for left, right in pairwise([0, *(gutter.x for gutter in plain), reader.page.width]):
        if narrow := [g for g in found if left < g.x < right and not g.is_plain]:
            samples = _samples([row.between(left, right) for row in rows], narrow, reader, size)
            kept += _real(narrow, samples, usual)
    return sorted(kept)


def _candidates(rows: Sequence[Band], reader: Reader, height: float) -> list[Gutter]:
    covers = np.array([row.marks.cover(reader.page.width) for row in rows])
    counts = covers.sum(axis=0)
    inked = np.flatnonzero(counts)
    drawn = _rule_lengths(rows, reader.page.upright, reader.page.width, height)
    span = rows[-1].y - rows[0].y + 2 * height
    ruled = drawn >= min(max(0.08 * span, 1.5 * height), 0.8 * span)
    low = (counts <= _CROSSING * len(rows)) | ((drawn > 0.6 * span) & (counts <= 0.4 * len(rows)))
    low[: inked[0] + 1] = low[inked[-1] :] = False
    gutters = []
    for start, stop in stretches(low):
        fewest = counts[start:stop] == counts[start:stop].min()
        clear = [(start + a, start + b) for a, b in stretches(fewest)]
        empty = [(a, b) for a, b in clear if not counts[a] and b - a > _IN_A_NUMBER * height]
        if not empty and (start == inked[0] + 1 or stop == inked[-1]):  # a few long numbers
            continue
        widest = max(clear, key=lambda part: (ruled[part[0] : part[1]].any(), part[1] - part[0]))
        for first, last in empty or [widest]:
            gap = _narrow_gap(covers, (first + last) // 2, height)
            width = max(last - first, gap) / height
            is_ruled = bool(ruled[max(first - 2, start) : min(last + 2, stop)].any())
            if is_ruled or width >= _NARROWEST:
                rule = first + int(
                    np.median(np.flatnonzero(drawn[first:last] == drawn[first:last].max()))
                )
                x = rule + 0.5 if ruled[rule] else (first + last) / 2
                gutters.append(Gutter(x, width, is_ruled))
    return gutters


def _rule_lengths(rows: Sequence[Band], upright: Marks, width: int, height: float) -> np.ndarray:
    """How much of a rule runs beside the rows, at each column of pixels."""
    top, foot = rows[0].y - height, rows[-1].y + height
    lengths = np.minimum(upright.bottom, foot) - np.maximum(upright.top, top)
    drawn = np.zeros(width)
    for x, length in zip(upright.x[lengths > 0].astype(int), lengths[lengths > 0], strict=True):
        drawn[max(x - 2, 0) : x + 3] += length
    return drawn


def _narrow_gap(covers: np.ndarray, x: int, height: float) -> float:
    """That which most rows leave there, or more; columns may wander down a page."""
    before, after = covers[:, : x + 1][:, ::-1], covers[:, x:]
    both = before.any(axis=1) & after.any(axis=1)
    gaps = before[both].argmax(axis=1) + after[both].argmax(axis=1) - 1
    close = gaps[(gaps > 0) & (gaps < _WIDE * height)]  # a short number says nothing of it
    return float(np.quantile(close if close.size else gaps, 0.25)) if gaps.size else 0.0


_Sample = list[tuple[float, str]]  # characters, and where they stand


def _samples(
    rows: Sequence[Band], narrow: Sequence[Gutter], reader: Reader, size: Type
) -> list[_Sample]:
    """Rows that have ink on both sides of each gutter. Words give none."""
    filled = [row.marks for row in rows if len(row.glyphs)]
    chosen: dict[int, Marks] = {}
    for gutter in narrow:
        across = [i for i, marks in enumerate(filled) if marks.box[0] < gutter.x < marks.box[2]]
        if sum(index in chosen for index in across) < min(len(across), 3):
            chosen |= {
                i: filled[i] for i in across[len(across) // 10 :: len(across) // _SAMPLES + 1]
            }
    samples = []
    for marks, frames in zip(chosen.values(), reader.read([*chosen.values()], size), strict=True):
        left, _, right, _ = marks.box
        step = (right - left) / (len(frames) - 1.5)
        places = [(left + (at - 0.25) * step, one) for at, one in spelt(as_figures(frames))]
        if not is_worded(frames):
            samples.append([(x, character) for x, character in places if character != " "])
    return samples if 2 * len(samples) > len(chosen) else []


def _real(narrow: Sequence[Gutter], samples: Sequence[_Sample], usual: float) -> list[Gutter]:
    """The widest at which the numbers part, and then those on either side of it."""
    for gutter in sorted(narrow, key=lambda gutter: -gutter.width):
        before = [[one for one in sample if one[0] < gutter.x] for sample in samples]
        after = [[one for one in sample if one[0] >= gutter.x] for sample in samples]
        pairs = [(_text(a), _text(b)) for a, b in zip(before, after, strict=True) if a and b]
        if 2 * sum(_are_two(*pair, gutter.width, usual) for pair in pairs) > len(pairs):
            left = _real([g for g in narrow if g.x < gutter.x], before, usual)
            return [*left, gutter, *_real([g for g in narrow if g.x > gutter.x], after, usual)]
    return []


def _text(sample: _Sample) -> str:
    return "".join(character for _, character in sample)


def _are_two(left: str, right: str, width: float, usual: float) -> bool:
    """`usual` is the width of the table's plain gutters, which a space in a number is far under.

    >>> _are_two("6.28", "9.37", 0.45, 0.5), _are_two("1,21", "1,567", 0.45, 0.5)
    (True, False)
    """
    parted = f"{left}|{right}"
    if _GOES_ON.fullmatch(parted):
        return False
    if _TWO_DECIMALS.fullmatch(parted) or not _ONE_NUMBER.fullmatch(left + right):
        return True
    return width > _IN_A_NUMBER and not (_GROUPS.fullmatch(parted) and usual > 1.3 * width)
