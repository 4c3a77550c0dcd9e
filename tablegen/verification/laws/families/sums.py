"""Sums of inputs, and of two products."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import combinations, permutations, product

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.verification.laws.families.products import monomial, multiples
from tablegen.verification.laws.samples import Sample, finite
from tablegen.verification.laws.screening import Guess, screen

_POWERS = (0, 1, 2, -1, 0.5, -0.5, 3, -2, 1.5, 2.5)  # the commonest first
_SHORTLIST = 40


def totals(sample: Sample) -> Iterator[Guess]:
    """Of three or more columns side by side, or every other one; their means; what is left of one,
    or of a hundred per cent.
    """
    if not sample.joins_inputs:
        return
    few, names = sample.screened, sorted(sample.inputs, key=lambda name: (len(name), name))
    runs = {
        tuple(names[start:stop:step])
        for step in (1, 2)
        for start, stop in combinations(range(len(names) + 1), 2)
    }
    texts = [sign.join(run) for run in sorted(runs) if len(run) > 2 for sign in (" + ", " - ")]
    texts += [" - ".join(["100", *run]) for run in sorted(runs) if len(run) > 1]
    yield from multiples(few, texts, np.full(len(texts), np.log(len(texts) + 1) + 0.5), "sum")


def linear(sample: Sample) -> Iterator[Guess]:
    """Two or three terms, each an input or a constant."""
    few = sample.screened
    terms = {**few.points, "1": np.ones(len(few))}
    for count in (2, 3) if sample.joins_inputs else (2,):
        if sets := [one for one in combinations(terms, count) if sample.joins_inputs or "1" in one]:
            screened = screen(few, np.array([[terms[name] for name in one] for one in sets]))
            cost = count - 1 + np.log(len(sets))
            for index, promise in screened.best(cost):
                found = screened.coefficients[index]
                yield _sum(sets[index], found, cost, promise)
                if sets[index][1] == "1" and found[0]:  # as from Fahrenheit's scale
                    constants = {"a": found[0], "b": found[1] / found[0]}
                    yield Guess(f"a * ({sets[index][0]} + b)", constants, cost + 1, "sum", promise)


def one_and_a_product(sample: Sample) -> Iterator[Guess]:
    """An input, or 1, plus a multiple of the product or ratio of two others, as in h = u + p v."""
    few, names = sample.screened, list(sample.inputs)
    if not sample.joins_inputs:
        return
    points = few.points | {"1": np.ones(len(few))}
    pairs = {(y, "*", z): points[y] * points[z] for y, z in combinations(names, 2)}
    pairs |= {(y, "/", z): points[y] / points[z] for y, z in permutations(names, 2)}
    for x in points if len(names) > 2 else ["1"]:
        own = [pair for pair in pairs if x not in pair]
        rest = replace(few, target=replace(few.target, values=few.target.values - points[x]))
        screened = screen(rest, np.array([[pairs[pair]] for pair in own]))
        cost = 2 + np.log(len(names) * len(own))
        for index, promise in screened.best(cost, 1):
            constants = {"a": screened.coefficients[index, 0]}
            yield Guess(f"{x} + a * {' '.join(own[index])}", constants, cost, "sum", promise)


def two_products(sample: Sample) -> Iterator[Guess]:
    """Of the powers of two inputs."""
    few, powers = sample.screened, _POWERS[: None if sample.is_grid else 4]
    exponents, costs, pairs = _pairs(powers)
    couples = list(combinations(list(few.points)[:4], 2))
    for x, y in couples:
        terms = few.points[x] ** exponents[:, :1] * few.points[y] ** exponents[:, 1:]
        chosen = pairs[_likeliest(few, terms, pairs)]
        screened = screen(few, terms[chosen])
        cost = costs[chosen].sum(axis=1) + 3 + np.log(len(couples))
        for index, promise in screened.best(cost):
            texts = tuple(monomial([x, y], exponents[term]) for term in chosen[index])
            yield _sum(texts, screened.coefficients[index], cost[index], promise)


def _sum(terms: tuple[str, ...], factors: FloatArray, cost: float, promise: float) -> Guess:
    order = np.argsort(factors < 0, kind="stable")
    template = " + ".join(f"{'abc'[at]} * ({terms[at]})" for at in order)
    return Guess(template, dict(zip("abc", factors, strict=False)), cost, "sum", promise)


@cache
def _pairs(powers: tuple[float, ...]) -> tuple[FloatArray, FloatArray, np.ndarray]:
    """The exponents and cost of each product, and the pairs that use both inputs."""
    ranks = np.array(list(product(range(len(powers)), repeat=2)))
    pairs = np.array(list(combinations(range(len(ranks)), 2)))
    return np.array(powers)[ranks], np.log(ranks + 1).sum(axis=1), pairs[ranks[pairs].any(1).all(1)]


def _likeliest(few: Sample, terms: FloatArray, pairs: np.ndarray) -> np.ndarray:
    """By least squares on short runs of rows, one of which should hold no wrong value."""
    scaled = finite(terms / few.windows)
    aim, (i, j), rests = few.target.values / few.windows, pairs.T, []
    for start in range(runs := max(len(few) // 5, 1)):
        t, y = scaled[:, start::runs], aim[start::runs]
        gram, along = t @ t.T, t @ y
        explained = along[i] ** 2 * gram[j, j] + along[j] ** 2 * gram[i, i]
        explained -= 2 * along[i] * along[j] * gram[i, j]
        rests.append(np.abs(y @ y - explained / (gram[i, i] * gram[j, j] - gram[i, j] ** 2)))
    return np.unique(np.argsort(rests, axis=1)[:, : _SHORTLIST // runs])
