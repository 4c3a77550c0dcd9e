"""A computed table as data: one row for each grid point, in Parquet, CSV or xlsx."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from typing import BinaryIO

import numpy as np

from tablegen.publish.cells import label_cell, value_cell, without_dust
from tablegen.publish.document import Cell, Heading, Table, notation_for, words
from tablegen.publish.renderers.xlsx import render_sheet
from tablegen.reading.kinds import Kind, kind_of
from tablegen.tables.definition import Definition, Language
from tablegen.tables.generation import Columns, pieces, refuse_above
from tablegen.tables.numbers import Notation
from tablegen.tables.parquet import metadata_for

MAX_CSV_POINTS = 10_000_000
MAX_XLSX_POINTS = 1_000_000
_NAME = "name"

Progress = Callable[[int], object]


def write_parquet(definition: Definition, stream: BinaryIO, progress: Progress = int) -> int:
    """Unrounded values, written piece by piece. Returns the count of rows."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    texts = _text_columns(definition)
    names = [*definition.axes, *definition.quantities, *[_NAME] * _is_series(definition)]
    schema = pa.schema(
        [(name, pa.string() if name in texts else pa.float64()) for name in names],
        metadata_for(definition, "computed", fluid=definition.fluid.en),
    )
    rows = 0
    with pq.ParquetWriter(stream, schema, use_dictionary=[*definition.axes, *texts]) as writer:
        for points, columns in pieces(definition):
            named = with_trade_names(definition, columns)
            table = pa.table(
                [pa.array(named[name], from_pandas=True) for name in names], schema=schema
            )
            writer.write_table(table)
            rows += table.num_rows
            progress(points)
    return rows


def _text_columns(definition: Definition) -> list[str]:
    nominal = [name for name, axis in definition.axes.items() if axis.nominal]
    worded = [name for name, quantity in definition.quantities.items() if quantity.is_text]
    return nominal + worded + [_NAME] * _is_series(definition)


def _is_series(definition: Definition) -> bool:
    taken = _NAME in definition.axes or _NAME in definition.quantities
    return bool(definition.series and definition.pipes) and not taken


def with_trade_names(definition: Definition, columns: Columns) -> Columns:
    """With a last column for the name of each row's pipe, if the pipes are a series."""
    if not (definition.pipes and _is_series(definition)):
        return columns
    names, bores = _pipe_names(definition), columns[definition.pipes.diameter]
    return columns | {_NAME: np.array([names[bore] for bore in bores.tolist()])}


def _headings(definition: Definition) -> list[str]:
    return [v.heading for v in (*definition.axes.values(), *definition.quantities.values())]


def _rows(definition: Definition, columns: Columns, notation: Notation) -> Iterator[Sequence[Cell]]:
    """With the digits of the booklet."""
    texts, cells = _text_columns(definition), []
    for name, values in columns.items():
        if name in texts:
            cells.append([Cell(text) for text in values.tolist()])
        elif name in definition.axes:
            decimals = definition.axes[name].decimals
            labels = {
                value: label_cell(value, decimals, notation) for value in np.unique(values).tolist()
            }
            cells.append([labels[value] for value in values.tolist()])
        else:
            digits = definition.quantities[name].digits.never_zero()
            shown = without_dust(values, values, digits).tolist()
            cells.append([value_cell(value, digits, notation) for value in shown])
    return zip(*cells, strict=True)


def inert(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    runs = text.startswith(("=", "+", "-", "@")) and kind_of(text) in (Kind.WORDS, Kind.DAMAGED)
    return f"'{text}" if runs else text


def csv_bytes(rows: Sequence[Sequence[str]], separator: str) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator, lineterminator="\n").writerows(rows)
    return buffer.getvalue().encode()


def write_csv(
    definition: Definition, stream: BinaryIO, language: Language, progress: Progress = int
) -> int:
    """French files take semicolons and decimal commas. Returns the count of rows."""
    refuse_above(definition, MAX_CSV_POINTS, "for CSV; write Parquet")
    mark, separator = (",", ";") if language == "fr" else (".", ",")

    def text(cell: Cell) -> str:
        if cell.value is None:
            return inert(cell.text.replace("∞", "inf"))
        if "×" not in cell.text:
            return cell.text
        return f"{cell.value:.{cell.figures - 1}e}".replace(".", mark)

    names = _pipe_names(definition)
    stream.write(csv_bytes([_headings(definition) + [_NAME] * bool(names)], separator))
    count = 0
    for points, columns in pieces(definition):
        rows = [list(map(text, row)) for row in _rows(definition, columns, Notation(mark))]
        if names and definition.pipes:
            for row, bore in zip(rows, columns[definition.pipes.diameter].tolist(), strict=True):
                row.append(inert(names.get(bore, "")))
        stream.write(csv_bytes(rows, separator))
        count += len(rows)
        progress(points)
    return count


def _pipe_names(definition: Definition) -> dict[float, str]:
    names = definition.axes[definition.pipes.diameter].names if definition.pipes else ()
    return {name.value: name.key for name in names}


def write_xlsx(definition: Definition, stream: BinaryIO, language: Language) -> int:
    refuse_above(definition, MAX_XLSX_POINTS, "for a workbook; write Parquet")
    notation = notation_for(language)
    rows = [
        row
        for _, columns in pieces(definition)
        for row in _rows(definition, with_trade_names(definition, columns), notation)
    ]
    headings = _headings(definition) + [_NAME] * _is_series(definition)
    header = [[Heading(words(heading)) for heading in headings]]
    stream.write(render_sheet(Table("table", (), (), header, rows), definition.name))
    return len(rows)
