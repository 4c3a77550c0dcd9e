"""A program's tokens, as far as arrays need them. Pygments tells comments and strings from code."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from tablegen.reading.formats.literals.values import Leaf
from tablegen.reading.formats.spacing import single_spaced


@dataclass(frozen=True)
class Language:
    lexer: str
    whole_types: bool = True  # 2 and 2.0 are of different types
    octal: bool = False  # 010 is eight
    spaced: bool = False  # in [1 2; 3 4], spaces part the elements, and lines the rows

    @property
    def is_fortran(self) -> bool:
        return self.lexer.startswith("fortran")


C, PYTHON = Language("c", octal=True), Language("python", whole_types=False)
JAVASCRIPT = Language("javascript", whole_types=False)
# Languages whose comments and strings are those of C share its lexer.
LANGUAGES = {
    f".{suffix}": language
    for language, suffixes in {
        C: "c h cc cpp cxx hh hpp ino cu java go glsl",
        Language("c"): "cs kt swift scala dart zig",
        PYTHON: "py pyi pyx",
        JAVASCRIPT: "js mjs cjs ts jsonc json5",
        Language("rust"): "rs",
        Language("fortran"): "f90 f95 f03 f08",
        Language("fortranfixed"): "f for f77",
        Language("matlab", whole_types=False, spaced=True): "m",
        Language("julia", whole_types=False, spaced=True): "jl",
        Language("r", whole_types=False): "r",
        Language("lua", whole_types=False): "lua",
        Language("ruby", whole_types=False, octal=True): "rb",
        Language("vbnet", whole_types=False): "vb bas",
    }.items()
    for suffix in suffixes.split()
}

_STRING = "\0"  # stands for each character of a string; a file that has one is refused as binary
_TOKEN = re.compile(
    r"""(?P<number>(?P<digits>0[xX][0-9A-Fa-f_]+|0[bB][01_]+|0[oO][0-7_]+
            |(?:[0-9][0-9_]*+(?:\.(?!\.)[0-9_]*+)?|\.[0-9][0-9_]*+)(?:[eEdD][-+]?[0-9]+)?)
        (?P<suffix>\w*+))
    |(?P<name>[^\W\d]\w*+!?)|(?P<open>[\[({])|(?P<close>[\])}])|(?P<newline>\n)|(?P<string>\x00+)
    |(?P<sign>[=!<>+*/-]=|:=|<-(?![\d.])|=>|::|\.\.\.|\S)""",
    re.VERBOSE,
)
_KEPT_FROM_LEXER = {
    "c": r"(?m)^[ \t]*#[ \t]*define\b",  # the lexer would take its array for a comment
    "javascript": r"(?<=[A-Za-z_$])[.?](?=[A-Za-z_$])",  # it reads a.b.c again from each name
}
_SUFFIX = re.compile(r"|[fFdDmMlLuUn]{1,3}|_?[iuf](?:8|16|32|64|128|size)")
_KIND_SUFFIX = re.compile(r"(?<=[\d.])_\w+")
_QUOTED = re.compile(r"""[A-Za-z]{0,2}(["'`])(.*)\1""", re.DOTALL)


class Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int
    leaf: Leaf | None = None


def tokens_of(source: str, language: Language) -> Iterator[Token]:
    code = _code(source, language)
    for match in _TOKEN.finditer(code):
        kind, leaf = match.lastgroup or "", None
        if kind == "number":
            leaf = _number(match, language)
        elif kind == "string":
            leaf = _string(source, *match.span())
        yield Token(kind, match[0], *match.span(), leaf)


def _number(match: re.Match[str], language: Language) -> Leaf | None:
    """None for 2j or 3px, which are not plain numbers."""
    digits = match["digits"].rstrip("_")
    start, text = match.start(), digits.replace("_", "")
    if not _SUFFIX.fullmatch(match["suffix"]) or len(text) > 100:
        return None
    if language.octal and re.fullmatch("0[0-7]+", text):
        text = f"0o{text}"
    if based := text[1:2].lower() in ("x", "b", "o"):
        text = str(int(text, 0)) if len(text) > 2 else "0"
    else:
        text = text.replace("d", "e").replace("D", "e")
    return Leaf(text, start, start + len(digits), typed=True, based=based)


def _string(source: str, start: int, end: int) -> Leaf:
    quoted = _QUOTED.fullmatch(source, start, end)
    if quoted is None or "\\" in quoted[2]:
        return Leaf(" ".join(source[start:end].split()), start)
    return Leaf(single_spaced(quoted[2]), *quoted.span(2), quoted=True)


def _code(source: str, language: Language) -> str:
    """The source with comments and line continuations blanked, and all offsets kept."""
    from pygments.lexers import get_lexer_by_name
    from pygments.token import Comment, String

    text = source.replace("\r\n", " \n").replace("\r", "\n")
    if language.lexer == "fortranfixed":
        text = _as_free_form(text)
    if language.lexer in _KEPT_FROM_LEXER:
        text = re.sub(_KEPT_FROM_LEXER[language.lexer], _blank, text)
    lexer = get_lexer_by_name("fortran" if language.is_fortran else language.lexer)
    # The C lexer's search for functions, in its first state, takes more than linear time.
    states = {"stack": ("statement",)} if language.lexer == "c" else {}
    # MATLAB's takes a row such as "4 5 6" for a command and its strings, so it is shown no word.
    shown = re.sub(r"\w", ")", text) if language.lexer == "matlab" else text
    pieces, at = [], 0
    for start, kind, value in lexer.get_tokens_unprocessed(shown + "\n", **states):
        if kind[:1] == Comment or kind[:2] == String:
            if start < at or not shown.startswith(value.rstrip("\n"), start):
                continue
            filler = " " if kind in Comment or kind in String.Doc else _STRING
            line_end = "\n" * (filler == " " and value.endswith("\n"))
            pieces += [text[at:start], filler * (len(value) - len(line_end)), line_end]
            at = start + len(value)
    code = re.sub(r"\\ ?\n", _blank, "".join(pieces) + text[at:])[: len(text)]
    if language.is_fortran:
        return _fortran(code)
    return re.sub(r"\.\.\.[ \t]*+\n?", _blank, code) if language.lexer == "matlab" else code


def _blank(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _as_free_form(text: str) -> str:
    """In fixed form, column 1 marks a comment and column 6 a continuation; 73 on is ignored."""
    text = re.sub(r"(?m)^[cC*!].*|(?<=^.{72})[\w ]{1,8}$", _blank, text)
    return re.sub(r"\n {5}[^\s0]", _blank, text)


def _fortran(code: str) -> str:
    """With brackets for (/ 1, 2 /) and for DATA X / 1, 2 /, and no kinds such as "_dp"."""
    code = _KIND_SUFFIX.sub(lambda m: _blank(m) if _ends_a_number(m) else m[0], code)
    code = re.sub(r"&\s*+&?", _blank, code).replace("(/", "[ ").replace("/)", " ]")
    return re.sub(
        r"(?im)^[ \t\d]*+data\b.*",
        lambda line: re.sub(r"/([^/]*+)/", r"{\1}", line[0]),
        code,
    )


def _ends_a_number(suffix: re.Match[str]) -> bool:
    before = suffix.string[max(suffix.start() - 40, 0) : suffix.start()]
    return re.search(r"(?<![\w.])[\d.]+(?:[eEdD][-+]?\d+)?$", before) is not None
