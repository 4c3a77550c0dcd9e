import math
import re

import numpy as np
import pytest
from fluids.open_flow import V_Manning

import tablegen
from tablegen import TablegenError
from tablegen.publish.booklet.choices import Choices
from tablegen.tables.catalog import built_in, catalog
from tablegen.tables.customary import in_system
from tablegen.tables.evaluation import Evaluation
from tablegen.tables.generation import compute
from tests.support.tables import ROOT, head_loss

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

METRIC = re.compile(
    r"\b(?:mm|m/s|km|bar|mbar|kg|l/s|metres?|mètres?|kilogram\w*)\b|\d m\b|°C|m[²³]"
)
GPM = 231 / 1728 / 60  # ft³/s


@pytest.mark.parametrize("metric", catalog(), ids=lambda table: table.name)
def test_a_table_names_no_metric_unit_and_keeps_its_law(metric):
    table = in_system(metric, "us")
    variables = [*table.inputs.values(), *table.quantities.values()]
    texts = [table.text, *(f.legend for f in table.flags), *(v.label for v in variables)]
    texts += [constant.note for constant in table.constants.values()]
    assert not [text for t in texts for text in (t.en, t.fr) if METRIC.search(text)]
    assert not [v.name for v in variables if v.unit.text == "m" or METRIC.search(v.unit.shown)]

    columns = compute(table)
    if any(axis.nominal for axis in table.axes.values()):
        columns[table.layout.rows] = table.axes[table.layout.rows].values
    given = {name: c.value for name, c in table.constants.items()}
    given |= {name: columns[name] for name in table.axes}
    same = {
        n: metric.inputs[n].unit.from_si(table.inputs[n].unit.to_si(v)) for n, v in given.items()
    }
    for quantity in table.numeric:
        expected = Evaluation(metric, same).in_si(quantity.name)
        found = quantity.unit.to_si(columns[quantity.name])
        np.testing.assert_allclose(found, expected, rtol=5e-3 if table.measured else 1e-9)


def weir(factor, h):
    return factor * h * math.sqrt(2 * 32.174 * h)


@pytest.mark.parametrize(
    ("name", "figure", "result", "equation"),
    [
        ("hazen-williams-head-loss", "1.318", "V",
         lambda r: 1.318 * 130 * (r.DN / 48) ** 0.63 * (r.J / 100) ** 0.54),
        ("manning-head-loss", "1.486", "V",
         lambda r: V_Manning(r.DN * 0.0254 / 4, r.J / 100, 0.012) / 0.3048),
        ("manning-head-loss", "2.876", "J",
         lambda r: 287.6 * (0.012 * r.V) ** 2 * (r.DN / 12) ** (-4 / 3)),
        ("gas-high-pressure", "4.243", "dP2", lambda r: 4.243e-3 * 0.5 * r.Q**1.82 * r.d**-4.82),
        ("gas-low-pressure", "7.179", "dP", lambda r: 7.179e-7 * 500 * r.Q**1.82 * r.d**-4.82),
        ("aged-main-friction", "0.0300", "lambda",
         lambda r: 0.03 / (r.D / 12) ** 0.3 if r.Re >= 280_400 * r.D / 12
         else (4.92e-6 * 12 / r.D + 1 / r.Re) ** 0.3),
        ("parallel-pipes", "3.937", "u", lambda r: 10 * (r.D / 3.937) ** 2.62),
        ("vibert-diameter", "0.5935", "D",
         lambda r: 0.5935 * (r.n * 0.15 / 1.4) ** 0.154 * r.Q**0.46),
        ("channel-chezy", "157.6", "C", lambda r: 157.6 / (1 + 1.811 * 0.25 / r.R**0.5)),
        ("channel-bazin", "1.811", "alpha", lambda r: 157.6 * r.R / (1.811 * r.gamma + r.R**0.5)),
        ("channel-strickler", "1.486", "V", lambda r: 1.486 * 60 * r.R ** (2 / 3) * r.I**0.5 / 10),
        ("sewer-speed", "104.0", "V1", lambda r: 10.4 * r.R ** (2 / 3) * r.I**0.5),
        ("sewer-speed", "80.75", "V2", lambda r: 8.075 * r.R**0.75 * r.I**0.5),
        ("weir-bazin", "0.00984", "q",
         lambda r: weir((0.405 + 0.00984 / r.h) * (1 + 0.55 * (r.h / (r.h + r.p)) ** 2), r.h)),
        ("weir-sias", "304.8", "q",
         lambda r: weir(0.41 * (1 + 1 / (304.8 * r.h + 1.6))
                        * (1 + (r.h / (r.h + r.p)) ** 2 / 2), r.h)),
    ],
)  # fmt: skip
def test_the_printed_equations_give_the_printed_values(name, figure, result, equation):
    assert figure in " ".join(in_system(built_in(name), "us").equations)
    frame = tablegen.generate(name, units="us")
    assert list(frame[result]) == pytest.approx(list(map(equation, frame.itertuples())), rel=5e-4)


