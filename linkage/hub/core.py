"""The whole hub, without a socket, a thread or a clock of its own.

Calls from outside only buffer. All work is done in turns, and a turn has six stages:

    read      `connections` visits each session, and takes a bounded share of what it has buffered.
    decode    `ingress` turns that into runs of inputs.
    decide    `batch_builder` stamps each input, and gives it to the rules.
    encode    `egress` turns the rules' outputs into numbered FIX messages, which wait on their sessions.
    commit    The inputs, facts, messages and sequence numbers become one journal entry, synced to disk.
    send      Only then does `connections` write to the sockets, and are commands answered.

The first four repeat for each run, so that a session's replies keep the order of its messages. Commands,
look-ups' results and the passing of time are decided after the sessions, in the same batch. Since nothing leaves
before the commit, a crash can lose only what nobody has seen. If a turn raises, this core's memory may be ahead
of the journal: abandon the core, and make another from the journal.

When syncs are slow, a busy hub hands a batch's sync to a `Syncer`, and the turn ends there. The next turn *reads
ahead*: it takes orders, reports and quotes through the first four stages, and then waits for the sync and sends.
What it has read stays in the open batch, whose bytes reach no connection until an ordinary turn closes it.
"""

from collections import deque
from collections.abc import Callable, Sequence
from datetime import date

from linkage.config.holidays import plain_day
from linkage.config.model import Config, Login
from linkage.hub import days
from linkage.hub.batch_builder import BatchBuilder
from linkage.hub.clock import LARGE_STEP_NS, HubClock
from linkage.hub.commands import Commands, Submission
from linkage.hub.committer import Committer, Syncer, renewing
from linkage.hub.connections import Connections
from linkage.hub.egress import Egress
from linkage.hub.ingress import TIME_A_TURN_NS, Ingress
from linkage.hub.logs import log
from linkage.hub.market_data import MarketDataPublisher
from linkage.hub.rollover import Rollover
from linkage.hub.sessions.connection import FixConnection, Transport
from linkage.hub.sessions.registry import SessionRegistry
from linkage.hub.telemetry import EngineFault, Telemetry, identity
from linkage.hub.turn_time import TurnTime
from linkage.market.calendar import SECOND_NS, seconds_text, to_ns
from linkage.rules.assembly import RULEBOOKS, new_engine
from linkage.rules.kernel.rulebook import Rulebook
from linkage.rules.kernel.timers import NEVER_NS, TICK_NS
from linkage.rules.model.commands import Command
from linkage.rules.model.inputs import (
    Configured,
    DayStarted,
    GatewayMessage,
    Input,
    Outage,
    Tick,
)
from linkage.rules.model.internal_facts import LookupResult
from linkage.rules.model.outputs import Answer, LookupRequest, Output
from linkage.rules.model.routing_inputs import LoggingOut
from linkage.store.batch import Batch
from linkage.store.following import JournalFollower
from linkage.store.writer import JournalWriter
from linkage.wire.dialects import DIALECTS
from linkage.wire.rulebook import Dialects, SessionDialect

STALL_NS = SECOND_NS // 2  # A turn that starts this late is an outage.
DEADLINES_GATHER_NS = SECOND_NS // 200  # The deadlines of a burst of orders share one commit.
BACKLOG_HOLDS_DEADLINES_NS = SECOND_NS // 4  # Unread input may hold an answer, so it goes first.
LEAD_IGNORED_NS = SECOND_NS // 100  # A smaller lead of the hub's time over the machine's is ignored.
COMMANDS_A_TURN = 32
LOOKUP_RESULTS_A_TURN = 4


