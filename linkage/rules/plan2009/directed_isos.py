"""Judging someone else's router: a firm that marks an order as an ISO says that it has swept the better quotes."""

from linkage.market.calendar import SECOND_NS, seconds_text
from linkage.market.postings import PostedQuote
from linkage.market.prices import dollars
from linkage.market.quotes import QUOTE_SIDE, is_better
from linkage.rules.kernel import violations
from linkage.rules.kernel.hours import outage_since_ns
from linkage.rules.model.routing_facts import Child, Parent
from linkage.rules.model.sweeps import WaveQuote
from linkage.rules.plan2009 import self_help
from linkage.rules.plan2009.quote_history import shown_between, status_held
from linkage.rules.plan2009.state import ISO_TIMER, IsoCheck, Routing


def _size_in_the_way(child: Child, quote: PostedQuote | None) -> int:
    """Return the size of a quote that is better than the ISO's limit, or for a Day ISO at it, and otherwise 0."""
    if quote is None:
        return 0
    side = QUOTE_SIDE[child.side]
    locks = child.time_in_force == "day" and quote.price_micros(side) == child.price_micros
    return quote.size(side) if locks or is_better(side, quote.price_micros(side), child.price_micros) else 0


def _least_size(routing: Routing, child: Child, exchange: str, since_ns: int, at_ns: int) -> int:
    """Return the least size that an exchange had protected and in the ISO's way, between two moments."""
    market = routing.state.market
    if not status_held(market, exchange, child.series, since_ns, at_ns):
        return 0
    if self_help.covered(routing, exchange, since_ns, at_ns):
        return 0
    shown = shown_between(market, exchange, child.series, since_ns, at_ns)
    return min(_size_in_the_way(child, quote) for quote in shown)


def begin(routing: Routing, parent: Parent, child: Child, protected: list[WaveQuote]) -> None:
    limits = routing.parties.firms.get(parent.firm)
    if limits is None or limits.sweeps_elsewhere:
        return
    owed_micros = {
        quote.exchange: quote.price_micros
        for quote in protected
        if quote.exchange not in (child.exchange, parent.firm)
        and _least_size(routing, child, quote.exchange, child.time_ns - SECOND_NS, child.time_ns)
    }
    if owed_micros:
        window_ns = routing.parties.window_ns
        routing.iso_checks[child.key] = IsoCheck(child, parent.session, window_ns, owed_micros)
        routing.state.timers.set(ISO_TIMER, child.key, child.time_ns + window_ns)


def on_window_end(routing: Routing, child_id: str) -> None:
    state, check = routing.state, routing.iso_checks.pop(child_id)
    child, since_ns, missed = check.child, check.child.time_ns - check.window_ns, {}
    if outage_since_ns(state, since_ns):  # The rest of the sweep may have been waiting to be read.
        return
    sign = 1 if child.side == "buy" else -1  # The best price comes first.
    for exchange, price_micros in sorted(
        check.owed_micros.items(), key=lambda each: (sign * each[1], each[0])
    ):
        owed = _least_size(routing, child, exchange, since_ns, child.time_ns + check.window_ns)
        target = (child.series, exchange, child.side)
        sent = routing.isos_of(child.firm).size_sent(
            child.firm, target, price_micros, child.time_ns, check.window_ns, owed
        )
        if sent < owed:
            quote = f"{exchange}'s {QUOTE_SIDE[child.side]} of {owed} at {dollars(price_micros)}"
            missed[exchange] = f"{owed - sent} of {quote}"
    if missed:
        violations.record(
            state,
            "incomplete_sweep",
            child.firm,
            f"{child.firm} sent {child.exchange} the ISO {child.parent_id}, to {child.side} {child.size} at "
            f"{dollars(child.price_micros)}. Within {seconds_text(check.window_ns)} of it, its sweep missed "
            + ", and ".join(missed.values()),
            since_ns,
            series=child.series,
            counterparty=next(iter(missed)),
            linkage_id=child.parent_id,
            quotes_at_ns=child.time_ns,
            tell=check.session,
        )
