import json
import os
import subprocess
import sys

import pytest

import tablegen
from tablegen.mains.programme import SOLVERS_TRACE
from tablegen.tables.native_output import without_lines

MAIN_THAT_HIGHS_TRACES = """\
setting,value
elevation,10
roughness,0.1
min pressure,10
max pressure,200
head,30
energy price,0.1
hours per day,4
efficiency,0.7

from,to,length,elevation,demand,fittings
S,N0,20,-10,30,exit
N0,N1,200,20,30,sharp entrance + 5
N1,N2,20,13,2,exit
N1,N3,200,-16,2,sharp entrance + 5

diameter,cost
50,20
80,35
100,45
150,67
250,120
"""


def test_sizing_prints_nothing(write, capfd):
    tablegen.size(write(MAIN_THAT_HIGHS_TRACES))
    assert capfd.readouterr() == ("", "")


def test_json_that_is_piped_holds_no_trace(write, monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)  # it would turn off C's buffer too
    command = ["-m", "tablegen", "size", write(MAIN_THAT_HIGHS_TRACES), "--format", "json"]
    assert len(json.loads(subprocess.check_output([sys.executable, *command]))["table"]) == 4


def test_other_output_is_kept_even_if_the_solver_fails(capfd):
    def solve():
        with without_lines(SOLVERS_TRACE):
            os.write(1, b"HighsMipSolverData::run();\nprogress\n")
            raise MemoryError

    with pytest.raises(MemoryError):
        solve()
    os.write(1, b"after\n")
    assert capfd.readouterr().out == "progress\nafter\n"
