"""The one way in which templates are written, for documents and for the page."""

from typing import Any

import jinja2

from tablegen.formulas.shipped import shipped

TEMPLATES = shipped("templates")


def environment(**settings: Any) -> jinja2.Environment:
    """Templates use <% %> and << >>, since braces mean too much in LaTeX, Typst and CSS."""
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<%#",
        comment_end_string="#%>",
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
        **settings,
    )
