"""An equation on one line of plain text, for a format that cannot set mathematics."""

import html
import re
from functools import lru_cache
from xml.etree.ElementTree import Element

from tablegen.tables.numbers import TO_SUPERSCRIPT

_SPACED = set("=+−×≈<>≤≥")
_DEGREE = re.compile(r"\^(?:\{\\circ\}|\\circ)")


@lru_cache(maxsize=256)
def linear(latex: str) -> str:
    r"""
    >>> linear(r"J = \frac{\lambda V^2}{2 g D} + \sqrt{R I} \, R^{2/3}")
    'J = (λ V²) / (2 g D) + √(R I) R^(2/3)'
    """
    from latex2mathml.converter import convert_to_element

    parts = re.split(r"\\q?quad", latex)
    if len(parts) > 1:  # a condition, which must not look like a factor
        return ";  ".join(linear(part) for part in parts if part.strip())
    upright = re.sub(r"\\mathrm\{(\w+)\}", r"\\text{\1}", _DEGREE.sub("°", latex))
    text = " ".join(_text(convert_to_element(re.sub(r"(?<=\d)\\,(?=\d)", "", upright))).split())
    return re.sub(r"(?<=[(\[]) |(?<== −) | (?=[)\],°])", "", text)


def _text(element: Element) -> str:
    parts = [_text(child).strip() for child in element]
    match element.tag, parts:
        case "mfrac", [above, below]:
            return f"{_enclosed(above)} / {_enclosed(below)}"
        case "msqrt", _:
            return f"√{_enclosed(' '.join(parts))}"
        case "mroot", [base, degree]:
            return f"{_enclosed(base)}^(1/{degree})"
        case "msub", [base, lowered]:
            return f"{base}_{_enclosed(lowered)}"
        case "msup", [base, power]:
            is_fraction = element[0].tag == "mfrac" or [c.tag for c in element[0]] == ["mfrac"]
            return (f"({base})" if is_fraction else base) + _raised(power)
        case "msubsup", [base, lowered, power]:
            return f"{base}_{_enclosed(lowered)}{_raised(power)}"
    own = html.unescape(element.text or "")
    # A fraction that multiplies something is enclosed, lest that be read as part of its divisor.
    for index, child in enumerate(element):
        before, after = parts[max(index - 1, 0) : index], parts[index + 1 : index + 2]
        alone = set(before) <= {*_SPACED, *"(["} and set(after) <= {*_SPACED, *")]"}
        if child.tag == "mfrac" and not alone:
            parts[index] = f"({parts[index]})"
    return own + " ".join(parts).replace("Δ ", "Δ")


def _raised(power: str) -> str:
    power = power.replace(" ", "").replace("−", "-")
    if re.fullmatch(r"-?\d+", power):
        return power.translate(TO_SUPERSCRIPT)
    return f"^{power}" if re.fullmatch(r"[\d.]+", power) else f"^({power.replace('-', '−')})"


def _enclosed(text: str) -> str:
    return f"({text})" if " " in text.strip() else text
