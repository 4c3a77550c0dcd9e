"""Small input files with named columns, such as a list of pipes, in any format that is read."""

import math
import re
from collections.abc import Mapping, Sequence, Set
from dataclasses import replace
from itertools import product

from tablegen.errors import TablegenError, suggest, warn
from tablegen.messages import say
from tablegen.reading.cells import Grid, count_votes
from tablegen.reading.formats.decoding import split_lines
from tablegen.reading.formats.delimited import read_delimited
from tablegen.reading.inputs.fields import Field
from tablegen.reading.kinds import Kind, kind_of, kinds_of
from tablegen.reading.sheet import Sheet
from tablegen.reading.source import Source
from tablegen.tables.definition import fold
from tablegen.tables.numbers import Mark

Vocabulary = Mapping[str, Sequence[str]]  # for each key, the other words that mean it
Sections = Mapping[str, tuple[Vocabulary, set[str]]]  # for each, its columns and the telling ones
Record = dict[str, Field]

_HEADING = re.compile(
    r"(.*?)(?:\s*[(\[](.*)[)\]]|[\s_,]+([mck]?m|in|inch|inches|ft|l/s|lps|m3/h|gpm|bar|psi))\s*",
    re.IGNORECASE,
)
# #REF! or #NOM?, alone or with the rest of its line, which the reader of CSV leaves whole.
_SPREADSHEET_ERROR = re.compile(r"#(?:N/[AD]|[¡¿]?[A-ZÀ-Ý][A-ZÀ-Ý/0]+[!?])(?![^,;\t])")
_ASSIGNMENT = re.compile(r"[\w ]+=\s*[-+.\d]")  # "viscosity = 3 cP" is hardly a title
_HEADER_LINES = 200  # within which a header row is looked for to tell the separator


def split_heading(text: str) -> tuple[str, str]:
    """The name and the unit of "Length (m)" or "length_mm"."""
    found = _HEADING.fullmatch(text)
    return (found[1], (found[2] or found[3] or "").strip()) if found else (text, "")


def place_of(record: Record) -> str:
    return next(iter(record.values())).where.rsplit(": ", 1)[0]


def look_up(word: str, vocabulary: Vocabulary) -> str | None:
    folded = fold(word)
    return next(
        (key for key, others in vocabulary.items() if folded in map(fold, (key, *others))), None
    )


def read_records(source: Source, sections: Sections, *, strict: bool) -> dict[str, list[Record]]:
    """Each section starts at a header row that has one of its telling keys.

    With `strict`, an unknown heading is an error, since a misspelt one would drop its values.
    """
    records: dict[str, list[Record]] = {name: [] for name in sections}
    for sheet in _delimited(source, sections) or source.sheets or _one_column(source):
        votes = count_votes(Grid.of(0, sheet, kinds_of(sheet.text)))
        mark: Mark | None = (
            None if votes.point == votes.comma else "," if votes.comma > votes.point else "."
        )
        section, columns = None, dict[int, tuple[str, str]]()
        seen: set[str] = set()
        for row, texts in enumerate(sheet.text.tolist()):
            where = f"{source.name}:{f'{sheet.name}:' if sheet.name else ''}{sheet.lines[row, 0]}"
            if not any(texts) or _is_comment(next(filter(None, texts)), seen):
                continue
            seen.update(texts)
            # An amount such as "1400 m" marks a record, though its node "A" is a heading too.
            has_amount = any(key and texts[c][:1].isdigit() for c, (key, _) in columns.items())
            if not has_amount and (found := _header(texts, sections)):
                section, vocabulary = found, sections[found][0]
                columns = _columns(texts, vocabulary, where, strict)
            elif section is not None:
                if any(text and c not in columns for c, text in enumerate(texts)):
                    raise TablegenError(
                        say(
                            "{where}: a cell stands under no heading; is a comma unquoted?",
                            where=where,
                        )
                    )
                record = {
                    key: _field(sheet, (row, c), Field(texts[c], f"{where}: {key}", unit, mark))
                    for c, (key, unit) in columns.items()
                    if key and texts[c]
                }
                records[section] += [record] * bool(record)
            elif strict and sum(map(bool, texts)) > 1:
                raise TablegenError(
                    say("{where}: this row stands above the first header row", where=where)
                )
            elif strict and _ASSIGNMENT.match(text := "".join(texts)):
                warn(f'{where}: "{text}" stands above the first header row, so it is not read')
    return {name: _with_doubts(found) for name, found in records.items()}


