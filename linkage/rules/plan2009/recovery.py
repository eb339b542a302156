"""Connections, restarts and the turn of the day, and what memory lets go of."""

from linkage.market.calendar import HOUR_NS, to_ns
from linkage.rules.kernel.backlog import CHANGE_STEPS, LOOK_STEPS, Job, for_each
from linkage.rules.model.routing_facts import Child, Parent
from linkage.rules.model.routing_inputs import LoggingOut
from linkage.rules.plan2009 import (
    bulk,
    children,
    deadlines,
    firm_use,
    order_ids,
    self_help,
    sweep,
    trade_throughs,
)
from linkage.rules.plan2009.availability import Availability
from linkage.rules.plan2009.quote_history import has_stood
from linkage.rules.plan2009.state import ISO_TIMER, NAME, RESTART_TIMER, SHORT_FILL_TIMER, Routing


def on_logging_out(routing: Routing, notice: LoggingOut) -> None:
    routing.is_logging_out = True


def on_logon(routing: Routing, name: str) -> None:
    routing.is_logging_out = False
    if routing.parties.is_exchange(name):
        routing.awaiting_logon.discard(name)
        routing.backed_up.discard(name)
        self_help.review(routing, name)


def on_logoff(routing: Routing, name: str) -> None:
    if routing.parties.is_exchange(name):
        routing.backed_up.discard(name)
        self_help.review(routing, name)
    else:
        bulk.on_disconnected(routing, name)


def on_backed_up(routing: Routing, name: str, is_backed_up: bool) -> None:
    if is_backed_up and name in routing.state.logged_on:
        routing.backed_up.add(name)
    else:
        routing.backed_up.discard(name)


def on_resend_finished(routing: Routing, name: str) -> None:
    """Every report that the exchange had sent is now in hand, so ask about the children that are still unfinished."""
    if unfinished := routing.unfinished_at.get(name):
        job = _ask_about_each(routing, list(unfinished.values()))
        routing.state.backlog.start(("ask", name), job)


def _ask_about_each(routing: Routing, unfinished: list[Child]) -> Job:
    def ask(child: Child) -> int:
        if (
            child.key not in routing.unfinished_at[child.exchange]
            or child.exchange not in routing.state.logged_on
        ):
            return LOOK_STEPS
        parent = routing.parents[child.parent_id]
        children.ask_status(routing, parent, child)
        if child.cancel_wanted_ns is not None:
            children.send_cancel(routing, parent, child)
        return CHANGE_STEPS

    return for_each(unfinished, ask)


def on_status(routing: Routing, exchange: str, option_class: str) -> None:
    trading_state = routing.state.market.status(exchange, option_class).state
    if trading_state == "open":
        routing.open_classes[exchange].add(option_class)
    else:
        routing.open_classes[exchange].discard(option_class)
    self_help.review(routing, exchange)
    if trading_state == "closed":
        bulk.on_closed(routing, exchange, option_class)


def rebuild(routing: Routing, restarted: bool) -> None:
    """Make the indexes and timers from the entities alone."""
    state = routing.state
    routing.clear_indexes()
    for parent in sorted(routing.parents.values(), key=lambda parent: parent.number):
        _enter(routing, parent)
    accepted = ((time_ns, each.firm) for each in routing.parents.values() for time_ns in _accepted_ns(each))
    for time_ns, firm in sorted(accepted):
        firm_use.count_accepted(routing, firm, time_ns)
    for child in sorted(routing.children.values(), key=lambda child: (child.time_ns, child.key)):
        if child.iso:
            routing.isos_of(child.firm).add(child)
    for health in routing.health.values():
        self_help.enter(routing, health)
    for case in state.cases.values():
        if case.rulebook == NAME:
            trade_throughs.enter(routing, case)
    for exchange, classes in state.directory.listed.items():
        routing.open_classes[exchange] = {
            name for name in classes if state.market.status(exchange, name).state == "open"
        }
    if restarted:
        routing.clear_transient()
    else:
        _drop_what_was_undone(routing)
    for child_id, check in routing.iso_checks.items():
        state.timers.set(ISO_TIMER, child_id, check.child.time_ns + check.window_ns)
    for child_id, (_, until_ns) in routing.short_fills.items():
        state.timers.set(SHORT_FILL_TIMER, child_id, until_ns)
    state.timers.set(RESTART_TIMER, "", routing.restart_ends_ns)


def _accepted_ns(parent: Parent) -> list[int]:
    """Return when the order and each of its replaces were accepted, since all count toward the firm's rate."""
    requests = [parent.request, *(ended.request for ended in parent.ended_requests)]
    return [parent.time_ns, *(each.time_ns for each in requests if each and each.size is not None)]


