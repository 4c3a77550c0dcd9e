"""`tablegen.Verification`."""

import html
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tablegen.api.corrected_copy import Fixed, write_fixed
from tablegen.api.json_version import JSON_VERSION
from tablegen.errors import TablegenError
from tablegen.files import PathLike, protect, write_files
from tablegen.messages import translated
from tablegen.publish.renderers.text import one_line
from tablegen.publish.report.data import describe_finding, describe_position, describe_table
from tablegen.reading.matching.matches import Unplaced
from tablegen.reading.source import Source
from tablegen.tables.definition import Language
from tablegen.verification.findings import Finding, Result

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False)
class Verification:
    """The outcome of `verify`."""

    _results: Sequence[Result]
    _unplaced: Sequence[Unplaced]
    _sources: Sequence[Source]
    _inputs: Sequence[PathLike]
    _strict: bool = False
    _lang: Language = "en"
    _unaided: bool = False  # whether the user said nothing of the tables

    @property
    def _is_a_book(self) -> bool:
        tables = {(one.transcript.source.name, one.name) for one in self._results}
        found = any(one.transcript.account.method != "definition" for one in self._results)
        return self._unaided and found and len(tables) + len(self._unplaced) > 1

    def _page(self) -> bytes:
        from tablegen.publish.report.errata_slip import surest_first
        from tablegen.publish.report.page import render_report

        results = surest_first(self._results) if self._is_a_book else self._results
        return render_report(results, self._unplaced, self._lang)

    @property
    def clean(self) -> bool:
        """Whether there is no finding."""
        return not any(result.findings for result in self._results)

    @property
    def passed(self) -> bool:
        """Whether the command exits with 0: nothing is wrong, as far as was checked.

        A finding fails it unless it is doubtful and its cells may all be right numbers.
        """
        for result in self._results:
            if result.counts["wrong"] or any(map(_fails, result.findings)):
                return False
        unchecked = (r.counts["unchecked"] + r.transcript.account.unchecked for r in self._results)
        return not self._strict or (self.clean and not any(unchecked) and not self._unplaced)

    @property
    def tables(self) -> "pd.DataFrame":
        """One row for each table, with its counts."""
        import pandas as pd

        return pd.DataFrame(describe_table(result, self._lang) for result in self._results)

    @property
    def findings(self) -> "pd.DataFrame":
        """One row for each cell of each finding."""
        import pandas as pd

        rows = (
            {"finding": number, **finding, **cell}
            for number, finding in enumerate(self.to_dict()["findings"], 1)
            for cell in finding["cells"]
        )
        columns = "finding table kind line column printed expected correction message certainty"
        return pd.DataFrame(rows, columns=columns.split())

    def to_dict(self) -> dict[str, Any]:
        """What `tablegen verify --format json` prints."""
        return {
            "format_version": JSON_VERSION,
            "tables": [describe_table(result, self._lang) for result in self._results],
            "findings": [
                describe_finding(f, r.transcript.source.name, self._lang)
                for r in self._results
                for f in r.findings
            ],
            "unplaced": [
                {
                    "file": u.file,
                    **describe_position(u.position),
                    "heading": u.heading,
                    "numbers": u.numbers,
                    "reason": translated(u.reason, self._lang),
                }
                for u in self._unplaced
            ],
        }

    def report(self, path: PathLike) -> None:
        """Write one HTML page that shows each table with its findings."""
        protect(self._inputs, [path])
        write_files({Path(path): self._page()})

    def fix(self, path: PathLike) -> Fixed:
        """Write a corrected copy: as CSV, where the file's own format cannot be edited."""
        if len(self._sources) != 1:
            raise TablegenError("--fix takes one file")
        return write_fixed(self._sources[0], self._results, path, self._inputs, self._lang)

    def _repr_html_(self) -> str:
        """In a notebook, the report, in a frame that keeps its style and script to itself."""
        page = html.escape(self._page().decode())
        return (
            f'<iframe srcdoc="{page}" sandbox="allow-scripts" title="Verification report" '
            'style="width:100%;height:40rem;border:0;background:white"></iframe>'
        )

    def __repr__(self) -> str:
        from tablegen.publish.report.errata_slip import slip
        from tablegen.publish.report.summary import summary

        if self._is_a_book:
            lines = slip(self._results, self._unplaced)
            return "\n".join(one_line(translated(line, self._lang)) for line in lines)
        return "\n".join(summary(self._results, self._unplaced, self._lang))


def _fails(finding: Finding) -> bool:
    """A spoilt row, or words or an error where a number should be, is a fault however doubtful."""
    is_code = re.search(r"^=|\\|^[<>≤≥]", finding.cells[0].printed)
    is_smudge = finding.details.get("made_by", "") is None
    unread = finding.kind == "unreadable" and not (is_code or is_smudge)
    return finding.certainty != "doubtful" or finding.kind == "row" or unread
