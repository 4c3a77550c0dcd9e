"""PDF through Typst."""

import re
from collections.abc import Callable
from functools import partial
from textwrap import wrap

from markupsafe import Markup

from tablegen.publish.document import Cell, Document, Inline, Run
from tablegen.publish.renderers.keeping import groups
from tablegen.publish.renderers.measures import (
    has_long_caption,
    measure,
    ornament_depth,
    term_widths,
)
from tablegen.publish.renderers.pictures import logo_pdf, picture
from tablegen.publish.renderers.templates import fill, printable
from tablegen.publish.renderers.typesetting import typeset
from tablegen.tables.definition import Language

_LONG_WORD = re.compile(r"\S{25,}")
_FUNCTIONS = {
    "": "text({})",
    "italic": "emph({})",
    "variable": "variable({})",
    "sub": "sub(typographic: false, size: 0.74em, baseline: 0.2em, {})",
}


def _string(text: str) -> str:
    """A string literal, in which Typst reads no markup."""
    return '"' + printable(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


def _curled(text: str) -> str:
    """The same, with an apostrophe curled as TeX curls it."""
    return _string(re.sub(r"(?<=[^\W\d])'(?=[^\W\d])", "’", text))


def _run(run: Run) -> str:
    # A space of no width lets a very long word break, as a pipe's name in a heading must.
    marked = _LONG_WORD.sub(lambda word: "\n".join(wrap(word[0], 7)), printable(run.text))
    text = _FUNCTIONS[run.style].format(" + h(0.01pt) + ".join(map(_curled, marked.split("\n"))))
    return f"see({_string(run.target)}, {text})" if run.target else text


def _inline(content: Inline) -> Markup:
    """A slanted capital leans into the space after it, which is widened to make up for that."""
    pieces = []
    for run, following in zip(content, (*content[1:], Run("")), strict=False):
        leans = run.style == "variable" and run.text.isupper() and following.text[:1] == " "
        pieces += [_run(run), *["h(0.07em)"] * leans]
    return Markup(f"({', '.join(pieces)},).join()" if pieces else "[]")


def _cell(cell: Cell) -> Markup:
    if cell.heading:
        return _inline(cell.heading)
    text = _string(cell.text + cell.sign)
    return Markup(
        f"n({_string(cell.before)}, {text}, {_string(cell.after)})"
        if cell.before or cell.after
        else text
    )


def _math(latex: str, language: Language) -> Markup:
    import tylax

    if language == "fr":
        latex = latex.replace("{,}", ".")
    # A bare comma would split the arguments of frac() or display(), so another sign stands in.
    latex = re.sub(r"(?<!\\),", "‚", latex).replace(r"\,", r"\, ")
    # As a/b, a fraction would take what follows it into its divisor.
    code = tylax.latex_to_typst(latex, options=tylax.L2TOptions(frac_to_slash=False))
    code = code.replace("^(circle.small)", " degree").replace("‚", r"\,")
    if language == "fr":
        code = re.sub(r"(\d+)\.(\d+)", r'"\1,\2"', code)
        code = re.sub(r'\(\s*- "', '(-"', code)  # a space beside a text would be printed
    return Markup(code)


def prepare_pdf(document: Document) -> Callable[[], bytes]:
    """What is left to do is Typst's work alone, which lets other threads run."""
    source = fill(
        "typst/document.typ",
        _curled,
        document=document,
        verbatim=lambda text: Markup(_string(text)),
        groups=groups,
        depth=ornament_depth(document),
        has_long_caption=has_long_caption,
        term_widths=term_widths,
        inline=_inline,
        cell=_cell,
        math=lambda latex: _math(latex, document.language),
        measure=lambda table: measure(table, document.paper),
        svg=lambda block: _string(picture(block, document.language, "svg").decode()),
    )
    files = {"logo.pdf": logo_pdf(document.logo)} if document.logo else {}
    return partial(typeset, source, files, "cannot typeset the PDF; check the equations")
