"""Publish: the choices of a booklet."""

import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tablegen
from tablegen.api.typed_lists import listed
from tablegen.errors import TablegenError
from tablegen.messages import say
from tablegen.web.commands import command
from tablegen.web.forms import FieldError, Form, Language
from tablegen.web.rendering import render
from tablegen.web.tasks.calculating import table_names

PDF = "booklet.pdf"

_TEXTS = (
    "fluid",
    "fraction",
    "pressure",
    "flow_unit",
    "loss_unit",
    "title",
    "subtitle",
    "publisher",
)
_LISTS = ("temperature", "diameters", "roughness", "flows", "speeds")
_CONSTANTS = ("C", "n", "nu", "rho")


@dataclass(frozen=True)
class Publication:
    uploads: Path
    fields: dict[str, str]
    options: dict[str, Any]

    @classmethod
    def of(cls, form: Form, folder: Path) -> "Publication":
        series = form.choice("pipes", tablegen.list_choices()["pipes"])
        files = {name: "".join(form.files(name, folder)[:1]) for name in ("pipe_list", "logo")}
        if series and files["pipe_list"]:
            raise FieldError("pipes", say("choose a series or give a list of pipes, not both"))
        options = {
            "table": form.choices("table", table_names()),
            **form.texts(*_TEXTS),
            **{name: _items(name, text) for name, text in form.texts(*_LISTS).items()},
            "pipes": files["pipe_list"] or series,
            "settings": form.texts(*_CONSTANTS),
            "logo": files["logo"],
            "units": form.choice("units", ["us"]),
            "lang": form.choice("language", ["fr"]),
            "paper": form.choice("paper", ["a4", "letter"]),
        }
        fields = {name: form.text(name) for name in (*_LISTS, *_CONSTANTS, *_TEXTS, "pipes")}
        return cls(folder, fields | files, {name: v for name, v in options.items() if v})

    def run(self, output: Path, address: str, lang: Language) -> dict[str, str]:
        files = tablegen.build(output, **self.options)
        with zipfile.ZipFile(output / "booklet.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for file in files:
                archive.write(file, file.relative_to(output))
        shown, line = tablegen.preview(output / PDF), command("build", options=self.options)
        return {"html": render("booklet", lang, job=address, preview=shown, command=line)}


def _items(name: str, text: str) -> list[str]:
    try:
        return listed(name, [text])
    except TablegenError as error:
        raise FieldError(name, str(error)) from None
