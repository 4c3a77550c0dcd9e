"""Which tables of a file are checked by a typed formula, or with none."""

from collections.abc import Sequence
from dataclasses import replace

from tablegen.errors import TablegenError, counted
from tablegen.messages import say
from tablegen.reading.layout.tables import Table
from tablegen.reading.matching.matches import Found, Match, Search, Unplaced, joined, match_table
from tablegen.reading.matching.measure import Fit
from tablegen.reading.matching.no_formula import NoFormula
from tablegen.reading.matching.options import NotPlaced
from tablegen.reading.matching.overrules import check_counts
from tablegen.reading.matching.ranking import Chooser
from tablegen.reading.matching.typed_formulas import TypedFormulas
from tablegen.reading.source import Source
from tablegen.reading.transcript import Transcript

_ENOUGH = 15.0  # evidence, before a table of a book is taken to follow the formula
_FEW = 8  # tables, that all get the whole search
_LISTED = 30


def with_formulas(source: Source, typed: TypedFormulas, search: Search, *, as_one: bool) -> Found:
    """The tables that the formulas fit. With `as_one`, they are taken for pages of one table."""
    matches, unplaced = _matches(
        search.chooser(source, typed.matcher(source), may_turn=not typed.is_grid), search
    )
    # A list under a stray number may pass for a grid of one column.
    likely = [m for m in matches if not typed.is_grid or m.fit.good or _is_wide(m)] or matches
    taken = _picked(likely, search.pick) if search.pick is not None else _fitting(likely)
    if typed.blocks and search.pick is None:
        taken = _with_siblings(matches, taken)
    others = [match for match in matches if match not in taken and not match.table.is_slight]
    unplaced += [Unplaced.of(match.table, say("the formula does not fit it")) for match in others]
    try:
        check_counts([panel for match in taken for panel in match.panels], typed.overrules)
    except NotPlaced as refusal:
        raise TablegenError(
            say(
                "{file}:{position}: {refusal}",
                file=source.name,
                position=taken[0].table.position,
                refusal=refusal,
            )
        ) from None
    if as_one or typed.blocks:
        taken = [joined(taken)]
    transcripts = _named(taken, typed.definition.name)
    for transcript in transcripts:
        transcript.account = replace(transcript.account, method="formula", formulas=typed.texts)
    return transcripts, [] if search.pick else sorted(unplaced, key=_in_order)


def without_formula(source: Source, name: str, search: Search) -> Found:
    matches, unplaced = _matches(
        search.chooser(source, NoFormula(source, name), has_formula=False), search
    )
    transcripts = _named(
        _picked(matches, search.pick) if search.pick is not None else matches, name
    )
    for transcript in transcripts:
        transcript.account = replace(transcript.account, method="neighbours")
    return transcripts, [] if search.pick else unplaced


def read_alone(table: Table, search: Search) -> Match:
    """As the layout alone suggests."""
    matcher = NoFormula(table.source, "table")
    return match_table(table, search.chooser(table.source, matcher, has_formula=False))


def _in_order(one: Unplaced) -> tuple[str, int, int]:
    return one.position.sheet or "", one.position.page or 0, one.position.line


def _named(matches: Sequence[Match], name: str) -> list[Transcript]:
    several = len(matches) > 1
    return [m.transcript(f"{name} {n}" if several else None) for n, m in enumerate(matches, 1)]


def _matches(chooser: Chooser, search: Search) -> tuple[list[Match], list[Unplaced]]:
    source = chooser.source
    tables = search.tables(source)
    surveyed = chooser.has_formula and search.pick is None and len(tables) > _FEW
    outcomes = _outcomes(tables, replace(chooser, quick=surveyed), search)
    if surveyed:  # where one table fits at a glance, those that fit nowhere get no second look
        fits = [one.fit if isinstance(one, Match) else Fit() for one in outcomes]
        found = any(fit.good and fit.evidence >= _ENOUGH for fit in fits)
        again = [i for i, fit in enumerate(fits) if fit.share(fit.agreeing) > 0.1 or not found]
        for index, one in zip(
            again, _outcomes([tables[i] for i in again], chooser, search), strict=True
        ):
            outcomes[index] = one
    matches = [one for one in outcomes if isinstance(one, Match)]
    refused = [
        (t, why) for t, why in zip(tables, outcomes, strict=True) if isinstance(why, NotPlaced)
    ]
    largest = max(refused, key=lambda pair: pair[0].numbers, default=None)
    if largest and not any(
        match.fit.good or 3 * match.table.numbers >= largest[0].numbers for match in matches
    ):
        raise TablegenError(
            say(
                "{file}:{position}: cannot read the table: {why}",
                file=source.name,
                position=largest[0].position,
                why=largest[1],
            )
        )
    return matches, [Unplaced.of(table, why) for table, why in refused if not table.is_slight]


def _outcomes(tables: Sequence[Table], chooser: Chooser, search: Search) -> list[Match | NotPlaced]:
    outcomes: list[Match | NotPlaced] = []
    for table in tables:
        try:
            outcomes.append(match_table(table, chooser))
        except NotPlaced as why:
            outcomes.append(why)
        search.progress(len(outcomes), len(tables))
    return outcomes


def _fitting(matches: list[Match]) -> list[Match]:
    """Those that fit about as well as the best; or the only table that there is to check."""
    best = max(matches, key=lambda match: match.fit.evidence)
    fit = best.fit
    small_but_exact = fit.share(fit.exact) >= 0.7 and fit.exact >= 3
    nearly = fit.evidence >= _ENOUGH and fit.share(max(fit.agreeing, fit.in_proportion)) >= 0.4
    if nearly or small_but_exact:
        return [
            match
            for match in matches
            if match is best
            or (
                match.fit.share(match.fit.agreeing) >= 0.6
                and match.fit.evidence >= min(_ENOUGH, 0.6 * fit.evidence)
                and match.fit.sharpness >= 0.4 * fit.sharpness
            )
        ]
    largest = max(matches, key=lambda match: match.table.numbers)
    if largest.table.numbers >= 0.75 * sum(match.table.numbers for match in matches):
        return [largest]
    raise _choose(matches, "and the formula fits none of them; choose one with --at or --pick")


def _is_wide(match: Match) -> bool:
    return any(len(block.numeric_columns) > 2 for block in match.table.blocks)


def _with_siblings(matches: list[Match], taken: list[Match]) -> list[Match]:
    """A block under the same header as those that fit may have a wrong caption."""
    headers = {tuple(match.table.blocks[0].headings) for match in taken}
    return [m for m in matches if m in taken or tuple(m.table.blocks[0].headings) in headers]


def _picked(matches: list[Match], pick: int) -> list[Match]:
    if not 1 <= pick <= len(matches):
        raise _choose(matches, "that can be read so; choose one with --pick")
    return [matches[pick - 1]]


def _choose(matches: list[Match], remedy: str) -> TablegenError:
    listing = "".join(
        f"\n  {number}. --at {match.table.at}  "
        f"{(match.table.caption or match.table.blocks[0].heading)[:70]} "
        f"({counted(match.table.numbers, 'number')})"
        for number, match in enumerate(matches[:_LISTED], 1)
    )
    more = "\n  ... `tablegen show` lists them all" * (len(matches) > _LISTED)
    name = matches[0].table.source.name
    return TablegenError(f"{name} holds {counted(len(matches), 'table')} {remedy}{listing}{more}")
