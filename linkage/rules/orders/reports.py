"""Execution reports, built from the hub's own facts."""

from typing import Literal

from linkage.market.prices import average_price_micros
from linkage.rules.kernel.state import State
from linkage.rules.model.facts import Fill, Order
from linkage.rules.model.inputs import FILL_DELIVERY, Delivery
from linkage.rules.model.outputs import STATUS_EXEC_ID, FillRejected, OrderReport

Kind = Literal[
    "fill", "cancelled", "rejected", "timed_out", "acknowledged", "status", "fill_cancelled", "fill_corrected"
]


def average_micros(fills: list[Fill]) -> int:
    if len(fills) == 1 and fills[0].rejected_ns is None:
        return fills[0].cleared_micros
    standing = [fill for fill in fills if fill.rejected_ns is None]
    size = sum(fill.size for fill in standing)
    return average_price_micros(sum(fill.size * fill.cleared_micros for fill in standing), size)


def report(state: State, order: Order, kind: Kind, fill: Fill | None = None) -> OrderReport:
    """Tell the sender how its order stands. The caller may add to the report until its input is decided."""
    made = describe(state, order, kind, fill)
    state.outputs.append(made)
    return made


def _exec_id(state: State, kind: Kind) -> str:
    return STATUS_EXEC_ID if kind == "status" else state.next_exec_id()


def describe(state: State, order: Order, kind: Kind, fill: Fill | None = None) -> OrderReport:
    """A busted fill's contracts are not open again, so they are not among what is left of a pending order."""
    made = OrderReport(
        order.sender,
        None,
        kind,
        order.key,
        order.order_id,
        fill.exec_id if fill is not None and kind == "fill" else _exec_id(state, kind),
        order.receiver,
        order.type,
        order.member,
        order.account,
        order.series,
        order.side,
        order.size,
        order.price_micros,
        order.state,
        order.filled,
        order.size - sum(each.size for each in order.fills) if order.state == "pending" else 0,
        average_micros(order.fills),
        state.now_ns,
    )
    if order.from_member:
        made.from_member = True
    if order.position_effect or order.clearing_firm:
        made.position_effect, made.clearing_firm = order.position_effect, order.clearing_firm
    if order.state == "rejected":
        made.reject_code = order.reject_code
    if fill is not None:
        made.last_size, made.last_price_micros = fill.size, fill.cleared_micros
        made.late, made.contra_account = fill.late, fill.contra_account
        if kind in ("fill_cancelled", "fill_corrected"):
            made.cancels_exec_id = fill.exec_id
        elif fill.late and fill.reject_by_ns is None:
            made.delivery = Delivery(kind=FILL_DELIVERY, key=order.key, part=fill.exec_id)
    return made


def report_correction_to_receiver(state: State, order: Order, fill: Fill) -> OrderReport:
    """Tell the receiver of its fill's new price, under the ids that it knows."""
    made = report(state, order, "fill_corrected", fill)
    made.to, made.counterparty, made.order_id = order.receiver, order.sender, order.key
    made.cancels_exec_id, made.contra_account = fill.receiver_exec_id, order.account
    made.from_member, made.received = False, True
    return made


def tell_receiver_of_cancel(state: State, order: Order, fill: Fill, text: str) -> None:
    state.outputs.append(
        FillRejected(
            to=order.receiver,
            delivery=None,
            linkage_id=order.key,
            sender=order.sender,
            receiver_order_id=fill.receiver_order_id,
            receiver_exec_id=fill.receiver_exec_id,
            series=order.series,
            side=order.side,
            size=order.size,
            last_size=fill.size,
            last_price_micros=fill.cleared_micros,
            text=text,
        )
    )
