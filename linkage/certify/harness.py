"""Runs the hub's own rules and market data for one real gateway, and plays two other exchanges against it.

The rules know the gateway only by its messages, so the facts that they record show how it behaved.
"""

import itertools
import time
from collections import Counter
from collections.abc import Callable
from typing import TypeVar

import trio
from msgspec.structs import replace

from linkage.certify.scorecard import Say
from linkage.certify.session_tap import SessionTap
from linkage.certify.setup import PLAYED_BROKER, Setup
from linkage.client.replies import Responder
from linkage.fix.events import Closed, Event, LogoutReceived, SessionLoggedOn
from linkage.market.calendar import SECOND_NS, to_ns
from linkage.market.quotes import QuoteEntry
from linkage.rules.assembly import restore_engine
from linkage.rules.kernel.engine import Engine
from linkage.rules.model import inputs
from linkage.rules.model.facts import Case, Order, OrderRefusal, QuotesSet, Trade, Violation
from linkage.rules.model.internal_facts import Counters
from linkage.rules.model.outputs import OrderRouted, Output, Refused, ToGateway
from linkage.rules.model.routing_facts import Child
from linkage.rules.model.routing_inputs import ChildReport, ResendFinished
from linkage.rules.model.routing_outputs import ChildOrder
from linkage.scenario.driver import DecidedBatch, EngineDriver
from linkage.wire import tags
from linkage.wire.dialects import DIALECTS
from linkage.wire.feed import Feed
from linkage.wire.inbound import decode
from linkage.wire.outbound import routed_id

T = TypeVar("T")

POLL_SECONDS = 0.05
MOST_SERIES = 200  # It tracks this many of the gateway's series, and as many again that show customers.
# The gateway must have seen a played exchange's quote once it has stood this long.
NOTICING_NS = 3 * SECOND_NS


