"""Check: a file, what its user has said of its tables since, and what can be downloaded."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

import tablegen
from tablegen.messages import say, translated
from tablegen.web.commands import command
from tablegen.web.forms import FieldError, Form, Language
from tablegen.web.rendering import render

if TYPE_CHECKING:
    from tablegen.api.reviewing import Review

_FIELDS = ("formula", "rows", "columns", "blocks", "labels", "tolerance", "decimal", "transpose")
_ONE_A_LINE = ("formula", "labels")


@dataclass(frozen=True)
class _Revision:
    table: int
    texts: tuple[tuple[str, str], ...]

    @property
    def options(self) -> dict[str, Any]:
        options: dict[str, Any] = dict(self.texts)
        for name in options.keys() & _ONE_A_LINE:
            options[name] = re.split(r"\s*\n\s*", options[name])
        return options | ({"transpose": True} if "transpose" in options else {})


@dataclass(frozen=True)
class Check:
    """It holds no outcome, so another worker can make it again if one was cancelled."""

    uploads: Path
    file: str
    scans: tuple[str, ...]
    revisions: tuple[_Revision, ...] = ()

    @classmethod
    def of(cls, form: Form, folder: Path) -> "Check":
        files = form.files("file", folder)
        if len(files) != 1:
            raise FieldError("file", say("give one file to check"))
        return cls(folder, files[0], tuple(form.files("against", folder)))

    def revised(self, form: Form) -> "Check":
        table = form.fields.get("number", -1, type=int)
        others = (revision for revision in self.revisions if revision.table != table)
        latest = _Revision(table, tuple(form.texts(*_FIELDS).items()))
        return replace(self, revisions=(*others, latest))

    @property
    def fields(self) -> dict[str, str]:
        if self.revisions:
            return {"formula": ""} | dict(self.revisions[-1].texts)
        return {"file": self.file} | ({"against": self.scans[0]} if self.scans else {})

    def run(self, output: Path, address: str, lang: Language) -> dict[str, str]:
        review = _review(self)
        for number, jpeg in enumerate(review.pictures):
            (output / f"{number}.jpg").write_bytes(jpeg)
        shown = review.to_dict(lang)
        shared = {"against": self.scans} | ({"lang": lang} if lang != "en" else {})
        for table in shown["tables"]:
            options = {"at": table["at"], **table["given"], **shared}
            table["command"] = command("verify", self.file, options=options)
        outputs = {"fix": self.copy_name(lang), "report": self.report_name(lang)}
        own = shown["tables"][0]["given"] if len(shown["tables"]) == 1 else {}
        line = command("verify", self.file, options=own | shared | outputs)
        return {"html": render("review", lang, **shown, file=self.file, job=address, command=line)}

    def copy_name(self, lang: Language) -> str:
        name = say("{name}-corrected", name=Path(self.file).stem)
        return translated(name, lang) + _review(self).suffix

    def report_name(self, lang: Language) -> str:
        return translated(say("{name}-report.html", name=Path(self.file).stem), lang)


@lru_cache(maxsize=4)
def _first_review(check: Check) -> "Review":
    """Kept apart, so that no run of revisions makes a scan be read again."""
    return tablegen.review(check.file, against=check.scans)


@lru_cache(maxsize=16)
def _review(check: Check) -> "Review":
    if not check.revisions:
        return _first_review(check)
    *earlier, last = check.revisions
    return _review(replace(check, revisions=tuple(earlier))).recheck(last.table, **last.options)


@dataclass(frozen=True)
class _Download:
    """Of a check that is done. It has no form of its own."""

    check: Check

    @property
    def uploads(self) -> Path:
        return self.check.uploads

    @property
    def fields(self) -> dict[str, str]:
        return {}


class Report(_Download):
    def run(self, output: Path, address: str, lang: Language) -> dict[str, str]:
        name = self.check.report_name(lang)
        _review(self.check).report(output / name, lang)
        return {"download": f"{address}/files/{quote(name)}"}


@dataclass(frozen=True)
class Copy(_Download):
    accepted: tuple[tuple[int, int], ...]

    @classmethod
    def of(cls, check: Check, form: Form) -> "Copy":
        """Each accepted finding is written TABLE-RANK."""
        pairs = re.findall(r"(\d{1,9})-(\d{1,9})", form.text("accepted"))
        return cls(check, tuple((int(table), int(rank)) for table, rank in pairs))

    def run(self, output: Path, address: str, lang: Language) -> dict[str, str]:
        fixed = _review(self.check).fix(output / self.check.copy_name(lang), self.accepted, lang)
        return {
            "download": f"{address}/files/{quote(fixed.path.name)}",
            "html": render("copy", lang, fixed=fixed),
        }
