import openpyxl
import pytest

import tablegen
from tablegen import TablegenError

BASE = {"head": 60, "elevation": 50, "roughness": 0.1}


def workbook(folder, rows):
    """A cell is a value, or a value and its format."""
    book = openpyxl.Workbook()
    for r, row in enumerate(rows, 1):
        for c, cell in enumerate(row, 1):
            value, code = cell if isinstance(cell, tuple) else (cell, "General")
            book.active.cell(r, c, value).number_format = code
    book.save(folder / "main.xlsx")
    return folder / "main.xlsx"


@pytest.mark.parametrize(
    ("length", "bore", "demand"),
    [
        ((1.25, '0.0 "km"'), (0.2, "0.0\\ \\m"), (108, '0 "m³/h"')),
        ((1250, '0.0,"km"'), (200, '"DN "0'), (1800, 'General" l/min"')),
        ((1250, '0.0,"k"'), (200, '"Ø"0" mm"'), 30),
    ],
)
def test_a_unit_in_a_cells_format_counts(tmp_path, write, length, bore, demand):
    file = workbook(tmp_path, [("length", "diameter", "demand"), (length, bore, demand)])
    plain = write("length,diameter,demand\n1250,200,30\n")
    assert tablegen.line(file, settings=BASE).summary == pytest.approx(
        tablegen.line(plain, settings=BASE).summary
    )


def test_a_limit_formatted_in_bar_is_not_read_in_metres(tmp_path):
    rows = [("length", "diameter", "demand", "residual pressure"), (10, 200, 1, (7, '0.0 "bar"'))]
    assert "71.38" in " ".join(tablegen.line(workbook(tmp_path, rows), settings=BASE).warnings)


def test_a_price_formatted_per_foot(tmp_path):
    rows = [("length", "demand"), (10, 1), (), ("diameter", "cost"), (200, (30.48, '$0.00"/ft"'))]
    study = tablegen.size(workbook(tmp_path, rows), settings=BASE)
    assert study.summary["pipe_cost"] == pytest.approx(1000)


def test_a_formats_unit_of_another_kind_is_refused(tmp_path):
    file = workbook(tmp_path, [("length", "diameter", "demand"), ((10, '0 "kg"'), 200, 1)])
    with pytest.raises(TablegenError, match="kg cannot be turned into m"):
        tablegen.line(file, settings=BASE)


def test_a_remark_in_a_format_is_no_unit(tmp_path, write):
    file = workbook(tmp_path, [("length", "diameter", "demand"), ((1250, '0 "approx"'), 200, 30)])
    plain = write("length,diameter,demand\n1250,200,30\n")
    assert tablegen.line(file, settings=BASE).summary == tablegen.line(plain, settings=BASE).summary


@pytest.mark.parametrize("cell", [(0.1, "0%"), (12, '0 "m"')])
def test_fittings_formatted_as_an_allowance_are_no_coefficient(tmp_path, cell):
    file = workbook(tmp_path, [("length", "diameter", "demand", "fittings"), (100, 200, 30, cell)])
    with pytest.raises(TablegenError, match="coefficients k, not amounts in"):
        tablegen.line(file, settings=BASE)


@pytest.mark.parametrize(
    "cells",
    [("30%", "volume"), ((0.3, "0%"), "% volume"), ((30, '0 "% vol"'),), (30, "% by volume")],
)
def test_a_fraction_by_volume_stays_so(tmp_path, cells):
    rows = [("setting", "value", "unit"), ("fluid", "glycol"), ("fraction", *cells)]
    liquid = {"temperature": 10, "flow": 30}
    file = workbook(tmp_path, [*rows, ("length", "diameter"), (10, 200)])
    assert "30 % by volume" in tablegen.line(file, settings=BASE | liquid).to_dict()["liquid"]
