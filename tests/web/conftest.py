import pytest

from tests.support.web import Site


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """One hub for many tests. Each works in a series of its own, and undoes any block or halt."""
    with Site(tmp_path_factory.mktemp("site")) as running:
        yield running
    assert "http_failed" not in running.log
