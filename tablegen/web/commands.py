"""The command that gives the same result as a call of the API."""

import os
import shlex
import subprocess
from collections.abc import Mapping
from typing import Any

_WITH_COMMAS = ("temperature", "diameters", "roughness", "flows", "speeds")


def command(*words: str, options: Mapping[str, Any]) -> str:
    """
    >>> command("build", options={"flow_unit": "gpm", "flows": ["1", "2"], "settings": {"C": "90"}})
    'tablegen build --flow-unit gpm --flows 1,2 --set C=90'
    """
    line = ["tablegen", *words]
    for keyword, given in options.items():
        if given is True:
            line.append(f"--{keyword}")
            continue
        values = [given] if isinstance(given, str) else given
        if keyword == "settings":
            keyword, values = "set", [f"{name}={value}" for name, value in given.items()]
        elif keyword in _WITH_COMMAS and not isinstance(given, str):
            values = [_as_one(given)]
        line += [word for value in values for word in (f"--{keyword.replace('_', '-')}", value)]
    return subprocess.list2cmdline(line) if os.name == "nt" else shlex.join(line)


def _as_one(items: list[str]) -> str:
    """A semicolon keeps a decimal comma from parting a value in two."""
    if any("," in item for item in items):
        return ";".join(items) + ";" * (len(items) == 1)
    return ",".join(items)
