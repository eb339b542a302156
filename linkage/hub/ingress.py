"""The read and decode stages: they take what one session has buffered, and give runs of inputs."""

from collections.abc import Callable, Generator
from functools import partial

from linkage.fix.events import Closed, LogoutReceived, SessionLoggedOn
from linkage.fix.message import Message
from linkage.hub.egress import Egress
from linkage.hub.logs import log
from linkage.hub.market_data import MarketDataPublisher
from linkage.hub.sessions.peer import Peer
from linkage.hub.telemetry import Telemetry
from linkage.hub.turn_time import TurnTime
from linkage.market.calendar import SECOND_NS
from linkage.rules.model.inputs import Input, LoggedOff, LoggedOn, Quotes, RecoveryRequest, Unreadable
from linkage.rules.model.outputs import Refused
from linkage.rules.model.reasons import REASONS
from linkage.store.errors import StoreError
from linkage.store.journal import Journal
from linkage.wire import tags
from linkage.wire.inbound import REJECTIONS, decode
from linkage.wire.outbound import routed_id
from linkage.wire.values import cut_id

MESSAGES_A_TURN = 256
TIME_A_TURN_NS = SECOND_NS // 50  # A session whose messages have taken this long waits for the next turn.
_MESSAGES_A_RUN = 64  # The clock is read between two runs.
RUNS_A_TURN = MESSAGES_A_TURN // _MESSAGES_A_RUN


def _unreadable(peer: Peer, message: Message, reason: str, text: str) -> Unreadable:
    request_id = cut_id(message[tags.MD_REQ_ID]) if message.type == "V" else None
    return Unreadable(peer.id, message.seq, False, message.type, reason, text, request_id)


def _set_aside(peer: Peer, message: Message) -> list[Input]:
    """Refuse a message that made the hub raise. A rejection is never answered."""
    if message.type in REJECTIONS:
        return []
    return [_unreadable(peer, message, "set_aside", REASONS["set_aside"].meaning)]


def _move_to_hub_time(run: list[Input], lead_ns: int, now_ns: int) -> None:
    """Move each TransactTime forward by the lead of the hub's time over the machine's.

    Otherwise each order would look stale, and each trade would be judged against older quotes.
    """
    for input in run:
        if transact_ns := getattr(input, "transact_ns", None):
            setattr(input, "transact_ns", min(transact_ns + lead_ns, max(transact_ns, now_ns)))  # noqa: B010


