"""One walk through a page, which gives its tables with the words between them."""

import re
from functools import partial

import turbohtml
from turbohtml import Element, Node, Text

from tablegen.errors import TablegenError
from tablegen.messages import say
from tablegen.reading.formats.html.preformatted import Preformatted
from tablegen.reading.formats.html.sources import PageSource, encode
from tablegen.reading.formats.html.styles import Styles
from tablegen.reading.formats.html.tables import form_rows, own_rows, shown_children
from tablegen.reading.formats.markup.changing_columns import parts_of
from tablegen.reading.formats.markup.grids import Cell, check_depth, is_frame, lay_out
from tablegen.reading.formats.markup.marks import (
    BREAK,
    DOWN,
    EDGE,
    END,
    NOTE,
    UP,
    lines_of,
    text_of,
)
from tablegen.reading.formats.markup.titles import lead_of
from tablegen.reading.formats.markup.typed_blocks import TextReader, put_under, read_block
from tablegen.reading.kinds import Kind, kind_of
from tablegen.reading.sheet import CUT_SHORT, Sheet

# XHTML lets any element close itself, where HTML would take the rest of the page for its content.
_SELF_CLOSED = re.compile(
    r"<(?:title|script|style|span|a|div|textarea)\b[^<>]*(?<=[\"'\s])/>|<title/>", re.I
)
# The marks that go before, between and after the two parts of each.
_MATHML = {"mfrac": (UP, f"{END}/{DOWN}", END), "msup": ("", UP, END), "msub": ("", DOWN, END)}


def read_html(text: str, read_text: TextReader | None = None) -> list[Sheet]:
    """`read_text` reads the <pre> blocks. Without it, the text around the tables is not HTML."""
    opened = _SELF_CLOSED.sub(lambda tag: "<wbr" + re.sub(r"\S", " ", tag[0][4:-1]) + ">", text)
    root = turbohtml.parse(opened, source_locations=True)
    styles = Styles(
        style.text
        for style in root.iter_elements("style")
        if style.attr("media") in (None, "", "all") or "screen" in (style.attr("media") or "")
    )
    page = _Page(PageSource(text, styles), read_text)
    page.walk(root, page.prose)
    return page.sheets


def markup_text(markup: str) -> str:
    """The text that a fragment shows, with raised digits kept raised."""
    marked: list[str] = []
    _Page(PageSource(markup, Styles()), None).walk(turbohtml.parse_fragment(markup), marked)
    return text_of("".join(marked))


class _Page:
    def __init__(self, source: PageSource, read_text: TextReader | None) -> None:
        self._source, self._styles, self._read_text = source, source.styles, read_text
        self.sheets: list[Sheet] = []
        self.prose: list[str] = []  # marked, since the last sheet
        self._depth = 0
        self._is_whole = re.search(r"</(?:body|html)\s*>", source.text, re.I) is not None

    def walk(self, parent: Node, marked: list[str]) -> None:
        """Add what is printed inside `parent` to `marked`, but for the tables."""
        in_prose = marked is self.prose
        keep_lines = in_prose and self._read_text is None
        pending: list[Node | str] = [*reversed(parent.children)]
        while pending:
            node = pending.pop()
            if isinstance(node, Text):
                marked.append(node.data.replace("\n", BREAK) if keep_lines else node.data)
            elif isinstance(node, str):
                marked.append(node)
            elif isinstance(node, Element):
                # A table in a folded section or a tab is shown at a click, so it is still read.
                look = self._styles.look(node)
                if look.hidden and not (in_prose and (node.tag == "table" or node.find("table"))):
                    continue
                if not self._read_as_sheets(node, in_prose):
                    pending += [look.after, *self._content(node, in_prose)[::-1], look.before]

    def _content(self, element: Element, in_prose: bool) -> list[Node | str]:
        children: list[Node | str] = list(element.children)
        tag = element.tag
        if tag == "img" and not in_prose:  # old pages draw fractions as pictures
            described = element.attr("alt") or ""
            return [f" {described}"] if kind_of(described) == Kind.NUMBER else []
        if tag == "sup" and element.find("a", href=True):  # a footnote, even after "10"
            return [NOTE, *children, END]
        if tag in _MATHML:
            parts = [child for child in children if isinstance(child, Element)]
            before, between, after = _MATHML[tag]
            return [EDGE, before, *parts[:1], between, *parts[1:], after]
        if tag == "pre" and in_prose:
            return [element.text.replace("\n", BREAK)]
        return children

    def _read_as_sheets(self, element: Element, in_prose: bool) -> bool:
        if element.tag == "pre":
            return in_prose and self._read_block(element)
        if element.tag != "table":
            return False
        is_cut = self._is_cut(element)
        if is_cut and not self.sheets:
            raise TablegenError(
                say(
                    "the <table> on line {line} is never closed; is the file cut short?",
                    line=element.source_line,
                )
            )
        if self._is_frame(element) or not (in_prose or self._has_columns(element)):
            return False
        count = len(self.sheets)
        self._read_table(element)
        for last in self.sheets[count:][-1:] if is_cut else []:
            last.faults = {len(last.text) - 1: CUT_SHORT}
        return True

    def _is_cut(self, table: Element) -> bool:
        location = table.source_location
        return not self._is_whole and location is not None and not location.end_tag

    def _has_columns(self, table: Element) -> bool:
        """Inside a cell, a table of one column only stacks lines."""
        return any(len(cells) > 1 for cells in own_rows(table, self._styles))

    def _is_frame(self, table: Element) -> bool:
        """A table that lays out a page, or draws a border around other tables."""
        if not any(map(self._has_columns, table.iter_elements("table"))) and not table.find("pre"):
            return False
        cells = (cell for row in own_rows(table, self._styles) for cell in row)
        return is_frame(cell.text.strip() for cell in cells if not cell.find("table"))

    def _read_table(self, table: Element) -> None:
        check_depth(self._depth + 1)
        above, position = self.prose[:], len(self.sheets)
        self.prose.clear()
        self._depth += 1
        rows = form_rows(table, self._styles, self._cell)
        captions = [self._cell(c).text for c in shown_children(table, self._styles, "caption")]
        self._depth -= 1
        sheets = [sheet for part in parts_of(rows) if (sheet := lay_out(part, encode))]
        if not sheets:
            self.prose += above
            return
        sheets[0].caption = " ".join(captions)
        put_under(lead_of("".join(above)), sheets[0])
        for sheet in sheets:
            sheet.caption = sheets[0].caption
        self.sheets[position:position] = sheets

    def _cell(self, element: Element) -> Cell:
        marked: list[str] = []
        if not self._styles.look(element).hidden:
            self.walk(element, marked)
        printed = partial(self._source.printed, element)
        cell = Cell(element.source_line or 1, lines_of("".join(marked)), printed)
        if not cell.text and not element.find() and (inside := self._source.inside(element)):
            cell.gap = inside[0]
        return cell

    def _read_block(self, element: Element) -> bool:
        if self._read_text is None or element.select_one("table, pre"):
            return False
        block = Preformatted(element, self._source)
        sheets = read_block(block.text, self._read_text, block.line_at, block.in_page)
        if sheets:
            put_under(lead_of("".join(self.prose)), sheets[0])
            self.prose.clear()
        self.sheets += sheets
        return bool(sheets)
