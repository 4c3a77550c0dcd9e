"""Which way up a page is."""

import numpy as np

from tablegen.reading.formats.scan.lines import phrases_of
from tablegen.reading.formats.scan.marks import Marks
from tablegen.reading.formats.scan.recogniser import recognise
from tablegen.reading.formats.scan.rules import Print
from tablegen.reading.formats.scan.spelling import confidence
from tablegen.reading.formats.scan.strips import WORDS, Type, cut_out

_SAMPLES = 8


def is_sideways(characters: Marks) -> bool:
    """Characters stand closer to those of their own word than to those of the next line."""
    size = float(np.median(np.maximum(characters.width, characters.height)))
    across, down = (len(characters.groups(*reach)) for reach in ((size / 5, 0), (0, size / 5)))
    return down < across


def legibility(page: Print) -> tuple[float, float]:
    """Of a few words, as they stand and upside down."""
    words = [word for word in phrases_of(page.glyphs, page.size, 0.5) if 3 <= len(word) <= 7]
    size = Type.of(page.glyphs) if words else Type(1, 1)
    crops = [cut_out(page, word, size) for word in words[:: len(words) // _SAMPLES + 1]]
    strips = [crop.strip(WORDS[0]) for crop in crops]
    upright, inverted = (
        float(np.mean([confidence(frames) for frames in recognise(some)] or [0]))
        for some in (strips, [strip[::-1, ::-1] for strip in strips])
    )
    return upright, inverted
