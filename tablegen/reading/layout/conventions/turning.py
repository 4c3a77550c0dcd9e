"""A table that runs across the page."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tablegen.messages import say
from tablegen.reading.kinds import Kind, is_numeric
from tablegen.reading.layout.blocks import Block
from tablegen.reading.layout.cutting import cut
from tablegen.reading.layout.reading import Reading

_ACROSS = say("it runs across")
_LONGEST = 2_000  # rows; a longer block is never taken to run across


def runs_across(reading: Reading, *, certain: bool = False) -> Iterator[Reading]:
    """The block turned over its diagonal. One that starts anew below gives several parts."""
    (block,) = reading.parts
    if len(block.body) > _LONGEST or (block.body.width < 3 and not certain):
        return
    numeric = [row for row in block.header_rows if is_numeric(block.head.kind[row]).sum() > 1]
    whole = block.head[[] if block.inherits else numeric or block.header_rows].above(block.body)
    in_use = whole.kind.any(axis=0) if numeric else block.body.kind.any(axis=0)
    whole = whole[:, in_use | (np.arange(whole.width) < np.argmax(in_use))]
    first = len(whole) - len(block.body) if block.body.text[0, 0] and not numeric else 0
    stub = whole.text[first, 0] if whole.kind[first, 0] == Kind.WORDS else None
    again = [row for row in range(first + 2, len(whole) - 1) if whole.text[row, 0] == stub]
    strips = zip([0, *again], [*again, len(whole)], strict=True)
    parts = [part for a, b in strips for part in cut(whole[a:b].transposed())]
    if parts:
        parts = [replace(p, titles=block.titles, asides=block.asides + p.asides) for p in parts]
        cost = 0 if certain else -1 if _looks_turned(block) else 6
        yield replace(reading.then(parts, _ACROSS, cost), whole=parts[0])


def _looks_turned(block: Block) -> bool:
    """It is wide, and its rows start with words and have no header of words above them."""
    stubs = (block.body.kind[:, 0] == Kind.WORDS).all()
    return bool(stubs and not block.header_rows and len(block.body) < block.body.width)
