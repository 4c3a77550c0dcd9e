"""Telling the kinds of text apart: HTML, LaTeX, JSON, programs and plain text."""

import contextlib
import re
import sys

from tablegen.collector import collector_paused
from tablegen.errors import TablegenError
from tablegen.reading.formats.latex import BEGIN, read_latex
from tablegen.reading.formats.literals.json_text import fault_in, read_json
from tablegen.reading.formats.literals.lexing import LANGUAGES
from tablegen.reading.formats.literals.programs import read_program
from tablegen.reading.formats.markup.typed_blocks import TextReader
from tablegen.reading.formats.text import read_text
from tablegen.reading.sheet import Sheet

_HTML = (".html", ".htm", ".xhtml")
_JSON = (".json", ".jsonl", ".ndjson")
_MARKDOWN = (".md", ".markdown", ".rmd", ".qmd")
_ARRAY = re.compile(r"(?:\A|=)\s*+(?:[\w.]{1,30}\()?([\[{])[\s\[{(]{0,80}+-?\.?\d")
_HTML_TAG = re.compile(r"<(/?)table\b[^<>]*>?", re.IGNORECASE)
_LATEX_TAG = re.compile(BEGIN.pattern.replace("begin", "(?:(end)|begin)"))


@collector_paused()
def read_any_text(text: str, suffix: str) -> list[Sheet]:
    """A file that is markup from the start is read as that alone; other text may mix them."""
    first = text.lstrip()[:1]
    if suffix in _JSON or first in ("[", "{"):
        if (fault := fault_in(text)) is None:
            return read_json(text)
        if suffix in _JSON and first in ("[", "{"):
            raise TablegenError(fault)
    if sheets := _read_arrays(text, suffix):
        return sheets
    is_page = suffix in _HTML or (first == "<" and suffix not in _MARKDOWN)
    if is_page and re.search(r"<(?:table|pre)\b", text, re.IGNORECASE):
        return _read_html(text, read_text)
    is_document = suffix == ".tex" or first in ("\\", "%")
    if is_document and (BEGIN.search(text) or r"\begin{verbatim}" in text):
        return read_latex(text, read_text)
    return _read_mixed(text)


def _read_html(text: str, read_pre: TextReader | None = None) -> list[Sheet]:
    from tablegen.reading.formats.html import read_html

    return read_html(text, read_pre)


def _read_arrays(text: str, suffix: str) -> list[Sheet]:
    """Without a program's suffix, text counts as one only if its arrays hold most of its digits."""
    if suffix in LANGUAGES:
        return read_program(text, LANGUAGES[suffix])
    if suffix in (*_HTML, ".tex") or (array := _ARRAY.search(text[:4_000])) is None:
        return []
    has_commas = "," in text[array.end() : array.end() + 80]
    guess = ".c" if array[1] == "{" else ".py" if has_commas else ".m"
    with contextlib.suppress(TablegenError):
        sheets = read_program(text, LANGUAGES[guess])
        numbers = (cell for sheet in sheets for cell in sheet.text[sheet.typed])
        if _count_digits("".join(numbers)) > 0.8 * _count_digits(text):
            return sheets
    return []


def _count_digits(text: str) -> int:
    return sum(map(text.count, "0123456789"))


def _read_mixed(text: str) -> list[Sheet]:
    sheets, rest = [], text
    if "<" in text and _HTML_TAG.search(text):
        sheets, rest = _read_html(text), _without(_HTML_TAG, rest)
    if "\\begin" in text and BEGIN.search(text):
        sheets, rest = sheets + read_latex(text), _without(_LATEX_TAG, rest)
    sheets += read_text(rest)
    return sorted(sheets, key=lambda sheet: int(sheet.lines.min(initial=sys.maxsize)))


def _without(tags: re.Pattern[str], text: str) -> str:
    """Blank each table, from its opening tag to the closing one, which has a first group."""
    pieces, at, start, depth = [], 0, 0, 0
    for tag in tags.finditer(text):
        if not tag[1]:
            start, depth = start if depth else tag.start(), depth + 1
        elif depth and not (depth := depth - 1):
            pieces += [text[at:start], re.sub(r"[^\r\n]", " ", text[start : tag.end()])]
            at = tag.end()
    return "".join(pieces) + text[at:]
