"""Each printer's convention, on a table computed here with one wrong cell."""

import math
from fractions import Fraction
from itertools import pairwise

import pytest

import tablegen
from tests.support.tables import GRID, grid, joined


def verdict(write, rows, separator=",", /, **options):
    """The count of values checked, each wrong text with its correction, and how it was read."""
    result = tablegen.verify(write(joined(rows, separator)), **options).to_dict()
    (table,) = result["tables"]
    left_out = sum(one["numbers"] for one in table["left_out"])
    assert table["numbers"] == table["cells"] + table["labels"] + left_out
    cells = [(c["printed"], c["correction"]) for f in result["findings"] for c in f["cells"]]
    return table["cells"] - table["unchecked"], cells, "; ".join(table["read_as"])


def spoilt():
    rows = grid()
    rows[4][2] = "90.370"
    return rows


SWAPPED = [("90.370", "90.730")]
GRIDS = {
    "tall header": lambda r: [["", "Width"], r[0], *[["", "a", "b"]] * 9, *r[1:]],
    "nominal sizes above": lambda r: [["size", *"123456"], *r],
    "nominal sizes below": lambda r: [r[0], ["size", *"123456"], *r[1:]],
    "nominal sizes beside": lambda r: [
        ["size", *r[0]],
        *([f"{9 + i}", *x] for i, x in enumerate(r[1:])),
    ],
    "a number in the heading of the labels": lambda r: [
        *(["", word, *[""] * 6] for word in ("Head", "of water", "at")),
        ["size", "212", *r[0][1:]],
        *([f"{9 + i}", *x] for i, x in enumerate(r[1:])),
    ],
    "labels at the right": lambda r: [[*row[1:], row[0]] for row in r],
    "header at the foot": lambda r: [*r, r[0]],
    "number in the corner": lambda r: [["1900", *r[0][1:]], *r[1:]],
    "wrapped headings": lambda r: [
        ["x", "2 m", "width", "4 m", "width", "6 m", "width"],
        ["", "wide", "3 m", "wide", "5 m", "wide", "7 m"],
        *r[1:],
    ],
    "two numbers in a label": lambda r: [["x", *(f"1 in {y}" for y in r[0][1:])], *r[1:]],
    "another column at the end": lambda r: [[*r[0], "Price per 100"], *([*x, "55"] for x in r[1:])],
    "folded": lambda r: [r[0] * 2, *(a + b for a, b in zip(r[1:7], r[7:], strict=True))],
    "header only at the foot": lambda r: [*r[1:], r[0]],
    "many named rows, then units": lambda r: [
        *(
            [name, *(f"{i}.{y}" for y in range(6))]
            for i, name in enumerate(["Size", "Outside", "Wall", "Area"])
        ),
        ["Bore", *r[0][1:]],
        ["gpm", *["ft/s"] * 6],
        *r[1:],
    ],
    "a line above each": lambda r: [r[0], *(x for row in r[1:] for x in (["", *["1.5"] * 6], row))],
    "a line below each": lambda r: [
        r[0],
        *(x for row in r[1:] for x in ([row[0], *["1.5"] * 6], ["", *row[1:]])),
    ],
    "tagged lines": lambda r: [
        ["x", "", *r[0][1:]],
        *(x for a, *b in r[1:] for x in ([a, "V", *["1.5"] * 6], [a, "Q", *b])),
    ],
    "two columns a label": lambda r: [
        ["x", *(x for y in r[0][1:] for x in (y, ""))],
        ["", *["V", "Q"] * 6],
        *([a, *(x for value in b for x in ("1.5", value))] for a, *b in r[1:]),
    ],
    "a second grid on the same labels": lambda r: [
        [*r[0], *r[0][1:]],
        *([a, *(f"{1.2 * i + float(a):.3f}" for i in range(6)), *b] for a, *b in r[1:]),
    ],
    "differences": lambda r: [[*r[0], "1", "2"], *([*row, "3", "7"] for row in r[1:])],
}


@pytest.mark.parametrize("layout", GRIDS)
def test_a_grid(write, layout):
    assert verdict(write, GRIDS[layout](spoilt()), **GRID)[:2] == (72, SWAPPED)


def logarithms(number, differences):
    """To seven places, with the first differences for a step of 10, and the next ones."""
    series, cells = [round(1e7 * math.log10(number + 10 * step)) for step in range(4)], []
    for _ in range(differences):
        series = [b - a for a, b in pairwise(series)]
        cells.append(str(abs(series[0])))
    return [f"{math.log10(number):.7f}", *cells]


