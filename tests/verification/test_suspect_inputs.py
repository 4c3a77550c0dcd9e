"""Where a row is inconsistent, any of its cells may be the wrong one."""

import math

import pytest

import tablegen
from benchmarks import detection
from benchmarks.planted_inputs import make_grid, make_list
from tests.support.tables import GRID, brief, findings, grid, joined


def fixed(write, text, **options):
    verification = tablegen.verify(file := write(text), **options)
    copy = verification.fix(file.with_stem("fixed")).path.read_text(encoding="utf-8")
    return verification.to_dict(), copy


def test_an_input_out_of_its_columns_order_is_mended_and_not_the_result(write):
    each = [0.12, 0.17, 0.23, 0.31, 0.37, 0.44, 0.52, 0.61, 0.73, 0.80, 0.94]
    counts = [40, 40, 50, 50, 65, 65, 65, 70, 80, 80, 90]
    rows = [[f"{a:.2f}", str(n), f"{a * n:.1f}"] for a, n in zip(each, counts, strict=True)]
    clean = joined(rows)
    result, copy = fixed(write, clean.replace("0.44", "0.044"), formula="C = A * B")
    assert brief(result["findings"]) == [("label", 6, 1, "0.44")]
    assert result["findings"][0]["message"].startswith("A at B 65: reads 0.044, should be 0.44")
    assert (copy, result["tables"][0]["wrong"]) == (clean, 0)


UNSORTED = [31.7, 12.4, 58.1, 12.4, 77.3, 25.9, 40.2, 66.8, 19.5, 83.6]


def test_where_either_cell_could_be_wrong_both_are_named_and_neither_is_changed(write):
    rows = [[str(x), f"{2 * x:.1f}"] for x in UNSORTED]
    rows[5][1] = "53.8"  # for 51.8, or 25.9 for 26.9
    result, copy = fixed(write, joined(rows), formula="B = 2 * A")
    (finding,) = result["findings"]
    assert finding["certainty"] == "doubtful"
    assert [(c["printed"], c["correction"]) for c in finding["cells"]] == [
        ("53.8", None),
        ("25.9", None),
    ]
    assert "either B should be 51.8, or A should be 26.9" in finding["message"]
    assert (copy, result["tables"][0]["wrong"]) == (joined(rows), 1)


@pytest.mark.parametrize(("column", "printed"), [(0, "26.9"), (1, "53.8")])
def test_a_second_formula_settles_it(write, column, printed):
    rows = [[str(x), f"{2 * x:.1f}", f"{x * x:.2f}"] for x in UNSORTED]
    clean, rows[5][column] = joined(rows), printed
    result, copy = fixed(write, joined(rows), formula=["B = 2 * A", "C = A^2"])
    assert ([f["certainty"] for f in result["findings"]], copy) == (["sure"], clean)


def test_results_that_repeat_beside_a_wrong_input_are_no_copy(write):
    sizes = [4.2, 7.9, 7.9, 3.1, 4.2, 9.6, 3.1, 3.1, 9.6, 4.2]
    rows = [[str(d), f"{math.pi * d:.3f}", f"{d * d:.2f}"] for d in sizes]
    rows[2][0] = "7.3"
    result, copy = fixed(write, joined(rows), formula=["B = pi * A", "C = A^2"])
    assert [c["printed"] for c in result["findings"][0]["cells"]] == ["24.819", "62.41", "7.3"]
    assert copy == joined(rows)


def test_inputs_that_slipped_are_not_mended_by_moving_the_results(write):
    sizes = [1.3, 2.2, 2.9, 4.4, 5.1, 6.7, 7.2, 8.8, 9.4, 11.1, 12.5, 14.2, 15.1, 17.7]
    slipped = [*sizes[:4], *sizes[3:8], *sizes[9:]]
    text = joined([str(x), f"{math.log(true):.4f}"] for x, true in zip(slipped, sizes, strict=True))
    result, copy = fixed(write, text, formula="B = log(A)")
    assert (result["findings"][0]["kind"], result["findings"][0]["certainty"]) == (
        "slip",
        "doubtful",
    )
    assert copy == text.replace("8.8,", "9.4,")  # the one label that no neighbour's value fits


@pytest.mark.parametrize(
    ("labels", "column", "true", "right"),
    [
        (["1/4", "1/2", "3/4", "1", "1-1/4"], 0, 3 / 8, "3/8"),
        (["1/4", "1/2", "3/4", "1", "1-1/4"], 4, 11 / 8, "1-3/8"),
        (['1/4"', '1/2"', '3/4"', '1"', '1 1/4"'], 3, 9 / 8, '1 1/8"'),
        (["¼", "½", "¾", "1", "1¼"], 4, 1.5, "1½"),
        (["0.25", "0.50", "0.75", "1.00", "1.25"], 4, 1.5, "1.50"),
    ],
)
def test_a_column_that_fits_another_label_has_no_bias(write, labels, column, true, right):
    sizes = [true if at == column else (at + 1) / 4 for at in range(5)]
    rows = [["q", *labels]]
    rows += [[str(q), *(f"{9e5 * d**5 / q**2:.1f}" for d in sizes)] for q in (2, 3, 4, 5, 6, 8, 10)]
    found = findings(write(joined(rows, "\t")), formula="9e5*d^5/q^2", rows="q", columns="d")
    assert brief(found) == [("label", 1, column + 2, right)]


def test_a_label_that_was_given_is_never_edited(write):
    text = joined(grid())
    result, copy = fixed(write, text, labels={"y": [2, 3, 4, 5, 6, 9]}, **GRID)
    (finding,) = result["findings"]
    assert (finding["kind"], finding["cells"][0]["correction"], copy) == ("label", None, text)
    assert (finding["cells"][0]["expected"], result["tables"][0]["wrong"]) == (7, 12)


@pytest.mark.parametrize(
    ("make", "inputs"), [(make_grid, True), (make_list, True), (make_list, False)]
)
@pytest.mark.long
def test_planted_errors_are_named_and_no_right_cell_is_changed(make, inputs):
    tally = detection.planted_pages(15, make, seed=12, inputs=inputs)
    assert tally["found"] == tally["errors"] > 12
    assert tally["corrected"] >= 0.7 * tally["found"]
    assert tally["alarms"] == tally["damaged"] == 0
