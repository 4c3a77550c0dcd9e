"""LaTeX as tokens that remember their offsets, with the file's own macros expanded."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tablegen.errors import TablegenError
from tablegen.messages import say

DEEPEST = 12  # macros that call macros; beyond that, one counts as unknown
_LONGEST_OPTION = 60  # tokens

_TOKEN = re.compile(
    r"""([^\\{}&$^_~%\#\[\]]+)
    |\\(begin|end)\s*\{([^{}\\]{1,60})\}
    |(\\[A-Za-z@]+)\s*
    |%[^\r\n]*\s*
    |(\\.|\#\d|.)""",
    re.VERBOSE | re.DOTALL,
)
_SPECIAL = "\\{}&$^_~#[]"


class Token(NamedTuple):
    """A command, a special character, or a run of ordinary ones."""

    text: str
    start: int = -1  # -1 if it does not stand in one place of its own in the table
    depth: int = 0  # of the expansion that gave it
    tight: bool = False  # an argument without braces, which cannot grow

    @property
    def is_run(self) -> bool:
        return self.text[0] not in _SPECIAL

    def after(self, count: int) -> list["Token"]:
        """What is left of a run without its first characters."""
        start = self.start + count if self.start >= 0 else -1
        return [Token(self.text[count:], start, self.depth)] if count < len(self.text) else []


class Macro(NamedTuple):
    body: tuple[str, ...]
    parameters: int = 0
    default: tuple[str, ...] | None = None  # of the first, which is then optional
    final: bool = False  # its body is not expanded again


@dataclass
class Macros:
    """`allowance` is the count of tokens that may still be read again, in the whole file."""

    allowance: int
    defined: dict[str, Macro | None] = field(default_factory=dict)

    def spend(self, tokens: int) -> None:
        self.allowance -= tokens
        if self.allowance < 0:
            raise TablegenError(say("its macros are nested too deeply, or expand without end"))


def source_of(tokens: Sequence[Token]) -> str:
    return "".join(token.text for token in tokens)


class Stream:
    def __init__(self, text: str, macros: Macros, start: int = 0) -> None:
        self._matches = _TOKEN.finditer(text, start)
        self._waiting: list[Token] = []
        self.macros = macros
        self.offset = start  # up to which the text has been read

    def resume_at(self) -> int:
        """The offset of the first character that has not been used."""
        return min((t.start for t in self._waiting if t.start >= 0), default=self.offset)

    def take(self) -> Token | None:
        if self._waiting:
            return self._waiting.pop()
        for match in self._matches:
            start, self.offset = match.span()
            if match.lastindex == 3:
                return Token(f"\\{match[2]}{{{match[3].strip()}}}", start)
            if match.lastindex:
                return Token(match[match.lastindex], start)
        return None

    def push(self, tokens: Sequence[Token]) -> None:
        """Read these next."""
        self.macros.spend(len(tokens) + sum([len(token.text) for token in tokens]) // 20)
        self._waiting += reversed(tokens)

    def take_expanded(self) -> Token | None:
        defined = self.macros.defined
        while (token := self.take()) and token.depth < DEEPEST:
            if (macro := defined.get(token.text)) is None:
                break
            self._expand(macro, DEEPEST if macro.final else token.depth + 1)
        return token

    def _expand(self, macro: Macro, depth: int) -> None:
        arguments = {}
        uses = Counter(macro.body) if macro.parameters else {}
        for number in range(1, macro.parameters + 1):
            if number > 1 or macro.default is None:
                argument = self.argument()
            elif (given := self.option()) is not None:
                argument = given
            else:
                argument = [Token(text, depth=depth) for text in macro.default]
            if uses.get(f"#{number}", 0) > 1:  # a change would show in two places
                argument = [token._replace(start=-1) for token in argument]
            arguments[f"#{number}"] = argument
        for text in reversed(macro.body):
            self.push(arguments[text] if text in arguments else [Token(text, depth=depth)])

    def _take_after_spaces(self) -> Token | None:
        while (token := self.take()) and token.text.isspace():
            pass
        if token and token.text[0].isspace():
            return token.after(len(token.text) - len(token.text.lstrip()))[0]
        return token

    def peek(self) -> str:
        """The text of the next token; it is empty at the end."""
        if token := self.take():
            self._waiting.append(token)
        return token.text if token else ""

    def argument(self) -> list[Token]:
        """A group without its braces, or else one character or command."""
        token = self._take_after_spaces()
        if token is None:
            return []
        if token.text in ("}", "&"):
            self.push([token])
            return []
        if token.text != "{":
            if token.is_run:
                self.push(token.after(1))
                token = Token(token.text[0], token.start, token.depth, tight=True)
            return [token]
        tokens, depth = [], 1
        while token := self.take():
            if not (depth := depth + (token.text == "{") - (token.text == "}")):
                break
            tokens.append(token)
        return tokens

    def option(self) -> list[Token] | None:
        """An argument in square brackets, if one comes next."""
        tokens = []
        while (token := self.take()) and token.text.isspace():
            tokens.append(token)
        first, depth = len(tokens) + 1, 0
        tokens += [token] if token else []
        if token and token.text == "[":
            while len(tokens) < _LONGEST_OPTION and (token := self.take()):
                if token.text == "]" and not depth:
                    return tokens[first:]
                depth += (token.text == "{") - (token.text == "}")
                tokens.append(token)
        self.push(tokens)
        return None

    def skip(self, pattern: re.Pattern[str]) -> str:
        """Pass over the start of a run of ordinary characters, if it matches."""
        token = self.take()
        match = pattern.match(token.text) if token and token.is_run else None
        if token:
            self.push(token.after(match.end()) if match else [token])
        return match[0] if match else ""
