import math
import re
from fractions import Fraction
from itertools import pairwise

import pytest
from click.testing import CliRunner
from fluids.piping import nearest_pipe

import tablegen
from tablegen import TablegenError
from tablegen.cli import main
from tablegen.tables.series import all_series
from tests.support.tables import head_loss

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

IN_FLUIDS = {
    "steel-sch40": "40",
    "steel-sch80": "80",
    "pvc-sch40": "40D1785",
    "pvc-sch80": "80D1785",
    **{f"pe-ips-sdr{ratio}": f"DR{ratio}F2619IPS" for ratio in (9, 11, 17, 21)},
}
# Litres a second, millimetres and m/km in one unit of flow, of bore and of loss.
SCALES = {"si": (1, 1, 1), "us": (3.785411784 / 60, 25.4, 10)}
PVC_RATIOS = {6: (33, 41), 10: (21, 26), 16: (13.6, 17)}
HAZEN_WILLIAMS = "hazen-williams-head-loss"


def nominal(size):
    return float(sum(map(Fraction, size.name.en.split()[:-1])))


def bores(key, units="si"):
    frame = tablegen.generate(HAZEN_WILLIAMS, pipes=key, units=units)
    return dict(zip(frame["name"].str.removeprefix(f"{key} "), frame["DN"], strict=True))


@pytest.mark.parametrize("units", SCALES)
@pytest.mark.parametrize("key", IN_FLUIDS)
def test_sizes_are_those_of_fluids(key, units):
    """Steel's edition in inches rounds apart from the metric one, which is all that fluids has."""
    rounded_apart = key.startswith("steel") and units == "us"
    room = {"abs": 6e-5, "rel": 8e-4} if rounded_apart else {"rel": 1e-9}  # to 0.1 mm, or to 1 mm
    for size in all_series()[key].sizes(units):
        _, *expected = nearest_pipe(NPS=nominal(size), schedule=IN_FLUIDS[key])
        found = [size.bore, size.outside, size.wall]
        assert found == pytest.approx(expected, **room)


@pytest.mark.parametrize("units", SCALES)
@pytest.mark.parametrize("key", all_series())
@pytest.mark.long
def test_losses_are_those_of_fluids(key, units):
    litres, millimetres, per_mille = SCALES[units]
    frame = tablegen.generate("water-head-loss", pipes=key, units=units)
    sizes = all_series()[key].sizes(units)
    assert sorted(set(frame["DN"] * millimetres)) == pytest.approx(
        [1000 * (size.outside - 2 * size.wall) for size in sizes], abs=0.006
    )
    (roughness,) = set(frame["k"] * millimetres)
    assert roughness == pytest.approx(0.05 if "steel" in key else 0.0015, rel=1e-3)
    expected = [
        head_loss(flow * litres, bore * millimetres, roughness, 1.301e-6)
        for flow, bore in zip(frame["Q"], frame["DN"], strict=True)
    ]
    assert list(frame["J"] * per_mille) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("key", "units", "published"),
    [
        ("steel-sch40", "us", {"1/2 in": 0.622, "2 in": 2.067, "12 in": 11.938, "24 in": 22.624}),
        ("steel-sch80", "us", {"1 in": 0.957, "4 in": 3.826, "10 in": 9.562}),
        # The Hydraulic Institute's inside diameters.
        ("copper-k", "us", {"1/4 in": 0.305, "1 in": 0.995, "4 in": 3.857, "12 in": 11.315}),
        ("copper-l", "us", {"1/2 in": 0.545, "1 1/4 in": 1.265, "6 in": 5.845, "10 in": 9.625}),
        ("copper-m", "us", {"3/8 in": 0.45, "3/4 in": 0.811, "2 in": 2.009, "8 in": 7.785}),
        # Those of pandapipes and of AixLib.
        ("pe-sdr11", "si", {"63 × 5.8": 51.4, "110 × 10.0": 90, "400 × 36.3": 327.4}),
        ("pe-sdr17", "si", {"90 × 5.4": 79.2, "250 × 14.8": 220.4, "630 × 37.4": 555.2}),
        ("pvc-pn10", "si", {"63 × 3.0": 57, "90 × 4.3": 81.4}),
        ("copper-metric", "si", {"14 × 1.0": 12, "76.1 × 2.0": 72.1}),
    ],
)
def test_published_bores(key, units, published):
    assert bores(key, units).items() >= published.items()


@pytest.mark.parametrize("key", [key for key in all_series() if re.match("pe-sdr|pvc-pn", key)])
def test_a_plastic_wall_follows_from_its_class(key):
    """ISO 4065 rounds a wall up from its ratio. Past 90 mm, a class of PVC takes a thinner wall."""
    figure = float(re.search(r"[\d.]+$", key)[0])
    for size in all_series()[key].sizes("si"):
        ratio = figure if "sdr" in key else PVC_RATIOS[figure][size.outside > 0.0901]
        assert -0.015 * size.wall < size.wall - size.outside / ratio < 3e-4 + 0.015 * size.wall


@pytest.mark.parametrize("key", ["copper-k", "copper-l", "copper-m"])
def test_copper_tube_is_an_eighth_of_an_inch_over_its_name(key):
    sizes = all_series()[key].sizes("us")
    assert [s.outside / 0.0254 - nominal(s) for s in sizes] == pytest.approx([0.125] * len(sizes))
    assert all(a.wall <= b.wall for a, b in pairwise(sizes))


@pytest.mark.parametrize(
    ("key", "options", "c"),
    [
        ("steel-sch40", {}, 120),
        ("copper-l", {}, 150),
        ("PE SDR11", {}, 150),
        ("steel-sch40", {"settings": {"C": 130}}, 130),
        ("steel-sch40", {"roughness": "cast iron"}, 100),
    ],
)
def test_a_series_brings_its_material_until_another_is_given(key, options, c):
    row = tablegen.generate(HAZEN_WILLIAMS, pipes=key, **options).iloc[-1]
    speed = 0.849 * c * (row.DN / 4000) ** 0.63 * (row.J / 1000) ** 0.54
    assert speed == pytest.approx(row.Q / 1000 / (math.pi / 4 * (row.DN / 1000) ** 2))


def test_list_shows_each_series_with_its_standard():
    lines = CliRunner().invoke(main, ["list"]).output.splitlines()
    assert any(re.match(r" +copper-l +ASTM B88 .*1/4 in to 12 in", line) for line in lines)
    assert {line.split()[0] for line in lines if line} >= all_series().keys()


def test_a_misspelt_series_is_named():
    with pytest.raises(TablegenError, match='Did you mean "steel-sch40"'):
        tablegen.generate("water-head-loss", pipes="steel-sh40")
