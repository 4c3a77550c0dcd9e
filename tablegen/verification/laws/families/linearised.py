"""Formulas that become a sum of terms once the values are transformed: polynomials, ratios, growth.

In each, `x` and `y` stand for inputs and `v` for the value itself.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tablegen.verification.laws.formula_text import substituted
from tablegen.verification.laws.samples import Sample
from tablegen.verification.laws.screening import (
    LOGARITHM,
    PLAIN,
    RECIPROCAL,
    SQUARE,
    Guess,
    Link,
    compiled,
    evaluate,
    screen,
)

Constants = Callable[..., Sequence[float]]

_ABSOLUTE_ZEROS = (273.15, 459.67)  # below the zeros of Celsius and Fahrenheit


class Shape(NamedTuple):
    """`constants` turns the terms' coefficients into the template's, in alphabetical order."""

    template: str
    family: str
    cost: float
    terms: str
    link: Link = PLAIN
    constants: Constants = lambda *coefficients: coefficients

    def guess(self, inputs: dict[str, str], found: Sequence[float], promise: float) -> Guess:
        names = sorted(compiled(self.template).names - inputs.keys())
        constants = dict(zip(names, map(float, self.constants(*found)), strict=True))
        return Guess(substituted(self.template, inputs), constants, self.cost, self.family, promise)


def scaled(logarithm: float, *others: float) -> tuple[float, ...]:
    return np.exp(logarithm), *others


def _polynomial(degree: int) -> Shape:
    terms = ["1", *(f"x^{power}" for power in range(1, degree + 1))]
    template = " + ".join(f"{name} * {term}" for name, term in zip("abcdef", terms, strict=False))
    return Shape(template, "polynomial", degree, ", ".join(terms))


SIMPLE = (
    Shape("a * x^p", "power", 1.5, "1, ln(x)", LOGARITHM, scaled),
    Shape("a * b^x", "growth", 2, "1, x", LOGARITHM, lambda a, b: (np.exp(a), np.exp(b))),
    Shape("a * exp(b * x)", "growth", 2, "1, x", LOGARITHM, scaled),
    Shape("a * 10^(b * x)", "growth", 3, "1, x", LOGARITHM, lambda a, b: scaled(a, b / np.log(10))),
    Shape("a * 2^(b * x)", "growth", 3, "1, x", LOGARITHM, lambda a, b: scaled(a, b / np.log(2))),
    *(
        Shape(
            f"a {way}".replace("T", f"(x + {zero})"),
            "ratio",
            2.5,
            f"1 {way}".replace("T", f"(x + {zero})"),
        )
        for zero in _ABSOLUTE_ZEROS
        for way in ("/ T", "* sqrt(T)")
    ),
    Shape("a / (b + x)", "ratio", 2.5, "1, x", RECIPROCAL, lambda a, b: (1 / b, a / b)),
    Shape("a * x / (b + x)", "ratio", 3, "1, 1/x", RECIPROCAL, lambda a, b: (1 / a, b / a)),
    Shape("1 / (a + b * x^2)", "ratio", 4, "1, x^2", RECIPROCAL),
    Shape("a * sqrt(b + x)", "power", 3.5, "1, x", SQUARE, lambda a, b: (np.sqrt(b), a / b)),
    Shape("a * sqrt(b - x)", "power", 4, "1, x", SQUARE, lambda a, b: (np.sqrt(-b), -a / b)),
    Shape("a * sqrt(1 + b * x)", "power", 4, "1, x", SQUARE, lambda a, b: (np.sqrt(a), b / a)),
    Shape("sqrt(a + b * x^2)", "power", 4, "1, x^2", SQUARE),
    Shape("a * x + b * x^2", "polynomial", 2.5, "x, x^2"),
    Shape("a + b * x^2", "polynomial", 2.5, "1, x^2"),
    Shape("a + b / x", "sum", 2.5, "1, 1/x"),
    Shape("a + b * sqrt(x)", "sum", 3.5, "1, sqrt(x)"),
    Shape("a + b / x^2", "sum", 4, "1, 1/x^2"),
    Shape("a * x + b / x", "sum", 4, "x, 1/x"),
    Shape("a * x + b * sqrt(x)", "sum", 4, "x, sqrt(x)"),
    Shape("a * x^2 + b * x^3", "polynomial", 4, "x^2, x^3"),
    Shape("a * x + b * x^3", "polynomial", 4, "x, x^3"),
    Shape("a * x^1.5 + b * x^2.5", "sum", 4, "x^1.5, x^2.5"),
    Shape(
        "a * sin(radians(x / 2))^2 + b * sin(radians(x / 2))^4",
        "hydraulics",
        4,
        "sin(radians(x / 2))^2, sin(radians(x / 2))^4",
    ),
    Shape("a * exp(b / (x + 273.15))", "growth", 4, "1, 1/(x + 273.15)", LOGARITHM, scaled),
    *(
        Shape(
            f"a * {t}^1.5 / ({t} + b)",
            "ratio",
            4,
            f"1 / sqrt({t}), 1 / {t}^1.5",
            RECIPROCAL,
            lambda a, b: (1 / a, b / a),
        )
        for t in ("x", "(x + 273.15)")  # Sutherland's viscosity of a gas
    ),
    Shape("a * exp(b / x)", "growth", 4, "1, 1/x", LOGARITHM, scaled),
    Shape("a * exp(b * x^2)", "growth", 4, "1, x^2", LOGARITHM, scaled),
)
LONGER = (
    *map(_polynomial, (2, 3, 4)),
    Shape("(a + b * x) / (1 + c * x)", "ratio", 4, "1, x, -x * v"),
    Shape(
        "a + b / (c + x)",
        "ratio",
        4,
        "1, x, -x * v",
        PLAIN,
        lambda a, b, c: (b / c, a / c - b / c**2, 1 / c),
    ),
    Shape("sqrt(a + b * x + c * x^2)", "power", 5, "1, x, x^2", SQUARE),
    Shape("a + b * x + c / x", "sum", 5, "1, x, 1/x"),
    Shape("a * x + b * x^2 + c * x^3", "polynomial", 4, "x, x^2, x^3"),
)
OF_TWO = (
    Shape("a + b * x + c * y + d * x * y", "polynomial", 3, "1, x, y, x * y"),
    Shape("a * x + b * y + c * x * y", "polynomial", 3, "x, y, x * y"),
    Shape(
        "a * x^p * b^y", "growth", 4, "1, y, ln(x)", LOGARITHM, lambda a, b, p: (*np.exp([a, b]), p)
    ),
    Shape("1 / (a + b * x + c * y)", "ratio", 4, "1, x, y", RECIPROCAL),
    Shape("1 / (a / x + b / y)", "ratio", 4, "1/x, 1/y", RECIPROCAL),
    Shape("(a + b * x + c * y) / (d + x)", "ratio", 5, "1/x, 1, y/x, -v/x"),
    Shape("(a + b * x + c * y) / (1 + d * x + e * y)", "ratio", 6, "1, x, y, -x * v, -y * v"),
    Shape(
        "a + b * x + c * y + d * x * y + e * x^2 + f * y^2",
        "polynomial",
        6,
        "1, x, y, x * y, x^2, y^2",
    ),
)


def of_shapes(shapes: Sequence[Shape], sample: Sample, *names: str) -> Iterator[Guess]:
    few, inputs = sample.screened, dict(zip("xy", names, strict=False))
    values = {"v": few.target.values} | {x: few.points[name] for x, name in inputs.items()}
    groups: dict[tuple[Link, int], list[Shape]] = {}
    for shape in shapes:
        groups.setdefault((shape.link, shape.terms.count(",")), []).append(shape)
    texts = {text for shape in shapes for text in shape.terms.split(", ")}
    terms = {text: evaluate(text, values, len(few)) for text in texts}
    for (link, _), alike in groups.items():
        screened = screen(
            few, np.array([[terms[t] for t in s.terms.split(", ")] for s in alike]), link
        )
        for index, promise in screened.best(np.array([shape.cost for shape in alike]), 4):
            yield alike[index].guess(inputs, list(screened.coefficients[index]), promise)
