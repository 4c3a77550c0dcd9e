"""A label with more digits than its neighbours have, such as 3.75 or 3.068 where 3 is printed."""

from typing import NamedTuple

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.sheet import IntArray
from tablegen.tables.evaluation import among
from tablegen.verification.accuracy.printing import sample_of
from tablegen.verification.labels.suspect import Label
from tablegen.verification.working.constants import THREE_FIGURES

_FIGURES = range(1, 8)
_AGREEING = 0.8  # the share of its values that must fit


class Finer(NamedTuple):
    value: float
    only_rounded: bool  # the printed label is this one with fewer digits


def finer_label(label: Label, cells: IntArray) -> Finer | None:
    """A label in order that mends these values, unless a factor of fewer figures does."""
    standard, cells = label.standard, cells[sample_of(len(cells), 60)]
    grid = standard.transcript.definition.axes[label.axis].values
    factor = float(np.median(standard.printed[cells] / standard.expected[cells]))
    if not abs(factor - 1) > THREE_FIGURES or among(np.array([label.value]), grid)[0]:
        return None
    values = _ever_finer(label.root(cells))
    computed = standard.compute(cells, {label.axis: values[:, None]})
    fitting = standard.would_fit(cells, computed).mean(axis=1)
    at = int(np.argmax(fitting))
    value = float(values[at])
    if fitting[at] < _AGREEING or not label.run.in_order(label.at, values[[at]])[0]:
        return None
    factors = np.append(_ever_finer(factor)[:at], 1 / _ever_finer(np.reciprocal(factor))[:at])
    by_factor = standard.would_fit(cells, factors[:, None] * standard.expected[cells]).mean(axis=1)
    in_eighths = (8 * value).is_integer()
    if (by_factor >= fitting[at]).any() and not in_eighths:
        return None
    return Finer(value, label.is_rounding_of(value))


def _ever_finer(value: float) -> FloatArray:
    return np.array([float(f"{value:.{figures}g}") for figures in _FIGURES])
