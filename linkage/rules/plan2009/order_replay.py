"""For a gateway or a drop copy that lost its own store: today's parents and children again.

Each is told as its standing fills and then its status. The parties that the session covers are taken one at a
time, and their orders by the page, so that routing goes on in between.
"""

from collections.abc import Iterator, Sequence

from linkage.market.prices import average_price_micros
from linkage.rules.kernel import lookups, recovery
from linkage.rules.model.ids import number_of
from linkage.rules.model.inputs import RecoveryRequest
from linkage.rules.model.internal_facts import LookupResult, PendingLookup
from linkage.rules.model.outputs import Copy, LookupRequest
from linkage.rules.model.routing_facts import Child, ChildFill, Parent
from linkage.rules.model.routing_outputs import ParentReport
from linkage.rules.plan2009 import reports
from linkage.rules.plan2009.state import NAME, Routing


def _parties(request: RecoveryRequest) -> tuple[str, ...]:
    return request.covers or (request.sender,)


def on_request(routing: Routing, request: RecoveryRequest) -> None:
    state = routing.state
    if any(
        isinstance(ticket.waiting, RecoveryRequest) and ticket.waiting.sender == request.sender
        for ticket in state.pending_lookups.values()
    ):
        return
    lookups.ask(state, "day_parents", "", participant=_parties(request)[0], waiting=request)


def on_page(routing: Routing, ticket: PendingLookup, result: LookupResult) -> None:
    state, request, party = routing.state, ticket.waiting, ticket.participant or ""
    assert isinstance(request, RecoveryRequest)
    page = [each for each in result.entities if isinstance(each, Parent)]
    found = {each.key: each for each in result.entities if isinstance(each, Child)}
    parents = [routing.parents.get(parent.key, parent) for parent in page]
    is_last = len(page) < LookupRequest.PAGE
    if is_last:  # Memory also has those that came since the look-up, and an earlier day's that are in doubt.
        last_key = page[-1].key if page else ticket.subject
        last = number_of(last_key) if last_key else 0
        parents += [
            parent
            for parent in routing.parents.values()
            if (
                parent.number > last
                if parent.time_ns >= state.day.started_ns
                else parent.key in routing.unfinished
            )
        ]
    for parent in sorted(parents, key=lambda parent: parent.number):
        children = [routing.children.get(key) or found[key] for key in parent.child_keys()]
        _replay(routing, request, party, parent, children)
    if not is_last:
        lookups.ask(state, "day_parents", page[-1].key, participant=party, waiting=request)
    elif following := _parties(request)[_parties(request).index(party) + 1 :]:
        lookups.ask(state, "day_parents", "", participant=following[0], waiting=request)
    else:
        recovery.proceed(state, request, after=NAME)


def _replay(
    routing: Routing, request: RecoveryRequest, party: str, parent: Parent, children: list[Child]
) -> None:
    """A session that covers the sender gets the whole order once, and otherwise only its exchange's children."""
    senders = [each for each in _parties(request) if each in (parent.session, parent.firm)]
    if senders:
        made = list(_of_parent(routing, parent, children)) if party == senders[0] else []
    else:
        own = [child for child in children if child.exchange == party]
        made = [each for child in own for each in _of_child(routing, parent, child, not request.covers)]
    for report in made:
        report.resent = report.is_reply = True
        if not request.covers:
            report.to, report.received = request.sender, not senders
        routing.state.outputs.append(Copy(request.sender, report) if request.covers else report)


def _running_totals(children: Sequence[Child]) -> Iterator[tuple[Child, ChildFill, int, int]]:
    """Yield each standing fill in the order of time, with the size and the average price up to it."""
    fills = [(child, fill) for child in children for fill in child.fills if fill.busted_ns is None]
    filled = cost_micros = 0
    for child, fill in sorted(fills, key=lambda each: number_of(each[1].exec_id)):
        filled, cost_micros = filled + fill.size, cost_micros + fill.size * fill.price_micros
        yield child, fill, filled, average_price_micros(cost_micros, filled)


def _of_parent(routing: Routing, parent: Parent, children: list[Child]) -> Iterator[ParentReport]:
    for child, fill, filled, average_micros in _running_totals(children):
        report = reports.describe_fill(routing, parent, "fill", child, fill)
        report.filled, report.average_micros, report.time_ns = filled, average_micros, fill.time_ns
        if filled < parent.size and not fill.late:
            report.status, report.leaves = "partially_filled", parent.size - filled
        yield report
    yield reports.describe(routing, parent, "status")


def _of_child(routing: Routing, parent: Parent, child: Child, to_exchange: bool) -> Iterator[ParentReport]:
    for _, fill, filled, average_micros in _running_totals([child]):
        report = reports.describe_fill(routing, parent, "fill", child, fill)
        report.time_ns, report.exec_id = fill.time_ns, fill.exchange_exec_id if to_exchange else fill.exec_id
        progress = report.child
        assert progress is not None
        progress.filled, progress.average_micros, progress.leaves = (
            filled,
            average_micros,
            child.size - filled,
        )
        progress.status = "partially_filled" if progress.leaves else "filled"
        yield report
    report = reports.describe(routing, parent, "status")
    report.exchange, report.child = child.exchange, reports.progress_of(parent, child)
    report.reason = report.text = None  # Why the parent ended is the broker's business.
    if child.state in ("rejected", "expired"):
        report.child.status = child.state
    yield report
