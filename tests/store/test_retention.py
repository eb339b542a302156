"""Removing old days from the record tables, and what every reader says afterwards."""

import json
import zipfile

import pytest

from linkage.errors import InputError
from linkage.rules.model.facts import FindingGiven, Violation
from linkage.store import pruning
from linkage.store.factory import open_writer
from linkage.store.rebuilding import rebuild
from linkage.store.records import pruning as records_pruning
from linkage.store.records import recording, retention
from linkage.store.records.comparison import differences
from linkage.store.records.database import Records
from linkage.store.records.pruning import prune_records
from linkage.store.records.retention import Kept
from linkage.store.records.tables import ORDERS, RECORDS, VIOLATIONS

DAY, NEXT_DAY = "2027-03-10", "2027-03-11"
REMOVED = f"through {DAY} were removed"
on_sqlite = pytest.mark.parametrize("store", ["sqlite"], indirect=True)


@pytest.fixture
def remove(monkeypatch):
    def remove(store):
        monkeypatch.setattr(pruning, "RECORDS_KEPT_DAYS", 1)
        store.run("archive", "write", store.folder / "archives")
        status, printed = store.run("archive", "prune-records", "--through", DAY)
        assert status == 0, printed

    return remove


def keys(store):
    return {t.name: {key for (key,) in store.sql(f"SELECT key FROM {t.name}", "records")} for t in RECORDS}


def passes(store, *command):
    status, printed = store.run(*command)
    assert status == 0, printed
    return printed


def test_only_what_is_finished_goes_and_a_rebuild_keeps_them_out(store, remove):
    whole, packs = keys(store), store.sql("SELECT count(*) FROM quotes", "records")
    cases = store.sql("SELECT key, next_to_act IS NOT NULL OR liability_micros > 0 FROM cases", "records")
    remove(store)
    left = keys(store)
    assert {name for name in whole if left[name] != whole[name]} == {"orders", "trades"}
    assert {key for (key,) in store.sql("SELECT trade_key FROM cases", "records")} <= left["trades"]
    assert {key for key, is_needed in cases if is_needed} <= left["cases"]
    assert {
        key for (key,) in store.sql("SELECT subject FROM steps WHERE subject LIKE 'C%'", "records")
    } == left["cases"]
    assert REMOVED in passes(store, "verify")

    passes(store, "archive", "prune", "--through", DAY)
    passes(store, "rebuild")
    assert keys(store) == left
    assert REMOVED in passes(store, "verify")

    passes(store, "rebuild", "--all")
    assert (keys(store), store.sql("SELECT count(*) FROM quotes", "records")) == (whole, packs)
    assert REMOVED not in passes(store, "verify")


@on_sqlite
def test_closed_cases_go_with_their_steps_and_trades_unless_they_have_a_debt(store, disk):
    records = Records(store.database, "main")
    closed = "state = 'satisfied' AND customer_owed_micros = 0"
    gone = store.sql(f"SELECT key, trade_key FROM cases WHERE {closed} AND act_by_ns IS NULL", "records")
    stay = {
        key
        for (key,) in store.sql(
            "SELECT key FROM cases WHERE state = 'overdue' OR customer_owed_micros > 0", "records"
        )
    }
    prune_records(records, NEXT_DAY, len(disk.entries))
    left = keys(store)
    assert gone and not any(key in left["cases"] or trade_key in left["trades"] for key, trade_key in gone)
    assert stay and stay <= left["cases"]
    assert {key for (key,) in store.sql("SELECT subject FROM steps", "records")} == left["cases"]
    assert list(differences(records)) == []
    rebuild(store.database, "main", None, forget=False, everything=False)
    assert keys(store) == left


@on_sqlite
def test_a_closed_case_that_changes_during_the_removal_is_named(store, disk, monkeypatch):
    closed = "state = 'satisfied' AND customer_owed_micros = 0 AND act_by_ns IS NULL"
    [(key,), *_] = store.sql(f"SELECT key FROM cases WHERE {closed}", "records")
    remove_rows = records_pruning._remove_rows

    def change_it_first(records, *others):
        with records.writing() as driver:
            driver.run("UPDATE cases SET batch = ? WHERE key = ?", len(disk.entries) + 1, key)
        return remove_rows(records, *others)

    monkeypatch.setattr(records_pruning, "_remove_rows", change_it_first)
    with pytest.raises(InputError, match=f"{key} in the table cases came into use again.*linkage rebuild"):
        prune_records(Records(store.database, "main"), NEXT_DAY, len(disk.entries))


@pytest.mark.parametrize("are_later", [[False], [True], [False, True]])
def test_a_violation_goes_with_its_order_only_if_it_had_its_last_finding_by_then(are_later):
    kept = Kept()
    for number in (1, 2):
        kept.add(Violation(0, f"V{number}", "late_response", "PHLX", "", 0, linkage_id=f"L{number}"))
    for is_later in are_later:
        kept.add(FindingGiven(0, "V1", "upheld", "reviewer", ""), is_later)
    kept.settle()
    assert [kept.has(VIOLATIONS, "V1"), kept.has(ORDERS, "L1")] == [is_later, is_later]
    assert kept.has(VIOLATIONS, "V2") and kept.has(ORDERS, "L2")


