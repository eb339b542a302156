"""The turn of a day, a change of terms, and the hub's own outages, for which nobody is blamed."""

from msgspec import msgpack

from linkage.market.calendar import SECOND_NS, quarter_of_day
from linkage.market.tape import hours_of
from linkage.rules import (
    cases,
    eighty_twenty,
    liability,
    locks,
    order_book,
    quoting,
    statuses,
    tape,
    tickets,
)
from linkage.rules.directory import Directory
from linkage.rules.facts import Entity, Peak, QuotesDropped
from linkage.rules.hours import set_hours
from linkage.rules.ids import IdSet
from linkage.rules.inputs import Configured, DaySealed, DayStarted, Outage, PeakMeasured
from linkage.rules.memory import Day, Forgotten, IdsUsed, TermsInForce
from linkage.rules.state import Indexes, State
from linkage.rules.terms import Terms
from linkage.rules.timers import NEVER_NS, TICK_NS, Timers
from linkage.rules.violations import warn

DAY_TIMER = "day"
OUTAGES_KEPT = 50
IN_FLIGHT_NS = SECOND_NS  # what was written this shortly before a crash may never have left the machine
RECONNECT_NS = 5 * SECOND_NS


def use_terms(state: State, terms: TermsInForce) -> None:
    state.directory = Directory(terms.terms)
    state.market.time_priority = terms.terms.settings.time_priority


def on_configured(state: State, configured: Configured) -> None:
    if "terms" in state.singles and configured.terms == state.directory.terms:
        return
    # As a replay will read them, where 15 has become 15.0.
    given = msgpack.decode(msgpack.encode(configured.terms), type=Terms)
    old, new = state.directory, Directory(given)
    for name, classes in old.listed.items():
        for option_class in sorted(classes):
            if option_class not in new.listed.get(name, ()):
                status = state.statuses.get(f"{name}/{option_class}")
                if status is not None:
                    state.remove(status)
                statuses.apply(state, name, option_class)
                quoting.drop(state, name, option_class)
            elif old.roots != new.roots:
                quoting.drop(state, name, option_class)
    terms = TermsInForce("terms", given, state.now_ns)
    state.add(terms)
    use_terms(state, terms)
    state.logged_on &= set(new.participants)
    _apply_halts(state)
    on_hour(state)


def _apply_halts(state: State) -> None:
    for option_class in state.halts:
        for name in state.directory.listers(option_class):
            statuses.apply(state, name, option_class)


def on_hour(state: State) -> None:
    """When the Linkage opens or closes, or the tape ends."""
    next_ns = None
    if state.day.trading and not state.directory.always_open:
        opens_ns, closes_ns = state.linkage_hours_ns
        tape_ends_ns = hours_of(state.day.day).end_ns
        if state.now_ns >= tape_ends_ns:
            tape.report_close(state)
        next_ns = min((t for t in (opens_ns, closes_ns + 1, tape_ends_ns) if t > state.now_ns), default=None)
    state.timers.set(DAY_TIMER, next_ns)
    cases.retime_all(state)


def _lose_quotes(state: State, by_hub: bool) -> None:
    state.market.clear(state.now_ns)
    for series, orders in list(state.index.watched.items()):
        for receiver in sorted({order.receiver for order in orders.values()}):
            order_book.quote_changed(state, receiver, series, by_hub)
    for series in list(state.index.locks):
        locks.end_parted(state, series)


def on_day_started(state: State, started: DayStarted) -> None:
    before = state.day
    if started.day <= before.day:
        return
    if before.started_ns:
        tape.report_close(state)
    for status in list(state.statuses.values()):
        state.remove(status)
        statuses.apply(state, status.participant, status.option_class)
    state.events.append(QuotesDropped(state.now_ns, None, None))
    _lose_quotes(state, by_hub=False)
    _excuse_lost_orders(state, NEVER_NS, IN_FLIGHT_NS)  # the numbers start again, so none can be resent
    for order in list(state.index.pieces.values()):
        if order.state != "pending":
            order_book.release_piece(state, order)
            order_book.changed(state, order)
    for kind, table in (("Summary", state.summaries), ("TradeAlias", state.aliases)):
        # Whatever this batch changed goes on record before it is forgotten.
        state.events.extend(state.touched.pop(id(e)) for e in table.values() if id(e) in state.touched)
        state.events.append(Forgotten(kind, list(table)))
        table.clear()
    state.ids, state.new_ids = IdSet(), []
    state.events.append(IdsUsed(b"", starts_day=True))
    state.counters.forgot_today = False

    state.day = Day(
        "day",
        started.day,
        started.trading,
        started.next_trading_day,
        started.closes_early_by_ns,
        state.now_ns,
    )
    state.day.outages = list(before.outages)
    state.add(state.day)
    set_hours(state)
    _apply_halts(state)
    if before.started_ns and quarter_of_day(started.day) != quarter_of_day(before.day):
        eighty_twenty.close_quarter(state, quarter_of_day(started.day))
    liability.expire_series(state)
    on_hour(state)


