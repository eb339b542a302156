"""One configured session, across connections: its numbers, its outbox, and its part of each batch.

A message gets its sequence number when it is encoded, and the batch commits both the bytes and the number. At the
end of the batch, the session's output moves to its connection as one chunk, which is written after the commit.
The chunk names the orders and outbox messages in it, so that the rules can be told when they were delivered.

There are three ways to send. `owe` is for what must arrive, such as a fill: it stays in the outbox until the peer
has read it. `route` is for orders, which are worse late or twice than never. Anything else goes straight to
the FIX session. A resend is served from the journal, a slice in each turn.
"""

from collections.abc import Callable, Sequence

from linkage.config.model import Config, Login
from linkage.fix.session import RunReader, Session
from linkage.fix.settings import SessionSettings
from linkage.hub.sessions.connection import Chunk, FixConnection
from linkage.hub.sessions.outbox import Outbox, OutboxMessage
from linkage.hub.sessions.throttle import MessageThrottle
from linkage.hub.sessions.watch import ConnectionWatch
from linkage.market.calendar import SECOND_NS
from linkage.rules.kernel.timers import NEVER_NS
from linkage.rules.model.inputs import Delivery
from linkage.store.batch import SessionMark, Traffic
from linkage.store.journal import Journal
from linkage.wire.outbound import routed_id
from linkage.wire.rulebook import SessionDialect

NEW_SESSION = SessionMark(0, 1, 1)
BYTES_A_TURN = 1 << 16  # A turn sends this much of the held messages, or of a resend.
# The hub asks a peer to confirm its reading this long after an outbox message, or sooner if there are many.
CONFIRM_AFTER_NS = SECOND_NS
CONFIRM_AFTER_MESSAGES = 1000
CONFIRM_AGAIN_NS = 30 * SECOND_NS  # The request or its answer may have been garbled and gap-filled.
MOST_DEFERRED_BYTES = 1 << 18  # This much of new messages may wait for the resend that a Logon implies.


