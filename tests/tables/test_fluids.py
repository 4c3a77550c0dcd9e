import subprocess
import sys

import pytest

import tablegen
from tablegen import TablegenError
from tablegen.tables.fluids import SUBSTANCES, fluid_at
from tests.support.tables import head_loss


@pytest.mark.parametrize(
    ("name", "celsius", "fraction", "centistokes"),
    [
        ("water", 10, None, 1.30629),
        ("Eau", 50, None, 0.553134),
        ("water", 0, None, 1.7920),
        ("ethylene-glycol", 0, "30%", 4.11264),
        ("éthylène glycol 30 %", 0, None, 4.11264),
        ("ethylene-glycol", 0, 0.3, 4.11264),
        ("eau de mer", 20, None, 1.05875),
        ("air", 20, None, 15.114),
    ],
)
def test_viscosities(name, celsius, fraction, centistokes):
    assert fluid_at(name, celsius, fraction).viscosity == pytest.approx(
        centistokes * 1e-6, rel=4e-5
    )


def test_loading_a_fluid_leaves_no_trace_in_the_output_or_the_environment(monkeypatch):
    """The steam tables give a vapour pressure of 12.352 kPa at 50 °C."""
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)  # it would turn off C's buffer too
    code = (
        "import os; from tablegen.tables.fluids import fluid_at; before = dict(os.environ); "
        "print(round(fluid_at('water', 50).vapour_pressure), os.environ == before)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "12352 True\n"


def test_every_listed_fluid_has_properties():
    for substance in SUBSTANCES:
        fluid = fluid_at(
            substance.name.fr,
            120 if substance.state == "gas" else 20,
            30 if substance.state == "solution" else None,
        )
        assert 1e-7 < fluid.viscosity < 1e-3


def test_a_fraction_says_whether_it_is_by_mass_or_volume():
    assert "30 % by mass" in fluid_at("propylene-glycol", 20, "30").name.en
    assert "30 % by volume" in fluid_at("propylene-glycol", 20, "30% volume").name.en


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("water", -5), "frozen"),
        (("water", 100), "boiling"),
        (("ethylene-glycol", -30, "30%"), "frozen"),
        (("ethylene-glycol", 20), "needs its share"),
        (("ethylene-glycol", 20, "90%"), "to 60 %"),
        (("butane", -20), "not a gas"),
        (("watr", 20), 'Did you mean "water"'),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(TablegenError, match=cause):
        fluid_at(*arguments)


@pytest.mark.parametrize(
    ("options", "viscosity", "regimes"),
    [
        ({"fluid": "water", "temperature": 50}, 0.553134e-6, {"turbulent"}),
        ({"settings": {"nu": "100cSt"}}, 1e-4, {"laminar", "transitional", "turbulent"}),
    ],
)
def test_tables_for_other_fluids_agree_with_an_independent_calculation(options, viscosity, regimes):
    frame = tablegen.generate("water-head-loss", **options)
    expected = [head_loss(row.Q, row.DN, row.k, viscosity) for row in frame.itertuples()]
    assert frame["J"].tolist() == pytest.approx(expected, rel=1e-9)
    assert set(frame["regime"]) == regimes


@pytest.mark.parametrize(
    ("gas", "factor"), [("natural-gas", 1.08), ("air propané", 2), ("propane", 2.32)]
)
def test_named_gases(gas, factor):
    town = tablegen.generate("gas-low-pressure")["dP"]
    for options in ({"fluid": gas}, {"settings": {"s": gas}}):
        assert tablegen.generate("gas-low-pressure", **options)["dP"].tolist() == pytest.approx(
            list(factor * town)
        )


def test_a_fluid_that_a_table_cannot_use_is_an_error():
    with pytest.raises(TablegenError, match="does not apply"):
        tablegen.generate("weir-bazin", fluid="water", temperature=50)


def test_the_gas_tables_refuse_a_temperature_that_they_would_ignore():
    assert len(tablegen.generate("gas-low-pressure", fluid="propane", temperature=15)) == 134
    with pytest.raises(TablegenError, match="hold at 15 °C"):
        tablegen.generate("gas-low-pressure", fluid="propane", temperature=40)
