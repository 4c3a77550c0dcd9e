"""How an element looks, as far as that changes what a number is.

Rules count if they stand in the file and name one tag, class or id. Linked sheets are not opened,
so the usual class names of page numbers, sort keys, footnotes and fractions count too.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from turbohtml import Element

from tablegen.reading.formats.markup.marks import BAR, BREAK, DOWN, EDGE, END, HEADING, NOTE, UP


class Look(NamedTuple):
    hidden: bool = False
    before: str = ""  # marks
    after: str = ""
    align: str = ""
    takes_room: bool = False  # though hidden


_UNPRINTED = re.compile("head|title|script|style|template|select|svg|rp|annotation|del|s|strike")
_BLOCK = re.compile(
    "p|div|br|hr|li|d[dt]|center|blockquote|pre|table|tr|t[dh]|(?:fig)?caption|figure|section"
)
_MARKS = {"sup": (UP, END), "sub": (DOWN, END)} | {
    f"h{level}": (BREAK + HEADING, BREAK) for level in range(1, 7)
}
_HIDDEN_CLASS = re.compile(r"\b(?:page-?(?:num(?:ber)?|no)|sort-?key|mw-editsection)\b", re.I)
_NOTE_CLASS = re.compile(r"\b(?:fnanchor|fnref|noteref|footnote-ref\w*)\b", re.I)
_DENOMINATOR_CLASS = re.compile(r"den|denom|denominator", re.I)
_PROPERTIES = {"display", "visibility", "color", "opacity"}
_PROPERTIES |= {"text-align", "vertical-align", "text-decoration"}
_SIMPLE = re.compile(r"[\w-]*(?:[.#][\w-]+)?")
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->", re.DOTALL)


class Styles:
    def __init__(self, sheets: Iterable[str] = ()) -> None:
        self._rules: dict[str, dict[str, tuple[int, str]]] = {}  # each value with its order
        self._looks: dict[tuple[str | None, ...], Look] = {}
        for order, (selectors, body) in enumerate(_rules("\n".join(sheets))):
            declared = _declarations(body)
            for selector in map(str.strip, selectors.split(",")):
                if declared and _SIMPLE.fullmatch(selector):
                    name = re.sub(r"^[\w-]+", lambda tag: tag[0].lower(), selector)
                    rule = self._rules.setdefault(name, {})
                    rule |= {key: (order, value) for key, value in declared.items()}

    def look(self, element: Element) -> Look:
        attribute = element.attr
        name = attribute("id")
        key = (
            element.tag,
            attribute("class"),
            name if name and f"#{name}" in self._rules else None,
            attribute("style"),
            attribute("align"),
            attribute("hidden"),
        )
        if (look := self._looks.get(key)) is None:
            look = self._looks[key] = self._look(*key)
        return look

    def _look(
        self,
        tag: str,
        classes: str | None,
        name: str | None,
        inline: str | None,
        align: str | None,
        hidden: str | None,
    ) -> Look:
        names = (classes or "").split()
        style = {"text-align": (align or "").lower()}
        by_rising_weight = [tag], [f".{n}" for n in names], [f"{tag}.{n}" for n in names]
        for selectors in (*by_rising_weight, [f"#{name}"]):
            rules = [item for s in selectors for item in self._rules.get(s, {}).items()]
            style |= {key: value for key, (_, value) in sorted(rules, key=lambda item: item[1])}
        style |= _declarations(inline or "")
        if hidden is not None or _UNPRINTED.fullmatch(tag) or style.get("display") == "none":
            return Look(hidden=True)
        if _is_invisible(style):
            return Look(hidden=True, takes_room=True)
        is_struck = "line-through" in style.get("text-decoration", "") and not _BLOCK.fullmatch(tag)
        if is_struck or (tag not in ("td", "th", "tr") and _is_aside(tag, names)):
            return Look(hidden=True)
        return Look(False, *_marks(tag, names, style), style["text-align"])


def _is_aside(tag: str, classes: list[str]) -> bool:
    """A <div class="page"> holds a page, but such a <span> holds its number."""
    return any(map(_HIDDEN_CLASS.search, classes)) or (tag in ("span", "a") and "page" in classes)


def _is_invisible(style: dict[str, str]) -> bool:
    return (
        style.get("visibility") in ("hidden", "collapse")
        or style.get("color") == "transparent"
        or style.get("opacity") == "0"
    )


def _marks(tag: str, classes: list[str], style: dict[str, str]) -> tuple[str, str]:
    if tag in _MARKS:
        return _MARKS[tag]
    if tag == "span" and any(map(_DENOMINATOR_CLASS.fullmatch, classes)):
        return "⁄", ""
    if _BLOCK.fullmatch(tag):
        return BREAK, "" if tag in ("br", "hr") else BREAK
    if any(map(_NOTE_CLASS.search, classes)):
        return NOTE, END
    if part := {"super": UP, "sub": DOWN}.get(style.get("vertical-align", "")):
        return part, END
    if "overline" in style.get("text-decoration", ""):
        return BAR, END
    in_fraction = tag == "span" and not {"num", "numerator"}.isdisjoint(classes)
    return (BREAK, BREAK) if style.get("display") == "block" and not in_fraction else (EDGE, "")


def _rules(css: str) -> Iterable[tuple[str, str]]:
    """The rules at the top level; those inside @media hold only on some devices."""
    css = _COMMENT.sub(" ", css)
    depth, start, selectors = 0, 0, ""
    for brace in re.finditer("[{}]", css):
        if brace[0] == "{":
            depth += 1
            if depth == 1:
                selectors, start = css[start : brace.start()].rpartition(";")[2], brace.end()
        elif depth:
            depth -= 1
            if not depth:
                if "@" not in selectors:
                    yield selectors, css[start : brace.start()]
                start = brace.end()


def _declarations(body: str) -> dict[str, str]:
    pairs = (part.partition(":") for part in body.lower().replace("!important", "").split(";"))
    return {name.strip(): value.strip() for name, _, value in pairs if name.strip() in _PROPERTIES}
