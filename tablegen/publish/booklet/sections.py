"""The sections of the booklet: that of each table, and those with no table that stand beside it."""

import re
from collections.abc import Sequence
from itertools import chain, count, takewhile

from tablegen.errors import TablegenError
from tablegen.messages import say
from tablegen.publish import wording
from tablegen.publish.booklet.editions import Edition
from tablegen.publish.booklet.figures import figures
from tablegen.publish.booklet.table_pages import table_pages, used_constants
from tablegen.publish.document import (
    Block,
    Drawing,
    Equations,
    Index,
    Paper,
    Paragraph,
    Section,
    Term,
    Terms,
    symbol,
)
from tablegen.publish.drawings.catalog import drawing
from tablegen.publish.handbook.entries import entries
from tablegen.publish.handbook.passages import Handbook
from tablegen.publish.handbook.prose import tied, with_symbols
from tablegen.publish.renderers.keeping import MOST_ROWS_IN_THE_TEXT
from tablegen.tables.definition import Definition, Language, fold
from tablegen.tables.generation import refuse_above

MAX_PRINTED_POINTS = 200_000
_COEFFICIENTS = "kCn"  # of which a list of materials speaks, though its columns are min and max
_LONG = 40  # rows, beyond which an example is better read before its table
_RESERVED = ("errata-values", "errata-formulas", "bar", "contents")  # the last two by the HTML


def section_names(editions: Sequence[Edition]) -> dict[Definition, str]:
    """No two are alike, since they name the charts' files too. Built-in tables choose first."""
    tables = [(table, edition.suffix) for edition in editions for table in edition.definitions]
    shipped = {table.name for table, _ in tables if table.shipped}
    taken = {*_RESERVED, *(n for n, e in entries().items() if shipped & {e.before, e.after})}
    names = {}
    for table, suffix in sorted(tables, key=lambda it: not it[0].shipped):
        stem = _spelt(table, suffix)
        # A bare number would be that of one of its pages.
        numbered = (f"{stem}-no{number}" for number in count(2))
        names[table] = next(name for name in chain([stem], numbered) if name not in taken)
        taken.add(names[table])
    return names


def _spelt(definition: Definition, suffix: str = "") -> str:
    spelt = fold(definition.name + suffix.replace("-", "minus"))
    return re.sub(r"[^a-z0-9]+", "-", spelt).strip("-") or "table"


def section(
    definition: Definition,
    language: Language,
    name: str = "",
    *,
    remark: str = "",
    handbook: Handbook | None = None,
    paper: Paper = "a4",
) -> Section:
    refuse_above(definition, MAX_PRINTED_POINTS, "to print")
    name = name or _spelt(definition)
    tables = table_pages(definition, language, name)
    if not tables:
        raise TablegenError(say("{table}: no cell is printed", table=definition.name))
    known = definition.shipped
    rows = [len(table.rows) for table in tables]
    long = sum(rows) > _LONG or max(rows) > MOST_ROWS_IN_THE_TEXT
    notes, example = [], []
    if handbook and known and (entry := entries().get(definition.name)):
        notes, example = handbook.notes(entry), handbook.example(entry)
        example += handbook.directions(definition.name) if long else []
    blocks = [*_text(definition, language, remark), *notes, *_formulas(definition)]
    blocks = _illustrated(blocks, drawing(definition.name, language) if known else None)
    # Where no row of labels heads a table, `verify` would take a legend over it for its header.
    legend = _legend(definition, language)
    under = definition.layout.across or definition.axes[definition.layout.rows].nominal
    blocks += legend * (not under)
    values = [*tables, *legend * under]
    charts = figures(definition, language, name, paper)
    if long and (indexed := [table for table in tables if table.anchors]):
        values = [Index(wording.INDEX[language], indexed, wording.TO[language]), *values]
    blocks += [*example, *values, *charts] if long else [*values, *example, *charts]
    return Section(name, definition.title[language] or definition.name, blocks)


def sections_beside(definition: Definition, handbook: Handbook) -> tuple[list[Section], ...]:
    """The sections with no table that stand before this table, and those that stand after it."""
    before: list[Section] = []
    after: list[Section] = []
    for name, entry in entries().items() if definition.shipped else ():
        if definition.name in (entry.before, entry.after) and (text := handbook.text(entry)):
            blocks = _illustrated(text, drawing(name, handbook.language))
            title = tied(entry.title[handbook.language])
            side = before if entry.before else after
            side.append(Section(name, title, [*blocks, *handbook.example(entry)]))
    return before, after


def _text(definition: Definition, language: Language, remark: str) -> list[Block]:
    sentences = [
        definition.text[language],
        wording.MEASURED[language] * definition.measured,
        remark,
    ]
    if definition.source and definition.source not in wording.FULL_TITLES:
        sentences.append(wording.SOURCE[language].format(definition.source))
    text = " ".join(filter(None, sentences))
    if not (definition.shipped or definition.series):
        return [Paragraph(tied(text))] * bool(text)
    variables = [*definition.inputs.values(), *definition.quantities.values()]
    letters = re.sub(r"\\[a-z]+", "", " ".join(definition.equations)) + _COEFFICIENTS
    return [Paragraph(with_symbols(text, {*letters, *(variable.symbol for variable in variables)}))]


def _formulas(definition: Definition) -> list[Block]:
    if definition.equations:
        return [Equations(definition.equations)]
    if definition.shipped:
        return []
    names = (*definition.steps, *(quantity.name for quantity in definition.numeric))
    formulas = {name: formula for name in names if (formula := definition.formula_of(name))}
    return [Paragraph(f"{name} = {formula.text}") for name, formula in formulas.items()]


def _illustrated(blocks: Sequence[Block], picture: Drawing | None) -> list[Block]:
    """A narrow drawing stands beside the text, and a wide one after the text and its formulas."""
    if picture is None:
        return list(blocks)
    texts = len(list(takewhile(lambda block: isinstance(block, Paragraph | Equations), blocks)))
    at = 0 if picture.beside else texts
    return [*blocks[:at], picture, *blocks[at:]]


def _legend(definition: Definition, language: Language) -> list[Block]:
    """The values of the constants are not in it: they head each table."""
    axes = [axis for axis in definition.axes.values() if not axis.nominal]
    terms = [
        Term(
            symbol(variable.symbol),
            variable.label[language],
            wording.DEGREES[language] if variable.unit.shown == "°" else variable.unit.shown,
        )
        for variable in (*definition.numeric, *axes, *used_constants(definition))
        if variable.label or variable.unit.text
    ]
    return [Terms(terms)] if terms and (axes or definition.series) else []
