"""Checking a table that has no formula: the one way in."""

import math
from collections.abc import Collection, Iterator

import numpy as np

from tablegen.messages import say
from tablegen.reading.cells import Cells
from tablegen.reading.kinds import Kind
from tablegen.reading.sheet import IntArray
from tablegen.reading.transcript import Transcript
from tablegen.tables.evaluation import BoolArray
from tablegen.tables.numbers import read_number
from tablegen.verification.accuracy.noise import Accuracy, Tolerance
from tablegen.verification.causes.single_cells import Basis, Diagnoser
from tablegen.verification.findings import Finding, Result, Verdict
from tablegen.verification.neighbours.jumps import run_finding, runs_off
from tablegen.verification.neighbours.label_findings import stray_label, wrong_key
from tablegen.verification.neighbours.smooth import Outlook
from tablegen.verification.neighbours.weighing import Weigher
from tablegen.verification.neighbours.wrong_labels import wrong_keys
from tablegen.verification.standard import Standard
from tablegen.verification.writing import Writer, not_checked

_MOST_RUNS = 2
_PASSED = 3.0  # tolerances: a value further off that is not named counts as not checked


@np.errstate(all="ignore")  # a wrong cell may hold any number, and overflow anything
def check_smooth(
    transcript: Transcript, tolerance: Tolerance | None = None, only: Collection[str] | None = None
) -> Result:
    """Judge the values that lie on smooth curves, and their labels. The rest go unchecked.

    `only` names the quantities to judge, if not all.
    """
    size = len(transcript.values)
    named = [only is None or name in only for name in transcript.quantities]
    wanted = np.array(named)[transcript.quantity]
    outlook = Outlook(transcript, wanted, tolerance)
    standard = Standard(transcript, transcript.values.value.copy())
    keys = list(wrong_keys(outlook, Cells.joined([transcript.values, transcript.labels])))
    if settled := {key.cell: key.value for key in keys if key.likely or not key.rival}:
        outlook.rekey(settled)
    weigher = Weigher(outlook, imposed=tolerance is not None)
    findings = [wrong_key(standard, key) for key in keys if key.cell >= size or wanted[key.cell]]
    for key in keys:
        outlook.stray[[key.cell, *(key.fitting if key.rival else ())]] = False
    for cell in (np.flatnonzero(outlook.stray[size:]) + size).tolist():
        findings += stray_label(standard, outlook, weigher, cell)

    strays = np.flatnonzero(outlook.stray[:size] & ~np.isinf(standard.printed))
    for quantity in np.unique(transcript.quantity[strays]).tolist():
        cells = standard.cells_of(quantity)
        standard.adopt(cells, Accuracy(standard.rule_for(cells), imposed=tolerance))
    outlook.impose_on(standard, np.arange(size))
    findings += _misprints(standard, weigher, strays)
    findings += _runs(standard, outlook, findings)

    misses = np.abs(standard.printed - standard.expected)
    far = outlook.stray[:size] & (misses > _PASSED * standard.tolerance)
    checked = np.isfinite(standard.expected + standard.printed) & ~far
    checked |= outlook.borne_out()[:size] & wanted
    verdicts = _verdicts(transcript, checked, findings)
    findings.sort(key=lambda finding: finding.cells[0].address)
    notes = list(_notes(standard, outlook, wanted & (verdicts == Verdict.UNCHECKED)))
    return Result(
        transcript,
        verdicts.astype(np.int8),
        standard.expected,
        standard.tolerance,
        {},
        findings,
        notes,
    )


def _misprints(standard: Standard, weigher: Weigher, strays: IntArray) -> Iterator[Finding]:
    if not strays.size:
        return
    writer = Writer(standard)
    diagnoser = Diagnoser(standard, writer, Basis.NEIGHBOURS)
    values = standard.transcript.values
    for cell, finding in zip(strays.tolist(), diagnoser.findings(strays), strict=True):
        repaired = finding.cells[0].correction is not None
        if _is_misread(standard, cell) or writer.corrected(cell) == values.text[cell]:
            continue
        if values.kind[cell] != Kind.NUMBER:
            if repaired or values.text[cell].startswith("#"):  # else it may be a remark
                yield finding
        elif (doubt := weigher.doubt(cell, repaired=finding.kind != "unexplained")) is not None:
            yield diagnoser.finding(cell, cell, doubt=doubt) if doubt else finding


def _runs(standard: Standard, outlook: Outlook, findings: list[Finding]) -> list[Finding]:
    """Those that no other finding touches. One that recurs in several series is the table's own."""
    named = [cell.index for finding in findings for cell in finding.cells]
    runs = [run for run in runs_off(outlook.survey) if run.cells.max() < len(standard.printed)]
    return [
        run_finding(standard, run)
        for run in runs
        if len(runs) <= _MOST_RUNS and not set(run.cells.tolist()).intersection(named)
    ]


def _is_misread(standard: Standard, cell: int) -> bool:
    """It is right as printed, but was read with digits carried down to it, or with a gap."""
    values = standard.transcript.values
    number = read_number("".join(values.text[cell].split()), values.mark(cell))
    return bool(number and abs(number.value - standard.expected[cell]) <= standard.tolerance[cell])


def _verdicts(transcript: Transcript, checked: BoolArray, findings: list[Finding]) -> IntArray:
    verdicts = np.where(checked, Verdict.CLOSE, Verdict.UNCHECKED)
    for finding in findings:
        if (cell := finding.cells[0].index) is not None:
            if finding.certainty != "doubtful":
                verdicts[cell] = Verdict.WRONG
            elif finding.kind != "unreadable":
                verdicts[cell] = Verdict.CLOSE
    return np.where(transcript.filled, verdicts, Verdict.EMPTY)


def _notes(standard: Standard, outlook: Outlook, unchecked: BoolArray) -> Iterator[str]:
    transcript, survey = standard.transcript, outlook.survey
    if (seen := (standard.tolerance / standard.unit)[~np.isnan(standard.expected)]).size:
        errors = say(
            "errors within {count:,} last digit, ",
            "errors within {count:,} last digits, ",
            count=math.ceil(_PASSED * np.median(seen)),
        )
        yield say(
            "checked against neighbours only: {errors}a bias and a slipped block may pass unseen",
            errors=errors,
        )
    if (cells := np.flatnonzero(unchecked)).size:
        rough = np.isin(cells, survey.series.cell[~survey.smooth]).mean() >= 0.5
        why = say("no smooth curve to judge by") if rough else say("too few neighbours to tell")
        yield not_checked(transcript, cells, why)
