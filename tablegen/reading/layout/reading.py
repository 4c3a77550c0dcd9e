"""A reading: one way to take a block, as plain data."""

from dataclasses import dataclass, replace

from tablegen.reading.layout.blocks import Block


@dataclass(frozen=True, eq=False)
class Reading:
    """`parts` stand upright, each with its labels down the side and its own header.

    `cost` is the evidence that the reading needs before it is preferred, on the scale of the
    matching's measure, where a value that fits to three digits brings about 5. It is negative
    where the page itself shows the convention.
    """

    parts: tuple[Block, ...]
    conventions: tuple[str, ...] = ()
    cost: float = 0.0
    whole: Block | None = None  # as it is drawn, if that is not as it is printed
    parts_alike: bool = True  # whether the page shows that the parts are of one table
    is_folded: bool = False  # whether the parts are folds, even if their headings differ
    partial: bool = False  # whether it keeps one of several quantities, which a formula must choose

    @property
    def is_usual(self) -> bool:
        """It follows what the page shows, and at most one guess at how the whole is laid out."""
        return self.cost <= 0 or (len(self.conventions) == 1 and self.whole is not None)

    def then(self, parts: list[Block], convention: str, cost: float) -> "Reading":
        conventions = (*self.conventions, convention)
        return replace(self, parts=tuple(parts), conventions=conventions, cost=self.cost + cost)
