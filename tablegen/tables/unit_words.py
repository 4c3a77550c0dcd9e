"""What a hydraulic engineer means by a unit, spelt as Pint wants it."""

import re
from typing import Literal

from tablegen.errors import TablegenError
from tablegen.messages import say
from tablegen.tables.numbers import FROM_SUPERSCRIPT

Datum = Literal["", "gauge", "absolute"]

DEFINITIONS = (
    "gpm = gallon / minute",
    "mCE = 9806.65 pascal",
    "mmCE = 9.80665 pascal",
    "hundred_feet = 100 foot",
    "hundred_metres = 100 meter",
    "thousand_feet = 1000 foot",
    "million_gallons = 1e6 gallon",
    "million_imperial_gallons = 1e6 imperial_gallon",
    "cfm = foot ** 3 / minute",
    "thousand = 1e3",
    "million = 1e6",
)
_SIGNS = {
    "°": "deg",
    '"': "inch",
    "″": "inch",
    "-": "",
    "°C": "degC",
    "°F": "degF",
    "L/s": "l/s",
    "‰": "m/km",
}
_HEIGHT = r"(mm|cm|m|ft|in|feet|foot|inch(?:es)?|met(?:re|er)s?)"
_PHRASES = (
    (r"\s+(?:per|par)\s+", "/"),
    (r"/\s*mn\b", "/min"),  # elsewhere, MN is the meganewton
    (rf"\b{_HEIGHT}[\s.]*(?:of\s+)?(?:head|hd|liquid|fluid)\b", r"\1"),
    (r"\bm\s*(?:ngf|aod|asl|cl)\b", "m"),  # above a national datum, or of the liquid
    (
        rf"\b{_HEIGHT}[\s.]*(?:(?:of\s+)?water(?:\s+column)?|d'eau|h2[o0]|w\.?[cgs]\.?|c\.?[ea]\.?)"
        r"(?!\w)",
        r"(\1*conventional_water_density*g_0)",
    ),
    (r"(?:°|\bdeg(?:rees?)?)\s*([cf])\b", r"deg\1"),
    (r"\b(?:imp(?:erial)?\.?|uk)[\s_]*(gal(?:lon)?s?|gp[mhd]|mgd)\b", r"i\1"),
    (r"\bus[\s_]*(gal(?:lon)?s?|gp[mhd]|mgd)\b", r"\1"),
    (r"\bcu\.?\s*(ft|m|in)\b", r"\g<1>3"),
    (r"\bsq\.?\s*(ft|m|in)\b", r"\g<1>2"),
    (r"\b(?:(?-i:Mm|MMm)|millions?\s+(?:of\s+|de\s+)?m)\^?3\b", "(million*m3)"),
    (r"\bmcm(?=\s*/\s*(?:y|a|mo))", "(million*m3)"),  # by the day, it may be a thousand of gas
    (r"\bkft\^?3\b", "(thousand*ft3)"),
    (r"(?-i:\bMG)\s*/\s*(?:d|day)\b", "mgd"),
    (r"\bgr?\s*/\s*ml\b", "g/cm3"),  # no density is counted per megalitre
    (r"\bgr?(?=\s*/\s*(?:cm|cc|dm|l\b))", "g"),  # neither the gauss nor the grain
    (r"\b(?:t|mt|tons?|tonnes?)(?=\s*/\s*m\^?3)", "tonne"),  # nor the short ton
    (r"\bkn(?=\s*/)", "kN"),  # nor the knot
    (r"\bn(?=\s*/)", "N"),
    (r"/\s*[ay]$", "/year"),
    (r"\bac(?:re)?[-\s.]?f(?:t|oot|eet)\b", "acre_foot"),
    (r"\bmpa[\s.·*-]*s\b", "centipoise"),  # whatever its case, this m is milli
    (r"\bpa[\s.·*-]+s\b", "Pa*s"),
    (r"\b1[ ,]?000\s*ft\b", "thousand_feet"),
    (r"\b1[ ,]?000\s*m\b", "km"),
    (r"\b100\s*ft\b", "hundred_feet"),
    (r"\b100\s*m\b", "hundred_metres"),
)
# Pint's spelling, and the words that stand for it in any letter case.
_MEANINGS = {
    "m": "m mètre mètres",
    "ft": "ft lf",
    "inch": "inch inches pouce pouces",
    "s": "s sec secs seconde secondes",
    "min": "min mins",
    "h": "h hr hrs heure heures",
    "day": "d day days j jour jours",
    "month": "month months mois",
    "year": "yr yrs an ans année annum",
    "l": "l lt ltr",
    "megaliter": "ml",  # but see `_AS_WRITTEN`
    "oil_barrel": "bbl bbls barrel barrels baril barils",  # Pint's own holds 31.5 gallons
    "gallon": "gal gals",
    "million_gallons": "mgal mgals mgallon mgallons",
    "imperial_gallon": "igal igals igallon igallons",
    "(l/s)": "lps",
    "(l/min)": "lpm",
    "(l/h)": "lph",
    "(l/day)": "lpd",
    "(megaliter/day)": "mld",
    "(m3/s)": "cms cumec cumecs",
    "(m3/h)": "cmh",
    "(m3/day)": "cmd",
    "(ft3/s)": "cfs cusec cusecs",
    "(ft3)": "cf",
    "(ft3/h)": "cfh",
    "(ft3/day)": "cfd",
    "(gallon/h)": "gph",
    "(gallon/day)": "gpd",
    "(million_gallons/day)": "mgd mgpd",
    "(imperial_gallon/min)": "igpm",
    "(imperial_gallon/h)": "igph",
    "(imperial_gallon/day)": "igpd",
    "(million_imperial_gallons/day)": "imgd migd",
    "(acre_foot/day)": "afd",
    "(oil_barrel/day)": "bpd bopd",
    "(oil_barrel/h)": "bph",
    "(lbf/ft2)": "psf",
    "(lb/ft3)": "pcf",
    "degC": "degc celsius",
    "degF": "degf fahrenheit",
}
_ANY_CASE = (
    "mm cm dm km µm um in mi yd feet foot mile miles metre metres meter meters micron microns "
    "second seconds minute minutes hour hours year years litre litres liter liters kl gallon "
    "gallons gpm cfm fps Pa hPa kPa MPa GPa bar bars mbar psi ksi atm mmHg inHg cP cSt poise "
    "stokes g kg kgf lb lbs lbf kWh MWh deg degree degrees rad hm dam cc cl dl hl Gl daN "
    "tonne tonnes W kW kJ Wh GWh kpsi"
)
_WORDS = {word.lower(): word for word in _ANY_CASE.split()} | {
    word: meaning for meaning, words in _MEANINGS.items() for word in words.split()
}
# Units of their own, which another case would change: millipascal, siemens, henry, joule...
_AS_WRITTEN = {"mPa", "ml", "mL", "mM", "mWh", "pA", "S", "H", "J", "G", "D"}
# What a unit means where its first meaning has the wrong dimension: 140 F is no capacitance.
_SECOND_MEANINGS = {
    **dict.fromkeys(["c", "deg"], "degC"),
    **dict.fromkeys(["ml", "lm", "rm", "lfm"], "m"),  # a metre of pipe laid: mètre linéaire
    **dict.fromkeys(["mt", "mts", "mtr", "mtrs"], "m"),
    **dict.fromkeys(["mil", "mils"], "thou"),
    **dict.fromkeys(["kg/cm2", "kg/cm^2"], "kgf/cm2"),
    **dict.fromkeys(["lb/in2", "lb/in^2", "lbs/in2", "lb/sq in"], "psi"),
    "f": "degF",
    "k": "K",
    "s": "s",
    "h": "h",
    "j": "day",
    "d": "day",
    "mn": "min",
    "n/mm2": "MPa",
}
_DATUM = re.compile(
    r"(?i)(psi|m?bar|[km]?pa)\s*\(?\s*(?:(g|gauge|\brel|eff)|(a|abs|absolute|absolu))\.?\s*\)?"
)
# Trades count these in thousands (k) and millions (MM). Pint would prefix its own barrel.
_MULTIPLES = {"k": "thousand", "kilo": "thousand", "mm": "million", "mega": "million"}
_BARRELS = "bbls?|barrels?|barils?|bo?pd|bph"
_MULTIPLE = re.compile(rf"({'|'.join(_MULTIPLES)})({_BARRELS}|i?gal(?:lon)?s?|i?gp[mhd]|cf[smhd]?)")
_PER_LONG = r"\s*(?:/|per\b|par\b)\s*(?i:d|days?|j|jours?|mois|months?|a|ans?|y|yrs?|years?)\b"
_PER_HOUR = r"\s*(?:/|per\b|par\b)\s*(?i:h|hr|hour|heure)\b"
# Spellings that trades read differently, by a factor of a thousand or more.
_AMBIGUOUS = {
    rf"^m[lL]{_PER_LONG}|^ML\s*/\s*(?:S|SEC|MIN)$": say(
        "millilitres or megalitres; write Ml, or use l"
    ),
    rf"^(?:mm|MM|mM)\^?3{_PER_LONG}|^MM\^?3{_PER_HOUR}": (
        say("cubic millimetres or millions of m3; write Mm3, or use l")
    ),
    r"^(?i:km\^?3\s*/\s*(?:h|hr|d|day|j))$": say("cubic kilometres or thousands of m3; use m3"),
    rf"(?i)\bm(?:{_BARRELS})\b": say("thousands or millions of barrels; write kbbl or MMbbl"),
    r"(?i)\bm(?:ft\^?3|cf[smhd]?|gp[mh])\b": say(
        "thousands or millions; write k or MM in place of M"
    ),
}


