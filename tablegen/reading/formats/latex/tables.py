"""One table environment, from its \\begin to its \\end."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

from tablegen.errors import TablegenError
from tablegen.messages import say
from tablegen.reading.formats.latex import commands
from tablegen.reading.formats.latex.columns import inserts_of, join_columns
from tablegen.reading.formats.latex.tokens import Stream, Token
from tablegen.reading.formats.latex.typesetting import (
    Content,
    skip_arguments,
    skip_row_spacing,
    typeset,
    typeset_alone,
)
from tablegen.reading.formats.markup.grids import DEEPEST_TABLE, Cell, Row, is_frame, lay_out
from tablegen.reading.formats.markup.marks import BREAK, lines_of
from tablegen.reading.sheet import Sheet
from tablegen.tables.numbers import FROM_SUPERSCRIPT


@dataclass(slots=True)
class _Line:
    contents: list[Content] = field(default_factory=list)
    ruled: bool = False


class Table:
    """`stream` stands just after `begin`. `starts` are the offsets of the source's lines."""

    def __init__(
        self, begin: Token, stream: Stream, source: str, starts: Sequence[int], depth: int = 0
    ) -> None:
        self._stream, self._source, self._starts, self._depth = stream, source, starts, depth
        self._name = begin.text[7:-1]
        self._line = bisect_right(starts, begin.start if begin.start >= 0 else stream.offset)
        if depth > DEEPEST_TABLE:
            raise TablegenError(
                say("the table on line {line} lies too deep inside others", line=self._line)
            )
        self._lines = [_Line()]
        self._parts: dict[str, list[_Line]] = {}  # of a longtable
        self._inner: list[Sheet] = []
        self._caption = ""
        skip_arguments(stream, commands.TABLES[self._name])
        self._inserts = inserts_of(stream.argument(), stream.macros)

    def read(self, head: Sequence[Token] = ()) -> "Table":
        self._stream.push(head)
        content = Content(self._name == "array")
        while token := typeset(self._stream, content, commands.STRUCTURE):
            text = token.text
            if text.startswith(r"\begin{"):
                self._read_inner(token, content)
            elif text == "&" or text in commands.ROW_ENDS or text.startswith(r"\end{"):
                content.end = token.start
                self._lines[-1].contents.append(content)
                content = Content(self._name == "array")
                if text.startswith(r"\end{"):
                    return self
                if text != "&":
                    skip_row_spacing(self._stream)
                    self._lines.append(_Line())
            else:
                self._between_rows(text)
        raise TablegenError(
            say("the table on line {line} never ends; is the file cut short?", line=self._line)
        )

    def _between_rows(self, command: str) -> None:
        stream, line = self._stream, self._lines[-1]
        if command in commands.RULES:
            skip_arguments(stream, commands.RULES[command])
            line.ruled = True
        elif command in commands.PARTS:
            if line.contents:  # the command also ends a row
                stream.push([Token(r"\cr"), Token(command)])
            else:
                self._parts[command], self._lines = self._lines, [_Line()]
        elif command == r"\noalign":
            line.ruled |= any(token.text in commands.RULES for token in stream.argument())
        elif command in (r"\caption", r"\tablecaption"):
            caption = read_caption(stream)
            self._caption = self._caption or caption
        elif command in (r"\tablehead", r"\cutinhead", r"\sidehead"):
            stream.push([*stream.argument(), Token(r"\cr")])
        elif command == r"\startdata":
            line.ruled = True

    def _read_inner(self, begin: Token, content: Content) -> None:
        """A table of one column only stacks lines in its cell; any other is a table of its own."""
        inner = Table(begin, self._stream, self._source, self._starts, self._depth + 1).read()
        if inner._inner or any(len(line.contents) > 1 for line in inner._lines):
            self._inner += inner.sheets()
            return
        for line in inner._lines:
            content.pieces += [*(p for c in line.contents for p in c.pieces), Token(BREAK)]

    def sheets(self) -> list[Sheet]:
        """A longtable's first head and last foot are read, and not those that its pages repeat."""
        parts = self._parts
        head = parts.get(r"\endfirsthead", parts.get(r"\endhead", []))
        foot = parts.get(r"\endlastfoot", [])
        rows = [self._row(line) for line in (*head, *self._lines, *foot)]
        _settle_row_spans(rows)
        join_columns(rows, self._inserts)
        sheet = lay_out(rows, encode)
        if self._inner and (sheet is None or is_frame(sheet.text.ravel())):
            title = " ".join(filter(None, sheet.text.ravel())) if sheet else ""
            self._inner[0].caption = self._inner[0].caption or self._caption or title
            return self._inner
        if sheet is None:
            return []
        sheet.caption = self._caption
        return [sheet, *self._inner]

    def _row(self, line: _Line) -> Row:
        row, column = Row(ruled=line.ruled), 0
        for content in line.contents:
            if (start := _first_printed(content)) >= 0:
                self._line = bisect_right(self._starts, start)
            printed = partial(content.printed, self._source)
            cell = Cell(self._line, lines_of(content.marked()), printed, -1, content.columns)
            cell.rows = content.rows
            if not cell.text and content.columns == 1:
                cell.gap = content.end
            row.cells[column] = cell
            column += cell.columns
        return row


def read_caption(stream: Stream) -> str:
    skip_arguments(stream, "so")
    return typeset_alone(stream.argument(), stream.macros).text()


def _first_printed(content: Content) -> int:
    for text, start, _, _ in content.pieces:
        if start >= 0 and not text.isspace():
            return start + len(text) - len(text.lstrip())
    return content.end


def _settle_row_spans(rows: Sequence[Row]) -> None:
    """\\multirow only draws over other rows, so it covers those that leave it a blank."""
    spanning = [(i, c) for i, row in enumerate(rows) for c in row.cells if row.cells[c].rows != 1]
    for index, column in spanning:
        if (cell := rows[index].cells.pop(column, None)) is None:
            continue
        step, last = 1 if cell.rows > 0 else -1, index
        while abs(last - index) + 1 < abs(cell.rows) and 0 <= last + step < len(rows):
            covered = rows[last + step].cells.get(column)
            if covered is None or covered.text:
                break
            del rows[last + step].cells[column]
            last += step
        cell.rows = abs(last - index) + 1
        rows[min(index, last)].cells[column] = cell


def encode(text: str) -> str:
    """Commands that work both in text and in mathematics."""
    text = re.sub(r"([%&#])", r"\\\1", text).replace("−", "-").replace("×", r"\ensuremath{\times}")
    text = re.sub(
        r"[⁰¹²³⁴-⁹⁻⁺]+", lambda m: rf"\ensuremath{{^{{{m[0].translate(FROM_SUPERSCRIPT)}}}}}", text
    )
    return re.sub(r"[^\S\r\n]", r"\\,", text)
