"""Looking for a bias over a whole quantity, a page or a column, and reporting it once."""

from collections.abc import Iterator

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.sheet import IntArray
from tablegen.tables.evaluation import BoolArray
from tablegen.verification.accuracy.noise import Accuracy
from tablegen.verification.accuracy.printing import sample_of
from tablegen.verification.causes.bias_models import FEWEST, FittedBias, find_bias, is_systematic
from tablegen.verification.causes.bias_words import Found, bias_finding, merged, rounding_notes
from tablegen.verification.causes.departures import (
    drifting_stretches,
    follows_something_else,
    lies_on_a_curve,
)
from tablegen.verification.causes.slips import NEAR_SHIFTS
from tablegen.verification.findings import Finding
from tablegen.verification.measuring import measure_again
from tablegen.verification.standard import Standard
from tablegen.verification.working.constants import Bias, find_roundings
from tablegen.verification.writing import Writer

_MOST_FAILURES = 12  # pages and columns in a row that no bias fits; each costs several fits


class BiasFinder:
    def __init__(self, standard: Standard, writer: Writer) -> None:
        self._standard, self._writer, self._transcript = standard, writer, standard.transcript
        self._found: list[Found] = []
        self.estimated = np.zeros(len(standard.expected), dtype=bool)  # judged by their neighbours
        self.guessed = np.zeros(len(standard.expected), dtype=bool)  # under an unsettled bias

    def rounded_constants(self) -> None:
        """The innocent explanation comes first, and needs no fitting."""
        for quantity, bias, accuracy in list(find_roundings(self._standard)):
            self._adopt_everywhere(quantity, FittedBias(bias, accuracy))

    def covers(self, quantity: int) -> bool:
        return any(self._transcript.quantity[found.cells[0]] == quantity for found in self._found)

    def over_quantity(self, quantity: int) -> None:
        standard = self._standard
        cells = standard.numbers_of(quantity)
        if len(cells) < FEWEST:
            return
        accuracy = standard.usual_accuracy(cells)
        mostly_wrong = standard.fits(standard.printed[cells], cells).mean() < 0.5
        if not mostly_wrong and (accuracy.imposed or not is_systematic(standard, cells)):
            return
        found = find_bias(standard, cells, accuracy.rule)
        if found and not self._is_a_slip(cells[sample_of(len(cells))], found.bias, found.accuracy):
            self._found = self._apart_from(quantity)
            self._adopt_everywhere(quantity, found)

    def _apart_from(self, quantity: int) -> list[Found]:
        return [f for f in self._found if self._transcript.quantity[f.cells[0]] != quantity]

    def _adopt_everywhere(self, quantity: int, fitted: FittedBias) -> None:
        standard, cells = self._standard, self._standard.cells_of(quantity)
        if not self._adopt(cells, fitted, fewest=1 if fitted.bias.rounding else FEWEST):
            return
        measure_again(standard, cells)
        # The accuracy from before the bias was known is too loose to vouch for a stray cell.
        index, biased = len(standard.accuracies) - 1, self._found[-1].cells
        rest = np.setdiff1d(standard.numbers(cells), biased)
        rest = rest[~self._fit(rest, standard.expected[rest], standard.accuracies[index])]
        above, below = (self._transcript.neighbour(rest, down, 0) for down in (-1, 1))
        strays = rest[np.isin(above, biased) | np.isin(below, biased)]
        standard.accuracy_of[strays] = index
        standard.expect(strays, standard.compute(strays))

    def _is_a_slip(self, cells: IntArray, bias: Bias, accuracy: Accuracy) -> bool:
        """Down a geometric series, a slip of one row looks like a factor."""
        standard = self._standard
        expected, units = standard.expected[cells], standard.unit[cells]
        own = standard.accuracy_at(int(cells[0]))
        noise, biased_noise = (np.median(a.noise(expected, units) / units) for a in (own, accuracy))
        in_place = standard.fits(standard.printed[cells], cells)
        slipped = max((standard.fits_beside(cells, *s) & ~in_place).sum() for s in NEAR_SHIFTS)
        mended = self._fit(cells, bias.apply(self._transcript, cells), accuracy).sum()
        as_sharp = noise <= 1.5 * biased_noise + 0.2
        return bool(as_sharp and slipped > 1 and in_place.sum() + slipped >= 0.85 * mended)

    def _fit(self, cells: IntArray, expected: FloatArray, accuracy: Accuracy) -> BoolArray:
        printed = self._standard.printed[cells]
        with np.errstate(invalid="ignore"):
            return accuracy.admits(printed, expected, accuracy.rule.units(expected))

    def over_parts(self) -> None:
        """Pages, then columns, in which most cells are still wrong."""
        standard, failures = self._standard, 0
        wrong = standard.wrong
        for part in self._parts() if wrong.sum() >= FEWEST else []:
            cells = standard.numbers(part[~standard.explained[part]])
            if len(cells) < FEWEST or wrong[cells].mean() < 0.5:
                continue
            if (failures := failures + 1) > _MOST_FAILURES:
                break
            own = standard.accuracy_at(int(cells[0]))
            found = find_bias(standard, cells, own.rule)
            if found is None:
                continue
            mended = standard.would_fit(cells, found.bias.apply(self._transcript, cells)).mean()
            if mended >= 0.6 or (found.accuracy.exact_share >= 0.5 and len(cells) >= 8):
                self._adopt(part, found)
                wrong, failures = standard.wrong, 0

    def where_nothing_fits(self) -> None:
        """What is left may follow another formula."""
        standard = self._standard
        wrong = standard.wrong
        for quantity in range(len(self._transcript.quantities)):
            everywhere = standard.cells_of(quantity)
            cells = standard.numbers(everywhere[~standard.explained[everywhere]])
            if follows_something_else(standard, cells, wrong):
                self._found = self._apart_from(quantity)
                self._give_up(everywhere)
                wrong[everywhere] = False
            elif lies_on_a_curve(standard, cells):  # too faint to make a value wrong
                self._found.append(Found(None, cells, "doubtful"))
        for column in self._transcript.columns() if wrong.sum() >= 6 else []:
            cells = standard.numbers(column[~standard.explained[column]])
            if len(cells) >= 6 and wrong[cells].mean() > 0.8:
                self._give_up(column)

    def over_stretches(self) -> None:
        """Where a column leaves the formula for some rows, they may follow another."""
        standard = self._standard
        for stretch in drifting_stretches(
            standard, standard.wrong & ~self.estimated & ~self.guessed
        ):
            self._found.append(Found(None, stretch, "likely"))
            standard.explained[stretch] = standard.condemned[stretch] = True

    def _give_up(self, part: IntArray) -> None:
        standard = self._standard
        cells = standard.numbers(part[~standard.explained[part]])
        stated = self._transcript.compute(cells)
        right = standard.within_a_digit(cells, stated)
        if standard.usual_accuracy(cells).imposed:
            right = standard.would_fit(cells, stated)
        standard.condemned[cells] = ~right
        self._found.append(Found(None, cells, "likely"))
        self.estimated[part] = True

    def _parts(self) -> Iterator[IntArray]:
        transcript = self._transcript
        for extent in transcript.extents if len(transcript.extents) > 1 else []:
            cells = np.arange(extent.start, extent.cells.stop)
            for quantity in np.unique(transcript.quantity[cells]):
                yield cells[transcript.quantity[cells] == quantity]
        yield from transcript.columns()

    def _biased_among(self, cells: IntArray, bias: Bias, accuracy: Accuracy) -> IntArray:
        """Leave out the cells, and the columns, that follow the formula and not the bias."""
        transcript = self._transcript
        columns = np.zeros(len(transcript.values), dtype=np.int32)
        for index, column in enumerate(transcript.columns()):
            columns[column] = index
        stated = self._fit(cells, self._standard.expected[cells], accuracy)
        biased = self._fit(cells, bias.apply(transcript, cells), accuracy)
        lead = np.bincount(columns[cells], stated) - np.bincount(columns[cells], biased)
        return np.asarray(cells[(lead[columns[cells]] <= 2) & (biased | ~stated)])

    def _adopt(self, part: IntArray, fitted: FittedBias, fewest: int = FEWEST) -> bool:
        standard, (bias, accuracy, settled) = self._standard, fitted
        part = self._biased_among(part, bias, accuracy)
        cells = standard.numbers(part)
        if len(cells) < fewest:
            return False
        imposed = standard.accuracy_at(int(cells[0])).imposed
        standard.adopt(part, accuracy, imposed, bias)
        stated = self._transcript.compute(cells)
        off = ~standard.would_fit(cells, stated) & ~standard.within_a_digit(cells, stated)
        # The user's tolerance is on the formula as it stands, whatever the cause of a miss.
        beyond = off & standard.fits(standard.printed[cells], cells)
        innocent = (bool(bias.rounding) and not (imposed and beyond.any())) or not off.any()
        standard.condemned[cells] = off & (not innocent)
        self.guessed[part] = not settled
        self._found.append(Found(bias, cells, "sure" if settled else "likely", innocent))
        return True

    def notes(self) -> list[str]:
        return rounding_notes(self._standard, self._writer, [f for f in self._found if f.innocent])

    def findings(self) -> list[Finding]:
        """Parts with the same bias make one finding."""
        blamed = merged([found for found in self._found if not found.innocent])
        return [bias_finding(self._standard, self._writer, found) for found in blamed]
