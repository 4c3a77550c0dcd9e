import pytest

import tablegen
from benchmarks import detection
from tablegen import TablegenError
from tests.support.tables import GRID, REFERENCE, brief, findings, grid, joined


def test_smooth_finds_a_wrong_digit_and_says_what_it_cannot_see(write):
    rows = grid()
    rows[4][2] = "90.230"
    result = tablegen.verify(write(joined(rows)), smooth=True).to_dict()
    assert brief(result["findings"]) == [("digit", 5, 3, "90.730")]
    assert "may pass unseen" in result["tables"][0]["notes"][0]


@pytest.mark.long
def test_smooth_finds_most_wrong_digits_of_the_water_tables():
    tally = detection.smooth_water(2, seed=7)
    assert tally["found"] >= 0.9 * tally["errors"]
    assert tally["alarms"] == 0


@pytest.mark.parametrize(
    "name", ["weir-bazin", "channel-bazin", "aged-main-friction", "part-full-flow"]
)
def test_smooth_is_quiet_on_bends_and_kinks(name):
    assert findings(REFERENCE / f"{name}.tsv", smooth=True) == []


def test_smooth_does_not_pretend_to_check_a_short_table(write):
    with pytest.raises(TablegenError, match="no value was checked"):
        tablegen.verify(write(joined(grid(rows=4, columns=3))), smooth=True)


@pytest.mark.long
def test_the_viscosity_of_the_water_tables():
    nu = tablegen.fit(
        REFERENCE / "water-head-loss.tsv", "nu", table="water-head-loss", settings={"nu": 1e-5}
    ).loc["nu"]
    assert nu["value"] == pytest.approx(1.301e-6, rel=1e-3)
    assert nu["low"] < 1.301e-6 < nu["high"]


def test_the_weir_table_was_made_with_standard_gravity():
    g = tablegen.fit(
        REFERENCE / "weir-bazin.tsv", "g", table="weir-bazin", settings={"g": 9.81}
    ).loc["g"]
    assert g["low"] < 9.80665 < g["high"] < 9.81


def test_several_constants_from_no_starting_value_despite_wrong_cells(write):
    rows = grid(lambda x, y: 0.0417 * x**2.62 * y**0.5)
    for row in rows[1::2]:
        row[2], row[5] = row[2].replace(".", ""), row[4]
    fitted = tablegen.fit(write(joined(rows)), "a,b", **GRID | {"formula": "a * x**b * sqrt(y)"})
    for name, value in {"a": 0.0417, "b": 2.62}.items():
        assert (
            value * 0.9999 < fitted["low"][name] <= value <= fitted["high"][name] < value * 1.0001
        )


def test_constants_that_cannot_be_told_apart_have_no_bounds(write):
    fitted = tablegen.fit(
        write(joined(grid())), "a,b", **GRID | {"formula": "a * b * x**1.5 * sqrt(y)"}
    )
    assert (fitted["high"] - fitted["low"]).min() > 1


def test_a_formula_that_cannot_fit_is_an_error(write):
    with pytest.raises(TablegenError, match="no value of c"):
        tablegen.fit(write(joined(grid())), "c", **GRID | {"formula": "c * exp(x)"})
