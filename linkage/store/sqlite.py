"""Writing the journal on SQLite. A lock on a side file keeps a second hub out, and leaves readers alone."""

import fcntl
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from pathlib import Path
from typing import IO

import sqlalchemy as sa

from linkage.store.batch import Entry
from linkage.store.database import Database, sqlite_file
from linkage.store.errors import Occupied
from linkage.store.permissions import open_lock_file
from linkage.store.sql import COLUMNS, DROP_SLICE, SLICE_COLUMNS, SqlStorage, values
from linkage.store.storage import Slice

_APPEND = f"INSERT INTO journal (hub_id, {COLUMNS}) VALUES ({', '.join('?' * 12)})"
_WAL_LIMIT_BYTES = 64 << 20


def lock_out_hubs(path: Path) -> IO[bytes]:
    """Keep other hubs out until the returned file is closed, or this process ends."""
    lock = open_lock_file(sqlite_file(path, "journal"), "lock")
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        lock.close()
        raise Occupied(f"another hub is running on {path}") from None
    return lock


class Turns:
    """Lets the hub and a pruning process write in turn.

    SQLite's lock is not enough: before 3.51.3, a write during another connection's checkpoint can be lost.
    """

    def __init__(self, path: Path) -> None:
        self._file = open_lock_file(sqlite_file(path, "journal"), "turn")

    def __enter__(self) -> None:
        fcntl.flock(self._file, fcntl.LOCK_EX)

    def __exit__(self, *_: object) -> None:
        fcntl.flock(self._file, fcntl.LOCK_UN)

    def close(self) -> None:
        self._file.close()


@contextmanager
def beside_the_hub(database: Database) -> Iterator[sa.Connection]:
    """Begin a transaction on the journal's tables while a hub may be running.

    On SQLite, the hub waits for it to end.
    """
    with database.errors(), ExitStack() as stack:
        if database.path:
            stack.enter_context(stack.enter_context(closing(Turns(database.path))))
        yield stack.enter_context(database.engine("journal").execution_options(immediate=True).begin())


class SqliteWriter(SqlStorage):
    def __init__(self, database: Database, hub_id: str, path: Path, lock: IO[bytes]) -> None:
        self._lock = lock
        self._turns = Turns(path)
        super().__init__(database, hub_id)
        self.run(f"PRAGMA journal_size_limit={_WAL_LIMIT_BYTES}")

    def append(self, entry: Entry) -> None:
        with self._turns:
            self._insert(entry)

    def begin_append(self, entry: Entry) -> Callable[[], None]:
        """The row goes into SQLite's cache here, so that the wait for the disk is one call, free of Python's lock."""
        with ExitStack() as stack:
            stack.enter_context(self._turns)
            self.run("BEGIN IMMEDIATE")
            stack.callback(self._connection.rollback)  # After a commit, this does nothing.
            self._insert(entry)
            return partial(self._commit, stack.pop_all())

    def _insert(self, entry: Entry) -> None:
        try:
            self._cursor.execute(_APPEND, (self.hub_id, *values(entry, entry.day.isoformat())))
        except sqlite3.Error as error:
            raise self.database.explain(error) from None

    def _commit(self, turn: ExitStack) -> None:
        try:
            with turn:
                self._connection.commit()
        except sqlite3.Error as error:
            raise self.database.explain(error) from None

    def write_slice(self, piece: Slice) -> None:
        place = (self.hub_id, piece.number)
        with self._unsynced():
            if piece.part == 0:
                self.run("DELETE FROM snapshots WHERE hub_id = ? AND number = ?", place)
            self.run(
                f"INSERT INTO snapshots (hub_id, {SLICE_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?)",
                (*place, piece.part, piece.last, piece.checksum, piece.body),
            )

    def drop_slice(self, before: int) -> bool:
        with self._unsynced():
            self.run(DROP_SLICE, (self.hub_id, before))
            return bool(self._cursor.rowcount)

    @contextmanager
    def _unsynced(self) -> Iterator[None]:
        """Write without a sync. The next batch's sync makes the write durable."""
        with self._turns:
            self.run("PRAGMA synchronous=NORMAL")
            try:
                yield
            finally:
                self.run("PRAGMA synchronous=FULL")

    def renew(self) -> None:
        """Do nothing, since the lock lasts as long as the process."""

    def close(self) -> None:
        super().close()
        self._turns.close()
        self._lock.close()
