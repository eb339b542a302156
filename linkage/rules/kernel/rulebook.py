"""What a rulebook brings to the kernel, and the hooks by which the kernel and the market data call it.

The kernel knows no Plan. It is handed the market data and the rulebooks, each of which is a `Part`. A part fills
in its tables of rules when it is made, and the kernel merges them once. Every hook does nothing unless it is
overridden, and is a plain call on each part in turn: the market data first, and then the loaded rulebooks.

One rulebook is in force for a whole day. Another stays loaded while it has unfinished work, and is loaded again
when an input, a command or a deadline reaches it. A rulebook that is not loaded gets no hook but `rebuild`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple

from linkage.market.quotes import TradingState
from linkage.market.tape import DaySummary
from linkage.rules.kernel.backlog import Job
from linkage.rules.kernel.directory import Directory
from linkage.rules.kernel.timers import Timer
from linkage.rules.model.commands import Actor, Command, Role
from linkage.rules.model.facts import Entity, Fact, Trade
from linkage.rules.model.inputs import GatewayMessage, Input, RecoveryRequest, TradeReport
from linkage.rules.model.internal_facts import Day, Lock, LookupResult, PendingLookup
from linkage.rules.model.outputs import Answer, Output, Refused, StatusNotice
from linkage.rules.model.reasons import Refusal, ViolationKind

if TYPE_CHECKING:
    from linkage.rules.kernel.state import State

# The id that a command acted on or made, and what to tell its actor.
Outcome = tuple[str | None, str]
SUPERVISORS: tuple[Role, ...] = ("operator", "supervisor")


class ActionRule(NamedTuple):
    """How one type of command is carried out, and by which roles."""

    roles: tuple[Role, ...]
    carry_out: Callable[[State, Actor, Any], Outcome]
    dry_run: Callable[[State, Command, int], Answer] | None = (
        None  # It is given the time, and changes nothing.
    )
    # Where two parts take one type, the rule that claims an action has it, and otherwise the rule with no `claims`.
    claims: Callable[[State, Any], bool] | None = None
    retry_may_differ: bool = False  # A command with a used key is a retry even if its particulars differ.


class TimerRule(NamedTuple):
    """What happens when a deadline of one kind passes. `state.timers.set(kind, key, deadline_ns)` sets one."""

    fire: Callable[[State, str, int], object]  # It is given the key and the deadline.
    # These two are for deadlines that the hub's outages extend. The first extends one key's, and returns whether
    # any outage was due. The second does so for every key, and is given the start of the earliest outage.
    catch_up: Callable[[State, str], bool] | None = None
    catch_up_all: Callable[[State, int], Job] | None = None


class EvictionRule(NamedTuple):
    """When an entity that was added with `ages=True` may leave memory."""

    began_ns: Callable[[Any], int]
    in_use: Callable[[State, Any], bool]
    # This takes it out of the indexes, and returns any other entities that leave memory with it.
    leave: Callable[[State, Any], Iterable[Entity] | None] | None = None
    # What the start of a day does with one that is not in use.
    at_day_start: Literal["evict_if_old", "evict", "keep"] = "evict_if_old"
    rank: int = 0  # Of entities that began at one moment, a restart queues the lower rank first.


class EntityRule(NamedTuple):
    """The table that holds one type of entity, by key."""

    table: dict[str, Any]
    eviction: EvictionRule | None = None
    recalled: Callable[[State, Any], object] | None = None  # It indexes one that a look-up brought back.


class Part:
    """The market data or a rulebook. Its own state goes in `state.own`, under that state's class."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.is_loaded = True
        self.entities: dict[type[Entity], EntityRule] = {}
        # A handler may raise `Refusal` or `NotInMemory` before it changes anything.
        self.inputs: dict[type[Input], Callable[[State, Any], object]] = {}
        # These inputs change only entities and what `rebuild` derives from them, so an undo leaves no trace.
        self.repeatable: set[type[Input]] = set()
        self.actions: dict[type[Input], ActionRule] = {}
        self.timers: dict[str, TimerRule] = {}
        # By the kind of a `Delivery`. A handler is given its key, its part, and the time of the write.
        self.deliveries: dict[str, Callable[[State, str, str, int], object]] = {}
        # By the kind of a look-up. For any other kind, the kernel puts the entities that were found in their
        # tables and runs the waiting input again, with the answer in `state.recalled`.
        self.lookups: dict[str, Callable[[State, PendingLookup, LookupResult], object]] = {}

    def refusal_of(self, message: GatewayMessage, reason: str, text: str) -> Output:
        """Return the answer to one of its inputs that is refused whole. This must not raise."""
        return Refused(to=message.sender, delivery=None, message=message, reason=reason, text=text)

    def rebuild(self, restarted: bool) -> None:
        """Make the indexes and timers again from the entities. Every timer has been cleared.

        This follows a restart, or else an input that was set aside, which leaves quotes and sessions standing.
        """

    def configuring(self, new: Directory) -> None:
        """The terms are about to change."""

    def configured(self, old: Directory, by: str | None) -> None:
        """The terms have changed. `by` names the person who reloaded them, if one did."""

    def winding_down(self) -> Job:
        """Return the work of the day's end that grows with the day. No gateway is connected."""
        yield from ()

    def day_ending(self) -> None:
        """The day has been wound down, and is about to end. The backlog is empty."""

    def day_started(self, before: Day) -> None:
        """`state.day` is the new day."""

    def hours_changed(self) -> None:
        """The Linkage has opened or closed, the tape has ended, or the hours may have been changed."""

    def outage(self, restarted: bool) -> None:
        """The hub did not run for a time. After a restart, nobody is logged on and the indexes are new."""

    def catch_up_for(self, given: Input) -> None:
        """Extend the deadlines of whatever this input names. It is called only while extensions are due."""

    def timers_named_by(self, given: Input) -> Iterable[Timer]:
        """Return the timers that must fire before this input, or this action of a command.

        It is called only while deadlines wait their turn.
        """
        return ()

    def logged_on(self, name: str) -> None:
        """A session has logged on. Only an exchange joins `state.logged_on`."""

    def logged_off(self, name: str) -> None:
        """A session has logged off. This may come twice for one connection."""

    def backed_up(self, name: str, is_backed_up: bool) -> None:
        """A session's connection has stopped taking what the hub writes, or takes it again."""

    def resend_finished(self, name: str) -> None:
        """After a Logon, both sides have resent all that the other asked for."""

    def can_block(self, name: str) -> bool:
        """Return whether this part knows a party of this name, other than an exchange or a member."""
        return False

    def block_changed(self, name: str, blocked: bool) -> None:
        """An operator has blocked or unblocked an exchange, or a party that `can_block` knows."""


