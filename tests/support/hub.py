"""A real `linkage serve`, in a process of its own, on free ports."""

import itertools
import signal
import subprocess
import sys
import time
from pathlib import Path

from linkage.config.loader import load_config
from linkage.config.starter import starter_text
from linkage.control.client import HubClient, HubUnavailable
from linkage.rules.model.commands import Actor, Command, Operate
from linkage.wire.address import Address
from tests.support.gateway import PASSWORD, Gateway

WAIT_SECONDS = 90
OPERATOR = Actor("ops", "operator")
READERS = """
[[drop_copies]]
id = "PHLX-BACK"
password = "for-test-beds"
participants = ["PHLX"]

[[vendors]]
id = "LIVE"
password = "for-test-beds"

[[vendors]]
id = "LATE"
password = "for-test-beds"
fix_version = "4.2"
delayed = true
"""
_keys = itertools.count(1)


def wait_for(condition, seconds=WAIT_SECONDS):
    """Poll until `condition()` is true, and return its value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"waited {seconds} s for {condition}"
        time.sleep(0.02)
    return value


def config_text(database="sqlite:///linkage.db", rules=None, hub="", more="", fix_port=0, http_port=0):
    """The starter config: CBOE and AMEX speak 4.2, PHLX and ISE 4.4. `hub` and `more` are lines of TOML."""
    text = starter_text(f"127.0.0.1:{fix_port}", f"127.0.0.1:{http_port}", database)
    head, _, rest = text.partition("[rules]")
    settings = "".join(f"{key} = {str(value).lower()}\n" for key, value in (rules or {}).items())
    return f"{head}{hub}\n[rules]\n{settings}\n{rest[rest.index('[[participants]]') :]}\n{more}\n"


class Hub:
    """`with Hub(tmp_path) as hub:` starts it, waits until it is ready, and stops it. See `config_text`."""

    def __init__(self, folder, text=None, name="linkage.toml", program=None, **options):
        self.path = Path(folder) / name
        self.path.write_text(text or config_text(**options))
        self.config = load_config(self.path)
        self.client = HubClient(self.config, timeout_seconds=WAIT_SECONDS)
        self.program = program or [sys.executable, "-m", "linkage"]
        self.process = self.fix_address = self.url = None
        self._log = self.path.with_suffix(".log")
        self.now = time.time  # its gateways' clock
        self._gateways = []

    def __enter__(self):
        return self if self.process else self.start()

    def __exit__(self, *_):
        for gateway in self._gateways:
            gateway.close()
        self.stop()

    def start(self, role="primary"):
        """Also after `stop` or `kill`. Gateways made by `gateway` follow it to its new port."""
        with self._log.open("ab") as log:
            command = [*self.program, "serve", "--config", str(self.path)]
            self.process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        try:
            status = self.wait_until(role)
        except BaseException:
            self.kill()
            raise
        address = Address.parse(status.fix_address)
        self.fix_address = (address.host, address.port)
        self.url = f"{'https' if self.config.tls else 'http'}://{status.http_address}"
        for gateway in self._gateways:
            gateway.address = self.fix_address
        return self

    def wait_until(self, role):
        def status():
            assert self.process.poll() is None, self.log
            try:
                found = self.client.status()
            except HubUnavailable:
                return None
            return found if found.role == role else None

        return wait_for(status)

    def stop(self):
        """SIGTERM. Returns the exit status."""
        if self.process is None:
            return None
        self.process.send_signal(signal.SIGCONT)
        self.process.terminate()
        try:
            return self.process.wait(WAIT_SECONDS)
        finally:
            self.kill()

    def kill(self):
        self.process.kill()
        self.process.wait()

    @property
    def log(self):
        return self._log.read_text()

    def gateway(self, comp_id, logon=True):
        login = self.config.logins[comp_id]
        account = self.config.participant(comp_id).omnibus_account if login.kind == "gateway" else ""
        gateway = Gateway(self.fix_address, comp_id, login.fix_version, account, login.password or PASSWORD)
        gateway.now = lambda: self.now()
        self._gateways.append(gateway)
        if logon:
            gateway.logon()
        return gateway

    def session(self, comp_id):
        return next(session for session in self.client.sessions() if session.comp_id == comp_id)

    def operate(self, name, subject="", detail=""):
        return self.client.command(Command(OPERATOR, f"key{next(_keys)}", Operate(name, subject, detail)))

    def run(self, *arguments):
        """Another `linkage` command, on this config."""
        command = [sys.executable, "-m", "linkage", *arguments, "--config", str(self.path)]
        return subprocess.run(command, capture_output=True, text=True, timeout=WAIT_SECONDS)
