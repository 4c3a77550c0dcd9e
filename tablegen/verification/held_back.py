"""Corrections that are held back, since the cell may be right and the reading at fault."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from tablegen.messages import say
from tablegen.reading.kinds import DITTOS, LOOK_ALIKES
from tablegen.reading.layout.conventions.units import split_unit
from tablegen.reading.transcript import Transcript
from tablegen.tables.numbers import SUPERSCRIPTS, read_number
from tablegen.verification.findings import Finding, Result, Verdict

_MOST = 5_000  # findings; a table with more is in no doubt of its reading
_AROUND = 30  # cells on each side that show a column's unit
_SEVERAL = 3
_SHAKY = 0.45  # the share of a page's values that fit, below which its reading is in doubt


def held_back(result: Result) -> Result:
    """Such findings become doubtful, and say why."""
    if len(result.findings) > _MOST:
        return result
    transcript, findings, verdicts = result.transcript, [], result.verdicts.copy()
    shaky, unvouched = _shaky_rows(result), _unvouched(result)
    for finding in (finding for finding in result.findings if not _is_a_name(finding)):
        if len(finding.cells) == 1 and finding.edits and "belongs_at" not in finding.details:
            cell = finding.cells[0]
            own_unit = _has_its_own_unit(transcript, finding)
            reasons = {
                say("it has a unit of its own"): own_unit,
                say("it may be two cells run together"): _loses_a_number(finding),
                say("the labels may be out of line"): _repeats_a_label(transcript, finding),
                say("no value of its row or column is right"): cell.index in unvouched,
                say("most of its page does not fit"): cell.address[:2] in shaky,
            }
            if why := next((reason for reason, holds in reasons.items() if holds), None):
                message = say("{finding}; but {why}", finding=finding.message, why=why)
                finding = replace(finding, message=message, edits={}, certainty="doubtful")
            if own_unit and cell.index is not None:
                verdicts[cell.index] = Verdict.UNCHECKED
        findings.append(finding)
    notes = map(_taken_for, filter(_is_a_name, result.findings))
    return replace(result, findings=findings, verdicts=verdicts, notes=[*result.notes, *notes])


def _is_a_name(finding: Finding) -> bool:
    """A row may be called "Balance" or "Mean" where its values fit a number. That is no error.

    Nor is a letter or a sign for the limit, such as the "z" that ends Student's table.
    """
    cell = finding.cells[0]
    printed = cell.printed if finding.kind == "label" and finding.edits else ""
    if not printed or re.search(r"\d", printed):
        return False
    worded = re.search(r"[^\W\d]{3}", printed) and not read_number(printed.translate(LOOK_ALIKES))
    return bool(worded) or cell.expected is None


def _taken_for(finding: Finding) -> str:
    cell = finding.cells[0]
    return say(
        '"{text}" is taken for {axis} {value:g}',
        text=cell.printed,
        axis=finding.details["axis"],
        value=np.inf if cell.expected is None else cell.expected,
    )


def _has_its_own_unit(transcript: Transcript, finding: Finding) -> bool:
    """As "12.57 m3" among litres. A unit that stands once, at the top, is that of the column."""
    cell = finding.cells[0]
    own = _unit(cell.printed) if finding.kind != "unreadable" else ""
    if not any(map(str.isalpha, own)):
        return False
    sheet, row, column = cell.address
    texts = transcript.source.sheets[sheet].text
    for line in (texts[max(row - _AROUND, 0) : row + _AROUND, column], texts[row]):
        units = [_unit(text) for text in line[: 2 * _AROUND] if split_unit(text)]
        counts = Counter(unit for unit in units if unit not in DITTOS)
        if counts[own] > counts.total() / 2 and len(units) > 1:
            return False
    return True


def _unit(text: str) -> str:
    """Less what is raised at its end, which may be the mark of a footnote."""
    return found[1].rstrip(f"{SUPERSCRIPTS}ᵃᵇᶜᵈᵉ") if (found := split_unit(text)) else ""


def _loses_a_number(finding: Finding) -> bool:
    cell = finding.cells[0]
    printed, kept = (len(re.findall(r"\d", text or "")) for text in (cell.printed, cell.correction))
    return bool(re.search(r"\d\s+[-.,]?\d", cell.printed)) and printed > kept + 1


def _repeats_a_label(transcript: Transcript, finding: Finding) -> bool:
    """A header that lost a cell leaves one column bare, and shifts the labels of others."""
    cell = finding.cells[0]
    if finding.kind != "label" or not transcript.account.unchecked:
        return False
    sheet, row, _ = cell.address
    labels = transcript.labels
    beside = labels.text[(labels.sheet == sheet) & (labels.row == row)]
    return len(beside) > 2 and cell.correction in beside


def _unvouched(result: Result) -> set[int]:
    """The cells of lines with no right value and several unexplained, as under a wrong label."""
    odd = np.zeros(len(result.verdicts), dtype=bool)
    cells = (f.cells[0].index for f in result.findings if f.kind == "unexplained" and f.edits)
    odd[[cell for cell in cells if cell is not None]] = True
    right, found = np.isin(result.verdicts, (Verdict.EXACT, Verdict.CLOSE)), set()
    for extent in result.transcript.extents if odd.any() else []:
        start, rows, width = extent
        odds, rights = (flags[extent.cells].reshape(rows, width) for flags in (odd, right))
        for axis in (0, 1):
            bare = (odds.sum(axis, keepdims=True) >= _SEVERAL) & ~rights.any(axis, keepdims=True)
            found |= set((start + np.flatnonzero(bare & ~rights)).tolist())
    return found


def _shaky_rows(result: Result) -> set[tuple[int, int]]:
    """Those of pages where few values fit, and no bias or slip accounts for the rest."""
    transcript, rows = result.transcript, set()
    explained = result.verdicts != Verdict.WRONG
    for finding in (finding for finding in result.findings if finding.kind in ("bias", "slip")):
        if finding.details.get("count", 0) > len(finding.cells):
            return set()
        explained[[cell.index for cell in finding.cells if cell.index is not None]] = True
    for extent in transcript.extents:
        filled = transcript.filled[extent.cells]
        if filled.sum() >= 8 and explained[extent.cells][filled].mean() < _SHAKY:
            sheet = int(transcript.values.sheet[extent.start])
            rows |= {
                (sheet, row) for row in np.unique(transcript.values.row[extent.cells]).tolist()
            }
    return rows
