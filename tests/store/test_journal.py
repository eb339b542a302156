import random
from contextlib import closing
from datetime import date

import pytest
import sqlalchemy as sa

from linkage.hub.runtime.sync_thread import SyncThread
from linkage.rules.model.inputs import LoggedOn
from linkage.rules.model.internal_facts import IdsUsed, Suspension
from linkage.store.batch import NO_HASH, Batch, Owed, SessionMark, Traffic
from linkage.store.database import Database
from linkage.store.errors import Damaged, StoreError
from linkage.store.factory import open_reader, open_writer
from linkage.store.memory import MemoryStorage
from linkage.store.writer import JournalWriter
from tests.support import postgres

MONDAY, TUESDAY, WEDNESDAY = date(2027, 3, 1), date(2027, 3, 2), date(2027, 3, 3)


@pytest.fixture(params=[*postgres.KINDS, "memory"])
def reopen(request, tmp_path):
    """Closes the last writer, if any, and opens another on the same store."""
    disk, writers = MemoryStorage(), []
    database = None if request.param == "memory" else Database(postgres.database_url(request.param, tmp_path))

    def reopen(**options):
        if writers:
            writers.pop().close()
        writers.append(
            open_writer(database, "HUB", **options) if database else JournalWriter(disk, **options)
        )
        return writers[0]

    yield reopen
    writers.pop().close()
    if database:
        database.close()


def blocks(*keys):
    return [Suspension(str(key), "operator", "") for key in keys]


def finish_snapshot(journal):
    while journal.snapshotting:
        journal.write_slice()


@pytest.mark.parametrize("facts", [1, 5000], ids=["plain", "compressed"])
def test_a_batch_comes_back_as_it_was_written(reopen, facts):
    batch = Batch(
        MONDAY,
        7,
        [(6, LoggedOn("CBOE"))],
        blocks(*range(facts)),
        [Traffic("CBOE", 1, [(6, b"8=FIX\x01\x00")], [(1, b"\xff")])],
        {"CBOE": SessionMark(1, 2, 2)},
        [Owed(1, "PHLX", b"fill")],
        [9],
    )
    written = reopen().append(batch)

    entry = reopen().entry(1)
    state = entry.read_state()
    assert entry == written
    assert (entry.previous_hash, entry.hash) == (NO_HASH, entry.true_hash())
    assert (entry.read_inputs(), entry.read_facts()) == (batch.inputs, batch.facts)
    assert entry.read_traffic() == batch.traffic
    assert (state.sessions, state.owed, state.settled) == (batch.sessions, batch.owed, batch.settled)


def test_the_chain_goes_on_after_a_restart(reopen):
    first = reopen().append(Batch(MONDAY, 1))
    second = reopen().append(Batch(MONDAY, 2))
    assert (second.number, second.previous_hash) == (2, first.hash)


