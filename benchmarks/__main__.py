"""Run the named benchmarks, or all.

    python -m benchmarks [kernel] [speed] [peers] [detection] [laws] [scans]

Each gets a process of its own, since a child's peak memory counts that of its parent.
"""

import compileall
import subprocess
import sys
from pathlib import Path

compileall.compile_dir(Path(__file__).parents[1] / "tablegen", quiet=1)  # as pip does

for name in sys.argv[1:] or ["kernel", "speed", "peers", "detection", "laws", "scans"]:
    print(f"== {name}", flush=True)
    code = f"from benchmarks import {name}; {name}.main()"
    subprocess.run([sys.executable, "-c", code], check=True)
