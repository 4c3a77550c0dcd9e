"""Which cell of an inconsistent row is the wrong one: a value, or one of its inputs.

Each account of the row has a chance: that of the inputs it supposes, given their column, times
that of the slips it needs. A cell is blamed only if its account is far likelier than all others.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.messages import joined, say
from tablegen.reading.names import quantity_name
from tablegen.reading.sheet import IntArray
from tablegen.tables.evaluation import BoolArray, same_value
from tablegen.verification.accuracy.printing import magnitudes
from tablegen.verification.causes.doubts import doubts
from tablegen.verification.findings import Finding
from tablegen.verification.labels import chances
from tablegen.verification.labels.order import Run
from tablegen.verification.labels.plausibility import Column
from tablegen.verification.labels.suspect import Label
from tablegen.verification.standard import Standard
from tablegen.verification.working.inputs import stands_for
from tablegen.verification.writing import Writer

_LIKELY, _SURE = 20, 1_000  # odds
_FEW = 8  # values under one label; where there are more, no other label mended them


class _Rival(NamedTuple):
    """The account in which one label is wrong."""

    odds: float  # against that in which its values are; infinite if it is only rounded
    label: Label
    value: float
    mended: IntArray
    labelled: IntArray


@dataclass
class Weighed:
    findings: list[Finding] = field(default_factory=list)
    contested: set[int] = field(default_factory=set)  # values that are blamed, but not surely
    notes: list[str] = field(default_factory=list)


def weigh_inputs(standard: Standard, writer: Writer, passed: BoolArray) -> Weighed:
    """`passed` are the cells whose standard is itself a guess."""
    weighed = Weighed()
    no_value = np.isnan(standard.expected) & np.isfinite(standard.printed) & ~standard.explained
    wrong = (standard.wrong | no_value) & ~passed
    rivals: dict[int, list[_Rival]] = {}
    for label, column, labelled in _suspects(standard, wrong):
        if rival := _rival(label, column, labelled, wrong):
            for cell in rival.mended.tolist():
                rivals.setdefault(cell, []).append(rival)
    done: set[int] = set()
    for cell, accounts in sorted(rivals.items(), key=lambda pair: -max(r.odds for r in pair[1])):
        if cell in done:
            continue
        best, *others = accounts = sorted(accounts, key=lambda rival: -rival.odds)
        rest = 1 + sum(rival.odds for rival in others)
        if best.odds + rest - 1 < 1 / _LIKELY:
            weighed.contested |= {cell} if best.odds > 1 / _SURE else set()
            continue
        done.update(best.mended.tolist())
        evident = not all(doubts(standard, best.mended))
        if np.isinf(best.odds):
            best.label.take_as(best.value, best.labelled)
            weighed.notes.append(stands_for(best.label.axis, best.label.shown, best.value))
        elif best.odds >= _LIKELY * rest and evident and _may_be_nominal(best):
            weighed.findings.append(best.label.replace_with(best.value, best.labelled, "doubtful"))
        elif best.odds >= _LIKELY * rest and evident:
            sure = best.odds >= _SURE * rest and len(best.mended) > 1
            finding = best.label.replace_with(
                best.value, best.labelled, "sure" if sure else "likely"
            )
            weighed.findings.append(finding)
        else:
            named = [rival for rival in accounts if rival.odds >= best.odds / _LIKELY]
            standard.condemned[best.mended] = evident
            weighed.findings.append(_either(standard, writer, named))
    return weighed


def _suspects(standard: Standard, wrong: BoolArray) -> Iterator[tuple[Label, Column, IntArray]]:
    """The labels with few values, mostly wrong, for which no even steps vouch."""
    transcript, labels = standard.transcript, standard.transcript.labels
    for axis, extent, indices in transcript.label_runs if wrong.any() else []:
        owners = transcript.label_of[axis][extent.cells] - indices.start
        witnesses = (owners >= 0) & standard.witnesses(axis, extent.cells)
        total = np.bincount(owners[witnesses], minlength=len(indices))
        bad = np.bincount(owners[witnesses & wrong[extent.cells]], minlength=len(indices))
        if not (suspects := (bad > 0) & (bad >= total / 2) & (total <= _FEW)).any():
            continue
        run = Run.of(labels.value[indices.start : indices.stop])
        suspects &= np.isfinite(run.values) & ~same_value(run.guesses, run.values)
        if not suspects.any():
            continue
        grid = transcript.definition.axes[axis].values
        column = Column(run, labels.place[indices.start : indices.stop], ~suspects, grid)
        order = np.argsort(owners, kind="stable")
        starts = np.searchsorted(owners[order], np.arange(len(indices) + 1))
        for at in np.flatnonzero(suspects).tolist():
            label = Label(standard, axis, indices, run, at)
            if (
                label.is_printed
                and label.index not in standard.relabelled
                and not label.fits_elsewhere()
            ):
                yield label, column, order[starts[at] : starts[at + 1]] + extent.start


def _trials(label: Label, column: Column, root: float) -> FloatArray:
    """What the label may have been: near the value that fits, one slip away, or like the rest."""
    unit = float(column.units(np.array(root)))
    near = [
        *((np.rint(root / unit) + np.arange(-3, 4)) * unit),
        np.rint(10 * root / unit) * unit / 10,
    ]
    slips = [*near, *label.repaired(root), *_fractions_near(label)]
    values = np.concatenate([slips, column.offered(label.at)])
    values = values[np.isfinite(values)]
    scale = 10.0 ** (11 - magnitudes(values)).clip(0, 22)  # 3 × 0.1 is to be 0.3
    values = np.unique(np.rint(values * scale) / scale)
    return np.asarray(values[values != label.value])


def _rival(label: Label, column: Column, labelled: IntArray, wrong: BoolArray) -> _Rival | None:
    standard = label.standard
    cells = labelled[standard.witnesses(label.axis, labelled)]
    mended = cells[wrong[cells]]
    values = _trials(label, column, label.root(mended))
    computed = standard.compute(cells, {label.axis: values[:, None]})
    fitting = standard.would_fit(cells, computed)
    # A value that would be far nearer may be a little rough besides.
    nearer = (
        np.abs(computed - standard.printed[cells]) / standard.unit[cells]
        < standard.misses(cells) / 20
    )
    kept = (fitting | nearer).all(axis=1)
    if label.number is None or not kept.any():
        return None
    values, computed, fits = values[kept], computed[kept], np.asarray(fitting[kept].all(axis=1))
    if (fraction := _rounded_fraction(label, values[fits])) is not None:
        return _Rival(np.inf, label, fraction, mended, labelled)
    priors, as_printed = (column.chance(label.at, v) for v in (values, np.array([label.value])))
    likelihoods = priors * chances.of_right_values(standard, mended, computed[:, wrong[cells]])
    likelihoods *= chances.of_wrong_input(label, values, column.units(values), likelihoods)
    in_values = as_printed[0] * chances.of_wrong_values(standard, mended)
    odds, best = float(likelihoods.sum() / (in_values + 1e-300)), int(np.argmax(likelihoods))
    open_value = likelihoods[best] < 0.8 * likelihoods.sum() or not fits[best]
    # On the word of one value, no label is changed to one that suits its column far less.
    if open_value or (len(mended) == 1 and priors[best] < as_printed[0] / 10):
        odds = min(odds, _LIKELY - 1)
    return _Rival(odds, label, float(values[best]), mended, labelled)


def _fractions_near(label: Label) -> list[float]:
    """Simple fractions of which the label may be the first decimals, as 0.33 is of a third."""
    number = label.number
    if number is None or not number.digits or number.place >= 0:
        return []
    unit, size = 10.0**number.place, abs(number.value)
    parts = [n for n in (3, 4, 6, 8, 12, 16, 32, 64) if n * unit <= (0.4 if n < 6 else 0.16)]
    shares = [round(size * n) / n for n in parts]
    near = [share for share in shares if share != size and -0.501 <= (share - size) / unit < 0.99]
    return [float(np.copysign(share, number.value)) for share in near]


def _has_all_decimals(label: Label) -> bool:
    """A label with fewer decimals than the others has rather lost a digit than been rounded."""
    places = label.standard.transcript.labels.place[[label.index, *label.peers]]
    return bool(places[0] == places.min())


def _may_be_nominal(rival: _Rival) -> bool:
    return rival.label.is_rounding_of(rival.value) and _has_all_decimals(rival.label)


def _rounded_fraction(label: Label, fitting: FloatArray) -> float | None:
    fractions = _fractions_near(label) if _has_all_decimals(label) else []
    return next((value for value in fractions if same_value(fitting, value).any()), None)


def _should_be(name: str, right: str) -> str:
    return say("{name} should be {right}", name=name, right=right)


def _either(standard: Standard, writer: Writer, rivals: list[_Rival]) -> Finding:
    """One finding that names every suspect, and mends none."""
    transcript, cells = standard.transcript, rivals[0].mended
    standard.explained[cells] = True
    names = [quantity_name(transcript.quantities[q]) for q in transcript.quantity[cells]]
    claims = (
        _should_be(name, writer.computed(cell))
        if np.isfinite(standard.expected[cell])
        else say("{name} has no value", name=name)
        for name, cell in zip(names, cells.tolist(), strict=True)
    )
    values = joined(say(" and "), claims)
    if len(set(names)) < len(names):  # a row of a grid
        values = say("these {count} values are wrong", count=len(names))
    inputs = [_should_be(r.label.axis, r.label.written(r.value)) for r in rivals]
    either = joined(say(", or "), [values, *inputs])
    return Finding(
        transcript.definition.name,
        "unexplained",
        say("{reads}; either {claims}", reads=writer.reads(int(cells[0])), claims=either),
        [
            *(writer.cell(cell, None) for cell in cells.tolist()),
            *(rival.label.cell(rival.value, None) for rival in rivals),
        ],
        certainty="doubtful",
    )
