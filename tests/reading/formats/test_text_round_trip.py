"""Tables drawn at random, in each way that people type them, must read back as they were."""

import random

import pytest

from tablegen.reading.formats.text import read_text

PROSE = "The flow of water in pipes was studied, in 1857, by many engineers of the time.\n"
NOTATIONS = [
    "{:.2f}".format,
    "{:.0f}".format,
    "{:,.1f}".format,
    "{:.3e}".format,
    "{:.4g}".format,
    lambda value: f"{value:.2f}".replace(".", ","),
    lambda value: f"{value:,.1f}".replace(",", " "),
]


def table(chance, blanks=True, thousands=True):
    width, height = chance.randint(2, 7), chance.randint(4, 12)
    notation = chance.choice(NOTATIONS if thousands else NOTATIONS[:-1])
    heading = chance.choice([lambda c: f"{5 * c}", lambda c: "abcdefg"[c] * 3, lambda c: f"{c}.5"])
    rows = [["Head", *map(heading, range(1, width))]]
    power = chance.uniform(1, 3)
    for r in range(1, height + 1):
        rows.append([f"{3 * r}", *(notation(1.3 * (r + c) ** power * c) for c in range(1, width))])
    for row in rows[2:-1] if blanks and width > 3 else ():
        row[chance.randrange(1, width)] *= chance.random() < 0.7
    return rows


def padded(rows, justify):
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [list(map(justify, row, widths)) for row in rows]


def spaced(chance):
    rows = table(chance)
    gap = " " * chance.randint(2, 6)
    cells = padded(rows, chance.choice([str.rjust, str.ljust, str.center]))
    cells[0] = padded(rows, chance.choice([str.rjust, str.ljust, str.center]))[0]
    lines = [gap.join(row).rstrip() for row in cells]
    under = [[], [""], ["-" * len(lines[-1])], [gap.join("=" * len(cell) for cell in cells[0])]]
    return rows, [lines[0], *chance.choice(under), *lines[1:]]


def tight(chance):
    rows = table(chance, thousands=False)
    return rows, [" ".join(row).rstrip() for row in padded(rows, str.rjust)]


def unaligned(chance):
    rows = table(chance, blanks=False, thousands=False)
    return rows, list(map(chance.choice([" ", "  "]).join, rows))


def boxed(chance):
    rows = table(chance)
    bar, edge = chance.choice(["|", " | ", " │ ", " || "]), chance.choice(["", "|"])
    cells = padded(rows, chance.choice([str.rjust, str.ljust, str.center]))
    lines = [edge + bar.join(row) + edge for row in cells]
    rule = "".join("+" if character in "|│" else "-" for character in lines[0])
    lines[2] = " " + lines[2]
    if len(bar) > 1:
        lines[3] = lines[3].replace(bar, " " * len(bar), chance.choice([1, 9]))
    return rows, [rule, lines[0], rule, *lines[1:], rule]


def markdown(chance):
    rows = table(chance)
    lines = ["| " + " | ".join(row) + " |" for row in rows]
    return rows, [lines[0], "|" + "---|" * len(rows[0]), *lines[1:]]


def delimited(chance):
    rows, separator = table(chance), chance.choice(",;\t")
    return rows, [separator.join(f'"{c}"' if separator in c else c for c in row) for row in rows]


STYLES = [spaced, tight, unaligned, boxed, markdown, delimited]


def document(style, seed):
    chance = random.Random(seed)
    rows, lines = style(chance)
    prose = PROSE * chance.choice([0, 40])
    return rows, f"{prose}\nTable 4. Flows\n\n" + "\n".join(lines) + f"\n\n{prose}"


def filled_rows(text):
    (sheet,) = read_text(text)
    return sheet, [row for row in sheet.text.tolist() if any(row)]


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.long
def test_a_table_reads_back_as_it_was_drawn(style):
    for seed in range(60):
        rows, text = document(style, seed)
        sheet, read = filled_rows(text)
        assert (read, sheet.caption, sheet.faults) == (rows, "Table 4. Flows", {}), text


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.long
def test_an_edit_changes_one_cell_and_no_other(style):
    for seed in range(30):
        rows, text = document(style, seed)
        rows[-1][1] = ("7" + rows[-1][1], rows[-1][1][:-1] + "7", "7")[seed % 3].replace("7", "8")
        sheet = filled_rows(text)[0]
        last = max(index for index, row in enumerate(sheet.text) if row[0])
        ((start, end, new),) = sheet.editor(last, {1: rows[-1][1]})
        edited = text[:start] + new + text[end:]
        assert filled_rows(edited)[1] == rows, edited
