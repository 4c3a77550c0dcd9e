"""The law of a grid, whose values depend on the labels of their row and of their column."""

import ast
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, combinations, product

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.matching.views import COLUMNS, ROWS
from tablegen.verification.laws.families import functions, linearised, nonlinear, products, sums
from tablegen.verification.laws.formula_text import substituted, written
from tablegen.verification.laws.judging import Law
from tablegen.verification.laws.pipes import colebrook
from tablegen.verification.laws.pipes.bores import with_bores
from tablegen.verification.laws.pipes.titles import title_of
from tablegen.verification.laws.samples import Sample, Series
from tablegen.verification.laws.screening import Guess, evaluate
from tablegen.verification.laws.search import Round, best_law, is_final, of_columns

_BOTH_WAYS = ((ROWS, COLUMNS), (COLUMNS, ROWS))
_KEYS = 3  # the first columns of a list, two of which may be a grid's labels
_JOINED = ("x + y", "x - y", "y - x", "x * y", "x / y")


def grid_law(
    values: Series, rows: Series, columns: Series, caption: str, bores: Sequence[float] = ()
) -> Law | None:
    """`bores` are what the columns stand for, if another quantity of the table has shown that."""
    inputs = {ROWS: rows.as_input(), COLUMNS: columns.as_input()}
    sample = Sample.of(values, inputs, is_grid=True, caption=caption)
    if len(sample.inputs) < 2:
        return None
    law = best_law(sample, [products.products(sample)])
    if not (law and is_final(law)):
        known = [law, *(_of_one_input(sample, text) for text in _joined_inputs(sample))]
        law = best_law(sample, [], filter(None, known))
    if not (law and is_final(law)):
        law = best_law(sample, _rounds(sample, values, inputs), filter(None, [law]))
    if not (law and is_final(law)):
        law = best_law(sample, [], filter(None, [law, *with_bores(sample, inputs, bores)]))
    if not law or len(law.inputs) < 2:
        return None
    return law if law.guess.labels else replace(law, title=title_of(law, sample))


def long_form_law(values: Series, inputs: Mapping[str, Series], caption: str) -> Law | None:
    """Of a grid that is typed as a list: a row for each cell, with its two labels before it."""
    for (down, rows), (along, columns) in combinations(list(inputs.items())[:_KEYS], 2):
        pairs = np.column_stack([rows.values, columns.values])[np.isfinite(values.values)]
        counts = [len(np.unique(side)) for side in pairs.T]
        is_crossed = len(np.unique(pairs, axis=0)) >= 0.9 * len(pairs) >= 2 * max(counts)
        law = grid_law(values, rows, columns, caption) if is_crossed and min(counts) > 2 else None
        if law and not law.guess.labels:
            names = {ROWS: down, COLUMNS: along}
            formula, *rivals = (written(text, names) for text in (law.formula, *law.rivals))
            guess = replace(law.guess, template=substituted(law.guess.template, names))
            return replace(law, formula=formula, rivals=rivals, guess=guess, inputs=(down, along))
    return None


def _rounds(sample: Sample, values: Series, inputs: dict[str, Series]) -> Iterator[Round]:
    yield chain(products.free_powers(sample), sums.linear(sample), products.sums_as_factors(sample))
    yield chain(*(colebrook.of_two(sample, *way) for way in _BOTH_WAYS))
    if not any(map(sample.is_smooth, inputs)) and len(sample) > 40:
        return
    yield chain(*(functions.of_functions(functions.OF_TWO, sample, *way) for way in _BOTH_WAYS))
    yield sums.two_products(sample)
    yield _separated(values, inputs)
    yield chain(
        *(linearised.of_shapes(linearised.OF_TWO, sample, *way) for way in _BOTH_WAYS),
        *(nonlinear.of_curves(nonlinear.OF_TWO, sample, *way) for way in _BOTH_WAYS),
    )


def _joined_inputs(sample: Sample) -> Iterator[str]:
    """The columns may give the later figures of the row's label, as in a table of logarithms."""
    x, y = (
        np.unique(sample.points[name][np.isfinite(sample.points[name])]) for name in (ROWS, COLUMNS)
    )
    for rows, columns, (down, along) in ((x, y, _BOTH_WAYS[0]), (y, x, _BOTH_WAYS[1])):
        step, reach = np.median(np.diff(rows)), np.median(np.diff(columns)) + np.ptp(columns)
        for divisor in (10, 100, 1_000, 10_000, 0.1, 12, 16, 60, 3600) if len(columns) > 2 else ():
            if 0.8 <= step * divisor / reach <= 1.3:
                yield f"{down} + {along} / {divisor}"
                if rows[0] < 0:
                    yield f"{down} - {along} / {divisor}"
    yield from _JOINED


