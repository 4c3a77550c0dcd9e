"""Telling which defined table each block of a file belongs to."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from tablegen.errors import TablegenError, counted
from tablegen.formulas.arguments import FloatArray
from tablegen.messages import say
from tablegen.reading.cells import read_cells
from tablegen.reading.layout.blocks import Block
from tablegen.reading.layout.conventions.marks import Marks
from tablegen.reading.layout.tables import Table
from tablegen.reading.matching.headings import any_names, named_value, unit_given
from tablegen.reading.matching.matches import Found, Match, Search, Unplaced, joined, match_table
from tablegen.reading.matching.options import Choice, NotPlaced, Option
from tablegen.reading.matching.placing import Placing, place
from tablegen.reading.matching.ranking import Chooser
from tablegen.reading.source import Source
from tablegen.reading.transcript import Panel, Transcript
from tablegen.tables.catalog import catalog
from tablegen.tables.conversion import with_units
from tablegen.tables.definition import Axis, Definition
from tablegen.tables.evaluation import among, same_value

# Evidence, at about 5 for a value that fits to three digits, where the header names the table's
# inputs and where it does not. Chance brings a page of figures a few units.
_LEAST_NAMED = 4.0
_LEAST_UNNAMED = 12.0
_BEYOND_DOUBT = 20  # exact values, which no wrong reading of a page has

Outcome = Match | NotPlaced


@dataclass(frozen=True)
class Defined:
    """Tables with a definition: those that the user named, or any of the known ones."""

    named: Sequence[Definition]
    known: Callable[[], Sequence[Definition]]  # loaded only if it is needed


def with_definitions(source: Source, defined: Defined, search: Search) -> Found:
    """Each block is judged alone; those of one definition are the pages of one table."""
    if search.pick is not None:
        raise TablegenError("--pick goes with --formula or --smooth; use --at")
    pages = [Table(source, [block]) for table in search.tables(source) for block in table.blocks]
    outcomes = []
    for page in pages:
        alone = len(pages) == 1
        outcomes.append(
            _as_named(page, defined, search, alone=alone)
            if defined.named
            else _recognise(page, defined.known(), search)
        )
        search.progress(len(outcomes), len(pages))
    if defined.named and not any(isinstance(outcome, Match) for outcome in outcomes):
        outcomes = [_as_named(page, defined, search, alone=True) for page in pages]
    refused = [
        (p, why) for p, why in zip(pages, outcomes, strict=True) if isinstance(why, NotPlaced)
    ]
    if not (transcripts := by_definition(outcomes)):
        raise _nothing_placed(source, defined, refused)
    return transcripts, [Unplaced.of(page, why) for page, why in refused if not page.is_slight]


def as_known(block: Block, source: Source, search: Search) -> Match | None:
    """The block as a page of a built-in table, if it is one."""
    outcome = _recognise(Table(source, [block]), catalog(), search)
    return outcome if isinstance(outcome, Match) else None


def by_definition(outcomes: Sequence[Outcome]) -> list[Transcript]:
    groups: dict[tuple[object, ...], list[Match]] = {}
    for match in (outcome for outcome in outcomes if isinstance(outcome, Match)):
        groups.setdefault(_identity(match.panels[0].definition), []).append(match)
    return [joined(matches).transcript() for matches in groups.values()]


def _identity(table: Definition) -> tuple[object, ...]:
    units = [variable.unit for variable in (*table.axes.values(), *table.numeric)]
    return (table.name, *units, *(constant.value for constant in table.constants.values()))


def _nothing_placed(
    source: Source, defined: Defined, refused: list[tuple[Table, NotPlaced]]
) -> TablegenError:
    if defined.named:
        page, why = max(refused, key=lambda pair: pair[0].numbers)
        where, name = f"{source.name}:{page.position}", defined.named[0].name
        return TablegenError(
            say("{where}: cannot read the table as {name}: {why}", where=where, name=name, why=why)
        )
    numbers = sum(page.numbers for page, _ in refused)
    return TablegenError(
        f"{source.name}: no value was checked: {counted(len(refused), 'table')} with "
        f"{counted(numbers, 'number')} found, but none is built in; "
        "use --formula, --table or --smooth"
    )


def _options(definition: Definition, block: Block) -> Iterator[Option]:
    outcomes: dict[Marks, Placing | NotPlaced] = {}  # the two options differ only in their units

    def placing(marks: Marks) -> Placing:
        if marks not in outcomes:
            try:
                outcomes[marks] = place(block, definition, marks)
            except NotPlaced as refusal:
                outcomes[marks] = refusal
        if isinstance(outcome := outcomes[marks], NotPlaced):
            raise outcome
        return outcome

    def in_own_units(marks: Marks) -> Panel:
        panel, units = placing(marks)
        converted = with_units(definition, units())
        if converted is definition:
            raise NotPlaced(say("its header gives no other unit"))
        return replace(panel, definition=converted)

    yield Option("as defined", lambda marks: placing(marks).panel)
    if any(map(unit_given, block.head.text[block.header_rows].ravel()[:200])):
        yield Option(
            "own units", in_own_units, 1, (say("in the units of its header"),), last_resort=True
        )


def _chooser(page: Table, definition: Definition, search: Search) -> Chooser:
    return search.chooser(page.source, partial(_options, definition), headed=True)


def _read_as(page: Table, definition: Definition, search: Search) -> Outcome:
    try:
        return match_table(page, _chooser(page, definition, search))
    except NotPlaced as refusal:
        return refusal


def _recognise(page: Table, definitions: Sequence[Definition], search: Search) -> Outcome:
    """The table that fits best, of those whose values, or headers and labels, the block has."""
    plausible, matches = _plausible(page.blocks[0], definitions), {}
    lead: Choice | None = None  # a fit so good that it shows how the page is laid out
    for rank, definition in _likeliest_first(page.blocks[0], plausible):
        if lead and not _may_outdo(lead, _chooser(page, definition, search)):
            continue
        if isinstance(match := _read_as(page, definition, search), Match) and _sure(match):
            matches[rank] = match
            (choice,) = match.choices
            if choice.doubt <= 1 and _named(match) and match.fit.exact > _BEYOND_DOUBT:
                if match.fit.exact == match.fit.count:
                    break
                lead = choice
    if not matches:
        return NotPlaced(say("it is not one of the built-in tables"))
    return max((matches[rank] for rank in sorted(matches)), key=_rank)


def _may_outdo(lead: Choice, rival: Chooser) -> bool:
    """Three quarters of the lead's values are exact, so a better table has half of them right."""
    choice = rival.read(lead.block, lead.reading, lead.marks)
    return isinstance(choice, Choice) and choice.fit.agreeing >= lead.fit.exact / 2


