"""Rounding for print: the only place where a computed value loses digits."""

import math
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cache

from tablegen.tables.numbers import Notation, Power

_WIDEST = 6  # significant figures that a column of fixed decimals has room for
_PLAIN = (1e-5, 1e7)  # outside this range a value is printed with a power of ten
_TIMES_TEN = " × 10"


def round_half_up(value: float, place: int) -> int:
    """How many times 10^place, rounding as one would the decimal that the float stands for.

    >>> round_half_up(2.675, -2), round_half_up(0.125, -2), round_half_up(-0.001, -2)
    (268, 13, 0)
    """
    return _count(_decimal(value), place)


def _decimal(value: float) -> Decimal:
    return Decimal(f"{value:.15g}")


def _count(value: Decimal, place: int) -> int:
    return int(value.scaleb(-place).to_integral_value(ROUND_HALF_UP))


def rounded(value: float, figures: int) -> float:
    """To so many significant figures."""
    return float(f"{value:.{figures}g}")


def significant_place(value: float, figures: int) -> int:
    """The last place of `value` rounded to so many figures; 9.996 to three is 10.0."""
    return _place(_decimal(value), figures)


def _place(value: Decimal, figures: int) -> int:
    return _rounding(figures).plus(value).adjusted() + 1 - figures


@cache
def _rounding(figures: int) -> Context:
    return Context(figures, ROUND_HALF_UP)


def shortest(value: float) -> tuple[int, int]:
    """The count and place that give `value` with no trailing zero after the mark."""
    decimal = Decimal(f"{value:.12g}").normalize()
    place = min(int(decimal.as_tuple().exponent), 0)
    return int(decimal.scaleb(-place)), place


def plain(value: float, notation: Notation, decimals: int = 0, smallest: float = _PLAIN[0]) -> str:
    """Print a value that is exact, such as a label or a constant, with all its digits.

    Below `smallest`, it takes a power of ten.
    """
    if math.isinf(value):
        return _infinity(value, notation)
    count, place = shortest(value)
    if value and not smallest <= abs(value) < 100 * _PLAIN[1]:
        while count % 10 == 0:
            count, place = count // 10, place + 1
        return replace(notation, power=Power(_TIMES_TEN, raised=True)).write(count, place)
    padding = max(decimals + place, 0)
    return notation.write(count * 10**padding, place - padding)


def _infinity(value: float, notation: Notation) -> str:
    return "∞" if value > 0 else f"{notation.minus}∞"


@dataclass(frozen=True)
class Digits:
    """How a quantity is printed. With both `decimals` and `significant`, the coarser holds."""

    decimals: int | None = None
    significant: int | None = None
    least_significant: int = 0  # small values get more decimals, to show this many figures
    power: bool = False  # a whole number times a power of ten, as in 286 × 10⁻³

    def round(self, value: float) -> tuple[int, int]:
        """The printed count and its place."""
        if self.decimals is None and self.significant is None:
            return shortest(value)
        exact, decimals = _decimal(value), self.decimals or 0
        place = _place(exact, self.significant or max(_WIDEST, decimals + 3))
        if self.decimals is not None:
            place = max(place, -decimals) if value or self.significant else -decimals
        count = _count(exact, place)
        if value and self.least_significant and abs(count) < 10 ** (self.least_significant - 1):
            place = _place(exact, max(self.least_significant, 2))
            count = _count(exact, place)
        return count, place

    def write(self, value: float, notation: Notation) -> str:
        """Print a value: with fewer decimals or a power of ten, if it would overflow a column.

        >>> digits = Digits(decimals=3).never_zero()
        >>> [digits.write(x, Notation()) for x in (8.5141, 0.00012, 12345.678)]
        ['8.514', '0.00012', '12345.7']
        """
        if math.isinf(value):
            return _infinity(value, notation)
        count, place = self.round(value)
        if value and self.power:
            power = Power(_TIMES_TEN, raised=True, whole_digits=len(str(abs(count))))
            notation = replace(notation, power=power)
        elif count and not _PLAIN[0] <= abs(value) < _PLAIN[1] and place not in self._own_place():
            notation = replace(notation, power=Power(_TIMES_TEN, raised=True))
        return notation.write(count, place)

    def never_zero(self) -> "Digits":
        """The same digits, but with more where a small value would print as zero."""
        return replace(self, least_significant=max(self.least_significant, 1))

    def _own_place(self) -> tuple[int, ...]:
        return () if self.decimals is None else (-self.decimals,)
