"""`tablegen.describe` and `tablegen.list_choices`: what a form needs in order to ask."""

from typing import Any

from tablegen.api.json_version import JSON_VERSION
from tablegen.api.keywords import with_shared_help
from tablegen.files import PathLike
from tablegen.publish.document import symbol
from tablegen.publish.drawings.catalog import drawing
from tablegen.publish.handbook.prose import with_symbols
from tablegen.publish.renderers.html import inline_html, mathml
from tablegen.tables.catalog import catalog, find_table
from tablegen.tables.customary import in_system
from tablegen.tables.definition import Axis, Constant, Language, Quantity, Variable
from tablegen.tables.fluids import SUBSTANCES, named_gases, takes_fluid
from tablegen.tables.materials import known_names, plain_materials
from tablegen.tables.series import all_series
from tablegen.tables.systems import System, checked_system


@with_shared_help
def describe(
    table: PathLike, *, units: System | None = None, lang: Language = "en"
) -> dict[str, Any]:
    """A table's text and formulas as HTML, its drawing as SVG, and the names that `calc` takes.

    >>> [(one["name"], one["unit"]) for one in describe("water-head-loss")["inputs"]]
    [('Q', 'l/s'), ('DN', 'mm'), ('k', 'mm')]

    Args:
        lang: of its words.
    """
    definition = in_system(find_table(table), checked_system(units))
    used = definition.inputs_of(*definition.quantities)
    picture = drawing(definition.name, lang) if definition.shipped else None
    symbols = {v.symbol for v in (*definition.inputs.values(), *definition.quantities.values())}
    if not picture and definition.shipped and definition.pipes and {"Q", "V", "J"} <= symbols:
        picture = drawing("full-pipe", lang)
    return {
        "format_version": JSON_VERSION,
        "name": definition.name,
        "title": definition.title[lang] or definition.name,
        "text": inline_html(with_symbols(definition.text[lang], symbols)),
        "equations": [mathml(latex, lang) for latex in definition.equations],
        "drawing": picture and {"svg": picture.draw("svg").decode(), "alt": picture.alt},
        "takes_fluid": takes_fluid(definition),
        "inputs": [_variable(axis, lang) for axis in definition.axes.values()],
        "constants": [_variable(c, lang) for c in definition.constants.values() if c.name in used],
        "results": [_variable(quantity, lang) for quantity in definition.quantities.values()],
    }


def _variable(variable: Variable, lang: Language) -> dict[str, Any]:
    names: dict[str, str] = {}
    for name in known_names(variable):
        names.setdefault(name.key, name.label[lang])
    is_named = isinstance(variable, Axis) and variable.nominal
    return {
        "name": variable.name,
        "symbol": inline_html(symbol(variable.symbol)),
        "label": variable.label[lang],
        "unit": variable.unit.text,
        "unit_shown": variable.unit.shown,
        "names": names,
        "in_words": is_named or (isinstance(variable, Quantity) and variable.is_text),
        "value": variable.value if isinstance(variable, Constant) else None,
        "example": isinstance(variable, Constant) and variable.example,
    }


def list_choices(lang: Language = "en") -> dict[str, dict[str, Any]]:
    """What `tablegen list` shows: each name that an option takes, with its title.

    `chapters` has the built-in tables of each chapter, and `laws` those that take own pipes.

    >>> list_choices("fr")["fluids"]["sea-water"]
    'eau de mer'

    Args:
        lang: of the titles.
    """
    tables = catalog()
    chapters: dict[str, dict[str, str]] = {}
    for table in tables:
        chapters.setdefault(table.chapter[lang], {})[table.name] = table.title[lang]
    return {
        "chapters": chapters,
        "laws": {table.name: table.title[lang] for table in tables if table.pipes},
        "pipes": {key: series.title[lang] for key, series in all_series().items()},
        "fluids": {substance.key: substance.name[lang] for substance in SUBSTANCES},
        "gases": {name.key: name.label[lang] for name in named_gases(*tables)},
        "materials": {key: keys.languages()[lang] for key, keys in plain_materials().items()},
    }
