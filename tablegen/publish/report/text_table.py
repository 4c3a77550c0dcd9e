"""A table drawn in text as it was read: its column letters, header rows and labels."""

from collections.abc import Iterator, Sequence

from tablegen.messages import say
from tablegen.publish.renderers.text import one_line
from tablegen.reading.cells import Grid
from tablegen.reading.layout.blocks import Block
from tablegen.reading.layout.letters import shown_letters
from tablegen.reading.source import Source
from tablegen.reading.transcript import Transcript

_COLUMNS = 30
_WIDTH = 24  # characters of a cell


def draw(transcript: Transcript, rows: int, pages: int) -> Iterator[str]:
    """With at most so many rows of so many pages."""
    cells, account = transcript.labels, transcript.account
    places = zip(cells.sheet.tolist(), cells.row.tolist(), cells.column.tolist(), strict=True)
    labels = {place for place, text in zip(places, cells.text, strict=True) if text}
    yield from draw_pages(transcript.source, account.pages[:pages], labels, rows)
    if len(account.pages) > pages:
        yield say(
            "... and {count:,} more page",
            "... and {count:,} more pages",
            count=len(account.pages) - pages,
        )
    yield say("h marks a row of the header, and [ ] a label")


def draw_pages(
    source: Source, pages: Sequence[Block], labels: set[tuple[int, int, int]], most_rows: int
) -> Iterator[str]:
    for index, block in enumerate(pages):
        yield from (one_line(title) for title in block.titles if index)
        letters = dict(list(shown_letters(source, block).items())[:_COLUMNS])
        table = [["", "", *letters.values()]]
        for grid, mark in ((block.head, "h"), (block.body[:most_rows], "")):
            table += _rows(source, grid[:, list(letters)], mark, labels)
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        for row in table:
            yield "  ".join(map(str.rjust, row, widths)).rstrip()
        if len(block.body) > most_rows:
            yield say(
                "... and {count:,} more row",
                "... and {count:,} more rows",
                count=len(block.body) - most_rows,
            )
        if len(block.letters) > _COLUMNS:
            yield say(
                "... and {count:,} more column",
                "... and {count:,} more columns",
                count=len(block.letters) - _COLUMNS,
            )


def _rows(
    source: Source, grid: Grid, mark: str, labels: set[tuple[int, int, int]]
) -> Iterator[list[str]]:
    lines = source.sheets[grid.sheet].lines
    for index in range(len(grid)):
        row, texts = grid[index], []
        for text, r, c in zip(row.text, row.row.tolist(), row.column.tolist(), strict=True):
            text = one_line(text if len(text) <= _WIDTH else f"{text[: _WIDTH - 1]}…")
            texts.append(f"[{text}]" if text and (grid.sheet, r, c) in labels else text)
        yield [str(lines[row.row[0], row.column[0]]), mark, *texts]