def _likeliest_first(block: Block, tables: Sequence[Definition]) -> list[tuple[int, Definition]]:
    """Each with its rank. One that is tried early, and fits beyond doubt, spares the others."""
    header = frozenset(filter(None, block.head.text[:, :40].ravel()))

    def unnamed(table: Definition) -> tuple[int, int]:
        named = [any_names(header, one) for one in (*table.axes.values(), *table.numeric)]
        return named.count(False), -len(named)

    return sorted(enumerate(tables), key=lambda pair: unnamed(pair[1]))


def _rank(match: Match) -> tuple[int, bool, float]:
    """Values in proportion count: every law of pipes gives the speeds, but only one the losses."""
    fit = match.fit
    return round(fit.exact + max(fit.agreeing, fit.in_proportion)), _named(match), fit.evidence


def _as_named(page: Table, defined: Defined, search: Search, *, alone: bool) -> Outcome:
    """A block as one of the tables that the user named. In a document, it may be none of them."""
    tried = [_read_as(page, definition, search) for definition in defined.named]
    matches = [outcome for outcome in tried if isinstance(outcome, Match)]
    if not matches:
        return tried[0]
    match = max(matches, key=lambda match: match.fit.evidence)
    if alone or (match.fit.share(match.fit.exact) >= 0.9 and _sure(match)):
        return match
    wanted = {definition.name for definition in defined.named}
    rival = _recognise(page, [d for d in defined.known() if d.name not in wanted], search)
    outdone = isinstance(rival, Match) and rival.fit.evidence > match.fit.evidence
    if outdone or not (match.fit.good or _named(match)):
        return NotPlaced(say("it seems to be another table"))
    return match


