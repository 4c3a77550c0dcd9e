"""A whole book, with no option."""

import math
import random

import pytest

import tablegen
from tablegen.api import cores
from tests.support.books import book, listed
from tests.support.tables import grid, reference_rows


def tables():
    rng = random.Random(0)
    smooth = listed(
        range(1, 41), lambda x: 50 + x + 4 * math.sin(x / 6) * math.log(x + 3), form="{:.2f}"
    )
    smooth[20][1] = f"{float(smooth[20][1]) + 2:.2f}"
    roots = listed(range(1, 31), math.sqrt, form="{:.4f}")
    roots[7][1] = "2.6548"
    return {
        "TABLE 1. PRICES OF VALVES": listed(
            range(1, 13), lambda x: rng.uniform(5, 90), form="{:.2f}"
        ),
        "TABLE 2. YIELD OF A SPRING": smooth,
        "TABLE 3. FLOW OF WEIRS": grid(),
        "TABLE 4. SQUARE ROOTS": roots,
        "TABLE 5. PLUG VALVES": reference_rows("valve-plug"),
    }


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("book") / "book.txt"
    path.write_bytes(book(tables()).encode())
    return path


@pytest.fixture(scope="module")
def verified(file):
    return tablegen.verify(file)


def test_it_reads_like_an_errata_slip(file, verified):
    lines = [line.replace(str(file), "book.txt") for line in str(verified).splitlines()]
    titles = [line.partition("  (--at")[0] for line in lines if line.startswith("TABLE")]
    assert titles == ["TABLE 4. SQUARE ROOTS", "TABLE 2. YIELD OF A SPRING"]
    assert lines[1] == "  by its identified law: B = sqrt(A)"
    assert lines[2].endswith("reads 2.6548, should be 2.6458 (two digits swapped) [sure]")
    assert lines[-2] == "4 tables checked: 1 built in, 2 by their own laws, 1 by neighbours only"
    assert lines[-1].endswith("2 wrong; 0 not checked, nor 24 numbers in 1 other table")


def test_in_french(file):
    text = str(tablegen.verify(file, lang="fr"))
    assert "d'après sa loi, identifiée : B = sqrt(A)" in text
    assert "4 tables vérifiées : 1 intégrée, 2 d'après leur propre loi" in text


def test_the_copy_differs_only_in_the_wrong_cells(file, verified, tmp_path):
    copy = verified.fix(tmp_path / "fixed.txt").path.read_text().split()
    changed = [new for old, new in zip(file.read_text().split(), copy, strict=True) if old != new]
    assert changed == [f"{50 + 20 + 4 * math.sin(20 / 6) * math.log(23):.2f}", "2.6458"]


def test_the_report_puts_sure_findings_first(verified, tmp_path):
    verified.report(page := tmp_path / "report.html")
    html = page.read_text(encoding="utf-8")
    assert html.index("<h2>TABLE 4") < html.index("<h2>TABLE 2") < html.index("<h2>TABLE 3")
    assert "by its identified law: B = sqrt(A)" in html


@pytest.mark.long
def test_other_processes_give_the_same_result_and_leave_nothing(write, monkeypatch, tmp_path):
    many = {
        f"{caption[:5]} {n}{caption[6:]}": rows
        for n in range(1, 7)
        for caption, rows in tables().items()
    }
    file = write(book(many), "book.txt")
    alone = tablegen.verify(file).to_dict()
    loaded, load = [], cores._loaded
    monkeypatch.setattr(cores, "_TABLES_EACH", 2)
    monkeypatch.setattr(cores, "_loaded", lambda *given: loaded.append(1) or load(*given))
    monkeypatch.setattr("loky.cpu_count", lambda: 2)
    (temporary := tmp_path / "temporary").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(temporary))
    assert tablegen.verify(file).to_dict() == alone
    assert loaded
    assert not list(temporary.iterdir())


def test_a_tolerance_holds_for_identified_laws_too(file):
    assert tablegen.verify(file, at="square roots", tolerance="1%").clean
