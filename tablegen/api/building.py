"""`tablegen.build`."""

import io
import os
import tomllib
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import count
from pathlib import Path

from tablegen.api.keywords import Amount, Amounts, Tables, keywords, with_shared_help
from tablegen.api.one_file import check_reference
from tablegen.api.progress import progress_of
from tablegen.api.subjects import Subject
from tablegen.errors import warn
from tablegen.files import PathLike, protect, read_bytes, same_file, write_files
from tablegen.publish.booklet.cautions import narrower_laws
from tablegen.publish.booklet.choices import FILE_NAME, Choices
from tablegen.publish.booklet.composing import compose
from tablegen.publish.booklet.editions import editions
from tablegen.publish.booklet.logo import read_logo
from tablegen.publish.document import Paper
from tablegen.publish.exports import write_csv, write_parquet
from tablegen.publish.renderers import SUFFIXES, render
from tablegen.publish.renderers.pdf import prepare_pdf
from tablegen.publish.report.page import render_report
from tablegen.tables.definition import Language
from tablegen.tables.generation import out_of_range
from tablegen.tables.settings import Settings
from tablegen.tables.systems import System
from tablegen.verification.findings import Result


@with_shared_help
def build(
    output: PathLike = "output",
    *,
    table: Tables | None = None,
    settings: Settings | None = None,
    fluid: str | None = None,
    temperature: Amounts | None = None,
    fraction: Amount | None = None,
    pressure: Amount | None = None,
    diameters: Amounts | None = None,
    pipes: PathLike | None = None,
    roughness: Amounts | None = None,
    flows: Amounts | None = None,
    speeds: Sequence[Amount] | None = None,
    flow_unit: str | None = None,
    loss_unit: str | None = None,
    units: System | None = None,
    booklet: PathLike | None = None,
    title: str | None = None,
    subtitle: str | None = None,
    publisher: str | None = None,
    logo: PathLike | None = None,
    lang: Language | None = None,
    paper: Paper | None = None,
) -> list[Path]:
    """Write the booklet in every format, its tables as data, and the check of the reference.

    Returns the files.

    Args:
        output: the folder.
        table: the tables to print, by name or by the path of a definition; else all.
    """
    options = keywords(locals())
    choices, folder = Choices.of(**options), Path(output)
    chosen = editions(choices)
    kept = _choices_kept(choices, folder)
    files: dict[Path, bytes] = {}
    steps = len(SUFFIXES) + 3
    with progress_of("steps") as progress, ThreadPoolExecutor(1) as beside:
        results = _errata()
        progress(1, steps)
        document = compose(choices, chosen, results)
        progress(2, steps)
        pdf = beside.submit(prepare_pdf(document))  # it takes as long as all that follows
        for done, suffix in enumerate(SUFFIXES, 3):
            path = folder / f"booklet{suffix}"
            # The PDF keeps its place in the list of files.
            files |= {path: b""} if suffix == ".pdf" else render(document, path)
            progress(done, steps)
        files[folder / "verification.html"] = render_report(results, lang=choices.lang)
        for edition in chosen:
            for definition in edition.definitions:
                stem = f"{definition.name}{edition.suffix}"
                write_parquet(definition, parquet := io.BytesIO())
                write_csv(definition, csv := io.BytesIO(), choices.lang)
                files[folder / "tables" / f"{stem}.parquet"] = parquet.getvalue()
                files[folder / "tables" / f"{stem}.csv"] = csv.getvalue()
        files[folder / "booklet.pdf"] = pdf.result()
        progress(steps, steps)
    files |= kept
    for path in files:
        protect(choices.inputs, [path])
    replaced = folder / FILE_NAME
    aside = _set_aside(replaced) if replaced in files else {}
    write_files(aside | files)
    warn(*(f"{replaced} was not as a build leaves it, so it is kept as {path}" for path in aside))
    definitions = [definition for edition in chosen for definition in edition.definitions]
    piped = choices.pipes or choices.pipe_choices()
    own = [t for t in definitions if t.changed or not t.shipped or (piped and t.pipes)]
    warn(*narrower_laws(definitions), *(text for table in own for text in out_of_range(table)))
    return list(files)


@cache
def _errata() -> list[Result]:
    return check_reference(Subject.of())


def _choices_kept(choices: Choices, folder: Path) -> dict[Path, bytes]:
    """The file that builds the same booklet again, with a copy of the logo beside it."""
    files: dict[Path, bytes] = {}
    kept = folder / FILE_NAME
    logo = read_logo(choices.logo) if choices.logo else None
    if choices.booklet is not None and same_file(kept, choices.booklet):
        return {}
    if logo and choices.logo:
        copy = folder / f"booklet-logo{logo.suffix}"
        files |= {} if same_file(copy, choices.logo) else {copy: logo.data}
        choices = replace(choices, logo=copy)
    return files | {kept: choices.to_toml(folder).encode(errors="replace")}


def _set_aside(file: Path) -> dict[Path, bytes]:
    """A copy under a free name, if the file of choices is the user's own work."""
    import tomli_w

    if not file.is_file():
        return {}
    data = read_bytes(file)
    with suppress(ValueError):  # it is no TOML
        as_built = tomli_w.dumps(tomllib.loads(data.decode())).encode() == data
        if as_built and file.with_suffix(".pdf").is_file():
            return {}
    copies = (file.with_stem(f"{file.stem}-{number}") for number in count(1))
    return {next(path for path in copies if not os.path.lexists(path)): data}
