"""A table as it stands in its file, with each cell's verdict and findings, as plain data."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from tablegen.publish.report.spans import heading_spans
from tablegen.reading.cells import Grid, address_number
from tablegen.reading.layout.blocks import Block
from tablegen.reading.layout.letters import shown_letters
from tablegen.reading.layout.tables import Table
from tablegen.reading.sheet import IntArray
from tablegen.verification.findings import Finding, Result, Verdict

_CELLS = 6_000  # of one table; a larger one keeps its first rows and those around its findings
_FIRST_ROWS = 8
_FIRST_COLUMNS = 60

_Marks = Mapping[int, Sequence[tuple[int, str | None]]]  # by address: findings and corrections


def addresses_of(table: Table) -> IntArray:
    grids = (grid for block in table.blocks for grid in _grids(block))
    return np.concatenate([_addresses(grid).ravel() for grid in grids])


def marked_pages(
    table: Table, results: Sequence[Result], findings: Sequence[Finding]
) -> Iterator[dict[str, Any]]:
    """A cell gives its findings by their rank in `findings`, from 0: first any that rewrites it."""
    marks: dict[int, list[tuple[int, str | None]]] = {}
    for rank, finding in sorted(enumerate(findings), key=lambda pair: _precedence(pair[1])):
        for cell in finding.cells[:_CELLS]:
            correction = finding.edits.get(cell.address, cell.correction)
            marks.setdefault(address_number(*cell.address), []).append((rank, correction))
    is_large = len(addresses_of(table)) > _CELLS
    room = _CELLS
    for block in table.blocks:
        letters = shown_letters(table.source, block)
        grids = _grids(block)
        hits = [np.isin(_addresses(grid), list(marks)) for grid in grids]
        found = np.flatnonzero(np.concatenate(hits).any(axis=0))
        if is_large and room <= 0 and not found.size:
            continue
        columns = [c for rank, c in enumerate(letters) if rank < _FIRST_COLUMNS or c in found]
        rows = []
        for grid, hit in zip(grids, hits, strict=True):
            kept = _telling_rows(hit) if is_large else np.arange(len(grid))
            shown = grid[kept[: _CELLS // len(columns) + 1]][:, columns]
            rows += _rows(table, shown, results, marks, is_header=grid is block.head)
        room -= len(rows) * len(columns)
        yield {
            "title": " ".join(block.titles) if block is not table.blocks[0] else "",
            "letters": [letters[column] for column in columns],
            "rows": sorted(rows, key=lambda row: (not row["header"], row["line"])),
            "abridged": is_large or len(columns) < len(letters),
        }


def _precedence(finding: Finding) -> tuple[bool, bool]:
    return finding.kind == "bias", not finding.edits


def _grids(block: Block) -> list[Grid]:
    """With the whole rows that were set aside, such as a total or a spoilt row."""
    asides = (aside.cells for aside in block.asides if aside.cells.text.ndim == 2)
    return [block.head, block.body, *(grid for grid in asides if grid.width == block.body.width)]


def _addresses(grid: Grid) -> IntArray:
    return np.asarray(address_number(grid.sheet, grid.row.astype(np.int64), grid.column))


def _telling_rows(hit: np.ndarray) -> IntArray:
    marked = np.flatnonzero(hit.any(axis=1))
    near = np.concatenate([np.arange(_FIRST_ROWS), marked - 1, marked, marked + 1])
    return np.intersect1d(near, np.arange(len(hit)))


def _roles(addresses: IntArray, results: Sequence[Result]) -> dict[int, str]:
    """A label of one result may be a value of another, and then it has that one's verdict."""
    roles: dict[int, str] = {}
    for transcript in (result.transcript for result in results if result.transcript.label_runs):
        labels = transcript.labels.addresses
        roles |= dict.fromkeys(labels[np.isin(labels, addresses)].tolist(), "label")
    for result in results:
        values = result.transcript.values.addresses
        own = np.isin(values, addresses) & (result.verdicts != Verdict.EMPTY)
        names = (Verdict(verdict).name.lower() for verdict in result.verdicts[own].tolist())
        roles |= zip(values[own].tolist(), names, strict=True)
    return roles


def _spanning(cells: list[dict[str, Any]]) -> list[dict[str, Any]]:
    spans = heading_spans([c["text"] for c in cells], [bool(c["findings"]) for c in cells])
    return [cells[index] | {"span": span} for index, span in spans.items()]


def _rows(
    table: Table, grid: Grid, results: Sequence[Result], marks: _Marks, *, is_header: bool
) -> list[dict[str, Any]]:
    addresses = _addresses(grid)
    roles = _roles(addresses, results)
    lines = table.source.sheets[grid.sheet].lines[grid.row[:, 0], grid.column[:, 0]]

    def cell(text: str, address: int) -> dict[str, Any]:
        found = marks.get(address, ())
        return {
            "text": text,
            "span": 1,
            "role": roles.get(address) if text else None,
            "findings": [rank for rank, _ in found],
            "correction": found[0][1] if found else None,
        }

    return [
        {
            "line": line,
            "header": is_header,
            "cells": (_spanning if is_header else list)([*map(cell, texts, places)]),
        }
        for line, texts, places in zip(
            lines.tolist(), grid.text.tolist(), addresses.tolist(), strict=True
        )
        if any(texts[is_header:])  # a header's row of one cell is a title
    ]
