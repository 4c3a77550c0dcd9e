"""Type that turns one digit into another all over a page, as heavy ink closes a 3 into an 8.

Each such cell looks clear, since the page's typeface is learnt from the same misreading. Only the
count of each digit shows it.
"""

from collections import Counter
from collections.abc import Iterable
from statistics import median

_BECOMES = {"3": "8", "4": "1", "5": "6", "6": "8", "7": "1", "9": "8"}
_EVENLY_USED = "23456789"  # rounding adds 0s, and more numbers start with 1 than with another
_FEWEST = 25  # of a usual digit, for a lack to be more than chance
_RARE, _COMMON = 1 / 3, 1.6  # times the usual count


def lost_digit(texts: Iterable[str]) -> tuple[str, str] | None:
    """The one digit that is nearly absent, and its look-alike, if that is too common.

    >>> lost_digit(["1284567890"] * 30), lost_digit(["1234567890"] * 30)
    (('3', '8'), None)
    >>> lost_digit([".125", ".25", ".375", ".5", ".625", ".75", ".875"] * 30) is None
    True
    """
    counts = Counter("".join(texts))
    usual = median(counts[digit] for digit in _EVENLY_USED)
    rare = [digit for digit in _EVENLY_USED if counts[digit] < _RARE * usual]
    if usual < _FEWEST or len(rare) != 1 or rare[0] not in _BECOMES:
        return None
    other = _BECOMES[rare[0]]
    return (rare[0], other) if counts[other] > _COMMON * usual else None
