"""Pages of the water tables, printed with misprints, then scanned or photographed."""

import io
import json
import random
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
import typst
from PIL import Image

REFERENCE = Path(__file__).resolve().parents[1] / "reference" / "water-head-loss.tsv"
HEADER_ROWS = 3
LOOK_ALIKES = dict(
    zip(
        "0123456789", ["689", "74", "73", "85", "19", "36", "085", "12", "3690", "048"], strict=True
    )
)

# The faces are those that come with Typst.
STYLES = {
    "book": ('"New Computer Modern"', "lining", "(x, y) => (left: if x > 0 { 0.4pt })"),
    "old": ('"Libertinus Serif"', "old-style", "none"),
    "grid": ('"DejaVu Sans Mono"', "lining", "0.4pt"),
}
PROSE = (
    "The loss of head in a full pipe follows from its bore, its roughness and the flow, by the "
    "equation of Colebrook. The table below gives it for water at 10 degrees, with the mean speed. "
    "Between two flows, the loss may be taken to grow as the square of the flow, and the speed in "
    "proportion to it; outside the table, the equation itself must be solved."
)


@dataclass(frozen=True)
class Wear:
    """What happens between the press and the file."""

    dots: int = 200  # to the inch
    skew: float = 0  # degrees
    keystone: float = 0  # the share by which the top and the right are narrower
    shadow: float = 0  # the share of light that one corner loses
    blur: float = 0  # pixels
    noise: float = 0  # grey levels
    quality: int | None = None  # of JPEG; none for PNG
    is_bilevel: bool = False


WEARS = {
    "scan": Wear(200, 1.5, blur=0.8, noise=4, quality=50),
    "photograph": Wear(260, -4, keystone=0.08, shadow=0.55, blur=1.3, noise=6, quality=45),
    "photocopy": Wear(150, 0.7, blur=0.7, noise=14, is_bilevel=True),
}


def water_pages() -> list[list[list[str]]]:
    """As the Formulaire has them, less the one misprint that it has."""
    text = REFERENCE.read_text(encoding="utf-8").replace("12,834\t0,65", "12,834\t0,66")
    return [[line.split("\t") for line in page.splitlines()] for page in text.split("\n\n")]


def with_misprints(
    rows: list[list[str]], count: int, rng: random.Random
) -> tuple[list[list[str]], dict[str, str]]:
    """One digit each, but not the last, and every other a look-alike. Gives each right text too."""
    rows, planted = [row.copy() for row in rows], {}
    cells = [
        (r, c) for r in range(HEADER_ROWS, len(rows)) for c, t in enumerate(rows[r]) if c and t
    ]
    for index, (r, c) in enumerate(rng.sample(cells, count)):
        right = rows[r][c]
        at = rng.choice([at for at, character in enumerate(right[:-1]) if character.isdigit()])
        others = LOOK_ALIKES[right[at]] if index % 2 else "0123456789".replace(right[at], "")
        rows[r][c] = (
            right[:at] + rng.choice(others.replace("0", "" if at == 0 else "0")) + right[at + 1 :]
        )
        planted[rows[r][c]] = right
    return rows, planted


def printed(
    rows: list[list[str]], style: str, dots: int, title: str, header: int = 1, *, prose: bool = True
) -> np.ndarray:
    """A page of prose and a table, in grey. A heading spans the blanks that follow it."""
    font, figures, stroke = STYLES[style]
    cells = []
    for index, row in enumerate(rows):
        for column, text in enumerate(row):
            span = 1
            while index < header - 1 and column and text and row[column + span :][:1] == [""]:
                span += 1
            if text or index >= header - 1 or not column:
                align = "center" if index < header else "right"
                literal = json.dumps(text, ensure_ascii=False)
                cells.append(f"table.cell(colspan: {span}, align: {align}, {literal})")
        cells += ["table.hline()"] * (index in (header - 1, len(rows) - 1))
    source = f"""#set page(width: auto, height: auto, margin: 16mm)
#set text(font: {font}, size: {8 if style == "grid" else 9.5}pt)
#set text(number-type: "{figures}", number-width: "tabular")
#let body = table(columns: {len(rows[0])}, stroke: {stroke}, inset: (x: 5pt, y: 2.6pt),
  table.hline(), {", ".join(cells)})
#context block(width: measure(body).width)[
  #par(justify: true)[{PROSE * prose}]
  #align(center, {json.dumps(title)})
  #body
]"""
    data = typst.compile(source.encode(), format="png", ppi=dots, ignore_system_fonts=True)
    return np.asarray(Image.open(io.BytesIO(data)).convert("L"))


def worn(page: np.ndarray, wear: Wear, seed: int = 0) -> bytes:
    """The bytes of an image file."""
    height, width = page.shape
    corners = np.array([[0, 0], [width, 0], [width, height], [0, height]], np.float32)
    k = wear.keystone / 2
    moved = corners + np.array([[k, 0], [-k, k / 2], [0, -k / 2], [0, 0]]) * (width, height)
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), wear.skew, 1)
    moved = moved @ turn[:, :2].T + turn[:, 2]
    moved -= moved.min(axis=0)
    matrix = cv2.getPerspectiveTransform(corners, moved.astype(np.float32))
    size = tuple(moved.max(axis=0).astype(int).tolist())
    desk = 70 if wear.keystone else 255
    image = cv2.warpPerspective(page, matrix, size, flags=cv2.INTER_CUBIC, borderValue=desk).astype(
        float
    )
    if wear.blur:
        image = cv2.GaussianBlur(image, (0, 0), wear.blur)
    down, across = (np.linspace(0, 1, length) for length in image.shape)
    light = 1 - wear.shadow * (down[:, None] + across) / 2
    noise = np.random.default_rng(seed).normal(0, wear.noise, image.shape)
    image = np.clip((20 + 0.86 * image) * light + noise, 0, 255).astype(np.uint8)
    picture, stream = Image.fromarray(image > 165 if wear.is_bilevel else image), io.BytesIO()
    picture.save(stream, "JPEG" if wear.quality else "PNG", quality=wear.quality)
    return stream.getvalue()


def water_scan(rows: list[list[str]], style: str, wear: Wear, seed: int = 0) -> bytes:
    return worn(
        printed(rows, style, wear.dots, "Table 4. Head loss of water", HEADER_ROWS), wear, seed
    )
