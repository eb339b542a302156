"""Removes old orders, trades, quotes, cases and violations from the record tables. It may be stopped and run again."""

import zstandard
from sqlalchemy import Table, func, select, true

from linkage.errors import InputError
from linkage.store.records import quote_chunks
from linkage.store.records.database import Records
from linkage.store.records.lookup import walked
from linkage.store.records.quotes import buckets_in_use
from linkage.store.records.recording import RecordWriter
from linkage.store.records.retention import REMOVABLE, Kept, Removal, removal_of
from linkage.store.records.tables import (
    BLOCK_BITS,
    CASES,
    FINDINGS,
    ORDERS,
    PARENTS,
    QUOTES,
    SPANS,
    STEPS,
    TRADES,
    VIOLATIONS,
)
from linkage.store.records.zone_maps import Walk

_PACKS_A_STEP = 500


def prune_records(records: Records, day: str, batch: int) -> dict[str, int]:
    """Remove what was last written by `batch`, which closed `day`. Returns how many rows left each table.

    The removal is noted first, so that no reader takes a day that is half gone for a whole one.
    """
    earlier = removal_of(records)
    if earlier and earlier.batch > batch:
        day, batch = earlier.day, earlier.batch
    last_chunks = {bucket: _last_chunk(records, bucket, batch) for bucket in buckets_in_use(records)}
    times_ns = [
        quote.time_ns for chunk in last_chunks.values() for quote in chunk if _batch_of(quote) <= batch
    ]
    for table in REMOVABLE:
        latest = select(func.max(table.c.time_ns)).where(table.c.hub == records.hub, table.c.batch <= batch)
        if table in (
            STEPS,
            VIOLATIONS,
        ):  # A deadline that passes during the rollover must not close the next day.
            latest = latest.where(table.c.day <= day)
        times_ns.append(records.read(latest)[0][0] or 0)
    with records.writing() as driver:
        until_ns = max(max(times_ns) + 1, earlier.until_ns if earlier else 0)
        RecordWriter(driver, records.hub).note_removal(Removal(day, batch, until_ns))
    kept = _kept(records, batch)
    removed = {table.name: _remove_rows(records, table, batch, kept) for table in REMOVABLE}
    for bucket, chunk in last_chunks.items():
        if chunk:  # A chunk that runs on into the next day is kept.
            _remove_chunks(records, bucket, chunk[0].place - (_batch_of(chunk[-1]) > batch))
    _require_whole(records, kept, _kept(records, batch), until_ns)
    return removed


def _require_whole(records: Records, before: Kept, after: Kept, until_ns: int) -> None:
    """Raise if an old row came to be needed during the removal, because the hub changed a case or a violation."""
    for table in (CASES, VIOLATIONS, TRADES, ORDERS, PARENTS):
        for key in sorted(after.named[table] - before.named[table]):
            c = table.c
            if not records.read(
                select(c.key).where(c.hub == records.hub, c.key == key, c.time_ns >= until_ns)
            ):
                raise InputError(
                    f"{key} in the table {table.name} came into use again while its day was being removed, so its "
                    "story may lack rows: run `linkage rebuild`, which brings them back from the archives"
                )


def _kept(records: Records, batch: int) -> Kept:
    kept = Kept()
    case_trades = select(CASES.c.trade_key).where(CASES.c.hub == records.hub)
    for table, condition in (
        (CASES, true()),
        (VIOLATIONS, true()),
        (TRADES, TRADES.c.key.in_(case_trades)),
        (
            ORDERS,
            ORDERS.c.case_id.is_not(None) & ORDERS.c.linkage_id.is_not(None) | (ORDERS.c.state == "pending"),
        ),
    ):
        for is_later, when in ((False, table.c.batch <= batch), (True, table.c.batch > batch)):
            for fact in walked(records, table, Walk(records, table), condition, when):
                kept.add(fact, is_later)
    findings = select(FINDINGS.c.key, FINDINGS.c.batch).where(FINDINGS.c.hub == records.hub)
    for key, written in records.read(findings):
        kept.add_finding(key, written > batch)
    kept.settle()
    return kept


def _remove_rows(records: Records, table: Table, batch: int, kept: Kept) -> int:
    """Remove rows one block at a time, each in its own transaction, so that the recorder never waits for
    long.
    """
    hub, name, removed = records.hub, table.name, 0
    key_column = "subject" if table is STEPS else "key"
    blocks = select(SPANS.c.block).where(SPANS.c.hub == hub, SPANS.c.records == name)
    for (block,) in records.read(blocks):
        in_block = f"hub = ? AND number BETWEEN {block << BLOCK_BITS} AND {((block + 1) << BLOCK_BITS) - 1}"
        with records.writing() as driver:
            RecordWriter(driver, hub).note_rewrite()
            rows = driver.run(f"SELECT number, {key_column}, batch FROM {name} WHERE {in_block}", hub)
            numbers = [
                str(number) for number, key, last in rows if last <= batch and not kept.has(table, key)
            ]
            if numbers:
                driver.run(f"DELETE FROM {name} WHERE {in_block} AND number IN ({', '.join(numbers)})", hub)
            if len(numbers) == len(rows):
                driver.run("DELETE FROM spans WHERE hub = ? AND records = ? AND block = ?", hub, name, block)
        removed += len(numbers)
    for column in table.info["marked"]:
        with records.writing() as driver:
            driver.lock_position(hub)
            driver.run(
                "DELETE FROM marks WHERE hub = ? AND field = ? "
                "AND block NOT IN (SELECT block FROM spans WHERE hub = ? AND records = ?)",
                *(hub, f"{name}.{column}", hub, name),
            )
    return removed


def _batch_of(quote: quote_chunks.Quoted) -> int:
    return quote.place >> quote_chunks.PLACE_BITS


def _last_chunk(records: Records, bucket: int, batch: int) -> list[quote_chunks.Quoted]:
    """Return the quotes of a bucket's last chunk that begins in `batch` or earlier."""
    c = QUOTES.c
    begun = select(c.pack).where(
        c.hub == records.hub, c.bucket == bucket, c.first_place < (batch + 1) << quote_chunks.PLACE_BITS
    )
    found = records.read(begun.order_by(c.first_ns.desc(), c.first_place.desc()).limit(1))
    return quote_chunks.unpack(found[0][0], zstandard.ZstdDecompressor()) if found else []


def _remove_chunks(records: Records, bucket: int, through_place: int) -> None:
    c = QUOTES.c
    oldest = select(c.first_ns).where(
        c.hub == records.hub, c.bucket == bucket, c.first_place <= through_place
    )
    while found := records.read(oldest.order_by(c.first_ns).limit(_PACKS_A_STEP)):
        with records.writing() as driver:
            driver.run(
                "DELETE FROM quotes WHERE hub = ? AND bucket = ? AND first_ns <= ? AND first_place <= ?",
                *(records.hub, bucket, found[-1][0], through_place),
            )
