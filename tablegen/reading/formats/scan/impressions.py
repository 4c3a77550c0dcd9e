"""The ink of one number, and how well any text fits it, by the recogniser and by the typeface."""

import math
import re
from collections.abc import Sequence

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.formats.scan.recogniser import Frames, recognise
from tablegen.reading.formats.scan.spelling import (
    as_figures,
    confidence,
    digits_of,
    is_worded,
    log_chances,
    number_text,
    skeleton,
    words_text,
)
from tablegen.reading.formats.scan.strips import VIEWS, Crop, View
from tablegen.reading.formats.scan.typeface import Pieces, log_likeness
from tablegen.reading.ink import Fit

# By how much the log chance of a text falls short of the best text's.
AGREES = 3.0
DIFFERS = 12.0
_OBJECTS = 3.0  # the recogniser's own part, without which no text is said to differ
_PLAIN = 9.0  # the typeface's lead with which the recogniser is not asked
_NO_ROOM = 7.0  # for a point between two digits that stand as close as any
_MISCOUNT = 10.0  # for more or fewer digits than were cut, if all are well formed

# Distances of a digit from its model.
_WELL_FORMED = 2.2
_FAIR = 3.0  # it can be trusted, if it is far nearer than to any other
_ILL_CUT = 4.0  # it may be no digit, or two
_DAMAGED = 4.5  # it is no good witness

# Steps between two digits, as multiples of the usual.
_TIGHT = 1.1  # too short for a point
_ROOM = 1.2  # long enough


