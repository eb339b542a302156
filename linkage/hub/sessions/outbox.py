"""What the hub owes a session. It outlives connections, sequence numbers, days and restarts.

Neither a write to a socket nor the peer's Logout shows that it read anything. So a message is owed until the peer
answers a TestRequest that was sent after it. If the sequence numbers are reset before then, the message goes out
again under a new number, with PossResend.

Each message is journalled in the batch that adds it, so one that does not fit in memory can be read back from
there. A batch lists the messages that it added (`owed`) and the keys that left memory (`settled`), and a restart
rebuilds the outbox from those lists. Oldest first, the messages are in four groups:

    evicted    They have sequence numbers, and are only in the journal.
    numbered   They have sequence numbers, and are in memory.
    held       They wait in memory for a number.
    backlog    They wait in the journal for a number.

The journal serves every resend, so an evicted message is read back only after a reset of the numbers. Then the
whole outbox becomes backlog.
"""

from collections import OrderedDict, deque
from collections.abc import Iterator
from itertools import takewhile

from msgspec import Struct, msgpack
from msgspec.structs import replace

from linkage.fix.encoding import POSS_RESEND
from linkage.rules.model.inputs import Delivery
from linkage.store.batch import STATE_ONLY, Owed, SessionMark, Span
from linkage.store.journal import Journal

ENTRIES_A_STEP = 128  # One step reads this many journal entries, while a backlog is read back.


class OutboxMessage(Struct, array_like=True, gc=False):
    """A message that is not known to have been read. It is journalled, so a new field goes last."""

    key: int
    type: str
    body: str
    # The rules are told this once it is written, and it is then None. The journal's first format has text here.
    delivery: Delivery | str | None
    number: int = 0  # This is its sequence number since the last reset, or 0 while it is held.
    entry: int = 0  # This journal entry added it. It is 0 in the journal's first format.


_encode = msgpack.Encoder().encode
read_outbox_message = msgpack.Decoder(OutboxMessage).decode


def _flagged(body: str) -> str:
    return body if body.startswith(POSS_RESEND) or f"\x01{POSS_RESEND}" in body else POSS_RESEND + body


class OutboxChanges:
    """The changes to all outboxes since the last commit."""

    def __init__(self, last_entry: int) -> None:
        self.entry = last_entry + 1  # This journal entry will hold the changes.
        self.limit_bytes = 0  # Each outbox may keep this much in memory.
        self.last_key = 0
        self.owed: list[Owed] = []
        self.settled: list[int] = []

    def __bool__(self) -> bool:
        return bool(self.owed or self.settled)

    def take(self) -> tuple[list[Owed], list[int]]:
        """Call it exactly once for each batch."""
        taken = self.owed, self.settled
        self.owed, self.settled = [], []
        self.entry += 1
        return taken


