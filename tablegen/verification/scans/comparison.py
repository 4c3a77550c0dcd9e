"""A transcription set against its page: whose error each is, the transcriber's or the printer's."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tablegen.messages import joined, say
from tablegen.reading.cells import address_number
from tablegen.reading.ink import Fit
from tablegen.reading.sheet import Address
from tablegen.reading.source import Source
from tablegen.reading.transcript import LeftOut
from tablegen.tables.numbers import read_number
from tablegen.verification.causes.repairs import undoing
from tablegen.verification.findings import Cause, Cell, Certainty, Finding, Result, Verdict
from tablegen.verification.scans.alignment import Alignment
from tablegen.verification.scans.pairs import Pair, paired
from tablegen.verification.scans.rereading import due_texts, ink_at, is_right
from tablegen.verification.writing import cell_name, labels_of

_NEARER = 3  # times, to what is expected, that the page must be for its value to pass as right


class Comparison:
    def __init__(self, copy: Source, scan: Source, alignment: Alignment) -> None:
        self._copy, self._scan, self._alignment = copy, scan, alignment
        self._pairs = paired(copy, scan, alignment.pairs)

    def applied(self, results: Sequence[Result]) -> list[Result]:
        """A cell that no result holds, such as a total, goes with the nearest of its sheet."""
        findings = [[self._attributed(result, f) for f in result.findings] for result in results]
        named = {f.cells[0].address for own in findings for f in own if len(f.cells) == 1}
        for at, pair in self._pairs.items():
            if pair.fit != Fit.AGREES and at not in named:
                home = _home(results, at)
                findings[home] += self._difference(results[home], at)
        for at, finding in self._rows_left_out():
            home = _home(results, at)
            findings[home].append(replace(finding, table=results[home].name))
        return list(map(self._with_page, results, findings))

    def _with_page(self, result: Result, findings: list[Finding]) -> Result:
        """A value that nothing else could judge is exact if the page has it."""
        transcript, verdicts = result.transcript, result.verdicts.copy()

        def among(addresses: Sequence[Address]) -> np.ndarray:
            numbers = [address_number(*at) for at in addresses]
            return np.isin(transcript.values.addresses, numbers) & transcript.filled

        agreeing = among([at for at, pair in self._pairs.items() if pair.fit == Fit.AGREES])
        verdicts[agreeing & (verdicts == Verdict.UNCHECKED)] = Verdict.EXACT
        own = [f for f in findings if "on_page" in f.details and f.edits]
        verdicts[among([finding.cells[0].address for finding in own])] = Verdict.WRONG
        is_whole = result.counts["unchecked"] and Verdict.UNCHECKED not in verdicts
        notes = [] if is_whole and transcript.account.method != "scan" else list(result.notes)
        notes.append(
            say(
                "{count:,} numbers in all were compared with {scan}",
                count=len(self._pairs),
                scan=self._scan.name,
            )
        )
        if absent := result.counts["cells"] - int(among(list(self._pairs)).sum()):
            notes.append(
                say(
                    "{count:,} value was not found on the scan, and so not compared",
                    "{count:,} values were not found on the scan, and so not compared",
                    count=absent,
                )
            )
        transcript.account = replace(
            transcript.account, left_out=tuple(map(self._seen, transcript.account.left_out))
        )
        findings.sort(key=lambda finding: (finding.kind != "bias", finding.cells[0].address))
        return replace(result, verdicts=verdicts, findings=findings, notes=notes)

    def _seen(self, left_out: LeftOut) -> LeftOut:
        """Numbers that no formula took are checked all the same, if they are on the page."""
        cells = left_out.cells
        if left_out.standing != "unchecked" or not len(cells):
            return left_out
        if (cells.sheet, int(cells.row[0]), int(cells.column[0])) not in self._pairs:
            return left_out
        return replace(left_out, standing="heading", reason=say("compared with the page only"))

    def _attributed(self, result: Result, finding: Finding) -> Finding:
        """A finding of the formula or the neighbours, with what the page says of its cells."""
        pairs = [self._pairs.get(cell.address) for cell in finding.cells]
        cells = [replace(c, ink=p and p.ink) for c, p in zip(finding.cells, pairs, strict=True)]
        finding, known = replace(finding, cells=cells), [pair for pair in pairs if pair]
        if not known:
            return finding
        if len(cells) == 1 and known[0].fit != Fit.AGREES:
            return _in_a_cell_that_differs(result, finding, known[0])
        if differing := sum(pair.fit == Fit.DIFFERS for pair in known):
            is_own = finding.kind != "bias" or 2 * differing > len(known)
            # The cells that differ have findings of their own, which mend them from the page.
            return replace(_by(finding, "transcriber"), edits={}) if is_own else finding
        if finding.certainty == "doubtful":
            message = say("{finding}; the page has the same", finding=finding.message)
        else:
            message = say(
                "{finding}; the page has the same: the printer's error", finding=finding.message
            )
        return _by(replace(finding, message=message), "printer")

    def _difference(self, result: Result, at: Address) -> Iterator[Finding]:
        """Of a cell that nothing else finds wrong."""
        pair, transcript = self._pairs[at], result.transcript
        cell = Cell(
            self._copy.sheets[at[0]].position(*at[1:]), at, pair.typed, None, None, ink=pair.ink
        )
        is_misprint = False
        for index in np.flatnonzero(transcript.values.addresses == address_number(*at)).tolist():
            quantity = transcript.quantities[transcript.quantity[index]]
            cell = replace(cell, quantity=quantity, at=labels_of(transcript, index), index=index)
            is_misprint = is_right(result, index, pair.typed) and not is_right(
                result, index, pair.printed
            )
        has_a_formula = transcript.account.method in ("definition", "formula")
        if pair.fit == Fit.DIFFERS and not is_misprint:
            yield _of_the_transcriber(result, cell, pair.printed, "sure")
        elif pair.fit == Fit.DIFFERS:
            message = say(
                "{cell}: reads {text}, which fits, but the page has {printed}: the printer's "
                "error, which the transcriber has mended",
                cell=_name(result, cell),
                text=_shown(pair.typed),
                printed=_shown(pair.printed),
            )
            yield _finding(result, cell, pair.printed, message, "printer", "likely")
        elif not (is_misprint and has_a_formula):  # a value that is right needs no clear ink
            message = say(
                "{cell}: reads {text}, and the page seems to have {printed}; but the scan is not "
                "clear here",
                cell=_name(result, cell),
                text=_shown(pair.typed),
                printed=_shown(pair.printed),
            )
            yield _finding(result, cell, pair.printed, message, None, "doubtful")

    def _rows_left_out(self) -> Iterator[tuple[Address, Finding]]:
        rows: dict[Address, list[list[Address]]] = {}
        for after, row in self._alignment.left_out:
            rows.setdefault(after, []).append(row)
        for at, own in rows.items():
            texts = [self._scan.sheets[sheet].text[row, column] for sheet, row, column in own[0]]
            sheet = self._copy.sheets[at[0]]
            ink = ink_at(self._scan, own[0][0])
            cell = Cell(sheet.position(*at[1:]), at, sheet.text[at[1:]], None, None, ink=ink)
            message = say(
                "after this row the page has another, which the transcriber left out: {row}",
                "after this row the page has {count} more, which the transcriber left out: {row}",
                count=len(own),
                row=joined(" | ", texts[:8]),
            )
            details = {"made_by": "transcriber", "count": len(own)}
            yield at, Finding("", "missing", message, [cell], details=details, certainty="likely")


def _in_a_cell_that_differs(result: Result, finding: Finding, pair: Pair) -> Finding:
    cell = finding.cells[0]
    due = due_texts(result, cell)
    fit, text = pair.ink.fit(due) if pair.ink and due else (Fit.DOUBTFUL, "")
    if fit == Fit.AGREES:  # the formula and the ink say the same
        return _of_the_transcriber(
            result, cell, text, "sure" if pair.fit == Fit.DIFFERS else "likely"
        )
    if pair.fit == Fit.DOUBTFUL:
        message = say(
            "{finding}; the scan is not clear enough to say whose error it is",
            finding=finding.message,
        )
        return _by(replace(finding, message=message), None)
    if finding.certainty == "doubtful" or _is_nearer(result, cell, pair):
        return _of_the_transcriber(result, cell, pair.printed, "sure")
    message = say(
        "{finding}; the page has {printed}: the transcriber's error, in a cell that is "
        "misprinted too",
        finding=finding.message,
        printed=pair.printed,
    )
    return _by(replace(finding, message=message), "transcriber", on_page=pair.printed)


def _is_nearer(result: Result, cell: Cell, pair: Pair) -> bool:
    """Whether the page has about what was expected; true if nothing was."""
    if cell.index is None or cell.expected is None:
        return True
    mark = result.transcript.values.mark(cell.index)
    own, other = read_number(pair.typed, mark), read_number(pair.printed, mark)
    if not (own and other):
        return other is not None
    miss = abs(other.value - cell.expected)
    is_close = miss <= _NEARER * max(result.tolerance[cell.index], 10.0**other.place)
    return bool(is_close and _NEARER * miss < abs(own.value - cell.expected))


def _home(results: Sequence[Result], at: Address) -> int:
    def distance(result: Result) -> int:
        values = result.transcript.values
        apart = 100 * np.abs(values.row - at[1]) + np.abs(values.column - at[2])
        return int(apart[values.sheet == at[0]].min(initial=10**9))

    return min(range(len(results)), key=lambda index: distance(results[index]))


def _by(finding: Finding, maker: str | None, **details: Any) -> Finding:
    return replace(finding, details={**finding.details, "made_by": maker, **details})


def _name(result: Result, cell: Cell) -> str:
    return (
        say("this cell")
        if cell.index is None
        else cell_name(result.transcript, cell.index, cell.at)
    )


def _shown(text: str) -> str:
    return text or say("nothing")


def _cause(typed: str, printed: str) -> Cause:
    own, other = read_number(typed), read_number(printed)
    if not own or not other:
        return "unreadable" if re.search("[0-9]", typed) else "missing"
    repairs = undoing(own, other.value, 1e-9 * abs(other.value))
    return repairs[0].kind if repairs else "unexplained"


def _finding(
    result: Result, cell: Cell, printed: str, message: str, maker: str | None, certainty: Certainty
) -> Finding:
    finding = Finding(
        result.name, _cause(cell.printed, printed), message, [cell], certainty=certainty
    )
    return _by(finding, maker, on_page=printed)


def _of_the_transcriber(result: Result, cell: Cell, printed: str, certainty: Certainty) -> Finding:
    message = say(
        "{cell}: reads {text}, but the page has {printed}: the transcriber's error",
        cell=_name(result, cell),
        text=_shown(cell.printed),
        printed=printed,
    )
    certainty = certainty if cell.ink and cell.ink.is_clear else "likely"
    finding = _finding(
        result, replace(cell, correction=printed), printed, message, "transcriber", certainty
    )
    return replace(finding, edits={cell.address: printed})
