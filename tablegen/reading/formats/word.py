"""Word's tables (ECMA-376, part 1, 17.4), with tracked changes accepted and hidden text left out.

The XML is read directly: python-docx repeats merged cells, and skips inserted text and equations.
"""

import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from tablegen.reading.formats.markup.changing_columns import straighten
from tablegen.reading.formats.markup.grids import Cell, Row, check_depth, is_frame, lay_out
from tablegen.reading.formats.markup.marks import (
    BAR,
    BREAK,
    DOWN,
    END,
    HEADING,
    UP,
    lines_of,
    text_of,
)
from tablegen.reading.formats.markup.titles import lead_of
from tablegen.reading.formats.markup.typed_blocks import put_under
from tablegen.reading.sheet import Sheet

_MAX_SPAN = 1000
_UNPRINTED = {"del", "moveFrom", "Fallback", "drawing", "pict", "object", "pPr", "rPr", "rt"}
_SIGNS = {"br": BREAK, "cr": BREAK, "tab": "\xa0\xa0", "noBreakHyphen": "-"}
_SYMBOL_FONT = {"2D": "−", "B0": "°", "B1": "±", "B4": "×", "D7": "·", "A5": "∞", "6D": "µ"}
_EQUATIONS = {"num": (UP, END), "den": ("/" + DOWN, END), "sup": (UP, END), "sub": (DOWN, END)}
_EQUATIONS |= {"bar": (BAR, END), "acc": (BAR, END), "rad": ("√(", ")"), "d": ("(", ")")}
_ADJOINING = re.compile(rf"([{UP}{DOWN}])[^{UP}{DOWN}{END}]*+(?:{END}\1[^{UP}{DOWN}{END}]*+)+")
_SHIFTS = {"superscript": UP, "subscript": DOWN}


def main_part(archive: zipfile.ZipFile) -> str | None:
    names = archive.namelist()
    return next((name for name in names if re.fullmatch(r"word/document\d*\.xml", name)), None)


def read_docx(archive: zipfile.ZipFile, part: str) -> list[Sheet]:
    """The sheets are named "table-1", "table-2" and so on, since a document has no fixed lines."""
    has_styles = "word/styles.xml" in archive.namelist()
    styles = _parsed(archive, "word/styles.xml") if has_styles else Element("styles")
    document = _Document({style.get("styleId", ""): style for style in styles.iter("style")})
    document.read_blocks(_parsed(archive, part), depth=0)
    for number, sheet in enumerate(document.sheets, 1):
        sheet.name = f"table-{number}"
    return document.sheets


def _parsed(archive: zipfile.ZipFile, name: str) -> Element:
    """Without namespaces, which differ between the strict and the transitional format."""
    root = ElementTree.fromstring(archive.read(name))
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        if element.attrib:
            element.attrib = {key.rpartition("}")[2]: v for key, v in element.attrib.items()}
    return root


def _within(parent: Element, *tags: str) -> Iterator[Element]:
    """The outermost elements with these tags, through content controls and other wrappers."""
    pending = list(parent)[::-1]
    while pending:
        if (element := pending.pop()).tag in tags:
            yield element
        elif element.tag not in ("del", "moveFrom", "Fallback"):
            pending += list(element)[::-1]


def _value(parent: Element | None, path: str, bare: str = "on") -> str | None:
    found = None if parent is None else parent.find(path)
    return None if found is None else found.get("val", bare)


def _is_on(value: str | None) -> bool:
    return value not in (None, "0", "false", "off")


def _count(value: str | None) -> int:
    return min(int(value), _MAX_SPAN) if value and re.fullmatch("[0-9]{1,9}", value) else 0


