"""What the rules decide under the Plan of 2009, as it is journalled.

Fills are also `Trade` facts, trade-throughs are `Case` facts, and violations are `Violation` facts, as under the
Plan of 2000. Facts are stored as arrays, so a new field goes last and has a default.
"""

from datetime import date
from typing import Literal

from msgspec import Struct

from linkage.market.prices import average_price_micros
from linkage.market.quotes import Side
from linkage.rules.model.facts import Entity, Event
from linkage.rules.model.inputs import PositionEffect
from linkage.rules.model.routing_inputs import BrokerOrder, Capacity, ChildEnd, PriceType, TimeInForce
from linkage.rules.model.sweeps import WaveQuote
from linkage.rules.model.terms import Firm

ParentState = Literal["open", "filled", "cancelled", "expired"]
# `out` awaits an answer, `resting` is an acknowledged Day order, and `given_up` has timed out but may yet be
# answered. The others are final; `unknown` means that the exchange has no such order.
ChildState = Literal["out", "resting", "given_up", "filled", "cancelled", "rejected", "expired", "unknown"]
# A child is part of a wave, or a Day order's rest at its home, or a directed order.
ChildPurpose = Literal["sweep", "home", "directed"]
SelfHelpCause = Literal["misses", "declared", "logged_off", "blocked"]
# Why an order is refused, as far as OrdRejReason(103) tells reasons apart.
RefusalKind = Literal["unknown_series", "closed", "limit", "duplicate", "stale", "unknown_order", "other"]


class PendingRequest(Struct, array_like=True, gc=False):
    """A cancel or a replace that has been accepted, and that takes effect when nothing is out."""

    session: str  # The one that asked.
    request_id: str
    time_ns: int
    size: int | None = None  # The new size, on a replace. None on a cancel.
    price_micros: int = 0  # The new limit, on a replace.
    value_micros: int = 0  # The price at which the risk checks valued the replace.
    entered_by: str | None = None  # The person who asked by a command. `session` is then empty.


class EndedRequest(Struct, array_like=True, gc=False):
    """A cancel or a replace that was pending, and that has taken effect or been turned down."""

    request: PendingRequest
    ended_ns: int
    size: int  # This and the limit are the order's while the request was pending.
    price_micros: int
    refusal: str | None = None  # Why it was turned down.


class Parent(Entity, tag="Parent"):
    """A broker's order, directed or not. Its key is such as P17, which is its OrderID(37)."""

    number: int  # Parents are numbered in the order of their arrival.
    order_id: str  # Its ClOrdID(11). A replace by its own session changes it.
    session: str  # The broker, or the exchange's gateway, that sent it.
    firm: str
    series: str
    option_class: str
    side: Side
    size: int
    price_micros: int  # The limit. For a market order it is the one that the hub set.
    price_type: PriceType
    time_in_force: TimeInForce
    time_ns: int  # When the hub received it.
    multiplier: int
    omnibus_account: str  # The session's, which each child carries.
    account: str | None  # The broker's own Account(1).
    position_effect: PositionEffect | None
    capacity: Capacity
    clearing_firm: str | None
    exchange: str | None  # The id of the exchange that a directed order names.
    iso: bool  # The sender of a directed order says that it has swept.
    home: str | None  # Where the rest of a Day order goes.
    entered_by: str | None  # The person who sent it by a command. None for one that came over FIX.
    reference_micros: int  # The best protected price on arrival, or 0 if there was none.
    value_micros: int  # The price at which its open contracts count against `daily_notional`.
    response_ns: int  # This and the next two are the settings under which it began.
    timeout_ns: int
    most_waves: int
    accepted_ns: int  # When it, or its latest replace, took effect.
    state: ParentState = "open"
    filled: int = 0  # Standing contracts, late ones included.
    cost_micros: int = 0  # The sum of size times price over its standing fills, without the multiplier.
    taken_back: int = 0  # Contracts that exchanges busted or corrected away. They are never sent again.
    out: int = 0  # Unfilled contracts of children that are out or resting.
    given_up: int = 0  # Unfilled contracts of children that are given up and still unanswered.
    children: int = 0  # How many it has had. Their keys are its own, a full stop, and 1 to this number.
    waves: int = 0  # How many it has had, across replaces.
    waves_left: int = 0  # How many more may go.
    exposure_micros: int = 0  # What its open and given-up contracts now count against `daily_notional`.
    request: PendingRequest | None = None
    # Once either is set, nothing more is sent. They say why the rest is, or will be, cancelled. An IOC that ran
    # out of quotes, and an order that its broker cancelled, have no reason.
    reason: str | None = None
    text: str | None = None
    ended_ns: int | None = None
    # Its latest other ids, each with its session: those that it had before a replace, and those of requests.
    other_ids: tuple[tuple[str, str], ...] = ()
    passed_on: int = 0  # Contracts that the exchange which sent it has reported as passed to its customer.
    ended_requests: tuple[EndedRequest, ...] = ()  # The first of them, and the latest.
    requests_left_out: int = 0  # How many came between those.

    @property
    def leaves(self) -> int:
        """LeavesQty(151)."""
        return self.size - self.filled - self.taken_back if self.state == "open" else 0

    @property
    def average_micros(self) -> int:
        return average_price_micros(self.cost_micros, self.filled)

    def child_keys(self) -> list[str]:
        return [f"{self.key}.{number}" for number in range(1, self.children + 1)]


