"""Each family's law is found and written as a person would, with some of its cells wrong."""

import math
import random

import pytest
from scipy import stats

import tablegen
from benchmarks import laws
from benchmarks.generated import FAMILIES, LAWLESS
from tests.support.books import listed
from tests.support.tables import findings, grid, head_loss, joined

ONE_TO_30 = range(1, 31)
rng = random.Random(0)
PAIRS = [(round(rng.uniform(2, 40), 1), round(rng.uniform(5, 90), 1)) for _ in range(15)]


def spoilt(rows):
    """With a wrong first digit in every sixth value of the last column."""
    for row in rows[3::6]:
        at = next(at for at, digit in enumerate(row[-1]) if digit in "123456789")
        row[-1] = f"{row[-1][:at]}{int(row[-1][at]) % 9 + 1}{row[-1][at + 1 :]}"
    return rows


def identified(write, rows, caption=""):
    (table,) = tablegen.identify(write(caption + joined(rows))).to_dict()["tables"]
    return table


@pytest.mark.parametrize(
    ("inputs", "law", "formula"),
    [
        (ONE_TO_30, lambda x: math.pi / 4 * x**2, "B = pi / 4 * A^2"),
        (ONE_TO_30, lambda x: 1000 * x / 231, "B = 4.329 * A"),
        (ONE_TO_30, lambda x: 2.7 * x**1.85, "B = 2.7 * A^1.85"),
        (range(40, 220, 6), lambda x: (x - 32) * 5 / 9, "B = 5 / 9 * (A - 32)"),
        (ONE_TO_30, lambda x: 100 + 0.39 * x - 0.0058 * x**2, "B = 100 + 0.39 * A - 0.0058 * A^2"),
        (ONE_TO_30, lambda x: 14000 / (130 + x), "B = 14000 / (130 + A)"),
        (ONE_TO_30, lambda x: 100 * 1.05**x, "B = 100 * 1.05^A"),
        (range(3, 90, 3), lambda x: 10 * math.tan(math.radians(x)), "B = 10 * tan(radians(A))"),
        (ONE_TO_30, lambda n: stats.chi2.ppf(0.95, n), "B = chi2_quantile(0.95, A)"),
        (range(-40, 400, 20), lambda t: 3531 / (t + 273.15), "B = 3531 / (A + 273.15)"),
        (
            range(200, 900, 25),
            lambda t: 14.58 * t**1.5 / (t + 110.4),
            "B = 14.58 * A^1.5 / (A + 110.4)",
        ),
        (
            [(a, b, round(a * b % 7 + 1, 2)) for a, b in PAIRS],
            lambda u, p, v: u + 0.1 * p * v,
            "D = A + 0.1 * B * C",
        ),
        (PAIRS, lambda a, b: 100 * a / b, "C = 100 * A / B"),
        (PAIRS, lambda a, b: math.hypot(a, b), "C = sqrt(A^2 + B^2)"),
        (PAIRS, lambda a, b: 2.5 * a + 0.75 * b, "C = 2.5 * A + 0.75 * B"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_list(write, inputs, law, formula):
    rows = listed(inputs, law)
    table = identified(write, spoilt(rows))
    assert table["formulas"] == [formula]
    assert table["exact"] >= 0.78 * (len(rows) - 1)


@pytest.mark.parametrize(
    ("law", "formula"),
    [
        (lambda x, y: 3.3 * x**1.5 / y, "3.3 * x^1.5 / y"),
        (lambda x, y: 1.2 * x / y - 0.24 * math.sqrt(x), "1.2 * x / y - 0.24 * sqrt(x)"),
        (lambda n, r: (1 + r / 100) ** n, "(1 + y / 100)^x"),
        (lambda x, y: 10 * math.log10(x + y / 10), "10 * log10(x + y / 10)"),
        (lambda x, y: 10 * math.cosh(x / 10) * 1.2**y, "10 * cosh(x / 10) * 1.2^y"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_grid(write, law, formula):
    table = identified(write, spoilt(grid(law, rows=20, columns=8)))
    assert table["formulas"] == [formula]
    assert table["options"] == ["--rows", "x", "--columns", "y"]


@pytest.mark.parametrize(
    ("law", "meaning"),
    [
        (lambda x: 0.7854 * (10 * x) ** 2 / 100, "0.7854 ≈ π/4"),
        (lambda x: 25.4 * x, "25.4 = mm/in"),
        (lambda x: 10 * math.sqrt(2 * 9.81 * x) / 10, "sqrt(2 * 9.81) = √(2g), m"),
    ],
)
def test_known_constants_are_named(write, law, meaning):
    table = identified(write, listed(ONE_TO_30, law, form="{:.5f}"))
    assert table["laws"][0]["constants"] == [meaning]


def test_a_first_column_may_be_the_result_of_even_steps(write):
    flows = [*range(1, 11), *range(12, 62, 2)]
    rows = [["cfs", "gpm"], *([f"{q / 448.83:.3g}", f"{q:.1f}"] for q in flows)]
    rows[3][0] = "0.0068"
    (finding,) = findings(write(joined(rows)))
    assert finding["cells"][0]["printed"] == "0.0068"


def test_a_folded_list_is_no_grid(write):
    rows = [[f"{f}", f"{(f - 32) / 1.8:.1f}"] for f in range(32, 212)]
    folded = [[cell for row in rows[at::36] for cell in row] for at in range(36)]
    table = identified(write, [["Faht.", "Cent."] * 5, *folded])
    assert (len(table["formulas"]), table["exact"]) == (1, 180)


def test_pence_follow_from_the_whole_price(write):
    rows = [["lb", "s.", "d."], *([str(n), *map(str, divmod(7 * n, 12))] for n in range(1, 25))]
    assert identified(write, rows)["formulas"] == ["C = 7 * A - 12 * B"]


def losses(corner, flows, sizes, loss):
    return [
        [corner, *map(str, sizes)],
        *([str(q), *(f"{loss(q, d):.4g}" for d in sizes)] for q in flows),
    ]


def hazen_williams(gpm, inches):
    return 100 * 10.67 * (gpm * 6.30902e-5 / 140) ** 1.852 / (inches * 0.0254) ** 4.87


def test_colebrook_with_its_constants_and_units(write):
    rows = losses(
        "Q (l/s)",
        range(10, 60, 4),
        [90, 110, 140, 160, 210],
        lambda q, d: head_loss(q, d, 0.25, 0.8e-6),
    )
    (law,) = identified(write, spoilt(rows))["laws"]
    assert law["name"] == "Colebrook, k = 0.25 mm, ν = 0.8e-6 m²/s; l/s, mm, m/km"


def test_colebrook_for_one_pipe_whose_bore_is_in_the_caption(write):
    rows = listed(range(4, 64, 3), lambda q: head_loss(q, 146, 0.1, 1.31e-6))
    rows[0] = ["Q (l/s)", "J (m/km)"]
    (law,) = identified(write, rows, "Pipe of 146 mm\n")["laws"]
    assert law["name"] == "Colebrook, k = 0.1 mm, ν = 1.31e-6 m²/s; l/s, mm, m/km"


def test_hazen_williams_with_its_coefficient_and_units(write):
    (law,) = identified(write, losses("gpm", range(50, 600, 50), [3, 4, 5, 6, 8], hazen_williams))[
        "laws"
    ]
    assert law["name"] == "Hazen-Williams, C = 140; gpm, inches, ft/100 ft"


def bores_of(table):
    return list(map(float, table["options"][-1].removeprefix("y=").split(",")))


def test_nominal_sizes_stand_for_the_bores_of_their_series(write):
    bores = {1.5: 1.5, 2: 1.939, 3: 2.9, 4: 3.826, 6: 5.761}  # ASME B36.10, schedule 80
    table = identified(
        write, losses("gpm", range(20, 200, 15), bores, lambda q, d: hazen_williams(q, bores[d]))
    )
    assert bores_of(table) == list(bores.values())
    assert table["wrong"] == 0


def test_bores_of_no_series_are_recovered(write):
    bores = {80: 83.5, 100: 97, 125: 131, 150: 146.5, 200: 207}
    rows = losses(
        "Q (l/s)", range(8, 60, 3), bores, lambda q, d: head_loss(q, bores[d], 0.1, 1.31e-6)
    )
    assert bores_of(identified(write, rows, "Loss in m/km\n")) == pytest.approx(
        list(bores.values()), abs=0.1
    )


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.long
def test_generated_tables(family, tmp_path):
    assert [laws.recovered(family, seed, tmp_path) for seed in range(3)] == [True] * 3


@pytest.mark.parametrize("kind", LAWLESS)
@pytest.mark.long
def test_no_law_is_invented(kind, tmp_path):
    assert [law for seed in range(4) for law in laws.invented(kind, seed, tmp_path)] == []


@pytest.mark.long
def test_no_table_of_odd_numbers_makes_it_fail(write):
    rng = random.Random(1)
    odd = [
        "0",
        "0",
        "1",
        "-1",
        "1e300",
        "1e-300",
        "inf",
        "",
        "--",
        "3/4",
        "12",
        "0.000",
        "7l",
        "100",
    ]
    for _ in range(60):
        width, height = rng.randint(2, 6), rng.randint(1, 14)
        rows = grid(rows=height, columns=width - 1)
        share = rng.choice([0.1, 0.5, 1])
        rows = [[rng.choice(odd) if rng.random() < share else c for c in row] for row in rows]
        try:
            tables = tablegen.verify(write(joined(rows))).tables
        except tablegen.TablegenError as error:
            assert (
                "no value was checked" in str(error)
                or "no table" in str(error)
                or "empty" in str(error)
            )
        else:
            assert tables["cells"].sum() <= width * (height + 1)


def test_an_argument_may_be_in_mixed_units_too(write):
    wages = [divmod(shillings, 20) for shillings in range(160, 520, 13)]
    rows = [[*map(str, (*pay, *divmod(20 * pay[0] + pay[1], 12)))] for pay in wages]
    assert identified(write, [["l.", "s.", "s.", "d."], *rows])["formulas"] == [
        "D = 20 * A + B - 12 * C"
    ]


def test_a_grid_that_is_typed_as_a_list(write):
    pairs = [(df, tail) for df in range(1, 21) for tail in (0.1, 0.05, 0.025, 0.01)]
    rows = spoilt(listed(pairs, lambda df, tail: stats.t.isf(tail, df)))
    assert identified(write, rows)["formulas"] == ["C = -student_quantile(B, A)"]
