"""What the load is aimed at: the hub as `linkage serve` runs it, and the bare QuickFIX relays."""

import fcntl
import os
import socket
import sqlite3
import struct
import subprocess
import sys
import tempfile
import time
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.request import urlopen

from benchmarks import sweeps
from benchmarks.load import PASSWORD, SERIES_PER_CLASS, Load, class_name
from linkage.store.records.database import Records
from linkage.surveillance.history import History
from linkage.wire.dialect import dialect_path
from tests.support.hub import Hub, wait_for

RELAYS = Path(__file__).parent / "relays"
RELAY_PORT = 19878
_SET_INTERFACE_FLAGS, _UP = 0x8914, 1  # SIOCSIFFLAGS and IFF_UP, in netdevice(7)


def enter_network_namespace(module):
    """QuickFIX's acceptor listens on every interface, so the run starts again where loopback is the only one."""
    if [name for _, name in socket.if_nameindex()] != ["lo"] and "LINKAGE_BENCH_INSIDE" not in os.environ:
        unshare = ["unshare", "--net", *([] if os.geteuid() == 0 else ["--map-current-user", "--keep-caps"])]
        if subprocess.run([*unshare, "true"]).returncode:
            sys.exit(
                "The relays need a network namespace of their own, and `unshare --net` is not allowed here."
            )
        command = [*unshare, sys.executable, "-m", module, *sys.argv[1:]]
        os.execvpe("unshare", command, os.environ | {"LINKAGE_BENCH_INSIDE": "1"})
    if "LINKAGE_BENCH_INSIDE" in os.environ:
        with socket.socket() as handle:
            fcntl.ioctl(handle, _SET_INTERFACE_FLAGS, struct.pack("16sH22x", b"lo", _UP))


def config_text(gateway_count, series_count, database):
    classes = [class_name(number) for number in range(-(-series_count // SERIES_PER_CLASS))]
    text = f"""[hub]
fix_listen = "127.0.0.1:0"
http_listen = "127.0.0.1:0"
database = "{database}"
hours = "always"
"""
    for number in range(gateway_count):
        text += f"""
[[participants]]
id = "G{number}"
fix_version = "4.4"
password = "{PASSWORD}"
omnibus_account = "G{number}"
classes = {classes}
members = [{{ id = "MM1", classes = {classes}, customer_agent = true }}]
"""
    return text


def cpu_seconds(pid):
    """Of all its threads, so far."""
    threads = Path(f"/proc/{pid}/task").glob("*/schedstat")
    return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9


def resident_mb(pid, peak=False):
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return (
        next(int(line.split()[1]) for line in lines if line.startswith("VmHWM" if peak else "VmRSS")) / 1000
    )


class Served:
    """A hub with its default settings, its recorder and its HTTP server, under load."""

    def __init__(self, hub, load, records):
        self.hub, self.load, self._records = hub, load, records

    def lag_seconds(self):
        """How long the recorder takes, from now, to have everything in the record tables."""
        started, batch = time.perf_counter(), self.hub.client.status().batch
        wait_for(lambda: self._records.position() >= batch, 900)
        return time.perf_counter() - started

    def require_recorded(self, subject="orders"):
        self.lag_seconds()
        grouped = History(self._records).grouped(subject, {"state": "filled"}, [])
        assert grouped.total[0] == self.load.orders == self.load.fills, (grouped.total, self.load.orders)

    def resident_mb(self, peak=False):
        return resident_mb(self.hub.process.pid, peak)


def wait_for_http(hub):
    """So that its start-up is not in the figures."""
    urlopen(f"{hub.url}/health").close()


@contextmanager
def hub(gateway_count=2, series_count=1, database="sqlite:///linkage.db", program=None):
    with (
        tempfile.TemporaryDirectory(prefix="linkage-") as folder,
        Hub(folder, config_text(gateway_count, series_count, database), program=program) as running,
        closing(Load(running.fix_address, gateway_count)) as load,
        closing(Records(running.config.hub.database, running.config.hub.hub_id)) as records,
    ):
        wait_for_http(running)
        load.make_market(series_count)
        served = Served(running, load, records)
        served.lag_seconds()
        yield served
        if load.orders:
            served.require_recorded()


@contextmanager
def sweeping_hub():
    with (
        tempfile.TemporaryDirectory(prefix="linkage-") as folder,
        Hub(folder, sweeps.config_text("sqlite:///linkage.db")) as running,
        closing(sweeps.SweepLoad(running.fix_address)) as load,
        closing(Records(running.config.hub.database, running.config.hub.hub_id)) as records,
    ):
        wait_for_http(running)
        load.make_market()
        served = Served(running, load, records)
        served.lag_seconds()
        yield served
        served.require_recorded("parents")
        assert load.children == sweeps.EXCHANGES * load.orders, (load.children, load.orders)


def compile_relay(folder):
    """None where QuickFIX's C++ library is not installed."""
    program = Path(folder) / "relay"
    command = [
        "c++",
        "-O3",
        "-std=c++14",
        "-w",
        RELAYS / "relay.cpp",
        "-o",
        program,
        "-lquickfix",
        "-lpthread",
    ]
    return None if subprocess.run(command, capture_output=True).returncode else program


@contextmanager
def relay(program, durable=False):
    with tempfile.TemporaryDirectory(prefix="linkage-") as folder:
        sessions = "".join(f"[SESSION]\nTargetCompID=G{number}\n" for number in range(2))
        (Path(folder) / "settings").write_text(
            "[DEFAULT]\nConnectionType=acceptor\nBeginString=FIX.4.4\nSenderCompID=LINKAGE\n"
            f"SocketAcceptPort={RELAY_PORT}\nSocketReuseAddress=Y\nSocketNodelay=Y\nFileStorePath=store\n"
            f"StartTime=00:00:00\nEndTime=00:00:00\nDataDictionary={dialect_path('4.4')}\n{sessions}"
        )
        process = subprocess.Popen([*program, "settings", *(["messages.db"] if durable else [])], cwd=folder)
        try:
            with closing(wait_for(_connected)) as load:
                yield load, process.pid
        finally:
            process.kill()
            process.wait()


def _connected():
    try:
        return Load(("127.0.0.1", RELAY_PORT))
    except ConnectionRefusedError:
        return None


def bare_commits(seconds):
    """How long each synced SQLite commit of one small row takes."""
    with tempfile.TemporaryDirectory(prefix="linkage-") as folder:
        database = sqlite3.connect(f"{folder}/bare.db", isolation_level=None)
        database.executescript(
            "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; CREATE TABLE rows (row BLOB)"
        )
        spans, ends = [], time.perf_counter() + seconds
        while (started := time.perf_counter()) < ends:
            database.execute("INSERT INTO rows VALUES (?)", (bytes(500),))
            spans.append(time.perf_counter() - started)
        database.close()
    return sorted(spans)
