"""Columns of differences whose headings hold a number: "1st diff.", "2d.", "Diff. for 10"."""

import re
from collections.abc import Sequence

from tablegen.reading.layout.blocks import Block
from tablegen.reading.layout.labels import label_token, plain

_WORD = re.compile(r"(?i)\bdiff(?:s|[eé]ren[ct]?[ez]\w*)?\b|[Δ∆]")
_HEADING = re.compile(
    r"""(?:1\s?(?:st|[eè]?re)|[23]\s?(?:[nr]?d|e|[eè]?me)|[4-6]\s?th)\.?(?:\s?(?:diff\w*|[Δ∆])\.?)?
    |diff(?:s|[eé]ren[ct]?[ez]\w*)?\b.*|[dΔ∆][\s._^]?[1-3]""",
    re.VERBOSE | re.IGNORECASE,
)
# Beside "6d." or "D 3/4", the d of "2d." or "D 2" stands for pence, days or a diameter.
_OTHER_D = re.compile(r"(?i).*[\d¼-¾]\s?d\.?|d[\s._]?[\d¼-¾].*")


def difference_columns(block: Block, texts: Sequence[str], columns: Sequence[int]) -> list[int]:
    """Of these columns, those that a row of the header marks as differences.

    They follow their values. Ordinals after a lone label may be more labels, as in years 0, 1st,
    2d, unless the header speaks of differences.
    """
    marked = [c for c in columns if _HEADING.fullmatch(plain(texts[c]))]
    others = [c for c in columns if c not in marked] if marked else []
    if not others or any(_OTHER_D.fullmatch(texts[c]) for c in others):
        return []
    labelled = [c for c in others if label_token(texts[c])]
    if len(labelled) == 1 and not any(_WORD.search(plain(block.headings[c])) for c in columns):
        return []
    return [c for c in marked if c > (labelled or others)[0]]
