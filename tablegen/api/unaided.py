"""Checking tables unaided: as built-in ones, by their own laws, or by their neighbours."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from tablegen.api.cores import for_each_table
from tablegen.reading.layout.blocks import Block
from tablegen.reading.layout.tables import Table
from tablegen.reading.matching.matches import Match, Search
from tablegen.reading.matching.recognition import as_known, by_definition
from tablegen.reading.transcript import Transcript
from tablegen.verification.accuracy.noise import Tolerance
from tablegen.verification.proofreading import Outcome, proofread


class Proofread(NamedTuple):
    built_in: list[Transcript]
    outcomes: list[Outcome]  # of the other pages of each table


@dataclass(frozen=True)
class _Job:
    several: bool
    search: Search
    tolerance: Tolerance | None
    seeks_built_in: bool
    known: dict[Block, Match | None] = field(default_factory=dict)  # as this process found them

    def __call__(self, table: Table, number: int) -> tuple[list[int], Outcome]:
        """Which of its pages are built in, and the outcome of the others."""
        pages = [at for at, block in enumerate(table.blocks) if self.match(table, block)]
        others = [block for at, block in enumerate(table.blocks) if at not in pages]
        rest = Table(table.source, others).placed() if pages and others else table
        if not others or (rest.is_slight and self.several):
            return pages, Outcome([])
        name = Path(table.source.name).stem + f" {number}" * self.several
        return pages, proofread(rest, name, self.search, self.tolerance)

    def match(self, table: Table, block: Block) -> Match | None:
        if self.seeks_built_in and block not in self.known:
            self.known[block] = as_known(block, table.source, self.search)
        return self.known.get(block)


def proofread_tables(
    tables: Sequence[Table], search: Search, tolerance: Tolerance | None, *, built_in: bool
) -> Proofread:
    job = _Job(len(tables) > 1, search, tolerance, built_in)
    done = for_each_table(job, tables)
    matches = [
        match
        for table, (pages, _) in zip(tables, done, strict=True)
        for page in pages
        if (match := job.match(table, table.blocks[page]))
    ]
    return Proofread(by_definition(matches), [outcome for _, outcome in done])
