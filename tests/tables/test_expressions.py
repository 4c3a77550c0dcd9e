import contextlib
import itertools
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tablegen import TablegenError
from tablegen.tables import units
from tablegen.tables.expressions import parse_expression


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x^2 + 1", -3),
        ("where(1 < x <= 2, pi, 0)", math.pi),
        ("lambda * x", 6),
        ("erf(x) + 2 * erfc(x) + erfinv(erf(1))", 2 + math.erfc(2)),
        ("factorial(x + 3)", 120),
        ("sec(pi/3) + csc(pi/6) + cot(pi/4)", 5),
        ("0.45 / 0.3 <= 1.5 and not x > 2", 1),
        ("colebrook(1e5, 1e-4, roughness_constant=3.7)", 0.0185138660775),
        ("rectangle_section(1, x).hydraulic_radius", 0.5),
    ],
)
def test_evaluation(text, value):
    assert parse_expression(text)({"x": 2, "lambda": 3}) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("__import__('os')", "no function"),
        ("x.real", "not allowed"),
        ("[x]", "not allowed"),
        ("'a' * 3", "not allowed"),
        ("9**9**9", "too large"),
        ("3,71 * x", "decimal point"),
        ("sqr(x)", 'Did you mean "sqrt"'),
        ("colebrook(x)", "relative_roughness"),
        ("sqrt(x, x)", "takes 1"),
        ("x +", "cannot read"),
        ("-" * 500 + "x", "nested deeper"),
        ("(" * 500 + "x" + ")" * 500, "nested deeper"),
        ("x+" * 5000 + "x", "longer than"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(TablegenError, match=cause):
        parse_expression(text)


@given(st.text("x12.e+-*/^()<=, sqrtand", max_size=14))
def test_any_text_is_a_formula_or_our_error(text):
    with contextlib.suppress(TablegenError):
        expression = parse_expression(text)
        assert float(expression(dict.fromkeys(expression.names, 2.0))) is not None


@pytest.mark.parametrize("text", units.COMMON)
def test_the_common_units_are_pints(text):
    assert units.COMMON[text] == pytest.approx(
        (1 * units.pint_unit(text)).to_base_units().magnitude
    )


def test_the_common_units_convert_as_pints_do_but_for_angles():
    for one, other in itertools.product([*units.COMMON, "degC", "degF", "barg"], repeat=2):
        alike = units.pint_unit(one).dimensionality == units.pint_unit(other).dimensionality
        alike &= "deg" not in (one, other) or {one, other} <= {"deg", ""}
        assert units.convertible(units.Unit(one), units.Unit(other)) == alike, (one, other)


@pytest.mark.parametrize(
    ("given", "unit", "value"),
    [
        ("0.55cSt", "m2/s", 5.5e-7),
        ("1,3e-6", "m2/s", 1.3e-6),
        ("36 m³/h", "l/s", 10),
        ("100gpm", "l/s", 6.30901964),
        ("1 bar", "mCE", 10.197162),
        ("1 psi/100 ft", "Pa/m", 226.20595),
        ("122 degF", "degC", 50),
    ],
)
def test_amounts(given, unit, value):
    assert units.amount(given, units.parse_unit(unit)) == pytest.approx(value)


@pytest.mark.parametrize("given", ["1,234", "nan", "3 kg", "3 furlongz", "", "2 m**9**9**9"])
def test_doubtful_amounts_are_refused(given):
    with pytest.raises(TablegenError):
        units.amount(given, units.parse_unit("m"))
