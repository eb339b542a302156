"""The commit stage: it writes each batch to the journal, counts what the batch held, and keeps the lease."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Protocol

from linkage.hub.telemetry import Telemetry
from linkage.hub.turn_time import TurnTime
from linkage.rules.model.facts import Fact
from linkage.store.batch import Batch
from linkage.store.writer import JournalWriter
from linkage.wire.rulebook import Dialects

_Counts = list[tuple[tuple[str, str], int]]


class Syncer(Protocol):
    """It waits for the disk while the core decides."""

    def is_worthwhile(self, input_count: int, sync_ns: int) -> bool:
        """Say whether to hand over a batch of this many inputs, when the last sync took this long."""

    def start(self, sync: Callable[[], None]) -> None: ...

    def wait(self) -> None:
        """Return once the call has ended, or raise what it raised."""


def renewing(
    facts: Iterator[Fact], journal: JournalWriter, clock: Callable[[], int], every_ns: int
) -> Iterator[Fact]:
    """Yield the facts, renewing the lease on the way.

    Otherwise a long recovery would lose the lease to the standby, whose own recovery would lose it back.
    """
    renewed_ns = clock()
    while some := list(islice(facts, 1000)):
        if clock() >= renewed_ns + every_ns:
            journal.renew()
            renewed_ns = clock()
        yield from some


class Committer:
    def __init__(
        self,
        journal: JournalWriter,
        clock: Callable[[], int],
        time: TurnTime,
        renew_every_ns: int,
        dialects: Dialects,
        telemetry: Telemetry,
    ) -> None:
        self.committed_ns = time.now_ns  # This is the last batch's time.
        self.renew_at_ns = time.now_ns + renew_every_ns
        self.syncer: Syncer | None = None  # It is set while a batch is being synced.
        self.sync_ns = 0  # This is how long the last sync took, of those that the core stood still for.
        # This is the time of the batch that is being synced, and what it adds to the metrics.
        self._syncing: tuple[int, _Counts] = 0, []
        self._journal = journal
        self._clock = clock
        self._time = time
        self._renew_every_ns = renew_every_ns
        self._metrics = dialects.fact_metrics
        self._counts = telemetry.counts

    def commit(self, batch: Batch | None) -> None:
        if batch is not None:
            entry, started_ns = self._journal.seal(batch), self._clock()
            self._journal.write(entry)
            self.sync_ns = self._clock() - started_ns
            self._note_commit(batch.time_ns, self._counted(batch))
        elif self._time.now_ns >= self.renew_at_ns:
            self._journal.renew()
            self.renew_at_ns = self._time.now_ns + self._renew_every_ns

    def should_hand_over(self, batch: Batch, syncer: Syncer) -> bool:
        return syncer.is_worthwhile(len(batch.inputs), self.sync_ns)

    def begin(self, batch: Batch, syncer: Syncer) -> None:
        """Hand the batch's sync over. Nothing may use the journal, or be sent, until `finish` has returned."""
        syncer.start(self._journal.begin_append(batch))
        self.syncer = syncer
        # The batch's entities are live, so they are counted before the next input.
        self._syncing = batch.time_ns, [*self._counted(batch), (("overlapped_commits", ""), 1)]

    def finish(self) -> None:
        syncer, self.syncer = self.syncer, None
        assert syncer
        syncer.wait()
        self._note_commit(*self._syncing)

    def _counted(self, batch: Batch) -> _Counts:
        metrics = self._metrics
        counted: _Counts = [(("commits", ""), 1), (("inputs", ""), len(batch.inputs))]
        for fact in batch.facts:
            if type(fact) in metrics and (counter := metrics[type(fact)](fact)):
                counted.append((counter, 1))
        return counted

    def _note_commit(self, time_ns: int, counted: _Counts) -> None:
        self.committed_ns, self.renew_at_ns = time_ns, time_ns + self._renew_every_ns
        for counter, count in counted:
            self._counts[counter] += count
        self._counts["turn_ns", ""] += self._clock() - self._time.began_ns
