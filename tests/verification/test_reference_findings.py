import pytest

import tablegen
from tests.support.tables import REFERENCE, brief, findings, joined, reference_rows, water_page


@pytest.fixture(scope="module")
def result():
    return tablegen.verify().to_dict()


def of(result, table):
    return [finding for finding in result["findings"] if finding["table"] == table]


def place(finding):
    at = finding.get("belongs_at", finding["cells"][0]["at"])
    return tuple(int(at[axis].replace(" ", "")) for axis in "dQ")


def test_the_counts(result):
    counts = {table["name"]: (table["cells"], table["exact"]) for table in result["tables"]}
    assert sum(cells for cells, _ in counts.values()) == 4669
    assert {
        name: counts[name][0]
        for name in ("gas-high-pressure", "gas-low-pressure", "parallel-pipes")
    } == {
        "gas-high-pressure": 258,
        "gas-low-pressure": 134,
        "parallel-pipes": 25,
    }
    assert (
        counts.items()
        >= {
            "water-head-loss": (3645, 3524),
            "weir-bazin": (190, 190),
            "channel-bazin": (252, 252),
            "part-full-radius": (17, 17),
            "part-full-flow": (38, 36),
            "bend-rounded": (24, 23),
            "aged-main-friction": (86, 74),
        }.items()
    )


def test_the_water_tables_have_one_wrong_cell(result):
    assert brief(of(result, "water-head-loss")) == [("digit", 11, 7, "0,66")]


def test_the_slipped_block_is_one_finding_and_the_stray_value_another(result):
    slips = [finding for finding in of(result, "gas-high-pressure") if finding["kind"] == "slip"]
    assert [(len(slip["cells"]), slip["rows"]) for slip in slips] == [(1, 1), (45, 1)]
    assert place(slips[0]) == (175, 15_000)


def test_the_fourteen_gas_values_that_are_over_five_per_cent_off(result):
    high = {place(f) for f in of(result, "gas-high-pressure") if f["kind"] != "slip"}
    assert high == {
        *((300, 2000), (450, 400), (600, 1000), (700, 2000), (450, 5000), (500, 10_000)),
        *((600, 3000), (800, 7000), (200, 20_000), (300, 20_000), (450, 50_000)),
    }
    assert set(map(place, of(result, "gas-low-pressure"))) == {
        (250, 2000),
        (600, 20_000),
        (1000, 20_000),
    }


def test_nothing_else_is_reported_but_the_worst_aged_main_value(result):
    others = [f for f in result["findings"] if not f["table"].startswith(("water", "gas"))]
    assert [(f["table"], f["cells"][0]["printed"]) for f in others] == [
        ("aged-main-friction", "0,023")
    ]


def test_the_accuracy_is_told_in_words(result):
    accuracy = {table["name"]: table["accuracy"] for table in result["tables"]}
    assert accuracy["water-head-loss"]["V"] == "rounded to 2 decimals, exact"
    assert "slide-rule work" in accuracy["gas-high-pressure"]["dP2"]


def test_one_page_is_not_taken_for_truncated_work(write):
    assert (
        tablegen.verify(write(joined(water_page(), "\t")))
        .tables["accuracy"][0]["J"]
        .startswith("rounded")
    )


def test_a_users_own_error_is_told_from_the_references(write):
    rows = water_page()
    rows[4][1] = "11,290"
    assert [f["origin"] for f in findings(write(joined(rows, "\t")))] == ["own", "reference"]


def test_a_copy_is_held_to_the_prints_own_digits(write):
    rows = reference_rows("gas-low-pressure")
    rows[3][3] = "413"  # the print has 412, and the formula gives 410
    found = findings(write(joined(rows, "\t")))
    assert brief(f for f in found if f["origin"] == "own") == [("digit", 4, 4, "412")]


def test_measured_tables_are_checked_against_the_reference(write):
    text = (REFERENCE / "valve-butterfly.tsv").read_text(encoding="utf-8").replace("3,9", "9,3")
    assert brief(findings(write(text))) == [("transposition", 2, 6, "3,9")]


def test_missing_cells_and_rows(write):
    rows = water_page()
    rows[10][6], rows[20][2] = "0,66", ""
    del rows[30]
    assert brief(findings(write(joined(rows, "\t")))) == [
        ("missing", 21, 3, "116,606"),
        ("missing", 31, 1, None),
    ]


def test_an_excerpt_lacks_nothing(write):
    assert tablegen.verify(write(joined(water_page()[:3] + water_page()[11:40:4], "\t"))).clean
