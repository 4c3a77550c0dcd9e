"""The functions of mathematical, statistical and interest tables, with a scale on either side."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.sheet import IntArray
from tablegen.tables.evaluation import BoolArray
from tablegen.verification.laws.formula_text import substituted
from tablegen.verification.laws.samples import Sample
from tablegen.verification.laws.screening import Guess, evaluate, screen

_POLE = 1e9  # what floating point gives for the tangent of a right angle, at the least
_SLIGHT_BEND = 0.01


class Functions(NamedTuple):
    """Each formula is tried with each way to fill its names, if the inputs suit it."""

    family: str
    formulas: tuple[str, ...]
    arguments: tuple[tuple[str, tuple[str, ...]], ...]
    suits: Callable[..., object] = lambda *inputs: True


class _Member(NamedTuple):
    family: str
    formula: str
    arguments: dict[str, str]


def _split(text: str) -> tuple[str, ...]:
    return tuple(text.split("; "))


def _are_counts(*inputs: FloatArray) -> bool:
    return all(np.mean((x >= 1) & (x % 1 == 0)) > 0.8 for x in inputs)


_NUMBERS = ("u", _split("x; x / 10; x / 100; x / 1000; 10 * x; x / 2"))
_ANGLES = (
    "u",
    _split(
        "radians(x); x; radians(x / 2); radians(2 * x); radians(x / 60); radians(x / 3600); "
        "radians(15 * x); pi * x; pi * x / 200; x / 10; x / 100"
    ),
)
_LEVELS = (
    "P",
    _split(
        "0.975; 0.95; 0.99; 0.995; 0.9; 0.999; 0.9995; 0.75; 0.8; 0.85; 0.98; 0.9975; 0.7; "
        "0.6; 0.5; 0.05; 0.025; 0.01; 0.005; 0.1; 0.25"
    ),
)
_TAILS = (
    "P",
    _split(
        "y; 1 - y; 1 - y / 2; (1 + y) / 2; y / 100; 1 - y / 100; 1 - y / 200; (1 + y / 100) / 2"
    ),
)
_RATES = ("i", _split("y / 100; y; y / 1200; y / 200; y / 400"))

OF_ONE = (
    Functions(
        "function",
        _split(
            "log10(u); ln(u); log2(u); exp(u); exp(-u); 10^u; 10^-u; 2^u; 2^-u; sinh(u); "
            "cosh(u); tanh(u); 1 / tanh(u); 1 / cosh(u); 1 / sinh(u); log10(sinh(u)); "
            "log10(cosh(u)); log10(tanh(u)); atan(sinh(u)); asinh(u); acosh(u); atanh(u); "
            "ln(1 + u); u * ln(u); u^(1/3); atan(u); asin(u); acos(u); sqrt(1 - u^2); "
            "sqrt(u * (1 - u)); segment_area(u); acos(1 - 2 * u); part_full_radius(u); "
            "part_full_speed(u); part_full_flow(u)"
        ),
        (_NUMBERS,),
    ),
    Functions(
        "function",
        _split(
            "sin(u); cos(u); tan(u); cot(u); sec(u); csc(u); 1 - cos(u); sec(u) - 1; sin(u)^2; "
            "cos(u)^2; log10(sin(u)); log10(cos(u)); log10(tan(u)); u - sin(u); tan(u) - u; "
            "sin(u) / u; asinh(tan(u))"
        ),
        (_ANGLES,),
    ),
    Functions(
        "distribution",
        _split(
            "normal_cdf(u); normal_cdf(u) - 0.5; normal_cdf(-u); normal_pdf(u); "
            "normal_quantile(u); normal_quantile(1 - u / 2); normal_quantile((1 + u) / 2); "
            "erf(u); erfc(u)"
        ),
        (("u", _NUMBERS[1][:3]),),
    ),
    Functions(
        "distribution",
        _split("student_quantile(P, x); chi2_quantile(P, x)"),
        (_LEVELS,),
        _are_counts,
    ),
    Functions(
        "function",
        _split(
            "gamma(x); log10(gamma(x)); factorial(x); log10(factorial(x)); bessel_j(0, x); "
            "bessel_j(1, x); ellipk(x); ellipe(x); ellipk(sin(radians(x))^2); "
            "ellipe(sin(radians(x))^2)"
        ),
        (),
    ),
    Functions(
        "function",
        ("legendre(n, u)",),
        (("n", tuple("2345678")), ("u", _split("x; cos(radians(x))"))),
    ),
)
OF_TWO = (
    Functions("function", ("bessel_zero(y, x)",), (), lambda x, y: np.nanmax([x, y]) <= 20),
    Functions(
        "hydraulics",
        _split(
            "bazin_coefficient(x * s, y * s); weir_flow(bazin_coefficient(x * s, y * s), x * s); "
            "sias_coefficient(x * s, y * s); weir_flow(sias_coefficient(x * s, y * s), x * s); "
            "bazin_chezy(x * s, y); bazin_channel(x * s, y)"
        ),
        (("s", _split("1; 0.3048; 0.01; 0.001; 0.0254")),),
    ),
    Functions(
        "interest",
        _split(
            "(1 + i)^n; (1 + i)^-n; ((1 + i)^n - 1) / i; (1 - (1 + i)^-n) / i; "
            "i / ((1 + i)^n - 1); i / (1 - (1 + i)^-n); (1 + i)^n - 1; "
            "(1 + i) * ((1 + i)^n - 1) / i; (1 - i)^n; exp(i * n); exp(-i * n); 1 + i * n; "
            "1 / (1 + i * n)"
        ),
        (_RATES, ("n", _split("x; 12 * x; 2 * x; 4 * x"))),
    ),
    Functions(
        "distribution",
        _split("student_quantile(P, x); chi2_quantile(P, x)"),
        (_TAILS,),
        lambda x, y: _are_counts(x) and np.nanmax(y) < 100,
    ),
    Functions(
        "distribution",
        ("fisher_quantile(P, x, y)",),
        (("P", _LEVELS[1][:6]),),
        _are_counts,
    ),
    Functions(
        "function",
        _split(
            "binomial(x, y); x^y; legendre(y, x); legendre(y, cos(radians(x))); bessel_j(y, x); "
            "student_cdf(x, y); chi2_cdf(x, y); y^x * exp(-y) / factorial(x); "
            "1 - chi2_cdf(2 * y, 2 * x + 2); atan(x / y); "
            "asin(sin(radians(x)) * sin(radians(y))); atan(sin(radians(x)) * tan(radians(y))); "
            "y^2 * segment_area(x / y)"
        ),
        (),
    ),
)


def of_functions(sets: Sequence[Functions], sample: Sample, *names: str) -> Iterator[Guess]:
    few, inputs = sample.screened, dict(zip("xy", names, strict=False))
    members, costs, terms, plain = _table(tuple(sets), *(tuple(few.points[name]) for name in names))
    for with_offset in (False, True):
        screened = screen(few, np.stack([terms, np.ones_like(terms)][: 1 + with_offset], axis=1))
        decades = np.log10(np.abs(screened.coefficients[:, 0]))
        passes = plain & (with_offset | ~(np.abs(decades - np.rint(decades)) < 0.005))
        for index, promise in screened.best(np.where(passes, np.inf, costs + with_offset)):
            family, formula, arguments = members[index]
            text = substituted(substituted(formula, arguments), inputs)
            constants = dict(zip("ab", screened.coefficients[index], strict=False))
            template = f"b + a * ({text})" if with_offset else f"a * ({text})"
            yield Guess(template, constants, costs[index] + with_offset, family, promise)


@lru_cache(maxsize=8)  # the columns of a list share their argument
def _table(
    sets: tuple[Functions, ...], *inputs: tuple[float, ...]
) -> tuple[list[_Member], FloatArray, FloatArray, BoolArray]:
    """Each member of the sets, its cost, its values at the inputs, and whether they are plain."""
    values, rows = dict(zip("xy", map(np.array, inputs), strict=False)), len(inputs[0])
    members, costs, terms = [], [], []
    for functions in (one for one in sets if one.suits(*values.values())):
        own_members, own_costs, ranks = _members(functions)
        given = dict(values)
        for (name, texts), chosen in zip(functions.arguments, ranks.T, strict=True):
            given[name] = np.array([evaluate(text, values, rows) for text in texts])[chosen]
        own = np.vstack([evaluate(formula, given, rows) for formula in functions.formulas])
        if _ANGLES in functions.arguments:
            own[np.abs(own) > _POLE] = np.nan
        members += own_members
        costs.append(own_costs)
        terms.append(own)
    table = np.concatenate(terms)
    plain = _are_plain(values["x"], table) & (len(inputs) == 1)
    return members, np.concatenate(costs), table, plain


@cache
def _members(functions: Functions) -> tuple[list[_Member], FloatArray, IntArray]:
    """With the cost of each; and for each way to fill the names, the ranks of its texts."""
    family, formulas, arguments, _ = functions
    ranks = np.array(list(product(*(range(len(texts)) for _, texts in arguments))), dtype=int)
    ways = [{n: texts[r] for (n, texts), r in zip(arguments, one, strict=True)} for one in ranks]
    rarity = 1.3 * np.log(ranks + 1).sum(axis=1)
    costs = [3 + np.log(rank + 1) * 0.7 + rarity for rank in range(len(formulas))]
    members = [_Member(family, formula, way) for formula in formulas for way in ways]
    return members, np.concatenate(costs), ranks


def _are_plain(x: FloatArray, terms: FloatArray) -> BoolArray:
    """Nearly a line or a power, as the sine of a small angle is. With a scale, it would fit any."""
    positive = np.flatnonzero(x > 0)
    if len(positive) < 3:
        return np.zeros(len(terms), dtype=bool)
    three = positive[np.argsort(x[positive])[[0, len(positive) // 2, -1]]]
    bends = []
    for scale in (np.asarray, lambda values: np.log(np.abs(values))):
        u, v = scale(x[three]), scale(terms[:, three].T)
        bends.append(np.abs((v[1] - v[0]) / (v[2] - v[0]) - (u[1] - u[0]) / (u[2] - u[0])))
    return np.asarray(np.fmin(*bends) < _SLIGHT_BEND)
