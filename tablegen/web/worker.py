"""A process that runs tasks one after another, and tells how each goes."""

import os
import signal
import tempfile
import warnings
from contextlib import chdir, suppress
from dataclasses import dataclass
from importlib import import_module
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, Protocol

from tablegen.api.progress import watching
from tablegen.collector import collect_seldom
from tablegen.errors import TablegenError
from tablegen.messages import say, translated
from tablegen.web.forms import Language, field_at_fault


class Task(Protocol):
    @property
    def uploads(self) -> Path:
        """The folder that it runs in, so that a message names a file as its user does."""

    @property
    def fields(self) -> dict[str, str]:
        """What each field of its form holds."""

    def run(self, output: Path, address: str, lang: Language) -> dict[str, str]:
        """Gives `html` to show, or a file to `download`. `output` is served at `address`."""


@dataclass(frozen=True)
class Order:
    task: Task
    output: Path
    address: str
    lang: Language


def work(connection: Connection, scratch: Path, modules: list[str]) -> None:
    if hasattr(os, "setsid"):
        os.setsid()  # so that the processes which share a long file can be stopped with this one
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the server answers it
    tempfile.tempdir = os.environ["TMPDIR"] = str(scratch)
    os.environ["PYTHONWARNINGS"] = "ignore:resource_tracker"  # it clears up after a cancel, aloud
    collect_seldom()
    for module in modules:
        import_module(module)

    def tell(done: float, total: int, unit: str) -> None:
        connection.send({"state": "running", "done": done, "total": total, "unit": unit})

    with suppress(EOFError, ConnectionError), watching(tell):
        while True:
            connection.send(_outcome(connection.recv()))


def _outcome(order: Order) -> dict[str, Any]:
    with chdir(order.task.uploads), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            outcome = order.task.run(order.output, order.address, order.lang)
        except TablegenError as error:
            field = field_at_fault(str(error), order.task.fields)
            return failure(str(error), order.lang, field)
        except MemoryError:
            return failure(say("there is not enough memory"), order.lang)
        except Exception as error:
            return failure(say("a fault in tablegen: {error}", error=repr(error)), order.lang)
    texts = (
        translated(str(getattr(warning.message, "worded", warning.message)), order.lang)
        for warning in caught
    )
    return {"state": "done", "warnings": list(dict.fromkeys(texts)), **outcome}


def failure(message: str, lang: Language, field: str | None = None) -> dict[str, Any]:
    return {"state": "failed", "error": translated(message, lang), "field": field}
