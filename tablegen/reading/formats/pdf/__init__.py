"""PDF pages with a text layer. Cells are placed by position, so a blank shifts nothing."""

import re
from contextlib import closing
from threading import Lock
from typing import Any

from tablegen.errors import TablegenError
from tablegen.reading.formats.geometry.margins import Margins
from tablegen.reading.formats.geometry.paging import Pager, Progress, chosen_pages
from tablegen.reading.formats.pdf.lines import Page
from tablegen.reading.formats.pdf.strokes import read_rectangles, strokes_of
from tablegen.reading.formats.pdf.words import Word, page_text, read_words, turned
from tablegen.reading.formats.workbooks import PASSWORD
from tablegen.reading.sheet import Sheet

PDFIUM = Lock()  # PDFium must not be called from two threads at once, even for two files

_NUMBER = re.compile(r"\d[\d.,]*")
_FEWEST_NUMBERS = 4  # on a page that is worth reading, unless a table may go on there


def read_pdf(
    data: bytes, progress: Progress | None = None, pages: range | None = None
) -> list[Sheet]:
    """`pages` counts from 1. `progress` is told the pages done, and their total, after each."""
    if b"%%EOF" not in data[-4096:]:
        raise TablegenError("the PDF has no end; is the file cut short?")
    reader = _Reader()
    with PDFIUM, closing(_open(data)) as pdf:
        chosen = chosen_pages(len(pdf), pages)
        for done, number in enumerate(chosen, 1):
            with closing(pdf[number - 1]) as page, closing(page.get_textpage()) as textpage:
                reader.read(page, textpage, number)
            if progress:
                progress(done, len(chosen))
    if not reader.has_text:
        raise TablegenError("it is a scan with no text; run it through OCR first")
    return reader.pager.sheets


def _open(data: bytes) -> Any:
    import pypdfium2

    try:
        return pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        if re.search("(?i)password|security", str(error)):
            raise TablegenError(PASSWORD) from None
        raise


class _Reader:
    def __init__(self) -> None:
        self.pager, self._margins = Pager(), Margins()
        self.has_text = False

    def read(self, page: Any, textpage: Any, number: int) -> None:
        text = page_text(textpage)
        self.has_text |= bool(text.strip())
        goes_on = self.pager.sheets and self.pager.sheets[-1].page == number - 1
        if len(_NUMBER.findall(text)) < _FEWEST_NUMBERS and not goes_on:
            self.pager.pass_over(len(text.split()), ends_table=True)
            return
        rectangles = read_rectangles(page)
        ways = _with_turned_headings(read_words(textpage, text))
        for turn, words in sorted(ways.items()):
            zones = list(Page(words, *strokes_of(rectangles, turn)).zones())
            top = min((zone[0].number for zone in zones if zone), default=0)
            foot = max((zone[-1].number for zone in zones if zone), default=0)
            for zone in filter(None, zones):
                lines = self._margins.trimmed(zone, zone[0].number == top, zone[-1].number == foot)
                self.pager.read(lines, number)


def _with_turned_headings(ways: dict[int, list[Word]]) -> dict[int, list[Word]]:
    """A few phrases that rise from one level among upright text are headings of narrow columns."""
    rising = ways.get(1, [])
    if not rising or 2 * len(rising) > len(ways.get(0, [])):
        return ways
    lines = [line for zone in Page(rising, [], []).zones() for line in zone]
    feet = [line.pieces[0].left for line in lines]
    size = rising[0].size
    if (
        len(lines) < 2
        or any(len(line.pieces) > 1 for line in lines)
        or max(feet) - min(feet) > 4 * size
    ):
        return ways
    levels = sorted({round(word.baseline) for word in rising}, reverse=True)
    if len(levels) != len(lines):
        return ways
    for line, level in zip(lines, levels, strict=True):
        left, _, right, _ = turned(3, 0, level, 0, level + 0.7 * size)
        ways[0].append(Word(line.text, left, right, min(feet), size))
    return {turn: words for turn, words in ways.items() if turn != 1}
