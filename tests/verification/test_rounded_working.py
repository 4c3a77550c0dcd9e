"""A constant, an input or a step that was only rounded makes no value wrong."""

import math
import random

import pytest

import tablegen
from tests.support.tables import GRID, brief, grid, joined


def verified(write, rows, /, formula, **options):
    result = tablegen.verify(write(joined(rows)), formula=formula, **options).to_dict()
    (table,) = result["tables"]
    return table["wrong"], result["findings"], " ".join(table["notes"])


def listed(value, inputs, decimals):
    return [[f"{x:g}", f"{value(x):.{decimals}f}"] for x in inputs]


@pytest.mark.parametrize(
    ("formula", "value", "decimals", "note"),
    [
        ("A / 7000", lambda x: x * 0.000142857, 9, "the table uses 0.000142857 "),
        ("A / 3.281", lambda x: x * 0.3048, 5, "the table uses 0.3048 "),
        ("pi * A^2 + A", lambda x: 3.14 * x * x + x, 2, "the table uses 3.14 for pi"),
        ("pi * A^2", lambda x: 22 / 7 * x * x, 2, "the table uses 3.1428"),
        ("A^(5/3)", lambda x: x**1.67, 2, "the table uses 1.67 for 5/3"),
        ("A^1.85", lambda x: x**1.852, 2, "the table uses 1.852 for 1.85"),
        ("A^0.67", lambda x: x ** (2 / 3), 4, "the table uses 0.6666"),
        ("(A + 273.15) / A", lambda x: (x + 273) / x, 4, "the table uses 273 for 273.15"),
        ("(A + 460) / A", lambda x: (x + 459.67) / x, 4, "the table uses 459.67 for 460"),
        ("0.43 * A", lambda x: 0.4335 * x, 3, "the table uses 0.4335 for 0.43"),
    ],
)
@pytest.mark.long
def test_a_rounded_number_is_a_note_and_a_misprint_is_mended_in_the_tables_terms(
    write, formula, value, decimals, note
):
    rows = listed(value, range(11, 51), decimals)
    wrong, found, notes = verified(write, rows, f"B = {formula}")
    assert (wrong, found) == (0, [])
    assert note in notes
    right = rows[30][1]
    rows[30][1] = f"{right[:-2]}{(int(right[-2]) + 5) % 10}{right[-1]}"
    wrong, found, _ = verified(write, rows, f"B = {formula}")
    assert (wrong, brief(found)) == (1, [("digit", 31, 2, right)])


def test_a_named_constant_that_was_rounded(write):
    rows = listed(lambda h: math.sqrt(2 * 9.81 * h), range(1, 40), 4)
    wrong, found, notes = verified(write, rows, "B = sqrt(2*g*A)", settings={"g": 9.80665})
    assert (wrong, found) == (0, [])
    assert "the table uses 9.81 for g = 9.80665" in notes


def test_two_short_folds_show_a_rounded_exponent_together(write):
    pairs = [(0.0362, 0.1611), (0.0291, 0.0914), (0.0224, 0.0305)]
    rows = [[text for x in pair for text in (str(x), f"{x**1.67:.4f}")] for pair in pairs]
    assert verified(write, rows, ["B = A^(5/3)", "D = C^(5/3)"])[:2] == (0, [])


@pytest.mark.parametrize("factor", [1.007, 0.98])
def test_another_constant_is_no_rounding(write, factor):
    rows = listed(lambda x: 3.33 * factor * x**1.5, range(1, 30), 3)
    wrong, (finding,), _ = verified(write, rows, "B = 3.33 * A^1.5")
    assert (wrong, finding["kind"], finding["certainty"]) == (29, "bias", "sure")


def test_a_users_tolerance_holds_against_a_rounded_constant(write):
    rows = listed(lambda x: 3.14 * x, range(11, 41), 3)
    wrong, (finding,), _ = verified(write, rows, "B = pi * A", tolerance="0.01%")
    assert wrong == 30
    assert "the table uses 3.14" in finding["message"]
    assert verified(write, rows, "B = pi * A", tolerance="0.1%")[:2] == (0, [])