class MarketRules(Part):
    """The market data, with the questions that the engine answers from it."""

    def statuses(self, option_class: str) -> list[StatusNotice]:
        raise NotImplementedError

    def summary(self, series: str) -> DaySummary | None:
        raise NotImplementedError

    def settle_quotes(self, given: Input | None, events: Iterable[Fact]) -> list[str]:
        """Bring the record into line with the quotes after a fault, and return the exchanges whose quotes changed.

        Quotes cannot be put back. `given` is the input that was set aside, and `events` are those that it made.
        """
        raise NotImplementedError

    def follow_quotes(self, participant: str) -> None:
        """Tell the rulebooks that `settle_quotes` has changed an exchange's quotes."""
        raise NotImplementedError


class Rulebook(Part):
    """One Plan's rules."""

    name: ClassVar[str]  # This is the value of the setting `rulebook`.
    version: ClassVar[int] = 0  # Raise it with any change to what this rulebook decides.
    trade_conditions: ClassVar[tuple[str, ...]] = ()  # A trade report may carry these too.
    resent_order_delivery: ClassVar[str]  # This is the kind of `Delivery` of an order that it lets be resent.

    @property
    def is_in_force(self) -> bool:
        return self.state.in_force is self

    def has_unfinished_work(self) -> bool:
        """Return whether it must stay loaded while another rulebook is in force."""
        return False

    def unfinished(self, participant: str) -> list[str]:
        """Return the ids of what must finish before this party can be taken out of the terms."""
        return []

    def may_deliver(self, order_id: str, now_ns: int, is_resend: bool) -> bool:
        """Return whether this rulebook routed the order, and the hub may still write it to its exchange."""
        return False

    def starts_recovery(self, request: RecoveryRequest) -> bool:
        """Start to send a session today's orders again, or return False if this rulebook has none to send.

        When it has sent them, it calls `recovery.proceed`. The first rulebook marks the end instead.
        """
        return False

    def faults_in(self, fact: Fact) -> Iterable[str]:
        """Check one journalled fact by itself, for `linkage verify`. It must not read the state."""
        return ()

    # Quotes and trading status.

    def quote_set(self, participant: str, series: str) -> None:
        """An exchange has set or withdrawn one quote. Locks have not been looked for yet."""

    def quote_shown(self, participant: str, series: str) -> None:
        """A quote was set, or its exchange has opened, and any lock that it makes has begun."""

    def quotes_changed(self, participant: str, option_class: str | None) -> None:
        """All of an exchange's quotes in a class, or with None in all, were dropped or changed their status."""

    def quotes_lost(self, by_hub: bool) -> None:
        """Every quote is gone, through the hub's restart or else the end of the day."""

    def status_changed(self, participant: str, option_class: str, before: tuple[TradingState, bool]) -> None:
        """An exchange's state or firmness in a class has changed."""

    # Locks and violations. Only the rulebook in force is asked.

    def excuses_lock(self, lock: Lock, at_start: bool) -> bool:
        """This is asked when a lock begins, and at its deadline. An excused lock is kept, with no deadline."""
        return False

    def lock_began(self, lock: Lock) -> None:
        """A lock that is not excused has begun, and its deadline is set."""

    def lock_remedy(self, lock: Lock) -> str:
        """Return what the locker must do, as the end of a sentence that begins with the time allowed."""
        return "move it"

    def refusal_text(self, refusal: Refusal) -> str:
        """Return what a sender is told while this rulebook is in force."""
        return refusal.text

    def violation_section(self, kind: ViolationKind) -> str | None:
        """Return the section of the Plan that a violation's text cites."""
        return None

    # Trades. Every loaded rulebook gets `trade_booked`. The rest go to the one that `Trade.rulebook` names.

    def trade_booked(self, trade: Trade) -> None:
        """A new trade is on the tape."""

    def link_trade(self, trade: Trade, order_id: str) -> None:
        """A report says that it only passes on a fill. Set `related_linkage_id` if that is so."""
        raise Refusal("unknown_order", f"{trade.exchange} sent no order {order_id}")

    def trade_named(self, trade: Trade) -> None:
        """A cancel or a correction names this trade. Recall whatever its change will need."""

    def trade_changing(self, trade: Trade, correction: TradeReport | None, cancelled: bool) -> None:
        """The trade is about to change. The exchange's own `correction`, if it is one, can still be refused."""

    def trade_corrected(self, trade: Trade) -> None:
        """The trade has its new terms, and the tape shows them."""

    def trade_cancelled(self, trade: Trade, by: str, text: str) -> None:
        """The trade is cancelled, and the tape shows that."""

    def past_quotes(self, trade: Trade, found: LookupResult) -> None:
        """The history has answered a look-up of the kind `quotes`, and `awaits_quotes` has been cleared."""

    def trade_in_use(self, trade: Trade) -> bool:
        """Return whether a trade that has cases, or passes on a fill, must stay in memory."""
        return False
