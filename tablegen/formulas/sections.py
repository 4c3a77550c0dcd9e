"""Geometry of wetted sections."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tablegen.formulas.arguments import (
    FloatArray,
    between,
    non_negative,
    positive,
    require,
    unwrapped,
)


class Section(NamedTuple):
    """A wetted section: its area S [m²], wetted perimeter P [m] and width at the surface B [m]."""

    area: FloatArray
    perimeter: FloatArray
    width: FloatArray

    @property
    def hydraulic_radius(self) -> FloatArray:
        """R = S / P [m]."""
        return self._area_over(self.perimeter)

    @property
    def hydraulic_depth(self) -> FloatArray:
        """S / B [m]; infinite in a full pipe."""
        return self._area_over(self.width)

    def _area_over(self, length: FloatArray) -> FloatArray:
        with np.errstate(divide="ignore", invalid="ignore"):
            return unwrapped(np.where(self.area == 0, 0.0, self.area / length))


def trapezium_section(depth: ArrayLike, bed_width: ArrayLike, side_slope: ArrayLike) -> Section:
    """S = (b + m h) h, P = b + 2 h √(1 + m²), B = b + 2 m h.

    Args:
        depth: h [m].
        bed_width: b [m].
        side_slope: horizontal run of a bank for a unit rise, m [-].

    >>> print(trapezium_section(1, 2, 0.75).perimeter)
    4.5
    """
    h = non_negative(depth, "depth")
    b = non_negative(bed_width, "bed_width")
    m = non_negative(side_slope, "side_slope")
    return Section((b + m * h) * h, b + 2 * h * np.sqrt(1 + m**2), b + 2 * m * h)


def rectangle_section(depth: ArrayLike, bed_width: ArrayLike) -> Section:
    """A trapezium with upright sides.

    >>> print(rectangle_section(1, 2).hydraulic_radius)
    0.5
    """
    return trapezium_section(depth, positive(bed_width, "bed_width"), 0)


def triangle_section(depth: ArrayLike, side_slope: ArrayLike) -> Section:
    """A trapezium with no bed.

    >>> print(triangle_section(1, 2).hydraulic_depth)
    0.5
    """
    return trapezium_section(depth, 0, positive(side_slope, "side_slope"))


def circle_section(depth: ArrayLike, diameter: ArrayLike) -> Section:
    """θ = 2 acos(1 - 2 h / D), S = (θ - sin θ) D² / 8, P = θ D / 2, B = 2 √(h (D - h)).

    Args:
        depth: h [m].
        diameter: bore, D [m].

    >>> print(f"{circle_section(0.5, 1).hydraulic_radius:.2f}")
    0.25
    """
    d = positive(diameter, "diameter")
    h = non_negative(depth, "depth")
    h = np.minimum(require(h, h <= d * (1 + 1e-14), "depth", "at most the diameter"), d)
    angle = 4 * np.arcsin(np.sqrt(h / d))
    return Section((angle - np.sin(angle)) * d**2 / 8, angle * d / 2, 2 * np.sqrt(h * (d - h)))


def part_full_radius(filling: ArrayLike) -> FloatArray:
    """Hydraulic radius over bore, in a circle filled to `filling` = h / D (0 to 1).

    >>> print(f"{part_full_radius(0.8):.3f}")
    0.304
    """
    return circle_section(between(filling, "filling", 0, 1), 1).hydraulic_radius


def part_full_speed(filling: ArrayLike) -> FloatArray:
    """Speed over that of the full pipe at the same slope (Manning, constant n).

    >>> print(f"{part_full_speed(0.8):.3f}")
    1.140
    """
    return (4 * part_full_radius(filling)) ** (2 / 3)


def part_full_flow(filling: ArrayLike) -> FloatArray:
    """Flow over that of the full pipe at the same slope (Manning, constant n).

    >>> print(f"{part_full_flow(0.8):.3f}")
    0.977
    """
    area = circle_section(between(filling, "filling", 0, 1), 1).area
    return part_full_speed(filling) * area / (np.pi / 4)
