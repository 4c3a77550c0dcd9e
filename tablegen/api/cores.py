"""Sharing the tables of a long file among the machine's cores."""

import io
import pickle
import signal
import tempfile
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from tablegen.api.progress import progress_of
from tablegen.reading.layout.tables import Table
from tablegen.reading.source import Source

Outcome = TypeVar("Outcome")
Job = Callable[[Table, int], Outcome]  # is given a table, and its number from 1

_TABLES_EACH = 16  # that repay the second which a process takes to start
_held: dict[str, Any] = {}  # in a worker: the file and the job


def for_each_table(job: Job[Outcome], tables: Sequence[Table]) -> list[Outcome]:
    """Other processes start from the largest table, and this one from the smallest."""
    order = sorted(range(len(tables)), key=lambda index: -tables[index].numbers)
    outcomes: dict[int, Outcome] = {}
    with progress_of("tables") as progress, _handed_out(job, tables, order) as futures:
        for index in reversed(order):
            future = futures.get(index)
            if future is None or future.cancel() or isinstance(future.exception(), BrokenExecutor):
                outcomes[index] = job(tables[index], index + 1)
            else:
                outcomes[index] = _loaded(future.result(), tables[index].source)
            others = sum(one.done() for at, one in futures.items() if at not in outcomes)
            progress(len(outcomes) + others, len(tables))
    return [outcomes[index] for index in range(len(tables))]


@contextmanager
def _handed_out(
    job: Job[Any], tables: Sequence[Table], order: list[int]
) -> Iterator[dict[int, Future[bytes]]]:
    with ExitStack() as stack:
        executor = _start(job, tables, stack) if len(tables) >= 2 * _TABLES_EACH else None
        yield {
            at: executor.submit(_work, _dumped(tables[at], tables[at].source), at + 1)
            for at in order
            if executor
        }


def _start(job: Job[Any], tables: Sequence[Table], stack: ExitStack) -> Any:
    """With loky, a script needs no guard against being run again, on any system.

    The workers find the file on disk: through a pipe, this process would wait for each to start.
    """
    import loky

    source = tables[0].source
    sheets = [replace(sheet, editor=None, inks={}) for sheet in source.sheets]
    bare = replace(source, sheets=sheets, data=b"", decoded=None)
    if (count := min(loky.cpu_count(), len(tables) // _TABLES_EACH) - 1) < 1:
        return None
    try:
        held = Path(stack.enter_context(tempfile.TemporaryDirectory()), "held")
        work = loky.wrap_non_picklable_objects({"job": job, "source": bare}, keep_wrapper=False)
        held.write_bytes(pickle.dumps(work))
        executor = loky.ProcessPoolExecutor(
            count, initializer=_hold, initargs=(held,), env={"OPENBLAS_NUM_THREADS": "1"}
        )
    except (OSError, NotImplementedError):  # some sandboxes have no semaphores
        return None
    stack.callback(executor.shutdown, kill_workers=True)
    return executor


def _hold(held: Path) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process answers it
    _held.update(pickle.loads(held.read_bytes()))


def _work(table: bytes, number: int) -> bytes:
    return _dumped(_held["job"](_loaded(table, _held["source"]), number), _held["source"])


def _dumped(value: object, source: Source) -> bytes:
    """Without the file, which each process holds already."""

    class Pickler(pickle.Pickler):
        def persistent_id(self, obj: object) -> str | None:
            return "source" if obj is source else None

    Pickler(stream := io.BytesIO()).dump(value)
    return stream.getvalue()


def _loaded(data: bytes, source: Source) -> Any:
    class Unpickler(pickle.Unpickler):
        def persistent_load(self, pid: object) -> Source:
            return source

    return Unpickler(io.BytesIO(data)).load()
