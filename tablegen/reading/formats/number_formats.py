"""The digits that a spreadsheet shows for a number."""

import math
import re
from functools import lru_cache

from tablegen.tables.digits import round_half_up, significant_place
from tablegen.tables.numbers import Notation, Power

_GENERAL_FIGURES = 10  # what a spreadsheet shows of a number with no format
_SCIENTIFIC = Notation(power=Power("E", plus=True, width=2))


def general(value: float) -> str:
    return f"{value:.{_GENERAL_FIGURES}g}" if abs(value) < 1e10 else f"{value:.15g}"


@lru_cache(maxsize=1024)
def _pattern(number_format: str) -> re.Match[str] | None:
    bare = re.sub(r'"[^"]*"|\\.|[_*].|\[[^]]*\]', "", number_format).split(";")[0]
    return re.fullmatch(r"\s*[#0,? ]*[#0?](?:\.(0*)([#?]*))?([Ee][-+]0+)?\s*(%?)[^/,0#]*", bare)


def shown(value: float, number_format: str) -> str:
    """
    >>> shown(8.4, "0.00"), shown(20.399999999, "General"), shown(0.286, "0.00E+00")
    ('8.40', '20.4', '2.86E-01')
    """
    pattern = _pattern(number_format)
    if pattern is None or not math.isfinite(value):
        return general(value)
    fixed, optional, exponent, percent = pattern.groups("")
    value *= 100 if percent else 1
    decimals = len(fixed) + len(optional)
    if exponent:
        place = significant_place(value, decimals + 1)
        return _SCIENTIFIC.write(round_half_up(value, place), place)
    count = round_half_up(value, -decimals)
    while decimals > len(fixed) and count % 10 == 0:
        count, decimals = count // 10, decimals - 1
    return Notation(suffix=percent).write(count, -decimals)
