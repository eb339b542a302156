"""The hub's machine: the real core and journal, on a disk and a process that fail."""

from contextlib import suppress

from linkage.hub.core import Core
from linkage.hub.runtime.clock import SystemClock
from linkage.hub.telemetry import Telemetry
from linkage.rules.kernel.memory_history import MemoryHistory
from linkage.store.errors import StoreError
from linkage.store.memory import MemoryStorage
from linkage.store.writer import JournalWriter
from tests.faults.timeline import MILLISECOND, SECOND, require
from tests.faults.witness import Witness
from tests.support.syncer import LateSyncer

# Each waits for its step of a turn, and strikes there.
AMBUSHES = (
    "failed commit",
    "commit that only seems to fail",
    "slow commit",
    "crash before a commit",
    "crash after a commit",
    "crash while sending",
    "crash in a snapshot",
    "failed snapshot",
)


class Crash(BaseException):
    """No handler of the hub's may run."""


class Disk(MemoryStorage):
    def __init__(self, machine):
        super().__init__()
        self._machine = machine
        self._synced_slices = {}

    def read(self, after, limit, sections):
        require(not self._machine.syncer.sync, "the journal is left alone during a sync", "it was read")
        return super().read(after, limit, sections)

    def append(self, entry):
        machine = self._machine
        # Heartbeats and ticks far outnumber the batches that have something to lose.
        worth_it = len(entry.facts) > 1 or machine.timeline.chance.random() < 0.1
        if worth_it and machine.strikes("crash before a commit"):
            machine.die()
        if worth_it and machine.strikes("failed commit"):
            raise StoreError("the disk is full")
        if worth_it and machine.strikes("slow commit"):
            machine.timeline.run_until(machine.timeline.now_ns + machine.outage_ns())
        super().append(entry)
        self._synced_slices = dict(self.slices)
        if worth_it and machine.strikes("crash after a commit"):
            machine.die()
        if worth_it and machine.strikes("commit that only seems to fail"):
            raise StoreError("the connection was lost")

    def write_slice(self, piece):
        if self._machine.strikes("failed snapshot"):
            raise StoreError("the disk is full")
        super().write_slice(piece)
        if self._machine.strikes("crash in a snapshot"):
            self._machine.die()

    def lose_power(self):
        self.slices = dict(self._synced_slices)


class Machine:
    def __init__(self, timeline, config, fault_scale=1, reads_ahead=False):
        self.timeline = timeline
        self._fault_scale = fault_scale
        self.disk = Disk(self)
        self.witness = Witness(timeline, self.disk)
        self.core = self.clock = self._telemetry = None
        self.links = []
        self.armed = set()
        self.struck = []
        self.syncer = LateSyncer()
        self._reads_ahead = reads_ahead
        self._config = config
        self._busy = False
        self._waiting = []  # what arrived while the process was stalled
        self._wake_ns = None
        self._syncing_until_ns = 0
        self._history, self._recorded = MemoryHistory(), 0

    def strikes(self, ambush):
        if ambush not in self.armed:
            return False
        self.armed.remove(ambush)
        self.note(ambush)
        return True

    def note(self, fault):
        self.struck.append(fault)
        self.timeline.tell("FAULT", fault)

    def outage_ns(self):
        return self.fault_ns(*self.timeline.chance.choice([(0.05, 1), (1, 10), (10, 45)]))

    def fault_ns(self, least_seconds, most_seconds):
        """How long a fault lasts. A short run scales every fault down."""
        return self.timeline.between(least_seconds * self._fault_scale, most_seconds * self._fault_scale)

    def start(self):
        # A hub that starts on a wrong clock has nothing to hold it against.
        self.timeline.day_fast_until_ns = min(self.timeline.day_fast_until_ns, self.timeline.now_ns)
        self._telemetry = Telemetry()
        self._machine_clock = SystemClock(self._telemetry)
        self._recover()

    def die(self):
        raise Crash

    def crash(self):
        """Half the time it is the machine that goes down, with whatever its sockets and its cache held."""
        if self.core and not self._busy:
            power_cut = self.timeline.chance.random() < 0.5
            self.timeline.tell("hub is down", "(power cut)" if power_cut else "")
            for link in self.links:
                link.sever() if power_cut else link.close()
            if self.syncer.sync and self.timeline.chance.random() < 0.5:
                with suppress(StoreError, Crash):  # The sync that was under way has reached the disk.
                    self._busy = True
                    self.syncer.wait()
                self._busy = False
            if power_cut:
                self.disk.lose_power()
            self._go_down(self.start)

    def stall(self):
        if self.core and not self._busy:
            self._busy = True
            self.timeline.run_until(self.timeline.now_ns + self.outage_ns())
            self._busy = False
            self.wake_in(0)

    def on_bytes(self, link, data):
        self._tell_core(lambda: link in self.links and self.core.receive(link.connection, data))

    def on_hang_up(self, link):
        self._tell_core(lambda: link in self.links and self.core.hang_up(link.connection))

    def wake_in(self, delay_ns):
        self.timeline.after(delay_ns, self._turn)

    def _tell_core(self, news):
        if self.core:
            self._waiting.append(news)
            self.wake_in(self.timeline.chance.choice([0, 0, 5 * MILLISECOND]))

    def _recover(self):
        self.timeline.tell("hub recovers")
        journal = JournalWriter(self.disk, self._config.limits.snapshot_bytes)
        self.core = Core(self._config, journal, self._machine_clock, self._telemetry)
        self.clock = self.core.clock
        self.wake_in(0)

    def _go_down(self, come_back):
        self.core, self.links, self._waiting, self._wake_ns = None, [], [], None
        self.syncer.sync, self._syncing_until_ns = None, 0
        self.timeline.after(self.outage_ns(), come_back)

    def _turn(self):
        if self.core is None or self._busy or self.timeline.now_ns < self._syncing_until_ns:
            return
        waiting, self._waiting = self._waiting, []
        self._busy = True
        try:
            for news in waiting:
                news()
            hands_over = self._reads_ahead and self.timeline.chance.random() < 0.8
            self.core.turn(self.syncer if hands_over else None)
        except StoreError:
            self.core.abandon()
            self._go_down(self._recover)
            return
        except Crash:
            self._busy = False
            self.crash()
            return
        finally:
            self._busy = False
        for need in self.core.take_lookups():
            self.timeline.after(self.timeline.between(0.001, 0.5), self._recall, self.core, need)
        if self.syncer.sync:  # Messages gather meanwhile, so that there is something to read ahead.
            self._syncing_until_ns = self.timeline.now_ns + self.fault_ns(0, 0.1)
            self.wake_in(self._syncing_until_ns - self.timeline.now_ns)
        else:
            self._set_alarm()

    def _set_alarm(self):
        now_ns = self.timeline.now_ns
        delay_ns = 0 if self._waiting else min(max(self.core.wake_ns - self.clock(), MILLISECOND), SECOND)
        if self._wake_ns is None or not now_ns < self._wake_ns <= now_ns + delay_ns:
            self._wake_ns = now_ns + delay_ns
            self.timeline.after(delay_ns, self._ring, self._wake_ns)

    def _ring(self, wake_ns):
        if wake_ns == self._wake_ns:
            self._turn()

    def _recall(self, core, need):
        for entry in self.disk.entries[self._recorded :]:
            self._history.add(entry.read_facts())
        self._recorded = len(self.disk.entries)
        if core is self.core:
            answer = self._history.answer(need)
            self._tell_core(lambda: core.answer_lookup(answer))
