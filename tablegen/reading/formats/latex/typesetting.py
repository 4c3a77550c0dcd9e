"""What a stretch of tokens prints, and where each printed character came from."""

import re
import unicodedata
from collections.abc import Container, Sequence
from dataclasses import dataclass, field

from tablegen.reading.formats.latex import commands
from tablegen.reading.formats.latex.tokens import Macros, Stream, Token, source_of
from tablegen.reading.formats.markup.editing import Place
from tablegen.reading.formats.markup.marks import BREAK, EDGE, text_of

_UNIT = r"(?:true\s*)?(?:pt|em|ex|cm|mm|in|bp|pc|sp|dd|mu|fil+)"
_KEYWORD = r"(?:width|height|depth|plus|minus|to|spread)"
_FACTOR = r"\s*+[-+]?[\d.,]*+\s*+"
_SKIPPED = {"s": re.compile(r"\s*\*"), "p": re.compile(r"\s*\([a-z]*\)")}
_FIRST_LENGTH = re.compile(rf"\s*+=?{_FACTOR}(?:{_UNIT}|$)")
_NAMED_LENGTH = re.compile(rf"\s*+{_KEYWORD}{_FACTOR}(?:{_UNIT}|$)")
_SPACE_IN_NUMBER = re.compile(r"(?<=[\d.,])\s++(?=[\d.,])")
_LIGATURES = {"---": "—", "--": "–", "``": "“"}


@dataclass(slots=True)
class Content:
    """A cell, or a title, as far as it has been read."""

    math: bool = False
    pieces: list[Token] = field(default_factory=list)
    groups: list[bool] = field(default_factory=list)  # open; whether each was opened in mathematics
    columns: int = 1
    rows: int = 1  # negative if it reaches up
    end: int = -1  # the offset of what ended it

    def marked(self) -> str:
        text = source_of(self.pieces)
        if "--" in text or "``" in text:
            text = re.sub("---?|``", lambda match: _LIGATURES[match[0]], text)
        return text if text.isascii() else unicodedata.normalize("NFC", text)

    def text(self) -> str:
        return text_of(self.marked())

    def printed(self, source: str) -> list[Place]:
        places = []
        for text, start, _, tight in self.pieces:
            for index, character in enumerate(text):
                at = start + index if start >= 0 else -1
                # Without it, "$-$" would open a display.
                alone = not character.isdigit() and source[at - 1 : at + 2 : 2] == "$$"
                places.append(Place(character, at, at + 1, tight or alone))
        return places


def typeset_alone(tokens: Sequence[Token], macros: Macros) -> Content:
    stream, content = Stream("", macros), Content()
    stream.push(tokens)
    while typeset(stream, content, ()):
        pass
    return content


def typeset(stream: Stream, content: Content, stops: Container[str]) -> Token | None:
    """Add to `content` up to one of `stops` outside any group, or the start or end of a table."""
    pieces, groups = content.pieces, content.groups
    while token := stream.take_expanded():
        text = token.text
        if text[0] not in "\\{}&$^_~":
            pieces += _without_spaces(token) if content.math and " " in text else (token,)
        elif text in stops and not groups:
            return token
        elif text == "{":
            groups.append(content.math)
            pieces.append(Token(EDGE))
        elif text == "}":
            content.math = groups.pop() if groups else content.math
        elif text in ("$", r"\(", r"\)", r"\[", r"\]"):
            content.math = not content.math
        elif text[-1] == "}" and len(text) > 2:
            if text[text.index("{") + 1 : -1] in commands.TABLES:
                return token
            _environment(text, stream, content)
        else:
            _command(text, stream, content)
    return None


def skip_arguments(stream: Stream, signature: str) -> None:
    for kind in signature:
        if kind == "m":
            stream.argument()
        elif kind == "o":
            stream.option()
        elif kind in "dw":
            _skip_lengths(stream, bare=kind == "d")
        else:
            stream.skip(_SKIPPED[kind])


def skip_row_spacing(stream: Stream) -> None:
    """The "*[2pt]" after a row's end; but a row may also start with a unit in brackets."""
    following = stream.peek().lstrip()[:1]
    if following not in ("", "*", "["):
        return
    if stream.peek().startswith("*"):
        stream.skip(_SKIPPED["s"])
    option = stream.option()
    if option is not None and not re.search(rf"\d\s*{_UNIT}|\\", source_of(option)):
        stream.push([Token("["), *option, Token("]")])


