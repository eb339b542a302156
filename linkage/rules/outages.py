"""The hub's own outages, for which nobody is blamed."""

from linkage.market.calendar import SECOND_NS
from linkage.rules import (
    cases,
    locks,
    order_book,
    tickets,
)
from linkage.rules.days import IN_FLIGHT_NS, excuse_lost_orders, lose_quotes, on_hour
from linkage.rules.facts import QuotesDropped
from linkage.rules.inputs import Outage
from linkage.rules.restoring import index_all, restore_market
from linkage.rules.state import State
from linkage.rules.timers import TICK_NS

OUTAGES_KEPT = 50
RECONNECT_NS = 5 * SECOND_NS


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
    excuse_lost_orders(state, now_ns + RECONNECT_NS, IN_FLIGHT_NS if outage.restarted else 0)
    if outage.restarted:
        state.logged_on.clear()
        # The hub ran on after its last batch, but not as far as the next tick.
        state.events.append(QuotesDropped(min(since_ns + TICK_NS, now_ns), None, None))
        lose_quotes(state, by_hub=True)
        restore_market(state)
        for ticket in state.tickets.values():
            tickets.send(state, ticket)
        on_hour(state)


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
