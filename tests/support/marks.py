import pytest


def long_but(cases, *quick):
    """Parameters of which only a few run in the quick half of the tests."""
    assert set(quick) <= set(cases)
    return [pytest.param(case, marks=() if case in quick else pytest.mark.long) for case in cases]
