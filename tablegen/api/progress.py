"""A progress bar that shows only on a terminal, and only for work that lasts."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, NoReturn

if TYPE_CHECKING:
    from tqdm import tqdm


def progress_bar(total: int, unit: str) -> "tqdm[NoReturn]":
    from tqdm import tqdm

    return tqdm(
        total=total, unit=f" {unit}", unit_scale=total > 1000, disable=None, delay=0.5, leave=False
    )


@contextmanager
def progress_of(unit: str) -> Iterator[Callable[[float, int], None]]:
    """A function to call with what is done and of how much. Work of one whole step opens no bar."""
    with ExitStack() as stack:
        bars: list[tqdm[NoReturn]] = []

        def report(done: float, total: int) -> None:
            if (total > 1 or done % 1 or bars) and sys.stderr.isatty():
                bars[:] = bars or [stack.enter_context(progress_bar(total, unit))]
                bars[0].total = total
                bars[0].unit_scale = bars[0].unit_scale or bool(done % 1)
                bars[0].update(done - bars[0].n)

        yield report
