"""A value that may be right for a reason that the table does not show is never overwritten."""

import math
from fractions import Fraction

import openpyxl
import pytest

import tablegen
from tests.support.tables import brief, findings, joined, reference_rows

AREA = "B = pi * A^2 / 4"
SIZES = (10, 15, 20, 25, 32, 40, 50, 65, 80, 100)
WEIR = {"formula": "1.77 * b * h^1.5", "rows": "h", "columns": "b"}


def judged(write, rows, /, **options):
    """The findings, the count of wrong values, and whether `--fix` leaves the table as it is."""
    verification = tablegen.verify(file := write(joined(rows)), **options)
    copy = verification.fix(file.with_stem("fixed")).path.read_text(encoding="utf-8")
    result = verification.to_dict()
    return result["findings"], result["tables"][0]["wrong"], copy == joined(rows)


def areas(sizes, true, decimals):
    return [[str(d), f"{math.pi / 4 * true.get(d, d) ** 2:.{decimals}f}"] for d in sizes]


@pytest.mark.parametrize(
    ("sizes", "label", "true", "decimals"),
    [(SIZES, 32, 31.75, 1), (range(1, 11), 5, 5.047, 3), (range(10, 65, 5), 40, 40.3, 1)],
)
def test_a_nominal_size_in_a_list(write, sizes, label, true, decimals):
    (finding,), wrong, kept = judged(write, areas(sizes, {label: true}, decimals), formula=AREA)
    assert (finding["certainty"], wrong, kept) == ("doubtful", 0, True)
    assert f"A {label} stands for {true}" in finding["message"]


def test_even_steps_yield_to_no_input_of_many_digits(write):
    rows = areas(range(1, 11), {5: 5.04736}, 3)
    (finding,), wrong, kept = judged(write, rows, formula=AREA)
    assert (finding["certainty"], wrong, kept) == ("sure", 1, False)


def test_a_right_value_in_the_same_row_vouches_for_the_label(write):
    rows = [[*row, f"{math.pi * int(row[0]):.2f}"] for row in areas(SIZES, {32: 31.75}, 1)]
    found, wrong, _ = judged(write, rows, formula=[AREA, "C = pi * A"])
    assert (brief(found), wrong) == ([("unexplained", 5, 2, "804.2")], 1)


@pytest.mark.parametrize("true", [31.75, 31.7])
def test_a_nominal_size_with_two_values(write, true):
    rows = areas(SIZES, {32: true}, 2)
    rows = [[d, area, f"{math.pi * (true if d == '32' else int(d)):.3f}"] for d, area in rows]
    found, wrong, kept = judged(write, rows, formula=[AREA, "C = pi * A"])
    assert ({f["certainty"] for f in found}, wrong, kept) == ({"doubtful"}, 0, True)


@pytest.mark.parametrize(("shown_as", "scale"), [("0", 1), ("0%", 0.01), ("0,", 1000)])
def test_a_workbook_is_judged_at_its_stored_inputs(tmp_path, shown_as, scale):
    book = openpyxl.Workbook()
    for row, d in enumerate([1, 2, 3, 4, 5, 6.407, 7, 8.2, 9, 10], 1):
        book.active.cell(row, 1, d * scale).number_format = shown_as
        book.active.cell(row, 2, 0.7854 * d * d).number_format = "0.000"
    book.active["B8"] = 52.18  # for 0.7854 × 8.2² = 52.810
    book.save(file := tmp_path / "areas.xlsx")
    (finding,) = findings(file, formula="B = 0.7854 * A^2")
    assert (finding["kind"], finding["cells"][0]["correction"]) == ("transposition", "52.810")


@pytest.mark.parametrize("laminar", [[2000], [1000, 2000]])
def test_the_first_rows_may_follow_another_law(write, laminar):
    rows = [[str(re), f"{64 / re:.4f}"] for re in laminar]
    rows += [
        [f"{k}000", f"{0.3164 / (1000 * k) ** 0.25:.4f}"] for k in (4, 6, 8, 10, 20, 40, 60, 80)
    ]
    found, wrong, kept = judged(write, rows, formula="B = 0.3164 / A^0.25")
    assert ({f["certainty"] for f in found}, wrong, kept) == ({"doubtful"}, len(laminar), True)


