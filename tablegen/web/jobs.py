"""Work that runs beside the server, in processes, since only a process can be stopped at once."""

import multiprocessing
import os
import secrets
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

from tablegen.messages import say
from tablegen.web.forms import Language
from tablegen.web.worker import Order, Task, failure, work

# Each has a worker of its own, so that a long book does not hold up a calculation.
# It loads these modules while the user fills in the form.
LANES = {
    "check": ["tablegen.api.reviewing", "tablegen.api.unaided"],
    "publish": ["tablegen.api.building"],
    "calculate": ["tablegen.api.calculating", "pandas", "scipy.optimize"],
}


@dataclass
class Job:
    key: str
    lane: str
    order: Order
    status: dict[str, Any] = field(default_factory=lambda: {"state": "running"})

    @property
    def is_running(self) -> bool:
        return bool(self.status["state"] == "running")


class _Worker:
    def __init__(self, scratch: Path, modules: list[str]) -> None:
        context = multiprocessing.get_context("spawn")  # a fork would copy the server's locks
        self.connection, other_end = context.Pipe()
        self._process = context.Process(target=work, args=(other_end, scratch, modules))
        self._process.start()
        other_end.close()

    def stop(self) -> None:
        if hasattr(os, "killpg") and self._process.pid and self._process.is_alive():
            with suppress(ProcessLookupError, PermissionError):  # it leads no group yet, or no more
                os.killpg(self._process.pid, signal.SIGTERM)
        self._process.kill()
        self._process.join()


class _Lane:
    """Its worker stays between jobs, with its libraries loaded and the last files read."""

    def __init__(self, scratch: Path, modules: list[str]) -> None:
        self._arguments = scratch, modules
        self._queue = ThreadPoolExecutor(1)
        self._lock = threading.RLock()
        self._worker: _Worker | None = None
        self._current: Job | None = None
        self._closed = False

    def warm(self) -> _Worker | None:
        with self._lock:
            if not (self._worker or self._closed):
                self._worker = _Worker(*self._arguments)
            return self._worker

    def submit(self, job: Job) -> None:
        self._queue.submit(self._run, job)

    def cancel(self, job: Job) -> None:
        with self._lock:
            if job.is_running:
                job.status = {"state": "cancelled"}
                if job is self._current:
                    self._stop()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            self._stop()
        self._queue.shutdown(cancel_futures=True)

    def _stop(self) -> None:
        if self._worker:
            self._worker.stop()
        self._worker = None

    def _run(self, job: Job) -> None:
        try:
            with self._lock:
                if not (job.is_running and (worker := self.warm())):
                    return
                self._current = job
            worker.connection.send(job.order)
            while job.is_running:
                self._update(job, worker.connection.recv())
        except (EOFError, OSError):
            with self._lock:
                self._stop()
            why = say("the work stopped before its end; the machine may be short of memory")
            self._update(job, failure(why, job.order.lang))

    def _update(self, job: Job, status: dict[str, Any]) -> None:
        with self._lock:
            if job.is_running:
                job.status = status


class Jobs:
    """All that they read and write lies in one private folder."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._lanes = {lane: _Lane(folder, modules) for lane, modules in LANES.items()}
        self._jobs: dict[str, Job] = {}

    def new_folder(self) -> Path:
        return Path(mkdtemp(dir=self._folder))

    def warm(self, lane: str) -> None:
        self._lanes[lane].warm()

    def start(self, lane: str, task: Task, lang: Language) -> Job:
        key = secrets.token_urlsafe(16)  # the other users of this machine cannot guess it
        job = Job(key, lane, Order(task, self.new_folder(), f"/jobs/{key}", lang))
        self._jobs[key] = job
        self._lanes[lane].submit(job)
        return job

    def find(self, key: str) -> Job | None:
        return self._jobs.get(key)

    def cancel(self, job: Job) -> None:
        self._lanes[job.lane].cancel(job)

    def close(self) -> None:
        for lane in self._lanes.values():
            lane.close()
