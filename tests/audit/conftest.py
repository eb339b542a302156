import json
from pathlib import Path

import attrs
import pytest
from typer.testing import CliRunner

from linkage.cli.audit import app


@attrs.frozen
class Result:
    cases: list
    summary: str

    def of(self, *keys):
        return [tuple(case[key] for key in keys) if len(keys) > 1 else case[keys[0]] for case in self.cases]


@pytest.fixture
def audit(tmp_path):
    """Runs the command on files, or on their text. In text, @ is a day, and # a series."""

    def saved(name, content):
        if isinstance(content, Path):
            return content
        if isinstance(content, str):
            lines = "".join(line.strip(" ") + "\n" for line in content.strip().split("\n"))
            content = lines.replace("@", "2026-03-19T").replace("#", "XYZ270319C00050000").encode()
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    def run(quotes, trades, *flags, rulebook="plan-2000", status=0):
        files = ["--trades", saved("trades.csv", trades)]
        if quotes is not None:
            files += ["--quotes", saved("quotes.csv", quotes)]
        if rulebook:
            files += ["--rulebook", rulebook]
        arguments = map(str, [*files, "--format", "json", *flags])
        done = CliRunner().invoke(app, list(arguments), catch_exceptions=False)
        assert done.exit_code == status, done.stderr
        return Result(json.loads(done.stdout), done.stderr)

    return run


@pytest.fixture
def samples():
    folder = Path(__file__).parents[3] / "shared/data/market"
    if not folder.is_dir():
        pytest.skip(f"the public market samples are not in {folder}")
    return folder


@pytest.fixture
def saved(tmp_path):
    def save(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(content.replace("@1", "2026-03-19T1").replace("#", "XYZ270319C00050000"))
        return path

    return save
