"""One HTML file that needs nothing else: its mathematics is MathML and its charts are SVG."""

import base64
import html
import re
from itertools import count

from markupsafe import Markup

from tablegen.errors import TablegenError
from tablegen.publish.document import Document, Inline, Run, flat
from tablegen.publish.renderers.keeping import groups
from tablegen.publish.renderers.measures import measure
from tablegen.publish.renderers.pictures import inline_svg
from tablegen.publish.renderers.templates import fill, printable
from tablegen.tables.definition import Language

_TAGS = {"": "{}", "italic": "<i>{}</i>", "variable": "<var>{}</var>", "sub": "<sub>{}</sub>"}


def _run(run: Run) -> str:
    text = _TAGS[run.style].format(html.escape(printable(run.text)))
    return f'<a href="#about-{run.target}">{text}</a>' if run.target else text


def inline_html(content: Inline) -> Markup:
    return Markup("".join(map(_run, content)))


def mathml(latex: str, language: Language) -> Markup:
    from latex2mathml.converter import convert

    try:
        markup = re.sub(r' xmlns="[^"]*"', "", convert(latex, display="block"))
    except Exception:  # its errors have no common base
        raise TablegenError(
            f'cannot typeset the equation "{latex}": a part of it is missing or doubled'
        ) from None
    if language == "fr":
        markup = re.sub(r"(<mn>\d*)\.(\d+</mn>)", r"\1,\2", markup)
    return Markup(markup)


def render_html(document: Document) -> bytes:
    pictures = count(1)
    return fill(
        "html/document.html",
        html.escape,
        document=document,
        inline=inline_html,
        flat=flat,
        groups=groups,
        measure=lambda table: measure(table, document.paper),
        base64=lambda data: base64.b64encode(data).decode(),
        math=lambda latex: mathml(latex, document.language),
        svg=lambda block: Markup(inline_svg(block, document.language, f"p{next(pictures)}")),
    ).encode()
