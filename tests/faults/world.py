"""One seed's run: three exchanges trade through the real hub while faults strike, and then all settles."""

import atexit
import functools
import logging
import tempfile
from datetime import datetime
from pathlib import Path
from unittest import mock

from attrs import evolve
from msgspec.structs import replace

from linkage.config.loader import parse_config
from linkage.rules.model.limits import KEPT_IN_MEMORY
from linkage.store.database import Database
from linkage.store.records.database import Records
from tests.faults.checks import Findings
from tests.faults.drop_copy import DropCopy
from tests.faults.exchange import ACCOUNTS, Exchange
from tests.faults.machine import AMBUSHES, Machine
from tests.faults.timeline import SECOND, Timeline

NETWORK_FAULTS = (
    "dropped connection",
    "silent drop",
    "garbled bytes",
    "stalled reader",
    "sequence reset",
    "logout and reset",
    "closed unread",
    "long absence",
)
FAULTS = (*AMBUSHES, "crash between turns", "stalled process", "clock step", *NETWORK_FAULTS)
# Noon; and a minute before the turn of a day, and of a quarter. The clock is virtual, so these never age.
STARTS = ("2027-03-10T12:00-05:00", "2027-03-10T23:59-05:00", "2027-03-31T23:59-04:00")
STORM_SECONDS = 100
CALM_SECONDS = 15
MOST_SETTLING_SECONDS = 200

CONFIG = """
[hub]
comp_id = "LINKAGE"
database = "sqlite:///linkage.db"
hours = "always"

[limits]
snapshot_bytes = 30000

[[drop_copies]]
id = "BACK"
password = "for-test-beds"
participants = ["PHLX"]

[rules]
complaint_seconds = 25
correction_seconds = 25
report_seconds = 25
""" + "".join(
    f"""
[[participants]]
id = "{name}"
fix_version = "{"4.4" if name == "PHLX" else "4.2"}"
password = "for-test-beds"
omnibus_account = "{account}"
classes = ["XYZ"]
members = [
  {{ id = "MM1", classes = ["XYZ"], customer_agent = true, auto_execution = true }},
  {{ id = "MM2", classes = ["XYZ"] }},
]
"""
    for name, account in ACCOUNTS.items()
)


@functools.cache
def _scratch(text):
    """The config, and record tables that each run fills afresh."""
    folder = tempfile.TemporaryDirectory(prefix="linkage-faults-")
    atexit.register(folder.cleanup)
    config = parse_config(text, Path(folder.name) / "linkage.toml")
    database = Database(config.hub.database)
    database.migrate()
    return config, Records(database, config.hub.hub_id)


class World:
    config_text, starts, fault_scale = CONFIG, STARTS, 1
    first_fault_seconds, storm_seconds, fault_counts = 2, STORM_SECONDS, (3, 12)

    def __init__(self, seed, faults=None):
        """Each seed takes only some kinds of fault, so that no kind is always masked by another."""
        start_ns = int(datetime.fromisoformat(self.starts[seed % len(self.starts)]).timestamp()) * SECOND
        self.timeline = timeline = Timeline(seed, start_ns)
        self.faults = (
            timeline.chance.sample(FAULTS, timeline.chance.randint(1, 6)) if faults is None else faults
        )
        # Half of them give the rules so short a memory that they must keep asking the history.
        self._kept = 2 if faults is None and timeline.chance.random() < 0.5 else KEPT_IN_MEMORY
        config, self._records = _scratch(self.config_text)
        if timeline.chance.random() < 0.5:  # and half keep only two or three letters of an outbox in memory
            config = evolve(config, limits=replace(config.limits, outbox_bytes=600))
        self.machine = Machine(timeline, config, self.fault_scale, reads_ahead=seed % 3 == 2)
        self._add_gateways(config)

    def _add_gateways(self, config):
        self.exchanges = {name: Exchange(self.machine, config.logins[name]) for name in ACCOUNTS}
        self.drop_copy = DropCopy(self.machine, config.logins["BACK"])
        self._gateways = [*self.exchanges.values(), self.drop_copy]

    def run(self, until_seconds=None):
        """Raises Broken if a promise fails. With `until_seconds`, it stops in the thick of it, unchecked."""
        timeline, machine = self.timeline, self.machine
        for _ in range(timeline.chance.randint(*self.fault_counts) if self.faults else 0):
            timeline.after(
                timeline.between(self.first_fault_seconds, self.storm_seconds),
                self._strike,
                timeline.chance.choice(self.faults),
            )
        with (
            mock.patch("linkage.hub.runtime.clock.time", timeline),
            mock.patch("linkage.store.snapshots.FACTS_A_SLICE", 4),
            mock.patch("linkage.rules.model.limits.KEPT_IN_MEMORY", self._kept),
            mock.patch.object(logging.Logger, "isEnabledFor", lambda *_: False),
        ):
            machine.start()
            timeline.run_until(timeline.start_ns + (until_seconds or self.storm_seconds) * SECOND)
            if until_seconds:
                return None
            machine.armed.clear()
            for gateway in self._gateways:
                gateway.trading = False
            self._settle()
            findings = self._findings()
            findings.check()
        return findings

    def _findings(self):
        return Findings(self.machine, self.exchanges, self.drop_copy, self._records)

    def _settle(self):
        timeline, calm_seconds = self.timeline, 0
        for _ in range(MOST_SETTLING_SECONDS):
            timeline.run_until(timeline.now_ns + SECOND)
            core = self.machine.core
            at_rest = all(gateway.is_at_rest() for gateway in self._gateways)
            calm_seconds = calm_seconds + 1 if at_rest and core and not core.engine.deadline_running else 0
            if calm_seconds == CALM_SECONDS:
                return

    def _strike(self, fault):
        timeline, machine = self.timeline, self.machine
        if fault in AMBUSHES:
            machine.armed.add(fault)
            return
        exchange = timeline.chance.choice(self._gateways)
        if fault in NETWORK_FAULTS and exchange.link is None:
            return
        machine.note(fault)
        if fault == "crash between turns":
            machine.crash()
        elif fault == "stalled process":
            machine.stall()
        elif fault == "clock step":
            timeline.wall_error_ns = machine.fault_ns(-10, 10)
            if timeline.wall_error_ns > 0 and not timeline.day_fast_until_ns:
                timeline.day_fast_until_ns = timeline.now_ns + 4 * SECOND
        elif fault == "garbled bytes":
            exchange.link.garbles.add(timeline.chance.choice(["hub", "gateway"]))
        elif fault == "stalled reader":
            stall_ns = machine.fault_ns(1, 40)
            exchange.link.stalled_until_ns = timeline.now_ns + stall_ns
            exchange.has_trouble(stall_ns)
        elif fault == "logout and reset":
            exchange.wants_reset = True
            exchange.log_out()
            exchange.has_trouble()
        elif fault == "closed unread":
            exchange.close_unread(machine.fault_ns(1, 8))
        elif fault == "long absence":
            away_ns = machine.fault_ns(5, 40)
            exchange.away_until_ns = timeline.now_ns + away_ns
            exchange.wants_reset |= timeline.chance.random() < 0.5
            exchange.link.sever()
            exchange.has_trouble(away_ns)
        else:
            exchange.wants_reset |= fault == "sequence reset"
            exchange.link.sever(silently=fault == "silent drop")
            exchange.has_trouble()
