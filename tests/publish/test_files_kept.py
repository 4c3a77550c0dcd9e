"""No file is replaced that the user did not name, nor one that is being read."""

import sys

import pytest

import tablegen
from tablegen import TablegenError
from tablegen.files import protect, protect_companions
from tests.support.tables import GRID, ROOT, grid, joined

WEIR = {"formula": "1.77*b*h^1.5", "rows": "h", "columns": "b"}


def test_a_copy_as_csv_replaces_only_a_file_that_was_named(write, tmp_path):
    verification = tablegen.verify(ROOT / "tests/cases/small/copy-rich.xls", **WEIR)
    mine = write("my work", "mine.csv")
    with pytest.raises(TablegenError, match=r"mine\.csv exists"):
        verification.fix(tmp_path / "mine.xls")
    assert mine.read_text() == "my work"
    assert verification.fix(tmp_path / "new.xls").path == tmp_path / "new.csv"
    assert "1.25" in verification.fix(mine).path.read_text()


@pytest.mark.parametrize(
    "action",
    [
        lambda path: tablegen.verify("-", **GRID).report(path),
        lambda path: tablegen.verify("-", **GRID).fix(path),
        lambda path: tablegen.import_table("-", path, **GRID),
    ],
)
def test_the_file_behind_standard_input_is_an_input(write, monkeypatch, action):
    path = write(joined(grid()), "w.parquet")
    with path.open() as stream:
        monkeypatch.setattr(sys, "stdin", stream)
        with pytest.raises(TablegenError, match="is an input"):
            action(path)
        protect(["-"], [path.with_name("other.html")])
    assert path.read_text() == joined(grid())


def test_a_file_beside_the_named_one_is_replaced_only_with_its_owner(write, tmp_path):
    (tmp_path / "charts").mkdir()
    page, chart = tmp_path / "page.tex", write("mine", "charts/page-profile.pdf")
    with pytest.raises(TablegenError, match=r"page-profile\.pdf, which exists"):
        protect_companions(page, {page: b"", chart: b""})
    page.write_text(r"\includegraphics{charts/page-profile.pdf}")
    protect_companions(page, {page: b"", chart: b""})


def test_a_build_sets_aside_the_users_own_file_of_choices(write, tmp_path, recwarn):
    mine = write('title = "Mine"\n', "booklet.toml")
    with pytest.warns(UserWarning, match=r"kept as .*booklet-1\.toml"):
        tablegen.build(tmp_path, table="weir-bazin")
    assert (tmp_path / "booklet-1.toml").read_text() == 'title = "Mine"\n'

    tablegen.build(tmp_path, table="weir-bazin", title="Weirs")
    assert not recwarn.list
    assert not (tmp_path / "booklet-2.toml").exists()

    mine.write_text(edited := "# for the site office\n" + mine.read_text())
    with pytest.warns(UserWarning, match=r"kept as .*booklet-2\.toml"):
        tablegen.build(tmp_path, table="weir-bazin")
    assert (tmp_path / "booklet-2.toml").read_text() == edited
    assert "Weirs" not in mine.read_text()
