"""`tablegen.read` and `tablegen.import_table`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from tablegen.api.keywords import Amount, Amounts, Labels, Tables, Texts, keywords, with_shared_help
from tablegen.api.subjects import Input, Subject
from tablegen.errors import TablegenError
from tablegen.files import PathLike, paths_among, protect, write_files
from tablegen.publish.document import Paper
from tablegen.reading.sheet import Address
from tablegen.reading.source import Source
from tablegen.reading.storing import to_parquet, value_columns
from tablegen.reading.transcript import Transcript
from tablegen.tables.definition import Language
from tablegen.tables.settings import Settings
from tablegen.tables.systems import System
from tablegen.verification.scans.rereading import doubtful_cells

if TYPE_CHECKING:
    import pandas as pd


@with_shared_help
def read(
    source: Input,
    *,
    table: Tables | None = None,
    formula: Texts | None = None,
    rows: str | None = None,
    columns: str | None = None,
    blocks: str | None = None,
    labels: Labels | None = None,
    at: str | int | None = None,
    transpose: bool = False,
    pick: int | None = None,
    smooth: bool = False,
    decimal: Literal["comma", "point"] | None = None,
    no_value: Texts | None = None,
    encoding: str | None = None,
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
    lang: Language | None = None,
    paper: Paper | None = None,
) -> "pd.DataFrame":
    """A printed table, with a row for each value.

    Args:
        source: a file or a frame.
    """
    options = keywords(locals())
    import pandas as pd

    subject = Subject.of(**options)
    opened, doubtful = _settled(subject.open(source), subject)
    return pd.DataFrame(value_columns(_one_table(opened, subject), doubtful))


def _settled(source: Source, subject: Subject) -> tuple[Source, set[Address] | None]:
    """A scan is checked first, so that its misreadings go and its misprints stay.

    Also gives its doubtful cells.
    """
    if not source.is_scanned:
        return source, None
    from tablegen.api.one_file import check_source

    source, results, _ = check_source(source, subject)
    return source, doubtful_cells(source, results)


def _one_table(source: Source, subject: Subject) -> Transcript:
    """A scan need not be of any known table."""
    try:
        return subject.one_table_in(source)
    except TablegenError:
        if not source.is_scanned or subject.says_what_it_is(source):
            raise
    return replace(subject, smooth=True).one_table_in(source)


@with_shared_help
def import_table(
    source: Input,
    output: PathLike,
    *,
    table: Tables | None = None,
    formula: Texts | None = None,
    rows: str | None = None,
    columns: str | None = None,
    blocks: str | None = None,
    labels: Labels | None = None,
    at: str | int | None = None,
    transpose: bool = False,
    pick: int | None = None,
    smooth: bool = False,
    decimal: Literal["comma", "point"] | None = None,
    no_value: Texts | None = None,
    encoding: str | None = None,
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
    lang: Language | None = None,
    paper: Paper | None = None,
) -> int:
    """Store a printed table as Parquet, exactly as it reads. Returns the count of its values.

    Args:
        source: a file or a frame.
        output: a name that ends in .parquet; or, for the text of all a scan's tables, in .csv.
    """
    options = keywords(locals())
    subject = Subject.of(**options)
    protect(paths_among([source, *subject.choices.inputs]), [output])
    suffix = Path(output).suffix.lower()
    refusal = TablegenError(
        f"cannot write {output}: its name must end in .parquet, or .csv for a scan"
    )
    if suffix not in (".parquet", ".csv"):
        raise refusal
    opened, doubtful = _settled(subject.open(source), subject)
    if suffix == ".csv":
        if doubtful is None:
            raise refusal
        return _write_text(opened, doubtful, subject, Path(output))
    transcript = _one_table(opened, subject)
    write_files({Path(output): to_parquet(transcript, doubtful)})
    return int(transcript.filled.sum())


def _write_text(source: Source, doubtful: set[Address], subject: Subject, path: Path) -> int:
    from tablegen.publish.copies.corrections import sheets_as_csv

    tables = subject.search(source).tables(source)
    blocks = [block for table in tables for block in table.blocks]
    sheets = source.with_doubts(doubtful).sheets
    chosen = [sheets[index] for index in dict.fromkeys(block.body.sheet for block in blocks)]
    write_files({path: sheets_as_csv(chosen, ";" if blocks[0].votes.marks[0] == "," else ",")})
    return sum(table.numbers for table in tables)
