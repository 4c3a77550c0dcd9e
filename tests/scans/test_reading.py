"""A scan is one more format: pictures that are printed here, and read by the real models."""

import io
import struct
import warnings
import zlib

import numpy as np
import pandas as pd
import pytest
import typst
from PIL import Image

import tablegen
from benchmarks.printed import WEARS, Wear, printed, water_pages, water_scan, worn
from tablegen import TablegenError
from tablegen.tables.numbers import read_number
from tests.support.marks import long_but
from tests.support.scans import saved, small_page, small_rows
from tests.support.tables import GRID, joined


def rows_of(path, **options):
    return [table["rows"] for table in tablegen.show(path, **options).to_dict()["tables"]]


def with_orientation_tag():
    tags = Image.Exif()
    tags[0x0112] = 6  # to be turned right
    return saved(np.rot90(small_page()), "JPEG", exif=tags)


def as_pdf(*pages):
    first, *rest = map(Image.fromarray, pages)
    return saved(first, "PDF", resolution=170, save_all=True, append_images=rest)


PAGES = {
    "old-style figures, photographed": lambda: worn(
        small_page("old", 260),
        Wear(260, -9, keystone=0.1, shadow=0.6, blur=1.2, noise=5, quality=50),
    ),
    "ragged rules, in black and white": lambda: worn(
        small_page("grid"), Wear(170, 2, blur=0.7, noise=14, is_bilevel=True)
    ),
    "orientation tag": with_orientation_tag,
    "sideways, white on black": lambda: saved(255 - np.rot90(small_page(), 3)),
    "upside down, in 16 bits": lambda: saved(
        np.rot90(small_page(), 2).astype(np.uint16) * 250, "TIFF"
    ),
}


@pytest.mark.parametrize("name", long_but(PAGES, *list(PAGES)[:2]))
def test_every_number_is_read_as_printed(write, name):
    (table,) = tablegen.show(write(PAGES[name](), "page")).to_dict()["tables"]
    assert table["rows"][1:] == small_rows()[1:]
    assert table["rows"][0][-4:] == ["2", "3", "4", "5"]
    assert table["caption"] == "Table 9. Discharge"


def test_a_scanned_page_of_a_pdf_is_read_alone_by_its_number(write):
    path = write(as_pdf(np.full((300, 300), 255, np.uint8), small_page()), "book.pdf")
    (finding,) = tablegen.verify(path, at="page:2", **GRID).to_dict()["findings"]
    assert (finding["cells"][0]["page"], finding["cells"][0]["correction"]) == (2, "100.623")


def test_a_tiff_has_pages(write):
    blank, page = Image.new("L", (300, 300), 255), Image.fromarray(small_page())
    path = write(saved(blank, "TIFF", save_all=True, append_images=[page]), "book.tif")
    (table,) = tablegen.show(path).to_dict()["tables"]
    assert table["at"].startswith("page:2:")
    with pytest.raises(TablegenError, match="its last is page 2"):
        tablegen.show(path, at="page:3")


def test_turned_headings_leaders_signs_and_fractions(write):
    cells = [
        ("Iron", "−4.5", "$1 3/8$", "2,410"),
        ("Lead", "12.0", "$2 1/4$", "—"),
        ("Copper", "−0.8", "$3 1/2$", "13,875"),
        ("Tin", "7.3", "$5 3/4$", "940"),
        ("Zinc", "21.6", "$6 7/8$", "1,032,000"),
    ]
    body = ", ".join(
        f'[{a} #box(width: 1fr, repeat[ . ])], "{b}", {c}, "{d}"' for a, b, c, d in cells
    )
    heads = ", ".join(f"rotate(-90deg, reflow: true)[{h}]" for h in ("Change", "Length", "Output"))
    source = f"""#set page(width: 9cm, height: auto, margin: 8mm)
#circle(radius: 9mm)
#table(columns: (1fr, auto, auto, auto), stroke: (x: 0.5pt, y: none), align: right + bottom,
  [Metal], {heads}, table.hline(), {body})"""
    (rows,) = rows_of(write(typst.compile(source.encode(), format="png", ppi=220), "page.png"))
    assert rows == [
        ["Metal", "Change", "Length", "Output"],
        *([a, b.replace("−", "-"), c.strip("$"), d] for a, b, c, d in cells),
    ]


