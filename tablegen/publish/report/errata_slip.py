"""The result of a whole book, as an errata slip: the tables with findings, the surest first."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tablegen.messages import joined, say
from tablegen.publish.report.accounts import title_of
from tablegen.publish.report.summary import findings_of, last_line
from tablegen.reading.matching.matches import Unplaced
from tablegen.verification.findings import Finding, Result

_RANKS = {"sure": 0, "likely": 1, "doubtful": 2}


def surest_first(results: Sequence[Result]) -> list[Result]:
    """The results of one table stay together, and the tables of one rank in the book's order."""
    return [result for table in _tables(results) for result in table]


def slip(results: Sequence[Result], unplaced: Sequence[Unplaced]) -> Iterator[str]:
    for table in _tables(results):
        if any(result.findings for result in table):
            yield title_of(table[0])
            for result in (result for result in table if result.findings):
                yield from (say("  {note}", note=line) for line in _lines(result))
            yield ""
    yield _methods(results)
    yield last_line(results, unplaced)


def _rank(finding: Finding) -> int:
    return _RANKS[finding.certainty]


def _best_rank(results: Sequence[Result]) -> int:
    return min((_rank(f) for result in results for f in result.findings), default=len(_RANKS))


def _tables(results: Sequence[Result]) -> list[list[Result]]:
    tables: dict[tuple[str, str], list[Result]] = {}
    for result in results:
        tables.setdefault((result.transcript.source.name, result.name), []).append(result)
    ordered = (sorted(table, key=lambda one: _best_rank([one])) for table in tables.values())
    return sorted(ordered, key=_best_rank)


def _lines(result: Result) -> Iterator[str]:
    account = result.transcript.account
    used = {text for finding in result.findings for text in finding.details.get("formulas", ())}
    if account.method == "identified":
        laws = [text for text in account.formulas if text in used] or account.formulas
        yield say("by its identified law: {formulas}", formulas=joined(say("; "), laws))
    else:
        yield (
            say("by the built-in table")
            if account.method == "definition"
            else say("by its neighbours")
        )
    yield from findings_of(replace(result, findings=sorted(result.findings, key=_rank)))


def _methods(results: Sequence[Result]) -> str:
    """A table counts once, by the best way in which any of it was checked."""
    tables = _tables(results)
    counts = Counter(
        min((one.transcript.account.method for one in table), key=lambda m: m == "neighbours")
        for table in tables
    )
    ways = [
        (counts["definition"], say("{count:,} built in", count=counts["definition"])),
        (
            counts["identified"],
            say(
                "{count:,} by its own law",
                "{count:,} by their own laws",
                count=counts["identified"],
            ),
        ),
        (counts["neighbours"], say("{count:,} by neighbours only", count=counts["neighbours"])),
    ]
    return say(
        "{count:,} table checked: {ways}",
        "{count:,} tables checked: {ways}",
        count=len(tables),
        ways=joined(", ", (words for count, words in ways if count)),
    )
