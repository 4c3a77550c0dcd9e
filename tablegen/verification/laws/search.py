"""Seeking the law of one quantity: the simplest families first, until one gives its digits."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

import numpy as np

from tablegen.verification.laws.families import functions, linearised, nonlinear, products, sums
from tablegen.verification.laws.judging import Law, judged
from tablegen.verification.laws.pipes import colebrook
from tablegen.verification.laws.samples import Sample
from tablegen.verification.laws.screening import Guess

LEAST_ROWS = 4
_FITTED = 4  # guesses of one round
_BEHIND = 12.0  # in promise, by which a guess may trail the best one and still be fitted
_RIVALRY = 6.0  # in score, within which another law may as well be the true one
_CHEAP = 14.0  # the cost of a law that no further round could undercut by much

Round = Iterable[Guess]


def best_law(sample: Sample, rounds: Iterable[Round], known: Iterable[Law] = ()) -> Law | None:
    laws = list(known)
    for guesses in rounds if len(sample) >= LEAST_ROWS and sample.inputs else ():
        sound = [g for g in guesses if np.isfinite(list(g.constants.values())).all()]
        ranked, leader = sorted(sound, key=lambda guess: -guess.promise)[:_FITTED], -np.inf
        for guess in ranked:
            if guess.promise < leader - _BEHIND:
                break
            to_beat = max((law.score for law in laws), default=-np.inf) - _RIVALRY
            if law := judged(sample, guess, to_beat):
                laws.append(law)
                leader = max(leader, guess.promise)
        if laws and is_final(max(laws, key=lambda law: law.score)):
            break
    if not laws:
        return None
    best = max(laws, key=lambda law: law.score)
    rivals = {
        law.formula
        for law in laws
        if law.score >= best.score - _RIVALRY and law.guess.labels == best.guess.labels
    }
    return replace(best, rivals=tuple(sorted(rivals - {best.formula})))


def is_final(law: Law) -> bool:
    simple = len(law.guess.constants) < 2
    return law.is_sharp and (
        simple or (law.evidence >= _CHEAP and (law.holds_at_the_ends or law.count > 60))
    )


def everyday(sample: Sample) -> Iterator[Round]:
    yield chain(products.products(sample), sums.totals(sample), products.sums_as_factors(sample))


def of_columns(sample: Sample) -> Iterator[Round]:
    """The rounds for a column of a list, or for values that depend on one input."""
    yield products.products(sample)
    yield chain(
        sums.linear(sample),
        sums.totals(sample),
        products.sums_as_factors(sample),
        sums.one_and_a_product(sample),
    )
    smooth = _smooth_inputs(sample)
    for name in smooth:
        yield chain(
            functions.of_functions(functions.OF_ONE, sample, name),
            linearised.of_shapes(linearised.SIMPLE, sample, name),
        )
    if sample.joins_inputs:
        yield chain(products.free_powers(sample), sums.two_products(sample))
    yield colebrook.in_a_list(sample)
    for name in smooth[:1]:
        yield chain(
            linearised.of_shapes(linearised.LONGER, sample, name),
            nonlinear.of_curves(nonlinear.OF_ONE, sample, name),
        )


def _smooth_inputs(sample: Sample) -> list[str]:
    """The table's own argument, and the one along which the values are smoothest."""
    first, *others = sample.inputs
    smoothest = sorted(others[:4], key=sample.roughness)[: not sample.singly]
    return [name for name in (first, *smoothest) if sample.is_smooth(name)]
