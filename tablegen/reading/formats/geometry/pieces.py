"""The words of a line, gathered into pieces that each belong to one cell."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby, islice, pairwise
from typing import NamedTuple

from tablegen.reading.kinds import Kind, kind_of

Extent = tuple[float, float]

DITTO = re.compile(r"""["”“„〃»]|''|,,|[Dd]o\.?|[Dd]itto""")
_PLAIN_NUMBER = re.compile(r"-?(?:[0-9]{1,20}+(?:[.,·][0-9]{1,20})?|[.·][0-9]{1,20})")
_PLAIN_WORDS = re.compile(r"(?![Ii]nf|INF)[^\d]*?[^\W\d_]{5}[^\d]*+")
_WITH_UNIT = re.compile(r"([-−+]?[\d.,·/-]{0,20}\d) ?(?:[^\d\s][^\s,]{0,7}(?: [^\d\s]{1,6})?)")

# A word, with the words that can only be the rest of the same number.
_TOKEN = re.compile(
    r"""(?: ^\d{1,3}°[ ]\d\d?['′]?$                                  # an angle
      | ^[-−–+$£€<>≤≥][ ][\d.,]{1,20}$                               # a sign
      | ^\d{1,20}(?:[.,·]\d{1,20})?[ ]["”„〃]$                        # a ditto mark
      | [1-9]\d{0,3}[ ](?:\d\d?/\d\d?|[¼-¾⅐-⅞])["”″]?                # a fraction
      | [^ ]{0,20}\d[ ]±[ ]?[\d.,]{1,20}
      | [^ ]{0,20}\d[ ]?[x×·⋅][ ]?10(?:[ ]?[⁰¹²³⁴-⁹⁻⁺]{1,4}|[-−–^][^ ]{1,6})
      | [^ ]{0,20}\d[ ](?:%|[⁰¹²³⁴-⁹⁻⁺]{1,4})
    )(?![^ ]) | [^ ]+""",
    re.VERBOSE,
)


class Piece(NamedTuple):
    """Text and where it stands. `start` and `end` are its offsets in a line of text."""

    text: str
    left: float
    right: float
    start: int = 0
    end: int = 0
    words: tuple["Piece", ...] = ()  # where it might be split again

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2


class Line(NamedTuple):
    number: int
    pieces: list[Piece]
    gap: int = 0  # blank lines above it
    rules: Sequence[Extent] = ()  # drawn just above it
    space: float = 1  # the widest gap between two words of one cell
    bars: Sequence[float] = ()  # upright rules that cross it

    @property
    def text(self) -> str:
        return " ".join(piece.text for piece in self.pieces)


def joined(pieces: Sequence[Piece], between: str = " ") -> Piece:
    if len(pieces) == 1:
        return pieces[0]
    first, last = pieces[0], pieces[-1]
    text = between.join(piece.text for piece in pieces)
    words = tuple(word for piece in pieces for word in piece.words or (piece,))
    return Piece(text, first.left, last.right, first.start, last.end, words)


@lru_cache(maxsize=65_536)
def is_figure(text: str) -> bool:
    """A number, whole or damaged, or a mark for none. One with a comma after it is in a list."""
    if _PLAIN_NUMBER.fullmatch(text):
        return True
    if text.endswith((",", ";", ":")) or len(text) > 60 or _PLAIN_WORDS.fullmatch(text):
        return False
    return Kind.BLANK < kind_of(text) < Kind.WORDS


def is_bare_figure(text: str) -> bool:
    """A figure with no name: alone on its line, "Fall = 2" is a subheading."""
    return "=" not in text and is_figure(text)


def is_number(text: str) -> bool:
    return bool(_PLAIN_NUMBER.fullmatch(text)) or (is_figure(text) and kind_of(text) == Kind.NUMBER)


@lru_cache(maxsize=65_536)
def is_amount(text: str) -> bool:
    """A number, whole or damaged, alone or with its unit.

    >>> [is_amount(text) for text in ("25O", "500 lbs.", "--", "Table 3", "1. Open it")]
    [True, True, False, False, False]
    """
    if _PLAIN_NUMBER.fullmatch(text):
        return True
    if is_figure(text):
        return kind_of(text) != Kind.NO_VALUE
    found = _WITH_UNIT.fullmatch(text)
    return bool(found and text[found.end(1)] not in ".,;:)" and is_number(found[1]))


def are_one_number(first: Piece, second: Piece, space: float) -> bool:
    """Whether two pieces could be the thousands and the units of a number."""
    close = second.left - first.right <= space
    is_group = len(first.text) == 3 and first.text.isdigit()  # as "000" in a million
    lead = "1" if is_group else first.text
    return close and lead[-1].isdigit() and is_number(f"{lead} {second.text}")


def pieces_of(words: Sequence[Piece], space: float) -> list[Piece]:
    """Words no more than `space` apart make one piece, unless they are a row of numbers."""
    pieces: list[Piece] = []
    first = 0
    for index in range(1, len(words) + 1):
        if index == len(words) or words[index].left - words[index - 1].right > space:
            pieces += split_phrase(words[first:index])
            first = index
    return pieces


def split_phrase(words: Sequence[Piece]) -> Sequence[Piece]:
    if len(words) == 1:
        return words
    tokens = _tokens(words)
    figures = [is_figure(token.text) for token in tokens]
    if all(figures):
        return tokens
    return _repeated_labels(tokens, figures) or _row_of_numbers(tokens, figures) or [joined(tokens)]


def _tokens(words: Sequence[Piece]) -> list[Piece]:
    texts = _TOKEN.findall(" ".join(word.text.replace(" ", "-") for word in words))
    if len(texts) == len(words):
        return list(words)
    rest = iter(words)
    return [joined(list(islice(rest, text.count(" ") + 1)))._replace(words=()) for text in texts]


def _repeated_labels(tokens: list[Piece], figures: list[bool]) -> list[Piece]:
    """The same words round one number after another: "10 m 20 m", or "k = 0.03 k = 0.1"."""
    shape = ["" if figure else token.text for token, figure in zip(tokens, figures, strict=True)]
    for size in (2, 3, 4):
        label, first = shape[-size:], len(shape) - size
        while first >= size and shape[first - size : first] == label:
            first -= size
        if label.count("") == 1 and first <= min(len(shape) - 2 * size, 4):
            lead = [joined(tokens[:first])] if first else []
            return lead + [joined(tokens[at : at + size]) for at in range(first, len(shape), size)]
    return []


def _row_of_numbers(tokens: list[Piece], figures: list[bool]) -> list[Piece]:
    """Numbers that follow each other are cells, unless they are one, as in "DN 1 000"."""
    mostly = 2 * sum(figures) >= len(tokens) or figures[-3:] == [True] * 3
    if not mostly or (True, True) not in pairwise(figures):
        return []
    if is_number(" ".join(t.text for t, figure in zip(tokens, figures, strict=True) if figure)):
        return []
    pieces: list[Piece] = []
    for figure, group in groupby(tokens, key=lambda token: is_figure(token.text)):
        run = list(group)
        pieces += run if figure else [joined(run)]
    return pieces


def headings_of(pieces: Sequence[Piece]) -> list[Piece]:
    """Split a header typed with single spaces; a unit in brackets stays with its name."""
    groups: list[list[Piece]] = []
    for piece in pieces:
        for index, word in enumerate(piece.words or (piece,)):
            if index and (word.text[0] in "([=" or groups[-1][-1].text.endswith("=")):
                groups[-1].append(word)
            else:
                groups.append([word])
    return [joined(group) for group in groups]
