"""Scans and photographs. Their libraries are the extra `scans`, and are loaded only for them.

`pictures` decodes a page, `lighting` evens it, `turning` and `levelling` set it straight, and
`rules` parts its `marks` into characters and rules. Some `runs` of its `lines` are the `bodies` of
tables, and are cut at their `gutters`. Their `cells` are cut out as `strips` for the `recogniser`,
whose `spelling` is weighed with the table's own `typeface` in the `impressions` of its `numbers`;
`fractions` are read in parts, and the column settles the `points`. The `detector` finds the
`phrases` of their `headings`. Together they make `tables`, and `pages` makes sheets of those.
`clogging` tells when a whole page has lost a digit.
"""

from collections.abc import Callable
from importlib.util import find_spec

from tablegen.errors import TablegenError, warn
from tablegen.messages import say
from tablegen.reading.formats.geometry.paging import Pager, Progress, chosen_pages
from tablegen.reading.formats.scan.clogging import lost_digit
from tablegen.reading.formats.scan.pictures import Grey, Pictures
from tablegen.reading.sheet import Sheet

SMALLEST_DIGITS = 11  # pixels high; below this, a hairline is under one pixel
INSTALL = say(
    'reading a scan needs the extra "scans": install tablegen again with it, '
    'as in pip install ".[scans]"'
)


def can_read_scans() -> bool:
    return all(map(find_spec, ("cv2", "onnxruntime", "rapidocr")))


def read_picture(
    data: bytes, name: str, progress: Progress | None = None, pages: range | None = None
) -> list[Sheet]:
    """`pages` counts from 1."""
    pictures, pager = Pictures(data), Pager()
    chosen = chosen_pages(pictures.count, pages)
    for done, (number, grey) in enumerate(pictures.pages(chosen)):
        is_numbered = pictures.count > 1 or pages is not None
        read_scanned(
            grey,
            name,
            number if is_numbered else None,
            pager,
            progress_in(progress, done, len(chosen)),
        )
    return pager.sheets


def progress_in(progress: Progress | None, done: int, total: int) -> Callable[[float], object]:
    """Within the page that follows those done."""
    return lambda share: progress and progress(done + share, total)


def read_scanned(
    grey: Grey, name: str, number: int | None, pager: Pager, done: Callable[[float], object]
) -> None:
    if not can_read_scans():
        raise TablegenError(INSTALL)
    from tablegen.reading.formats.scan.pages import read_page

    earlier = len(pager.sheets)
    heights = read_page(grey, name, number, pager, done)
    done(1)
    where = say("{file}, page {page}", file=name, page=number) if number else name
    if lost := lost_digit(sheet.text[at] for sheet in pager.sheets[earlier:] for at in sheet.inks):
        warn(
            say(
                "{where}: hardly any {rare}s were read, and too many {common}s; "
                "the one may have been taken for the other all over the page",
                where=where,
                rare=lost[0],
                common=lost[1],
            )
        )
    if heights and (least := round(min(heights))) < SMALLEST_DIGITS:
        warn(
            say(
                "{where}: its digits are only {least} pixels high, too small to trust; "
                "scan it again at 300 dots an inch",
                where=where,
                least=least,
            )
        )
