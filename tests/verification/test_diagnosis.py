import math
import random
import re

import pytest

import tablegen
from benchmarks import detection
from tests.support.tables import GRID, brief, findings, grid, head_loss, joined, water_page


@pytest.mark.parametrize(
    ("printed", "kind"),
    [
        ("90.780", "digit"),
        ("90.732", "digit"),
        ("90.370", "transposition"),
        ("90.70", "length"),
        ("90.7130", "length"),
        ("190.730", "length"),
        ("90730", "decimal"),
        ("9.0730", "decimal"),
        ("9.073", "decimal"),
        ("90 730", "decimal"),
        ("90..730", "decimal"),
        ("9.0730e2", "decimal"),
        ("-90.730", "sign"),
        ("81.185", "copy"),
        ("9O.73O", "unreadable"),
        ("???", "unreadable"),
        ("57.113", "unexplained"),
    ],
)
def test_one_cell_gets_its_cause_and_its_correction(write, printed, kind):
    rows = grid()
    rows[4][2] = printed
    ((found_kind, line, column, correction),) = brief(findings(write(joined(rows)), **GRID))
    assert (found_kind, line, column, float(correction)) == (kind, 5, 3, 90.73)


@pytest.mark.parametrize(
    ("printed", "right"), [("704", "7,04"), ("7 04", "7,04"), ("7,40*", "7,04*")]
)
def test_corrections_are_in_the_tables_notation(write, printed, right):
    rows = [[str(n), f"{1.76 * n:.2f}".replace(".", ",")] for n in range(1, 12)]
    rows[3][1] = printed
    assert [c for *_, c in brief(findings(write(joined(rows, ";")), formula="B = 1.76 * A"))] == [
        right
    ]


def test_one_and_five_with_a_space_is_never_fifteen(write):
    rows = [[str(n), f"{n / 2:.1f}"] for n in range(1, 32)]
    rows[2][1] = rows[29][1] = "1 5"
    assert [c for *_, c in brief(findings(write(joined(rows)), formula="B = A / 2"))] == [
        "1.5",
        "15.0",
    ]


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ("{:.3f}", "rounded to 3 decimals, exact"),
        (lambda v: f"{math.floor(v * 100) / 100:.2f}", "truncated to 2 decimals, exact"),
        ("{:#.4g}", "rounded to 4 significant figures, exact"),
        ("{:.3e}", "rounded to 4 significant figures, exact"),
        (lambda v: f"{round(v, 2):g}", "rounded to 2 decimals (final zeros dropped), exact"),
        (lambda v: f"{round(v, 1):.3f}", "rounded to 1 decimal (zeros padded on), exact"),
        (lambda v: f"{round(v / 5) * 5}", "rounded to steps of 5, exact"),
        (lambda v: f"{round(v, -1):.0f}", "rounded to the nearest 10, exact"),
    ],
)
def test_how_a_table_was_printed(write, form, words):
    verification = tablegen.verify(write(joined(grid(form=form))), **GRID)
    assert verification.clean
    assert verification.tables["accuracy"][0] == {"value": words}


def test_slide_rule_work_and_a_tolerance_of_ones_own(write):
    rng = random.Random(0)
    rows = grid(form=lambda value: f"{value * rng.gauss(1, 0.005):.3g}", rows=20)
    rows[5][3] = "126"  # 8 % off
    file = write(joined(rows))
    verification = tablegen.verify(file, **GRID)
    assert verification.findings[["line", "column"]].values.tolist() == [[6, 4]]
    words = verification.tables["accuracy"][0]["value"]
    assert float(words.split("slide-rule work, about ")[1][:3]) == pytest.approx(0.5, abs=0.15)
    assert tablegen.verify(file, tolerance="10%", **GRID).clean
    assert len(findings(file, tolerance="0.5%", **GRID)) > 5


def test_ten_cells_of_which_three_are_wrong(write):
    rows = [[str(n), f"{math.log(n):.4f}"] for n in range(2, 12)]
    rows[1][1], rows[4][1], rows[8][1] = "1.0989", "1.7819", "2.8026"
    assert [
        line for _, line, _, _ in brief(findings(write(joined(rows)), formula="B = log(A)"))
    ] == [2, 5, 9]


