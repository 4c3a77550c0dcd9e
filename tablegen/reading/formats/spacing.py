"""The white space in the text of a cell."""

import re

_APART = re.compile(r"(?<=\d)(?:\s{2,}+|[\t\r\n])(?=\d{3}(?!\d))")


def single_spaced(text: str) -> str:
    r"""But for two numbers that stand apart, of which one space would make thousands and units.

    >>> single_spaced(" DN\n100 "), single_spaced("10\n100"), single_spaced("10 100")
    ('DN 100', '10  100', '10 100')
    """
    return "  ".join(" ".join(part.split()) for part in _APART.split(text))
