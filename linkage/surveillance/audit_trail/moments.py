"""The lines of a timeline, from the facts."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from attrs import define, field

from linkage.market.calendar import seconds_text
from linkage.market.prices import dollars
from linkage.market.quotes import QuoteSeen
from linkage.rules.model.facts import Case, Order, OrderRefusal, Trade
from linkage.rules.model.reasons import REASONS, VIOLATIONS
from linkage.rules.model.spelling import order_name
from linkage.surveillance.acts import GivenFinding

_ORDER_SECTIONS = {"A": "§7(a)(ii)(A), (B)", "P": "§7(a)(ii)(C)", "S": "§7(a)(ii)(D)"}
_RESPONSES = "§7(b)(iii)"
_ERRORS = "§9(d)"
_TIMEOUTS = "§7(a)(iii)"


@define
class Moment:
    time_ns: int
    by: str
    state: str | None  # of the story's subject afterward; None for what happens to something else
    text: str
    section: str | None
    deadline_ns: int | None = None
    quotes: list[QuoteSeen] = field(factory=list)


def of_order(order: Order, row: Mapping[str, Any]) -> Iterator[Moment]:
    """Tell an order's life. The sender's own ids come from `row`, which has them only if the viewer may."""
    text = (
        f"{order.member} sends {order_name(order.type)} {order.key} to {order.receiver}: "
        f"{order.side} {order.size} at {dollars(order.price_micros)}"
    )
    if order.type != "S":
        text += f", with a firm size of {order.firm_size}"
    if row["customer_order_id"]:
        text += f", for customer order {row['customer_order_id']} with {row['customer_remaining']} left"
    yield Moment(order.time_ns, order.sender, "pending", text, _ORDER_SECTIONS[order.type], order.timeout_ns)
    if order.delivered_ns is not None:
        text = f"{order.key} is delivered to {order.receiver}"
        yield Moment(order.delivered_ns, "hub", "pending", text, _RESPONSES, order.respond_by_ns)
    if order.timed_out:
        text = f"{order.key} times out after {seconds_text(order.timeout_ns - order.time_ns)}"
        yield Moment(order.timeout_ns, "hub", "timed_out", text, _TIMEOUTS)
    yield from _of_responses(order)


def _of_responses(order: Order) -> Iterator[Moment]:
    filled = 0
    for fill in order.fills:
        filled += fill.size
        state = "filled" if filled >= order.size else "timed_out" if fill.late else "pending"
        text = f"{'Late fill' if fill.late else 'Fill'} {fill.exec_id}: {fill.size} at {dollars(fill.price_micros)}"
        text += (
            f", {seconds_text(max(0, fill.time_ns - (order.delivered_ns or order.time_ns)))} after delivery"
        )
        section = _TIMEOUTS if fill.late else _RESPONSES
        yield Moment(fill.time_ns, order.receiver, state, text, section, fill.reject_by_ns)
        if fill.repriced_ns is not None:
            text = f"{fill.exec_id} is repriced to {dollars(fill.cleared_micros)}"
            yield Moment(fill.repriced_ns, fill.repriced_by or "hub", state, text, _ERRORS)
        if fill.rejected_ns is not None and fill.busted_by:
            yield Moment(fill.rejected_ns, fill.busted_by, order.state, f"Busts {fill.exec_id}", _ERRORS)
        elif fill.rejected_ns is not None:
            yield Moment(fill.rejected_ns, order.sender, "timed_out", f"Rejects {fill.exec_id}", _TIMEOUTS)
    if order.finished_ns is not None and filled < order.size:
        verb = "Rejects" if order.state == "rejected" else "Cancels"
        text = f"{verb} the other {order.size - filled}" if filled else f"{verb} all {order.size}"
        text += f": {order.text}" if order.text else ""
        text += ". Its quote had faded" if order.faded else ""
        yield Moment(order.finished_ns, order.receiver, order.state, text, _RESPONSES)


def of_refusal(refusal: OrderRefusal) -> Moment:
    section = REASONS[refusal.reason].section if refusal.reason in REASONS else None
    text = (
        f"Refuses {refusal.order.sender}'s {order_name(refusal.order.type)}, {refusal.reason}: {refusal.text}"
    )
    return Moment(refusal.time_ns, "hub", "rejected", text, section)


def of_violation(row: Mapping[str, Any], findings: Sequence[GivenFinding]) -> Iterator[Moment]:
    section = VIOLATIONS[row["kind"]].section
    # A story cites only a section that the violation itself cites.
    if section and section not in row["text"]:
        section = None
    text = f"Violation {row['violation_id']} by {row['participant']}, {row['kind']}: {row['text']}"
    yield Moment(row["time"], "hub", "open", text, section)
    for earlier, given in zip([None, *findings], findings, strict=False):
        text = f"Finds {row['violation_id']} {given.finding}"
        text += f", in place of {earlier.reviewer}'s finding" if earlier else ""
        text += f": {given.note}" if given.note else ""
        yield Moment(given.time_ns, given.reviewer, given.finding, text, section)


def of_trade(trade: Trade) -> Iterator[Moment]:
    first_micros = trade.original_price_micros or trade.price_micros
    text = f"Trade {trade.trade_id}: {trade.size} at {dollars(first_micros)}"
    text += f" ({', '.join(trade.conditions)})" if trade.conditions else ""
    if trade.reported_ns > trade.time_ns:
        text += f", reported {seconds_text(trade.reported_ns - trade.time_ns)} later"
    yield Moment(trade.time_ns, trade.exchange, "standing", text, "UTP §VIII.B")
    if trade.corrected_ns is not None:
        text = f"Trade {trade.trade_id} is now {trade.size} at {dollars(trade.price_micros)}"
        yield Moment(trade.corrected_ns, trade.exchange, "standing", text, "UTP §VIII.B")
    if trade.cancelled_ns is not None:
        yield Moment(
            trade.cancelled_ns,
            trade.exchange,
            "cancelled",
            f"Trade {trade.trade_id} is cancelled",
            "UTP §VIII.B",
        )


def of_trade_through(case: Case) -> Moment:
    text = (
        f"Trade {case.trade_id}: {case.trade_size} at {dollars(case.trade_price_micros)}, while "
        f"{case.aggrieved}'s {case.side} is {dollars(case.quote_price_micros)}"
    )
    return Moment(case.time_ns, case.executing, None, text, "§2(29)", quotes=case.quotes)
