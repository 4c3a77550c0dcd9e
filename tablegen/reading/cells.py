"""Cells in bulk: a view on a sheet, and the numbers read from it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import ArrayLike, NDArray

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.kinds import BULK, Kind, as_arrow, matches
from tablegen.reading.sheet import IntArray, Sheet, TextArray
from tablegen.tables.numbers import Mark, parse_number, read_number

_VOTERS = 3_000
_ONE_MARK = re.compile(r"-?[0-9]*([.,])(?:[0-9]{1,2}|[0-9]{4,})")


@dataclass(frozen=True, eq=False)
class Grid:
    """Cells of one sheet, in any shape. Indexing and transposing keep where each stood."""

    sheet: int
    text: TextArray
    token: TextArray  # the number that a cell of that kind stands for, as in `Cells`
    kind: NDArray[np.int8]
    typed: NDArray[np.bool_]
    row: IntArray
    column: IntArray

    @classmethod
    def of(cls, index: int, sheet: Sheet, kind: NDArray[np.int8]) -> "Grid":
        height, width = shape = sheet.text.shape
        rows = np.broadcast_to(np.arange(height, dtype=np.int32)[:, None], shape)
        columns = np.broadcast_to(np.arange(width, dtype=np.int32), shape)
        typed = np.broadcast_to(False, shape) if sheet.typed is None else sheet.typed
        return cls(index, sheet.text, sheet.text, kind, typed, rows, columns)

    @property
    def _arrays(self) -> list[NDArray[Any]]:
        return [self.text, self.token, self.kind, self.typed, self.row, self.column]

    def __getitem__(self, key: Any) -> "Grid":
        text = self.text[key]
        token = text if self.token is self.text else self.token[key]
        kind, typed, row, column = self.kind[key], self.typed[key], self.row[key], self.column[key]
        return Grid(self.sheet, text, token, kind, typed, row, column)

    def __len__(self) -> int:
        return len(self.text)

    @property
    def width(self) -> int:
        return int(self.text.shape[1])

    def standing_for(self, tokens: Mapping[Any, str]) -> "Grid":
        """The same cells, with those at these indices read as these numbers."""
        if not tokens:
            return self
        token, kind = self.token.copy(), self.kind.copy()
        for index, number in tokens.items():
            token[index], kind[index] = number, Kind.NUMBER
        return replace(self, token=token, kind=kind)

    def transposed(self) -> "Grid":
        return Grid(self.sheet, *(array.T for array in self._arrays))

    def above(self, other: "Grid") -> "Grid":
        """This grid, then the other. Positions are taken to be on the other's sheet."""
        if not len(self):
            return other
        pairs = zip(self._arrays, other._arrays, strict=True)
        return Grid(other.sheet, *(np.concatenate(pair) for pair in pairs))


@dataclass(frozen=True, eq=False)
class Cells:
    """A flat run of cells.

    `token` is the number that the text stands for: "40" for "DN 40", or ".3240" for "3240" under
    ".2955". It is empty where the value was not read from digits, as for a label given by name.
    """

    text: TextArray
    token: TextArray
    kind: NDArray[np.int8]
    value: FloatArray
    place: NDArray[np.int16]
    comma: NDArray[np.bool_]  # whether the decimal mark is taken to be a comma
    sheet: IntArray
    row: IntArray
    column: IntArray

    def __len__(self) -> int:
        return len(self.text)

    def __getitem__(self, key: Any) -> "Cells":
        return Cells(*(getattr(self, f.name)[key] for f in fields(self)))

    @property
    def addresses(self) -> IntArray:
        return np.asarray(
            address_number(self.sheet.astype(np.int64), self.row.astype(np.int64), self.column)
        )

    def mark(self, index: int) -> Mark:
        return "," if self.comma[index] else "."

    def rewritten(self, index: int, token: str) -> str:
        """The cell's text with another number in it. Digits that it leaves out stay left out."""
        text, old = str(self.text[index]), str(self.token[index])
        if old and old in text:
            start = _start_of(old, text)
            return text[:start] + token + text[start + len(old) :]
        lead = old.removesuffix(text).strip().lstrip("0")
        short = token.lstrip("0")
        omits = text and old.endswith(text) and short.startswith(lead)
        return short.removeprefix(lead).lstrip() if omits and lead else token

    @classmethod
    def joined(cls, runs: Sequence["Cells"]) -> "Cells":
        if len(runs) == 1:
            return runs[0]
        return cls(*(np.concatenate([getattr(run, f.name) for run in runs]) for f in fields(cls)))


def _start_of(number: str, text: str) -> int:
    """Where a cell's number stands in it. Its digits may recur in a unit or in another number.

    >>> _start_of("3", "3 m3"), _start_of("15", "DN 15 (15.8)"), _start_of("1", "1 in 1")
    (0, 3, 5)
    """

    def likelihood(start: int) -> tuple[bool, bool, bool, int]:
        before, after = text[:start], text[start + len(number) :]
        is_part = re.search(r"\d[.,·/]?$", before) or re.match(r"[.,·/]?\d", after)
        is_power = re.search(r"(?:[^\W\d]|\^\{?)$", before) and number in ("2", "3")
        return not is_part, not is_power, not re.search(r"[(\[][^)\]]*$", before), start

    return max((at for at in range(len(text)) if text.startswith(number, at)), key=likelihood)


def address_number(sheet: Any, row: Any, column: Any) -> Any:
    """One number for each cell of a file."""
    return (sheet << 46) + (row << 21) + column


