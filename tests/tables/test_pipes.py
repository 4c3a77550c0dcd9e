import pytest

import tablegen
from tablegen import TablegenError
from tests.support.tables import head_loss


@pytest.mark.parametrize(("unit", "litres"), [("l/s", 1), ("m3/h", 1 / 3.6), ("gpm", 0.0630901964)])
def test_own_bores_get_round_flows_that_cover_the_speeds(unit, litres):
    frame = tablegen.generate(
        "water-head-loss", diameters=[20.4, 96.8, 800], roughness=0.007, flow_unit=unit
    )
    assert all(float(f"{flow:.2g}") == flow for flow in frame["Q"])
    for _, speeds in frame.groupby("DN")["V"]:
        assert 0.35 < speeds.min() <= 0.5
        assert 3 <= speeds.max() < 4
    expected = [head_loss(row.Q * litres, row.DN, 0.007, 1.301e-6) for row in frame.itertuples()]
    assert frame["J"].tolist() == pytest.approx(expected)


@pytest.mark.parametrize(
    ("unit", "pascals"), [("Pa/m", 1), ("bar/km", 100), ("psi/100ft", 226.20595)]
)
def test_a_loss_as_a_pressure_uses_the_fluids_density(unit, pascals):
    options = {"settings": {"nu": 1e-5, "rho": 850}, "diameters": 100}
    heads = tablegen.generate("water-head-loss", **options)["J"]
    pressures = tablegen.generate("water-head-loss", loss_unit=unit, **options)["J"]
    assert list(pressures * pascals) == pytest.approx(list(heads / 1000 * 850 * 9.81))


def test_a_pressure_is_never_worked_out_with_the_density_of_another_fluid():
    with pytest.raises(TablegenError, match="--set rho"):
        tablegen.generate("water-head-loss", settings={"nu": "100cSt"}, loss_unit="Pa/m")


@pytest.mark.parametrize(
    "text",
    [
        "name,bore\nPE 110,96.8\n",
        "Nom;Diamètre extérieur (mm);Épaisseur (mm);Prix\nPE 110;110;6,6;12\n",
        "Our range\n\nname\tOD (cm)\twall_mm\nPE 110\t11\t6.6\n",
        "bore\n96.8\n",
    ],
)
def test_a_manufacturers_list(write, text):
    assert set(tablegen.generate("water-head-loss", pipes=write(text))["DN"]) == {96.8}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,OD,wall\nA,10,6\n", ":2: these sizes leave no bore"),
        ("name,OD\nA,110\n", ":2: a pipe needs"),
        ("name,bore\nA,96,8\n", "under no heading"),
        ("name,bore\nA,wide\nB,50\n", "not a number"),
        ("name,price\nA,3\n", "no pipe found"),
    ],
)
def test_a_bad_list_is_refused(write, text, cause):
    with pytest.raises(TablegenError, match=cause):
        tablegen.generate("water-head-loss", pipes=write(text))
