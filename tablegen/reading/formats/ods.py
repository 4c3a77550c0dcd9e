"""OpenDocument spreadsheets, read from their XML: no library gives the digits that a cell shows."""

import math
import zipfile
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from tablegen.errors import TablegenError
from tablegen.reading.formats.number_formats import general
from tablegen.reading.formats.ods_styles import OFFICE, TABLE, TEXT, Styles
from tablegen.reading.formats.workbooks import (
    PASSWORD,
    Area,
    FilledCells,
    Run,
    WorkbookCell,
    number_cell,
    text_cell,
)
from tablegen.reading.sheet import Sheet, check_cell_count
from tablegen.tables.digits import round_half_up
from tablegen.tables.numbers import Notation, parse_number

CONTENT = "content.xml"
NUMBER_TYPES = ("float", "currency", "percentage")
MANIFEST = "META-INF/manifest.xml"
_CONTENTS = (f"{OFFICE}value", f"{OFFICE}string-value", f"{TABLE}formula")
_E = TypeVar("_E", bound=Element)
_SPACES = {f"{TEXT}s": " ", f"{TEXT}tab": "\t", f"{TEXT}line-break": "\n"}


def read_ods(archive: zipfile.ZipFile) -> list[Sheet]:
    names = archive.namelist()
    if MANIFEST in names and b"encryption-data" in archive.read(MANIFEST):
        raise TablegenError(PASSWORD)
    roots = [
        ElementTree.fromstring(archive.read(name))
        for name in (CONTENT, "styles.xml")
        if name in names
    ]
    styles = Styles(roots)
    return [
        _filled(table, styles).sheet(table.get(f"{TABLE}name", ""))
        for table in roots[0].iter(f"{TABLE}table")
    ]


def numbered(elements: Iterable[_E], what: str) -> Iterator[tuple[range, _E]]:
    """Each row or cell with the rows or columns that it stands for: equal ones are stored once."""
    start = 1
    for element in elements:
        end = start + max(int(element.get(f"{TABLE}number-{what}-repeated", 1)), 1)
        yield range(start, end), element
        start = end


def parts_of(table: Element, what: str) -> Iterator[Element]:
    """Its rows or columns, however they are grouped."""
    for child in table:
        name = child.tag.removeprefix(TABLE)
        if name == f"table-{what}":
            yield child
        elif name in (f"table-{what}s", f"table-header-{what}s", f"table-{what}-group"):
            yield from parts_of(child, what)


def cell_styles(table: Element) -> Callable[[Element, Element, int], str | None]:
    """Finds the style of a cell: its own, else its row's, else its column's."""
    default = f"{TABLE}default-cell-style-name"
    columns = list(numbered(parts_of(table, "column"), "columns"))
    ends = [numbers.stop for numbers, _ in columns]
    names = [*(column.get(default) for _, column in columns), None]
    return lambda row, cell, column: (
        cell.get(f"{TABLE}style-name") or row.get(default) or names[bisect_right(ends, column)]
    )


def _filled(table: Element, styles: Styles) -> FilledCells:
    filled, style_of = FilledCells(), cell_styles(table)
    for lines, row in numbered(parts_of(table, "row"), "rows"):
        for columns, cell in numbered(row, "columns"):
            if not any(map(cell.get, _CONTENTS)) and not "".join(cell.itertext()).strip():
                continue
            check_cell_count(len(filled.cells) + len(lines) * len(columns))
            down, across = (
                int(cell.get(f"{TABLE}number-{what}-spanned", 1)) for what in ("rows", "columns")
            )
            for column in columns:
                content = _cell(cell, styles, style_of(row, cell, column))
                for line in lines:
                    filled.add(line, column, content)
                    if down * across > 1:
                        filled.merged.append(
                            Area(line, column, line + down - 1, column + across - 1)
                        )
    return filled


def runs_of(element: Element, styles: Styles, raised: bool = False) -> Iterator[Run]:
    if element.tag == f"{TEXT}span":
        own = styles.is_raised(element.get(f"{TEXT}style-name"))
        raised = raised if own is None else own
    yield _SPACES.get(element.tag) or element.text or "", raised
    for child in element:
        if child.tag.startswith(TEXT):
            yield from runs_of(child, styles, raised)
        yield child.tail or "", raised


def _cell(cell: Element, styles: Styles, style: str | None) -> WorkbookCell:
    lines = ([*runs_of(line, styles), ("\n", False)] for line in cell.findall(f"{TEXT}p"))
    text, _ = text_cell(run for line in lines for run in line)
    kind, stored = cell.get(f"{OFFICE}value-type"), cell.get(f"{OFFICE}value")
    formula = cell.get(f"{TABLE}formula")
    if formula and not text and (kind is None or (kind in NUMBER_TYPES and stored is None)):
        return "=" + formula.split("=", 1)[-1], math.nan
    is_error = formula and text.startswith(("#", "Err:")) and text.strip("#")
    if kind not in NUMBER_TYPES or stored is None or is_error:
        return text_cell([(text or cell.get(f"{OFFICE}string-value", ""), False)])
    value = float(stored)
    if number_format := styles.number_format(style):
        return number_cell(value, number_format)
    if kind == "percentage":
        return _as_written(100 * value, text) + "%", value
    return _as_written(value, text), value


def _as_written(value: float, text: str) -> str:
    """The text is in the writer's language; the stored value tells which mark that uses."""
    for number in (parse_number(text, "."), parse_number(text, ",")):
        short = number is not None and 0 < len(number.digits.lstrip("0")) <= 10
        if number and short and abs(number.value - value) <= 10.0**number.place:
            notation = Notation(power=number.notation.power)
            return notation.write(round_half_up(value, number.place), number.place)
    return general(value)
