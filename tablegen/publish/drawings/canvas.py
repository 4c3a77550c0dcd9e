"""Lines, areas and labels, and their SVG and PDF. The same marks always give the same bytes."""

import html
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from tablegen.publish.document import Drawing, Form, Inline
from tablegen.publish.drawings.geometry import Box, Path, unit
from tablegen.publish.drawings.glyphs import EM, fitted_pages, legible
from tablegen.publish.drawings.lettering import Text

# The booklet's colours
INK, BLACK, SOFT, RUST, WHITE = "#17455f", "#1c2226", "#56626a", "#b4501e", "#fff"
BLUE, GREEN = "#2673a3", "#3c7a4a"

GAP = 2.2  # between a label and what it names


class Pen(NamedTuple):
    colour: str
    width: float
    dashes: str = ""


class Label(NamedTuple):
    text: Text
    box: Box
    colour: str = BLACK
    rising: bool = False  # read from the foot of the page upwards

    @classmethod
    def beside(
        cls, text: Text, at: complex, side: complex, colour: str = BLACK, rising: bool = False
    ) -> "Label":
        """Clear of a line through `at` that is square to `side`; with no side, centred on `at`."""
        half = complex(*(text.width, text.height)[:: -1 if rising else 1]) / 2
        if side:
            way = unit(side)
            at += way * (GAP + abs(way.real) * half.real + abs(way.imag) * half.imag)
        return cls(text, Box.around((at - half, at + half)), colour, rising)

    @classmethod
    def starting(cls, text: Text, at: complex, colour: str = BLACK) -> "Label":
        """`at` is the middle of its left side."""
        return cls.beside(text, at + text.width / 2, 0, colour)


class Mark(NamedTuple):
    paths: list[Path]
    pen: Pen | None = None
    fill: str = ""
    behind: bool = False  # a label may stand on it


@dataclass
class Canvas:
    """What is drawn later covers what was drawn before; labels come last."""

    marks: list[Mark] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    origin: complex = 0j  # added to all that is drawn, to set views side by side
    page: Box | None = None  # if none, just what is drawn

    def stroke(self, pen: Pen, *paths: Path, behind: bool = False) -> None:
        self._add(paths, pen, "", behind)

    def fill(self, colour: str, *paths: Path, pen: Pen | None = None, behind: bool = False) -> None:
        self._add([[*path, path[0]] for path in paths], pen, colour, behind)

    def _add(
        self, paths: "list[Path] | tuple[Path, ...]", pen: Pen | None, fill: str, behind: bool
    ) -> None:
        moved: list[Path] = [[point + self.origin for point in path] for path in paths]
        if self.marks and self.marks[-1][1:] == (pen, fill, behind) and not fill:
            self.marks[-1].paths.extend(moved)
        elif moved:
            self.marks.append(Mark(moved, pen, fill, behind))

    def write(self, *labels: Label) -> None:
        for label in labels:
            box = Box.around(corner + self.origin for corner in label.box.corners)
            self.labels.append(label._replace(box=box))

    @property
    def bounds(self) -> Box:
        if self.page:
            return self.page
        paths = [path for mark in self.marks for path in mark.paths]
        paths += [label.box.corners for label in self.labels]
        return Box.around(point for path in paths for point in path).grown(1.5)

    def svg(self, title: str) -> str:
        box = self.bounds
        shapes: dict[str, int] = {}
        body = [*map(_mark, self.marks), *(_label(label, shapes) for label in self.labels)]
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{box.width:.2f}pt"'
            f' height="{box.height:.2f}pt" stroke-linejoin="round"'
            f' viewBox="{box.left:.2f} {-box.top:.2f} {box.width:.2f} {box.height:.2f}">'
            f"<title>{html.escape(legible(title))}</title><defs>"
            + "".join(f'<g id="c{number}">{shape}</g>' for shape, number in shapes.items())
            + f"</defs>{''.join(body)}</svg>"
        )

    def drawing(
        self, name: str, alt: str, caption: Inline = (), conditions: Inline = ()
    ) -> Drawing:
        @cache
        def draw(form: Form) -> bytes:
            return self.svg(alt).encode() if form == "svg" else as_pdf(draw("svg"))

        box = self.bounds
        size = round(box.width, 2), round(box.height, 2)
        return Drawing(name, caption, alt, *size, draw, conditions)


def as_pdf(svg: bytes) -> bytes:
    quoted = svg.decode().replace("\\", "\\\\").replace('"', '\\"')
    return fitted_pages(f'#image(bytes("{quoted}"), format: "svg")', "pdf")[0]


def _point(point: complex) -> str:
    return f"{round(point.real, 2) + 0:g} {0 - round(point.imag, 2):g}"


def _mark(mark: Mark) -> str:
    end = "Z" * bool(mark.fill)
    data = "".join(f"M{' '.join(map(_point, path))}{end}" for path in mark.paths)
    style = f'fill="{mark.fill or "none"}"'
    if pen := mark.pen:
        style += f' stroke="{pen.colour}" stroke-width="{pen.width:g}"'
        style += f' stroke-dasharray="{pen.dashes}"' * bool(pen.dashes)
    return f'<path {style} d="{data}"/>'


def _label(label: Label, shapes: dict[str, int]) -> str:
    """`shapes` numbers the outlines, each of which is defined once."""
    box, uses = label.box, []
    for glyph, at, size in label.text.letters:
        if glyph.svg:
            number, scale = shapes.setdefault(glyph.svg, len(shapes)), f"{size / EM:.4g}"
            uses.append(
                f'<use href="#c{number}" transform="matrix({scale} 0 0 {scale} {_point(at)})"/>'
            )
    corner = complex(box.right if label.rising else box.left, box.bottom)
    place = f"translate({_point(corner)})" + " rotate(-90)" * label.rising
    return f'<g fill="{label.colour}" transform="{place}">{"".join(uses)}</g>'
