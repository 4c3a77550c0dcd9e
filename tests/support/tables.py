"""Small tables for tests, computed without tablegen."""

import math
from pathlib import Path

from fluids.friction import Clamond

import tablegen

ROOT = Path(__file__).resolve().parents[2]
REFERENCE = ROOT / "reference"
GRID = {"formula": "x**1.5 * sqrt(y)", "rows": "x", "columns": "y"}


def grid(value=lambda x, y: x**1.5 * y**0.5, form="{:.3f}", rows=12, columns=6):
    """Rows of text: a header of y = 2, 3, ..., then a row for each x = 11, 12, ..."""
    ys = range(2, 2 + columns)
    show = form.format if isinstance(form, str) else form
    body = [[str(x), *(show(value(x, y)) for y in ys)] for x in range(11, 11 + rows)]
    return [["x", *map(str, ys)], *body]


def joined(rows, separator=",", end="\n"):
    return "".join(separator.join(row) + end for row in rows)


def reference_rows(name):
    lines = (REFERENCE / f"{name}.tsv").read_text(encoding="utf-8").splitlines()
    return [line.split("\t") for line in lines]


def water_page():
    """The first page of the water tables, whose one wrong cell is in row 11, column 7."""
    return reference_rows("water-head-loss")[:60]


def findings(source, **options):
    return tablegen.verify(source, **options).to_dict()["findings"]


def brief(found):
    return [
        (f["kind"], f["cells"][0]["line"], f["cells"][0]["column"], f["cells"][0]["correction"])
        for f in found
    ]


def head_loss(litres, bore, roughness, viscosity):
    """In m/km, from l/s and mm, by the fluids library."""
    speed = litres / 1000 / (math.pi / 4 * (bore / 1000) ** 2)
    reynolds = speed * bore / 1000 / viscosity
    factor = 64 / reynolds if reynolds < 2400 else Clamond(reynolds, roughness / bore * 3.7 / 3.71)
    return 1e6 * factor * speed**2 / (2 * 9.81 * bore)
