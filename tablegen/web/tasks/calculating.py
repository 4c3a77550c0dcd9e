"""Calculate: one table at one point."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import tablegen
from tablegen.messages import say
from tablegen.web.commands import command
from tablegen.web.forms import FieldError, Form, Language
from tablegen.web.rendering import render

_OPTIONS = ("fluid", "temperature", "fraction", "pressure")


def table_names() -> list[str]:
    """The built-in ones: any other name would be taken for a file of this machine."""
    return [name for tables in tablegen.list_choices()["chapters"].values() for name in tables]


def chosen_table(form: Form) -> tuple[str, Literal["us"] | None]:
    if not (name := form.choice("table", table_names())):
        raise FieldError("table", say("choose a table"))
    return name, "us" if form.choice("units", ["us"]) else None


@dataclass(frozen=True)
class Calculation:
    uploads: Path
    table: str
    values: dict[str, str]
    options: dict[str, Any]

    @classmethod
    def of(cls, form: Form, folder: Path) -> "Calculation":
        """A variable's field is value-NAME, since a table may have a `pressure` of its own."""
        table, units = chosen_table(form)
        names = [name for name in form.fields if name.startswith("value-")]
        values = {name.removeprefix("value-"): form.text(name) for name in names}
        return cls(
            folder, table, values, form.texts(*_OPTIONS) | ({"units": units} if units else {})
        )

    @property
    def fields(self) -> dict[str, str]:
        return self.values | {name: self.options.get(name, "") for name in _OPTIONS}

    def run(self, output: Path, address: str, lang: Language) -> dict[str, str]:
        given = {name: text for name, text in self.values.items() if text}
        frame = tablegen.calc(self.table, settings=given, **self.options)
        headings = [f"{n} ({unit})" if unit else n for n, unit in frame.attrs["units"].items()]
        separator, mark = (";", ",") if lang == "fr" else (",", ".")
        csv = output / f"{self.table}.csv"
        frame.to_csv(
            csv, sep=separator, decimal=mark, header=headings, index=False, float_format="%.6g"
        )
        table = tablegen.describe(self.table, units=self.options.get("units"), lang=lang)
        variables = (one for group in ("inputs", "constants", "results") for one in table[group])
        words = (f"{name}={text}" for name, text in given.items())
        html = render(
            "answer",
            lang,
            solutions=frame.to_dict("records"),
            variables={variable["name"]: variable for variable in variables},
            given=given,
            download=f"{address}/files/{csv.name}",
            command=command("calc", self.table, *words, options=self.options),
            **{name: frame.attrs[name] for name in ("units", "solved_for", "constants")},
        )
        return {"html": html}
