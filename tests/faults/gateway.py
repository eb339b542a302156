"""An exchange's FIX engine: it connects, keeps its numbers, and comes back after whatever happens."""

from datetime import UTC, datetime

from linkage.fix.events import Closed, SessionLoggedOn
from linkage.fix.message_store import MemoryStore
from linkage.fix.session import Session
from linkage.fix.settings import SessionSettings
from linkage.wire.dialect import dialect
from tests.faults.network import Link
from tests.faults.timeline import SECOND, require
from tests.faults.witness import read_fields

HEARTBEAT_SECONDS = 5
TROUBLE_LASTS_NS = 45 * SECOND  # a garbled resend is asked for again only after 30 s


class Gateway:
    tick_ns = SECOND  # How often it looks at its timers, or tries to connect.

    def __init__(self, machine, login):
        self.name = login.comp_id
        self.version = login.fix_version
        self.timeline = machine.timeline
        self.link = None
        self.epoch = 0  # rises at each reset
        self.away_until_ns = 0
        self.troubles = []  # when a fault of its own, not the hub's, may have made it late
        self.wants_reset = False
        self._unread_link = None
        self._machine = machine
        self._store = MemoryStore()
        self._day = None  # the hub's, when the numbers began
        settings = SessionSettings(
            dialect(self.version), self.name, "LINKAGE", HEARTBEAT_SECONDS, login.password
        )
        self.session = Session(settings)
        self.timeline.after(self.timeline.between(0, 0.5), self._tick)

    def on_logon(self, reset):
        """For the exchange."""

    def on_message(self, fields):
        """For the exchange."""

    def is_at_rest(self):
        return self.session.logged_on and all(end_ns < self.timeline.now_ns for _, end_ns in self.troubles)

    def has_trouble(self, for_ns=0):
        self.troubles.append((self.timeline.now_ns, self.timeline.now_ns + for_ns + TROUBLE_LASTS_NS))

    def send(self, type, body, again=False):
        text = "".join(f"{tag}={value}\x01" for tag, value in body.items())
        raw = self.session.send(type, "97=Y\x01" * again + text, self.timeline.now_ns)
        self.timeline.tell(self.name, "sends", raw)
        self._flush()

    def close_unread(self, after_ns):
        """Its connection takes what the hub writes, but it reads none of that, and comes back with a reset."""
        self._unread_link, self.wants_reset, self._resetting = self.link, True, False
        self.timeline.after(after_ns, self.link.sever)
        self.has_trouble(after_ns)

    def log_out(self):
        self.session.logout("", self.timeline.now_ns)
        self._work()

    @property
    def is_resetting(self):
        """It has sent a Logon with a reset, which is not answered yet."""
        return self.link is not None and self._resetting and not self.session.logged_on

    def on_bytes(self, link, data):
        if link is self.link and link is not self._unread_link:
            self.session.receive(data)
            self._work()

    def on_closed(self, link):
        if link is self.link:
            self.timeline.tell(self.name, "is disconnected")
            self.session.disconnected()
            self.link = None

    def _now(self):
        return datetime.fromtimestamp(self.timeline.now_ns / SECOND, UTC).strftime("%Y%m%d-%H:%M:%S.%f")[:-3]

    def _tick(self):
        self.timeline.after(self.tick_ns, self._tick)
        if self.link:
            self.session.tick(self.timeline.now_ns)
            self._work()
        elif (
            self._machine.core
            and self._machine.core.engine.day
            and self.timeline.now_ns >= self.away_until_ns
        ):
            self._connect()

    def _connect(self):
        day = self._machine.core.engine.day.day
        self.wants_reset |= self._day not in (None, day)
        self._day = day
        if self.wants_reset:
            self.epoch += 1
        self.timeline.tell(self.name, "connects", "with a reset" * self.wants_reset)
        self.link = Link(self._machine, self)
        self._machine.links.append(self.link)
        self._resetting = self.wants_reset
        self.session.connect(self.timeline.now_ns, self.wants_reset)
        self._flush()

    def _work(self):
        session = self.session
        while self.link and ((event := session.next_event(self.timeline.now_ns)) or session.has_input):
            if isinstance(event, SessionLoggedOn):
                self.wants_reset &= not self._resetting
                self.on_logon(event.reset)
            elif isinstance(event, Closed):
                self._on_session_closed(event.reason)
            elif event:
                self.on_message(read_fields(event.raw))
        self._flush()

    def _on_session_closed(self, reason):
        self.timeline.tell(self.name, "closes:", reason)
        rolled = self._machine.disk.entries[-1].day != self._day
        require(rolled or "too low" not in reason, "sequence numbers last the day", f"{self.name}: {reason}")
        self._flush()
        self.link.gateway_closes()
        self.link = None

    def _flush(self):
        _, sent = self.session.take_log()
        self._store.keep(sent)
        self._store.serve(self.session, self.timeline.now_ns)
        if (data := self.session.take_output()) and self.link:
            self.link.from_gateway(data)
