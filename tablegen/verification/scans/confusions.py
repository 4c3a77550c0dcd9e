"""Digits that a page's type lets be mistaken for each other, such as a worn 4 for a 1."""

import re
from collections import Counter
from collections.abc import Iterable

_HABIT = 3  # times that one digit is misread as another, after which it is never sure


class Confusions:
    def __init__(self, unsure: Iterable[tuple[str, str]]) -> None:
        """From what was due and what was read, in cells where the ink did not firmly differ."""
        counts = Counter(pair for due, read in unsure for pair in _substitutions(due, read))
        self._habits = {pair for pair, count in counts.items() if count >= _HABIT}

    def explain(self, due: str, read: str) -> bool:
        pairs = _substitutions(due, read)
        return bool(pairs) and self._habits.issuperset(pairs)


def _substitutions(due: str, read: str) -> list[tuple[str, str]]:
    """
    >>> _substitutions("1.0549", "1,0519"), _substitutions("12", "123")
    ([('4', '1')], [])
    """
    old, new = (re.sub("[^0-9]", "", text) for text in (due, read))
    return [(a, b) for a, b in zip(old, new, strict=True) if a != b] if len(old) == len(new) else []
