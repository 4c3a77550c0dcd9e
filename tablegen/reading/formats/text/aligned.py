"""Text whose columns are set off by spaces."""

import re
from collections.abc import Iterator, Sequence

from tablegen.reading.formats.delimited import COMMENT, names_columns
from tablegen.reading.formats.geometry.finder import TableFinder
from tablegen.reading.formats.geometry.pieces import (
    Extent,
    Line,
    Piece,
    headings_of,
    is_amount,
    joined,
    pieces_of,
)
from tablegen.reading.formats.geometry.placed_table import Placed
from tablegen.reading.formats.geometry.regions import PAGE_BREAK
from tablegen.reading.formats.geometry.zones import split_zones
from tablegen.reading.formats.text.marks import (
    BAR,
    DASHES,
    blank,
    is_rule,
    positions,
    unmarked,
    words_of,
)

_DIGIT = re.compile(r"\d")
# Two numbers in a row, or a wide gap: without either a line is no row, and need not be split.
_ROW = re.compile(
    r"\d[^\s\d,;]{0,4}(?: [^\s\d]{1,4})? [^\s\d]{0,2}\d|\S(?:\s\s|\t| ?\|| !|: \d|\.{4})"
)
# A page number, pandas' mark of a wrapped table, a rule beside a heading, and marks between cells.
_NOISE = re.compile(
    r"^\s*+(?:[-–—] \d+ [-–—]|\[(?:Pg|Page|p\.) ?\d+\])\s*+$|(?<= )\\\s*+$|\+?[-=_─═]{6,}\+?"
    r"|(?<= )!(?= )|(?<=\d):(?= ++[-+.]?\d)"
)
_MATH_COMMA = re.compile(r"[-−]?\d+,")
_HEADER_LINES = 12  # above a row, that are split into words


def read_aligned(lines: Sequence[str]) -> Iterator[Placed]:
    """The tables among all the lines of a file; a form feed parts what must not be joined."""
    finder = TableFinder()
    for passage in _passages(lines):
        for zone in split_zones(passage):
            yield from (placed for _, placed in finder.find(zone))


def pieces_in(line: str) -> list[Piece]:
    text = unmarked(_NOISE.sub(blank, BAR.sub("\x0c", line)))
    words = words_of(text, positions(text))
    if "\x0c" in text:  # a bar parts cells, however close they stand to it
        words = [w._replace(left=w.left + 0.01 * (text[w.start - 1] == "\x0c")) for w in words]
    pieces = pieces_of(words, 1)
    return [_with_math_comma(piece) for piece in pieces] if ", " in text else pieces


def _with_math_comma(piece: Piece) -> Piece:
    """TeX puts a space after a decimal comma, which stays in text taken from its pages."""
    if len(words := piece.words) == 2 and _MATH_COMMA.fullmatch(words[0].text):
        return joined(words, "")._replace(words=()) if words[1].text.isdigit() else piece
    return piece


def _passages(lines: Sequence[str]) -> Iterator[list[Line]]:
    """The lines round those that may be rows. One line stands in for all the prose between."""
    rows = [i for i, line in enumerate(lines) if _DIGIT.search(line) and _ROW.search(line)]
    near = {*rows}
    for index in rows:
        if index - 1 not in near or index + 1 not in near:
            near.update(_context(lines, index, -1), _context(lines, index, 1))
    passage: list[Line] = []
    rules: Sequence[Extent] = ()
    gap, last = 0, -1
    for index in sorted(near):
        text = lines[index]
        if index > last + 1:
            skipped = " ".join(line[:200] for line in lines[last + 1 : index][:30]).split()
            passage += [Line(index, [Piece(" ".join(skipped), 0, 1)], PAGE_BREAK)] * bool(skipped)
            gap = PAGE_BREAK
            yield passage
            passage = []
        last, gap = index, PAGE_BREAK if "\f" in text else gap
        if is_rule(text := re.sub(r"^#(?=\s*[-=]{3})", " ", text)):
            at = positions(text)
            rules = [(at[m.start()], at[m.end()]) for m in DASHES.finditer(text)]
        elif pieces := _pieces(lines, index):
            passage.append(Line(index + 1, pieces, gap, rules))
            gap, rules = 0, ()
        else:
            gap += 1
    yield passage


def _context(lines: Sequence[str], row: int, step: int) -> Iterator[int]:
    """The lines above or below a row, as far as the first that is long and has no wide gap."""
    for index in range(row + step, row + step * 5 * _HEADER_LINES, step):
        if not 0 <= index < len(lines):
            return
        yield index
        text = lines[index].strip()
        is_row = _DIGIT.search(text) and _ROW.search(text)
        if is_row or (text.count(" ") > 8 and "  " not in text and lines[index][0] != " "):
            return


def _pieces(lines: Sequence[str], index: int) -> list[Piece]:
    """A comment is one piece, unless it is the header of the rows under it."""
    line = lines[index].replace("\f", "") if lines[index].isspace() else lines[index]
    if line.startswith("\f"):
        line = line.lstrip("\f")
        shift = len(lines[index]) - len(line)
        return [_shifted(piece, shift) for piece in pieces_in(line)]
    if not (mark := COMMENT.match(line)):
        return pieces_in(line)
    pieces = pieces_in(" " * mark.end() + line[mark.end() :])
    if not pieces:
        return []
    under = next((text for text in lines[index + 1 : index + 4] if not COMMENT.match(text)), "")
    row = pieces_in(under)
    above = lines[index - 1] if index else ""
    if row and is_amount(row[-1].text) and (not above.strip() or COMMENT.match(above)):
        if len(words := headings_of(pieces)) == len(row) and names_columns(lines[index + 1]):
            return [words[0]._replace(left=0), *words[1:]]  # the mark has pushed it out of line
        if len(pieces) > 1 and len(row) - len(pieces) in (0, 1):
            return pieces
    whole = joined(pieces)
    return [Piece(f"# {whole.text}", 0, max(whole.right, 80), mark.end() - 1, whole.end)]


def _shifted(piece: Piece, shift: int) -> Piece:
    words = tuple(_shifted(word, shift) for word in piece.words)
    return piece._replace(start=piece.start + shift, end=piece.end + shift, words=words)