class Outbox:
    """While any message waits for a number, new ones wait behind it, so that they go out in order."""

    def __init__(self, comp_id: str, changes: OutboxChanges, mark: SessionMark) -> None:
        self.evicted = mark.evicted
        self.numbered: OrderedDict[int, OutboxMessage] = OrderedDict()
        self.held: deque[OutboxMessage] = deque()
        self.backlog = mark.backlog
        self.size_bytes = 0  # It counts only the messages in memory.
        self._comp_id = comp_id
        self._changes = changes
        # This stands in for messages that name no entry.
        self._restored_entry = mark.owed_since_entry or changes.entry
        if last := mark.backlog or mark.evicted:
            changes.last_key = max(changes.last_key, last.last_key)

    def __len__(self) -> int:
        stored = sum(span.count for span in (self.evicted, self.backlog) if span)
        return len(self.numbered) + len(self.held) + stored

    def __iter__(self) -> Iterator[Owed]:
        """Yield the messages in memory, for a snapshot."""
        for message in (*self.numbered.values(), *self.held):
            yield Owed(message.key, self._comp_id, _encode(message))

    def mark(self, generation: int, next_in: int, next_out: int) -> SessionMark:
        if self.evicted:
            since_entry = self.evicted.entry
        elif self.size_bytes:
            since_entry = next(iter(self.numbered.values() or self.held)).entry or self._restored_entry
        else:
            since_entry = self.backlog.entry if self.backlog else 0
        return SessionMark(generation, next_in, next_out, since_entry, self.evicted, self.backlog)

    @property
    def is_unconfirmed(self) -> bool:
        return bool(self.numbered or self.evicted)

    def restore(self, message: OutboxMessage) -> None:
        if message.number:
            self.numbered[message.number] = message
        else:
            self.held.append(message)
        self.size_bytes += len(message.body) + 1  # One is added so that even an empty message counts.

    def add(self, type: str, body: str, delivery: Delivery | None, number: int) -> OutboxMessage:
        """The message gets `number` only if that is above 0, nothing waits for a number, and there is room."""
        changes = self._changes
        changes.last_key = key = changes.last_key + 1
        message = OutboxMessage(key, type, body, delivery, 0, changes.entry)
        if not self.backlog and (self.size_bytes < changes.limit_bytes or self.make_room()):
            if self.held or not number:
                return self._keep(message)
            # This is what `_keep` does with a numbered message. Every fill comes this way, so it saves the calls.
            message.number, self.numbered[number] = number, message
            self.size_bytes += len(body) + 1
            changes.owed.append(Owed(key, self._comp_id, _encode(message)))
            return message
        backlog = self.backlog or Span(changes.entry, key, key, 0)
        self.backlog = replace(backlog, last_key=key, count=backlog.count + 1)
        changes.owed.append(Owed(key, self._comp_id, _encode(message)))
        changes.settled.append(key)
        return message

    @property
    def can_make_room(self) -> bool:
        oldest = next(iter(self.numbered.values()), None)
        # The rules are still to be told of a delivery, and a message that names no entry cannot be read back.
        can_evict = oldest is not None and oldest.entry > 0 and not oldest.delivery
        return can_evict or self.size_bytes < self._changes.limit_bytes

    def make_room(self) -> bool:
        """Evict the oldest messages until memory is below its limit, and return whether it is."""
        while self.size_bytes >= self._changes.limit_bytes:
            if not self.can_make_room:
                return False
            _, message = self.numbered.popitem(last=False)
            self.size_bytes -= len(message.body) + 1
            self._changes.settled.append(message.key)
            span = self.evicted or Span(message.entry, message.key, message.key, 0, message.number)
            self.evicted = replace(
                span, last_key=message.key, count=span.count + 1, last_number=message.number
            )
        return True

    def number_next(self, number: int) -> OutboxMessage:
        """Give the oldest held message its sequence number."""
        message = self.held.popleft()
        self.size_bytes -= len(message.body) + 1
        message.number = number
        return self._keep(message)

    def read_backlog(self, journal: Journal, most_bytes: int) -> None:
        """Move the oldest messages of the backlog into memory, in one bounded step."""
        backlog, changes = self.backlog, self._changes
        assert backlog
        through = min(backlog.entry + ENTRIES_A_STEP, changes.entry - 1)
        next_entry, next_key, count = through + 1, backlog.first_key, backlog.count
        for number, owed in self._stored(journal, backlog.entry, through):
            if owed.key < next_key:
                continue  # A message is journalled again whenever its number changes.
            if most_bytes <= 0:
                next_entry = number
                break
            message = read_outbox_message(owed.message)
            message.number = 0
            if message.key <= backlog.resent_through_key:
                message.body = _flagged(message.body)
            self._keep(message)
            next_key, count, most_bytes = message.key + 1, count - 1, most_bytes - len(message.body)
        # A batch's removals are applied after its additions, so they must not name what has just come back.
        back = {message.key for message in self.held}
        changes.settled = [key for key in changes.settled if key not in back]
        if next_key > backlog.last_key:
            self.backlog = None
        else:
            self.backlog = replace(backlog, entry=next_entry, first_key=next_key, count=count)

    def _stored(self, journal: Journal, first: int, last: int) -> Iterator[tuple[int, Owed]]:
        for entry in journal.entries(first - 1, last, STATE_ONLY):
            for owed in entry.read_state().owed:
                if owed.participant == self._comp_id:
                    yield entry.number, owed

    def confirm(self, below_number: int) -> list[Delivery | str]:
        """Forget what the peer has read, and return the deliveries of which the rules were not yet told."""
        if self.evicted and self.evicted.last_number < below_number:
            self.evicted = None
        read = list(map(self.numbered.pop, list(takewhile(below_number.__gt__, self.numbered))))
        self.size_bytes -= sum([len(message.body) for message in read]) + len(read)
        self._changes.settled += [message.key for message in read]
        return [message.delivery for message in read if message.delivery]

    def hold_all(self) -> None:
        """After a reset of the numbers, hold everything to go out again under new ones, with PossResend."""
        messages = [*self.numbered.values(), *self.held]
        if self.evicted:
            last_key = messages[-1].key if messages else self.evicted.last_key
            last_key = self.backlog.last_key if self.backlog else last_key
            self.backlog = Span(self.evicted.entry, self.evicted.first_key, last_key, len(self))
            self._changes.settled += [message.key for message in messages]
            self.evicted, messages = None, []
        if self.backlog:
            self.backlog = replace(self.backlog, resent_through_key=self.backlog.last_key)
        self.numbered, self.held, self.size_bytes = OrderedDict(), deque(), 0
        for message in messages:
            body = _flagged(message.body)
            if message.number or body is not message.body:
                self._keep(replace(message, body=body, number=0))
            else:
                self.restore(message)

    def _keep(self, message: OutboxMessage) -> OutboxMessage:
        self.restore(message)
        self._changes.owed.append(Owed(message.key, self._comp_id, _encode(message)))
        return message
