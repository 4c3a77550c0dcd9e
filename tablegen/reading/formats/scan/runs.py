"""Runs of lines through which the same gutters pass: what may be a table, before any is read."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from tablegen.reading.formats.scan.lines import Band
from tablegen.reading.formats.scan.marks import Mask, stretches

# Lengths, as multiples of the usual height of a character.
_CHANNEL = 0.4
WIDE = 1.6
_FURTHEST = 9  # between two rows

_SKIPPED = 2  # lines in a row that cross the gutters: a subheading
_RECENT = 6  # lines whose gutters the next must keep


def _channels(cover: Mask, size: float) -> list[tuple[int, int]]:
    blank = stretches(~cover)
    return [(a, b) for a, b in blank if a > 0 and b < len(cover) and b - a >= _CHANNEL * size]


def _merit(covers: Sequence[Mask], size: float) -> float:
    """The width of the channels that have ink on both sides in each line."""
    ends = [np.flatnonzero(cover)[[0, -1]] for cover in covers]
    left, right = max(end[0] for end in ends), min(end[1] for end in ends)
    channels = _channels(np.logical_or.reduce(covers), size)
    widths = [(b - a) / size for a, b in channels if left < a and b <= right]
    if len(covers) == 1:
        return 0.5 * (sum(width > 1.5 * WIDE for width in widths) >= 2)
    is_enough = len(widths) >= 4 or max(widths, default=0) >= WIDE
    return is_enough * sum(min(width, WIDE) for width in widths)


def find_runs(bands: Sequence[Band], width: int, size: float) -> Iterator[list[Band]]:
    """Each grows from the best three lines that are left, or else from one of wide gaps."""
    covers = [band.marks.cover(width) for band in bands]
    seeds = [
        range(start, start + count)
        for count in (3, 1)
        for start in range(len(bands) - count + 1)
        if all(b.y - a.y < _FURTHEST * size for a, b in pairwise(bands[start : start + count]))
    ]
    merits = [_merit(covers[seed.start : seed.stop], size) for seed in seeds]
    free = set(range(len(bands)))
    for merit, seed in sorted(zip(merits, seeds, strict=True), key=lambda pair: -pair[0]):
        if merit and free.issuperset(seed):
            run = _grown(seed, bands, covers, free, size)
            free -= set(range(run[0], run[-1] + 1))
            yield [bands[index] for index in run]


def _grown(
    seed: range, bands: Sequence[Band], covers: Sequence[Mask], free: set[int], size: float
) -> list[int]:
    """By the gutters of the last few lines, since columns may wander down a page."""
    run = list(seed)
    for step in (1, -1):
        index = run[-1] + step
        while index in free and abs(index - run[-1]) <= _SKIPPED + 1:
            cover = np.logical_or.reduce([covers[at] for at in run[-_RECENT:]])
            if abs(bands[index].y - bands[run[-1]].y) > _FURTHEST * size:
                break
            if _keeps_gutters(cover, covers[index], size):
                run.append(index)
            elif np.ptp(np.flatnonzero(covers[index])) > 0.7 * np.ptp(np.flatnonzero(cover)):
                break
            index += step
        run.reverse()
    return run


def _keeps_gutters(cover: Mask, line: Mask, size: float) -> bool:
    """Whether a line leaves open most of the gutters that lie within its reach."""
    left, right = np.flatnonzero(line)[[0, -1]]
    crossed = total = 0.0
    for start, stop in _channels(cover, size):
        if left <= start and stop <= right:
            left_open = max((b - a for a, b in stretches(~line[start:stop])), default=0)
            weight = min(stop - start, WIDE * size) ** 2
            total += weight
            crossed += weight * (left_open < max(min(0.3 * (stop - start), 1.3 * size), 2))
    return crossed <= 0.3 * total