def _drop_what_was_undone(routing: Routing) -> None:
    """Bring what is not journalled into line with the entities, which an undo has put back."""
    state = routing.state

    def was_sent(child: Child) -> bool:
        if child.parent_id in routing.parents:
            return routing.children.get(child.key) is child
        return state.was_issued(child.parent_id, "P", state.counters.parents)

    routing.iso_checks = {key: check for key, check in routing.iso_checks.items() if was_sent(check.child)}
    routing.short_fills = {key: each for key, each in routing.short_fills.items() if each[0].finished_ns}
    routing.first_sides.keep_only(state.trades)
    routing.availability = availability = Availability()
    for child in sorted(routing.children.values(), key=lambda child: child.time_ns):
        until_ns = child.time_ns + routing.parents[child.parent_id].response_ns
        if (
            child.iso
            and until_ns > state.now_ns
            and child.quoted_micros
            and has_stood(state.market, child, state.now_ns)
        ):
            quote = state.market.books[child.series][child.exchange]
            if child.finished_ns is None or quote.time_ns <= child.finished_ns:
                availability.claim(child, quote, until_ns)
            if child.finished_ns is not None:
                availability.child_finished(child, quote)


def _enter(routing: Routing, parent: Parent) -> None:
    order_ids.enter(routing, parent)
    for key in parent.child_keys():
        child = routing.children[key]
        if child.finished_ns is None and not _is_abandoned(routing, child):
            children.enter(routing, parent, child)
    if parent.state == "open":
        routing.open_parents[parent.firm][parent.key] = parent
        routing.open_limits.add(parent, parent.price_micros)
        if parent.request is not None and parent.request.size is not None:
            routing.open_limits.add(parent, parent.request.price_micros)
    if parent.key in routing.unfinished:
        sweep.retime(routing, parent)


def _is_abandoned(routing: Routing, child: Child) -> bool:
    """The hub asks about a child until the end of the day on which, or just before which, it gave it up.

    One that was given up in a day's last hour may still be resting, since its exchange had no time to answer.
    """
    return child.given_up_ns is not None and child.given_up_ns < routing.state.day.started_ns - HOUR_NS


def on_restart(routing: Routing) -> None:
    state = routing.state
    if not routing.is_in_force:
        return
    routing.awaiting_quotes = {name for name, classes in routing.open_classes.items() if classes}
    routing.awaiting_logon = set(routing.awaiting_quotes)
    if routing.awaiting_quotes:
        routing.restart_ends_ns = state.now_ns + to_ns(state.directory.settings.restart_seconds)
        state.timers.set(RESTART_TIMER, "", routing.restart_ends_ns)
    for parent_id, unfinished in list(routing.unfinished.items()):
        parent = routing.parents[parent_id]
        for child in unfinished.values():
            if child.respond_by_ns is not None:  # Its answer may have been lost with the hub.
                child.respond_by_ns = None
                state.touch(child)
        if parent.state == "open" and any(child.purpose == "sweep" for child in unfinished.values()):
            sweep.halt(routing, parent, "restarted", "The hub restarted during the sweep")
            sweep.advance(routing, parent)
    for key in sorted(routing.bulk_cancels):
        bulk.resume(routing, routing.bulk_cancels[key])
    for name in routing.parties.sessions:
        bulk.on_disconnected(routing, name)


def on_restart_over(routing: Routing) -> None:
    absent, routing.awaiting_logon, routing.awaiting_quotes = routing.awaiting_logon, set(), set()
    routing.restart_ends_ns = None
    for name in sorted(absent):
        self_help.review(routing, name)


def on_day_started(routing: Routing) -> None:
    """Whatever is out is given up, and each firm starts again from nothing."""
    state = routing.state
    routing.is_logging_out, routing.awaiting_quotes, routing.awaiting_logon = False, set(), set()
    routing.open_classes.clear()
    routing.backed_up.clear()
    state.backlog.finish()
    firm_use.start_day(routing)
    for parent_id, unfinished in list(routing.unfinished.items()):
        parent = routing.parents[parent_id]
        for child in list(unfinished.values()):
            if child.state != "given_up":
                deadlines.give_up(routing, parent, child, "by the day's end")
            elif _is_abandoned(routing, child):
                children.leave(routing, parent, child)
        sweep.advance(routing, parent)


def is_in_use(routing: Routing, parent: Parent) -> bool:
    return parent.key in routing.unfinished


def forget(routing: Routing, parent: Parent) -> list[Child]:
    """Take a parent's ids out of the index, and return its children, which leave memory with it."""
    order_ids.leave(routing, parent)
    return [routing.children[key] for key in parent.child_keys()]
