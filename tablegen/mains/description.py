"""Reading the file that describes a main. docs/mains.md gives its format."""

from collections.abc import Mapping, Set
from dataclasses import replace

from tablegen.errors import TablegenError, suggest
from tablegen.files import PathLike
from tablegen.mains.customary import is_bare, with_unit
from tablegen.mains.losses import LAWS
from tablegen.mains.network import Network, Section, Size, in_flow_order
from tablegen.mains.prices import check_one_currency
from tablegen.mains.study import worded
from tablegen.mains.values import Values, is_pressure, read_fittings
from tablegen.mains.vocabulary import COLUMNS, DYNAMIC, LIQUID, SECTIONS, SETTINGS, WORDED
from tablegen.reading.inputs.fields import Field
from tablegen.reading.inputs.records import Record, look_up, place_of, read_records, split_heading
from tablegen.reading.source import open_source
from tablegen.tables.definition import Wording, fold
from tablegen.tables.settings import Settings
from tablegen.tables.systems import System, checked_system
from tablegen.tables.toml import check_version

FORMAT_VERSION = 1

_SPELLINGS = {key: number.words for key, number in SETTINGS.items()} | WORDED


def read_network(
    path: PathLike, settings: Settings, options: Settings, units: str | None = None
) -> Network:
    """`settings` are those of --set, and `options` those that have an option of their own.

    `units` are those of the results, and of the bare numbers among these two. The file's own bare
    numbers follow its setting "units", so that a file always means the same.
    """
    source = open_source(path)
    records = read_records(source, SECTIONS, strict=True)
    overrides = _overrides(settings, options)
    fields = _setting_fields(records["settings"])
    written_in = _system(overrides.get("units") or fields.get("units"))
    system = checked_system(units) if units else written_in
    doubts = [] if "units" in {*fields, *overrides} else _read_as_metric(fields, records, system)
    overrides = {key: with_unit(key, field, system) for key, field in overrides.items()}
    fields = _as_meant(fields, overrides, written_in)
    if "fluid" in overrides:  # another fluid brings its own properties
        fields = {key: fields[key] for key in fields if key not in (*LIQUID, "fraction")}
    fields |= overrides
    if "format version" in fields:
        version = SETTINGS["format version"].read(fields["format version"])
        check_version(int(version), FORMAT_VERSION, source.name)
    _check_one_law(fields)
    values = Values(fields, system)
    numbers = {key: values.read(key, field) for key, field in fields.items() if key in SETTINGS}
    if not records["pipes"]:
        raise TablegenError(
            f'{source.name}: no pipe found; their header row needs a column "length"'
        )
    sections: list[Section] = []
    columns = COLUMNS.keys() - (overrides.keys() - {"elevation"})
    for number, record in enumerate(records["pipes"], 1):
        previous = sections[-1].end if sections else "source"
        sections.append(
            _section(_as_meant(record, overrides, written_in), previous, number, values, columns)
        )
    sizes = [_size(_as_meant(record, overrides, written_in), values) for record in records["sizes"]]
    check_one_currency(values.prices)
    network = Network(
        source.name,
        *in_flow_order(sections),
        values.common | numbers,
        {key: field.text for key, field in fields.items() if key in WORDED},
        sizes,
        liquid=values.liquid.name,
        stated=list(fields),
        assumed=values.liquid.assumed,
        notes=[*doubts, *values.notes],
        system=system,
        weight=values.weight,
    )
    _check_head(network, fields)
    return network


def _system(field: Field | None) -> System:
    if field is None:
        return "si"
    with field.blame():
        return checked_system(field.text.lower())


def _read_as_metric(
    settings: Record, records: Mapping[str, list[Record]], system: System
) -> list[Wording]:
    """Who asks for US results may well have written US numbers."""
    rows = [settings, *records["pipes"], *records["sizes"]] if system == "us" else []
    names = ", ".join({key: key for row in rows for key in row if is_bare(key, row[key])})
    warning = worded(
        'the file\'s numbers with no unit are read as metric ({name}); its setting "units", '
        "si or us, says which they are",
        "les nombres sans unité du fichier sont lus en unités métriques ({name}) ; son paramètre "
        "« unités », si ou us, le précise",
        names,
    )
    return [warning] * bool(names)


