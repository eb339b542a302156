"""Quote credits: seconds × price × size at the NBBO. UTP Plan Exhibit 1 ¶4

DuckDB sorts a day's quotes and adds the credits up exactly. Between the two, a sweep finds who earns when. It
works on NumPy tables of exchanges × moments, a slice at a time; in SQL that takes four windows per exchange.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from linkage.files.duck import Database
from linkage.market.calendar import SECOND_NS

Array = NDArray[np.int64]
Columns = dict[str, Array]

# This SQL selects, from a part's `quotes`, the prices that count toward the NBBO.
FIRM_BID = "CASE WHEN state = 'open' AND bid_firm THEN bid_micros ELSE 0 END"
FIRM_OFFER = "CASE WHEN state = 'open' AND ask_firm THEN ask_micros ELSE 0 END"

SLICE_CELLS = 1 << 19
# A bid's sort key is its price, and an offer's is this constant minus its price. So on either side a higher
# key is better and zero is no quote, and two sides lock or cross when their keys sum to this constant or
# more.
_CEILING = 1 << 61
_FIELDS = ("series", "exchange", "time_ns", "bid", "bid_size", "offer", "offer_size")


class _Side:
    """One side of the book. Moments are identified by a number that rises through the whole sweep."""

    def __init__(self, exchanges: int) -> None:
        self._last_keys, self._since = np.zeros((2, exchanges), np.int64)
        self._was_earning = np.zeros(exchanges, np.bool_)
        self._stay = np.zeros(exchanges, np.int64)

    def show(self, keys: Array, moments: Array, new_series: NDArray[np.bool_]) -> None:
        moved = np.empty(keys.shape, np.bool_)
        moved[:, 0] = keys[:, 0] != self._last_keys
        np.not_equal(keys[:, 1:], keys[:, :-1], out=moved[:, 1:])
        moved[:, new_series] = True
        self.keys, self.best, self._last_keys = keys, keys.max(axis=0), keys[:, -1]
        self._moved, self._moments = moved, moments
        # `_since` has the moment at which each exchange first showed the price that it has at the slice's end.
        self._since_before = self._since
        last_move = len(moments) - 1 - moved[:, ::-1].argmax(axis=1)
        self._since = np.where(moved.any(axis=1), moments[last_move], self._since)

    def since(self) -> Array:
        """Return when each cell's price was first shown. It is costly, and only a locked market needs it."""
        since = self._moved * self._moments
        np.maximum(since[:, 0], self._since_before, out=since[:, 0])
        return np.maximum.accumulate(since, axis=1, out=since)

    def earning(self, other: "_Side") -> tuple[Array, Array]:
        """Find the cells that are at the best price and lock no earlier quote, and the stay of each.

        A stay is an unbroken time at that price, and is numbered by the moment at which it began.
        """
        earns = self.keys == np.maximum(self.best, 1)
        if (self.best + other.best >= _CEILING).any():
            locked = other.keys >= _CEILING - self.best
            earns &= self.since() <= np.where(locked, other.since(), _CEILING).min(axis=0)
        begins = self._moved | ~np.column_stack((self._was_earning, earns[:, :-1]))
        cells = np.flatnonzero(earns)
        exchange, moment = np.divmod(cells, earns.shape[1])
        begun = begins.take(cells)
        stays = np.where(begun, self._moments[moment], self._stay[exchange])
        # Each cell has the stay of the last that began one, or that went on with one from the previous slice.
        stays = stays[np.maximum.accumulate(np.arange(len(cells)) * (begun | (moment == 0)))]
        at_end = moment == earns.shape[1] - 1
        self._was_earning, self._stay[exchange[at_end]] = earns[:, -1], stays[at_end]
        return cells, stays


