"""Arrays of numbers in a program, which is never run: an expression stays as it is, unread.

A file or a block is read as an object of its assignments, so arrays pair up within one scope.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from tablegen.errors import TablegenError
from tablegen.messages import say
from tablegen.reading.formats.literals.lexing import Language, Token, tokens_of
from tablegen.reading.formats.literals.sheets import sheets_of
from tablegen.reading.formats.literals.values import BLANK, DEEPEST, Leaf, Record, Value
from tablegen.reading.sheet import Sheet

_ASSIGNMENTS = ("=", ":=", "<-", "=>")
_LISTING_CALL = re.compile(
    r"c|rbind|of|asList|[aA]rray|list|tuple|Seq|List|Vector|\w*(?:List|list|rray)Of"
)
_BEFORE_A_LIST = ("return", "in", "yield", "vec!")
_NO_NAME = ("PROGMEM", "const")
_MOST_REPEATED = 100_000  # values; an array that goes past them is work space, and is not read
_LONGEST_TEXT = 80  # of an expression that stays in its cell


class _Group(NamedTuple):
    """A pair of brackets, with what they hold."""

    text: str
    start: int
    end: int
    value: Value | None
    kind: str = "group"


_Part = Token | _Group


@dataclass
class _Frame:
    bracket: str
    start: int
    rows: list[list[list[_Part]]] = field(default_factory=lambda: [[]])  # of elements
    parts: list[_Part] = field(default_factory=list)
    has_statements: bool = False

    def end_element(self) -> None:
        if self.parts:
            self.rows[-1].append(self.parts)
            self.parts = []


def read_program(source: str, language: Language) -> list[Sheet]:
    return sheets_of(_Parser(source, language).parse(), source, language.whole_types)


class _Parser:
    def __init__(self, source: str, language: Language) -> None:
        self._source, self._language = source, language
        self._repeated = 0

    def parse(self) -> Value:
        frames = [_Frame("", 0, has_statements=True)]
        new_line = False
        for token in tokens_of(self._source, self._language):
            frame = frames[-1]
            in_matrix = self._language.spaced and frame.bracket == "["
            if token.kind == "newline" and not in_matrix:
                new_line = True
                continue
            if frame.parts and (
                self._spaced_off(frame.parts, token)
                if in_matrix
                else new_line and _starts_a_statement(frame, token)
            ):
                frame.end_element()
            new_line = False
            if token.kind == "open":
                if len(frames) > DEEPEST:
                    raise TablegenError(
                        say("its brackets lie more than {limit} deep", limit=DEEPEST)
                    )
                frames.append(_Frame(token.text, token.start))
            elif token.kind == "close" and len(frames) > 1:
                frames.pop()
                group = _Group(frame.bracket, frame.start, token.end, self._value(frame))
                frames[-1].parts.append(group)
            elif token.text in (",", ";", "\n"):
                frame.end_element()
                if token.text != "," and in_matrix:
                    frame.rows.append([])
                frame.has_statements |= token.text == ";" and not in_matrix
            else:
                frame.parts.append(token)
        return self._closed(frames)

    def _closed(self, frames: list[_Frame]) -> Value:
        """Branches of #if may leave a block open, but an open list of numbers has lost its end."""
        while len(frames) > 1:
            frame = frames.pop()
            value = self._value(frame)
            if isinstance(value, list) and len(value) > 1:
                line = self._source.count("\n", 0, frame.start) + 1
                raise TablegenError(
                    say("the array on line {line} never ends; is the file cut short?", line=line)
                )
            frames[-1].parts.append(_Group(frame.bracket, frame.start, len(self._source), value))
        return self._value(frames[0]) or []

    def _spaced_off(self, parts: list[_Part], token: Token) -> bool:
        """[1 -2] has two elements, and [1 - 2] has one."""
        last = parts[-1]
        if last.end == token.start or last.kind == "sign":
            return False
        attached = not self._source[token.end : token.end + 1].isspace()
        return token.kind != "sign" or (token.text in "+-" and attached)

    def _value(self, frame: _Frame) -> Value | None:
        frame.end_element()
        rows = [row for row in frame.rows if row]
        elements = [element for row in rows for element in row]
        if frame.has_statements or any(_assignment(parts) is not None for parts in elements):
            return self._record(elements, frame.has_statements)
        if any(map(_is_of_unknown_length, elements)):
            return None
        lists = [
            [value for parts in row for value in self._elements(parts, frame.bracket)]
            for row in rows
        ]
        if len(lists) > 1 and any(len(row) > 1 for row in lists):
            return list(lists)
        return [value for row in lists for value in row]

    def _record(self, elements: list[list[_Part]], has_statements: bool) -> Record:
        """Statements are not a table, so only their lists and blocks are kept."""
        record = Record([], [])
        for parts in elements:
            at = _assignment(parts)
            value = self._expression(parts if at is None else parts[at + 1 :], in_list=False)
            if not isinstance(value, Leaf) or (at is not None and not has_statements):
                is_block = at is None and isinstance(value, Record)
                name = [] if is_block else parts[: -1 if at is None else at]
                record.keys.append(self._key(name))
                record.values.append(value)
        return record

    def _key(self, parts: list[_Part]) -> Leaf:
        """The name in "float a[4]", "a: [f32; 4]" or "real :: a(4)", or a literal key."""
        if len(parts) == 1 and isinstance(parts[0], _Group) and isinstance(parts[0].value, list):
            return next((key for key in parts[0].value if isinstance(key, Leaf)), BLANK)
        if leaf := self._literal(parts):
            return leaf
        name = ""
        for part in parts:
            if part.text in (":", "As"):
                break
            if part.kind == "name" and part.text not in _NO_NAME:
                name = part.text
        return Leaf(name, -1)

    def _elements(self, parts: list[_Part], bracket: str) -> list[Value]:
        """In Fortran's DATA, 3*0.0 is three values; none can be changed alone."""
        in_data = self._language.is_fortran and bracket == "{"
        repeats = in_data and len(parts) > 2 and parts[1].text == "*" and parts[0].text.isdecimal()
        if repeats and (leaf := self._literal(parts[2:])):
            count = int(parts[0].text[:12])
            self._repeated += count
            if self._repeated > _MOST_REPEATED:
                return [[]]
            return [leaf._replace(end=-1)] * count
        return [self._expression(parts, in_list=True)]

    def _literal(self, parts: list[_Part]) -> Leaf | None:
        last = parts[-1] if parts else None
        if not isinstance(last, Token) or last.leaf is None or len(parts) == 1:
            return last.leaf if isinstance(last, Token) else None
        if len(parts) == 2 and parts[0].text in ("-", "+") and last.kind == "number":
            sign = parts[0].text.strip("+")
            return last.leaf._replace(text=sign + last.leaf.text, start=parts[0].start)
        return None

    def _expression(self, parts: list[_Part], in_list: bool) -> Value:
        if leaf := self._literal(parts):
            return leaf
        if not parts:
            return BLANK
        for index, part in reversed(list(enumerate(parts))):
            if isinstance(part, _Group) and part.value:
                value = _held(part, parts[index - 1] if index else None, in_list)
                if value is not None and (len(parts) == 1 or not isinstance(value, Leaf)):
                    return value
        start = parts[0].start
        text = " ".join(self._source[start : min(parts[-1].end, start + _LONGEST_TEXT)].split())
        # "1 / 3" is nought in C, and "2 * 10" is no power of ten: neither may pass for a number.
        return Leaf(f"={text}" if parts[0].kind == "number" else text, start)


