"""Recompute, verify and publish hydraulic tables.

The names below and `tablegen.formulas` are the public interface; every other module is private.
They load on first use, so that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from tablegen.errors import TablegenError

if TYPE_CHECKING:
    from tablegen import formulas
    from tablegen.api.building import build
    from tablegen.api.calculating import calc
    from tablegen.api.describing import describe, list_choices
    from tablegen.api.fitting import fit
    from tablegen.api.generating import export, generate, list_tables
    from tablegen.api.identifying import Identification, identify
    from tablegen.api.importing import import_table, read
    from tablegen.api.mains import MainStudy, line, size, surge
    from tablegen.api.outcomes import Verification
    from tablegen.api.previewing import preview
    from tablegen.api.progress import watching
    from tablegen.api.reviewing import Review, review
    from tablegen.api.showing import Contents, show
    from tablegen.api.verifying import verify

_HOMES = {
    "building": ["build"],
    "calculating": ["calc"],
    "describing": ["describe", "list_choices"],
    "fitting": ["fit"],
    "generating": ["export", "generate", "list_tables"],
    "identifying": ["Identification", "identify"],
    "importing": ["import_table", "read"],
    "mains": ["MainStudy", "line", "size", "surge"],
    "outcomes": ["Verification"],
    "previewing": ["preview"],
    "progress": ["watching"],
    "reviewing": ["Review", "review"],
    "showing": ["Contents", "show"],
    "verifying": ["verify"],
}
__all__ = [
    "Contents",
    "Identification",
    "MainStudy",
    "Review",
    "TablegenError",
    "Verification",
    "build",
    "calc",
    "describe",
    "export",
    "fit",
    "formulas",
    "generate",
    "identify",
    "import_table",
    "line",
    "list_choices",
    "list_tables",
    "preview",
    "read",
    "review",
    "show",
    "size",
    "surge",
    "verify",
    "watching",
]


def __getattr__(name: str) -> object:
    if name == "formulas":
        return import_module("tablegen.formulas")
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"tablegen.api.{module}"), name)
    raise AttributeError(f"module 'tablegen' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
