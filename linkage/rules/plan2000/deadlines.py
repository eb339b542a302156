"""The timers of orders and cases: what starts their clocks, what they do when due, and what extends them."""

from linkage.rules.kernel.backlog import CHANGE_STEPS, LOOK_STEPS, Job, for_each
from linkage.rules.kernel.state import State
from linkage.rules.kernel.timers import Timer
from linkage.rules.market_data import trades
from linkage.rules.model.commands import Command
from linkage.rules.model.inputs import (
    CASE_DELIVERY,
    FILL_DELIVERY,
    ORDER_DELIVERY,
    Delivered,
    Input,
    TradeReport,
)
from linkage.rules.plan2000.orders import lifecycle, order_index
from linkage.rules.plan2000.state import CASE_TIMER, NAME, ORDER_TIMER, PlanState
from linkage.rules.plan2000.trade_through import cases, liability


def on_order_deadline(state: State, key: str, deadline_ns: int) -> None:
    lifecycle.on_deadline(state, state.own[PlanState].orders[key], deadline_ns)


def on_case_deadline(state: State, key: str, deadline_ns: int) -> None:
    liability.on_deadline(state, state.cases[key], deadline_ns)


def catch_up_order(state: State, key: str) -> bool:
    """Extend the deadlines of an order, and of its case. Return whether any outage was due for the order."""
    order = state.own[PlanState].orders.get(key)
    if order is None:
        return False
    if order.case_id:
        catch_up_case(state, order.case_id)
    return order_index.catch_up(state, order)


def catch_up_case(state: State, key: str) -> bool:
    case = state.cases.get(key)
    return case is not None and case.rulebook == NAME and cases.catch_up(state, case)


def catch_up_orders(state: State, since_ns: int) -> Job:
    def extend(key: str) -> int:
        is_running = (ORDER_TIMER, key) in state.timers
        return CHANGE_STEPS if is_running and catch_up_order(state, key) else LOOK_STEPS

    return for_each(state.own[PlanState].orders, extend)


def catch_up_cases(state: State, since_ns: int) -> Job:
    def extend(key: str) -> int:
        case = state.cases.get(key)
        is_running = case is not None and cases.last_deadline_ns(case) >= since_ns
        return CHANGE_STEPS if is_running and catch_up_case(state, key) else LOOK_STEPS

    return for_each(state.cases, extend)


def catch_up_for(state: State, given: Input) -> None:
    """Extend the deadlines of the orders and cases that an input names, before its rule reads them."""
    if isinstance(given, Delivered):
        for delivery in given.deliveries():
            if delivery.kind in (ORDER_DELIVERY, FILL_DELIVERY):
                catch_up_order(state, delivery.key)
            elif delivery.kind == CASE_DELIVERY:
                catch_up_case(state, delivery.key)
        return
    subject = given.action if isinstance(given, Command) else given
    catch_up_order(state, getattr(subject, "linkage_id", None) or "")
    catch_up_case(state, getattr(subject, "case_id", None) or "")


def timers_named_by(state: State, given: Input) -> list[Timer]:
    """Return the timers of the order and the cases that an input acts on, since they decide whether it is late."""
    case_ids = [getattr(given, "case_id", None)]
    if isinstance(given, TradeReport) and given.original_id:
        trade = trades.named_in_memory(state, given.sender, given.original_id)
        case_ids += trade.case_ids if trade else ()
    order = state.own[PlanState].orders.get(getattr(given, "linkage_id", None) or "")
    case_ids.append(order.case_id if order else None)
    named = [state.cases[key] for key in case_ids if key in state.cases]
    order_ids = [order.key if order else None, *(case.satisfaction_order for case in named)]
    return [*((ORDER_TIMER, key) for key in order_ids if key), *((CASE_TIMER, case.key) for case in named)]
