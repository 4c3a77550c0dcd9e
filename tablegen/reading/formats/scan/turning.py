"""Which way up a page is."""

import numpy as np

from tablegen.reading.formats.scan.lines import phrases_of
from tablegen.reading.formats.scan.marks import Marks
from tablegen.reading.formats.scan.pictures import Grey
from tablegen.reading.formats.scan.recogniser import best_text, recognise
from tablegen.reading.formats.scan.rules import Print
from tablegen.reading.formats.scan.spelling import confidence
from tablegen.reading.formats.scan.strips import WORDS, Type, cut_out

_SAMPLES = 8
_SURELY = 0.98  # so legible a page is not tried upside down


def seems_sideways(characters: Marks) -> bool:
    """As a rule, characters stand closer to those of their word than to those of the next line."""
    size = float(np.median(np.maximum(characters.width, characters.height)))
    across, down = (len(characters.groups(*reach)) for reach in ((size / 5, 0), (0, size / 5)))
    return down < across


def legibility(page: Print) -> tuple[float, float]:
    """Of a few words, as they stand and upside down."""
    runs = [run for run in phrases_of(page.glyphs, page.size, 0.5) if len(run) >= 3]
    words = [run for run in runs if len(run) <= 7]
    # If few of the characters make words, these may be only turned headings.
    weight = min(sum(map(len, runs)) / (0.4 * len(page.glyphs) + 1), 1)
    size = Type.of(page.glyphs) if words else Type(1, 1)
    some = words[:: len(words) // _SAMPLES + 1]
    strips = [cut_out(page, word, size).strip(WORDS[0]) for word in some]

    def share_read(strips: list[Grey]) -> float:
        pairs = zip(some, recognise(strips), strict=True)
        shares = [confidence(f) * min(len(best_text(f)) / len(word), 1) for word, f in pairs]
        return weight * float(np.mean(shares or [0]))

    upright = share_read(strips)
    return upright, 0 if upright > _SURELY else share_read([one[::-1, ::-1] for one in strips])
