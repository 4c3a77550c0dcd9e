"""Ranking the readings of a table, and keeping the best."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

from tablegen.messages import say
from tablegen.reading.kinds import is_numeric
from tablegen.reading.layout.blocks import Aside, Block
from tablegen.reading.layout.candidates import readings
from tablegen.reading.layout.conventions.marks import Marks, mark_choices
from tablegen.reading.layout.reading import Reading
from tablegen.reading.matching.measure import Fit, measure
from tablegen.reading.matching.options import (
    FAR_FETCHED,
    Choice,
    Matcher,
    NotPlaced,
    Placed,
    leaves_nothing_to_gain,
)
from tablegen.reading.matching.strangers import without_strangers
from tablegen.reading.source import Source
from tablegen.tables.numbers import Mark

_MOST_OPTIONS = 200  # tried on one part, the cheapest first; fewer in an unlikely reading
_EXCERPT = 120  # rows, by which the reading of a block several times as long is chosen


@dataclass(frozen=True)
class Chooser:
    source: Source
    matcher: Matcher
    mark: Mark | None = None
    turned: bool = False
    has_formula: bool = True
    may_turn: bool = True  # not a grid, whose rows and columns the user has named
    headed: bool = False  # the matcher finds its own way through the header, as for a definition
    quick: bool = False  # only the likeliest readings, to survey a book
    constants_known: bool = True  # else a column in proportion to the formula proves nothing

    def table(self, blocks: Sequence[Block]) -> list[Choice | tuple[Block, NotPlaced]]:
        """A page that says little for itself is read as the clearest page is."""
        outcomes: list[Choice | tuple[Block, NotPlaced]] = []
        for block in blocks:
            last = outcomes[-1] if outcomes else None
            if block.inherits and isinstance(last, Choice) and not block.header_rows:
                block = _under_header_of(last, block)
            try:
                outcomes.append(self.block(block))
            except NotPlaced as refusal:
                outcomes.append((block, refusal))
        choices = [outcome for outcome in outcomes if isinstance(outcome, Choice)]
        if len(choices) < 2:
            return outcomes
        lead = max(choices, key=lambda choice: choice.score)
        return [
            self._like(lead, one.block) or one
            if isinstance(one, Choice) and one is not lead and not one.fit.good
            else one
            for one in outcomes
        ]

    def block(self, block: Block) -> Choice:
        if len(block.body) > 3 * _EXCERPT and not self.turned:
            lead = self._best(replace(block, body=block.body[:_EXCERPT]))
            if (lead.fit.good or len(block.body) > 50 * _EXCERPT) and (
                choice := self._like(lead, block)
            ):
                return choice
        return self._best(block)

    def _best(self, block: Block) -> Choice:
        likeliest, *others = mark_choices(block, self.mark)
        plain = None if self.turned else self.read(block, Reading((block,)), likeliest)
        if self.has_formula and isinstance(plain, Choice) and _needs_no_convention(plain):
            return plain
        best, refusals = None, []
        candidates = [
            reading
            for reading in readings(block, turned=self.turned)
            if (not (self.headed or self.quick) or reading.is_usual)
            and (self.may_turn or self.turned or reading.whole is None)
        ]
        for marks in (likeliest, *others):
            for reading in candidates:
                if best and reading.cost > best.doubt:
                    break
                tried = plain if marks is likeliest and not reading.conventions else None
                choice = tried or self.read(block, reading, marks)
                if isinstance(choice, NotPlaced):
                    refusals.append((bool(reading.conventions), choice))
                elif choice.is_borne_out and (not best or choice.score > best.score):
                    best = choice
            if best and not (self.has_formula and _mark_may_be_wrong(best)):
                break
        if best is None:
            plainest = min(refusals, key=lambda pair: pair[0], default=None)
            raise plainest[1] if plainest else NotPlaced(say("it has no column of numbers"))
        unsettled = not self.has_formula or best.fit.distance > 1
        votes = block.votes
        if unsettled and not self.mark and votes.doubt and not votes.like_thousands:
            raise NotPlaced(
                say(
                    'in "{text}" the comma could mark decimals or thousands; '
                    "set --decimal comma or --decimal point",
                    text=votes.doubt,
                )
            )
        return best

    def _like(self, lead: Choice, block: Block) -> Choice | None:
        recipes = {placed.option.recipe for placed in lead.placed}
        for reading in readings(block, turned=self.turned, only=lead.reading.conventions):
            if isinstance(choice := self.read(block, reading, lead.marks, recipes), Choice):
                return choice
        return None

    def read(
        self, block: Block, reading: Reading, marks: Marks, recipes: set[Hashable] | None = None
    ) -> Choice | NotPlaced:
        """The block in this one reading; with `recipes`, by these options alone."""
        placed, others, refusal = [], [], NotPlaced(say("it has no row of values"))
        for part in (part for part in reading.parts if len(part.body)):
            try:
                placed.append(self._place(part, marks, recipes, reading.cost))
            except NotPlaced as why:
                others.append(Aside(part.body, say("a part that cannot be read: {why}", why=why)))
                refusal = why
        if not placed or (others and reading.parts_alike):
            return refusal
        kept = without_strangers(placed, alike=reading.parts_alike) if self.has_formula else placed
        others += [
            Aside(one.part.body, say("a part beside it, which the formula does not fit"))
            for one in placed
            if one not in kept
        ]
        return Choice(block, reading, marks, kept, others)

    def _place(
        self, part: Block, marks: Marks, recipes: set[Hashable] | None, cost: float
    ) -> Placed:
        options = [o for o in self.matcher(part) if recipes is None or o.recipe in recipes]
        best, refusals, most = None, [], _MOST_OPTIONS // (5 if cost > 0 else 1)
        most //= 20 if self.quick else 1
        for option in sorted(options, key=lambda option: option.cost)[:most]:
            if option.last_resort and best and best.fit.good:
                continue
            try:
                panel = option.build(marks)
            except NotPlaced as refusal:
                refusals.append(refusal)
                continue
            fit = Fit()
            if self.has_formula:
                fit = measure(
                    self.source,
                    panel,
                    factor=self.constants_known and cost + option.cost < FAR_FETCHED,
                )
            if option.needs_fit and not fit.good:
                continue
            placed = Placed(part, option, panel, fit)
            if best is None or placed.score > best.score or (option.last_resort and fit.good):
                best = placed
            if not self.has_formula or (option.cost > 1 and leaves_nothing_to_gain(best)):
                break
        if best is None:
            raise refusals[0] if refusals else NotPlaced(say("it has no column of numbers"))
        return best


def _needs_no_convention(plain: Choice) -> bool:
    """The block fits throughout as it stands."""
    head = plain.block.head
    along = [labels.cells for labels in plain.placed[0].panel.labels.values() if not labels.down]
    labelling = len(head) and any(head.row[-1, 0] in cells.row for cells in along)
    values_above = not labelling and is_numeric(head.kind[-1:]).any()
    return plain.doubt <= 1 and plain.fit.share(plain.fit.agreeing) >= 0.99 and not values_above


def _mark_may_be_wrong(choice: Choice) -> bool:
    """With no comma in sight, a point marks thousands only if some values are far off."""
    fit, votes = choice.fit, choice.block.votes
    return fit.share(fit.agreeing) <= 0.97 and (votes.has_commas or fit.distance > 1 or fit.good)


def _under_header_of(last: Choice, block: Block) -> Block:
    """The page before may have found its header among its own first rows."""
    head = last.placed[0].part.head
    upright = last.reading.whole is None and head.width == block.body.width
    return replace(block, head=head) if upright and len(last.reading.parts) == 1 else block
