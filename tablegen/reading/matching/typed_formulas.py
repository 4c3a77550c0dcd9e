"""Formulas typed on the command line, with what the user says of the table's labels."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from tablegen.errors import TablegenError, suggest
from tablegen.messages import say
from tablegen.reading.matching.grids import GridMatcher
from tablegen.reading.matching.lists import ListMatcher
from tablegen.reading.matching.options import Matcher
from tablegen.reading.matching.overrules import Overrules
from tablegen.reading.source import Source
from tablegen.tables.definition import Axis, Constant, Definition, Layout, Quantity
from tablegen.tables.expressions import Expression, parse_expression

_ASSIGNMENT = re.compile(r"\s*([^\W\d]\w*)\s*=(?!=)(.*)", re.DOTALL)


@dataclass(frozen=True)
class TypedFormulas:
    """The formulas of a grid or of a list, as a definition with no units and no grid."""

    definition: Definition
    texts: tuple[str, ...]
    is_grid: bool
    blocks: str | None
    overrules: Overrules

    @classmethod
    def parse(
        cls,
        name: str,
        formulas: Sequence[str],
        constants: Mapping[str, float],
        *,
        rows: str | None = None,
        columns: str | None = None,
        blocks: str | None = None,
        labels: Mapping[str, Sequence[float]],
    ) -> "TypedFormulas":
        """`rows` and `columns` may say where their labels stand, as in "L=B" and "D=Bore"."""
        is_grid = rows is not None or columns is not None
        (rows, _, key), (columns, _, header) = (
            [part.strip() for part in (text or "").partition("=")] for text in (rows, columns)
        )
        if is_grid and (not rows or not columns or rows == columns or len(formulas) > 1):
            raise TablegenError(
                say("a grid takes one --formula, and two names: --rows and --columns")
            )
        expressions = _expressions(formulas, is_grid)
        used = sorted({name for expression in expressions.values() for name in expression.names})
        for constant in constants:
            if constant not in used or constant in (rows, columns, blocks, *expressions):
                raise TablegenError(
                    say('"{constant}" is not a constant of the formula', constant=constant)
                )
        axes = [n for n in used if n not in constants and n not in expressions]
        if blocks is not None and (blocks not in axes or blocks in (rows, columns)):
            raise TablegenError(
                say(
                    '--blocks names "{blocks}", which is no further input of the formula',
                    blocks=blocks,
                )
            )
        if is_grid:
            labelled = [rows, columns, *filter(None, [blocks])]
            for unknown in sorted(set(axes) - set(labelled)):
                raise TablegenError(
                    say(
                        'the formula uses "{unknown}", which is neither --rows nor --columns; '
                        "give it by --set or --blocks. {hint}",
                        unknown=unknown,
                        hint=suggest(unknown, [*labelled, *constants]),
                    )
                )
            axes = labelled
        for axis in labels.keys() - (set(axes) - {blocks}):
            raise TablegenError(
                say('--labels names "{axis}", which labels no row or column', axis=axis)
            )
        if not set(axes) - {blocks}:
            raise TablegenError(say("the formula uses no column of the table"))
        definition = Definition(
            name=name,
            axes={axis: Axis(name=axis, symbol=axis) for axis in axes},
            quantities={n: Quantity(name=n, symbol=n, formula=e) for n, e in expressions.items()},
            constants={n: Constant(name=n, symbol=n, value=v) for n, v in constants.items()},
            layout=Layout(axes[0], tuple(axes[1:])),
        )
        overrules = Overrules(key or None, header or None, labels)
        return cls(definition, tuple(formulas), is_grid, blocks, overrules)

    def matcher(self, source: Source) -> Matcher:
        if self.is_grid:
            return GridMatcher(source, self.definition, self.overrules)
        return ListMatcher(source, self.definition, self.overrules, self.blocks)


def _expressions(formulas: Sequence[str], is_grid: bool) -> dict[str, Expression]:
    expressions = {}
    for formula in formulas:
        assignment = _ASSIGNMENT.fullmatch(formula)
        if not assignment and not is_grid:
            raise TablegenError(
                say('write --formula "C = ..." for a list, or add --rows and --columns for a grid')
            )
        name, text = assignment.groups() if assignment else ("value", formula)
        if name in expressions:
            raise TablegenError(say("{name} is given two formulas", name=name))
        expressions[name] = parse_expression(text)
        if expressions[name].gives_text:
            raise TablegenError(say("the formula for {name} gives words, not numbers", name=name))
    try:
        TopologicalSorter({name: e.names for name, e in expressions.items()}).prepare()
    except CycleError as error:
        raise TablegenError(
            say("{name} is used in its own formula", name=error.args[1][0])
        ) from None
    return expressions
