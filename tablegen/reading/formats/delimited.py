"""CSV and TSV."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from tablegen.errors import TablegenError
from tablegen.messages import say
from tablegen.reading.formats.decoding import split_lines
from tablegen.reading.formats.geometry.captions import is_prose
from tablegen.reading.formats.geometry.pieces import is_amount
from tablegen.reading.sheet import CUT_SHORT, Sheet, Splice, check_cell_count

# Not "#10", a size, nor "#" or "# of pipes", which head a column.
COMMENT = re.compile(r"\s{0,8}(?:#++(?![\d,;\t]|N/A| of )|%(?= ?[A-Za-z]{2})|//)")
_PADDING = " \t\r\n\u00a0\u202f\u2007\u2009\u200b\u3000\ufeff\x0c\x1a"


def read_delimited(text: str, separator: str, line: int = 1, offset: int = 0) -> Sheet:
    """`text` starts on this `line` of the file, and at this `offset`.

    In tabbed text a quote may just be a quote, so quoting is dropped where it fails.
    """
    check_cell_count(text.count(separator))
    quoted = True
    try:
        rows, lines = _records(text, separator, csv.QUOTE_MINIMAL, line)
    except TablegenError:
        if separator != "\t":
            raise
        quoted = False
        rows, lines = _records(text, separator, csv.QUOTE_NONE, line)
    if any(character in text for character in _PADDING.replace(separator, "").replace("\r\n", "")):
        rows = [[cell.strip(_PADDING) for cell in row] for row in rows]
    if "#" in text:
        _read_comments(rows, separator)
    sheet = Sheet.of(rows, np.array(lines, dtype=int) + (line - 1))
    sheet.editor = _Editor(text, separator, lines, quoted, offset)
    sheet.widths = np.fromiter(map(len, rows), dtype=np.int32, count=len(rows))
    ends_short = len(rows) > 2 and 0 < sheet.widths[-1] < sheet.widths[-6:-1].min()
    filled = max((sum(map(bool, row)) for row in rows[-6:-1]), default=0)
    if ends_short and sheet.widths[-1] < filled and not text.endswith(("\n", "\r")):
        sheet.faults = {len(rows) - 1: CUT_SHORT}
    return sheet


def is_header_comment(line: str, below: Sequence[str], separator: str) -> bool:
    """Whether a comment names the columns of the numbers right under it, as NumPy writes it."""
    row = next((text for text in below if not COMMENT.match(text)), "").split(separator)
    numbers = sum(is_amount(cell.strip()) for cell in row)
    fits = line.count(separator) + 1 == len(row) > 1 and not is_prose(line)
    return (
        bool(COMMENT.match(line)) and fits and 2 * numbers >= len(row) and names_columns(below[0])
    )


def names_columns(next_line: str) -> bool:
    """Whether a comment over this line may be a header: the last one, or that over the units."""
    mark = COMMENT.match(next_line)
    return not mark or next_line[mark.end() :].lstrip().startswith(("(", "[", "--", "=="))


def _read_comments(rows: list[list[str]], separator: str) -> None:
    """A comment is one cell, whatever it holds, unless it is the header."""
    top = True
    for index, row in enumerate(rows):
        mark = COMMENT.match(separator.join(row[:2])) if row and row[0].startswith("#") else None
        top &= mark is not None
        if mark:
            line, *below = (separator.join(cells) for cells in rows[index : index + 5])
            is_header = top and is_header_comment(line, below, separator)
            rows[index] = (
                [row[0][mark.end() :].strip(), *row[1:]] if is_header else [line.rstrip(separator)]
            )


def _records(
    text: str, separator: str, quoting: int, first: int
) -> tuple[list[list[str]], list[int]]:
    stream = io.StringIO(text, newline="")
    reader = csv.reader(stream, delimiter=separator, quoting=quoting, skipinitialspace=True)  # type: ignore[arg-type]
    rows, lines = [], [1]
    try:
        for row in reader:
            rows.append(row)
            lines.append(reader.line_num + 1)
    except csv.Error as error:
        raise TablegenError(
            say("line {line} cannot be read: {error}", line=lines[-1] + first - 1, error=error)
        ) from None
    if rows and '"' in text and quoting != csv.QUOTE_NONE:
        last = text[split_lines(text)[1][lines[-2] - 1] :]
        if re.search(rf'(?:^|{separator}) *"(?:[^"]|"")*+\Z', re.sub(_closed(separator), "", last)):
            line = lines[-2] + first - 1
            raise TablegenError(
                say("a quote on line {line} is never closed; is it cut short?", line=line)
            )
    return rows, lines[:-1]


def _closed(separator: str) -> str:
    return rf'(?:^|(?<={separator})) *"(?:[^"]|"")*+"'


class _Editor:
    def __init__(
        self, text: str, separator: str, lines: list[int], quoted: bool, offset: int
    ) -> None:
        self._offset = offset
        self._text, self._separator, self._lines = text, separator, lines
        inside_quotes = r'(?: *"(?:[^"]|"")*+")?' if quoted else ""
        self._field = re.compile(rf"{inside_quotes}[^{separator}\r\n]*")

    @cached_property
    def _starts(self) -> list[int]:
        return split_lines(self._text)[1]

    def __call__(self, row: int, changes: Mapping[int, str]) -> list[Splice]:
        splices, at, more = [], self._starts[self._lines[row] - 1], True
        for column in range(max(changes) + 1):
            if not more:  # the row ends before this column
                new = self._quote("", changes.get(column, ""))
                splices.append(Splice(at, at, self._separator + new))
                continue
            field = self._field.match(self._text, at)
            assert field is not None
            if column in changes:
                old = field[0].strip(_PADDING)
                start = at + field[0].find(old)
                splices.append(Splice(start, start + len(old), self._quote(old, changes[column])))
            more = self._text.startswith(self._separator, field.end())
            at = field.end() + more
        return [Splice(a + self._offset, b + self._offset, text) for a, b, text in splices]

    def _quote(self, old: str, new: str) -> str:
        if old.startswith('"') or self._separator in new:
            return '"' + new.replace('"', '""') + '"'
        return new
