"""What a cell that was read from a picture can still be asked. Nothing here knows of OCR."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple, Protocol


class Box(NamedTuple):
    """In pixels, from the top left corner."""

    left: int
    top: int
    right: int
    bottom: int


@dataclass(frozen=True, eq=False)
class Picture:
    """A page, levelled and evenly lit, to show to the user."""

    file: str
    page: int | None
    jpeg: bytes
    width: int
    height: int


class Fit(IntEnum):
    """How a text fits some ink, from the best to the worst."""

    AGREES = 0
    DOUBTFUL = 1
    DIFFERS = 2


class Ink(Protocol):
    @property
    def picture(self) -> Picture: ...

    @property
    def box(self) -> Box:
        """On `picture`."""

    @property
    def place(self) -> Box:
        """On the page as the file holds it."""

    @property
    def is_clear(self) -> bool:
        """Whether the text that was read is the only one that fits."""

    def fit(self, texts: Sequence[str]) -> tuple[Fit, str]:
        """The text that fits best of these, and how well."""
