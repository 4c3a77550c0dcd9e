"""Faults in labels, headers and whole rows, which must not put the blame on right values."""

import math

import pytest

import tablegen
from tests.support import savers
from tests.support.tables import GRID, grid, joined

BLOCKS = {"rows": "x", "columns": "y", "blocks": "h", "formula": "x * y * sqrt(h)"}


def found(result):
    findings = result.to_dict()["findings"]
    return [(f["kind"], f["cells"][0]["printed"], f["cells"][0]["correction"]) for f in findings]


def exact(result):
    return int(result.tables["exact"].sum())


def block(h):
    rows = [[f"{x}", *(f"{x * y * h**0.5:.2f}" for y in (2, 3, 5))] for x in range(11, 16)]
    return [["x", "2", "3", "5"], *rows]


def test_a_letter_for_the_first_label(write):
    rows = [["x", "2", "3"], *([f"{x}", f"{x * 2.2:.2f}", f"{x * 3.3:.2f}"] for x in range(5, 12))]
    rows[1][0] = "S"
    result = tablegen.verify(write(joined(rows)), rows="x", columns="y", formula="1.1 * x * y")
    assert (found(result), exact(result)) == ([("label", "S", "5")], 14)


def test_a_wrong_label_is_found_though_its_copy_at_the_right_is_right(write):
    rows = [[*row, row[0]] for row in block(7)]
    rows[3][0] = "31"
    result = tablegen.verify(write(joined(rows)), rows="x", columns="y", formula="x * y * sqrt(7)")
    assert found(result) == [("label", "31", "13")]


def test_a_column_of_values_never_serves_as_the_labels(write):
    rows = [["x", "1", "2", "3", "4", "5"]]
    rows += [[f"{x}", *(f"{3.33 * y * x**1.5:.2f}" for y in range(1, 6))] for x in range(2, 8)]
    result = tablegen.verify(write(joined(rows)), rows="x", columns="y", formula="x * y")
    assert (exact(result), result.passed) == (0, False)
    assert "folded" not in str(result)


def test_a_foot_that_differs_from_the_header(write):
    rows = grid()
    rows.append([*rows[0][:-1], "99"])
    result = tablegen.verify(write(joined(rows)), **GRID)
    assert [kind for kind, *_ in found(result)] == ["row"]
    assert (exact(result), result.passed) == (72, False)


def test_a_row_that_lost_its_label_is_one_finding(write):
    rows = grid()
    del rows[5][0]
    result = tablegen.verify(write(joined(rows)), **GRID)
    assert [correction for *_, correction in found(result)] == [None]
    assert (exact(result), result.passed) == (66, False)


def test_a_wrong_label_does_not_cost_a_fold_its_check(write):
    def fold(flows):
        sizes = (0.622, 0.824, 1.049)
        body = ([f"{q}", *(f"{0.4085 * q / d**2:.2f}" for d in sizes)] for q in flows)
        return [["gpm", *map(str, sizes)], *body]

    rows = [a + b for a, b in zip(fold(range(1, 7)), fold(range(8, 26, 3)), strict=True)]
    rows[0][1] = "0.122"
    result = tablegen.verify(write(joined(rows)), rows="Q", columns="D", formula="0.4085*Q/D^2")
    assert (found(result), exact(result)) == ([("label", "0.122", "0.622")], 36)


def test_a_misprinted_lead_is_not_carried_along_its_row(write):
    rows = [["N", *"01234"]]
    for n in range(40, 46):
        logs = [f"{math.log10(n + k / 10):.5f}" for k in range(5)]
        rows.append([f"{n}", logs[0], *(text[2:] for text in logs[1:])])
    rows[3][1] = "4.62325"
    result = tablegen.verify(write(joined(rows)), rows="N", columns="k", formula="log10(N + k/10)")
    assert found(result) == [("digit", "4.62325", "1.62325")]


def test_lines_in_brackets_are_left_out(write):
    rows = [["d", "area"]]
    for d in range(1, 7):
        rows += [[f"{d}", f"{math.pi / 4 * d * d:.3f}"], [f"({25 * d})", f"({507 * d * d})"]]
    result = tablegen.verify(write(joined(rows)), formula="B = pi/4 * A^2")
    assert (found(result), exact(result)) == ([], 6)
    assert "12 numbers not checked" in str(result)


def test_blocks_side_by_side(write):
    rows = [["h = 2", "", "", "", "", "h = 7", "", "", ""]]
    rows += [[*a, "", *b] for a, b in zip(block(2), block(7), strict=True)]
    result = tablegen.verify(write(joined(rows)), **BLOCKS)
    assert (found(result), exact(result)) == ([], 30)


def test_a_caption_of_one_letter_on_the_first_line(write):
    text = "\n".join(f"   h = {h}\n\n{savers.aligned(block(h))}" for h in (2, 7))
    assert exact(tablegen.verify(write(text, "t.txt"), **BLOCKS)) == 30


def test_blocks_whose_lines_take_turns(write):
    rows = []
    for h in (2, 7):
        (corner, *labels), *body = block(h)
        rows += [[f"h = {h}"], [corner, "", *labels]]
        for x, *values in body:
            rows += [[x, "V", *(f"{float(v) * 1.04:.2f}" for v in values)], ["", "H", *values]]
    result = tablegen.verify(write(joined(rows)), **BLOCKS)
    assert (found(result), exact(result)) == ([], 30)


