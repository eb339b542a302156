import json
import sys

import pytest

from linkage.cli.main import main
from linkage.store.records.database import Records
from linkage.store.records.recording import record
from linkage.surveillance.history import History
from tests.support import postgres
from tests.support.history import STARTER, make_history
from tests.support.hub import config_text

HUB = STARTER.hub.hub_id


@pytest.fixture(params=postgres.KINDS)
def url(request, tmp_path):
    return postgres.database_url(request.param, tmp_path)


@pytest.fixture
def records(url):
    """Of a store that the test fills."""
    opened = Records(url, HUB)
    yield opened
    opened.close()


@pytest.fixture(scope="session", params=postgres.KINDS)
def played(request, tmp_path_factory):
    """The config of a hub with the history of `make_history`, to be read only."""
    folder = tmp_path_factory.mktemp("played")
    url = postgres.database_url(request.param, folder)
    make_history(url)
    (folder / "linkage.toml").write_text(config_text(url))
    opened = Records(url, HUB)
    record(opened)
    yield folder / "linkage.toml", History(opened)
    opened.close()


@pytest.fixture
def history(played):
    return played[1]


class Commands:
    """`linkage`, in this process."""

    def __init__(self, config, monkeypatch, capsys):
        self.config, self._monkeypatch, self._capsys = config, monkeypatch, capsys

    def __call__(self, *arguments, status=0):
        config = [] if "--trades" in arguments else ["--config", self.config]
        self._monkeypatch.setattr(sys, "argv", ["linkage", *map(str, [*arguments, *config])])
        with pytest.raises(SystemExit) as ended:
            main()
        printed = self._capsys.readouterr()
        assert (ended.value.code or 0) == status, printed.err
        return printed

    def json(self, *arguments, status=0):
        return json.loads(self(*arguments, "--format", "json", status=status).out)

    def refused(self, *arguments):
        printed = self(*arguments, status=2)
        assert printed.out == ""
        return printed.err


@pytest.fixture
def commands(monkeypatch, capsys):
    monkeypatch.setattr("os.nice", lambda increment: 0)
    return lambda config: Commands(config, monkeypatch, capsys)


@pytest.fixture
def linkage(played, commands):
    return commands(played[0])
