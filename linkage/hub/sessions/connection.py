"""One FIX connection's queue of outgoing bytes. The queue ends with it, so none reaches the next."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import Protocol

from msgspec import Struct

from linkage.fix.session import Session
from linkage.hub.sessions.outbox import OutboxMessage
from linkage.market.calendar import SECOND_NS
from linkage.rules.model.inputs import Delivery

# Resends, held messages and market data wait while this much is queued, so they never reach the limit.
ROOM_BYTES = 8192
CLOSE_WAIT_NS = 2 * SECOND_NS


class TimedOutInQueue(OSError):
    """A queued order has timed out. It must not reach its receiver, so the connection is cut. §7(a)(iii)"""


class Transport(Protocol):
    def send(self, data: bytes | memoryview, /) -> int:
        """How many bytes were taken, without blocking. Raises OSError if the peer is gone."""

    def close(self) -> None: ...


class SessionOwner(Protocol):
    """Whoever has logged on over a connection."""

    id: str
    session: Session


class Chunk(Struct, gc=False):
    """One batch's bytes, and what is delivered once they are all written."""

    data: bytes
    owner: str = ""  # These messages belong to this session.
    messages: Sequence[OutboxMessage] = ()
    orders: Sequence[Delivery] = ()


class FixConnection:
    def __init__(self, transport: Transport, host: str, opened_ns: int) -> None:
        self.host = host
        self.opened_ns = opened_ns
        self.certificate_names: Sequence[str] = ()  # These are the names in a verified client certificate.
        self.secret: str | None = None  # This is the config's password or hash that its Logon matched.
        self.peer: SessionOwner | None = None
        self.wants_input = True
        self.hung_up = False  # Nothing more will come from the other end.
        self.closed = False
        self.close_by_ns: int | None = None  # It is set once only the queue remains to be written.
        self.chunks: deque[Chunk] = deque()
        self.queued_bytes = 0
        self._transport = transport
        self._written_bytes = 0  # This much of the first chunk has been written.

    @property
    def has_room(self) -> bool:
        return self.queued_bytes < ROOM_BYTES

    def queue(self, chunk: Chunk) -> None:
        self.chunks.append(chunk)
        self.queued_bytes += len(chunk.data)

    def write(self, may_deliver: Callable[[Delivery], bool]) -> Iterator[Chunk]:
        """Write what the transport takes, and yield each chunk that is then whole."""
        while self.chunks:
            chunk = self.chunks[0]
            if chunk.orders and not all(map(may_deliver, chunk.orders)):
                raise TimedOutInQueue
            rest = memoryview(chunk.data)[self._written_bytes :] if self._written_bytes else chunk.data
            taken = self._transport.send(rest)
            self.queued_bytes -= taken
            if taken < len(rest):
                self._written_bytes += taken
                return
            self._written_bytes = 0
            yield self.chunks.popleft()

    def holds_late_order(self, may_deliver: Callable[[Delivery], bool]) -> bool:
        return not all(may_deliver(order) for chunk in self.chunks for order in chunk.orders)

    def finish(self, now_ns: int) -> None:
        """Close once the queue is written, or after `CLOSE_WAIT_NS` if it is not."""
        self.peer = None
        self.wants_input = False
        self.close_by_ns = now_ns + CLOSE_WAIT_NS

    def close(self) -> None:
        if not self.closed:
            self.closed = self.hung_up = True
            self.wants_input = False
            self.chunks.clear()
            self.queued_bytes = 0
            self._transport.close()
