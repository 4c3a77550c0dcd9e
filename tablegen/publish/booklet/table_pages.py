"""The pages of one defined table, as tables of the document model."""

from dataclasses import replace
from itertools import groupby

import numpy as np

from tablegen.publish.cells import label_cell, lined_up, value_cell, without_dust
from tablegen.publish.document import (
    Cell,
    Heading,
    Inline,
    Table,
    flat,
    notation_for,
    symbol,
    words,
)
from tablegen.publish.wording import SEMICOLON
from tablegen.tables.definition import Axis, Constant, Definition, Language, Variable, fold
from tablegen.tables.digits import plain
from tablegen.tables.evaluation import Evaluation
from tablegen.tables.layout import Column, Page, pages

_WIDEST_HEADER = 120  # letters in a row, beyond which the units take a row of their own


def with_unit(variable: Variable) -> Inline:
    unit = variable.unit.shown
    return symbol(variable.symbol) + words(f" ({unit})" if unit else "")


def _bracketed(variable: Variable) -> str:
    return f"({variable.unit.shown})".replace(" ", "\u00a0") if variable.unit.text else ""


def stated(variable: Variable, value: float, language: Language, decimals: int = 0) -> str:
    """A value with its unit."""
    unit = variable.unit.shown
    smallest = 1e-3 if isinstance(variable, Constant) else 1e-5
    number = plain(value, notation_for(language), decimals, smallest)
    return number.replace(" ", "\u00a0") + ("" if unit in ("", "°") else "\u00a0") + unit


def used_constants(definition: Definition) -> list[Constant]:
    used = definition.used
    return [constant for name, constant in definition.constants.items() if name in used]


def conditions(definition: Definition, language: Language) -> Inline:
    """What the values are true for, to stand on each of their pages."""
    constants = used_constants(definition)
    notes = {constant.note[language] for constant in constants if constant.note}
    # One note may head the line, unless a constant was given a value that it does not speak for.
    heads = len(notes) == 1 and all(constant.note for constant in constants if constant.changed)
    series = definition.series[language] if definition.pipes else ""
    parts = [words(series)] * bool(series)
    notes = {note for note in notes if f" {fold(note)} " not in f" {fold(series)} "}
    parts += [words(note if parts else capitalised(note)) for note in notes if heads]
    for constant in constants:
        note = f" ({constant.note[language]})" if constant.note and not heads else ""
        value = stated(constant, constant.value, language)
        parts.append(symbol(constant.symbol) + words(f"\u00a0=\u00a0{value}{note}"))
    separator = words(SEMICOLON[language])
    return tuple(run for index, part in enumerate(parts) for run in separator * bool(index) + part)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:] if text[:1] <= "ÿ" else text


