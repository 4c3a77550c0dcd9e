"""The verification report: each table as it was printed, with its findings marked."""

import html
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from tablegen import messages
from tablegen.formulas.arguments import FloatArray
from tablegen.messages import joined, translated
from tablegen.publish.renderers.templates import fill
from tablegen.publish.report.accounts import reading_notes, title_of
from tablegen.publish.report.scans import Scans
from tablegen.publish.report.spans import heading_spans
from tablegen.publish.report.summary import total_counts, unchecked
from tablegen.publish.report.terms import CAUSES, CERTAINTIES, right_values
from tablegen.reading.matching.matches import Unplaced
from tablegen.reading.names import quantity_name
from tablegen.reading.sheet import Address, column_letters
from tablegen.reading.transcript import Extent
from tablegen.tables.definition import Language
from tablegen.verification.accuracy.printing import sample_of
from tablegen.verification.findings import Finding, Result, Verdict

_FINDINGS = 500  # listed for one table
_CELLS = 15_000  # shown for one table; a larger one shows only the rows around its findings
_COLUMNS = 40
_POINTS = 1_500
_HEADER_ROWS = 4
_PLOT_REACH = 1_000  # tolerances


class _Mark(NamedTuple):
    number: int
    finding: Finding
    correction: str | None


class _Cell(NamedTuple):
    text: str
    role: str  # a verdict, "label" or nothing
    findings: Sequence[int]
    kinds: str
    correction: str | None
    doubtful: bool = False
    span: int = 1


class _Row(NamedTuple):
    line: int
    cells: list[_Cell]
    is_header: bool
    after_gap: bool


class _Page(NamedTuple):
    title: str
    columns: list[str]
    rows: list[_Row]


@dataclass(frozen=True)
class _Table:
    result: Result
    title: str
    listed: Sequence[Finding]
    pages: list[_Page]
    points: list[tuple[float, float, bool]]
    abridged: bool
    notes: list[str]


def render_report(
    results: Sequence[Result], unplaced: Sequence[Unplaced] = (), lang: Language = "en"
) -> bytes:
    totals = total_counts(results)
    return fill(
        "html/report.html",
        html.escape,
        lang=lang,
        say=lambda *forms, **fields: translated(messages.say(*forms, **fields), lang),
        local=partial(translated, lang=lang),
        causes=CAUSES,
        certainties=CERTAINTIES,
        quantity_name=quantity_name,
        tables=list(map(_table, results)),
        scans=Scans(results),
        totals=totals,
        right=right_values(totals),
        unchecked=unchecked(results, unplaced),
        kinds=Counter(finding.kind for result in results for finding in result.findings),
        unplaced=unplaced,
        ticks=[(size, float(_height(np.array(size)))) for size in (-1000, -10, -1, 0, 1, 10, 1000)],
    ).encode()


def _table(result: Result) -> _Table:
    listed = result.findings[:_FINDINGS]
    marks: dict[Address, list[_Mark]] = {}
    for number, finding in enumerate(listed, 1):
        for cell in finding.cells[:_CELLS]:
            marks.setdefault(cell.address, []).append(_Mark(number, finding, cell.correction))
    abridged = len(result.verdicts) > _CELLS
    pages, room = [], _CELLS
    for extent in result.transcript.extents:
        if room > 0:
            pages.append(_page(result, extent, marks, room if abridged else None))
            room -= len(pages[-1].rows) * len(pages[-1].columns) * abridged
    notes = [*reading_notes(result.transcript, headings=True), *result.notes]
    return _Table(result, title_of(result), listed, pages, list(_points(result)), abridged, notes)


