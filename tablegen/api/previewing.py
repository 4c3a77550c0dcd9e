"""`tablegen.preview`."""

import io
from typing import NamedTuple

from tablegen.errors import TablegenError, counted
from tablegen.files import PathLike, read_bytes
from tablegen.reading.formats.pdf import PDFIUM

_SCALE = 2  # pixels to a point
_SEARCHED = 8  # pages, among which a booklet has its first table


class Preview(NamedTuple):
    png: bytes
    page: int
    pages: int


def preview(pdf: PathLike, page: int | None = None) -> Preview:
    """One page of a booklet as a picture: `png`, with its `page` and the count of `pages`.

    Args:
        pdf: a booklet that `build` wrote.
        page: from 1; by default the one of its first pages that has the most figures.
    """
    import pypdfium2

    with PDFIUM:
        try:
            document = pypdfium2.PdfDocument(read_bytes(pdf))
        except pypdfium2.PdfiumError:
            raise TablegenError(f"{pdf} is not a PDF, or is damaged") from None
        try:
            pages = len(document)
            if page is None:
                first = range(min(pages, _SEARCHED))
                texts = [document[index].get_textpage().get_text_range() for index in first]
                page = 1 + max(first, key=lambda index: sum(map(str.isdigit, texts[index])))
            if not 1 <= page <= pages:
                raise TablegenError(f"{pdf} has {counted(pages, 'page')}, and no page {page}")
            document[page - 1].render(_SCALE).to_pil().save(png := io.BytesIO(), "PNG")
        finally:
            document.close()
    return Preview(png.getvalue(), page, pages)