def test_digits_that_change_down_a_column_are_no_error(write):
    rows = [[str(n), f"{math.exp(-n / 3):.{3 if n < 14 else 5}f}"] for n in range(1, 18)]
    assert tablegen.verify(write(joined(rows)), formula="B = exp(-A / 3)").clean
    rows[14][1] = "0.00676"
    assert brief(findings(write(joined(rows)), formula="B = exp(-A / 3)")) == [
        ("digit", 15, 2, "0.00674")
    ]


@pytest.mark.parametrize(
    ("row", "column", "printed", "right"),
    [
        (4, 0, "41", "14"),
        (4, 0, "13", "14"),
        (4, 0, "l4", "14"),
        (4, 0, "", "14"),
        (1, 0, "10", "11"),
        (12, 0, "27", "22"),
        (0, 3, "9", "4"),
        (0, 6, "70", "7"),
    ],
)
def test_a_wrong_label_is_one_finding(write, row, column, printed, right):
    rows = grid()
    rows[row][column] = printed
    assert brief(findings(write(joined(rows)), **GRID)) == [("label", row + 1, column + 1, right)]


@pytest.mark.parametrize(
    ("row", "column", "printed"), [(0, 4, "DN 80"), (2, 4, "k = 0,08 mm"), (20, 0, "3,20")]
)
@pytest.mark.long
def test_a_wrong_label_in_a_built_in_table(write, row, column, printed):
    rows = water_page()
    right, rows[row][column], rows[10][6] = rows[row][column], printed, "0,66"
    assert brief(findings(write(joined(rows, "\t")))) == [("label", row + 1, column + 1, right)]


def test_a_wrong_label_in_a_list_of_one_result(write):
    rows = [[str(n), f"{math.log(n):.4f}"] for n in range(20, 40)]
    rows[7][0] = "72"
    assert brief(findings(write(joined(rows)), formula="B = log(A)")) == [("label", 8, 1, "27")]


def slid(rows, lines, columns, down=0, right=0):
    result = [list(row) for row in rows]
    for r in lines:
        for c in columns:
            result[r + down][c + right] = rows[r][c]
    return result


@pytest.mark.parametrize(
    ("lines", "columns", "down", "right"),
    [
        (range(3, 9), [2], 1, 0),
        (range(3, 9), range(2, 5), -1, 0),
        ([5], range(1, 5), 0, 1),
        (range(1, 12), range(1, 7), 1, 0),
        (range(3, 9), [2], 2, 0),
    ],
)
def test_a_slip_is_one_finding_and_its_fix_restores_the_table(
    write, tmp_path, lines, columns, down, right
):
    verification = tablegen.verify(write(joined(slid(grid(), lines, columns, down, right))), **GRID)
    (finding,) = verification.to_dict()["findings"]
    assert (finding["kind"], finding["rows"], finding["columns"]) == ("slip", down, right)
    assert len(finding["cells"]) == len(lines) * len(columns)
    verification.fix(tmp_path / "fixed.csv")
    assert (tmp_path / "fixed.csv").read_text() == joined(grid())


def test_an_error_inside_a_slip_is_found_too(write):
    rows = slid(grid(), range(2, 10), range(2, 5), down=1)
    rows[5][2] = "90.370"
    assert [(kind, c) for kind, _, _, c in brief(findings(write(joined(rows)), **GRID))][1:] == [
        ("transposition", "90.730")
    ]


def test_a_repeated_row_is_one_copy(write):
    (finding,) = findings(write(joined(slid(grid(), [4], range(1, 7), down=1))), **GRID)
    assert (finding["kind"], len(finding["cells"])) == ("copy", 6)


def test_fanning_factors_are_one_bias(write):
    from fluids.friction import Clamond

    rows = [[str(re), f"{Clamond(re, 0) / 4:.5f}"] for re in range(10_000, 200_000, 10_000)]
    (finding,) = findings(write(joined(rows)), formula="B = colebrook(A, 0)")
    assert finding["kind"] == "bias"
    assert "a factor of 4" in finding["message"]


