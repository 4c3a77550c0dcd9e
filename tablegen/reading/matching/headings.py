"""What the text of a header says: which variable it names, with what value and in what unit."""

import re
from collections.abc import Iterable
from functools import lru_cache

from tablegen.reading.layout.labels import BRACKETS, NUMBER, plain
from tablegen.tables.definition import Axis, Variable, fold

_LETTER = r"[^\W\d_]"


@lru_cache(maxsize=8_192)
def _without_units(text: str) -> str:
    return BRACKETS.sub(" ", plain(text)).strip(" *†‡")


def is_void(text: str) -> bool:
    """Blank but for a unit or a footnote mark, or a blank that pandas has named."""
    return not _without_units(text) or text.startswith("Unnamed: ")


def _spellings(*aliases: str) -> str:
    parts = (re.split(r"[_\s]+", alias) for alias in sorted(set(aliases), key=len, reverse=True))
    choices = "|".join(r"[_\s]*".join(map(re.escape, words)) for words in parts if any(words))
    return rf"(?<!{_LETTER})(?<![/·])(?:{choices})(?!{_LETTER})(?!/)"


@lru_cache(maxsize=1_024)
def _pattern(variable: Variable) -> str:
    own_bores = ["D"] * (isinstance(variable, Axis) and variable.bare and variable.symbol == "DN")
    label = variable.label
    return _spellings(variable.name, variable.symbol, label.en, label.fr, *own_bores)


@lru_cache(maxsize=65_536)
def _strength(text: str, pattern: str) -> int:
    for flags, bonus in ((0, 1), (re.IGNORECASE, 0)):
        if found := re.search(pattern, _without_units(text), flags):
            return 2 * len(found[0]) + bonus
    return 0


def names(text: str, variable: Variable) -> bool:
    return bool(text) and _strength(text, _pattern(variable)) > 0


def any_names(texts: frozenset[str], variable: Variable) -> bool:
    return bool(re.search(_pattern(variable), _side_by_side(texts), re.IGNORECASE))


@lru_cache(maxsize=8)
def _side_by_side(texts: frozenset[str]) -> str:
    return " | ".join(map(_without_units, texts))


def best_named(text: str, variables: Iterable[Variable]) -> str | None:
    """The variable that the text names at the greatest length, the right case breaking ties."""
    strengths = {variable.name: _strength(text, _pattern(variable)) for variable in variables}
    best = max(strengths, key=strengths.__getitem__, default=None)
    return best if best and strengths[best] else None


@lru_cache(maxsize=65_536)
def _value_after(text: str, pattern: str) -> str:
    found = re.search(rf"(?i:{pattern})[\s_]*[=:]?\s*((?x:{NUMBER}))", _without_units(text))
    return found[1] if found else ""


def value_given(text: str, variable: Variable) -> str:
    """The number after the variable's name: "0,03" in "J, k = 0,03 mm". Empty if there is none."""
    return _value_after(text, _pattern(variable)) if text else ""


def named_value(text: str, variable: Variable) -> float | None:
    folded = fold(text) if variable.names else ""
    return next((name.value for name in variable.names if folded in name.spellings), None)


def unit_given(text: str) -> str:
    """The unit in brackets, or after the number or the comma of a heading."""
    if found := BRACKETS.search(text):
        return (found[1] or found[2] or "").strip()
    found = re.search(r"(?:\d\s*|, )([^\W\d][\w/]*)\s*$", text)
    return found[1] if found else ""
