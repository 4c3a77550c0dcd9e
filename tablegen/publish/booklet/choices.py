"""A booklet's choices, and the TOML file that keeps them."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from numbers import Real
from pathlib import Path
from typing import Any

from tablegen.errors import TablegenError, suggest
from tablegen.files import PathLike
from tablegen.messages import say
from tablegen.publish.booklet.bare_numbers import with_units_written, written
from tablegen.publish.document import Paper
from tablegen.reading.inputs.pipe_lists import read_pipes
from tablegen.tables.definition import LANGUAGES, Language
from tablegen.tables.pipes import Pipe, PipeChoices
from tablegen.tables.series import Series, all_series, find_series
from tablegen.tables.settings import Settings
from tablegen.tables.systems import SYSTEMS, System, checked_system, unit_for
from tablegen.tables.toml import Keys
from tablegen.tables.units import amount, parse_unit

FORMAT_VERSION = 1
FILE_NAME = "booklet.toml"
PAPERS = ("a4", "letter")

Amount = str | float


@dataclass(frozen=True)
class Choices:
    """The fields are the keys of a booklet file, and the keyword arguments of `tablegen.build`."""

    title: str | None = None
    subtitle: str | None = None
    publisher: str | None = None
    logo: PathLike | None = None
    units: System = "si"
    lang: Language = "en"
    paper: Paper = "a4"
    table: Sequence[PathLike] = ()
    settings: Settings = field(default_factory=dict)
    fluid: str | None = None
    fraction: Amount | None = None
    temperature: Sequence[Amount] = ()
    pressure: Amount | None = None
    diameters: Sequence[Amount] = ()
    pipes: PathLike | Sequence[Pipe] | None = None
    roughness: Sequence[Amount] = ()
    flows: Sequence[Amount] = ()
    speeds: Sequence[Amount] = ()
    flow_unit: str | None = None
    loss_unit: str | None = None
    booklet: PathLike | None = None  # the file that they were read from

    @classmethod
    def of(cls, booklet: PathLike | None = None, **given: Any) -> "Choices":
        """Those of a file, if one is named, under those that are given."""
        defaults = {entry.name: entry.default for entry in fields(cls)}
        chosen: dict[str, Any] = {}
        for name, value in given.items():
            if name not in defaults:
                raise TypeError(f'unexpected keyword argument "{name}"')
            if value is not None and defaults[name] == ():
                items = [value] if isinstance(value, str | Real | os.PathLike) else value
                value = [float(item) if isinstance(item, Real) else item for item in items] or None
            if isinstance(value, Real) and not isinstance(value, int):  # NumPy's are not TOML's
                value = float(value)
            if value is not None:
                chosen[name] = value
        base = _load(Path(booklet)) if booklet is not None else cls(**_paper_for(chosen))
        moved = chosen.get("flow_unit", base.flow_unit) != base.flow_unit and base.flows
        if booklet is not None and (moved or chosen.get("units", base.units) != base.units):
            base = with_units_written(base)
        if chosen.keys() & {"diameters", "pipes"}:
            base = replace(base, diameters=(), pipes=None)
        if "fluid" in chosen:
            base = replace(base, fraction=None, settings=_without(base, "nu", "mu", "rho", "s"))
        elif chosen.get("settings", {}).keys() & {"nu", "mu"}:
            base = replace(base, fluid=None, fraction=None, temperature=(), pressure=None)
            base = replace(base, settings=_without(base, "nu", "mu"))
        settings = {**base.settings, **chosen.get("settings", {})}
        chosen["settings"] = {n: v if isinstance(v, str) else float(v) for n, v in settings.items()}
        choices = replace(base, **chosen)
        if choices.lang not in LANGUAGES or choices.paper not in PAPERS:
            raise TablegenError("the language is en or fr, and the paper a4 or letter")
        checked_system(choices.units)
        return choices

    @property
    def inputs(self) -> list[PathLike]:
        files = [self.booklet, self.pipes, self.logo, *self.table]
        paths = (file for file in files if isinstance(file, str | Path))
        return [path for path in paths if path == "-" or Path(path).is_file()]

    def pipe_choices(self) -> PipeChoices:
        if self.diameters and self.pipes:
            raise TablegenError(say("give --diameters or --pipes, not both"))
        if len(self.speeds) not in (0, 2):
            raise TablegenError(say("give two speeds, the lowest and the highest"))
        bore, speed = unit_for("bore", self.units), unit_for("speed", self.units)
        pipes = [Pipe(amount(written(size, bore), parse_unit("mm"))) for size in self.diameters]
        if isinstance(self.pipes, str | os.PathLike):
            pipes = [] if self.series else read_pipes(self.pipes, self.units)
        elif self.pipes:
            pipes = list(self.pipes)
        speeds = [speed.to_si(amount(given, speed)) for given in self.speeds]
        return PipeChoices(
            tuple(pipes),
            tuple(self.roughness),
            (speeds[0], speeds[1]) if speeds else None,
            self.flow_unit,
            self.loss_unit,
            tuple(self.flows),
            self.series,
        )

    @property
    def series(self) -> Series | None:
        """That which `pipes` names. A file of the same name comes first."""
        if not isinstance(self.pipes, str) or self.pipes == "-" or Path(self.pipes).is_file():
            return None
        series, path = find_series(self.pipes), Path(self.pipes)
        if series is None and len(path.parts) == 1 and not path.suffix[1:].isalpha():
            hint = suggest(self.pipes, all_series())
            raise TablegenError(f'there is no file or series of pipes "{self.pipes}". {hint}')
        return series

    def to_toml(self, folder: Path) -> str:
        """For a file in `folder`. Pipes are written out, so that their list is not needed again."""
        import tomli_w

        data: dict[str, Any] = {"format_version": FORMAT_VERSION}
        data |= {
            f.name: value
            for f in fields(self)
            if ((value := getattr(self, f.name)) or value == 0) and f.name != "booklet"
        }
        if self.table:
            data["table"] = [
                Path(os.path.relpath(table, folder)).as_posix()
                if table in self.inputs
                else str(table)
                for table in self.table
            ]
        if self.logo:
            data["logo"] = Path(os.path.relpath(self.logo, folder)).as_posix()
        if self.units == "si":  # so that version 1.0 still opens a file with nothing new in it
            del data["units"]
        if series := self.series:
            data["pipes"] = series.key
        elif self.pipes:
            data["pipes"] = [{"name": p.name, "bore": p.bore} for p in self.pipe_choices().pipes]
        return tomli_w.dumps(data)


def file_beside(sources: Iterable[object]) -> Path | None:
    """The file of choices that `build` wrote with these booklets, if they are all of one build."""
    paths = [Path(s) if isinstance(s, str | os.PathLike) else Path() for s in sources]
    files = {path.with_name(FILE_NAME) if path.stem == "booklet" else None for path in paths}
    file = files.pop() if len(files) == 1 else None
    return file if file and file.is_file() else None


def _paper_for(chosen: Mapping[str, Any]) -> dict[str, Any]:
    """That of the readers who use these units."""
    return {"paper": "letter"} if chosen.get("units") == "us" else {}


def _without(choices: Choices, *names: str) -> Settings:
    return {name: value for name, value in choices.settings.items() if name not in names}


def _load(path: Path) -> Choices:
    keys = Keys.load(path, FORMAT_VERSION)
    keys.allow(
        "format_version", *(entry.name for entry in fields(Choices) if entry.name != "booklet")
    )
    data: dict[str, Any] = {
        key: keys.maybe(key, str)
        for key in ("title", "subtitle", "publisher", "fluid", "flow_unit", "loss_unit")
    }
    if "logo" in keys.data:
        data["logo"] = path.parent / keys.need("logo", str)
    for key, options in (("lang", LANGUAGES), ("paper", PAPERS), ("units", SYSTEMS)):
        if key in keys.data:
            data[key] = keys.choice(key, options)
    for key in ("temperature", "diameters", "roughness", "flows", "speeds"):
        data[key] = [keys.amount(item, key) for item in keys.items(key)]
    for key in keys.data.keys() & {"fraction", "pressure"}:
        data[key] = keys.amount(keys.data[key], key)
    settings = keys.table("settings")
    data["settings"] = {name: settings.amount(value, name) for name, value in settings.data.items()}
    data["table"] = [
        path.parent / name if name.endswith(".toml") else name for name in keys.texts("table")
    ]
    if isinstance(keys.data.get("pipes"), str):
        file = path.parent / (name := keys.need("pipes", str))
        data["pipes"] = file if file.is_file() or file.suffix[1:].isalpha() else name
    elif pipes := keys.tables("pipes"):
        for pipe in pipes:
            pipe.allow("name", "bore")
        data["pipes"] = [
            Pipe(float(pipe.decimal("bore")), pipe.get("name", str, "")) for pipe in pipes
        ]
    return Choices(**_paper_for(data) | data, booklet=path)
