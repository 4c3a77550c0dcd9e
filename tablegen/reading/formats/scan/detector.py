"""RapidOCR's detector, for the words round a table: it knows a line of text, level or turned.

It is not used on a table's body, whose columns it would run together.
"""

import cv2
import numpy as np

from tablegen.reading.formats.scan.lighting import resized
from tablegen.reading.formats.scan.marks import Marks, find_marks
from tablegen.reading.formats.scan.models import model
from tablegen.reading.formats.scan.rules import Print

_DIGIT = 17  # pixels high, as the detector is shown the page
_STRIDE = 32
_TEXT = 0.25  # the chance from which a pixel lies in the core of a line


def text_lines(marks: Marks, page: Print, height: float) -> list[tuple[Marks, bool]]:
    """The marks of each line that these make, and whether it is turned on its side.

    A character that stands alone, which the detector passes over, is a line too.
    """
    if not len(marks):
        return []
    left, top, right, bottom = marks.box
    left, top = max(left - _STRIDE // 2, 0), max(top - _STRIDE // 2, 0)
    window = np.s_[top : bottom + _STRIDE // 2, left : right + _STRIDE // 2]
    others = np.isin(page.numbers[window], page.glyphs.without(marks).number).astype(np.uint8)
    scale = _DIGIT / height
    is_other = cv2.dilate(others, np.ones((5, 5), np.uint8)) > 0
    ink = resized(np.where(is_other, 0, page.ink[window]), scale, scale)
    ink = np.pad(ink, [(0, -size % _STRIDE) for size in ink.shape])
    levels = np.repeat((1 - ink.astype(np.float32) / 127.5)[None, None], 3, axis=1)
    cores, numbers = find_marks(model("det").run(None, {"x": levels})[0][0, 0] > _TEXT)
    if not len(cores):
        return []
    apart, nearest = cv2.distanceTransformWithLabels(
        (numbers == 0).astype(np.uint8), cv2.DIST_L2, 3
    )
    of_label = np.zeros(nearest.max() + 1, dtype=int)
    of_label[nearest[numbers > 0]] = numbers[numbers > 0]
    at = ((marks.y - top) * scale).astype(int), ((marks.x - left) * scale).astype(int)
    homes = np.where(apart[at] < 0.5 * _DIGIT, of_label[nearest[at]], 0)
    is_turned = (cores.height > 1.6 * cores.width) & (cores.height > 1.3 * _DIGIT)
    lines = [(marks[homes == at], bool(is_turned[at - 1])) for at in np.unique(homes[homes > 0])]
    lone = marks[(homes == 0) & (marks.height > 0.55 * height) & (marks.height < 1.4 * height)]
    return lines + [(one, False) for one in lone.groups(across=0.2 * height, down=0)]