class Ingress:
    def __init__(
        self,
        time: TurnTime,
        egress: Egress,
        market_data: MarketDataPublisher,
        journal: Journal,
        clock: Callable[[], int],
        telemetry: Telemetry,
    ) -> None:
        self._time = time
        self._egress = egress
        self._market_data = market_data
        self._journal = journal
        self._clock = clock
        self._telemetry = telemetry

    def read(self, peer: Peer, allowance: int) -> Generator[list[Input], None, Closed | None]:
        """Yield runs of inputs, and return how the session has closed, if it has.

        The caller decides and encodes each run before it asks for the next. So the answer to a TestRequest
        follows the answers to all that came before it.
        """
        session, now_ns = peer.session, self._time.now_ns
        closed = None
        # Heartbeats and garbage count too, or a gateway could hide any amount of work between its orders.
        last_frame = session.frame_count + min(allowance, MESSAGES_A_TURN)
        in_runs = self._reads_in_runs(peer)
        count = 0
        until_ns = self._clock() + TIME_A_TURN_NS
        while most := min(last_frame - session.frame_count, _MESSAGES_A_RUN):
            if count and self._clock() >= until_ns:
                break
            if in_runs and (run := self._decode_run(peer, most)):
                count += len(run)
                yield run
                if not session.has_input:
                    break
                if len(run) == most:
                    continue
            event = session.next_event(now_ns, last_frame - session.frame_count)
            if isinstance(event, Message):
                count += 1
                if run := self._take(peer, event):
                    yield run
                if event.type in REJECTIONS:  # It may have cost a search of the journal.
                    break
            elif isinstance(event, SessionLoggedOn):
                if self._log_on(peer, event.reset) and not peer.dialect.read_only:
                    yield [LoggedOn(peer.id)]
            elif isinstance(event, LogoutReceived):
                if not peer.dialect.read_only:
                    yield [LoggedOff(peer.id)]
            else:
                closed = event if isinstance(event, Closed) else None
                break
        if count and peer.dialect.measures_peaks:
            peer.throttle.count(count, now_ns)
        return closed

    def read_run(self, peer: Peer, allowance: int) -> list[Input]:
        """Take one run of the busy messages, if the session's buffer starts with any."""
        if allowance <= 0 or not self._reads_in_runs(peer):
            return []
        run = self._decode_run(peer, min(allowance, _MESSAGES_A_RUN))
        if run and peer.dialect.measures_peaks:
            peer.throttle.count(len(run), self._time.now_ns)
        return run

    def _reads_in_runs(self, peer: Peer) -> bool:
        """After a fault, messages are taken singly, so that the one which caused it can be passed over."""
        return bool(peer.dialect.read_in_runs) and not self._telemetry.set_aside

    def _decode_run(self, peer: Peer, most: int) -> list[Input]:
        """Decode the busy messages at the head of the session's buffer, into one input each."""
        session, now_ns, types = peer.session, self._time.now_ns, peer.dialect.read_in_runs
        if peer.run_reader is None:
            return self._decode(peer, session.next_messages(now_ns, types, most))
        run: list[Input] = []
        while True:
            usual = session.next_decoded(now_ns, peer.run_reader, most - len(run))
            if session.clock_lead_ns:
                _move_to_hub_time(usual, session.clock_lead_ns, now_ns)
            run += usual
            if len(run) == most or not session.has_input:
                return run
            # The Python path takes the message at which the compiled reader has stopped.
            if not (unusual := session.next_messages(now_ns, types, 1)):
                return run
            run += self._decode(peer, unusual)

    def _decode(self, peer: Peer, messages: list[Message]) -> list[Input]:
        dialect, run = peer.dialect, []
        routed = partial(self._routed_as, peer)
        for message in messages:
            try:
                run += decode(message, peer.id, routed, dialect.decoders, dialect.tidies_own_ids)
            except StoreError:
                raise
            except Exception as error:
                # Decoding changes no state, so only this message is lost.
                text = f"{error!r} on message {message.seq} from {peer.id}"
                self._telemetry.alarm("set_aside", text[:1000], trace=True)
                run += _set_aside(peer, message)
        if peer.session.clock_lead_ns:
            _move_to_hub_time(run, peer.session.clock_lead_ns, self._time.now_ns)
        return run

    def _take(self, peer: Peer, message: Message) -> list[Input]:
        """Decode one message, or serve it here if it is not for the rules."""
        key = peer.id, peer.generation, message.seq
        if key in self._telemetry.set_aside:
            return _set_aside(peer, message)
        if message.type == "V" and peer.dialect.takes_market_data:
            try:
                self._market_data.request(peer, message)
            except Exception:
                self._telemetry.set_aside.add(key)  # It comes again after the recovery.
                raise
        elif not peer.dialect.read_only:
            run = self._decode(peer, [message])
            # A quote that crosses an operator's Logout would be protected, though no order can reach it.
            return [each for each in run if not (peer.is_dismissed and isinstance(each, Quotes))]
        elif message.type == "UR" and peer.login.kind == "drop_copy":
            covers = tuple(dict.fromkeys(peer.login.participants))
            return [RecoveryRequest(peer.id, message.seq, message.is_resent, covers)]
        elif message.type not in REJECTIONS:
            text = f"A {peer.login.kind.replace('_', '-')} session is read-only"
            refused = _unreadable(peer, message, "not_permitted", text)
            self._egress.encode([Refused(peer.id, None, refused, refused.reason, text)])
        return []

    def _routed_as(self, peer: Peer, number: int) -> str | None:
        """Return the id of the order that the hub sent under this sequence number, if it sent one."""
        if number >= peer.session.next_out:
            return None
        stored, _ = self._journal.sent(peer.id, peer.generation, number, number)
        return routed_id(stored[0][1]) if stored else None

    def _log_on(self, peer: Peer, reset: bool) -> bool:
        """Return whether this is the connection's first Logon, and not a reset in mid-session."""
        assert peer.connection
        peer.on_logon(reset, self._time.now_ns, self._time.stamp_ns)
        log("logged_on", session=peer.id, address=peer.connection.host, reset=reset, owed=len(peer.outbox))
        self._telemetry.count("logons", peer.id)
        if is_first := peer.logged_on_ns is None:
            peer.logged_on_ns = self._time.now_ns
        return is_first
