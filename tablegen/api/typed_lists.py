"""Lists of values as a user types them, on the command line or in a field of the page."""

import re
from collections.abc import Iterable

from tablegen.errors import TablegenError
from tablegen.messages import say


def listed(keyword: str, texts: Iterable[str]) -> list[str]:
    """Split "50,63,75". With semicolons between the values, a comma marks decimals."""
    items = []
    for text in texts:
        if ";" in text:
            items += text.split(";")
        elif keyword == "temperature" and re.fullmatch(r"-?\d+,\d", text):
            raise TablegenError(
                say('--temperature {text} could be one value or two; use "." or ";"', text=text)
            )
        elif re.search(r"(?:^|,)0,\d|,0\d", text) and "." not in text and keyword != "temperature":
            raise TablegenError(
                say('write "{text}" with a decimal point, or with ";" between values', text=text)
            )
        else:
            items += text.split(",")
    return [item.strip() for item in items if item.strip()]
