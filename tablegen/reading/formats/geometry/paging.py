"""Sheets from the lines of one page after another, of a PDF or of a scan."""

from collections.abc import Callable, Iterator, Sequence
from statistics import median_low

from tablegen.errors import TablegenError
from tablegen.messages import say
from tablegen.reading.formats.geometry.captions import add_captions
from tablegen.reading.formats.geometry.finder import TableFinder
from tablegen.reading.formats.geometry.pieces import Line
from tablegen.reading.formats.geometry.placed_table import Placed
from tablegen.reading.formats.geometry.regions import Region
from tablegen.reading.sheet import Sheet

MAX_PAGES = 2_000

Progress = Callable[[float, int], object]  # is told the pages done, and how many there are


def chosen_pages(count: int, pages: range | None) -> list[int]:
    """Counted from 1."""
    chosen = [n for n in range(1, count + 1) if pages is None or n in pages]
    if len(chosen) > MAX_PAGES:
        raise TablegenError(say("it has more than the limit of {limit:,} pages", limit=MAX_PAGES))
    if not chosen:
        raise TablegenError(say("it has no such page; its last is page {last}", last=count))
    return chosen


class Pager:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._finder = TableFinder()
        self._words = 0  # since the last sheet

    def pass_over(self, words: int, *, ends_table: bool = False) -> None:
        """Count words that are not read."""
        self._words += words
        if ends_table:
            self._finder = TableFinder()

    def read(self, lines: Sequence[Line], page: int | None) -> list[tuple[Sheet, Placed]]:
        """The tables of one zone of a page."""
        texts: list[str] = []
        places = []
        for line in lines:
            texts += [""] * min(line.gap, 5)
            places.append(len(texts))
            texts.append(line.text)
        tables, found = [], []
        for region, close in self._finder.find(lines):
            placed = close.spaced(set(_after_white_space(region)))
            sheet = placed.sheet()
            sheet.page = page
            last = region.start + len(region.lines) - 1
            tables.append((range(places[region.start], places[last] + 1), sheet))
            found.append((sheet, placed))
            self.sheets.append(sheet)
        self._words = add_captions(tables, texts, self._words)
        return found


def _after_white_space(region: Region) -> Iterator[int]:
    """The rows that stand further from the one above than most do."""
    usual = median_low(region.lines[row].gap for row in region.rows[1:] or region.rows)
    rows = range(region.rows[0] + 1, len(region.lines))
    return (row for row in rows if region.lines[row].gap > usual)
