"""The numbers that are written into a formula, such as 3.281, 5/3 or pi."""

import ast
import copy
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.sheet import IntArray
from tablegen.reading.transcript import Transcript
from tablegen.tables.definition import Constant, Definition
from tablegen.tables.expressions import Expression, from_tree, syntax_tree

_NAME = "literal__"  # the constant that takes a literal's place


@dataclass(frozen=True)
class Literal:
    """Wherever the same text stands in a table's formulas, it is the same literal."""

    text: str
    value: float

    def __str__(self) -> str:
        return self.text.replace(" ", "").replace("**", "^")

    def compute(
        self, transcript: Transcript, cells: IntArray, value: object, changes: Mapping[str, object]
    ) -> FloatArray:
        """What the formulas give with another value in the literal's place."""
        opened = copy.copy(transcript)
        opened.definition = _opened(transcript.definition, self)
        return opened.compute(cells, {**changes, _NAME: value})


def literals_of(definition: Definition, name: str) -> list[Literal]:
    """Those on which a quantity depends, through any steps."""
    found: dict[str, Literal] = {}
    names = [name]
    for one in names:
        if formula := definition.formula_of(one):
            names += sorted(formula.names - set(names))
            found |= {literal.text: literal for literal in _literals_in(formula)}
    return list(found.values())


@lru_cache(maxsize=256)
def _literals_in(formula: Expression) -> list[Literal]:
    def numbers(node: ast.AST) -> Iterator[ast.AST]:
        """The parts of the tree that hold no variable, the smallest first."""
        children = [child for child in ast.iter_child_nodes(node) if isinstance(child, ast.expr)]
        inner = [list(numbers(child)) for child in children]
        yield from (part for parts in inner for part in parts)
        match node:
            case ast.Constant(int() | float()) | ast.Name("pi" | "π"):
                yield node
            case ast.BinOp() if all(c in parts for c, parts in zip(children, inner, strict=True)):
                yield node

    parts = numbers(syntax_tree(formula.text))
    return [Literal(ast.unparse(part), float(from_tree(part)({}))) for part in parts]


@lru_cache(maxsize=256)
def _opened(definition: Definition, literal: Literal) -> Definition:
    class Opener(ast.NodeTransformer):
        def visit(self, node: ast.AST) -> ast.AST:
            is_it = isinstance(node, ast.expr) and ast.unparse(node) == literal.text
            return ast.Name(_NAME) if is_it else self.generic_visit(node)

    def opened(formula: Expression) -> Expression:
        has_it = literal in _literals_in(formula)
        return from_tree(Opener().visit(syntax_tree(formula.text))) if has_it else formula

    return replace(
        definition,
        constants={**definition.constants, _NAME: Constant(name=_NAME, value=literal.value)},
        steps={name: opened(step) for name, step in definition.steps.items()},
        quantities={
            name: replace(quantity, formula=quantity.formula and opened(quantity.formula))
            for name, quantity in definition.quantities.items()
        },
    )
