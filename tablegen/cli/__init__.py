"""The command line. Commands parse, call and print; they import the rest only when they run."""

import os
import signal
import sys
import warnings
from contextlib import suppress
from typing import NoReturn

import click

from tablegen.cli import calculating, checking, mains, options, publishing, serving
from tablegen.cli.repeats import Commands
from tablegen.collector import collect_seldom
from tablegen.errors import TablegenError


@click.group(
    cls=Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    commands=[
        *publishing.COMMANDS,
        *checking.COMMANDS,
        calculating.calc,
        *mains.COMMANDS,
        serving.serve,
    ],
)
@click.version_option(package_name="hydraulic-tablegen")
def main() -> None:
    """Recompute, verify and publish hydraulic tables.

    Exit status: 0 done and clean, 1 verify found something wrong, 2 could not do it.
    """


def run() -> NoReturn:
    """Run a command so that every failure ends in one line, or none."""
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError):  # a console may have no glyph for ν
            stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    warnings.showwarning = lambda message, *_, **__: options.warn([str(message)])
    collect_seldom()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        try:
            with main.make_context("tablegen", sys.argv[1:]) as context:
                main.invoke(context)
        finally:
            sys.stdout.flush()
    except click.exceptions.Exit as done:
        sys.exit(done.exit_code)
    except click.exceptions.NoArgsIsHelpError as bare:
        _fail(bare.format_message(), prefix="")
    except click.ClickException as error:
        _fail(" ".join(error.format_message().split()))
    except TablegenError as error:
        _fail(str(error))
    except KeyboardInterrupt:
        _fail("Interrupted", prefix="", status=130)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python flushes again
        _fail("" if isinstance(error, BrokenPipeError) else str(error.strerror or error))
    except MemoryError:
        _fail("there is not enough memory")
    except Exception as error:  # Python's own status, 1, would read as "has findings"
        if os.environ.get("TABLEGEN_DEBUG"):
            raise
        _fail(f"a fault in tablegen: {error!r}; set TABLEGEN_DEBUG=1 to see where")
    sys.exit(0)


def _fail(message: str, prefix: str = "Error: ", status: int = 2) -> NoReturn:
    if message:
        with suppress(OSError):
            click.echo(prefix + message, err=True)
    sys.exit(status)