def test_slanted_fractions_and_degrees(write):
    rows = [[f"{90 + n}°", f"{n}{part}", f"{7.3 * n:.1f}"] for n, part in enumerate("½¼¾½¾¼", 2)]
    page = printed([["Heat", "Size", "Load"], *rows], "book", 260, "Table 1", prose=False)
    (read,) = rows_of(write(saved(page), "page.png"))
    assert [[read_number(text).value for text in row] for row in read[-6:]] == [
        [90 + n, n + part, round(7.3 * n, 1)]
        for n, part in enumerate([0.5, 0.25, 0.75, 0.5, 0.75, 0.25], 2)
    ]


@pytest.mark.long
def test_labels_with_a_name_stay_in_the_header(write):
    rows = [row[:7] for row in water_pages()[6][:11]]
    (read,) = rows_of(write(water_scan(rows, "grid", WEARS["scan"]), "page.jpg"))
    assert [text for text in read[0] if "DN" in text] == ["DN 900", "DN 1 000"]


def test_ones_set_close_under_each_other_are_no_rule(write):
    rows = [[f"1 {n}/16", f"{3.4 * (1 + n / 16) ** 2:.3f}", str(n + 10)] for n in range(1, 14, 2)]
    cells = ", ".join(f'"{text}"' for row in [["Size", "Mass", "No."], *rows] for text in row)
    source = f"""#set page(width: auto, height: auto, margin: 8mm)
#table(columns: 3, stroke: none, inset: (x: 8pt, y: 0.95pt), {cells})"""
    (read,) = rows_of(write(typst.compile(source.encode(), format="png", ppi=200), "page.png"))
    assert read[-7:] == rows


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    path = tmp_path_factory.mktemp("scan") / "page.png"
    path.write_bytes(saved(small_page()))
    return path


@pytest.fixture(scope="module")
def verified(page):
    return tablegen.verify(page)


def test_a_misprint_is_found_with_no_option_and_placed_on_the_page(verified, page):
    (finding,) = verified.to_dict()["findings"]
    (cell,) = finding["cells"]
    assert (cell["printed"], cell["correction"], finding["made_by"]) == (
        "106.623",
        "100.623",
        "printer",
    )
    rows = small_rows()
    rows[5][2] = "100.623"
    right = printed(rows, "book", 170, "Table 9. Discharge", prose=False)
    down, across = np.nonzero(np.abs(right.astype(int) - small_page()) > 128)
    left, top, stop, bottom = cell["scan"]["box"]
    assert left < across.min() < across.max() < stop < left + 100
    assert top - 2 <= down.min() < down.max() <= bottom + 2 < top + 25


def test_the_report_shows_the_crop_and_the_page(verified, tmp_path, browser):
    verified.report(tmp_path / "report.html")
    tab = browser.new_page()
    tab.goto((tmp_path / "report.html").as_uri())
    assert tab.locator(".scan a .ring").count() == 1
    shown = Image.open(io.BytesIO(tab.locator(".findings .crop").screenshot())).convert("L")
    assert 0.03 < (np.asarray(shown) < 100).mean() < 0.4
    tab.close()


def test_fix_gives_the_table_as_text(verified, tmp_path):
    fixed = verified.fix(tmp_path / "right.png")
    assert fixed.path.name == "right.csv"
    assert "15,82.158,100.623,116.190,129.904" in fixed.path.read_text(encoding="utf-8-sig")


