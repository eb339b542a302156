"""What arrives unasked waits in a stream, so that a slow reader never holds up the session."""

import itertools
from collections import OrderedDict
from collections.abc import Hashable
from typing import Generic, Self, TypeVar

import trio

from linkage.client.errors import ConnectionFailed, LinkageError

T = TypeVar("T")
MOST_WAITING = 100_000


class Stream(Generic[T]):
    """Read it with `async for`, or one item at a time with `receive`."""

    def __init__(self) -> None:
        self.dropped = 0  # how many of the oldest were lost, because more than MOST_WAITING were unread
        self._items: OrderedDict[Hashable, T] = OrderedDict()
        self._keys = itertools.count()
        self._readers = trio.lowlevel.ParkingLot()
        self._ended = False
        self._failure: LinkageError | None = None

    async def receive(self) -> T:
        try:
            return await anext(self)
        except StopAsyncIteration:
            raise ConnectionFailed("the client is closed") from None

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> T:
        # It yields to other tasks only when it is empty, so the answers to one read leave in one write.
        await trio.lowlevel.checkpoint_if_cancelled()
        while not self._items:
            if self._ended:
                raise self._failure or StopAsyncIteration
            await self._readers.park()
        return self._items.popitem(last=False)[1]

    def _put(self, item: T, key: Hashable = None) -> None:
        """An unread item with the same `key` is replaced where it stands."""
        self._items[next(self._keys) if key is None else key] = item
        if len(self._items) > MOST_WAITING:
            self._items.popitem(last=False)
            self.dropped += 1
        if self._readers:
            self._readers.unpark_all()

    def _end(self, failure: LinkageError | None) -> None:
        self._ended, self._failure = True, failure
        self._readers.unpark_all()
