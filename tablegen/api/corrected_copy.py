"""Writing the corrected copy of a file that was verified."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tablegen.errors import TablegenError
from tablegen.files import PathLike, protect, write_files
from tablegen.messages import say
from tablegen.publish.copies.corrections import correct
from tablegen.publish.copies.xlsx import KINDS
from tablegen.publish.report.data import describe_finding
from tablegen.reading.source import Source
from tablegen.tables.definition import Language
from tablegen.verification.findings import Finding, Result

_PICTURES = (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".gif", ".webp")
_BINARY = (*_PICTURES, *KINDS, ".xls", ".xlsb", ".ods", ".pdf", ".parquet", ".docx", ".doc")
_OWN_SUFFIXES = {"xlsx": [*KINDS], "ods": [".ods"]}


@dataclass(frozen=True)
class Fixed:
    """What `Verification.fix` wrote. The findings are as in `Verification.to_dict`."""

    path: Path
    as_csv: bool
    fixed: list[dict[str, Any]]
    left: list[dict[str, Any]]


def write_fixed(
    source: Source,
    results: Sequence[Result],
    path: PathLike,
    inputs: Sequence[PathLike],
    lang: Language,
    accepted: Sequence[Finding] | None = None,
) -> Fixed:
    protect(inputs, [path])
    target = Path(path)
    suffix = target.suffix.lower()
    as_csv = not _keeps_format(source, suffix)
    if suffix in _BINARY and as_csv:
        target = target.with_suffix(".csv")
        protect(inputs, [target])
        if os.path.lexists(target):
            raise TablegenError(
                say(
                    "the copy of {file} can only be CSV, and {target} exists; give "
                    "that name to replace it, or another",
                    file=source.name,
                    target=target,
                )
            )
    elif suffix in _BINARY and suffix not in _OWN_SUFFIXES.get(source.format, ()):
        raise TablegenError(
            say(
                "the copy keeps the format of {file}, so it cannot be {path}",
                file=source.name,
                path=path,
            )
        )
    corrected = correct(source, results, as_csv=as_csv, suffix=suffix, lang=lang, accepted=accepted)
    write_files({target: corrected.data})
    fixed, left = (
        [describe_finding(f, source.name, lang) for f in group]
        for group in (corrected.fixed, corrected.left)
    )
    return Fixed(target, as_csv, fixed, left)


def copy_suffix(source: Source) -> str:
    """The file's own, where its format can be edited."""
    suffix = Path(source.name).suffix.lower()
    if source.format == "text":
        return ".txt" if suffix in _BINARY else suffix
    own = _OWN_SUFFIXES.get(source.format, [".csv"])
    return suffix if suffix in own else own[0]


def _keeps_format(source: Source, suffix: str) -> bool:
    if source.format == "xlsx":
        return suffix != ".csv"
    return source.format == "text" or (source.format == "ods" and suffix == ".ods")
