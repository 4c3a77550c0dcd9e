"""Seeded tables that follow a law of each family, and tables that follow none.

Values are computed here with NumPy, SciPy, fluids and CoolProp, not with tablegen.
"""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from fluids.friction import Clamond
from fluids.piping import nearest_pipe
from scipy import special, stats

from benchmarks.planted import spoil
from tablegen.tables.properties import load_coolprop


@dataclass
class Generated:
    """`true` has the unrounded values of the last columns of `rows`."""

    header: list[str]
    rows: list[list[str]]
    true: np.ndarray | None = None
    caption: str = ""

    @property
    def text(self) -> str:
        lines = [",".join(row) for row in (self.header, *self.rows)]
        return "\n".join([self.caption] * bool(self.caption) + lines) + "\n"


def printed(values: np.ndarray, rng: random.Random, figures: int | None = None) -> list[list[str]]:
    """To so many figures, or to as many decimals as give the middle value those."""
    figures = figures or rng.choice([3, 4, 4, 5])
    sizes = np.abs(values[values != 0])
    fixed = rng.random() < 0.6 and sizes.max() < 300 * sizes.min()

    def text(value: float) -> str:
        size = np.median(sizes) if fixed or not value else abs(value)
        decimals = figures - 1 - math.floor(math.log10(size))
        return f"{round(value, decimals):.{max(decimals, 0)}f}"

    return [list(map(text, row)) for row in values]


def _steps(rng: random.Random, low: float, high: float, fewest: int = 12, most: int = 40):
    """Round labels in even steps."""
    wanted = (high - low) / rng.randint(fewest, most)
    decade = 10.0 ** math.floor(math.log10(wanted))
    step = max(one * decade for one in (1, 2, 2.5, 5) if one * decade <= wanted * 1.0001)
    return np.round(np.arange(math.ceil(low / step), math.floor(high / step) + 1) * step, 9)[:most]


def _constant(rng: random.Random, low: float = 0.01, high: float = 300) -> float:
    return float(
        f"{math.exp(rng.uniform(math.log(low), math.log(high))):.{rng.choice([2, 3, 4])}g}"
    )


def _list(rng, function, *inputs) -> Generated:
    true = np.asarray(function(*inputs), dtype=float)[:, None]
    labels = [[f"{value:g}" for value in row] for row in zip(*inputs, strict=True)]
    rows = [a + b for a, b in zip(labels, printed(true, rng), strict=True)]
    return Generated([*"uvw"[: len(inputs)], "result"], rows, true)


def _grid(rng, function, x, y, corner="x", labels=None, caption="") -> Generated:
    true = np.vectorize(function, otypes=[float])(np.asarray(x)[:, None], np.asarray(y))
    rows = [[f"{a:g}", *b] for a, b in zip(x, printed(true, rng), strict=True)]
    return Generated([corner, *(f"{value:g}" for value in labels or y)], rows, true, caption)


def _measures(rng, count, low, high):
    return np.round([rng.uniform(low, high) for _ in range(count)], 2)


def multiples(rng):
    a, p = _constant(rng), rng.choice([1, 1, -1, 2, 3, 0.5, 1.5, 2.5, 1.85, 0.63, -2])
    return _list(rng, lambda x: a * x**p, _steps(rng, 1, rng.choice([12, 50, 400])))


def products(rng):
    a, p, q = _constant(rng), rng.choice([1, 2, 0.5, 3, 2.63]), rng.choice([1, -1, 0.5, 2, 0.54])
    if rng.random() < 0.5:
        return _grid(
            rng, lambda x, y: a * x**p * y**q, _steps(rng, 2, 40), _steps(rng, 1, 12, 5, 9)
        )
    count = rng.randint(12, 30)
    inputs = _measures(rng, count, 1, 20), _measures(rng, count, 5, 90)
    return _list(rng, lambda u, v: a * u**p * v**q, *inputs)


