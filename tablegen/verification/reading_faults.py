"""Faults that may lie in the reading and not in the values: spoilt rows, and a table misread."""

from collections.abc import Iterator
from dataclasses import replace
from heapq import merge

import numpy as np

from tablegen.messages import say
from tablegen.reading.transcript import Transcript
from tablegen.verification.causes.bias_words import spread_in_words
from tablegen.verification.findings import Cell, Finding, Result, Verdict
from tablegen.verification.held_back import held_back

_NEARLY_ALL = 0.8
_ALMOST_NOTHING = 0.2  # the share of values within a few per cent of the formula
_FAR = 0.25  # the share of its value by which a stray number misses
_MOST_ROWS = 1_000
_ABSURD = 1e6  # per cent: a departure too large to tell the reader anything


def with_reading_faults(result: Result) -> Result:
    result = held_back(_with_stray_rows(_as_misread(result)))
    spoilt = list(_spoilt_rows(result.transcript))
    if not spoilt:
        return result
    findings = merge(result.findings, spoilt, key=lambda f: [cell.address for cell in f.cells[:1]])
    return replace(result, findings=list(findings))


def _spoilt_rows(transcript: Transcript) -> Iterator[Finding]:
    """Which of its cells is at fault is not known, so none is corrected."""
    spoilt = [one for one in transcript.account.left_out if one.standing == "spoilt"]
    for one in (one for one in spoilt[:_MOST_ROWS] if len(one.cells)):
        grid, sheet = one.cells, transcript.source.sheets[one.cells.sheet]
        cells = [
            Cell(sheet.position(row, column), (grid.sheet, row, column), text, None, None)
            for text, row, column in zip(
                grid.text, grid.row.tolist(), grid.column.tolist(), strict=True
            )
        ]
        message = say("this row cannot be placed, so it is not checked: {why}", why=one.reason)
        yield Finding(transcript.definition.name, "row", message, cells, certainty="doubtful")


def _with_stray_rows(result: Result) -> Result:
    """A row that nothing explains may be a heading at a page's edge, or a short one out of line."""
    transcript, printed = result.transcript, result.transcript.values.value
    with np.errstate(invalid="ignore"):
        far = ~(np.abs(printed - result.expected) < _FAR * np.abs(result.expected))
    lone = {f.cells[0].index: f for f in result.findings if len(f.cells) == 1 and f.kind != "label"}
    for start, rows, width in transcript.extents if len(lone) > 1 else []:
        last = transcript.filled[start + width - 1 : start + rows * width : width]
        short = np.flatnonzero(~last[1:-1] & last[:-2] & last[2:]) + 1
        for row in {0, rows - 1, *short[:_MOST_ROWS].tolist()}:
            cells = np.arange(start + row * width, start + (row + 1) * width)
            cells = cells[transcript.filled[cells]].tolist()
            own = [lone[cell] for cell in cells if cell in lone and far[cell]]
            unexplained = sum(finding.kind in ("unexplained", "unreadable") for finding in own)
            if unexplained > 1 and min(len(own), unexplained + 1) >= _NEARLY_ALL * len(cells):
                result = _as_one_row(result, own)
    return result


def _as_one_row(result: Result, own: list[Finding]) -> Result:
    cells = [replace(finding.cells[0], correction=None) for finding in own]
    message = say("no value of this row fits: it may be a heading, or have lost a cell")
    row = Finding(result.name, "row", message, cells, certainty="doubtful")
    verdicts = result.verdicts.copy()
    verdicts[[cell.index for cell in cells if cell.index is not None]] = Verdict.UNCHECKED
    merged = set(map(id, own))
    findings = [
        row if f is own[0] else f for f in result.findings if f is own[0] or id(f) not in merged
    ]
    return replace(result, verdicts=verdicts, findings=findings)


def _as_misread(result: Result) -> Result:
    """Where the best reading fits almost nothing, no cell can be called wrong."""
    account = result.transcript.account
    unfit = [f for f in result.findings if f.kind == "bias" and "factor" not in f.details]
    covered = sum(finding.details["count"] for finding in unfit)
    if account.agreeing >= _ALMOST_NOTHING or covered <= _NEARLY_ALL * result.counts["cells"]:
        return result
    remedy = (
        say("--at, --rows NAME=COLUMN, --columns NAME=ROW, --labels, --transpose or --decimal")
        if account.method == "formula"
        else say("--at, --decimal or --set")
    )
    spread = unfit[0].spread
    message = say(
        "{values} depart from the formula{spread}: the table may be misread, or "
        "follow another formula. If its reading is wrong, use {remedy}",
        values=say("{count:,} value", "{count:,} values", count=covered),
        spread=spread_in_words(spread) if spread and max(map(abs, spread)) < _ABSURD else "",
        remedy=remedy,
    )
    cells = [replace(cell, correction=None) for cell in unfit[0].cells]
    details = {"count": covered, "misread": True}
    finding = replace(unfit[0], message=message, cells=cells, details=details, certainty="likely")
    rest = [replace(f, certainty="doubtful") for f in result.findings if f not in unfit]
    verdicts = np.where(result.verdicts == Verdict.EMPTY, Verdict.EMPTY, Verdict.UNCHECKED)
    return replace(result, verdicts=verdicts.astype(np.int8), findings=[finding, *rest])
