"""What happens when an exchange does not answer a child, or a request to cancel one."""

from linkage.market.calendar import seconds_text
from linkage.rules.kernel.hours import outage_since_ns
from linkage.rules.kernel.timers import Timer
from linkage.rules.model.inputs import Input
from linkage.rules.model.outputs import Alarm
from linkage.rules.model.routing_facts import Child, Parent
from linkage.rules.model.routing_inputs import (
    BrokerCancel,
    BrokerReplace,
    BrokerStatusRequest,
    ChildMessage,
    split_child_id,
)
from linkage.rules.plan2009 import children, reports, self_help, sweep
from linkage.rules.plan2009.state import PARENT_TIMER, RESTART_TIMER, SELF_HELP_TIMER, Routing


def may_deliver(routing: Routing, child_id: str, now_ns: int) -> bool:
    """A child that is still unwritten after `response_seconds` rests on stale quotes, and never goes."""
    child = routing.children.get(child_id)
    if child is None or child.state == "given_up":
        return False
    return now_ns <= child.time_ns + routing.parents[child.parent_id].response_ns


def on_delivered(routing: Routing, child_id: str, at_ns: int) -> None:
    child = routing.children.get(child_id)
    if child is None or child.delivered_ns is not None:
        return
    child.delivered_ns = at_ns
    routing.state.touch(child)
    if child.state == "out":
        parent = routing.parents[child.parent_id]
        # The rules stamp each input with its own nanosecond, so their time can run ahead of the clock.
        child.respond_by_ns = (at_ns if at_ns > child.time_ns else child.time_ns) + parent.response_ns
        # While waves may go, the timer is set already for the child's own age, which comes no later.
        if not parent.waves_left or at_ns >= child.time_ns + parent.response_ns:
            sweep.retime(routing, parent)


def timers_named_by(routing: Routing, given: Input) -> list[Timer]:
    """Return the timer of the parent that an input acts on, and those that decide which quotes are protected."""
    timers = [(RESTART_TIMER, ""), *((SELF_HELP_TIMER, name) for name in sorted(routing.in_self_help))]
    if isinstance(given, ChildMessage) and (keys := split_child_id(given.child_id)):
        timers.append((PARENT_TIMER, keys[1]))
    elif isinstance(given, BrokerCancel | BrokerReplace | BrokerStatusRequest):
        parent = routing.own_ids.get((given.sender, given.order_id or ""))
        timers.append((PARENT_TIMER, given.parent_id or (parent.key if parent else "")))
    return timers


def on_deadline(routing: Routing, parent_id: str) -> None:
    state, parent = routing.state, routing.parents[parent_id]
    now_ns = state.now_ns
    for child in list(routing.unfinished.get(parent_id, {}).values()):
        if child.respond_by_ns is not None and child.respond_by_ns <= now_ns:
            child.respond_by_ns = None
            state.touch(child)
            if not outage_since_ns(state, child.delivered_ns or 0):
                child.missed = True
                self_help.note_miss(routing, child)
        if child.give_up_ns is not None and child.give_up_ns <= now_ns:
            give_up(routing, parent, child, f"within {seconds_text(parent.timeout_ns)}")
        elif child.cancel_by_ns is not None and child.cancel_by_ns <= now_ns:
            _cancel_again(routing, parent, child)
    sweep.advance(routing, parent)


def give_up(routing: Routing, parent: Parent, child: Child, when: str) -> None:
    """Stop waiting for a child. Nothing more is sent for its parent. `sweep.advance` must follow."""
    children.give_up(routing, parent, child)
    in_doubt = ", or ".join(
        f"{each.size - each.executed} at {each.exchange}"
        for each in routing.unfinished[parent.key].values()
        if each.state == "given_up"
    )
    text = f"No answer came {when} for {in_doubt}. Those contracts may yet be reported as filled"
    parent.reason, parent.text, parent.waves_left = "timed_out", text, 0
    if parent.request is not None and parent.request.size is not None:
        reports.refuse_pending(routing, parent, "other", "timed_out", text)


def _cancel_again(routing: Routing, parent: Parent, child: Child) -> None:
    state = routing.state
    waited_ns = state.now_ns - (child.cancel_wanted_ns or 0)
    text = (
        f"{child.exchange} has not cancelled {child.key} after {seconds_text(waited_ns)}. "
        f"Its {child.size - child.executed} contracts may still fill, and the hub keeps trying"
    )
    if parent.request is not None or not child.cancel_overdue:
        state.outputs.append(Alarm(text, child.key))
    child.cancel_overdue = True
    if parent.request is not None:
        reports.refuse_pending(routing, parent, "other", "timed_out", text)
    children.want_cancel(routing, parent, child)
    children.send_cancel(routing, parent, child)
