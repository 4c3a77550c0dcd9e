"""Checking with no formula: what is found, and above all what is left alone."""

import math

import numpy as np
import pytest

import tablegen
from tablegen import TablegenError
from tablegen.api.subjects import Subject
from tablegen.verification.neighbours.check import check_smooth
from tests.support.tables import joined

STEPS = np.arange(1, 25)


def listing(*columns, labels=STEPS, digits=2):
    rows = zip(labels, *columns, strict=True)
    head = ["x", *(f"y{'abcdefgh'[n]}" for n in range(len(columns)))]
    return [head, *([f"{x:g}", *(f"{y:.{digits}f}" for y in ys)] for x, *ys in rows)]


def curve(x=STEPS):
    return 40 * np.sqrt(x + 5) + x**2 / 7


@pytest.fixture
def checked(write):
    def run(rows, **options):
        subject = Subject.of(smooth=True)
        (transcript,), _ = subject.tables_in(subject.open(write(joined(rows))))
        return check_smooth(transcript, **options)

    return run


def named(result):
    return [
        (f.kind, f.cells[0].printed, f.cells[0].correction, f.certainty) for f in result.findings
    ]


@pytest.mark.parametrize(
    ("printed", "kind"),
    [
        ("185.70", None),
        ("185.07", "transposition"),
        ("135.70", "digit"),
        ("18.570", "decimal"),
        ("-185.70", "sign"),
        ("l85.70", "unreadable"),
    ],
)
def test_a_slip_that_lands_on_the_curve_is_corrected(checked, printed, kind):
    rows = listing(curve() + 0.2)
    assert rows[12][1] == "185.70"
    rows[12][1] = printed
    assert named(checked(rows)) == ([(kind, printed, "185.70", "likely")] if kind else [])


def test_a_value_that_no_slip_explains_is_named_and_not_corrected(checked):
    rows = listing(curve())
    rows[12][1] = "197.31"
    assert named(checked(rows)) == [("unexplained", "197.31", None, "likely")]


def test_misprints_close_together_do_not_hide_one_another(checked):
    rows = listing(curve())
    right = [rows[row][1] for row in (9, 11, 12)]
    for row in (9, 11, 12):
        rows[row][1] = "7" + rows[row][1][1:]
    assert [correction for _, _, correction, _ in named(checked(rows))] == right


@pytest.mark.parametrize(
    ("printed", "right"), [("180", "130"), ("135", "130"), ("13", "130"), ("120", "130")]
)
def test_a_broken_run_of_labels_is_mended_and_its_values_are_not_blamed(checked, printed, right):
    rows = listing(curve(), 900 / (STEPS + 3), labels=10 * STEPS)
    rows[13][0] = printed
    result = checked(rows)
    assert named(result) == [("label", printed, right, "likely")]
    assert result.counts["wrong"] == 0


def test_a_label_over_a_column_is_checked_too(checked):
    rows = [["x", *map(str, range(10, 100, 10))]]
    rows += [
        [str(x), *(f"{x * math.sqrt(y):.2f}" for y in range(10, 100, 10))] for x in range(3, 9)
    ]
    rows[0][5] = "56"
    assert named(checked(rows)) == [("label", "56", "50", "likely")]


def test_an_odd_label_that_its_values_follow_is_right(checked):
    labels = np.where(STEPS == 13, 13.4, STEPS)
    assert named(checked(listing(curve(labels), labels=labels))) == []


def test_among_uneven_labels_a_value_and_its_label_share_the_doubt(checked):
    labels = np.cumsum([31, 17, 42, 23, 38, 11, 47, 29, 53, 19, 37, 44, 13, 27, 35, 21])
    rows = listing(0.731 * labels, labels=labels)
    assert rows[9][0] == "291"
    rows[9][0] = "281"
    (finding,) = checked(rows).findings
    assert (finding.certainty, finding.edits) == ("doubtful", {})
    assert {cell.printed for cell in finding.cells} == {"281", rows[9][1]}


def test_the_even_column_is_checked_where_it_comes_second(checked):
    rows = listing(10 * STEPS, labels=curve().round(2), digits=0)
    rows[13][1] = "180"
    assert named(checked(rows)) == [("digit", "180", "130", "likely")]


