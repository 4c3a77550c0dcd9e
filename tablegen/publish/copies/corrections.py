"""A corrected copy of the file that was checked."""

import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

import numpy as np

from tablegen.errors import TablegenError
from tablegen.messages import say
from tablegen.publish.copies.changes import Workbook, changes_of
from tablegen.publish.copies.ods import OdsCopy
from tablegen.publish.copies.xlsx import XlsxCopy
from tablegen.publish.exports import csv_bytes, inert
from tablegen.reading.cells import address_number
from tablegen.reading.kinds import LOOK_ALIKES
from tablegen.reading.sheet import Address, Sheet, Splice
from tablegen.reading.source import Source
from tablegen.tables.definition import Language
from tablegen.tables.numbers import read_number
from tablegen.verification.findings import Finding, Result
from tablegen.verification.scans.rereading import doubtful_cells

_DAMAGE = (ValueError, LookupError, ParseError, ExpatError, zipfile.BadZipFile, zlib.error)
_UNIT = re.compile(r"(?<=[0-9])(?:\s+[^\W\d_]+|[^\W\d_]+(?![\w.,]))")

_Row = tuple[int, int]  # of a sheet


@dataclass(frozen=True)
class Corrected:
    data: bytes
    fixed: Sequence[Finding]
    left: Sequence[Finding]


def correct(
    source: Source,
    results: Sequence[Result],
    *,
    as_csv: bool,
    suffix: str,
    lang: Language = "en",
    accepted: Sequence[Finding] | None = None,
) -> Corrected:
    """A finding is mended in full or not at all. `suffix` is that of the copy's name.

    Those that are `accepted` are written, however doubtful; by default, all that are not doubtful.
    """
    findings = [finding for result in results for finding in result.findings]
    if accepted is None:
        accepted = [finding for finding in findings if finding.certainty != "doubtful"]
    chosen = _undisputed([f for f in accepted if can_be_written(source, f)])
    if as_csv:
        data = _as_csv(source, results, _edits(chosen))
    elif source.format == "text":
        data, chosen = _spliced(source, chosen)
    else:
        data, chosen = _workbook(source, results, chosen, suffix, lang)
    written, own = _edits(chosen).keys(), set(map(id, chosen))
    fixed: list[Finding] = []
    left: list[Finding] = []
    for finding in findings:
        with_slip = _is_part_of_slip(finding) and finding.edits and finding.edits.keys() <= written
        (fixed if id(finding) in own or with_slip else left).append(finding)
    return Corrected(data, fixed, left)


def can_be_written(source: Source, finding: Finding) -> bool:
    """On its own: an error inside a slip is mended with the slip."""
    return bool(finding.edits) and not _is_part_of_slip(finding) and _keeps_units(source, finding)


def _keeps_units(source: Source, finding: Finding) -> bool:
    """A cell such as "51.59 m" may pass for a damaged number, but its unit is no damage."""
    for (sheet, row, column), new in finding.edits.items():
        old = source.sheets[sheet].text[row, column]
        if (words := _UNIT.search(old)) and finding.kind != "slip" and not read_number(old):
            is_digit = words[0].translate(LOOK_ALIKES).isdecimal()
            if not (is_digit or words[0].strip() in new):
                return False
    return True


def _is_part_of_slip(finding: Finding) -> bool:
    return "belongs_at" in finding.details


def _edits(findings: Sequence[Finding]) -> dict[Address, str]:
    return {address: text for finding in findings for address, text in finding.edits.items()}


def _undisputed(findings: Sequence[Finding]) -> list[Finding]:
    """Where two findings want different texts in one cell, neither is written."""
    last = _edits(findings)
    disputed = {at for f in findings for at, text in f.edits.items() if text != last[at]}
    return [finding for finding in findings if disputed.isdisjoint(finding.edits)]