def _named(match: Match) -> bool:
    return all(panel.named for panel in match.panels)


def _on_grid(match: Match) -> float:
    """The share of the labels that are values of the definition's axes."""
    hits = [
        among(labels.cells.value[:500], panel.definition.axes[name].values)
        for panel in match.panels
        for name, labels in panel.labels.items()
    ]
    return float(np.concatenate(hits).mean())


def _sure(match: Match) -> bool:
    """Its values fit beyond chance; or its header is the table's own, and many values fit."""
    fit, named = match.fit, _named(match)
    if fit.good and fit.count >= 3:
        labelled = _on_grid(match) >= 0.8 and fit.share(fit.agreeing) >= 0.7
        worded = any(axis.nominal for axis in match.panels[0].definition.axes.values())
        if named or (labelled and worded):
            return fit.evidence >= _LEAST_NAMED
        return labelled and fit.evidence >= _LEAST_UNNAMED
    several_axes = all(len(panel.labels) > 1 for panel in match.panels)
    in_proportion = fit.share(fit.in_proportion) >= 0.5 and _on_grid(match) >= 0.8
    partly = fit.share(fit.agreeing) >= 0.25 or in_proportion
    return named and several_axes and fit.count >= max(6, match.table.numbers / 2) and partly


def _plausible(block: Block, definitions: Sequence[Definition]) -> list[Definition]:
    """A quick sieve: the header names every axis, or the first labels are those of the table."""
    top = block.head.above(block.body[:50])[:, :40]
    lines = [block.body[:50, column] for column in block.numeric_columns[:2]]
    lines += [top[row] for row in range(min(len(block.head) + 1, len(top)))][-4:]
    firsts = [read_cells(line, block.votes.marks[0]).value for line in lines]
    firsts = [labels[~np.isnan(labels)] for labels in firsts]
    firsts = [labels for labels in firsts if len(set(labels)) >= min(len(block.body), 3)]
    stubs = {text for text in top.text[: len(block.head) + 8, :3].ravel() if text}
    words = {text for text in top.text[: len(block.head)].ravel() if text}
    words |= stubs if len(block.body) < 30 else set()
    plausible, header = [], frozenset(words)
    axes = [definition.axes[definition.layout.rows] for definition in definitions]
    for definition, axis, labelled in zip(definitions, axes, _on_axes(firsts, axes), strict=True):
        if axis.nominal:
            likely = any(named_value(text, axis) is not None for text in stubs | words)
        else:
            likely = labelled or all(any_names(header, one) for one in definition.axes.values())
        if likely:
            plausible.append(definition)
    return plausible


def _on_axes(lines: Sequence[FloatArray], axes: Sequence[Axis]) -> list[bool]:
    """For each axis, whether most labels of some line are among its values."""
    values = np.concatenate([[], *(axis.values for axis in axes)])
    owners = np.repeat(np.arange(len(axes)), [len(axis.values) for axis in axes])
    printed = among(values, np.concatenate([[], *lines]))
    values, owners, found = values[printed], owners[printed], np.zeros(len(axes), dtype=bool)
    for labels in lines:
        label, value = np.nonzero(same_value(labels[:, None], values))
        hits = np.zeros((len(axes), len(labels)), dtype=bool)
        hits[owners[value], label] = True
        found |= hits.sum(axis=1) >= 0.6 * len(labels)
    return list(map(bool, found))
