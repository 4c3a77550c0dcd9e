"""What the report shows of a scan: each page once, and windows on it."""

from base64 import b64encode
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tablegen.reading.ink import Box, Ink, Picture
from tablegen.verification.findings import Finding, Result

_PAGES = 40  # in one report, each about 200 kB
_MARKED = 300  # cells of one finding


class Crop(NamedTuple):
    picture: int  # among those of the report
    window: Box
    cell: Box


class Marked(NamedTuple):
    """A table on its page."""

    picture: int
    source: Picture
    window: Box
    cells: list[tuple[Box, int, bool]]  # with its finding's number, and whether that is doubtful


class Scans:
    def __init__(self, results: Sequence[Result]) -> None:
        found = [cell.ink for r in results for f in r.findings for cell in f.cells[:1] if cell.ink]
        others = [ink for result in results for ink in _inks(result)]
        pictures = list(dict.fromkeys(ink.picture for ink in found + others))[:_PAGES]
        self._numbers = {picture: number for number, picture in enumerate(pictures)}

    @property
    def are_shown(self) -> bool:
        return bool(self._numbers)

    def pictures(self) -> Iterator[tuple[int, Picture, str]]:
        for picture, number in self._numbers.items():
            yield number, picture, f"data:image/jpeg;base64,{b64encode(picture.jpeg).decode()}"

    def crop(self, finding: Finding) -> Crop | None:
        """Its first cell, with a little of its neighbours."""
        ink = next((cell.ink for cell in finding.cells[:_MARKED] if cell.ink), None)
        if ink is None or ink.picture not in self._numbers:
            return None
        left, top, right, bottom = ink.box
        reach = max(right - left, 100) * 2 // 3 + 15
        x, y = (left + right) // 2, (top + bottom) // 2
        window = Box(x - reach, y - reach // 3, x + reach, y + reach // 3)
        return Crop(self._numbers[ink.picture], window, ink.box)

    def marked(self, result: Result, findings: Sequence[Finding]) -> Iterator[Marked]:
        cells = [
            (cell.ink, number, finding.certainty == "doubtful")
            for number, finding in enumerate(findings, 1)
            for cell in finding.cells[:_MARKED]
            if cell.ink
        ]
        inks = [*_inks(result), *(ink for ink, _, _ in cells)]
        for picture in dict.fromkeys(ink.picture for ink in inks):
            if picture in self._numbers:
                boxes = [ink.box for ink in _inks(result) if ink.picture is picture]
                top = max(min((box.top for box in boxes), default=0) - 120, 0)
                bottom = max((box.bottom for box in boxes), default=picture.height) + 50
                own = [(ink.box, n, doubt) for ink, n, doubt in cells if ink.picture is picture]
                window = Box(0, top, picture.width, min(bottom, picture.height))
                yield Marked(self._numbers[picture], picture, window, own)


def _inks(result: Result) -> list[Ink]:
    """Of the sheets that it was read from, if they are a scan's."""
    sheets = result.transcript.source.sheets
    own = dict.fromkeys(
        result.transcript.values.sheet[[e.start for e in result.transcript.extents]]
    )
    return [ink for index in own for ink in sheets[index].inks.values()]
