"""The decimal mark, which labels and values need not share: 1,000 may head a column of 0,25."""

from typing import NamedTuple

from tablegen.reading.layout.blocks import Block
from tablegen.tables.numbers import Mark


class Marks(NamedTuple):
    labels: Mark
    values: Mark
    cost: float = 0.0


def mark_choices(block: Block, given: Mark | None) -> list[Marks]:
    """The likeliest first. They differ only over numbers such as 1,234, which can be either."""
    votes = block.votes
    usual, *others = [given] if given else votes.marks
    opposite: Mark = "." if usual == "," else ","
    choices = [Marks(usual, usual), *(Marks(other, other, 1) for other in others)]
    if votes.either and votes.has_commas:
        choices += [Marks(opposite, usual, 3), *(Marks(usual, other, 3) for other in others)]
    return choices
