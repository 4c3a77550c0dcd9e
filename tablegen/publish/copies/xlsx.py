"""Correcting the cells of an xlsx package in place, so that all else stays as it is."""

import io
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

from tablegen.errors import TablegenError
from tablegen.messages import say
from tablegen.publish.copies.changes import Change, rewritten_runs
from tablegen.publish.copies.dependents import Place, stale
from tablegen.publish.copies.references import References
from tablegen.publish.copies.xlsx_caches import refresh_caches
from tablegen.publish.copies.xlsx_comments import CONTENT_TYPES, Comments
from tablegen.publish.copies.xlsx_sheets import At, Worksheet
from tablegen.publish.copies.xml_parts import (
    EditedPackage,
    Node,
    Part,
    as_xml,
    element,
    with_attributes,
)
from tablegen.reading.formats.number_formats import GENERAL
from tablegen.reading.formats.xlsx import is_raised
from tablegen.reading.formats.xlsx_package import WORKBOOK, Package

# Excel refuses a workbook whose name does not fit the type that it declares.
KINDS = {
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml",
    ".xltx": "application/vnd.openxmlformats-officedocument.spreadsheetml.template.main+xml",
    ".xlsm": "application/vnd.ms-excel.sheet.macroEnabled.main+xml",
    ".xltm": "application/vnd.ms-excel.template.macroEnabled.main+xml",
}
_BEFORE_SETTINGS = ("sheets", "functionGroups", "externalReferences", "definedNames")
_FIRST_OWN_FORMAT = 164  # lower numbers are built in


