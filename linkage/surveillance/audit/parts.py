"""The unit of work: one New York day of some of the series. No rule looks beyond it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from itertools import groupby
from pathlib import Path

import attrs

from linkage.files.duck import Database, connect, file_literal, literal
from linkage.surveillance.audit.codes import HALTED, NON_FIRM, ROTATION
from linkage.surveillance.audit.normalise import QUOTE_COLUMNS, TRADE_COLUMNS

MEMORY_MB = 1000


def _scan(paths: tuple[Path, ...], columns: Mapping[str, str]) -> str:
    if not paths:
        return f"(SELECT {', '.join(f'NULL::{type} AS {name}' for name, type in columns.items())} LIMIT 0)"
    return f"read_parquet([{', '.join(map(file_literal, paths))}], hive_partitioning = false)"


def _apply_cancels(database: Database) -> None:
    """A cancel removes the trade with its id, or else the latest before it of that price and size."""
    pairs = database.execute("""
        SELECT cancel.position, trade.position
        FROM reports AS cancel JOIN reports AS trade USING (series_id, exchange_id)
        WHERE cancel.removed IN ('cancel', 'cancel_first') AND trade.removed IS NULL
            AND (trade.time_ns, trade.position) < (cancel.time_ns, cancel.position)
            AND (trade.id = cancel.id
                OR (trade.price_micros = cancel.price_micros AND trade.size = cancel.size))
        ORDER BY cancel.time_ns, cancel.position, (trade.id = cancel.id) IS NOT TRUE,
            CASE WHEN cancel.removed = 'cancel_first' THEN trade.time_ns ELSE -trade.time_ns END,
            CASE WHEN cancel.removed = 'cancel_first' THEN trade.position ELSE -trade.position END
    """).fetchall()
    cancelled: dict[int, int] = {}
    for cancel, candidates in groupby(pairs, key=lambda pair: pair[0]):
        if original := next((trade for _, trade in candidates if trade not in cancelled), None):
            cancelled[original] = cancel
    database.execute(f"""
        UPDATE reports SET removed = CASE
            WHEN position IN (SELECT unnest({list(cancelled)}::BIGINT[])) THEN 'cancelled'
            WHEN position IN (SELECT unnest({list(cancelled.values())}::BIGINT[])) THEN 'cancel'
            ELSE 'unmatched_cancel' END
        WHERE removed IN ('cancel', 'cancel_first')
            OR position IN (SELECT unnest({list(cancelled)}::BIGINT[]))
    """)


@attrs.frozen
class Part:
    day: date
    exchanges: tuple[str, ...]  # by exchange_id
    quote_paths: tuple[Path, ...]
    trade_paths: tuple[Path, ...]
    threads: int | None = None

    @contextmanager
    def open(self) -> Iterator[Database]:
        """A database with the views `quotes` and `trades`, in no order. `reports` has removed rows too."""
        names = f"[{', '.join(map(literal, self.exchanges))}]"
        with connect(MEMORY_MB, self.threads) as database:
            database.execute(f"""
                SET preserve_insertion_order = false;
                CREATE VIEW quotes AS SELECT
                    * REPLACE (
                        coalesce(bid_customer, bid_size) AS bid_customer,
                        coalesce(ask_customer, ask_size) AS ask_customer),
                    {names}[exchange_id + 1] AS exchange,
                    {names}[coalesce(bid_exchange_id, exchange_id) + 1] AS bid_exchange,
                    {names}[coalesce(ask_exchange_id, exchange_id) + 1] AS ask_exchange,
                    CASE WHEN (bid_flags | ask_flags) >= {HALTED} THEN 'halted'
                        WHEN (bid_flags | ask_flags) >= {ROTATION} THEN 'rotation' ELSE 'open' END AS state,
                    bid_flags & {NON_FIRM} = 0 AS bid_firm,
                    ask_flags & {NON_FIRM} = 0 AS ask_firm
                FROM {_scan(self.quote_paths, QUOTE_COLUMNS)};
                CREATE TABLE reports AS FROM {_scan(self.trade_paths, TRADE_COLUMNS)};
                CREATE VIEW trades AS
                SELECT * EXCLUDE (removed) REPLACE (coalesce(id, position::VARCHAR) AS id)
                FROM reports WHERE removed IS NULL
            """)
            if database.execute("FROM reports WHERE starts_with(removed, 'cancel') LIMIT 1").fetchall():
                _apply_cancels(database)
            yield database
