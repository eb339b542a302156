"""The life of a session's connection: logging on, staying alive, and logging out."""

from collections import deque
from collections.abc import Callable
from enum import Enum, auto

from linkage.fix.encoding import fields
from linkage.fix.events import Closed, Event, LogoutReceived, SessionLoggedOn
from linkage.fix.framing import Framer
from linkage.fix.gaps import HANDLED, SequenceGap
from linkage.fix.message import Message
from linkage.fix.sending import Sender
from linkage.fix.settings import SessionSettings
from linkage.fix.timestamps import SECOND_NS

MAX_HEARTBEAT_SECONDS = 3600
# In heartbeat intervals, as QuickFIX has them.
_TEST_AFTER = 1.2
_CLOSE_AFTER = 2.4
# How long a ResendRequest may bring nothing before it is made again.
_ASK_AGAIN_NS = 30 * SECOND_NS
_MOST_CONFIRMATIONS_AWAITED = 16
# How long the reply to a Logout waits for a confirmation. QuickFIX waits two seconds for that reply.
LOGOUT_REPLY_WAIT_NS = SECOND_NS * 2 // 5


class LinkState(Enum):
    OFFLINE = auto()
    AWAITING_LOGON = auto()  # We accepted the connection.
    LOGON_SENT = auto()  # We made the connection.
    ACTIVE = auto()
    LOGOUT_SENT = auto()
    LOGOUT_RECEIVED = auto()  # Our reply waits for a confirmation.


