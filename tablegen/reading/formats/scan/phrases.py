"""The lines of words above a table, parted and stacked into the headings of its columns."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from tablegen.reading.formats.scan.bodies import Body
from tablegen.reading.formats.scan.cells import Scanned
from tablegen.reading.formats.scan.marks import Marks
from tablegen.reading.formats.scan.rules import Print

# Lengths, as multiples of the height of the table's digits.
_SAME_PHRASE = 1.45
_WORD_SPACE = 0.27
_WIDE_SPACE = 0.7
_LEADING = 0.75  # between two lines of one heading

_LABEL = re.compile(r"=|^\S*\s?[\d.,\s]+\S*$")  # as "k = 0.1", "DN 40" or "12 In."


def phrases_in(lines: Sequence[Marks], page: Print, body: Body) -> list[Marks]:
    return [part for line in _joined(lines, body.size.height) for part in _cut(line, page, body)]


def _joined(lines: Sequence[Marks], height: float) -> list[Marks]:
    """The detector may part words that stand well apart, as on a typewriter."""
    joined: list[Marks] = []
    for line in sorted(lines, key=lambda line: line.box[0]):
        for index, last in enumerate(joined):
            is_level = abs(np.median(last.y) - np.median(line.y)) < 0.35 * height
            if is_level and -height / 4 < line.box[0] - last.box[2] < _SAME_PHRASE * height:
                joined[index] = last + line
                break
        else:
            joined.append(line)
    return joined


def _cut(line: Marks, page: Print, body: Body) -> Iterator[Marks]:
    (_, top, _, bottom), height = line.box, body.size.height
    beside = np.minimum(page.upright.bottom, bottom) - np.maximum(page.upright.top, top)
    rules = page.upright[beside > 0.4 * (bottom - top)]
    at_a_gutter = (np.abs(rules.x[:, None] - body.cuts) < 0.3 * height).any(axis=1)
    ends = rules.x[rules.height > np.where(at_a_gutter, 1.05, 1.3) * (bottom - top)].tolist()
    ends += _spaces_over_gutters(line, body, ends)
    for left, right in pairwise([0, *sorted(ends), page.width]):
        part = line.within(left, 0, right, np.inf)
        if part.height.max(initial=0) > 0.35 * height:
            yield part


def _spaces_over_gutters(line: Marks, body: Body, ruled: Sequence[float]) -> list[float]:
    """The widest over each: if it is wider than the others, or if each of several has one."""
    (left, _, right, _), height = line.box, body.size.height
    spaces = [(a.box[2], b.box[0]) for a, b in pairwise(line.runs(_WORD_SPACE * height))]
    widest, middles = [], []
    for (_, start), (stop, _) in pairwise(body.extents):
        if left < start and stop < right and not any(start < x < stop for x in ruled):
            middles.append(float(body.cuts[body.cuts.searchsorted(start)]))
            over = [(a, b) for a, b in spaces if a < stop + height / 3 and b > start - height / 3]
            widest.append(max(over, key=lambda space: space[1] - space[0], default=(0, 0)))
    if len(ruled) >= 5 * len(middles):  # where a rule has run into the letters
        return middles
    usual = np.median([b - a for a, b in spaces if (a, b) not in widest] or [0])
    least = max(_WIDE_SPACE * height, 1.45 * usual) if usual else 0.9 * height
    is_in_line = len(widest) + len(ruled) > 2 and all(
        b - a > max(1.15 * usual, 0.4 * height) for a, b in widest
    )
    return [(a + b) / 2 for a, b in widest if b - a > least or (is_in_line and b > a)]


def stacked(words: Sequence[Scanned], page: Print, body: Body) -> list[Scanned]:
    """The lines of one column's heading, as one. A label stays apart from the words near it."""
    stacks: list[Scanned] = []
    for one in sorted(words, key=lambda one: one.marks.box[1]):
        for index, last in enumerate(stacks):
            if _goes_on(last, one, page, body):
                is_broken = last.text.endswith("-") and one.text[0].islower()
                text = last.text[:-1] + one.text if is_broken else f"{last.text} {one.text}"
                stacks[index] = Scanned(text, last.marks + one.marks)
                break
        else:
            stacks.append(one)
    return stacks


def _goes_on(upper: Scanned, lower: Scanned, page: Print, body: Body) -> bool:
    if any(one.impression or _LABEL.search(one.text) for one in (upper, lower)):
        return False
    (left, _, right, foot), top, height = upper.marks.box, lower.marks.box[1], body.size.height
    if not -height < top - foot < _LEADING * height or top > body.rows[0].y:
        return False
    rules = page.level[(page.level.width > 2 * height) & (page.level.left < right)]
    is_ruled = ((rules.right > left) & (rules.y > foot - 2) & (rules.y < top + 2)).any()
    return len(body.under(upper.marks + lower.marks)) == 1 and not is_ruled