def test_another_constant_is_named_and_the_errors_left_are_found(write):
    rows = grid(lambda x, y: 3.351 * x**1.5 * y**0.5)
    rows[4][2] = "304.307"
    bias, error = findings(
        write(joined(rows)), **GRID | {"formula": "c * x**1.5 * sqrt(y)"}, settings={"c": 3.33}
    )
    assert "fits with c = 3.351," in bias["message"]
    assert brief([error]) == [("transposition", 5, 3, "304.037")]


@pytest.mark.parametrize("factor", [1.015, 0.9])
def test_a_bias_in_slide_rule_work_is_not_taken_for_noise(write, factor):
    rng = random.Random(1)
    rows = grid(form=lambda value: f"{value * factor * rng.gauss(1, 0.003):.3g}", rows=20)
    (finding,) = findings(write(joined(rows)), **GRID)
    assert finding["factor"] == pytest.approx(factor, abs=0.002)


def test_one_column_in_another_unit(write):
    (finding,) = findings(
        write(joined(grid(lambda x, y: x**1.5 * y**0.5 * (3.6 if y == 4 else 1)))), **GRID
    )
    assert (finding["kind"], finding["factor"], {cell["column"] for cell in finding["cells"]}) == (
        "bias",
        pytest.approx(3.6),
        {4},
    )


@pytest.mark.parametrize("viscosity", [0.55e-6, 1.31e-6, 1e-4])
@pytest.mark.long
def test_a_page_for_another_viscosity_is_one_bias(write, viscosity):
    rows = water_page()
    rows[10][6] = "0,66"
    for row in rows[3:]:
        for column in (c for c in range(1, 10) if c % 3 and row[c]):
            loss = head_loss(
                float(row[0].replace(",", ".")),
                40 + column // 3 * 10,
                [0.03, 0.1][column % 3 - 1],
                viscosity,
            )
            row[column] = f"{loss:.3f}".replace(".", ",")
    (finding,) = findings(write(joined(rows, "\t")))
    assert finding["constants"] == {"nu": pytest.approx(viscosity, rel=1e-4)}


@pytest.mark.parametrize(
    "value",
    [
        lambda x, y: math.exp(x / 5) + y,
        lambda x, y: 2 + math.sin(x * x * y * 1.7),
        lambda x, y: x**1.5 * y**0.5 * (1 + 0.01 * math.sin(x / 4 + y / 3)),
    ],
)
@pytest.mark.long
def test_where_nothing_fits_that_is_said_once(write, value):
    (finding,) = findings(write(joined(grid(value))), **GRID)
    assert finding["kind"] == "bias"
    far = abs(float(re.search(r"most by (\S+)", finding["message"])[1])) > 5
    assert ("follow another formula" if far else "no factor or constant fits") in finding["message"]


@pytest.mark.long
def test_planted_errors_are_found_and_explained():
    tally = detection.planted(24, [0, 0.02, 0.33], seed=11)
    assert tally["found"] >= 0.99 * tally["errors"] > 500
    assert tally["explained"] >= 0.95 * tally["found"]
    assert tally["alarms"] == 0


def listed(values, form="{:.4f}"):
    return [[f"{x:g}", form.format(y)] for x, y in values]


@pytest.mark.parametrize(
    ("formula", "rows", "at", "printed", "right"),
    [
        (
            "tanh(A)",
            listed((x / 10, math.tanh(x / 10)) for x in range(1, 91)),
            0,
            "0.997",
            "0.0997",
        ),
        ("A**2", listed(((n, n * n) for n in range(1, 21)), "{:.2f}"), 11, "144.09", "144.00"),
        (
            "A**2",
            listed(((n, n * n) for n in range(1, 11)), "{:.3E}"),
            1,
            "-4.000E+00",
            "4.000E+00",
        ),
        (
            "0.35 * A",
            listed(((n, 0.35 * n) for n in (2, 3, 4, 5, 6, 8, 10, 12)), "{:g}"),
            1,
            "1.5",
            "1.05",
        ),
    ],
)
def test_values_that_are_round_by_nature_do_not_coarsen_the_table(
    write, formula, rows, at, printed, right
):
    rows[at][1] = printed
    assert [
        found[1:] for found in brief(findings(write(joined(rows)), formula=f"B = {formula}"))
    ] == [(at + 1, 2, right)]


