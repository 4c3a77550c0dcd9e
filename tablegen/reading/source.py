"""Opening a file of any format, told by its content."""

import io
import sys
import zipfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

from tablegen.errors import TablegenError
from tablegen.files import PathLike, read_bytes, read_stream
from tablegen.messages import say
from tablegen.reading.formats.decoding import Decoded, decode
from tablegen.reading.formats.geometry.paging import Progress
from tablegen.reading.formats.ods import read_ods
from tablegen.reading.formats.parquet import read_parquet
from tablegen.reading.formats.pdf import read_pdf
from tablegen.reading.formats.scan import read_picture
from tablegen.reading.formats.scan.pictures import is_picture
from tablegen.reading.formats.text_kinds import read_any_text
from tablegen.reading.formats.word import main_part, read_docx
from tablegen.reading.formats.xls import read_xls
from tablegen.reading.formats.xlsx import read_xlsx
from tablegen.reading.sheet import Address, Sheet

MAX_UNPACKED_BYTES = 1_000_000_000
STANDARD_INPUT = "-"

Format = Literal["text", "xlsx", "xls", "ods", "docx", "pdf", "picture", "parquet", "frame"]


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    format: Format
    sheets: list[Sheet]
    data: bytes = b""  # kept where a corrected copy is made from it
    decoded: Decoded | None = None
    metadata: Mapping[str, Any] = field(default_factory=dict)

    @property
    def is_scanned(self) -> bool:
        return any(sheet.inks for sheet in self.sheets)

    def with_texts(self, texts: Mapping[Address, str]) -> "Source":
        """A copy in which some cells read otherwise."""
        sheets = [replace(sheet, text=sheet.text.copy()) for sheet in self.sheets]
        for (index, row, column), text in texts.items():
            sheets[index].text[row, column] = text
        return replace(self, sheets=sheets)

    def with_doubts(self, cells: Iterable[Address]) -> "Source":
        """With a question mark after each, so that nothing takes it for a sure number."""
        texts = {at: self.sheets[at[0]].text[at[1:]] for at in cells}
        return self.with_texts({at: text.removesuffix("?") + "?" for at, text in texts.items()})


@dataclass(frozen=True)
class Pages:
    """How to read a file that has pages."""

    chosen: range | None = None  # counted from 1
    progress: Progress | None = None
    as_pictures: bool = False  # even those that have a layer of text


def open_source(path: PathLike, encoding: str | None = None, pages: Pages | None = None) -> Source:
    if path == STANDARD_INPUT:
        data, name = read_stream(sys.stdin.buffer, "standard input"), "stdin"
    else:
        data, name = read_bytes(path), str(path)
    return parse_source(data, name, encoding, pages)


def parse_source(
    data: bytes, name: str, encoding: str | None = None, pages: Pages | None = None
) -> Source:
    try:
        if not data.strip():
            raise TablegenError(say("it is empty"))
        if source := _read_packed(data, name, pages or Pages()):
            return source
        decoded = decode(data, encoding)
        sheets = read_any_text(decoded.text, Path(name).suffix.lower())
        return Source(name, "text", sheets, decoded=decoded)
    except TablegenError as error:
        raise TablegenError(say("{name}: {error}", name=name, error=error)) from None


def _read_packed(data: bytes, name: str, pages: Pages) -> Source | None:
    try:
        if is_picture(data):
            return Source(name, "picture", read_picture(data, name, pages.progress, pages.chosen))
        if data.startswith(b"PK\3\4"):
            return _read_archive(data, name)
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            if _is_old_word(data):
                raise TablegenError(say("it is a Word 97 document; save it as .docx first"))
            return Source(name, "xls", read_xls(data))
        if data.lstrip().startswith(b"%PDF-"):
            sheets = read_pdf(
                data, name, pages.progress, pages.chosen, as_pictures=pages.as_pictures
            )
            return Source(name, "pdf", sheets)
        if data.startswith(b"PAR1") and b"\0" in data:  # not a text whose first heading it is
            sheets, metadata = read_parquet(data)
            return Source(name, "parquet", sheets, metadata=metadata)
    except (TablegenError, MemoryError):
        raise
    except Exception as error:  # each library has its own many ways to refuse a broken file
        cause = " ".join(str(error).split())[:120] or type(error).__name__
        raise TablegenError(say("it is damaged or cut short ({cause})", cause=cause)) from error
    return None


def _read_archive(data: bytes, name: str) -> Source:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise TablegenError(
                say(
                    "it unpacks to more than the limit of {limit:,} bytes", limit=MAX_UNPACKED_BYTES
                )
            )
        members = archive.namelist()
        if "xl/workbook.xml" in members:
            return Source(name, "xlsx", read_xlsx(archive), data)
        if "content.xml" in members or "encrypted-package" in members:
            return Source(name, "ods", read_ods(archive), data)
        if part := main_part(archive):
            return Source(name, "docx", read_docx(archive, part))
    raise TablegenError(
        say("it is an archive, but not an xlsx or ods workbook, nor a Word document")
    )


def _is_old_word(data: bytes) -> bool:
    """By the names of its streams: Excel 97 uses the same container."""
    word, book = (stream.encode("utf-16-le") for stream in ("WordDocument", "Workbook"))
    return word in data and book not in data
