import sys
from subprocess import CompletedProcess

import pytest

from linkage.cli.main import main


@pytest.fixture
def linkage(tmp_path, monkeypatch, capsys):
    """Run a command in this process, in the test's folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["linkage", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        return CompletedProcess(arguments, ended.value.code, *capsys.readouterr())

    return run
