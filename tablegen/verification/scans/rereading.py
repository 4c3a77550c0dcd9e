"""A cell of a scan that seems wrong is read again, against what it should say.

It then agrees, and was misread; or differs, and is a misprint; or stays in doubt.
"""

import math
import re
from collections.abc import Iterator, Mapping, Sequence, Set
from copy import copy
from dataclasses import replace

import numpy as np

from tablegen.messages import say
from tablegen.reading.cells import address_number
from tablegen.reading.ink import Fit, Ink
from tablegen.reading.sheet import Address
from tablegen.reading.source import Source
from tablegen.tables.numbers import read_number
from tablegen.verification.findings import Cell, Finding, Result, Verdict
from tablegen.verification.scans.confusions import Confusions

_FEW = 0.01  # the share of misread cells that cannot have bent a law or its accuracy
_STEPS = 12  # of the last digit, either side of the expected value


def ink_at(source: Source, address: Address) -> Ink | None:
    return source.sheets[address[0]].inks.get(address[1:])


def _miss(result: Result, cell: int, text: str) -> float:
    number = read_number(text, result.transcript.values.mark(cell))
    return abs(number.value - result.expected[cell]) if number else math.inf


def is_right(result: Result, cell: int, text: str) -> bool:
    """Whether a text in this cell would be within the table's accuracy."""
    return bool(_miss(result, cell, text) <= result.tolerance[cell])


def due_texts(result: Result, cell: Cell) -> list[str]:
    """What could rightly stand in a cell: in a table that is not exact, several texts."""
    texts = [cell.correction] if cell.correction else []
    if cell.index is not None and math.isfinite(result.expected[cell.index]):
        near = [*_one_digit_from(cell.printed), *_about_expected(result, cell.index, texts)]
        misses = {text: _miss(result, cell.index, text) for text in near}
        nearest = min(misses.values(), default=0)  # which will do where nothing is within it
        texts += [t for t in near if misses[t] <= max(result.tolerance[cell.index], nearest)]
    return [text for text in dict.fromkeys(texts) if text != cell.printed]


def _one_digit_from(text: str) -> Iterator[str]:
    for digit in re.finditer("[0-9]", text[:24]):
        yield from (f"{text[: digit.start()]}{new}{text[digit.end() :]}" for new in range(10))


def _about_expected(result: Result, cell: int, corrections: Sequence[str]) -> Iterator[str]:
    """Written as the correction is, or else as the cells above and below."""
    values = result.transcript.values
    beside = [result.transcript.neighbour(np.array([cell]), step, 0)[0] for step in (-1, 1)]
    for model in corrections or [values.token[other] for other in beside if other >= 0]:
        if number := read_number(model, values.mark(cell)):
            count = round(result.expected[cell] / 10.0**number.place)
            for step in range(-_STEPS, _STEPS + 1):
                yield number.notation.write(count + step, number.place)


def _fit(result: Result, cell: Cell) -> tuple[Fit, str]:
    """A blank may be a cell that was missed. With nothing to compare, a clear reading stands."""
    if (ink := ink_at(result.transcript.source, cell.address)) is None:
        return Fit.DOUBTFUL, ""
    if texts := due_texts(result, cell):
        return ink.fit(texts)
    return Fit.DIFFERS if ink.is_clear else Fit.DOUBTFUL, ""


def _concerns_cells(result: Result, finding: Finding) -> bool:
    """A bias or a slip lies in many cells, and a misreading in one."""
    is_scanned = bool(result.transcript.source.sheets[finding.cells[0].address[0]].inks)
    return is_scanned and finding.kind not in ("bias", "slip", "row")


def _suspects(results: Sequence[Result]) -> Iterator[tuple[Result, Cell]]:
    for result in results:
        for finding in result.findings:
            yield from (
                (result, cell) for cell in finding.cells if _concerns_cells(result, finding)
            )


def misread_cells(results: Sequence[Result]) -> dict[Address, str]:
    """Those whose ink agrees with a right text, and that text."""
    fits = ((cell.address, *_fit(result, cell)) for result, cell in _suspects(results))
    return {address: text for address, fit, text in fits if fit == Fit.AGREES}


