"""What the journal needs of a database: SQLite, PostgreSQL, or memory in a simulation."""

from collections.abc import Callable, Collection
from typing import Protocol

from msgspec import Struct

from linkage.store.batch import Entry, Section


class Slice(Struct, gc=False):
    """One part of the snapshot that began after batch `number`.

    Part 0 is a `SessionState`, and the rest hold facts.
    """

    number: int
    part: int
    last: bool
    checksum: bytes
    body: bytes


class Storage(Protocol):
    """One hub's rows. Every method may raise StoreError."""

    def last_number(self) -> int: ...

    def pruned_through(self) -> int:
        """Return the number up to which the journal was pruned, and so keeps only the entries that are
        evidence.
        """

    def read(self, after: int, limit: int, sections: Collection[Section]) -> list[Entry]:
        """Read the next entries, in the order of their numbers."""

    def latest_snapshot(self) -> int | None:
        """Return the number of the newest snapshot that has its last slice."""

    def read_slice(self, number: int, part: int, baseline: bool = False) -> Slice | None:
        """Read a slice of a snapshot, or of the baseline, which is the snapshot that stands in for what was
        pruned.
        """

    def close(self) -> None: ...


class WritableStorage(Storage, Protocol):
    def append(self, entry: Entry) -> None:
        """Add an entry, and return only once it is on disk."""

    def begin_append(self, entry: Entry) -> Callable[[], None]:
        """Do as `append` does in two steps. The returned call waits for the disk, and nothing may come between."""

    def write_slice(self, piece: Slice) -> None:
        """Store a slice, which need not be synced. Part 0 replaces any snapshot of the same number."""

    def drop_slice(self, before: int) -> bool:
        """Drop one slice of any snapshot with a lower number, and say whether there was one."""

    def renew(self) -> None:
        """Renew the lock or the lease, which is the right to write."""
