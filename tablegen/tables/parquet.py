"""The metadata that every Parquet file of tablegen carries, under the key "tablegen"."""

import json
from typing import Any

from tablegen.tables.definition import Definition
from tablegen.tables.toml import check_version

FORMAT_VERSION = 1
_KEY = b"tablegen"


def metadata_for(definition: Definition, content: str, **more: object) -> dict[bytes, bytes]:
    variables = {**definition.inputs, **definition.quantities}
    described = {
        "format_version": FORMAT_VERSION,
        "content": content,
        "table": definition.name,
        "source": definition.source,
        "units": {name: variable.unit.text for name, variable in variables.items()},
        "constants": {name: constant.value for name, constant in definition.constants.items()},
        **more,
    }
    return {_KEY: json.dumps(described, ensure_ascii=False).encode()}


def read_metadata(schema: Any) -> dict[str, Any]:
    metadata: dict[str, Any] = json.loads((schema.metadata or {}).get(_KEY, b"{}"))
    check_version(metadata.get("format_version", 1), FORMAT_VERSION, "it")
    return metadata
