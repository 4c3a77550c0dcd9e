"""A transcript as a table of its printed values, and as a Parquet file."""

from collections.abc import Set
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from tablegen.errors import TablegenError
from tablegen.reading.cells import address_number
from tablegen.reading.formats.parquet import describe_sheet
from tablegen.reading.sheet import Address
from tablegen.reading.transcript import Transcript
from tablegen.tables.parquet import metadata_for


def value_columns(
    transcript: Transcript, doubtful: Set[Address] | None = None
) -> dict[str, NDArray[Any]]:
    """One entry for each printed value. `sheet`, `row` and `column` count from 1.

    A scan has its `doubtful` cells, whose text ends in a question mark.
    """
    cells, values = np.flatnonzero(transcript.filled), transcript.values
    lines = np.zeros(len(cells), dtype=np.int32)
    for index in np.unique(values.sheet[cells]).tolist():
        own, sheet = values.sheet[cells] == index, transcript.source.sheets[index]
        lines[own] = sheet.lines[values.row[cells[own]], values.column[cells[own]]]
    columns: dict[str, NDArray[Any]] = {
        "quantity": np.array(transcript.quantities, dtype=object)[transcript.quantity[cells]],
        "text": values.text[cells],
        "value": values.value[cells],
        "place": values.place[cells],
        "line": lines,
        "column": values.column[cells] + 1,
        "sheet": values.sheet[cells] + 1,
        "row": values.row[cells] + 1,
    }
    if doubtful is not None:
        is_doubtful = np.isin(values.addresses[cells], [address_number(*at) for at in doubtful])
        columns["text"][is_doubtful] = [f"{t.rstrip('?')}?" for t in columns["text"][is_doubtful]]
        columns["doubtful"] = is_doubtful
    axes = {name: transcript.points[name][cells] for name in transcript.definition.axes}
    return {f"{n}_label" if n in columns else n: at for n, at in axes.items()} | columns


def to_parquet(transcript: Transcript, doubtful: Set[Address] | None = None) -> bytes:
    """The headers, labels and notes go in the metadata, so that the whole page can be rebuilt."""
    columns = value_columns(transcript, doubtful)
    if not len(columns["text"]):
        raise TablegenError(f"{transcript.source.name}: the table holds no value")
    sheets = []
    for index, sheet in enumerate(transcript.source.with_doubts(doubtful or ()).sheets, 1):
        own, rest = columns["sheet"] == index, sheet.text.copy()
        rest[columns["row"][own] - 1, columns["column"][own] - 1] = ""
        sheets.append(describe_sheet(sheet, rest))
    metadata = metadata_for(
        transcript.definition,
        "transcription",
        file=Path(transcript.source.name).name,
        decimal="," if transcript.values.comma.any() else ".",
        sheets=sheets,
    )
    table = pa.table({name: pa.array(values, from_pandas=True) for name, values in columns.items()})
    sink = pa.BufferOutputStream()
    pq.write_table(table.replace_schema_metadata(metadata), sink, compression="zstd")
    return bytes(sink.getvalue())
