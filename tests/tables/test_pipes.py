import math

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


def speed(litres, bore):
    return litres / 1000 / (math.pi / 4 * (bore / 1000) ** 2)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("table", "options", "loss", "law"),
    [
        (
            "hazen-williams-head-loss",
            {"roughness": "pvc", "loss_unit": "Pa/m"},
            "J",
            lambda q, d: (
                999.7 * 9.81 * (speed(q / 60, d) / 127.35 / (d / 4e3) ** 0.63) ** (1 / 0.54)
            ),
        ),
        (
            "manning-head-loss",
            {"settings": {"n": 0.011}, "loss_unit": "cm/m"},
            "J",
            lambda q, d: 100 * (0.011 * speed(q / 60, d)) ** 2 / (d / 4000) ** (4 / 3),
        ),
        (
            "gas-low-pressure",
            {"fluid": "propane", "loss_unit": "Pa/m"},
            "dP",
            lambda q, d: 232e3 * 9.80665 * 1.16 * (0.06 * q) ** 1.82 * d**-4.82,
        ),
        (
            "gas-high-pressure",
            {"loss_unit": "kPa2"},
            "dP2",
            lambda q, d: 48_600e4 * 0.5 * (0.06 * q) ** 1.82 * d**-4.82,
        ),
    ],
)
def test_every_law_takes_own_pipes_flows_and_units(table, options, loss, law):
    frame = tablegen.generate(
        table, diameters=[40, 51.4], flows=[120, "5 l/s"], flow_unit="l/min", **options
    )
    points = list(zip(frame["Q"], frame["d" if "d" in frame else "DN"], strict=True))
    assert sorted(points) == [(120, 40), (120, 51.4), (300, 40), (300, 51.4)]
    assert list(frame[loss]) == pytest.approx([law(*point) for point in points])


def test_a_flag_still_means_the_same_when_the_loss_changes_its_unit():
    with pytest.warns(UserWarning, match="in 1 row: More than the 500 mm"):
        tablegen.generate("gas-low-pressure", diameters=50, flows=[30, 50], loss_unit="Pa/m")


def test_a_users_own_law_takes_a_series(write):
    path = write(
        'pipes = { flow = "q", diameter = "d", loss = "j" }\n'
        'axes.d = { unit = "m", values = [0.1] }\n'
        'axes.q = { unit = "m3/s", values = [0.01] }\n'
        'quantities.j = { unit = "m/m", formula = "0.002 * q^2 / d^5" }\n',
        "dupuit.toml",
    )
    frame = tablegen.generate(path, pipes="copper-l", units="us", flows="20 gpm")
    row = frame.set_index("name").loc["copper-l 1 in"]
    assert row.j == pytest.approx(0.002 * (20 * 6.30901964e-5) ** 2 / (1.025 * 0.0254) ** 5, 1e-5)


def test_a_flow_that_no_pipe_can_carry_is_left_out_with_a_warning():
    with pytest.warns(UserWarning, match="leaves out Q = 1000 l/s"):
        frame = tablegen.generate("manning-head-loss", diameters=100, flows=[5, 1000])
    assert list(frame["Q"]) == [5]


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        ("manning-head-loss", {"roughness": 0.1}, "--set n="),
        ("manning-head-loss", {"roughness": "pvc", "settings": {"n": 0.01}}, "not both"),
        ("manning-head-loss", {"flows": [0, 5]}, "above zero"),
        ("manning-head-loss", {"flows": 1e6}, "none of these flows"),
        ("gas-low-pressure", {"loss_unit": "m/km"}, "cannot stand for"),
        ("weir-bazin", {"flows": 5}, "do not apply"),
    ],
)
def test_choices_that_do_not_suit_a_law_are_refused(table, options, cause):
    with pytest.raises(TablegenError, match=cause):
        tablegen.generate(table, **options)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("material", "k", "c"),
    [("steel", 0.05, 120), ("PVC", 0.0015, 150), ("cuivre", 0.0015, 150), ("HDPE", 0.0015, 150)],
)
def test_materials_go_by_their_plain_names(material, k, c):
    point = {"Q": 10, "DN": 100}
    assert tablegen.calc("water-head-loss", k=material, **point)["k"][0] == k
    named, given = (tablegen.calc("hazen-williams-head-loss", C=x, **point) for x in (material, c))
    assert named["J"][0] == given["J"][0]


@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("inches", ["in", "Inches", '"'])
def test_a_bare_wall_beside_a_diameter_in_inches_is_warned_of(write, units, inches):
    file = write(f"outside diameter ({inches}),wall\n4.5,0.237\n")
    with pytest.warns(UserWarning, match="sizes with no unit are read in mm"):
        tablegen.generate("water-head-loss", pipes=file, units=units)
