"""A manufacturer's list of pipes."""

from itertools import product

from tablegen.errors import TablegenError, warn
from tablegen.files import PathLike
from tablegen.messages import say, worded
from tablegen.reading.inputs.records import Record, place_of, read_records
from tablegen.reading.source import open_source
from tablegen.tables.pipes import Pipe
from tablegen.tables.systems import System
from tablegen.tables.unit_words import for_pint, tidied

BORE_WORDS = (
    *("id", "di", "inside diameter", "inner diameter", "internal diameter"),
    *("diamètre intérieur", "alésage"),
)
_SIZES = ("bore", "outside diameter", "diameter")
_COLUMNS = {
    "name": ("pipe", "size", "designation", "nom", "tube", "tuyau"),
    "bore": BORE_WORDS,
    "outside diameter": (
        "od",
        "de",
        "outside",
        "outer diameter",
        "external diameter",
        "diamètre extérieur",
    ),
    "wall": ("wall thickness", "thickness", "e", "épaisseur"),
    "diameter": ("d", "diamètre"),
    "dn": (),
    "roughness": ("k", "rugosité"),
}


def read_pipes(path: PathLike, system: System = "si") -> list[Pipe]:
    """A file means the same in any system: its bare sizes are in mm."""
    sections = {"pipes": (_COLUMNS, set(_SIZES))}
    records = read_records(open_source(path), sections, strict=False)["pipes"]
    if not records:
        raise TablegenError(
            say(
                '{path}: no pipe found; it needs a column "bore", or "outside diameter" and "wall"',
                path=path,
            )
        )
    if any("roughness" in record for record in records):
        warn(say("{path}: its roughnesses are not used; give them with --roughness", path=path))
    sizes = [record[key] for record, key in product(records, _SIZES) if key in record]
    for size in sizes:
        if doubt := size.thousands_doubt("mm"):
            warn(worded(doubt.en, doubt.fr))
    units = {field.parts()[1] for field in sizes + [r["wall"] for r in records if "wall" in r]}
    if "" in units and (system == "us" or any(map(_is_inches, units))):
        warn(
            say(
                "{path}: sizes with no unit are read in mm; for "
                'inches, head them as in "bore (in)"',
                path=path,
            )
        )
    return list(map(_pipe, records))


def _is_inches(unit: str) -> bool:
    return bool(unit) and for_pint(tidied(unit)) in ("in", "inch")


def _pipe(record: Record) -> Pipe:
    where = place_of(record)
    if "bore" in record:
        bore = record["bore"].number("mm")
        if "outside diameter" in record and "wall" in record:
            inside = record["outside diameter"].number("mm") - 2 * record["wall"].number("mm")
            if not 0.7 * inside <= bore <= 1.05 * inside:  # a lining may narrow it
                raise TablegenError(
                    say("{where}: the bore does not fit the outside diameter and wall", where=where)
                )
    elif "outside diameter" in record and "wall" in record:
        wall = record["wall"].number("mm")
        bore = record["outside diameter"].number("mm") - 2 * wall if wall > 0 else 0
    elif "diameter" in record and "wall" not in record:
        bore = record["diameter"].number("mm")
    else:
        raise TablegenError(
            say('{where}: a pipe needs "bore", or "outside diameter" and "wall"', where=where)
        )
    if not bore > 0:
        raise TablegenError(say("{where}: these sizes leave no bore, or no wall", where=where))
    name = (
        record["name"].text
        if "name" in record
        else f"DN {record['dn'].text}"
        if "dn" in record
        else ""
    )
    return Pipe(round(bore, 6), name)
