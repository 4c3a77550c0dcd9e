"""The sections with no table, and the worked examples, against values from outside tablegen."""

import math
import re
from functools import cache

import fluids
import pytest
from fluids.constants import foot, gallon, inch, psi
from scipy.optimize import brentq, linprog

from tablegen.publish.booklet.choices import Choices
from tablegen.publish.booklet.composing import compose
from tablegen.publish.booklet.editions import editions
from tablegen.publish.document import Example, flat
from tablegen.publish.handbook.entries import entries
from tablegen.tables.catalog import catalog
from tablegen.tables.pipes import Pipe

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

G, NU = 9.81, 1.301e-6
IN_SI = {
    **dict.fromkeys(["m", "m/s", "m³/s", "m²/s", "m²", "Pa/m"], 1),
    **dict.fromkeys(["mm", "l/s", "m/km"], 1e-3),
    **{"bar": 1e5, "psi": psi, "ft": foot, "in": inch, "ft/s": foot, "gpm": gallon / 60},
    **{"ft/100 ft": 0.01, "m³/h": 1 / 3600, "ft³/s": foot**3, "ft²/s": foot**2},
}
UNIT = "|".join(sorted(map(re.escape, IN_SI), key=len, reverse=True))
AMOUNT = re.compile(rf"(\d[\d.]*)(?: × 10(⁻\S))? ({UNIT})(?![\w/²])")


def document(**options):
    choices = Choices.of(**options)
    return compose(choices, editions(choices), [])


def examples_of(**options):
    """By section; a second example of one section is named with a plus."""
    found = {}
    for section, block in document(**options).blocks():
        if isinstance(block, Example):
            text = f"{flat(block.question)} {flat(block.answer)}"
            name = section.name + "+" * (section.name in found)
            found[name] = text.replace("\u202f", "").replace("\u00a0", " ")
    return found


whole = cache(examples_of)


def amounts(text):
    """In SI, in the order of the text."""
    power = str.maketrans("⁻⁴⁵⁶⁷", "-4567")
    return [
        float(f"{number}e{exponent.translate(power) or 0}") * IN_SI[unit]
        for number, exponent, unit in AMOUNT.findall(text)
    ]


def colebrook(flow, bore, roughness, viscosity=NU):
    speed = flow / (math.pi * bore**2 / 4)
    factor = fluids.friction_factor(speed * bore / viscosity, roughness / bore)
    return factor * speed**2 / (2 * G * bore)


def hazen_williams(flow, bore, c):
    return 10.67 * flow**1.852 / (c**1.852 * bore**4.8704)


def kinetic(speed):
    return speed**2 / (2 * G)


def renouard(factor, length, flow, bore):
    return factor * 0.5 * length * flow**1.82 * bore**-4.82


def bazin_weir(h, p):
    return (0.405 + 0.003 / h) * (1 + 0.55 * (h / (h + p)) ** 2) * h * math.sqrt(2 * G * h)


def segment(depth):
    """The area and hydraulic radius of a pipe of bore 1."""
    area = fluids.geometry.A_partial_circle(1, depth)
    return area, area / math.acos(1 - 2 * depth)


