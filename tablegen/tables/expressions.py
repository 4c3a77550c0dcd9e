"""Formulas typed by users. The syntax tree is checked against a whitelist; nothing is `eval`ed."""

import ast
import inspect
import keyword
import math
import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tablegen.errors import TablegenError, suggest
from tablegen.messages import say
from tablegen.tables.functions import FUNCTIONS

MAX_LENGTH = 5_000
MAX_DEPTH = 100

Values = Mapping[str, Any]
_Step = Callable[[Values], Any]

_CONSTANTS = {"pi": math.pi, "π": math.pi, "inf": math.inf}
_SECTION_PARTS = ("area", "perimeter", "width", "hydraulic_radius", "hydraulic_depth")
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.Mod: np.mod,
    ast.FloorDiv: np.floor_divide,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
    ast.Not: np.logical_not,
    ast.And: np.logical_and,
    ast.Or: np.logical_or,
}
# Comparisons forgive the last bits, so that h / p <= 1.5 holds for 0.45 / 0.3.
_COMPARISONS: dict[type, Callable[[Any, Any, Any], Any]] = {
    ast.Lt: lambda a, b, same: (a < b) & ~same,
    ast.LtE: lambda a, b, same: (a < b) | same,
    ast.Gt: lambda a, b, same: (a > b) & ~same,
    ast.GtE: lambda a, b, same: (a > b) | same,
    ast.Eq: lambda a, b, same: same,
    ast.NotEq: lambda a, b, same: ~same,
}
_RESERVED = re.compile(rf"\b({'|'.join(set(keyword.kwlist) - {'and', 'or', 'not'})})\b")
_ESCAPE = "__name"  # lets a reserved word such as "lambda" be a variable
_SYMBOLS = str.maketrans({"^": "**", "×": "*", "·": "*", "−": "-", "≤": "<=", "≥": ">=", "\n": " "})


@dataclass(frozen=True)
class Expression:
    """A checked formula. Call it with the values of its `names`."""

    text: str
    names: frozenset[str]
    gives_text: bool
    _step: _Step = field(compare=False, repr=False)

    def __call__(self, values: Values) -> Any:
        with np.errstate(all="ignore"):
            return self._step(values)

    def __reduce__(self) -> tuple[Any, ...]:
        return parse_expression, (self.text,)

    def check_names(self, known: Iterable[str], where: str) -> None:
        choices = list(known)
        for name in sorted(self.names - set(choices)):
            raise TablegenError(
                say(
                    '{where} uses "{name}", which is not defined. {hint}',
                    where=where,
                    name=name,
                    hint=suggest(name, choices),
                )
            )


def parse_expression(text: str) -> Expression:
    """
    >>> float(parse_expression("2 * x^2")({"x": 3.0}))
    18.0
    """
    tree, compiler = syntax_tree(text), _Compiler()
    gives_text = _called(tree) == "flow_regime"
    step = compiler.call(tree, 0) if gives_text else compiler.number(tree, 0)
    return Expression(text, frozenset(compiler.names), gives_text, step)


def from_tree(node: ast.AST) -> Expression:
    """A `syntax_tree`, or a part of one, as a formula again."""
    return parse_expression(ast.unparse(node).replace(_ESCAPE, ""))


def syntax_tree(text: str) -> ast.expr:
    if len(text) > MAX_LENGTH:
        raise TablegenError(
            say("the formula is longer than the limit of {limit:,} characters", limit=MAX_LENGTH)
        )
    source = _RESERVED.sub(rf"\1{_ESCAPE}", text.translate(_SYMBOLS)).strip()
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(source, mode="eval").body
    except (RecursionError, MemoryError):
        raise _too_deep() from None
    except (SyntaxError, ValueError) as error:
        if "nested" in str(error):
            raise _too_deep() from None
        cause = str(getattr(error, "msg", error))
        raise TablegenError(
            say('cannot read the formula "{text}": {cause}', text=_brief(text), cause=cause)
        ) from None


def _brief(text: str) -> str:
    return " ".join(text.split())[:80].replace(_ESCAPE, "")


def _too_deep() -> TablegenError:
    return TablegenError(
        say("the formula is nested deeper than the limit of {limit} levels", limit=MAX_DEPTH)
    )


def _called(node: ast.expr) -> str:
    return node.func.id if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) else ""


