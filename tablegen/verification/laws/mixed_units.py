"""One quantity printed in two or three columns: pounds, shillings and pence; feet and inches."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice, pairwise

import numpy as np

from tablegen.verification.laws.formula_text import written
from tablegen.verification.laws.judging import Law
from tablegen.verification.laws.samples import Sample, Series
from tablegen.verification.laws.screening import compiled
from tablegen.verification.laws.search import best_law, of_columns

# How many of the last column's unit make that of each column before it, from the right.
_SCALES = ((12,), (12, 240), (12, 36), (16,), (20,), (60,), (60, 3600))


def in_mixed_units(name: str, columns: Mapping[str, Series], caption: str) -> Law | None:
    """The law of the whole gives the last column, once the larger units are taken off."""
    before, laws = list(columns)[: list(columns).index(name)], []
    for parts, whole in _wholes(columns[name], {n: columns[n] for n in reversed(before[1:])}):
        inputs = {other: columns[other].as_input() for other in before if other not in parts}
        for given, texts in _arguments(inputs):
            sample = replace(Sample.of(whole, given, caption=caption), singly=True)
            law = best_law(sample, islice(of_columns(sample), 3))
            if law and law.is_sharp and law.freedom < 2:
                rest = "".join(f" - {scale} * {part}" for part, scale in parts.items())
                formula, *rivals = (written(t + rest, texts) for t in (law.formula, *law.rivals))
                used = tuple(n for n in before if n in compiled(formula).names)
                laws.append(replace(law, formula=formula, rivals=rivals, inputs=used))
                break
    return max(laws, key=lambda law: law.score, default=None)


def _arguments(inputs: dict[str, Series]) -> Iterator[tuple[dict[str, Series], dict[str, str]]]:
    """As they stand; then with the first two as one, and the text that stands for it."""
    yield inputs, {}
    for first, second in list(pairwise(inputs))[:1]:
        for parts, whole in _wholes(inputs[second], {first: inputs[first]}):
            yield (
                {second: Series.exact(whole.values)},
                {second: f"{parts[first]} * {first} + {second}"},
            )


def _wholes(last: Series, others: Mapping[str, Series]) -> Iterator[tuple[dict[str, int], Series]]:
    """Where the last column wraps round below a scale, and those before it hold whole numbers."""
    known = last.values[np.isfinite(last.values)]
    if len(known) < 8 or known.min() < 0 or min(np.diff(known).max(), -np.diff(known).min()) <= 0:
        return
    high = np.quantile(known, 0.9)
    for scales in (scales for scales in _SCALES if scales[0] / 2 < high < scales[0]):
        parts = dict(zip(others, scales, strict=False))
        larger = np.array([others[name].values for name in parts])
        if len(parts) == len(scales) and not np.nansum(larger % 1):
            yield parts, replace(last, values=last.values + np.array(scales) @ larger)
