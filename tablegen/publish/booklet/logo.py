"""A publisher's logo, checked before any page is made."""

import io
import re
import warnings
from dataclasses import dataclass
from typing import Literal
from xml.etree import ElementTree

from tablegen.errors import TablegenError
from tablegen.files import PathLike, read_bytes
from tablegen.messages import say

_MOST_BYTES = 10_000_000
_SVG = "{http://www.w3.org/2000/svg}"
_MEDIA_TYPES = {".png": "image/png", ".jpg": "image/jpeg", ".svg": "image/svg+xml"}


@dataclass(frozen=True)
class Logo:
    data: bytes
    suffix: Literal[".png", ".jpg", ".svg"]  # by its content, whatever the file is called

    @property
    def media_type(self) -> str:
        return _MEDIA_TYPES[self.suffix]


def read_logo(path: PathLike) -> Logo:
    data = read_bytes(path)
    if len(data) > _MOST_BYTES:
        raise TablegenError(
            say(
                "{path} is larger than a logo's limit of {limit} MB",
                path=path,
                limit=_MOST_BYTES // 10**6,
            )
        )
    if data.startswith((b"\x89PNG", b"\xff\xd8\xff")):
        _check_picture(data, path)
        return Logo(data, ".png" if data.startswith(b"\x89") else ".jpg")
    if b"<svg" not in data and b":svg" not in data:
        raise TablegenError(say("{path} is not a PNG, JPEG or SVG picture", path=path))
    _check_drawing(data, path)
    return Logo(data, ".svg")


def _check_picture(data: bytes, path: PathLike) -> None:
    from PIL import Image

    try:
        with warnings.catch_warnings(action="error", category=Image.DecompressionBombWarning):
            Image.open(io.BytesIO(data)).load()
    except (Image.DecompressionBombWarning, Image.DecompressionBombError):
        raise TablegenError(say("{path} has too many pixels for a logo", path=path)) from None
    except (OSError, SyntaxError, ValueError):
        raise TablegenError(
            say("{path} is damaged: its picture cannot be read", path=path)
        ) from None


def _check_drawing(data: bytes, path: PathLike) -> None:
    """It must stand alone, since the booklet takes the file and nothing beside it."""
    try:
        root = ElementTree.fromstring(data)
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise TablegenError(
            say("{path} is not valid SVG: {error}", path=path, error=error)
        ) from None
    if root.tag != f"{_SVG}svg":
        raise TablegenError(f'{path} is not valid SVG: it must be <svg xmlns="{_SVG[1:-1]}">')
    for element in root.iter():
        links = (text for key, text in element.attrib.items() if key.endswith("href"))
        if element.tag != f"{_SVG}a" and not all(re.match(r"#|data:", text) for text in links):
            raise TablegenError(
                say("{path} draws on another file; embed that, or save it as PNG", path=path)
            )
