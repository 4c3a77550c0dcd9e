"""Keeping an uploaded file under a name that can lead nowhere else."""

import re
from pathlib import Path

from werkzeug.datastructures import FileStorage

MOST_MEGABYTES = 100  # in one request
MOST_BYTES = MOST_MEGABYTES * 10**6

_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)  # on Windows


def safe_name(given: str) -> str:
    """As near to the user's as it can be, since findings and commands quote it.

    >>> safe_name("../../etc/passwd"), safe_name("Débits (1).csv"), safe_name("-"), safe_name("NUL")
    ('passwd', 'Débits (1).csv', 'file', '_NUL')
    """
    last = re.split(r"[/\\]", given)[-1]
    name = re.sub(r"[^\w .,()+'&-]", "_", last)[-60:].lstrip("-. ").rstrip(". ") or "file"
    return f"_{name}" if _DEVICE.match(name) else name


def keep(upload: FileStorage, folder: Path) -> str:
    """Its name in the folder."""
    name = safe_name(upload.filename or "")
    while (folder / name).exists():
        name = f"_{name}"
    upload.save(folder / name)
    return name
