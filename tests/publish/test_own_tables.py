"""What a user's own definitions and choices may hold, and the built-in ones do not."""

import re

import numpy as np
import pytest

import tablegen

CHARTED = """axes.x.values = [1, 2, 3]
    quantities.y.formula = "x ^ {}"
    charts = [{{ title = "Growth", x = "x", y = ["y"] }}]"""


@pytest.mark.parametrize(
    ("own", "built_in"),
    [
        (["a_b", "a-b"], []),
        (["вода", "масло"], []),
        (["Fitting_loss", "bernoulli"], ["fitting-loss"]),
        (["bar", "contents"], []),
    ],
)
def test_tables_whose_names_are_spelt_alike_keep_their_own_charts(write, tmp_path, own, built_in):
    tables = [write(CHARTED.format(power), f"{name}.toml") for power, name in enumerate(own, 1)]
    tablegen.build(out := tmp_path / "out", table=[*tables, *built_in])
    charts = re.findall(r"charts/\S+-chart-1\.pdf", (out / "booklet.tex").read_text("utf-8"))
    assert len({(out / chart).read_bytes() for chart in charts}) == 2
    ids = re.findall(r' id="([^"]+)"', (out / "booklet.html").read_text("utf-8"))
    assert len(ids) == len(set(ids))


def test_a_pipe_with_no_name_among_named_ones(write, tmp_path):
    definition = """pipes = { flow = "Q", diameter = "D", loss = "J" }
        axes.Q.values = [6]
        axes.D = { values = [2, 3], names = [{ key = "small", value = 2 }] }
        quantities.J = { formula = "Q / D", decimals = 0 }"""
    tablegen.export(write(definition, "law.toml"), tmp_path / "law.csv")
    assert (tmp_path / "law.csv").read_text().split() == ["Q,D,J,name", "6,2,3,small", "6,3,2,"]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_pressure_taken_from_an_array_is_kept_in_the_booklet_file(tmp_path):
    tablegen.build(tmp_path, table="gas-end-pressure", diameters=50, pressure=np.int64(3))
    assert "pressure = 3.0" in (tmp_path / "booklet.toml").read_text()