class _PageMaker:
    def __init__(self, definition: Definition, language: Language, name: str) -> None:
        self.definition, self.language, self.name = definition, language, name
        self.notation = notation_for(language)
        self.row_axis = definition.axes[definition.layout.rows]

    def table(self, page: Page, number: str) -> Table:
        definition, layout = self.definition, self.definition.layout
        notes: dict[str, None] = {}
        columns = [self._cells(page, column, notes) for column in page.columns]
        labels = [self._label(self.row_axis, value) for value in page.rows.tolist()]
        rows = [
            [label, *cells]
            for label, *cells in zip(labels, *columns, strict=True)
            if any(cell.text not in ("", layout.blank) for cell in cells)
        ]
        name, common = f"{self.name}{number}", conditions(definition, self.language)
        if layout.across and rows:
            tops, *values = zip(*rows, strict=True)
            header = [
                Heading(with_unit(self.row_axis)),
                *(Heading(words(c.text), number=c) for c in tops),
            ]
            body = [
                [Cell(heading=with_unit(quantity)), *cells]
                for quantity, cells in zip(definition.numeric, values, strict=True)
            ]
            return Table(name, (), common, [header], lined_up(body), list(notes), frozenset([0]))
        outer = [self._outer(column) for column in page.columns]
        starts = [i + 1 for i, at in enumerate(outer) if i and at != outer[i - 1]]
        grouped = len(set(outer)) < len(outer) and bool(layout.columns)
        return Table(
            name,
            self._caption() or words(definition.title[self.language] * bool(number)),
            common,
            self._header(page.columns),
            lined_up(rows) if rows else [],
            list(notes),
            frozenset([0] * self.row_axis.nominal),
            frozenset([1, *starts] if grouped else [1]),
            self._anchors(outer) if grouped and number else (),
        )

    def _cells(self, page: Page, column: Column, notes: dict[str, None]) -> list[Cell]:
        definition, layout = self.definition, self.definition.layout
        quantity = definition.quantities[column.quantity]
        first = {name: values[0] for name, values in page.part.values.items()}
        evaluation = Evaluation(definition, {**first, **column.at, layout.rows: page.rows})
        printed = evaluation.printed(page.part).copy()
        for axis in (
            set(layout.columns) - column.at.keys()
        ):  # printed if it is at any value of these
            for value in page.part.values[axis][1:].tolist():
                points = {**first, **column.at, axis: value, layout.rows: page.rows}
                printed |= Evaluation(definition, points).printed(page.part)
        evaluation.require_values(evaluation.printed(page.part))
        values = evaluation[quantity.name]
        values = without_dust(values, values[printed], quantity.digits)
        signs = np.full(len(values), "", dtype=object)
        for flag in definition.flags:
            if (
                quantity.name in flag.quantities
                and (marked := evaluation.holds(flag.where) & printed).any()
            ):
                signs[marked] += flag.sign
                notes[f"{flag.sign} {flag.legend[self.language]}"] = None
        if layout.blank_legend and not printed.all():
            notes[f"{layout.blank} {layout.blank_legend[self.language]}"] = None
        digits = quantity.digits.never_zero()
        return [
            value_cell(value, digits, self.notation, sign) if shown else Cell(layout.blank)
            for value, sign, shown in zip(values.tolist(), signs, printed, strict=True)
        ]

    def _label(self, axis: Axis, value: float) -> Cell:
        if axis.nominal and (name := axis.named(value)):
            return Cell(name.label[self.language])
        return label_cell(value, axis.decimals, self.notation)

    def _outer(self, column: Column) -> float | None:
        return next(iter(column.at.values()), None)

    def _caption(self) -> Inline:
        """A table of one quantity has no heading for it, so the caption names it."""
        if len(self.definition.numeric) > 1 or not self.definition.layout.columns:
            return ()
        (quantity,) = self.definition.numeric
        label = capitalised(quantity.label[self.language])
        return words(f"{label}, " if label else "") + with_unit(quantity)

    def _equals(self, axis: Axis, value: float) -> Inline:
        if axis.nominal:
            return words(self._label(axis, value).text)
        if axis.bare:
            return words(f"{axis.symbol}\u00a0{self._label(axis, value).text}")
        return symbol(axis.symbol) + words(
            f" = {stated(axis, value, self.language, axis.decimals)}"
        )

    def _anchors(self, outer: list[float | None]) -> list[str]:
        axis = self.definition.axes[self.definition.layout.columns[0]]
        return [
            name.label[self.language]
            if (name := axis.named(value)) and name.label
            else "".join(run.text for run in self._equals(axis, value))
            for value in dict.fromkeys(outer)
            if value is not None
        ]

    def _header(self, columns: list[Column]) -> list[list[Heading]]:
        definition, language = self.definition, self.language
        corner = Heading(
            words(capitalised(self.row_axis.label[language] or self.row_axis.name))
            if self.row_axis.nominal
            else with_unit(self.row_axis)
        )
        axes = [definition.axes[name] for name in definition.layout.columns]
        if not axes:
            return [[corner, *(Heading(with_unit(q)) for q in definition.numeric)]]
        outer, several = axes[0], len(definition.numeric) > 1
        groups = [(at, len(list(same))) for at, same in groupby(map(self._outer, columns))]
        rows = []
        if outer.names and not outer.nominal:
            names = [outer.named(at) if at is not None else None for at, _ in groups]
            texts = [words(name.label[language]) if name else () for name in names]
            rows.append(
                [Heading(text, span) for text, (_, span) in zip(texts, groups, strict=True)]
            )
        values = [column.at[outer.name] for column in columns if column.at]
        if len(values) == len(set(values)) and len(axes) == 1 and not (outer.names or outer.bare):
            labels = [self._label(outer, value) for value in values]
            others = [Heading()] * (len(columns) - len(values))
            rows.append(
                [*others, Heading(with_unit(outer), len(values), ruled=True)] if values else others
            )
            rows.append([*others, *(Heading(words(label.text), number=label) for label in labels)])
        else:
            rows.append(
                [
                    Heading()
                    if at is None and span == 1
                    else Heading(self._equals(outer, at) if at is not None else (), span, span > 1)
                    for at, span in groups
                ]
            )
        if several:
            runs = groupby(columns, key=lambda column: (self._outer(column), column.quantity))
            spans = [
                (definition.quantities[quantity], len(list(same))) for (_, quantity), same in runs
            ]
            quantities = [
                Heading(with_unit(q), span, span > 1 and len(axes) > 1) for q, span in spans
            ]
            if len(axes) == 1 and sum(len(flat(h.content)) for h in quantities) > _WIDEST_HEADER:
                rows.append([Heading(symbol(q.symbol)) for q, _ in spans])
                quantities = [Heading(words(_bracketed(q))) for q, _ in spans]
            rows.append(quantities)
        for axis in axes[1:]:
            rows.append(
                [
                    Heading(self._equals(axis, c.at[axis.name]) if axis.name in c.at else ())
                    for c in columns
                ]
            )
        beside = len(rows) - len(axes) if several else len(rows) - 1
        return [[corner if index == beside else Heading(), *row] for index, row in enumerate(rows)]


def table_pages(definition: Definition, language: Language, name: str) -> list[Table]:
    maker, all_pages = _PageMaker(definition, language, name), list(pages(definition))
    tables = (
        maker.table(page, f"-{i}" * (len(all_pages) > 1)) for i, page in enumerate(all_pages, 1)
    )
    printed = [table for table in tables if table.rows]
    if definition.layout.across and len(printed) > 1:
        slots = max(len(table.rows[0]) for table in printed)
        return [replace(table, slots=slots) for table in printed]
    return printed
