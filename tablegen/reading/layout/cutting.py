"""Cutting a region of a sheet into blocks."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tablegen.reading.cells import Grid
from tablegen.reading.kinds import Kind, is_numeric
from tablegen.reading.layout.blocks import Aside, Block
from tablegen.reading.layout.left_out import header_repeated, rows_left_out, sheet_faults
from tablegen.reading.layout.rows import (
    has_no_values,
    is_total,
    is_words_over_numbers,
    key_column,
    labelled_rows,
    numbers_the_columns,
    repeats_header,
    rows_of_numbers,
    starts_the_labels,
)
from tablegen.reading.sheet import IntArray, Sheet
from tablegen.tables.evaluation import BoolArray

PROSE = 25  # words; fewer between two blocks are a subheading or a running head
_TALLEST_HEADER = 24  # rows
_LONGEST_NAME = 4  # lines
_LABEL_ROWS = 4  # of numbers in a header; twice as many if each is named


def cut(grid: Grid, sheet: Sheet | None = None) -> list[Block]:
    """`sheet` lends its rules and faults, where the grid stands upright in it."""
    if not grid.text.size:
        return []
    cutter = _Cutter(grid, sheet)
    return [block for block in cutter.blocks() if len(block.body) and block.numbers >= 1]


class _Cutter:
    def __init__(self, grid: Grid, sheet: Sheet | None) -> None:
        self._grid, self._sheet = grid, sheet
        self._filled = (grid.kind != Kind.BLANK).sum(axis=1)
        self._titles = self._find_titles()
        self._ruled = np.isin(grid.row[:, 0], list(sheet.rules) if sheet else [])

    def _find_titles(self) -> BoolArray:
        """Rows of one cell: words at the left, a value with its name, or a wide merged cell."""
        grid, titles = self._grid, np.zeros(len(self._grid), dtype=bool)
        left = int(np.argmax((grid.kind[self._filled > 1] != Kind.BLANK).any(axis=0)))
        spans = self._sheet.spans if self._sheet else {}
        for row in np.flatnonzero(self._filled == 1).tolist():
            cell = grid[row, np.flatnonzero(grid.kind[row])]
            _, width = spans.get((int(cell.row[0]), int(cell.column[0])), (1, 1))
            at_left = grid.kind[row, : left + 1].any()
            worded = cell.kind[0] == Kind.WORDS or (at_left and width > 1)
            titles[row] = (worded and at_left) or "=" in cell.text[0][1:]
        return titles

    def blocks(self) -> Iterator[Block]:
        runs, floor = self._runs(), -1
        for run, following in zip(runs, [*runs[1:], None], strict=False):
            above = np.flatnonzero(self._filled[floor + 1 : run[0]]) + floor + 1
            if following is None or not self._heads(run, above, following):
                yield from self._pages(above, run)
                floor = int(run[-1])

    def _runs(self) -> list[IntArray]:
        """Rows of numbers with no row of words between them."""
        grid = self._grid
        data = rows_of_numbers(grid) & ~self._titles
        for row in sheet_faults(grid, self._sheet):
            data[row] |= is_numeric(grid.kind[row]).any() or data[max(row - 1, 0)]
        breaks = np.flatnonzero(
            ~data & (grid.kind >= Kind.NUMBER).any(axis=1) & ~has_no_values(grid)
        )
        rows = np.flatnonzero(data)
        breaks = breaks[~self._wrapped_names(breaks, rows)]
        runs = np.split(rows, np.flatnonzero(np.diff(np.searchsorted(breaks, rows))) + 1)
        trimmed: list[IntArray] = []
        for run in reversed(runs if rows.size else []):
            below = trimmed[-1] if trimmed and trimmed[-1][0] - run[-1] <= _TALLEST_HEADER else None
            if (kept := self._without_header_lines(run, below)).size:
                trimmed.append(kept)
        return trimmed[::-1]

    def _wrapped_names(self, lines: IntArray, rows: IntArray) -> BoolArray:
        """Lines of words that only go on with the name of a row, beside the columns of numbers."""
        kind, wrapped = self._grid.kind, np.zeros(len(lines), dtype=bool)
        after = np.searchsorted(rows, lines)
        for index in np.flatnonzero((after > 0) & (after < len(rows)))[:20_000].tolist():
            line, around = lines[index], rows[after[index] - 1 : after[index] + 1]
            names = (kind[around] == Kind.WORDS).any(axis=0) & ~is_numeric(kind[around]).any(axis=0)
            close = around[1] - around[0] <= _LONGEST_NAME + 1
            has_number = self._titles[line] and re.search(r"\d", "".join(self._grid.text[line]))
            wrapped[index] = close and not has_number and not kind[line, ~names].any()
        return wrapped

    def _without_header_lines(self, run: IntArray, below: IntArray | None) -> IntArray:
        grid = self._grid
        sample = run[:50] if below is None or len(run) > 3 else np.append(run, below[:50])
        typical = int(sample[np.argmax((grid.kind[sample] == Kind.NUMBER).sum(axis=1))])
        key = key_column(grid, sample)
        while (
            run.size
            and is_words_over_numbers(grid, run[0], typical)
            and not starts_the_labels(grid, run, key)
        ):
            run = run[1:]
        while (
            run.size
            and below is not None
            and grid.kind[run[-1], key] != Kind.NUMBER
            and is_words_over_numbers(grid, run[-1], typical)
        ):
            run = run[:-1]
        return run[: len(run) - self._labels_of_the_next(run, key)] if below is not None else run

    def _labels_of_the_next(self, run: IntArray, key: int) -> int:
        """The count of last rows that have no label, stand apart, and touch the words below."""
        labelled = labelled_rows(self._grid, run, key)
        count = int(np.argmax(labelled[::-1])) if labelled.any() else 0
        if not 0 < count <= _LABEL_ROWS or labelled.mean() < 0.7:
            return 0
        first = run[-count]
        apart = first > run[-count - 1] + 1 or self._ruled[first]
        named = any("=" in text for text in self._grid.text[first])
        return count * bool((apart or named) and self._filled[run[-1] + 1] > 1)

    def _words(self, rows: IntArray) -> int:
        rows = rows[-100:]
        prose = rows[self._titles[rows] | self._sentences(rows)]
        return sum(len(" ".join(self._grid.text[row]).split()) for row in prose)

    def _sentences(self, rows: IntArray) -> BoolArray:
        """Lines of prose that commas have cut into cells. One alone may be a wordy header."""
        words = np.array([len(" ".join(self._grid.text[row]).split()) for row in rows], dtype=int)
        long = words > np.maximum(10, 5 * self._filled[rows])
        return np.asarray(long & ((long & ~self._titles[rows]).sum() > 1))

    def _heads(self, run: IntArray, above: IntArray, following: IntArray) -> bool:
        """Whether a few rows of numbers are labels in the header of the next run."""
        between = np.flatnonzero(self._filled[run[-1] + 1 : following[0]]) + run[-1] + 1
        near = len(between) <= _TALLEST_HEADER / 2 and self._words(between) < PROSE
        grid = self._grid
        rows = np.append(above[-_TALLEST_HEADER:], run[:_TALLEST_HEADER])
        counts = is_numeric(grid.kind[rows]).sum(axis=1)
        named = grid.kind[rows, key_column(grid, following)] == Kind.WORDS
        too_many = (counts > 2).sum() > 2 * _LABEL_ROWS or (
            (counts > 2) & ~named
        ).sum() > _LABEL_ROWS
        own_list = len(run) > 1 and counts[-len(run) :].max() < 2  # such as a short index
        if too_many or len(run) > 2 * _LABEL_ROWS or own_list or not near:
            return False
        if not labelled_rows(grid, run, key_column(grid, following)).any():
            return True
        names = (grid.kind[following[:20]] == Kind.WORDS).all(axis=0)
        if len(run) == 1 and names[:1].any() and not grid.kind[run[0], 0] and counts[-1] > 2:
            return True  # the rows below are named, and this one is not
        if len(run) == 1 and numbers_the_columns(grid, run[0], following[0]):
            return True
        repeated = any(repeats_header(grid, row, above, 0) for row in between)
        stacked = above.size and self._titles[above[-1]] and self._titles[between].all()
        under_a_header = (~self._titles[above]).any() and self._titles[between].all()
        return len(run) == 1 < len(following) and not (repeated or stacked or under_a_header)

    def _pages(self, above: IntArray, run: IntArray) -> Iterator[Block]:
        """Within a run, a header stands at the top, and wherever one starts anew."""
        grid = self._grid
        key = key_column(grid, run)
        labelled = labelled_rows(grid, run, key)
        start = self._first_of_body(above, run, labelled, 0)
        head, prose = np.concatenate([above, run[:start]]), self._words(above) >= PROSE
        for index in self._header_starts(head, run, labelled, key, start):
            if index <= start:
                continue
            end = self._first_of_body(above, run, labelled, index + 1)
            if end >= len(run):
                foot = header_repeated(grid, run[index:], head)
                yield self._block(head, run[start:index], prose, (foot,))
                return
            yield self._block(head, run[start:index], prose)
            kept = head[: len(head) - (end - index)]
            head, start, prose = np.append(kept[~self._titles[kept]], run[index:end]), end, False
        yield self._block(head, run[start:], prose)

    def _first_of_body(
        self, above: IntArray, run: IntArray, labelled: BoolArray, start: int
    ) -> int:
        if not labelled[start:].any():
            return len(run) if start else 0
        first = start + int(np.argmax(labelled[start:]))
        headed = above.size or first
        if headed and len(run) > first + 2:
            return first + numbers_the_columns(self._grid, run[first], run[first + 1])
        return first

    def _header_starts(
        self, head: IntArray, run: IntArray, labelled: BoolArray, key: int, start: int
    ) -> Iterator[int]:
        """A row that repeats the header, or has no label and is set apart like the first."""
        grid = self._grid
        header = head[~self._titles[head]][-_TALLEST_HEADER:]
        unlabelled = np.flatnonzero(~labelled[1:] & labelled[:-1]) + 1
        rare = len(unlabelled) <= len(run) / 4
        for index in unlabelled[:5_000].tolist():
            row = int(run[index])
            apart = row > run[index - 1] + 1 or self._ruled[row]
            like_first = start > 0 and (grid.kind[row, key] == grid.kind[run[0], key])
            labels = rare and apart and like_first and labelled[index:].any()
            if repeats_header(grid, row, header, key) or (labels and not is_total(grid, row)):
                yield index

    def _block(
        self, head: IntArray, rows: IntArray, after_prose: bool, asides: tuple[Aside, ...] = ()
    ) -> Block:
        grid = self._grid
        left_out = rows_left_out(grid, self._sheet, head[~self._titles[head]], rows)
        rows = rows[~np.isin(rows, list(left_out))]
        unbroken = rows.size and rows[-1] - rows[0] == len(rows) - 1
        head = head[-_TALLEST_HEADER:]
        header = self._header(head)
        titles = tuple(
            "".join(grid.text[r]) for r in np.setdiff1d(head[self._titles[head]], header)
        )
        ruled = np.flatnonzero(self._ruled[rows[1:]])
        block = Block(
            grid[header],
            grid[rows[0] : rows[-1] + 1] if unbroken else grid[rows],
            titles[-4:],
            (*asides, *left_out.values()),
            after_prose=after_prose,
        )
        lone_rule = ruled.size and ruled[0] < _LABEL_ROWS and len(ruled) < len(rows) / 4
        return replace(block, ruled_off=int(ruled[0]) + 1) if lone_rule else block

    def _header(self, head: IntArray) -> IntArray:
        """Less the titles above and below it; a lone word within it is part of a heading."""
        inner = np.flatnonzero(~self._titles[head])
        if not inner.size:
            return head[:0]
        top = int(inner[0])
        while top and self._starts_a_heading(int(head[top - 1]), int(head[top])):
            top -= 1
        head = head[top : inner[-1] + 1]
        sentences = np.flatnonzero(self._sentences(head)[:-1])
        return head[sentences[-1] + 1 :] if sentences.size else head

    def _starts_a_heading(self, row: int, below: int) -> bool:
        """A word or two on the first column, in a table whose caption is known."""
        words = "".join(self._grid.text[row]).split()
        captioned = self._sheet is not None and bool(self._sheet.caption)
        short = len(words) <= 2 and not any(map(str.isdigit, "".join(words)))
        return captioned and short and below == row + 1 and not self._ruled[below]