def _skip_lengths(stream: Stream, bare: bool) -> None:
    length = stream.skip(_FIRST_LENGTH) if bare else ""
    if bare and not length and re.match(r"\\\w+$", stream.peek()):
        stream.take()
    length = length or stream.skip(_NAMED_LENGTH)
    while length:
        if not re.search(rf"[\d.]\s*{_UNIT}$", length) and re.match(r"\\\w+$", stream.peek()):
            stream.take()  # a length by name, as in "height 1.2\baselineskip"
        length = stream.skip(_NAMED_LENGTH)


def _without_spaces(token: Token) -> list[Token]:
    """Mathematics prints "1. 25" without its space."""
    pieces, at = [], 0
    for space in _SPACE_IN_NUMBER.finditer(token.text):
        start = token.start + at if token.start >= 0 else -1
        pieces.append(Token(token.text[at : space.start()], start))
        at = space.end()
    return pieces + token.after(at) if at else [token]


def _environment(text: str, stream: Stream, content: Content) -> None:
    content.pieces.append(Token(BREAK))
    if text.startswith(r"\begin"):
        content.groups.append(content.math)
        skip_arguments(stream, commands.ENVIRONMENTS.get(text[7:-1], ""))
    elif content.groups:
        content.math = content.groups.pop()


def _command(text: str, stream: Stream, content: Content) -> None:
    if text in stream.macros.defined:  # by the file, and not in a simple way
        _unknown(text, stream, content)
    elif text in commands.TEXT_MODE and stream.peek() == "{":
        stream.take()
        content.groups.append(content.math)
        content.pieces.append(Token(EDGE))
        content.math = False
    elif (signature := commands.SILENT.get(text, commands.RULES.get(text))) is not None:
        skip_arguments(stream, signature)
    elif (symbol := commands.SYMBOLS.get(text, " " if text == "&" else None)) is not None:
        content.pieces.append(Token(symbol))
        if text in commands.ROW_ENDS:
            skip_row_spacing(stream)
    elif (tokens := _arranged(text, stream)) is not None:
        stream.push(tokens)
    elif text in (r"\multicolumn", r"\multirow", r"\multispan", r"\SetCell"):
        _spans(text, stream, content)
    elif commands.is_strut(text):
        pass
    elif (symbol := commands.other_symbol(text)) is not None:
        content.pieces.append(Token(symbol))
    else:
        _unknown(text, stream, content)


def _spans(text: str, stream: Stream, content: Content) -> None:
    if text in (r"\multicolumn", r"\multispan"):
        content.columns = max(_count(stream), 1)
        skip_arguments(stream, "m" * (text == r"\multicolumn"))
    elif text == r"\SetCell":  # tabularray, whose covered cells are all written out
        rows = re.search(r"r\s*=\s*([0-9]{1,3})", source_of(stream.option() or []))
        content.rows = int(rows[1]) if rows else 1
        stream.argument()
    else:
        stream.option()
        content.rows = _count(stream) or 1
        skip_arguments(stream, "omo")


def _count(stream: Stream) -> int:
    count = re.match(r"\s*(-?[0-9]{1,3})", source_of(stream.argument()))
    return int(count[1]) if count else 1


def _arranged(text: str, stream: Stream) -> list[Token] | None:
    """The arguments of a command that moves them, among the marks and signs that it adds."""
    if text in commands.WRAPPERS:
        before, after = commands.WRAPPERS[text]
        skip_arguments(stream, "so" if BREAK in before else "")
        argument = _argument(stream)
        if text in (r"\bar", r"\overline"):  # more digits would come under the bar
            argument = [token._replace(tight=True) for token in argument]
        return [Token(before or EDGE), *argument, Token(after)]
    if text in commands.ACCENTS:
        return [*stream.argument(), Token(commands.ACCENTS[text])]
    if text in commands.FRACTIONS:
        above, below = _bracketed(stream.argument()), _bracketed(stream.argument())
        return [Token("~"), *above, Token("/"), *below]
    if text in commands.QUANTITIES:
        stream.option()
        return [*stream.argument(), Token("~")]
    return None


def _argument(stream: Stream) -> list[Token]:
    """As in x^\\mathrm{a}, a command brings its own argument along."""
    tokens = stream.argument()
    takes_one = len(tokens) == 1 and commands.SILENT.get(tokens[0].text) == ""
    return stream.argument() if takes_one and stream.peek() == "{" else tokens


def _bracketed(tokens: list[Token]) -> list[Token]:
    is_sum = re.search("[-+]", source_of(tokens))
    return [Token("("), *tokens, Token(")")] if is_sum else tokens


def _unknown(text: str, stream: Stream, content: Content) -> None:
    content.pieces.append(Token(text if stream.peek() == "{" else text + " "))
    while stream.peek() == "{":
        content.pieces.append(Token(f"{{{source_of(stream.argument())}}}"))