def test_bare_numbers_are_in_the_chosen_units():
    frame = tablegen.generate(
        "water-head-loss",
        units="us",
        diameters=[2, "100 mm"],
        roughness=0.002,
        speeds=[2, 8],
        settings={"nu": 1.2e-5},
    )
    assert frame.attrs["units"].items() >= {"Q": "gpm", "DN": "in", "V": "ft/s"}.items()
    assert set(frame["DN"]) == {2, 3.937}
    assert 1.7 < frame["V"].min() <= 2 and 8 <= frame["V"].max() < 9
    expected = [
        head_loss(row.Q * 0.0630901964, row.DN * 25.4, 0.0508, 1.2e-5 * 0.3048**2) / 10
        for row in frame.itertuples()
    ]
    assert list(frame["J"]) == pytest.approx(expected, rel=1e-5)


def test_a_booklet_files_numbers_keep_their_meaning_in_other_units(write):
    text = "diameters = [50.8]\nroughness = 0.254\nflows = [6.30902]\nsettings.nu = 2e-6\n"
    frame = tablegen.generate("water-head-loss", booklet=write(text, "b.toml"), units="us")
    assert frame.loc[0, ["Q", "DN", "k"]].tolist() == [100, 2, 0.01]
    assert frame["J"][0] == pytest.approx(head_loss(6.30902, 50.8, 0.254, 2e-6) / 10, rel=1e-5)


def test_a_list_of_pipes_means_the_same_in_any_units(write):
    with pytest.warns(UserWarning, match="read in mm"):
        frame = tablegen.generate("water-head-loss", pipes=write("bore\n50.8\n"), units="us")
    assert set(frame["DN"]) == {2}


def test_a_users_table_gets_round_labels():
    frame = tablegen.generate(ROOT / "examples" / "orifice.toml", units="us")
    assert all(float(f"{head:.2g}") == head for head in frame["h"])
    assert frame.attrs["units"]["h"] == "ft"


def test_us_booklets_are_on_letter_paper_unless_told():
    assert [Choices.of(units="us", paper=paper).paper for paper in (None, "a4")] == ["letter", "a4"]
    with pytest.raises(TablegenError, match="si or us"):
        Choices.of(units="imperial")


def test_calc_in_us_units():
    row = tablegen.calc("hazen-williams-head-loss", units="us", Q=100, DN=2.067, C=120).iloc[0]
    assert pytest.approx(100 * GPM / (math.pi / 4 * (2.067 / 12) ** 2)) == row.V
    assert pytest.approx(0.2083 * (100 / 120) ** 1.852 * 100**1.852 / 2.067**4.8655, 0.02) == row.J


@pytest.mark.parametrize(
    ("table", "given", "head", "metres"),
    [
        ("water-head-loss", {"J": "98.1 Pa/m", "DN": 100, "k": 0.1}, "J", 10_000 / 999.7),
        ("manning-head-loss", {"J": "1 bar/km", "DN": 100, "rho": 1000}, "J", 100 / 9.81),
        ("fitting-loss", {"dh": "9.81 kPa", "k": 2, "rho": 800}, "dh", 1.25),
    ],
)
def test_calc_takes_a_loss_as_a_pressure(table, given, head, metres):
    assert tablegen.calc(table, **given)[head][0] == pytest.approx(metres)


def test_calc_gives_no_pressure_by_the_density_of_another_fluid():
    with pytest.raises(TablegenError, match="density"):
        tablegen.calc("water-head-loss", J="100 Pa/m", DN=100, k=0.1, nu="50cSt")


def test_a_tables_own_name_comes_before_a_keyword_of_calc(write):
    text = 'axes.pressure.values = [1]\nquantities.y.formula = "2 * pressure"\n'
    assert tablegen.calc(write(text, "t.toml"), pressure=3)["y"][0] == 6


LISTED = """
axes.D = { unit = "mm", values = [2, 50, 152.4] }
quantities.De = { unit = "mm", decimals = 1, values = [3, 60.3, 168.3] }
quantities.n = { values = [1, 2, 3] }
"""


def test_listed_values_keep_their_rows_and_their_digits(write):
    frame = tablegen.generate(write(LISTED, "tubes.toml"), units="us")
    assert list(frame["D"] * 25.4) == pytest.approx([2, 50, 152.4], rel=1e-5)
    assert list(frame["De"] * 25.4) == pytest.approx([3, 60.3, 168.3], rel=1e-5)
    assert list(frame["n"]) == [1, 2, 3]


def test_a_list_is_verified_in_the_units_of_its_header(write):
    printed = write("D (m),De (mm)\n0.002,3.0\n0.05,60.3\n0.1524,168.3\n")
    assert "3 exact" in repr(tablegen.verify(printed, table=write(LISTED, "tubes.toml")))
