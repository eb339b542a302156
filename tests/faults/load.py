"""A real hub process, and two gateways on real sockets that keep it busy and keep their own books."""

import os
import select
import socket
import subprocess
import sys
import time
from collections import Counter, defaultdict

import sqlalchemy as sa

from linkage.config.starter import starter_text
from linkage.fix.events import Closed, SessionLoggedOn
from linkage.fix.message_store import MemoryStore
from linkage.fix.session import Session
from linkage.fix.settings import SessionSettings
from linkage.fix.timestamps import timestamp
from linkage.store.database import Database
from linkage.wire.dialect import dialect

SERIES = f"XYZ{(time.gmtime().tm_year + 1) % 100:02}0618C00050000"
IN_FLIGHT = 32
PATIENCE_SECONDS = 120


class Hub:
    def __init__(self, folder, url, wrapper=(), edit=str):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = url
        self.config = folder / "linkage.toml"
        self.log = folder / "hub.log"
        self.process = None
        self.program = [sys.executable, "-m", "linkage"]
        self._wrapper = list(wrapper)
        text = starter_text(f"127.0.0.1:{self.port}", "127.0.0.1:0", url)
        # The day rolls about twelve hours from now, in New York.
        text = text.replace("[hub]", f'[hub]\nday_rolls_at = "{(time.gmtime().tm_hour + 7) % 24:02}:00"')
        self.config.write_text(edit(text) + "\n[limits]\nsnapshot_bytes = 200000\n")

    def command(self, *arguments):
        return [*self.program, *map(str, arguments), "--config", str(self.config)]

    def run(self, *arguments):
        return subprocess.run(self.command(*arguments), capture_output=True, text=True)

    def verify_and_read(self, *queries):
        self.run("query", "violations")  # waits for the record tables
        verified = self.run("verify")
        assert verified.returncode == 0, verified.stdout + verified.stderr
        with Database(self.url) as database, database.engine("records").connect() as connection:
            return [connection.execute(sa.text(query)).all() for query in queries]

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(self._wrapper + self.command("serve"), stderr=log)

    def kill(self):
        if self.process:
            self.process.kill()
            self.process.wait()


class Gateway:
    """It never resets, so the hub must keep both sequence numbers through everything."""

    def __init__(self, name, version, offer, on_message):
        self.session = Session(SessionSettings(dialect(version), name, "LINKAGE", 5, "for-test-beds"))
        self.socket = None
        self.logons = 0
        self._offer = offer
        self._on_message = on_message
        self._store = MemoryStore()

    def send(self, type, text):
        self.session.send(type, text.replace("|", "\x01"), time.time_ns())

    def quote(self, size=50):
        self.send("S", f"117=Q|55={SERIES}|132=4.00|133={self._offer}|134={size}|135={size}|")

    def step(self, port, readable):
        try:
            if self.socket is None:
                self.socket = socket.create_connection(("127.0.0.1", port), timeout=PATIENCE_SECONDS)
                self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self.session.connect(time.time_ns())
            elif self.socket in readable:
                if not (data := self.socket.recv(1 << 16)):
                    raise ConnectionResetError
                self.session.receive(data)
            self.session.tick(time.time_ns())
            self._work()
        except OSError:
            self.close()

    def close(self):
        self.session.disconnected()
        if self.socket:
            self.socket.close()
        self.socket = None

    def _work(self):
        while (event := self.session.next_event(time.time_ns())) or self.session.has_input:
            if isinstance(event, SessionLoggedOn):
                self.logons += 1
                if self._offer:
                    self.send("f", "55=XYZ|326=17|")
                    self.quote()
            elif isinstance(event, Closed):
                assert "too low" not in event.reason, event.reason
                raise ConnectionResetError
            elif event:
                self._on_message(event)
        self._store.keep(self.session.take_log()[1])
        self._store.serve(self.session, time.time_ns())
        self.socket.sendall(self.session.take_output())


class Load:
    """CBOE buys from PHLX, which fills everything."""

    def __init__(self, hub):
        self.hub = hub
        self.sending = True
        self.pause_seconds = 0
        self.sent = 0
        self.filled = {}  # as CBOE was told: its own id, by linkage id
        self._outcomes = defaultdict(set)  # ExecIDs, by CBOE's id
        self._routed = Counter()
        self.sender = Gateway("CBOE", "4.2", "4.30", self._on_report)
        self.receiver = Gateway("PHLX", "4.4", "4.20", self._on_order)
        self._gateways = (self.sender, self.receiver)

    def close(self):
        for gateway in self._gateways:
            gateway.close()

    def run_until(self, condition):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not condition():
            assert time.monotonic() < deadline, self.hub.log.read_text()[-3000:]
            if self.sending and all(gateway.session.logged_on for gateway in self._gateways):
                self._top_up()
            time.sleep(self.pause_seconds)
            sockets = [gateway.socket for gateway in self._gateways if gateway.socket]
            readable = select.select(sockets, [], [], 0.02)[0]
            for gateway in self._gateways:
                gateway.step(self.hub.port, readable)

    def run_for(self, seconds):
        end = time.monotonic() + seconds
        self.run_until(lambda: time.monotonic() > end)

    def fill(self, count):
        goal = len(self.filled) + count
        self.run_until(lambda: len(self.filled) >= goal)

    def settle(self):
        """Every order has one outcome, and the receiver filled exactly what the sender was told of."""
        self.sending = False
        self.run_until(lambda: len(self._outcomes) == self.sent and self.filled.keys() == self._routed.keys())
        assert {len(outcomes) for outcomes in self._outcomes.values()} == {1}
        assert set(self._routed.values()) == {1}
        assert len(set(self.filled.values())) == len(self.filled)

    def check_the_store(self):
        self.settle()
        orders, violations = self.hub.verify_and_read(
            "SELECT linkage_id, order_id, filled FROM orders", "SELECT kind, text FROM violations"
        )
        assert len(orders) == self.sent
        assert {order.linkage_id: order.order_id for order in orders if order.filled} == self.filled
        assert violations == []

    def _top_up(self):
        while self.sent - len(self._outcomes) < IN_FLIGHT:
            self.sent += 1
            self.sender.send(
                "D",
                f"128=PHLX|11=O{self.sent}|1=0792|21=1|55={SERIES}|54=1|38=5|40=2|44=4.20|59=3|"
                f"60={timestamp(time.time_ns())}|7100=A|7101=MM1|7102=K{self.sent}|7103=5|",
            )

    def _on_order(self, order):
        if order.type == "D":
            self._routed[order[11]] += 1
            self.receiver.send(
                "8",
                f"37=R{order[11]}|11={order[11]}|17=X{order[11]}|150=F|39=2|1=0792|55={SERIES}|54=1|"
                "32=5|31=4.20|14=5|151=0|6=4.20|",
            )

    def _on_report(self, report):
        if report.type == "8":
            if 7107 not in report:
                self._outcomes[report[11]].add(report[17])
            if report[150] == "2":
                assert report[37] not in self.filled or report.get(97) == "Y", "filled twice"
                self.filled[report[37]] = report[11]


def kills_asked_for(usually=3):
    """`make soak` asks for a hundred."""
    return int(os.environ.get("LINKAGE_KILLS", usually))