class _Compiler:
    """Turns a syntax tree into nested functions, and gathers the variables that it uses."""

    def __init__(self) -> None:
        self.names: set[str] = set()

    def number(self, node: ast.expr, depth: int) -> _Step:
        if depth > MAX_DEPTH:
            raise _too_deep()
        match node:
            case ast.Constant(value=int() | float() as value):
                constant = np.float64(value if abs(value) < 1e308 else math.inf)
                return self._finite(lambda _: constant, node)
            case ast.Name(id=name) if name in _CONSTANTS:
                return lambda _: np.float64(_CONSTANTS[name])
            case ast.Name(id=escaped):
                variable = escaped.removesuffix(_ESCAPE)
                self.names.add(variable)
                return lambda values: np.asarray(values[variable], dtype=np.float64)
            case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
                step = self._apply(_OPERATORS[type(op)], [left, right], depth)
                constant_only = not any(isinstance(part, ast.Name) for part in ast.walk(node))
                return self._finite(step, node) if constant_only else step
            case ast.UnaryOp(unary, operand) if type(unary) in _OPERATORS:
                return self._apply(_OPERATORS[type(unary)], [operand], depth)
            case ast.BoolOp(logic, operands):
                return self._apply(lambda *x: reduce(_OPERATORS[type(logic)], x), operands, depth)
            case ast.Compare(first, ops, rest) if all(type(op) in _COMPARISONS for op in ops):
                return self._apply(lambda *x: _compare(ops, x), [first, *rest], depth)
            case ast.Attribute(section, part) if (
                _called(section).endswith("_section") and part in _SECTION_PARTS
            ):
                call = self.call(section, depth)
                return lambda values: getattr(call(values), part)
            case ast.Call() if _called(node).endswith("_section"):
                parts = ", ".join(f".{part}" for part in _SECTION_PARTS)
                raise TablegenError(
                    say(
                        "{name}(...) must be followed by one of {parts}",
                        name=_called(node),
                        parts=parts,
                    )
                )
            case ast.Call() if _called(node) and _called(node) != "flow_regime":
                return self.call(node, depth)
            case ast.Tuple():
                raise TablegenError(say("a formula takes a decimal point, not a comma"))
        raise TablegenError(
            say('"{text}" is not allowed in a formula', text=_brief(ast.unparse(node)))
        )

    def call(self, node: ast.expr, depth: int) -> _Step:
        assert isinstance(node, ast.Call)
        name = _called(node)
        if name not in FUNCTIONS:
            raise TablegenError(
                say(
                    'there is no function "{text}". {hint}',
                    text=_brief(name),
                    hint=suggest(name, FUNCTIONS),
                )
            )
        function = FUNCTIONS[name]
        positional = [self.number(argument, depth + 1) for argument in node.args]
        named = {str(word.arg): self.number(word.value, depth + 1) for word in node.keywords}
        if isinstance(function, np.ufunc):
            if named or len(positional) != function.nin:
                raise TablegenError(
                    say("{name}() takes {values} value(s)", name=name, values=function.nin)
                )
        else:
            try:
                inspect.signature(function).bind(*positional, **named)
            except TypeError as error:
                raise TablegenError(say("{name}(): {error}", name=name, error=error)) from None
        return lambda values: function(
            *(step(values) for step in positional),
            **{key: step(values) for key, step in named.items()},
        )

    def _apply(self, function: Callable[..., Any], nodes: list[ast.expr], depth: int) -> _Step:
        steps = [self.number(node, depth + 1) for node in nodes]
        return lambda values: np.asarray(
            function(*(step(values) for step in steps)), dtype=np.float64
        )

    @staticmethod
    def _finite(step: _Step, node: ast.expr) -> _Step:
        with np.errstate(all="ignore"):
            if not np.isfinite(step({})):
                raise TablegenError(
                    say('"{text}" is too large or has no value', text=_brief(ast.unparse(node)))
                )
        return step


def is_close(one: ArrayLike, other: ArrayLike, share: float) -> NDArray[np.bool_]:
    """Within this share of `other`. np.isclose takes several times as long on short arrays."""
    with np.errstate(invalid="ignore"):
        near = np.abs(np.subtract(one, other)) <= share * np.abs(other)
    return np.asarray((near & np.isfinite(other)) | np.equal(one, other))


def _compare(ops: list[ast.cmpop], operands: tuple[Any, ...]) -> Any:
    results = (
        _COMPARISONS[type(op)](a, b, is_close(a, b, 1e-13))
        for op, a, b in zip(ops, operands, operands[1:], strict=False)
    )
    return reduce(np.logical_and, results)
