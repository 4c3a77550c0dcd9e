"""Which lines are parted by commas, semicolons or tabs: the whole file, or passages of it."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise

from tablegen.reading.formats.decoding import split_lines
from tablegen.reading.formats.delimited import COMMENT
from tablegen.reading.formats.geometry.captions import NUMBERED_TITLE, is_prose
from tablegen.reading.formats.geometry.pieces import is_amount, is_number
from tablegen.reading.formats.text.aligned import pieces_in

_SAMPLE = 60_000  # characters, from the start and from the middle
_SAMPLE_LINES = 200
_LONGEST = 2_000  # characters of a line that are looked at
# How well each separator must do beside spaces, which also part the cells of tabbed text.
_HANDICAPS = {"\t": 0.6, ";": 0.9, ",": 1.0}
_PREAMBLE = re.compile(r'```|"?sep=')  # Markdown's fence, and Excel's name for the separator
_DIGIT = re.compile(r"\d")
_QUOTED = re.compile(r'(?<![^,;\t\r\n])"[^"]{0,2000}+"(?![^,;\t\r\n])')
# A number with a separator on one side, and another or the line's end on the other.
_FIELD = re.compile(
    r'\t|(?:^|[,;]) *+"?[-+−]?[.,]?\d[\d.]*+[^\s,;]{0,8}+(?: \S{1,6})? *+(?:[,;]|$)'
)


def file_separator(text: str) -> str | None:
    """The separator of a file that holds no table of another kind, and no prose between rows."""
    if declared := re.match(r'"?sep=([,;\t])', text):
        return declared[1]
    middle = max(len(text) // 2, _SAMPLE)
    parts = (text[:_SAMPLE], text[middle : middle + _SAMPLE])
    start, rest = (split_lines(_QUOTED.sub(_on_one_line, part))[0] for part in parts)
    lines = [line[:_LONGEST] for line in start + rest[1:-1] if line.strip()]
    lines = [line for line in lines if not COMMENT.match(line)]
    if sum(not _FIELD.search(line) and is_prose(line) for line in lines[:100]) > 30:
        return None
    separator = _best_separator(lines)
    if separator is None:
        return None
    records = [
        i for i, line in enumerate(lines) if separator in line and not _prose(line, separator)
    ]
    if not records or any(_prose(line, separator) for line in lines[records[0] : records[-1]]):
        return None
    rivals = [separator not in line and _score([_spaced(line)]) > 0 for line in lines]
    return None if (True, True) in pairwise(rivals) else separator


def find_passages(lines: Sequence[str]) -> Iterator[tuple[range, str]]:
    """Runs of lines with one separator, which go on past blank lines and subheadings."""
    last: tuple[range, str] | None = None
    for run, separator in _runs(lines):
        if last and last[1] == separator and _goes_on(lines, last[0], run, separator):
            last = range(last[0].start, run.stop), separator
            continue
        if last:
            yield last
        last = run, separator
    if last:
        yield last


def leading_lines(lines: Iterable[str], separator: str) -> int:
    """How many lines of title, comment or prose stand before the table."""
    for count, line in enumerate(lines):
        is_title = separator not in line and (not line.strip() or " " in line.strip())
        if not (
            is_title or _PREAMBLE.match(line) or COMMENT.match(line) or _prose(line, separator)
        ):
            is_one_column = separator not in line and is_amount(line.strip())  # under its header
            return 0 if is_one_column else count
    return 0


def _on_one_line(quoted: re.Match[str]) -> str:
    return re.sub(r"[\r\n]", " ", quoted[0])


def _fields(line: str, separator: str) -> list[str]:
    cells = next(csv.reader([line[:_LONGEST]], delimiter=separator, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def _spaced(line: str) -> list[str]:
    return [piece.text for piece in pieces_in(line[:_LONGEST])] if _DIGIT.search(line) else []


def _prose(line: str, separator: str) -> bool:
    """A sentence has a space after each comma; a row with a remark in it has a number too."""
    if line.count(" ") < 4 or re.search(
        rf"{separator}(?! |\d{{3}}\b)(?!$)|\t", line.strip(" ").lstrip("\t")
    ):
        return False
    fields = _fields(line, separator)
    terse = len(fields) > 2 and max(field.count(" ") for field in fields) < 4
    return not terse and not any(map(is_number, fields[1:])) and is_prose(line)


def _score(rows: Iterable[Sequence[str]]) -> float:
    """The digits that lie in well-formed numbers, less for rows of unequal length."""
    split = [row for row in rows if len(row) > 1]
    digits = sum(
        len(_DIGIT.findall(cell))
        for row in split
        for cell in row
        if is_number(cell) or (is_amount(cell) and cell.rstrip(".")[-1:].isalpha())
    )
    alike = sum(len(upper) == len(lower) for upper, lower in pairwise(split))
    return digits * (alike + 1) / max(len(split), 1)


def _best_separator(lines: Sequence[str]) -> str | None:
    """The one that leaves the most digits in numbers; None if spaces or bars do better."""
    sample = [line for line in lines if _DIGIT.search(line)]
    sample = sample[:: len(sample) // _SAMPLE_LINES + 1]
    scores = {
        separator: _score(_fields(line, separator) for line in sample if separator in line)
        for separator in _HANDICAPS
    }
    best = max(scores, key=scores.__getitem__)
    if not scores[best] or scores[best] < _HANDICAPS[best] * _score(map(_spaced, sample)):
        return None
    return None if best == "\t" and _tabs_only_pad(lines) else best


def _tabs_only_pad(lines: Sequence[str]) -> bool:
    """Whether every row has as many cells as the header, but not as many tabs between them."""
    rows = [line.rstrip().split("\t") for line in lines[:_SAMPLE_LINES] if "\t" in line]
    filled = {sum(bool(cell.strip()) for cell in row) for row in rows}
    return len(filled) == 1 and len(set(map(len, rows))) > 1


def _runs(lines: Sequence[str]) -> Iterator[tuple[range, str]]:
    """Within each paragraph that has two lines like records, the lines with its separator."""
    for filled, group in groupby(
        range(len(lines)), key=lambda i: bool(lines[i].strip(" \f")) or _parts_records(lines, i)
    ):
        paragraph = list(group) if filled else []
        records = [lines[index] for index in paragraph if _FIELD.search(lines[index][:_LONGEST])]
        if len(records) < 2 or (separator := _best_separator(records)) is None:
            continue
        for is_record, run in groupby(paragraph, key=lambda i: _is_record(lines[i], separator)):
            found = list(run)
            texts = lines[found[0] : found[-1] + 1]
            if is_record and _are_rows(texts, separator):
                yield range(found[0], found[-1] + 1), separator


def _parts_records(lines: Sequence[str], index: int) -> bool:
    """Whether a blank line only spaces out two lines with as many separators."""
    if not 0 < index < len(lines) - 1:
        return False
    above, below = lines[index - 1], lines[index + 1]
    alike = any(0 < above.count(mark) == below.count(mark) for mark in _HANDICAPS)
    return alike and bool(_FIELD.search(below[:_LONGEST])) and ", " not in above + below


def _is_record(line: str, separator: str) -> bool:
    return (
        (separator in line and not _prose(line, separator)) or not line or is_number(line.strip())
    )


def _are_rows(lines: Sequence[str], separator: str) -> bool:
    """The lines of an index have commas and numbers too, but no two in a row have as many."""
    rows = [_fields(line, separator) for line in lines[:_SAMPLE_LINES]]
    if separator == "\t":
        return _score(rows) > 0
    if 2 * sum(map(_is_sentence, lines, rows)) >= len(rows):
        return False
    widths = [len(row) for row in rows if _score([row])]
    alike = sum(a == b for a, b in pairwise(widths))
    return alike >= max(0.7 * (len(widths) - 1), 1 + all(", " in line for line in lines))


def _is_sentence(line: str, fields: Sequence[str]) -> bool:
    """Whether its commas only part clauses, or the thousands of numbers among words."""
    wordy = 2 * sum(map(is_number, fields)) <= len(fields) and line.count(" ") > 3
    return wordy and (is_prose(line) or not re.search(r"(?<!\d),|,(?!\d{3}\b)|;", line))


def _goes_on(lines: Sequence[str], upper: range, lower: range, separator: str) -> bool:
    if lower.start - upper.stop > 5:
        return False
    worded = [line for line in lines[upper.stop : lower.start] if line.strip()]
    if len(worded) > 1 or any(is_prose(line) or NUMBERED_TITLE.match(line) for line in worded):
        return False
    return len({len(_fields(lines[run[-1]], separator)) for run in (upper, lower)}) == 1
