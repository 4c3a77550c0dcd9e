"""Rectangular thin-plate weirs with a free nappe.

Throughout, `head` is the water level above the crest, h [m], and `crest_height` is the crest
above the upstream bed, p [m], which may be infinite. The nappe stays free up to h / p = 1.5.
"""

import numpy as np
from numpy.typing import ArrayLike

from tablegen.formulas.arguments import FloatArray, between, non_negative, positive, require


def _approach(head: FloatArray, crest_height: ArrayLike) -> FloatArray:
    return (head / (head + positive(crest_height, "crest_height", infinite=True))) ** 2


def bazin_coefficient(head: ArrayLike, crest_height: ArrayLike) -> FloatArray:
    """Discharge coefficient at full width (Bazin): (0.405 + 0.003/h) (1 + 0.55 (h/(h + p))²).

    >>> print(f"{bazin_coefficient(0.10, np.inf):.3f}")
    0.435
    """
    h = positive(head, "head")
    return (0.405 + 0.003 / h) * (1 + 0.55 * _approach(h, crest_height))


def sias_coefficient(head: ArrayLike, crest_height: ArrayLike) -> FloatArray:
    """Discharge coefficient at full width (Swiss Society of Engineers and Architects).

    m = 0.410 (1 + 1 / (1000 h + 1.6)) (1 + 0.5 (h / (h + p))²).

    >>> print(f"{sias_coefficient(0.0984, np.inf):.4f}")
    0.4141
    """
    h = positive(head, "head")
    return 0.410 * (1 + 1 / (1000 * h + 1.6)) * (1 + 0.5 * _approach(h, crest_height))


def hegly_coefficient(
    head: ArrayLike, crest_height: ArrayLike, width: ArrayLike, channel_width: ArrayLike
) -> FloatArray:
    """Discharge coefficient of a weir of width l [m] in a channel of width L [m] (Hégly).

    m = (0.405 - 0.03 (L - l)/L + 0.003/h) (1 + 0.55 (l/L)² (h/(h + p))²), for h <= 1 m.

    >>> print(f"{hegly_coefficient(0.10, np.inf, 1, 2):.3f}")
    0.420
    """
    h = positive(head, "head")
    notch = positive(width, "width")
    channel = positive(channel_width, "channel_width")
    share = require(notch, notch <= channel, "width", "at most the channel_width") / channel
    contraction = 0.405 - 0.03 * (1 - share) + 0.003 / h
    return contraction * (1 + 0.55 * share**2 * _approach(h, crest_height))


def weir_flow(coefficient: ArrayLike, head: ArrayLike, gravity: ArrayLike = 9.80665) -> FloatArray:
    """Flow per width of crest: q = m h √(2 g h) [m²/s].

    The default g is that of the Formulaire's weir table.

    >>> print(f"{1000 * weir_flow(0.435, 0.10):.1f}")
    60.9
    """
    h = non_negative(head, "head")
    return positive(coefficient, "coefficient") * h * np.sqrt(2 * positive(gravity, "gravity") * h)


def contracted_width(width: ArrayLike, head: ArrayLike, sides: ArrayLike) -> FloatArray:
    """Working width [m] of a weir contracted on 0, 1 or 2 sides: l - n h / 10, for l >= 3 h.

    >>> print(contracted_width(2, 0.5, 2))
    1.9
    """
    n = between(sides, "sides", 0, 2)
    lost = require(n, n == np.round(n), "sides", "0, 1 or 2") * non_negative(head, "head") / 10
    notch = positive(width, "width")
    return require(notch, notch > lost, "width", "more than its contraction") - lost
