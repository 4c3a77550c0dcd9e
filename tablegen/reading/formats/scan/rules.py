"""Taking the rules off a level page, whole or broken: a bit of a rule would be read as a 1."""

from dataclasses import dataclass

import cv2
import numpy as np

from tablegen.reading.formats.scan.marks import INKED, Marks, Mask, characters_of, find_marks
from tablegen.reading.formats.scan.pictures import Grey
from tablegen.reading.sheet import IntArray

# Lengths, as multiples of the usual height of a character.
_LEVEL_RULE = 4.0
_UPRIGHT_RULE = 2.9
_RAGGED = 0.3  # the widest gap in a rule that is still taken whole
_THIN = 0.3
_SMALL = 0.5  # a point, a comma or a dash
_BREAK = 0.18  # between two pieces of one character
_TALLEST = 3.2  # of a character; what is taller belongs to a drawing
_IN_LINE = 10  # within which the bits of one rule are sought


@dataclass(frozen=True, eq=False)
class Print:
    """A level page, parted into characters, smaller marks and rules."""

    ink: Grey
    numbers: IntArray  # the mark at each pixel; -1 on a rule
    glyphs: Marks
    dots: Marks
    level: Marks  # rules, and the bits of them
    upright: Marks
    size: float  # the usual height of a character

    @property
    def width(self) -> int:
        return int(self.ink.shape[1])


def parted(ink: Grey) -> Print:
    inked = (ink >= INKED).astype(np.uint8)
    marks, numbers = find_marks(inked)
    characters = characters_of(marks)
    size = float(np.median(characters.height)) if len(characters) else 16.0
    is_one = np.zeros(len(marks) + 1, np.uint8)
    is_one[_ones(characters, size).number] = 1
    others = inked - is_one.take(numbers)  # set close, one under another, they are no ragged rule
    level = _level_rules(inked, others, _LEVEL_RULE * size, size)
    upright = _flipped(_level_rules(_flipped(inked), _flipped(others), _UPRIGHT_RULE * size, size))
    marks, numbers = find_marks(inked > (level | upright))
    numbers[(level | upright) > 0] = -1
    marks = marks[(marks.height <= _TALLEST * size) & (marks.area >= 0.008 * size**2)]
    long_rules = find_marks(upright)[0]
    stout = marks[(marks.width > _THIN * size) & (marks.height >= _SMALL * size)]
    in_text = stout[stout.height < 1.9 * size].painted(ink.shape, 12 * size, 0.1 * size)
    bits = _bits_of_upright_rules(marks, long_rules, in_text, size)
    marks, numbers = _mended(marks.without(bits), numbers, in_text, size)
    dotted = _bits_of_upright_rules(marks, long_rules + bits, in_text, size)
    marks, bits = marks.without(dotted), bits + dotted
    is_small = marks.height < _SMALL * size
    dashes = marks[is_small & (marks.width > 2.5 * marks.height) & (marks.width > 0.5 * size)]
    level_rules = find_marks(level)[0] + dashes
    return Print(
        ink, numbers, marks[~is_small], marks[is_small], level_rules, long_rules + bits, size
    )


def _flipped(image: Grey) -> Grey:
    """Transposed, several times as fast as NumPy copies it."""
    return np.asarray(cv2.transpose(image), dtype=np.uint8)


def _ones(characters: Marks, size: float) -> Marks:
    """Narrow characters that stand on a line with others, and are as tall."""
    narrow = characters[characters.width < 0.7 * size]
    stout = characters[characters.width > 0.5 * size]
    found = np.zeros(len(narrow), dtype=bool)
    for index, (x, top, foot) in enumerate(zip(narrow.x, narrow.top, narrow.bottom, strict=True)):
        is_level = np.maximum(np.abs(stout.top - top), np.abs(stout.bottom - foot)) <= 0.1 * size
        apart = np.abs(stout.x[is_level] - x)
        found[index] = ((apart > 0) & (apart < 25 * size)).any()
    return narrow[found & (narrow.width > _THIN * size)]


