"""What the commands of LaTeX and of its usual packages print.

A signature lists the arguments that print nothing: `m` in braces, `o` in square brackets, `s` a
star, `p` in round brackets, `d` a bare length, `w` lengths after words such as "width". Any later
argument is printed as usual.
"""

import re
from functools import cache
from typing import Any

from tablegen.reading.formats.markup.marks import BAR, BREAK, DOWN, END, HEADING, NOTE, UP


def _named(groups: dict[str, str]) -> dict[str, str]:
    return {f"\\{name}": value for value, names in groups.items() for name in names.split()}


# The arguments of each table environment before its columns.
TABLES = {
    name: signature
    for signature, names in {
        "o": """tabular longtable longtable* supertabular xtabular array NiceTabular
            deluxetable deluxetable* planotable tblr longtblr talltblr""",
        "mo": "tabular* supertabular* tabularx tabulary",
        "om": "xltabular",
        "wo": "tabu longtabu",
    }.items()
    for name in names.split()
}
ENVIRONMENTS = {"minipage": "ooom", "table": "o", "table*": "o", "subtable": "om", "spacing": "m"}

TEXT_MODE = set(
    _named({"": "text mbox hbox textrm textbf textit textsf texttt textsc textnormal textup emph"})
)
SILENT = dict.fromkeys(TEXT_MODE, "") | _named(
    {
        "": """bf it rm sf tt sc sl em bfseries itshape mdseries upshape scshape slshape rmfamily
            sffamily ttfamily normalfont boldmath unboldmath tiny scriptsize footnotesize small
            normalsize large Large LARGE huge Huge centering raggedright raggedleft RaggedRight
            arraybackslash displaystyle textstyle scriptstyle scriptscriptstyle relax selectfont
            allowbreak nobreak protect null noindent indent leavevmode ignorespaces unskip xspace
            hfill hfil hss vfill hrulefill dotfill smallskip medskip bigskip omit limits nolimits
            mathrm mathbf mathit mathsf mathtt mathcal mathbb mathnormal boldsymbol bm pmb textsl
            ensuremath underline uline fbox boxed llap rlap clap mathllap mathrlap mathclap vbox
            vtop oldstylenums centerline colhead left right big Big bigg Bigg bigl bigr Bigl Bigr
            biggl biggr Biggl Biggr negthinspace newpage clearpage nonumber notag phn phd phs phe
            begingroup endgroup mathord mathbin mathop vline hl ! / - @ rotate""",
        "m": """phantom hphantom vphantom label index pagestyle thispagestyle phm
            tabletypesize tablewidth tablecolumns fontfamily fontseries fontshape rowfont hyperlink
            hypertarget href adjustbox markright SetRow tablecomments tablerefs cline cdashline
            arrayrulecolor tabletail tablelasttail""",
        "sm": "hspace vspace mspace enlargethispage Needspace needspace captionsetup sisetup",
        "o": """footnotemark linebreak nolinebreak pagebreak nopagebreak addlinespace smash num
            numprint np tablenum si unit makecell thead shortstack Gape bigstrut""",
        "oo": "makebox framebox",
        "om": "color textcolor cellcolor colorbox footnote footnotetext rotatebox cite",
        "omoo": "rowcolor",
        "mm": "fontsize setlength addtolength setcounter markboth resizebox tablenotetext",
        "mo": "scalebox",
        "moo": "raisebox",
        "omm": "rule",
        "mmm": "addcontentsline",
        "ooom": "parbox",
        "som": "includegraphics",
        "opm": "cmidrule",
        "d": "kern hskip vskip mkern mskip raise lower arraycolsep tabcolsep extrarowheight",
        "w": "vrule",
    }
)
RULES = _named(
    {
        "": "hline tableline firsthline lasthline",
        "o": "toprule midrule bottomrule hdashline",
        "m": "Xhline hhline tabucline",
        "mmm": "specialrule",
        "w": "hrule",
    }
)
ROW_ENDS = {"\\\\", r"\tabularnewline", r"\cr", r"\crcr", r"\nl"}
PARTS = set(_named({"": "endfirsthead endhead endfoot endlastfoot"}))
# What the reader of a table must see for itself.
STRUCTURE = {*ROW_ENDS, *RULES, *PARTS, "&"} | set(
    _named({"": "noalign caption tablecaption tablehead startdata enddata cutinhead sidehead"})
)
_OPERATORS = "sin cos tan cot sec csc sinh cosh tanh coth log ln lg exp max min"
SYMBOLS = (
    _named(
        {
            " ": ", ; : > quad qquad enspace enskip thinspace space medspace thickspace",
            BREAK: "par newline \\ tabularnewline cr item",
            "°": "degree textdegree arcdeg",
            "−": "textminus",
            "×": "times texttimes",
            "·": "cdot cdotp centerdot textperiodcentered",
            "…": "dots ldots cdots vdots dotsc nodata textellipsis",
            "/": "over slash per",
            "′": "prime arcmin",
            "″": "arcsec",
            '"': "textquotedbl",
            "%": "% percent",
            "*": "ast star",
            "†": "dag dagger",
            "‡": "ddag ddagger",
            "½": "textonehalf",
            "¼": "textonequarter",
            "¾": "textthreequarters",
            "£": "pounds",
            "|": "| vert",
            "m": "metre meter milli",
            "c": "centi",
            "k": "kilo",
            "M": "mega",
            "µ": "micro",
            "g": "gram",
            "kg": "kilogram",
            "s": "second",
            "min": "minute",
            "h": "hour",
            "l": "litre liter",
            "Pa": "pascal",
            "N": "newton",
            "W": "watt",
            "J": "joule",
            "V": "volt",
            "A": "ampere",
            "Ω": "ohm",
            "Hz": "hertz",
            "K": "kelvin",
            "°C": "celsius degreeCelsius",
            "²": "squared",
            "³": "cubed",
        }
    )
    | {f"\\{space}": " " for space in " \t\r\n"}
    | {f"\\{character}": character for character in "&$#_{}"}
    | {f"\\{name}": f" {name} " for name in _OPERATORS.split()}
    | {"~": " "}
)
# What stands before and after the one argument of each.
WRAPPERS = {
    "^": (UP, END),
    "_": (DOWN, END),
    r"\textsuperscript": (UP, END),
    r"\textsubscript": (DOWN, END),
    r"\bar": (BAR, END),
    r"\overline": (BAR, END),
    r"\=": (BAR, END),
    r"\sqrt": ("√(", ")"),
    r"\ang": ("", "°"),
    r"\operatorname": (" ", " "),
    r"\tnote": (NOTE, END),
    r"\tablenotemark": (NOTE, END),
} | {
    f"\\{name}": (BREAK + HEADING, BREAK)
    for name in ("part", "chapter", "section", "subsection", "subsubsection", "paragraph")
}
ACCENTS = _named(
    {
        "\u0301": "' acute",
        "\u0300": "` grave",
        "\u0302": "^ hat",
        "\u0303": "~ tilde",
        "\u0307": ". dot",
        "\u0308": '" ddot',
        "\u0327": "c",
        "\u20d7": "vec",
    }
)
FRACTIONS = set(_named({"": "frac tfrac dfrac cfrac nicefrac sfrac"}))
QUANTITIES = {r"\SI", r"\qty"}


def is_strut(command: str) -> bool:
    """Every book has its own struts, and all are named so."""
    return "strut" in command.lower()


def is_fixed(command: str) -> bool:
    """Files redefine these for their looks only, in ways that are seldom simple."""
    environment = re.fullmatch(r"\\(?:begin|end)\{(.*)\}", command)
    structural = command in STRUCTURE - {r"\nl"} or command in (r"\multicolumn", r"\,")
    return structural or is_strut(command) or bool(environment and environment[1] in TABLES)


def other_symbol(command: str) -> str | None:
    """Greek letters, arrows and the like."""
    spec = _symbols().get_macro_spec(command[1:])
    text = spec and spec.simplify_repl
    return text if isinstance(text, str) and text.strip() and "%" not in text else None


@cache
def _symbols() -> Any:
    from pylatexenc.latex2text import get_default_latex_context_db

    return get_default_latex_context_db()
