"""Reading the numbers of one table together, so that each helps to read the others.

The recogniser is slow. It reads enough numbers to teach the table's typeface, and then only those
that the typeface leaves in doubt.
"""

from collections.abc import Sequence

import numpy as np

from tablegen.reading.formats.scan import typeface
from tablegen.reading.formats.scan.impressions import AGREES, Impression, look_closer
from tablegen.reading.formats.scan.spelling import digits_of, number_text
from tablegen.reading.formats.scan.strips import Reader

_TAUGHT = 360  # digits
_DISPUTED = 0.08  # the share of numbers on which the two disagree, beyond which more are read
_CLEAR = 6.0  # the lead of a reading that needs no closer look


def read_numbers(numbers: Sequence[Impression], reader: Reader) -> list[tuple[str, bool]]:
    """The text of each, and whether it is clear."""
    if not numbers:
        return []
    order = np.random.default_rng(0).permutation(len(numbers)).tolist()
    order.sort(key=lambda at: not reader.has_read(numbers[at].crop))
    digits = np.cumsum([len(numbers[at].pieces.digits) for at in order])
    taught = [numbers[at] for at, count in zip(order, digits, strict=True) if count <= _TAUGHT]
    shapes = [typeface.shapes_of(one.crop, one.pieces, one.middle) for one in numbers]
    _recognise([*taught, *(one for one in numbers if reader.has_read(one.crop))], reader)
    _learn(numbers, shapes)
    is_hard = np.mean([one.is_disputed for one in taught] or [0]) > _DISPUTED
    more = {numbers[at] for at, count in zip(order, digits, strict=True) if count <= 1.6 * _TAUGHT}
    rest = [one for one in numbers if not one.is_plain or (is_hard and one in more)]
    if any(not one.views for one in rest):
        _recognise(rest, reader)
        _learn(numbers, shapes)
        _recognise([one for one in numbers if not one.is_plain], reader)

    readings = [one.reading() for one in numbers]
    unclear = sorted((lead, at) for at, (_, lead) in enumerate(readings) if lead < _CLEAR)
    again = [at for _, at in unclear[: 5 + len(numbers) // 80]]  # each costs three readings
    look_closer([numbers[at] for at in again])
    for at in again:
        readings[at] = numbers[at].reading()
    for one in numbers:
        one.forget()
    return [(text, lead >= AGREES) for text, lead in readings]


def _recognise(numbers: Sequence[Impression], reader: Reader) -> None:
    new = list(dict.fromkeys(one for one in numbers if not one.views))
    for one, frames in zip(new, reader.frames([one.crop for one in new]), strict=True):
        one.add_view(frames)


def _learn(numbers: Sequence[Impression], shapes: Sequence[np.ndarray]) -> None:
    said, steps = [], list[float]()
    for one in numbers:
        text = number_text(one.views[0]) if one.views and not one.words else ""
        is_cut = 0 < len(digits_of(text)) == len(one.pieces.digits)
        said.append(one.digit_chances(text) if is_cut else None)
        steps += one.pieces.plain_steps(text).tolist() if is_cut else []
    far = typeface.distances(shapes, said)
    pitch = float(np.median(steps)) if steps else 0
    for index, one in enumerate(numbers):
        one.learn(far[index] if far else None, pitch)
