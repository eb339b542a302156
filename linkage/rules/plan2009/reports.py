"""What a broker is told of its order. A report goes to the session that sent it, and a reply to the one that asked."""

from linkage.market.prices import average_price_micros
from linkage.rules.model.routing_facts import Child, ChildFill, EndedRequest, Parent, PendingRequest
from linkage.rules.model.routing_outputs import (
    CancelRefusalKind,
    ChildProgress,
    OrderStatus,
    ParentCancelRefused,
    ParentReport,
    ReportKind,
)
from linkage.rules.plan2009.state import Routing

ENDED_REQUESTS_KEPT = 20  # Of one parent, which is journalled whole at each change.


def status_of(parent: Parent) -> OrderStatus:
    """Return OrdStatus(39). As FIX has it, a pending request takes precedence over every other state."""
    if parent.request is not None:
        return "pending_cancel" if parent.request.size is None else "pending_replace"
    if parent.state == "open":
        return "partially_filled" if parent.filled else "new"
    return parent.state


def describe(routing: Routing, parent: Parent, kind: ReportKind, exec_id: str | None = None) -> ParentReport:
    state = routing.state
    made = ParentReport(
        parent.session,
        None,
        kind,
        status_of(parent),
        parent.key,
        parent.order_id,
        exec_id or state.next_exec_id(),
        parent.firm,
        parent.series,
        parent.side,
        parent.size,
        parent.price_micros if parent.price_type == "limit" else None,
        parent.price_type,
        parent.time_in_force,
        parent.account,
        parent.capacity,
        parent.position_effect,
        parent.clearing_firm,
        parent.filled,
        parent.leaves,
        parent.average_micros,
        state.now_ns,
    )
    made.entered_by = parent.entered_by
    if parent.state != "open" and kind in ("cancelled", "expired", "status"):
        made.reason, made.text = parent.reason, parent.text
    return made


def report(routing: Routing, parent: Parent, kind: ReportKind, exec_id: str | None = None) -> ParentReport:
    """Tell the order's own session. The caller may add to the report until the input ends."""
    made = describe(routing, parent, kind, exec_id)
    routing.state.outputs.append(made)
    return made


def report_amendment(
    routing: Routing, parent: Parent, child: Child, fill: ChildFill, text: str | None
) -> None:
    """After the session's own cancel, the standard has a report go under the id of that request."""
    made = describe_fill(routing, parent, "correction" if fill.busted_ns is None else "bust", child, fill)
    made.text = text
    for last in parent.ended_requests[-1:]:
        if last.refusal is None and last.request.size is None and last.request.session == parent.session:
            made.order_id, made.original_id = last.request.request_id, parent.order_id
    routing.state.outputs.append(made)


def describe_fill(
    routing: Routing, parent: Parent, kind: ReportKind, child: Child, fill: ChildFill
) -> ParentReport:
    exchange = child.exchange
    made = describe(routing, parent, kind, fill.exec_id if kind == "fill" else None)
    made.last_size, made.last_price_micros, made.exchange = fill.size, fill.price_micros, exchange
    made.last_market = routing.parties.last_markets.get(exchange, exchange)
    if kind != "fill":
        made.amended_exec_id = fill.exec_id
    made.child = progress_of(parent, child)
    return made


def progress_of(parent: Parent, child: Child) -> ChildProgress:
    filled, cost_micros = child.filled, 0
    for fill in child.fills:
        if fill.busted_ns is None:
            cost_micros += fill.size * fill.price_micros
    leaves = child.size - child.executed if child.finished_ns is None else 0
    status: OrderStatus = "filled" if filled == child.size else "cancelled"
    if leaves:
        status = "partially_filled" if filled else "new"
    return ChildProgress(
        child.key,
        status,
        child.size,
        child.price_micros,
        child.time_in_force,
        parent.omnibus_account,
        filled,
        leaves,
        average_price_micros(cost_micros, filled),
    )


def reply_status(routing: Routing, parent: Parent, to: str, request_id: str | None) -> ParentReport:
    made = report(routing, parent, "status")
    made.to, made.request_id, made.is_reply = to, request_id, True
    return made


def answer(routing: Routing, parent: Parent, kind: ReportKind, request: PendingRequest) -> None:
    """Report a step of a cancel or a replace, under the request's id to whoever asked."""
    made = report(routing, parent, kind)
    if request.session != parent.session:
        if not request.session:  # A person asked, and has had the command's answer.
            return
        made = report(routing, parent, kind)
        made.to, made.is_reply = request.session, True
    made.order_id, made.original_id = request.request_id, parent.order_id


def end_request(routing: Routing, parent: Parent, refusal: str | None = None) -> PendingRequest:
    """Take the pending request from a parent, and keep it for the parent's story."""
    request, parent.request = parent.request, None
    assert request is not None
    ended = EndedRequest(request, routing.state.now_ns, parent.size, parent.price_micros, refusal)
    earlier = parent.ended_requests
    if len(earlier) == ENDED_REQUESTS_KEPT:
        earlier = earlier[:1] + earlier[2:]
        parent.requests_left_out += 1
    parent.ended_requests = (*earlier, ended)
    return request


def refuse_pending(routing: Routing, parent: Parent, kind: CancelRefusalKind, reason: str, text: str) -> None:
    """Turn down the cancel or the replace that was pending."""
    request = end_request(routing, parent, text)
    if request.size is not None:
        routing.open_limits.remove(parent, request.price_micros)
    if request.session:
        routing.state.outputs.append(
            ParentCancelRefused(
                to=request.session,
                delivery=None,
                request_id=request.request_id,
                order_id=parent.order_id,
                parent_id=parent.key,
                status=status_of(parent),
                is_replace=request.size is not None,
                kind=kind,
                reason=reason,
                text=text,
                time_ns=routing.state.now_ns,
                account=parent.account,
            )
        )
