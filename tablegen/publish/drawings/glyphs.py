"""The outlines of the booklet's letters, from the fonts that Typst holds.

Lettering is drawn as outlines so that it is the same in every format, and so that no number of a
drawing is text that `verify` could take for a table's.
"""

import re
import string
import unicodedata
from functools import cache
from typing import Any, Literal, NamedTuple

Face = Literal["upright", "italic", "variable"]

EM = 1000  # units of an outline

_FONTS: dict[Face, str] = {
    "upright": 'font: "Libertinus Serif"',
    "italic": 'font: "Libertinus Serif", style: "italic"',
    "variable": 'font: ("New Computer Modern Math", "Libertinus Serif")',
}
# Set along with a face's first letter, since one run of Typst costs as much as fifty letters.
_USUAL: dict[Face, str] = {
    "upright": string.ascii_letters + string.digits + " \u00a0\u202f.,:;'’()/=+-−×%°²³⁴⁵⁶⁷⁸éèàêÉΔ≥",
    "italic": "",
    "variable": "BDHJLPQSVabdghklmnpqruzαθλρ",
}
# Other scripts join or reorder their letters, and need the machine's fonts.
OTHER_SCRIPTS = "\u0590-\u1dff\u2c00-\U0010ffff"
_PIECE = re.compile(
    rf"[{OTHER_SCRIPTS}](?:[{OTHER_SCRIPTS} ]*[{OTHER_SCRIPTS}])?|.[\u0300-\u036f]*", re.DOTALL
)


class Glyph(NamedTuple):
    advance: float
    svg: str  # elements with no colour of their own, standing on y = 0


_known: dict[tuple[Face, str], Glyph] = {}


def legible(text: str) -> str:
    """With a space for whatever has no shape, such as a line break or a mark of direction."""
    return "".join(c if c.isprintable() or c in "\u00a0\u202f" else " " for c in text)


def glyphs(text: str, face: Face) -> list[Glyph]:
    """One for each letter, or for each phrase of a script that must be set whole."""
    pieces = _PIECE.findall(unicodedata.normalize("NFC", legible(text)))
    if any((face, piece) not in _known for piece in pieces):
        missing = [p for p in dict.fromkeys([*pieces, *_USUAL[face]]) if (face, p) not in _known]
        for foreign in (False, True):
            some = [p for p in missing if bool(re.match(f"[{OTHER_SCRIPTS}]", p)) == foreign]
            if some:
                pages = _set(some, face, foreign)
                _known.update({(face, p): _glyph(svg) for p, svg in zip(some, pages, strict=True)})
    return [_known[face, piece] for piece in pieces]


@cache
def _fonts(of_the_machine: bool) -> Any:
    import typst

    return typst.Fonts(include_system_fonts=of_the_machine)


def fitted_pages(source: str, form: Literal["svg", "pdf"], foreign: bool = False) -> list[bytes]:
    """Pages that are just as large as what they hold."""
    import typst

    page = (
        "#set document(date: none)\n#set page(width: auto, height: auto, margin: 0pt, fill: none)"
    )
    made = typst.compile(
        f"{page}\n{source}".encode(),
        format=form,
        font_paths=_fonts(foreign),
        ignore_system_fonts=not foreign,
    )
    return made if isinstance(made, list) else [made]


def _set(pieces: list[str], face: Face, foreign: bool) -> list[bytes]:
    style = f'#set text({_FONTS[face]}, size: {EM}pt, top-edge: "baseline", overhang: false)\n'
    texts = map(_as_in_equations, pieces) if face == "variable" else pieces
    codes = ("".join(f"\\u{{{ord(character):x}}}" for character in text) for text in texts)
    return fitted_pages(style + "#pagebreak()".join(f'#box("{c}")' for c in codes), "svg", foreign)


def _as_in_equations(letter: str) -> str:
    """Unicode's mathematical italic, in which α cannot be taken for a."""
    name = re.sub(r"^(?:LATIN|GREEK) (\w+) LETTER", r"\1", unicodedata.name(letter[0], ""))
    try:
        return unicodedata.lookup(f"MATHEMATICAL ITALIC {name}") + letter[1:]
    except KeyError:
        return "ℎ" if letter == "h" else letter


def _glyph(page: bytes) -> Glyph:
    svg = page.decode()
    outlines = dict(re.findall(r'<symbol id="(\w+)"[^>]*>\s*<path d="([^"]*)"', svg))

    def path(use: re.Match[str]) -> str:
        given = dict(re.findall(r'(\w+)="#?([^"]*)"', use[0]))
        x, y = given.get("x", "0"), given.get("y", "0")
        moved = f' transform="translate({x} {y})"' * ((x, y) != ("0", "0"))
        outline = re.sub(r" (?=[-A-Za-z])|(?<=[A-Za-z]) ", "", outlines.get(given["href"], ""))
        return f'<path{moved} d="{outline}"/>' * bool(outline)

    head, _, rest = svg.partition(">")
    body = re.sub(r"<use [^>]*/>", path, re.split("<defs|</svg>", rest)[0])
    advance = float(re.findall(r'viewBox="\S+ \S+ (\S+)', head)[0])
    return Glyph(advance, re.sub(r' class="[^"]*"|\n\s*', "", body) * ("<path" in body))
