"""A workbook's inputs, of which its number formats may hide some digits."""

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.messages import say
from tablegen.reading.transcript import Transcript
from tablegen.tables.evaluation import same_value

_POWERS = (0, 2, -3, -6, -9)  # of ten by which a format scales: none, per cent, final commas


def hidden_inputs(transcript: Transcript) -> FloatArray:
    """Each label in full, on the scale that it is shown in; NaN if it hides no digit.

    Index -1 is for no label.
    """
    labels, full = transcript.labels, np.full(len(transcript.labels) + 1, np.nan)
    for index in np.unique(labels.sheet).tolist():
        if (sheet := transcript.source.sheets[index]).stored is None:
            continue
        own = np.flatnonzero((labels.sheet == index) & (labels.token != ""))
        stored, shown = sheet.stored[labels.row[own], labels.column[own]], labels.value[own]
        for power in reversed(_POWERS):
            scaled = stored * 10.0**power
            rounds_to_it = np.abs(scaled - shown) <= 0.501 * 10.0 ** labels.place[own]
            full[own[rounds_to_it]] = scaled[rounds_to_it]
        full[own[same_value(full[own], shown)]] = np.nan
    return full


def use_stored_inputs(transcript: Transcript) -> list[str]:
    """Judge each value at its inputs as stored or as shown: whichever it fits, else as most do."""
    full = hidden_inputs(transcript)
    hides = {axis: ~np.isnan(full[of]) for axis, of in transcript.label_of.items()}
    if not (axes := [axis for axis in hides if hides[axis].any()]):
        return []
    cells = np.flatnonzero(np.any([hides[axis] for axis in axes], axis=0))
    stored = {
        axis: np.where(hides[axis], full[transcript.label_of[axis]], transcript.points[axis])[cells]
        for axis in axes
    }
    printed, digits = transcript.values.value[cells], 10.0 ** transcript.values.place[cells]
    as_stored, as_shown = (
        np.nan_to_num(np.abs(printed - transcript.compute(cells, at)) / digits, nan=np.inf)
        for at in (stored, {})
    )
    nearer = as_stored < as_shown
    usually = nearer.sum() >= (as_shown < as_stored).sum()
    taken = np.where(np.minimum(as_stored, as_shown) < 1, as_stored <= as_shown, usually)
    for axis in axes:
        transcript.points[axis][cells[taken]] = stored[axis][taken]
    return [
        say("{axis} is shown rounded, so the workbook's stored values are used", axis=axis)
        for axis in axes
        if hides[axis][cells[taken & nearer]].any()
    ]