LOGARITHMS = {"formula": "log10(x + y)", "rows": "x", "columns": "y"}
DIFFERENCES = ["1st diff.,2d.,3d.", "Diff.,2d.", "1st,2nd", "1re,2e", "Δ1,Δ2", "Diff. for 10"]


@pytest.mark.parametrize("headings", DIFFERENCES)
def test_the_heading_of_differences_is_no_label(write, headings):
    headings, ys = headings.split(","), (0, 3, 6)
    rows = [["N", *(text for y in ys for text in (str(y), *headings))]]
    for x in range(100, 250, 10):
        rows.append([str(x), *(text for y in ys for text in logarithms(x + y, len(headings)))])
    assert verdict(write, rows, **LOGARITHMS) == (45, [], "columns of differences follow")


@pytest.mark.parametrize("options", [LOGARITHMS, {"smooth": True}])
def test_a_second_difference_may_seem_to_go_on_from_the_labels(write, options):
    ys = (0, 0.25, 0.5, 0.75)
    rows = [["N", *map(str, ys), "Diff.", "2d."]]
    for x in range(100, 250, 10):
        rows.append([str(x), *(logarithms(x + y, 0)[0] for y in ys), *logarithms(x, 2)[1:]])
    assert verdict(write, rows, **options) == (60, [], "columns of differences follow")


def test_a_list_with_differences_is_no_grid(write):
    rows = [["N", "Log.", "1st diff.", "2d.", "3d."]]
    rows += [[str(x), *logarithms(x, 3)] for x in range(100, 250, 10)]
    rows[8][1] = "2.2034489"
    assert verdict(write, rows, smooth=True)[1:] == ([("2.2034489", "2.2304489")], "")


@pytest.mark.parametrize(
    ("labels", "options"),
    [
        ("1st,2d,3d,4th", {"smooth": True}),
        ("0,1st,2d,3d", {"smooth": True}),
        ("1/4,1/2,1d.,2d.,3d.", {"smooth": True}),
        ("D 1/2,D 3/4,D 1,D 2,D 3", {"smooth": True}),
        ("0,1,2d.,3d.", LOGARITHMS),
    ],
)
def test_ordinals_pence_and_diameters_may_be_labels(write, labels, options):
    labels = labels.split(",")
    ys = [Fraction(label.strip("D sthd.")) for label in labels]
    rows = [[str(x), *(logarithms(x + y, 0)[0] for y in ys)] for x in range(100, 250, 10)]
    assert verdict(write, [["N", *labels], *rows], **options) == (15 * len(ys), [], "")


def test_a_first_column_with_no_label_stands_for_zero(write):
    rows = [["x", "", "1/4", "1/2"]]
    rows += [[f"{x}", *(f"{(x + f) ** 1.5:.3f}" for f in (0, 0.25, 0.5))] for x in range(1, 9)]
    options = {"formula": "(x + f)**1.5", "rows": "x", "columns": "f"}
    assert verdict(write, rows, **options) == (24, [], "the first column of values stands for 0")


def test_labels_and_values_with_different_marks(write):
    rows = [["x", "1,000", "2,000", "5,000"]]
    rows += [
        [f"{x}", *(f"{x / y * 7:.4f}".replace(".", ",") for y in (1e3, 2e3, 5e3))]
        for x in range(31, 38)
    ]
    assert verdict(write, rows, ";", formula="7 * x / y", rows="x", columns="y")[:2] == (21, [])


def blocks():
    rows = [["x", "2", "3", "5"]]
    for head in (1.5, 4, 9):
        rows += [[], [f"Table 7: head of {head} m in a 40 mm pipe"]]
        rows += [[f"{x}", *(f"{x * y * head**0.5:.2f}" for y in (2, 3, 5))] for x in range(11, 16)]
    return rows


def test_a_third_input_in_the_captions(write):
    rows = blocks()
    rows[11][2] = "27.00"
    options = GRID | {"formula": "x * y * sqrt(h)", "blocks": "h"}
    assert verdict(write, rows, **options)[:2] == (45, [("27.00", "72.00")])


