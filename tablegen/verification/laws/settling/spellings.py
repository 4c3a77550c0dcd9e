"""The short ways to write a number that is only known so closely, each with its cost."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from tablegen.verification.laws.settling.known import known_constants

_DIGIT = math.log(10)
_MOST_FIGURES = 14
# Those of Hazen and Williams, Renouard, Manning, Blasius, and air.
_USUAL = "1.852 1.85 4.87 4.871 4.8655 0.54 0.63 2.63 1.167 1.82 4.82 16/3 1.75 4.75 1.4 1.41"
# A name or an odd form is only given to a number known so closely that chance would seldom fit it.
_FOR_A_NAME = 1e-3
_FOR_PI = 0.01


class Spelling(NamedTuple):
    text: str
    value: float
    cost: float  # the logarithm of how many numbers are as simple
    meaning: str = ""


@lru_cache(maxsize=64)  # asked once to see if a fit is worth rounding, and again to round it
def spellings(value: float, reach: float, name: str = "a") -> Sequence[Spelling]:
    """Those within `reach` of the value, and at least one.

    >>> [one.text for one in spellings(0.78541, 0.00005)][:2]
    ['pi / 4', '0.7854']
    """
    if not 1e-100 < abs(value) < 1e100:
        return [_decimal(value) if abs(value) > 1 else Spelling("0", 0, 0)]
    size, sign = abs(value), math.copysign(1, value)
    reach = min(max(reach, size * 10.0 ** (2 - _MOST_FIGURES)), 1e100)
    found = list(_decimals(size, reach))
    if not is_physical(name):
        found += [Spelling("0", 0, 0), *_fractions(size, reach, is_exponent(name))]
        found += (
            _exponents() if is_exponent(name) else [*_known(size, reach), *_derived(size, reach)]
        )
    near = sorted((one for one in found if abs(one.value - size) <= reach), key=lambda s: s.cost)
    distinct = {f"{one.value:.13g}": one for one in reversed(near)}
    return [
        one._replace(text=f"-({one.text})", value=-one.value) if sign < 0 and one.value else one
        for one in sorted(distinct.values(), key=lambda one: one.cost)
    ]


def is_exponent(name: str) -> bool:
    return name[0] in "pq"


def is_physical(name: str) -> bool:
    """Such a constant is only ever a decimal, and above zero."""
    return name.startswith(("rough", "nu", "rho", "bore"))


@lru_cache(maxsize=1_024)
def _decimal(value: float) -> Spelling:
    digits = f"{value:.{_MOST_FIGURES - 1}e}".partition("e")[0].replace(".", "").rstrip("0")
    cost = 0.3 if value == 1 else 1.5 if digits == "1" else _DIGIT * len(digits) + 0.5
    return Spelling(f"{value:.{_MOST_FIGURES}g}", value, cost)


def _decimals(size: float, reach: float) -> Iterator[Spelling]:
    """To ever more figures, down to a small part of the reach; with their neighbours there."""
    lead = math.floor(math.log10(size))
    if reach >= abs(size - 1):
        yield _decimal(1)
    for place in range(lead + 1, lead - _MOST_FIGURES, -1):
        step = 10.0**place
        count = round(size / step)
        for other in range(-2, 3) if step <= reach else (0,):
            if count + other > 0 and abs((count + other) * step - size) <= reach:
                yield _decimal(float(f"{count + other}e{place}"))
        if step < min(reach, size) / 12:
            return


def _fractions(size: float, reach: float, exponent: bool) -> Iterator[Spelling]:
    for bottom in range(1, 8 if exponent else 14) if 0.05 < size < 20 else ():
        top = round(size * bottom)
        if not top or math.gcd(top, bottom) > 1 or abs(top / bottom - size) > reach:
            continue
        if exponent:
            text = f"{top} / {bottom}" if 20 % bottom else f"{top / bottom:g}"
            yield Spelling(text, top / bottom, 0.5 + 1.2 * math.log(bottom) + math.log(top) / 2)
        elif 80 % bottom and (bottom == 3 or reach < 3 * _FOR_A_NAME * size):
            yield Spelling(f"{top} / {bottom}", top / bottom, 2.5 + math.log(top * bottom))


@cache
def _exponents() -> list[Spelling]:
    return [Spelling(text, float(Fraction(text)), 3.5) for text in _USUAL.split()]


def _known(size: float, reach: float) -> Iterator[Spelling]:
    """A constant with a name or its reciprocal, perhaps in another decade."""
    known, logarithms = known_constants()
    for power in (1, -1) if reach < _FOR_PI * size else ():
        gaps = math.log10(size) - power * logarithms
        for index in np.flatnonzero(np.abs(gaps - np.rint(gaps)) <= reach / size / 2).tolist():
            one, decade = known[index], round(gaps[index])
            plain = power > 0 and not decade
            enough = _FOR_PI if plain and "pi" in one.text else _FOR_A_NAME / (3 if decade else 1)
            if abs(decade) > (9 if "pi" in one.text else 3) or reach > enough * size:
                continue
            text = one.text if power > 0 else f"1 / ({one.text})"
            if decade:
                text = f"{10**decade} * ({text})" if decade > 0 else f"{text} / {10**-decade}"
            cost = one.cost + (power < 0) * 0.7 + bool(decade) * (3 if one.any_decade else 4)
            meaning = f"{one.text} = {one.name}" if not one.any_decade else ""
            yield Spelling(text, 10 ** (power * logarithms[index] + decade), cost, meaning)


def _derived(size: float, reach: float) -> Iterator[Spelling]:
    """What is short as a divisor, under a root, or beside π."""
    share = reach / size
    for text, inner, outer, cost, figures in (
        ("1 / {}", 1 / size, lambda n: 1 / n, 1.5, 5),
        ("pi / {}", math.pi / size, lambda n: math.pi / n, 4, 3),
        ("{} * pi", size / math.pi, lambda n: n * math.pi, 5, 2),
        ("sqrt({})", size * size, math.sqrt, 5, 2),
    ):
        if share < (0.1 if cost < 2 else _FOR_A_NAME) and 1 < inner < 1e9:
            for one in islice(_decimals(inner, 2 * share * inner), 2):
                if one.cost < _DIGIT * (figures + 1):
                    yield Spelling(text.format(one.text), outer(one.value), one.cost + cost)


def meaning_of(spelling: Spelling) -> str:
    """What a constant is, or is the rounding of.

    >>> meaning_of(Spelling("0.7854", 0.7854, 9)), meaning_of(Spelling("25.4", 25.4, 7))
    ('0.7854 ≈ π/4', '25.4 = mm/in')
    """
    size = abs(spelling.value)
    if spelling.meaning or not size or any(map(str.isalpha, spelling.text.replace("e-", ""))):
        return spelling.meaning
    text = spelling.text.strip("-()")
    figures = len(text.partition("e")[0].replace(".", "").strip("0"))
    known, logarithms = known_constants()
    for power in (1, -1) if figures >= 3 and "/" not in text else ():
        for one, value in zip(known, 10 ** (power * logarithms), strict=True):
            if float(f"{value:.{figures}g}") == size and (figures > 3 or power > 0):
                name = one.name if power > 0 else f"1 / ({one.name})"
                return f"{text} {'=' if math.isclose(value, size) else '≈'} {name}"
    decade = 10.0 ** round(math.log10(size * 4 / math.pi))
    is_a_circle = figures > 3 and float(f"{decade * math.pi / 4:.{figures}g}") == size
    return f"{text} ≈ {decade:g} × π/4" if is_a_circle else ""
