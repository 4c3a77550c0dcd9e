"""`tablegen.verify` with `against`: transcriptions, and the scans of their pages."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from tablegen.api.one_file import Checked, check_source
from tablegen.api.progress import progress_of
from tablegen.api.subjects import Input, Subject
from tablegen.errors import TablegenError
from tablegen.files import PathLike
from tablegen.messages import say
from tablegen.reading.layout.places import pages_of
from tablegen.reading.layout.tables import Table, own_grids
from tablegen.reading.matching.chosen_tables import read_alone
from tablegen.reading.matching.matches import Search, Unplaced
from tablegen.reading.matching.options import NotPlaced
from tablegen.reading.matching.sharing import the_rest
from tablegen.reading.source import Pages, Source, open_source
from tablegen.verification.accuracy.noise import Tolerance
from tablegen.verification.findings import Result, Verdict
from tablegen.verification.scans.alignment import Lattice, align
from tablegen.verification.scans.comparison import Comparison


def compare(
    given: Sequence[Input], scans: Sequence[PathLike], subject: Subject, tolerance: Tolerance | None
) -> list[Checked]:
    """Pages that `--at` names are the scan's; any other place is the transcription's."""
    pages = pages_of(None if subject.at is None else str(subject.at))
    subject = replace(subject, at=None) if pages else subject
    copies = list(map(subject.open, given))
    scan = _opened(scans, pages)
    return [_compared(copy, scan, subject, tolerance) for copy in copies]


def _opened(paths: Sequence[PathLike], pages: range | None) -> Source:
    """As one file."""
    sheets = []
    for path in paths:
        with progress_of("pages") as progress:
            source = open_source(path, pages=Pages(pages, progress, as_pictures=True))
        if source.format not in ("picture", "pdf"):
            raise TablegenError(
                say("{file}: --against takes a scan: PNG, JPEG, TIFF or PDF", file=source.name)
            )
        sheets += source.sheets
    name = str(paths[0]) + ", ..." * (len(paths) > 1)
    if not sheets:
        raise TablegenError(say("{name}: there is no table of numbers in it", name=name))
    return Source(name, "picture", sheets)


def _compared(copy: Source, scan: Source, subject: Subject, tolerance: Tolerance | None) -> Checked:
    """Only the tables that are on the page are checked."""
    search = subject.search(copy)
    tables = search.tables(copy)
    pages = [Lattice.of(scan, index) for index in range(len(scan.sheets))]
    alignment = align([one for table in tables for one in _lattices(table)], pages)
    rows = {at[:2] for at in alignment.pairs}
    found = [t for t in tables if not rows.isdisjoint(_rows(t))]
    if not found:
        raise TablegenError(
            say("{file}: none of its tables was found on {scan}", file=copy.name, scan=scan.name)
        )
    results: list[Result] = []
    for at in [t.at for t in found] if len(found) < len(tables) else [subject.at]:
        results += check_source(copy, replace(subject, at=at), tolerance).results
    results += [
        r for number, t in enumerate(found, 1) for r in _the_rest(t, number, results, search)
    ]
    if not results:
        raise TablegenError(
            say("{file}: its table cannot be laid out; see `tablegen show`", file=copy.name)
        )
    why = say("it was not found on the scan")
    others = [Unplaced.of(t, why) for t in tables if t not in found and not t.is_slight]
    return Checked(copy, Comparison(copy, scan, alignment).applied(results), others)


def _rows(table: Table) -> set[tuple[int, int]]:
    grids = (grid for block in table.blocks for grid in own_grids(block) if grid.text.size)
    return {(grid.sheet, row) for grid in grids for row in grid.row[:, 0].tolist()}


def _lattices(table: Table) -> Iterator[Lattice]:
    rows = sorted(_rows(table))
    for sheet in dict.fromkeys(sheet for sheet, _ in rows):
        yield Lattice.of(table.source, sheet, np.array([row for at, row in rows if at == sheet]))


def _the_rest(
    table: Table, number: int, results: Sequence[Result], search: Search
) -> Iterator[Result]:
    """The values that neither a formula nor their neighbours can judge, as yet unchecked."""
    runs = (
        run for result in results for run in (result.transcript.values, result.transcript.labels)
    )
    taken = np.concatenate([np.empty(0, np.int64), *(run.addresses for run in runs)])
    try:
        whole = read_alone(table, search)
        rest = the_rest(whole, taken)
    except NotPlaced:
        return
    transcript = rest.transcript(Path(table.source.name).stem + f" {number}" * (number > 1))
    account = replace(transcript.account, method="scan")
    is_whole = len(transcript.values) == sum(len(panel.values) for panel in whole.panels)
    transcript.account = account if is_whole else replace(account, labels=0, left_out=())
    unknown = np.full(len(transcript.values), np.nan)
    verdicts = np.where(transcript.filled, Verdict.UNCHECKED, Verdict.EMPTY).astype(np.int8)
    note = say("no formula: checked against the page only")
    yield Result(transcript, verdicts, unknown, unknown, {}, [], [note])
