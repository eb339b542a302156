import sys
from pathlib import Path

import pytest

from tests.support.hub import Hub


@pytest.fixture
def hub(tmp_path):
    with Hub(tmp_path) as running:
        yield running


@pytest.fixture
def altered(tmp_path):
    """Makes a hub, not yet started, that runs under altered.py."""

    def make(**options):
        hub = Hub(tmp_path, **options)
        hub.program = [sys.executable, "-P", str(Path(__file__).with_name("altered.py")), str(tmp_path)]
        return hub

    return make


@pytest.fixture(params=[("CBOE", "PHLX"), ("PHLX", "CBOE")], ids=["4.2-to-4.4", "4.4-to-4.2"])
def pair(request):
    """A sender's id and a receiver's."""
    return request.param