def test_batches_are_found_by_number_time_and_day(reopen):
    journal = reopen()
    entries = [journal.append(Batch(MONDAY if n < 30 else WEDNESDAY, n // 2 * 10)) for n in range(60)]

    assert [entry.number for entry in journal.entries(3, 50)] == list(range(4, 51))
    assert {entry.traffic for entry in journal.entries(sections=("facts",))} == {b""}
    assert [journal.number_before(time_ns) for time_ns in (0, 10, 11, 999)] == [0, 2, 4, 60]
    assert [entry.time_ns for entry in journal.between(15, 30)] == [20, 20, 30, 30, 40]
    assert (journal.closing_hash(MONDAY), journal.closing_hash(TUESDAY)) == (entries[29].hash, None)


def test_a_resend_finds_exactly_what_was_stored(reopen):
    journal, chance = reopen(), random.Random(1)
    stored = {1: {}, 2: {}}
    generation, number = 1, 1
    for time_ns in range(300):
        traffic = [Traffic("PHLX", generation, sent=[(number, b"another's")]), Traffic("CBOE", generation)]
        for step in range(chance.choice([0, 0, 0, 1, 9]) if time_ns != 150 else 4):
            if (time_ns, step) == (150, 2):
                generation, number = 2, 1
                traffic.append(Traffic("CBOE", generation))
            if chance.random() < 0.7:  # the rest is market data
                stored[generation][number] = chance.randbytes(4)
                traffic[-1].sent.append((number, stored[generation][number]))
            number += 1
        sessions = (
            {"CBOE": SessionMark(generation, 1, number)} if len(traffic[-1].sent) or time_ns % 2 else {}
        )
        journal.append(Batch(MONDAY, time_ns, traffic=traffic, sessions=sessions))

    for generation, first, last in [(1, 1, 9999), (2, 1, 9999), (1, 40, 41), (2, 100, 180), (2, 9000, 9999)]:
        found, following = [], first
        while following <= last:
            some, following = journal.sent("CBOE", generation, following, last, limit=25)
            assert len(some) <= 25
            found += some
        assert found == [message for message in stored[generation].items() if first <= message[0] <= last]


def test_a_new_store_recovers_to_nothing(reopen):
    state = reopen().recover()
    assert (list(state.facts), state.number, state.day, state.outbox) == ([], 0, None, {})


def test_recovery_reads_the_newest_whole_snapshot_and_what_follows(reopen):
    journal, fill, notice = reopen(), Owed(1, "CBOE", b"fill"), Owed(2, "CBOE", b"notice")
    journal.append(Batch(MONDAY, 1, facts=blocks("before"), sessions={"CBOE": SessionMark(1, 5, 6)}))
    journal.start_snapshot(blocks("superseded"), [])
    finish_snapshot(journal)
    journal.append(Batch(MONDAY, 2, owed=[fill, notice]))
    journal.start_snapshot(blocks(*range(1200)), [fill, notice])
    journal.write_slice()
    journal.append(Batch(TUESDAY, 3, facts=blocks("after"), settled=[1]))
    finish_snapshot(journal)
    journal.start_snapshot(blocks(*range(5000)), [])
    journal.write_slice()
    journal.write_slice()

    journal = reopen()
    state = journal.recover()
    assert list(state.facts) == blocks(*range(1200), "after")
    assert (state.snapshot_number, state.number, state.day, state.time_ns) == (2, 3, TUESDAY, 3)
    assert (state.sessions, state.outbox) == ({"CBOE": SessionMark(1, 5, 6)}, {2: notice})
    assert journal.storage.read_slice(1, 0) is None

    journal.start_snapshot(blocks("begun again"), [])
    finish_snapshot(journal)
    assert list(reopen().recover().facts) == blocks("begun again")


def test_a_busy_days_ids_are_written_in_small_slices():
    journal, chance = JournalWriter(MemoryStorage()), random.Random(1)
    ids = [IdsUsed(chance.randbytes(100_000)) for _ in range(30)]
    journal.append(Batch(MONDAY, 1))
    journal.start_snapshot(ids, [])
    finish_snapshot(journal)
    assert max(len(piece.body) for piece in journal.storage.slices.values()) < 300_000
    assert list(journal.recover().facts) == ids


def test_a_snapshot_that_cannot_be_read_is_named(reopen):
    journal = reopen()
    journal.append(Batch(MONDAY, 1))
    journal.start_snapshot([["NoSuchFact"]], [])
    finish_snapshot(journal)
    with pytest.raises(Damaged, match="the snapshot after entry 1 cannot be read"):
        list(reopen().recover().facts)


def test_a_hub_that_keeps_restarting_still_comes_to_a_snapshot(reopen):
    due = []
    for time_ns in range(3):
        journal = reopen(snapshot_after_bytes=1000)
        list(journal.recover().facts)
        journal.append(Batch(MONDAY, time_ns))
        due.append(journal.snapshot_due)
    assert due == [False, False, True]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        ("UPDATE journal SET time_ns = 0 WHERE number = 2", "entry 2 is missing or changed"),
        ("DELETE FROM journal WHERE number = 2", "entry 2 is missing or changed"),
        ("DELETE FROM journal", "entry 1 is missing"),
        ("UPDATE snapshots SET body = checksum WHERE part = 1", "part 1 of the snapshot"),
    ],
)
def test_recovery_refuses_a_damaged_store(database, damage, message):
    with open_writer(database, "HUB") as journal:
        journal.append(Batch(MONDAY, 1))
        journal.start_snapshot(blocks("A"), [])
        finish_snapshot(journal)
        journal.append(Batch(MONDAY, 2))
        journal.append(Batch(MONDAY, 3))
    with database.engine("journal").begin() as connection:
        connection.execute(sa.text(damage))

    with open_writer(database, "HUB") as journal, pytest.raises(Damaged, match=message):
        list(journal.recover().facts)


def test_hubs_that_share_a_database_keep_apart(database):
    for hub_id, batches in [("EAST", 2), ("WEST", 1)]:
        with open_writer(database, hub_id) as journal:
            for time_ns in range(batches):
                journal.append(Batch(MONDAY, time_ns, facts=blocks(hub_id)))
    with open_reader(database, "WEST") as journal:
        assert [entry.read_facts() for entry in journal.entries()] == [blocks("WEST")]


def test_an_entry_that_is_synced_on_the_hubs_thread_is_stored_or_its_failure_is_raised(reopen):
    writer = reopen()
    with closing(SyncThread()) as thread:
        thread.start(writer.begin_append(Batch(MONDAY, 1, facts=blocks("A"))))
        thread.wait()
        writer.append(Batch(MONDAY, 2))
        writer.number -= 1  # The next entry has a number that is taken.
        with pytest.raises(StoreError):
            thread.start(writer.begin_append(Batch(MONDAY, 3)))
            thread.wait()
    assert [(entry.time_ns, entry.read_facts()) for entry in reopen().entries()] == [
        (1, blocks("A")),
        (2, []),
    ]


def test_closing_the_sync_thread_waits_for_the_sync_that_is_under_way(reopen):
    with closing(SyncThread()) as thread:
        thread.start(reopen().begin_append(Batch(MONDAY, 1)))
    assert reopen().last_number() == 1
