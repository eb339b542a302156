"""QuickFIX's own session acceptance scripts, against the session layer that the hub uses."""

import runpy
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SCRIPTS = ROOT.parent / "shared" / "data" / "fix-acceptance"
PLAYER = ROOT.parent / "shared" / "tools" / "fix_acceptance.py"


@pytest.mark.skipif(not PLAYER.exists(), reason=f"the acceptance scripts' player is not at {PLAYER}")
def test_all_117_scripts_pass():
    play = runpy.run_path(str(PLAYER))["play"]
    scripts = sorted(SCRIPTS.glob("fix4[24]/*.def"))
    assert len(scripts) == 117
    # Most of their time is spent waiting for heartbeats, so each gets an acceptor and all run at once.
    command = [sys.executable, ROOT / "tests" / "echo_acceptor.py", *["0"] * len(scripts)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as acceptor:
        try:
            ports = [int(port) for port in acceptor.stdout.readline().split()]

            def run(script, port):
                if script.name.startswith("2o_"):
                    # It cuts its time to the second and allows one second of margin: give it all of that.
                    time.sleep(10 - time.time() % 1)
                return play(script, port)

            with ThreadPoolExecutor(len(scripts)) as pool:
                problems = list(pool.map(run, scripts, ports))
        finally:
            acceptor.kill()
    names = [f"{script.parent.name}/{script.name}" for script in scripts]
    assert {name: problem for name, problem in zip(names, problems, strict=True) if problem} == {}
