import json

import pandas as pd
import pyarrow.parquet as pq
import pytest

import tablegen
from tests.support.tables import REFERENCE, reference_rows

NAMES = sorted(path.stem for path in REFERENCE.glob("*.tsv"))


@pytest.mark.parametrize("name", NAMES)
def test_each_parquet_file_is_its_tsv_imported(tmp_path, name):
    tablegen.import_table(REFERENCE / f"{name}.tsv", tmp_path / "new.parquet", table=name)
    shipped, fresh = (
        pq.read_table(path) for path in (REFERENCE / f"{name}.parquet", tmp_path / "new.parquet")
    )
    assert shipped.to_pylist() == fresh.to_pylist()
    assert shipped.schema.metadata == fresh.schema.metadata
    rows = reference_rows(name)
    assert all(
        rows[cell["line"] - 1][cell["column"] - 1] == cell["text"] for cell in shipped.to_pylist()
    )


def test_a_stored_value_keeps_its_text_place_labels_and_position():
    frame = pd.read_parquet(REFERENCE / "water-head-loss.parquet")
    (cell,) = frame.query("line == 11 and column == 7").itertuples()
    assert (cell.text, cell.value, cell.place, cell.quantity, cell.Q, cell.DN) == (
        "0,65",
        0.65,
        -2,
        "V",
        1.3,
        50,
    )
    metadata = json.loads(
        pq.read_schema(REFERENCE / "water-head-loss.parquet").metadata[b"tablegen"]
    )
    assert (metadata["format_version"], metadata["source"]) == (1, "Formulaire Pont-à-Mousson")
