"""The hub's side of the journal: recover, append, and write snapshots."""

from collections.abc import Callable, Iterable, Iterator

from linkage.rules.model.facts import Fact
from linkage.store.batch import (
    FORMAT_VERSION,
    NO_HASH,
    STATE_ONLY,
    Batch,
    Entry,
    Owed,
    SessionMark,
    SessionState,
    seal,
)
from linkage.store.errors import StoreError
from linkage.store.journal import Journal
from linkage.store.snapshots import Recovered, slices
from linkage.store.storage import Slice, WritableStorage

SNAPSHOT_AFTER_BYTES = 16 << 20
ENTRY_COST_BYTES = 400  # An empty entry takes about as long to recover as this many bytes of a full one.


class JournalWriter(Journal):
    """Appends to the journal. It cannot be used after a StoreError: close it, open another, and recover."""

    storage: WritableStorage

    def __init__(self, storage: WritableStorage, snapshot_after_bytes: int = SNAPSHOT_AFTER_BYTES) -> None:
        super().__init__(storage)
        last = self.entry(storage.last_number(), STATE_ONLY)
        if last and last.format_version > FORMAT_VERSION:
            raise StoreError(
                f"the journal is in format {last.format_version}, which is newer than this program's "
                f"format {FORMAT_VERSION}: upgrade linkage"
            )
        self.number = last.number if last else 0
        self.hash = last.hash if last else NO_HASH
        # A session that leaves the config keeps its mark, since a resend finds its messages by bisecting on
        # the marks.
        self._sessions: dict[str, SessionMark] = last.read_state().sessions if last else {}
        self._snapshot_after_bytes = snapshot_after_bytes
        self._snapshot_bytes = self._bytes_since_snapshot = 0
        self._steps: Iterator[bool] | None = None

    def recover(self, followed: Recovered | None = None) -> Recovered:
        """Read the newest snapshot and what follows it, or only what follows all that a standby has read."""
        if followed:
            followed.extend(self, self.last_number())
        recovered = followed or Recovered(self, self.newest_snapshot(), self.last_number())

        def counting(facts: Iterator[Fact]) -> Iterator[Fact]:
            yield from facts
            self._snapshot_bytes = recovered.snapshot_bytes
            entries = recovered.number - recovered.snapshot_number
            self._bytes_since_snapshot = recovered.bytes_since_snapshot + entries * ENTRY_COST_BYTES

        recovered.facts = counting(recovered.facts)
        return recovered

    def seal(self, batch: Batch) -> Entry:
        """Encode the batch as the next entry. This does no I/O."""
        self._sessions.update(batch.sessions)
        if len(batch.sessions) < len(self._sessions):
            batch.sessions = self._sessions.copy()
        entry = seal(batch, self.number + 1, self.hash)
        self.number, self.hash = entry.number, entry.hash
        self._bytes_since_snapshot += entry.size() + ENTRY_COST_BYTES
        return entry

    def write(self, entry: Entry) -> Entry:
        self.storage.append(entry)
        return entry

    def append(self, batch: Batch) -> Entry:
        return self.write(self.seal(batch))

    def begin_append(self, batch: Batch) -> Callable[[], None]:
        """Return the call that puts the batch on disk. Any thread may make it, and nothing may come before it."""
        return self.storage.begin_append(self.seal(batch))

    def renew(self) -> None:
        self.storage.renew()

    @property
    def snapshot_due(self) -> bool:
        """Say whether a snapshot is due.

        A large state waits longer, so that snapshots are at most a fifth of what is written.
        """
        enough_bytes = max(self._snapshot_after_bytes, 4 * self._snapshot_bytes)
        return self._steps is None and self._bytes_since_snapshot >= enough_bytes

    @property
    def snapshotting(self) -> bool:
        return self._steps is not None

    def start_snapshot(self, facts: Iterable[Fact], outbox: Iterable[Owed]) -> None:
        """Begin a snapshot.

        Call this between batches: it copies the outbox at once, and reads the facts slice by slice.
        """
        state = SessionState(self._sessions.copy(), list(outbox))
        self._steps = self._write_snapshot(slices(self.number, self.hash, state, facts))
        self._snapshot_bytes = self._bytes_since_snapshot = 0

    def write_slice(self) -> None:
        """Write the snapshot's next slice.

        Call this only while everything that the rules hold has been committed.
        """
        if self._steps is not None and not next(self._steps, False):
            self._steps = None

    def _write_snapshot(self, pieces: Iterable[Slice]) -> Iterator[bool]:
        """Write the new snapshot and then drop the old one, a slice at a time, so that no step holds up
        routing.
        """
        for piece in pieces:
            self.storage.write_slice(piece)
            self._snapshot_bytes += len(piece.body)
            yield True
        while self.storage.drop_slice(before=piece.number):
            yield True
