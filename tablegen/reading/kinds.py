"""What a cell holds: nothing, a number, a damaged number or words."""

import re
from collections.abc import Collection
from functools import lru_cache
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from tablegen.reading.sheet import TextArray
from tablegen.tables.numbers import read_number

LOOK_ALIKES = str.maketrans("OolI|SsBZz", "0011155822")
DITTOS = ('"', "”", "“", "„", "»", "〃", "''", ",,", "do", "do.", "Do.", "ditto", "Ditto", "id.")
_NO_VALUE = re.compile(
    r"[-–—−－‒―‐‑_.…·*†‡/\s]+|\$-+\$|#?n[/.]?[ad]\.?|nan|null|none|nil", re.IGNORECASE
)
_SIMPLE = r"^-?[0-9]{1,20}([.,][0-9]{1,20})?([eE][-+]?[0-9]{1,2})?$"
BULK = 8_000  # cells; below this, Arrow's set-up, which loads pandas, costs more than it saves


class Kind:
    """Plain integers, since NumPy takes five times as long to compare with an enum's member."""

    BLANK = 0
    NO_VALUE = 1  # a dash or the like
    NUMBER = 2
    DAMAGED = 3  # mostly digits, but no number
    WORDS = 4


@lru_cache(maxsize=65_536)
def kind_of(text: str) -> int:
    if not text:
        return Kind.BLANK
    if read_number(text):
        return Kind.NUMBER
    if text in DITTOS or _NO_VALUE.fullmatch(text):
        return Kind.NO_VALUE
    digits = sum(character.isdigit() for character in text)
    if not digits or len(text) > 24:
        return Kind.WORDS
    mended = text.translate(LOOK_ALIKES)
    foreign = len(re.sub(r"[\d\s.,-]", "", mended))
    damaged = read_number(mended) or not foreign or (foreign == 1 and digits >= 2)
    return Kind.DAMAGED if damaged else Kind.WORDS


def is_numeric(kinds: NDArray[Any]) -> NDArray[np.bool_]:
    """Numbers, whole or damaged."""
    return np.asarray((kinds == Kind.NUMBER) | (kinds == Kind.DAMAGED))


def as_arrow(texts: TextArray) -> Any:
    return pa.array(texts, type=pa.large_string())


def matches(texts: Any, pattern: str) -> NDArray[np.bool_]:
    return np.asarray(pc.match_substring_regex(texts, pattern).to_numpy(zero_copy_only=False))


def kinds_of(texts: TextArray, markers: Collection[str] = ()) -> NDArray[np.int8]:
    """The kind of each cell. `markers` are further texts that stand for no value."""
    flat = texts.ravel()
    kinds = np.zeros(flat.shape, dtype=np.int8)
    rest = flat != ""
    if flat.size > BULK:
        simple = matches(as_arrow(flat), _SIMPLE)
        kinds[simple] = Kind.NUMBER
        rest &= ~simple
    kinds[rest] = [kind_of(text) for text in flat[rest]]
    for marker in markers:
        kinds[flat == marker] = Kind.NO_VALUE
    return kinds.reshape(texts.shape)


def is_code(text: str) -> bool:
    """A spreadsheet's formula or error, or a macro: words that stand where a number would."""
    return text.startswith(("=", "\\", "#", "$\\"))