def sums(rng):
    a, b, c = (_constant(rng, 0.3, 30) for _ in range(3))
    if rng.random() < 0.5:
        function = rng.choice(
            [
                lambda x, y: a * x + b * y + c,
                lambda x, y: a * x * y + b * x**2,
                lambda x, y: a * x / y + b * np.sqrt(x),
            ]
        )
        return _grid(rng, function, _steps(rng, 2, 40), _steps(rng, 1, 12, 5, 9))
    count = rng.randint(14, 30)
    inputs = [_measures(rng, count, 1, 40) for _ in range(3)]
    function = rng.choice([lambda u, v, w: a * u + b * v + c * w, lambda u, v, w: u + v + w])
    return _list(rng, function, *inputs)


def polynomials(rng):
    a, b, c = (_constant(rng, 0.3, 9) for _ in range(3))
    function = rng.choice(
        [
            lambda x: 10 * a + b * x,
            lambda x: a * x + b * x**2 / 10,
            lambda x: 10 * a + b * x + c * x**2 / 10,
            lambda x: 100 * a / (10 * b + x),
            lambda x: a * x / (b + x),
        ]
    )
    return _list(rng, function, _steps(rng, 1, 60, 20))


def growth(rng):
    a, rate = _constant(rng), rng.choice([2, 2.5, 3, 4, 5, 6, 8]) / 100
    if rng.random() < 0.4:
        function = rng.choice(
            [
                lambda n, r: (1 + r / 100) ** n,
                lambda n, r: (1 - (1 + r / 100) ** -n) * 100 / r,
                lambda n, r: 10 * r / (1 - (1 + r / 100) ** -n),
            ]
        )
        return _grid(rng, function, _steps(rng, 1, 40), _steps(rng, 2, 10, 5, 9))
    function = rng.choice(
        [
            lambda x: a * (1 + rate) ** x,
            lambda x: a * np.exp(-rate * x),
            lambda x: a * (1 - np.exp(-rate * x)),
            lambda x: ((1 + rate) ** x - 1) / rate,
        ]
    )
    return _list(rng, function, _steps(rng, 1, 50, 20))


def functions(rng):
    scale = rng.choice([1, 1, 10, 100, 2.5])
    if rng.random() < 0.25:
        tenths = np.arange(10)
        return _grid(rng, lambda x, y: np.log10(x + y / 10), np.arange(10, 40), tenths)
    function, low, high = rng.choice(
        [
            (lambda x: np.sin(np.radians(x)), 1, 90),
            (lambda x: np.tan(np.radians(x)), 1, 80),
            (lambda x: 1 - np.cos(np.radians(x)), 5, 90),
            (lambda x: 2 * np.sin(np.radians(x / 2)), 2, 180),
            (np.cos, 0.05, 1.5),
            (np.sinh, 0.1, 4),
            (np.tanh, 0.05, 2),
            (np.log, 2, 60),
            (np.log10, 2, 100),
            (special.gamma, 1, 4),
            (lambda h: np.arccos(1 - 2 * h) / 4 - (0.5 - h) * np.sqrt(h - h * h), 0.02, 0.98),
        ]
    )
    return _list(rng, lambda x: scale * function(x), _steps(rng, low, high))


def distributions(rng):
    degrees, tails = np.arange(1, rng.randint(15, 31)), [0.1, 0.05, 0.025, 0.01, 0.005]
    level, hundredths = rng.choice([0.9, 0.95, 0.975, 0.99]), np.arange(10) / 100
    return rng.choice(
        [
            lambda: _list(rng, lambda n: stats.t.ppf(level, n), degrees),
            lambda: _list(rng, lambda n: stats.chi2.ppf(level, n), degrees),
            lambda: _list(rng, stats.norm.cdf, _steps(rng, 0.1, 2.5)),
            lambda: _grid(rng, lambda n, p: stats.t.isf(p, n), degrees, tails),
            lambda: _grid(rng, lambda n, p: stats.chi2.isf(p, n), degrees, tails),
            lambda: _grid(
                rng, lambda z, d: stats.norm.cdf(z + d) - 0.5, np.arange(25) / 10, hundredths
            ),
        ]
    )()


