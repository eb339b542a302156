"""One configured session, across connections: its numbers, its outbox, and its part of each batch."""

from collections.abc import Callable

from linkage.config import Config, Login
from linkage.fix.session import Session
from linkage.fix.settings import Settings
from linkage.hub.sessions.connection import Chunk, Connection
from linkage.hub.sessions.meter import Meter
from linkage.hub.sessions.outbox import Letter, Outbox
from linkage.store.batch import SessionMark, Traffic
from linkage.store.journal import Journal
from linkage.wire.dialect import dialect
from linkage.wire.outbound import routed_id

NEW_SESSION = SessionMark(0, 1, 1)
BYTES_A_TURN = 1 << 16  # of held letters, or of a resend


class Peer:
    def __init__(self, login: Login, config: Config, mark: SessionMark, outbox: Outbox) -> None:
        self.id = login.comp_id
        self.login = login
        self.outbox = outbox
        self.generation = mark.generation
        self.session = self._new_session(config, mark.next_in, mark.next_out)
        self.meter = Meter()
        self.connection: Connection | None = None
        self.logged_on_ns: int | None = None
        self.resend_at_ns = 0
        # Letters with lower numbers are from before a restart, and may well have been written.
        self.unsure_below = mark.next_out if outbox.numbered else 0
        self._mark = mark
        self._traffic: list[Traffic] = []
        self._letters: list[Letter] = []  # in the session's output
        self._orders: list[str] = []

    def _new_session(self, config: Config, next_in: int, next_out: int) -> Session:
        settings = Settings(
            dialect(self.login.fix_version),
            config.hub.comp_id,
            self.id,
            max_message_bytes=config.limits.message_bytes,
            logon_seconds=config.limits.logon_seconds,
        )
        return Session(settings, next_in, next_out)

    def renew_session(self, config: Config, now_ns: int) -> None:
        """Take up the config's settings, between two connections."""
        self._keep_log(now_ns)
        self.session = self._new_session(config, self.session.next_in, self.session.next_out)

    def route(self, type: str, body: str, linkage_id: str, now_ns: int) -> None:
        """An order is not owed: after a reset it must time out, lest it be filled twice."""
        self.session.send(type, body, now_ns)
        if self.session.logged_on:
            self._orders.append(linkage_id)

    def owe(self, type: str, body: str, delivery: str | None, now_ns: int) -> None:
        session = self.session
        # Our Logon is to be the day's first message.
        if self.outbox.held or session.next_out == 1 or session.has_gap:
            self.outbox.add(type, body, delivery, 0)
            return
        letter = self.outbox.add(type, body, delivery, session.next_out)
        session.send(type, body, now_ns)
        if session.logged_on:
            self._letters.append(letter)

    @property
    def can_send_held(self) -> bool:
        """Not while the peer owes us a resend: it may have yesterday's numbers, and be about to reset."""
        return bool(self.outbox.held) and self.session.logged_on and not self.session.has_gap

    def send_held(self, now_ns: int) -> None:
        size_bytes = 0
        while self.can_send_held and size_bytes < BYTES_A_TURN:
            letter = self.outbox.number_next(self.session.next_out)
            size_bytes += len(self.session.send(letter.type, letter.body, now_ns))
            self._letters.append(letter)

    def send_unsure(self, now_ns: int) -> None:
        """Only a write counts as delivery, and starts the clock of a case."""
        assert self.connection
        if self.session.logged_on and not (
            self.session.resend_range or self._letters or self.connection.chunks
        ):
            self.outbox.hold_below(self.unsure_below)
            self.unsure_below = 0
            self.send_held(now_ns)

    def resend(self, journal: Journal, may_deliver: Callable[[str], bool], now_ns: int) -> None:
        """One slice of what the peer has asked for. All of it was committed in earlier turns."""
        assert self.session.resend_range
        first, last = self.session.resend_range
        stored, following = journal.sent(self.id, self.generation, first, last)
        passed, size_bytes = [], 0
        heeded = self.session.logged_on  # what follows our Logout may go unread, so it delivers nothing
        for number, raw in stored:
            if size_bytes >= BYTES_A_TURN:
                following = number
                break
            size_bytes += len(raw)
            if linkage_id := routed_id(raw):
                if not (heeded and may_deliver(linkage_id)):
                    continue
                self._orders.append(linkage_id)
            elif heeded and (letter := self.outbox.numbered.get(number)):
                self._letters.append(letter)
            passed.append((number, raw))
        self.session.resend(first, following - 1, passed, now_ns)

    def on_reset_logon(self, now_ns: int) -> None:
        """The session has restarted its numbers itself, and answered with a Logon numbered 1."""
        received, sent = self.session.take_log()
        cut = max(index for index, (number, _) in enumerate(sent) if number == 1)
        self._add_traffic([], sent[:cut], now_ns)
        self._void_numbers()
        self._add_traffic(received, sent[cut:], now_ns)

    def set_numbers(self, next_in: int | None, next_out: int | None, now_ns: int) -> None:
        """While it is not connected."""
        self._keep_log(now_ns)
        if next_in:
            self.session.next_in = next_in
        if next_out:
            self.session.next_out = next_out
            self._void_numbers()

    def _void_numbers(self) -> None:
        self.generation += 1
        self.unsure_below = 0
        self.outbox.hold_all()

    def queue_output(self) -> None:
        """Move the session's output to its connection, which writes it after the commit."""
        data = self.session.take_output()
        if data and self.connection:
            self.connection.queue(Chunk(data, self.outbox, self._letters, self._orders))
            self._letters, self._orders = [], []

    def detach(self) -> None:
        self.session.disconnected()
        self.connection = self.logged_on_ns = None
        self._letters, self._orders = [], []

    def close_batch(self, traffic: list[Traffic], marks: dict[str, SessionMark], now_ns: int) -> None:
        """Add this session's part, if it has any, to a batch."""
        self._keep_log(now_ns)
        if self.connection:
            self.queue_output()
        mark = SessionMark(self.generation, self.session.next_in, self.session.next_out)
        if self._traffic or mark != self._mark:
            traffic += self._traffic
            self._traffic = []
            marks[self.id] = self._mark = mark

    def _keep_log(self, now_ns: int) -> None:
        received, sent = self.session.take_log()
        if received or sent:
            self._add_traffic(received, sent, now_ns)

    def _add_traffic(self, received: list[bytes], sent: list[tuple[int, bytes]], now_ns: int) -> None:
        self.meter.received += len(received)
        self.meter.sent += len(sent)
        self._traffic.append(Traffic(self.id, self.generation, [(now_ns, raw) for raw in received], sent))
