"""Measured coefficients, read from the shipped reference."""

from functools import cache

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.formulas.shipped import shipped


@cache
def reference_values(table: str, axis: str) -> dict[tuple[str, float], float]:
    """Those of a one-axis reference table in its printed units, by quantity and label."""
    import pyarrow.parquet as pq

    rows = pq.ParquetFile(shipped("reference") / f"{table}.parquet").read().to_pylist()
    return {(row["quantity"], row[axis]): row["value"] for row in rows}


@cache
def measurements(table: str, axis: str, quantity: str) -> tuple[FloatArray, FloatArray]:
    """The labels of one quantity in rising order, and its values."""
    values = reference_values(table, axis).items()
    points = sorted((label, value) for (name, label), value in values if name == quantity)
    x, y = np.array(points, dtype=np.float64).T
    return x, y
