import inspect
import re

import pytest

import tablegen
from tablegen import TablegenError
from tablegen.tables.catalog import catalog
from tests.support.tables import head_loss, reference_rows

DEFINITION = """
constants = { g = "9.81 m/s^2" }
[axes.h]
unit = "cm"
values = [{ from = 0.1, to = 0.7, step = 0.1 }]
[quantities.v]
formula = "sqrt(2 * g * h)"
unit = "km/h"
"""


def test_grids_are_exact_and_units_are_converted(write):
    frame = tablegen.generate(write(DEFINITION, "fall.toml"))
    assert frame["h"].tolist() == [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]
    assert frame["v"][4] == pytest.approx(3.6 * (2 * 9.81 * 0.005) ** 0.5)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("formula", "formla", 'quantities.v.formla is not a known key. Did you mean "formula"'),
        ("g * h", "gg * h", 'quantities.v uses "gg", which is not defined. Did you mean "g"'),
        ("km/h", "kmph/z", 'quantities.v.unit: "kmph/z" is not a known unit'),
        ("step = 0.1", "step = 0", "axes.h.values[1].step never leads"),
        ("step = 0.1", "step = 1e-12", "axes.h.values[1] has more than the limit"),
        ("[{ from", "[0.2, { from", "axes.h.values holds 0.2 twice"),
        ("[{ from", '["a", { from', "axes.h.values must be a number"),
        ('unit = "cm"', "unit = 3", "axes.h.unit must be text"),
        ("[axes.h]", "[axes.h", "not valid TOML"),
        ("constants", "format_version = 2\nconstants", "has format version 2"),
        ("constants", "equations = ['\\input{x}']\nconstants", r"\input is not allowed"),
        ("{ g =", "{ h = 1, g =", "constants.h is defined twice"),
        ("constants", 'steps = { a = "b", b = "a" }\nconstants', "in a circle"),
    ],
)
def test_a_mistake_gives_one_line_that_says_where_and_what(write, old, new, message):
    with pytest.raises(TablegenError, match=r"^\S*fall\.toml.*" + re.escape(message)) as error:
        tablegen.generate(write(DEFINITION.replace(old, new), "fall.toml"))
    assert "\n" not in str(error.value)


def test_a_point_with_no_value_is_an_error_that_names_it(write):
    with pytest.raises(TablegenError, match=r"cannot compute v at h = 0\.1"):
        tablegen.generate(write(DEFINITION.replace("2 * g", "-g"), "fall.toml"))
    with pytest.raises(TablegenError, match="viscosity must be positive"):
        tablegen.generate("water-head-loss", settings={"nu": 0})


def test_the_water_tables_agree_with_fluids():
    frame = tablegen.generate("water-head-loss")
    assert list(frame) == ["Q", "DN", "k", "J", "V", "regime"]
    expected = [head_loss(row.Q, row.DN, row.k, 1.301e-6) for row in frame.itertuples()]
    assert frame["J"].tolist() == pytest.approx(expected, rel=1e-11)


def test_the_water_tables_have_the_cells_of_the_print():
    printed = set()
    for row in reference_rows("water-head-loss"):
        if row[0].startswith("Q"):
            bores = [float(cell[3:].replace(" ", "")) for cell in row[1::3]]
        elif row[0]:
            flow = float(row[0].replace(" ", "").replace(",", "."))
            printed |= {(flow, bore) for bore, cell in zip(bores, row[1::3], strict=True) if cell}
    frame = tablegen.generate("water-head-loss")
    assert set(zip(frame["Q"], frame["DN"], strict=True)) == printed


def test_a_name_with_two_meanings_cannot_be_set_for_all_tables(tmp_path):
    with pytest.raises(TablegenError, match="name one with --table"):
        tablegen.build(tmp_path, settings={"k": 1})


def test_every_formula_is_used_by_a_table():
    texts = " ".join(
        formula.text
        for table in catalog()
        for name in (*table.steps, *table.quantities)
        if (formula := table.formula_of(name))
    )
    unused = {
        n
        for n, _ in inspect.getmembers(tablegen.formulas, inspect.isfunction)
        if f"{n}(" not in texts
    }
    assert unused == {  # reached through the functions that the tables call, or always zero
        *("colebrook", "laminar_friction", "flow_for_loss", "parallel_flows", "michaud_surge"),
        "converging_cone",
    }
