"""RapidOCR's models, which its package holds: nothing is downloaded."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from tablegen.errors import TablegenError
from tablegen.messages import say


@cache
def model(job: str) -> Any:
    """That of "det" or of "rec". One thread each gives the same result on any count of cores."""
    import onnxruntime

    spec = find_spec("rapidocr")
    path = Path((spec and spec.origin) or "").parent / "models" / f"PP-OCRv6_{job}_small.onnx"
    if not path.is_file():
        raise TablegenError(
            say("rapidocr lacks its model {name}; install its version 3.10", name=path.name)
        )
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads, options.log_severity_level = 1, 3
    slower = ["MatmulTransposeFusion"]  # it unpacks the last layer's weights for every strip
    return onnxruntime.InferenceSession(
        path, options, ["CPUExecutionProvider"], disabled_optimizers=slower
    )
