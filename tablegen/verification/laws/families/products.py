"""A constant times a product of powers, of the inputs or of a sum of two."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations, product

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.sheet import IntArray
from tablegen.verification.laws.samples import Sample, finite
from tablegen.verification.laws.screening import LOGARITHM, Guess, evaluate, screen

# The exponents of one input, of each of two, and of each of three.
_EXPONENTS = (
    "1 -1 2 -2 3 -3 1/2 -1/2 3/2 5/2 1/3 2/3 4 5 -4 -5",
    "1 -1 2 -2 3 1/2 -1/2",
    "1 -1 2",
)
_SHORTLIST = 6


def products(sample: Sample) -> Iterator[Guess]:
    few, names = sample.screened, list(sample.inputs)
    exponents, costs = _exponents(len(names), len(_EXPONENTS) if sample.joins_inputs else 1)
    logarithms = np.log(np.abs(list(few.points.values())))
    lacking = (exponents != 0) @ ~np.isfinite(logarithms)
    rests = np.where(lacking, np.nan, exponents @ finite(logarithms))
    shortlist = _steadiest(few, rests, costs)
    texts = [monomial(names, exponents[index]) for index in shortlist]
    yield from multiples(few, texts, costs[shortlist], "product")


def sums_as_factors(sample: Sample) -> Iterator[Guess]:
    """Such as (A - B) / B, A / (A + B) and the root of A² - B²."""
    few, names = sample.screened, list(sample.inputs)
    if not sample.joins_inputs:
        return
    x, (i, j) = np.array(list(few.points.values())), np.triu_indices(len(names), 1)
    forms = {"({} + {})": x[i] + x[j], "({} - {})": x[i] - x[j]}
    forms |= {"sqrt({}^2 + {}^2)": np.hypot(x[i], x[j]), "({}^2 - {}^2)": x[i] ** 2 - x[j] ** 2}
    forms["abs({} - {})"] = np.abs(x[i] - x[j])
    forms["sqrt(abs({}^2 - {}^2))"] = np.sqrt(np.abs(x[i] ** 2 - x[j] ** 2))
    sums = np.log(np.abs(np.concatenate(list(forms.values()))))
    factors = np.vstack([0 * few.target.values, np.log(np.abs(x)), -np.log(np.abs(x))])
    rests = np.array([1, -1])[:, None, None, None] * sums[:, None] + factors
    costs = np.full(rests.shape[:3], np.log(rests[..., 0].size) + 2)
    costs[0, :, 0] = np.log(len(i)) + 2
    costs += np.repeat(np.arange(len(forms)) / 2, len(i))[:, None]
    shortlist = _steadiest(few, rests.reshape(-1, len(few)), costs.ravel())
    beside = ["1", *names, *(f"1 / {name}" for name in names)]
    texts = []
    for side, which, factor in zip(*np.unravel_index(shortlist, costs.shape), strict=True):
        form, pair = divmod(which, len(i))
        text = list(forms)[form].format(names[i[pair]], names[j[pair]])
        texts.append(f"{text} * ({beside[factor]})" if side == 0 else f"{beside[factor]} / {text}")
    yield from multiples(few, texts, costs.ravel()[shortlist], "product")


def free_powers(sample: Sample) -> Iterator[Guess]:
    """Of two inputs, with any exponents."""
    few = sample.screened
    if not (pairs := list(combinations(few.points, 2))):
        return
    logarithms = {name: np.log(values) for name, values in few.points.items()}
    terms = np.array([[np.ones(len(few)), logarithms[x], logarithms[y]] for x, y in pairs])
    screened, cost = screen(few, terms, LOGARITHM, slack=3), 2 + np.log(len(pairs))
    for index, promise in screened.best(cost, 1):
        (x, y), (a, p, q) = pairs[index], screened.coefficients[index]
        constants = {"a": np.exp(a) * np.sign(np.median(few.target.values)), "p": p, "q": q}
        yield Guess(f"a * {x}^p * {y}^q", constants, cost, "product", promise)


def multiples(few: Sample, texts: list[str], costs: FloatArray, family: str) -> Iterator[Guess]:
    if texts:
        screened = screen(
            few, np.array([[evaluate(t, few.points, len(few))] for t in texts]), slack=2
        )
        for index, promise in screened.best(costs, 3):
            constants = {"a": screened.coefficients[index, 0]}
            yield Guess(f"a * ({texts[index]})", constants, costs[index], family, promise)


def monomial(names: list[str], exponents: FloatArray) -> str:
    """
    >>> monomial(["A", "B", "C"], np.array([-1, 0, 2 / 3]))
    '1 * C^(2/3) / A^1'
    """
    text = "1"
    for power, name in sorted(zip(exponents, names, strict=True), key=lambda pair: pair[0] < 0):
        size = Fraction(abs(power)).limit_denominator(12)
        shown = f"{float(size):g}" if size.denominator < 3 else f"({size})"
        text += f" {'*' if power > 0 else '/'} {name}^{shown}" if power else ""
    return text


@cache
def _exponents(count: int, most: int) -> tuple[FloatArray, FloatArray]:
    """A row for each product of so many inputs, and its cost."""
    rows, costs = [], []
    for used, choices in enumerate(_EXPONENTS[: min(count, most)], 1):
        powers = np.array([float(Fraction(text)) for text in choices.split()])
        ranks = np.array(list(product(range(len(powers)), repeat=used)))
        columns = list(combinations(range(count), used))
        cost = np.log(len(columns)) + used - 1 + 1.3 * np.log(ranks + 1).sum(axis=1)
        for where in columns:
            rows.append(np.zeros((len(ranks), count)))
            rows[-1][:, where] = powers[ranks]
            costs.append(cost)
    return np.concatenate(rows), np.concatenate(costs)


def _steadiest(few: Sample, logarithms: FloatArray, costs: FloatArray) -> IntArray:
    """The terms whose ratio to the values changes least from row to row, if little at all."""
    y = few.target.values
    ratios, grain = np.log(np.abs(y)) - logarithms, few.target.padded_units / np.abs(y)
    other = np.arange(len(y)) - len(y) // 3
    changes, grains = np.abs(ratios - ratios[:, other]), grain + grain[other]
    close = np.flatnonzero((changes <= 0.03 + 2 * grains).mean(axis=1) >= 0.35)
    misfits = np.log(np.fmin(changes[close] + grains / 2, 1)).sum(axis=1)
    return np.asarray(close[np.argsort(misfits + costs[close])[:_SHORTLIST]])