def _as_meant(record: Record, overrides: Record, system: System) -> Record:
    """A law of friction that is set from outside takes the place of the file's others."""
    ousted = {"roughness", "friction"} if "C" in overrides else set()
    ousted |= {"C"} if overrides.keys() & {"roughness", "friction"} else set()
    kept = {key: with_unit(key, f, system) for key, f in record.items() if key not in ousted}
    _check_one_law(kept)
    return kept


def _check_one_law(record: Record) -> None:
    for other in ("roughness", "friction"):
        if "C" in record and other in record:
            raise TablegenError(f"{record['C'].where}: give a C or a {other}, not both")


def _viscosity(word: str, field: Field) -> Field:
    """Under its dynamic names, a bare viscosity is in Pa·s."""
    dynamic = fold(word) in map(fold, DYNAMIC) and not field.parts()[1]
    return replace(field, unit="Pa*s") if dynamic else field


def _key(word: str, where: str) -> str:
    if (key := look_up(word, _SPELLINGS)) is None:
        raise TablegenError(f'{where}: there is no setting "{word}". {suggest(word, _SPELLINGS)}')
    return key


def _overrides(settings: Settings, options: Settings) -> dict[str, Field]:
    fields: dict[str, Field] = {}
    for prefix, given in (("--set ", settings), ("--", options)):
        for heading, value in given.items():
            word, unit = split_heading(heading)
            key = "fluid pressure" if (prefix, word) == ("--", "pressure") else _key(word, "--set")
            if key in fields:
                raise TablegenError(
                    f"{key} is given twice: by {fields[key].where} and {prefix}{word}"
                )
            if not str(value).strip():
                raise TablegenError(f"{prefix}{word} has no value")
            fields[key] = _viscosity(word, Field(str(value).strip(), f"{prefix}{word}", unit))
    return fields


def _setting_fields(records: list[Record]) -> dict[str, Field]:
    fields: dict[str, Field] = {}
    for record in records:
        where = place_of(record)
        if "setting" not in record or "value" not in record:
            raise TablegenError(f"{where}: a setting needs a name and a value")
        word, unit = split_heading(record["setting"].text)
        if (key := _key(word, where)) in fields:
            raise TablegenError(f"{where}: {key} is set twice")
        unit = record["unit"].text if "unit" in record else unit or record["value"].unit
        fields[key] = _viscosity(word, replace(record["value"], where=f"{where}: {key}", unit=unit))
    return fields


def _check_head(network: Network, fields: Mapping[str, Field]) -> None:
    """A head of "4 bar" may count from the source or from the datum, unless the two are one."""
    source_at_zero = network.settings.get("elevation", network.has_elevations) == 0
    if "head" in fields and is_pressure(fields["head"]) and not source_at_zero:
        raise TablegenError(
            f"{fields['head'].where}: a head is a level, in m or ft; {fields['head'].text} at the "
            f"source is its elevation plus {network.told(network.settings['head'])}"
        )


def _section(
    record: Record, previous: str, number: int, values: Values, columns: Set[str]
) -> Section:
    own = {key: values.read(key, field) for key, field in record.items() if key in columns}
    if "fittings" in record:
        own["start fittings"], own["end fittings"] = read_fittings(record["fittings"])
    start = record["from"].text if "from" in record else previous
    return Section(
        start, record["to"].text if "to" in record else str(number), place_of(record), own
    )


def _size(record: Record, values: Values) -> Size:
    if "diameter" not in record or "cost" not in record:
        raise TablegenError(f"{place_of(record)}: a size needs a diameter and a cost per metre")
    own = {key: values.read(key, record[key]) for key in record if key not in ("size", "note")}
    name = record["size"].text if "size" in record else record["diameter"].in_full
    return Size(name, own["diameter"], own["cost"], {law: own[law] for law in LAWS if law in own})