@pytest.mark.parametrize("kind", ["sqlite", "postgresql"])
def test_recording_goes_on_after_a_removal_and_gives_no_number_twice(new_store, disk, kind, monkeypatch):
    monkeypatch.setattr(recording, "STEP_WEIGHT", 500)
    # This history changes closed cases a minute later, which the seven days' wait rules out.
    monkeypatch.setattr(retention, "_is_needed", lambda case: True)
    store, first_day = new_store(kind), [entry for entry in disk.entries if str(entry.day) == DAY]
    store.fill(first_day)
    ((last_number,),) = store.sql("SELECT max(number) FROM orders", "records")
    records = Records(store.database, "main")
    assert prune_records(records, DAY, len(first_day))["orders"] > 0
    assert store.sql("SELECT count(*) FROM quotes", "records") == [(0,)]
    kept = keys(store)["orders"]
    store.fill(disk.entries[len(first_day) :])
    numbers = dict(store.sql("SELECT key, number FROM orders", "records"))
    assert min(number for key, number in numbers.items() if key not in kept) > last_number
    passes(store, "archive", "write", store.folder)
    passes(store, "verify")


@on_sqlite
def test_no_reader_takes_a_removed_day_for_a_quiet_one(store, remove):
    queries = [
        ("query", what, "--format", "csv")
        for what in ("orders", "trades", "clearing", "summaries", "trade-throughs", "violations")
    ]
    later = [(*query, "--day", NEXT_DAY) for query in queries]
    answers, whole = [passes(store, *command) for command in later], keys(store)
    ((series,),) = store.sql("SELECT min(series) FROM trades", "records")
    remove(store)
    assert [passes(store, *command) for command in later] == answers
    for command in [
        *((*query, "--day", DAY) for query in queries),
        ("report", "--month", DAY[:7]),
        ("export", store.folder / "out", "--day", DAY),
        ("book", series, "--at", f"{DAY} 23:59:50"),
        ("sql", "SELECT count(*) FROM orders", "--day", DAY),
        ("show", min(key for key in whole["orders"] - keys(store)["orders"] if key.startswith("L"))),
    ]:
        status, printed = store.run(*command)
        assert (status, REMOVED in printed) == (2, True), (command, printed)
    for command in [*queries, ("sql", "SELECT count(*) FROM orders")]:
        assert f"warning: the orders, trades, quotes, closed cases and violations {REMOVED}" in passes(
            store, *command
        )
    passes(store, "export", store.folder / "out")
    assert {path.name for path in (store.folder / "out/trades").iterdir()} == {f"day={NEXT_DAY}"}


@on_sqlite
def test_a_case_keeps_its_story_and_its_quotes(store, remove):
    needed = (
        f"SELECT key FROM cases WHERE day = '{DAY}' AND (next_to_act IS NOT NULL OR liability_micros > 0)"
    )
    cases = [key for (key,) in store.sql(needed, "records")]

    def stories():
        told = [json.loads(passes(store, "show", case, "--format", "json"))[0] for case in cases]
        for story in told:
            for moment in story["timeline"]:
                del moment["quotes"]
        return told

    before = stories()
    remove(store)
    assert cases and stories() == before
    passes(store, "show", cases[0], "--export", store.folder / "pack.zip")
    assert REMOVED in zipfile.ZipFile(store.folder / "pack.zip").read("quote_changes.txt").decode()


@on_sqlite
@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            "DELETE FROM trades WHERE key IN (SELECT trade_key FROM cases)",
            "a case or a violation rests on it",
        ),
        ("DELETE FROM steps WHERE number = (SELECT min(number) FROM steps)", "steps: one of"),
        ("DELETE FROM cases WHERE number = (SELECT min(number) FROM cases)", "is missing"),
        ("DELETE FROM orders WHERE number = (SELECT max(number) FROM orders)", "is missing"),
        ("UPDATE retention SET batch = batch + 50", "does not close an archived day"),
    ],
)
def test_verify_finds_what_went_beyond_the_removal(store, remove, change, message):
    remove(store)
    store.sql(change, "records")
    status, printed = store.run("verify")
    assert (status, message in printed) == (1, True), printed


@on_sqlite
def test_nothing_recent_or_without_an_archive_is_removed(store, monkeypatch):
    whole = keys(store)
    assert "last 7 days" in store.run("archive", "prune-records", "--through", DAY)[1]
    monkeypatch.setattr(pruning, "RECORDS_KEPT_DAYS", 1)
    assert "has no archive yet" in store.run("archive", "prune-records", "--through", DAY)[1]
    assert keys(store) == whole


@on_sqlite
@pytest.mark.parametrize("offset", [0, 100, 40_960], ids=["header", "schema", "rows"])
def test_a_corrupt_file_of_records_is_set_aside_and_made_again(store, offset):
    whole = keys(store)
    with open_writer(store.database, "main"):
        store.database.close()
        with store.database.path.open("r+b") as file:
            file.seek(offset)
            file.write(b"\xff" * 50_000)
        assert "stop the hub" in store.run("rebuild")[1]
    assert "It is kept as" in passes(store, "rebuild")
    assert b"\xff" * 50_000 in min(store.folder.glob("linkage.db.corrupt-*")).read_bytes()
    assert keys(store) == whole
    passes(store, "verify")
