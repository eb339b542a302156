"""Writing the journal on PostgreSQL, under a lease.

A hub takes the lease by raising its epoch. Every write is one statement that renews the lease for that epoch
and writes only if it could, so a hub that was replaced can add nothing, whenever it wakes.
"""

from contextlib import suppress

from linkage.store.batch import Entry
from linkage.store.database import Database
from linkage.store.errors import LeaseLost, Occupied, StoreError
from linkage.store.sql import COLUMNS, DROP_SLICE, SLICE_COLUMNS, SqlStorage, values
from linkage.store.storage import Slice

_EXPIRY = "clock_timestamp() + make_interval(secs => %s)"
_UNSYNCED = "set_config('synchronous_commit', 'off', true)"
_RENEW = f"UPDATE leases SET expires_at = {_EXPIRY} WHERE hub_id = %s AND epoch = %s RETURNING hub_id"
_APPEND = (
    f"WITH held AS ({_RENEW}) INSERT INTO journal (hub_id, {COLUMNS}) "
    "SELECT hub_id, %s::int8, %s, %s::int8, %s, %s, %s, %s, %s, %s, %s, %s FROM held"
)
# The old parts of a snapshot that is begun again are dropped but for part 0, which is overwritten.
_WRITE_SLICE = f"""
    WITH held AS ({_RENEW}, {_UNSYNCED}),
    piece ({SLICE_COLUMNS}) AS (SELECT %s::int8, %s::int4, %s::bool, %s::bytea, %s::bytea),
    dropped AS (
        DELETE FROM snapshots AS old USING held, piece WHERE old.hub_id = held.hub_id
        AND old.number = piece.number AND piece.part = 0 AND old.part > 0
    )
    INSERT INTO snapshots (hub_id, {SLICE_COLUMNS}) SELECT hub_id, piece.* FROM held, piece
    ON CONFLICT (hub_id, number, part) DO UPDATE SET checksum = excluded.checksum, body = excluded.body
"""
# A holder whose connection has gone can never write again, so nobody need wait for its lease to run out.
_TAKE = f"""
    INSERT INTO leases AS lease (hub_id, epoch, backend_pid, expires_at)
    VALUES (%s, 1, pg_backend_pid(), {_EXPIRY})
    ON CONFLICT (hub_id) DO UPDATE
    SET epoch = lease.epoch + 1, backend_pid = excluded.backend_pid, expires_at = excluded.expires_at
    WHERE lease.expires_at <= clock_timestamp()
    OR NOT EXISTS (SELECT FROM pg_stat_get_activity(lease.backend_pid))
    RETURNING epoch
"""


class PostgresWriter(SqlStorage):
    def __init__(self, database: Database, hub_id: str, lease_seconds: float) -> None:
        super().__init__(database, hub_id)
        try:
            self.run(f"SET idle_in_transaction_session_timeout = {max(1, int(lease_seconds * 500))}")
            if self.run("SHOW synchronous_commit") == [("off",)]:
                self.run("SET synchronous_commit = on")
            taken = self.run(_TAKE, (hub_id, float(lease_seconds)))
            if not taken:
                raise Occupied(f"another hub {hub_id} holds the lease on {database.name}")
        except StoreError:
            super().close()
            raise
        self.epoch: int = taken[0][0]
        self._lease = (float(lease_seconds), hub_id, self.epoch)

    def _write(self, statement: str, parameters: tuple[object, ...]) -> None:
        try:
            self._cursor.execute(statement, self._lease + parameters, prepare=True)
        except self._errors as error:
            raise self.database.explain(error) from None
        if self._cursor.rowcount != 1:
            raise LeaseLost(f"another hub has taken over {self.hub_id} on {self.database.name}")

    def append(self, entry: Entry) -> None:
        self._write(_APPEND, values(entry, entry.day))

    def write_slice(self, piece: Slice) -> None:
        self._write(_WRITE_SLICE, (piece.number, piece.part, piece.last, piece.checksum, piece.body))

    def drop_slice(self, before: int) -> bool:
        """It needs no lease: no hub reads a snapshot once there is a later one."""
        return bool(self.run(f"{DROP_SLICE} RETURNING {_UNSYNCED}", (self.hub_id, before)))

    def renew(self) -> None:
        self._write(_RENEW, ())

    def close(self) -> None:
        with suppress(StoreError):
            self.run(_RENEW, (0.0, self.hub_id, self.epoch))
        super().close()
