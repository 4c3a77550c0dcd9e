"""Fractions set one figure above the other, which the recogniser takes for a single digit."""

import numpy as np

from tablegen.reading.formats.scan.marks import INKED, Marks
from tablegen.reading.formats.scan.recogniser import recognise
from tablegen.reading.formats.scan.spelling import as_figures, digits_of, number_text
from tablegen.reading.formats.scan.strips import VIEWS, Crop, Reader, Type

_TALLER = 1.3, 1.12  # than a digit: what shows a fraction by itself, and in an odd mark
_PLAINLY = 1.4  # and what does though its figures cannot be read
_BAR = 0.7  # the share of its width that the bar covers


def with_fraction(marks: Marks, size: Type, reader: Reader, *, is_odd: bool) -> str:
    """Such as "146 2/3", if the last marks stand out above or below the digits, and have a bar.

    `is_odd` says that one of the marks is like no digit of the table.
    """
    if marks.box[3] - marks.box[1] < _TALLER[is_odd] * size.height:
        return ""
    *whole, last = marks.runs(1)
    left, top, right, bottom = last.box
    tallest = max([size.height, *(run.box[3] - run.box[1] for run in whole)])
    is_stacked = (
        bottom - top > _TALLER[is_odd] * tallest and 0.35 < (right - left) / size.height < 1.9
    )
    if not is_stacked or not (fraction := _fraction(reader.crop(last, size))):
        return ""
    if "?" in fraction and bottom - top < _PLAINLY * tallest:
        return ""
    read = reader.read([Marks.of(whole)] if whole else [], size)
    return " ".join([*(digits_of(number_text(as_figures(frames))) for frames in read), fraction])


def _fraction(crop: Crop) -> str:
    inked = crop.ink >= INKED
    third = len(inked) // 3
    widths = inked.sum(axis=1)[third:-third]
    if not widths.size or widths.max() < _BAR * inked.any(axis=0).sum():
        return ""
    bar = np.flatnonzero(widths >= 0.9 * widths.max()) + third
    halves = crop.ink[: bar[0]], crop.ink[bar[-1] + 1 :]
    strips = [Crop(half, len(half), 0.7 * len(half)).strip(VIEWS[1]) for half in halves]
    over, under = (digits_of(number_text(as_figures(frames))) for frames in recognise(strips))
    return f"{over}/{under}" if over and under and 0 < int(over) < int(under) else "?/?"
