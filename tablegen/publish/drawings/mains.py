"""A full pipe, the head line of a main, and pipes in parallel."""

from itertools import pairwise

from tablegen.publish.drawings.canvas import BLUE, INK, RUST, WHITE, Pen
from tablegen.publish.drawings.geometry import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    bezier,
    flipped,
    rectangle,
)
from tablegen.publish.drawings.sketch import (
    AXIS,
    CENTRE,
    HIDDEN,
    THIN,
    WALL,
    Sketch,
)
from tablegen.tables.definition import Wording


def _piezometer(s: Sketch, foot: complex, level: complex) -> None:
    s.fill(WHITE, rectangle(foot - 2.2, level + 2.2 + 9j))
    s.water(rectangle(foot - 2.2 - 1j, level + 2.2))
    s.stroke(Pen(INK, 0.7), *([foot + dx + 0.6j, level + dx + 9j] for dx in (-2.2, 2.2)))


def full_pipe(s: Sketch) -> None:
    length, half = 160, 12
    high, low = 70j, length + 42j
    s.duct([-28, length + 28], half)
    s.stroke(CENTRE, [-34, 52], [116, length + 34])
    s.flow(56, 88)
    s.symbol("Q, V", 89, RIGHT, BLUE)
    s.dimension(-half * 1j - 14, half * 1j - 14, "D", RIGHT, along=0.74)
    s.dimension(-(half + WALL) * 1j, length - (half + WALL) * 1j, "L", DOWN, away=10)
    for level in (high, low):
        _piezometer(s, level.real + (half - 1) * 1j, level)
    s.stroke(HIDDEN, [high, high + length + 18.5])
    s.stroke(THIN, [low + 4, low + 18.5])
    s.dimension(low + 16, high + length + 16, "J\u202fL", RIGHT)
    s.stroke(Pen(BLUE, 1.2), [high, low])
    s.note(Wording("piezometric line", "ligne piézométrique"), (high + low) / 2, DOWN - 0.3, BLUE)


def bernoulli(s: Sketch) -> None:
    """One bore throughout, so the two lines are parallel."""
    length, kinetic = 250, 26j

    def axis(x: float) -> complex:
        return complex(x, 50 - 16 * x / length)

    def head(x: float) -> complex:
        return complex(x, 156 - 38 * x / length)

    s.duct([axis(-18), axis(length + 18)], 8)
    s.stroke(CENTRE, [axis(-24), axis(96)], [axis(150), axis(length + 24)])
    s.flow(axis(102), axis(130))
    s.symbol("V", axis(131), RIGHT, BLUE)
    s.stroke(AXIS, [-62, length + 40])
    s.note(Wording("datum", "plan de référence"), length / 2, UP)
    for number, x, side in ((1, 0, LEFT), (2, length, RIGHT)):
        level = head(x) - kinetic
        _piezometer(s, axis(x) + 7j, level)
        s.stroke(HIDDEN, [x, axis(x) - 13j])
        s.symbol(str(number), x - 1j, DOWN, INK)
        levels = [complex(x), axis(x), level, head(x)]
        heights = (f"z_{number}", f"p_{number}\u202f/\u202fρg", f"V_{number}²\u202f/\u202f2g")
        s.stroke(THIN, *([at + 4 * side, at + 34.5 * side] for at in levels[1:]))
        for (low, high), text in zip(pairwise(levels), heights, strict=True):
            s.dimension(low + 32 * side, high + 32 * side, text, side)
        s.dot(axis(x))
        s.symbol(f"H_{number}", head(x) + 2j, UP, RUST)
    s.stroke(HIDDEN, [head(0), head(0) + length + 34.5])
    s.dimension(head(length) + 32, head(0) + length + 32, "Δh", RIGHT)
    s.note(Wording("head with no friction", "charge sans frottement"), head(0) + length / 2, UP)
    lines = (
        (0, RUST, Wording("head line", "ligne de charge")),
        (kinetic, BLUE, Wording("piezometric line", "ligne piézométrique")),
    )
    for lower, colour, name in lines:
        s.stroke(Pen(colour, 1.2), [head(0) - lower, head(length) - lower])
        for x in (0, length):
            s.dot(head(x) - lower, colour)
        s.note(name, head(length / 2) - lower, DOWN - 0.15, colour)


def _parallel(s: Sketch, first: str, second: str) -> None:
    """Between two nodes."""
    faces, island = [], []
    for side, bore, text in ((UP, 7, first), (DOWN, 11, second)):
        outer = [
            -98 + 6 * side,
            *bezier(-72 + 6 * side, -66 + (22 + bore) * side, -36 + (22 + bore) * side),
        ]
        inner = bezier(-60, -60 + 22 * side, -36 + 22 * side)
        way = 1 if side == UP else -1
        faces.append([*outer, *flipped(outer)][::way])
        island += [*inner, *flipped(inner)][::way][:-1]
        s.symbol(text, (22 + bore + WALL + 1) * side, side)
    s.water([*faces[0], *faces[1]])
    s.fill(WHITE, island, behind=True)
    s.wall(*faces, [*island, island[0]][::-1])
    for y in (25.5j, -27.5j):
        s.flow(y - 12, y + 12)
    for x in (-83, 83):
        s.flow(x - 11, x + 11)
        s.symbol("Q", x + 11j, UP, BLUE)
    s.note(Wording("same length, same loss", "même longueur, même perte"), 0, width=60)


def parallel_units(s: Sketch) -> None:
    _parallel(s, *(f"D_{n},  Q\u202fu_{n}\u202f/\u202f(u_1 + u_2)" for n in (1, 2)))


def parallel_flows(s: Sketch) -> None:
    _parallel(s, "D_1,  Q_1", "D_2,  Q − Q_1")
