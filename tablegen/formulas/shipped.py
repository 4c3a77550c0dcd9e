"""Where the data that ships with the package lies."""

from pathlib import Path
from typing import Literal


def shipped(folder: Literal["catalog", "reference", "templates"]) -> Path:
    """The folder inside an installed package, or beside the package in a checkout."""
    package = Path(__file__).resolve().parent.parent
    return package / folder if (package / folder).is_dir() else package.parent / folder
