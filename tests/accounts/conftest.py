import json
import sys

import pytest

from linkage.cli.main import main


class Command:
    """`linkage`, in this process."""

    def __init__(self, monkeypatch, capfd):
        self._monkeypatch, self._capfd = monkeypatch, capfd

    def run(self, *words):
        self._monkeypatch.setattr(sys, "argv", ["linkage", *map(str, words)])
        with pytest.raises(SystemExit) as ended:
            main()
        self.out, self.err = self._capfd.readouterr()
        return ended.value.code

    def rows(self, *words):
        assert self.run(*words, "--format", "json") == 0, self.err
        return json.loads(self.out)

    def column(self, name, *words):
        return {row["participant"]: row[name] for row in self.rows(*words)}

    def refusal(self, *words):
        assert (self.run(*words), self.out) == (2, "")
        return self.err


@pytest.fixture
def linkage(monkeypatch, capfd):
    return Command(monkeypatch, capfd)


@pytest.fixture
def sheet(tmp_path):
    def write(*lines, name=None):
        path = tmp_path / (name or f"sheet{len(list(tmp_path.iterdir()))}.csv")
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return path

    return write
