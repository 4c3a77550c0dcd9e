"""From a grey page under any light to ink on white."""

import cv2
import numpy as np

from tablegen.reading.formats.scan.pictures import LONGEST_SIDE, Grey

_PATCHES = 45  # along the page; a patch is wider than any stroke, and narrower than a shadow


def ink_of(page: Grey) -> Grey:
    """0 for paper and 255 for full ink. The edge of a stroke lies near 128."""
    if (shrink := LONGEST_SIDE / max(page.shape)) < 1:
        page = resized(page, shrink, shrink)
    patch = max(max(page.shape) // _PATCHES, 15) | 1
    if _is_negative(page, patch):
        page = 255 - page
    ink = 255 - cv2.divide(page, _paper(page, patch), scale=255)
    edge, _ = cv2.threshold(ink, 0, 255, cv2.THRESH_OTSU)
    counts = np.bincount(ink.ravel(), minlength=256)
    if counts[16:240].sum() < 0.05 * counts[240:].sum():  # black and white already
        return np.asarray(ink)
    paper = float(np.searchsorted(counts.cumsum(), counts.sum() / 2))
    edge = max(edge, paper + 12)
    levels = np.interp(np.arange(256), [paper, edge, edge + 1.2 * (edge - paper)], [0, 128, 255])
    return np.asarray(cv2.LUT(ink, levels.astype(np.uint8)), dtype=np.uint8)


def resized(image: Grey, across: float, down: float) -> Grey:
    height, width = image.shape
    size = max(round(width * across), 1), max(round(height * down), 1)
    way = cv2.INTER_AREA if max(across, down) < 1 else cv2.INTER_LINEAR
    return np.asarray(cv2.resize(image, size, interpolation=way), dtype=np.uint8)


def _paper(page: Grey, patch: int) -> Grey:
    """What each pixel would show with no ink on it. A closing keeps the edge of a shadow sharp."""
    calm = cv2.blur(page, (3, 3))
    closed = cv2.morphologyEx(calm, cv2.MORPH_CLOSE, np.ones((patch, patch), np.uint8))
    return np.asarray(np.maximum(cv2.blur(closed, (5, 5)), 1), dtype=np.uint8)


def _is_negative(page: Grey, patch: int) -> bool:
    """Light strokes on a dark ground, as on microfilm: it is the strokes that stand out."""
    departures = page[::2, ::2].astype(np.int16) - cv2.medianBlur(page[::2, ::2].copy(), patch)
    return int((departures > 40).sum()) > 3 * int((departures < -40).sum())
