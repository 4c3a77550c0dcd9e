"""How noisy a table's maker was.

Each printed value is taken to be either the true value plus logistic noise, rounded or truncated,
or a blunder of any size. The noise is that which makes the table most likely, so blunders do not
inflate it, and a table in which most cells are exact is held to its last digit.
"""

import re
from dataclasses import dataclass, replace

import numpy as np

from tablegen.errors import TablegenError
from tablegen.formulas.arguments import FloatArray
from tablegen.messages import figure, joined, say
from tablegen.tables.evaluation import BoolArray
from tablegen.tables.units import split_amount
from tablegen.verification.accuracy.printing import Rule, sample_of

SIGMA = 1.81  # standard deviations in a unit of logistic scale
ROUGHEST = 0.025 / SIGMA  # past this relative noise, a table does not follow its formula

_REACH = 10.0  # scales of noise within which a value is right: one in 10,000 lies beyond
_LIKELY = 4.0  # and within which a repaired value must lie
_BLUNDER_SHARES = np.array([0.01, 0.1, 0.35, 0.8])[:, None, None]
_BLUNDER_SHARE_COSTS = np.array([0.0, 0.0, 1.0, 6.0])[:, None]
_AT_ONCE = 8  # chances that share one logarithm, which is slow; so few cannot underflow
_FEATURE_COST = 2.5  # in log-likelihood, of assuming a kind of noise, or truncation
FITTED_SLACK = 0.25  # last digits by which a fitted value may be off
_FARTHEST = 1e18  # last digits
_FEWEST = 5  # cells from which noise can be told from blunders
_ROUND_OFF = 2e-13  # relative error of a formula in floating point


@dataclass(frozen=True)
class Tolerance:
    """What a value may be off by, beyond its rounding."""

    relative: float = 0.0
    absolute: float = 0.0
    digits: float = 0.0

    @classmethod
    def parse(cls, text: str | float) -> "Tolerance":
        number, digits = re.subn(r"\s*digits?\s*$", "", str(text))
        try:
            value, unit = split_amount(number)
        except TablegenError:
            value, unit = -1, None
        if not 0 <= value < np.inf or (unit is not None and (unit.text != "%" or digits)):
            raise TablegenError(
                say('a tolerance is like "0.5%", "0.002" or "2 digits", not "{text}"', text=text)
            )
        if unit is not None:
            return cls(relative=value / 100)
        return cls(digits=value) if digits else cls(absolute=value)

    def __str__(self) -> str:
        if self.relative:
            return say("{share:g} %", share=100 * self.relative)
        if self.digits:
            return say("{count:g} last digits", count=self.digits)
        return figure(f"{self.absolute:g}")


@dataclass(frozen=True)
class Accuracy:
    rule: Rule
    truncated: bool = False
    relative: float = 0.0  # scale of the noise, as a share of the value
    digits: float = 0.0  # scale of the noise, in last digits
    count: int = 0  # cells from which this was found
    exact_share: float = 1.0
    likelihood: float = 0.0  # its logarithm, less the cost of what is assumed
    imposed: Tolerance | None = None
    slack: float = 0.0  # in last digits, for expected values that were themselves fitted

    def centre(self, expected: FloatArray, units: FloatArray) -> FloatArray:
        """The middle of the range in which a right value falls."""
        return expected - np.sign(expected) * units / 2 if self.truncated else expected

    def noise(self, expected: FloatArray, units: FloatArray) -> FloatArray:
        return np.hypot(self.relative * expected, self.digits * units)

    def tolerance(self, expected: FloatArray, units: FloatArray) -> FloatArray:
        if (imposed := self.imposed) is not None:
            more = imposed.relative * np.abs(expected) + imposed.absolute + imposed.digits * units
            return half_unit(expected, units) + more
        # Rounding twice costs a twentieth of a digit. A short table cannot prove that it is exact.
        count = max(self.count, 1)
        rounding = 0.05 + max(0.45 * min(1, 20 / count), self.slack)
        reach = _REACH * (1 + 3 / count)
        return half_unit(expected, units) + rounding * units + reach * self.noise(expected, units)

    def admits(self, printed: FloatArray, expected: FloatArray, units: FloatArray) -> BoolArray:
        miss = np.abs(printed - self.centre(expected, units))
        return np.asarray(miss <= self.tolerance(expected, units))

    def window(self, expected: FloatArray, units: FloatArray) -> FloatArray:
        """How near a repaired value must come, to be believed."""
        noise = _LIKELY * self.noise(expected, units)
        return half_unit(expected, units) + self.slack * units + noise

    def __str__(self) -> str:
        printing = (
            say("truncated to {rule}", rule=self.rule)
            if self.truncated
            else say("rounded to {rule}", rule=self.rule)
        )
        if self.imposed is not None:
            return say(
                "{printing}, held to a tolerance of {size}", printing=printing, size=self.imposed
            )
        relative, digits = SIGMA * self.relative, SIGMA * self.digits
        if not (size := _noise_in_words(relative, digits)):
            return say("{printing}, exact", printing=printing)
        if self.exact_share >= 0.9 or 0 < relative < 2e-5:
            return say(
                "{printing}, computed, with noise of about {size}", printing=printing, size=size
            )
        maker = say("slide-rule work") if relative >= 0.001 else say("hand work")
        return say("{printing}; {maker}, about {size}", printing=printing, maker=maker, size=size)


def _noise_in_words(relative: float, digits: float) -> str:
    sizes = [say("{share:g} %", share=float(f"{100 * relative:.1g}"))] if relative > 0 else []
    if digits >= 1:
        sizes.append(say("{count:.0f} last digits", count=np.round(digits)))
    elif digits > 0:
        sizes.append(say("{share:g} of a last digit", share=float(f"{digits:.1g}")))
    return joined(say(" and "), sizes)


