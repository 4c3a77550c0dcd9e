"""Reading a user's file with clear errors, and writing files whole or not at all."""

import os
import shutil
import stat
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from tablegen.errors import TablegenError
from tablegen.messages import say

MAX_FILE_BYTES = 500_000_000

PathLike = str | os.PathLike[str]


def paths_among(items: Iterable[object]) -> list[PathLike]:
    return [item for item in items if isinstance(item, str | os.PathLike)]


def as_paths(given: PathLike | Iterable[PathLike] | None) -> list[PathLike]:
    """Of an argument that takes one path or several."""
    return [given] if isinstance(given, str | os.PathLike) else list(given or ())


def read_stream(stream: BinaryIO, name: str) -> bytes:
    data = stream.read(MAX_FILE_BYTES + 1)
    _check_size(len(data), name)
    return data


def read_bytes(path: PathLike) -> bytes:
    file = Path(path)
    try:
        if file.is_dir():
            raise TablegenError(f"{path} is a folder, not a file")
        _check_size(file.stat().st_size, str(path))
        with file.open("rb") as stream:
            return read_stream(stream, str(path))
    except OSError as error:
        raise TablegenError(f"cannot read {path}: {error.strerror}") from None


def _check_size(size: int, name: str) -> None:
    if size > MAX_FILE_BYTES:
        raise TablegenError(
            say(
                "{name} is larger than the limit of {limit} MB",
                name=name,
                limit=MAX_FILE_BYTES // 10**6,
            )
        )


def same_file(one: PathLike, other: PathLike) -> bool:
    try:
        return Path(one).samefile(other)
    except OSError:
        return Path(one).resolve() == Path(other).resolve()


def protect(inputs: Iterable[PathLike | None], outputs: Iterable[PathLike | None]) -> None:
    """Refuse an output that is one of the inputs, under any name, or another output.

    Among the inputs, "-" stands for the file that standard input comes from.
    """
    sources = [path for path in inputs if path is not None]
    seen: list[PathLike] = []
    for output in (path for path in outputs if path is not None):
        if any(_is_input(output, source) for source in sources):
            raise TablegenError(f"{output} is an input; write the result somewhere else")
        if any(same_file(output, other) for other in seen):
            raise TablegenError(f"{output} is named for two results")
        seen.append(output)


def _is_input(output: PathLike, source: PathLike) -> bool:
    if source != "-":
        return same_file(output, source)
    try:
        behind = os.fstat(sys.stdin.fileno())
        return stat.S_ISREG(behind.st_mode) and os.path.samestat(behind, Path(output).stat())
    except (OSError, ValueError, AttributeError):  # no such output, or no file behind the stream
        return False


def protect_companions(named: PathLike, contents: Mapping[Path, bytes]) -> None:
    """Refuse to replace a file beside the named one, unless it belongs to the one being replaced.

    It does if that names it, as a LaTeX page names its charts.
    """
    main = Path(named)
    for path in contents:
        if path != main and os.path.lexists(path):
            own_name = os.fsencode(Path(os.path.relpath(path, main.parent)).as_posix())
            if not (main.is_file() and own_name in read_bytes(main)):
                raise TablegenError(
                    f"{named} needs {path}, which exists; move it or choose another name"
                )


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """A stream whose bytes take the place of `path` only if the block ends well."""
    target = Path(path)
    try:
        if target.is_dir():
            raise TablegenError(f"cannot write {path}: it is a folder")
        if target.exists() and not target.is_file():  # a device or a pipe cannot be replaced
            with target.open("wb") as stream:
                yield stream
            return
        target = target.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{target.name[:100]}.{os.getpid()}.part")
        try:
            with draft.open("wb") as stream:
                yield stream
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            with suppress(OSError):
                draft.unlink()
    except BrokenPipeError:
        raise
    except (FileExistsError, NotADirectoryError):
        raise TablegenError(f"cannot write {path}: a file stands where a folder should") from None
    except OSError as error:
        raise TablegenError(f"cannot write {path}: {error.strerror or error}") from None


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write every file in full before the first takes its place."""
    with ExitStack() as stack:
        for path, data in contents.items():
            stream = stack.enter_context(replacing(path))
            stream.write(data)
            stream.flush()