def test_pick_counts_grids_and_not_the_lists_before_them(write):
    rows = [["name", "page"], ["A", "1"], ["B", "2"], [], ["d", "area"]]
    rows += [[f"{d}", f"{d * d * 0.785:.2f}"] for d in range(1, 5)]
    rows += [[], ["Sharp"], *block(2), [], ["Broad"], *block(7)]
    options = {"rows": "x", "columns": "y", "formula": "x * y * sqrt(7)", "pick": 2}
    assert exact(tablegen.verify(write(joined(rows)), **options)) == 15


@pytest.mark.parametrize(
    ("cell", "doubt"), [("12.57 m3", "a unit of its own"), ("12566 19635", "run together")]
)
def test_a_cell_that_may_be_right_is_not_corrected(write, tmp_path, cell, doubt):
    rows = [["d", "litres"], *([f"{d}", f"{250 * math.pi * d * d:.0f} l"] for d in range(1, 9))]
    rows[4][1] = cell
    path = write(joined(rows))
    result = tablegen.verify(path, formula="B = 250 * pi * A^2")
    (finding,) = result.to_dict()["findings"]
    assert finding["certainty"] == "doubtful" and doubt in finding["message"]


@pytest.mark.parametrize("cell", ["#DIV/0!", "see note"])
def test_an_error_or_words_for_a_value_do_not_pass(write, cell):
    rows = [["n", "square"], *([f"{n}", f"{n * n}"] for n in range(11, 24))]
    rows[5][1] = cell
    assert not tablegen.verify(write(joined(rows)), formula="B = A^2").passed


def test_a_number_in_a_markdown_link_is_checked(write):
    rows = [["n", "square"], ["-", "-"], *([f"{n}", f"{n * n}"] for n in range(11, 19))]
    rows[5][1] = "[796](notes.md)"
    text = "".join(f"|{'|'.join(row)}|\n" for row in rows)
    result = tablegen.verify(write(text, "t.md"), formula="B = A^2")
    assert (found(result), exact(result)) == ([("digit", "796", "196")], 7)


def test_a_finding_s_place_names_its_table(write):
    path = write(joined([["First"], *block(2), [], ["Second"], *block(7)]))
    assert tablegen.show(path, at="12:3").to_dict()["tables"][0]["caption"] == "Second"


def test_the_name_of_a_row_is_not_replaced_by_a_number(write):
    rows = [["n", "square", "cube"], *([f"{n}", f"{n**2}", f"{n**3}"] for n in range(11, 24))]
    rows[-1][0] = "Last of all"
    result = tablegen.verify(write(joined(rows)), formula=["B = A^2", "C = A^3"])
    assert found(result) == []
    assert '"Last of all" is taken for A 23' in str(result)


def test_given_labels_need_no_header(write):
    options = {"rows": "x", "columns": "y", "labels": {"y": [2, 3, 5]}}
    result = tablegen.verify(write(joined(block(7)[1:])), formula="x * y * sqrt(7)", **options)
    assert (found(result), exact(result)) == ([], 15)


def test_a_page_cut_short_in_a_later_table_is_still_read(write):
    def table(rows):
        return "<table>" + "".join(f"<tr><td>{'<td>'.join(row)}\n" for row in rows)

    page = f"<p>Table 1{table(block(7))}</table><p>Table 2{table(block(2))[:-3]}"
    path, options = write(page, "t.html"), {"rows": "x", "columns": "y"}
    assert tablegen.verify(path, formula="x * y * sqrt(7)", at="Table 1", **options).passed
    cut = tablegen.verify(path, formula="x * y * sqrt(2)", at="Table 2", **options)
    assert ([kind for kind, *_ in found(cut)], exact(cut)) == (["row"], 12)


def test_a_wrong_label_that_goes_unseen_costs_its_row_no_value(write, tmp_path):
    def row(n):
        logs = [f"{1e4 * math.log10(n / 10 + k / 100):.0f}" for k in range(10)]
        return [f"{n}", *logs, *(f"{434 * k / n:.0f}" for k in range(1, 6))]

    rows = [["N", *"123456789", *"12345"], *map(row, range(20, 29))]  # the label 0 is lost
    rows[5][0] = "27"  # for 24
    path = write(savers.aligned([[*rows[0], ""], *rows[1:]]), "t.txt")
    result = tablegen.verify(path, rows="N", columns="k", formula="1e4 * log10(N/10 + k/100)")
    copy = result.fix(tmp_path / "fixed.txt").path.read_text()
    assert not result.passed
    assert [line.split()[1:] for line in copy.splitlines()[-9:]] == [row[1:] for row in rows[1:]]


@pytest.mark.parametrize("words", ["about 1.000", "see note"])
def test_a_first_row_with_words_for_its_value_is_no_line_of_the_header(write, words):
    file = write(f"x,y\n1,{words}\n2,1.414\n3,1.732\n4,2.000\n5,2.236\n6,2.449\n")
    report = tablegen.verify(file, formula="y = sqrt(x)").to_dict()
    assert report["tables"][0]["cells"] == 6
    assert [cell["printed"] for f in report["findings"] for cell in f["cells"]] == [words]
