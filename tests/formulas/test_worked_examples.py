import math

import fluids
import numpy as np
import pytest

from tablegen import formulas as f


def test_the_formulaires_method_for_other_viscosities_is_direct_calculation():
    """Take the table at V ν₀/ν and scale its loss by (ν/ν₀)²: water at 50 °C, 200 mm, 1 m/s."""
    flow, base, hot = math.pi / 4 * 0.2**2, 1.301e-6, 0.550e-6
    scaled = f.head_loss(flow * base / hot, 0.2, 1e-4, base) * (hot / base) ** 2
    assert scaled == pytest.approx(f.head_loss(flow, 0.2, 1e-4, hot), rel=1e-12)
    assert round(float(scaled), 5) == 0.00458
    assert f.head_loss(flow * np.array([2.35, 2.40]), 0.2, 1e-4, base).round(5).tolist() == [
        0.02530,
        0.02635,
    ]


def test_the_spreadsheets_hazen_williams_loss():
    assert f.hazen_williams_loss(1.924982307, 0.25, 120) == pytest.approx(0.01632, abs=5e-6)


def test_hazen_williams_and_manning_give_their_full_pipe_factors():
    assert f.hazen_williams_loss(1, 1, 1) == pytest.approx(6.824, abs=1e-3)
    assert f.manning_loss(1, 1, 1) == pytest.approx(6.35, abs=1e-3)


def test_parallel_pipes_by_the_table():
    units = f.flow_units([0.15, 0.3])
    assert 110 * units / units.sum() == pytest.approx([15.34, 94.66], abs=0.06)


@pytest.mark.parametrize("viscosity", [1.3e-6, 1e-3])
def test_parallel_pipes_share_the_flow_and_lose_the_same_head(viscosity):
    bores, lengths = np.array([0.15, 0.3, 0.2]), np.array([500, 800, 300])
    flows = f.parallel_flows(0.11, bores, lengths, 1e-4, viscosity)
    losses = f.head_loss(flows, bores, 1e-4, viscosity) * lengths
    assert flows.sum() == pytest.approx(0.11)
    assert losses == pytest.approx(losses[0])


def test_renouard_in_his_own_units():
    term = 0.54 * 2.5 * 800**1.82 * 150**-4.82
    arguments = (800 / 3600, 0.15, 2500, 0.54)
    assert f.renouard_high(*arguments) == pytest.approx(48_600 * term * 1e10)
    assert f.renouard_low(*arguments) == pytest.approx(232e6 * term * 9.80665)
    assert f.renouard_end_pressure(3e5, *arguments) == pytest.approx(
        1e5 * math.sqrt(9 - 48_600 * term)
    )
    with pytest.raises(ValueError, match="start_pressure"):
        f.renouard_end_pressure(1.1e5, 5, 0.06, 1000, 0.5)


def test_celerity_of_water_in_ductile_iron():
    assert f.celerity(0.3, 0.0072, 1.7e11) == pytest.approx(1168.09, abs=0.005)


def test_allievi_holds_for_a_quick_stop_and_michaud_for_a_slow_one():
    assert f.surge_head(2, 600, [0.5, 6], 1200) == pytest.approx([2400 / 9.81, 400 / 9.81])


def test_part_full_flow_peaks_below_the_crown():
    filling = np.linspace(0.9, 1, 100_001)
    flows = f.part_full_flow(filling)
    assert (flows.max(), filling[flows.argmax()]) == pytest.approx((1.075706, 0.93818), abs=6e-6)


def test_the_circle_agrees_with_fluids():
    section = f.circle_section(0.3, 0.8)
    assert section.area == pytest.approx(fluids.geometry.A_partial_circle(0.8, 0.3))
    assert section.perimeter == pytest.approx(0.8 * math.acos(1 - 2 * 0.3 / 0.8))
    assert f.circle_section(0.4, 0.8).hydraulic_depth == pytest.approx(math.pi * 0.8 / 8)
    assert f.circle_section(0, 0.8).hydraulic_radius == 0


def test_straight_sided_sections():
    assert f.trapezium_section(2, 3, 0.75) == pytest.approx((9, 8, 6))
    assert f.triangle_section(2, 0.75) == pytest.approx((3, 5, 3))
    assert f.rectangle_section(2, 3) == pytest.approx((6, 7, 3))


def test_the_sewer_formulas_follow_bazin():
    assert f.bazin_channel(0.1, 0.25) == pytest.approx(15.4, abs=0.05)
    assert f.foul_sewer_speed(0.1, 1) == pytest.approx(15.1, abs=0.05)
    assert f.storm_sewer_speed(0.5, 1) == pytest.approx(f.bazin_channel(0.5, 0.46), rel=0.05)


def test_strickler_and_chezy_agree_with_fluids():
    assert f.strickler_speed(0.4, 0.002, 70) == pytest.approx(fluids.V_Manning(0.4, 0.002, 1 / 70))
    assert f.chezy_speed(0.4, 0.002, 55) == pytest.approx(fluids.V_Chezy(0.4, 0.002, 55))


def test_hegly_is_bazin_at_full_width():
    heads = np.linspace(0.05, 1, 20)
    assert f.hegly_coefficient(heads, 0.8, 2, 2) == pytest.approx(f.bazin_coefficient(heads, 0.8))


def test_the_sias_weir_is_the_swiss_standard_of_1924():
    flow = 2 * f.weir_flow(f.sias_coefficient(0.3, 0.4), 0.3)
    discharge = 0.615 * (1 + 1 / 301.6) * (1 + 0.5 * (3 / 7) ** 2)
    assert flow == pytest.approx(2 / 3 * discharge * 2 * math.sqrt(2 * 9.80665) * 0.3**1.5)


def test_the_two_formulas_for_cones_meet_as_the_formulaire_defines_them():
    assert f.diverging_cone(math.radians(10), 0.8) == pytest.approx(
        3.2 * math.tan(math.radians(5)) ** 1.25 * 0.36**2
    )
    assert f.diverging_cone(math.radians(11), 0.8) == pytest.approx(0.36**2)


def test_measured_coefficients_are_interpolated():
    assert f.sharp_bend(math.radians(75)) == pytest.approx((0.47 + 1.13) / 2)
    assert f.gate_valve(9 / 16) == pytest.approx(math.sqrt(2.1 * 5.5))
    assert f.combining_tee_branch(0.3) == pytest.approx((-0.40 + 0.08) / 2)
    assert f.check_valve(np.radians([20, 75])) == pytest.approx([1.7, 90])


@pytest.mark.parametrize(
    ("function", "value"),
    [
        (f.gate_valve, 0.1),
        (f.butterfly_valve, math.radians(71)),
        (f.sharp_bend, 0.1),
        (f.dividing_tee_run, 1.1),
    ],
)
def test_measured_coefficients_are_never_extrapolated(function, value):
    with pytest.raises(ValueError, match="between"):
        function(value)


def test_vibert():
    assert f.vibert_diameter(0.1, 0.5, 0.2, 4) == pytest.approx(1.456 * 0.025**0.154 * 0.1**0.46)