# The last amount of each example, from the data that its question states.
RESULTS = {
    "darcy-head-loss": 0.026 / 0.2 * kinetic(1.5),
    "manning-head-loss": 250 * (0.075 / 0.070686 / fluids.V_Manning(0.075, 1, 0.012)) ** 2,
    "hazen-williams-head-loss": 400 * hazen_williams(0.020, 0.15, 100),
    "water-head-loss": 999.7 * G * 400 * colebrook(0.023, 0.15, 1e-4),
    "water-head-loss+": 0.0078 / (math.pi * 0.1**2 / 4),
    "other-viscosities": 0.00458,  # the Formulaire's, once corrected
    "friction-factor": fluids.friction_factor(1e5, 1e-3) / 0.1 * kinetic(1.5),
    "aged-main-friction": round(0.021 / 0.2**0.3 / 0.2 * kinetic(1.3), 3),
    "gas-high-pressure": 1e5 * math.sqrt(25 - renouard(48_600, 4, 700, 100)),
    "gas-low-pressure": 1e-3 * renouard(232e6, 0.3, 200, 150),
    "section-trapezium": (2 + 5) / 2 * 0.8,
    "bernoulli": 4e5 + 1000 * (G * (100 - 112 - 6) + (1.5**2 - 2.5**2) / 2),
    "fitting-loss": fluids.head_from_K(2.08, 2),
    "bend-rounded": round(fluids.head_from_K(0.170, 2), 3),
    "tee-dividing": round(fluids.head_from_K(0.95, 2), 2),
    "tee-combining": fluids.head_from_K(0.47, 2),
    "cone-diverging": round(3.2 * math.tan(math.radians(4)) ** 1.25 * 0.75**2 * kinetic(3), 3),
    "sudden-change": (0.375 + fluids.diffuser_sharp(1, 2)) * kinetic(3),
    "valve-gate": round(fluids.head_from_K(17, 1.5) + 0.01, 1),  # 1.95 lies on a half
    "valve-butterfly": round(fluids.head_from_K(11, 1.5), 1),
    "parallel-pipes": 0.09466,  # the Formulaire's
    "vibert-diameter": round(0.05 / (math.pi / 4 * (1.456 * 0.025**0.154 * 0.05**0.46) ** 2), 1),
    "celerity": (1000 * (1 / 2.05e9 + 0.3 / (170e9 * 0.008))) ** -0.5,
    "surge-allievi": round(130 - 1100 / G),
    "surge-michaud": 1000 * 1.5 / G,
    "part-full-radius": 0.6 * segment(0.7)[1],
    "part-full-flow": 1.2 * (4 * segment(0.3)[1]) ** (2 / 3),
    "sewer-speed": 0.36 * segment(0.5)[0] * 60 * 0.15**0.75 * math.sqrt(0.005),
    "channel-bazin": 3 * fluids.V_Chezy(0.6, 0.0009, 87 / (1 + 0.46 / math.sqrt(0.6))),
    "channel-strickler": fluids.V_Manning(0.5, 0.001, 1 / 40),
    "weir-bazin": 1.5 * bazin_weir(0.2, 0.6),
    "section-circle": round(0.25 / segment(0.3)[0], 1),
    "weir-sias": 0.5 / (0.41 * (1 + 1 / 201.6) * (1 + 0.5 / 16) * 0.2 * math.sqrt(2 * G * 0.2)),
    "weir-hegly": 0.3945 * (1 + 0.55 / 16 * 0.2**2) * 0.5 * 0.25 * math.sqrt(2 * G * 0.25),
    "weir-contracted": 0.96 * bazin_weir(0.2, 1),
}


@pytest.mark.parametrize("name", RESULTS)
def test_the_result_of_an_example(name):
    assert amounts(whole()[name])[-1] == pytest.approx(RESULTS[name], rel=0.004)


def test_no_example_goes_untested():
    assert whole().keys() - RESULTS.keys() == {"reynolds-number", "labye", "bergeron"}
    assert f"Re = {round(0.1 / NU, -2):.0f}: it is." in whole()["reynolds-number"]


def test_labyes_split_is_the_cheapest_that_a_linear_program_finds():
    losses = [colebrook(0.030, bore, 1e-4) for bore in (0.125, 0.15, 0.2, 0.25)]
    best = linprog([125, 150, 200, 250], [losses], [10], [[1] * 4], [1000]).x
    assert "1000 m must carry 30 l/s on 10 m" in whole()["labye"]
    assert [0, *amounts(whole()["labye"])[-2:], 0] == pytest.approx(best, abs=2)


def test_bergerons_heads_are_those_of_the_characteristics():
    heads, head, speed, slope = [], 100, 1.5, 1000 / G
    for opening in (2 / 3, 1 / 3, 0):
        arriving = 200 - head + slope * speed
        head = brentq(
            lambda h, c, v: h + slope * v * math.sqrt(h / 100) - c,
            1,
            999,
            (arriving, 1.5 * opening),
        )
        speed = 1.5 * opening * math.sqrt(head / 100)
        heads.append(round(head))
    assert amounts(whole()["bergeron"])[-4:-1] == heads


@pytest.mark.parametrize("options", [{"lang": "en"}, {"lang": "fr", "units": "us"}])
@pytest.mark.long
def test_the_whole_booklet_has_every_section_and_example(options):
    booklet = document(**options)
    names = {section.name for chapter in booklet.chapters for section in chapter.sections}
    examples = {s.name: block for s, block in booklet.blocks() if isinstance(block, Example)}
    own = {name: entry for name, entry in entries().items() if not entry.within}
    assert names >= own.keys() | {table.name for table in catalog()}
    assert examples.keys() == {name for name, entry in own.items() if entry.examples}
    assert not re.search(r"[{}$]", "".join(flat(e.question + e.answer) for e in examples.values()))


@pytest.mark.long
def test_french_has_the_same_numbers_with_commas():
    for name, text in whole(lang="fr").items():
        assert not re.search(r"\d\.\d", text)
        assert amounts(re.sub(r"(?<=\d),(?=\d)", ".", text))[-1:] == amounts(whole()[name])[-1:]


