import numpy as np
import pytest
from scipy.optimize import least_squares

from tablegen.verification.constants.minimising import minimise

X = np.linspace(1, 9, 40)


@pytest.mark.parametrize("loss", ["linear", "soft_l1", "cauchy"])
@pytest.mark.parametrize("start", [-1.0, 0.0, 1.0])
@pytest.mark.parametrize(
    "law", [lambda c: c * X, lambda c: np.hypot(X, c + 2), lambda c: np.sin(c * X)]
)
def test_one_parameter_ends_where_scipy_does(law, start, loss):
    printed = law(1.7) + np.random.default_rng(0).normal(0, 0.01, len(X))
    printed[::7] *= 10

    def residuals(x):
        return 20 * (law(x[0]) - printed)

    ends = {"xtol": 1e-14, "ftol": 1e-10, "max_nfev": 60}
    solved = least_squares(residuals, [start], loss=loss, x_scale="jac", **ends)
    assert minimise(residuals, np.array([start]), loss) == pytest.approx(solved.x, rel=1e-6)


def test_a_parameter_that_moves_nothing_stays():
    assert minimise(lambda x: X * np.nan, np.array([3.0])) == 3
    assert minimise(lambda x: X, np.array([3.0]), "cauchy") == 3
