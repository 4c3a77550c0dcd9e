"""`tablegen.identify`."""

import shlex
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from tablegen.api.json_version import JSON_VERSION
from tablegen.api.keywords import Texts, keywords, with_shared_help
from tablegen.api.subjects import Input, Subject
from tablegen.api.unaided import proofread_tables
from tablegen.errors import TablegenError, counted, warn
from tablegen.files import PathLike, paths_among, protect, write_files
from tablegen.publish.renderers.text import one_line
from tablegen.publish.report.data import describe_table
from tablegen.publish.report.terms import tally
from tablegen.publish.reprint import reprint
from tablegen.reading.layout.tables import Table
from tablegen.reading.matching.matches import Search
from tablegen.reading.source import Source
from tablegen.verification.findings import Result
from tablegen.verification.laws.identification import Identified
from tablegen.verification.proofreading import Outcome
from tablegen.verification.scans.rereading import misread_cells

_LISTED = 10


@dataclass(frozen=True, repr=False)
class Identification:
    """The outcome of `identify`. Printed, it gives each law as options of `tablegen verify`."""

    _tables: Sequence[Table]
    _outcomes: Sequence[Outcome]
    _inputs: Sequence[PathLike]

    @property
    def formulas(self) -> list[str]:
        """Of all the tables, as `--formula` takes them."""
        return [text for one in self._outcomes for _, law in _by_law(one) for text in law.formulas]

    def to_dict(self) -> dict[str, Any]:
        """What `tablegen identify --format json` prints."""
        tables: list[dict[str, Any]] = []
        for table, outcome in zip(self._tables, self._outcomes, strict=True):
            described = [describe_table(r) | _described(law) for r, law in _by_law(outcome)]
            place = {"file": table.source.name, "caption": table.caption, "at": table.at}
            tables += described or [place | {"method": None, "formulas": [], "laws": []}]
        return {"format_version": JSON_VERSION, "tables": tables}

    def save(self, path: PathLike) -> None:
        """Write a definition that reprints the table, corrected. There must be only one."""
        protect(self._inputs, [path])
        if Path(path).suffix.lower() != ".toml":
            raise TablegenError(f"{path}: a definition's name must end in .toml")
        found = [outcome for outcome in self._outcomes if _by_law(outcome)]
        places = list(dict.fromkeys(r.transcript.account.at for o in found for r, _ in _by_law(o)))
        name = self._tables[0].source.name
        if not places:
            raise TablegenError(f"{name}: no law was found, so there is no definition to write")
        if len(places) > 1:
            listed = ", ".join(places[:_LISTED]) + ", ..." * (len(places) > _LISTED)
            raise TablegenError(
                f"{name}: {len(places)} tables have a law; choose one with --at: {listed}"
            )
        (result, law), *_ = _by_law(found[0])
        beside = [one.result for one in found[0].checked if one.result is not result]
        text, left_out = reprint(result, law, beside)
        if law.is_grid:
            left_out += (
                sum(one.counts["cells"] for one in beside) + result.transcript.account.unchecked
            )
        if left_out:
            warn(f"{path} leaves out {counted(left_out, 'value')} that its law does not give")
        write_files({Path(path): text.encode()})

    def __repr__(self) -> str:
        lines = [line for one in self._outcomes for pair in _by_law(one) for line in _lines(*pair)]
        count = sum(bool(_by_law(outcome)) for outcome in self._outcomes)
        tables = counted(len(self._tables), "table")
        have = f"{count:,} of {tables} {'has' if count == 1 else 'have'} a law"
        return "\n".join(
            [*map(one_line, lines), have if count else f"No law was found in {tables}"]
        )


def _by_law(outcome: Outcome) -> list[tuple[Result, Identified]]:
    return [(one.result, one.identified) for one in outcome.checked if one.identified]


def _described(identified: Identified) -> dict[str, Any]:
    laws = [
        {
            "formula": text,
            "family": law.guess.family,
            "name": str(law.title),
            "constants": list(law.meanings),
            "evidence": round(law.evidence, 1),
        }
        for text, law in zip(identified.formulas, identified.laws.values(), strict=True)
    ]
    return {"laws": laws}


def _lines(result: Result, identified: Identified) -> Iterator[str]:
    transcript, account = result.transcript, result.transcript.account
    yield f"{transcript.source.name} --at {account.at}  {account.caption[:80]}".strip()
    options = f" {shlex.join(account.options)}" * bool(account.options)
    yield from (f'  --formula "{formula}"{options}' for formula in identified.formulas)
    yield from (f"  {note}" for note in identified.notes)
    accuracy = "; ".join(dict.fromkeys(result.accuracy.values()))
    unchecked = f", {result.counts['unchecked']:,} not checked" * bool(result.counts["unchecked"])
    yield f"  {tally(result.counts)}{unchecked}{f' ({accuracy})' * (len(accuracy) < 70)}"


@with_shared_help
def identify(
    source: Input,
    *,
    at: str | int | None = None,
    transpose: bool = False,
    decimal: Literal["comma", "point"] | None = None,
    no_value: Texts | None = None,
    encoding: str | None = None,
) -> Identification:
    """Find the formula of each table of a file from its numbers, where it has one.

    Args:
        source: a file or a frame.
    """
    subject = Subject.of(**keywords(locals()))
    opened = subject.open(source)
    search = subject.search(opened)

    tables, outcomes = _laws_of(opened, search)
    results = [one.result for outcome in outcomes for one in outcome.checked]
    if misread := misread_cells(results):
        tables, outcomes = _laws_of(opened.with_texts(misread), search)
    return Identification(tables, outcomes, paths_among([source]))


def _laws_of(source: Source, search: Search) -> tuple[list[Table], list[Outcome]]:
    tables = search.tables(source)
    tables = [table for table in tables if not table.is_slight] or tables
    return tables, proofread_tables(tables, search, None, built_in=False).outcomes
