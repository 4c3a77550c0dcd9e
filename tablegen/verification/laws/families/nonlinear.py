"""Shapes with one more constant, `t`, that no transformation makes linear. It is scanned for."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.verification.laws.families.linearised import Shape, scaled
from tablegen.verification.laws.samples import Sample
from tablegen.verification.laws.screening import (
    LOGARITHM,
    PLAIN,
    RECIPROCAL,
    Guess,
    evaluate,
    screen,
)

_SLACKS = (12, 3, 1, 0.7)  # of each scan, which narrows on the best of the last
_HOPELESS = 0.25  # the share of rows that the first, coarse scan must come roughly near
# The first scans, for an input that spans 1.
_RATES = np.append(-np.geomspace(0.05, 30, 14)[::-1], np.geomspace(0.05, 30, 14))
_OFFSETS = np.geomspace(0.003, 100, 20)
_FACTORS = np.append(-np.geomspace(0.999, 0.01, 10), np.geomspace(0.01, 300, 14))
_FREQUENCIES = np.linspace(0.3, 13, 40)


class Curve(NamedTuple):
    shape: Shape  # whose constants get `t` after the coefficients
    scan: Callable[[FloatArray], FloatArray]  # the values of `t` to try, in order, given `x`


def _rates(x: FloatArray) -> FloatArray:
    return _RATES / (np.nanmax(x) - np.nanmin(x))


def _offsets(x: FloatArray) -> FloatArray:
    """Those that keep x + t above zero."""
    return _OFFSETS * (np.nanmax(x) - np.nanmin(x)) - np.nanmin(x)


def _factors(x: FloatArray) -> FloatArray:
    """Those that keep 1 + t x above zero."""
    return _FACTORS / np.nanmax(x)


def _frequencies(x: FloatArray) -> FloatArray:
    return _FREQUENCIES / (np.nanmax(x) - np.nanmin(x))


def _growing(a: float, b: float, rate: float) -> tuple[float, ...]:
    return a, b, np.exp(rate)


def _powered(a: float, p: float, t: float) -> tuple[float, ...]:
    return np.exp(a), t, p


OF_ONE = (
    Curve(Shape("a + b * x^p", "power", 4, "1, x^t"), lambda x: np.linspace(-4.1, 5.1, 24)),
    Curve(Shape("a + b * c^x", "growth", 4, "1, exp(t * x)", PLAIN, _growing), _rates),
    Curve(Shape("a * (1 - exp(b * x))", "growth", 4, "1 - exp(t * x)"), _rates),
    Curve(Shape("a * (1 - (1 + b)^-x) / b", "interest", 3, "(1 - (1 + t)^-x) / t"), _rates),
    Curve(Shape("a * ((1 + b)^x - 1) / b", "interest", 3, "((1 + t)^x - 1) / t"), _rates),
    Curve(
        Shape(
            "1 / (a + b / (c^x - 1))", "interest", 5, "1, 1/(exp(t * x) - 1)", RECIPROCAL, _growing
        ),
        _rates,
    ),
    Curve(
        Shape("a + b / (c^x - 1)", "interest", 5, "1, 1/(exp(t * x) - 1)", PLAIN, _growing), _rates
    ),
    Curve(
        Shape("a * (1/b - x / ((1 + b)^x - 1))", "interest", 5, "1/t - x / ((1 + t)^x - 1)"), _rates
    ),
    Curve(Shape("a * (x + b)^p", "power", 4, "1, ln(x + t)", LOGARITHM, _powered), _offsets),
    Curve(
        Shape("a * (1 + b * x)^p", "power", 4, "1, ln(1 + t * x)", LOGARITHM, _powered), _factors
    ),
    Curve(
        Shape("a * (1 + b * x^2)^p", "power", 5, "1, ln(1 + t * x^2)", LOGARITHM, _powered),
        lambda x: _factors(x * x),
    ),
    Curve(Shape("a * exp(b / (x + c))", "growth", 5, "1, 1/(x + t)", LOGARITHM, scaled), _offsets),
    Curve(Shape("a + b * ln(x + c)", "function", 5, "1, ln(x + t)"), _offsets),
    Curve(Shape("a / ln(1 + b * x)", "interest", 5, "1 / ln(1 + t * x)"), _factors),
    Curve(Shape("a + b * sin(c * x)", "function", 5, "1, sin(t * x)"), _frequencies),
    Curve(Shape("a + b * cos(c * x)", "function", 5, "1, cos(t * x)"), _frequencies),
)
OF_TWO = (
    Curve(
        Shape(
            "1 / (a * y + b / (c^x - 1))",
            "interest",
            5,
            "y, 1/(exp(t * x) - 1)",
            RECIPROCAL,
            _growing,
        ),
        _rates,
    ),
    Curve(
        Shape(
            "a * (x + b)^p * y^q",
            "product",
            5,
            "1, ln(x + t), ln(y)",
            LOGARITHM,
            lambda a, p, q, t: (np.exp(a), t, p, q),
        ),
        _offsets,
    ),
)


def of_curves(curves: Sequence[Curve], sample: Sample, *names: str) -> Iterator[Guess]:
    few, inputs = sample.screened, dict(zip("xy", names, strict=False))
    values = {x: few.points[name] for x, name in inputs.items()}
    scans = {scan: scan(values["x"]) for scan in {curve.scan for curve in curves}}
    for shape, scan in curves:
        trials, texts = scans[scan], shape.terms.split(", ")
        least = np.abs(trials).min() * (np.ptp(np.sign(trials)) > 1)  # below which it is a line
        for zoom in range(len(_SLACKS)):
            given = {**values, "t": trials[:, None]}
            terms = np.empty((len(trials), len(texts), len(few)))
            for index, text in enumerate(texts):
                terms[:, index] = evaluate(text, given, len(few))
            screened = screen(few, terms, shape.link, slack=_SLACKS[zoom])
            at = int(screened.promise.argmax())
            best = trials[at]
            if screened.near[at] < _HOPELESS * (1 + (zoom > 0)) or abs(best) < least / 3:
                break
            trials = np.linspace(trials[max(at - 1, 0)], trials[min(at + 1, len(trials) - 1)], 13)
        else:
            promise = (
                screened.promise[at] - shape.cost - np.log(few.windows / few.target.units).mean()
            )
            yield shape.guess(inputs, [*screened.coefficients[at], best], float(promise))
