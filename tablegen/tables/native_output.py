"""Keeping the messages of compiled libraries out of standard output, where results go."""

import ctypes
import os
import re
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO

_STDOUT = 1
_DIVERTING = threading.Lock()  # the descriptor is the whole process's


@contextmanager
def without_lines(start: bytes) -> Iterator[bool]:
    """Drop the lines that start with this pattern; gives False if that cannot be done.

    A compiled library writes to the file descriptor, whatever `sys.stdout` is. What other threads
    write there meanwhile is passed on afterwards.
    """
    diverted = False
    with _DIVERTING, ExitStack() as stack:
        with suppress(OSError):  # a windowed program has no standard output to protect
            original = stack.enter_context(os.fdopen(os.dup(_STDOUT), "wb"))
            held = stack.enter_context(tempfile.TemporaryFile())
            os.dup2(held.fileno(), _STDOUT)
            stack.callback(_restore, original, held, start)
            diverted = True
        yield diverted


def _restore(original: IO[bytes], held: IO[bytes], start: bytes) -> None:
    # C buffers what goes to a file or a pipe, and would write it out as the process ends.
    with suppress(OSError):
        ctypes.CDLL(None if os.name == "posix" else "ucrtbase").fflush(None)
    os.dup2(original.fileno(), _STDOUT)
    held.seek(0)
    original.write(re.sub(start + rb".*\n?", b"", held.read()))