def _page(
    result: Result,
    extent: Extent,
    marks: dict[Address, list[_Mark]],
    room: int | None,
) -> _Page:
    transcript = result.transcript
    values, labels = transcript.values, transcript.labels
    index = int(values.sheet[extent.start])
    sheet = transcript.source.sheets[index]
    own = np.concatenate(
        [np.arange(r.start, r.stop) for _, e, r in transcript.label_runs if e == extent]
        or [np.zeros(1, dtype=int)]
    )
    own = own[labels.sheet[own] == index]
    rows, columns = (
        np.union1d(at[extent.cells], of_labels[own])
        for at, of_labels in ((values.row, labels.row), (values.column, labels.column))
    )
    first = int(values.row[extent.cells].min())
    top = min(first, int(rows[0]))
    while top and first - top < _HEADER_ROWS and _is_header(sheet.text[top - 1]):
        top -= 1
    spoilt = (one.cells for one in transcript.account.left_out if one.standing == "spoilt")
    own_spoilt = [cells.row[0] for cells in spoilt if len(cells) and cells.sheet == index]
    own_spoilt += [row for at, row, _ in marks if at == index]  # such as a row of totals
    rows = np.union1d(rows, [row for row in own_spoilt if top <= row <= rows[-1] + 1]).astype(int)
    rows = np.union1d(rows, np.arange(top, first))
    columns = np.arange(
        0 if columns[0] <= 2 and transcript.panels[0].definition.layout.across else columns[0],
        columns[-1] + 1,
    )
    if room is not None:
        marked = np.array([(r, c) for s, r, c in marks if s == index] or [(first, columns[0])])
        if len(columns) > _COLUMNS:
            columns = np.intersect1d(columns, [columns[0], *marked[: _COLUMNS - 1, 1]])
        near = np.concatenate(
            [rows[: _HEADER_ROWS + 1], *(marked[:, 0] + step for step in (-1, 0, 1))]
        )
        rows = np.intersect1d(rows, near)[: max(room // len(columns), 5)]

    cells = extent.start + np.flatnonzero(
        np.isin(values.row[extent.cells], rows) & np.isin(values.column[extent.cells], columns)
    )
    own = own[np.isin(labels.row[own], rows)]
    roles = dict.fromkeys(
        zip(labels.row[own].tolist(), labels.column[own].tolist(), strict=True), "label"
    )
    names = [verdict.name.lower() for verdict in Verdict]
    roles |= {(int(values.row[c]), int(values.column[c])): names[result.verdicts[c]] for c in cells}

    def cell(row: int, column: int) -> _Cell:
        found = marks.get((index, row, column), [])
        lone = found and found[-1].finding.kind not in ("slip", "bias")
        return _Cell(
            sheet.text[row, column],
            roles.get((row, column), ""),
            [mark.number for mark in found],
            joined(" ", (CAUSES[mark.finding.kind] for mark in found)) if found else "",
            found[-1].correction if lone else None,
            all(mark.finding.certainty == "doubtful" for mark in found),
        )

    shown = [
        _Row(
            int(sheet.lines[row, 0]),
            (_spanning if row < first else list)([cell(row, c) for c in columns.tolist()]),
            row < first,
            room is not None and i > 0 and row > rows[i - 1] + 1,
        )
        for i, row in enumerate(rows.tolist())
    ]
    title = sheet.name or (f"Page {sheet.page}" if sheet.page else "")
    numbers = [sheet.position(first, column).column for column in columns.tolist()]
    return _Page(title, [column_letters(n - 1) if sheet.name else str(n) for n in numbers], shown)


def _spanning(cells: list[_Cell]) -> list[_Cell]:
    spans = heading_spans([cell.text for cell in cells], [bool(cell.findings) for cell in cells])
    return [cells[index]._replace(span=span) for index, span in spans.items()]


def _is_header(texts: Sequence[str]) -> bool:
    return any(texts[1:]) and any(character.isalpha() for text in texts for character in text)


def _height(sizes: FloatArray) -> FloatArray:
    """From -1 to 1, on a scale that is linear within the tolerance and logarithmic beyond."""
    return np.asarray(
        np.arcsinh(3 * sizes.clip(-_PLOT_REACH, _PLOT_REACH)) / np.arcsinh(3 * _PLOT_REACH)
    )


def _points(result: Result) -> Iterator[tuple[float, float, bool]]:
    with np.errstate(all="ignore"):
        misses = (result.transcript.values.value - result.expected) / result.tolerance
    cells = np.flatnonzero(np.isfinite(misses))
    wrong = np.abs(misses[cells]) > 1
    wrong &= result.verdicts[cells] == Verdict.WRONG
    for is_wrong, ranks in ((False, np.flatnonzero(~wrong)), (True, np.flatnonzero(wrong))):
        ranks = ranks[sample_of(len(ranks), _POINTS)]
        for rank, height in zip(
            ranks.tolist(), _height(misses[cells[ranks]]).tolist(), strict=True
        ):
            yield (rank + 0.5) / len(cells), height, is_wrong
