"""Wrong row and column labels: those for which another label would make the values right."""

import numpy as np

from tablegen.reading.sheet import IntArray
from tablegen.tables.evaluation import among, same_value
from tablegen.tables.numbers import EXACT_PLACE
from tablegen.verification.accuracy.printing import is_multiple, last_places, sample_of
from tablegen.verification.causes.doubts import ROUNDED_STEP
from tablegen.verification.findings import Certainty, Finding
from tablegen.verification.labels.finer import finer_label
from tablegen.verification.labels.order import Run
from tablegen.verification.labels.suspect import Label
from tablegen.verification.standard import Standard
from tablegen.verification.working.label_digits import last_digits

MANY = 4  # values whose agreement on another label is beyond chance
_MOST_FAILURES = 100  # doubtful labels in a row that no other label mends: the fault is elsewhere


def find_labels(standard: Standard, *, only_evident: bool) -> list[Finding]:
    """Labels that cannot be read, or on which many values agree. The rest are left for weighing.

    With `only_evident`, pass over labels in doubt side by side, which may hide a slip.
    """
    transcript = standard.transcript
    doubtful = standard.wrong | (transcript.filled & np.isnan(standard.expected))
    doubtful &= ~standard.explained
    findings: list[Finding] = []
    for axis, extent, indices in transcript.label_runs if doubtful.any() else []:
        if not doubtful[extent.cells].any():
            continue
        cells = np.arange(extent.start, extent.cells.stop)
        owners = transcript.label_of[axis][extent.cells] - indices.start
        witnesses = (owners >= 0) & standard.witnesses(axis, extent.cells)
        total = np.bincount(owners[witnesses], minlength=len(indices))
        bad = np.bincount(owners[witnesses & doubtful[extent.cells]], minlength=len(indices))
        run = Run.of(transcript.labels.value[indices.start : indices.stop])
        unread = np.isnan(run.values)
        evident = run.out_of_order | (
            unread & (transcript.labels.text[indices.start : indices.stop] != "")
        )
        in_step = same_value(run.guesses, run.values)
        suspects = (bad > 0) & (bad >= 0.4 * total) & (unread | (total >= MANY) & (bad > 1))
        suspects &= ~in_step | (bad >= np.maximum(MANY, 0.8 * total)) & (not only_evident)
        evident |= (bad >= MANY) & ~unread & (np.convolve(suspects, [1, 1, 1])[1:-1] == 1)
        suspects |= unread & evident & (total == 0)  # nothing in its row can be read
        failures = 0
        for at in np.flatnonzero(suspects & evident if only_evident else suspects).tolist():
            if failures > _MOST_FAILURES:
                break
            if indices[at] in standard.relabelled:
                continue
            own, label = owners == at, Label(standard, axis, indices, run, at)
            value = _better_value(label, cells[own & witnesses])
            failures = failures + 1 if value is None else 0
            if value is not None and _is_slight(label, value, cells[own & witnesses]):
                value = None
            certainty = "likely" if value is None else _certainty(label, value, int(bad[at]))
            # Where most labels are in doubt, one cause is likelier than a finer label for each.
            stands_out = bad[at] >= MANY and suspects.mean() <= 0.5 and not only_evident
            if (
                value is None
                and stands_out
                and (finer := finer_label(label, cells[own & witnesses]))
            ):
                value, certainty = finer.value, "doubtful" if finer.only_rounded else "likely"
            if value is not None and not label.fits_elsewhere():
                findings.append(label.replace_with(value, cells[own], certainty))
                doubtful[cells[own]] = ~standard.fits(standard.printed[cells[own]], cells[own])
    return findings


def _certainty(label: Label, value: float, mended: int) -> Certainty:
    """A label in step with its neighbours may be right, over values worked for another."""
    in_step = same_value(label.run.guesses[label.at], label.value)
    foreseen = same_value(label.run.guesses[label.at], value) or value in label.mended()
    return "sure" if mended + 2 * foreseen >= MANY - 1 and not in_step else "likely"


def _is_slight(label: Label, value: float, cells: IntArray) -> bool:
    """A change so small that the label, or a step that its values share, may only be rounded."""
    standard = label.standard
    if np.isnan(label.value) or same_value(label.run.guesses[label.at], value):
        return False
    if abs(value - label.value) <= 0.501 * last_digits(standard, label.axis)[label.index]:
        return True
    shares = np.abs(standard.printed[cells] / standard.expected[cells] - 1)
    return bool(
        np.median(shares) < ROUNDED_STEP and standard.usual_accuracy(cells).exact_share < 0.85
    )


def _better_value(label: Label, cells: IntArray) -> float | None:
    standard, run, at = label.standard, label.run, label.at
    if not cells.size:
        return next((v for v in label.mended() if run.in_order(at, np.array([v]))[0]), None)
    cells = cells[sample_of(len(cells), 60)]
    was_right = standard.fits(standard.printed[cells], cells)
    grid = standard.transcript.definition.axes[label.axis].values
    likely = [run.guesses[at], *label.mended(), *(grid if len(grid) <= 2_000 else [])]
    if np.isnan(label.value):  # a word may stand for the limit, which any large number also fits
        likely.append(np.inf)
    if not (lone := (~was_right).sum() < 2):
        root, peers = label.root(cells), standard.transcript.labels.value[label.peers]
        likely += [*_as_round_as_peers(label, root), *label.repaired(root), *peers]
        likely += _finer_than_peers(label, root) if (~was_right).sum() >= MANY else []
    candidates = np.array([float(f"{value:.12g}") for value in likely if not np.isnan(value)])
    candidates = candidates[run.in_order(at, candidates)]
    if not candidates.size:
        return None
    computed = standard.compute(cells, {label.axis: candidates[:, None]})
    fits = standard.would_fit(cells, computed)
    best = int(np.argmax(fits.sum(axis=1)))
    gained = (fits[best] & ~was_right).sum()
    convincing = fits[best].mean() >= 0.66 and gained >= max(0.66 * (~was_right).sum(), 2 - lone)
    if gained < MANY:  # too few to outweigh a value that it would spoil, or the table's own grid
        on_grid = among(np.array([label.value, candidates[best]]), grid)
        convincing &= fits[best][was_right].all() and on_grid[1] >= on_grid[0]
    better = convincing and fits[best].sum() > was_right.sum()
    return float(candidates[best]) if better else None


def _step(label: Label) -> float:
    """The step of which the other labels, but for fractions, are all multiples."""
    labels = label.standard.transcript.labels
    peers = label.peers[np.isfinite(labels.value[label.peers]) & (labels.value[label.peers] != 0)]
    peers = peers[labels.place[peers] != EXACT_PLACE] if label.fractions else peers
    if not peers.size:
        return 1.0
    unit = 10.0 ** int(last_places(labels.value[peers], labels.place[peers]).min())
    return unit * (5 if is_multiple(labels.value[peers], np.array(5 * unit)).all() else 1)


def _as_round_as_peers(label: Label, root: float) -> list[float]:
    steps = [_step(label), *(1 / parts for parts in (1, 2, 4, 8, 16) if label.fractions)]
    return [float(np.rint(root / step) * step) for step in steps]


def _finer_than_peers(label: Label, root: float) -> list[float]:
    """Where even steps vouch for a label, only a very simple one may take its place."""
    if label.fractions:
        steps = [1 / 3, 1 / 32, 1 / 64]
    elif same_value(label.run.guesses[label.at], label.value):
        steps = [_step(label) / 2]
    else:
        steps = [_step(label) / parts for parts in (2, 5, 4, 10)]
    return [float(np.rint(root / step) * step) for step in steps]
