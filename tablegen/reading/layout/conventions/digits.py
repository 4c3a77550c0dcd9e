"""Digits that a printer leaves out, since the reader carries them on from the last full number.

Each convention must make a series far smoother than it reads without, and must show in several
cells: a lone number that lacks its point is a misprint.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial, reduce
from itertools import combinations
from operator import itemgetter

import numpy as np

from tablegen.messages import say
from tablegen.reading.cells import Grid
from tablegen.reading.layout.blocks import Block
from tablegen.reading.layout.conventions.differences import difference_columns
from tablegen.reading.layout.reading import Reading
from tablegen.tables.numbers import read_number

Completion = Callable[[Sequence[str]], dict[int, str]]  # from texts to the numbers that some mean

_PLAIN = re.compile(r"(?P<star>\*\s?)?(?P<figures>[-−]?[\d ]*[.,·]?[\d ]*\d)(?P<rest>\u0304?)")
_FRACTION = re.compile(r"(?:\d+[/⁄]\d+|[¼-¾⅐-⅞])\"?")
_RUN_IN = re.compile(r"(\d{2,4})[/⁄](2|4|8|16|32|64)[\"”″]?")
_MINUTES = re.compile(r"(\d\d?)\s?['′’]?")
_WHOLE = re.compile(r"(\d+)(?:\s?([°º])|\.?$|[\s-]\d+[/⁄]|\s?[¼-¾⅐-⅞]|\")")
_GAUGE = re.compile(r"0{1,7}|[1-7]/0")
_WIDEST = 200  # columns
_HABIT = 3  # columns that show a convention, so that a few cells of each are enough
_ROUGHEST = 4  # times that a series may travel over its range, as it does with a few misprints


def leading_digits_omitted(reading: Reading) -> Iterator[Reading]:
    """A column runs .2955, 3240, 3523; or 1.0414, .0792, .1139."""
    completions = [partial(_with_leading_digits, marked=marked) for marked in (False, True)]
    yield from _down_columns(reading, completions, say("leading digits are carried down"))


def leading_digits_omitted_along_rows(reading: Reading) -> Iterator[Reading]:
    """A row of logarithms runs 30103, 125, 146; a star may mark where the lead has gone up."""

    def completed(block: Block) -> Block:
        columns = block.numeric_columns[1:_WIDEST]
        for texts in block.head.text[block.header_rows].tolist():  # these are short by nature
            differences = difference_columns(block, texts, columns)
            columns = [column for column in columns if column not in differences]
        cells = block.body[:, columns]
        found = _smoother(
            [partial(_with_leading_digits, marked=True)], cells.token.ravel().tolist(), least=0.5
        )
        width = len(columns)
        tokens = {(i // width, columns[i % width]): token for i, token in found.items()}
        return replace(block, body=block.body.standing_for(tokens)) if tokens else block

    if len(reading.parts[0].numeric_columns) > 4:
        yield from _proposed(
            reading, completed, say("leading digits are carried along the rows"), -1.5
        )


def whole_number_omitted(reading: Reading) -> Iterator[Reading]:
    """Labels run 1, 1/4, 1/2, 3/4, 2; or 1° 0′, 10′, 20′: each continues the whole number above."""
    if _holds(reading, r"[¼-¾⅐-⅞°º]|[/⁄]\d"):
        name = say("whole numbers are carried on")
        yield from _down_columns(reading, [_with_whole_numbers], name)


def whole_number_run_in(reading: Reading) -> Iterator[Reading]:
    """Sizes run 7/8, 1, 11/8, 11/4: the gap before each fraction was lost with its small type."""
    if _holds(reading, r"\d\d[/⁄]"):
        yield from _down_columns(reading, [_with_gaps], say("11/2 stands for 1 1/2"))


def signs_omitted(reading: Reading) -> Iterator[Reading]:
    """A column runs −40, 39, 38, up to a zero or a plus sign."""
    if _holds(reading, "[-−–]"):
        yield from _down_columns(reading, [_with_signs], say("a minus sign is carried down"))


def gauge_zeros(reading: Reading) -> Iterator[Reading]:
    """Gauges run 0000, 000, 00, 0, 1, or 4/0, 3/0, 2/0, 1/0, 1: each further zero is one less."""

    def completed(block: Block) -> Block:
        tokens = {
            (row, column): str(1 - (int(text[0]) if "/" in text else len(text)))
            for column in block.columns_in_use[:_WIDEST]
            if _has_gauges(texts := block.body.text[:, column].tolist())
            for row, text in enumerate(texts)
            if text != "0" and _GAUGE.fullmatch(text)
        }
        return replace(block, body=block.body.standing_for(tokens)) if tokens else block

    yield from _proposed(reading, completed, say("gauge 00 is −1, 000 is −2"), -0.5)


def _has_gauges(texts: list[str]) -> bool:
    return len(set(filter(_GAUGE.fullmatch, texts[:10] + texts[-10:]))) > 1


def _holds(reading: Reading, pattern: str) -> bool:
    """Whether any cell has the sign of a convention; most tables are spared it at a glance."""
    grids = (grid for part in reading.parts for grid in (part.head, part.body))
    return any(re.search(pattern, " ".join(grid.token.ravel().tolist())) for grid in grids)


def _proposed(
    reading: Reading, completed: Callable[[Block], Block], name: str, cost: float
) -> Iterator[Reading]:
    parts = [completed(part) for part in reading.parts]
    if any(new is not old for new, old in zip(parts, reading.parts, strict=True)):
        yield reading.then(parts, name, cost)


def _down_columns(
    reading: Reading, completions: Sequence[Completion], name: str
) -> Iterator[Reading]:
    """Down each column of the body, and along each row of the header."""

    def lines(grid: Grid) -> dict[tuple[int, int], str]:
        columns = grid.token.T[:_WIDEST].tolist()
        found = [_smoother(completions, texts, least=0) for texts in columns]
        is_a_habit = sum(map(bool, found)) >= _HABIT
        return {
            (index, line): token
            for line, (texts, own) in enumerate(zip(columns, found, strict=True))
            for index, token in (
                own if is_a_habit or not own else _smoother(completions, texts)
            ).items()
        }

    carried: dict[Block, dict[tuple[int, int], str]] = {part: {} for part in reading.parts}
    if len(reading.parts) > 1 and len({part.body.width for part in reading.parts}) == 1:
        homes = [(part, row) for part in reading.parts for row in range(len(part.body))]
        unfolded = reduce(Grid.above, (part.body for part in reading.parts))
        for (index, column), token in lines(unfolded).items():  # from one fold to the next
            carried[homes[index][0]][homes[index][1], column] = token

    def completed(block: Block) -> Block:
        down = lines(block.body) | carried[block]
        along = {(row, c): token for (c, row), token in lines(block.head.transposed()).items()}
        head, body = block.head.standing_for(along), block.body.standing_for(down)
        return replace(block, head=head, body=body) if down or along else block

    yield from _proposed(reading, completed, name, -1)


def _smoother(
    completions: Sequence[Completion], texts: Sequence[str], least: float = 0.25
) -> dict[int, str]:
    """The completion that leaves the series smoothest, if any shows in enough of its cells."""
    printed, tried = sum(map(bool, texts)), []
    for found in (completion(texts) for completion in completions if printed > 3):
        if len(found) < printed / 2:  # then one between two full numbers has lost its digit
            found = {i: token for i, token in found.items() if i - 1 in found or i + 1 in found}
        if len(found) >= max(least * printed, 3):
            tried.append((_roughness([found.get(i, t) for i, t in enumerate(texts)]), found))
    if not tried:
        return {}
    (way, stride), ((new_way, new_stride), found) = _roughness(texts), min(tried, key=itemgetter(0))
    smoother = new_way < way - 0.5 or new_stride < stride / 20 or new_way < 1.001 < way - 0.1
    return found if smoother and new_way <= max(_ROUGHEST, way / 4) else {}


def _roughness(texts: Sequence[str]) -> tuple[float, float]:
    """The way travelled over the range covered, which is 1 with no turn; and the longest step."""
    values = np.array([number.value for text in texts if (number := read_number(text))])
    values = values[np.isfinite(values)]
    if len(values) < 2 or not np.ptp(values):
        return np.inf, np.inf
    steps = np.abs(np.diff(values))
    return float(steps.sum() / np.ptp(values)), float(steps.max())


def _with_leading_digits(texts: Sequence[str], *, marked: bool) -> dict[int, str]:
    """With `marked`, a number that starts with its decimal mark may be short too."""
    found: dict[int, str] = {}
    if not any(text[:1] in "*.,·" or text.isdigit() for text in texts if text):
        return found
    full = previous = ""
    anchors: list[tuple[str, list[int]]] = []  # each full number, and the cells that it leads
    for index, text in enumerate(texts):
        if not (match := _PLAIN.fullmatch(text)):
            continue
        figures = match["figures"].replace(" ", "")
        short = len(figures) < len(full) and (figures.isdigit() or (marked and figures[0] in ".,·"))
        if not (short and _is_the_end_of(figures, full)):
            full = previous = figures
            anchors.append((figures, []))
            continue
        lead = previous[: -len(figures)]
        if match["star"] and not previous.endswith(figures) and figures < previous[len(lead) :]:
            lead = _one_more(lead)
        previous = lead + figures
        found[index] = previous + match["rest"]
        anchors[-1][1].append(index)
    if len(found) > 2 and len({texts[index] for index in found}) == 1:
        return {}  # a constant, or a zero for a blank
    return found | _past_misprinted_leads(anchors, found, texts) if found else {}


def _past_misprinted_leads(
    anchors: list[tuple[str, list[int]]], found: dict[int, str], texts: Sequence[str]
) -> dict[int, str]:
    """A lead far from those on both sides is a misprint, and is not carried on."""
    mended: dict[int, str] = {}
    for at, (full, cells) in enumerate(anchors):
        omitted = len(found[cells[0]]) - len(texts[cells[0]].lstrip("* ")) if cells else 0
        start = min(max(at - 1, 0), len(anchors) - 3)
        others = [
            other[:omitted] for other, _ in anchors[start : start + 3] if len(other) == len(full)
        ]
        if omitted > 0 and start >= 0 and len(others) == 3:
            own, usual = full[:omitted], sorted(others)[1]
            sizes = [int(re.sub(r"\D", "", lead) or 0) for lead in (own, usual, *others)]
            step = sorted(abs(a - b) for a, b in combinations(sizes[2:], 2))[0]
            if abs(sizes[0] - sizes[1]) > 1 + 2 * step:
                mended |= {index: usual + found[index][omitted:] for index in cells}
    return mended


def _is_the_end_of(figures: str, full: str) -> bool:
    """Shorter, with any mark in the same place, and leaving out no mere sign."""
    lead, end = full[: -len(figures)], full[-len(figures) :]
    same_shape = re.sub(r"\d", "0", end) == re.sub(r"\d", "0", figures)
    is_decimal = len(figures) > 1 or bool(re.search(r"[.,·]", lead))
    return is_decimal and same_shape and bool(lead.strip("-−"))


def _one_more(lead: str) -> str:
    """
    >>> _one_more("0.09"), _one_more("9.99"), _one_more(".9")
    ('0.10', '10.00', '1.0')
    """
    if not re.search("[0-8]", lead):  # the carry needs a place of its own
        lead = re.sub(r"^[-−]?", r"\g<0>0", lead)
    digits = iter(str(int(re.sub(r"\D", "", lead)) + 1).zfill(sum(map(str.isdigit, lead))))
    return re.sub(r"\d", lambda _: next(digits), lead)


def _with_signs(texts: Sequence[str]) -> dict[int, str]:
    found: dict[int, str] = {}
    minus = ""
    for index, text in enumerate(texts):
        if not (text and (minus or text[0] in "-−–") and (number := read_number(text))):
            continue
        if number.value <= 0 or text[0] == "+":
            minus = text[0] * (number.value < 0)
        else:
            found[index] = minus + text
    first = next((index for index, text in enumerate(texts) if text and text[0] in "-−–"), 0)
    return {} if _is_a_stray_sign(texts[max(first - 2, 0) : first + 1]) else found


def _is_a_stray_sign(texts: Sequence[str]) -> bool:
    """The last has the first minus sign of its column, and goes on from the others without it."""
    values = [number.value for text in texts if (number := read_number(text))]
    if len(values) < 3:
        return False
    a, b, c = values
    return abs(2 * b - a + c) < abs(2 * b - a - c) / 4


def _with_whole_numbers(texts: Sequence[str]) -> dict[int, str]:
    found: dict[int, str] = {}
    whole = degrees = ""
    for index, text in enumerate(texts):
        if whole and _FRACTION.fullmatch(text):
            found[index] = f"{whole} {text}"
        elif degrees and (minutes := _MINUTES.fullmatch(text)):
            found[index] = f"{degrees}° {minutes[1]}′"
        elif start := _WHOLE.match(text):
            whole, degrees = ("", start[1]) if start[2] else (start[1].lstrip("0"), "")
    return found


def _with_gaps(texts: Sequence[str]) -> dict[int, str]:
    found: dict[int, str] = {}
    for index, text in enumerate(texts):
        if (match := _RUN_IN.fullmatch(text)) and int(match[1]) > (bottom := int(match[2])):
            top = match[1]
            ways = (at for at in range(1, len(top)) if top[at] != "0" and int(top[at:]) < bottom)
            if (at := next(ways, 0)) and int(top[at:]) % 2:
                found[index] = f"{top[:at]} {text[at:]}"
    return found
