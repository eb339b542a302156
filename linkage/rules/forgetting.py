"""Keeps memory bounded. What is finished leaves it, oldest first, and is recalled from the history if needed."""

from collections import deque

from linkage.rules import conduct, gates, limits, order_book
from linkage.rules.case_states import is_closed
from linkage.rules.facts import Entity, Fact, Notice, Order, Trade
from linkage.rules.memory import Forgotten, Prints
from linkage.rules.state import State
from linkage.rules.verdicts import BLOCK_WINDOW_NS


def _order_in_use(state: State, order: Order) -> bool:
    if order.key in state.timers or order.checks_due:
        return True
    if order.state == "filled" and not order.timed_out and not order.governs and order.type != "P":
        return False
    if gates.holds_gate(state, order) or any(f.late and f.reject_by_ns is None for f in order.fills):
        return True
    if order.time_ns < state.day.started_ns:
        return False
    if order.governs:
        return True
    # For exception B, the oldest order against each unmoved quote is enough.
    rivals = state.index.unfilled.get(conduct.unfilled_key(order), {}).values()
    same = (
        o for o in rivals if (o.side, o.price_micros, o.moved_ns) == (order.side, order.price_micros, None)
    )
    return next(same, None) is order


def _in_use(state: State, entity: Entity) -> bool:
    if isinstance(entity, Order):
        return _order_in_use(state, entity)
    if isinstance(entity, Trade):
        order = state.orders.get(entity.related_linkage_id or "")
        if order is not None and order.timed_out and _order_in_use(state, order):
            return True  # the fill that it passes on may yet be rejected
        return entity.awaits_quotes or not all(is_closed(state.cases[key]) for key in entity.case_ids)
    if isinstance(entity, Prints):
        return state.now_ns <= entity.bursts[-1].first_ns + BLOCK_WINDOW_NS + state.directory.tolerance_ns
    return isinstance(entity, Notice) and entity.answered_ns is None


def forget_finished(state: State, everything: bool = False) -> list[Fact]:
    """Called once the batch's facts are taken, so that nothing leaves before it is on record."""
    ageing: deque[Entity] = state.index.ageing
    excess = len(ageing) - 3 * limits.KEPT_IN_MEMORY
    # What is still in use goes to the back, and a batch pays only for what it added.
    count = len(ageing) if everything else min(excess, 2 * state.newly_ageing)
    state.newly_ageing = 0
    gone: dict[str, list[str]] = {}
    for _ in range(count):
        entity = ageing.popleft()
        if isinstance(entity, Order | Trade):
            today = (
                entity.time_ns if isinstance(entity, Order) else entity.reported_ns
            ) >= state.day.started_ns
        else:
            today = everything and not isinstance(entity, Notice)  # a command may be retried across midnight
        if (everything and today) or _in_use(state, entity):
            ageing.append(entity)
            continue
        del state.tables[type(entity)][entity.key]
        gone.setdefault(type(entity).__name__, []).append(entity.key)
        if isinstance(entity, Order):
            order_book.leave(state, entity)
        elif isinstance(entity, Trade):
            for key in entity.case_ids:
                del state.cases[key]
                gone.setdefault("Case", []).append(key)
        state.counters.forgot_today |= today
    return [Forgotten(kind, keys) for kind, keys in gone.items()]
