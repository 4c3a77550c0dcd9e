"""Fluids under pressure, and fluids given by their dynamic viscosity."""

import warnings

import pytest

import tablegen
from tablegen import TablegenError
from tablegen.tables.fluids import fluid_at
from tablegen.tables.pressures import read_pressure
from tests.support.tables import head_loss

WATER = "water-head-loss"
AIR = {"fluid": "air", "temperature": 20, "pressure": "7 barg"}


@pytest.mark.parametrize(
    ("given", "system", "pascals", "doubted"),
    [
        ("7 bara", "si", 7e5, False),
        ("100psig", "si", 790_800.7, False),
        ("2 atm", "us", 202_650, False),
        ("-0.5 barg", "si", 51_325, False),
        ("700 kPa", "si", 801_325, True),
        (7, "si", 801_325, True),
        (100, "us", 790_800.7, True),
    ],
)
def test_a_pressure_is_gauge_unless_it_says_otherwise(given, system, pascals, doubted):
    pressure = read_pressure(given, system)
    assert (pressure.absolute, bool(pressure.doubts)) == (pytest.approx(pascals), doubted)


def test_water_above_its_boiling_point():
    """The steam tables give 917.0 kg/m³ and 182.5 µPa·s at 150 °C, where it boils at 4.76 bar."""
    water = fluid_at("water", 150, pressure=read_pressure("5 bara", "si"))
    assert (water.density, water.viscosity) == pytest.approx((917, 182.5e-6 / 917), rel=2e-3)
    assert water.name.en == "water at 150 °C and 3.987 bar gauge (5 bar absolute)"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"fluid": "water", "temperature": 150}, r"boiling.* above 4\.76\d bara"),
        ({"fluid": "water", "temperature": 90, "pressure": "0.5 bara"}, "boiling"),
        ({"fluid": "propane", "temperature": 20, "pressure": "10 barg"}, "not a gas"),
        ({"fluid": "water", "temperature": 20, "units": "us"}, "20 °F is frozen.*20C"),
        ({"fluid": "air", "temperature": 20, "pressure": "-2 barg"}, "vacuum"),
        ({"fluid": "air", "temperature": 20, "pressure": "7 m"}, "not a pressure"),
        ({"pressure": "7 barg"}, "go with --fluid"),
        ({"settings": {"mu": "3 cP"}}, "density too"),
        ({"settings": {"mu": 3, "rho": 55}, "units": "us"}, "several units"),
        ({"settings": {"mu": "3 cP", "nu": 1e-6, "rho": 900}}, "not both"),
        ({"settings": {"mu": "3 cSt", "rho": 900}}, "cannot be turned"),
    ],
)
def test_a_state_that_cannot_be_is_refused(options, cause):
    with pytest.raises(TablegenError, match=cause):
        tablegen.generate(WATER, **options)


def test_compressed_air_is_given_as_a_pressure_and_as_free_air():
    density = 801_325 / (287.05 * 293.15)  # as an ideal gas, which it is within 0.3 %
    row = tablegen.generate(WATER, diameters=50, roughness=0.05, flows=100, **AIR).iloc[0]
    loss = head_loss(100 / 3.6, 50, 0.05, 18.3e-6 / density) / 1000 * density * 9.81
    assert (row.J, row.Qn) == pytest.approx((loss, 100 * density / 1.225), rel=5e-3)


@pytest.mark.parametrize(("bore", "warned"), [(25, True), (50, False)])
def test_a_gas_that_loses_a_tenth_of_its_pressure_is_warned_of(bore, warned):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        row = tablegen.calc(WATER, Q="60 m3/h", DN=bore, k=0.05, **AIR).iloc[0]
    assert (100 * row.dp > 80_132) == warned
    assert any("10 % of the absolute pressure" in str(w.message) for w in caught) == warned


@pytest.mark.parametrize(("unit", "per_kpa"), [("kPa", 1000), ("m", 1000 / 9.81 / 9.55)])
@pytest.mark.parametrize(("kilopascals", "warned"), [(75, False), (85, True)])
def test_a_gas_table_of_whole_losses_is_held_to_the_same_tenth(
    write, recwarn, unit, per_kpa, kilopascals, warned
):
    """Air at 801 kPa and 20 °C weighs 9.55 kg/m³."""
    table = write(
        'pipes = { flow = "Q", diameter = "D", loss = "h" }\n'
        "constants = { nu = 1e-6, rho = 1000, g = 9.81 }\n"
        "axes = { Q = { values = [1] }, D = { values = [1] } }\n"
        f'quantities.h = {{ unit = "{unit}", formula = "{per_kpa} * Q / D + 0 * nu" }}\n',
        "whole.toml",
    )
    tablegen.calc(table, Q=kilopascals, D=1, **AIR)
    assert any(str(w.message).startswith("The loss passes 10 %") for w in recwarn) == warned


def test_the_pressure_of_a_gas_main_is_that_at_its_start():
    point = {"d": 100, "Q": 1000, "L": 1, "fluid": "natural-gas"}
    end = tablegen.calc("gas-end-pressure", pressure="4 bara", **point)["PB"][0]
    assert end == pytest.approx((16 - 48_600 * 0.54 * 1000**1.82 * 100**-4.82) ** 0.5)


@pytest.mark.parametrize("mu", [0.0034, "3.4 cP", "3.4 mPa.s"])
def test_a_fluid_by_its_dynamic_viscosity(mu):
    fluid = {"mu": mu, "rho": 850}
    row = tablegen.generate(WATER, settings=fluid, diameters=100, roughness=0.1, flows=10).iloc[0]
    solved = tablegen.calc(WATER, Q=10, DN=100, k=0.1, **fluid).iloc[0]
    assert pytest.approx([head_loss(10, 100, 0.1, 4e-6)] * 2) == [row.J, solved.J]


def test_the_density_that_divides_mu_is_in_the_tables_own_unit(write):
    text = '[constants]\nrho = "1 g/cm3"\nnu = "1 cSt"\n[axes.x]\nvalues = [1]\n'
    file = write(f'{text}[quantities.y]\nformula = "nu * x"\nunit = "cSt"', "oil.toml")
    assert tablegen.calc(file, x=1, rho=0.8, mu="4 cP")["y"][0] == pytest.approx(5)
