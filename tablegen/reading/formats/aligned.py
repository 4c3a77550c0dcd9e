"""Text whose columns are set off by spaces."""

import re
from collections.abc import Mapping, Sequence
from functools import partial, reduce
from itertools import groupby, pairwise

from tablegen.reading.formats.geometry import Found, Line, Piece, TableFinder, is_figure
from tablegen.reading.kinds import Kind, kind_of
from tablegen.reading.sheet import Sheet, Splice

# A word, with what can only be the rest of the same number: a power of ten, a fraction, a sign.
_WORD = re.compile(
    r"""\d+°[ ]\d\d?(?=[ ]{2}|$) | \d+[ ](?:\d+/\d+"|[¼-¾⅐-⅞]"?)
    | (?<=[ ]{2})[-−–][ ][\d.,]+(?=[ ]{2}|$)
    | [^ \t]+(?:[ ][x×·][ ]?10[ ]?[⁰¹²³⁴-⁹⁻⁺]+ | [ ][x×·][ ]?10[^ \t]* | [ ]%)?""",
    re.VERBOSE,
)


# A page number between dashes, dots that lead on from a label, and pandas' mark of a wrapped table.
_NOISE = re.compile(r"^\s*[-–—] \d+ [-–—]\s*$|(?<=\w)\.{4,}|(?<= )\\\s*$")


def read_aligned(lines: Sequence[str], starts: Sequence[int]) -> list[Sheet]:
    """The tables among all the lines of a file; a line that is not to be read is empty."""
    blanked = (_NOISE.sub(lambda match: " " * len(match[0]), line) for line in lines)
    found = list(TableFinder().find([Line(n, pieces_of(t)) for n, t in enumerate(blanked, 1)], 1))
    for table in found:
        table.sheet.editor = partial(_edit, table, lines, starts)
    return [table.sheet for table in found]


def pieces_of(line: str) -> list[Piece]:
    """Words one space apart make one piece, unless they are mostly numbers."""
    phrases: list[list[Piece]] = []
    for match in _WORD.finditer(line):
        left = len(line[: match.start()].expandtabs()) if "\t" in line else match.start()
        word = Piece(match[0], left, left + len(match[0]), match.start(), match.end())
        if phrases and word.left - phrases[-1][-1].right <= 1 and line[word.start - 1] == " ":
            phrases[-1].append(word)
        else:
            phrases.append([word])
    return [piece for phrase in phrases for piece in _split(phrase)]


def _split(words: list[Piece]) -> list[Piece]:
    if len(words) == 1:
        return words
    figures = [word for word in words if is_figure(word.text)]
    first = words[0].text
    if not is_figure(first) and sum(word.text == first for word in words) > 1 and figures:
        starts = [index for index, word in enumerate(words) if word.text == first]
        ends = [*starts[1:], len(words)]  # "k = 0.03 k = 0.1"
        return [reduce(Piece.joined, words[a:b]) for a, b in zip(starts, ends, strict=True)]
    one_number = kind_of(" ".join(word.text for word in figures)) == Kind.NUMBER
    in_a_row = any(is_figure(a.text) and is_figure(b.text) for a, b in pairwise(words))
    if len(figures) < len(words) and (one_number or not in_a_row or len(figures) < len(words) / 2):
        return [reduce(Piece.joined, words)]
    pieces: list[Piece] = []
    for figure, group in groupby(words, key=lambda word: is_figure(word.text)):
        run = list(group)
        pieces += run if figure else [reduce(Piece.joined, run)]
    return pieces


def _edit(
    table: Found,
    lines: Sequence[str],
    starts: Sequence[int],
    row: int,
    changes: Mapping[int, str],
) -> list[Splice] | None:
    """Keep each changed cell's right edge, so that the columns stay lined up."""
    index = int(table.sheet.lines[row, 0]) - 1
    line = lines[index]
    for column in sorted(changes, reverse=True):
        new, piece = changes[column], table.pieces[column].get(row)
        if table.edges is None or "\t" in line:
            if piece is None or not new:
                return None
            line = line[: piece.start] + new + line[piece.end :]
            continue
        end = piece.end if piece else int(table.edges[column])
        line = line.ljust(end)
        before = line[: piece.start if piece else end]
        kept = len(before.rstrip(" "))
        gap = min(len(before) - kept, 2) if kept else 0
        line = before[:kept].ljust(max(end - len(new), kept + gap)) + new + line[end:]
    return [Splice(starts[index], starts[index] + len(lines[index]), line)]
