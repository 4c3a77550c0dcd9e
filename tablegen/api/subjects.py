"""What is to be read, and as which table: the options that verify, fit and import share."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from tablegen.api.keywords import Labels
from tablegen.api.progress import progress_of
from tablegen.errors import TablegenError
from tablegen.files import PathLike
from tablegen.messages import say
from tablegen.publish.booklet.choices import Choices
from tablegen.publish.booklet.editions import editions
from tablegen.reading.formats.frames import frame_sheet
from tablegen.reading.layout.places import pages_of
from tablegen.reading.matching.chosen_tables import with_formulas, without_formula
from tablegen.reading.matching.matches import Found, Search
from tablegen.reading.matching.recognition import Defined, with_definitions
from tablegen.reading.matching.typed_formulas import TypedFormulas
from tablegen.reading.source import Pages, Source, open_source
from tablegen.reading.transcript import Transcript
from tablegen.tables.catalog import built_in, catalog, reference_file
from tablegen.tables.definition import Definition
from tablegen.tables.numbers import Mark, read_number
from tablegen.tables.units import split_amount

if TYPE_CHECKING:
    import pandas as pd

Input: TypeAlias = "PathLike | pd.DataFrame"

_MARKS: dict[str | None, Mark | None] = {"comma": ",", "point": ".", None: None}


@dataclass(frozen=True)
class Subject:
    choices: Choices
    formula: Sequence[str] = ()
    rows: str | None = None
    columns: str | None = None
    blocks: str | None = None
    labels: Labels = ()
    at: str | int | None = None
    transpose: bool = False
    smooth: bool = False
    decimal: Literal["comma", "point"] | None = None
    no_value: Sequence[str] = ()
    encoding: str | None = None
    pick: int | None = None
    constants_known: bool = True

    @classmethod
    def of(cls, **options: Any) -> "Subject":
        own = {
            f.name: options.pop(f.name) for f in fields(cls)[1:] if options.get(f.name) is not None
        }
        own = {
            n: [v] if n in ("formula", "no_value") and isinstance(v, str) else v
            for n, v in own.items()
        }
        subject = cls(Choices.of(**{n: v for n, v in options.items() if v is not None}), **own)
        ways = [bool(subject.formula), bool(subject.choices.table), subject.smooth]
        if sum(ways) > 1:
            raise TablegenError("give only one of --table, --formula and --smooth")
        labelled = subject.rows or subject.columns or subject.blocks or subject.labels
        if labelled and not subject.formula:
            raise TablegenError(say("--rows, --columns, --blocks and --labels go with --formula"))
        if (subject.formula or subject.smooth) and (
            subject.choices.fluid or subject.choices.pipe_choices()
        ):
            raise TablegenError(
                "a fluid and own pipes go with defined tables, not --formula or --smooth"
            )
        if subject.smooth and subject.choices.settings:
            raise TablegenError("--set has nothing to set with --smooth")
        if subject.decimal not in _MARKS:
            raise TablegenError(say('the decimal mark is "comma" or "point"'))
        return subject

    def with_unknowns(self, names: Sequence[str]) -> "Subject":
        """Constants that are to be fitted start from 1, unless they are set."""
        settings = {**dict.fromkeys(names, 1.0), **self.choices.settings}
        known = set(names) <= self.choices.settings.keys()
        return replace(
            self, choices=replace(self.choices, settings=settings), constants_known=known
        )

    @cached_property
    def definitions(self) -> list[Definition]:
        return [
            d for edition in editions(self.choices, everything=True) for d in edition.definitions
        ]

    def open(self, given: Input) -> Source:
        if isinstance(given, str | os.PathLike):
            pages = pages_of(None if self.at is None else str(self.at))
            with progress_of("pages") as progress:
                return open_source(given, self.encoding, Pages(pages, progress))
        return _frame_source(given)

    def search(self, source: Source) -> Search:
        at = None if self.at is None else str(self.at)
        mark = _MARKS[self.decimal] or source.metadata.get("decimal")
        return Search(at, self.pick, self.transpose, mark, self.no_value, self.constants_known)

    def says_what_it_is(self, source: Source) -> bool:
        """Whether the user or the file names a table, a formula, or the choices of a booklet."""
        chosen = replace(self.choices, lang=Choices().lang) != Choices()
        named = self.formula or self.smooth or self.pick is not None
        return bool(chosen or named or source.metadata.get("table") in {d.name for d in catalog()})

    def tables_in(self, source: Source, *, as_one: bool = False) -> Found:
        """With `as_one`, the tables that a formula fits are taken together."""
        name = Path(source.name).stem
        with progress_of("tables") as progress:
            search = replace(self.search(source), progress=progress)
            if self.smooth:
                return without_formula(source, name, search)
            if self.formula:
                return with_formulas(source, self._typed(name), search, as_one=as_one)
            return with_definitions(source, self._defined(source), search)

    def one_table_in(self, source: Source) -> Transcript:
        transcripts, _ = self.tables_in(source, as_one=True)
        if len(transcripts) > 1:
            names = ", ".join(transcript.definition.name for transcript in transcripts[:5])
            raise TablegenError(
                f"{source.name} holds several tables ({names}); name one with --table or --at"
            )
        return transcripts[0]

    def _typed(self, name: str) -> TypedFormulas:
        return TypedFormulas.parse(
            name,
            self.formula,
            {key: _in_si(key, value) for key, value in self.choices.settings.items()},
            rows=self.rows,
            columns=self.columns,
            blocks=self.blocks,
            labels=_given_labels(self.labels),
        )

    def _defined(self, source: Source) -> Defined:
        if self.choices.table:
            return Defined(self.definitions, catalog)
        stored = [d for d in self.definitions if d.name == source.metadata.get("table")]
        return Defined(stored, lambda: self.definitions)


def _given_labels(given: Labels) -> dict[str, list[float]]:
    """From "D=21.2,27.9", or "D=21,2;27,9" with decimal commas."""
    if not isinstance(given, Mapping):
        pairs = (text.partition("=") for text in ([given] if isinstance(given, str) else given))
        given = {name.strip(): values for name, _, values in pairs}
    labels = {}
    for name, values in given.items():
        commas = isinstance(values, str) and ";" in values
        items = values.split(";" if commas else ",") if isinstance(values, str) else values
        numbers = [read_number(str(item), "," if commas else ".") for item in items]
        if not all(numbers) or not numbers:
            raise TablegenError(
                say("--labels takes a name and numbers, as in {name}=21.2,27.9", name=name or "D")
            )
        labels[name] = [number.value for number in numbers if number]
    return labels


def _in_si(name: str, given: str | float) -> float:
    try:
        value, unit = split_amount(given) if isinstance(given, str) else (float(given), None)
    except TablegenError as error:
        raise TablegenError(say("{name}: {error}", name=name, error=error)) from None
    return unit.to_si(value) if unit else value


def _frame_source(frame: "pd.DataFrame") -> Source:
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise TypeError(f"expected a path or a DataFrame, not {type(frame).__name__}")
    return Source("frame", "frame", [frame_sheet(frame)])


@cache
def reference_of(name: str) -> Transcript:
    """The shipped transcription of a built-in table."""
    definition = built_in(name)
    path = reference_file(definition)
    assert path is not None
    source = replace(open_source(path), name=f"reference/{name}.tsv")
    return with_definitions(
        source, Defined([definition], list), Search(mark=source.metadata["decimal"])
    )[0][0]