def _spliced(source: Source, findings: Sequence[Finding]) -> tuple[bytes, list[Finding]]:
    """The copy of a text, and the findings that it mends."""
    assert source.decoded is not None
    chosen = [f for f in findings if None not in _splices(source, f.edits).values()]
    while None in (rows := _splices(source, _edits(chosen))).values():  # they fit only one by one
        chosen = [f for f in chosen if all(rows.get(at[:2], []) is not None for at in f.edits)]
    text, pieces, end = source.decoded.text, [], 0
    for splice in sorted({splice for row in rows.values() for splice in row or ()}):
        pieces += [text[end : splice.start], splice.text]
        end = splice.end
    return source.decoded.encode("".join(pieces) + text[end:]), chosen


def _splices(source: Source, edits: Mapping[Address, str]) -> dict[_Row, list[Splice] | None]:
    """Those of each row that changes; None where its format or its encoding cannot hold them."""
    assert source.decoded is not None
    rows: dict[_Row, dict[int, str]] = defaultdict(dict)
    for (sheet, row, column), text in edits.items():
        if source.sheets[sheet].text[row, column] != text:
            rows[sheet, row][column] = text
    found = {}
    for (sheet, row), changes in rows.items():
        editor = source.sheets[sheet].editor
        splices = editor(row, changes) if editor else None
        try:
            source.decoded.encode("".join(splice.text for splice in splices or ()))
        except UnicodeEncodeError:
            splices = None
        found[sheet, row] = splices
    return found


def _workbook(
    source: Source,
    results: Sequence[Result],
    findings: Sequence[Finding],
    suffix: str,
    lang: Language,
) -> tuple[bytes, list[Finding]]:
    """The copy of a workbook, and the findings that it mends."""
    due = _due(results, findings)
    wanted = [(finding, changes_of(source.sheets, finding, due, lang)) for finding in findings]
    try:
        book: Workbook = (
            OdsCopy(source.data)
            if source.format == "ods"
            else XlsxCopy(source.data, [c for _, changes in wanted for c in changes], suffix)
        )
        wanted = [(f, changes) for f, changes in wanted if all(map(book.can_write, changes))]
        by_place = {change.place: change for _, changes in wanted for change in changes}
        return book.corrected(list(by_place.values())), [finding for finding, _ in wanted]
    except TablegenError as error:
        raise TablegenError(say("{file}: {error}", file=source.name, error=error)) from None
    except _DAMAGE as error:  # in a part that reading the cells did not need
        raise TablegenError(
            say(
                "{file}: a part of it is damaged, so its copy's name must end in .csv",
                file=source.name,
            )
        ) from error


def _due(results: Sequence[Result], findings: Sequence[Finding]) -> dict[Address, float]:
    """The expected value of each edited cell. A slip also edits cells that it does not list."""
    edited, due = {address_number(*address): address for address in _edits(findings)}, {}
    for result in results:
        numbers = result.transcript.values.addresses
        own = np.isin(numbers, list(edited)) & np.isfinite(result.expected)
        for number, value in zip(numbers[own].tolist(), result.expected[own].tolist(), strict=True):
            due[edited[number]] = value
    cells = (cell for finding in findings for cell in finding.cells)
    return due | {cell.address: cell.expected for cell in cells if cell.expected is not None}


def _as_csv(source: Source, results: Sequence[Result], edits: Mapping[Address, str]) -> bytes:
    separator = ";" if any(result.transcript.values.comma.any() for result in results) else ","
    checked = {int(sheet) for result in results for sheet in set(result.transcript.values.sheet)}
    if source.is_scanned:
        source = source.with_doubts(doubtful_cells(source, results))
    sheets = enumerate(source.with_texts(edits).sheets)
    return sheets_as_csv([one for at, one in sheets if at in checked or one.inks], separator)


def sheets_as_csv(sheets: Sequence[Sheet], separator: str) -> bytes:
    rows: list[list[str]] = []
    for sheet in sheets:
        rows += [[]] * bool(rows) + [list(map(inert, row)) for row in sheet.text.tolist()]
    return csv_bytes(rows, separator)