class Harness:
    def __init__(self, setup: Setup, say: Say) -> None:
        self.setup, self.say = setup, say
        self.settings = setup.terms.settings
        self.gateway = setup.exchange.id
        self.tap = SessionTap(setup, say, self._on_event)
        self.orders: dict[str, Order] = {}
        self.children: dict[str, Child] = {}
        self.unknown_ids: set[str] = set()  # The rules are not told of an answer about these made-up orders.
        self.cases: dict[str, Case] = {}
        self.reported_trades: dict[str, Trade] = {}  # These are the gateway's own trade reports.
        self.avoidable_cases: list[Case] = []  # In these, it traded through a quote that it had time to see.
        self._quoted_ns: dict[tuple[str, str], int] = {}  # The key is the played exchange and the series.
        self.violations: list[Violation] = []
        self.refused_orders: list[OrderRefusal] = []
        self.refusals: list[Refused] = []
        self.quote_counts: Counter[str] = Counter()
        self.has_shown_customers = False
        # A played exchange answers the gateway's order with this function.
        self.receive: Callable[[OrderRouted], None] = self.fill
        self._dialect = DIALECTS.choose("gateway", self.settings.rulebook)
        self._numbers = itertools.count(1)
        self._driver = EngineDriver(setup.terms, time.time_ns(), self._record_facts)
        self.engine = self._driver.engine = self._renumbered(self._driver.engine)
        self._feed = Feed(self.engine)
        for played in (setup.counterparty, setup.third):
            self.tell(inputs.LoggedOn(played.id))
            for option_class in played.classes:
                self.tell(inputs.SetStatus(played.id, option_class=option_class, state="open"))
        if setup.is_2009:
            self.tell(inputs.LoggedOn(PLAYED_BROKER.id))

    def _renumbered(self, engine: Engine) -> Engine:
        """Start the ids from the clock, so that a gateway which remembers an earlier run meets none twice."""
        first = self._driver.now_ns // SECOND_NS % 10**6 * 1000
        return restore_engine(
            replace(fact, orders=first, parents=first, executions=first, cases=first)
            if isinstance(fact, Counters)
            else fact
            for fact in engine.snapshot()
        )

    def new_id(self) -> str:
        return f"CERTIFY{next(self._numbers)}"

    def now_ns(self) -> int:
        """Advance the rules' clock, and return it. If this process has stalled, tell them of an outage."""
        driver = self._driver
        since_ns, driver.now_ns = driver.now_ns, max(time.time_ns(), driver.now_ns + 1)
        stalled_ns = driver.now_ns - since_ns
        if stalled_ns > SECOND_NS:
            self.tap.received_ns = min(self.tap.received_ns + stalled_ns, driver.now_ns)
        if stalled_ns > max(SECOND_NS, to_ns(self.settings.response_seconds / 2)):
            self.tell(inputs.Outage(since_ns))
        return driver.now_ns

    def tell(self, given: inputs.Input) -> list[Output]:
        now_ns = self.now_ns()
        outputs = self._driver.send(given)
        self._feed.publish(self.engine.market.take_changed(), outputs)
        for output in outputs:
            if isinstance(output, ToGateway) and output.to == self.gateway:
                self.send(output, now_ns)
                if isinstance(output, Refused):
                    self.refusals.append(output)
        self.tap.flush()
        for output in outputs:
            if isinstance(output, OrderRouted) and output.to != self.gateway:
                self.receive(output)
            elif isinstance(output, ChildOrder) and output.to != self.gateway:
                self._fill_child(output)
        return outputs

    def send(self, output: ToGateway, now_ns: int) -> None:
        if rule := self._dialect.outputs[type(output)]:
            self.tap.session.send(*rule.encode(output, self.setup.login.fix_version), now_ns)

    def _fill_child(self, order: ChildOrder) -> None:
        fill = ChildReport(
            order.to,
            child_id=order.child_id,
            exec_id=self.new_id(),
            series=order.series,
            side=order.side,
            account=order.account,
            size=order.size,
            price_micros=order.price_micros,
            transact_ns=self.now_ns(),
        )
        self.tell(fill)

    def quote(self, exchange: str, entry: QuoteEntry) -> None:
        self._quoted_ns[exchange, entry.series] = self.now_ns()
        self.tell(inputs.Quotes(exchange, quote_id=self.new_id(), entries=[entry]))

    def withdraw(self, exchange: str, series: str) -> None:
        self.tell(inputs.CancelQuotes(exchange, series=[series]))

    def fill(self, order: OrderRouted) -> None:
        self.tell(Responder(order).reply(self.now_ns(), order.size, order.price_micros).response)

    def number_of(self, linkage_id: str) -> int | None:
        return next((m.seq for m in reversed(self.tap.sent) if routed_id(m.raw) == linkage_id), None)

    async def keep_time(self) -> None:
        while True:
            now_ns, deadline_ns = self.now_ns(), self.engine.next_deadline_ns()
            if deadline_ns is not None and deadline_ns < now_ns:
                self.tell(inputs.Tick())
            if self.tap.has_room:
                for msg_type, body in self._feed.take(self.gateway):
                    self.tap.session.send_unlogged(msg_type, body, now_ns)
            self.tap.keep_alive(now_ns)
            self.tap.flush()
            await trio.sleep(POLL_SECONDS)

    async def until(self, find: Callable[[], T | None], seconds: float) -> T | None:
        """Poll `find` until it returns something, or time out with None. Stalls of this process do not count."""
        while not (found := find()):
            if seconds <= 0:
                return None
            started = trio.current_time()
            await trio.sleep(POLL_SECONDS)
            seconds -= min(trio.current_time() - started, 1)
        return found

    async def ask(self, what: str, find: Callable[[], T | None]) -> T | None:
        """Wait for something that a person may have to make the gateway do."""
        if found := find():
            return found
        self.say(f"Waiting up to {self.setup.wait_seconds:g} s for {what}")
        return await self.until(find, self.setup.wait_seconds)

    def _on_event(self, event: Event) -> None:
        if isinstance(event, SessionLoggedOn):
            self.tell(inputs.LoggedOn(self.gateway))
            if self.setup.is_2009:
                self.tell(ResendFinished(self.gateway))
        elif isinstance(event, Closed | LogoutReceived):
            self._feed.drop(self.gateway)
            self.tell(inputs.LoggedOff(self.gateway))
        elif event.type == "V":
            self._feed.request(self.gateway, self.setup.login.fix_version, event)
        elif event.get(tags.CL_ORD_ID) not in self.unknown_ids:
            decoders, tidies_own_ids = self._dialect.decoders, self._dialect.tidies_own_ids
            for given in decode(event, self.gateway, self._routed_as, decoders, tidies_own_ids):
                self.tell(given)

    def _routed_as(self, number: int) -> str | None:
        return next((routed_id(m.raw) for m in reversed(self.tap.sent) if m.seq == number), None)

    def _was_avoidable(self, case: Case) -> bool:
        """Say whether the gateway traded at home, with no exception, through a quote that it had time to see."""
        quoted_ns = self._quoted_ns.get((case.aggrieved, case.series), case.time_ns)
        is_at_home = case.initiator == case.executing == self.gateway
        return is_at_home and case.state != "excepted" and case.time_ns - quoted_ns > NOTICING_NS

    def _record_facts(self, batch: DecidedBatch) -> None:
        for fact in batch.facts:
            if isinstance(fact, Order):
                self.orders[fact.key] = fact
            elif isinstance(fact, Child):
                self.children[fact.key] = fact
            elif isinstance(fact, Case):
                if fact.key not in self.cases and self._was_avoidable(fact):
                    self.avoidable_cases.append(fact)
                self.cases[fact.key] = fact
            elif isinstance(fact, Trade) and fact.exchange == self.gateway and not fact.linkage_id:
                self.reported_trades[fact.key] = fact
            elif isinstance(fact, Violation) and fact.participant == self.gateway:
                self.violations.append(fact)
            elif isinstance(fact, OrderRefusal):
                self.refused_orders.append(fact)
            elif isinstance(fact, QuotesSet) and fact.participant == self.gateway:
                for entry in fact.entries:
                    customers = bool(entry.bid_customer_size or entry.offer_customer_size)
                    self.has_shown_customers |= customers
                    counts = self.quote_counts
                    if entry.series in counts or len(counts) < MOST_SERIES * (1 + customers):
                        counts[entry.series] += 1
