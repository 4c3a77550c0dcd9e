"""A whole page of the water tables, printed with misprints and then worn."""

import random

import pytest

import tablegen
from benchmarks.printed import LOOK_ALIKES, WEARS, water_pages, water_scan, with_misprints
from tablegen.reading.ink import Fit
from tablegen.reading.source import Pages, parse_source


def test_it_is_recognised_with_no_option_and_gives_its_misprints(write):
    rows, planted = with_misprints(water_pages()[1], 6, random.Random(1))
    report = tablegen.verify(write(water_scan(rows, "book", WEARS["scan"]), "page.jpg")).to_dict()
    (table,) = report["tables"]
    values = sum(bool(text) for row in rows[3:] for text in row[1:])
    assert (table["name"], table["cells"], table["wrong"]) == ("water-head-loss", values, 6)
    cells = [cell for finding in report["findings"] for cell in finding["cells"]]
    assert {cell["printed"]: cell["correction"] for cell in cells} == planted


@pytest.fixture(scope="module")
def read():
    rows, shares = [row[:4] for row in water_pages()[0][:23]], []
    pages = Pages(progress=lambda done, total: shares.append(done / total))
    (sheet,) = parse_source(
        water_scan(rows, "old", WEARS["photograph"]), "page", pages=pages
    ).sheets
    return rows, sheet, shares


def test_what_is_expected_does_not_sway_the_ink(read):
    rows, sheet, _ = read
    assert sheet.text[-20:].tolist() == rows[3:]
    rng, fits = random.Random(0), []
    for row in range(len(sheet.text) - 20, len(sheet.text)):
        text, ink = sheet.text[row, 1], sheet.inks[row, 1]
        for at in (at for at, character in enumerate(text) if character.isdigit()):
            fits.append(
                ink.fit([text[:at] + rng.choice(LOOK_ALIKES[text[at]]) + text[at + 1 :]])[0]
            )
        assert (
            ink.fit([text.replace(",", "")[0] + "," + text.replace(",", "")[1:] + "0"])[0]
            != Fit.AGREES
        )
    assert Fit.AGREES not in fits
    assert fits.count(Fit.DIFFERS) > 0.9 * len(fits)


def test_progress_is_told_within_a_page(read):
    *_, shares = read
    assert shares == sorted(shares)
    assert len(set(shares)) > 5
    assert shares[-1] == 1


@pytest.mark.long
def test_thousands_keep_their_space_where_the_typeface_alone_reads_them(write):
    rows = [row[:4] for row in water_pages()[7] if any(row[1:4])]
    assert sum(" " in row[0] for row in rows[3:]) > 30
    page = write(water_scan(rows, "grid", WEARS["scan"]), "page.jpg")
    (table,) = tablegen.show(page).to_dict()["tables"]
    assert table["rows"][3 - len(rows) :] == rows[3:]
