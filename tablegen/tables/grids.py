"""The values of an axis, read from a definition with no rounding error."""

from decimal import Decimal

import numpy as np

from tablegen.formulas.arguments import FloatArray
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
