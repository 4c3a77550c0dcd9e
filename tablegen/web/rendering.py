"""The page's templates, in which every value is escaped unless it is markup already."""

from functools import cache
from typing import Any

import jinja2

from tablegen import messages
from tablegen.templating import environment
from tablegen.web.forms import Language

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def render(template: str, lang: Language, **context: Any) -> str:
    return _environment(lang).get_template(f"web/{template}.html").render(**context)


def _figure(value: float) -> str:
    """With the digits that `tablegen calc` prints.

    >>> print(_figure(1.301e-6), _figure(31.68124))
    1.301 × 10⁻⁶ 31.6812
    """
    digits, _, power = f"{value:.6g}".partition("e")
    return messages.figure(
        f"{digits} × 10{str(int(power)).translate(_RAISED)}" if power else digits
    )


@cache
def _environment(lang: Language) -> jinja2.Environment:
    own = environment(autoescape=True)
    own.globals |= {
        "lang": lang,
        "say": lambda *forms, **fields: messages.translated(messages.say(*forms, **fields), lang),
        "figure": lambda value: messages.translated(_figure(value), lang),
    }
    return own
