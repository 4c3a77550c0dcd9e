"""The ways to take a block as a grid: which column and which header row hold its labels."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from tablegen.messages import say
from tablegen.reading.cells import Grid
from tablegen.reading.kinds import Kind
from tablegen.reading.layout.blocks import Block
from tablegen.reading.layout.conventions.differences import difference_columns
from tablegen.reading.layout.labels import choices_of_number, label_tokens
from tablegen.reading.sheet import TextArray
from tablegen.tables.numbers import read_number

_KEYS = 4  # columns at the left that may hold the row labels
_MOST_SPARE = 3  # columns of numbers beside those that labels in order may head
_DIFFERENCES = say("columns of differences follow")
_DIFFERENCES_AS_VALUES = 4  # a cost that a few values outweigh, if "2d." is a label after all


@dataclass(frozen=True, eq=False)
class LabelRow:
    """A cell of the header for each column, with the number in it."""

    cells: Grid
    tokens: TextArray
    name: tuple[int, int | None]  # its row counted up from the body, and which of its numbers
    cost: float = 0.0


@dataclass(frozen=True, eq=False)
class GridLabels:
    key: int  # the column of the row labels
    row: LabelRow
    columns: tuple[int, ...]  # those of values
    labels: tuple[int, ...]  # for each, the column of `row` in which its label stands
    convention: str = ""
    cost: float = 0.0
    zero_first: bool = False
    partial: bool = False  # it leaves out columns that are labelled alike


@lru_cache(maxsize=8)  # each way to read a block asks again
def label_columns(block: Block) -> list[int]:
    """The columns that hold numbers, or labels such as "DN 40"."""
    numeric = set(block.numeric_columns)

    def has_labels(column: int) -> bool:
        cells = block.body[:30, column]
        return bool((label_tokens(cells, 0) != "").sum() > 0.6 * (cells.kind != Kind.BLANK).sum())

    return [c for c in block.columns_in_use if c in numeric or has_labels(c)]


@lru_cache(maxsize=8)
def label_rows(block: Block) -> tuple[LabelRow, ...]:
    """Each row of the header that holds numbers; and each column's own, where headings wrap."""
    return tuple(_label_rows(block))


def _label_rows(block: Block) -> Iterator[LabelRow]:
    head, found = block.head, []
    for row in reversed(block.header_rows):
        for which in choices_of_number(head[row]):
            if (tokens := label_tokens(head[row], which)).any():
                found.append((row, tokens))
                yield LabelRow(head[row], tokens, (len(head) - row, which), 0.1 * len(found))
    if len(found) > 1:
        has_one = np.array([tokens != "" for _, tokens in found])
        lowest, columns = has_one.argmax(axis=0), np.arange(head.width)
        if has_one.any(axis=0).sum() > has_one.sum(axis=1).max():
            rows = np.array([row for row, _ in found])[lowest]
            tokens = np.array([tokens for _, tokens in found])[lowest, columns]
            yield LabelRow(head[rows, columns], tokens, (0, None), 2)


def key_columns(block: Block) -> Iterator[tuple[int, float]]:
    """With their costs: the first columns, and the last unless it repeats the first."""
    columns = label_columns(block)
    for order, column in enumerate(columns[: min(_KEYS, len(columns) - 1)]):
        yield column, 1.0 * order + 1.5 * _only_counts_rows(block, column)
    if (
        len(columns) > 2
        and np.mean(np.equal(*block.body.text[:50, [columns[0], columns[-1]]].T)) < 0.5
    ):
        yield columns[-1], 6


def _only_counts_rows(block: Block, column: int) -> bool:
    """As the index that pandas saves: 0, 1, 2... with no heading, beside a headed column."""
    counts = block.body.text[:5, column].tolist() == [
        str(n) for n in range(min(len(block.body), 5))
    ]
    unheaded = not block.headings[column] and block.head.kind[:, column + 1 :][:, :1].any()
    return bool(counts and unheaded and (block.head.kind[:, column + 1] == Kind.WORDS).any())


def grid_labels(block: Block, row: LabelRow, key: int) -> Iterator[GridLabels]:
    """The ways in which the labels of a row may head the columns on the far side of `key`."""
    if _is_a_column_of_values(block, row, key):
        return
    holds_numbers = (block.body.kind == Kind.NUMBER).any(axis=0)
    numeric = [c for c in block.columns_in_use if holds_numbers[c] or c in block.numeric_columns]
    side = [c for c in numeric if c > key] or [c for c in numeric if c < key]
    less_differences = list(_without_differences(block, row, key, side))
    yield from less_differences
    for grid in _over_columns(block, row, key, side):
        yield replace(grid, cost=grid.cost + _DIFFERENCES_AS_VALUES) if less_differences else grid


def _without_differences(
    block: Block, row: LabelRow, key: int, side: list[int]
) -> Iterator[GridLabels]:
    if differences := difference_columns(block, row.cells.text.tolist(), side):
        tokens = row.tokens.copy()
        tokens[differences] = ""
        kept = [c for c in side if c not in differences]
        for grid in _over_columns(block, replace(row, tokens=tokens), key, kept):
            yield replace(grid, convention=grid.convention or _DIFFERENCES)


