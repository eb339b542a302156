"""The core on a virtual clock and an in-memory journal, for what would take hours on a real one."""

import time
from datetime import datetime
from pathlib import Path

from linkage.config.loader import parse_config
from linkage.hub.core import Core
from linkage.hub.telemetry import Telemetry
from linkage.market.calendar import NEW_YORK, to_ns
from linkage.rules.kernel.memory_history import MemoryHistory
from linkage.rules.model.commands import Command, Operate
from linkage.store.memory import MemoryStorage
from linkage.store.writer import JournalWriter
from tests.support.gateway import Gateway
from tests.support.hub import OPERATOR, config_text


class Pipe:
    """A socket to the gateway. `hub_end` is the core's transport."""

    def __init__(self, rig, host):
        self.rig, self.data, self.stalled, self.ended = rig, b"", False, False
        self.connection = rig.core.accept(HubEnd(self), host)

    def sendall(self, data):
        self.rig.core.receive(self.connection, data)
        self.rig.settle()

    def recv(self, _):
        if not (self.data or self.ended):
            self.rig.wait(0.2)
        if not (self.data or self.ended):
            raise TimeoutError
        data, self.data = self.data, b""
        return data

    def close(self):
        self.rig.core.hang_up(self.connection)
        self.rig.settle()


class HubEnd:
    def __init__(self, pipe):
        self.pipe = pipe

    def send(self, data):
        if self.pipe.stalled:
            return 0
        self.pipe.data += data
        return len(data)

    def close(self):
        self.pipe.ended = True


class PipedGateway(Gateway):
    def connect(self, tls=None):
        self.close()
        self.socket = Pipe(*self.address)
        return self

    def send_logon(self, reset=False, heartbeat=30):
        super().send_logon(reset, heartbeat=0)  # so that hours may pass in silence


class Rig:
    def __init__(self, start=None, text=None, **options):
        """`start` is a time in New York, by default noon today."""
        moment = start or datetime.fromtimestamp(time.time(), NEW_YORK).replace(hour=12)
        self.now_ns = int(moment.replace(tzinfo=NEW_YORK).timestamp()) * 10**9
        self.config = parse_config(text or config_text(**options), Path("linkage.toml"))
        self.disk, self.telemetry, self.core = MemoryStorage(), Telemetry(), None
        self.restart()

    def restart(self, after_seconds=0):
        if self.core:
            self.core.abandon()
        self.now_ns += to_ns(after_seconds)
        self.core = Core(self.config, JournalWriter(self.disk), lambda: self.now_ns, self.telemetry)
        self.settle()

    def settle(self):
        for _ in range(10_000):
            self.core.turn()
            if not self._recall() and self.core.wake_ns > self.now_ns:
                return
        raise AssertionError("the core never rests")

    def _recall(self):
        """Answer the rules' look-ups from the journal. Returns whether there were any."""
        needs, history = self.core.take_lookups(), MemoryHistory()
        if needs:
            history.add(fact for entry in self.core.journal.entries() for fact in entry.read_facts())
        for need in needs:
            self.core.answer_lookup(history.answer(need))
        return bool(needs)

    def wait(self, seconds):
        until_ns = self.now_ns + to_ns(seconds)
        while self.now_ns < until_ns:
            self.now_ns = min(until_ns, max(self.core.wake_ns, self.now_ns))
            self.settle()

    def slow_next_commit(self, seconds):
        def append(entry):
            del self.disk.append
            self.now_ns += to_ns(seconds)
            self.disk.append(entry)

        self.disk.append = append

    def gateway(self, comp_id, logon=True, host="127.0.0.1"):
        login = self.config.logins[comp_id]
        account = self.config.participant(comp_id).omnibus_account if login.kind == "gateway" else ""
        gateway = PipedGateway((self, host), comp_id, login.fix_version, account)
        gateway.now = lambda: self.now_ns / 1e9
        if logon:
            gateway.logon()
        return gateway

    def operate(self, name, subject="", detail="", reloaded=None, actor=OPERATOR):
        answers = []
        command = Command(actor, f"key{self.core.journal.number}", Operate(name, subject, detail))
        self.core.submit(command, answers.append, reloaded)
        self.settle()
        return answers[0]

    def inputs(self, kind):
        found = (input for entry in self.core.journal.entries() for _, input in entry.read_inputs())
        return [input for input in found if isinstance(input, kind)]

    def facts(self, kind):
        found = (fact for entry in self.core.journal.entries() for fact in entry.read_facts())
        return [fact for fact in found if isinstance(fact, kind)]
