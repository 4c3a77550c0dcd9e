"""`tablegen.line`, `tablegen.size` and `tablegen.surge`."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tablegen.api.json_version import JSON_VERSION
from tablegen.api.keywords import Amount, keywords, with_shared_help
from tablegen.files import PathLike, protect, protect_companions, write_files
from tablegen.mains import surge as transient
from tablegen.mains.customary import in_us_units
from tablegen.mains.description import read_network
from tablegen.mains.line import head_line
from tablegen.mains.network import Network
from tablegen.mains.sizing import size_network
from tablegen.mains.study import Study
from tablegen.publish.booklet.choices import Choices
from tablegen.publish.renderers import render
from tablegen.publish.renderers.text import render_text
from tablegen.publish.studies import study_document, study_table, summary_lines
from tablegen.tables.numbers import Notation
from tablegen.tables.settings import Settings
from tablegen.tables.systems import System

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False)
class MainStudy:
    """The outcome of `line`, `size` or `surge`."""

    _study: Study
    _file: PathLike
    _title: str | None

    @property
    def table(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame({name: series.values for name, series in self._study.table.items()})

    @property
    def history(self) -> "pd.DataFrame":
        """For a surge, the head at each node against time."""
        import pandas as pd

        return pd.DataFrame(
            dict(self._study.history), index=pd.Index(self._study.times, name="time")
        )

    @property
    def summary(self) -> dict[str, float]:
        return {name: float(series.values) for name, series in self._study.summary.items()}

    @property
    def warnings(self) -> list[str]:
        return [warning.en for warning in self._study.warnings]

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with `--format json`."""
        table = self._study.table
        rows = zip(*(series.values.tolist() for series in table.values()), strict=True)
        described = {
            "format_version": JSON_VERSION,
            "units": {
                name: series.unit for name, series in {**table, **self._study.summary}.items()
            },
            "table": [
                {
                    n: None if isinstance(v, float) and math.isnan(v) else v
                    for n, v in zip(table, row, strict=True)
                }
                for row in rows
            ],
            "summary": self.summary,
            "liquid": self._study.liquid.en,
            "warnings": self.warnings,
        }
        if self._study.history:
            heads = {node: values.tolist() for node, values in self._study.history.items()}
            described["history"] = {"time": self._study.times.tolist(), "head": heads}
        return described

    def write(self, path: PathLike, *, lang: str = "en", paper: str = "a4") -> None:
        """Write a page with its charts, as HTML, PDF or LaTeX, or the table as xlsx."""
        choices = Choices.of(lang=lang, paper=paper)
        files = render(
            study_document(self._study, self._title, choices.lang, choices.paper), Path(path)
        )
        protect([self._file], files)
        protect_companions(path, files)
        write_files(files)

    def __repr__(self) -> str:
        table = render_text(study_table(self._study, "en", Notation()))
        return "\n".join([*table, "", *summary_lines(self._study, "en", Notation(group=","))])


def _run(
    method: Callable[[Network], Study],
    file: PathLike,
    settings: Settings | None,
    units: System | None,
    **fluid: Amount | None,
) -> MainStudy:
    options = {name: value for name, value in fluid.items() if value is not None}
    network = read_network(file, settings or {}, options, units)
    study = method(network)
    return MainStudy(
        in_us_units(study, network.weight) if network.system == "us" else study,
        file,
        network.words.get("title"),
    )


@with_shared_help
def line(
    file: PathLike,
    *,
    settings: Settings | None = None,
    fluid: str | None = None,
    temperature: Amount | None = None,
    fraction: Amount | None = None,
    pressure: Amount | None = None,
    units: System | None = None,
) -> MainStudy:
    """The head and the pressure along a main.

    Args:
        file: the description of the main.
        settings: in place of those of the file.
    """
    return _run(head_line, file, **keywords(locals()))


@with_shared_help
def size(
    file: PathLike,
    *,
    settings: Settings | None = None,
    fluid: str | None = None,
    temperature: Amount | None = None,
    fraction: Amount | None = None,
    pressure: Amount | None = None,
    units: System | None = None,
) -> MainStudy:
    """The least-cost commercial sizes for a main or a branched network.

    Args:
        file: the description of the main.
        settings: in place of those of the file.
    """
    return _run(size_network, file, **keywords(locals()))


@with_shared_help
def surge(
    file: PathLike,
    *,
    settings: Settings | None = None,
    fluid: str | None = None,
    temperature: Amount | None = None,
    fraction: Amount | None = None,
    pressure: Amount | None = None,
    units: System | None = None,
) -> MainStudy:
    """The water hammer that a closure raises in pipes in series.

    Args:
        file: the description of the main.
        settings: in place of those of the file.
    """
    return _run(transient.surge, file, **keywords(locals()))