def _mended(marks: Marks, numbers: IntArray, in_text: Grey, size: float) -> tuple[Marks, IntArray]:
    """A character that has lost its hairlines is in small pieces, one above another."""
    is_piece = (marks.height < _SMALL * size) & (marks.width < size)
    is_piece &= (in_text[marks.y.astype(int), marks.left] > 0) | (marks.width < _THIN * size)
    kinds = np.zeros(numbers.max() + 2, np.uint8)
    kinds[marks.number] = 1 + is_piece
    kind = kinds.take(numbers)
    reach = np.ones((2 * round(_BREAK * size) + 1, 1), np.uint8)
    joined = np.maximum(cv2.dilate((kind == 2).astype(np.uint8), reach), kind > 0)
    inked, mended = np.flatnonzero(kind > 0), -(numbers != 0).astype(np.int32)
    whole = cv2.connectedComponents(joined)[1].take(inked)
    wholes = np.zeros(len(kinds), np.int64)
    wholes[numbers.take(inked)] = whole
    mended.put(inked, whole)
    return marks.merged(wholes[marks.number]), mended


def _level_rules(inked: Grey, others: Grey, length: float, size: float) -> Grey:
    """Unbroken runs of ink; and longer, ragged ones of `others`, with blank paper beside."""

    def run(pixels: float) -> Grey:
        return np.ones((1, round(pixels) | 1), np.uint8)

    whole = cv2.morphologyEx(inked, cv2.MORPH_OPEN, run(length))
    bridged = cv2.morphologyEx(cv2.dilate(others, run(3).T), cv2.MORPH_CLOSE, run(_RAGGED * size))
    ragged = cv2.morphologyEx(bridged, cv2.MORPH_OPEN, run(2 * length))
    density, step = cv2.blur(inked * 255, (round(2 * length), 1)), round(0.28 * size)
    beside = np.maximum(np.roll(density, step, axis=0), np.roll(density, -step, axis=0))
    rules = np.maximum(whole, ragged * (beside < 25))
    return np.asarray(cv2.dilate(rules, np.ones((3, 3), np.uint8)), dtype=np.uint8)


def _bits_of_upright_rules(marks: Marks, rules: Marks, in_text: Grey, size: float) -> Marks:
    """Thin marks that stick out of the lines of text, and the others that are in line with them."""
    thin = marks[marks.width <= _THIN * size]
    sides = zip(thin.top.tolist(), thin.bottom.tolist(), thin.x.astype(int).tolist(), strict=True)
    outside = np.array([(in_text[top:bottom, x] == 0).sum() for top, bottom, x in sides])
    slender = thin.height >= 2 * thin.width
    is_sure = slender & ((outside >= 0.25 * size) | (thin.height > 2 * size))
    sure = thin[is_sure] + rules[rules.width <= 0.7 * size]
    in_line = np.zeros(len(thin))
    for x, top, bottom, width in zip(sure.x, sure.top, sure.bottom, sure.width, strict=True):
        near = (thin.bottom > top - _IN_LINE * size) & (thin.top < bottom + _IN_LINE * size)
        in_line += (bottom - top) * (near & (np.abs(thin.x - x) <= max(width / 2, 0.13 * size)))
    suspects = thin[~is_sure & (in_line >= 0.8 * size)]
    return thin[is_sure] + suspects[~_in_a_word(suspects, marks.without(thin), size)]


def _in_a_word(thin: Marks, stout: Marks, size: float) -> Mask:
    """With a character close on either side, and standing on their line: the stem of a letter."""
    found = np.zeros(len(thin), dtype=bool)
    for index, (left, right, foot) in enumerate(
        zip(thin.left, thin.right, thin.bottom, strict=True)
    ):
        level = stout[np.abs(stout.bottom - foot) <= 0.12 * size]
        gaps = left - level.right, level.left - right
        found[index] = all((np.abs(gap) < 0.22 * size).any() for gap in gaps)
    return found