def amended(results: Sequence[Result], texts: Mapping[Address, str]) -> list[Result] | None:
    """Without the findings of these cells; None if they are many, or others may hang on them."""
    are_settled = (
        len(finding.cells) == 1
        and cell.index is not None
        and is_right(result, cell.index, texts[cell.address])
        for result in results
        for finding in result.findings
        for cell in finding.cells
        if cell.address in texts
    )
    if not all(are_settled) or len(texts) > _FEW * sum(one.counts["cells"] for one in results):
        return None
    source = results[0].transcript.source.with_texts(texts)
    return [_amended(result, source, texts) for result in results]


def _amended(result: Result, source: Source, texts: Mapping[Address, str]) -> Result:
    verdicts, transcript = result.verdicts.copy(), copy(result.transcript)
    transcript.source = source
    for finding in result.findings:
        if (cell := finding.cells[0]).address in texts:
            is_exact = texts[cell.address] == cell.correction and finding.certainty == "sure"
            verdicts[cell.index] = Verdict.EXACT if is_exact else Verdict.CLOSE
    findings = [finding for finding in result.findings if finding.cells[0].address not in texts]
    return replace(result, transcript=transcript, verdicts=verdicts, findings=findings)


def with_ink_weighed(
    results: Sequence[Result], first: Source, misread: Mapping[Address, str]
) -> list[Result]:
    """Each finding is the printer's, or doubtful. `misread` holds the changes since `first`."""
    fits = {
        cell.address: (*_fit(result, cell), cell.printed) for result, cell in _suspects(results)
    }
    unsure = [(due, read) for fit, due, read in fits.values() if fit != Fit.DIFFERS]
    unsure += [(due, first.sheets[at[0]].text[at[1:]]) for at, due in misread.items()]
    confusions = Confusions(unsure)
    misprints = {
        at
        for at, (fit, due, read) in fits.items()
        if fit == Fit.DIFFERS and not confusions.explain(due, read)
    }
    return [_weighed(result, misprints, list(misread)) for result in results]


def _weighed(result: Result, misprints: Set[Address], misread: Sequence[Address]) -> Result:
    source, values = result.transcript.source, result.transcript.values
    verdicts, findings = result.verdicts.copy(), []
    for finding in result.findings:
        cells = [replace(cell, ink=ink_at(source, cell.address)) for cell in finding.cells]
        finding = replace(finding, cells=cells)
        if not _concerns_cells(result, finding):
            findings.append(finding)
        elif finding.kind != "unreadable" and all(cell.address in misprints for cell in cells):
            findings.append(replace(finding, details={**finding.details, "made_by": "printer"}))
        else:
            findings.append(_as_unclear(finding))
            verdicts[[cell.index for cell in cells if cell.index is not None]] = Verdict.UNCHECKED
    verdicts[~result.transcript.filled] = Verdict.EMPTY
    notes = list(result.notes)
    if count := int(np.isin(values.addresses, [address_number(*one) for one in misread]).sum()):
        notes.append(
            say(
                "{count:,} value was misread at first, and agrees on a closer look",
                "{count:,} values were misread at first, and agree on a closer look",
                count=count,
            )
        )
    return replace(result, verdicts=verdicts, findings=findings, notes=notes)


def _as_unclear(finding: Finding) -> Finding:
    message = say("{finding}; but the scan is not clear here", finding=finding.message)
    details = {**finding.details, "made_by": None}
    return replace(finding, message=message, details=details, certainty="doubtful")


def doubtful_cells(source: Source, results: Sequence[Result]) -> set[Address]:
    """Of a scan: those of doubtful findings, and unclear numbers that no formula bears out."""
    borne_out = {
        address
        for result in results
        for address in result.transcript.values.addresses[result.verdicts == Verdict.EXACT].tolist()
    }
    unclear = {
        (index, *place)
        for index, sheet in enumerate(source.sheets)
        for place, ink in sheet.inks.items()
        if not ink.is_clear and address_number(index, *place) not in borne_out
        if re.search("[0-9]", sheet.text[place])
    }
    findings = (f for result in results for f in result.findings if f.certainty == "doubtful")
    cells = (cell for finding in findings if finding.kind != "bias" for cell in finding.cells)
    return unclear | {cell.address for cell in cells if source.sheets[cell.address[0]].inks}
