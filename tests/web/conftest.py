import signal

import pytest

from tests.support.serving import Server


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    running = Server(tmp_path_factory.mktemp("scratch"))
    yield running
    assert running.stop(signal.SIGTERM) == ""
