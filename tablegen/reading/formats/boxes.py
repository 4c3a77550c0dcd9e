"""Tables ruled with bars: Markdown, and boxes drawn in ASCII or with box characters."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import pairwise

from tablegen.reading.formats.html import markup_text
from tablegen.reading.sheet import Sheet, Splice

BAR = re.compile(r"(?<!\\)[|│┃║¦]")
_RULE = re.compile(r"(?=.*(?:[-=_─━═]{3}|:-|-:|\|-+\|))[-=_+|:\s\u2500-\u257f]+")
_EMPHASIS = re.compile(r"(\*\*|__|\*|_|`)(?=[^*_])(.+?)\1(\[\^\w\]|)")

_Span = tuple[int, int]


def is_rule(line: str) -> bool:
    """A line that only draws a border. A row of dashes that stand for no value is not one."""
    return _RULE.fullmatch(line) is not None


def read_boxes(lines: Sequence[str], numbers: Sequence[int], starts: Sequence[int]) -> Sheet:
    """One table, from its lines, their numbers and their offsets in the file."""
    opened = sum(bool(BAR.match(line.lstrip())) for line in lines) > len(lines) / 2
    spans = [_spans(line, opened) for line in lines]
    widest = max(spans, key=len)
    edges = {start: column for column, (start, _) in enumerate(widest)}
    ends = {end for _, end in widest}
    placed = [
        {edges[start]: (start, end) for start, end in row}  # a cell may span several columns
        if all(start in edges and end in ends for start, end in row)
        else dict(enumerate(row))
        for row in spans
    ]
    rows = [
        [_text(line[slice(*row[c])]) if c in row else "" for c in range(len(widest))]
        for line, row in zip(lines, placed, strict=True)
    ]
    sheet = Sheet.of(rows, numbers)
    sheet.editor = partial(_edit, lines, starts, placed, rows)
    return sheet


def _spans(line: str, opened: bool) -> list[_Span]:
    bars = [-1, *(bar.start() for bar in BAR.finditer(line)), len(line)]
    spans = [(left + 1, right) for left, right in pairwise(bars)]
    if opened and not line[slice(*spans[0])].strip():
        spans = spans[1:]
    if len(spans) > 1 and not line[slice(*spans[-1])].strip():
        spans = spans[:-1]
    return spans


def _text(raw: str) -> str:
    text = raw.strip()
    if emphasis := _EMPHASIS.fullmatch(text):
        text = emphasis[2] + emphasis[3]
    text = re.sub(r"\\([|*_])", r"\1", text)
    return markup_text(text) if re.search(r"<[a-z/]|&[\w#]+;", text) else text


def _edit(
    lines: Sequence[str],
    starts: Sequence[int],
    placed: Sequence[Mapping[int, _Span]],
    rows: Sequence[Sequence[str]],
    row: int,
    changes: Mapping[int, str],
) -> list[Splice] | None:
    splices = []
    for column, new in changes.items():
        if column not in placed[row]:
            return None
        start, end = placed[row][column]
        raw, old = lines[row][start:end], rows[row][column]
        old = old if old and new and old in raw else raw.strip()
        at = raw.find(old) if old else max(len(raw) - 1, 0)
        before, after = raw[:at], raw[at + len(old) :]
        growth = len(new) - len(old)
        if before.isspace():  # the padding takes up the change, so the bars stay in line
            before = " " * max(len(before) - growth, 1)
        splices.append(Splice(starts[row] + start, starts[row] + end, before + new + after))
    return splices
