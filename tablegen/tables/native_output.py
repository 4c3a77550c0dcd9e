"""Keeping the solver's own messages out of standard output."""

import ctypes
import os
import re
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO

_STDOUT = 1
_SOLVERS_LINE = re.compile(rb"Highs\w*::.*\n?")
_DIVERTING = threading.Lock()  # the descriptor is the whole process's


@contextmanager
def without_solver_output() -> Iterator[None]:
    """HiGHS prints traces to the file descriptor, whatever its options and `sys.stdout` say.

    What other threads write there meanwhile is passed on afterwards.
    """
    with _DIVERTING, ExitStack() as stack:
        with suppress(OSError):  # a windowed program has no standard output to protect
            original = stack.enter_context(os.fdopen(os.dup(_STDOUT), "wb"))
            held = stack.enter_context(tempfile.TemporaryFile())
            os.dup2(held.fileno(), _STDOUT)
            stack.callback(_restore, original, held)
        yield


def _restore(original: IO[bytes], held: IO[bytes]) -> None:
    # C buffers what goes to a file or a pipe, and would write it out as the process ends.
    with suppress(OSError):
        ctypes.CDLL(None if os.name == "posix" else "ucrtbase").fflush(None)
    os.dup2(original.fileno(), _STDOUT)
    held.seek(0)
    original.write(_SOLVERS_LINE.sub(b"", held.read()))