def _held(group: _Group, before: _Part | None, in_list: bool) -> Value | None:
    """The data in a pair of brackets; None for subscripts and for ordinary arguments."""
    value = group.value
    applied = before is not None and before.kind != "sign" and before.text not in _BEFORE_A_LIST
    if group.text == "{" or (group.text == "[" and not applied):
        return value
    if group.text == "[" or value is None or isinstance(value, Leaf):
        return None
    items = value.values if isinstance(value, Record) else value
    inner: list[Value] = [item for item in items if not isinstance(item, Leaf)]
    if before is None or not applied:
        return items[0] if len(items) == 1 else value
    if _LISTING_CALL.fullmatch(before.text) and len(inner) != 1:
        return value
    if in_list and len(items) > 1 and not inner:  # Pipe(25, 2.3) is a row
        return value
    if len(inner) == 1:  # np.array([...], dtype=float)
        return inner[0]
    if isinstance(value, Record):
        return value if inner else None
    return Record([BLANK] * len(inner), inner) if inner else None


def _is_of_unknown_length(parts: list[_Part]) -> bool:
    """A spread or a comprehension, after which no index is known."""
    is_spread = parts[0].text in ("...", "*") or parts[-1].text == "..."
    return is_spread or any(part.text == "for" for part in parts)


def _assignment(parts: list[_Part]) -> int | None:
    """Where the "=" of an assignment stands, or the ":" after a key."""
    if len(parts) < 3:
        return None
    for index, part in enumerate(parts):
        if part.text in _ASSIGNMENTS:
            return index
    return next((i for i in (1, 2) if parts[i].text == ":" and parts[0].text != "case"), None)


def _starts_a_statement(frame: _Frame, token: Token) -> bool:
    """Where statements need no semicolon, a name on a new line starts one."""
    last = frame.parts[-1]
    ended = last.kind != "sign" or (last.text == ":" and not frame.bracket)
    if starts := frame.bracket in ("", "{") and token.kind == "name" and ended:
        frame.has_statements |= frame.parts[0].kind == "name" and len(frame.parts) > 2
    return starts