def test_labels_in_feet_and_inches_do_not_hide_a_smooth_column(checked):
    rows = listing(curve(), labels=STEPS // 4 + STEPS % 4 * 0.3)
    right, rows[12][1] = rows[12][1], "7" + rows[12][1][1:]
    assert named(checked(rows)) == [("digit", rows[12][1], right, "likely")]


def test_each_group_of_a_list_is_a_series(checked):
    labels = np.tile(STEPS[:12], 2)
    rows = listing(curve(labels) * np.repeat([1, 3], 12), labels=labels)
    right, rows[18][1] = rows[18][1], "9" + rows[18][1][1:]
    assert named(checked(rows)) == [("digit", rows[18][1], right, "likely")]


@pytest.mark.parametrize(
    "values",
    [
        3 * STEPS + 5 * np.maximum(STEPS - 11, 0),
        3 * STEPS + 5 * np.maximum(STEPS - 11.4, 0),
        curve() + 30 * (STEPS > 11),
        np.minimum(curve(), curve()[-2]),
        np.where(STEPS > 18, 0, curve()),
        np.where(STEPS == 9, 0, curve()),
        np.append(curve()[:-1], curve()[:-1].sum()),
        100 * np.sqrt(24 - STEPS),
        np.tan(np.radians(3.7 * STEPS)),
    ],
    ids=["kink", "kink between", "jump", "limit", "zeros", "zero", "total", "root", "pole"],
)
def test_what_is_only_not_smooth_is_no_misprint(checked, values):
    result = checked(listing(values))
    assert named(result) == []
    assert result.counts["close"] >= 14


def test_measurements_and_statistics_go_unchecked(checked):
    rng = np.random.default_rng(1)
    for _ in range(10):
        noise = rng.standard_t(2, (2, len(STEPS)))
        result = checked(listing(50 + 5 * noise[0], 99 * np.exp(np.cumsum(0.05 * noise[1]))))
        assert (result.findings, result.counts["unchecked"]) == ([], 48)
        assert "no smooth curve" in result.notes[-1]


@pytest.mark.long
def test_prices_pages_and_noisy_trends_are_hardly_ever_accused(checked):
    rng, accused = np.random.default_rng(2), 0
    for _ in range(25):
        prices = np.round((2 + STEPS**1.3) * rng.normal(1, 0.02, 24) * 4) / 4
        pages = np.cumsum(rng.geometric(0.15, 24))
        trend = curve() * (1 + 0.002 * rng.standard_t(4, 24))
        accused += checked(listing(prices, pages, trend)).counts["wrong"]
    assert accused <= 1  # of 1,800


def test_a_rough_column_does_not_blind_the_one_beside_it(checked):
    rows = listing(np.random.default_rng(3).uniform(10, 90, 24), curve())
    rows[12][2] = "185.90"
    result = checked(rows)
    assert named(result) == [("digit", "185.90", "185.50", "likely")]
    assert result.counts["unchecked"] == 24


def test_only_the_quantities_asked_for_are_judged(checked):
    rows = listing(curve(), curve())
    rows[12][1:] = "185.90", "135.50"
    result = checked(rows, only=["C"])
    assert named(result) == [("digit", "135.50", "185.50", "likely")]
    assert result.counts["unchecked"] == 24
    assert not any("not checked" in note for note in result.notes)


def test_a_tolerance_may_also_widen(write):
    rows = listing(curve())
    rows[12][1] = "185.90"
    assert not tablegen.verify(write(joined(rows)), smooth=True).clean
    assert tablegen.verify(write(joined(rows)), smooth=True, tolerance="1%").clean


def test_a_file_with_nothing_smooth_says_so(write):
    rows = listing(np.random.default_rng(4).uniform(10, 90, 24))
    with pytest.raises(TablegenError, match="no smooth curve"):
        tablegen.verify(write(joined(rows)), smooth=True)


def test_a_gap_between_right_digits_is_no_misprint(checked):
    rows = listing(curve())
    rows[12][1] = "18 5.50"
    result = checked(rows)
    assert (result.findings, result.counts["unchecked"]) == ([], 1)


@pytest.mark.parametrize("run", [slice(21, 24), slice(0, 3), slice(9, 14)])
def test_an_error_that_is_carried_on_is_one_doubtful_run(checked, run):
    values = 9000 + 137 * STEPS + STEPS**2 / 3
    right = values[run].copy()
    values[run] -= 90
    (finding,) = checked(listing(values, digits=0)).findings
    assert finding.certainty == "doubtful"
    assert [cell.expected for cell in finding.cells] == pytest.approx(right, abs=1.5)


def test_a_few_smooth_values_of_a_rough_table_prove_nothing(checked):
    rough = [[22, 8, 21, 17, 12, 22, 6, 7], [37, 53, 18, 41, 25, 41, 38, 56]]
    rows = listing(*rough, [6, 7, 26, 9, 10, 11, 12, 13], labels=range(1, 9), digits=0)
    assert {finding.certainty for finding in checked(rows).findings} <= {"doubtful"}


def test_a_band_of_five_values_a_row_is_judged_by_the_other_rows(checked):
    heads = list(range(-45, 45, 5))
    rows = [["kPa", *map(str, heads)]]
    for at in range(14):
        p = 30 + 7 * at + 2 * at * at + 9 * (at % 3)
        volumes = [f"{0.0815 * (t + 273.15) / p - 0.0095 * (1 - t / 90):.5f}" for t in heads]
        rows.append([str(p), *(v * (at <= n < at + 5) for n, v in enumerate(volumes))])
    right = rows[4][6]
    rows[4][6] = f"{float(right) - 0.005:.5f}"
    (finding,) = checked(rows).findings
    assert finding.cells[0].expected == pytest.approx(float(right), abs=1e-4)


def test_a_miss_that_stands_out_of_a_rough_series_is_named(checked):
    values = 1000 - STEPS**1.7 + 0.25 * np.sin(STEPS**2)
    values[12] -= 4.4
    assert [cell for _, cell, _, _ in named(checked(listing(values, digits=1)))] == [
        f"{values[12]:.1f}"
    ]


@pytest.mark.parametrize("constants", [0, 1])
def test_series_run_along_the_inner_labels_of_blocks(checked, constants):
    heats = (100, 110, 125, 150, 160, 200, 225, 250)
    rows = [
        [str(p), str(t), f"{2500 + 1.9 * t - 900 * p / (t + 40):.1f}"]
        for p in (1, 2, 5)
        for t in heats
    ]
    right, rows[12][2] = rows[12][2], rows[12][2].replace("27", "22", 1)
    blocks = [[p, *[f"{99 + 9 * int(p)}"] * constants, *rest] for p, *rest in rows]
    assert named(checked(blocks)) == [("digit", rows[12][2], right, "likely")]


def test_an_end_that_turns_back_is_doubtful(checked):
    values = [551, 574, 599, 618, 635, 648, 659, 668, 674, 680, 663]
    rows = listing(values, labels=range(0, 110, 10), digits=0)
    assert [(cell, certainty) for _, cell, _, certainty in named(checked(rows))] == [
        ("663", "doubtful")
    ]