class XlsxCopy:
    def __init__(self, data: bytes, changes: Iterable[Change], suffix: str) -> None:
        """`changes` are all that may be asked for; `suffix` is that of the copy's name."""
        archive = zipfile.ZipFile(io.BytesIO(data))
        self._data, self._suffix = data, suffix
        self._package, self._files = Package(archive), EditedPackage(archive)
        self._references = References.of(self._package)
        self._lines: dict[str, set[int]] = defaultdict(set)
        for change in changes:
            self._lines[change.place[0]] |= {change.place[1], change.like[1]}
        self._sheets: dict[str, Worksheet] = {}
        self._new_styles: dict[tuple[int, str], int] = {}

    def _sheet(self, name: str) -> Worksheet:
        if name not in self._sheets:
            part = self._package.worksheets[name]
            self._sheets[name] = Worksheet(name, self._files.read(part), self._lines[name])
            self._files.parts[part] = self._sheets[name].part
        return self._sheets[name]

    def can_write(self, change: Change) -> bool:
        """The heading of an Excel table is also its column's name, in formulas and elsewhere."""
        name, at = change.place[0], change.place[1:]
        is_heading = any(
            table.has_header
            and (table.sheet, table.area.top) == (name, at[0])
            and table.area.holds(*at)
            for table in self._references.tables.values()
        )
        return (
            self._sheet(name).is_free(at) and not is_heading and self._content(change) is not None
        )

    def corrected(self, changes: Sequence[Change]) -> bytes:
        if not (self._declare_kind() or changes):
            return self._data
        changed: dict[Place, float | None] = {}
        notes: dict[str, dict[At, str]] = defaultdict(dict)
        for change in sorted(changes, key=lambda change: change.place):
            changed[change.place] = self._write(change)
            notes[change.place[0]][change.place[1:]] = change.note
        if changed:
            changed |= dict.fromkeys(self._forget_results(changed))
            refresh_caches(self._package, self._files, self._references, changed)
            self._add_styles()
        comments = Comments(self._package, self._files)
        for name, own in notes.items():
            comments.add(self._sheet(name), own)
        return self._files.to_bytes()

    def _declare_kind(self) -> bool:
        """Whether the copy's name makes it another kind of workbook."""
        if self._suffix not in KINDS or CONTENT_TYPES not in self._package:
            return False
        kinds = {relation.kind for relation in self._package.relations(WORKBOOK).values()}
        if kinds & {"vbaProject", "xlMacrosheet"} and not self._suffix.endswith("m"):
            raise TablegenError(
                say(
                    "it has macros, so its copy's name must end in {suffix}",
                    suffix=f"{self._suffix[:-1]}m",
                )
            )
        types, wanted = self._files[CONTENT_TYPES], KINDS[self._suffix]
        others = [
            e for e in types.root.children() if e.get("ContentType") in {*KINDS.values()} - {wanted}
        ]
        for entry in others:
            types.set(entry, "ContentType", wanted)
        return bool(others)

    def _content(self, change: Change) -> str | None:
        """What a text cell is to hold. Other cells may share its string, so it gets its own."""
        sheet = self._sheet(change.place[0])
        x, cell = sheet.prefix, sheet.cells.get(change.place[1:])
        if change.number or not change.new:
            return ""
        item = None if cell is None else cell.first("is")
        if cell is not None and cell.get("t") == "s" and change.old:
            item = self._strings[int(cell.findtext("{*}v") or 0)]
        runs = [] if item is None else item.all("r")
        if not runs:
            return element(f"{x}is", _text(x, change.new))
        old = [(run.findtext("{*}t") or "", is_raised(run)) for run in runs]
        if (texts := rewritten_runs(old, change.new)) is None:
            return None
        inside = ""
        for run, text in zip(runs, texts, strict=True):
            font = "".join(element(x + mark.name, "", mark.attrib) for mark in run.all("rPr/*"))
            inside += element(f"{x}r", (font and element(f"{x}rPr", font)) + _text(x, text)) * bool(
                text
            )
        return element(f"{x}is", inside)

    @cached_property
    def _strings(self) -> list[Node]:
        return self._files[self._package.related(WORKBOOK, "sharedStrings")[0]].root.all("si")

    def _write(self, change: Change) -> float | None:
        sheet, at = self._sheet(change.place[0]), change.place[1:]
        style: object = sheet.style(at)
        if change.number is None:
            inside = self._content(change) or ""
            sheet.write(at, inside, {"s": style, "t": "inlineStr" if inside else None})
            return None
        own = code = self._package.number_format(sheet.style(at))
        if own in (GENERAL, "@") and change.like != change.place:
            code = self._package.number_format(sheet.style(change.like[1:]))
        if change.stored(code) is None:
            code = change.wider_format(code)
        value = change.stored(code)
        value = change.number.value if value is None else value
        if code != own and (known := len(self._package.number_formats)):
            key = min(int(sheet.style(at) or 0), known - 1), code
            style = self._new_styles.setdefault(key, known + len(self._new_styles))
        sheet.write(at, element(f"{sheet.prefix}v", repr(value).removesuffix(".0")), {"s": style})
        return value

    def _add_styles(self) -> None:
        """Each is a cell's own style with another number format."""
        if not self._new_styles:
            return
        styles = self._files[self._package.related(WORKBOOK, "styles")[0]]
        root, x = styles.root, styles.prefix(styles.root)
        listed, (cell_styles,) = root.first("numFmts"), root.all("cellXfs")
        used = (int(code.get("numFmtId", 0)) for code in root.all("//numFmt"))
        first, codes = max([_FIRST_OWN_FORMAT - 1, *used]) + 1, ""
        for number, (style, code) in enumerate(self._new_styles, first):
            codes += element(f"{x}numFmt", "", {"numFmtId": number, "formatCode": code})
            model = styles.source(cell_styles.all("xf")[style])
            styles.append(
                cell_styles, with_attributes(model, {"numFmtId": number, "applyNumberFormat": 1})
            )
        added = len(self._new_styles)
        styles.set(cell_styles, "count", len(cell_styles) + added)
        if listed is None:
            styles.insert_before(
                root.children()[0], element(f"{x}numFmts", codes, {"count": added})
            )
        else:
            styles.append(listed, codes)
            styles.set(listed, "count", len(listed) + added)

    def _forget_results(self, changed: Iterable[Place]) -> list[Place]:
        """Drop the results that no longer hold. The others stay, so the copy can be verified."""
        sheets = map(self._sheet, self._package.worksheets)
        formulas = [formula for sheet in sheets for formula in sheet.formulas(self._references)]
        places = {place for number in stale(formulas, changed) for place in formulas[number].fills}
        for place in places:
            self._sheet(place[0]).forget_result(place[1:])
        if formulas:
            _ask_for_recalculation(self._files[WORKBOOK])
        return list(places)


def _text(prefix: str, text: str) -> str:
    return element(f"{prefix}t", as_xml(text), {"xml:space": "preserve"})


def _ask_for_recalculation(book: Part) -> None:
    if (settings := book.root.first("calcPr")) is not None:
        book.set(settings, "fullCalcOnLoad", 1)
        return
    last = [child for child in book.root.children() if child.name in _BEFORE_SETTINGS][-1]
    added = element(f"{book.prefix(last)}calcPr", "", {"fullCalcOnLoad": 1})
    book.replace(last, book.source(last) + added)
