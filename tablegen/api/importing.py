"""`tablegen.read` and `tablegen.import_table`."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tablegen.api.subjects import Input, Subject
from tablegen.errors import TablegenError
from tablegen.files import PathLike, protect, write_files
from tablegen.reading.storing import to_parquet, value_columns

if TYPE_CHECKING:
    import pandas as pd


def read(source: Input, **options: Any) -> "pd.DataFrame":
    """A printed table, with a row for each value. The options are those of `verify`."""
    import pandas as pd

    subject = Subject.of(**options)
    return pd.DataFrame(value_columns(subject.one_table_in(subject.open(source))))


def import_table(source: Input, output: PathLike, **options: Any) -> int:
    """Store a printed table as Parquet, exactly as it reads. Returns the count of its values."""
    subject = Subject.of(**options)
    protect(
        [source if isinstance(source, str | os.PathLike) else None, *subject.choices.inputs],
        [output],
    )
    if Path(output).suffix.lower() != ".parquet":
        raise TablegenError(f"cannot write {output}: its name must end in .parquet")
    transcript = subject.one_table_in(subject.open(source))
    write_files({Path(output): to_parquet(transcript)})
    return int(transcript.filled.sum())
