"""A FIX session with no I/O: bytes and time go in; messages and bytes come out.

The owner calls `receive` with what the socket gave, `next_event` to get application messages, `send` to number its
own, `take_output` for the bytes to write, and `tick` when `deadline_ns` comes. The class is built in three layers:
`Sender` numbers what goes out, `Link` adds logging on, heartbeats and logging out, and `Session` adds what comes in.

An inbound message is framed, parsed and validated, and then its MsgSeqNum is compared with `next_in`. If they are
equal, it is acted on. If it is higher, it is held, and one ResendRequest asks for the gap. If it is lower, it is
dropped as a duplicate if flagged PossDup, and otherwise it ends the session. A garbled frame is ignored, so the
next good one shows a gap. An invalid message gets a Reject, and uses up its number. Logon, Logout, ResendRequest
and a SequenceReset that is no gap fill are acted on at once, whatever gap is open.

The session stores nothing. The owner takes each message with `take_log`, keeps the two numbers, and serves
`resend_range` from its own store. That lets the hub commit them with the orders, before any byte is written.
"""

from collections.abc import Callable
from itertools import islice
from typing import Any

from linkage.fix.dictionary import ADMIN_TYPES
from linkage.fix.encoding import fields
from linkage.fix.events import Event
from linkage.fix.gaps import HANDLED
from linkage.fix.link import Link, LinkState, too_low
from linkage.fix.message import Message, MessageFault, RejectReason
from linkage.fix.parser import Parser
from linkage.fix.settings import SessionSettings
from linkage.fix.timestamps import SECOND_NS, parse_timestamp

FRAMES_PER_CALL = 64  # The limit keeps a flood of heartbeats or garbage from holding up the caller.
_REJECTIONS = ("3", "j")

RunReader = Callable[..., int]  # `read` of a compiled `Reader`.


