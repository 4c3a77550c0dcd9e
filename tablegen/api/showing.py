"""`tablegen.show`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from tablegen.api.json_version import JSON_VERSION
from tablegen.api.keywords import Texts, keywords, with_shared_help
from tablegen.api.subjects import Input, Subject
from tablegen.errors import counted
from tablegen.publish.renderers.text import one_line
from tablegen.publish.report.accounts import reading_notes
from tablegen.publish.report.data import describe_position
from tablegen.publish.report.text_table import draw, draw_pages
from tablegen.reading.layout.tables import Table
from tablegen.reading.matching.chosen_tables import read_alone
from tablegen.reading.matching.matches import Search
from tablegen.reading.matching.options import NotPlaced
from tablegen.reading.sheet import Position

_ROWS = 200  # drawn of each page
_PAGES = 50
_UNCLEAR = 12


@dataclass(frozen=True, repr=False)
class Contents:
    """The outcome of `show`. Printed, it lists the tables, or draws those that were asked for."""

    _tables: Sequence[Table]
    _search: Search

    @cached_property
    def _drawn(self) -> bool:
        return self._search.at is not None or len(self._tables) == 1

    def to_dict(self) -> dict[str, Any]:
        """What `tablegen show --format json` prints."""
        tables = [
            {"caption": t.caption, "at": t.at, "numbers": t.numbers, "rows": t.printed_rows()}
            | (
                {"unclear": list(map(describe_position, _unclear(t)))}
                if t.source.is_scanned
                else {}
            )
            for t in self._tables
        ]
        return {"format_version": JSON_VERSION, "tables": tables}

    def __repr__(self) -> str:
        if self._drawn:
            return "\n\n".join("\n".join(self._drawing(table)) for table in self._tables)
        width = max(len(table.at) for table in self._tables)
        lines = [
            one_line(f"{table.at:{width}}  {_size(table):>9}  {_title(table)[:90]}")
            for table in self._tables
        ]
        return "\n".join([*lines, f"{counted(len(lines), 'table')}; --at PLACE draws one"])

    def _drawing(self, table: Table) -> Iterator[str]:
        yield one_line(f"{table.source.name} --at {table.at}  {table.caption}".strip())
        if unclear := _unclear(table):
            places = ", ".join(map(str, unclear[:_UNCLEAR])) + ", ..." * (len(unclear) > _UNCLEAR)
            yield f"{counted(len(unclear), 'cell')} not clear on the scan: {places}"
        try:
            transcript = read_alone(table, self._search).transcript()
        except NotPlaced as why:
            yield from draw_pages(table.source, table.blocks[:_PAGES], set(), _ROWS)
            yield one_line(f"h marks a row of the header; no labels were found: {why}")
            return
        yield from draw(transcript, _ROWS, _PAGES)
        yield from map(one_line, reading_notes(transcript, headings=True))
        account, values = transcript.account, int(transcript.filled.sum())
        left_out = sum(one.count for one in account.left_out)
        yield (
            f"{counted(values + account.labels + left_out, 'number')}: "
            f"{counted(values, 'value')}, {counted(account.labels, 'label')}, {left_out:,} left out"
        )


def _unclear(table: Table) -> list[Position]:
    places = []
    for block in table.blocks:
        sheet, rows = table.source.sheets[block.body.sheet], set(block.body.row[:, 0].tolist())
        unclear = (at for at, ink in sheet.inks.items() if at[0] in rows and not ink.is_clear)
        places += [sheet.position(*at) for at in sorted(unclear)]
    return places


def _size(table: Table) -> str:
    return f"{sum(len(block.body) for block in table.blocks)} x {len(table.blocks[0].letters)}"


def _title(table: Table) -> str:
    return table.caption or table.blocks[0].heading


@with_shared_help
def show(
    source: Input,
    *,
    at: str | int | None = None,
    transpose: bool = False,
    decimal: Literal["comma", "point"] | None = None,
    no_value: Texts | None = None,
    encoding: str | None = None,
) -> Contents:
    """The tables of a file, and how each is read when no formula is known.

    Args:
        source: a file or a frame.
    """
    subject = Subject.of(**keywords(locals()))
    opened = subject.open(source)
    search = subject.search(opened)
    tables = search.tables(opened)
    return Contents([table for table in tables if not table.is_slight] or tables, search)
