"""Typed access to a TOML file, with errors that say where and what."""

import codecs
import tomllib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any, TypeVar

from tablegen.errors import TablegenError, suggest
from tablegen.files import PathLike, read_bytes
from tablegen.tables.definition import LANGUAGES, Wording

T = TypeVar("T")

_KINDS = {
    str: "text",
    int: "a whole number",
    bool: "true or false",
    list: "a list",
    dict: "a table",
}


class Keys:
    """One table of a TOML file. Floats are `Decimal`s, so that grids stay exact."""

    def __init__(self, data: dict[str, Any], file: str, path: str = "") -> None:
        self.data, self.file, self.path = data, file, path

    @classmethod
    def load(cls, path: PathLike, format_version: int) -> "Keys":
        data = read_bytes(path)
        wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        try:
            text = data.decode("utf-16" if wide else "utf-8-sig")
            keys = cls(tomllib.loads(text, parse_float=Decimal), str(path))
        except UnicodeDecodeError:
            raise TablegenError(f"{path}: not UTF-8 text; save it as UTF-8") from None
        except (ValueError, RecursionError) as error:
            raise TablegenError(f"{path}: not valid TOML: {error}") from None
        check_version(keys.get("format_version", int, 1), format_version, str(path))
        return keys

    def where(self, key: str = "") -> str:
        return f"{self.file}: {self._join(key)}".rstrip(": ")

    def _join(self, key: str) -> str:
        return ".".join(part for part in (self.path, key) if part)

    def error(self, key: str, message: str) -> TablegenError:
        return TablegenError(f"{self.where(key)}{' ' if self._join(key) else ': '}{message}")

    @contextmanager
    def blame(self, key: str) -> Iterator[None]:
        try:
            yield
        except TablegenError as error:
            raise TablegenError(f"{self.where(key)}: {error}") from None

    def allow(self, *known: str) -> None:
        for key in self.data:
            if key not in known:
                raise self.error(key, f"is not a known key. {suggest(key, known)}")

    def get(self, key: str, kind: type[T], default: T) -> T:
        return self.need(key, kind) if key in self.data else default

    def maybe(self, key: str, kind: type[T]) -> T | None:
        return self.need(key, kind) if key in self.data else None

    def need(self, key: str, kind: type[T]) -> T:
        if key not in self.data:
            raise self.error(key, "is missing")
        value = self.data[key]
        if type(value) is not kind:
            raise self.error(key, f"must be {_KINDS[kind]}")
        return value

    def whole(self, key: str, low: int, high: int) -> int | None:
        value = self.maybe(key, int)
        if value is not None and not low <= value <= high:
            raise self.error(key, f"must be from {low:,} to {high:,}")
        return value

    def decimal(self, key: str) -> Decimal:
        if key not in self.data:
            raise self.error(key, "is missing")
        return self.as_decimal(self.data[key], key)

    def as_decimal(self, value: object, key: str) -> Decimal:
        if isinstance(value, bool) or not isinstance(value, int | Decimal) or value != value:
            raise self.error(key, f'must be a number, not "{value}"')
        return Decimal(value)

    def amount(self, value: object, key: str) -> str | float:
        """A number, or a text that may hold a number with its unit."""
        return value if isinstance(value, str) else float(self.as_decimal(value, key))

    def parsed(self, key: str, parse: Callable[[str], T], default: str | None = None) -> T:
        text = self.need(key, str) if default is None else self.get(key, str, default)
        with self.blame(key):
            return parse(text)

    def items(self, key: str) -> list[Any]:
        """A list, or a single item in place of a list of one."""
        value = self.data.get(key, [])
        return value if isinstance(value, list) else [value]

    def texts(self, key: str, choices: Iterable[str] | None = None) -> tuple[str, ...]:
        known = None if choices is None else list(choices)
        for item in self.items(key):
            if not isinstance(item, str):
                raise self.error(key, "must be text")
            if known is not None and item not in known:
                raise self.error(key, f'cannot be "{item}". {suggest(item, known)}')
        return tuple(self.items(key))

    def choice(self, key: str, choices: Iterable[str]) -> str:
        self.need(key, str)
        return self.texts(key, choices)[0]

    def wording(self, key: str) -> Wording:
        """A text for both languages, or a table with `en`, `fr` or both."""
        if not isinstance(self.data.get(key), dict):
            text = self.get(key, str, "")
            return Wording(text, text)
        table = self.table(key)
        table.allow(*LANGUAGES)
        return table.languages()

    def languages(self) -> Wording:
        en, fr = (self.get(language, str, "") for language in LANGUAGES)
        return Wording(en or fr, fr or en)

    def table(self, key: str) -> "Keys":
        return Keys(self.get(key, dict, {}), self.file, self._join(key))

    def tables(self, key: str) -> list["Keys"]:
        return [self.item(key, index) for index in range(len(self.items(key)))]

    def item(self, key: str, index: int) -> "Keys":
        value = self.items(key)[index]
        if not isinstance(value, dict):
            raise self.error(f"{key}[{index + 1}]", "must be a table")
        return Keys(value, self.file, self._join(f"{key}[{index + 1}]"))


def check_version(found: int, newest: int, name: str) -> None:
    if not 1 <= found <= newest:
        raise TablegenError(
            f"{name} has format version {found}, and this tablegen reads up to version {newest}; "
            "upgrade tablegen"
        )
