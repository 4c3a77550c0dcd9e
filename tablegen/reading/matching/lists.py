"""Putting the columns of a list to the names in its formulas."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import product

import numpy as np

from tablegen.errors import suggest
from tablegen.messages import joined, say
from tablegen.reading.cells import read_cells
from tablegen.reading.kinds import Kind
from tablegen.reading.layout.blocks import Block
from tablegen.reading.layout.conventions.marks import Marks
from tablegen.reading.layout.grids import label_columns
from tablegen.reading.layout.labels import choices_of_number, has_words, label_tokens, spreads
from tablegen.reading.layout.letters import column_number, shown_letters
from tablegen.reading.matching.further_inputs import Further, in_the_caption
from tablegen.reading.matching.options import NotPlaced, Option
from tablegen.reading.matching.overrules import Overrules, no_caption, windows, with_given
from tablegen.reading.sheet import column_letters
from tablegen.reading.source import Source
from tablegen.reading.transcript import Labels, Panel
from tablegen.tables.definition import Definition

_Columns = dict[str, int]
_FARTHEST = 12  # columns by which the letters may be shifted


@dataclass(frozen=True)
class ListMatcher:
    source: Source
    definition: Definition
    overrules: Overrules = field(default_factory=Overrules)
    caption_axis: str | None = None

    @property
    def _inputs(self) -> list[str]:
        return [name for name in self.definition.axes if name != self.caption_axis]

    def __call__(self, block: Block) -> Iterator[Option]:
        further: list[Further | None] = [*in_the_caption(block)] if self.caption_axis else [None]
        if not further:
            raise no_caption(str(self.caption_axis))
        for columns, cost in self._namings(block):
            inputs = [block.body[:, columns[name]] for name in self._inputs]
            given = self.overrules.labels.items()
            starts = [windows(block.body.text[:, columns[n]].tolist(), v) for n, v in given]
            ways = max((list(spreads(column)) for column in inputs), key=len)
            numbers = max(map(choices_of_number, inputs), key=len)
            moved = self._moved(block, columns) if cost > 1 else ""
            for (way, spread), which, caption, start in product(
                enumerate(ways),
                numbers,
                further,
                product(*starts),
            ):
                only_repeats = 3 * (way > 0 and len(inputs) == 1)  # one input gives one value
                yield Option(
                    (*columns.values(), way, which, caption and caption.recipe),
                    partial(self._panel, block, columns, way, which, caption, start),
                    cost + spread.cost + only_repeats + (caption.cost if caption else 0),
                    tuple(filter(None, (moved, spread.name))),
                )

    def _moved(self, block: Block, columns: _Columns) -> str:
        shown = shown_letters(self.source, block)
        moved = ((name, shown[c]) for name, c in columns.items() if name != shown[c])
        return joined(", ", (say("{name} in column {letter}", name=n, letter=c) for n, c in moved))

    def _namings(self, block: Block) -> list[tuple[_Columns, float]]:
        """Each way in which all the names stand for columns of numbers, with its cost."""
        wanted = [*self._inputs, *self.definition.quantities]
        headed, usable = _by_heading(block, wanted), set(label_columns(block))
        usable |= {c for c in block.columns_in_use if self.overrules.labels}
        found: dict[tuple[int, ...], float] = {}
        refusals = []
        for lettered, cost in self._letterings(block, wanted):
            for names, more in ((headed | lettered, 0), (lettered | headed, 0.05)):
                if lacking := [name for name in wanted if name not in names]:
                    known = [name for name, column in names.items() if column in usable]
                    refusals.append(undefined(lacking[0], [*known, *_first_words(block)]))
                elif blank := [
                    name for name in wanted if not self._suits(block, name, names, usable)
                ]:
                    refusals.append(_no_numbers(blank[0]))
                elif len(set(columns := tuple(names[name] for name in wanted))) == len(wanted):
                    all_headed = all(headed.get(name) == names[name] for name in wanted)
                    found.setdefault(columns, -0.1 if all_headed else cost + more)
        if not found:
            raise refusals[0] if refusals else NotPlaced(say("two names stand for one column"))
        return [(dict(zip(wanted, columns, strict=True)), cost) for columns, cost in found.items()]

    def _suits(self, block: Block, name: str, names: _Columns, usable: set[int]) -> bool:
        """On one page, a column of results may hold only formulas, and a formula may be idle."""
        column = names[name]
        kinds = block.body.kind[:, column]
        idle = len(self.definition.quantities) > 1 and not (kinds >= Kind.NUMBER).any()
        if (name in self._inputs and not idle) or column in block.numeric_columns:
            return column in usable
        return column in block.letters and (
            bool((kinds == Kind.NUMBER).any()) or not (kinds == Kind.WORDS).any()
        )

    def _letterings(self, block: Block, wanted: list[str]) -> Iterator[tuple[_Columns, float]]:
        """A, B, C... may count the columns as shown, all, those in use, or those of numbers."""
        yield {letter: column for column, letter in shown_letters(self.source, block).items()}, 0
        counted = [list(block.letters), list(range(block.body.width)), block.columns_in_use]
        counted += [block.main_columns, block.numeric_columns, label_columns(block)]
        for order, columns in enumerate(counted, 1):
            yield (
                {column_letters(index): column for index, column in enumerate(columns)},
                order / 10,
            )
        letters = [name for name in wanted if re.fullmatch("[A-Z]{1,2}", name)]
        if len(letters) == len(wanted):
            first, columns = min(map(column_number, letters)) - 1, block.columns_in_use
            for start in range(min(len(columns), _FARTHEST)):
                shifted = enumerate(columns[start:], first)
                yield {column_letters(index): column for index, column in shifted}, 8 + start / 10

    def _panel(
        self,
        block: Block,
        columns: _Columns,
        way: int,
        which: int | None,
        caption: Further | None,
        starts: tuple[int, ...],
        marks: Marks,
    ) -> Panel:
        used = block.body.kind[:, list(columns.values())].any(axis=1)
        body = block.body if used.all() else block.body[used]
        labels = {}
        for name in self._inputs:
            cells = body[:, columns[name]]
            ways = list(spreads(cells))
            of = ways[min(way, len(ways) - 1)].of
            labels[name] = Labels(
                read_cells(cells, marks.labels, label_tokens(cells, which)), of, True
            )
        for (name, given), start in zip(self.overrules.labels.items(), starts, strict=True):
            labels[name] = with_given(labels[name], name, given, start)
        quantities = sorted(self.definition.quantities, key=columns.__getitem__)
        if caption and self.caption_axis:
            labels[self.caption_axis] = caption.labels(marks.labels, len(quantities))
        values = read_cells(body[:, [columns[name] for name in quantities]], marks.values)
        if not np.any(values.kind >= Kind.NUMBER):
            raise _no_numbers(quantities[0])
        return Panel(self.definition, values, quantities, labels)


def _no_numbers(name: str) -> NotPlaced:
    return NotPlaced(say("column {name} holds no numbers", name=name))


def undefined(name: str, known: list[str]) -> NotPlaced:
    return NotPlaced(
        say(
            'the formula uses "{name}", which is neither a column nor given by --set or --blocks. '
            "{hint}",
            name=name,
            hint=suggest(name, known),
        )
    )


def _first_words(block: Block) -> dict[str, int]:
    columns: dict[str, int] = {}
    for row in block.header_rows:
        for column, text in enumerate(block.head.text[row]):
            if word := re.match(r"[^\W\d]\w*", text):
                columns.setdefault(word[0], column)
    return columns


def _by_heading(block: Block, wanted: list[str]) -> dict[str, int]:
    """By a heading's first word, then in any case, then by words that only one heading has."""
    first = _first_words(block)
    folded = {word.casefold(): column for word, column in reversed(first.items())}
    columns = {}
    for name in wanted:
        holding = [
            c
            for c, heading in enumerate(block.headings)
            if len(name) > 1 and has_words(heading, name)
        ]
        only = holding[0] if len(holding) == 1 else None
        if (column := first.get(name, folded.get(name.casefold(), only))) is not None:
            columns[name] = column
    return columns
