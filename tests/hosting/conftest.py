"""Servers that many tests share."""

import pytest

from tests.hosting.probe_app import BODY_MEMORY, COMMAND, Gunicorn
from tests.running import Server


@pytest.fixture(scope="session")
def one_worker():
    with Server(COMMAND, GRASPA_WORKERS="1", BODY_MEMORY=str(BODY_MEMORY)) as server:
        yield server


@pytest.fixture(scope="session")
def two_workers():
    """Under the `gunicorn` command, which must give what `graspa serve` does."""
    with Gunicorn(GRASPA_WORKERS="2") as server:
        yield server
