"""Runs of values that stand off their curve by one amount, as when an error is carried on.

Each of them agrees with its neighbours, so none strays. Only the steps at the run's ends show it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.messages import figure, say
from tablegen.reading.sheet import IntArray
from tablegen.verification.findings import Finding
from tablegen.verification.neighbours.survey import Survey
from tablegen.verification.standard import Standard
from tablegen.verification.writing import Writer

_SHORTEST, _LONGEST = 2, 8  # values in a run
_USUAL = 0.6  # a quantile of a series' jumps that those beside a true one do not reach
_STEPS = 3  # beyond which a jump is a change of state, or minutes that begin again
_PLAIN = 12.0  # times the unevenness of the steps around it, by which a jump stands out


class RunOff(NamedTuple):
    cells: IntArray
    excess: float


def runs_off(survey: Survey) -> Iterator[RunOff]:
    """Between a jump and the near end of its series, or between two jumps that cancel out."""
    series, (jumps, room) = survey.series, _jumps(survey)
    found = np.flatnonzero(survey.smooth & (np.abs(jumps) > _PLAIN * room))
    for number in np.unique(series.series[found]).tolist():
        own = found[series.series[found] == number]
        start, stop = np.searchsorted(series.series, [number, number + 1]).tolist()
        usual = np.nanquantile(np.abs(jumps[start:stop]), _USUAL)
        if np.abs(jumps[own]).min() < _PLAIN * usual:
            continue
        if len(own) == 1:
            at = int(own[0])
            is_early = at - start < stop - at
            run, excess = (
                (slice(start, at), -jumps[at]) if is_early else (slice(at, stop), jumps[at])
            )
        elif len(own) == 2 and abs(jumps[own].sum()) < 2 * room[own].sum():
            run, excess = slice(*own), jumps[own[0]]
        else:
            continue
        if _SHORTEST <= run.stop - run.start <= min(_LONGEST, (stop - start) / 3):
            yield RunOff(series.cell[run], float(excess))


def _jumps(survey: Survey) -> tuple[FloatArray, FloatArray]:
    """By how much the step to each value exceeds those around it; and how much these differ."""
    x, y = survey.series.x, survey.y
    widths = x - survey.beside(x, -1)
    slopes = (y - survey.beside(y, -1)) / widths
    around = np.array([survey.beside(slopes, step) for step in (-2, -1, 1, 2)])
    uneven = np.fmax.reduce(np.abs(np.diff(around, axis=0)))
    jumps = (slopes - (around[1] + around[2]) / 2) * widths
    jumps[np.abs(jumps) > _STEPS * np.abs(around[1] * widths)] = np.nan
    return jumps, np.maximum(uneven * np.abs(widths), survey.unit)


def run_finding(standard: Standard, run: RunOff) -> Finding:
    """It is doubtful, since the series may truly jump, or have lost a row."""
    writer, first = Writer(standard), int(run.cells[0])
    message = say(
        "{reads}; it and the next are about {excess} off the curve of the rest",
        "{reads}; it and the next {count} are about {excess} off the curve of the rest",
        count=len(run.cells) - 1,
        reads=writer.reads(first),
        excess=figure(f"{float(f'{abs(run.excess):.2g}'):g}"),
    )
    cells = [
        writer.cell(cell, None, float(standard.printed[cell] - run.excess))
        for cell in run.cells.tolist()
    ]
    name = standard.transcript.definition.name
    return Finding(name, "unexplained", message, cells, certainty="doubtful")