def tidied(text: str) -> str:
    """The unit as it is kept and shown."""
    text = text.strip().translate(FROM_SUPERSCRIPT).replace("₂", "2").replace(" H2O", "H2O")
    text = text.replace("º", "°").replace("℃", "°C").replace("℉", "°F")
    return _SIGNS.get(text, text)


def split_datum(text: str) -> tuple[str, Datum]:
    """
    >>> split_datum("psig"), split_datum("bar (abs)")
    (('psi', 'gauge'), ('bar', 'absolute'))
    """
    found = _DATUM.fullmatch(text)
    return (found[1], "gauge" if found[2] else "absolute") if found else (text, "")


def second_meaning(text: str) -> str:
    return _SECOND_MEANINGS.get(text.lower(), text)


def for_pint(text: str) -> str:
    """
    >>> for_pint("M3/H"), for_pint("imp gal per min")
    ('m**3/h', 'imperial_gallon/min')
    """
    for pattern, choice in _AMBIGUOUS.items():
        if re.search(pattern, text):
            raise TablegenError(say('"{text}" could be {choice}', text=text, choice=choice))
    if text in ("'", "′"):
        return "ft"
    in_capitals = text.isupper() and len(text) > 1

    def meant(word: re.Match[str]) -> str:
        if multiple := _MULTIPLE.fullmatch(word[0].lower()):
            return f"({_MULTIPLES[multiple[1]]}*{_WORDS[multiple[2]]})"
        if re.fullmatch(r"(?i).+(?:bbl|barrel)s?", word[0]):
            raise TablegenError(
                say('"{text}" is not a known unit; write bbl, kbbl or MMbbl', text=text)
            )
        kept = word[0] in _AS_WRITTEN and not in_capitals and not _is_a_time(word)
        return word[0] if kept else _WORDS.get(word[0].lower(), word[0])

    spelling = split_datum(text)[0]
    for phrase, replacement in _PHRASES:
        spelling = re.sub(phrase, replacement, spelling, flags=re.IGNORECASE)
    spelling = re.sub(r"\b[^\W\d_]+(?=\d?\b)", meant, spelling)
    return re.sub(r"(?<=[a-z])(-?\d)\b", r"**\1", spelling)


def _is_a_time(word: re.Match[str]) -> bool:
    """Nothing here is counted per siemens, henry, debye or joule."""
    return word[0] in ("S", "H", "D", "J") and word.string[: word.start()].rstrip().endswith("/")
