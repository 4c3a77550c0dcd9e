"""Bergeron's method, that of characteristics, on a line of equal time steps."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tablegen.formulas.arguments import FloatArray

# From the time, and the C and B of the last reach, where H = C - B Q: the flow at the far end.
Outlet = Callable[[float, float, float], float]


@dataclass(frozen=True)
class Transient:
    times: FloatArray
    history: FloatArray  # a row for each time, a column for each watched point
    highest: FloatArray
    lowest: FloatArray
    parted_at: int | None  # the point at which the head fell to its floor, which ends the run


def integrate(
    impedance: FloatArray,
    resistance: FloatArray,
    reservoir: float,
    flow: float,
    outlet: Outlet,
    times: FloatArray,
    floor: FloatArray,
    watched: list[int],
) -> Transient:
    """Start from steady flow. Each reach has B = a / (g A) and loses R Q |Q|.

    Friction is taken on the new flow times the old one's size, which is stable at any R.
    """
    head = reservoir - np.append(0, np.cumsum(resistance)) * flow * abs(flow)
    q = np.full(len(head), flow)
    highest, lowest = head.copy(), head.copy()
    history = np.empty((len(times), len(watched)))
    history[0] = head[watched]
    for step, time in enumerate(times[1:].tolist(), 1):
        c_down, b_down = head[:-1] + impedance * q[:-1], impedance + resistance * np.abs(q[:-1])
        c_up, b_up = head[1:] - impedance * q[1:], impedance + resistance * np.abs(q[1:])
        q[0] = (reservoir - c_up[0]) / b_up[0]
        q[1:-1] = (c_down[:-1] - c_up[1:]) / (b_down[:-1] + b_up[1:])
        q[-1] = outlet(time, c_down[-1], b_down[-1])
        head[1:] = c_down - b_down * q[1:]
        parted = int(np.argmin(head - floor)) if (head < floor).any() else None
        np.maximum(head, floor, out=head)
        np.maximum(highest, head, out=highest)
        np.minimum(lowest, head, out=lowest)
        history[step] = head[watched]
        if parted is not None:
            return Transient(times[: step + 1], history[: step + 1], highest, lowest, parted)
    return Transient(times, history, highest, lowest, None)