class Peer:
    def __init__(
        self, login: Login, dialect: SessionDialect, config: Config, mark: SessionMark, outbox: Outbox
    ) -> None:
        self.id = login.comp_id
        self.login = login
        self.dialect = dialect
        self.run_reader: RunReader | None = None  # The compiled reader for its dialect and version.
        self.watch: ConnectionWatch | None = None  # Only while connected, and if the dialect asks for it.
        self.outbox = outbox
        self.generation = mark.generation
        self.session = self._new_session(config, mark.next_in, mark.next_out)
        self.throttle = MessageThrottle()
        self.connection: FixConnection | None = None
        self.logged_on_ns: int | None = None
        self.is_dismissed = False  # An operator has taken it out of the market, and its Logout is awaited.
        self.resend_at_ns = 0
        self.backlog_at_ns = 0
        self.confirm_at_ns = NEVER_NS
        # This was the peer's next number when it was asked to confirm. It is 0 once it has.
        self._asked_at_next_in = 0
        self._deferred: list[Chunk] | None = None
        self._mark = mark
        self._traffic: list[Traffic] = []
        self._messages: list[OutboxMessage] = []  # These are in the session's output.
        self._orders: list[Delivery] = []

    def _new_session(self, config: Config, next_in: int, next_out: int) -> Session:
        settings = SessionSettings(
            self.dialect.dictionary(self.login.fix_version),
            config.hub.comp_id,
            self.id,
            max_message_bytes=config.limits.message_bytes,
            logon_seconds=config.limits.logon_seconds,
            peer_is_proved=True,
            frame=self.dialect.frame,
        )
        session = Session(settings, next_in, next_out)
        session.has_unconfirmed = lambda: self.outbox.is_unconfirmed
        return session

    def attach(
        self, connection: FixConnection, dialect: SessionDialect, config: Config, stamp_ns: int
    ) -> None:
        """Take a new connection, and with it the current settings and dialect."""
        self.keep_log(stamp_ns)
        self.dialect = dialect
        self.session = self._new_session(config, self.session.next_in, self.session.next_out)
        self.connection, connection.peer = connection, self
        self.run_reader = dialect.run_reader(self.login.fix_version)
        self.watch = ConnectionWatch(self.id) if dialect.watches_connection else None

    def route(self, type: str, body: str, delivery: Delivery, now_ns: int) -> None:
        """Send an order. It is not owed: after a reset it must time out, so that it cannot be filled twice."""
        self.session.send(type, body, now_ns)
        if self.session.logged_on:
            self._orders.append(delivery)

    def owe(self, type: str, body: str, delivery: Delivery | None, now_ns: int) -> None:
        session = self.session
        # It gets no number before the day's first Logon, which must be number 1, or while a reset may follow.
        # Nor does it ahead of the reply to a Logout, which would then show a gap.
        waits = session.has_gap or (
            not session.logged_on and (session.next_out == 1 or session.owes_logout_reply)
        )
        message = self.outbox.add(type, body, delivery, 0 if waits else session.next_out)
        if message.number:
            session.send(type, body, now_ns)
            if session.logged_on:
                self._messages.append(message)

    def on_logon(self, reset: bool, now_ns: int, stamp_ns: int) -> None:
        session = self.session
        if reset:
            self._restart_log(stamp_ns)
        self._plan_confirmation(now_ns)
        if self.watch:
            self.watch.begin_recovery()
        if session.resend_range:
            # The Logon gave NextExpectedMsgSeqNum(789), so the peer expects the resend before anything new.
            self.queue_output()
            self._deferred = []
        self.send_held(now_ns)  # What the peer is owed goes ahead of anything new.

    @property
    def may_number(self) -> bool:
        """Whether held messages may get numbers. A peer with a gap may have yesterday's, and be about to reset."""
        return self.session.logged_on and not self.session.has_gap

    @property
    def can_read_backlog(self) -> bool:
        outbox = self.outbox
        return bool(outbox.backlog) and not outbox.held and self.may_number and outbox.can_make_room

    def send_held(self, now_ns: int) -> None:
        size_bytes = 0
        while self.outbox.held and self.may_number and size_bytes < BYTES_A_TURN:
            message = self.outbox.number_next(self.session.next_out)
            size_bytes += len(self.session.send(message.type, message.body, now_ns))
            self._messages.append(message)

    def ask_for_confirmation(self, now_ns: int) -> None:
        """Call it when `confirm_at_ns` has come."""
        session = self.session
        if session.resend_range or session.has_gap:
            self.confirm_at_ns = now_ns + CONFIRM_AFTER_NS
            return
        self.confirm_at_ns = now_ns + CONFIRM_AGAIN_NS
        # A peer that has been silent since the last request is not asked again.
        if self._asked_at_next_in != session.next_in:
            self._asked_at_next_in = session.next_in
            session.ask_for_confirmation(now_ns)

    def take_confirmation(self, now_ns: int) -> list[Delivery | str]:
        """Forget what the peer has confirmed. Returns the deliveries of which the rules must be told."""
        below, self.session.confirmed_below = self.session.confirmed_below, 0
        deliveries = self.outbox.confirm(below)
        self._plan_confirmation(now_ns)
        return deliveries

    def _plan_confirmation(self, now_ns: int) -> None:
        self._asked_at_next_in = 0
        self.confirm_at_ns = now_ns + CONFIRM_AFTER_NS if self.outbox.is_unconfirmed else NEVER_NS

    def resend(self, journal: Journal, delivery_of: Callable[[str], Delivery | None], now_ns: int) -> None:
        """Serve one slice of what the peer has asked for. All of it was committed in earlier turns."""
        assert self.session.resend_range
        first, last = self.session.resend_range
        self.queue_output()
        stored, following = journal.sent(self.id, self.generation, first, last)
        resent, size_bytes = [], 0
        # What follows our Logout may go unread, so it does not count as delivered.
        will_be_read = self.session.logged_on
        for number, raw in stored:
            if size_bytes >= BYTES_A_TURN:
                following = number
                break
            size_bytes += len(raw)
            if not self.dialect.may_resend(raw):
                continue
            if linkage_id := routed_id(raw):
                if not (will_be_read and (delivery := delivery_of(linkage_id))):
                    continue
                self._orders.append(delivery)
            elif will_be_read and (message := self.outbox.numbered.get(number)):
                self._messages.append(message)
            resent.append((number, raw))
        self.session.resend(first, following - 1, resent, now_ns)
        self._plan_confirmation(now_ns)  # An earlier request may have been gap-filled.
        if self.watch:
            self.watch.begin_recovery()
        deferred, self._deferred = self._deferred, None
        if deferred is not None:
            self.queue_output()
            self._deferred = deferred
            if not self.session.resend_range:
                self.stop_deferring()

    def _restart_log(self, now_ns: int) -> None:
        """Split the log at a reset, so that the Logon numbered 1 is the first message of a new generation."""
        received, sent = self.session.take_log()
        cut = max(index for index, (number, _) in enumerate(sent) if number == 1)
        self._add_traffic([], sent[:cut], now_ns)
        self._void_numbers()
        self._add_traffic(received, sent[cut:], now_ns)

    def set_numbers(self, next_in: int | None, next_out: int | None, now_ns: int) -> None:
        """Set either number. The session must not be connected."""
        self.keep_log(now_ns)
        if next_in:
            self.session.next_in = next_in
        if next_out:
            self.session.next_out = next_out
            self._void_numbers()

    def _void_numbers(self) -> None:
        self.generation += 1
        self.outbox.hold_all()

    def queue_output(self) -> None:
        """Move the session's output to its connection, which writes it after the commit."""
        data = self.session.take_output()
        if not (data and self.connection):
            return
        chunk = Chunk(data, self.id, self._messages, self._orders)
        self._messages, self._orders = [], []
        if self._deferred is None:
            self.connection.queue(chunk)
            return
        self._deferred.append(chunk)
        if sum(len(each.data) for each in self._deferred) > MOST_DEFERRED_BYTES:
            self.stop_deferring()

    def stop_deferring(self) -> None:
        assert self.connection
        for chunk in self._deferred or ():
            self.connection.queue(chunk)
        self._deferred = None

    def on_written(self, messages: Sequence[OutboxMessage], now_ns: int) -> list[Delivery | str]:
        """Note that these messages were written, and return the deliveries of which the rules must be told."""
        numbered, deliveries = self.outbox.numbered, []
        for message in messages:
            if message.delivery and numbered.get(message.number) is message:
                deliveries.append(message.delivery)
                message.delivery = None
        if not self._asked_at_next_in and self.outbox.is_unconfirmed:
            is_many = len(numbered) >= CONFIRM_AFTER_MESSAGES
            self.confirm_at_ns = min(self.confirm_at_ns, now_ns if is_many else now_ns + CONFIRM_AFTER_NS)
        return deliveries

    def detach(self) -> None:
        self.session.disconnected()
        self.connection = self.logged_on_ns = self.watch = None
        self.is_dismissed = False
        self.confirm_at_ns = NEVER_NS
        self._messages, self._orders = [], []

    def close_batch(self, traffic: list[Traffic], marks: dict[str, SessionMark], now_ns: int) -> None:
        """Add this session's part, if it has any, to a batch."""
        if self.session.has_traffic:
            self.keep_log(now_ns)
            if self.connection:
                self.queue_output()
        mark = self.outbox.mark(self.generation, self.session.next_in, self.session.next_out)
        if self._traffic or mark != self._mark:
            traffic += self._traffic
            self._traffic = []
            marks[self.id] = self._mark = mark

    def keep_log(self, now_ns: int) -> None:
        """Move what was read and numbered into the open batch, and count it toward the rate limit."""
        received, sent = self.session.take_log()
        if received or sent:
            self._add_traffic(received, sent, now_ns)

    def _add_traffic(self, received: list[bytes], sent: list[tuple[int, bytes]], now_ns: int) -> None:
        self.throttle.received += len(received)
        self.throttle.sent += len(sent)
        self._traffic.append(Traffic(self.id, self.generation, [(now_ns, raw) for raw in received], sent))
