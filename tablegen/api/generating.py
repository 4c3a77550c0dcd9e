"""`tablegen.generate`, `tablegen.export` and `tablegen.list_tables`."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from tablegen.api.keywords import Amount, Amounts, keywords, with_shared_help
from tablegen.api.progress import progress_bar
from tablegen.errors import TablegenError, warn
from tablegen.files import PathLike, protect, replacing
from tablegen.messages import say
from tablegen.publish.booklet.cautions import narrower_laws
from tablegen.publish.booklet.choices import Choices
from tablegen.publish.booklet.editions import editions
from tablegen.publish.document import Paper
from tablegen.publish.exports import with_trade_names, write_csv, write_parquet, write_xlsx
from tablegen.tables.catalog import catalog, reference_file
from tablegen.tables.definition import Definition, Language
from tablegen.tables.generation import compute, grid_size, out_of_range, refuse_above
from tablegen.tables.settings import Settings
from tablegen.tables.systems import System

if TYPE_CHECKING:
    import pandas as pd

_MAX_FRAME_POINTS = 100_000_000
_MAX_SHOWN_POINTS = 1_000_000


def one_definition(choices: Choices) -> Definition:
    chosen = editions(choices)[bool(choices.series) :]  # but for the table of its dimensions
    definitions = [d for edition in chosen for d in edition.definitions]
    if len(definitions) > 1:
        raise TablegenError(say("one table takes one temperature; `build` takes several"))
    warn(*narrower_laws(definitions))
    return definitions[0]


@with_shared_help
def generate(
    table: PathLike,
    *,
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
    """A table's unrounded values, in its own units, with a row for each printed grid point.

    Args:
    """
    options = keywords(locals())
    import pandas as pd

    definition = one_definition(Choices.of(**options))
    refuse_above(definition, _MAX_FRAME_POINTS, "for a frame; use export")
    frame = pd.DataFrame(with_trade_names(definition, compute(definition)))
    variables = {**definition.axes, **definition.quantities}
    frame.attrs["units"] = {name: variable.unit.text for name, variable in variables.items()}
    warn(*_for_a_booklet(options, "title", "paper", "lang"), *out_of_range(definition))
    return frame


@with_shared_help
def export(
    table: PathLike,
    output: PathLike,
    *,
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
    """Write a table to a file. Returns the count of rows.

    Args:
        output: a name that ends in .parquet, .csv or .xlsx.
    """
    options = keywords(locals())
    choices = Choices.of(**options)
    definition, suffix = one_definition(choices), Path(output).suffix.lower()
    protect(choices.inputs, [output])
    if suffix not in (".parquet", ".csv", ".xlsx"):
        raise TablegenError(f"cannot write {output}: its name must end in .parquet, .csv or .xlsx")
    with progress_bar(grid_size(definition), "points") as bar, replacing(output) as stream:
        if suffix == ".parquet":
            rows = write_parquet(definition, stream, bar.update)
        elif suffix == ".csv":
            rows = write_csv(definition, stream, choices.lang, bar.update)
        else:
            rows = write_xlsx(definition, stream, choices.lang)
    idle = _for_a_booklet(options, "title", "paper", *["lang"] * (suffix == ".parquet"))
    warn(*idle, *out_of_range(definition))
    return rows


def _for_a_booklet(options: Mapping[str, Any], *names: str) -> list[str]:
    return [f"--{name} has no effect on this output" for name in names if options[name]]


def print_csv(table: PathLike, stream: BinaryIO, **options: Any) -> None:
    choices = Choices.of(table=table, **options)
    definition = one_definition(choices)
    refuse_above(definition, _MAX_SHOWN_POINTS, "to print; write them with -o FILE.parquet")
    write_csv(definition, stream, choices.lang)
    warn(*out_of_range(definition))


def list_tables() -> "pd.DataFrame":
    """The built-in tables."""
    import pandas as pd

    return pd.DataFrame(
        {
            "name": definition.name,
            "title": definition.title.en,
            "chapter": definition.chapter.en,
            "measured": definition.measured,
            "reference": reference_file(definition) is not None,
        }
        for definition in catalog()
    )
