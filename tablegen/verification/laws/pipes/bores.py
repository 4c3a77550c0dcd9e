"""Tables of pipes whose columns or rows are headed by nominal sizes, and not by the bores."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.messages import say
from tablegen.tables.numbers import read_number
from tablegen.tables.series import all_series
from tablegen.tables.systems import SYSTEMS
from tablegen.verification.laws.families import products
from tablegen.verification.laws.formula_text import substituted
from tablegen.verification.laws.impostors import LAST_DIGITS
from tablegen.verification.laws.judging import Law
from tablegen.verification.laws.pipes import colebrook
from tablegen.verification.laws.pipes.titles import power_laws, title_of
from tablegen.verification.laws.pipes.units import FLOWS, PipeUnits, likely_units
from tablegen.verification.laws.samples import Sample, Series, middle
from tablegen.verification.laws.screening import Guess, compiled
from tablegen.verification.laws.search import best_law, is_final
from tablegen.verification.laws.settling.fits import Fit
from tablegen.verification.laws.settling.rounding import rounded

_MOST = 30  # sizes
_NEAR = (0.6, 1.4)  # a bore, as a share of its nominal size
_RECOVERED = say("as the values show")
_ASSUMED = say("if the coefficient is as stated, which the values cannot show")
_ROUGHNESS = ((1.8, 1.9, 1.95, 2), (0.01, 0.06, 0.2, 1))  # mm, that about gives each slope
_TRIED = 3  # series, and choices of units


def with_bores(
    sample: Sample, inputs: Mapping[str, Series], known: Sequence[float]
) -> Iterator[Law]:
    """The bores of a standard series if one fits, or else those that the values give."""
    for flow, size in (tuple(inputs), tuple(inputs)[::-1]):
        printed = inputs[size].values
        sizes = np.array(list(dict.fromkeys(printed[np.isfinite(printed)].tolist())))
        own = sample.only(flow, size)
        if not 3 <= len(sizes) <= _MOST or (slope := _slope(own, flow, size, sizes)) is None:
            continue
        given = [(np.array(known), _RECOVERED)] if len(known) == len(sizes) else []
        fitted = _RECOVERED if slope < 1.1 else None
        standard = _standard(own, flow, size, sizes, slope)
        near = standard[0][0] if standard else sizes
        found = _fitted(_with(own, size, sizes, near), flow, size, near, slope)
        for bores, words in chain(given, standard, ((bores, fitted) for bores in found)):
            if law := _law_with(own, flow, size, sizes, bores):
                assumed = _RECOVERED if law.guess.family == "pipes" else _ASSUMED
                yield replace(law, origin_of_labels=words or assumed)
                if is_final(law):
                    return


def _slope(sample: Sample, flow: str, size: str, sizes: FloatArray) -> float | None:
    """Of the values against the flow, if they fall with the size as speeds or losses do."""
    x, y = np.log(sample.points[flow]), np.log(sample.target.values)
    order = np.lexsort((x, sample.points[size]))
    same = np.diff(sample.points[size][order]) == 0
    if same.sum() < 2 * len(sizes):
        return None
    slope = middle((np.diff(y[order]) / np.diff(x[order]))[same])
    levels = _levels(sample, flow, size, sizes, slope)
    fall = (levels[sizes.argmax()] - levels[sizes.argmin()]) / np.ptp(np.log(sizes))
    of_speeds, of_losses = (
        abs(slope - 1) < 0.03 and -2.6 < fall < -1.4,
        1.6 < slope < 2.05 and -6.2 < fall < -3.6,
    )
    return slope if (of_speeds or of_losses) and np.isfinite(levels).all() else None


def _levels(sample: Sample, flow: str, size: str, sizes: FloatArray, slope: float) -> FloatArray:
    """For each size, the logarithm of its values over that power of the flow."""
    rests = np.log(sample.target.values) - slope * np.log(sample.points[flow])
    owns = (rests[sample.points[size] == one] for one in sizes)
    return np.array([middle(own) if own.size else np.nan for own in owns])


def _standard(
    sample: Sample, flow: str, size: str, sizes: FloatArray, slope: float
) -> list[tuple[FloatArray, str]]:
    """The series that have these sizes, and whose bores best follow the values."""
    levels = _levels(sample, flow, size, sizes, slope)
    found: dict[bytes, tuple[float, FloatArray, str]] = {}
    for series in all_series().values():
        for system in SYSTEMS:
            by_size = {
                number.value: one.bore
                for one in series.sizes(system)
                if (number := read_number(one.name.en.removesuffix(" in").partition(" ×")[0]))
            }
            metres = np.array([by_size.get(one, np.nan) for one in sizes.tolist()])
            if np.isfinite(metres).all():
                bores = (metres / (0.0254 if middle(metres / sizes) > 0.005 else 0.001)).round(4)
                line = np.polynomial.Polynomial.fit(np.log(bores), levels, 1)
                misfit = float(np.abs(line(np.log(bores)) - levels).mean())
                found.setdefault(
                    bores.tobytes(), (misfit, bores, say("as in {series}", series=series.key))
                )
    nearest = sorted(found.values(), key=lambda one: one[0])[:_TRIED]
    return [(bores, words) for misfit, bores, words in nearest if misfit < 0.05]


def _fitted(
    sample: Sample, flow: str, size: str, sizes: FloatArray, slope: float
) -> Iterator[FloatArray]:
    """Each bore is a constant of its own, which is fitted and rounded with the others."""
    each = " + ".join(f"bore{at} * ({size} == {one!r})" for at, one in enumerate(sizes.tolist()))
    for guess in _starts(sample, flow, size, slope):
        formula, exponent = compiled(guess.template), -2 if slope < 1.1 else -5
        which, bores = (sample.points[size][:, None] == sizes).argmax(axis=1), sizes.copy()
        for _ in range(3):
            computed = formula({flow: sample.points[flow], size: bores[which], **guess.constants})
            ratios = sample.target.values / computed
            bores *= np.array([middle(ratios[which == at]) for at in range(len(sizes))]) ** (
                1 / exponent
            )
        if _NEAR[0] < middle(bores / sizes) < _NEAR[1]:
            constants = {f"bore{at}": bore for at, bore in enumerate(bores.tolist())}
            start = replace(
                guess,
                template=substituted(guess.template, {size: each}),
                constants={**guess.constants, **constants},
            )
            exact = replace(sample, inputs={n: Series.exact(v) for n, v in sample.points.items()})
            fit = Fit.start(exact, start).settled(steps=25)
            if (
                np.median(fit.levels.own[fit.level] / sample.target.padded_units) < LAST_DIGITS
                and fit.gain > 0
            ):
                settled = rounded(fit).fit.constants
                yield np.array([settled[name] for name in constants])


def _starts(sample: Sample, flow: str, size: str, slope: float) -> Iterator[Guess]:
    """Laws with no free factor, since the bores would take it up."""
    flows, sizes = sample.points[flow], sample.points[size]
    if slope < 1.1:
        by_flow: dict[tuple[str, str], PipeUnits] = {}
        for units in sorted(likely_units(sample, flows, sizes), key=lambda units: units.cost):
            by_flow.setdefault((units.flow.per_si, units.bore.per_si), units)
        for (per_flow, per_bore), units in list(by_flow.items())[:_TRIED]:
            scale = "3.2808399" if units.flow.system == "us" else "1"
            yield Guess(
                f"{scale} * velocity({flow} / {per_flow}, {size} / {per_bore})", {}, 0, "pipes"
            )
        return
    yield from power_laws(sample, flow, size, slope)
    roles = colebrook.Roles(flow, size, "", FLOWS)
    for units in colebrook.plausible_units(sample, roles, reach=2)[:_TRIED]:
        yield colebrook.guess_for(roles, units, np.interp(slope, *_ROUGHNESS), 1.2, False, 0)


def _with(sample: Sample, size: str, sizes: FloatArray, bores: FloatArray) -> Sample:
    which = (sample.points[size][:, None] == sizes).argmax(axis=1)
    series = replace(Series.exact(bores[which]), heading=sample.inputs[size].heading)
    return replace(sample, inputs={**sample.inputs, size: series})


def _law_with(
    sample: Sample, flow: str, size: str, sizes: FloatArray, bores: FloatArray
) -> Law | None:
    own = _with(sample, size, sizes, bores)
    rounds = (
        chain(products.products(own), products.free_powers(own)),
        colebrook.of_two(own, flow, size),
    )
    if (law := best_law(own, rounds)) is None:
        return None
    guess = replace(law.guess, labels={size: tuple(bores.tolist())})
    return replace(
        law, guess=guess, score=law.score - 4 * len(sizes), rivals=(), title=title_of(law, own)
    )
