"""Setting a user's transcription of a built-in table beside the shipped one."""

from dataclasses import replace

import numpy as np

from tablegen.messages import say
from tablegen.reading.sheet import IntArray
from tablegen.reading.transcript import Transcript
from tablegen.tables.evaluation import BoolArray, same_value
from tablegen.verification.accuracy.noise import half_unit
from tablegen.verification.findings import Finding
from tablegen.verification.standard import Standard

_LARGEST = 100_000  # cells; a larger table is no transcription of a book


def _keys(transcript: Transcript, cells: IntArray) -> list[tuple[object, ...]]:
    """Each cell's quantity and inputs, to nine figures."""
    definition = transcript.definition
    axes = [definition.axes_of(quantity) for quantity in transcript.quantities]
    points = {}
    for axis, at in transcript.points.items():
        distinct, of = np.unique(at[cells], return_inverse=True)
        points[axis] = np.array([f"{value:.9g}" for value in distinct.tolist()])[of].tolist()
    return [
        (transcript.quantities[quantity], *[points[axis][row] for axis in axes[quantity]])
        for row, quantity in enumerate(transcript.quantity[cells].tolist())
    ]


class Comparison:
    def __init__(self, standard: Standard, reference: Transcript) -> None:
        self._standard = standard
        theirs = np.flatnonzero(np.isfinite(reference.values.value))
        by_key = dict(
            zip(_keys(reference, theirs), reference.values.value[theirs].tolist(), strict=True)
        )
        cells = np.arange(len(standard.printed) if len(standard.printed) <= _LARGEST else 0)
        self._values = np.full(len(standard.printed), np.nan)
        self._values[cells] = [by_key.get(key, np.nan) for key in _keys(standard.transcript, cells)]
        self._same = same_value(standard.printed, self._values)

    def pin(self) -> BoolArray:
        """If the table was copied from the print, hold it to the print's digits where they fit.

        Returns the cells that pass at the table's accuracy, yet are neither the print's nor exact.
        """
        standard, values = self._standard, self._values
        sound = standard.fits(values, slice(None)) & ~standard.condemned
        shared = sound & np.isfinite(standard.printed)
        with np.errstate(invalid="ignore"):
            telling = shared & (
                np.abs(values - standard.centre) > half_unit(standard.expected, standard.unit)
            )
        witnesses = telling if telling.sum() >= 3 else shared
        if not witnesses.any() or self._same[witnesses].mean() < 0.65:
            return np.zeros(len(values), dtype=bool)
        cells = np.flatnonzero(sound & ~self._same)
        standard.pinned |= dict(zip(cells.tolist(), values[cells].tolist(), strict=True))
        return shared & ~self._same & ~standard.exact & ~standard.explained

    def attribute(self, finding: Finding) -> Finding:
        """Say whether the fault is the user's own, or stands in the reference too."""
        cells = [cell.index for cell in finding.cells if cell.index is not None]
        if finding.kind == "bias" or not cells:
            return finding
        known = ~np.isnan(self._values[cells])
        if self._same[cells].mean() > 0.9 or (finding.kind == "missing" and not known.any()):
            message = say("{finding}; the reference reads the same", finding=finding.message)
            return replace(finding, origin="reference", message=message)
        if not known.any():
            return finding
        message = say("{finding}; not in the reference", finding=finding.message)
        return replace(finding, origin="own", message=message)
