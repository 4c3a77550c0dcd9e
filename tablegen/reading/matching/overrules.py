"""What the user says of a table's labels, in place of our guess."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from tablegen.messages import say
from tablegen.reading.layout.blocks import Block
from tablegen.reading.layout.grids import LabelRow
from tablegen.reading.layout.labels import has_words
from tablegen.reading.layout.letters import shown_letters
from tablegen.reading.matching.options import NotPlaced
from tablegen.reading.source import Source
from tablegen.reading.transcript import Labels, Panel
from tablegen.tables.numbers import EXACT_PLACE


@dataclass(frozen=True)
class Overrules:
    row_labels_in: str | None = None  # a column, by its letter or by words of its heading
    column_labels_in: str | None = None  # a row of the header, by its line or by its words
    labels: Mapping[str, Sequence[float]] = field(default_factory=dict)


def named_column(source: Source, block: Block, name: str) -> int:
    letters = shown_letters(source, block)
    by_letter = [column for column, letter in letters.items() if letter == name]
    by_words = [column for column in letters if has_words(block.headings[column], name)]
    in_any_case = [column for column, letter in letters.items() if letter == name.upper()]
    for column in (*by_letter, *by_words, *in_any_case):
        return column
    first, *_, last = [*letters.values()] * 2
    raise NotPlaced(
        say(
            '--rows names the column "{name}", but its columns are {first} to {last}, '
            "and no heading has those words",
            name=name,
            first=first,
            last=last,
        )
    )


def named_rows(source: Source, rows: list[LabelRow], name: str) -> list[LabelRow]:
    def is_named(row: LabelRow) -> bool:
        cells = row.cells
        if name.isdecimal():
            return int(name) in source.sheets[cells.sheet].lines[cells.row, cells.column]
        return row.name[0] > 0 and has_words(" ".join(cells.text), name)

    if named := [row for row in rows if is_named(row)]:
        return named
    raise NotPlaced(
        say(
            '--columns names the row "{name}", but no row of labels in its header has those '
            "words or that line; `tablegen show --at` draws the header",
            name=name,
        )
    )


def windows(texts: Sequence[str], values: Sequence[float]) -> Iterator[int]:
    """Where a page's labels may start among those that were given for the whole table."""
    yield from range(max(len(values) - len(set(filter(None, texts))), 0) + 1)


def with_given(labels: Labels, axis: str, values: Sequence[float], start: int) -> Labels:
    """The printed labels, in the order in which they first stand, take the given values."""
    cells = labels.cells
    distinct = list(dict.fromkeys(t for t in cells.text[np.unique(labels.of[labels.of >= 0])] if t))
    if len(distinct) > len(values):
        raise miscounted(axis, len(distinct), len(values))
    by_text = dict(zip(distinct, values[start:], strict=False))
    given = replace(
        cells,
        value=np.array([by_text.get(text, np.nan) for text in cells.text]),
        token=np.full(len(cells), "", dtype=object),
        place=np.full(len(cells), EXACT_PLACE, dtype=np.int16),
    )
    return labels._replace(cells=given)


def check_counts(panels: Sequence[Panel], overrules: Overrules) -> None:
    for axis, values in overrules.labels.items():
        labels = [panel.labels[axis] for panel in panels]
        texts = {text for one in labels for text in one.cells.text[one.of[one.of >= 0]] if text}
        if len(texts) != len(values):
            raise miscounted(axis, len(texts), len(values))


def miscounted(axis: str, printed: int, given: int) -> NotPlaced:
    return NotPlaced(
        say(
            "--labels gives {values} for {axis}, which has {labels}",
            values=say("{count:,} value", "{count:,} values", count=given),
            axis=axis,
            labels=say("{count:,} label", "{count:,} labels", count=printed),
        )
    )


def no_caption(axis: str) -> NotPlaced:
    return NotPlaced(say("no caption above it gives a number for --blocks {axis}", axis=axis))