def _over_columns(block: Block, row: LabelRow, key: int, side: list[int]) -> Iterator[GridLabels]:
    under = _under_their_labels(block, row, key, side)
    if under.columns:
        under = replace(under, cost=3 * (1 - len(under.columns) / len(side)))
        yield under
        for convention in _CONVENTIONS:
            yield from convention(block, under, side)
    for other in _in_order(row, key, [c for c in side if c in block.numeric_columns]):
        if (other.columns, other.labels) != (under.columns, under.labels):
            yield other


def _is_a_column_of_values(block: Block, row: LabelRow, key: int) -> bool:
    """It is labelled like the rest. Under b = 1, its values would pass for any formula's labels."""
    if key == block.columns_in_use[0] or row.cells.kind[key] != Kind.NUMBER:
        return False
    words = (block.head.kind == Kind.WORDS).sum(axis=0)  # a long heading may hold a number too
    return bool(words[key] <= 2)


def _under_their_labels(block: Block, row: LabelRow, key: int, side: list[int]) -> GridLabels:
    """A lone column with no heading among the others has lost its label."""
    columns = [c for c in side if row.tokens[c] and _is_read(block, c)]
    between = [c for c in side if columns and columns[0] < c < columns[-1] and not row.tokens[c]]
    lost = (
        [c for c in between if not block.headings[c]]
        if 2 * len(between) + 2 <= len(columns)
        else []
    )
    return GridLabels(key, row, tuple(sorted(columns + lost)), tuple(sorted(columns + lost)))


def _is_read(block: Block, column: int) -> bool:
    """Not two columns run together, whose every cell holds two numbers."""
    kinds = block.body.kind[:, column]
    return bool((kinds == Kind.NUMBER).any() or (kinds == Kind.DAMAGED).sum() < 3)


def _first_column_is_zero(block: Block, grid: GridLabels, side: list[int]) -> Iterator[GridLabels]:
    """Columns are headed 1/4, 1/2, 3/4, and that of the whole numbers has no label."""
    if (at := side.index(grid.columns[0])) > 0:
        columns = (side[at - 1], *grid.columns)
        name = say("the first column of values stands for 0")
        yield GridLabels(grid.key, grid.row, columns, columns, name, grid.cost + 4, zero_first=True)


def _differences_follow(block: Block, grid: GridLabels, side: list[int]) -> Iterator[GridLabels]:
    """The labels start again, over far shorter numbers: the mean differences."""
    numbers = [read_number(grid.row.tokens[column]) for column in grid.columns]
    labels = [number.value if number else np.nan for number in numbers]
    restart = next((at for at in range(2, len(labels)) if labels[at] < labels[at - 1]), None)
    if restart is None:
        return
    main, tail = (
        [sum(map(str.isdigit, str(text))) for text in block.body.text[:30, list(part)].flat if text]
        for part in (grid.columns[:restart], grid.columns[restart:])
    )
    if (
        main
        and tail
        and np.quantile(tail, 0.9) < np.median(main)
        and np.mean(tail) < np.mean(main) - 1
    ):
        kept = grid.columns[:restart]
        yield replace(grid, columns=kept, labels=kept, convention=_DIFFERENCES, cost=grid.cost - 2)


def _labels_come_again(block: Block, grid: GridLabels, side: list[int]) -> Iterator[GridLabels]:
    """Grids of several quantities stand side by side, on one column of row labels."""
    labels = grid.row.tokens[list(grid.columns)].tolist()
    width = len(set(labels))
    count = len(labels) // width
    for index in (
        range(count) if 1 < width < len(labels) and labels == labels[:width] * count else ()
    ):
        kept = grid.columns[index * width :][:width]
        name = say("grid {number} of {count} across", number=index + 1, count=count)
        yield GridLabels(grid.key, grid.row, kept, kept, name, grid.cost - 2, partial=True)


def _other_columns_beside(block: Block, grid: GridLabels, side: list[int]) -> Iterator[GridLabels]:
    """A heading at either end, such as "Area per 100 feet", is not worded like the labels."""
    row = grid.row
    forms = {c: row.cells.text[c].replace(row.tokens[c], "").strip() for c in grid.columns}
    usual = Counter(forms.values()).most_common(1)[0][0]
    alike = [column for column, form in forms.items() if form == usual]
    kept = tuple(c for c in grid.columns if alike[0] <= c <= alike[-1] or len(forms[c]) < 3)
    if 1 < len(alike) <= len(kept) < len(grid.columns):
        yield replace(grid, columns=kept, labels=kept, cost=grid.cost - 1)


_CONVENTIONS = (
    _first_column_is_zero,
    _differences_follow,
    _labels_come_again,
    _other_columns_beside,
)


def _in_order(row: LabelRow, key: int, side: list[int]) -> Iterator[GridLabels]:
    """Labels out of line with their columns, or each over a few columns of different quantities."""
    printed = np.flatnonzero(row.tokens != "").tolist()
    distinct = [
        c for i, c in enumerate(printed) if not i or row.tokens[c] != row.tokens[printed[i - 1]]
    ]
    for labels in {tuple(distinct), tuple(c for c in distinct if c != key)}:
        for period in range(1, 5) if len(labels) > 1 else ():
            spare = len(side) - period * len(labels)
            starts = {0, spare} if 0 <= spare <= _MOST_SPARE else set()
            for start, line in ((s, line) for s in sorted(starts) for line in range(period)):
                columns = tuple(side[start + line :: period][: len(labels)])
                name = say("column {column} of every {period}", column=line + 1, period=period)
                name = name if period > 1 else say("labels in order")
                yield GridLabels(key, row, columns, labels, name, 1 + 0.1 * line + spare)
