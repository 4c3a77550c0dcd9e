"""Checking a table of which nothing is known: by its own laws, its neighbours and its totals."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tablegen.messages import say
from tablegen.reading.cells import address_number
from tablegen.reading.layout.tables import Table
from tablegen.reading.matching.chosen_tables import read_alone
from tablegen.reading.matching.matches import Match, Search, Unplaced, match_table
from tablegen.reading.matching.options import NotPlaced
from tablegen.reading.matching.sharing import addresses, share_account, the_rest
from tablegen.verification.accuracy.noise import Tolerance
from tablegen.verification.check import check
from tablegen.verification.findings import Finding, Result, Verdict
from tablegen.verification.laws.identification import Identified, identify_table
from tablegen.verification.laws.reserve.grounds import is_no_misprint
from tablegen.verification.laws.reserve.review import with_reserve
from tablegen.verification.laws.settling.closeness import REACH
from tablegen.verification.neighbours.check import check_smooth
from tablegen.verification.reading_faults import with_reading_faults
from tablegen.verification.second_opinion import wants_one, with_second_opinion
from tablegen.verification.totals.blame import total_findings, with_totals
from tablegen.verification.totals.search import totals_of
from tablegen.verification.totals.total import Total

# The share of values that must be right, in the reading that the formula then chooses.
_RIGHT = 0.5
_RIGHT_BY_A_SUM = 0.7
_LONG_NAME = 10  # letters
_PAGES_TRIED = 2
_MOST_PAGES = 60  # that are tried one by one


class Checked(NamedTuple):
    result: Result
    identified: Identified | None = None


class Outcome(NamedTuple):
    checked: list[Checked]
    unplaced: Unplaced | None = None


class _Part(NamedTuple):
    match: Match
    checked: Checked


def proofread(
    table: Table, name: str, search: Search, tolerance: Tolerance | None = None
) -> Outcome:
    parts = list(_by_laws(table, name, search, tolerance))
    if not parts and 1 < len(table.blocks) <= _MOST_PAGES:  # each may have a constant of its own
        for number, block in enumerate(table.blocks):
            if parts or number < _PAGES_TRIED:
                parts += _by_laws(Table(table.source, [block]).placed(), name, search, tolerance)
    totals = [] if tolerance else totals_of(table, search.mark)
    totals = _not_by_laws(totals, [one.checked.result for one in parts])
    is_series = _is_a_series(table)
    if whole := _read_whole(table, search) if is_series or totals else None:
        parts += _the_rest(whole, name, tolerance, [one.match for one in parts], totals)
    if not parts:
        why = say("it has no law, and no smooth curve to judge by")
        return Outcome([], Unplaced.of(table, why))
    matches = [one.match for one in parts]
    if len(matches) > 1 or matches[0].table is not table:
        matches[0] = replace(matches[0], table=table)
        share_account(matches, [one.checked.result.transcript for one in parts])
    wanted = is_series and any(one.identified and wants_one(one.result) for _, one in parts)
    opinion = _opinion_of_neighbours(whole, name, tolerance) if whole and wanted else []
    checked = []
    for result, identified in (part.checked for part in parts):
        result = with_reading_faults(result)
        if identified:
            result = with_second_opinion(with_reserve(result, identified), opinion)
        findings, totals = with_totals(result.findings, totals)
        checked.append(Checked(replace(result, findings=findings), identified))
    return Outcome(_with_findings(checked, list(total_findings(table, name, totals))))


def _not_by_laws(totals: list[Total], results: list[Result]) -> list[Total]:
    """Without those of rows that a law has judged already."""
    judged = (
        {
            address
            for result in results
            for address in result.transcript.values.addresses[np.isfinite(result.expected)].tolist()
        }
        if totals
        else set()
    )
    return [
        t for t in totals if not t.of_a_row or judged.isdisjoint(t.cells.addresses[-1:].tolist())
    ]


def _with_findings(checked: list[Checked], findings: list[Finding]) -> list[Checked]:
    """They go with the first part, and the cells that they mend are wrong in whichever has them."""
    mended = [address_number(*address) for finding in findings for address in finding.edits]
    amended: list[Checked] = []
    for result, identified in checked:
        wrong = np.isin(result.transcript.values.addresses, mended)
        verdicts = np.where(wrong, Verdict.WRONG, result.verdicts).astype(np.int8)
        own = [*result.findings, *([] if amended else findings)]
        amended.append(Checked(replace(result, verdicts=verdicts, findings=own), identified))
    return amended


def _by_laws(
    table: Table, name: str, search: Search, tolerance: Tolerance | None
) -> Iterator[_Part]:
    """Each law is applied just as if the user had typed it."""
    earlier: list[Match] = []
    for identified in identify_table(table, search):
        typed = identified.typed(name)
        chooser = search.chooser(
            table.source, typed.matcher(table.source), may_turn=not typed.is_grid
        )
        try:
            match = match_table(table, chooser)
        except NotPlaced:
            continue
        cells = addresses([match], labels=False)
        as_found = np.isin(cells, identified.cells).mean() >= 0.5
        is_new = not np.isin(cells, addresses(earlier, labels=False)).any()
        if not (as_found and is_new):
            continue
        transcript = match.transcript()
        transcript.account = replace(
            transcript.account,
            method="identified",
            formulas=typed.texts,
            options=identified.options,
        )
        result = check(transcript, tolerance)
        # A few gross errors may pass for noise.
        if not tolerance and not _is_borne_out(result, identified):
            scatter = max(law.scatter for law in identified.laws.values())
            result = check(transcript, Tolerance(relative=REACH * scatter, digits=REACH))
        if tolerance or _is_borne_out(result, identified):
            earlier.append(match)
            yield _Part(match, Checked(result, identified))


def _is_borne_out(result: Result, identified: Identified) -> bool:
    """A sum fitted between columns must hold in most rows, also in those it was not fitted to."""
    counts, is_free = result.counts, all(law.may_be_turned for law in identified.laws.values())
    right = counts["exact"] + counts["close"]
    share = _RIGHT_BY_A_SUM if is_free else _RIGHT
    return right > share * (counts["cells"] - counts["unchecked"])


def _read_whole(table: Table, search: Search) -> Match | None:
    try:
        return read_alone(table, search)
    except NotPlaced:
        return None


def _the_rest(
    whole: Match, name: str, tolerance: Tolerance | None, matches: list[Match], totals: list[Total]
) -> Iterator[_Part]:
    """The columns that no law gives, by their neighbours or else by their totals."""
    is_series = _is_a_series(whole.table)
    try:
        rest = the_rest(whole, addresses(matches, labels=True))
    except NotPlaced:
        return
    transcript = rest.transcript(name)
    transcript.account = replace(transcript.account, method="neighbours")
    result = _vouched_for(check_smooth(transcript, tolerance, None if is_series else ()), totals)
    judged = set(addresses(matches, labels=True).tolist())  # as labels, by a law
    findings = [
        finding
        for finding in result.findings
        if address_number(*finding.cells[0].address) not in judged
        and is_series
        and not is_no_misprint(finding)
    ]
    if result.counts["cells"] > result.counts["unchecked"] or (totals and not matches):
        yield _Part(rest, Checked(replace(result, findings=findings)))


def _opinion_of_neighbours(whole: Match, name: str, tolerance: Tolerance | None) -> list[Finding]:
    """Of the whole table, as if it had no law."""
    findings = check_smooth(whole.transcript(name), tolerance).findings
    return [one for one in findings if one.kind != "label" and not is_no_misprint(one)]


def _is_a_series(table: Table) -> bool:
    """Rows with long names, as in an index or an account, make none, however their numbers run."""
    block = table.blocks[0]
    stubs = block.body.text[:50, block.columns_in_use[0]]
    return bool(
        np.median([sum(map(str.isalpha, text)) for text in stubs if text] or [0]) <= _LONG_NAME
    )


def _vouched_for(result: Result, totals: list[Total]) -> Result:
    """A column that adds up is taken to be right."""
    right = [total.cells.addresses for total in totals if total.is_within_rounding]
    vouched = np.isin(result.transcript.values.addresses, np.concatenate([[-1], *right]))
    if not (vouched := vouched & (result.verdicts == Verdict.UNCHECKED)).any():
        return result
    verdicts = np.where(vouched, Verdict.CLOSE, result.verdicts).astype(np.int8)
    notes = result.notes[:-1] if result.counts["unchecked"] < result.counts["cells"] else []
    note = say("checked against its totals only: errors that cancel out pass unseen")
    return replace(result, verdicts=verdicts, notes=[*notes, note])