class Session(Link):
    """One peer's session, across connections. To restore it, give the two sequence numbers."""

    def __init__(self, settings: SessionSettings, next_in: int = 1, next_out: int = 1) -> None:
        super().__init__(settings, next_in, next_out)
        self.garbled_count = 0
        # It counts the frames of every kind that were handled, so that an owner can ration them.
        self.frame_count = 0
        self._parser = Parser(settings.dictionary)
        self._inbound_log: list[bytes] = []
        self._tolerance_ns = round(settings.clock_tolerance_seconds * SECOND_NS)

    @property
    def buffered_bytes(self) -> int:
        return self._framer.buffered_bytes

    @property
    def has_gap(self) -> bool:
        """Whether we wait for the peer to resend."""
        return self.next_in <= self._gap.highest_seen

    @property
    def has_input(self) -> bool:
        """Whether `next_event` has more to do without another `receive`."""
        if self._events or self._ahead or self._framer.has_input:
            return True
        return self._gap.highest_seen > 0 and self._gap.has_work(self.next_in)

    @property
    def has_traffic(self) -> bool:
        """Whether `take_log` or `take_output` would give anything."""
        return bool(self._inbound_log or self._outbound_log or self._output)

    def receive(self, data: bytes) -> None:
        """Buffer bytes from the socket, for `next_event`."""
        if self._state is not LinkState.OFFLINE:
            self._framer.feed(data)

    def take_log(self) -> tuple[list[bytes], list[tuple[int, bytes]]]:
        """Every message read, and every one newly numbered, since the last call. Passwords are masked."""
        log = self._inbound_log, self._outbound_log
        self._inbound_log, self._outbound_log = [], []
        return log

    def next_event(self, now_ns: int, most_frames: int = FRAMES_PER_CALL) -> Event | None:
        """Work through the input as far as the next thing that the owner must see."""
        events = self._events
        last_frame = self.frame_count + most_frames
        while not events and self.frame_count < last_frame:
            if self._gap.highest_seen and self._work_on_gap(now_ns):
                self.frame_count += 1
                continue
            if self._ahead:
                message = self._ahead.pop()
            elif (raw := self._framer.next_frame()) is not None:
                message = self._parser.parse(raw) if raw else None
            else:
                return None
            self.frame_count += 1
            if message is None:
                self.garbled_count += 1
                if self._state in (LinkState.AWAITING_LOGON, LinkState.LOGON_SENT):
                    self._close("the first message is garbled")
                continue
            self._inbound_log.append(message.raw)
            self._last_received_ns, self._testing = now_ns, False
            if self.logged_on and message.type not in ADMIN_TYPES and self._is_in_order(message, now_ns):
                self.next_in += 1
                return message
            self._on_message(message, now_ns)
        return events.popleft() if events else None

    def next_messages(self, now_ns: int, types: frozenset[str], most: int) -> list[Message]:
        """Return what `next_event` would give, for as long as that is a message of one of these types."""
        messages: list[Message] = []
        if self._events or self._ahead or self._gap.highest_seen or not self.logged_on:
            return messages
        for raw in islice(iter(self._framer.next_frame, None), most):
            message = self._parser.parse(raw) if raw else None
            if message is None or message.type not in types or not self._is_in_order(message, now_ns):
                self._ahead.append(message)
                break
            self.next_in += 1
            self._inbound_log.append(message.raw)
            messages.append(message)
        if messages:
            self.frame_count += len(messages)
            self._last_received_ns, self._testing = now_ns, False
        return messages

    def next_decoded(self, now_ns: int, read: RunReader, most: int) -> list[Any]:
        """Do as `next_messages` does, but with a compiled reader, which also decodes each message.

        It stops at the first message that is not usual, and leaves that one unread.
        """
        decoded: list[Any] = []
        if self._events or self._ahead or self._gap.highest_seen or not self.logged_on:
            return decoded
        if unread := self._framer.unread():
            settings = self.settings
            position = read(
                *unread,
                most,
                self.next_in,
                settings.their_id,
                settings.our_id,
                now_ns - self._tolerance_ns - self.clock_lead_ns,
                now_ns + self._tolerance_ns,
                settings.max_message_bytes,
                decoded,
                self._inbound_log,
            )
            if decoded:
                self._framer.move_to(position)
                self.next_in += len(decoded)
                self.frame_count += len(decoded)
                self._last_received_ns, self._testing = now_ns, False
        return decoded

    def _is_in_order(self, message: Message, now_ns: int) -> bool:
        return (
            message.seq == self.next_in
            and message.problem is None
            and 43 not in message
            and self._header_problem(message, now_ns) is None
        )

    def _work_on_gap(self, now_ns: int) -> bool:
        """Take a held message whose turn has come, or ask for what is missing. True if one was taken."""
        raw = self._gap.take(self.next_in, now_ns)
        if raw is None:
            if self._gap.needs_request(self.next_in):
                self._request_resend(now_ns)
            return False
        if raw != HANDLED and (message := self._parser.parse(raw)) is not None:
            self._on_expected(message, now_ns)
        else:
            self.next_in += 1
        return True

    def _header_problem(self, message: Message, now_ns: int) -> MessageFault | None:
        """What is wrong with a valid message's version, addresses or time. Any of these ends the session."""
        settings = self.settings
        if message[8] != self._begin_string:
            return MessageFault(
                RejectReason.VALUE_IS_INCORRECT, f"BeginString must be {self._begin_string}", 8
            )
        if message[49] != settings.their_id or message[56] != settings.our_id:
            text = f"SenderCompID must be {settings.their_id} and TargetCompID {settings.our_id}"
            return MessageFault(RejectReason.COMP_ID_PROBLEM, text)
        # While the owner's time is ahead of the machine's, either may be the right one.
        age_ns = now_ns - parse_timestamp(message[52])
        if not -self._tolerance_ns <= age_ns <= self._tolerance_ns + self.clock_lead_ns:
            text = f"SendingTime is more than {settings.clock_tolerance_seconds:g} s from our clock, in UTC"
            text += f": it is {message[52]}, and our clock reads {self._sending_time(now_ns)}"
            return MessageFault(RejectReason.SENDING_TIME_ACCURACY_PROBLEM, text)
        return None

    def _on_message(self, message: Message, now_ns: int) -> None:
        has_header = message.problem is None or self._has_sound_header(message)
        fatal = self._header_problem(message, now_ns) if has_header else None
        if self._state in (LinkState.AWAITING_LOGON, LinkState.LOGON_SENT):
            self._on_first(message, fatal if has_header else message.problem, now_ns)
        elif message.seq < 0:
            self._abort("MsgSeqNum(34) is missing, or is no number", now_ns)
        elif fatal:
            if message.seq == self.next_in:
                self.next_in += 1
            if fatal.tag != 8:
                self._refuse(message, fatal, now_ns)
            self.logout(fatal.text, now_ns)
        elif message.type == "5":
            self._on_logout(message, now_ns)
        elif self.owes_logout_reply and message.type not in ADMIN_TYPES:
            # The peer has left, so this keeps its number, and is asked for after the next Logon.
            self.reply_to_logout(now_ns)
        elif message.type == "A" and (message.get(141) == "Y" or message.get(43) != "Y"):
            if self._on_logon(message, now_ns):
                self._count_handled(message, now_ns)
        elif message.type == "2" and message.problem is None:
            # Served whatever its number, or two sides that both miss something would wait for ever.
            self._on_resend_request(message, now_ns)
            self._count_handled(message, now_ns)
        elif message.type == "4" and message.get(123) != "Y":
            self._on_sequence_reset(message, now_ns)
        elif message.seq > self.next_in:
            self._hold(message.seq, message.raw, now_ns)
        elif message.seq == self.next_in:
            self._on_expected(message, now_ns)
        elif message.get(43) != "Y":
            self._abort(too_low(self.next_in, message.seq), now_ns)
        elif message.problem is None:
            self._passes_as_duplicate(message, now_ns)

    def _has_sound_header(self, message: Message) -> bool:
        sending_time = self.settings.dictionary.fields[52].format
        return bool(message.get(49) and message.get(56) and sending_time.fullmatch(message.get(52, "")))

    def _on_first(self, message: Message, header_problem: MessageFault | None, now_ns: int) -> None:
        if message.type == "5" and self._state is LinkState.LOGON_SENT:
            # Its number is not counted: a refusal may come from outside the session.
            self._close(f"the Logon was refused: {message.get(58, 'no reason was given')[:200]}")
        elif message.type != "A":
            self._close("the first message is not a Logon")
        elif header_problem and self.settings.peer_is_proved:
            self._abort(header_problem.text, now_ns)
        elif header_problem:
            self._close(header_problem.text)
        elif self._on_logon(message, now_ns):
            self._count_handled(message, now_ns)

    def _on_expected(self, message: Message, now_ns: int) -> None:
        self.next_in += 1
        if message.type in _REJECTIONS:
            self._events.append(message)
        elif message.problem:
            self._refuse(message, message.problem, now_ns)
        elif message.get(43) == "Y" and not self._passes_as_duplicate(message, now_ns):
            return
        elif message.type == "1":
            self._send_admin("0", fields((112, message[112])), now_ns)
        elif message.type == "0" and message.get(112) in self._confirmations:
            self._on_confirmation(message[112], now_ns)
        elif message.type == "0" and message.get(112) in self._awaited_tests:
            self._awaited_tests.remove(message[112])
            self._events.append(message)
        elif message.type == "4":
            self._on_sequence_reset(message, now_ns)
        elif message.type not in ADMIN_TYPES:
            self._events.append(message)

    def _passes_as_duplicate(self, message: Message, now_ns: int) -> bool:
        """Check a PossDup's OrigSendingTime. Some engines leave it out of gap fills."""
        if message.type == "4":
            return True
        if 122 not in message:
            text = "Required tag missing: OrigSendingTime(122), since PossDupFlag is Y"
            self._refuse(message, MessageFault(RejectReason.REQUIRED_TAG_MISSING, text, 122), now_ns)
            return False
        # In whole seconds, since an engine may write the two with different precision.
        if message[122][:17] > message[52][:17]:
            text = "OrigSendingTime(122) is later than SendingTime(52)"
            self._refuse(message, MessageFault(RejectReason.SENDING_TIME_ACCURACY_PROBLEM, text), now_ns)
            self.logout(text, now_ns)
            return False
        return True

    def _on_sequence_reset(self, message: Message, now_ns: int) -> None:
        if message.problem:
            self._refuse(message, message.problem, now_ns)
        elif int(message[36]) < self.next_in:
            text = f"NewSeqNo(36) is {message[36]}, but {self.next_in} is expected and numbers only rise"
            self._refuse(message, MessageFault(RejectReason.VALUE_IS_INCORRECT, text), now_ns)
        else:
            self.next_in = int(message[36])

    def _on_resend_request(self, request: Message, now_ns: int) -> None:
        first, last, last_sent = int(request[7]), int(request[16]), self.next_out - 1
        last = min(last or last_sent, last_sent)
        if 0 < first <= last:
            self._owe(first, last)
        else:
            text = f"Cannot resend {first} to {request[16]}: we have sent 1 to {last_sent}"
            self._refuse(request, MessageFault(RejectReason.VALUE_IS_INCORRECT, text, 7), now_ns)

    def _count_handled(self, message: Message, now_ns: int) -> None:
        """Count a message that was acted on without waiting for its turn."""
        if message.seq == self.next_in:
            self.next_in += 1
        elif message.seq > self.next_in:
            self._hold(message.seq, HANDLED, now_ns)

    def _hold(self, seq: int, raw: bytes, now_ns: int) -> None:
        self._gap.hold(seq, raw)
        if self._gap.needs_request(self.next_in):
            self._request_resend(now_ns)

    def _refuse(self, message: Message, problem: MessageFault, now_ns: int) -> None:
        """Send a Reject, but never for a rejection: two engines could go on for ever."""
        if message.type not in _REJECTIONS:
            self._reject(message, problem, now_ns)
