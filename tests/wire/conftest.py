import pytest


@pytest.fixture(params=["4.2", "4.4"])
def version(request):
    return request.param
