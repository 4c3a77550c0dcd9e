"""Misprints found on pictures of the water tables, with no option, and the time of a page."""

import json
import os
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from itertools import product
from pathlib import Path

from benchmarks.printed import HEADER_ROWS, STYLES, WEARS, water_pages, water_scan, with_misprints

PLANTED = 12  # on each page


def on_one_core(*arguments: str) -> tuple[str, float]:
    """What Python prints, and the seconds that it works for."""
    core = {min(os.sched_getaffinity(0))}
    before = os.times()
    done = subprocess.run(
        [sys.executable, *arguments],
        capture_output=True,
        text=True,
        preexec_fn=lambda: os.sched_setaffinity(0, core),
    )
    return done.stdout, sum(os.times()[2:4]) - sum(before[2:4])


def tally(report: dict, planted: dict[str, str]) -> Counter[str]:
    """A misprint is found if its cell is named with the text that stood there."""
    counts: Counter[str] = Counter(planted=len(planted))
    unnamed = {re.sub(r"\D", "", text): right for text, right in planted.items()}
    for finding in report["findings"]:
        is_doubtful = finding["certainty"] == "doubtful"
        for cell in finding["cells"]:
            if unnamed.pop(re.sub(r"\D", "", cell["printed"]), None):
                counts["doubtful misprints" if is_doubtful else "found"] += 1
            else:
                counts["doubtful right cells" if is_doubtful else "false misprints"] += 1
    counts["missed"] = len(unnamed)
    counts["checked"] = sum(table["cells"] - table["unchecked"] for table in report["tables"])
    counts["recognised"] = [table["name"] for table in report["tables"]] == ["water-head-loss"]
    return counts


def main() -> None:
    columns = [
        "recognised",
        "values",
        "checked",
        "planted",
        "found",
        "doubtful misprints",
        "missed",
    ]
    columns += ["false misprints", "doubtful right cells"]
    print("type, wear:", ", ".join(columns), "| seconds, and as a multiple of the import")
    total: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed, (page, (style, wear)) in enumerate(
            zip(water_pages(), product(STYLES, WEARS), strict=True)
        ):
            rows, planted = with_misprints(page, PLANTED, random.Random(seed))
            (path := Path(folder, "page")).write_bytes(water_scan(rows, style, WEARS[wear], seed))
            output, seconds = on_one_core("-m", "tablegen", "verify", str(path), "--format", "json")
            counts = tally(json.loads(output or '{"findings": [], "tables": []}'), planted)
            counts["values"] = sum(bool(text) for row in rows[HEADER_ROWS:] for text in row[1:])
            ratio = seconds / on_one_core("-c", "import pandas")[1]
            print(
                f"{style}, {wear}:",
                *(int(counts[c]) for c in columns),
                f"| {seconds:.1f} {ratio:.1f}",
                flush=True,
            )
            total += counts
    print("all:", *(total[column] for column in columns))
