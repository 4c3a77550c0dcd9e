"""Small scans: real ones, printed and worn, and made-up ones whose ink is told what to say."""

import io
from dataclasses import dataclass
from functools import cache

import numpy as np
from PIL import Image

from benchmarks.printed import printed
from tablegen.reading.ink import Box, Fit, Picture
from tablegen.reading.sheet import Sheet
from tablegen.reading.source import Source
from tests.support.tables import grid

PICTURE = Picture("page.png", None, b"", 100, 100)


def small_rows():
    """x^1.5 √y, but for 15^1.5 √3 = 100.623, which is misprinted."""
    rows = grid(rows=7, columns=4)
    assert rows[5][2] == "100.623"
    rows[5][2] = "106.623"
    return rows


@cache
def small_page(style="book", dots=170):
    return printed(small_rows(), style, dots, "Table 9. Discharge", prose=False)


def saved(pixels, kind="PNG", **options):
    image = pixels if isinstance(pixels, Image.Image) else Image.fromarray(np.asarray(pixels))
    image.save(stream := io.BytesIO(), kind, **options)
    return stream.getvalue()


@dataclass(frozen=True)
class ToldInk:
    """Agrees with the texts that it is told to, doubts some, and differs from all others."""

    agrees: tuple[str, ...]
    doubts: tuple[str, ...] = ()
    is_clear: bool = True
    picture = PICTURE
    box = place = Box(1, 2, 3, 4)

    def fit(self, texts):
        for fit, known in ((Fit.AGREES, self.agrees), (Fit.DOUBTFUL, self.doubts)):
            if found := [text for text in texts if text in known]:
                return fit, found[0]
        return Fit.DIFFERS, texts[0]


def told_scan(rows, inks=None):
    """`inks`, by row and column, stand in for those that agree with their own text only."""
    sheet = Sheet.of(rows)
    own = {at: ToldInk((text,)) for at, text in np.ndenumerate(sheet.text) if text}
    sheet.inks = own | (inks or {})
    return Source("page.png", "picture", [sheet])
