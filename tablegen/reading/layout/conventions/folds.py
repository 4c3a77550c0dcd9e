"""A long table folded to stand several times across the page, and tables side by side."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.messages import say
from tablegen.reading.kinds import Kind
from tablegen.reading.layout.blocks import Block
from tablegen.reading.layout.reading import Reading
from tablegen.tables.definition import fold

_WIDEST = 120  # columns


def folded(reading: Reading) -> Iterator[Reading]:
    """The headings repeat, or the labels of each fold go on from those of the last."""
    block, *others = reading.parts
    if others or len(block.columns_in_use) > _WIDEST:
        return
    headings = _headings(block)
    for groups in _equal_groups(block):
        alike = _share_repeated(headings, groups)
        if alike >= 0.5 or (_labels_go_on(block, groups) and not _cuts_a_grid(block, groups)):
            parts = [block.columns(group) for group in groups]
            whole = alike == 1 and sum(map(len, groups)) >= len(block.main_columns)
            cost = (-1 if whole else 1) + len(groups[0]) / 100
            name = say("folded in {count}", count=len(parts))
            yield replace(reading.then(parts, name, cost), parts_alike=whole, is_folded=True)


def _equal_groups(block: Block) -> Iterator[list[list[int]]]:
    """Of the columns in use, or of the main ones; a column at either end may belong to no fold."""
    used, main = block.columns_in_use, block.main_columns
    for columns in map(list, dict.fromkeys(map(tuple, (used, main, used[:-1], used[1:])))):
        for width in range(2, len(columns) // 2 + 1):
            if len(columns) % width == 0:
                yield [columns[start : start + width] for start in range(0, len(columns), width)]


def side_by_side(reading: Reading) -> Iterator[Reading]:
    """Parts of any width, each after a blank column or under the first heading again."""
    block, *others = reading.parts
    columns = block.columns_in_use
    if others or not 4 <= len(columns) <= _WIDEST:
        return
    corner = fold(block.headings[columns[0]])
    again = [i for i, c in enumerate(columns) if i and corner and fold(block.headings[c]) == corner]
    after_gaps = [i + 1 for i, (a, b) in enumerate(pairwise(columns)) if b > a + 1]
    for starts, cost in ((again, -0.5), (after_gaps, 1.5)):
        groups = [columns[a:b] for a, b in pairwise([0, *starts, len(columns)])]
        parts = [block.columns(group) for group in groups if len(group) > 1]
        if len(parts) > 1:
            new = reading.then(parts, say("{count} tables side by side", count=len(parts)), cost)
            yield replace(new, parts_alike=False)
            return


def _headings(block: Block) -> list[dict[int, str]]:
    """By column: whole, and under any heading that spans all the folds."""
    head = block.head.text[block.header_rows]
    return [
        {c: fold(" ".join(head[rows, c])).replace(" ", "") for c in block.columns_in_use}
        for rows in (slice(None), slice(1, None), slice(-1, None))
    ]


def _share_repeated(headings: list[dict[int, str]], groups: list[list[int]]) -> float:
    """Of the headings that are the same in each fold."""
    shares = [0.0]
    for of_column in headings:
        texts = [[of_column[c] for c in group] for group in groups]
        if len(set(texts[0])) > 1:
            places = [set(place) for place in zip(*texts, strict=True)]
            shares.append(float(np.mean([len(p) == 1 for p in places if p != {""}])))
    return max(shares)


def _labels_go_on(block: Block, groups: list[list[int]]) -> bool:
    """Read down one fold after another, or along the rows, the first columns are in order."""
    keys = [group[0] for group in groups]
    labels = block.values(slice(200), keys)
    folds = [column[np.isfinite(column)] for column in labels.T]
    if not all(map(len, folds)) or sum(map(len, folds)) < 4:
        return False
    down, along = np.diff(np.concatenate(folds)), np.diff(labels[np.isfinite(labels)])
    at_folds = down[np.cumsum([len(one) for one in folds[:-1]]) - 1]
    return (_in_order(down) and _in_order(np.append(at_folds, np.median(down)))) or _in_order(along)


def _cuts_a_grid(block: Block, groups: list[list[int]]) -> bool:
    """A later fold would start at a column that has a label, where the first has a name."""
    first, *later = (block.head.kind[block.header_rows[-1:], group[0]] for group in groups)
    return Kind.WORDS in first and all(Kind.NUMBER in kinds for kinds in later)


def _in_order(steps: FloatArray) -> bool:
    return bool(abs(np.sign(steps).sum()) >= 0.85 * len(steps))
