"""From bytes to text, in a way that can be undone exactly."""

import codecs
import re
from dataclasses import dataclass

from tablegen.errors import TablegenError
from tablegen.messages import say

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_HEAD = 4096  # bytes, in which a file may name its encoding
_DECLARED = re.compile(
    rb"""<(?:\?xml|meta)\b[^<>]{0,200}?(?:encoding|charset)\s*=\s*["']?([-\w:.]+)
    |^\\usepackage\[(\w+)\]\{inputenc\}|^\#.{0,80}?coding[:=]\s*([-\w.]+)""",
    re.VERBOSE | re.IGNORECASE | re.MULTILINE,
)
_INPUTENC = {"latin9": "iso-8859-15", "applemac": "macintosh"}
_LINE_END = re.compile(r"\r\n|\r|\n")


@dataclass(frozen=True)
class Decoded:
    text: str
    encoding: str
    byte_order_mark: bytes = b""

    def encode(self, text: str) -> bytes:
        return self.byte_order_mark + text.encode(self.encoding)


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """Follow a byte-order mark, `encoding` or the file's word, else try UTF-16, UTF-8 and cp1252.

    No other code page is guessed: a table of digits gives a detector nothing to go on.
    """
    mark, marked = next(((m, name) for m, name in _MARKS if data.startswith(m)), (b"", None))
    body = data[len(mark) :]
    certain = marked or encoding or _wide_encoding(body)
    for candidate in [certain] if certain else _candidates(body):
        try:
            text = body.decode(candidate)
        except LookupError:
            raise TablegenError(f'"{candidate}" is not a known encoding') from None
        except UnicodeDecodeError as error:
            at_end = error.end == len(body) and (certain or not body[: error.start].isascii())
            if at_end and error.reason in ("unexpected end of data", "truncated data"):
                raise TablegenError(say("it is cut short in the middle of a character")) from None
            continue
        sample = text[:1_000_000]
        if "\0" in sample or len(_CONTROLS.findall(sample)) > len(sample) / 100:
            break
        return Decoded(text, candidate, mark)
    else:
        raise TablegenError(
            say(
                "it is not valid {encoding} text; name its encoding with --encoding",
                encoding=certain,
            )
        )
    raise TablegenError(say("it is a binary file, not a table in a format that tablegen reads"))


def _candidates(data: bytes) -> list[str]:
    """Valid UTF-8 outranks a declaration, which often outlives a conversion of its file."""
    declared = _declared_encoding(data[:_HEAD])
    if declared and declared.startswith("iso2022"):  # its bytes are all ASCII
        return [declared, "utf-8", "latin-1"]
    return ["utf-8", *filter(None, [declared]), "cp1252", "latin-1"]


def _declared_encoding(head: bytes) -> str | None:
    """By an XML declaration, HTML's <meta>, LaTeX's inputenc or a program's coding line."""
    if (match := _DECLARED.search(re.sub(rb"(?s)<!--.*?(?:-->|\Z)", b"", head))) is None:
        return None
    import webencodings

    label = match[match.lastindex or 0].decode()
    known = webencodings.lookup(_INPUTENC.get(label, label))
    # The name was legible as ASCII, so the file is not in UTF-16, whatever it says.
    if known is None or known.name.startswith(("utf-16", "x-user", "replacement")):
        return None
    return str(known.codec_info.name)


def _wide_encoding(data: bytes) -> str | None:
    even, odd = data[:2000:2], data[1:2000:2]
    for zeros, others, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.6 * len(zeros) and others.count(0) < 0.1 * len(others):
            return name
    return None


def split_lines(text: str) -> tuple[list[str], list[int]]:
    """The lines without their ends, and the offset at which each starts."""
    return _LINE_END.split(text), [0, *(match.end() for match in _LINE_END.finditer(text))]