def read_cells(grid: Grid, mark: Mark, tokens: TextArray | None = None) -> Cells:
    text, kind = grid.text.ravel(), grid.kind.ravel()
    own = text if grid.token is grid.text else grid.token.ravel()
    token = own if tokens is None else tokens
    comma = ~grid.typed.ravel() & (mark == ",")
    value = np.full(text.shape, np.nan)
    place = np.zeros(text.shape, dtype=np.int16)
    wanted = kind == Kind.NUMBER if tokens is None else token != ""
    if mark == ",":
        chosen, wanted = wanted & comma, wanted & ~comma
        value[chosen], place[chosen] = _parse(token[chosen], ",")
    value[wanted], place[wanted] = _parse(token[wanted], ".")
    sheet = np.full(text.shape, grid.sheet, dtype=np.int32)
    return Cells(
        text, token, kind, value, place, comma, sheet, grid.row.ravel(), grid.column.ravel()
    )


def _parse(texts: TextArray, mark: Mark) -> tuple[ArrayLike, ArrayLike]:
    """The value of each text and the place of its last digit; NaN and 0 if it is no number."""
    if len(texts) <= BULK:
        return _parse_each(texts, mark)
    value, place = np.empty(texts.shape), np.empty(texts.shape, dtype=np.int16)
    array = as_arrow(texts)
    plain = matches(array, rf"^-?[0-9]{{1,20}}(\{mark}[0-9]{{1,20}})?([eE][-+]?[0-9]{{1,2}})?$")
    value[plain], place[plain] = _parse_plain(array.filter(plain), mark)
    value[~plain], place[~plain] = _parse_each(texts[~plain], mark)
    return value, place


def _parse_each(texts: TextArray, mark: Mark) -> tuple[list[float], list[int]]:
    numbers = [read_number(text, mark) for text in texts.tolist()]
    values = [number.value if number else np.nan for number in numbers]
    return values, [number.place if number else 0 for number in numbers]


def _parse_plain(array: Any, mark: Mark) -> tuple[Any, Any]:
    array = pc.ascii_lower(array if mark == "." else pc.replace_substring(array, ",", "."))
    point, power = (pc.find_substring(array, sign).to_numpy() for sign in ".e")
    end = np.where(power < 0, pc.binary_length(array).to_numpy(), power)
    place = np.where(point < 0, 0, point + 1 - end)
    if (power >= 0).any():
        exponents = pc.replace_substring_regex(array.filter(power >= 0), r"^.*e\+?", "")
        place[power >= 0] += pc.cast(exponents, pa.int64()).to_numpy()
    return pc.cast(array, pa.float64()).to_numpy(), place


class Votes(NamedTuple):
    """How many numbers can only have a point, only a comma, or could have either."""

    point: int
    comma: int
    either: list[str]
    like_thousands: bool = False  # as the numbers with no mark among them suggest

    @property
    def marks(self) -> list[Mark]:
        """The marks worth trying, likeliest first."""
        comma_first = self.comma > self.point or (
            self.comma == self.point and self.doubt is not None and not self.like_thousands
        )
        marks: list[Mark] = [",", "."] if comma_first else [".", ","]
        return marks if len(self.either) > 4 * abs(self.point - self.comma) else marks[:1]

    @property
    def has_commas(self) -> bool:
        return self.comma > 0 or any("," in text for text in self.either)

    @property
    def doubt(self) -> str | None:
        """A number like 1,234, if nothing else in the table tells how to read it."""
        undecided = self.point == self.comma
        return next((text for text in self.either if "," in text), None) if undecided else None


def count_votes(grid: Grid) -> Votes:
    texts = grid.token[(grid.kind == Kind.NUMBER) & ~grid.typed]
    if len(texts) > _VOTERS:
        texts = texts[np.random.default_rng(0).integers(len(texts), size=_VOTERS)]
    point = comma = 0
    either = []
    for text in texts:
        if plain := _ONE_MARK.fullmatch(text):  # with no three digits after it, it is decimal
            point, comma = point + (plain[1] == "."), comma + (plain[1] == ",")
        elif re.search("[.,]", text):
            as_point, as_comma = parse_number(text, "."), parse_number(text, ",")
            point, comma = point + (as_comma is None), comma + (as_point is None)
            if as_point and as_comma:
                either.append(text)
    hundreds = sum(len(text) == 3 and text.isdigit() for text in texts)
    like_thousands = hundreds > len(either) / 4 or _beside_stored_thousands(grid, either)
    return Votes(point, comma, either, like_thousands)


def _beside_stored_thousands(grid: Grid, either: Sequence[str]) -> bool:
    """Whether a workbook holds a number such as 2744 above or below a text such as "2,197".

    The first row may hold labels, whose size says nothing of the values.
    """
    doubtful = {text for text in either if "," in text}
    if not doubtful or grid.text.ndim != 2:
        return False
    stored = grid.typed & (grid.kind == Kind.NUMBER)
    stored[0] = False
    written = ~grid.typed & (grid.kind == Kind.NUMBER)
    for here, there in ((np.s_[1:], np.s_[:-1]), (np.s_[:-1], np.s_[1:])):
        pairs = stored[here] & written[there]
        for own, text in zip(grid.token[here][pairs], grid.token[there][pairs], strict=True):
            one, other = read_number(own, "."), read_number(text, ".")
            if text in doubtful and one and other and 1 / 3 < one.value / (other.value or 1) < 3:
                return True
    return False
