"""Every connection: who is read in a turn, what is written after it, and who is cut off."""

import logging
from collections import deque
from collections.abc import Callable, Iterator

from linkage.config.model import Config
from linkage.hub.ingress import RUNS_A_TURN, Ingress
from linkage.hub.logs import log
from linkage.hub.market_data import MarketDataPublisher
from linkage.hub.sessions.acceptor import Acceptor
from linkage.hub.sessions.connection import FixConnection, TimedOutInQueue, Transport
from linkage.hub.sessions.peer import BYTES_A_TURN, Peer
from linkage.hub.sessions.registry import SessionRegistry
from linkage.hub.telemetry import Telemetry
from linkage.hub.turn_time import TurnTime
from linkage.market.calendar import SECOND_NS
from linkage.rules.kernel.engine import Engine
from linkage.rules.kernel.timers import NEVER_NS
from linkage.rules.model.inputs import Delivered, Delivery, Input, LoggedOff, PeakMeasured
from linkage.store.journal import Journal

# After reading the journal for a session, the hub waits so that such reads take a quarter of its time at most.
_JOURNAL_READ_SHARE = 4


class Connections:
    """It decides nothing: whatever the rules must hear, it yields or returns as inputs."""

    def __init__(
        self,
        config: Config,
        registry: SessionRegistry,
        engine: Engine,
        time: TurnTime,
        ingress: Ingress,
        on_delivered: Callable[[Delivered], None],
        market_data: MarketDataPublisher,
        journal: Journal,
        clock: Callable[[], int],
        telemetry: Telemetry,
    ) -> None:
        self.config = config
        self.acceptor = Acceptor(config, telemetry)
        self.connected: list[Peer] = []
        self.has_backlog = False  # Input that has arrived is still unread.
        self.wake_ns = NEVER_NS
        self.written_ns = 0
        self.clock_lead_ns = 0  # How far the hub's time is ahead of the machine's.
        self._registry = registry
        self._peers = registry.peers
        self._engine = engine
        self._time = time
        self._ingress = ingress
        self._on_delivered = on_delivered
        self._market_data = market_data
        self._journal = journal
        self._clock = clock
        self._telemetry = telemetry
        self._connections: list[FixConnection] = []
        self._timers_ns = NEVER_NS

    @property
    def is_empty(self) -> bool:
        return not self.connected and all(connection.closed for connection in self._connections)

    def accept(self, transport: Transport, host: str) -> FixConnection:
        connection = FixConnection(transport, host, self._clock())
        self._connections = [other for other in self._connections if not other.closed] + [connection]
        self.acceptor.add(connection, len(self._connections), connection.opened_ns)
        return connection

    def read(self, admitting: bool) -> Iterator[list[Input]]:
        """Yield what has arrived as runs of inputs, from each session in turn and up to a cap."""
        self.has_backlog, self.wake_ns = False, NEVER_NS
        now_ns = self._time.now_ns
        for peer in self.connected:
            if peer.watch and (changed := peer.watch.take_backed_up()):
                yield changed
        for peer in self.connected[:]:
            yield from self._read(peer, now_ns)
        if self.acceptor.pending and admitting:
            if now_ns >= self._timers_ns:  # A Logon may be waiting for a connection whose time is up.
                yield from self._run_timers(now_ns)
            for peer, connection, data in self.acceptor.admit(self._peers, now_ns):
                peer.attach(
                    connection, self._registry.dialect_of(peer.login), self.config, self._time.stamp_ns
                )
                peer.session.accept(now_ns)
                peer.session.receive(data)
                self.connected.append(peer)
                yield from self._read(peer, now_ns)
                self._timers_ns = now_ns
            self.wake_ns = min([self.wake_ns, *(each.deadline_ns for each in self.acceptor.pending.values())])
        if now_ns >= self._timers_ns:
            yield from self._run_timers(now_ns)
        if len(self.connected) > 1:
            self.connected.append(self.connected.pop(0))  # So that no session is always read first.

    def read_ahead(self, until_ns: int) -> Iterator[list[Input]]:
        """Yield runs of the busy messages alone, a run from each session in turn, up to a turn's cap.

        Any other message waits for `read`, since it may need the journal or queue bytes on a connection.
        """
        now_ns, per_second = self._time.now_ns, self.config.limits.messages_per_second
        waiting = deque((peer, RUNS_A_TURN) for peer in self.connected)
        while waiting:
            peer, runs = waiting.popleft()
            connection, throttle = peer.connection, peer.throttle
            assert connection
            if connection.closed or not peer.session.has_input or self._engine.must_wait(peer.id):
                continue
            if throttle.peak_due_ns and now_ns >= throttle.peak_due_ns:
                continue
            if run := self._ingress.read_run(peer, throttle.allowance(per_second, now_ns)):
                connection.wants_input = not (peer.session.has_input or connection.hung_up)
                yield run
                peer.keep_log(self._time.stamp_ns)
                if self._clock() > until_ns:
                    return
                if runs > 1:
                    waiting.append((peer, runs - 1))

    def _read(self, peer: Peer, now_ns: int) -> Iterator[list[Input]]:
        session, connection, throttle = peer.session, peer.connection, peer.throttle
        assert connection
        session.clock_lead_ns = self.clock_lead_ns
        if throttle.peak_due_ns and now_ns >= throttle.peak_due_ns:
            yield [PeakMeasured(peer.id, throttle.take_peak())]
        if session.resend_range and connection.has_room and now_ns >= peer.resend_at_ns:
            started_ns = self._clock()
            peer.resend(self._journal, self._delivery_of_resend, now_ns)
            peer.resend_at_ns = started_ns + _JOURNAL_READ_SHARE * (self._clock() - started_ns)
        closed = None
        if session.has_input and not connection.closed:
            allowance = throttle.allowance(self.config.limits.messages_per_second, now_ns)
            if allowance > 0 and not self._engine.must_wait(peer.id):
                closed = yield from self._ingress.read(peer, allowance)
                self.has_backlog |= session.has_input
                if not session.logged_on:
                    self._timers_ns = now_ns
            elif allowance > 0 and self._engine.has_backlog:  # This turn may end the work that it waits for.
                self.wake_ns = now_ns
            else:
                self.wake_ns = min(self.wake_ns, (now_ns // SECOND_NS + 1) * SECOND_NS)
        if peer.watch and (finished := peer.watch.take_resends_finished(session, now_ns)):
            yield finished
        if session.confirmed_below:
            self._confirm(peer, now_ns)
        if closed:
            yield self._detach(peer, closed.reason)
        elif connection.closed or (connection.hung_up and not session.has_input):
            yield self._detach(peer, "the connection ended")
        else:
            connection.wants_input = not (session.has_input or connection.hung_up)
            if peer.outbox.backlog and now_ns >= peer.backlog_at_ns and connection.has_room:
                self._read_backlog(peer)
            if peer.outbox.held and connection.has_room:
                peer.send_held(now_ns)
            if now_ns >= peer.confirm_at_ns:
                peer.ask_for_confirmation(now_ns)

    def _confirm(self, peer: Peer, now_ns: int) -> None:
        """What the peer has read was delivered, though a crash may have lost the record of that."""
        if keys := peer.take_confirmation(now_ns):
            self._on_delivered(Delivered(keys, now_ns))

    def _read_backlog(self, peer: Peer) -> None:
        if peer.can_read_backlog and peer.outbox.make_room():
            started_ns = self._clock()
            peer.outbox.read_backlog(self._journal, min(BYTES_A_TURN, self.config.limits.outbox_bytes) // 2)
            peer.backlog_at_ns = started_ns + _JOURNAL_READ_SHARE * (self._clock() - started_ns)

    def _run_timers(self, now_ns: int) -> Iterator[list[Input]]:
        """Run the heartbeats and the sessions' other timers. Traffic can only postpone them."""
        self._timers_ns = now_ns + SECOND_NS if self.connected else NEVER_NS
        for peer in self.connected[:]:
            session = peer.session
            session.tick(now_ns)
            if not session.connected:
                closed = yield from self._ingress.read(peer, 1)
                yield self._detach(peer, closed.reason if closed else "the session closed")
                continue
            self._timers_ns = min(self._timers_ns, session.deadline_ns or NEVER_NS)

    def log_out(self, peer: Peer, text: str) -> None:
        """Send a Logout. The connection ends when the peer replies, or its time to reply has passed."""
        if peer.connection:
            if peer.outbox.is_unconfirmed:
                # A peer answers a Logout even while it has a gap, so only this shows what it has read.
                peer.session.ask_for_confirmation(self._time.now_ns)
            peer.session.logout(text, self._time.now_ns)
            self._timers_ns = self._time.now_ns

    def log_out_at_once(self, peer: Peer, text: str) -> list[Input]:
        """Send a Logout and end the connection. Return what the rules must be told."""
        if not peer.connection:
            return []
        peer.session.logout(text, self._time.now_ns)
        self._timers_ns = self._time.now_ns
        return self._detach(peer, text)

    def _detach(self, peer: Peer, why: str) -> list[Input]:
        assert peer.connection
        was_on = peer.logged_on_ns is not None
        log("logged_off" if was_on else "logon_refused", session=peer.id, why=why)
        peer.session.reply_to_logout(self._time.now_ns)
        peer.stop_deferring()
        peer.queue_output()
        peer.connection.finish(self._time.now_ns)
        told: list[Input] = []
        if peer.watch:
            peer.watch.is_backed_up = False
            told += peer.watch.take_backed_up()
        peer.detach()
        self.connected.remove(peer)
        self._market_data.drop(peer)
        if peer.throttle.peak_due_ns:
            told.append(PeakMeasured(peer.id, peer.throttle.take_peak()))
        if was_on and not peer.dialect.read_only:
            told.append(LoggedOff(peer.id))
        return told

    def write(self) -> None:
        """The send stage: write what each socket takes. Everything that is queued has been committed."""
        now_ns = self._clock()
        keys: list[Delivery | str] = []
        wake_ns = min(self.wake_ns, self._timers_ns)
        for connection in self._connections:
            if connection.chunks:
                self.written_ns = now_ns
                self._write(connection, keys)
            if connection.close_by_ns and not connection.closed:
                if not connection.chunks or now_ns >= connection.close_by_ns:
                    connection.close()
                    wake_ns = now_ns  # A rollover or a stop may be waiting for it.
                wake_ns = min(wake_ns, connection.close_by_ns)
        for peer in self.connected:
            assert peer.connection
            if peer.watch:
                if peer.connection.holds_late_order(self._may_write):
                    self._cut(peer.connection, "timed_out_in_queue")
                peer.watch.is_backed_up = bool(peer.connection.chunks)
                wake_ns = min(wake_ns, peer.watch.wake_ns(now_ns))
            if peer.connection.closed:
                wake_ns = now_ns
            elif peer.connection.has_room:
                if peer.session.resend_range:
                    wake_ns = min(wake_ns, peer.resend_at_ns)
                if peer.outbox.held and peer.may_number:
                    wake_ns = now_ns
                elif peer.outbox.backlog and peer.can_read_backlog:
                    wake_ns = min(wake_ns, peer.backlog_at_ns)
            wake_ns = min(wake_ns, peer.confirm_at_ns)
            if peer.throttle.peak_due_ns:
                wake_ns = min(wake_ns, peer.throttle.peak_due_ns)
        self.wake_ns = now_ns if self.has_backlog else wake_ns
        if keys:
            self._on_delivered(Delivered(keys, now_ns))

    def _write(self, connection: FixConnection, keys: list[Delivery | str]) -> None:
        try:
            for chunk in connection.write(self._may_write):
                if connection.hung_up:
                    continue  # The peer has probably not read it, so it starts no deadline.
                keys += chunk.orders
                if chunk.messages and (peer := self._peers.get(chunk.owner)):
                    keys += peer.on_written(chunk.messages, self.written_ns)
        except OSError as error:
            self._cut(connection, "timed_out_in_queue" if isinstance(error, TimedOutInQueue) else None)
        if connection.queued_bytes > self.config.limits.send_queue_bytes:
            self._cut(connection, "send_queue_bytes")

    def _cut(self, connection: FixConnection, cause: str | None) -> None:
        if cause:
            self._telemetry.count("connections_cut", cause)
            who = connection.peer.id if connection.peer else "-"
            log("connection_cut", logging.WARNING, session=who, why=cause, queued=connection.queued_bytes)
        connection.close()

    def _delivery_of_resend(self, order_id: str) -> Delivery | None:
        return self._engine.delivery_of_resend(order_id, max(self._time.now_ns, self._time.stamp_ns))

    def _may_write(self, order: Delivery) -> bool:
        return self._engine.may_deliver(order.key, self.written_ns)

    def close_all(self) -> None:
        for connection in self._connections:
            connection.close()