class ChildFill(Struct, array_like=True, gc=False):
    """One fill of a child, as it stands after any bust or correction."""

    exec_id: str  # The hub's, as the broker received it. It is also the key and the id of its Trade.
    exchange_exec_id: str
    time_ns: int  # When the hub received it.
    size: int
    price_micros: int
    late: bool = False  # Its child had been given up.
    busted_ns: int | None = None
    corrected_ns: int | None = None
    correction_ids: tuple[str, ...] = ()  # The exchange's ExecIDs of its corrections, which also name it.
    busted_by: str | None = None  # This and the next name a supervisor. They are None if the exchange did it.
    corrected_by: str | None = None


class Child(Entity, tag="Child"):
    """An order that the hub sent to one exchange. Its key is such as P17.2, which is its ClOrdID(11)."""

    parent_id: str
    purpose: ChildPurpose
    wave: int  # The number of its Wave, or 0 if it is not part of one.
    exchange: str
    firm: str
    series: str
    side: Side
    size: int
    price_micros: int
    time_in_force: TimeInForce
    iso: bool
    taker_fee_micros: int  # The exchange's fee for a contract, as it was then.
    time_ns: int  # When it was sent.
    give_up_ns: int | None  # Its timeout. None once it rests, is given up or is finished.
    # The protected quote that an IOC went at or through: its price, its size, and what was available of that.
    quoted_micros: int = 0
    quoted_size: int = 0
    available: int = 0
    state: ChildState = "out"
    executed: int = 0  # Contracts that were ever filled, including those since taken back.
    filled: int = 0  # Standing contracts.
    fills: list[ChildFill] = []
    delivered_ns: int | None = None  # When it was first written to the connection.
    respond_by_ns: int | None = None  # While this runs, silence past it is a miss.
    acknowledged_ns: int | None = None  # When a Day child began to rest.
    given_up_ns: int | None = None
    finished_ns: int | None = None
    missed: bool = False  # It was not answered within `response_seconds` of its delivery.
    exchange_order_id: str | None = None
    text: str | None = None  # The exchange's, on a cancel or a reject.
    cancel_wanted_ns: int | None = None  # Since when the hub has been trying to cancel it.
    cancel_by_ns: int | None = None  # When the hub tries again.
    cancels_sent: int = 0
    # The exchange's own count of filled contracts, if it was ever above the fills in hand, and how the exchange
    # said that the child ended. The child is in doubt until the fills catch up.
    reported_size: int = 0
    reported_end: ChildEnd | None = None
    cancel_overdue: bool = False  # The hub has raised an alarm, because it is not cancelled yet.


class Wave(Event, tag="Wave"):
    """The children that went out together for a parent, with every quote that they were planned on."""

    parent_id: str
    number: int  # From 1, across the parent's replaces.
    firm: str
    series: str
    side: Side
    size: int  # What was neither filled nor still out.
    limit_micros: int
    quotes: list[WaveQuote]  # In the order in which they were taken.


class ParentRefusal(Event, tag="ParentRefusal"):
    """A broker's order that was refused."""

    order: BrokerOrder
    firm: str
    option_class: str | None
    reason: str
    text: str
    kind: RefusalKind
    entered_by: str | None = None  # The person who sent it by a command.
    is_outcome: bool = True  # It is what became of the id. False if an accepted order has the same one.


class SelfHelpPeriod(Event, tag="SelfHelpPeriod"):
    """A period of self-help. It is recorded when it begins, and again under the same `since_ns` when it ends."""

    exchange: str
    since_ns: int
    until_ns: int | None  # None while it lasts.
    cause: SelfHelpCause  # Why it began.
    by: str  # The person who began it, or "hub".
    text: str
    ended_by: str | None = None  # The person who ended it, or "hub".


class ExchangeHealth(Entity, tag="ExchangeHealth"):
    """How well an exchange answers, and whether it is under self-help. Its key is the exchange's id."""

    misses: int = 0  # Since its last timely answer.
    last_miss_ns: int = 0  # When the last miss fell due.
    ends_ns: int | None = None  # When self-help for misses, or one that a person declared, runs out.
    period: SelfHelpPeriod | None = None  # The one that is running.
    earlier: list[tuple[int, int]] = []  # The latest periods that have ended, for trades reported late.


class FirmUse(Entity, tag="FirmUse"):
    """What a firm has used of its `daily_notional`. Its key is the firm's id."""

    day: date
    filled_micros: int = 0  # The value of today's standing fills, buys and sells alike.
    open_micros: int = 0  # The value of its open contracts, and of those given up today and still unanswered.


class LimitsSet(Event, tag="LimitsSet"):
    """A firm's limits from now on."""

    limits: Firm
    by: str  # The person who reloaded the config, or "config" if it was read at a start.


class BulkCancel(Entity, tag="BulkCancel"):
    """A cancel of many parents that is still being worked through. A field that is None selects any parent."""

    reason: str
    text: str
    last_number: int  # No later parent is meant.
    firm: str | None = None
    session: str | None = None
    exchange: str | None = None  # Only parents that have a Day child there, in `option_class`.
    option_class: str | None = None
    series: str | None = None
    side: Side | None = None
