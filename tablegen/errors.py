"""The one error that tablegen raises for bad input."""

import inspect
import warnings
from collections.abc import Iterable
from difflib import get_close_matches

from tablegen.messages import say


class TablegenError(ValueError):
    """Something that the user can mend. The message is one line that names the cause."""


def warn(*messages: str) -> None:
    """Each once, as a plain `str`, which any program can send on; `worded` keeps its French."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith("tablegen."):
        level, frame = level + 1, frame.f_back  # so that it names the caller's own line
    for message in dict.fromkeys(messages):
        warning = UserWarning(str.__str__(message))
        vars(warning)["worded"] = message
        warnings.warn(warning, stacklevel=level)


def suggest(word: str, known: Iterable[str]) -> str:
    """The sentence that ends a message about an unknown word."""
    names = list(dict.fromkeys(known))
    folded = {name.casefold(): name for name in names}
    close = get_close_matches(word.casefold(), folded, n=1, cutoff=0.5)
    if close:
        return say('Did you mean "{name}"?', name=folded[close[0]])
    if not names:
        return say("There is none to choose from.")
    return say(
        "Choose from: {names}", names=", ".join(names[:12]) + (", ..." if len(names) > 12 else ".")
    )


def counted(count: int, noun: str) -> str:
    """A count with its noun: "1 value", "3,645 values"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
