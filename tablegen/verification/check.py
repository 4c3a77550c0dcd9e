"""The order in which causes are sought: the widest first, so that one cause gives one finding."""

from collections.abc import Mapping

import numpy as np

from tablegen.messages import say
from tablegen.reading.transcript import Transcript
from tablegen.verification.accuracy.noise import Tolerance
from tablegen.verification.causes.bias import BiasFinder
from tablegen.verification.causes.doubts import outliers
from tablegen.verification.causes.missing import due_cells, find_missing
from tablegen.verification.causes.single_cells import Basis, Diagnoser
from tablegen.verification.causes.slips import SlipFinder
from tablegen.verification.findings import Finding, Result, Verdict
from tablegen.verification.labels.search import find_labels
from tablegen.verification.labels.weighing import weigh_inputs
from tablegen.verification.measuring import computed, find_accuracy
from tablegen.verification.neighbours.smooth import expect_smooth
from tablegen.verification.reference import Comparison
from tablegen.verification.standard import Standard
from tablegen.verification.working.inputs import allow_for_rounded_inputs, recover_labels
from tablegen.verification.working.steps import allow_for_printed_steps, in_working_order
from tablegen.verification.working.stored import use_stored_inputs
from tablegen.verification.writing import Writer, not_checked

_LARGE = 10_000  # values: where nearly all of so many are exact, there is no other working to find
_MOST_SMOOTHED = 50_000  # cells that fit no formula, and are still set against their neighbours


@np.errstate(all="ignore")  # a wrong cell may hold any number, and overflow anything
def check(
    transcript: Transcript, tolerance: Tolerance | None = None, reference: Transcript | None = None
) -> Result:
    """Judge a transcript by the formulas of its definition."""
    notes = use_stored_inputs(transcript)
    standard = Standard(transcript, computed(transcript))
    writer = Writer(standard)
    biases = BiasFinder(standard, writer)
    notes += _find_working(standard, biases, tolerance)

    findings = find_labels(standard, only_evident=True)
    slips = SlipFinder(standard, writer, due_cells(transcript))
    findings += slips.findings()
    findings += find_labels(standard, only_evident=False)
    biases.over_parts()
    biases.where_nothing_fits()
    guessed = biases.estimated | biases.guessed
    weighed = weigh_inputs(standard, writer, guessed)
    biases.over_stretches()
    findings += weighed.findings + biases.findings()
    if biases.estimated.sum() > _MOST_SMOOTHED:
        standard.explained |= biases.estimated
    elif biases.estimated.any():
        expect_smooth(standard, biases.estimated)

    comparison = Comparison(standard, reference) if reference else None
    unlike_print = comparison.pin() & ~guessed if comparison else False
    wrong = standard.wrong | unlike_print
    singles = Diagnoser(standard, writer).findings(
        np.flatnonzero(wrong & ~guessed), weighed.contested
    )
    singles += Diagnoser(standard, writer, Basis.GUESS).findings(np.flatnonzero(wrong & guessed))
    singles += Diagnoser(standard, writer).outliers(outliers(standard, wrong | guessed))
    if (due := due_cells(transcript)) is not None:
        findings += find_missing(standard, writer, due)
    if comparison:
        findings, singles = (list(map(comparison.attribute, some)) for some in (findings, singles))

    accuracy = {}
    for quantity, name in enumerate(transcript.quantities):
        cells = standard.cells_of(quantity)
        usual = standard.usual_accuracy(cells)
        accuracy[name] = str(usual)
        if biases.estimated[cells].all():
            accuracy[name] = say("printed to {rule}, but not by this formula", rule=usual.rule)
        elif transcript.definition.measured:
            accuracy[name] = say("measured values, compared with the reference")
    result = _result(standard, findings, singles, accuracy, biases.notes() + notes + weighed.notes)
    unfitted = np.flatnonzero(biases.estimated & ~standard.explained)
    result.expected[unfitted] = transcript.compute(unfitted)
    moved, homes = list(slips.homes), list(slips.homes.values())
    result.expected[moved], result.tolerance[moved] = (
        result.expected[homes],
        result.tolerance[homes],
    )
    return result


def _find_working(standard: Standard, biases: BiasFinder, tolerance: Tolerance | None) -> list[str]:
    """Settle how each quantity was worked out, and how closely. Returns notes on it."""
    transcript, notes = standard.transcript, []
    quantities = range(len(transcript.quantities))
    for quantity in quantities:
        find_accuracy(standard, quantity, tolerance)
    if all(one.count > _LARGE and one.exact_share > 0.99 for one in standard.accuracies):
        return []
    if not transcript.definition.measured:
        biases.rounded_constants()
    for quantity in in_working_order(transcript):
        steps = [] if biases.covers(quantity) else allow_for_printed_steps(standard, quantity)
        covered = biases.covers(quantity)
        if transcript.account.method != "identified":  # whose constants are fitted already
            biases.over_quantity(quantity)
        notes += steps if biases.covers(quantity) == covered else []
    if tolerance is None and not transcript.definition.measured:
        notes += recover_labels(standard)
        for quantity in quantities:
            notes += allow_for_rounded_inputs(standard, quantity)
    return notes


def _result(
    standard: Standard,
    findings: list[Finding],
    singles: list[Finding],
    accuracy: Mapping[str, str],
    notes: list[str],
) -> Result:
    """`singles` are the findings of one value each, which is wrong unless that is doubtful."""
    transcript = standard.transcript
    verdicts = np.select(
        [~transcript.filled, standard.condemned, np.isnan(standard.expected), standard.exact],
        [Verdict.EMPTY, Verdict.WRONG, Verdict.UNCHECKED, Verdict.EXACT],
        Verdict.CLOSE,
    ).astype(np.int8)
    notes = list(dict.fromkeys(notes))
    if (unchecked := np.flatnonzero(verdicts == Verdict.UNCHECKED)).size:
        notes.append(not_checked(transcript, unchecked, say("no label, or no computed value")))
    for finding in singles:
        if finding.certainty != "doubtful":
            verdicts[finding.cells[0].index] = Verdict.WRONG
        elif finding.kind == "unreadable":
            verdicts[finding.cells[0].index] = Verdict.UNCHECKED
    # A label that heads several panels is found in each.
    once = {
        (f.cells[0].address, f.details["axis"]) if f.kind == "label" else at: f
        for at, f in enumerate(findings)
    }
    findings = sorted(
        [*once.values(), *singles], key=lambda f: (f.kind != "bias", f.cells[0].address)
    )
    return Result(
        transcript, verdicts, standard.expected, standard.tolerance, accuracy, findings, notes
    )
