"""A verification as lines of text."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from tablegen.messages import joined, say, translated
from tablegen.publish.renderers.text import one_line
from tablegen.publish.report.accounts import reading_notes
from tablegen.publish.report.terms import CAUSES, CERTAINTIES, numbers, tally
from tablegen.publish.report.text_table import draw
from tablegen.reading.matching.matches import Unplaced
from tablegen.reading.names import quantity_name
from tablegen.tables.definition import Language
from tablegen.verification.findings import Result

_LISTED = 100  # findings for one table
_OTHERS = 10  # tables that were not checked
_MOST = 0.8  # the share of values that is checked, below which the last line says so


def summary(
    results: Sequence[Result], unplaced: Sequence[Unplaced], lang: Language = "en"
) -> Iterator[str]:
    def lines(messages: Iterable[str]) -> Iterator[str]:
        return (one_line(translated(message, lang)) for message in messages)

    for result in results:
        yield from lines(findings_of(result))
    if any(result.findings for result in results):
        yield ""
    said: set[str] = set()
    for result in results:
        yield from lines(_account(result, said, placed=len(results) > 1 or bool(unplaced)))
        if any(finding.details.get("misread") for finding in result.findings[:1]):
            drawn = draw(result.transcript, rows=6, pages=1)
            yield from (f"  {translated(line, lang)}" for line in drawn)
    yield from lines([*_others(unplaced), last_line(results, unplaced)])


def findings_of(result: Result) -> Iterator[str]:
    listed = result.findings[:_LISTED]
    places = [f"{result.transcript.source.name}:{finding.cells[0].position}" for finding in listed]
    width = max(map(len, places), default=0)
    for place, finding in zip(places, listed, strict=True):
        yield say(
            "{place}  {finding} [{certainty}]",
            place=place.ljust(width),
            finding=finding.message,
            certainty=CERTAINTIES[finding.certainty],
        )
    if rest := Counter(finding.kind for finding in result.findings[_LISTED:]):
        causes = (
            say("{count:,} {cause}", count=count, cause=CAUSES[kind])
            for kind, count in rest.most_common()
        )
        yield say(
            "... and {count:,} more ({causes}); --format json lists them all",
            count=rest.total(),
            causes=joined(", ", causes),
        )


def _account(result: Result, said: set[str], *, placed: bool) -> Iterator[str]:
    """With `placed`, say which table of the file it is."""
    account = result.transcript.account
    which = f"--at {account.at}{', ' * bool(account.caption)}{account.caption[:60]}"
    placed &= account.method != "definition"
    yield joined(say(": "), (result.name + f" ({which})" * placed, tally(result.counts)))
    by_accuracy: dict[str, list[str]] = {}
    for quantity, accuracy in result.accuracy.items():
        by_accuracy.setdefault(accuracy, []).append(quantity_name(quantity))
    notes: list[str] = [
        joined(say(": "), (joined(", ", names), text)) for text, names in by_accuracy.items()
    ]
    notes += [*reading_notes(result.transcript), *(n for n in result.notes if n not in said)]
    said.update(result.notes)
    yield from (say("  {note}", note=note) for note in notes)


def _others(unplaced: Sequence[Unplaced]) -> Iterator[str]:
    for block in unplaced[:_OTHERS]:
        yield say(
            '{place}  not placed: "{heading}", {numbers}: {why}',
            place=f"{block.file}:{block.position}",
            heading=block.heading,
            numbers=numbers(block.numbers),
            why=block.reason,
        )
    if len(unplaced) > _OTHERS:
        yield say(
            "... and {count:,} more; `tablegen show` lists a file's tables",
            count=len(unplaced) - _OTHERS,
        )


def total_counts(results: Sequence[Result]) -> Counter[str]:
    totals: Counter[str] = Counter()
    for result in results:
        totals.update(result.counts)
    return totals


def last_line(results: Sequence[Result], unplaced: Sequence[Unplaced]) -> str:
    return joined("", (tally(total_counts(results)), unchecked(results, unplaced)))


def unchecked(results: Sequence[Result], unplaced: Sequence[Unplaced]) -> str:
    """All that went unchecked, to follow the counts of the checked values."""
    totals = total_counts(results)
    cells, values = totals["cells"], totals["unchecked"]
    inside = sum(result.transcript.account.unchecked for result in results)
    beside = sum(block.numbers for block in unplaced)
    parts = [say("; {count:,} not checked", count=values)]
    if inside:
        parts.append(say(", nor {numbers} left out", numbers=numbers(inside), count=inside))
    if beside:
        parts.append(
            say(
                ", nor {numbers} in {count:,} other table",
                ", nor {numbers} in {count:,} other tables",
                numbers=numbers(beside),
                count=len(unplaced),
            )
        )
    share = (cells - values) / max(cells + inside + beside, 1)
    if share < _MOST:
        parts.append(say(". Much went unchecked: {share}", share=_share_checked(share)))
    return joined("", parts)


def _share_checked(share: float) -> str:
    if share >= 0.01:
        return say("only {count} % of the values found were checked", count=int(100 * share))
    if share:
        return say("under 1 % of the values found were checked")
    return say("none of the values found were checked")
