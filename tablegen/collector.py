"""Sparing Python's collector a search that would find nothing."""

import contextlib
import gc
from collections.abc import Iterator


def collect_seldom() -> None:
    """For a process of our own: the usual threshold, 700 objects, spends much of a long run."""
    gc.set_threshold(50_000, 20, 100)


@contextlib.contextmanager
def collector_paused() -> Iterator[None]:
    """For work that makes many objects and frees few; searching them can double its time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
