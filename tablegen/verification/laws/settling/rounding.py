"""Rounding a fit's constants as far as the printed digits allow."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tablegen.verification.laws.samples import finite
from tablegen.verification.laws.settling.fits import Fit
from tablegen.verification.laws.settling.spellings import Spelling, spellings

BREVITY = 1.6  # the weight of a cost against a gain, since a table's small errors hang together
_SPREADS = 8  # standard deviations within which a rounder value is tried
# Unless nearly all values are exact, a change of a small part of their tolerance proves nothing.
_EXACT, _SLIGHT = 0.95, 0.5
_LOSS = 0.25  # for each value, that a rounded constant may bring about
_ROUND = 1.5
_LEVELS = 4
_TRIED = 3


def simplest_spellings(fit: Fit) -> dict[str, Spelling]:
    """Of each constant, if it alone were rounded."""
    return {name: _options(fit, index)[0] for index, name in enumerate(fit.free)}


class Rounded(NamedTuple):
    fit: Fit
    spellings: dict[str, Spelling]
    loose: tuple[str, ...]  # the constants that are no rounder than chance would make them


def rounded(fit: Fit) -> Rounded:
    """The simplest constant is settled first, and the others are fitted again around it."""
    fit = replace(fit, levels=fit.levels[np.argsort(-fit.gains)[:_LEVELS]])
    chosen: dict[str, Spelling] = {}
    spreads: dict[str, float] = {}
    while fit.free and fit.gain > -np.inf:
        ranked = {name: _ranked(fit, index) for index, name in enumerate(fit.free)}
        name = min(ranked, key=lambda name: ranked[name][0].cost)
        trials, index = [], fit.free.index(name)
        spreads[name] = float(np.sqrt(abs(fit.covariance[index, index])))
        for spelling in ranked[name][:_TRIED]:
            trials.append((_with(fit, name, spelling.value), spelling))
            if trials[-1][0].gain > fit.gain - 8 - _LOSS * len(fit.sample):
                break
        else:  # the fit is too far from linear for a long step
            own = spellings(fit.constants[name], 1e-7 * abs(fit.constants[name]), name)[0]
            trials.append((_with(fit, name, own.value), own))
        spreads[name] = max(spreads[name], abs(trials[-1][1].value - fit.constants[name]))
        fit, chosen[name] = trials[-1]
    return Rounded(fit, chosen, tuple(n for n, one in chosen.items() if _is_loose(one, spreads[n])))


def _is_loose(spelling: Spelling, spread: float) -> bool:
    """2.54 is round if the values settle six figures of it, but 0.9 is not if they settle two."""
    if spelling.cost < 1:
        return False
    return not np.log(abs(spelling.value) / (spread + 1e-300)) > spelling.cost + _ROUND


def _options(fit: Fit, index: int) -> Sequence[Spelling]:
    name, spread = fit.free[index], float(np.sqrt(abs(fit.covariance[index, index])))
    reach = _SPREADS * spread if np.isfinite(spread) else abs(fit.constants[name])
    options = spellings(fit.constants[name], reach, name)
    if fit.is_rough and len(fit.sample.inputs) > 2:  # some multiple of π is near any number
        return [one for one in options if "pi" not in one.text] or options
    return options


def _ranked(fit: Fit, index: int) -> list[Spelling]:
    """By what each gains less what it costs, with the other constants following it linearly."""
    options, covariance = _options(fit, index), fit.covariance[:, index]
    steps = np.array([one.value for one in options]) - fit.constants[fit.free[index]]
    effect = finite(fit.slopes @ covariance / covariance[index])
    gains = fit.levels.gains(fit.misses - steps[:, None] * effect).max(axis=1)
    spreads = finite(np.abs(steps) / np.sqrt(covariance[index]))
    if len(fit.free) > 1:  # another fit will win back a value or two at their tolerance's edge
        gains = np.where(spreads <= 2, np.maximum(gains, fit.gain), gains)
    if np.mean(np.abs(fit.off) <= 1) < _EXACT:
        slight = np.abs(steps) * np.max(np.abs(effect) / fit.tolerances) <= _SLIGHT
        gains = np.where(slight, gains.max(), gains)
    worth = gains - BREVITY * np.array([one.cost for one in options]) - 0.01 * spreads
    return [options[at] for at in np.argsort(-worth)]


def _with(fit: Fit, name: str, value: float) -> Fit:
    index = fit.free.index(name)
    follow = finite(fit.covariance[:, index] / fit.covariance[index, index])
    moved = fit.moved(follow * (value - fit.constants[name])).constants
    free = tuple(other for other in fit.free if other != name)
    return replace(fit, constants={**moved, name: value}, free=free).settled(3)
