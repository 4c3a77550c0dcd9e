"""Parquet: a transcription stored by `tablegen import`, or any frame of numbers."""

from typing import Any

import numpy as np
import pyarrow as pa

from tablegen.messages import translated, worded
from tablegen.reading.formats.frames import columns_sheet, frame_sheet
from tablegen.reading.sheet import Sheet, check_cell_count
from tablegen.tables.parquet import read_metadata


def read_parquet(data: bytes) -> tuple[list[Sheet], dict[str, Any]]:
    """The sheets, and tablegen's metadata if the file has any."""
    import pyarrow.parquet as pq

    file = pq.ParquetFile(pa.BufferReader(data))
    metadata = read_metadata(file.schema_arrow)
    check_cell_count(file.metadata.num_rows * (1 if "sheets" in metadata else len(file.schema)))
    if "sheets" in metadata:
        columns = file.read(["text", "sheet", "row", "column"], use_threads=False).to_pydict()
        return _stored_sheets(metadata["sheets"], columns), metadata
    table = file.read()
    if not metadata and table.schema.pandas_metadata:
        return [frame_sheet(table.to_pandas())], metadata
    units = metadata.get("units", {})
    names = [f"{name} ({units[name]})" if units.get(name) else name for name in table.column_names]
    return [columns_sheet(names, list(map(_values, table.columns)))], metadata


def _values(column: Any) -> list[object]:
    narrow = column.type in (pa.float16(), pa.float32())
    return list(column.to_numpy() if narrow else column.to_pylist())


def describe_sheet(sheet: Sheet, text: Any) -> dict[str, Any]:
    """What is stored of a sheet beside its values; `text` is its cells without them."""
    one_line_a_row = (sheet.lines == sheet.lines[:, :1]).all()
    optional = {
        "columns": None if sheet.columns is None else sheet.columns.tolist(),
        "caption": sheet.caption,
        "words_before": sheet.words_before,
        "spans": [[*place, *size] for place, size in sheet.spans.items()],
        "rules": sorted(sheet.rules),
        "faults": list(sheet.faults.items()),
        "faults_fr": [(row, translated(why, "fr")) for row, why in sheet.faults.items()],
    }
    return {key: value for key, value in optional.items() if value} | {
        "name": sheet.name,
        "page": sheet.page,
        "lines": (sheet.lines[:, 0] if one_line_a_row else sheet.lines).tolist(),
        "typed": None if sheet.typed is None else np.flatnonzero(sheet.typed).tolist(),
        "cells": text.tolist(),
    }


def _stored_sheets(described: list[dict[str, Any]], columns: dict[str, list[Any]]) -> list[Sheet]:
    sheets = []
    for entry in described:
        sheet = Sheet.of(entry["cells"], entry["lines"])
        sheet.name, sheet.page = entry["name"], entry["page"]
        sheet.columns = np.array(entry["columns"]) if entry.get("columns") else None
        sheet.caption, sheet.words_before = entry.get("caption", ""), entry.get("words_before", 0)
        sheet.spans = {(r, c): (down, right) for r, c, down, right in entry.get("spans", ())}
        sheet.rules, french = set(entry.get("rules", ())), dict(entry.get("faults_fr", ()))
        sheet.faults = {
            row: worded(why, french.get(row, "")) for row, why in entry.get("faults", ())
        }
        if entry["typed"] is not None:
            sheet.typed = np.zeros(sheet.text.shape, dtype=bool)
            sheet.typed.flat[entry["typed"]] = True
        sheets.append(sheet)
    for text, index, row, column in zip(*columns.values(), strict=True):
        sheets[index - 1].text[row - 1, column - 1] = text
    return sheets