def colebrook_loss(flow, bore, roughness, viscosity):
    """In SI."""
    speed = flow / (np.pi / 4 * bore**2)
    factor = Clamond(speed * bore / viscosity, roughness / bore * 3.7 / 3.71)
    return factor * speed**2 / (2 * 9.81 * bore)


def _loss(rng) -> Callable[[float, float], float]:
    k, nu = rng.choice([0.007, 0.045, 0.1, 0.25, 1]) / 1e3, rng.choice([0.8, 1.01, 1.31]) / 1e6
    c, n = rng.choice([100, 120, 140, 150]), rng.choice([0.011, 0.013])
    return rng.choice(
        [
            lambda q, d: colebrook_loss(q, d, k, nu),
            lambda q, d: colebrook_loss(q, d, k, nu),
            lambda q, d: 10.67 * (q / c) ** 1.852 / d**4.87,
            lambda q, d: 10.29 * (n * q) ** 2 / d ** (16 / 3),
        ]
    )


def pipes(rng):
    loss = _loss(rng)
    if rng.random() < 0.5:
        flows, bores = _steps(rng, 5, 60), [80, 100, 125, 150, 200]
        return _grid(rng, lambda q, d: 1000 * loss(q / 1000, d / 1000), flows, bores, "Q (l/s)")
    flows, bores = _steps(rng, 50, 600), [3, 4, 5, 6, 8]
    return _grid(rng, lambda q, d: 100 * loss(q * 6.30902e-5, d * 0.0254), flows, bores, "gpm")


def nominal_sizes(rng):
    loss, sizes, schedule = _loss(rng), [1.5, 2, 2.5, 3, 4], rng.choice(["40", "80", None])
    bores = [
        nearest_pipe(NPS=size, schedule=schedule)[1]
        if schedule
        else round(size * rng.uniform(0.93, 1.08), 2) * 0.0254
        for size in sizes
    ]
    caption = "Loss of head in feet per 100 feet"
    return _grid(
        rng,
        lambda q, d: 100 * loss(q * 6.30902e-5, d),
        _steps(rng, 20, 150),
        bores,
        "gpm",
        sizes,
        caption,
    )


FAMILIES = {
    "multiples and powers": multiples,
    "products": products,
    "sums": sums,
    "polynomials and ratios": polynomials,
    "growth, decay and interest": growth,
    "mathematical functions": functions,
    "distributions": distributions,
    "pipes": pipes,
    "pipes by nominal size": nominal_sizes,
}


