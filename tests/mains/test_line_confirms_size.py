"""Random networks are sized, and the pipes that are chosen are then described to `line`."""

import itertools
import random

import pytest

import tablegen
from tablegen import TablegenError
from tests.support.tables import joined

SIZES = {80: 38, 100: 45, 125: 56, 150: 67, 200: 91, 250: 120, 300: 160}
HEADER = ["from", "to", "length", "elevation", "demand", "fittings", "max pressure", "min pressure"]
PUMP = {"energy price": 0.15, "efficiency": 0.7, "hours per day": 4}
SLOW = 2**2 / (2 * 9.81)  # the most kinetic head that is left out by default


def network(rng, count):
    levels, pipes = {"N0": 50.0}, []
    for number in range(1, count + 1):
        start, end = rng.choice(list(levels)), f"N{number}"
        levels[end] = levels[start] + rng.uniform(-15, 5)
        fittings = rng.choice(["0", "sharp entrance", "12", "dividing tee run 0.2"])
        fittings += rng.choice(["", "", " + exit"])
        length, demand = rng.choice([20, 300, 2000]), rng.uniform(2, 25)
        limits = rng.choice([45, 60, 500]), rng.choice([0, 5, 10])
        pipes.append(
            dict(
                zip(
                    HEADER,
                    (start, end, length, levels[end], demand, fittings, *limits),
                    strict=True,
                )
            )
        )
    return levels, pipes


def as_csv(pipes):
    return joined([list(pipes[0]), *(map(str, pipe.values()) for pipe in pipes)])


def size_list(roughness=(0.1,)):
    rows = zip(SIZES.items(), itertools.cycle(roughness))
    return "\ndiameter,cost,roughness\n" + joined(map(str, (*size, k)) for size, k in rows)


def as_laid(levels, pipes, table, roughness):
    """A row for each length of one size. Fittings go on the first, and an exit on the last."""
    laid = []
    for pipe in pipes:
        pieces = table[table["to"] == pipe["to"]]
        assert pieces["length"].sum() == pytest.approx(pipe["length"])
        inlet, _, outlet = pipe["fittings"].partition(" + ")
        start, rise = pipe["from"], pipe["elevation"] - levels[pipe["from"]]
        for piece, reach in zip(pieces.itertuples(), pieces["length"].cumsum(), strict=True):
            first, last = start == pipe["from"], piece.Index == pieces.index[-1]
            end = pipe["to"] if last else f"joint {piece.Index}"
            laid.append(
                pipe
                | {"from": start, "to": end, "length": piece.length, "diameter": piece.diameter}
                | {"elevation": levels[pipe["from"]] + rise * reach / pipe["length"]}
                | {"demand": pipe["demand"] * last, "roughness": roughness[piece.diameter]}
                | {"fittings": f"{inlet if first else 0} + {outlet if last and outlet else 0}"}
            )
            start = end
    return laid


@pytest.mark.long
def test_line_confirms_every_result_of_size(write):
    confirmed = 0
    for seed in range(60):
        rng = random.Random(seed)
        levels, pipes = network(rng, rng.randint(1, 5))
        roughness = rng.choice([(0.1,), (0.01, 3)])
        exact, pump = seed % 2, PUMP if seed % 3 == 0 else {}
        head = 50 if pump else rng.uniform(70, 90)
        common = {"elevation": 50} | ({"kinetic head above": 0} if exact else {})
        file = write(as_csv(pipes) + size_list(roughness))
        try:
            sized = tablegen.size(file, settings={**common, **pump, "head": head})
        except TablegenError as error:
            assert "no choice of sizes" in str(error) or "too little head" in str(error)
            continue
        laid = as_laid(levels, pipes, sized.table, dict(zip(SIZES, itertools.cycle(roughness))))
        head += sized.summary.get("lift", 0)
        line = tablegen.line(write(as_csv(laid)), settings={**common, "head": head})
        assert [w for w in line.warnings if "the pressure at" in w] == [], seed
        ours, theirs = sized.table.dropna().set_index("to"), line.table.set_index("to")
        assert (ours["head"] - theirs["head"]).abs().max() < 1e-6, seed
        slack = 1e-4 if exact else SLOW
        assert (ours["pressure"] - theirs["pressure"]).abs().max() < slack, seed
        for piece in laid:
            pressure = theirs["pressure"][piece["to"]]
            assert piece["min pressure"] - slack < pressure < piece["max pressure"] + 1e-4, seed
        confirmed += 1
    assert confirmed >= 45


def test_no_single_size_that_line_accepts_is_cheaper(write):
    for seed in range(12):
        rng = random.Random(seed)
        _, (pipe,) = network(rng, 1)
        settings = {"elevation": 50, "head": rng.uniform(66, 80)}
        cost = tablegen.size(write(as_csv([pipe]) + size_list()), settings=settings).summary[
            "pipe_cost"
        ]
        for bore, price in SIZES.items():
            if price * pipe["length"] < cost - 0.01:
                whole = write(as_csv([pipe | {"diameter": bore, "roughness": 0.1}]))
                assert "the pressure at" in " ".join(
                    tablegen.line(whole, settings=settings).warnings
                )
