"""The marks on a page: each patch of ink that hangs together, with its box."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.formats.scan.pictures import Grey
from tablegen.reading.sheet import IntArray

Mask = NDArray[np.bool_]

INKED = 110  # of 255; a little under half, so that a hairline outlasts being turned


@dataclass(frozen=True, eq=False)
class Marks:
    """Boxes in pixels, with `right` and `bottom` just outside. Indexing takes some of them."""

    number: IntArray  # in the page's map of marks
    left: IntArray
    top: IntArray
    right: IntArray
    bottom: IntArray
    area: IntArray

    def __len__(self) -> int:
        return len(self.number)

    def __getitem__(self, key: Any) -> "Marks":
        return Marks(*[array[key] for array in self._arrays])

    def __add__(self, other: "Marks") -> "Marks":
        return Marks.of([self, other])

    @property
    def _arrays(self) -> tuple[IntArray, ...]:
        return self.number, self.left, self.top, self.right, self.bottom, self.area

    @property
    def width(self) -> IntArray:
        return self.right - self.left

    @property
    def height(self) -> IntArray:
        return self.bottom - self.top

    @cached_property
    def x(self) -> FloatArray:
        return (self.left + self.right) / 2

    @cached_property
    def y(self) -> FloatArray:
        return (self.top + self.bottom) / 2

    @cached_property
    def box(self) -> tuple[int, int, int, int]:
        """Round them all: left, top, right and bottom."""
        sides = self.left.min(), self.top.min(), self.right.max(), self.bottom.max()
        return int(sides[0]), int(sides[1]), int(sides[2]), int(sides[3])

    @property
    def type_size(self) -> float:
        """The height of the taller characters: digits, or capitals and ascenders."""
        return float(np.quantile(self.height, 0.8))

    def without(self, others: "Marks") -> "Marks":
        return self[~np.isin(self.number, others.number)]

    def within(self, left: float, top: float, right: float, bottom: float) -> "Marks":
        """Those whose middle is."""
        x, y = self.x, self.y
        return self[(x >= left) & (x < right) & (y >= top) & (y < bottom)]

    def transposed(self) -> "Marks":
        return Marks(self.number, self.top, self.left, self.bottom, self.right, self.area)

    def merged(self, numbers: IntArray) -> "Marks":
        """Those with the same new number become one."""
        if not len(self):
            return self
        order = np.argsort(numbers, kind="stable")
        kept, starts = np.unique(numbers[order], return_index=True)
        ways = (np.minimum, np.minimum, np.maximum, np.maximum, np.add)
        pairs = zip(ways, self._arrays[1:], strict=True)
        return Marks(kept, *(way.reduceat(array[order], starts) for way, array in pairs))

    @classmethod
    def of(cls, groups: Sequence["Marks"]) -> "Marks":
        return cls(*map(np.concatenate, zip(*(group._arrays for group in groups), strict=True)))

    def runs(self, gap: float) -> list["Marks"]:
        """From left to right, parted wherever the space is as wide as `gap`."""
        ordered = self[np.argsort(self.left, kind="stable")]
        spaces = ordered.left[1:] - np.maximum.accumulate(ordered.right)[:-1]
        cuts = np.flatnonzero(spaces >= gap) + 1
        return [ordered[part] for part in np.split(np.arange(len(self)), cuts) if part.size]

    def cover(self, width: int) -> Mask:
        """Which columns of pixels they reach."""
        steps = np.bincount(self.left, minlength=width + 1)
        steps -= np.bincount(self.right, minlength=width + 1)
        return np.asarray(steps.cumsum()[:width] > 0)

    def painted(self, shape: tuple[int, ...], across: float, down: float | FloatArray) -> Grey:
        """Their boxes, grown or shrunk by so many pixels each way, as ones among zeros."""
        image = np.zeros(shape, np.uint8)
        dx, dy = round(across), np.maximum(np.round(down).astype(int), -((self.height - 1) // 2))
        sides = (self.left - dx, self.top - dy, self.right + dx, self.bottom + dy)
        for left, top, right, bottom in np.maximum(sides, 0).T.tolist():
            image[top:bottom, left:right] = 1
        return image

    def groups(self, across: float, down: float | FloatArray) -> list["Marks"]:
        """Those whose boxes touch, once grown."""
        if not len(self):
            return []
        left, top, right, bottom = self.box
        sides = self.left - left, self.top - top, self.right - left, self.bottom - top
        own = Marks(self.number, *sides, self.area)
        _, groups = cv2.connectedComponents(own.painted((bottom - top, right - left), across, down))
        of = groups[(own.top + own.bottom - 1) // 2, own.left]
        order = np.argsort(of, kind="stable")
        return [self[part] for part in np.split(order, np.flatnonzero(np.diff(of[order])) + 1)]


def find_marks(inked: NDArray[Any]) -> tuple[Marks, IntArray]:
    """The marks, and their map: the number of the mark at each pixel, or 0."""
    numbers = np.asarray(cv2.connectedComponents(inked.astype(np.uint8, copy=False))[1], np.int32)
    # OpenCV would measure the marks pixel by pixel, the paper too; their level runs are far fewer.
    padded = np.pad(inked.astype(bool, copy=False), ((0, 0), (1, 1)))
    y, x = np.divmod(np.flatnonzero(padded[:, 1:] != padded[:, :-1]), inked.shape[1] + 1)
    top, left, right = y[::2], x[::2], x[1::2]
    runs = Marks(numbers[top, left].astype(np.int64), left, top, right, top + 1, right - left)
    return runs.merged(runs.number), numbers


def characters_of(marks: Marks) -> Marks:
    """Those of the page's commonest size. Larger marks count for more, since specks are many."""
    long, short = np.maximum(marks.width, marks.height), np.minimum(marks.width, marks.height)
    shaped = (short >= 3) & (long >= 5) & (long < 4 * short) & (long < 300)
    if not shaped.any():
        return marks[shaped]
    weights = np.bincount(long[shaped]) * np.arange(long[shaped].max() + 1)
    near = [weights[int(0.8 * size) : int(1.25 * size) + 1].sum() for size in range(len(weights))]
    usual = int(np.argmax(near))
    return marks[shaped & (long >= 0.55 * usual) & (long <= 1.8 * usual)]


def stretches(mask: Mask) -> list[tuple[int, int]]:
    """Where each run of true values starts and stops."""
    padded = np.zeros(len(mask) + 2, dtype=bool)
    padded[1:-1] = mask
    edges = (padded[1:] != padded[:-1]).nonzero()[0].tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))
