import pytest

from tests.support.fix import Bench


@pytest.fixture(params=["4.2", "4.4"])
def version(request):
    return request.param


@pytest.fixture
def bench(version):
    """Logged on, with both sides' next number 2."""
    bench = Bench(version)
    assert bench.log_on() == ["35=A|34=1|98=0|108=30"]
    return bench
