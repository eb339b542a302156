import json
import tarfile

import pytest

from linkage.config import load_config
from linkage.hub.core import Core
from linkage.hub.vitals import Vitals
from linkage.market.calendar import SECOND_NS
from linkage.store.batch import FORMAT_VERSION
from linkage.store.opening import open_writer
from linkage.store.records.database import Records
from linkage.store.records.recording import record
from tests.store.make_fixture import FIXTURES, describe


def test_this_format_has_a_fixture():
    assert (FIXTURES / f"format-{FORMAT_VERSION}.tar.xz").exists()


@pytest.mark.parametrize("source", ["its files", "its backup"])
@pytest.mark.parametrize("fixture", sorted(FIXTURES.glob("*.tar.xz")), ids=lambda path: path.name)
def test_an_earlier_store_opens_whole_and_carries_on(fixture, source, new_store):
    store = new_store("sqlite" if source == "its files" else "postgresql")
    with tarfile.open(fixture) as tar:
        for member in tar:
            if member.name != "linkage.toml" or source == "its files":
                (store.folder / member.name).write_bytes(tar.extractfile(member).read())
    unfinished = json.loads((store.folder / "unfinished.json").read_text())
    if source == "its backup":
        assert store.run("restore", store.folder / "hub.backup")[0] == 0

    with open_writer(store.database, "main") as journal:
        state = journal.recover()
        assert describe(list(state.facts), state.sessions, state.outbox) == unfinished
        now_ns = state.time_ns
        core = Core(load_config(store.config), journal, lambda: now_ns, Vitals())
        for _ in range(240):
            now_ns += SECOND_NS // 4
            core.turn()
    record(Records(store.database, "main"))

    timed_out = dict(store.sql("SELECT key, order_id FROM orders WHERE state = 'timed_out'", "records"))
    assert {key: order[1] for key, order in unfinished["orders"].items()}.items() <= timed_out.items()
    assert set(unfinished["cases"]) <= {key for (key,) in store.sql("SELECT key FROM cases", "records")}
    status, printed = store.run("verify")
    assert status == 0, printed
