"""Checking every table of one file that is open."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from tablegen.api.subjects import Subject, reference_of
from tablegen.errors import TablegenError
from tablegen.messages import say
from tablegen.reading.matching.matches import Unplaced
from tablegen.reading.sheet import Address
from tablegen.reading.source import Source
from tablegen.reading.transcript import Transcript
from tablegen.tables.catalog import reference_file
from tablegen.verification.accuracy.noise import Tolerance
from tablegen.verification.check import check
from tablegen.verification.findings import Result
from tablegen.verification.neighbours.check import check_smooth
from tablegen.verification.reading_faults import with_reading_faults
from tablegen.verification.scans.rereading import amended, misread_cells, with_ink_weighed

_ROUNDS = 2  # of checking a scan again: each cell that is read right may bring another to light


class Checked(NamedTuple):
    source: Source  # a scan, as it reads in the end
    results: list[Result]
    unplaced: list[Unplaced]

    def refuse_if_idle(self) -> None:
        tally = sum((Counter(result.counts) for result in self.results), Counter[str]())
        misread = any(f.details.get("misread") for r in self.results for f in r.findings[:1])
        if tally["cells"] == tally["unchecked"] and not misread:
            raise TablegenError(
                say(
                    "{file}: no value was checked: {why}",
                    file=self.source.name,
                    why=self._why_none(),
                )
            )

    def _why_none(self) -> str:
        if self.results:
            notes = (one.notes[-1] for one in self.results if one.notes)
            return next(notes, say("its table holds no value"))
        numbers = sum(one.numbers for one in self.unplaced)
        return say(
            "{tables} with {numbers} found, but none is built in, follows a law that could be "
            "found, or is smooth; use --formula or --table{more}",
            tables=say("{count:,} table", "{count:,} tables", count=len(self.unplaced)),
            numbers=say("{count:,} number", "{count:,} numbers", count=numbers),
            more=say(", or `tablegen import` to have it as text") if self.source.is_scanned else "",
        )


def check_source(source: Source, subject: Subject, tolerance: Tolerance | None = None) -> Checked:
    """A scan is checked again while that shows cells to be misread."""
    checked, misread = _check_once(source, subject, tolerance), dict[Address, str]()
    if not source.is_scanned:
        return checked
    for _ in range(_ROUNDS):
        if not (texts := misread_cells(checked.results)):
            break
        misread |= texts
        if results := amended(checked.results, texts):
            checked = Checked(results[0].transcript.source, results, checked.unplaced)
            break
        checked = _check_once(checked.source.with_texts(texts), subject, tolerance)
    return checked._replace(results=with_ink_weighed(checked.results, source, misread))


def _check_once(source: Source, subject: Subject, tolerance: Tolerance | None) -> Checked:
    others: list[Result] = []
    if subject.says_what_it_is(source):
        transcripts, unplaced = subject.tables_in(source)
    else:
        transcripts, others, unplaced = _proofread(source, subject, tolerance)
    results = [with_reading_faults(_check(one, subject, tolerance)) for one in transcripts] + others
    return Checked(source, results, unplaced)


def _proofread(
    source: Source, subject: Subject, tolerance: Tolerance | None
) -> tuple[list[Transcript], list[Result], list[Unplaced]]:
    """The built-in tables, and the results of the others."""
    from tablegen.api.unaided import proofread_tables

    search = subject.search(source)
    known, outcomes = proofread_tables(search.tables(source), search, tolerance, built_in=True)
    results = [one.result for outcome in outcomes for one in outcome.checked]
    return known, results, [outcome.unplaced for outcome in outcomes if outcome.unplaced]


def _check(transcript: Transcript, subject: Subject, tolerance: Tolerance | None) -> Result:
    if subject.smooth:
        return check_smooth(transcript, tolerance)
    definition = transcript.definition
    printed = reference_file(definition) and not definition.changed
    return check(transcript, tolerance, reference_of(definition.name) if printed else None)


def check_reference(subject: Subject, tolerance: Tolerance | None = None) -> list[Result]:
    """Measured tables are left out, since they could only be compared with themselves."""
    if subject.formula or subject.smooth:
        raise TablegenError("--formula and --smooth need a file to check")
    results = []
    for definition in subject.definitions:
        if reference_file(definition) and not definition.measured:
            stored = reference_of(definition.name)
            panels = [replace(panel, definition=definition) for panel in stored.panels]
            results.append(check(Transcript(stored.source, panels, stored.account), tolerance))
        elif subject.choices.table:
            raise TablegenError(
                f"{definition.name} has no computed table in the reference; name a file to check"
            )
    return results
