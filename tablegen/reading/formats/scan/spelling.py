"""From the recogniser's chances to the text of a cell, and how likely any other text is."""

import re
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from tablegen.reading.formats.scan.recogniser import Frames, alphabet, best_text

# What the model calls a digit or a sign in an old or worn face. An old-style 8 looks like an S.
_TAKEN_FOR = {
    "0": "oOQDº",
    "1": "Il|iı!íÍÌìJj][",
    "2": "zZ",
    "5": "sS",
    "6": "bGó",
    "8": "SsB&",
    "9": "gq",
    ".": "·•:'’‘`",
    "-": "−–—_~‐",
}
_SIGNS = "+/ °%$£*†()=½¼¾⅓⅔⅛⅜⅝⅞"
FIGURES = ["", *"0123456789.,-", *_SIGNS]
_JUDGED = "0123456789.-"  # the characters by which two numbers are told apart; "." is any mark
_STATES = f" {_JUDGED}"  # the first stands for any other, and for none
_TO_STATES = {ord(character): state for state, character in enumerate(_STATES)}
_FIGURE_STATES = np.eye(len(_STATES))[
    [_JUDGED.find(figure.replace(",", ".") or " ") + 1 for figure in FIGURES]
]
_NOT_JUDGED = re.compile(f"[^{_JUDGED}]")
_PLAIN_SIGNS = str.maketrans(",·−–", "..--")
_NOT_A_DIGIT = re.compile("[^0-9]")
_LETTER = re.compile(rf"[^\W\d_{''.join(filter(str.isalpha, ''.join(_TAKEN_FOR.values())))}]")
_NUMBER = re.compile(r"[-+$£(]? ?[.,]?\d[\d .,/-]*[½¼¾⅓⅔⅛⅜⅝⅞]?[°%*†)]?\.?|[½¼¾⅓⅔⅛⅜⅝⅞]")
_IN_A_NUMBER = str.maketrans("oOI", "001")
_MOST_MARKS = 3
_NO_CHANCE = 1e-12


@cache
def _folding() -> NDArray[np.float32]:
    """From the model's alphabet to `FIGURES`."""
    letters = alphabet()
    matrix = np.zeros((len(letters), len(FIGURES)), np.float32)
    for column, figure in enumerate(FIGURES):
        for letter in (figure, *_TAKEN_FOR.get(figure, "")):
            if letter in letters:
                matrix[letters.index(letter), column] = 1
    return np.asarray(matrix / np.maximum(matrix.sum(axis=1, keepdims=True), 1))


def as_figures(frames: Frames, *, dashed: bool = True) -> Frames:
    """The chances of `FIGURES`, given that nothing else stands there.

    Unless the ink has a dash, what is read as one is a raised point.
    """
    chances = frames @ _folding() + _NO_CHANCE
    if not dashed:
        chances[:, FIGURES.index(".")] += chances[:, FIGURES.index("-")]
        chances[:, FIGURES.index("-")] = _NO_CHANCE
    return np.asarray(chances / chances.sum(axis=1, keepdims=True), dtype=np.float32)


def spelt(figures: Frames) -> list[tuple[int, str]]:
    """The likeliest characters, each with its frame."""
    steps = enumerate(pairwise([0, *figures.argmax(axis=1).tolist()]))
    return [(frame, FIGURES[best]) for frame, (last, best) in steps if best not in (0, last)]


def number_text(figures: Frames) -> str:
    text = "".join(character for _, character in spelt(figures)).strip()
    text = re.sub(r" ?([.,])[., ]*", r"\1", text)
    return re.sub(r"^([-+$£]) ", r"\1", re.sub(r"-+", "-", text))


def is_worded(frames: Frames) -> bool:
    """Whether it has letters that no digit is taken for."""
    text = best_text(frames)
    letters = len(_LETTER.findall(text))
    is_a_word = re.search(r"[^\W\d_]{2}", text) and confidence(frames) > 0.9  # as "DN 900"
    return letters >= 2 or (letters == 1 and bool(is_a_word or not re.search(r"\d", text)))


def looks_like_a_number(frames: Frames) -> bool:
    return not is_worded(frames) and bool(_NUMBER.fullmatch(number_text(as_figures(frames))))


def confidence(frames: Frames) -> float:
    """The mean chance of the likeliest characters."""
    inked = frames[frames.argmax(axis=1) > 0]
    return float(inked.max(axis=1).mean()) if len(inked) else 0.0


def digits_of(text: str) -> str:
    return _NOT_A_DIGIT.sub("", text)


def skeleton(text: str) -> str:
    """What the ink is asked about.

    >>> skeleton("−1 204,5 m"), skeleton("0·25")
    ('-1204.5', '0.25')
    """
    return _NOT_JUDGED.sub("", text.translate(_PLAIN_SIGNS)).rstrip(".")


def log_chances(figures: Frames, skeletons: list[str]) -> NDArray[np.float64]:
    """Of each text, over all the ways in which it could lie in the frames.

    A point may have left no ink, so each is optional; one in another place counts against it.
    """
    variants = [(at, one) for at, text in enumerate(skeletons) for one in _with_marks_lost(text)]
    totals = np.full(len(skeletons), _NO_CHANCE**4)
    np.add.at(totals, [at for at, _ in variants], _chances(figures, [one for _, one in variants]))
    return np.asarray(np.log(totals))


def _with_marks_lost(text: str) -> set[str]:
    first, *parts = text.split(".", _MOST_MARKS)
    texts = {first}
    for part in parts:
        texts = {head + tail for head in texts for tail in (f".{part}", part)}
    return texts


def _chances(figures: Frames, texts: list[str]) -> NDArray[np.float64]:
    """The forward pass of connectionist temporal classification, for all the texts at once."""
    lengths = np.array([len(text) for text in texts])
    longest = int(lengths.max())
    padded = "".join(text.ljust(longest) for text in texts).translate(_TO_STATES).encode()
    states = np.zeros((2 * longest + 3, len(texts)), dtype=int)  # blanks between characters
    states[3::2] = np.frombuffer(padded, np.uint8).reshape(len(texts), longest).T
    may_skip = (states[2:] != states[:-2]) & (states[2:] > 0)
    reached = np.zeros(states.shape)
    reached[2] = 1
    for frame in figures.astype(float) @ _FIGURE_STATES:
        arriving = reached[2:] + reached[1:-1] + reached[:-2] * may_skip
        reached[2:] = arriving * frame.take(states[2:])
    each = np.arange(len(texts))
    return np.asarray(reached[2 + 2 * lengths, each] + reached[1 + 2 * lengths, each])


def words_text(frames: Frames) -> str:
    """Without the leaders that may follow, and with the digits of a number among the words."""

    def as_number(word: re.Match[str]) -> str:
        return word[0].translate(_IN_A_NUMBER) if re.search(r"\d", word[0]) else word[0]

    text = re.sub(r"(?: ?[.…·]){2,}$| [.·]$", "", best_text(frames))
    return re.sub(r"(?<![^\s=(])[\d.,oOI]+(?![^\s)])", as_number, text)