@pytest.mark.parametrize(
    ("row", "printed", "certainty"),
    [(11, "3.00", "doubtful"), (11, "3.21", "sure"), (9, "2.48", "sure")],
)
def test_only_an_unexplained_value_at_the_end_may_be_capped(write, row, printed, certainty):
    rows = [[str(q), f"{0.26 * q:.2f}"] for q in range(1, 13)]
    rows[row][1] = printed
    (finding,), wrong, kept = judged(write, rows, formula="B = 0.26 * A")
    assert (finding["certainty"], wrong, kept) == (certainty, 1, certainty == "doubtful")


def weir(labels, true):
    heads = (0.2, 0.4, 0.6, 0.8, 1, 1.2)
    return [["h", *labels], *([str(h), *(f"{1.77 * b * h**1.5:.3f}" for b in true)] for h in heads)]


def test_a_column_that_fits_a_finer_label_has_no_bias(write):
    found, wrong, _ = judged(write, weir("12346", (1, 2, 3.75, 4, 6)), **WEIR)
    assert (brief(found), wrong) == ([("label", 1, 4, "3.75")], 0)


def test_a_nominal_size_over_a_column(write):
    (finding,), wrong, kept = judged(write, weir("12346", (1, 2, 3.068, 4, 6)), **WEIR)
    assert (finding["kind"], finding["certainty"], wrong, kept) == ("label", "doubtful", 0, True)
    assert "may stand for 3.068" in finding["message"]


def test_one_fraction_among_decimals_sets_no_style(write):
    rows = weir(["1/2", "0.8", "1.2", "1.9", "2.4"], (0.5, 0.8, 1.2, 1.6, 2.4))
    assert brief(judged(write, rows, **WEIR)[0]) == [("label", 1, 5, "1.6")]


@pytest.mark.parametrize("typed", ["0.00014", "0.000143"])
def test_a_constant_that_the_user_rounded_is_a_note(write, typed):
    text = joined([str(x), f"{x / 7000:.7f}"] for x in range(100, 2000, 100))
    result = tablegen.verify(write(text), formula=f"B = {typed} * A").to_dict()
    assert result["findings"] == []
    assert f"uses 0.000142857 (1/7000) for {typed} " in result["tables"][0]["notes"][0]


def test_a_constant_cut_to_one_figure_is_a_bias_with_the_right_factor(write):
    rows = [[str(x), f"{0.64 * x:.2f}"] for x in range(1, 20)]
    result = tablegen.verify(write(joined(rows)), formula="B = 0.6 * A").to_dict()
    assert [f["factor"] for f in result["findings"]] == [pytest.approx(0.64 / 0.6)]
    assert "truncated" not in str(result["tables"])


@pytest.mark.parametrize("gap", ["-", " "])
def test_values_in_fractions_are_held_to_their_finest_part(write, gap):
    def corners(flats):
        whole, part = divmod(Fraction(round(flats * 1.1547 * 32), 32), 1)
        return f"{whole}{gap}{part}" if part else f"{whole}"

    rows = [[f"{n / 4}", corners(n / 4)] for n in range(4, 30)]
    assert rows[8] == ["3.0", f"3{gap}15/32"]
    rows[8][1] = f"3{gap}25/32"
    text = "flats,corners\n" + "".join(f"{a},{b}\n" for a, b in rows)
    result = tablegen.verify(write(text), formula="B = 1.1547 * A")
    (finding,) = result.to_dict()["findings"]
    assert finding["cells"][0]["correction"] == f"3{gap}15/32"
    assert result.tables["exact"].sum() == 25


def test_values_under_an_unread_label_are_no_copies_of_their_neighbours(write):
    rows = reference_rows("weir-bazin")
    rows[1][10] = "deep"  # at low heads, an infinite crest gives the same as one of 2 m
    result = tablegen.verify(write(joined(rows, "\t")), table="weir-bazin").to_dict()
    assert (result["findings"], result["tables"][0]["unchecked"]) == ([], 20)