def test_an_example_follows_the_fluid_the_pipe_and_the_units():
    pipes = [Pipe(96.8, "{Q} $x$ [a]")]
    options = {"pipes": pipes, "roughness": [0.007], "flow_unit": "m3/h", "loss_unit": "Pa/m"}
    texts = examples_of(settings={"nu": 4e-6, "rho": 1050}, **options)
    flow, length, bore, roughness, *_, loss = amounts(texts["water-head-loss"])
    assert "({Q} $x$ [a], D = 96.8 mm" in texts["water-head-loss"]
    assert loss == pytest.approx(
        1050 * G * length * colebrook(flow, bore, roughness, 4e-6), rel=0.005
    )
    viscosity, _, flow, *_, loss = amounts(texts["other-viscosities"])
    assert loss == pytest.approx(1050 * G * colebrook(flow, bore, roughness, viscosity), rel=0.005)


def test_hot_water_by_similarity_as_a_pressure_takes_its_own_density():
    loss = amounts(examples_of(table="water-head-loss", loss_unit="Pa/m")["other-viscosities"])[-1]
    assert loss == pytest.approx(988 * G * colebrook(0.031416, 0.2, 1e-4, 0.55e-6), rel=0.004)


def test_a_suppliers_example_in_us_units():
    options = {"pipes": "steel-sch40", "units": "us", "settings": {"C": 120}}
    texts = examples_of(table="hazen-williams-head-loss", **options)
    flow, length, _, bore, *_, loss = amounts(texts["hazen-williams-head-loss"])
    assert bore == pytest.approx(fluids.nearest_pipe(NPS=6, schedule="40")[1], rel=0.001)
    assert loss == pytest.approx(length * hazen_williams(flow, bore, 100), rel=0.01)
    flow, length, spare, *_, small, _, _, large, _, _ = amounts(texts["hazen-williams-head-loss+"])
    assert hazen_williams(flow, large, 120) < spare / length < hazen_williams(flow, small, 120)


@pytest.mark.long
def test_us_examples_hold_no_metric_unit_and_the_same_physics():
    texts = whole(units="us")
    assert not re.search(r"\d (m|mm|km|l/s|bar|°C|kg)\b", " ".join(texts.values()))
    viscosity, _, flow, bore, roughness, *_, loss = amounts(texts["other-viscosities"])
    assert "Water at 122 °F" in texts["other-viscosities"]
    assert viscosity == pytest.approx(0.553e-6, rel=0.01)
    assert loss == pytest.approx(colebrook(flow, bore, roughness, viscosity), rel=0.005)
    z1, p1, v1, lost, z2, v2, *_, p2 = amounts(texts["bernoulli"])
    assert p2 == pytest.approx(p1 + 1000 * (G * (z1 - z2 - lost) + (v1**2 - v2**2) / 2), rel=0.002)


def test_no_example_interpolates_between_rows_that_lie_far_apart():
    assert "other-viscosities" not in examples_of(diameters=[50], flows=[1, 2, 5])


def test_a_gas_loss_given_per_length_is_multiplied_by_the_length():
    text = examples_of(table="gas-low-pressure", diameters=150, loss_unit="Pa/m")[
        "gas-low-pressure"
    ]
    bore, length, flow, *_, water_column = amounts(text)
    expected = renouard(232e6, length / 1000, flow * 3600, bore * 1000)
    assert water_column * 1000 == pytest.approx(expected, rel=0.005)


def test_an_oil_of_unknown_density_is_laminar_and_gets_no_pressure():
    texts = examples_of(table=["reynolds-number", "water-head-loss"], settings={"nu": "100cSt"})
    flow, length, *_, loss = amounts(texts["water-head-loss"])
    assert "Re = 1000: no, it is laminar" in texts["reynolds-number"]
    assert loss == pytest.approx(128e-4 * flow * length / (math.pi * G * 0.15**4), rel=0.004)


def test_an_example_that_would_be_untrue_is_left_out():
    """So dense a gas would not reach the end of its main."""
    assert examples_of(table="gas-high-pressure", settings={"L": 0.001, "s": 40}) == {}


def test_a_section_that_refers_to_a_table_not_printed_is_left_out():
    (chapter,) = document(table="part-full-radius").chapters
    assert [section.name for section in chapter.sections] == ["part-full-radius"]


def test_a_users_table_takes_nothing_from_its_namesake(write):
    table = write('axes.x.values = [1, 2]\nquantities.y.formula = "x"', "water-head-loss.toml")
    assert {block.kind for _, block in document(table=table).blocks()} == {"paragraph", "table"}
