"""Time `colebrook` beside the fluids library, on the same million points."""

import timeit

import fluids
import fluids.numba_vectorized
import numpy as np

from tablegen.formulas import colebrook

POINTS = 1_000_000


def main() -> None:
    rng = np.random.default_rng(0)
    reynolds = 10 ** rng.uniform(np.log10(2400), 9, POINTS)
    roughness = 10 ** rng.uniform(-7, -1, POINTS)
    pairs = list(zip(reynolds.tolist(), roughness.tolist(), strict=True))
    contenders = {
        "tablegen": (lambda: colebrook(reynolds, roughness, 3.7), 30),
        "fluids with numba": (
            lambda: fluids.numba_vectorized.Clamond(reynolds, roughness, False),
            30,
        ),
        "fluids, plain": (lambda: [fluids.Clamond(*pair) for pair in pairs], 3),
    }
    ours = contenders["tablegen"][0]()
    seconds = {}
    for name, (solve, repeats) in contenders.items():
        np.testing.assert_allclose(solve(), ours, rtol=1e-12)
        seconds[name] = min(timeit.repeat(solve, number=1, repeat=repeats))
        ratio = seconds[name] / seconds["tablegen"]
        print(f"kernel, {name:18} {1000 * seconds[name]:7.1f} ms  {ratio:5.1f} x tablegen")
