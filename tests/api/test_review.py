from dataclasses import replace

import pytest

import tablegen
from tablegen.publish.copies.corrections import correct
from tests.support.tables import ROOT


def cubes(misprints):
    rows = "".join(f"{x},{misprints.get(x, x**3)}\n" for x in range(11, 31))
    return f"x,y\n{rows}"


def test_a_revision_leaves_the_first_review_as_it_was(write):
    first = tablegen.review(write(cubes({12: 1782})))
    second = first.recheck(0, formula="y = x^3")
    assert [r.to_dict()["tables"][0]["method"] for r in (first, second)] == [
        "identified",
        "formula",
    ]
    with pytest.raises(tablegen.TablegenError, match="has no table 1"):
        first.recheck(1)


def test_a_large_table_keeps_the_rows_around_its_findings(write):
    rows = "".join(f"{x},{3 * x + 1000 * (x == 3000)}\n" for x in range(1, 4001))
    review = tablegen.review(write(f"x,y\n{rows}")).recheck(0, formula="y = 3 * x")
    (page,) = review.to_dict()["tables"][0]["pages"]
    assert page["abridged"]
    assert [row["line"] for row in page["rows"]][-4:] == [9, 3000, 3001, 3002]
    assert page["rows"][-2]["cells"][1]["correction"] == "9000"


def test_a_doubtful_correction_is_written_only_if_it_is_accepted(write):
    verification = tablegen.verify(write(cubes({12: 1782})), formula="y = x^3")
    (result,), (source,) = verification._results, verification._sources
    doubted = [replace(finding, certainty="doubtful") for finding in result.findings]
    results = [replace(result, findings=doubted)]
    for accepted, wanted in ((None, cubes({12: 1782})), (doubted, cubes({}))):
        copy = correct(source, results, as_csv=False, suffix=".csv", accepted=accepted)
        assert copy.data.decode() == wanted


def test_progress_is_told_only_while_it_is_watched():
    told = []
    with tablegen.watching(lambda *step: told.append(step)):
        tablegen.review(ROOT / "examples" / "handbook.txt")
    tablegen.review(ROOT / "examples" / "handbook.txt")
    assert told == [(1, 2, "tables"), (2, 2, "tables")]