def test_one_lost_digit_does_not_make_a_table_drop_its_zeros(write):
    rows = grid()
    rows[4][2], rows[1][1] = "90.370", rows[1][1][:-1]
    assert brief(findings(write(joined(rows)), **GRID))[-1] == ("transposition", 5, 3, "90.730")


def test_a_true_zero_and_a_true_infinity(write):
    sines = listed(
        ((a, round(math.sin(math.radians(a)), 12) + 0) for a in range(0, 361, 30)), "{:.4g}"
    )
    assert tablegen.verify(write(joined(sines)), formula="B = sin(radians(A))").clean
    tangents = [*listed((a, math.tan(math.radians(a))) for a in range(0, 90, 10)), ["90", "∞"]]
    assert tablegen.verify(write(joined(tangents)), formula="B = tan(radians(A))").clean


def test_a_doubled_value_in_a_geometric_series_is_a_slip_and_no_factor(write):
    rows = listed((n, 1.05 ** (n - (n > 6))) for n in range(1, 31))
    (finding,) = findings(write(joined(rows)), formula="B = 1.05**A")
    assert (finding["kind"], len(finding["cells"])) == ("slip", 24)


def test_a_bias_never_covers_a_cell_that_fits_the_formula(write):
    rows = grid(rows=5)
    for row in rows[1:6:2]:
        row[3] = f"-{row[3]}"
    assert [kind for kind, *_ in brief(findings(write(joined(rows)), **GRID))] == ["sign"] * 3


def test_a_slip_across_a_power_of_ten_has_no_error_inside(write):
    rows = slid(grid(form="{:#.4g}"), range(2, 9), range(1, 7), down=1)
    assert [kind for kind, *_ in brief(findings(write(joined(rows)), **GRID))] == ["slip"]


def test_a_slip_in_noisy_work_is_not_taken_for_noise(write):
    rng = random.Random(2)
    rows = listed(
        ((n, 1.06 ** (n + (n > 15)) * rng.gauss(17, 0.05)) for n in range(1, 25)), "{:.2f}"
    )
    assert findings(write(joined(rows)), formula="B = 17 * 1.06**A")[0]["kind"] == "slip"


def by_inverse(labels):
    """y (1 + 1 / x), with a row for each of the printed labels and the x that it stands for."""
    ys = (2, 3, 5, 7, 11)
    body = [[label, *(f"{y * (1 + 1 / x):.3f}" for y in ys)] for label, x in labels]
    return joined([["x", *map(str, ys)], *body])


@pytest.mark.parametrize("name", ["z", "N", "limit"])
def test_a_name_for_the_limit_is_not_corrected_to_a_large_number(write, name):
    file = write(by_inverse([*((str(x), x) for x in range(1, 7)), (name, math.inf)]))
    verification = tablegen.verify(file, formula="y * (1 + 1 / x)", rows="x", columns="y")
    assert verification.clean
    assert f'"{name}" is taken for x inf' in str(verification)


def test_a_word_may_stand_for_an_infinite_label(write):
    definition = """axes.x.values = [1, 2, 3, 4, 5, 6, inf]
        axes.y.values = [2, 3, 5, 7, 11]
        layout = { rows = "x", columns = ["y"] }
        quantities.v = { formula = "y * (1 + 1 / x)", decimals = 3 }"""
    file = write(by_inverse([*((str(x), x) for x in range(1, 7)), ("deep", math.inf)]))
    verification = tablegen.verify(file, table=write(definition, "inverse.toml"))
    assert verification.clean
    assert '"deep" is taken for x inf' in str(verification)


@pytest.mark.parametrize("tolerance", [None, "1%"])
def test_a_label_that_makes_its_values_infinite(write, tolerance):
    rows = grid(lambda x, y: (x - 1) * y / 7)
    rows[4][0] = "∞"
    options = GRID | {"formula": "(x - 1) * y / 7", "tolerance": tolerance}
    (finding,) = findings(write(joined(rows)), **options)
    assert (brief([finding]), finding["certainty"]) == ([("label", 5, 1, "14")], "sure")


def test_a_formula_that_overflows_everywhere(write):
    assert findings(write(joined(grid())), **GRID | {"formula": "exp(100 * x) * y"}, tolerance="1%")
