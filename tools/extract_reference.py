"""Cut the tables of `reference/` out of the source transcriptions, and import them.

    python tools/extract_reference.py FOLDER

FOLDER holds formulaire.txt, friction-notes.txt and hazen-williams-sheet.txt. Tables are copied
line for line. Lists of ranges get two columns for the ends, beside the text as transcribed.
"""

import re
import sys
from pathlib import Path

import tablegen
from tablegen.tables.catalog import built_in

REFERENCE = Path(__file__).resolve().parent.parent / "reference"
FORMULAIRE, NOTES, SHEET = "formulaire.txt", "friction-notes.txt", "hazen-williams-sheet.txt"

# Each table's file, and its first and last line there.
TABLES = {
    "water-head-loss": (FORMULAIRE, 219, 812),
    "gas-high-pressure": (FORMULAIRE, 979, 1018),
    "gas-low-pressure": (FORMULAIRE, 1026, 1062),
    "bend-rounded": (FORMULAIRE, 1213, 1219),
    "bend-sharp": (FORMULAIRE, 1231, 1232),
    "tee-dividing": (FORMULAIRE, 1252, 1254),
    "tee-combining": (FORMULAIRE, 1272, 1274),
    "valve-gate": (FORMULAIRE, 1358, 1359),
    "valve-butterfly": (FORMULAIRE, 1368, 1369),
    "valve-plug": (FORMULAIRE, 1381, 1382),
    "valve-check": (FORMULAIRE, 1396, 1397),
    "parallel-pipes": (FORMULAIRE, 1407, 1414),
    "part-full-radius": (FORMULAIRE, 1546, 1550),
    "part-full-flow": (FORMULAIRE, 1574, 1580),
    "channel-bazin": (FORMULAIRE, 1660, 1704),
    "strickler-k": (FORMULAIRE, 1716, 1718),
    "weir-bazin": (FORMULAIRE, 1772, 1794),
    "aged-main-friction": (NOTES, 91, 100),
    "nikuradse-bands": (NOTES, 131, 136),
    "hazen-williams-materials": (SHEET, 31, 40),
}
# The same for lists of ranges, with the pattern that finds a range in a line.
RANGES = {
    "manning-n": (FORMULAIRE, 149, 157, r": (.+)"),
    "hazen-williams-c": (FORMULAIRE, 173, 179, r": (.+)"),
    "roughness-pipes": (NOTES, 24, 30, r"(\$[^$]+\$)"),
    "roughness-idelchik": (NOTES, 38, 64, r"\t([^\t]+)\t\[Réf"),
}


def source_lines(folder: Path, file: str, first: int, last: int) -> list[str]:
    return (folder / file).read_text(encoding="utf-8").split("\n")[first - 1 : last]


def copy_table(lines: list[str]) -> str:
    """The tabbed lines, with one blank line where prose stood between two pages."""
    kept = "\n".join(line if "\t" in line else "" for line in lines)
    return re.sub(r"\n{3,}", "\n\n", kept) + "\n"


def list_ranges(name: str, lines: list[str], pattern: str) -> str:
    definition = built_in(name)
    unit = definition.numeric[0].unit.text
    rows = [["matériau", *(f"{end} ({unit})" if unit else end for end in ("min", "max")), "source"]]
    ranges = [text for line in lines for text in re.findall(pattern, line)]
    for material, text in zip(definition.axes["material"].names, ranges, strict=True):
        ends = re.findall(r"\d+(?:,\d+)?", text.replace(r"\cdot 10^{-3}", ""))  # 10⁻³ m is the mm
        low = "" if "jusqu" in text else ends[0]
        high = "" if re.search(r">|\\geq", text) else ends[-1]
        rows.append([material.label.fr, low, high, text])
    return "".join("\t".join(row) + "\n" for row in rows)


def main(folder: Path) -> None:
    texts = {name: copy_table(source_lines(folder, *place)) for name, place in TABLES.items()}
    for name, (file, first, last, pattern) in RANGES.items():
        texts[name] = list_ranges(name, source_lines(folder, file, first, last), pattern)
    for name, text in texts.items():
        tsv = REFERENCE / f"{name}.tsv"
        tsv.write_text(text, encoding="utf-8", newline="\n")
        count = tablegen.import_table(tsv, tsv.with_suffix(".parquet"), table=name)
        print(f"{name}: {count} values")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
