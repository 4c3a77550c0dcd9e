"""Files of each released format version open whole. Never write the samples in stored/ again."""

import json
import math

import pyarrow.parquet as pq
import pytest

import tablegen
from tablegen import TablegenError
from tests.support.tables import ROOT, brief, findings

V1 = ROOT / "tests" / "stored" / "v1"


def test_a_transcription():
    assert brief(findings(V1 / "transcription.parquet")) == [
        ("transposition", 6, 3, "148"),
        ("unreadable", 8, 4, "250"),
        ("label", 10, 1, "0.35"),
        ("decimal", 12, 4, "580"),
    ]


def test_a_scan_keeps_its_doubtful_cell():
    frame = pq.read_table(V1 / "scan.parquet").to_pandas()
    assert (len(frame), frame.text[frame.doubtful].tolist()) == (40, ["21.2?"])
    assert brief(findings(V1 / "scan.parquet")) == [("unreadable", 6, 4, "226.2")]


def test_a_definition_that_identify_wrote():
    frame = tablegen.generate(V1 / "identified.toml")
    assert frame["B"].tolist() == pytest.approx([7.854 * tenths**2 for tenths in range(5, 17)])


def test_a_booklet_file_with_a_series_in_us_units():
    frame = tablegen.generate("hazen-williams-head-loss", booklet=V1 / "supplier.toml")
    (loss,) = frame.query("Q == 100 and DN == 2.067")["J"]
    assert loss == pytest.approx(1044 * (100 / 120) ** 1.852 / 2.067**4.87, rel=0.01)


def test_a_computed_table():
    tables = tablegen.verify(V1 / "computed.parquet").tables
    assert tables[["name", "cells", "exact"]].values.tolist() == [["bend-rounded", 24, 24]]


def test_a_definition():
    frame = tablegen.generate(V1 / "definition.toml")
    assert len(frame) == 49
    assert frame["Q"][0] == pytest.approx(610 * math.pi * 0.025**2 / 4 * math.sqrt(2 * 9.81 * 0.2))


def test_a_booklet_file_and_its_pipes():
    frame = tablegen.generate("water-head-loss", booklet=V1 / "booklet.toml")
    assert (set(frame["DN"]), set(frame["k"])) == ({55.4, 66}, {0.01, 0.05})
    assert frame.attrs["units"]["Q"] == "m3/h"


def test_a_main():
    assert tablegen.line(V1 / "main.csv").table["flow"].tolist() == [90, 90]
    assert list(tablegen.surge(V1 / "main.csv").history) == ["Junction", "Valve"]


def test_a_newer_version_is_refused_by_name(tmp_path, write):
    table = pq.read_table(V1 / "transcription.parquet")
    metadata = json.loads(table.schema.metadata[b"tablegen"]) | {"format_version": 2}
    pq.write_table(
        table.replace_schema_metadata({"tablegen": json.dumps(metadata)}), tmp_path / "new.parquet"
    )
    with pytest.raises(TablegenError, match=r"new\.parquet.* format version 2"):
        tablegen.verify(tmp_path / "new.parquet")
    with pytest.raises(TablegenError, match=r"new\.toml has format version 2"):
        tablegen.build(tmp_path, booklet=write("format_version = 2\nlater = 1", "new.toml"))
