"""Writing the journal on PostgreSQL, under a lease.

A hub takes the lease by raising the epoch. Every write is one statement that locks the epoch's row for sharing,
and writes only if the epoch is still its own. A takeover therefore waits for a write in progress, and a hub
that was replaced can add nothing, whenever it wakes.

The lease's expiry is in another table, and only a few writes a second move it. An update leaves a dead row that
later statements must step over for as long as any snapshot is open, such as a backup's. A lock leaves none.
"""

import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from linkage.store.batch import Entry
from linkage.store.database import NETWORK_SECONDS, Database
from linkage.store.errors import LeaseLost, Occupied, StoreError
from linkage.store.sql import COLUMNS, DROP_SLICE, SLICE_COLUMNS, SqlStorage, values
from linkage.store.storage import Slice

RENEWALS_A_LEASE = 10
_LEAST_ANSWER_SECONDS = 2.0

_EXPIRY = "clock_timestamp() + make_interval(secs => %s)"
_UNSYNCED = "set_config('synchronous_commit', 'off', true)"
_HELD = "held AS (SELECT hub_id FROM epochs WHERE hub_id = %s AND epoch = %s FOR SHARE)"
_RENEW = f"UPDATE leases SET expires_at = {_EXPIRY} FROM held WHERE leases.hub_id = held.hub_id"

# These two statements are appended to `WITH held AS (...)`.
_APPEND = (
    f"INSERT INTO journal (hub_id, {COLUMNS}) "
    "SELECT hub_id, %s::int8, %s, %s::int8, %s, %s, %s, %s, %s, %s, %s, %s FROM held"
)
# When a snapshot is begun again, its old parts are dropped, except part 0, which is overwritten.
_WRITE_SLICE = f"""
    , piece ({SLICE_COLUMNS}) AS (SELECT %s::int8, %s::int4, %s::bool, %s::bytea, %s::bytea),
    dropped AS (
        DELETE FROM snapshots AS old USING held, piece WHERE old.hub_id = held.hub_id
        AND old.number = piece.number AND piece.part = 0 AND old.part > 0
    )
    INSERT INTO snapshots (hub_id, {SLICE_COLUMNS}) SELECT hub_id, piece.* FROM held, piece
    ON CONFLICT (hub_id, number, part) DO UPDATE SET checksum = excluded.checksum, body = excluded.body
    RETURNING {_UNSYNCED}
"""
# A holder whose connection has gone can never write again, so nobody need wait for its lease to run out.
LEASE_IS_LIVE = "expires_at > clock_timestamp() AND EXISTS (SELECT FROM pg_stat_get_activity(backend_pid))"
_IN_FORCE = f"hub_id = %s AND {LEASE_IS_LIVE}"
_ADD_HUB = """
    INSERT INTO epochs SELECT %s, 0 WHERE NOT EXISTS (SELECT FROM epochs WHERE hub_id = %s) ON CONFLICT DO NOTHING
"""
# While the lease is in force, this matches no row, and so locks none. Of two hubs that both saw it free, the
# second finds the epoch changed.
_TAKE = f"""
    WITH taken AS (
        UPDATE epochs SET epoch = epoch + 1
        WHERE hub_id = %s AND epoch = (SELECT epoch FROM epochs WHERE hub_id = %s)
        AND NOT EXISTS (SELECT FROM leases WHERE {_IN_FORCE})
        RETURNING hub_id, epoch
    )
    INSERT INTO leases SELECT hub_id, epoch, pg_backend_pid(), {_EXPIRY} FROM taken
    ON CONFLICT (hub_id) DO UPDATE
    SET epoch = excluded.epoch, backend_pid = excluded.backend_pid, expires_at = excluded.expires_at
    RETURNING epoch
"""


def lease_is_held(storage: SqlStorage) -> bool:
    return bool(storage.run(f"SELECT 1 FROM leases WHERE {_IN_FORCE}", (storage.hub_id,)))


class PostgresWriter(SqlStorage):
    def __init__(self, database: Database, hub_id: str, lease_seconds: float) -> None:
        super().__init__(database, hub_id)
        self.answer_seconds = min(max(2 * lease_seconds, _LEAST_ANSWER_SECONDS), NETWORK_SECONDS)
        self._lease_seconds = float(lease_seconds)
        self._renew_at = 0.0
        try:
            self.epoch = self._take()
        except StoreError:
            super().close()
            raise

    def _take(self) -> int:
        hub_id = self.hub_id
        self.run(f"SET idle_in_transaction_session_timeout = {max(1, int(self._lease_seconds * 500))}")
        # A commit that waits for a replica keeps its lock after its hub has given up on it. Without this
        # timeout, each later attempt would leave one more server process waiting for that lock.
        self.run(f"SET lock_timeout = {int(self.answer_seconds * 500)}")
        self.run(_ADD_HUB, (hub_id, hub_id))
        taken = self.run(_TAKE, (hub_id, hub_id, hub_id, self._lease_seconds))
        if not taken:
            raise Occupied(f"another hub {hub_id} holds the lease on {self.database.name}")
        return int(taken[0][0])

    def _write(self, statement: str, parameters: tuple[object, ...]) -> None:
        """Write if the epoch is still ours, and renew the lease in the same statement if that is due."""
        now = time.monotonic()
        if now >= self._renew_at:
            self._renew_at = now + self._lease_seconds / RENEWALS_A_LEASE
            statement = f", renewed AS ({_RENEW}) {statement}"
            parameters = (self._lease_seconds, *parameters)
        self._run_fenced(statement, parameters)

    def _run_fenced(self, statement: str, parameters: tuple[object, ...]) -> None:
        fenced, parameters = f"WITH {_HELD} {statement}", (self.hub_id, self.epoch, *parameters)
        try:
            self._connection.within(
                self.answer_seconds, self._cursor.execute, fenced, parameters, prepare=True
            )
        except self._errors as error:
            raise self.database.explain(error) from None
        if self._cursor.rowcount != 1:
            raise LeaseLost(f"another hub has taken over {self.hub_id} on {self.database.name}")

    def append(self, entry: Entry) -> None:
        self._write(_APPEND, values(entry, entry.day))

    def begin_append(self, entry: Entry) -> Callable[[], None]:
        return partial(self.append, entry)

    def write_slice(self, piece: Slice) -> None:
        self._write(_WRITE_SLICE, (piece.number, piece.part, piece.last, piece.checksum, piece.body))

    def drop_slice(self, before: int) -> bool:
        """Drop one slice of an old snapshot.

        This needs no lease, since no hub reads a snapshot once there is a later one.
        """
        return bool(self.run(f"{DROP_SLICE} RETURNING {_UNSYNCED}", (self.hub_id, before)))

    def renew(self) -> None:
        self._run_fenced(_RENEW, (self._lease_seconds,))

    def close(self) -> None:
        with suppress(StoreError):
            self._run_fenced(f"{_RENEW} RETURNING {_UNSYNCED}", (0.0,))
        super().close()
