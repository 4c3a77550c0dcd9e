"""`tablegen.verify`."""

from collections.abc import Sequence
from typing import Any, Literal

from tablegen.api.keywords import Amount, Amounts, Labels, Tables, Texts, keywords, with_shared_help
from tablegen.api.one_file import check_reference, check_source
from tablegen.api.outcomes import Verification
from tablegen.api.subjects import Input, Subject
from tablegen.errors import TablegenError, warn
from tablegen.files import PathLike, as_paths, paths_among
from tablegen.publish.booklet.cautions import idle_choices
from tablegen.publish.booklet.choices import file_beside
from tablegen.publish.document import Paper
from tablegen.tables.definition import Language
from tablegen.tables.settings import Settings
from tablegen.tables.systems import System
from tablegen.verification.accuracy.noise import Tolerance


@with_shared_help
def verify(
    source: "Input | Sequence[Input] | None" = None,
    *,
    tolerance: Amount | None = None,
    strict: bool = False,
    against: PathLike | Sequence[PathLike] | None = None,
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
) -> Verification:
    """Find the wrong cells of tables.

    Args:
        source: files or frames; with none, the shipped reference is checked.
        tolerance: such as "0.5%", 0.002 or "2 digits", in place of the table's own accuracy.
        strict: `passed` is then also false if a value went unchecked or a finding is doubtful.
        against: the scans of the pages that `source` transcribes. Each finding then says whose
            error it is, the transcriber's or the printer's.
        lang: of the findings and the report. Keys, kinds and certainties in data stay English.
    """
    options = keywords(locals())
    imposed = None if tolerance is None else Tolerance.parse(tolerance)
    several = isinstance(source, Sequence) and not isinstance(source, str)
    given: list[Any] = [] if source is None else list(source) if several else [source]  # type: ignore[arg-type]
    unguided = not any(value for name, value in options.items() if name not in ("at", "lang"))
    if unguided and (kept := file_beside(given)):
        warn(f"checked with the choices of {kept}, which lies beside it")
        options["booklet"] = kept
    subject = Subject.of(**options)
    scans = as_paths(against)
    if scans and not given:
        raise TablegenError("--against needs a transcription to set against the scan")
    if not given:
        return Verification(
            check_reference(subject, imposed), [], [], subject.choices.inputs, strict, lang or "en"
        )
    if not scans:
        checked = [check_source(subject.open(one), subject, imposed) for one in given]
    else:
        from tablegen.api.against import compare

        checked = compare(given, scans, subject, imposed)
    for one in checked:
        one.refuse_if_idle()
    results = [result for one in checked for result in one.results]
    if not subject.choices.table and not subject.formula:  # named tables have had their warning
        recognised = [result.transcript.definition for result in results]
        warn(*idle_choices(subject.choices, recognised, each=False))
    return Verification(
        results,
        [table for one in checked for table in one.unplaced],
        [one.source for one in checked],
        [*paths_among(given), *scans, *subject.choices.inputs],
        strict,
        lang or "en",
        not (subject.smooth or subject.formula or scans),
    )
