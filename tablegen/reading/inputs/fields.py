"""One cell of an input file, read as a number with its unit."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from tablegen.errors import TablegenError
from tablegen.messages import say
from tablegen.reading.formats.number_formats import Labelled, Section
from tablegen.tables.definition import Wording
from tablegen.tables.numbers import Mark, parse_number
from tablegen.tables.units import convert, parse_unit, split_amount, split_text

_POINT_OR_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2}\.\d{3}")
_PRODUCT = re.compile(r"[xX×]\s*10\d")  # 3 x 100, which in a print is a flattened power of ten
# What a format may set before a number without changing its meaning: DN 200, k = 0.1, approx. 5.
_MERE_NAME = re.compile(r"(?i)dn|[io]d|d[ie]?|[ø⌀φ]|.*[=:≈~<>≤≥]|(?:approx|env|ca|min|max)\.?")


@dataclass(frozen=True)
class Field:
    """A cell, with the unit that its heading gives."""

    text: str
    where: str
    unit: str = ""
    mark: Mark | None = None
    stored: float = math.nan  # the number that a workbook holds, of which `text` is the display
    point_is_decimal: bool = True  # as far as the cells around it tell

    @contextmanager
    def blame(self) -> Iterator[None]:
        try:
            yield
        except TablegenError as error:
            raise TablegenError(say("{where}: {error}", where=self.where, error=error)) from None

    @property
    def in_full(self) -> str:
        """The text, but with all the digits of a workbook's number."""
        return self.text if math.isnan(self.stored) else f"{self.stored:.15g}"

    def parts(self) -> tuple[float, str]:
        """The number, and the unit that the cell or else its heading names."""
        digits, own = split_text(self.text)
        if isinstance(self.text, Labelled) and (words := _unit_of(self.text.section)):
            return self.stored * 10.0**self.text.section.power, words
        if not math.isnan(self.stored):
            return self._stored_parts(digits, own)
        with self.blame():
            number = parse_number(self.text, self.mark) if self.mark else None
            if number and number.notation.group == "." and "," not in self.text:
                raise TablegenError(
                    say(
                        '"{text}" has a point among decimal commas; write it without',
                        text=self.text,
                    )
                )
            if number and not number.notation.suffix and not _PRODUCT.search(self.text):
                return number.value, self.unit
            return split_amount(digits)[0], own or self.unit

    def _stored_parts(self, digits: str, own: str) -> tuple[float, str]:
        """A percent format shows a hundred times the number; a unit in a format only labels it."""
        shown = parse_number(digits.strip())
        for value in [100 * self.stored] * (own == "%") + [self.stored]:
            if own and shown and abs(value - shown.value) <= 10.0**shown.place:
                return value, own
        return self.stored, self.unit

    def number(self, unit: str = "") -> float:
        """The value in `unit`, which is also the unit of a cell that names none."""
        value, own = self.parts()
        with self.blame():
            if not own:
                return value
            return float(f"{convert(value, parse_unit(own), parse_unit(unit)):.14g}")

    def thousands_doubt(self, unit: str) -> Wording | None:
        """The warning for a cell such as 1.100, whose point may well set off thousands.

        For lengths, levels, flows and the like, in their usual `unit`. From 20 on, a thousand
        times as much is beyond belief.
        """
        digits = split_text(self.text)[0].strip()
        if self.point_is_decimal or not _POINT_OR_THOUSANDS.fullmatch(digits):
            return None
        read, whole = self.parts()[0], digits.replace(".", "")
        if unit and abs(self.number(unit)) >= 20:
            return None
        return Wording(
            f'{self.where}: "{digits}" is read as {read:g}; if it is {whole}, write it so',
            f"{self.where} : « {digits} » est lu {f'{read:g}'.replace('.', ',')} ; "
            f"s'il s'agit de {whole}, l'écrire ainsi",
        )


def _unit_of(section: Section) -> str:
    """The unit that a workbook's format shows beside the number, as 0.0 "bar" does."""
    before, after = section.before.strip(), section.after.strip()
    if section.power and after in ("k", "K", "M"):  # it only makes up for the format's scaling
        return ""
    if after.rstrip(".").isalpha() and after.islower() and not _is_unit(after):
        after = ""  # a remark, such as "approx"
    return after if _MERE_NAME.fullmatch(before) else f"{before} {after}".strip()


def _is_unit(word: str) -> bool:
    try:
        parse_unit(word)
    except TablegenError:
        return False
    return True
