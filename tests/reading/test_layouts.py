import math

import openpyxl
import pandas as pd
import pytest

import tablegen
from tablegen import TablegenError
from tests.support import savers
from tests.support.tables import (
    GRID,
    REFERENCE,
    brief,
    findings,
    grid,
    joined,
    reference_rows,
    water_page,
)


def spoilt():
    rows = grid()
    rows[4][2] = "90.370"  # for 90.730
    return rows


def transposed(rows):
    return [list(column) for column in zip(*rows, strict=True)]


LAYOUTS = {
    "title and notes": lambda r: [["Table 3", "2024"], [], *r, [], ["Source: page 12"]],
    "a row of totals": lambda r: [*r, ["Total", *["999.999"] * 6]],
    "blank rows": lambda r: [row for line in r for row in (line, [])],
    "units row": lambda r: [r[0], ["(m)"] + ["(l/s)"] * 6, *r[1:]],
    "header of two lines": lambda r: [["", "values of y"], *r],
    "repeated header": lambda r: [*r[:7], [], ["Page 2"], r[0], *r[7:]],
    "repeated header, no break": lambda r: [*r[:7], r[0], *r[7:]],
    "no header on page two": lambda r: [*r[:7], ["(continued)"], *r[7:]],
    "blank corner": lambda r: [["", *r[0][1:]], *r[1:]],
    "named columns": lambda r: [["x", *(f"y = {y}" for y in r[0][1:])], *r[1:]],
    "units in labels": lambda r: [
        ["x", *(f"{y} m" for y in r[0][1:])],
        *([f"{a} mm", *b] for a, *b in r[1:]),
    ],
    "tags first": lambda r: [["tag", *r[0]], *(["pipe", *row] for row in r[1:])],
    "tags last": lambda r: [[*r[0], "note"], *([*row, "ok"] for row in r[1:])],
    "pandas index": lambda r: [["", *r[0]], *([str(i), *row] for i, row in enumerate(r[1:]))],
    "blank first column": lambda r: [["", *row] for row in r],
    "in two parts": lambda r: [*(row[:4] for row in r), [], *(row[:1] + row[4:] for row in r)],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_grid_as_people_lay_it_out(write, layout):
    result = tablegen.verify(write(joined(LAYOUTS[layout](spoilt()))), **GRID).to_dict()
    assert [(t["cells"], t["exact"]) for t in result["tables"]] == [(72, 71)]
    assert [f["cells"][0]["correction"] for f in result["findings"]] == ["90.730"]


LISTS = {
    key: LAYOUTS[key]
    for key in (
        "title and notes",
        "blank rows",
        "units row",
        "repeated header",
        "no header on page two",
        "tags last",
        "blank first column",
    )
} | {
    "no header": lambda r: r[1:],
    "tags first": LAYOUTS["tags first"],
    "across": transposed,
}


@pytest.mark.parametrize("layout", LISTS)
def test_a_list_as_people_lay_it_out(write, layout):
    rows = [["x", *"abcdef"], *spoilt()[1:]]
    result = tablegen.verify(
        write(joined(LISTS[layout](rows))), formula="C = A**1.5 * sqrt(3)"
    ).to_dict()
    assert [(t["cells"], t["exact"]) for t in result["tables"]] == [(12, 11)]


def test_a_lists_columns_go_by_their_headings_in_any_case(write):
    file = write("ROOT (m),N\n1.414,2\n1.732,3\n2.000,4\n")
    assert tablegen.verify(file, formula="root = sqrt(n)").tables["exact"].tolist() == [3]


def test_a_list_folded_across_the_page(write):
    rows = [["n", "root"] * 2] + [
        [f"{n}", f"{n**0.5:.3f}", f"{n + 6}", f"{(n + 6) ** 0.5:.3f}"] for n in range(1, 7)
    ]
    assert tablegen.verify(write(joined(rows)), formula="B = sqrt(A)").tables["exact"].tolist() == [
        12
    ]


@pytest.mark.parametrize(
    "change",
    [
        transposed,
        lambda r: [[cell.upper() for cell in row] for row in r],
        lambda r: [[cell.lower().replace(" ", "") for cell in row] for row in r],
        lambda r: [
            ["Q", *(f"DN{dn} {q}" for dn in (40, 50, 60) for q in ("J k=0.03", "J k=0.1", "V"))],
            *r[3:],
        ],
        lambda r: [[cell or "-" for cell in row] if row[0][:1].isdigit() else row for row in r],
        lambda r: [["", "", "DN 40", "", "", "DN 50", "", "", "DN 60", ""], *r[1:]],
    ],
)
@pytest.mark.long
def test_a_built_in_table_in_other_hands(write, change):
    result = tablegen.verify(write(joined(change(water_page()), "\t"))).to_dict()
    assert [(t["cells"], t["wrong"]) for t in result["tables"]] == [(360, 1)]
    assert len(result["findings"]) == 1


@pytest.mark.parametrize(
    ("name", "counts"), [("weir-bazin", [190, 190]), ("channel-bazin", [252, 252])]
)
def test_a_built_in_table_saved_by_pandas_with_its_index(write, name, counts):
    frame = pd.read_csv(REFERENCE / f"{name}.tsv", sep="\t", dtype=str)
    tables = tablegen.verify(write(frame.to_csv()), table=name).tables
    assert tables[["cells", "exact"]].values.tolist() == [counts]


def test_labels_that_count_from_zero_are_no_index(write):
    file = write(",log,root\n0,-,0.000\n1,0.000,1.000\n2,0.693,1.414\n3,1.099,1.732\n")
    assert tablegen.verify(file, formula="C = sqrt(A)").tables["exact"].tolist() == [4]


def test_units_in_the_header_are_followed(write):
    rows = [[f"{3.6 * float(row[0].replace(',', '.')):.2f}", *row[1:]] for row in water_page()[3:]]
    header = [["Q (m3/h)", *water_page()[0][1:]], *water_page()[1:3]]
    found = findings(write(joined(header + rows, "\t")), table="water-head-loss")
    assert brief(found) == [("digit", 11, 7, "0,66")]


@pytest.mark.parametrize("marker", ["-", "...", "…", "n/a", "N/A", "—", "**"])
def test_markers_for_no_value(write, marker):
    rows = grid()
    rows[2][2] = marker
    assert tablegen.verify(write(joined(rows)), **GRID).tables[
        ["cells", "exact"]
    ].values.tolist() == [[71, 71]]


def test_a_marker_of_ones_own(write):
    rows = grid()
    rows[2][2] = "-999"
    assert tablegen.verify(write(joined(rows)), no_value="-999", **GRID).clean


@pytest.mark.parametrize(
    ("formula", "first"), [("B = 1 + 0.234 * A", 1.234), ("B = 1000 + 234 * A", 1234)]
)
def test_the_formula_settles_a_doubtful_comma(write, formula, first):
    file = write("1\t1,234\n2\t1,468\n3\t1,702\n")
    assert tablegen.read(file, formula=formula)["value"][0] == first


@pytest.mark.parametrize("stored", [(10,), (14, 15), (21,)])
def test_a_workbooks_true_numbers_show_that_its_texts_have_thousands(tmp_path, stored):
    book = openpyxl.Workbook()
    for row in [["n", "cube"], *([n, n**3 if n in stored else f"{n**3:,}"] for n in range(10, 22))]:
        book.active.append(row)
    book.save(file := tmp_path / "cubes.xlsx")
    verification = tablegen.verify(file)
    assert verification.clean
    assert "B = A^3" in str(verification)


def test_a_comma_that_nothing_settles_names_the_option(write):
    file = write(joined([[str(n), f"1,{100 + n}"] for n in range(9)], "\t"))
    for options in ({"smooth": True}, {"formula": "B = 1e8 + A"}):
        with pytest.raises(TablegenError, match="--decimal"):
            tablegen.verify(file, **options)
    assert tablegen.verify(file, smooth=True, decimal="comma").clean


def document():
    prose = "Some words about pipes, from 1989, with 2 numbers.\n\n"
    other = savers.aligned([["n", "square"], *([str(n), str(n * n)] for n in range(1, 9))])
    pages = [
        (REFERENCE / f"{name}.tsv").read_text(encoding="utf-8")
        for name in ("weir-bazin", "valve-plug")
    ]
    return (
        prose
        + pages[0]
        + "\n"
        + prose
        + other
        + "\n"
        + prose
        + savers.markdown(water_page())
        + "\n"
        + prose
        + pages[1]
    )


def test_tables_are_found_in_running_text(write):
    text = document()
    result = tablegen.verify(write(text, "book.txt")).to_dict()
    assert {t["name"]: t["cells"] for t in result["tables"]} == {
        "weir-bazin": 190,
        "water-head-loss": 360,
        "valve-plug": 8,
        "book 2": 8,
    }
    assert result["tables"][-1]["formulas"] == ["B = A^2"]
    ((_, line, _, _),) = brief(result["findings"])
    assert text.split("\n")[line - 1].startswith("| 1,30 |")


def test_a_named_table_is_picked_out_of_a_document(write):
    text = "".join(
        (REFERENCE / f"gas-{p}-pressure.tsv").read_text(encoding="utf-8") + "\nWords\n\n"
        for p in ("high", "low")
    )
    assert tablegen.verify(write(text), table="gas-low-pressure").tables["cells"].tolist() == [134]


def test_a_formula_takes_the_table_that_it_fits_or_one_is_picked(write):
    tables = [
        [["x", name], *([str(x), f"{f(x):.4f}"] for x in range(1, 9))]
        for name, f in (("root", math.sqrt), ("log", math.log))
    ]
    file = write("\nAnother\n".join(map(joined, tables)))
    result = tablegen.verify(file, formula="B = log(A)").to_dict()
    assert [(t["at"], t["exact"]) for t in result["tables"]] == [("12-20", 8)]
    assert [table["heading"] for table in result["unplaced"]] == ["x | root"]
    with pytest.raises(
        TablegenError, match=r"(?s)2 tables .*--at or --pick.*1\. .*root.*2\. .*Another"
    ):
        tablegen.verify(file, formula="B = sin(A)")
    assert tablegen.verify(file, formula="B = log(A)", pick=2).clean


def test_an_unknown_table_is_not_taken_for_a_built_in_one(write):
    rows = reference_rows("weir-bazin")
    other = rows[1:2] + [
        [h, *(f"{math.sin(9 * float(h.replace(',', '.')) * j) + 2 + j / 7:.3f}" for j in range(10))]
        for h, *_ in rows[3:]
    ]
    result = tablegen.verify(write(joined(other, "\t")))
    assert set(result.tables["method"]) == {"neighbours"}
    assert result.clean


def test_a_header_with_no_corner_cell(write):
    rows = spoilt()
    assert brief(findings(write(joined([rows[0][1:], *rows[1:]])), **GRID)) == [
        ("transposition", 5, 3, "90.730")
    ]


def test_values_are_never_taken_for_a_header(write):
    with pytest.raises(TablegenError, match="no header row"):
        tablegen.verify(write(joined(grid()[1:])), **GRID)


@pytest.mark.parametrize("repeat", ["", '"'])
def test_a_label_that_stands_once_for_several_rows(write, repeat):
    rows = [
        [str(d) if q == 1 else repeat, str(q), f"{7 * q / d:.3f}"]
        for d in (10, 20, 30)
        for q in (1, 2, 3)
    ]
    file = write(savers.aligned([["D", "Q", "V"], *rows]), "table.txt")
    assert tablegen.verify(file, formula="V = 7 * Q / D").tables["exact"].tolist() == [9]


ROOTS = "n\t\troot\n10\t\t3.162\n15\t\t3.873\n20\t4.742\n25\t5.000\n"


@pytest.mark.parametrize(
    "text",
    [
        ROOTS,
        ROOTS.replace("\t\t", "\t").replace("\t", "........ "),
        "n,root,sq\n1,2,3\n10,3.162,100\n15,3.873,225\n20,4.742,400\n25,5.000,625\n",
        "n,root\n≤ 10,3.162\n15 m,3.873\n20a,4.742±0.001\n25,5.000\n",
        " n   root\n10  3.162\n15  3.873\n\n- 12 -\n n   root\n20  4.742\n25  5.000\n",
    ],
    ids=["padding tabs", "leaders", "numbered columns", "adorned", "page number"],
)
def test_lists_as_they_are_typed(write, text):
    tables = tablegen.verify(write(text, "table.txt"), formula="B = sqrt(A)").tables
    assert tables[["cells", "exact", "wrong"]].values.tolist() == [[4, 3, 1]]


def test_a_row_of_nothing_but_misread_letters_is_not_dropped(write):
    text = "10  3.162\n15  3.873\n20  4.472\n4S  6.7OB\n"
    found = findings(write(text, "ocr.txt"), formula="B = sqrt(A)")
    assert brief(found) == [("label", 4, 1, "45"), ("unreadable", 4, 2, "6.708")]


def test_a_page_without_its_header_keeps_its_blank_columns(write):
    rows = grid()
    for row in rows[7:]:
        row[1] = row[-1] = ""
    lines = savers.aligned(rows).splitlines()
    text = "\n".join([*lines[:7], "", "A handbook", "Chapter four", "", *lines[7:], ""])
    tables = tablegen.verify(write(text, "pages.txt"), **GRID).tables
    assert tables[["cells", "exact"]].values.tolist() == [[60, 60]]


def test_a_named_row_of_dashes_does_not_end_a_table(write):
    rows = [[f"lot {chr(97 + n)}", str(n), str(n * n), str(n**3)] for n in range(2, 12)]
    rows[4][1:] = ["--"] * 3
    text = savers.aligned([["lot", "side", "area", "volume"], *rows])
    tables = tablegen.verify(write(text, "lots.txt"), formula=["C = B^2", "D = B^3"]).tables
    assert tables[["cells", "exact"]].values.tolist() == [[18, 18]]


def test_a_minus_may_be_held_off_its_label_by_a_fixed_space(write):
    rows = [
        [f"t = {'−' * (t < 0)}\xa0{abs(t)} °C", f"{1.8 * t + 32:.1f}"] for t in range(-30, 31, 5)
    ]
    tables = tablegen.verify(write(joined(rows)), formula="B = 1.8 * A + 32").tables
    assert tables[["cells", "exact"]].values.tolist() == [[13, 13]]


def test_fortran_leaves_a_blank_for_the_plus_of_an_exponent(write):
    text = "".join(f" 0.{n}00E 02  0.{n * n}0E 04\n" for n in range(4, 10)).replace("490", "940")
    assert brief(findings(write(text, "run.txt"), formula="B = A^2")) == [
        ("transposition", 4, 2, "0.490E 04")
    ]


def test_a_last_row_that_lacks_only_blanks_is_not_cut_short(write):
    text = "".join(f"{n}\t{n * n}\t\t\n" for n in range(1, 9)).rstrip()
    assert tablegen.verify(write(text, "squares.txt"), formula="B = A^2").clean
