import math

import fluids
import mpmath
import numpy as np
import pytest

from tablegen import formulas as f


def forty_digits(reynolds, roughness, constant="3.71"):
    with mpmath.workdps(40):
        a, b = mpmath.mpf(roughness) / mpmath.mpf(constant), mpmath.mpf("2.51") / reynolds
        root = mpmath.findroot(lambda x: x + 2 * mpmath.log10(a + b * x), (1e-6, 700), "anderson")
        return float(root**-2)


def test_colebrook_is_within_1e_12_of_a_forty_digit_solution():
    reynolds = np.geomspace(2400, 1e9, 25)[:, None]
    roughness = np.append(0, np.geomspace(1e-9, 0.1, 17))
    expected = np.vectorize(forty_digits)(reynolds, roughness)
    np.testing.assert_allclose(f.colebrook(reynolds, roughness), expected, rtol=1e-12)


@pytest.mark.parametrize("reynolds", [1, 100, 1999, 2000, 1e20, 1e21, 1e60])
@pytest.mark.parametrize("roughness", [0, 1e-3, 1])
def test_colebrook_is_solved_outside_its_usual_range_too(reynolds, roughness):
    assert f.colebrook(reynolds, roughness) == pytest.approx(
        forty_digits(reynolds, roughness), rel=1e-11
    )


def test_colebrook_agrees_with_fluids_over_several_blocks():
    rng = np.random.default_rng(0)
    reynolds, roughness = 10 ** rng.uniform(3.4, 9, 100_000), rng.uniform(0, 0.1, 100_000) ** 3
    expected = [fluids.Clamond(*pair) for pair in zip(reynolds, roughness, strict=True)]
    np.testing.assert_allclose(f.colebrook(reynolds, roughness, 3.7), expected, rtol=1e-12)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ((4000, 0), 0.0399070140556),
        ((1e5, 1e-4), 0.0185124994816),
        ((1e5, 1e-4, 3.7), 0.0185138660775),
        ((1e7, 1e-4), 0.0121603232860),
        ((1e8, 0.05), 0.0714612506514),
    ],
)
def test_check_values(arguments, expected):
    assert f.colebrook(*arguments) == pytest.approx(expected, abs=1e-13)


def test_scalars_give_scalars_and_arrays_broadcast():
    assert isinstance(f.colebrook(1e5, 0), float)
    assert f.colebrook([[1e4], [1e5]], [0, 1e-4, 1e-3]).shape == (2, 3)
    assert f.colebrook([], 0).shape == (0,)


def test_laminar_flow_ignores_roughness():
    assert f.friction_factor(1000, [0, 1e-3]) == pytest.approx(64 / 1000)


def test_regimes_change_at_2400_and_4000():
    names = f.flow_regime([1000, 2399, 2400, 3000, 4000]).tolist()
    assert names == ["laminar", "laminar", "transitional", "transitional", "turbulent"]
    assert f.friction_factor(3000, 0) == pytest.approx(forty_digits(3000, 0))


def test_no_flow_loses_nothing():
    assert f.head_loss(0, 0.1, 1e-4, 1e-6) == 0


def test_a_rough_pipe_in_si():
    speed = f.velocity(10 / 3600, 0.12)
    factor = f.friction_factor(f.reynolds(speed, 0.12, 1.022e-6), 2 / 120)
    assert factor == pytest.approx(0.046839, abs=5e-7)


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        ((1e-3, 0, 0, 1e-6), "diameter"),
        ((1e-3, [0.1, -0.1], 0, 1e-6), "diameter"),
        ((1e-3, 0.1, -1e-4, 1e-6), "roughness"),
        ((1e-3, 0.1, 0, 0), "viscosity"),
        ((math.nan, 0.1, 0, 1e-6), "flow"),
        (("much", 0.1, 0, 1e-6), "flow"),
    ],
)
def test_an_impossible_argument_is_named(arguments, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        f.head_loss(*arguments)


def test_blasius_agrees_with_fluids():
    assert f.blasius(5e4) == pytest.approx(fluids.friction.Blasius(5e4))


@pytest.mark.parametrize(
    ("reynolds", "low", "high", "a", "b", "c"),
    [
        (3e4, 3.6, 10, -0.8, 2, 0),
        (1e5, 10, 20, 0.068, 1.13, -0.87),
        (2e5, 20, 40, 1.538, 0, -2),
        (6e5, 40, 191.2, 2.471, -0.588, -2.588),
        (5e6, 191.2, math.inf, 1.138, 0, -2),
    ],
)
def test_nikuradse_obeys_the_law_of_its_band(reynolds, low, high, a, b, c):
    root = math.sqrt(f.nikuradse(reynolds, 1e-3))
    assert low < 1e-3 * reynolds * root < high
    assert 1 / root == pytest.approx(a + b * math.log10(reynolds * root) - 3 * c)


def test_the_limiting_roughness_lies_near_the_end_of_the_smooth_band():
    roughness = f.limiting_roughness(1e5)
    assert roughness * 1e5 * math.sqrt(f.blasius(1e5)) == pytest.approx(10, rel=0.01)
