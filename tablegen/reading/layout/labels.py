"""The numbers that labels hold, and the rows that each label stands for."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tablegen.messages import say
from tablegen.reading.cells import Grid
from tablegen.reading.kinds import DITTOS, LOOK_ALIKES, Kind, kind_of
from tablegen.reading.sheet import IntArray, TextArray
from tablegen.tables.definition import fold
from tablegen.tables.numbers import read_number

BRACKETS = re.compile(r"\(([^()]*)\)|\[([^\[\]]*)\]")
NUMBER = r"""(?:∞|(?:\d+[\s-]?)?[¼-¾⅐-⅞]|10\s?(?:[⁰¹²³⁴-⁹⁻]+|\^-?\d+)
    |(?:(?<![\w.])[-−]\xa0?)?(?:\d|(?<![^\W\d_]{2})[.,·]\d|[OlIS](?=[\d.,]\d))
    (?:\d|[.,·'’/⁄](?=[\dOlISB](?![a-z]))|\s(?=\d{3}(?!\d))|[\s-](?=\d+[/⁄]\d)
        |[OlISB](?![^\W\dOlISB]|/))*
    (?:[eE][-+]?\d+|\s*[x×·]\s*10\s*(?:[⁰¹²³⁴-⁹⁻]+|\^-?\d+))?)"""
# The 3 of "m3/h" and the 2 of "H2O" belong to their words.
_NUMBERS = re.compile(rf"\b(?:[cdkm]?m|ft|in|s|H)\^?[23](?![\d.,])|({NUMBER})", re.VERBOSE)
_LONGEST = 60  # characters of a label


@lru_cache(maxsize=8_192)
def plain(text: str) -> str:
    """Without LaTeX, whose Greek letters and fractions become plain ones."""

    def letter(match: re.Match[str]) -> str:
        name = match[1].upper().replace("LAMBDA", "LAMDA")
        try:
            return unicodedata.lookup(
                f"GREEK {'SMALL' if match[1].islower() else 'CAPITAL'} LETTER {name}"
            )
        except KeyError:
            return " "

    text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"\1/\2", text[:300])
    return re.sub(r"[${}]", "", re.sub(r"\\([A-Za-z]+)", letter, text))


def has_words(text: str, words: str) -> bool:
    """Whole words, whatever their case, accents and punctuation.

    >>> has_words("TABLE 1. Débit", "1 debit"), has_words("Table 12", "Table 1")
    (True, False)
    """
    return bool(wanted := fold(words)) and f" {wanted} " in f" {fold(text)} "


@lru_cache(maxsize=8_192)
def numbers_in(text: str) -> tuple[str, ...]:
    """
    >>> numbers_in('1-1/4" (32 mm), 5 m3/h'), numbers_in("Re = 10⁴")
    (('1-1/4', '32', '5'), ('10⁴',))
    """
    return (
        () if text.startswith("Unnamed: ") else tuple(filter(None, _NUMBERS.findall(plain(text))))
    )


@lru_cache(maxsize=8_192)
def label_token(text: str, which: int | None = None) -> str:
    """The one number in a label, as in "DN 40", or that at `which` of several. Else empty.

    A damaged number is kept whole, so that it can be mended.
    """
    kind = kind_of(text)
    misread = kind >= Kind.DAMAGED and len(text) > 1 and read_number(text.translate(LOOK_ALIKES))
    if kind == Kind.NUMBER or misread:
        return text
    numbers = numbers_in(text) if len(text) <= _LONGEST else ()
    if which is None and len(numbers) > 1:
        numbers = numbers_in(BRACKETS.sub(" ", text))
    if len(numbers) == 1 or (numbers and which is not None):
        return numbers[which or 0]
    return text if kind == Kind.DAMAGED else ""


def label_tokens(line: Grid, which: int | None = None) -> TextArray:
    tokens = np.where(line.kind == Kind.NUMBER, line.token, "")
    worded = line.kind >= Kind.DAMAGED
    tokens[worded] = [label_token(text, which) for text in line.text[worded]]
    return tokens


def choices_of_number(line: Grid) -> list[int | None]:
    """Labels such as "1 in 200" and "DN 15 (16.6)" may stand for their first or last number."""
    worded = line.text[line.kind >= Kind.DAMAGED][:50]
    several = sum(len(numbers_in(text)) > 1 for text in worded if len(text) <= _LONGEST)
    return [0, -1] if several > 1 and several > len(worded) / 2 else [None]


class Spread(NamedTuple):
    """The row whose label each row takes."""

    of: IntArray
    name: str = ""
    cost: float = 0.0


def own_labels(column: Grid) -> Spread:
    """A ditto mark takes the label above."""
    dittos = np.zeros(len(column), dtype=bool)
    marks = np.flatnonzero(column.kind == Kind.NO_VALUE)
    dittos[marks] = [text in DITTOS for text in column.text[marks]]
    return Spread(np.maximum.accumulate(np.arange(len(column)) * ~dittos))


def label_heads_its_rows(column: Grid) -> Spread:
    """A label stands once, on the first of its rows."""
    own, blank = own_labels(column).of, column.kind == Kind.BLANK
    printed = (own == np.arange(len(column))) & ~blank
    of = np.maximum.accumulate(np.arange(len(column)) * printed)
    return Spread(
        of, say("a label stands for the rows below it"), -0.5 if blank.mean() >= 0.3 else 3
    )


def label_amid_its_rows(column: Grid) -> Spread:
    """A label stands in the middle of its rows, so as many of them follow it as come before."""
    rows, start = np.flatnonzero(column.kind != Kind.BLANK).tolist(), 0
    of, even = np.arange(len(column)), len(column) / max(len(rows), 1)
    for count, row in enumerate(rows, 1):
        end = round(count * even) if even.is_integer() else max(2 * row - start, row) + 1
        of[start : end if count < len(rows) else None], start = row, end
    return Spread(of, say("a label stands amid its rows"), 1)


def spreads(column: Grid) -> Iterator[Spread]:
    """Always these three, in this order, or only the first where no label is blank."""
    yield own_labels(column)
    if (column.kind == Kind.BLANK).any():
        yield from (label_heads_its_rows(column), label_amid_its_rows(column))
