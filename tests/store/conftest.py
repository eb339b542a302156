import pytest

from linkage.store.database import Database
from tests.support import postgres


@pytest.fixture(params=postgres.KINDS)
def database(request, tmp_path):
    with Database(postgres.database_url(request.param, tmp_path)) as database:
        yield database
