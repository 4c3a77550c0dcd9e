"""RapidOCR's recogniser, run on its own: its pipeline keeps only the best text of each strip.

The model cuts a strip into frames, and gives each character's chance in each.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from tablegen.formulas.threads import thread_count
from tablegen.reading.formats.scan.models import model
from tablegen.reading.formats.scan.pictures import Grey

HEIGHT = 48  # of a strip, in pixels
FRAME = 8

# The Latin and Greek letters, and the signs of tables. The model knows 18,000 more, mostly Chinese.
_KEPT = ((0x20, 0x17F), (0x391, 0x3C9), (0x2010, 0x2044), (0x2150, 0x215E), (0x2212, 0x2265))
_BATCH = 8


Frames = NDArray[np.float32]  # chances, by frame and by character of the alphabet


@cache
def _kept() -> dict[int, str]:
    known = ["", *model("rec").get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
    return {
        index: character
        for index, character in enumerate(known)
        if not index or any(first <= ord(character[0]) <= last for first, last in _KEPT)
    }


@cache
def alphabet() -> list[str]:
    """The first is "", for a frame between characters."""
    return list(_kept().values())


def recognise(strips: Sequence[Grey], done: Callable[[int], object] | None = None) -> list[Frames]:
    """Strips of ink, `HEIGHT` high and whole frames wide. `done` is told of each batch's count."""
    if not strips:
        return []
    session, classes, alike = model("rec"), np.array(list(_kept())), defaultdict(list)
    for index, strip in enumerate(strips):
        alike[strip.shape[1]].append(index)
    batches = [
        same[at : at + _BATCH] for same in alike.values() for at in range(0, len(same), _BATCH)
    ]

    def run(batch: list[int]) -> Frames:
        levels = 1 - np.stack([strips[index] for index in batch]).astype(np.float32) / 127.5
        chances = session.run(None, {"x": np.repeat(levels[:, None], 3, axis=1)})[0]
        return np.asarray(chances.take(classes, axis=2))

    frames: dict[int, Frames] = {}
    pool = ThreadPoolExecutor(thread_count())
    try:
        for batch, chances in zip(batches, pool.map(run, batches), strict=True):
            frames.update(zip(batch, chances, strict=True))
            if done:
                done(len(batch))
    finally:
        pool.shutdown(cancel_futures=True)
    return [frames[index] for index in range(len(strips))]


def best_text(frames: Frames) -> str:
    letters = alphabet()
    return "".join(letters[index] for index, _ in groupby(frames.argmax(axis=1).tolist())).strip()
