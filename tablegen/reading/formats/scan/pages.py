"""One page, from its pixels to its sheets."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from tablegen.reading.formats.geometry.paging import Pager
from tablegen.reading.formats.scan.cells import Scanned
from tablegen.reading.formats.scan.levelling import Warp, find_warp
from tablegen.reading.formats.scan.lighting import ink_of
from tablegen.reading.formats.scan.marks import INKED, characters_of, find_marks
from tablegen.reading.formats.scan.pictures import Grey
from tablegen.reading.formats.scan.rules import Print, parted
from tablegen.reading.formats.scan.strips import Reader
from tablegen.reading.formats.scan.tables import scan_page
from tablegen.reading.formats.scan.turning import legibility, seems_sideways
from tablegen.reading.ink import Box, Fit, Picture

_LEGIBLE = 0.75  # enough not to try it sideways
_SURELY = 0.88  # even if its lines are set very close
_AS_IT_IS = 0.03  # how much more legible a page must be to be turned
_FEWEST_CHARACTERS = 8
_FEWEST_CELLS = 12  # of a table whose digits are measured; fewer may be part of a formula


@dataclass(frozen=True, eq=False)
class _Levelled:
    """The way back from the level page to the file's."""

    warp: Warp
    turns: int  # right angles, to the left
    shape: tuple[int, ...]  # of the ink, before it was turned
    shrink: float

    def place(self, box: Box) -> Box:
        x, y = self.warp.to_picture(*np.meshgrid(box[::2], box[1::2]))
        height, width = self.shape
        x, y = ((x, y), (width - y, x), (width - x, height - y), (y, height - x))[self.turns]
        return Box(*(round(side / self.shrink) for side in (x.min(), y.min(), x.max(), y.max())))


@dataclass(frozen=True, eq=False)
class _Ink:
    picture: Picture
    _levelled: _Levelled
    _read: Scanned

    @cached_property
    def box(self) -> Box:
        return Box(*self._read.marks.box)

    @property
    def place(self) -> Box:
        return self._levelled.place(self.box)

    @property
    def is_clear(self) -> bool:
        return self._read.is_clear

    def fit(self, texts: Sequence[str]) -> tuple[Fit, str]:
        """A fraction, or a number among words, is not known well enough to contradict a text."""
        if impression := self._read.impression:
            return impression.fit(texts, self._read.text)
        runs = re.findall("[0-9]+", self._read.text)
        same = [text for text in texts if re.findall("[0-9]+", text) == runs]
        return (Fit.AGREES, same[0]) if same else (Fit.DOUBTFUL, texts[0])


def read_page(
    grey: Grey, name: str, number: int | None, pager: Pager, done: Callable[[float], object]
) -> list[float]:
    """Add its sheets to `pager`. Returns the height of each table's digits, in its pixels."""
    ink = ink_of(grey)
    if (found := _level(ink, ink.shape[0] / grey.shape[0])) is None:
        return []
    page, levelled = found
    scan = scan_page(Reader(page, done))
    jpeg = cv2.imencode(".jpg", 255 - page.ink, [cv2.IMWRITE_JPEG_QUALITY, 55])[1].tobytes()
    picture = Picture(name, number, jpeg, page.width, len(page.ink))
    heights = []
    for (words, lines), height in zip(scan.zones, scan.digit_heights, strict=True):
        pager.pass_over(words)
        for sheet, placed in pager.read(lines, number):
            sheet.inks = {
                (row, column): _Ink(picture, levelled, scan.read[piece.start])
                for column, pieces in enumerate(placed.columns)
                for row, piece in pieces.items()
            }
            if len(sheet.inks) >= _FEWEST_CELLS:
                heights.append(height / levelled.warp.scale / levelled.shrink)
    pager.pass_over(scan.words_after)
    return heights


def _level(ink: Grey, shrink: float) -> tuple[Print, _Levelled] | None:
    characters = characters_of(find_marks(ink >= INKED)[0])
    if len(characters) < _FEWEST_CHARACTERS:
        return None

    def turned(turns: int) -> tuple[Print, _Levelled]:
        own = np.ascontiguousarray(np.rot90(ink, turns))
        warp = find_warp(characters_of(find_marks(own >= INKED)[0]) if turns else characters)
        return parted(warp.applied(own)), _Levelled(warp, turns, ink.shape, shrink)

    tried = []
    for turns in (0, 3):
        page, levelled = turned(turns)
        upright, inverted = legibility(page)
        merit = max(upright, inverted) - _AS_IT_IS * bool(turns)
        tried.append((merit, inverted > upright + _AS_IT_IS, page, levelled))
        if turns or merit > _SURELY or (merit > _LEGIBLE and not seems_sideways(characters)):
            break
    _, is_inverted, page, levelled = max(tried, key=lambda one: one[0])
    return turned((levelled.turns + 2) % 4) if is_inverted else (page, levelled)
