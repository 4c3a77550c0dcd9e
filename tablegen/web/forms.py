"""A form as it was sent, and the field that an error belongs beside."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from werkzeug.datastructures import FileStorage, MultiDict

from tablegen.errors import TablegenError
from tablegen.messages import say
from tablegen.web.uploads import keep

Language = Literal["en", "fr"]

_MOST_FILES = 50  # in one field
_SIGNS = {r"^(?!--).*the formula": "formula", r"%, not ": "fraction"}  # of a field, in an error


class FieldError(TablegenError):
    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


@dataclass(frozen=True)
class Form:
    """Text that the API could take for a path must pass through `choice`, `choices` or `files`."""

    fields: MultiDict[str, str]
    uploads: MultiDict[str, FileStorage]

    def text(self, name: str) -> str:
        return self.fields.get(name, "").strip()

    def texts(self, *names: str) -> dict[str, str]:
        """Those that are filled in."""
        return {name: text for name in names if (text := self.text(name))}

    def choices(self, name: str, known: Collection[str]) -> list[str]:
        chosen = [text for text in self.fields.getlist(name) if text]
        for text in chosen:
            if text not in known:
                raise FieldError(name, say('"{text}" is not one of the choices', text=text))
        return chosen

    def choice(self, name: str, known: Collection[str]) -> str:
        return next(iter(self.choices(name, known)), "")

    def files(self, name: str, folder: Path) -> list[str]:
        """Their names, once they are kept in the folder."""
        uploads = [upload for upload in self.uploads.getlist(name) if upload.filename]
        if len(uploads) > _MOST_FILES:
            raise FieldError(name, say("give at most {count} files", count=_MOST_FILES))
        return [keep(upload, folder) for upload in uploads]


def field_at_fault(message: str, fields: Mapping[str, str]) -> str | None:
    """An error names a value, an option or a variable. `fields` has what each field holds.

    >>> field_at_fault("--fluid water needs --temperature", {"fluid": "water", "temperature": ""})
    'temperature'
    >>> field_at_fault('"abc" is not a number', {"title": "", "flows": "1, abc"})
    'flows'
    """
    return next((name for name in _suspects(message, fields) if name in fields), None)


def _suspects(message: str, fields: Mapping[str, str]) -> Iterator[str]:
    """From the surest sign to the weakest."""
    subject = re.split(r":| is | draws ", message)[0]
    yield from (name for sign, name in _SIGNS.items() if re.search(sign, message))
    yield from (name for name, held in fields.items() if subject in (name, held))
    for quoted in re.findall(r'"([^"]+)"', message)[:1]:
        for name, held in fields.items():
            if quoted in (held, *re.split(r"\s*[,;]\s*", held)):
                yield name
    for option in reversed(re.findall(r"--(?:set )?([\w-]+)", message)):
        yield option.replace("-", "_")
    yield from ["temperature"] * bool(re.search("°[CF]", message))
    for word in re.findall(r"\w+", message.rpartition(": ")[2]):
        yield from (word, f"{word}s", word.removesuffix("es"))
    yield from (name for name, held in fields.items() if message.partition(" ")[0] in held.split())
