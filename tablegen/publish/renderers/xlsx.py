"""Tables as the sheets of a workbook: real numbers, in formats that show the same digits."""

import io
from datetime import UTC, datetime
from functools import cache
from itertools import chain
from typing import Any

from tablegen.publish.document import (
    Cell,
    Document,
    Inline,
    Listing,
    Table,
    flat,
)
from tablegen.publish.renderers.templates import printable

INK = "#17455F"
_FONTS: dict[str, dict[str, object]] = {
    "": {},
    "italic": {"italic": True},
    "variable": {"italic": True},
    "sub": {"font_script": 2},
}
_EPOCH = datetime(2000, 1, 1, tzinfo=UTC)  # a fixed date keeps the bytes the same
_TITLE = {"bold": True, "font_size": 13, "font_color": INK}
_HEAD = {
    "bold": True,
    "align": "center",
    "valign": "vcenter",
    "text_wrap": True,
    "bg_color": "#E6EEF2",
}


def number_format(cell: Cell) -> str:
    assert cell.value is not None
    if "×" in cell.text:
        pattern = "0" + ("." + "0" * (cell.figures - 1)) * (cell.figures > 1) + "E+00"
    else:
        pattern = "#,##0" + ("." + "0" * -cell.place) * (cell.place < 0)
    return pattern + f'"{cell.sign}"' * bool(cell.sign)


class Workbook:
    def __init__(self, buffer: io.BytesIO, document: Document) -> None:
        import xlsxwriter

        self.document = document
        self.book = xlsxwriter.Workbook(buffer, {"in_memory": True})
        about = {"title": document.title, "company": document.publisher}
        self.book.set_properties({k: printable(v) for k, v in about.items()} | {"created": _EPOCH})
        self.style = cache(lambda **properties: self.book.add_format(properties))

    def sheet(self, name: str) -> Any:
        taken = {sheet.name.lower() for sheet in self.book.worksheets()}
        stem = name if len(name) <= 31 else f"{name[:20]}~{name[-10:]}"
        names = (stem, *(f"{stem[:26]} {number}" for number in range(2, len(taken) + 3)))
        sheet = self.book.add_worksheet(
            next(n for n in names if n.lower() not in {*taken, "history"})
        )
        sheet.hide_gridlines(2)
        sheet.set_paper(9 if self.document.paper == "a4" else 1)
        sheet.fit_to_pages(1, 0)
        return sheet

    def cell(self, sheet: Any, row: int, column: int, cell: Cell, **properties: object) -> None:
        if cell.value is not None:
            sheet.write_number(
                row, column, cell.value, self.style(num_format=number_format(cell), **properties)
            )
        else:
            sheet.write_string(
                row, column, printable(flat(cell.heading) or cell.text), self.style(**properties)
            )

    def inline(
        self, sheet: Any, row: int, column: int, content: Inline, **properties: object
    ) -> None:
        style = self.style(text_wrap=True, valign="top", **properties)
        runs = [run for run in content if run.text]
        # XlsxWriter refuses a rich text of one piece.
        if len(runs) < 2:
            sheet.write_string(row, column, printable(flat(content)), style)
            return
        fonts = (self.style(**properties | _FONTS[run.style]) for run in runs)
        pieces = zip(fonts, (printable(run.text) for run in runs), strict=True)
        sheet.write_rich_string(row, column, *chain.from_iterable(pieces), style)

    def listing(self, listing: Listing, title: str) -> str:
        sheet = self.sheet(listing.name)
        sheet.write_string(0, 0, printable(title), self.style(**_TITLE))
        for column, (heading, share) in enumerate(zip(listing.header, listing.shares, strict=True)):
            sheet.set_column(column, column, 140 * share / sum(listing.shares))
            self.cell(sheet, 2, column, Cell(flat(heading)), **_HEAD)
        for row, cells in enumerate(listing.rows, 3):
            for column, content in enumerate(cells):
                align = "right" if column in listing.numeric else "left"
                self.inline(sheet, row, column, content, align=align, indent=1)
        sheet.freeze_panes(3, 0)
        return str(sheet.name)

    def table(self, table: Table, title: str | None) -> str:
        sheet, first = self.sheet(table.name), 3 if title else 0
        if title:
            texts = map(flat, (table.caption, table.conditions))
            about = ". ".join(text for text in texts if text not in ("", title))
            sheet.write_string(0, 0, printable(title), self.style(**_TITLE))
            sheet.write_string(1, 0, printable(about))
        for row, headings in enumerate(table.header, first):
            column = 0
            for heading in headings:
                if heading.span > 1:
                    sheet.merge_range(
                        row, column, row, column + heading.span - 1, "", self.style(**_HEAD)
                    )
                self.cell(
                    sheet, row, column, heading.number or Cell(flat(heading.content)), **_HEAD
                )
                column += heading.span
        top = first + len(table.header)
        for row, cells in enumerate(table.rows, top):
            for column, cell in enumerate(cells):
                if cell.text or cell.heading:
                    align = "left" if column in table.worded else "right"
                    self.cell(sheet, row, column, cell, bold=column == 0, align=align)
        for row, note in enumerate(table.notes, top + len(table.rows) + 1):
            sheet.write_string(row, 0, printable(note), self.style(italic=True))
        for column, cells in enumerate(zip(*table.rows, strict=True)):
            sheet.set_column(
                column, column, min(max(15, *(len(cell.text) + 2 for cell in cells)), 60)
            )
        sheet.freeze_panes(top, 1)
        sheet.repeat_rows(0, top - 1)
        return str(sheet.name)


def render_sheet(table: Table, title: str) -> bytes:
    """A workbook of one table, whose header is its first row."""
    buffer = io.BytesIO()
    workbook = Workbook(buffer, Document(title, "en", []))
    workbook.table(table, None)
    workbook.book.close()
    return buffer.getvalue()
