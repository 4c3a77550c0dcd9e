"""LaTeX for pdflatex, in ASCII, with its charts as PDF files beside it."""

import re
from functools import lru_cache
from pathlib import Path

from markupsafe import Markup

from tablegen.publish.document import Cell, Document, Drawing, Figure, Inline, Run
from tablegen.publish.renderers.keeping import groups
from tablegen.publish.renderers.measures import (
    has_long_caption,
    measure,
    ornament_depth,
    term_widths,
)
from tablegen.publish.renderers.pictures import logo_pdf, picture
from tablegen.publish.renderers.templates import fill, printable
from tablegen.tables.numbers import FROM_SUPERSCRIPT

_COMMANDS = {
    "": "{}",
    "italic": r"\textit{{{}}}",
    "variable": r"\textit{{{}}}",
    "sub": r"\textsubscript{{{}}}",
}
_OWN = {
    **{sign: f"{{{sign}}}" for sign in "[]*"},  # they could be taken for part of a line break
    "\u202f": r"\,",
    "\u00a0": "~",
    "−": r"\ensuremath{-}",
    "×": r"\ensuremath{\times}",
    "√": r"\ensuremath{\surd}",
    "₁": r"\textsubscript{1}",
    "₂": r"\textsubscript{2}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
}
# The alphabets that pdflatex can set with no further package.
_SETTABLE = re.compile(r"[\x20-\u017e\u0391-\u03a9\u03b1-\u03c9‐-—‘-„†-•…‰€™←-↓≈≠≤≥∞∅]")
_PIECE = re.compile(r"[⁰¹²³⁴-⁹⁻⁺]+|[^\s⁰¹²³⁴-⁹⁻⁺]{1,14}|\s")
_LIGATURE = re.compile(r"(?<=([-,']))(?=\1)")  # between two signs that TeX would join


@lru_cache(maxsize=4096)
def _character(character: str) -> str:
    from pylatexenc.latexencode import unicode_to_latex

    if character in _OWN:
        return _OWN[character]
    if _SETTABLE.match(character) and character not in "ĦħĸĿŀŉŦŧ":
        encoded: str = unicode_to_latex(
            character, replacement_latex_protection="braces-all", unknown_char_warning=False
        )
        if encoded.isascii():
            return encoded
    return f"{{[}}U+{ord(character):04X}{{]}}"


@lru_cache(maxsize=8192)  # a table's numbers and their padding recur
def escape(text: str) -> str:
    """A character that pdflatex has no glyph for is shown by its code. Long words may break."""
    pieces = []
    for piece in _PIECE.findall(text):
        if piece[0] in "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺":
            raised = piece.translate(FROM_SUPERSCRIPT).replace("-", r"\ensuremath{-}")
            pieces.append(rf"\textsuperscript{{{raised}}}")
        else:
            breakable = r"\penalty5000{}" * (len(piece) == 14)
            pieces.append(_LIGATURE.sub("{}", "".join(map(_character, piece))) + breakable)
    return "".join(pieces)


def _run(run: Run) -> str:
    text = _COMMANDS[run.style].format(escape(printable(run.text)))
    return rf"\see{{{run.target}}}{{{text}}}" if run.target else text


def _inline(content: Inline) -> Markup:
    return Markup("".join(map(_run, content)))


def _cell(cell: Cell) -> Markup:
    before, after = (
        rf"\phantom{{{escape(pad.replace(' × ', '×'))}}}" * bool(pad)
        for pad in (cell.before, cell.after)
    )
    text = before + escape(printable(cell.text).replace(" × ", "×") + cell.sign) + after
    return _inline(cell.heading) if cell.heading else Markup(text)


def render_latex(document: Document, path: Path) -> dict[Path, bytes]:
    def math(latex: str) -> Markup:
        return Markup(
            re.sub(r"(?<=\d)\.(?=\d)", "{,}", latex) if document.language == "fr" else latex
        )

    prefix = "" if path.stem == "booklet" else re.sub(r"[^A-Za-z0-9]+", "-", path.stem) + "-"
    charts = {
        block: f"charts/{prefix}{block.name}.pdf"
        for _, block in document.blocks()
        if isinstance(block, Figure | Drawing)
    }
    logo = f"charts/{prefix}publisher_logo.pdf"  # no block's name has an underscore
    source = fill(
        "latex/document.tex",
        escape,
        document=document,
        inline=_inline,
        groups=groups,
        depth=ornament_depth(document),
        has_long_caption=has_long_caption,
        term_widths=term_widths,
        logo=Markup(logo),
        cell=_cell,
        math=math,
        measure=lambda table: measure(table, document.paper, 1.06),
        chart=lambda figure: Markup(charts[figure]),
        metadata=lambda text: Markup(_pdf_string(text)),
    )
    files = {
        path.parent / name: picture(figure, document.language, "pdf")
        for figure, name in charts.items()
    }
    if document.logo:
        files[path.parent / logo] = logo_pdf(document.logo)
    return {path: source.encode(), **files}


def _pdf_string(text: str) -> str:
    """For a bookmark, where no mathematics can stand."""
    return "".join(
        c if c.isascii() and c.isalnum() else " " if c.isspace() else rf'\unichar{{"{ord(c):04X}}}'
        for c in printable(text)
    )