class _Document:
    def __init__(self, styles: dict[str, Element]) -> None:
        self._styles = styles
        self.sheets: list[Sheet] = []
        self._prose: list[str] = []  # marked paragraphs since the last table
        self._untitled: Sheet | None = None  # the last table, if its caption may stand under it

    def read_blocks(self, parent: Element, depth: int) -> None:
        check_depth(depth)
        blocks = list(_within(parent, "p", "tbl"))
        for index, block in enumerate(blocks):
            if block.tag == "tbl":
                self._read_table(block, depth)
                continue
            marked = self._paragraph(block)
            style = self._style_name(block)
            above_a_table = any(b.tag == "tbl" for b in blocks[index + 1 : index + 3])
            if self._untitled and style == "caption" and not above_a_table:
                self._untitled.caption = text_of(marked)
            else:
                heading = style.startswith(("heading", "title", "caption"))
                self._prose.append(HEADING * heading + marked)
            if marked.strip():
                self._untitled = None
            for box in _within(block, "txbxContent"):
                self.read_blocks(box, depth + 1)

    def _read_table(self, table: Element, depth: int) -> None:
        lines = [line for line in _within(table, "tr") if line.find("trPr/del") is None]
        holders = [c for line in lines for c in _within(line, "tc") if c.find(".//tbl") is not None]
        sheet = lay_out(self._rows(lines))
        if holders and (sheet is None or is_frame(sheet.text.ravel())):
            holders, sheet = [cell for line in lines for cell in _within(line, "tc")], None
        if sheet is not None:
            sheet.lines = Sheet.of(sheet.text.tolist()).lines
            sheet.caption = _value(table, "tblPr/tblCaption", "") or ""
            titled = any(HEADING in text for text in [p for p in self._prose if p][-1:])
            put_under(lead_of(BREAK.join(self._prose)), sheet)
            self.sheets.append(sheet)
            self._prose, self._untitled = [], None if titled else sheet
        for cell in holders:
            self.read_blocks(cell, depth + 1)

    def _rows(self, lines: list[Element]) -> list[Row]:
        rows: list[Row] = []
        merging: dict[int, Cell] = {}  # the cell that a vMerge in each column continues
        in_head = False
        for line in lines:
            was_in_head, in_head = in_head, _is_on(_value(line, "trPr/tblHeader"))
            rows.append(row := Row(ruled=was_in_head and not in_head))
            column, above, merging = _count(_value(line, "trPr/gridBefore")), merging, {}
            last = None
            for element in _within(line, "tc"):
                width = _count(_value(element, "tcPr/gridSpan")) or 1
                if _value(element, "tcPr/vMerge", "continue") == "continue" and column in above:
                    merging[column] = above[column]
                    above[column].rows += 1
                elif _value(element, "tcPr/hMerge", "continue") == "continue" and last:
                    last.columns += width
                else:
                    paragraphs = (p for p in _within(element, "p", "tbl") if p.tag == "p")
                    stack = lines_of(BREAK.join(map(self._paragraph, paragraphs)))
                    last = merging[column] = row.cells[column] = Cell(len(rows), stack)
                    last.columns = width
                column += width
        straighten(rows)
        return rows

    def _paragraph(self, paragraph: Element) -> str:
        marked: list[str] = []
        pending: list[Element | str] = [paragraph]
        while pending:
            node = pending.pop()
            if isinstance(node, str):
                marked.append(node)
            elif node.tag == "t":
                marked.append(node.text or "")
            elif node.tag == "sym":  # one that is not known must not leave a plain number
                symbol = node.get("font") == "Symbol" and node.get("char", "")[-2:].upper()
                marked.append(_SYMBOL_FONT.get(symbol or "", "\ufffd"))
            elif node.tag in _SIGNS:
                marked.append(_SIGNS[node.tag])
            elif node.tag not in _UNPRINTED and (marks := self._marks(node, paragraph)):
                pending += [marks[1], *list(node)[::-1], marks[0]]
        # Word cuts a raised "-3" into runs as it pleases.
        return _ADJOINING.sub(lambda parts: parts[0].replace(END + parts[1], ""), "".join(marked))

    def _marks(self, element: Element, paragraph: Element) -> tuple[str, str] | None:
        """What goes before and after an element's content; None if it is hidden."""
        if element.tag != "r":
            return _EQUATIONS.get(element.tag, ("", ""))
        settings = [element, *self._inherited(_value(element, "rPr/rStyle"))]
        settings += self._inherited(_value(paragraph, "pPr/pStyle"))

        def setting(name: str) -> str | None:
            return next(filter(None, (_value(owner, f"rPr/{name}") for owner in settings)), None)

        if any(_is_on(setting(name)) for name in ("vanish", "strike", "dstrike")):
            return None
        shift = _SHIFTS.get(setting("vertAlign") or "")
        return (shift, END) if shift else ("", "")

    def _inherited(self, name: str | None) -> list[Element]:
        chain: list[Element] = []
        while name in self._styles and len(chain) < 10:  # a style may be based on itself
            chain.append(self._styles[name])
            name = _value(chain[-1], "basedOn")
        return chain

    def _style_name(self, paragraph: Element) -> str:
        """Built-in styles keep their English names in every language."""
        identifier = _value(paragraph, "pPr/pStyle") or ""
        return (_value(self._styles.get(identifier), "name") or identifier).lower()
