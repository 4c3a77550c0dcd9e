import math
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tablegen.reading.cells import Grid, read_cells
from tablegen.reading.kinds import kinds_of
from tablegen.reading.sheet import Sheet
from tablegen.tables.digits import Digits, plain
from tablegen.tables.numbers import Notation, Power, parse_number


@pytest.mark.parametrize(
    ("text", "mark", "value", "place"),
    [
        ("8,514", ",", 8.514, -3),
        ("8,40", ",", 8.4, -2),
        ("８.４０", ".", 8.4, -2),
        ("1 010", ",", 1010, 0),
        *[(f"1{space}234,50", ",", 1234.5, -2) for space in " \u00a0\u202f\u2009'’."],
        ("1,234.5", ".", 1234.5, -1),
        ("0,025 34", ",", 0.02534, -5),
        (".0523", ".", 0.0523, -4),
        ("−0,40", ",", -0.4, -2),
        ("286 x 10 ⁻³", ",", 0.286, -3),
        ("2.86 × 10⁻¹", ".", 0.286, -3),
        ("2.86*10**-1", ".", 0.286, -3),
        ("0.2860E 02", ".", 28.6, -2),
        ("2.86×10^-1", ".", 0.286, -3),
        ("2,86E-01", ",", 0.286, -3),
        (r"$3 \cdot 10^3$", ",", 3000, 3),
        ("$10^4$", ",", 10_000, 4),
        ("10²", ".", 100, 2),
        ("0,35*", ",", 0.35, -2),
        ("0.35†", ".", 0.35, -2),
        ("0.35 (a)", ".", 0.35, -2),
        ("0.35¹", ".", 0.35, -2),
        ("30°", ",", 30, 0),
        ("$k = 95$", ",", 95, 0),
    ],
)
def test_a_number_keeps_its_value_and_its_last_place(text, mark, value, place):
    number = parse_number(text, mark)
    assert (number.value, number.place) == (value, place)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("3/4", 0.75),
        ('1 1/4"', 1.25),
        ("2-1/2", 2.5),
        ("½", 0.5),
        ("1½", 1.5),
        (r"$\frac{1}{8}$", 0.125),
        ("11° 25", 11.25),
        ("22° 5", 22.5),
        ("11° 15′", 11.25),
        ("Infinie*", math.inf),
    ],
)
def test_fractions_angles_and_infinity(text, value):
    assert parse_number(text, ",").value == value


@pytest.mark.parametrize(
    "text", ["1 5", "0 514", "**", "1/0", "1.2.3", "e5", ".", "1e999", "O,65", "٣"]
)
def test_what_is_not_one_number(text):
    assert parse_number(text, ",") is None
    assert parse_number(text, ".") is None


POWERS = [
    None,
    Power("e"),
    Power("E", plus="+", width=2),
    Power("E", plus=" ", width=2),
    Power(" × 10", raised=True),
    Power(" x 10 ", raised=True, whole_digits=3),
    Power("*10^{", "}"),
]
NOTATIONS = st.builds(
    Notation,
    mark=st.sampled_from(".,"),
    group=st.sampled_from(["", " ", "\u00a0", "\u202f", "'"]),
    leading_zero=st.booleans(),
    minus=st.sampled_from("-−"),
    power=st.sampled_from(POWERS),
    suffix=st.sampled_from(["", "*", "†", "°", " %"]),
)


@given(st.integers(-(10**12), 10**12), st.integers(-12, 0), NOTATIONS)
def test_printing_then_reading_gives_the_number_back(count, place, notation):
    number = parse_number(notation.write(count, place), notation.mark)
    assert (number.value, number.place) == (float(Decimal(count).scaleb(place)), place)


def test_reading_in_bulk_agrees_with_decimal():
    rng = np.random.default_rng(0)
    texts = [f"{x:.{d}{form}}" for x in rng.normal(0, 50, 300) for d in (0, 1, 4) for form in "feE"]
    sheet = Sheet.of([[text.replace(".", ",") for text in texts]])
    cells = read_cells(Grid.of(0, sheet, kinds_of(sheet.text)), ",")
    assert cells.value.tolist() == [float(text) for text in texts]
    assert cells.place.tolist() == [Decimal(text).as_tuple().exponent for text in texts]


@pytest.mark.parametrize(
    ("digits", "value", "text"),
    [
        (Digits(2), 2.675, "2.68"),
        (Digits(2), 0.125, "0.13"),
        (Digits(2), -0.001, "0.00"),
        (Digits(significant=3), 9.996, "10.0"),
        (Digits(significant=3), 1013.2, "1010"),
        (Digits(significant=3, power=True), 0.28561, "286 × 10⁻³"),
        (Digits(3).never_zero(), 0.000042, "0.000042"),
        (Digits(3).never_zero(), 4.2e-9, "4.2 × 10⁻⁹"),
        (Digits(3).never_zero(), 0, "0.000"),
        (Digits(3), 1.23456789e9, "1.23457 × 10⁹"),
    ],
)
def test_printing(digits, value, text):
    assert digits.write(value, Notation()) == text


def test_an_infinite_label_keeps_its_sign():
    assert [plain(x, Notation(minus="−")) for x in (-math.inf, math.inf)] == ["−∞", "∞"]
