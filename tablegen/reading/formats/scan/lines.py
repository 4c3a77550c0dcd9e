"""The lines of a level page, and those of them that are prose."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from tablegen.reading.formats.scan.marks import Marks, stretches

# Lengths, as multiples of the usual height of a character.
_SPREAD = 0.28  # of the middles of one line's characters, old-style figures among them
_WORD_SPACE = 1.9  # the widest, in a justified line
_PROSE_LINE = 18
_CHANCE_GAP = 20  # in a few lines of prose, spaces fall one under another less often than this
_FLUSH = 0.8
_NEAR = 0.8  # from a point or a sign to its digits


@dataclass(frozen=True, eq=False)
class Band:
    """The marks of one line."""

    y: float
    glyphs: Marks
    dots: Marks  # points, commas and dashes, but no leaders
    size: float
    _parts: dict[tuple[float, float], "Band"] = field(default_factory=dict)

    @cached_property
    def marks(self) -> Marks:
        """Its characters, and the small marks that go with them."""
        glyphs, dots = self.glyphs, self.dots
        if not len(dots):
            return glyphs
        apart = np.maximum(dots.left[:, None] - glyphs.right, glyphs.left - dots.right[:, None])
        is_sign = (dots.width > 2.5 * dots.height) & (dots.right <= glyphs.left.max(initial=0))
        reach = _NEAR * self.size * (1 + is_sign)
        return glyphs + dots[apart.min(axis=1, initial=10**6) < reach]

    def between(self, left: float, right: float) -> "Band":
        if (left, right) not in self._parts:
            glyphs, dots = (
                one[(one.x >= left) & (one.x < right)] for one in (self.glyphs, self.dots)
            )
            self._parts[left, right] = Band(self.y, glyphs, dots, self.size)
        return self._parts[left, right]


def bands_of(glyphs: Marks, dots: Marks, size: float) -> list[Band]:
    """From the top down. Each character goes to the nearest height at which many stand."""
    if not len(glyphs):
        return []
    reach = round(3 * _SPREAD * size)
    bell = np.exp(-0.5 * (np.arange(-reach, reach + 1) / (_SPREAD * size)) ** 2)
    crowd = np.convolve(np.bincount(glyphs.y.astype(int)), bell)[reach:]
    padded = np.pad(crowd, 1)
    peaks = np.flatnonzero((crowd > padded[:-2]) & (crowd >= padded[2:]))
    heights: list[int] = []
    for peak in peaks[np.argsort(-crowd[peaks], kind="stable")].tolist():
        apart = np.where(crowd[peak] < 0.5 * crowd[heights], 1.2, 0.9) * size  # as half a fraction
        if (np.abs(np.subtract(heights, peak)) > apart).all():
            heights.append(peak)
    levels = np.sort(heights)
    of_glyphs, of_dots = (
        np.searchsorted((levels[1:] + levels[:-1]) / 2, m.y) for m in (glyphs, dots)
    )
    return [
        _band(own, dots[of_dots == index], size)
        for index in range(len(levels))
        if len(own := glyphs[of_glyphs == index])
    ]


def _band(glyphs: Marks, dots: Marks, size: float) -> Band:
    y, top, foot = (float(np.median(at)) for at in (glyphs.y, glyphs.top, glyphs.bottom))
    is_flat = dots.width > 2.5 * dots.height
    reach = np.where(is_flat, 0.1, 0.45) * size  # a bit of a level rule may pass close by
    dots = dots[(dots.y > top - reach) & (dots.y < foot + reach)]
    return Band(y, glyphs, _without_leaders(dots, glyphs, size), size)


def _without_leaders(dots: Marks, glyphs: Marks, size: float) -> Marks:
    """Three dots or more with no character between them. The last may be a decimal point."""
    round_ones = dots[(dots.width < 0.55 * size) & (dots.height < 1.5 * dots.width)]
    round_ones = round_ones[np.argsort(round_ones.x)]
    starts = np.sort(glyphs.left)
    after = np.searchsorted(starts, round_ones.x)
    for following in np.flatnonzero(np.bincount(after) >= 3).tolist():
        run = round_ones[after == following]
        steps = np.diff(run.x)
        is_close = following < len(starts) and starts[following] - run.right[-1] < 0.4 * size
        is_out_of_step = not 0.7 < steps[-1] / max(float(np.median(steps[:-1])), 1) < 1.4
        dots = dots.without(run[:-1] if is_close and is_out_of_step else run)
    return dots


def phrases_of(glyphs: Marks, size: float, space: float) -> list[Marks]:
    """Runs of characters at one height, with no gap as wide as `space` characters are high."""
    return glyphs.groups(across=space * size / 2, down=glyphs.height.astype(float) * -0.27)


def paragraphs_of(glyphs: Marks, size: float) -> Iterator[Marks]:
    """Three long lines or more, flush with each other, through which no gutters run."""
    phrases = sorted(phrases_of(glyphs, size, _WORD_SPACE), key=lambda phrase: phrase.box[1])
    stacks: list[list[Marks]] = []
    for phrase in phrases:
        stack = next((stack for stack in stacks[::-1] if _follows(stack, phrase, size)), None)
        if stack is not None:
            stack.append(phrase)
        elif _is_long(phrase, size):
            stacks.append([phrase])
    for stack in stacks:
        whole = Marks.of(stack)
        gaps = stretches(~whole.cover(whole.box[2]))[1:]
        full = sum(_is_long(line, size) for line in stack)
        by_chance = (whole.box[2] - whole.box[0]) / (_CHANCE_GAP * size) * (len(stack) <= 4)
        if full >= 3 and sum(stop - start > 0.25 * size for start, stop in gaps) < max(
            by_chance, 2
        ):
            yield whole


def _is_long(phrase: Marks, size: float) -> bool:
    left, top, right, bottom = phrase.box
    return right - left > _PROSE_LINE * size and bottom - top < 3 * size


def _follows(stack: list[Marks], phrase: Marks, size: float) -> bool:
    """As a full line, or as the short one that ends a paragraph."""
    (left, _, right, bottom), (start, top, end, _) = stack[-1].box, phrase.box
    if not -0.5 * size < top - bottom < 1.6 * size or abs(right - stack[0].box[2]) > _FLUSH * size:
        return False
    if abs(end - right) < _FLUSH * size:
        return abs(start - left) < 5 * size
    return len(stack) > 1 and abs(start - left) < _FLUSH * size and end < right
