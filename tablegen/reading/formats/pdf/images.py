"""PDF pages that are pictures: which they are, and their pixels."""

from typing import Any

import numpy as np

from tablegen.reading.formats.scan.pictures import LONGEST_SIDE, Grey, check_size

_MOST_OF_A_PAGE = 0.3  # the share that a scan covers; less is a logo or a figure
_OUTLINES = 300  # drawn shapes on a page whose letters were turned into curves
_DRAWN_DOTS = 250 / 72  # to a point, where the page has no resolution of its own


def scan_scale(page: Any, *, has_text: bool) -> float | None:
    """The pixels to a point at which to read the page, if it is a picture."""
    import pypdfium2.raw as pdfium

    width, height = page.get_size()
    covered, scales, shapes = 0.0, [], 0
    for part in page.get_objects(max_depth=4):
        shapes += part.type == pdfium.FPDF_PAGEOBJ_PATH
        if part.type == pdfium.FPDF_PAGEOBJ_IMAGE:
            left, bottom, right, top = part.get_bounds()
            across, down = part.get_px_size()
            if (area := (right - left) * (top - bottom)) > 0:
                covered += area
                scales.append(((across * down / area) ** 0.5, area, across, down))
    if covered > _MOST_OF_A_PAGE * width * height or (scales and not has_text):
        for _, _, across, down in scales:
            check_size(across, down)
        largest = max(area for _, area, _, _ in scales)
        return float(max(scale for scale, area, _, _ in scales if area > largest / 10))
    return _DRAWN_DOTS if shapes > _OUTLINES and not has_text else None


def pixels_of(page: Any, scale: float = _DRAWN_DOTS) -> Grey:
    bitmap = page.render(scale=min(scale, LONGEST_SIDE / max(page.get_size())), grayscale=True)
    return np.array(bitmap.to_pil().convert("L"))
