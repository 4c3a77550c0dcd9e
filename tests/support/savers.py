"""Rows of text, saved in each format that people have them in."""

import io
import json
import re

import openpyxl
import typst
import xlwt
from odf import number, opendocument, style, table, text

from tests.support.tables import joined


def _spans(rows, header_rows):
    """Each cell with its span: in the header, a heading spans the blanks to its right."""
    for index, row in enumerate(rows):
        cells = []
        for column, cell in enumerate(row):
            if not cell and index < header_rows - 1 and column > 1:
                cells[-1][1] += 1
            else:
                cells.append([cell, 1])
        yield cells


def _widths(rows):
    return [max(map(len, column)) for column in zip(*rows, strict=True)]


def aligned(rows, justify=str.rjust):
    widths = _widths(rows)
    return "".join("  ".join(map(justify, row, widths)).rstrip() + "\n" for row in rows)


def boxed(rows, header_rows=3, bar="|"):
    widths = _widths(rows)
    rule = "+" + "+".join("-" * (width + 2) for width in widths) + "+"
    lines = [rule]
    for index, cells in enumerate(_spans(rows, header_rows)):
        line, column = bar, 0
        for cell, span in cells:
            line += cell.center(sum(widths[column : column + span]) + 3 * span - 1) + bar
            column += span
        lines += [line, rule] if index < header_rows else [line]
    return "\n".join([*lines, rule]) + "\n"


def markdown(rows):
    lines = ["| " + " | ".join(row) + " |" for row in rows]
    return "\n".join(["# A title", "", lines[0], "|" + "---:|" * len(rows[0]), *lines[1:], ""])


def html(rows, header_rows=3):
    body = "".join(
        "<tr>"
        + "".join(f'<td colspan="{n}">{c.replace(" ", "&nbsp;")}</td>' for c, n in cells)
        + "</tr>\n"
        for cells in _spans(rows, header_rows)
    )
    return f"<html><body><p>A title</p><table>\n{body}</table></body></html>"


def latex(rows, header_rows=3, environment="tabular"):
    lines = [rf"\begin{{{environment}}}{{{'r' * len(rows[0])}}}", r"\hline"]
    for cells in _spans(rows, header_rows):
        texts = (rf"\multicolumn{{{n}}}{{c}}{{{c}}}" if n > 1 else c for c, n in cells)
        lines.append(" & ".join(texts) + r" \\ % a row")
    return "\n".join([*lines, r"\hline", rf"\end{{{environment}}}", ""])


def _typed(cell):
    """A number and its decimals, or None."""
    found = re.fullmatch(r"-?\d+(?:[.,](\d+))?", cell)
    return found and (float(cell.replace(",", ".")), len(found[1] or ""))


def _format(decimals):
    return "0." + "0" * decimals if decimals else "0"


def _saved(book):
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def xlsx(rows):
    book = openpyxl.Workbook()
    book.active["A1"] = "A cover sheet"
    sheet = book.create_sheet("Data")
    for r, row in enumerate(rows, 1):
        for c, cell in enumerate(row, 1):
            target = sheet.cell(r, c, cell or None)
            if typed := _typed(cell):
                target.value, target.number_format = typed[0], _format(typed[1])
    return _saved(book)


def xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    styles = [xlwt.easyxf(num_format_str=_format(decimals)) for decimals in range(8)]
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            typed = _typed(cell)
            sheet.write(r, c, *((typed[0], styles[typed[1]]) if typed else (cell,)))
    return _saved(book)


def ods(rows):
    book = opendocument.OpenDocumentSpreadsheet()
    for decimals in range(8):
        digits = number.NumberStyle(name=f"N{decimals}")
        digits.addElement(number.Number(decimalplaces=decimals))
        book.automaticstyles.addElement(digits)
        book.automaticstyles.addElement(
            style.Style(name=f"c{decimals}", family="table-cell", datastylename=f"N{decimals}")
        )
    sheet = table.Table(name="Data")
    for row in rows:
        sheet.addElement(line := table.TableRow())
        for cell in row:
            typed = _typed(cell)
            stored = (
                {"valuetype": "float", "value": typed[0], "stylename": f"c{typed[1]}"}
                if typed
                else {}
            )
            line.addElement(element := table.TableCell(**stored))
            element.addElement(text.P(text=cell))
    book.spreadsheet.addElement(sheet)
    return _saved(book)


def pdf(rows, header_rows=3, paper="a4"):
    """Headings are centred over their groups, and repeated on each page."""
    lines = [
        "".join(
            f"table.cell(colspan: {n}, align: {'center' if i < header_rows else 'right'}, "
            f"{json.dumps(c, ensure_ascii=False)}),"
            for c, n in cells
        )
        for i, cells in enumerate(_spans(rows, header_rows))
    ]
    source = f"""#set page(paper: "{paper}", numbering: "1", margin: 12mm)
        #set text(size: 7pt)
        = A title
        #table(columns: {len(rows[0])}, inset: 2.5pt, column-gutter: 2pt, stroke: none,
        table.header({"".join(lines[:header_rows])}), {"".join(lines[header_rows:])})"""
    return typst.compile(source.encode(), ignore_system_fonts=True)


def _points(rows):
    return [[cell.replace(",", ".") for cell in row] for row in rows]


def _quoted(rows):
    return [[f'"{cell}"' for cell in row] for row in rows]


TEXT = {
    "tabs.tsv": lambda rows: joined(rows, "\t"),
    "semicolons.csv": lambda rows: joined(rows, ";", "\r\n"),
    "commas.csv": lambda rows: joined(_points(rows)),
    "quoted.csv": lambda rows: joined(_quoted(rows)),
    "mac.txt": lambda rows: joined(rows, "\t", "\r"),
    "bom.csv": lambda rows: joined(rows, ";").encode("utf-8-sig"),
    "utf16.txt": lambda rows: joined(rows, "\t", "\r\n").encode("utf-16"),
    "utf16be.txt": lambda rows: joined(rows, "\t").encode("utf-16-be"),
    "windows.csv": lambda rows: f"Débits à 10 °C – eau\n\n{joined(rows, ';')}\n* Une note\n".encode(
        "cp1252"
    ),
    "latin1.csv": lambda rows: f"Débits à 10 °C\n{joined(rows, ';')}".encode("latin-1"),
    "right.txt": aligned,
    "left.txt": lambda rows: aligned(rows, str.ljust),
    "boxes.txt": boxed,
    "drawn.txt": lambda rows: boxed(rows, bar="│"),
    "table.md": markdown,
    "page.html": html,
    "tabular.tex": latex,
    "longtable.tex": lambda rows: latex(rows, environment="longtable"),
}
BINARY = {
    "book.xlsx": xlsx,
    "book.xls": xls,
    "book.ods": ods,
    "page.pdf": pdf,
    "pages.pdf": lambda rows: pdf(rows, paper="presentation-4-3"),
}
