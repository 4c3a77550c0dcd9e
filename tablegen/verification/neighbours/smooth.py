"""Holding cells to what their neighbours give, where no formula is known or none fits."""

from dataclasses import replace

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.sheet import IntArray
from tablegen.reading.transcript import Transcript
from tablegen.tables.evaluation import BoolArray
from tablegen.verification.accuracy.noise import Tolerance
from tablegen.verification.neighbours.series import Lines, Series, lines_of
from tablegen.verification.neighbours.survey import Survey
from tablegen.verification.standard import Standard


class Outlook:
    """What its column and its row together say of each cell: the values, and then the labels."""

    def __init__(
        self, transcript: Transcript, wanted: BoolArray, imposed: Tolerance | None = None
    ) -> None:
        values, labels = transcript.values, transcript.labels
        self.numbers = np.concatenate([values.value, labels.value])
        self._places = np.concatenate([values.place, labels.place])
        self.usable = np.concatenate([wanted & transcript.filled, labels.token != ""])
        self._imposed = imposed
        self.lines = lines_of(transcript, self.numbers)
        self._look()

    def rekey(self, keys: dict[int, float]) -> None:
        """Look again, with these values for the labels that were wrong."""

        def mended(lines: Lines) -> FloatArray:
            pairs = zip(lines.keys.tolist(), lines.x.tolist(), strict=True)
            return np.array([keys.get(key, x) for key, x in pairs])

        self.lines = [replace(lines, x=mended(lines)) for lines in self.lines]
        self._look()

    def survey_of(self, all_lines: list[Lines]) -> Survey:
        series = Series.of(all_lines, self.usable)
        return Survey(series, self.numbers[series.cell], self._places[series.cell], self._imposed)

    def _look(self) -> None:
        self.survey = survey = self.survey_of(self.lines)
        cell, tolerance = survey.series.cell, survey.bounds.tolerance
        # The entry of the survey that knows each cell best, and the other one; -1 for none.
        self.best, self.second = np.full((2, len(self.numbers)), -1)
        entries = np.flatnonzero(survey.seen)
        entries = entries[np.lexsort((tolerance[entries], cell[entries]))]
        first = np.diff(cell[entries], prepend=-1) != 0
        self.best[cell[entries[first]]] = entries[first]
        self.second[cell[entries[~first]]] = entries[~first]
        self.stray = self.of(survey.stray, 0) > 0
        miss = self.of(survey.miss)
        other = np.append(np.where(survey.stray, np.nan, survey.miss), np.nan)[self.second]
        self.stray &= ~(other < miss / 4)  # its whole row or column is odd, which is no misprint

    def of(self, entries: FloatArray | BoolArray, unseen: float = np.nan) -> FloatArray:
        """For each cell, from an array of the survey."""
        return np.asarray(np.append(entries, unseen)[self.best])

    def borne_out(self) -> BoolArray:
        """The keys of smooth series: were one wrong, its row would be out of line."""
        found, series = np.zeros(len(self.numbers) + 1, dtype=bool), self.survey.series
        fine = self.survey.seen & ~self.survey.stray
        for index, lines in enumerate(self.lines):
            found[lines.keys[series.row[fine & (series.lines == index)]]] = True
        return found[:-1]

    def impose_on(self, standard: Standard, cells: IntArray) -> None:
        """Set the standard of these values; NaN where the neighbours say too little."""
        survey, bounds = self.survey, self.survey.bounds
        standard.expected[cells] = standard.centre[cells] = self.of(bounds.value)[cells]
        standard.window[cells] = self.of(bounds.window)[cells]
        standard.unit[cells] = self.of(survey.unit, 1)[cells]
        excused = np.where(self.stray, 0, self.of(survey.miss))
        standard.tolerance[cells] = np.fmax(self.of(bounds.tolerance, np.inf), excused)[cells]


def expect_smooth(standard: Standard, wanted: BoolArray) -> None:
    """For the cells that no formula fits. The end of a series may only bend, so it is spared."""
    outlook = Outlook(standard.transcript, wanted)
    outlook.best[outlook.stray & (outlook.of(outlook.survey.at_end) > 0)] = -1
    outlook.impose_on(standard, np.flatnonzero(wanted))
