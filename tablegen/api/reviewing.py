"""`tablegen.review`: a file's tables one by one, for a program in which a person decides."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

import numpy as np

from tablegen.api.against import compare
from tablegen.api.corrected_copy import Fixed, copy_suffix, write_fixed
from tablegen.api.json_version import JSON_VERSION
from tablegen.api.keywords import Amount, Labels, Texts, keywords, with_shared_help
from tablegen.api.one_file import Checked, check_source
from tablegen.api.outcomes import Verification
from tablegen.api.subjects import Subject
from tablegen.errors import TablegenError
from tablegen.files import PathLike, as_paths
from tablegen.messages import joined, say, translated
from tablegen.publish.copies.corrections import can_be_written
from tablegen.publish.report.accounts import reading_notes
from tablegen.publish.report.data import describe_finding
from tablegen.publish.report.marked import addresses_of, marked_pages
from tablegen.publish.report.scans import Scans
from tablegen.publish.report.summary import last_line
from tablegen.publish.report.terms import CERTAINTIES, tally
from tablegen.reading.cells import address_number
from tablegen.reading.layout.tables import Table
from tablegen.reading.matching.matches import Unplaced
from tablegen.reading.names import quantity_name
from tablegen.reading.source import Source
from tablegen.tables.definition import Language
from tablegen.verification.accuracy.noise import Tolerance
from tablegen.verification.findings import Finding, Result, Verdict


@dataclass(frozen=True)
class _Entry:
    """One table. A built-in table's result may cover several, which then share its findings out."""

    table: Table
    results: Sequence[Result]
    findings: Sequence[Finding]
    unplaced: Unplaced | None = None
    given: Mapping[str, Any] = field(default_factory=dict)  # to `recheck`


@dataclass(frozen=True, repr=False)
class Review:
    """The outcome of `review`. Tables, and the findings of each, are counted from 0."""

    _source: Source
    _scans: Sequence[PathLike]
    _entries: Sequence[_Entry]

    @cached_property
    def _results(self) -> list[Result]:
        """Less the findings in tables that were checked again."""
        kept = {id(finding) for entry in self._entries for finding in entry.findings}
        results = dict.fromkeys(result for entry in self._entries for result in entry.results)
        return [replace(r, findings=[f for f in r.findings if id(f) in kept]) for r in results]

    @property
    def _unplaced(self) -> list[Unplaced]:
        return [entry.unplaced for entry in self._entries if entry.unplaced]

    @property
    def _inputs(self) -> list[PathLike]:
        return [self._source.name, *self._scans]

    @property
    def pictures(self) -> list[bytes]:
        """Of a scan, its pages as JPEG. A finding's `crop` is a window on one of them."""
        return [picture.jpeg for _, picture, _ in Scans(self._results).pictures()]

    @property
    def suffix(self) -> str:
        """Of a corrected copy: the file's own, or ".csv" where its format cannot be edited."""
        return copy_suffix(self._source)

    def to_dict(self, lang: Language = "en") -> dict[str, Any]:
        """Each table as it was read, with its verdicts and its findings in place."""
        scans = Scans(self._results)
        return {
            "format_version": JSON_VERSION,
            "summary": translated(last_line(self._results, self._unplaced), lang),
            "pictures": [{"width": p.width, "height": p.height} for _, p, _ in scans.pictures()],
            "tables": [_described(entry, scans, lang) for entry in self._entries],
        }

    @with_shared_help
    def recheck(
        self,
        number: int,
        *,
        tolerance: Amount | None = None,
        formula: Texts | None = None,
        rows: str | None = None,
        columns: str | None = None,
        blocks: str | None = None,
        labels: Labels | None = None,
        transpose: bool = False,
        decimal: Literal["comma", "point"] | None = None,
    ) -> "Review":
        """A review in which one table is checked as `verify` does with `at` and these options.

        Args:
            number: of the table.
            tolerance: such as "0.5%", in place of the table's own accuracy.
        """
        options = keywords(locals())
        if not 0 <= number < len(self._entries):
            raise TablegenError(
                say("{file} has no table {number}", file=self._source.name, number=number)
            )
        table = self._entries[number].table
        subject = Subject.of(at=table.at, **options)
        imposed = None if tolerance is None else Tolerance.parse(tolerance)
        if self._scans:
            (checked,) = compare([self._source.name], self._scans, subject, imposed)
        else:
            checked = check_source(self._source, subject, imposed)
        (entry,) = _entries([table], checked)
        given = {name: v for name, v in {**options, "tolerance": tolerance}.items() if v}
        entries = list(self._entries)
        entries[number] = replace(entry, given=given)
        return replace(self, _entries=entries)

    def fix(
        self, path: PathLike, accepted: Collection[tuple[int, int]], lang: Language = "en"
    ) -> Fixed:
        """Write a copy in which only these findings are mended, each given as (table, finding)."""
        wanted = set(accepted)
        findings = [
            finding
            for number, entry in enumerate(self._entries)
            for rank, finding in enumerate(entry.findings)
            if (number, rank) in wanted
        ]
        return write_fixed(self._source, self._results, path, self._inputs, lang, findings)

    def report(self, path: PathLike, lang: Language = "en") -> None:
        """Write one HTML page that shows each table with its findings."""
        unaided = not (self._scans or any(entry.given for entry in self._entries))
        sources = [self._source]
        Verification(
            self._results, self._unplaced, sources, self._inputs, False, lang, unaided
        ).report(path)


