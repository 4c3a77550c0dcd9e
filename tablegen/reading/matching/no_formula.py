"""Reading a block whose formula is not known."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from tablegen.messages import say
from tablegen.reading.cells import read_cells
from tablegen.reading.layout.blocks import Block
from tablegen.reading.layout.conventions.differences import difference_columns
from tablegen.reading.layout.conventions.marks import Marks
from tablegen.reading.layout.grids import label_rows
from tablegen.reading.layout.labels import label_tokens, own_labels
from tablegen.reading.matching.grids import GridMatcher
from tablegen.reading.matching.options import NotPlaced, Option
from tablegen.reading.sheet import column_letters
from tablegen.reading.source import Source
from tablegen.reading.transcript import Labels, Panel
from tablegen.tables.definition import Axis, Definition, Layout, Quantity


def unknown_grid(name: str, rows: str, columns: str) -> Definition:
    return Definition(
        name=name,
        axes={axis: Axis(name=axis, symbol=axis) for axis in (rows, columns)},
        quantities={"value": Quantity(name="value", symbol="value")},
        layout=Layout(rows, (columns,)),
    )


@dataclass(frozen=True)
class NoFormula:
    """A table known only by its labels: the first column of numbers, and any row of them on top."""

    source: Source
    name: str

    def __call__(self, block: Block) -> Iterator[Option]:
        if _has_column_labels(block):
            yield from GridMatcher(self.source, unknown_grid(self.name, "row", "column"))(block)
        elif len(block.numeric_columns) > 1:
            yield Option("list", partial(self._list, block))
        else:
            raise NotPlaced(say("it needs a column of labels and a column of values"))

    def _list(self, block: Block, marks: Marks) -> Panel:
        key, *columns = block.numeric_columns
        names = list(map(column_letters, columns))
        definition = Definition(
            name=self.name,
            axes={"row": Axis(name="row", symbol="row")},
            quantities={name: Quantity(name=name, symbol=name) for name in names},
            layout=Layout("row"),
        )
        down = block.body[:, key]
        labels = Labels(
            read_cells(down, marks.labels, label_tokens(down)), own_labels(down).of, True
        )
        values = read_cells(block.body[:, columns], marks.values)
        return Panel(definition, values, names, {"row": labels})


def _has_column_labels(block: Block) -> bool:
    """All columns but one are headed by a number, and not by a name such as "x1" or a sentence."""
    key, *numeric = block.numeric_columns or [0]
    for row in label_rows(block) if numeric else ():
        differences = difference_columns(block, row.cells.text.tolist(), numeric)
        columns = [column for column in numeric if column not in differences]
        rests = [
            text.replace(token, "0", 1)
            for text, token in zip(row.cells.text[columns], row.tokens[columns], strict=True)
            if token
        ]
        if list(filter(None, row.tokens))[:3] == ["1", "2", "3"] and row.tokens[key] == "1":
            continue  # they only number the columns
        labels = sum(len(rest) <= 12 and not re.search(r"[^\W\d]0", rest) for rest in rests)
        if labels >= max(len(columns) - 1, min(len(columns), 2)) and len(set(rests)) <= 3:
            return True
    return False