@pytest.mark.parametrize("header_again", [False, True])
def test_a_wrong_caption_is_a_wrong_label(write, header_again):
    rows = blocks()
    rows[16] = ["Table 7: head of 6 m in a 40 mm pipe"]  # for 9
    if header_again:
        rows = [x for row in rows[1:] for x in ([row, rows[0]] if len(row) == 1 else [row])]
    options = GRID | {"formula": "x * y * sqrt(h)", "blocks": "h"}
    (finding,) = tablegen.verify(write(joined(rows)), **options).to_dict()["findings"]
    assert (finding["kind"], finding["cells"][0]["expected"]) == ("label", 9)


def test_blocks_of_another_input_are_not_called_wrong(write):
    result = tablegen.verify(write(joined(blocks())), **GRID | {"formula": "2 * x * y"})
    assert result.clean
    assert result.tables["exact"].sum() == 15
    assert "40 numbers not checked" in str(result) and "--blocks" in str(result)


def test_a_third_input_in_a_column_or_a_row_of_labels(write):
    options = GRID | {"formula": "x * y * sqrt(h)", "blocks": "h"}
    points = [(h, x) for h in (2, 7) for x in (11, 12, 13)]
    beside = [["h", "x", "2", "3"]]
    beside += [
        [f"{h}" * (x == 11), f"{x}", *(f"{x * y * h**0.5:.2f}" for y in (2, 3))] for h, x in points
    ]
    above = [["", "h = 2", "", "", "h = 7", "", ""], ["x", *["11", "12", "13"] * 2]]
    above += [[f"{x}", *(f"{x * y * h**0.5:.2f}" for h, y in points)] for x in (2, 3)]
    assert verdict(write, beside, **options)[:2] == verdict(write, above, **options)[:2] == (12, [])


def roots(count=12):
    rows = [[f"{n}", f"{n**0.5:.4f}"] for n in range(2, 2 + count)]
    rows[8][1] = "3.1263"
    return rows


LISTS = {
    "folded with no header": lambda r: [
        a + b + c for a, b, c in zip(r, r[4:], r[8:], strict=False)
    ],
    "folded along the rows": lambda r: [a + b for a, b in zip(r[::2], r[1::2], strict=True)],
    "a short last fold": lambda r: [
        ["n", "root"] * 2,
        *(r[i] + (r[7:] + [[]] * 2)[i] for i in range(7)),
    ],
    "across, in two strips": lambda r: [
        [name, *(row[c] for row in part)] for part in (r[:6], r[6:]) for c, name in enumerate("ny")
    ],
    "inputs beside it": lambda r: [
        ["n", "root", "", "g", "9.81"],
        [*r[0], "", "name", "unit"],
        [*r[1], "", "nu", "1.3"],
        *r[2:],
    ],
    "differences between the rows": lambda r: [x for row in r for x in (row, ["", "", "17"])],
    "a number in the header": lambda r: [["n", "per"], ["100 feet", "in feet"], *r],
    "a column of ranges": lambda r: [[*row, "50 to 100"] for row in r],
}


@pytest.mark.parametrize("layout", LISTS)
def test_a_list(write, layout):
    found = verdict(write, LISTS[layout](roots()), formula="B = sqrt(A)")
    assert found[:2] == (12, [("3.1263", "3.1623")])


def test_a_fold_under_the_same_header_is_checked_however_wrong(write):
    rows = [["n", "root"] * 2] + [
        [f"{n}", f"{n**0.5:.3f}", f"{n + 9}", f"{n * 1.7:.3f}"] for n in range(2, 9)
    ]
    result = tablegen.verify(write(joined(rows)), formula="B = sqrt(A)")
    assert not result.passed
    assert result.tables["cells"].tolist() == [14]


def test_units_and_dittos_after_values_stay(write, tmp_path):
    rows = [[f"{x} ft.", f"{62.5 * x:.1f} " + ("lbs." if x == 1 else "„")] for x in range(1, 9)]
    rows[3][1] = "520.0 „"
    found = verdict(write, rows, ";", formula="B = 62.5 * A")
    assert found[:2] == (8, [("520.0 „", "250.0 „")])


def test_leading_digits_omitted_down_a_column(write):
    rows = [
        [f"{x / 50:.2f}", f"{math.sin(x / 50):.4f}"[1 if x % 5 == 0 else 2 :]]
        for x in range(10, 30)
    ]
    rows[2][1] = "2737"
    found = verdict(write, rows, formula="B = sin(A)")
    assert found == (20, [("2737", "2377")], "leading digits are carried down")


