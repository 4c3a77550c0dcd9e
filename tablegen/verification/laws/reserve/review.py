"""Going over a result, to keep only what its identified laws bear out."""

from dataclasses import replace

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.messages import say
from tablegen.reading.sheet import IntArray
from tablegen.verification.findings import Cell, Finding, Result, Verdict
from tablegen.verification.laws.identification import Identified
from tablegen.verification.laws.reserve import grounds
from tablegen.verification.laws.reserve.misses import FAR, Misses, is_unfitted, values_of
from tablegen.verification.writing import not_checked

_NEAR = 3.2  # tolerances, within which a doubted value still counts as close


@np.errstate(all="ignore")
def with_reserve(result: Result, identified: Identified) -> Result:
    misses = Misses(result, identified)
    texts = dict(zip(identified.laws, identified.formulas, strict=True))
    kept = [one for finding in result.findings if (one := _reviewed(misses, finding, texts))]
    kept = _with_heirs(misses, kept)
    verdicts = _verdicts(misses, kept)
    kept = [_with_stray_inputs(misses, finding) for finding in kept]
    notes = [*identified.notes, *result.notes]
    if (cells := np.flatnonzero(misses.lawless & (verdicts == Verdict.UNCHECKED))).size:
        notes.append(not_checked(result.transcript, cells, say("the law does not hold there")))
    return replace(result, verdicts=verdicts.astype(np.int8), findings=kept, notes=notes)


def _reviewed(misses: Misses, finding: Finding, texts: dict[str, str]) -> Finding | None:
    cells = misses.under(finding) if finding.kind == "label" else values_of(finding)
    outside = is_unfitted(finding) or (cells.size > 0 and misses.lawless[cells].mean() > 0.5)
    has_no_input = finding.kind == "slip" and not np.isfinite(1 / misses.computed[cells]).all()
    if (
        grounds.is_no_misprint(finding)
        or has_no_input
        or (len(cells) == 1 and misses.fits_the_next_label(int(cells[0])))
        or (outside and not _may_be_errors(misses, cells))
    ):
        return None
    formulas = [texts[name] for name in dict.fromkeys(map(misses.name_of, cells[:100]))]
    finding = replace(
        finding, details={**finding.details, "method": "identified", "formulas": formulas}
    )
    if finding.certainty == "doubtful" or not cells.size:
        return finding
    if why := grounds.ANOTHER_LAW if outside else grounds.doubt(misses, finding, cells):
        return _doubted(finding, why)
    return (
        finding if grounds.is_sure(misses, finding, cells) else replace(finding, certainty="likely")
    )


def _may_be_errors(misses: Misses, cells: IntArray) -> bool:
    """A few values that leave the law by far are worth a look, whatever the cause."""
    quantity = misses.transcript.quantity
    count = np.count_nonzero(misses.lawless & (quantity == quantity[cells[0]]))
    return bool(0 < count <= grounds.SEVERAL and misses.off[cells].min() > FAR / 2)


def _doubted(finding: Finding, why: str) -> Finding:
    message = say("{finding}; but {why}", finding=finding.message, why=why)
    return replace(finding, message=message, edits={}, certainty="doubtful")


def _with_heirs(misses: Misses, findings: list[Finding]) -> list[Finding]:
    """A value that was rightly worked from another is no surer to be wrong than that one."""
    singles = {f.cells[0].index: f for f in findings if len(f.cells) == 1}
    kept = []
    for finding in findings:
        cell = finding.cells[0].index
        for parent in misses.parents(cell) if cell is not None and cell in singles else ():
            certainty = singles[parent].certainty if parent in singles else "doubtful"
            if certainty == "doubtful" != finding.certainty:
                why = say("it follows from {name} as printed", name=misses.name_of(parent))
                finding = _doubted(finding, why)
            elif certainty == "likely" and finding.certainty == "sure":
                finding = replace(finding, certainty="likely")
        kept.append(finding)
    return kept


def _with_stray_inputs(misses: Misses, finding: Finding) -> Finding:
    """An input far from all those of the right rows may be the wrong cell itself."""
    cell, transcript = finding.cells[0].index, misses.transcript
    if (
        cell is None
        or len(finding.cells) > 1
        or (finding.kind, finding.certainty) != ("unexplained", "doubtful")
    ):
        return finding
    right = misses.right & (transcript.quantity == transcript.quantity[cell])
    for axis in transcript.definition.inputs_of(misses.name_of(cell)) if right.any() else ():
        points, at = transcript.points[axis], int(transcript.label_of[axis][cell])
        is_own = np.count_nonzero(transcript.label_of[axis] == at) <= len(transcript.quantities)
        if is_own and _is_stray(points[cell], points[right]):
            labels = transcript.labels
            address = (int(labels.sheet[at]), int(labels.row[at]), int(labels.column[at]))
            stray = Cell(transcript.position(labels, at), address, labels.text[at], None, None)
            message = say("{finding}; or else {axis} is wrong", finding=finding.message, axis=axis)
            finding = replace(finding, message=message, cells=[*finding.cells, stray])
    return finding


def _is_stray(value: float, others: FloatArray) -> bool:
    """Beyond them all, and not as the next of labels that run in order."""
    steps = np.sign(np.diff(others))
    return bool(abs(steps.sum()) < len(steps) and not others.min() <= value <= others.max())


def _verdicts(misses: Misses, findings: list[Finding]) -> IntArray:
    """A value stays wrong only if a finding still blames it; else nothing is known of it."""
    before = misses.result.verdicts
    verdicts = np.where((before == Verdict.WRONG) | misses.lawless, Verdict.UNCHECKED, before)
    for finding in (finding for finding in findings if finding.kind != "bias"):
        cells = values_of(finding)
        if finding.certainty != "doubtful" or len(finding.cells) > 1:
            verdicts[cells] = before[cells]
        elif finding.kind != "unreadable":
            verdicts[cells[misses.off[cells] < _NEAR]] = Verdict.CLOSE
    return verdicts
