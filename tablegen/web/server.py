"""Listening on the loopback address, and leaving nothing behind."""

import errno
import logging
import signal
import socket
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from waitress.server import create_server

from tablegen.errors import TablegenError
from tablegen.web.app import create_app
from tablegen.web.jobs import Jobs
from tablegen.web.uploads import MOST_BYTES

LOOPBACK = "127.0.0.1"

_STOPS = [getattr(signal, n) for n in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, n)]


def serve(port: int, announce: Callable[[str], object]) -> None:
    """Until a signal stops it. `announce` is given the page's address."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a browser asks for much at once
    for stop in _STOPS:
        signal.signal(stop, _stop)
    with suppress(KeyboardInterrupt), ExitStack() as stack:
        listener = stack.enter_context(listen(port))
        port = listener.getsockname()[1]
        folder = Path(stack.enter_context(TemporaryDirectory(prefix="tablegen-")))
        jobs = stack.enter_context(closing(Jobs(folder)))
        server = create_server(
            create_app(jobs, port),
            sockets=[listener],
            ident="tablegen",
            max_request_body_size=2 * MOST_BYTES,  # under this, the app refuses in its own words
        )
        announce(f"http://{LOOPBACK}:{port}/")
        server.run()


def _stop(*_: object) -> None:
    """A second signal must not cut the clearing up short."""
    for stop in _STOPS:
        signal.signal(stop, signal.SIG_IGN)
    raise KeyboardInterrupt


def listen(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        why = "is in use" if error.errno == errno.EADDRINUSE else "cannot be opened by this user"
        raise TablegenError(f"port {port} {why}; choose another with --port") from None
