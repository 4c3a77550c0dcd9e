"""PDF pages, by their text or else as scans. Cells go by position: a blank shifts nothing."""

import re
from contextlib import closing
from threading import Lock
from typing import Any

from tablegen.errors import TablegenError, warn
from tablegen.messages import say
from tablegen.reading.formats.geometry.margins import Margins
from tablegen.reading.formats.geometry.paging import Pager, Progress, chosen_pages
from tablegen.reading.formats.pdf.images import pixels_of, scan_scale
from tablegen.reading.formats.pdf.lines import Page
from tablegen.reading.formats.pdf.strokes import read_rectangles, strokes_of
from tablegen.reading.formats.pdf.words import Word, page_text, read_words, turned
from tablegen.reading.formats.scan import INSTALL, can_read_scans, progress_in, read_scanned
from tablegen.reading.formats.workbooks import PASSWORD
from tablegen.reading.sheet import Sheet

PDFIUM = Lock()  # PDFium must not be called from two threads at once, even for two files

_NUMBER = re.compile(r"\d[\d.,]*")
_STAMP = 40  # words that a library may add to a scanned page
_FEWEST_NUMBERS = 4  # on a page that is worth reading, unless a table may go on there


def read_pdf(
    data: bytes,
    name: str = "",
    progress: Progress | None = None,
    pages: range | None = None,
    *,
    as_pictures: bool = False,
) -> list[Sheet]:
    """`pages` counts from 1. With `as_pictures`, a scan's layer of text is not trusted."""
    if b"%%EOF" not in data[-4096:]:
        raise TablegenError(say("the PDF has no end; is the file cut short?"))
    reader, unread = _Reader(), []
    with PDFIUM, closing(_open(data)) as pdf:
        chosen = chosen_pages(len(pdf), pages)
        for done, number in enumerate(chosen):
            with closing(pdf[number - 1]) as page, closing(page.get_textpage()) as textpage:
                text = page_text(textpage)
                is_bare = len(text.split()) <= _STAMP and not _has_numbers(text)
                scale = (
                    scan_scale(page, has_text=bool(text.strip()))
                    if is_bare or as_pictures
                    else None
                )
                if not (scale or as_pictures):
                    reader.read(page, textpage, text, number)
                elif can_read_scans():
                    grey = pixels_of(page, scale) if scale else pixels_of(page)
                    read_scanned(
                        grey, name, number, reader.pager, progress_in(progress, done, len(chosen))
                    )
                else:
                    unread.append(number)
            if progress:
                progress(done + 1, len(chosen))
    if unread and not reader.pager.sheets:
        raise TablegenError(INSTALL)
    if unread:
        scanned = say("{count:,} scanned page", "{count:,} scanned pages", count=len(unread))
        warn(
            say(
                "{file}: {pages} not read, from page {first}: {why}",
                file=name,
                pages=scanned,
                first=unread[0],
                why=INSTALL,
            )
        )
    return reader.pager.sheets


def _has_numbers(text: str) -> bool:
    return len(_NUMBER.findall(text)) >= _FEWEST_NUMBERS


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

    def read(self, page: Any, textpage: Any, text: str, number: int) -> None:
        goes_on = self.pager.sheets and self.pager.sheets[-1].page == number - 1
        if not _has_numbers(text) and not goes_on:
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
