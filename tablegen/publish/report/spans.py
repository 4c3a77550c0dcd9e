"""A long heading takes in the blank cells to its right."""

from collections.abc import Sequence

_LONG = 15  # characters


def heading_spans(texts: Sequence[str], marked: Sequence[bool]) -> dict[int, int]:
    """The width of each cell that stays, by its index. The first and the marked stand alone.

    >>> long = "Diameter of 105 mm"
    >>> heading_spans([long, "", long, "", "", long, ""], [False] * 5 + [True, False])
    {0: 1, 1: 1, 2: 3, 5: 1, 6: 1}
    """
    spans: dict[int, int] = {}
    last = 0
    for index, text in enumerate(texts):
        if last and len(texts[last]) > _LONG and not (text or marked[index] or marked[last]):
            spans[last] += 1
        else:
            last, spans[index] = index, 1
    return spans
