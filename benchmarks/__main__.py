"""Run the named benchmarks, or all: python -m benchmarks [kernel] [speed] [peers] [detection]."""

import sys
from importlib import import_module

for name in sys.argv[1:] or ["kernel", "speed", "peers", "detection"]:
    print(f"== {name}", flush=True)
    import_module(f"benchmarks.{name}").main()