def test_import_keeps_the_misprint(page, tmp_path):
    assert tablegen.import_table(page, tmp_path / "page.parquet") == 28
    frame = pd.read_parquet(tmp_path / "page.parquet")
    assert frame.text.tolist() == [text for row in small_rows()[1:] for text in row[1:]]
    assert not frame.doubtful.any()


def test_identify_finds_the_law(page):
    assert tablegen.identify(page).formulas == ["x^1.5 * sqrt(y)"]


def test_against_tells_the_transcriber_from_the_printer(page, write):
    rows = small_rows()
    rows[2][4] = rows[2][4].replace("92.9", "92.3")
    found = tablegen.verify(write(joined(rows)), against=page).to_dict()["findings"]
    assert [(f["made_by"], f["cells"][0]["correction"]) for f in found] == [
        ("transcriber", "92.952"),
        ("printer", "100.623"),
    ]


@pytest.mark.long
def test_a_page_whose_threes_are_all_closed_gets_a_warning(write):
    numbers = np.random.default_rng(0).integers(100_000, 1_000_000, (18, 3))
    rows = [["Home", "Abroad", "Stock"], *([str(n).replace("3", "8") for n in r] for r in numbers)]
    page = printed(rows, "book", 170, "Sales", prose=False)
    with pytest.warns(UserWarning, match="hardly any 3s were read, and too many 8s"):
        tablegen.show(write(saved(page), "page.png"))


def test_small_digits_get_a_warning(write):
    with pytest.warns(UserWarning, match="digits are only [789] pixels high"):
        tablegen.show(write(saved(small_page("book", 90)), "page.png"))


def png_of_size(width, height):
    """A header and no pixels: it can only be refused unread."""

    def chunk(data):
        return struct.pack(">I", len(data) - 4) + data + struct.pack(">I", zlib.crc32(data))

    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + chunk(header) + chunk(b"IDAT") + chunk(b"IEND")


BAD = {
    "too large": (lambda: png_of_size(9_000, 9_000), "9,000 by 9,000 pixels, more than the limit"),
    "far too large": (lambda: png_of_size(90_000, 90_000), "limit of 80,000,000 pixels"),
    "cut short": (lambda: saved(small_page())[:2_000], "damaged or cut short"),
    "blank": (lambda: saved(np.full((200, 200), 250, np.uint8)), "no table of numbers"),
    "one pixel": (lambda: saved(np.zeros((1, 1), np.uint8)), "no table of numbers"),
    "noise": (
        lambda: saved(np.random.default_rng(0).integers(256, size=(300, 300), dtype=np.uint8)),
        "no table of numbers",
    ),
    "HEIC": (lambda: b"\0\0\0\x18ftypheic" + bytes(50), "save it as JPEG"),
}


@pytest.mark.parametrize("name", long_but(BAD, *BAD.keys() - {"noise"}))
def test_a_bad_picture_gets_a_clear_error(write, name):
    content, cause = BAD[name]
    with pytest.raises(TablegenError, match=cause):
        tablegen.show(write(content(), "page"))


@pytest.fixture
def no_extra(monkeypatch):
    monkeypatch.setattr("tablegen.reading.formats.scan.find_spec", lambda name: None)


@pytest.mark.usefixtures("no_extra")
@pytest.mark.parametrize("content", [lambda: saved(small_page()), lambda: as_pdf(small_page())])
def test_without_the_extra_one_line_says_what_to_install(write, content):
    with pytest.raises(TablegenError, match=r'^[^\n]*pip install "\.\[scans\]"$'):
        tablegen.show(write(content(), "page"))


@pytest.mark.usefixtures("no_extra")
def test_without_the_extra_the_other_pages_of_a_pdf_are_read(write, tmp_path):
    write(saved(small_page()), "page.png")
    source = f'```\n{joined(small_rows(), "    ")}```\n#pagebreak()\n#image("page.png")'
    path = write(typst.compile(write(source, "book.typ")), "book.pdf")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert len(rows_of(path)) == 1
    assert "1 scanned page not read, from page 2" in str(caught[0].message)