def with_errors(table: Generated, share: float, rng: random.Random) -> Generated:
    height, width = table.true.shape
    for cell in rng.sample(range(height * width), int(share * height * width)):
        row, column = table.rows[cell // width], cell % width - width
        kind = rng.choice(["digit", "digit", "transposition", "decimal"])
        row[column] = spoil(kind, row[column], row[column], rng)
    return table


def _columns(labels, columns: list[list[str]]) -> Generated:
    header = ["item", *(f"test {letter}" for letter in "abcdefgh"[: len(columns)])]
    return Generated(header, [[str(a), *b] for a, *b in zip(labels, *columns, strict=True)])


def _column(values, rng, figures=None) -> list[str]:
    return [text for (text,) in printed(np.asarray(values, dtype=float)[:, None], rng, figures)]


def _scatter(rng, count, size):
    return np.array([1 + rng.gauss(0, size) for _ in range(count)])


def measurements(rng):
    """They do follow a curve, but with a scatter of 1 to 8 %."""
    x = _steps(rng, 1, rng.choice([20, 100]), 8, 30)
    curves = [
        _constant(rng) * x ** rng.choice([1, 0.5, 2, rng.uniform(-1, 2)])
        for _ in range(rng.randint(1, 4))
    ]
    noisy = [curve * _scatter(rng, len(x), rng.uniform(0.01, 0.08)) for curve in curves]
    return _columns(
        [f"{value:g}" for value in x], [_column(one, rng, rng.choice([3, 4])) for one in noisy]
    )


def faired_curves(rng):
    """As read off a curve that was drawn through measurements: smooth, but with no formula."""
    x = _steps(rng, 1, 100, 10, 30)
    t = (x - x[0]) / np.ptp(x)
    columns = []
    for _ in range(rng.randint(1, 3)):
        waves = sum(
            rng.gauss(0, 0.4) / k * np.sin(k * np.pi * t + rng.uniform(0, 6)) for k in range(1, 7)
        )
        columns.append(
            _column(
                _constant(rng) * (rng.uniform(0, 8) + np.cumsum(np.exp(waves))),
                rng,
                rng.choice([3, 4]),
            )
        )
    return _columns([f"{value:g}" for value in x], columns)


def properties_of_fluids(rng):
    """Of saturated liquids, over most of their range."""
    fluid = rng.choice(["Water", "Ammonia", "R134a", "Propane", "Ethanol", "Toluene"])
    props = load_coolprop().PropsSI
    low, high = props("Tmin", fluid), props("Tcrit", fluid)
    celsius = _steps(rng, max(low, 0.45 * high) - 270, 0.97 * high - 273, 12, 30)
    columns = [
        _column(props(name, "T", celsius + 273.15, "Q", 0, fluid), rng, rng.choice([4, 5]))
        for name in rng.sample(["D", "P", "V", "C", "L", "A"], 3)
    ]
    return _columns([f"{value:g}" for value in celsius], columns)


def prices(rng):
    sizes = _steps(rng, 1, 24, 8, 20)
    columns = []
    for _ in range(rng.randint(1, 4)):
        step, base = rng.choice([0.05, 0.25, 1]), _constant(rng, 2, 40)
        exact = base * sizes ** rng.uniform(0.7, 1.6) * _scatter(rng, len(sizes), 0.05)
        columns.append([f"{round(value / step) * step:.2f}" for value in np.sort(exact)])
    return _columns([f"{size:g}" for size in sizes], columns)


def page_numbers(rng):
    count, usual = rng.randint(8, 40), rng.randint(3, 30)
    pages = np.cumsum([max(round(rng.gauss(usual, usual / 2.5)), 1) for _ in range(count)])
    return _columns(range(1, count + 1), [[str(page) for page in pages]])


def statistics(rng):
    count, start = rng.randint(8, 30), rng.randint(1800, 1990)
    common = np.cumprod(_scatter(rng, count, 0.06) + rng.uniform(0, 0.05))
    columns = [
        [
            str(round(value))
            for value in _constant(rng, 300, 1e6) * common * _scatter(rng, count, 0.04)
        ]
        for _ in range(rng.randint(2, 6))
    ]
    return _columns(range(start, start + count), columns)


def analyses(rng):
    """Of like samples, so that the columns are much alike."""
    parts = np.array([_constant(rng, 0.1, 70) for _ in range(rng.randint(6, 14))])
    columns = [
        [f"{v:.2f}" for v in parts * _scatter(rng, len(parts), 0.05)]
        for _ in range(rng.randint(2, 7))
    ]
    return _columns([f"part {chr(97 + at)}" for at in range(len(parts))], columns)


def measured_grids(rng):
    a, p, q, size = _constant(rng), rng.uniform(0.3, 2), rng.uniform(-1, 1), rng.uniform(0.01, 0.05)
    x, y = _steps(rng, 2, 40, 8, 20), _steps(rng, 1, 12, 4, 9)
    return _grid(rng, lambda x, y: a * x**p * y**q * (1 + rng.gauss(0, size)), x, y)


LAWLESS = {
    "measurements": measurements,
    "faired curves": faired_curves,
    "properties of fluids": properties_of_fluids,
    "prices": prices,
    "page numbers": page_numbers,
    "statistics": statistics,
    "analyses": analyses,
    "measured grids": measured_grids,
}
