"""What the journal needs of a database: SQLite, PostgreSQL, or memory in a simulation."""

from collections.abc import Collection
from typing import Protocol

from msgspec import Struct

from linkage.store.batch import Entry, Section


class Slice(Struct, gc=False):
    """Part of the snapshot that began after batch `number`. Part 0 is a `State`, and the rest are facts."""

    number: int
    part: int
    last: bool
    checksum: bytes
    body: bytes


class Storage(Protocol):
    """One hub's rows. Every method may raise StoreError."""

    def last_number(self) -> int: ...

    def pruned_through(self) -> int:
        """Up to this number, the journal keeps only the entries that are evidence."""

    def read(self, after: int, limit: int, sections: Collection[Section]) -> list[Entry]:
        """The next entries by number."""

    def latest_snapshot(self) -> int | None:
        """The number of the newest snapshot that has its last slice."""

    def read_slice(self, number: int, part: int, baseline: bool = False) -> Slice | None:
        """The baseline is the snapshot that stands in for what was pruned."""

    def close(self) -> None: ...


class WritableStorage(Storage, Protocol):
    def append(self, entry: Entry) -> None:
        """Returns once the entry is on disk."""

    def write_slice(self, piece: Slice) -> None:
        """Need not sync. Part 0 replaces any snapshot of its number."""

    def drop_slice(self, before: int) -> bool:
        """Drops one slice of any snapshot with a lower number, and says whether there was one."""

    def renew(self) -> None:
        """Keeps the right to write."""
