"""Mains by Hazen-Williams, and in US units."""

import math

import pytest

import tablegen
from tablegen import TablegenError
from tests.support.tables import ROOT, head_loss

SETTINGS = "setting,value\nhead,100\nelevation,0\nflow,30\n"
FOOT = 0.3048


def hazen_williams(length, bore, c):
    speed = 0.03 / (math.pi / 4 * bore**2)
    return length * (speed / (0.849 * c * (bore / 4) ** 0.63)) ** (1 / 0.54)


def test_each_pipe_follows_its_own_law_or_else_the_setting(write):
    pipes = "length,diameter,elevation,roughness,C\n500,200,0,,\n500,200,0,0.1,\n500,150,0,,pvc\n"
    found = tablegen.line(write(f"{SETTINGS}Hazen-Williams C,110\n{pipes}")).table["friction"]
    by_colebrook = head_loss(30, 200, 0.1, 1.301e-6) / 2
    expected = [hazen_williams(500, 0.2, 110), by_colebrook, hazen_williams(500, 0.15, 150)]
    assert list(found) == pytest.approx(expected)


def test_a_c_that_is_set_takes_the_place_of_the_files_roughness(write):
    path = write(f"{SETTINGS}length,diameter,elevation,roughness\n500,200,0,2\n")
    study = tablegen.line(path, settings={"C": 120})
    assert study.table["friction"][0] == pytest.approx(hazen_williams(500, 0.2, 120))
    assert study.warnings == []


def test_a_sizes_c_comes_first(write):
    path = write(f"{SETTINGS}length,elevation,roughness\n900,0,5\ndiameter,cost,C\n150,40,140\n")
    assert tablegen.size(path).table["loss"][0] == pytest.approx(hazen_williams(900, 0.15, 140))


@pytest.mark.parametrize(
    ("pipes", "unused"),
    [("friction,0.01\nlength\n1000", True), ("length,friction\n1000,0.01", False)],
)
def test_a_sizes_roughness_comes_before_a_fixed_friction_factor(write, pipes, unused):
    study = tablegen.size(write(f"{SETTINGS}{pipes}\ndiameter,cost,roughness\n150,40,2\n"))
    assert study.table["loss"][0] == pytest.approx(head_loss(30, 150, 2, 1.301e-6))
    assert ('size makes no use here of "friction"' in study.warnings) == unused


def test_a_size_with_no_wall_keeps_the_fixed_friction_factor(write):
    """At 2 mm the cheaper size would lose 124 m, where there are 100."""
    sizes = "diameter,cost,roughness\n150,40,2\n150,50,\n"
    table = tablegen.size(write(f"{SETTINGS}friction,0.01\nlength\n3000\n{sizes}")).table
    smooth = 0.01 / 0.15 * (0.03 / (math.pi / 4 * 0.15**2)) ** 2 / (2 * 9.81)
    gradients = [head_loss(30, 150, 2, 1.301e-6) / 1000, smooth]
    assert list(table["loss"] / table["length"]) == pytest.approx(gradients)
    assert table["loss"].sum() == pytest.approx(100, abs=0.01)


def test_a_surge_starts_from_the_steady_loss(write):
    path = write(f"{SETTINGS}closure time,5\nlength,diameter,celerity,C\n800,200,1000,100\n")
    steady = tablegen.surge(path).table["steady_head"].iloc[-1]
    assert steady == pytest.approx(100 - hazen_williams(800, 0.2, 100))


@pytest.mark.parametrize(
    ("settings", "warning"),
    [
        ({"C": 0.1e3, "mu": 0.05, "rho": 900}, "law for cold water"),
        ({"C": 120, "flow": 0.2}, "turbulent flow only"),
        ({"C": 1200}, "usual ones"),
    ],
)
def test_hazen_williams_out_of_its_range(write, settings, warning):
    study = tablegen.line(write(f"{SETTINGS}length,diameter\n500,200\n"), settings=settings)
    assert any(warning in text for text in study.warnings)


def test_two_laws_for_one_pipe_are_refused(write):
    with pytest.raises(TablegenError, match="not both"):
        tablegen.line(write(f"{SETTINGS}length,diameter,roughness,C\n500,200,0.1,120\n"))


@pytest.mark.parametrize("method", ["line", "size", "surge"])
def test_us_results_are_the_same_main(method):
    path, run = ROOT / "examples" / f"{method}.csv", getattr(tablegen, method)
    metric, us = run(path), run(path, units="us")
    sizes = {"m": FOOT, "m/s": FOOT, "mm": 25.4, "l/s": 0.0630901964}
    for name, unit in metric.to_dict()["units"].items():
        if name in metric.table and unit in sizes:
            assert list(us.table[name] * sizes[unit]) == pytest.approx(
                list(metric.table[name]), nan_ok=True
            )
    assert (us.history.to_numpy() * FOOT) == pytest.approx(metric.history.to_numpy())
    assert not {*us.to_dict()["units"].values()} & sizes.keys()


def test_us_warnings_and_pressures():
    study = tablegen.line(ROOT / "examples" / "line.csv", units="us")
    assert "below zero: -6.25 ft" in study.warnings[0]
    assert study.summary["lowest_pressure_psi"] == pytest.approx(-6.25 * 0.4335, abs=2e-3)


def test_a_file_in_us_units(write):
    text = (
        "setting,value\nunits,us\nhead,200\nelevation,0\nflow,500\nC,120\nmin pressure,20 psi\n"
        "length,diameter,elevation\n1000,6,10\ndiameter,cost ($)\n6,30\n"
    )
    path = write(text)
    row = tablegen.line(path).table.iloc[0]
    assert row.speed == pytest.approx(0.4085 * 500 / 36, rel=1e-4)
    assert row.friction == pytest.approx(3.0235e3 * (row.speed / 120) ** 1.852 * 2**1.167, rel=2e-3)
    assert tablegen.size(path).summary["pipe_cost"] == pytest.approx(30_000)
    assert tablegen.line(path, units="si").table["diameter"][0] == pytest.approx(152.4)
    with pytest.raises(TablegenError, match="in psi or in ft"):
        tablegen.line(write(text.replace("20 psi", "20")))


def test_bare_numbers_of_a_file_stay_metric_with_a_warning(write):
    study = tablegen.line(write(f"{SETTINGS}length,diameter,C\n500,254,120\n"), units="us")
    assert study.table["diameter"][0] == pytest.approx(10)
    assert "read as metric (head, elevation, flow, length, diameter)" in study.warnings[0]


def test_hot_water_boils_where_the_pressure_is_too_low(write):
    path = write(f"{SETTINGS}length,diameter,elevation,roughness\n500,200,70,0.1\n")
    study = tablegen.line(path, temperature=150, pressure="9 barg")
    assert any("boils at 1" in text for text in study.warnings)
