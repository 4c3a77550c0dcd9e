"""Changing cells in a line of text, so that its columns stay lined up."""

import re
from collections.abc import Callable, Mapping, Sequence

from tablegen.reading.formats.geometry.pieces import Piece
from tablegen.reading.formats.geometry.placed_table import Placed
from tablegen.reading.formats.markup.editing import difference
from tablegen.reading.formats.text.marks import BAR
from tablegen.reading.sheet import Splice

Anchor = Callable[[str], int]  # the place in a cell's text that its column lines up


def _point(text: str) -> int:
    found = re.search(r"[.,·](?=\d*\D*$)", text)
    return found.start() if found else len(text)


_MARKUP = re.compile(r"[\[<]")
_ANCHORS: tuple[Anchor, ...] = (len, _point, lambda text: 0)


class LineEditor:
    def __init__(self, placed: Placed, lines: Sequence[str], starts: Sequence[int]) -> None:
        self._placed, self._lines, self._starts = placed, lines, starts
        self._anchors: dict[int, tuple[Anchor, int]] = {}

    def __call__(self, row: int, changes: Mapping[int, str]) -> list[Splice] | None:
        index = self._placed.lines[row] - 1
        old = line = self._lines[index]
        padded = self._placed.lined_up and "\t" not in line
        for column in sorted(changes, reverse=True):
            new, piece = changes[column], self._placed.columns[column].get(row)
            anchor, place = self._anchor(column)
            if piece is None and padded:
                start = place - anchor(new)
                line = line.ljust(start + len(new))
                if start < 0 or line[max(start - 1, 0) : start + len(new) + 1].strip(" |│"):
                    return None
                piece = Piece("", place, place, place, place)
            if piece is None or not (new or padded or BAR.search(line)):
                return None
            raw = line[piece.start : piece.end]
            text = _rewritten(raw, piece.text, new)
            if text == new and _MARKUP.search(raw) and raw != piece.text:
                return None  # the markup would be lost
            if padded:
                leftwards = anchor(text) - anchor(raw) if raw or not BAR.search(line) else len(text)
                line = _set_in(line, piece, text, leftwards)
            else:
                line = line[: piece.start] + text + line[piece.end :]
        if not old.endswith(" "):
            line = line.rstrip(" ")
        start, end, text = difference(old, line)
        return [Splice(self._starts[index] + start, self._starts[index] + end, text)]

    def _anchor(self, column: int) -> tuple[Anchor, int]:
        """What most of a column's cells line up, and where."""
        if column not in self._anchors:
            cells = [piece for piece in self._placed.columns[column].values() if piece.text]
            places = {a: [p.start + a(p.text) for p in cells] or [-1] for a in _ANCHORS}
            usual = {a: sorted(at)[len(at) // 2] for a, at in places.items()}
            best = max(_ANCHORS, key=lambda anchor: places[anchor].count(usual[anchor]))
            self._anchors[column] = best, usual[best]
        return self._anchors[column]


def _rewritten(raw: str, old: str, new: str) -> str:
    """The cell as it stands in the file, with only the numbers that differ changed."""
    before, after = (re.split(r"(\d+)", text) for text in (old, new))
    parts = re.split(r"(?<![#\d])(\d+)", raw)
    if before[::2] != after[::2] or before[1::2] != parts[1::2]:
        return _replaced_once(raw, old, new)
    parts[1::2] = after[1::2]
    return "".join(parts)


def _replaced_once(raw: str, old: str, new: str) -> str:
    return raw.replace(old, new) if old and new and raw.count(old) == 1 else new


def _set_in(line: str, piece: Piece, text: str, leftwards: int) -> str:
    """Let the padding on each side take up the change; `leftwards` is the left side's share."""
    head, tail = line[: piece.start], line[piece.end :]
    before, after = head.rstrip("*_=`"), tail.lstrip("*_=`")
    text = head[len(before) :] + text + tail[: len(tail) - len(after)] if text else ""
    growth = len(before) + len(text) + len(after) - len(line)
    head, tail = before.rstrip(" "), after.lstrip(" ")
    left, right = len(before) - len(head), len(after) - len(tail)
    least_left = min(left, 0 if not head else 1 if BAR.match(head[-1]) else 2)
    least_right = min(right, 1 if BAR.match(tail) else 2)
    if not tail:
        return head + " " * max(left - leftwards, least_left) + text + after
    room = left + right - growth
    if room < least_left + least_right:  # a cell may touch a bar, but not another cell
        least_left = min(least_left, int(not BAR.match(head[-1:])))
        least_right = min(least_right, int(not BAR.match(tail)))
    left = max(min(left - leftwards, room - least_right), least_left)
    return head + " " * left + text + " " * max(room - left, least_right) + tail
