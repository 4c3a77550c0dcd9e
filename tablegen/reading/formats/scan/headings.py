"""Reading the words round a table's rows: its header, its subheadings and its title."""

import re
from collections.abc import Sequence

import numpy as np

from tablegen.reading.formats.scan.bodies import Body
from tablegen.reading.formats.scan.cells import Scanned
from tablegen.reading.formats.scan.detector import text_lines
from tablegen.reading.formats.scan.fractions import may_be_a_fraction
from tablegen.reading.formats.scan.impressions import Impression
from tablegen.reading.formats.scan.lines import bands_of
from tablegen.reading.formats.scan.marks import Marks
from tablegen.reading.formats.scan.phrases import phrases_in, stacked
from tablegen.reading.formats.scan.pictures import Grey
from tablegen.reading.formats.scan.recogniser import Frames, best_text, recognise
from tablegen.reading.formats.scan.rules import Print
from tablegen.reading.formats.scan.spelling import confidence, digits_of, words_text
from tablegen.reading.formats.scan.strips import WORDS, Crop, Type, cut_out

# Lengths, as multiples of the height of the table's digits.
_TALLEST_HEADER = 22
_BROKEN = 3.5  # the longest break in a rule
_TITLE_GAP = 4.5
_PROSE_LINE = 25

_TITLE_LINES = 5
_LEGIBLE = 0.6
_SHORT = 30  # frames
_READ_AGAIN = 12


def header_top(page: Print, body: Body, floor: float) -> float | None:
    """Where the rules above a body end, if it has any. Nothing above `floor` is its own."""
    left, top, right, _ = body.glyphs.box
    height = body.size.height
    floor = max(floor, top - _TALLEST_HEADER * height)
    upright = page.upright.within(left - 4 * height, 0, right + 4 * height, np.inf)
    upright = upright[(upright.bottom > floor) & (upright.top < top)]
    reach = float(top)
    for start, stop in sorted(zip(upright.top, upright.bottom, strict=True), key=lambda s: -s[1]):
        if stop > reach - _BROKEN * height and start > floor - height:
            reach = min(reach, float(start))
    if reach > top - 1.5 * height:
        reach = float(top)
    levels = [y for y in rule_heights(page, left, right) if floor < y < reach + height]
    near = [y for y in levels if y > reach - 8 * height]
    if reach < top:
        return min([reach, *(y for y in near if y > reach - _BROKEN * height)])
    above = [y for y in near if y < top - 2 * height]
    return max(above) if above else None


def rule_heights(page: Print, left: float, right: float) -> list[float]:
    """Of the level rules that run along most of this width, whole or in bits."""
    level = page.level[(page.level.right > left) & (page.level.left < right)]
    heights = []
    for y in np.unique(level.y[level.width > 1.5 * page.size].round()).tolist():
        own = level[np.abs(level.y - y) < 0.35 * page.size]
        if own.cover(page.width)[int(left) : int(right)].mean() > 0.7:
            heights.append(y)
    return heights


def title_top(glyphs: Marks, page: Print, body: Body, foot: float, lines: int) -> float:
    """Of the few lines that end at `foot`, as far as they hang together and are no prose."""
    top, is_titled = foot, False
    bands = bands_of(glyphs, page.dots[:0], page.size)[::-1][: lines + _TITLE_LINES]
    for band, above in zip(bands, [*bands[1:], None], strict=False):
        is_far = foot - band.y > _TITLE_GAP * max(body.size.height, page.size)
        if is_far or (
            is_titled and above and _ends_a_paragraph(band.glyphs, above.glyphs, page.size)
        ):
            break
        foot, top = band.y, min(top, band.glyphs.box[1])
        is_titled |= len(band.glyphs.runs(2 * page.size)) == 1
    return top


def _ends_a_paragraph(line: Marks, above: Marks, size: float) -> bool:
    """It starts where a long line above it does, which a centred title does not."""
    (left, top, _, _), (start, _, stop, bottom) = line.box, above.box
    is_close = top - bottom < 1.5 * size and abs(left - start) < size
    return is_close and stop - start > _PROSE_LINE * size and len(above.runs(2 * size)) == 1