class Impression:
    def __init__(self, crop: Crop, middle: float | None = None) -> None:
        """`middle` is the height, in the crop, of the middle of its line."""
        self.crop, self.pieces = crop, Pieces.of(crop)
        self.middle = len(crop.ink) / 2 if middle is None else middle
        self.views: list[Frames] = []  # the chances of figures, in each view that has been read
        self.words, self._are_legible = "", False  # if the recogniser saw letters
        self._known: dict[str, float] = {}
        self.learn(None, 0)

    def add_view(self, frames: Frames) -> None:
        if not self.views and is_worded(frames):
            self.words, self._are_legible = words_text(frames), confidence(frames) > 0.8
        self.views.append(as_figures(frames, dashed=self.crop.is_dashed))
        self.forget()

    def learn(self, far: FloatArray | None, pitch: float) -> None:
        """How far each digit is from the table's own models, and the usual step between two."""
        self._far, self._pitch = np.empty((0, 10)) if far is None else far, pitch
        self._worst = float(self._far.min(axis=1).max()) if len(self._far) else _ILL_CUT
        self._steps: list[float] = (self.pieces.steps / (pitch or 1e-9)).tolist()
        self._likeness: list[list[float]] = log_likeness(self._far).tolist()

    def forget(self) -> None:
        self._known.clear()

    @property
    def is_words(self) -> bool:
        """The recogniser also sees letters in worn digits."""
        limit = _WELL_FORMED if self._are_legible else _ILL_CUT
        return bool(self.words) and (self._worst >= limit or not len(self._far))

    @property
    def is_disputed(self) -> bool:
        read = digits_of(number_text(self.views[0]))
        return len(read) == len(self._far) and read != digits_of(self._by_typeface(""))

    @property
    def is_plain(self) -> bool:
        """Well-formed digits, each like one model only, with a point wherever there is room."""
        count = len(self._far)
        if not count or self._worst > _FAIR or self.crop.is_dashed:
            return False
        lead = -float(np.sort(self._likeness)[:, -2].max())
        marked = [at for at in self.pieces.points if at]
        return (
            lead > _PLAIN
            and len(self.pieces.points) <= 1
            and self._rooms in (marked, [*self._thousands, *marked])
        )

    @property
    def _rooms(self) -> list[int]:
        count = len(self._far)
        return [at for at in range(1, count) if self.room(at, count) > _ROOM]

    @property
    def _thousands(self) -> list[int]:
        """Where a space would part them. With no point in sight, a space may be a lost one."""
        return list(range(max(self.pieces.points, default=0) - 3, 0, -3))[::-1]

    def room(self, digits_before: int, count: int) -> float:
        """The step at that place in a number of so many digits, as a multiple of the usual.

        Infinite if it cannot be told.
        """
        steps = self._steps
        if count != len(steps) + 1 or not 0 < digits_before < count:
            return np.inf
        own = steps[digits_before - 1]
        if max(steps) > _ROOM or own < 0.9:
            return own
        return max(own, 1 + sum(step - 1 for step in steps))  # a point may touch a digit

    def digit_chances(self, text: str) -> FloatArray:
        """The recogniser's, for each of 0 to 9 in the place of each digit of a text."""
        logs = self._recognised(_neighbours(skeleton(text))).reshape(-1, 10)
        return np.asarray(logs - logs.max(axis=1, keepdims=True))

    def reading(self) -> tuple[str, float]:
        """The best text, and its lead over the best with other digits.

        A mark that only the typeface saw is written "·": the column tells which it is.
        """
        if not self.views:
            text = self._by_typeface("")
            for at in reversed([at for at in self._thousands if at in self._rooms]):
                text = f"{text[:at]} {text[at:]}"
            return text, _PLAIN
        texts = [number_text(view) for view in self.views]
        if self.is_plain and {digits_of(self._by_typeface(""))} == set(map(digits_of, texts)):
            return self._with_point(texts[0]), _PLAIN
        if self._worst < _ILL_CUT and len(self._far) != len(digits_of(texts[0])):
            texts.append(self._by_typeface(texts[0][:1] if texts[0][:1] in "-+" else ""))
        texts += [self._improved(text) for text in texts]
        texts = list(dict.fromkeys(text for text in texts if digits_of(text))) or texts
        best = texts[int(self._merits(texts).argmax())]
        own = skeleton(best)
        shorter = [own[:at] + own[at + 1 :] for at in range(len(own))]
        others = [*texts, *_neighbours(own), *shorter]
        merits = self._merits([best, *(t for t in others if digits_of(t) != digits_of(own))])
        is_short = len(re.sub("[., -]", "", best)) < len(self.pieces.digits)
        is_odd = self._worst > _DAMAGED and min(view.max(axis=1).min() for view in self.views) < 0.6
        lead = 0 if is_short or is_odd else float(merits[0] - merits[1:].max(initial=-99))
        return self._with_point(best), lead

    def fit(self, texts: Sequence[str], read: str) -> tuple[Fit, str]:
        """Against `read`, or a better reading that a closer look finds."""
        if same := [text for text in texts if skeleton(text) == skeleton(read)]:
            return Fit.AGREES, same[0]
        is_far = max(self._by_shape(skeleton(text)) for text in texts) < -2 * DIFFERS
        look_closer([self], VIEWS[:1] if is_far and self.is_plain else VIEWS)
        rivals = [read, self.reading()[0]]
        merits = self._merits([*texts, *rivals])
        best = texts[int(merits[: len(texts)].argmax())]
        shortfall = merits.max() - merits[: len(texts)].max()
        if shortfall < AGREES:
            return Fit.AGREES, best
        logs = self._recognised([skeleton(text) for text in (*texts, *rivals)])
        objects = logs[len(texts) :].max() - logs[: len(texts)].max() > _OBJECTS
        is_firm = (
            objects
            and not self.is_words
            and not self._hinges_on_damage(digits_of(best), digits_of(read))
        )
        return Fit.DIFFERS if shortfall > DIFFERS and is_firm else Fit.DOUBTFUL, best

    @property
    def _counts(self) -> set[int]:
        """Of digits, that its pieces or their span could make."""
        cut = self.pieces.digits
        if not cut or not self._pitch or self._worst < _WELL_FORMED:
            return {len(cut)}
        return {len(cut), math.floor((cut[-1][1] - cut[0][0]) / self._pitch + 0.55)}

    def _hinges_on_damage(self, wanted: str, found: str) -> bool:
        """Whether the two differ only in digits that are like none of the table's."""
        if len(wanted) != len(found):
            return self._worst > _DAMAGED or len(wanted) in self._counts
        if wanted == found or len(found) != len(self._far):
            return wanted != found and self._worst > _DAMAGED
        pairs = enumerate(zip(wanted, found, strict=True))
        return all(self._far[at, int(own)] > _DAMAGED for at, (due, own) in pairs if due != own)

    def _merits(self, texts: Sequence[str]) -> FloatArray:
        skeletons = [skeleton(text) for text in texts]
        return np.asarray(self._recognised(skeletons) + [self._by_shape(s) for s in skeletons])

    def _recognised(self, skeletons: list[str]) -> FloatArray:
        if new := [text for text in dict.fromkeys(skeletons) if text not in self._known]:
            logs = np.mean([log_chances(view, new) for view in self.views], axis=0)
            self._known.update(zip(new, logs.tolist(), strict=True))
        return np.array([self._known[text] for text in skeletons])

    def _by_shape(self, text: str) -> float:
        digits = digits_of(text)
        places = [len(digits_of(text[:at])) for at, one in enumerate(text) if one == "."]
        cost = _NO_ROOM * sum(self.room(place, len(digits)) < _TIGHT for place in places)
        if len(digits) != len(self._likeness):
            return -float(np.clip(5 * (_ILL_CUT - self._worst), 0, _MISCOUNT)) - cost
        return sum(row[int(d)] for row, d in zip(self._likeness, digits, strict=True)) - cost

    def _by_typeface(self, sign: str) -> str:
        digits = "".join(map(str, self._far.argmin(axis=1).tolist()))
        return self._with_point(sign + digits)

    def _with_point(self, text: str) -> str:
        """A raised or faint point escapes the recogniser; and it sees some where none can be."""
        places = [at for at, character in enumerate(text) if character.isdigit()]
        if len(places) != len(self.pieces.digits):
            return text
        for index in range(len(places) - 1, 0, -1):
            start, stop = places[index - 1] + 1, places[index]
            is_dotted, has_room = (
                index in self.pieces.points,
                self.room(index, len(places)) > _TIGHT,
            )
            if is_dotted and has_room and not text[start:stop].strip():
                text = f"{text[:start]}·{text[stop:]}"
            elif not (is_dotted or has_room) and text[start:stop] in ". ,":
                text = text[:start] + text[stop:]
        return f"·{text}" if 0 in self.pieces.points and text.isdigit() else text

    def _improved(self, text: str) -> str:
        """With the best digit in each place."""
        if not 0 < len(digits_of(text)) == len(self._likeness):
            return text
        best = iter((self.digit_chances(text) + self._likeness).argmax(axis=1).tolist())
        return re.sub("[0-9]", lambda _: str(next(best)), text)


def _neighbours(text: str) -> list[str]:
    places = [at for at, character in enumerate(text) if character.isdigit()]
    return [f"{text[:at]}{digit}{text[at + 1 :]}" for at in places for digit in range(10)]


def look_closer(impressions: Sequence[Impression], views: Sequence[View] = VIEWS) -> None:
    wanted = [(one, view) for one in impressions for view in views[len(one.views) :]]
    read = recognise([one.crop.strip(view) for one, view in wanted])
    for (one, _), frames in zip(wanted, read, strict=True):
        one.add_view(frames)