class Link(Sender):
    def __init__(self, settings: SessionSettings, next_in: int = 1, next_out: int = 1) -> None:
        super().__init__(settings, next_out)
        self.next_in = next_in
        # The peer has read every lower number. The owner takes this, and sets it to 0.
        self.confirmed_below = 0
        # The owner sets this if it keeps messages until the peer is known to have read them.
        self.has_unconfirmed: Callable[[], bool] = lambda: False
        self._events: deque[Event] = deque()
        self._heartbeat_ns = 0
        self._last_received_ns = 0
        self._give_up_ns = 0  # We wait until then for the peer's part of a logon or a logout.
        self._logout_reason = ""
        self._state = LinkState.OFFLINE
        self._testing = False  # A TestRequest of ours is unanswered.
        self._go_offline()

    @property
    def connected(self) -> bool:
        return self._state is not LinkState.OFFLINE

    @property
    def owes_logout_reply(self) -> bool:
        return self._state is LinkState.LOGOUT_RECEIVED

    def accept(self, now_ns: int) -> None:
        """Take a new connection, whose first message must be the peer's Logon."""
        self._start(LinkState.AWAITING_LOGON, now_ns)

    def connect(self, now_ns: int, reset: bool = False) -> None:
        """Send our Logon on a new connection. With `reset`, both numbers start again at 1."""
        self._start(LinkState.LOGON_SENT, now_ns)
        self._asked_for_reset = reset or self.settings.reset_on_logon
        if self._asked_for_reset:
            self.reset()
        self._send_logon(self.settings.heartbeat_seconds, self._asked_for_reset, now_ns)

    def logout(self, text: str, now_ns: int) -> None:
        """Send a Logout. `Closed` follows the peer's reply, or `logout_seconds`."""
        if self._state is LinkState.ACTIVE:
            self._send_admin("5", fields((58, text)), now_ns)
            self._state, self.logged_on = LinkState.LOGOUT_SENT, False
            self._give_up_ns = now_ns + round(self.settings.logout_seconds * SECOND_NS)
            self._logout_reason = text or "logged out"
        elif self._state in (LinkState.AWAITING_LOGON, LinkState.LOGON_SENT):
            self._close(text or "logged out")
        else:
            self.reply_to_logout(now_ns)

    def reply_to_logout(self, now_ns: int) -> None:
        """Send the reply that the peer's Logout still waits for, if it does, and close."""
        if self.owes_logout_reply:
            self._send_admin("5", "", now_ns)
            self._close(self._logout_reason)

    def test_request(self, request_id: str, now_ns: int) -> None:
        """Send a TestRequest. The Heartbeat that answers it is given to the owner, as a `Message`."""
        if self.logged_on:
            self._awaited_tests.add(request_id)
            self._send_admin("1", fields((112, request_id)), now_ns)

    def ask_for_confirmation(self, now_ns: int) -> None:
        """Send a TestRequest whose answer sets `confirmed_below`, since a peer answers only in sequence."""
        if self.logged_on:
            request_id = (
                f"READ-{self.next_out}-{now_ns // 1_000_000}"  # the time tells it from one before a reset
            )
            self._confirmations[request_id] = self.next_out
            if len(self._confirmations) > _MOST_CONFIRMATIONS_AWAITED:
                del self._confirmations[next(iter(self._confirmations))]
            self._send_admin("1", f"112={request_id}\x01", now_ns)

    def disconnected(self) -> None:
        """The socket is gone. Nothing that was read from it, or meant for it, reaches the next one."""
        self._go_offline()
        self._output.clear()
        self._events.clear()

    def reset(self) -> None:
        """Start both numbers again at 1."""
        self.next_in = self.next_out = 1
        self.confirmed_below = 0
        self._confirmations.clear()
        self.resend_range = None
        self._gap = SequenceGap(self.settings)

    @property
    def deadline_ns(self) -> int | None:
        """When `tick` next has something to do."""
        if self._state is not LinkState.ACTIVE:
            return self._give_up_ns if self.connected else None
        deadlines = [self._gap.progress_ns + _ASK_AGAIN_NS] if self._gap.highest_seen else []
        if self._heartbeat_ns and self._testing:
            deadlines.append(self._silent_until_ns(_CLOSE_AFTER))
        elif self._heartbeat_ns:
            deadlines += [self._silent_until_ns(_TEST_AFTER), self._last_sent_ns + self._heartbeat_ns]
        return min(deadlines, default=None)

    def tick(self, now_ns: int) -> None:
        """Let time pass. Read what has arrived first, so that the peer is not blamed for our delay."""
        deadline_ns = self.deadline_ns
        if deadline_ns is None or now_ns < deadline_ns:
            return
        if self._state is LinkState.LOGOUT_SENT:
            self._close(self._logout_reason)
        elif self.owes_logout_reply:
            self.reply_to_logout(now_ns)
        elif self._state is not LinkState.ACTIVE:
            self._close(f"no Logon within {self.settings.logon_seconds:g} s")
        elif self._gap.highest_seen and now_ns >= self._gap.progress_ns + _ASK_AGAIN_NS:
            self._request_resend(now_ns)
        elif self._testing:
            self._close("no answer to a TestRequest")
        elif now_ns >= self._silent_until_ns(_TEST_AFTER):
            # If we ourselves were held up, the peer still gets its full time to answer.
            self._last_received_ns = now_ns - round(self._heartbeat_ns * _TEST_AFTER)
            self._testing = True
            self._send_admin("1", "112=TEST\x01", now_ns)
        else:
            self._send_admin("0", "", now_ns)

    def _on_logon(self, logon: Message, now_ns: int) -> bool:
        """Answer a Logon whose header is in order. Returns whether the session is now active."""
        wants_reset = logon.get(141) == "Y"
        is_reply = self._state is LinkState.LOGON_SENT
        reset = wants_reset or (self._state is LinkState.AWAITING_LOGON and self.settings.reset_on_logon)
        if fault := self._logon_fault(logon, 1 if reset else self.next_in):
            self._abort(fault, now_ns)
            return False
        if not is_reply:
            if reset:
                self.reset()
            self._answer_logon(logon, wants_reset, now_ns)
        elif wants_reset and not self._asked_for_reset:
            # The acceptor has reset on its own, and counts our Logon as number 1.
            self.reset()
            self.next_out = 2
        self._state, self.logged_on = LinkState.ACTIVE, True
        self._events.append(SessionLoggedOn(reset or (is_reply and self._asked_for_reset)))
        return True

    def _answer_logon(self, logon: Message, wants_reset: bool, now_ns: int) -> None:
        """With NextExpectedMsgSeqNum(789), each side resends what the other lacks without being asked."""
        if 789 not in logon:
            self._send_logon(int(logon[108]), wants_reset, now_ns)
            return
        logon_number = self.next_out
        self._send_logon(int(logon[108]), wants_reset, now_ns, self.next_in + (logon.seq == self.next_in))
        if int(logon[789]) < logon_number:
            self._owe(int(logon[789]), logon_number)  # The last gap fill passes over our Logon.
        if logon.seq > self.next_in:
            self._gap.hold(logon.seq, HANDLED)
            self._gap.requested(now_ns)

    def _logon_fault(self, logon: Message, expected: int) -> str | None:
        if logon.problem:
            return logon.problem.text
        if self._state in (LinkState.LOGOUT_SENT, LinkState.LOGOUT_RECEIVED):
            return self._logout_reason
        if logon[98] != "0":
            return "EncryptMethod(98) must be 0"
        if not 0 <= int(logon[108]) <= MAX_HEARTBEAT_SECONDS:
            return f"HeartBtInt(108) must be from 0 to {MAX_HEARTBEAT_SECONDS}"
        if 789 in logon and int(logon[789]) < 1:
            return "NextExpectedMsgSeqNum(789) must be 1 or more"
        if logon.get(141) == "Y":
            return None if logon.seq == 1 else "A Logon with ResetSeqNumFlag(141) must have MsgSeqNum 1"
        if self._state is LinkState.ACTIVE:
            return "Already logged on"
        if logon.seq < expected:
            return too_low(expected, logon.seq)
        if int(logon.get(789, "0")) > self.next_out:
            return f"NextExpectedMsgSeqNum(789) too high, expecting {self.next_out} or less but received {logon[789]}"
        return None

    def _on_logout(self, logout: Message, now_ns: int) -> None:
        """A Logout does not show what the peer has read, so a TestRequest goes ahead of the reply if that matters."""
        if in_sequence := logout.seq == self.next_in:
            self.next_in += 1
        if self._state is LinkState.LOGOUT_SENT:
            self._close(self._logout_reason)
            return
        has_just_confirmed = self.confirmed_below == self.next_out - 1
        if asks := in_sequence and self.logged_on and self.has_unconfirmed() and not has_just_confirmed:
            self.ask_for_confirmation(now_ns)
            self._give_up_ns = now_ns + LOGOUT_REPLY_WAIT_NS
            self._events.append(LogoutReceived())
        self._state, self.logged_on = LinkState.LOGOUT_RECEIVED, False
        self._logout_reason = "the peer logged out" + (f": {logout[58][:200]}" if logout.get(58) else "")
        if not asks:
            self.reply_to_logout(now_ns)

    def _on_confirmation(self, request_id: str, now_ns: int) -> None:
        self.confirmed_below = self._confirmations.pop(request_id)
        if self.confirmed_below > max(self._confirmations.values(), default=0):  # It answers the latest.
            self.reply_to_logout(now_ns)

    def _send_logon(
        self, heartbeat_seconds: int, reset: bool, now_ns: int, next_expected: int | None = None
    ) -> None:
        self._heartbeat_ns = heartbeat_seconds * SECOND_NS
        flag = "Y" if reset else None
        body = fields(
            (98, 0),
            (108, heartbeat_seconds),
            (141, flag),
            (789, next_expected),
            (554, self.settings.password),
        )
        self._send_admin("A", body, now_ns)

    def _request_resend(self, now_ns: int) -> None:
        self._gap.requested(now_ns)
        self._send_admin("2", f"7={self.next_in}\x0116=0\x01", now_ns)

    def _silent_until_ns(self, intervals: float) -> int:
        return self._last_received_ns + round(self._heartbeat_ns * intervals)

    def _start(self, state: LinkState, now_ns: int) -> None:
        self.disconnected()
        self._state = state
        self._last_received_ns = now_ns
        self._give_up_ns = now_ns + round(self.settings.logon_seconds * SECOND_NS)

    def _abort(self, text: str, now_ns: int) -> None:
        """Send a Logout with the reason, and close without waiting for a reply."""
        if self._state is not LinkState.LOGOUT_SENT:
            self._send_admin("5", fields((58, text)), now_ns)
        self._close(text)

    def _close(self, reason: str) -> None:
        self._go_offline()
        self._events.append(Closed(reason))

    def _go_offline(self) -> None:
        self._state, self.logged_on = LinkState.OFFLINE, False
        self._framer = Framer(self.settings.max_message_bytes)
        self._ahead: list[Message | None] = []  # It holds one frame that is parsed, but not yet taken.
        self._gap = SequenceGap(self.settings)
        self.resend_range = None
        self._testing = False
        self._awaited_tests: set[str] = set()
        # It has the sequence number of each TestRequest that asks for a confirmation.
        self._confirmations: dict[str, int] = {}
        self._asked_for_reset = False


def too_low(expected: int, received: int) -> str:
    return f"MsgSeqNum too low, expecting {expected} but received {received}"
