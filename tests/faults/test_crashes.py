import random
import subprocess
from contextlib import contextmanager
from itertools import cycle, islice

import pytest

from tests.faults.disks import FileSizeLimit, SmallDisk
from tests.faults.load import Hub, Load, kills_asked_for
from tests.faults.routing_load import RoutingLoad, with_a_broker
from tests.support import postgres
from tests.support.syncer import hub_that_hands_over


@contextmanager
def under_load(hub, kind=Load):
    load = kind(hub)
    hub.start()
    try:
        load.fill(50)
        yield load
    finally:
        load.close()
        hub.kill()


def kill_and_start(hub, load):
    """Fills that were written before the kill can still be read, so only a Logon shows that the hub is back."""
    logons = load.sender.logons
    hub.kill()
    hub.start()
    load.run_until(lambda: load.sender.logons > logons)


@pytest.mark.parametrize("kind", postgres.KINDS)
def test_kill_9_under_load_loses_and_doubles_nothing(kind, tmp_path):
    hub, chance = Hub(tmp_path, postgres.database_url(kind, tmp_path)), random.Random(9)
    with under_load(hub) as load:
        for program in islice(cycle([hub_that_hands_over(from_inputs=1), hub.program]), kills_asked_for()):
            load.run_for(chance.uniform(0, 0.1))
            hub.program = program
            kill_and_start(hub, load)
            load.fill(chance.choice([1, 50, 200]))
        load.check_the_store()
    print(f"{kind}: {kills_asked_for()} kills, {load.sent} orders, {len(load.filled)} filled")


@pytest.mark.parametrize("kind", postgres.KINDS)
def test_kill_9_under_a_brokers_load_overfills_and_loses_nothing(kind, tmp_path):
    hub, chance = Hub(tmp_path, postgres.database_url(kind, tmp_path), edit=with_a_broker), random.Random(9)
    kills = kills_asked_for(usually=2)
    with under_load(hub, RoutingLoad) as load:
        for program in islice(cycle([hub_that_hands_over(from_inputs=1), hub.program]), kills):
            load.run_for(chance.uniform(0, 0.1))
            hub.program = program
            kill_and_start(hub, load)
            load.fill(chance.choice([1, 50, 100]))
        load.check_the_store()
    print(f"{kind}: {kills} kills, {load.sent} orders, {len(load.filled)} fills")


@pytest.mark.parametrize("kind", postgres.KINDS)
def test_a_busy_hub_is_verified_rebuilt_and_backed_up(kind, tmp_path):
    hub = Hub(tmp_path, postgres.database_url(kind, tmp_path))
    with under_load(hub) as load:
        load.pause_seconds = 0.2  # leaves the commands some of the processor
        for arguments in (["verify"], ["rebuild"], ["backup", tmp_path / "hub.backup"]):
            with subprocess.Popen(hub.command(*arguments)) as command:
                load.run_until(lambda: command.poll() is not None)
            assert command.returncode == 0
        load.check_the_store()
    (tmp_path / "elsewhere").mkdir()
    copy = Hub(tmp_path / "elsewhere", "sqlite:///linkage.db")
    assert (copy.run("restore", tmp_path / "hub.backup").returncode, copy.run("verify").returncode) == (0, 0)


def test_postgresql_crashes_and_restarts_under_the_hub(tmp_path):
    server = postgres.Server().start()
    hub = Hub(tmp_path, server.new_database())
    try:
        with under_load(hub) as load:
            for _ in range(2):
                server.stop()
                load.run_until(lambda: not load.sender.session.logged_on)
                server.start()
                load.fill(100)
            load.check_the_store()
            assert hub.process.poll() is None
    finally:
        server.close()
    assert postgres.PASSWORD not in hub.log.read_text()


def test_a_full_disk_stops_service_until_there_is_room(tmp_path):
    folder = tmp_path / "disk"
    folder.mkdir()
    disk = SmallDisk(folder) if SmallDisk(folder).can_be_made() else FileSizeLimit()
    hub = Hub(tmp_path, f"sqlite:///{folder}/linkage.db", disk.wrapper)
    with under_load(hub) as load:
        disk.fill(hub.process.pid)
        load.run_until(lambda: not load.sender.session.logged_on)
        load.run_for(2)
        disk.free(hub.process.pid)
        load.fill(200)
        load.settle()
        assert hub.process.poll() is None
        load.run_for(1)
        disk.bring_out(hub.process.pid)
        load.check_the_store()
