"""What holds for every command."""

import os
import subprocess
import sys
from unittest import mock

import pytest

from linkage.cli.main import COMMANDS
from tests.support.web import run_linkage


@pytest.mark.parametrize("name", [name for group in COMMANDS.values() for name in group])
def test_each_command_has_an_example(name):
    assert f"linkage {name}" in run_linkage(name, "--help").out.partition("Example")[2]


def test_the_overview_names_the_version_option():
    assert "--version" in run_linkage("--help").out
    assert run_linkage("--version").out.startswith("linkage ")


@pytest.mark.parametrize(
    "arguments", ["scenario case-liable", "check --reference", "certify --port 0 --wait 0.1"]
)
def test_an_ascii_locale_is_no_crash(arguments):
    plain = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    command = [sys.executable, "-m", "linkage", *arguments.split()]
    done = subprocess.run(command, env=os.environ | plain, capture_output=True, text=True)
    assert ("Traceback" in done.stderr, "\\xa7" in done.stdout) == (False, True)


def test_ctrl_c_during_the_imports_is_no_crash():
    with mock.patch("linkage.cli.main.importlib") as importlib:
        importlib.import_module.side_effect = KeyboardInterrupt
        assert run_linkage("demo").code == 130
