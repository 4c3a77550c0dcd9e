"""Numbers as the cells of a table, lined up on their decimal marks."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.publish.document import Cell
from tablegen.tables.digits import Digits, plain, shortest
from tablegen.tables.numbers import Notation, scaled


def without_dust(values: FloatArray, printed: FloatArray, digits: Digits) -> FloatArray:
    """To so many decimals, sin(π) is zero, whatever floating point says."""
    if digits.decimals is None:
        return values
    dust = 1e-14 * np.abs(printed[np.isfinite(printed)]).max(initial=0)
    return np.where(np.abs(values) < min(dust, 1e-12), 0.0, values)


def value_cell(value: float, digits: Digits, notation: Notation, sign: str = "") -> Cell:
    if math.isnan(value):
        return Cell()
    if math.isinf(value):
        return Cell(digits.write(value, notation))
    count, place = digits.round(value)
    return Cell(digits.write(value, notation), scaled(count, place), place, sign)


def label_cell(value: float, decimals: int, notation: Notation) -> Cell:
    text = plain(value, notation, decimals)
    return (
        Cell(text) if math.isinf(value) else Cell(text, value, min(shortest(value)[1], -decimals))
    )


def lined_up(rows: Sequence[Sequence[Cell]]) -> list[list[Cell]]:
    return [list(row) for row in zip(*map(_padded, zip(*rows, strict=True)), strict=True)]


def _padded(column: Sequence[Cell]) -> list[Cell]:
    halves = [_halves(cell) for cell in column]
    widest = max((whole for whole, _ in halves), key=len)
    longest = max((rest for _, rest in halves), key=len)
    sign = max((cell.sign for cell in column), key=len)
    return [
        replace(
            cell,
            before=widest[: len(widest) - len(whole)],
            after=longest[len(rest) :] + sign[len(cell.sign) :],
        )
        if cell.value is not None
        else cell
        for cell, (whole, rest) in zip(column, halves, strict=True)
    ]


def _halves(cell: Cell) -> tuple[str, str]:
    whole = re.match(r"[−\d\u202f]*", cell.text) if cell.value is not None else None
    return (whole[0], cell.text[whole.end() :]) if whole else ("", "")