def review(source: PathLike, *, against: PathLike | Sequence[PathLike] | None = None) -> Review:
    """Check a file as `verify` does with no option, and keep every table, checked or not.

    Args:
        source: a file.
        against: the scans of the pages that it transcribes.
    """
    subject = Subject.of()
    scans = as_paths(against)
    if scans:
        (checked,) = compare([source], scans, subject, None)
    else:
        checked = check_source(subject.open(Path(source)), subject)
    entries = _entries(subject.search(checked.source).tables(checked.source), checked)
    telling = [entry for entry in entries if entry.results or not entry.table.is_slight]
    return Review(checked.source, scans, telling or entries)


def _entries(tables: Sequence[Table], checked: Checked) -> list[_Entry]:
    """A result goes to each table that has some of its values, a finding to that of its cell."""
    cells = [addresses_of(table) for table in tables]
    order = np.argsort(addresses := np.concatenate(cells))
    addresses, owners = (
        addresses[order],
        np.repeat(range(len(tables)), list(map(len, cells)))[order],
    )

    def tables_with(wanted: Any) -> list[int]:
        at = np.searchsorted(addresses, wanted).clip(max=len(addresses) - 1)
        return list(map(int, np.unique(owners[at[addresses[at] == wanted]])))

    results: list[list[Result]] = [[] for _ in tables]
    findings: list[list[Finding]] = [[] for _ in tables]
    for result in checked.results:
        homes = tables_with(result.transcript.values.addresses) or [0]
        for home in homes:
            results[home].append(result)
        for finding in result.findings:
            own = tables_with(np.array([address_number(*finding.cells[0].address)]))
            findings[next((home for home in own if home in homes), homes[0])].append(finding)
    unplaced = {one.position: one for one in checked.unplaced}
    return [
        _Entry(table, results[at], findings[at], unplaced.get(table.position))
        for at, table in enumerate(tables)
    ]


def _described(entry: _Entry, scans: Scans, lang: Language) -> dict[str, Any]:
    table, results = entry.table, entry.results
    notes = [note for result in results for note in _notes(result)]
    notes += [entry.unplaced.reason] if entry.unplaced else []
    methods = [result.transcript.account.method for result in results]
    built_in = [
        r.transcript.definition for r, m in zip(results, methods, strict=True) if m == "definition"
    ]
    return {
        "caption": table.caption or table.blocks[0].heading,
        "at": table.at,
        "method": min(methods, key=lambda method: method in ("neighbours", "scan"), default=None),
        "built_in": built_in[0].title[lang] if built_in else None,
        "given": dict(entry.given),
        "options": dict(entry.given)
        if "formula" in entry.given
        else {**_law(results), **entry.given},
        "tally": translated(tally(_counts(entry)), lang) if results else None,
        "notes": list(dict.fromkeys(translated(note, lang) for note in notes)),
        "findings": [_finding(one, table.source, scans, lang) for one in entry.findings],
        "pages": list(marked_pages(table, results, entry.findings)),
    }


def _notes(result: Result) -> list[str]:
    accuracy = (joined(say(": "), (quantity_name(q), text)) for q, text in result.accuracy.items())
    reading = list(reading_notes(result.transcript))
    law_first = result.transcript.account.method == "identified"  # `options` holds that
    return [*accuracy, *reading[law_first:], *result.notes]


def _law(results: Sequence[Result]) -> dict[str, Any]:
    """The first identified law, as keywords of `recheck`."""
    for account in (result.transcript.account for result in results):
        if account.formulas:
            pairs = list(zip(account.options[::2], account.options[1::2], strict=True))
            named = {option.removeprefix("--"): value for option, value in pairs}
            labels = [value for option, value in pairs if option == "--labels"]
            return (
                named | {"formula": list(account.formulas)} | ({"labels": labels} if labels else {})
            )
    return {}


def _counts(entry: _Entry) -> Counter[str]:
    counts: Counter[str] = Counter()
    for result in entry.results:
        own = np.isin(result.transcript.values.addresses, addresses_of(entry.table))
        verdicts = np.where(own, result.verdicts, Verdict.EMPTY).astype(np.int8)
        counts.update(replace(result, verdicts=verdicts).counts)
    return counts


def _finding(finding: Finding, source: Source, scans: Scans, lang: Language) -> dict[str, Any]:
    crop, fixable = scans.crop(finding), can_be_written(source, finding)
    return describe_finding(finding, source.name, lang) | {
        "place": str(finding.cells[0].position),
        "certainty_text": translated(CERTAINTIES[finding.certainty], lang),
        "fixable": fixable,
        "advised": fixable and finding.certainty != "doubtful",
        "crop": crop and {"picture": crop.picture, "window": [*crop.window], "cell": [*crop.cell]},
    }
