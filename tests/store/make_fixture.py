"""Makes the store that every later version must open whole.

    python -m tests.store.make_fixture NAME

Run it when the stored format or the schema changes, with a new name. Never replace a fixture that is there.
"""

import itertools
import json
import sys
import tarfile
import tempfile
from pathlib import Path

from linkage.rules.facts import Case, Order
from linkage.store.backup import back_up
from linkage.store.database import Database
from linkage.store.opening import open_writer
from linkage.store.records.database import Records
from linkage.store.records.recording import record
from linkage.store.writer import JournalWriter
from tests.faults.world import CONFIG, World

FIXTURES = Path(__file__).with_name("fixtures")


def describe(facts, sessions, outbox):
    """What is unfinished, in plain values that owe nothing to the format."""
    latest = {(type(fact), fact.key): fact for fact in facts if isinstance(fact, Order | Case)}.values()
    return {
        "orders": {
            order.key: [order.sender, order.order_id, order.size, order.filled, order.timeout_ns]
            for order in latest
            if isinstance(order, Order) and order.state == "pending"
        },
        "cases": {
            case.key: [case.state, case.initiator, case.aggrieved, case.satisfaction_size, case.act_by_ns]
            for case in latest
            if isinstance(case, Case) and case.state in ("open", "complained")
        },
        "sessions": {name: [mark.next_in, mark.next_out] for name, mark in sessions.items()},
        "owed": [owed.participant for owed in outbox.values()],
    }


def busy_disk():
    """A simulated hub, cut off after a midnight with orders pending, cases running and messages owed."""
    for seed in itertools.count(1, 3):
        world = World(seed, ["stalled reader"])
        world.run(until_seconds=75)
        state = JournalWriter(world.machine.disk).recover()
        unfinished = describe(list(state.facts), state.sessions, state.outbox)
        states = {case[0] for case in unfinished["cases"].values()}
        if all(unfinished.values()) and len(states) == 2 and 0 < state.snapshot_number < state.number:
            return world.machine.disk, unfinished


def main(name):
    disk, unfinished = busy_disk()
    with tempfile.TemporaryDirectory() as scratch, tarfile.open(FIXTURES / f"{name}.tar.xz", "x:xz") as tar:
        folder = Path(scratch)
        with Database(f"sqlite:///{folder}/linkage.db") as database:
            with open_writer(database, "main") as journal:
                for entry in disk.entries:
                    journal.write(entry)
                for piece in disk.slices.values():
                    journal.storage.write_slice(piece)
            record(Records(database, "main"))
            back_up(database, "main", folder / "hub.backup")
        (folder / "linkage.toml").write_text(CONFIG)
        (folder / "unfinished.json").write_text(json.dumps(unfinished, indent=1))
        for file in sorted(folder.iterdir()):
            if "-" not in file.name:
                tar.add(file, file.name)
    print(json.dumps(unfinished))


if __name__ == "__main__":
    main(*sys.argv[1:])
