import math

import pytest

import tablegen
from tablegen import TablegenError

PIPE = "length,diameter,friction,celerity\n1200,500,0,1200\n"
ONE_METRE_A_SECOND = {"head": 300, "flow": 1000 * math.pi / 4 * 0.5**2}


def rise(study):
    return study.table["highest_head"].iloc[-1] - 300


@pytest.mark.parametrize("closure", ["flow", "valve"])
@pytest.mark.parametrize("time", [0, 1.5])
def test_a_sudden_stop_gives_allievi(write, closure, time):
    study = tablegen.surge(
        write(PIPE), settings={**ONE_METRE_A_SECOND, "closure time": time, "closure": closure}
    )
    assert rise(study) == pytest.approx(1200 / 9.81)


@pytest.mark.parametrize("time", [4, 7, 20])
def test_a_slow_linear_stop_gives_michaud(write, time):
    study = tablegen.surge(write(PIPE), settings={**ONE_METRE_A_SECOND, "closure time": time})
    assert rise(study) == pytest.approx(2 * 1200 / (9.81 * time))


def test_a_flow_towards_the_reservoir_first_gives_a_fall(write):
    study = tablegen.surge(
        write(PIPE), settings={"head": 300, "flow": -ONE_METRE_A_SECOND["flow"], "closure time": 0}
    )
    assert study.history["1"].iloc[1] == pytest.approx(300 - 1200 / 9.81)


@pytest.mark.parametrize("closure", ["flow", "valve"])
def test_the_published_heads_of_tsnets_tnet0(write, closure):
    """Bentley HAMMER's output, as published with TSNet."""
    file = write("to,length,diameter,friction\njunction,1200,600,0.018\nvalve,2400,1200,0.021\n")
    settings = {
        "head": 750,
        "flow": 50,
        "celerity": 1200,
        "closure time": 2,
        "time step": 0.1,
        "duration": 60,
    }
    table = tablegen.surge(file, settings={**settings, "closure": closure}).table.set_index("node")
    heads = table.loc[["valve", "junction"], ["highest_head", "lowest_head"]].to_numpy().ravel()
    assert heads == pytest.approx([761.8, 738.3, 759.3, 740.6], abs=0.1)


def test_the_column_parts_instead_of_an_impossible_pressure(write):
    study = tablegen.surge(
        write(PIPE), settings={**ONE_METRE_A_SECOND, "head": 50, "closure time": 0}
    )
    assert "the column parts" in study.warnings[0]
    assert study.summary["highest_pressure"] == pytest.approx(50 + 1200 / 9.81)
    assert -10.4 < study.summary["lowest_pressure"] < -10


def test_a_branch_is_refused(write):
    file = write("from,to,length,diameter,demand\nA,B,100,100,1\nA,C,100,100,1\n")
    with pytest.raises(TablegenError, match="in series"):
        tablegen.surge(file, settings={"head": 50})
