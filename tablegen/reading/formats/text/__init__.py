"""Plain text: tables parted by a separator, by bars or by spaces, alone or among prose."""

import re
from collections.abc import Sequence
from contextlib import suppress

from tablegen.errors import TablegenError
from tablegen.reading.formats.decoding import split_lines
from tablegen.reading.formats.delimited import is_header_comment, read_delimited
from tablegen.reading.formats.geometry.captions import add_captions
from tablegen.reading.formats.geometry.placed_table import Placed
from tablegen.reading.formats.text.aligned import read_aligned
from tablegen.reading.formats.text.box_cells import place_box
from tablegen.reading.formats.text.boxes import find_boxes
from tablegen.reading.formats.text.editing import LineEditor
from tablegen.reading.formats.text.marks import blank
from tablegen.reading.formats.text.pages import without_margins
from tablegen.reading.formats.text.separators import file_separator, find_passages, leading_lines
from tablegen.reading.sheet import Sheet, check_cell_count

_TAKEN = "\f"  # in place of a line that is read: no other table goes on across it
_QUOTED = re.compile(r"^[> ]+")  # Markdown's mark of a quotation
_LONG = 10_000  # characters
_FRONT = 100_000  # characters in which the title of a delimited file is sought


def read_text(text: str) -> list[Sheet]:
    """The sheets in the order of the file. Separators outrank bars, and bars outrank spaces."""
    if separator := file_separator(text):
        return [_whole_file(text, separator)]
    check_cell_count(len(text) // 12)
    lines, starts = split_lines(text)
    lines = without_margins(lines)
    rest = [_readable(lines, index) for index in range(len(lines))]
    tables: list[tuple[range, Sheet]] = []

    def take(extent: range, sheet: Sheet) -> None:
        tables.append((extent, sheet))
        rest[extent.start : extent.stop] = [_TAKEN] * len(extent)

    for extent, separator in list(find_passages(rest)):
        start, end = starts[extent.start], [*starts[extent.stop : extent.stop + 1], len(text)][0]
        with suppress(TablegenError):  # a stray quote shows that these lines are no table
            take(extent, read_delimited(text[start:end], separator, extent.start + 1, start))
    for box in list(find_boxes(rest)):
        if len((placed := place_box(box)).columns) > 1:
            take(box.extent, _editable(placed, lines, starts))
    for placed in list(read_aligned(rest)):
        take(range(placed.lines[0] - 1, placed.lines[-1]), _editable(placed, lines, starts))
    add_captions(tables, lines)
    return [sheet for _, sheet in sorted(tables, key=lambda table: table[0].start)]


def _readable(lines: Sequence[str], index: int) -> str:
    """A very long line with none like it nearby is no row, and is slow to split."""
    line = lines[index]
    if (
        len(line) > _LONG
        and sum(4 * len(n) > len(line) for n in lines[max(index - 2, 0) : index + 3]) < 2
    ):
        return _TAKEN
    return _QUOTED.sub(blank, line) if line.startswith(">") and "|" in line else line


def _editable(placed: Placed, lines: Sequence[str], starts: Sequence[int]) -> Sheet:
    sheet = placed.sheet()
    sheet.editor = LineEditor(placed, lines, starts)
    return sheet


def _whole_file(text: str, separator: str) -> Sheet:
    front, starts = split_lines(text[:_FRONT])
    count = leading_lines(front, separator)
    while count and is_header_comment(front[count - 1], front[count : count + 4], separator):
        count -= 1
    sheet = read_delimited(text[starts[count] :], separator, count + 1, starts[count])
    add_captions([(range(count, count), sheet)], front[:count])
    return sheet
