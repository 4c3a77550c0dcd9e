"""A bound on what spans and ragged rows may cost, since a sheet is a full rectangle."""

from tablegen.errors import TablegenError
from tablegen.messages import say
from tablegen.reading.sheet import check_cell_count

_ALWAYS_ALLOWED = 200_000  # places
_PLACES_FOR_A_CELL = 100


def check_places(places: int, cells: int) -> None:
    """`cells` stand in the file; `places` is the area of the rectangle around them."""
    check_cell_count(places)
    if places > max(_ALWAYS_ALLOWED, _PLACES_FOR_A_CELL * cells):
        raise TablegenError(
            say(
                "a table's {cells:,} cells spread over more than the limit of {limit} places each",
                cells=cells,
                limit=_PLACES_FOR_A_CELL,
            )
        )
