"""An exchange must fill an IOC child up to the size that it shows, or else move its quote."""

from linkage.market.calendar import seconds_text
from linkage.market.prices import dollars
from linkage.market.quotes import QUOTE_SIDE
from linkage.rules.kernel import violations
from linkage.rules.kernel.hours import outage_since_ns
from linkage.rules.model.routing_facts import Child, Parent
from linkage.rules.plan2009.quote_history import has_stood, status_held
from linkage.rules.plan2009.state import SHORT_FILL_TIMER, Routing


def _stayed_protected(routing: Routing, child: Child, at_ns: int) -> bool:
    """Return whether the quote was protected, at one price and size, from the child's sending until a moment."""
    market = routing.state.market
    held = status_held(market, child.exchange, child.series, child.time_ns, at_ns)
    return held and has_stood(market, child, at_ns)


def on_finished(routing: Routing, parent: Parent, child: Child) -> None:
    is_short = child.executed < min(child.size, child.available) and child.state != "unknown"
    if is_short and _stayed_protected(routing, child, routing.state.now_ns):
        until_ns = routing.state.now_ns + parent.response_ns
        routing.short_fills[child.key] = child, until_ns
        routing.state.timers.set(SHORT_FILL_TIMER, child.key, until_ns)


def on_deadline(routing: Routing, child_id: str) -> None:
    state, (child, until_ns) = routing.state, routing.short_fills.pop(child_id)
    if outage_since_ns(state, child.time_ns) or not _stayed_protected(routing, child, until_ns):
        return
    violations.record(
        state,
        "firm_quote",
        child.exchange,
        f"{child.exchange} filled {child.executed} of {child.key}, where {min(child.size, child.available)} were "
        f"due. Its {QUOTE_SIDE[child.side]} of {child.quoted_size} at {dollars(child.quoted_micros)} still stood "
        f"{seconds_text(until_ns - (child.finished_ns or 0))} after its answer",
        child.time_ns,
        series=child.series,
        counterparty=child.firm,
        linkage_id=child.key,
        quotes_at_ns=child.time_ns,
    )
