"""Progress: a bar that shows only on a terminal and for work that lasts, and `watching`."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, NoReturn

if TYPE_CHECKING:
    from tqdm import tqdm

Watcher = Callable[[float, int, str], object]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watching(watcher: Watcher) -> Iterator[None]:
    """Within this block, be told how far the reading or checking of a file, or a build, has come.

    Args:
        watcher: is called with what is done, of how much, and of what: "pages", "tables" or
            "steps".
    """
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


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
            if watcher := _watcher.get():
                watcher(done, total, unit)
            if (total > 1 or done % 1 or bars) and sys.stderr.isatty():
                bars[:] = bars or [stack.enter_context(progress_bar(total, unit))]
                bars[0].total = total
                bars[0].unit_scale = bars[0].unit_scale or bool(done % 1)
                bars[0].update(done - bars[0].n)

        yield report
