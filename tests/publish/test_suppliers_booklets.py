"""A booklet for a series of pipes is read back whole from its PDF."""

import pytest

import tablegen

pytestmark = [pytest.mark.long, pytest.mark.filterwarnings("ignore::UserWarning")]

STEEL = {"pipes": "steel-sch40", "units": "us", "table": "hazen-williams-head-loss"}
POLYETHYLENE = {"pipes": "pe-sdr11", "fluid": "water", "temperature": 20, "lang": "fr"}


@pytest.mark.parametrize(
    ("choices", "law", "sizes"),
    [
        ({**STEEL, "settings": {"C": 120}}, "hazen-williams-head-loss", 26),
        (POLYETHYLENE, "water-head-loss", 24),
    ],
    ids=["steel", "polyethylene"],
)
def test_every_value_is_checked_and_none_is_wrong(tmp_path, choices, law, sizes):
    tablegen.build(tmp_path, **choices)
    rows = len((tmp_path / "tables" / f"{law}.csv").read_text("utf-8").splitlines()) - 1
    for options in (choices, {"booklet": tmp_path / "booklet.toml"}, {}):
        result = tablegen.verify(tmp_path / "booklet.pdf", strict=True, **options)
        exact = dict(zip(result.tables["name"], result.tables["exact"], strict=True))
        assert result.clean and result.passed
        assert (exact[law], exact["pipe-dimensions"]) == (2 * rows, 3 * sizes)
    unnamed = {name: value for name, value in choices.items() if name not in ("pipes", "table")}
    result = tablegen.verify(tmp_path / "booklet.pdf", **unnamed)
    assert result.tables.set_index("name").loc[law, ["exact", "wrong"]].tolist() == [2 * rows, 0]
    data = [tmp_path / "tables" / f"{law}.{kind}" for kind in ("csv", "parquet")]
    assert tablegen.verify(data, strict=True, booklet=tmp_path / "booklet.toml").passed


def test_without_its_choices_a_booklet_has_one_finding_that_names_its_constant(tmp_path):
    """Manning's table has the same speeds, and metric losses are in proportion to these."""
    tablegen.build(tmp_path, **STEEL, settings={"C": 120})
    (tmp_path / "booklet.toml").unlink()
    result = tablegen.verify(tmp_path / "booklet.pdf")
    assert "manning-head-loss" not in set(result.tables["name"])
    assert result.findings["finding"].nunique() == 1
    assert "the table fits with C = 120, not 130" in str(result)
