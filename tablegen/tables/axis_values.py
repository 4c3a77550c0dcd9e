"""The values of an axis and the parts of a grid, read from a definition with no rounding error."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.tables.definition import Axis, Part
from tablegen.tables.toml import Keys

MAX_AXIS_VALUES = 50_000_000


def read_values(keys: Keys, key: str) -> FloatArray:
    """A list of numbers and of ranges such as { from = 0.1, to = 1, step = 0.1 }."""
    pieces = [
        _read_range(keys.item(key, index))
        if isinstance(item, dict)
        else np.array([float(keys.as_decimal(item, key))])
        for index, item in enumerate(keys.items(key))
    ]
    if not pieces:
        return np.empty(0)
    values = np.concatenate(pieces) if len(pieces) > 1 else pieces[0]
    if not (values[1:] > values[:-1]).all():
        distinct, counts = np.unique(values, return_counts=True)
        if (counts > 1).any():
            raise keys.error(key, f"holds {distinct[counts > 1][0]:g} twice")
    return values


def _read_range(keys: Keys) -> FloatArray:
    keys.allow("from", "to", "step")
    start, stop, step = (keys.decimal(key) for key in ("from", "to", "step"))
    if not all(number.is_finite() for number in (start, stop, step)):
        raise keys.error("", "must be made of finite numbers")
    if step == 0 or (stop - start) / step < 0:
        raise keys.error("step", f"never leads from {start} to {stop}")
    if (stop - start) / step >= MAX_AXIS_VALUES:
        raise keys.error("", f"has more than the limit of {MAX_AXIS_VALUES:,} values")
    place = min(0, *(int(number.as_tuple().exponent) for number in (start, step)))
    if place < -22 or max(abs(start), abs(stop)).scaleb(-place) > Decimal(2**53):
        raise keys.error("", "has too many digits to be exact")
    values = np.arange(int((stop - start) // step) + 1, dtype=np.float64)
    values *= float(step.scaleb(-place))
    values += float(start.scaleb(-place))
    values /= 10.0**-place  # one division of two whole numbers rounds correctly
    return values


def read_parts(keys: Keys, axes: Mapping[str, Axis]) -> tuple[Part, ...]:
    return tuple(_part(part, axes) for part in keys.tables("parts") or [keys.table("parts")])


def _part(keys: Keys, axes: Mapping[str, Axis]) -> Part:
    keys.allow(*axes, "printed")
    values = {n: read_values(keys, n) if n in keys.data else a.values for n, a in axes.items()}
    for name in axes:
        if not values[name].size:
            raise Keys({}, keys.file).error(f"axes.{name}.values", "is missing or empty")
    boxes = []
    for box in keys.tables("printed"):
        box.allow(*axes)
        ends = {n: [float(box.as_decimal(end, n)) for end in box.items(n)] for n in box.data}
        for name, pair in ends.items():
            if len(pair) not in (1, 2) or not np.isin(pair, values[name]).all():
                raise box.error(name, "must be a value of the axis, or a first and a last one")
        boxes.append({name: (min(pair), max(pair)) for name, pair in ends.items()})
    return Part(values, tuple(boxes))


def with_values_of(parts: tuple[Part, ...], axis: Axis) -> Axis:
    if len(parts) == 1:
        return replace(axis, values=parts[0].values[axis.name])
    return replace(axis, values=np.unique(np.concatenate([p.values[axis.name] for p in parts])))
