"""With no formula to refute it, a convention must not complete what is whole."""

import math

import pytest

import tablegen
from tests.support.tables import joined


@pytest.mark.parametrize(
    "values",
    [
        [400000, *[66705] * 11],
        [11.25, 12.82, 22.15, *[0] * 9],
        [11.5, 12.5, 13.5, 14.5, -15.5, 16.5, 17.5, 18.5, 19.5, 20.5],
    ],
    ids=["a constant", "zeros for blanks", "a stray minus sign"],
)
def test_values_are_read_as_printed(write, values):
    rows = [["x", "y"], *([str(n), str(value)] for n, value in enumerate(values, 1))]
    assert list(tablegen.read(write(joined(rows)), smooth=True)["value"]) == values


def test_a_few_cells_show_a_convention_that_several_columns_have(write):
    rows = [
        [f"{n / 10:.1f}", *(f"{a * math.sin(n / 10):.4f}" for a in (1.9, 2.1, 2.3))]
        for n in range(16)
    ]
    for row in rows[1:4]:
        row[1:] = [text.removeprefix("0.") for text in row[1:]]
    formulas = ["B = 1.9 * sin(A)", "C = 2.1 * sin(A)", "D = 2.3 * sin(A)"]
    assert tablegen.verify(write(joined([["x", "a", "b", "c"], *rows])), formula=formulas).clean


def test_a_fraction_may_run_into_its_whole_number(write):
    sizes = {
        "3/4": 0.75,
        "7/8": 0.875,
        "1": 1,
        "11/8": 1.125,
        "11/4": 1.25,
        "13/4": 1.75,
        "2": 2,
        "21/2": 2.5,
    }
    rows = [["in", "mm"], *([size, f"{25.4 * inches:.1f}"] for size, inches in sizes.items())]
    result = tablegen.verify(write(joined(rows)), formula="B = 25.4 * A")
    assert result.clean
    assert "11/2 stands for 1 1/2" in str(result)


def test_a_starred_lead_may_gain_a_digit(write):
    """Old tables add 10 to the logarithm of a tangent, which passes 10 at 45 degrees."""
    rows = [["x", *map(str, range(10))]]
    for x in range(2605, 2805, 10):
        texts = [f"{10 + math.log10(math.tan(math.radians((x + y) / 60))):.5f}" for y in range(10)]
        lead = texts[0][:-3]
        short = ["*" * (not text.startswith(lead)) + text[-3:] for text in texts[1:]]
        rows.append([str(x), texts[0], *short])
    formula = "10 + log10(tan((x + y) / 60 * pi / 180))"
    result = tablegen.verify(write(joined(rows)), formula=formula, rows="x", columns="y")
    assert result.tables["exact"].tolist() == [200]
