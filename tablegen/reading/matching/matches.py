"""A table as it is read over all its pages, and a table that could not be."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from tablegen.messages import say
from tablegen.reading.layout.blocks import Aside, Block
from tablegen.reading.layout.places import tables_at
from tablegen.reading.layout.tables import Table
from tablegen.reading.matching.accounts import account_for
from tablegen.reading.matching.measure import Fit
from tablegen.reading.matching.options import Choice, Matcher
from tablegen.reading.matching.ranking import Chooser
from tablegen.reading.matching.strangers import without_strangers
from tablegen.reading.sheet import Position
from tablegen.reading.source import Source
from tablegen.reading.transcript import Panel, Transcript
from tablegen.tables.numbers import Mark


@dataclass(frozen=True)
class Search:
    """Where to look in a file, and what is known of how it is printed."""

    at: str | None = None
    pick: int | None = None
    transpose: bool = False
    mark: Mark | None = None
    markers: Collection[str] = ()
    constants_known: bool = True
    progress: Callable[[int, int], object] = lambda done, total: None

    def chooser(self, source: Source, matcher: Matcher, **how: bool) -> Chooser:
        known = self.constants_known
        return Chooser(source, matcher, self.mark, self.transpose, constants_known=known, **how)

    def tables(self, source: Source) -> list[Table]:
        return tables_at(source, self.at, self.markers)


@dataclass(frozen=True)
class Unplaced:
    file: str
    position: Position
    heading: str
    numbers: int
    reason: str

    @classmethod
    def of(cls, table: Table, reason: object) -> "Unplaced":
        heading = table.blocks[0].heading
        return cls(table.source.name, table.position, heading, table.numbers, str(reason))


Found = tuple[list[Transcript], list[Unplaced]]


@dataclass(frozen=True, eq=False)
class Match:
    """A table as it is read. The blocks that are not among its choices are `unread`."""

    table: Table
    choices: Sequence[Choice]
    unread: Sequence[Aside] = ()

    @cached_property
    def fit(self) -> Fit:
        return sum((choice.fit for choice in self.choices), Fit())

    @property
    def panels(self) -> list[Panel]:
        return [placed.panel for choice in self.choices for placed in choice.placed]

    def transcript(self, name: str | None = None) -> Transcript:
        panels = self.panels
        if name is not None:
            definition = replace(panels[0].definition, name=name)
            panels = [replace(panel, definition=definition) for panel in panels]
        account = account_for(self.table, self.choices, self.unread)
        account = replace(account, agreeing=self.fit.share(self.fit.agreeing))
        return Transcript(self.table.source, panels, account)


def match_table(table: Table, chooser: Chooser) -> Match:
    outcomes = chooser.table(table.blocks)
    choices = [outcome for outcome in outcomes if isinstance(outcome, Choice)]
    refused = [outcome for outcome in outcomes if not isinstance(outcome, Choice)]
    if not choices:
        raise max(refused, key=lambda pair: pair[0].numbers)[1]
    unread = [
        Aside(block.body, say("a page that cannot be read: {why}", why=why))
        for block, why in refused
    ]
    placed = [one for choice in choices for one in choice.placed]
    if chooser.has_formula:
        kept = set(without_strangers(placed))
        why = say("a block with the same labels and other values; its caption may hold --blocks")
    else:
        kept = {one for one in placed if one.panel.labels.keys() == placed[0].panel.labels.keys()}
        why = say("a page that is laid out otherwise")
    unread += [Aside(one.part.body, why) for one in placed if one not in kept]
    unread += [aside for choice in choices for aside in choice.others]
    choices = [replace(c, placed=[one for one in c.placed if one in kept]) for c in choices]
    return Match(table, [choice for choice in choices if choice.placed], unread)


def joined(matches: Sequence[Match]) -> Match:
    blocks: list[Block] = [block for match in matches for block in match.table.blocks]
    table = matches[0].table
    return Match(
        table if table.at and len(matches) == 1 else Table(table.source, blocks).placed(),
        [choice for match in matches for choice in match.choices],
        [aside for match in matches for aside in match.unread],
    )