class _Sweep:
    def __init__(self, exchanges: int, open_ns: int, close_ns: int) -> None:
        self._exchanges, self._hours = exchanges, (open_ns, close_ns)
        self._standing = {name: np.full(exchanges, -1) for name in _FIELDS}  # Each exchange's latest row
        self._standing["exchange"] = np.arange(exchanges)
        self._sides = {"bid": _Side(exchanges), "offer": _Side(exchanges)}
        self._moments = 0
        self._series = -1

    def spans(self, fresh: Columns, until_ns: Array) -> Iterator[Columns]:
        """Find the spans in which an exchange earns credit at one price and size.

        The last rows stand until `until_ns`.
        """
        rows = {name: np.concatenate((self._standing[name], fresh[name])) for name in _FIELDS}
        numbers = np.arange(len(rows["series"]))
        latest = np.zeros((self._exchanges, len(numbers)), np.int64)
        latest[rows["exchange"], numbers] = numbers
        np.maximum.accumulate(latest, axis=1, out=latest)
        self._standing = {name: rows[name][latest[:, -1]] for name in _FIELDS}

        # Rows with the same time form one moment, so a quote that is replaced within it was never shown.
        shown = np.flatnonzero(until_ns > fresh["time_ns"])
        if not len(shown):
            return
        latest, series = latest.take(shown + self._exchanges, axis=1), fresh["series"][shown]
        span_ns = until_ns[shown].clip(*self._hours) - fresh["time_ns"][shown].clip(*self._hours)
        moments = self._moments + 1 + np.arange(len(shown))
        new_series = np.diff(series, prepend=self._series) != 0
        self._moments, self._series = moments[-1], series[-1]
        quoted = rows["series"][latest] == series
        bids, offers = self._sides.values()
        bids.show(rows["bid"][latest] * quoted, moments, new_series)
        offers.show(((_CEILING - rows["offer"]) * (rows["offer"] > 0))[latest] * quoted, moments, new_series)

        for name, side, other in (("bid", bids, offers), ("offer", offers, bids)):
            cells, stay = side.earning(other)
            row = latest.take(cells)
            if len(starts := np.flatnonzero(np.diff(row, prepend=-1) | np.diff(stay, prepend=-1))):
                row = row[starts]
                yield {
                    "series": rows["series"][row],
                    "exchange": rows["exchange"][row],
                    "stay": stay[starts] * 2 + (side is offers),
                    "price": rows[name][row],
                    "size": rows[f"{name}_size"][row],
                    "span_ns": np.add.reduceat(span_ns[cells % len(shown)], starts),
                }


def _slices(database: Database, length: int, close_ns: int) -> Iterator[tuple[Columns, Array]]:
    [(count,)] = database.execute("SELECT count(*) FROM in_order").fetchall()
    for start in range(0, count, length):
        # One more row is read, to learn when the slice's last quote was replaced.
        query = f"FROM in_order WHERE rowid BETWEEN {start} AND {start + length} ORDER BY rowid"
        rows = {
            name: np.asarray(cells, np.int64) for name, cells in database.execute(query).fetchnumpy().items()
        }
        until_ns = np.where(np.diff(rows["series"]) == 0, rows["time_ns"][1:], close_ns)
        yield {name: cells[:length] for name, cells in rows.items()}, np.append(until_ns, close_ns)[:length]


def quote_credits(
    database: Database, open_ns: int, close_ns: int, slice_cells: int = SLICE_CELLS
) -> list[tuple[str, int, int]]:
    """Sum nanoseconds × micros × size by series and exchange_id, from the `quotes` of an open part."""
    database.execute(f"""
        CREATE OR REPLACE TEMP TABLE in_order AS
            SELECT series_id AS series, exchange_id AS exchange, time_ns,
                {FIRM_BID} AS bid, bid_size, {FIRM_OFFER} AS offer, ask_size AS offer_size
            FROM quotes WHERE time_ns < {close_ns} ORDER BY series_id, time_ns, position;
        CREATE OR REPLACE TEMP TABLE spans
            (series INTEGER, exchange SMALLINT, stay BIGINT, price BIGINT, size BIGINT, span_ns BIGINT)
    """)
    [(exchanges,)] = database.execute("SELECT coalesce(max(exchange), 0) + 1 FROM in_order").fetchall()
    sweep = _Sweep(exchanges, open_ns, close_ns)
    for rows, until_ns in _slices(database, slice_cells // exchanges + 1, close_ns):
        for spans in sweep.spans(rows, until_ns):
            database.register("found", spans)
            database.execute("INSERT INTO spans BY NAME FROM found")
    return database.execute(f"""
        SELECT names.series, stays.exchange, sum(credits) FROM (
            SELECT series, exchange, sum(price::HUGEINT * size * span_ns) AS credits FROM spans
            GROUP BY series, exchange, stay HAVING sum(span_ns) >= {SECOND_NS}
        ) AS stays JOIN (SELECT DISTINCT series_id, series FROM quotes) AS names ON stays.series = series_id
        GROUP BY ALL
    """).fetchall()