def _of_one_input(sample: Sample, text: str) -> Law | None:
    joined = np.array([float(f"{u:.12g}") for u in evaluate(text, sample.points, len(sample))])
    order = np.argsort(joined)
    line = Sample.of(sample.target[order], {"u": Series.exact(joined[order])})
    if not line.inputs or not line.is_smooth("u") or not _agrees_with_itself(line):
        return None
    if (law := best_law(line, of_columns(line))) is None:
        return None
    formula, *rivals = (written(one, {"u": text}) for one in (law.formula, *law.rivals))
    guess = replace(law.guess, template=substituted(law.guess.template, {"u": text}))
    return replace(law, formula=formula, rivals=rivals, guess=guess, inputs=(ROWS, COLUMNS))


def _agrees_with_itself(line: Sample) -> bool:
    """Where an input comes again, so does the value."""
    again = np.flatnonzero(np.diff(line.points["u"]) == 0)
    apart = (
        np.abs(np.diff(line.target.values))[again]
        > line.windows[again] / 20 + line.target.units[again]
    )
    return not again.size or bool(apart.mean() < 0.5)


def _separated(values: Series, inputs: dict[str, Series]) -> Iterator[Guess]:
    """A function of the row's label times, or plus, one of the column's."""
    labels, at = zip(
        *(np.unique(one.values, return_inverse=True) for one in inputs.values()), strict=True
    )
    if len(labels[0]) * len(labels[1]) > 100_000:
        return
    table, units = np.full((2, len(labels[0]), len(labels[1])), np.nan)
    table[at], units[at] = values.values, values.units
    worth = np.nan_to_num(np.log1p(np.abs(table) / units))
    row, column = int(worth.sum(axis=1).argmax()), int(worth.sum(axis=0).argmax())
    corner = table[row, column]
    ways = []
    for is_a_product, rebuilt in (
        (True, table[:, [column]] * table[row] / corner),
        (False, table[:, [column]] + table[row] - corner),
    ):
        misses = np.abs(rebuilt - table) / (4 * units + 0.002 * np.abs(table))
        if (misses := misses[np.isfinite(rebuilt - table)]).size and np.mean(misses <= 1) > 0.6:
            ways.append(is_a_product)
    down, along = np.flatnonzero(at[1] == column), np.flatnonzero(at[0] == row)
    if ways and (firsts := _guesses(ROWS, inputs[ROWS].values[down], values[down], "1")):
        seconds = _guesses(COLUMNS, inputs[COLUMNS].values[along], values[along], "2")
        for is_a_product, one, other in product(ways, firsts, seconds):
            yield _combined(one, other, corner, is_a_product)


def _combined(one: Guess, other: Guess, corner: float, is_a_product: bool) -> Guess:
    """Of two lines that cross at the value `corner`. A product needs only one factor of scale."""
    constants = {**one.constants, **other.constants, "k": corner}
    template = f"({one.template}) + ({other.template}) - k"
    if is_a_product:
        scales = [name for guess in (one, other) if (name := _scale_of(guess))]
        constants["k"] = math.prod(constants.pop(name) for name in scales) / corner
        template = f"k * ({one.template}) * ({other.template})"
        template = substituted(template, dict.fromkeys(scales, "1"))
    family = one.family if other.family == "product" else other.family
    return Guess(
        template, constants, one.cost + other.cost + 1, family, one.promise + other.promise
    )


def _scale_of(guess: Guess) -> str | None:
    """The constant that multiplies the whole of a formula, if there is one."""
    node = ast.parse(guess.template.replace("^", "**"), mode="eval").body
    while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div):
        node = node.left
    name = node.id if isinstance(node, ast.Name) else ""
    return name if name in guess.constants and guess.template.count(name) == 1 else None


def _guesses(name: str, labels: FloatArray, values: Series, suffix: str) -> list[Guess]:
    """The best few along one line, with constants whose names are their own."""
    line = Sample.of(values, {name: Series.exact(labels)})
    if not line.inputs or len(line) < 3:
        return []
    found = chain(
        products.products(line),
        sums.linear(line),
        functions.of_functions(functions.OF_ONE, line, name),
        linearised.of_shapes(linearised.SIMPLE + linearised.LONGER, line, name),
    )
    return [
        replace(
            guess,
            template=substituted(guess.template, {n: n + suffix for n in guess.constants}),
            constants={n + suffix: value for n, value in guess.constants.items()},
        )
        for guess in sorted(found, key=lambda guess: -guess.promise)[:2]
    ]
