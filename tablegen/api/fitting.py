"""`tablegen.fit`."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from tablegen.api.subjects import Input, Subject
from tablegen.errors import TablegenError
from tablegen.verification.fitting import Fitted, fit_constants

if TYPE_CHECKING:
    import pandas as pd


def fit_source(source: Input, free: str | Sequence[str], **options: Any) -> Fitted:
    names = list(
        dict.fromkeys(
            name.strip()
            for item in ([free] if isinstance(free, str) else free)
            for name in item.split(",")
        )
    )
    if not all(names) or not names:
        raise TablegenError("--free takes the names of the constants to fit")
    subject = Subject.of(**options)
    if subject.formula:
        subject = subject.with_settings(dict.fromkeys(names, 1.0))
    return fit_constants(subject.one_table_in(subject.open(source)), names)


def fit(source: Input, free: str | Sequence[str], **options: Any) -> "pd.DataFrame":
    """The constants that a table was made with: a row for each, with value, low, high and unit.

    The options are those of `verify`. A value in `settings` is where the search starts.
    """
    import pandas as pd

    constants = fit_source(source, free, **options).constants
    return pd.DataFrame(map(asdict, constants.values()), index=list(constants))
