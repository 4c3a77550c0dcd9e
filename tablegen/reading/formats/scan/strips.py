"""Cutting marks out of a page, as the strips that the recogniser reads."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

import cv2
import numpy as np

from tablegen.reading.formats.scan.lighting import resized
from tablegen.reading.formats.scan.marks import Marks
from tablegen.reading.formats.scan.pictures import Grey
from tablegen.reading.formats.scan.recogniser import FRAME, HEIGHT, Frames, recognise
from tablegen.reading.formats.scan.rules import Print


class View(NamedTuple):
    """One way to show a crop to the recogniser, whose slips differ from one to another."""

    height: float  # of a digit, in pixels
    width: float
    blur: float = 0  # in pixels of the strip
    weight: float = 1  # above 1, strokes thicken


# Time goes by a strip's width, so the first view is the narrowest that reads well.
VIEWS = (View(30, 11, 0.8), View(26, 15, 0.6, 1.2), View(36, 14, 1.3, 0.55))
WORDS = View(30, 14, 0.6), View(30, 19, 0.6)
_USUAL_STRIPS = 110  # that take half the time of a page


@dataclass(frozen=True, eq=False)
class Crop:
    """Some marks alone on white, and how large the characters of their table are."""

    ink: Grey
    height: float
    width: float
    is_dashed: bool = False  # whether a flat mark stands clear of the characters
    dots: tuple[float, ...] = ()  # where round ones do

    def strip(self, view: View) -> Grey:
        down = min(view.height / self.height, (HEIGHT - 2) / self.ink.shape[0])
        ink = resized(self.ink, view.width / self.width, down)
        rows, columns = ink.shape
        strip = np.zeros((HEIGHT, max(-(-(columns + 3) // FRAME), 3) * FRAME), np.uint8)
        top, left = (HEIGHT - rows) // 2, (strip.shape[1] - columns) // 2
        strip[top : top + rows, left : left + columns] = ink
        if view.blur:
            strip[:] = cv2.GaussianBlur(strip, (0, 0), view.blur)
        levels = 255 * (np.arange(256) / 255) ** (1 / view.weight)
        return levels.astype(np.uint8).take(strip)


class Type(NamedTuple):
    """How large some characters are, in pixels."""

    height: float
    width: float

    @classmethod
    def of(cls, glyphs: Marks) -> "Type":
        """Characters that touch, or 1s, must not set the width."""
        height = glyphs.type_size
        single = glyphs.width[(glyphs.width > 0.35 * height) & (glyphs.width < 1.05 * height)]
        return cls(height, float(np.median(single)) if single.size else 0.65 * height)


def cut_out(page: Print, marks: Marks, size: Type) -> Crop:
    left, top, right, bottom = marks.box
    window = np.s_[max(top - 1, 0) : bottom + 1, max(left - 1, 0) : right + 1]
    numbers = page.numbers[window]
    own = (numbers == marks.number[:, None, None]).any(axis=0)
    fringe = (cv2.dilate(own.astype(np.uint8), np.ones((5, 5), np.uint8)) > 0) & (numbers == 0)
    ink = np.where(own | fringe, page.ink[window], 0).astype(np.uint8)
    is_low = marks.top > median(marks.y.tolist())  # a comma may be as tall as an old-style 0
    is_small = (
        marks.height
        < np.where(is_low & (marks.width < 0.4 * size.height), 0.65, 0.48) * size.height
    )
    tall, small = marks[~is_small], marks[is_small & (marks.area > 0.008 * size.height**2)]
    inset = 0.15 * tall.width
    small = small[
        ~((small.x[:, None] > tall.left + inset) & (small.x[:, None] < tall.right - inset)).any(
            axis=1
        )
    ]
    is_flat = (small.width > 1.8 * small.height) & (small.width > 0.3 * size.height)
    dots = small.x[~is_flat & (small.width < 0.45 * size.height)] - window[1].start
    return Crop(ink, *size, bool(is_flat.any()), tuple(dots.tolist()))


class Reader:
    """Reads marks of one page, and none of them twice."""

    def __init__(self, page: Print, done: Callable[[float], object]) -> None:
        """`done` is told roughly what share of the page has been read."""
        self.page, self._done = page, done
        self._crops: dict[bytes, Crop] = {}
        self._read: dict[Crop, Frames] = {}
        self._count = 0

    def crop(self, marks: Marks, size: Type) -> Crop:
        """One that was cut for type of nearly this size will do."""
        key = np.sort(marks.number).tobytes()
        old = self._crops.get(key)
        if old is None or (old.height, old.width) != size:
            new = self._crops[key] = cut_out(self.page, marks, size)
            if (
                old in self._read
                and abs(old.height * old.width / (size.height * size.width) - 1) < 0.35
            ):
                self._read[new] = self._read[old]
        return self._crops[key]

    def knows(self, marks: Marks) -> bool:
        return self._crops.get(np.sort(marks.number).tobytes()) in self._read

    def has_read(self, crop: Crop) -> bool:
        return crop in self._read

    def frames(self, crops: Sequence[Crop]) -> list[Frames]:
        new = [crop for crop in dict.fromkeys(crops) if crop not in self._read]
        read = recognise([crop.strip(VIEWS[0]) for crop in new], self._advance)
        self._read.update(zip(new, read, strict=True))
        return [self._read[crop] for crop in crops]

    def read(self, groups: Sequence[Marks], size: Type) -> list[Frames]:
        return self.frames([self.crop(marks, size) for marks in groups])

    def _advance(self, strips: int) -> None:
        self._count += strips
        self._done(1 - 0.5 ** (self._count / _USUAL_STRIPS))
