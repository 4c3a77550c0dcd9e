"""Column widths, type size and row pitch of a table on paper, shared by LaTeX and Typst."""

from dataclasses import dataclass
from functools import lru_cache

from tablegen.publish.document import Document, Drawing, Figure, Inline, Paper, Table, Terms, flat

TEXT_WIDTH = {"a4": 481.0, "letter": 498.0}  # points, inside margins of 20 mm
ROOM_ON_A_PAGE = {"a4": 680.0, "letter": 630.0}  # the text's height, less four lines of caption
_SIZE = 9.5
_CAPTION_LETTERS = 108
_CROWDED = 8.2
_GUTTER = 0.8  # ems between the contents of two columns
_LEAST_UNIT = 4.0  # ems, so that the units of one legend stand under those of the last
_WRAP_HEADINGS, _WRAP_WORDS = 6.2, 24.0  # ems, beyond which words wrap


@dataclass(frozen=True)
class Measures:
    widths: list[float]  # points
    size: float
    pitch: float
    crowded: bool  # so wide that its type had to be made much smaller
    may_wrap: bool  # else each row of its body is one line high


@lru_cache(maxsize=16_384)
def _ems(text: str) -> float:
    """A little more than the widest of the fonts takes."""
    narrow = sum(text.count(c) for c in ".,;:()/ il\u202f\u00a0⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
    wide = sum(c.isupper() or c in "m=×−%∞w" or c > "\u2e00" for c in text)
    return 0.53 * len(text) - 0.2 * narrow + 0.3 * wide


@lru_cache(maxsize=1024)
def _heading_ems(content: Inline) -> float:
    text = "".join(run.text for run in content)
    if any(run.style for run in content) or "\u00a0" in text or "×" in text:
        return _ems(text)
    return max(min(_ems(text), _WRAP_HEADINGS), *(_ems(word[:14]) for word in text.split(" ")))


def has_long_caption(block: Table | Drawing | Figure) -> bool:
    """Its conditions then take a line of their own."""
    return bool(block.caption) and len(flat(block.caption + block.conditions)) > _CAPTION_LETTERS


def usual_pitch(table: Table) -> float:
    """The longer a table that shares its page with text, the closer its rows."""
    rows = 0 if table.anchors else len(table.rows)
    return 13.5 if rows < 12 else 12.4 if rows <= 35 else 11.3


def measure(table: Table, paper: Paper, breadth: float = 1.0) -> Measures:
    """`breadth` is how much wider than usual the font runs."""
    ems = [
        _GUTTER
        + max(
            min(_ems(c.before + c.text + c.sign + c.after), _WRAP_WORDS) + _heading_ems(c.heading)
            for c in column
        )
        for column in zip(*table.rows, strict=True)
    ]
    for row in reversed(table.header):
        start = 0
        for heading in row:
            spanned = range(start, start := start + heading.span)
            short = _GUTTER + 0.92 * _heading_ems(heading.content) - sum(ems[c] for c in spanned)
            for column in spanned if short > 0 else ():
                ems[column] += short / heading.span
    ems = [breadth * em for em in ems]
    room, lines = TEXT_WIDTH[paper], len(table.rows) + len(table.header) + 1.5 * len(table.notes)
    lines += has_long_caption(table)
    fitted = ROOM_ON_A_PAGE[paper] / lines
    pitch = min(fitted, usual_pitch(table)) if fitted >= 9.2 else 12.0
    size = min(_SIZE, room / sum(ems), 0.87 * pitch)
    spare = (room - size * sum(ems)) / len(ems)
    if len(ems) < 5:  # a narrow table is easier to read than one stretched over the page
        spare = min(spare, 40.0)
    widths = [size * em + spare for em in ems]
    if table.slots:  # the folds of one row share their columns, if each has room in them
        slot = (room - size * ems[0]) / (table.slots - 1)
        if slot >= size * max(ems[1:]):
            widths = [size * ems[0], *[slot] * (len(ems) - 1)]
    tenths = [int(10 * width) / 10 for width in widths]
    crowded = room < _CROWDED * sum(ems)
    texts = (cell.text for row in table.rows for cell in row if cell.value is None)
    may_wrap = crowded or bool(table.worded) or any(len(text) > 1 for text in texts)
    return Measures(tenths, int(10 * size) / 10, round(pitch, 1), crowded, may_wrap)


def term_widths(terms: Terms) -> tuple[int, int]:
    """The points that the symbols and the units take."""
    symbols = max(_ems(flat(term.symbol).replace("_", "")) for term in terms.entries)
    units = max(_LEAST_UNIT, *(_ems(term.unit) for term in terms.entries))
    return round(_SIZE * (0.7 + min(symbols, 8))), round(0.92 * _SIZE * min(units, 8))


def ornament_depth(document: Document) -> int:
    """The points that the title page can spare for the curves above its title."""
    taken = 300 + 26 * len(document.subtitle) + 95 * bool(document.logo or document.publisher)
    taken += (50 + 16 * document.entries) * document.is_short
    return int(max(20, min(ROOM_ON_A_PAGE[document.paper] + 45 - taken, 250)))