def half_unit(expected: FloatArray, units: FloatArray) -> FloatArray:
    return units * (0.5 + 1e-9) + _ROUND_OFF * np.abs(expected)


def _likelihoods(misses: FloatArray, scales: FloatArray) -> FloatArray:
    """For each row of `scales`, at its best share of blunders. Both are in last digits."""
    scales = 2 * scales + 1e-9
    right = (np.tanh((misses + 0.5) / scales) - np.tanh((misses - 0.5) / scales)) / 2
    return _with_blunders(misses, right)


def _with_blunders(misses: FloatArray, right: FloatArray) -> FloatArray:
    chances = (1 - _BLUNDER_SHARES) * right
    chances += _BLUNDER_SHARES * blunder_chance(np.minimum(np.abs(misses), _FARTHEST))
    products = np.multiply.reduceat(chances, np.arange(0, chances.shape[-1], _AT_ONCE), axis=-1)
    return np.asarray((np.log(products).sum(axis=-1) - _BLUNDER_SHARE_COSTS).max(axis=0))


def blunder_chance(misses: FloatArray) -> FloatArray:
    """Of a blunder being just so many last digits off: every order of size is as likely."""
    return np.asarray(1 / (12 * (np.abs(misses) + 1)))


def spread_likelihood(misses: FloatArray, within: BoolArray, widths: FloatArray) -> float:
    """Of misses that fill so many last digits either way, but for some values that are exact."""
    exact = np.array([[0.02], [0.3]])
    right = exact * (np.abs(misses) <= 0.5 + 1e-6) + (1 - exact) * within / (2 * widths)
    return float(_with_blunders(misses, right).max()) - _FEATURE_COST


def is_erratic(misses: FloatArray) -> bool:
    """Whether misses, in their order, jump about as noise does and do not follow a curve."""
    return bool(np.median(np.abs(np.diff(misses))) >= 0.6 * np.median(np.abs(misses)))


def likelihood(
    accuracy: Accuracy, printed: FloatArray, expected: FloatArray, units: FloatArray
) -> float:
    """Of the printed values, at an accuracy that is already known."""
    misses = np.nan_to_num((printed - accuracy.centre(expected, units)) / units, nan=1e12)
    noise = np.nan_to_num(accuracy.noise(expected, units) + _ROUND_OFF * np.abs(expected))
    return float(_likelihoods(misses.clip(-_FARTHEST, _FARTHEST), (noise / units)[None])[0])


def estimate(rule: Rule, printed: FloatArray, expected: FloatArray, units: FloatArray) -> Accuracy:
    usable = np.flatnonzero(np.isfinite(printed) & np.isfinite(expected))
    chosen = usable[sample_of(len(usable))]
    printed, expected, units = printed[chosen], expected[chosen], units[chosen]
    best = _estimate_noise(Accuracy(rule, count=len(usable)), printed, expected, units)
    if best.exact_share < 1 and len(chosen) > 2:
        truncated = Accuracy(rule, True, count=len(usable), likelihood=-_FEATURE_COST)
        share = _exact_share(truncated, printed, expected, units)
        if share > best.exact_share + 0.15:  # and not merely a little low
            best = max(
                best, _estimate_noise(truncated, printed, expected, units), key=_by_likelihood
            )
    return best


def _exact_share(
    accuracy: Accuracy, printed: FloatArray, expected: FloatArray, units: FloatArray
) -> float:
    misses = (printed - accuracy.centre(expected, units)) / units
    return float(np.mean(np.abs(misses) <= half_unit(expected, units) / units))


def _by_likelihood(accuracy: Accuracy) -> float:
    return accuracy.likelihood


def _estimate_noise(
    plain: Accuracy, printed: FloatArray, expected: FloatArray, units: FloatArray
) -> Accuracy:
    if not len(printed):
        return plain
    misses = ((printed - plain.centre(expected, units)) / units).clip(-_FARTHEST, _FARTHEST)
    sizes = (np.abs(expected) / units).clip(0, _FARTHEST)
    exact = _exact_share(plain, printed, expected, units)
    cost, plain = plain.likelihood, replace(plain, exact_share=exact)

    def best_of(relative: FloatArray | float, digits: FloatArray | float) -> Accuracy:
        relatives, digit_scales = np.broadcast_arrays(np.atleast_1d(relative), digits)
        scales = np.hypot(relatives[:, None] * sizes, digit_scales[:, None]) + _ROUND_OFF * sizes
        features = (relatives > 0).astype(int) + (digit_scales > 0)
        scores = _likelihoods(misses, scales) + cost - _FEATURE_COST * features
        at = int(np.argmax(scores))
        found = {"relative": relatives[at], "digits": digit_scales[at], "likelihood": scores[at]}
        return replace(plain, **{name: float(value) for name, value in found.items()})  # type: ignore[arg-type]

    if exact == 1 or len(printed) < _FEWEST:
        return best_of(0.0, 0.0)
    relatives = _ladder(0.01 / max(sizes.max(), 1), ROUGHEST)
    digits = _ladder(0.01, max(ROUGHEST * float(np.median(sizes)), 0.3))
    by_share, by_digit = best_of(relatives, 0.0), best_of(0.0, digits)
    both = best_of(by_share.relative / 1.5, digits[digits <= by_digit.digits * 1.01])
    return max(by_share, by_digit, both, key=_by_likelihood)


def _ladder(low: float, high: float) -> FloatArray:
    """Zero, then scales a third apart."""
    steps = max(int(np.log(high / low) / np.log(4 / 3)), 1)
    return np.append(0.0, high * 0.75 ** np.arange(steps, -1, -1.0))