def test_each_column_of_a_grid_worked_from_its_own_rounded_root(write):
    rows = grid(lambda x, y: x**1.5 * round(y**0.5, 3))
    wrong, found, _ = verified(write, rows, **GRID)
    assert (wrong, [f for f in found if f["certainty"] != "doubtful"]) == (0, [])


def test_inputs_that_are_printed_rounded_stand_for_intervals(write):
    rng = random.Random(0)
    sizes = sorted(rng.uniform(2, 14) for _ in range(16))
    rows = [[f"{d:.2f}", f"{math.pi / 4 * d * d:.3f}"] for d in sizes]
    right = rows[9][1]
    rows[9][1] = f"{float(right) + 100:.3f}"
    wrong, found, notes = verified(write, rows, "B = pi/4 * A^2")
    assert (wrong, [f["cells"][0]["line"] for f in found]) == (1, [10])
    assert "A is printed rounded" in notes


@pytest.mark.parametrize("inputs", [range(10, 130, 10), (10, 20, 30, 50, 75, 100, 150, 200, 300)])
def test_round_labels_do_not_blunt_the_check(write, inputs):
    rows = listed(lambda x: math.pi / 4 * x * x, inputs, 2)
    rows[1][1], rows[2][1], rows[7][1] = "314.61", "706.36", f"{float(rows[7][1]) + 2:.2f}"
    wrong, found, notes = verified(write, rows, "B = pi/4 * A^2")
    assert (wrong, [f["cells"][0]["line"] for f in found], notes) == (3, [2, 3, 8], "")


def test_one_label_that_is_a_fraction_in_decimals(write):
    sizes = (0.1, 0.2, 0.25, 1 / 3, 0.5, 0.6, 0.75, 0.8, 0.9)
    rows = [[f"{x:.2f}", f"{math.sqrt(x):.5f}"] for x in sizes]
    wrong, found, notes = verified(write, rows, "B = sqrt(A)")
    assert (wrong, found) == (0, [])
    assert "0.33 stands for 0.333333" in notes


def test_the_values_of_a_grid_show_the_digits_that_its_labels_lack(write):
    bores = (0.622, 0.824, 1.049, 1.38, 1.61, 2.067, 2.469, 3.068, 4.026)
    rows = [["x", *"23567"]]
    rows += [[f"{x:.2f}", *(f"{x**1.5 * y**0.5:.4f}" for y in (2, 3, 5, 6, 7))] for x in bores]
    right, rows[6][3] = rows[6][3], "6.6460"  # well within the interval of 2.07
    wrong, found, _ = verified(write, rows, **GRID)
    assert (wrong, brief(found)) == (1, [("digit", 7, 4, right)])


def test_a_column_worked_from_the_printed_one_beside_it(write):
    rows = [[str(n), f"{n / 7:.2f}", f"{1 / round(n / 7, 2):.5f}"] for n in range(3, 25)]
    right, rows[8][2] = rows[8][2], "0.63794"  # nearer to that than the formula's 0.63636
    wrong, found, notes = verified(write, rows, ["B = A / 7", "C = 1 / B"])
    assert (wrong, brief(found)) == (1, [("digit", 9, 3, right)])
    assert "C was worked from B as printed" in notes


def test_a_chain_of_columns_each_worked_from_the_last(write):
    rows = []
    for n in range(3, 25):
        first = round(n / 7, 2)
        second = round(1 / first, 3)
        rows.append([str(n), f"{first:.2f}", f"{second:.3f}", f"{second**2:.5f}"])
    wrong, found, notes = verified(write, rows, ["B = A / 7", "C = 1 / B", "D = C**2"])
    assert (wrong, found) == (0, [])
    assert "D was worked from C as printed" in notes


def test_a_wrong_input_leaves_no_finding_on_a_column_worked_from_another(write):
    rows = [[f"{x:g}", f"{x / 7:.1f}", f"{round(x / 7, 1) * 123:.1f}"] for x in range(100, 400, 10)]
    rows[12][0] = "920"
    _, found, notes = verified(write, rows, ["B = A / 7", "C = 123 * B"])
    assert "C was worked from B as printed" in notes
    assert brief(found) == [("label", 13, 1, "220")]