def test_one_lost_point_is_a_misprint_and_no_convention(write):
    rows = [[f"{x}", f"{x**0.5:.3f}"[(x == 7) :]] for x in range(4, 20)]
    assert verdict(write, rows, formula="B = sqrt(A)")[1] == [(".646", "2.646")]


def test_a_few_lost_digits_in_a_short_list_are_misprints(write):
    rows = [[f"{x}", f"{x * 2.13:.1f}"[x in (13, 14, 17) :]] for x in range(11, 20)]
    found = verdict(write, rows, formula="B = 2.13 * A")[1]
    assert found == [("7.7", "27.7"), ("9.8", "29.8"), ("6.2", "36.2")]


def test_leading_digits_omitted_along_rows_of_logarithms(write):
    rows = [["N", *"0123456789"]]
    for n in range(200, 206):
        full = [f"{math.log10((10 * n + d) / 1000):.5f}"[2:] for d in range(10)]
        rows.append([f"{n}", full[0], *("*" * (t[:2] != full[0][:2]) + t[2:] for t in full[1:])])
    options = {"formula": "1e5 * log10((10 * n + d) / 1000)", "rows": "n", "columns": "d"}
    assert verdict(write, rows, **options)[:2] == (60, [])


def test_whole_numbers_and_degrees_are_carried_on(write):
    quarters = [
        [["{}", "1/4", "1/2", "3/4"][q % 4].format(q // 4), f"{(q / 4) ** 2:.4f}"]
        for q in range(4, 17)
    ]
    assert verdict(write, quarters, formula="B = A**2")[:2] == (13, [])
    angles = [
        [f"{m // 60}° 0′" if m % 60 == 0 else f"{m % 60}′", f"{math.sin(math.radians(m / 60)):.5f}"]
        for m in range(600, 780, 20)
    ]
    assert verdict(write, angles, formula="B = sin(radians(A))")[:2] == (9, [])


@pytest.mark.parametrize("zeros", [["0000", "000", "00", "0"], ["4/0", "3/0", "2/0", "1/0"]])
def test_gauges_below_one(write, zeros):
    labels = [*zeros, *"12345"]
    rows = [[label, f"{0.005 * 92 ** ((39 - i) / 39):.4f}"] for i, label in enumerate(labels)]
    assert verdict(write, rows, formula="B = 0.005 * 92**((36 - A) / 39)")[:2] == (9, [])


def test_a_label_amid_its_rows(write):
    rows = [
        [f"{d}" * (q == 2), f"{q}", f"{7 * q / d:.3f}"] for d in (10, 20, 30) for q in (1, 2, 3)
    ]
    assert verdict(write, [["D", "Q", "V"], *rows], formula="V = 7 * Q / D")[:2] == (9, [])


def test_a_logarithm_with_a_barred_characteristic(write):
    rows = [
        [f"{x / 10}", f"1\u0304.{1 + math.log10(x / 10):.4f}".replace("0.", "", 1)]
        for x in range(2, 10)
    ]
    assert verdict(write, rows, formula="B = log10(A)")[:2] == (8, [])


def test_a_table_of_products_whose_labels_look_like_its_values(write):
    rows = [[f"{a * b}" for b in range(1, 8)] for a in range(1, 8)]
    assert verdict(write, rows, formula="a * b", rows="a", columns="b")[:2] == (36, [])


@pytest.mark.parametrize(("title", "start"), [("SQUARES", 30), ("", 2)])
def test_a_page_with_the_same_header_and_another_title_or_start_is_another_table(
    write, title, start
):
    squares = [[f"{n}", f"{n * n}"] for n in (start + 0.5 * i for i in range(-1, 30))]
    rows = [["ROOTS"], ["n", "y"], *roots(), [], [title], ["n", "y"], *squares]
    assert verdict(write, rows, formula="B = sqrt(A)")[:2] == (12, [("3.1263", "3.1623")])


def test_labels_at_the_top_of_a_second_header(write):
    header, *body = spoilt()
    pages = [
        [
            ["", *(f"y = {y}" for y in header[a:b])],
            ["x", *["flow"] * 3],
            *(r[:1] + r[a:b] for r in body),
            [],
        ]
        for a, b in ((1, 4), (4, 7))
    ]
    assert verdict(write, pages[0] + pages[1], **GRID)[:2] == (72, SWAPPED)


def test_points_omitted_in_a_column_that_falls_below_one(write):
    whole = [f"{math.cosh(0.8) * math.cos(y / 10):.4f}".lstrip("0") for y in range(5, 16)]
    texts = [text if index in (3, 7) else text.lstrip(".") for index, text in enumerate(whole)]
    texts.append("0000")
    labels = [f"{y / 10}" for y in range(5, 16)] + ["½π"]
    rows = list(map(list, zip(labels, texts, strict=True)))
    assert verdict(write, rows, formula="B = cosh(0.8) * cos(A)")[:2] == (12, [])


def test_a_row_that_numbers_the_columns_above_a_subheading(write):
    rows = [
        ["n", "root", "note"],
        ["1", "2", "3"],
        ["Small numbers"],
        *([*r, "5"] for r in roots()[1:]),
    ]
    assert verdict(write, rows, formula="B = sqrt(A)")[:2] == (11, [("3.1263", "3.1623")])


def test_a_last_row_that_fits_nothing_is_never_overwritten(write, tmp_path):
    file = write(joined([*grid(), ["23", "7.31", "8.93", "9.47", "1.03", "1.19", "1.27"]]))
    result = tablegen.verify(file, **GRID)
    assert [f["kind"] for f in result.to_dict()["findings"]] == ["row"]
    assert not result.passed
    assert result.fix(tmp_path / "copy.csv").path.read_bytes() == file.read_bytes()


def test_folds_of_other_steps_and_headings_beside_a_stray_cell(write):
    rows = [["T", "root", "T2", "root", ""]]
    rows += [
        [*row, f"{5 + i / 10}", f"{(5 + i / 10) ** 0.5:.4f}", "7" * (i == 3)]
        for i, row in enumerate(roots())
    ]
    assert verdict(write, rows, formula="B = sqrt(A)")[:2] == (24, [("3.1263", "3.1623")])


def test_a_column_of_a_few_spanning_cells_takes_no_letter(write):
    rows = [["name", "low", "", "high", "sum"]]
    rows += [["p", f"{n}", "", f"{n * n}", f"{n + n * n}"] for n in range(11, 20)]
    rows.insert(4, ["q", "", "5 TYP.", "", ""])
    assert verdict(write, rows, formula="D = B + C")[:2] == (9, [])


def test_numbers_parted_by_one_space_in_a_box(write):
    rows = [
        [f"{(n - 32) / 1.8:3.0f} {n} {1.8 * n + 32:3.0f}" for n in (m, m + 500)]
        for m in range(400, 500, 10)
    ]
    found = verdict(write, [["", *row, ""] for row in rows], "|", formula="C = 1.8 * B + 32")
    assert found[:2] == (20, [])


def test_one_slip_carried_down_a_few_rows_is_mended_cell_by_cell(write):
    rows = [[f"{n}", f"{1.8 * n + 32 + (16 <= n <= 19):.1f}"] for n in range(40)]
    found = verdict(write, rows, formula="B = 1.8 * A + 32")[1]
    assert found == [("61.8", "60.8"), ("63.6", "62.6"), ("65.4", "64.4"), ("67.2", "66.2")]


@pytest.mark.parametrize(
    "form",
    [
        lambda x: f"{x:.4e}".replace("e+0", "+").replace("e-0", "-"),
        lambda x: f"{x:.4f}".replace(".", "。"),
        lambda x: f"{x:.4f}".replace(".", ". "),
    ],
    ids=["bare exponent", "ideographic stop", "space after the point"],
)
def test_other_ways_to_print_a_number(write, form):
    rows = [[f"{n}", form(math.exp(n / 2 - 3))] for n in range(12)]
    assert verdict(write, rows, "|", formula="B = exp(A / 2 - 3)")[:2] == (12, [])


@pytest.mark.parametrize(
    ("form", "wrong", "right"),
    [
        ("0.{} + 02", "0.9158 + 02", "0.1958 + 02"),
        ("0.{}E+02", "0.9158E+02", "0.1958E+02"),
        ("{0[0]}{0[1]}″.{0[2]}{0[3]}", "91″.58", "19″.58"),
    ],
)
def test_a_correction_keeps_an_old_notation(write, form, wrong, right):
    rows = [["n", "v"], *([f"{n}", form.format(f"{178 * n}")] for n in range(7, 20))]
    rows[5][1] = wrong
    assert verdict(write, rows, formula="B = 1.78 * A")[:2] == (13, [(wrong, right)])


def test_one_digit_may_stand_for_the_end_of_a_label(write):
    labels = {"0.05": 0.05, "6": 0.06, "8": 0.08, "0.10": 0.1, "12": 0.12, "14": 0.14, "15": 0.15}
    rows = [["x", "y"], *([text, f"{1 / x:.2f}"] for text, x in labels.items())]
    assert verdict(write, rows, formula="B = 1/A") == (7, [], "leading digits are carried down")


def test_a_formula_may_have_nothing_to_do_on_one_page(write):
    rows = [["month", "a", "b", "c", "d"], ["First year"]]
    rows += [["May", f"{n}", f"{n * 3}", "...", "..."] for n in range(41, 47)]
    rows += [
        ["Second year"],
        *(["May", *(f"{n * k}" for k in (1, 3, 2, 14))] for n in range(51, 57)),
    ]
    assert verdict(write, rows, formula=["C = 3 * B", "E = 7 * D"])[:2] == (18, [])


def test_a_conversion_and_its_way_back_are_two_tables(write):
    rows = [["Cent.", "Fahr."], *([f"{c}", f"{1.8 * c + 32:.1f}"] for c in range(12)), []]
    rows += [["Fahr.", "Cent."], *([f"{f}", f"{(f - 32) / 1.8:.1f}"] for f in range(60, 72))]
    assert verdict(write, rows, formula="B = (A - 32) / 1.8")[:2] == (12, [])


def test_named_rows_without_values_under_the_header(write):
    (_, *labels), *body = grid()
    rows = [["", *labels], *([name] for name in ("Ash", "Box", "Elm")), [], []]
    rows += [[f"Kind {chr(65 + i)}", *values] for i, (_, *values) in enumerate(body)]
    given = {"x": [float(row[0]) for row in body]}
    assert verdict(write, rows, **GRID, labels=given)[:2] == (72, [])


def test_whole_numbers_are_carried_from_one_fold_to_the_next(write):
    cells = [
        [f"{n / 10}" if n % 10 == 0 else f".{n % 10}", f"{n * 0.377:.3f}"] for n in range(50, 86)
    ]
    rows = [["t", "v"] * 3, *(cells[i] + cells[i + 12] + cells[i + 24] for i in range(12))]
    assert verdict(write, rows, formula="B = 3.77 * A")[:2] == (36, [])


def test_exact_fractions_are_read_raised_and_corrected_as_fractions(write):
    shares = ["1½", "1⅓", "1¼", "1⅕", "1⅙", "1¹∕₇", "1¾", "1¹⁄₉", "1¹⁄₁₀", "1¹⁄₁₁"]
    rows = [["n", "share"], *([f"{n}", share] for n, share in enumerate(shares, 2))]
    assert verdict(write, rows, formula="B = 1 + 1/A")[:2] == (10, [("1¾", "1⅛")])


def test_a_minus_sign_is_carried_down(write):
    rows = [["C", "F"], *([f"{abs(c)}", f"{abs(1.8 * c + 32):.1f}"] for c in range(-40, 1))]
    rows[1], rows[24][1], rows[5][1] = ["-40", "-40.0"], "+1.4", "23.8"
    assert verdict(write, rows, formula="B = 1.8 * A + 32")[:2] == (41, [("23.8", "32.8")])


def test_a_built_in_table_is_known_by_its_names_and_a_few_round_values(write):
    names = ["Ciment, bois raboté", "Planches, briques, pierres de taille", "Moellons"]
    names += ["Talus dressés ou perreyés", "Talus ordinaires"]
    result = tablegen.verify(
        write(joined([names, [f"k = {k}" for k in (95, 80, 60, 50, 40)]], "\t"))
    )
    assert result.tables["exact"].sum() == 5


@pytest.mark.parametrize("rest", [" m3", " m (3.5)", " in 30"])
def test_a_correction_leaves_the_same_digits_elsewhere_in_the_cell(write, tmp_path, rest):
    rows = [["x", "y"], *([f"{x}{rest}", f"{x**1.5:.3f}"] for x in range(4, 14))]
    expected = joined(rows)
    rows[5][0] = f"3{rest}"
    tablegen.verify(write(joined(rows)), formula="B = A^1.5").fix(tmp_path / "fixed.csv")
    assert (tmp_path / "fixed.csv").read_text() == expected