class Core:
    def __init__(
        self,
        config: Config,
        journal: JournalWriter,
        clock: Callable[[], int],
        telemetry: Telemetry,
        calendar: Callable[[date], DayStarted] = plain_day,
        follower: JournalFollower | None = None,
        dialects: Dialects = DIALECTS,
        rulebooks: Sequence[type[Rulebook]] = RULEBOOKS,
    ) -> None:
        recovered = journal.recover(follower.recovered if follower else None)
        renew_every_ns = to_ns(config.hub.lease_seconds) // 4
        self.engine = follower.engine if follower else new_engine(rulebooks)
        self.engine.apply(renewing(recovered.facts, journal, clock, renew_every_ns))
        self.engine.resume()
        self.journal = journal
        self.clock = clock = HubClock(clock, recovered.time_ns)
        self.wake_ns = 0  # The next turn is due then, if nothing arrives before.
        self._dialects = dialects
        self._time = time = TurnTime(recovered.time_ns, recovered.time_ns, recovered.time_ns)
        self.registry = registry = SessionRegistry(
            config, recovered.sessions, recovered.outbox.values(), recovered.number, self._dialect_of
        )
        self.peers = registry.peers
        self.market_data = MarketDataPublisher(self.engine, self.peers, config, clock, journal)
        self._batch = BatchBuilder(self.engine, time)
        self._egress = Egress(self.peers, config, time, telemetry)
        self._connections = Connections(
            config=config,
            registry=registry,
            engine=self.engine,
            time=time,
            ingress=Ingress(time, self._egress, self.market_data, journal, clock, telemetry),
            on_delivered=self._batch.add_delivery,
            market_data=self.market_data,
            journal=journal,
            clock=clock,
            telemetry=telemetry,
        )
        self.commands = Commands(
            self.engine, registry, self._connections, time, self._apply, self._reconfigure, telemetry
        )
        self.acceptor = self._connections.acceptor
        self._telemetry = telemetry
        self._rollover = Rollover(
            due_ns=days.first_roll_ns(config.hub.day_rolls_at, recovered.day, recovered.time_ns, clock()),
            engine=self.engine,
            time=time,
            apply=self._apply,
            calendar=calendar,
            commands=self.commands,
            connections=self._connections,
            registry=registry,
            market_data=self.market_data,
            journal=journal,
        )
        self._lookup_results: deque[LookupResult] = deque()
        self._lookups: list[LookupRequest] = []
        self._committer = Committer(journal, clock, time, renew_every_ns, dialects, telemetry)
        self._started = self._polls_before_write = self.stopping = False

    @property
    def config(self) -> Config:
        return self._connections.config

    @property
    def stopped(self) -> bool:
        return self.stopping and self._connections.is_empty and self._batch.deliveries_due_ns == NEVER_NS

    @property
    def is_committed(self) -> bool:
        """Whether all that the core holds is on disk. Until it is, nothing outside may read or command it."""
        return not (self._committer.syncer or self._batch.has_inputs)

    def accept(self, transport: Transport, host: str) -> FixConnection:
        return self._connections.accept(transport, host)

    def receive(self, connection: FixConnection, data: bytes) -> None:
        if connection.peer:
            connection.peer.session.receive(data)
        else:
            self.acceptor.receive(connection, data)

    def hang_up(self, connection: FixConnection) -> None:
        connection.hung_up, connection.wants_input = True, False

    def submit(
        self, command: Command, reply: Callable[[Answer], object], reloaded: Config | str | None = None
    ) -> None:
        """`reply` is called after the commit. A reload brings the config, or what is wrong with it."""
        self.commands.waiting.append(Submission(command, reply, reloaded))

    def take_lookups(self) -> list[LookupRequest]:
        """Return the history look-ups that committed batches have asked for. `answer_lookup` takes each result."""
        lookups, self._lookups = self._lookups, []
        return lookups

    def answer_lookup(self, result: LookupResult) -> None:
        if result.ticket not in self._telemetry.set_aside:
            self._lookup_results.append(result)

    def stop(self) -> None:
        self.stopping = True

    def abandon(self) -> None:
        self._connections.close_all()

    def turn(self, syncer: Syncer | None = None) -> None:
        """Take one turn. With a `syncer`, it may end while its batch is being synced: see `is_committed`."""
        if self._committer.syncer:
            self._read_ahead()
            return
        batch = self.decide()
        if syncer and batch and self._committer.should_hand_over(batch, syncer) and self._may_read_ahead():
            self._committer.begin(batch, syncer)
            self.wake_ns = self._time.now_ns
            return
        self.commit(batch)
        self.send()
        self._tidy()

    def _may_read_ahead(self) -> bool:
        """A snapshot and the day's end need everything committed, and a stopping hub takes no more."""
        return not (self._is_closing() or self.journal.snapshotting or self.journal.snapshot_due)

    def _read_ahead(self) -> None:
        """Decide for about as long as a sync takes, and then send what the synced batch holds."""
        answers, lookups = self._egress.take_answers(), self._egress.take_lookups()
        time, now_ns = self._time, max(self.clock(), self._time.now_ns)
        # Only an ordinary turn makes allowance for a delay, so it must be the one to meet a stall or a deadline.
        if self._may_read_ahead() and not (self._is_slow() or self._has_passed_deadline(now_ns)):
            time.now_ns, time.stamp_ns = now_ns, max(time.stamp_ns, now_ns)
            for run in self._connections.read_ahead(now_ns + min(self._committer.sync_ns, TIME_A_TURN_NS)):
                self._apply(run)
        self._committer.finish()
        self._send(answers, lookups)

    def decide(self) -> Batch | None:
        """Read, decode, decide and encode. Return the batch to commit, if anything has changed."""
        time = self._time
        self._take_time()
        closing = self._is_closing()
        if not self._started:
            self._start()
        elif closing and not self.stopping and not self._connections.connected:
            self._rollover.wind_down()
        else:
            for run in self._connections.read(admitting=not closing):
                if run:
                    self._apply(run)
            if closing:
                self._log_everyone_out()
            if self.commands.waiting:
                self.commands.take(COMMANDS_A_TURN)
                if self.commands.ends_day:
                    self._rollover.due_ns = min(self._rollover.due_ns, time.now_ns)
                    self._log_everyone_out()
            for _ in range(min(len(self._lookup_results), LOOKUP_RESULTS_A_TURN)):
                self._apply([self._lookup_results.popleft()])
            self._pass_time()
        return self._close_batch()

    def _apply(self, run: Sequence[Input]) -> list[Output]:
        """Decide a run of inputs, and encode its outputs."""
        try:
            outputs = self._batch.decide(run)
            self._egress.encode(outputs)
        except EngineFault as fault:
            self._set_aside(fault.suspects, fault.__cause__)
            raise
        except Exception as error:
            self._set_aside(run, error)
            raise EngineFault(run) from error
        return outputs

    def _set_aside(self, suspects: Sequence[Input], error: BaseException | None) -> None:
        """Remember the input that raised, so that it is refused when it comes again after the recovery.

        Of a longer run, it is not known which raised. But from now on messages are taken singly, which will show.
        """
        input = suspects[0] if len(suspects) == 1 else None
        if isinstance(input, GatewayMessage) and (peer := self.peers.get(input.sender)):
            self._telemetry.set_aside.add((peer.id, peer.generation, input.number))
        else:
            self._telemetry.set_aside.add(input and identity(input))
        self._telemetry.alarm("set_aside", f"{error!r} on {input or suspects!r}"[:1000], trace=True)

    def _close_batch(self) -> Batch | None:
        time, inputs = self._time, self._batch.take_inputs()
        facts, outputs = self.engine.take() if inputs else ([], [])
        if outputs:
            self._egress.encode(outputs)
        self.market_data.publish(self._egress.take_market_data(), time.now_ns, is_routing=bool(inputs))
        traffic, marks = self.registry.close_batch(time.stamp_ns)
        if not (inputs or marks or self.registry.changes):
            return None
        assert self.engine.day, "the first batch starts a day"
        time.stamp_ns = max(time.now_ns, time.stamp_ns)
        owed, settled = self.registry.changes.take()
        day, version = self.engine.day.day, self.engine.rules_version
        return Batch(day, time.stamp_ns, inputs, facts, traffic, marks, owed, settled, version)

    def commit(self, batch: Batch | None) -> None:
        self._committer.commit(batch)

    def send(self) -> None:
        self._send(self._egress.take_answers(), self._egress.take_lookups())

    def _send(self, answers: list[Answer], lookups: list[LookupRequest]) -> None:
        # Hold the write for one turn, so that the sockets are read first, in two cases. After a slow commit, a peer
        # may have hung up, and a write would start its deadline. After a deadline has passed, an answer may be
        # waiting, and no receipt is back-dated past a write.
        self._polls_before_write = not self._polls_before_write and (
            self._is_slow() or self._has_passed_deadline(self.clock())
        )
        if not self._polls_before_write:
            self._connections.write()
        self.commands.answer(answers)
        self._lookups += lookups

    def _dialect_of(self, login: Login) -> SessionDialect:
        return self._dialects.choose(login.kind, self.engine.rulebook_name)

    def _take_time(self) -> None:
        """Set the turn's time, and the stamp of its first input."""
        time = self._time
        last_turn_ns, now_ns = time.began_ns, max(self.clock(), time.now_ns)
        time.began_ns = time.now_ns = stamp_ns = now_ns
        self._note_lead(self.clock.lead_ns)
        stalled = self._started and now_ns - max(self.wake_ns, last_turn_ns) > STALL_NS
        has_deliveries = self._batch.deliveries_due_ns != NEVER_NS
        if stalled and (self._connections.connected or self.engine.deadline_running or has_deliveries):
            time.stamp_ns = max(time.stamp_ns, now_ns)
            self._apply([Outage(last_turn_ns)])
            self._telemetry.count("stalls")
            log("stalled", seconds=round((now_ns - last_turn_ns) / SECOND_NS, 3))
            return
        # If a deadline passed while the hub was busy, back-date the messages that were waiting to just before
        # that deadline, so that nobody is late because of the hub.
        deadline_ns = self.engine.next_deadline_ns()
        if deadline_ns is not None and deadline_ns < now_ns and now_ns > self.wake_ns and not stalled:
            stamp_ns = deadline_ns - 10_000  # This leaves each input of the turn its own nanosecond.
        time.stamp_ns = max(time.stamp_ns, self._connections.written_ns, stamp_ns)

    def _note_lead(self, lead_ns: int) -> None:
        if lead_ns > max(LARGE_STEP_NS, self._connections.clock_lead_ns + LARGE_STEP_NS):
            text = f"the hub's time is {seconds_text(lead_ns)} ahead of this machine's"
            self._telemetry.alarm("clock", f"{text}, and runs at half speed until they meet")
        self._connections.clock_lead_ns = lead_ns if lead_ns > LEAD_IGNORED_NS else 0

    def _pass_time(self) -> None:
        time, now_ns = self._time, self._time.now_ns
        # Decide deliveries before any commit or snapshot that drops their messages from the outbox. Otherwise a
        # crash could lose both, and the deadline that a delivery starts would never start.
        if (deliveries_due_ns := self._batch.deliveries_due_ns) != NEVER_NS:
            urgent = self.stopping or self.journal.snapshotting or self.registry.changes
            if urgent or now_ns >= deliveries_due_ns:
                self._apply([])
        has_inputs = self._batch.has_inputs
        due = not has_inputs and now_ns >= self._committer.committed_ns + TICK_NS and self.engine.needs_ticks
        deadline_ns = self.engine.next_deadline_ns()
        if deadline_ns is not None and deadline_ns < now_ns:
            wait_ns = 0 if has_inputs else DEADLINES_GATHER_NS
            due |= now_ns >= deadline_ns + (
                BACKLOG_HOLDS_DEADLINES_NS if self._connections.has_backlog else wait_ns
            )
        if due:
            time.stamp_ns = max(time.stamp_ns, now_ns)
        if due or self.engine.has_backlog:
            self._apply([Tick()])

    def _start(self) -> None:
        time = self._time
        self._started = True
        self._connections.wake_ns = time.now_ns
        time.stamp_ns = max(time.stamp_ns, time.now_ns)
        if self.engine.day:
            self._apply([Outage(self._committer.committed_ns, restarted=True)])
        self._take_up_config()
        if time.now_ns >= self._rollover.due_ns:
            self._rollover.roll()

    def _reconfigure(self, config: Config) -> None:
        self._connections.config = self.acceptor.config = config
        self.registry.configure(config)
        self._egress.configure(config)
        self.market_data.configure(config)
        self._take_up_config()

    def _take_up_config(self) -> None:
        self._apply([Configured(self.config.terms)])
        self._rollover.amend_hours()

    def _log_everyone_out(self) -> None:
        if self.stopping:
            self.acceptor.close_all()
        elif self._rollover.sends_closing_prices():
            return
        text = (
            "The hub is stopping" if self.stopping else "The day has ended; sequence numbers start again at 1"
        )
        logged_on = [peer for peer in self._connections.connected if peer.session.logged_on]
        if any(peer.watch for peer in logged_on):
            self._apply([LoggingOut()])
        for peer in logged_on:
            self._connections.log_out(peer, text)

    def _is_closing(self) -> bool:
        return self.stopping or self._time.now_ns >= self._rollover.due_ns

    def _is_slow(self) -> bool:
        return self.clock() - self._time.began_ns > STALL_NS

    def _has_passed_deadline(self, now_ns: int) -> bool:
        deadline_ns = self.engine.next_deadline_ns()
        return deadline_ns is not None and deadline_ns < now_ns

    def _tidy(self) -> None:
        """Once everything is committed, write a slice of a snapshot, and work out when to turn next."""
        journal, time = self.journal, self._time
        if journal.snapshotting:
            journal.write_slice()
        elif journal.snapshot_due:
            journal.start_snapshot(self.engine.snapshot(), self.registry.owed())
            self._telemetry.count("snapshots")
        has_work = (
            journal.snapshotting or self.commands.waiting or self._lookup_results or self.engine.has_backlog
        )
        if has_work or self._polls_before_write or self._is_slow():
            self.wake_ns = time.now_ns
            return
        deadline_ns = self.engine.next_deadline_ns()
        self.wake_ns = min(
            self._connections.wake_ns,
            self.market_data.wake_ns(),
            self._committer.renew_at_ns,
            self._rollover.wake_ns(),
            NEVER_NS if deadline_ns is None else deadline_ns + DEADLINES_GATHER_NS,
            self._committer.committed_ns + TICK_NS if self.engine.needs_ticks else NEVER_NS,
            self._batch.deliveries_due_ns,
        )