def read_words(marks: Marks, page: Print, body: Body) -> list[Scanned]:
    """Phrase by phrase. A number gets its impression, to be read with those of the body."""
    height = body.size.height
    left, _, right, _ = body.glyphs.box
    lines = [
        (line, is_turned)
        for line, is_turned in text_lines(marks, page, height)
        if line.box[2] > left - 3 * height and line.box[0] < right + 3 * height
        if line.height.max() > 0.35 * height
    ]
    cuts = body.cuts
    phrases = phrases_in([line for line, is_turned in lines if not is_turned], page, body)
    read = _read([_crop(phrase, page, body) for phrase in phrases])
    numeric = [p.y.mean() for p, f in zip(phrases, read, strict=True) if _is_a_number(f)]
    words = []
    for phrase, frames in zip(phrases, read, strict=True):
        beside = sum(abs(y - phrase.y.mean()) < height / 2 for y in numeric)
        is_worn = confidence(frames) < 0.8 and phrase.box[2] - phrase.box[0] < 3 * height
        is_stacked = len(phrase) < 6 and may_be_a_fraction(cut_out(page, phrase, body.size))
        if beside > 2 and (_is_a_number(frames) or is_worn or is_stacked):
            size = _type_of(phrase, body)
            size = body.size if 0.65 < size.height / height < 1.15 else size
            words.append(Scanned("?", phrase, Impression(cut_out(page, phrase, size))))
        else:
            words.append(Scanned(_text(frames), phrase, is_clear=not _is_a_number(frames)))
    turned = _read_turned([line for line, is_turned in lines if is_turned], cuts, page, body)
    sideways = {int(cuts.searchsorted(one.marks.x.mean())) for one in turned}
    words = [
        one
        for one in words
        if len(one.text) > 1
        or one.impression
        or (one.text and cuts.searchsorted(one.marks.x.mean()) not in sideways)
    ]
    return turned + stacked(words, page, body)


def _read(crops: Sequence[Crop]) -> list[Frames]:
    """A short phrase with an unsure letter is read again, wider, and the surer reading kept."""
    read = recognise([crop.strip(WORDS[0]) for crop in crops])
    unsure = [at for at, f in enumerate(read) if len(f) < _SHORT and f.max(axis=1).min() < 0.8]
    unsure = [at for at in unsure if digits_of(best_text(read[at]))][:_READ_AGAIN]
    for at, frames in zip(
        unsure, recognise([crops[at].strip(WORDS[1]) for at in unsure]), strict=True
    ):
        read[at] = max(read[at], frames, key=confidence)
    return read


def _is_a_number(frames: Frames) -> bool:
    return bool(re.fullmatch(r"[-+]?[\d.,·oOI ]*\d[\d.,·oOI ]*", best_text(frames)))


def _text(frames: Frames) -> str:
    text = words_text(frames)
    least = _LEGIBLE if len(text) > 2 else 0.8
    return text if confidence(frames) > least and any(map(str.isalnum, text)) else ""


def _type_of(phrase: Marks, body: Body) -> Type:
    """A few letters say little of their size."""
    letters = phrase[phrase.height >= 0.5 * np.quantile(phrase.height, 0.9)]
    height = float(np.quantile(letters.height, 0.9))
    height = max(height, 0.8 * body.size.height) if len(letters) < 6 else height
    return Type(height, 0.62 * height)


def _crop(line: Marks, page: Print, body: Body, turn: int = 0) -> Crop:
    """With all the ink in its box: a letter may touch the next line, or be taken for a rule."""
    size = _type_of(line.transposed() if turn else line, body)
    is_single = (line.width if turn else line.height) <= 1.4 * size.height
    left, top, right, bottom = (line[is_single] if is_single.any() else line).box
    if turn:
        top, bottom = line.box[1::2]
    else:
        left, right = line.box[::2]
    return Crop(np.rot90(page.ink[top:bottom, left:right], turn).copy(), *size)


def _read_turned(
    lines: Sequence[Marks], cuts: np.ndarray, page: Print, body: Body
) -> list[Scanned]:
    """The lines of a column make one heading. Most rise and some fall: two are read both ways."""

    def strip(line: Marks, turn: int) -> Grey:
        return _crop(line, page, body, turn).strip(WORDS[0])

    def merit(turn: int) -> float:
        longest = sorted(lines, key=len)[-2:]
        return sum(map(confidence, recognise([strip(line, turn) for line in longest])))

    turn = 1 if merit(1) > 1.03 * merit(-1) else -1
    ordered = sorted(lines, key=lambda line: -turn * line.x.mean())
    headings: dict[int, list[Scanned]] = {}
    for line, frames in zip(ordered, recognise([strip(one, turn) for one in ordered]), strict=True):
        if text := _text(frames):
            headings.setdefault(int(cuts.searchsorted(line.x.mean())), []).append(
                Scanned(text, line)
            )
    return [
        Scanned(" ".join(one.text for one in parts), Marks.of([one.marks for one in parts]))
        for parts in headings.values()
    ]
