"""Decimal points vanish, specks pass for them, and commas lose their tails: the column tells."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

_PLAIN = re.compile(r"(?P<sign>[-+$£]?)(?P<number>[\d.,· ]*\d)[.,· ]*(?P<rest>[°%*†]?)")
_NEIGHBOURS = 4  # on each side
_LOST_TAILS = 5  # commas that a photocopy may turn into points, for each that it leaves

# The step after so many digits of so many, in a row, as a multiple of the usual between digits.
Room = Callable[[int, int, int], float]
_ROOM = 1.1  # enough for a point that all its neighbours have
_WIDE = 1.33  # enough for any


class _Number:
    """Its digits, and its marks and spaces by the count of digits after each."""

    def __init__(self, found: re.Match[str]) -> None:
        self.sign, self.rest = found["sign"], found["rest"]
        self.digits = re.sub(r"\D", "", found["number"])
        self.marks: dict[int, str] = {}
        for mark in re.finditer(r"[.,· ]+", found["number"]):
            after = sum(map(str.isdigit, found["number"][mark.end() :]))
            self.marks[after] = mark[0].strip()[:1] or " "

    @property
    def points(self) -> frozenset[int]:
        return frozenset(after for after, mark in self.marks.items() if mark != " ")

    def __str__(self) -> str:
        count = len(self.digits)
        marked = (self.marks.get(count - at, "") + digit for at, digit in enumerate(self.digits))
        return f"{self.sign}{''.join(marked).strip()}{self.rest}"


def tidied(columns: Sequence[Sequence[str]], rooms: Sequence[Room]) -> list[list[str]]:
    """The numbers of a table's columns, with their marks settled. "·" stands for either mark."""
    columns = list(map(_without_dashes, columns))
    parsed = [
        {
            row: _Number(found)
            for row, text in enumerate(column)
            if (found := _PLAIN.fullmatch(text))
        }
        for column in columns
    ]
    for numbers, room in zip(parsed, rooms, strict=True):
        _place_marks(numbers, room)
        _drop_stray_spaces(list(numbers.values()))
    _name_marks([list(numbers.values()) for numbers in parsed])
    return [
        [str(numbers.get(row, text.replace("·", "."))) for row, text in enumerate(column)]
        for numbers, column in zip(parsed, columns, strict=True)
    ]


def _without_dashes(column: Sequence[str]) -> list[str]:
    """Among numbers with points, a dash between two digits is a point that has spread."""
    pointed = [bool(re.search(r"\d[.,·]\d", text)) for text in column]
    return [
        re.sub(r"^(\d+)-(?=\d+$)", r"\1·", text)
        if sum(pointed[max(at - 2, 0) : at + 3]) > 2
        else text
        for at, text in enumerate(column)
    ]


def _place_marks(numbers: dict[int, _Number], room: Room) -> None:
    """As in the neighbours of as many digits. One point in another place is left: it may be so."""
    seen = [(len(number.digits), number.points) for number in numbers.values()]
    for index, (row, number) in enumerate(numbers.items()):
        near = seen[max(index - _NEIGHBOURS, 0) : index] + seen[index + 1 : index + 1 + _NEIGHBOURS]
        count = len(number.digits)
        for after in number.points:
            is_shared = any(
                after in points or (after == count and n in points) for n, points in near
            )
            is_spaced = after < count and room(row, count - after, count) > _WIDE
            if len(near) > 2 and number.marks[after] == "·" and not (is_shared or is_spaced):
                del number.marks[after]  # a chip off a digit
        alike = [points for length, points in near if length == count]
        marked = Counter(filter(None, alike or (p for _, p in near if max(p, default=99) <= count)))
        usual, votes = marked.most_common(1)[0] if marked else (frozenset[int](), 0)
        if 2 * votes < len(alike or near):
            continue
        if number.points > usual and alike:
            number.marks = {after: number.marks[after] for after in usual}
        least = _ROOM if alike and votes >= 0.8 * len(alike) else _WIDE
        for after in usual - number.points if number.points < usual else ():
            is_shown = after < count or (alike and votes > 1)  # no room is seen before a number
            has_room = is_shown and room(row, count - after, count) > least
            if has_room or (after == count - 1 and number.digits[0] == "0"):
                number.marks[after] = "·"


def _drop_stray_spaces(numbers: Sequence[_Number]) -> None:
    """One stays between thousands, or where most of the column has one."""
    spaces = Counter(after for n in numbers for after, mark in n.marks.items() if mark == " ")
    for number in numbers:
        point = min(number.points, default=0)
        for after in [after for after, mark in number.marks.items() if mark == " "]:
            is_usual = spaces[after] > max(len(numbers) / 2, 2)
            leads = after - point == (len(number.digits) - point - 1) // 3 * 3 > 0
            if not (is_usual or (leads and after - point == 3)):
                del number.marks[after]


def _name_marks(columns: Sequence[Sequence[_Number]]) -> None:
    """A table has one decimal mark. One with three digits after it may part thousands."""

    def last_marks(numbers: Sequence[_Number], *, sure: bool) -> Counter[str]:
        lasts = [(number, min(number.points)) for number in numbers if number.points]
        marks = (n.marks[at] for n, at in lasts if (at != 3 or n.digits[:-3] in "0") == sure)
        return Counter(mark for mark in marks if mark != "·")

    def likelier(votes: Counter[str]) -> str:
        return "," if 2 * votes[","] > votes["."] else "."  # a tail is sooner lost than gained

    every = [number for column in columns for number in column]
    decimal = likelier(last_marks(every, sure=True) or last_marks(every, sure=False))
    if not last_marks(every, sure=True) and any(len(number.points) > 1 for number in every):
        decimal = {".": ",", ",": "."}[decimal]  # millions show the marks to part thousands
    other = {".": ",", ",": "."}[decimal]
    for column in columns:
        votes = last_marks(column, sure=False)
        thousandths = sum(n.points == {3} and n.digits[:-3] == "0" for n in column)
        is_whole = (
            votes[other] > votes[decimal] * (_LOST_TAILS if decimal == "," else 1)
            and last_marks(column, sure=True).total() <= votes.total()
            and thousandths < 2
        )
        for number in column:
            if is_whole and number.points == {len(number.digits)}:
                number.marks.clear()  # a speck before a number of a column of whole ones
            is_grouped = len(number.points) > 1 and all(after % 3 == 0 for after in number.points)
            for after in number.points:
                groups = after == 3 and (is_whole or is_grouped) and number.digits[:-3] not in "0"
                number.marks[after] = other if groups or after > min(number.points) else decimal
