"""One customer order in pieces. The rule runs per customer order and receiver. §7(a)(ii)(A), (B)"""

from typing import NamedTuple

from linkage.market.calendar import seconds_text, to_ns
from linkage.rules.facts import Order
from linkage.rules.reasons import Refusal
from linkage.rules.terms import Settings


class Piece(NamedTuple):
    """What may be sent next. The whole remainder is always a lawful size."""

    least_size: int
    remaining: int
    not_before_ns: int = 0
    follow_up: bool = False  # any size from the least up passes, not just the two ends

    def allows(self, size: int) -> bool:
        if self.follow_up:
            return self.least_size <= size <= self.remaining
        return size in (self.least_size, self.remaining)


def next_piece(
    remaining: int, firm_size: int, last_executed_ns: int | None = None, settings: Settings | None = None
) -> Piece:
    """Give `last_executed_ns` if a part of the order was executed there, and the price has not changed since."""
    if last_executed_ns is None:
        return Piece(min(firm_size, remaining), remaining)
    settings = settings or Settings()
    not_before_ns = last_executed_ns + to_ns(settings.follow_up_seconds)
    return Piece(min(settings.follow_up_size, remaining), remaining, not_before_ns, follow_up=True)


def executed_ns(order: Order) -> int | None:
    """When the last standing fill was reported."""
    return next((fill.time_ns for fill in reversed(order.fills) if fill.rejected_ns is None), None)


def require_lawful_piece(
    last: Order | None, size: int, remaining: int, firm_size: int, settings: Settings, now_ns: int
) -> None:
    """`last` is the order that governs this customer order at this receiver."""
    if last is None and size == remaining:
        return
    if last is not None and last.state == "pending":
        raise Refusal(
            "order_split",
            f"{last.key}, for {last.size} of this customer order, is still pending at {last.receiver}. "
            "Wait for its outcome",
        )
    piece = next_piece(remaining, firm_size, executed_ns(last) if last else None, settings)
    if last is not None and now_ns < piece.not_before_ns:
        raise Refusal(
            "follow_up_too_soon",
            f"A follow-up must wait {seconds_text(to_ns(settings.follow_up_seconds))} from the execution of "
            f"{last.key}. One for at least {piece.least_size} passes in "
            f"{seconds_text(piece.not_before_ns - now_ns)}",
            passes_at_ns=piece.not_before_ns,
        )
    if piece.allows(size):
        return
    if piece.follow_up:
        raise Refusal(
            "follow_up_too_small",
            f"A follow-up is for at least the lesser of {settings.follow_up_size} and the remainder of "
            f"{remaining}, not for {size}. Send {piece.least_size} or more",
        )
    choice = f", or exactly the firm size of {firm_size}" if firm_size < remaining else ""
    raise Refusal(
        "order_split",
        f"{size} breaks up a customer order of {remaining}. Send all {remaining}{choice}",
    )