def _is_comment(first: str, seen: Set[str]) -> bool:
    """Not a formula that failed, nor a name such as "#2" that an earlier row has given."""
    return first.startswith("#") and first not in seen and not _SPREADSHEET_ERROR.match(first)


def _field(sheet: Sheet, at: tuple[int, int], field: Field) -> Field:
    if sheet.typed is None or not sheet.typed[at]:
        return field
    stored = math.nan if sheet.stored is None else float(sheet.stored[at])
    return replace(field, mark=".", stored=stored)


def _with_doubts(records: list[Record]) -> list[Record]:
    """A point may set off thousands if nothing shows otherwise, or among hundreds: 900, 1.100."""
    in_hundreds = {
        key
        for record in records
        for key, field in record.items()
        if re.fullmatch(r"[1-9][0-9]{2}", field.text)
    }
    return [
        {
            key: replace(field, point_is_decimal=False)
            if math.isnan(field.stored) and (field.mark != "." or key in in_hundreds)
            else field
            for key, field in record.items()
        }
        for record in records
    ]


def _delimited(source: Source, sections: Sections) -> list[Sheet]:
    """A separator that parts known headings is the file's, however many spaces its names hold."""
    text = source.decoded.text if source.decoded else ""
    lines = split_lines(text[:100_000])[0][:_HEADER_LINES]
    for separator, line in product("\t;,", lines):
        cells = [cell.strip(' "') for cell in line.rstrip(f"{separator} ").split(separator)]
        found = _header(cells, sections) if _is_one_row(cells) else None
        if found and sum(bool(_key(cell, sections[found][0])) for cell in cells) > 1:
            return [read_delimited(text, separator)]
    return []


def _is_one_row(cells: list[str]) -> bool:
    """Several cells: no comment, nor a row that doubled tabs only pad, nor one ruled with bars."""
    return len(cells) > 1 and all(cells) and not cells[0].startswith(("#", "|"))


def _one_column(source: Source) -> list[Sheet]:
    lines = split_lines(source.decoded.text)[0] if source.decoded else []
    return [Sheet.of([[cell.strip() for cell in re.split("[;\t]", line)] for line in lines])]


def _key(heading: str, vocabulary: Vocabulary) -> str | None:
    return look_up(split_heading(heading)[0], vocabulary)


def _header(texts: list[str], sections: Sections) -> str | None:
    if any(kind_of(text) == Kind.NUMBER for text in texts):
        return None
    for name, (vocabulary, telling) in sections.items():
        if telling & {_key(text, vocabulary) for text in texts}:
            return name
    return None


def _columns(
    texts: list[str], vocabulary: Vocabulary, where: str, strict: bool
) -> dict[int, tuple[str, str]]:
    columns: dict[int, tuple[str, str]] = {}
    for column, text in enumerate(texts):
        word, unit = split_heading(text)
        key = look_up(word, vocabulary) or ""
        if text and not key and strict:
            raise TablegenError(
                say(
                    '{where}: there is no column "{word}". {hint}',
                    where=where,
                    word=word,
                    hint=suggest(word, vocabulary),
                )
            )
        if key and key in (other for other, _ in columns.values()):
            raise TablegenError(say("{where}: two columns give {key}", where=where, key=key))
        if text:
            columns[column] = (key, unit)
    return columns