def on_day_sealed(state: State, sealed: DaySealed) -> None:
    for name in state.directory.participants:
        warn(state, name, "day_sealed", f"Journal sealed for {sealed.day}", sealed.hash_hex)


def on_peak(state: State, peak: PeakMeasured) -> None:
    state.events.append(Peak(state.now_ns, state.day.day, peak.participant, peak.messages))


def index_all(state: State) -> None:
    """Make the indexes and timers from the entities alone."""
    state.index, state.timers = Indexes(), Timers()
    for order in state.orders.values():
        order_book.enter(state, order)
    for case in state.cases.values():
        cases.enter(state, case)
    for lock in state.locks.values():
        locks.enter(state, lock)
    for halt in state.halts.values():
        statuses.enter_halt(state, halt)
    ageing: list[tuple[int, Entity]] = [
        *((order.time_ns, order) for order in state.orders.values()),
        *((act.time_ns, act) for act in state.acts.values()),
        *((notice.time_ns, notice) for notice in state.notices.values()),
        *((trade.reported_ns, trade) for trade in state.trades.values()),
        *((prints.first_ns, prints) for prints in state.prints.values()),
    ]
    state.index.ageing.extend(entity for _, entity in sorted(ageing, key=lambda pair: pair[0]))


def restore_market(state: State) -> None:
    """Quotes do not outlive a restart. Each exchange's state does."""
    for name, classes in state.directory.listed.items():
        for option_class in sorted(classes):
            status = statuses.in_force(state, name, option_class)
            if status != ("closed", True):
                state.market.set_status(name, option_class, *status, state.now_ns)


def on_outage(state: State, outage: Outage) -> None:
    since_ns, now_ns = min(outage.since_ns, state.now_ns), state.now_ns
    if outage.restarted:
        state.now_ns = since_ns
        index_all(state)  # so that a replay, which has no restart, goes on exactly as the hub did
        state.now_ns = now_ns
    _extend_deadlines(state, since_ns)
    if state.day.started_ns:
        state.day.outages = [*state.day.outages[1 - OUTAGES_KEPT :], (since_ns, now_ns)]
        state.touch(state.day)
    _excuse_lost_orders(state, now_ns + RECONNECT_NS, IN_FLIGHT_NS if outage.restarted else 0)
    if outage.restarted:
        state.logged_on.clear()
        # The hub ran on after its last batch, but not as far as the next tick.
        state.events.append(QuotesDropped(min(since_ns + TICK_NS, now_ns), None, None))
        _lose_quotes(state, by_hub=True)
        restore_market(state)
        for ticket in state.tickets.values():
            tickets.send(state, ticket)
        on_hour(state)


def _excuse_lost_orders(state: State, resend_from_ns: int, in_flight_ns: int) -> None:
    """An unanswered order that an outage may have swallowed, and that cannot be resent in time, blames nobody.

    It was written just before a crash; or as a stall ended, to a gateway that may have given up meanwhile.
    """
    for order in state.orders.values():
        if order.checks_due and not order.fills and order.timeout_ns < resend_from_ns:
            written_ns = order.delivered_ns or 0
            if any(start - in_flight_ns < written_ns <= end for start, end in state.day.outages):
                order.checks_due = 0
                state.touch(order)
                order_book.set_timer(state, order)


def _extend_deadlines(state: State, since_ns: int) -> None:
    """Every deadline to act that was running moves by the outage. The sender's timeout never does."""

    def later(deadline_ns: int | None, started_ns: int | None = None) -> int | None:
        if deadline_ns is None or deadline_ns < since_ns:
            return deadline_ns
        return deadline_ns + state.now_ns - max(since_ns, started_ns or 0)

    for order in [order for order in state.orders.values() if order.key in state.timers]:
        order.respond_by_ns = later(order.respond_by_ns, order.delivered_ns)
        order.grace_ends_ns = later(order.grace_ends_ns, order.delivered_ns)
        for fill in order.fills:
            fill.reject_by_ns = later(fill.reject_by_ns)
        state.touch(order)
        order_book.set_timer(state, order)
    for case in [case for case in state.cases.values() if case.next_to_act]:
        before = (case.act_by_ns, case.loss_by_ns, case.basis_by_ns)
        case.act_by_ns, case.loss_by_ns = later(case.act_by_ns), later(case.loss_by_ns)
        if case.basis == "next_opening":
            case.basis_by_ns = later(case.basis_by_ns)
        if before != (case.act_by_ns, case.loss_by_ns, case.basis_by_ns):
            text = "The hub was down, so the running deadlines move by as long"
            cases.note(state, case, cases.HUB, text, "§8(c)(iii)(A)", case.act_by_ns)
    for lock in state.locks.values():
        lock.unlock_by_ns = later(lock.unlock_by_ns)
        state.touch(lock)
        locks.enter(state, lock)
