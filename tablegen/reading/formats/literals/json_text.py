"""JSON and JSON Lines. The standard parser checks the text, but cannot tell where a value stood."""

import json
import re

from tablegen.errors import TablegenError
from tablegen.messages import say
from tablegen.reading.formats.literals.sheets import sheets_of
from tablegen.reading.formats.literals.values import DEEPEST, Leaf, Record, Value
from tablegen.reading.formats.spacing import single_spaced
from tablegen.reading.sheet import Sheet

_TOKEN = re.compile(r'(-?[0-9][-+.\w]*)|"((?:[^"\\]++|\\.)*+)"|([\[{])|([\]}])|(-?\w+)')
_SPACE = re.compile(r"[ \t\r\n]*")
_WORDS = {"null": "", "NaN": "", "Infinity": "inf", "-Infinity": "-inf"}
_TOO_DEEP = say("its values lie more than {limit} deep inside one another", limit=DEEPEST)


def fault_in(text: str) -> str | None:
    """Why the text is not one or more JSON lists or objects; None if it is."""
    decoder, at = json.JSONDecoder(parse_float=len, parse_int=len), 0
    try:
        while (space := _SPACE.match(text, at)) and space.end() < len(text):
            if text[space.end()] not in "[{":
                raise json.JSONDecodeError("expecting a list or an object", text, space.end())
            at = decoder.raw_decode(text, space.end())[1]
    except json.JSONDecodeError as error:
        cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = error.msg.removesuffix(" at").removesuffix(" starting").lower()
        if cut:
            return say(
                "its JSON is cut short on line {line}: {cause}", line=error.lineno, cause=cause
            )
        return say("its JSON is broken on line {line}: {cause}", line=error.lineno, cause=cause)
    except RecursionError:
        return _TOO_DEEP
    return None


def read_json(text: str) -> list[Sheet]:
    """`text` has no fault."""
    items: list[Value] = []
    opened: list[list[Value]] = []
    for token in _TOKEN.finditer(text):
        kind = token.lastindex
        if kind == 1:
            items.append(Leaf(token[1], *token.span(), typed=True))
        elif kind == 2:
            items.append(_string(token))
        elif kind == 3:
            if len(opened) == DEEPEST:
                raise TablegenError(_TOO_DEEP)
            opened.append(items)
            items = []
        elif kind == 4:
            value = items if token[4] == "]" else _record(items)
            items = opened.pop()
            items.append(value)
        else:
            items.append(Leaf(_WORDS.get(token[5], token[5]), *token.span()))
    return sheets_of(items[0] if len(items) == 1 else items, text)


def _string(token: re.Match[str]) -> Leaf:
    start, end = token.span(2)
    if "\\" not in token[2]:
        return Leaf(token[2].strip(), start, end, quoted=True)
    text = json.loads(token[0]).encode(errors="replace").decode()  # it may hold half a character
    return Leaf(single_spaced(text), start)


def _record(items: list[Value]) -> Record:
    return Record([key for key in items[::2] if isinstance(key, Leaf)], items[1::2])
