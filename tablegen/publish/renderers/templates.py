"""Filling a document's template. Every value is escaped for its format, unless it is markup."""

import re
from collections.abc import Callable
from functools import cache
from typing import Any

import jinja2
from markupsafe import Markup

from tablegen.templating import environment

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def printable(text: str) -> str:
    return _CONTROLS.sub(" ", text)


def fill(template: str, escape: Callable[[str], str], **context: Any) -> str:
    return _escaping(escape).get_template(template).render(**context)


@cache
def _escaping(escape: Callable[[str], str]) -> jinja2.Environment:
    def finalize(value: object) -> object:
        plain = isinstance(value, str) and not isinstance(value, Markup)
        return escape(printable(str(value))) if plain else value

    return environment(keep_trailing_newline=True, finalize=finalize)
