"""Measured coefficients, read from the shipped reference."""

from functools import cache

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.formulas.shipped import shipped


@cache
def measurements(table: str, axis: str, quantity: str) -> tuple[FloatArray, FloatArray]:
    """The points of a one-axis reference table in rising order, in its printed units."""
    import pyarrow.parquet as pq

    rows = pq.ParquetFile(shipped("reference") / f"{table}.parquet").read().to_pylist()
    points = sorted((row[axis], row["value"]) for row in rows if row["quantity"] == quantity)
    x, y = np.array(points, dtype=np.float64).T
    return x, y
