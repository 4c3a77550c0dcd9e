"""Evaluating a definition at given points."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tablegen.errors import TablegenError
from tablegen.formulas.arguments import DomainError, FloatArray, nan_where_impossible
from tablegen.messages import say
from tablegen.tables.catalog import listed_values
from tablegen.tables.definition import Definition, Part
from tablegen.tables.expressions import Expression, is_close

BoolArray = NDArray[np.bool_]
Points = Mapping[str, ArrayLike]


class _Values(dict[str, Any]):
    """Every name of a definition in SI, each worked out when it is first asked for."""

    def __init__(self, definition: Definition, points: Points) -> None:
        self.definition, self.points = definition, points

    def __missing__(self, name: str) -> Any:
        definition = self.definition
        if name in definition.inputs:
            given = self.points[name] if name in self.points else definition.constants[name].value
            value = definition.inputs[name].unit.to_si(np.asarray(given, dtype=np.float64))
        elif formula := definition.formula_of(name):
            value = formula(self)
        else:
            listed = listed_values(definition, name)
            look_up = np.vectorize(lambda at: listed.get(at, np.nan), otypes=[float])
            value = look_up(self.points[definition.layout.rows])
        self[name] = value
        return value


class Evaluation:
    """A definition at some points. All values are in the definition's units.

    `points` holds the axes, and may override constants. An impossible point gives NaN.
    """

    def __init__(self, definition: Definition, points: Points) -> None:
        self._definition, self._points = definition, points
        self._values = _Values(definition, points)
        self._shape = np.broadcast_shapes(*(np.shape(value) for value in points.values()))

    def __getitem__(self, name: str) -> NDArray[Any]:
        quantity = self._definition.quantities[name]
        with nan_where_impossible():
            value = self._values[name]
            if not quantity.is_text:
                value = quantity.unit.from_si(np.asarray(value, dtype=np.float64))
        return np.broadcast_to(value, self._shape)

    def in_si(self, name: str) -> FloatArray:
        """The value of any name, be it an input, a step or a quantity."""
        with nan_where_impossible():
            return np.asarray(self._values[name], dtype=np.float64)

    def holds(self, condition: Expression) -> BoolArray:
        with nan_where_impossible():
            return np.broadcast_to(np.abs(condition(self._values)) > 0, self._shape)

    def printed(self, part: Part) -> BoolArray:
        """Which points of a part's grid are printed."""
        inside = np.full(self._shape, not part.boxes)
        for box in part.boxes:
            within = np.ones(self._shape, dtype=bool)
            for axis, (first, last) in box.items():
                at = np.asarray(self._points[axis])
                within &= (at >= first) & (at <= last)
            inside |= within
        rule = self._definition.printed_where
        return inside if rule is None else inside & self.holds(rule)

    def require_values(self, wanted: ArrayLike = True) -> None:
        """Raise, with the cause, if a formula has no value at one of the wanted points."""
        for quantity in self._definition.numeric:
            lacking = np.isnan(self[quantity.name]) & np.asarray(wanted)
            if quantity.formula is not None and lacking.any():
                first = np.unravel_index(np.argmax(lacking), self._shape)
                point = {
                    name: float(np.broadcast_to(values, self._shape)[first])
                    for name, values in self._points.items()
                }
                raise _no_value(self._definition, quantity.name, point)


def _no_value(definition: Definition, quantity: str, point: dict[str, float]) -> TablegenError:
    cause = "the formula has no value there"
    try:
        with np.errstate(all="ignore"):
            _Values(definition, point)[quantity]
    except DomainError as error:
        cause = str(error)
    shown = point | {n: c.value for n, c in definition.constants.items() if c.changed}
    where = ", ".join(f"{name} = {value:g}" for name, value in shown.items())
    return TablegenError(
        say(
            "{table}: cannot compute {quantity} at {where}: {cause}",
            table=definition.name,
            quantity=quantity,
            where=where,
            cause=cause,
        )
    )


def same_value(one: ArrayLike, other: ArrayLike) -> BoolArray:
    """Equal but for the rounding of a change of unit."""
    return is_close(one, other, 1e-9)


def among(values: FloatArray, grid: FloatArray) -> BoolArray:
    """Which of `values` are values of `grid`."""
    if not grid.size:
        return np.zeros(values.shape, dtype=bool)
    ordered = np.sort(grid)
    after = np.searchsorted(ordered, values)
    return np.asarray(same_value(values, ordered.take([after, after - 1], mode="clip")).any(axis=0))
