import pytest


def long_but(cases, *quick):
    """Parameters of which only a few run in `make test-quick`."""
    assert set(quick) <= set(cases)
    return [pytest.param(case, marks=() if case in quick else pytest.mark.long) for case in cases]
