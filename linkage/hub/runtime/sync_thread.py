"""The thread that waits for the disk while the router decides the next batch."""

import threading
from collections.abc import Callable
from queue import SimpleQueue

# A sync is handed over only from this size of batch and this length of sync. Below them, the 0.2 ms that a
# hand-over costs the router is more than it saves.
FROM_INPUTS = 32
FROM_SYNC_NS = 1_000_000


class SyncThread:
    def __init__(self) -> None:
        self._calls: SimpleQueue[Callable[[], None] | None] = SimpleQueue()
        self._started: SimpleQueue[None] = SimpleQueue()
        self._ended: SimpleQueue[BaseException | None] = SimpleQueue()
        self._thread = threading.Thread(target=self._run, name="journal sync", daemon=True)
        self._thread.start()

    def is_worthwhile(self, input_count: int, sync_ns: int) -> bool:
        return input_count >= FROM_INPUTS and sync_ns >= FROM_SYNC_NS

    def start(self, sync: Callable[[], None]) -> None:
        """Return once the thread is in the call.

        A thread needs Python's global lock to get that far, and a router that went on at once would keep the
        lock for milliseconds. An executor gives no such promise.
        """
        self._calls.put(sync)
        self._started.get()

    def wait(self) -> None:
        if error := self._ended.get():
            raise error

    def close(self) -> None:
        """Let a call that is under way end first, so that the journal can then be closed."""
        self._calls.put(None)
        self._thread.join()

    def _run(self) -> None:
        while sync := self._calls.get():
            self._started.put(None)
            try:
                sync()
            except BaseException as error:
                self._ended.put(error)
            else:
                self._ended.put(None)
