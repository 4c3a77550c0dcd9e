"""In any text format, a copy differs from its file only in the digits of cells that were wrong."""

import random
import re
from itertools import product

import pytest

import tablegen
from tests.support import savers
from tests.support.tables import GRID, grid, joined

SEEDS = range(6)
PLAIN = ["{}*", "{}†", "{} (a)"]
LAYOUTS = {  # how the rows are written, and what may stand around a number
    "commas.csv": (lambda rows: joined([f'"{c}"' if "," in c else c for c in r] for r in rows), []),
    "semicolons.csv": (lambda rows: joined(rows, ";"), ['"{}"']),
    "tabs.tsv": (lambda rows: joined(rows, "\t"), []),
    "aligned.txt": (lambda rows: savers.aligned([[c.rjust(16) for c in r] for r in rows]), []),
    "boxes.txt": (lambda rows: savers.boxed([[c.rjust(16) for c in r] for r in rows], 1), []),
    "table.md": (savers.markdown, ["**{}**", "_{}_", "`{}`", "{}[^1]"]),
    "page.html": (
        lambda rows: savers.html(rows, 1),
        ["<b>{}</b>", "<i>{}</i><sup>2</sup>", "{}<!--7.5-->", "{}&dagger;"],
    ),
    "table.tex": (
        lambda rows: savers.latex(rows, 1),
        [r"\textbf{{{}}}", "${}$", r"\emph{{{}}}", r"{}$^{{*}}$"],
    ),
}


def spoilt(text, generator):
    """A slip of the hand that is far beyond any rounding."""
    first = str((int(text[0]) + generator.randint(2, 6)) % 9 + 1)
    whole, mark, part = re.split(r"([.,])", text)
    return generator.choice([first + text[1:], whole + part[0] + mark + part[1:], text[0] + text])


class Table:
    def __init__(self, name, seed):
        generator = random.Random(f"{name} {seed}")
        self._write, markup = LAYOUTS[name]
        self._end = generator.choice(["\n", "\r\n"])
        self._encoding = generator.choice(["utf-8", "utf-8-sig", "cp1252", "utf-16"])
        mark, form = generator.choice(".,"), generator.choice(["{:.2f}", "{:.3f}"])
        self.right = [[cell.replace(".", mark) for cell in row] for row in grid(form=form)]
        cells = list(product(range(1, len(self.right)), range(1, len(self.right[0]))))
        rows, columns = generator.sample(range(1, 13), 3), generator.sample(range(1, 7), 3)
        self.wrong = {
            (row, column): spoilt(self.right[row][column], generator)
            for row, column in zip(rows, columns, strict=True)
        }
        unit = ["", "°", " m", ""][seed % 4] if not name.endswith(".tex") else ""
        self._dress = dict.fromkeys(cells, "{}" + unit)
        for cell in [*generator.sample(cells, 5), *list(self.wrong)[:2]]:
            self._dress[cell] = generator.choice(PLAIN + 2 * markup).replace("{}", "{}" + unit)

    def text(self, wrong):
        rows = [list(row) for row in self.right]
        for (row, column), dress in self._dress.items():
            rows[row][column] = dress.format(wrong.get((row, column), rows[row][column]))
        return f"Débit à 10 °C\n\n{self._write(rows)}".replace("\n", self._end)

    def encoded(self, text):
        return text.encode(self._encoding)

    def decoded(self, data):
        text = data.decode(self._encoding)
        assert self.encoded(text) == data
        return text


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_clean_table_is_copied_byte_for_byte(write, tmp_path, name):
    for seed in SEEDS:
        table = Table(name, seed)
        data = table.encoded(table.text({}))
        fixed = tablegen.verify(write(data, name), **GRID).fix(tmp_path / "fixed")
        assert (fixed.path.read_bytes(), fixed.fixed) == (data, []), seed


@pytest.mark.parametrize("name", LAYOUTS)
@pytest.mark.long
def test_only_the_digits_of_wrong_cells_change(write, tmp_path, name):
    for seed in SEEDS:
        table = Table(name, seed)
        before, right = table.text(table.wrong), table.text({})
        fixed = tablegen.verify(write(table.encoded(before), name), **GRID).fix(tmp_path / "fixed")
        after = table.decoded(fixed.path.read_bytes())
        mended = 0
        for old, new, true in zip(*(t.split("\n") for t in (before, after, right)), strict=True):
            if len(old.replace(" ", "")) == len(true.replace(" ", "")):
                assert new in (old, true), seed
            else:  # a number that loses a digit may leave the spaces beside it
                assert new == old or new.replace(" ", "") == true.replace(" ", ""), seed
            mended += new != old
        assert mended == len(fixed.fixed), seed
        assert mended == len(table.wrong), seed
