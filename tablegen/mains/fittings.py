"""The fittings of a section, as they are typed: "sharp entrance + 2 x rounded bend 90 1.5"."""

import inspect
import math
import re

from tablegen import formulas
from tablegen.errors import TablegenError, suggest
from tablegen.tables.units import Unit, amount

FITTINGS = {
    name.replace("_", " "): function
    for name, function in inspect.getmembers(formulas, inspect.isfunction)
    if function.__module__.endswith(".fittings")
}
_EXIT = "pipe exit"
_TERM = re.compile(r"(?:(\d+)\s*[x×*]\s*)?([A-Za-z][A-Za-z _-]*?)?\s*((?:[-\d.][\d.,/]*°?\s*)*)")


def loss_coefficients(text: str) -> tuple[float, float]:
    """The sum of k at the start of the section, and at its end, where only an exit stands."""
    start = end = 0.0
    for term in text.split("+"):
        match = _TERM.fullmatch(term.strip())
        if match is None or not (match[2] or len(match[3].split()) == 1):
            raise TablegenError(f'cannot read the fitting "{term.strip()}"')
        values = [amount(word.rstrip("°"), Unit()) for word in match[3].split()]
        name = re.sub(r"[\s_-]+", " ", (match[2] or "").lower())
        name = _EXIT if name == "exit" else name
        k = int(match[1] or 1) * (_coefficient(name, values) if name else values[0])
        start, end = (start, end + k) if name == _EXIT else (start + k, end)
    return start, end


def _coefficient(name: str, values: list[float]) -> float:
    if name not in FITTINGS:
        raise TablegenError(f'there is no fitting "{name}". {suggest(name, FITTINGS)}')
    parameters = list(inspect.signature(FITTINGS[name]).parameters)
    if len(values) != len(parameters):
        raise TablegenError(f"{name} takes {' and '.join(parameters) or 'no value'}")
    arguments = (
        math.radians(v) if p == "angle" else v for p, v in zip(parameters, values, strict=True)
    )
    try:
        return float(FITTINGS[name](*arguments))
    except formulas.DomainError as error:
        raise TablegenError(f"{name}: {error}") from None
