"""Composing the booklet from its tables."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from tablegen.publish import wording
from tablegen.publish.booklet.cautions import changes_the_liquid
from tablegen.publish.booklet.choices import Choices
from tablegen.publish.booklet.editions import Edition
from tablegen.publish.booklet.errata import errata
from tablegen.publish.booklet.logo import read_logo
from tablegen.publish.booklet.sections import (
    section,
    section_names,
    sections_beside,
)
from tablegen.publish.booklet.table_pages import capitalised, stated
from tablegen.publish.document import Chapter, Document, Run, Section, notation_for
from tablegen.publish.handbook.passages import Handbook
from tablegen.tables.definition import Constant, Definition, Language, Wording
from tablegen.tables.digits import plain
from tablegen.tables.fluids import Fluid
from tablegen.tables.systems import unit_for
from tablegen.verification.findings import Result


def compose(choices: Choices, editions: Sequence[Edition], results: Sequence[Result]) -> Document:
    """`results` are the checks of the reference, from which the errata are made."""
    language = choices.lang
    definitions = [definition for edition in editions for definition in edition.definitions]
    has_fluid = any(edition.fluid for edition in editions)
    names = section_names(editions)
    handbook = _handbook(choices, definitions, names)
    chapters = [
        chapter for edition in editions for chapter in _chapters(edition, names, handbook, choices)
    ]
    if not has_fluid and choices.units == "si":  # else it is not the book that they correct
        chapters += errata(definitions, results, handbook.links, language)

    sources = dict.fromkeys(definition.source for definition in definitions if definition.source)
    titles = [wording.FULL_TITLES[s][language] if s in wording.FULL_TITLES else s for s in sources]
    credit = wording.SOURCES[language].format(wording.SEMICOLON[language].join(titles))
    fluids = [chapter.title for chapter in chapters if chapter.running]
    after = wording.AFTER[language] * bool(sources.keys() & wording.FULL_TITLES.keys())
    series = dict.fromkeys(table.series[language] for table in definitions if table.series)
    # A booklet for a series of pipes is a supplier's, whose sources the notice credits.
    lead = choices.subtitle or after * (not series)
    subtitle = [lead, *series, *(fluids or _changes(definitions, language))]
    return Document(
        title=choices.title or wording.TITLE[language],
        language=language,
        chapters=chapters,
        paper=choices.paper,
        subtitle=list(filter(None, subtitle)),
        notice=[
            wording.NOTICE[language],
            *[credit] * bool(titles),
            *[wording.COOLPROP[language]] * has_fluid,
        ],
        footer=wording.FOOTER[language],
        contents=wording.CONTENTS[language],
        publisher=choices.publisher or "",
        logo=read_logo(choices.logo) if choices.logo else None,
    )


def _handbook(
    choices: Choices, definitions: Sequence[Definition], names: Mapping[Definition, str]
) -> Handbook:
    """Where a table is printed at several temperatures, the first stands for it."""
    tables: dict[str, Definition] = {}
    links: dict[str, Run] = {}
    for table in (table for table in definitions if table.shipped):
        tables.setdefault(table.name, table)
        links.setdefault(table.name, Run(table.title[choices.lang], target=names[table]))
    return Handbook(tables, links, choices.lang, choices.units)


def _chapters(
    edition: Edition, names: Mapping[Definition, str], handbook: Handbook, choices: Choices
) -> list[Chapter]:
    language, definitions = choices.lang, list(names)

    def sections(table: Definition) -> list[Section]:
        own = replace(handbook, tables={**handbook.tables, table.name: table})
        remark = "" if edition.fluid else _remark(table, definitions)[language]
        main = section(
            table, language, names[table], remark=remark, handbook=own, paper=choices.paper
        )
        if handbook.tables.get(table.name) is not table:
            return [main]
        before, after = sections_beside(table, own)
        return [*before, main, *after]

    if edition.fluid:
        name = capitalised(edition.fluid.name[language])
        parts = [part for table in edition.definitions for part in sections(table)]
        return [Chapter(name, parts, _viscosity(edition.fluid, choices))]
    return [
        Chapter(title or wording.TABLES[language], [s for table in tables for s in sections(table)])
        for title, tables in groupby(edition.definitions, key=lambda table: table.chapter[language])
    ]


def _viscosity(fluid: Fluid, choices: Choices) -> str:
    unit = unit_for("viscosity", choices.units)
    value = float(f"{unit.from_si(fluid.viscosity):.6g}")
    return f"ν = {plain(value, notation_for(choices.lang), smallest=1e-3)} {unit.shown}"


def _remark(table: Definition, definitions: Sequence[Definition]) -> Wording:
    """What the booklet's own fluid and constants mean for a table that they do not enter."""
    if table.holds_for and changes_the_liquid(definitions):
        return wording.HOLDS_FOR[table.holds_for]
    customised = any(definition.changed for definition in definitions)
    return wording.UNCHANGED if customised and not (table.changed or table.series) else Wording()


def _changes(definitions: Sequence[Definition], language: Language) -> list[str]:
    changed = (c for definition in definitions for c in definition.constants.values() if c.changed)
    return list(dict.fromkeys(capitalised(_setting(constant, language)) for constant in changed))


def _setting(constant: Constant, language: Language) -> str:
    note = f" ({constant.note[language]})" if constant.note else ""
    value = stated(constant, constant.value, language)
    return f"{constant.label[language] or constant.symbol}{wording.COLON[language]}{value}{note}"
