"""The jinja2 environment. Every value is escaped for its format unless it is marked as safe."""

import re
from collections.abc import Callable
from typing import Any

import jinja2
from markupsafe import Markup

from tablegen.formulas.shipped import shipped

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def printable(text: str) -> str:
    return _CONTROLS.sub(" ", text)


def fill(template: str, escape: Callable[[str], str], **context: Any) -> str:
    """Templates use <% %> and << >>, since braces mean too much in LaTeX, Typst and CSS."""

    def finalize(value: object) -> object:
        plain = isinstance(value, str) and not isinstance(value, Markup)
        return escape(printable(str(value))) if plain else value

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(shipped("templates")),
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<%#",
        comment_end_string="#%>",
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        undefined=jinja2.StrictUndefined,
        finalize=finalize,
    )
    return environment.get_template(template).render(**context)
