"""Running Typst, whose wheel holds the compiler and the fonts."""

import re
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

from tablegen.errors import TablegenError
from tablegen.publish.drawings.glyphs import OTHER_SCRIPTS


def typeset(source: str, files: Mapping[str, bytes], failure: str) -> bytes:
    """A PDF. The source can read `files`, and nothing else of this machine."""
    import typst

    # The machine's fonts would make the bytes differ, so they serve only for other scripts.
    bundled_suffice = not re.search(f"[{OTHER_SCRIPTS}]", source)
    with TemporaryDirectory() as folder:
        for name, data in {**files, "main.typ": source.encode()}.items():
            Path(folder, name).write_bytes(data)
        try:
            pdf = typst.compile(Path(folder, "main.typ"), ignore_system_fonts=bundled_suffice)
        except typst.TypstError as error:
            raise TablegenError(f"{failure}: {error}") from None
    assert isinstance(pdf, bytes)
    return pdf
