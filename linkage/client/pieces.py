"""What a sender must remember to send a large customer order in lawful pieces. §7(a)(ii)(B)(1)(b)"""

from linkage.client.messages import QuoteShown
from linkage.market.quotes import QUOTE_SIDE
from linkage.rules.outputs import OrderReport

REMEMBERED_PIECES = 10_000


class Pieces:
    """The executed pieces at whose price the receiver still stands: the next one is a follow-up."""

    def __init__(self) -> None:
        self._last: dict[tuple[str, str], dict[str, tuple[OrderReport, int]]] = {}
        self._count = 0
        self._timed_out: dict[str, tuple[str, int]] = {}  # by linkage id: a late fill may yet come

    def note(self, customer_order: str, remaining: int, last: OrderReport, now_ns: int) -> None:
        """A P/A Order has ended with this report."""
        key = last.counterparty, last.series
        if last.kind == "timed_out" and last.size < remaining:
            self._timed_out[last.linkage_id] = customer_order, remaining
            if len(self._timed_out) > REMEMBERED_PIECES:
                del self._timed_out[next(iter(self._timed_out))]
        if self._last.get(key, {}).pop(customer_order, None):
            self._count -= 1
        if last.filled and last.size < remaining:
            self._last.setdefault(key, {})[customer_order] = last, now_ns
            self._count += 1
            if self._count > REMEMBERED_PIECES:
                self._count -= len(self._last.pop(next(iter(self._last))))

    def note_late(self, report: OrderReport, now_ns: int) -> None:
        if report.kind in ("fill", "fill_cancelled") and (piece := self._timed_out.get(report.linkage_id)):
            self.note(*piece, report, now_ns)

    def see(self, quote: QuoteShown) -> None:
        pieces = self._last.get((quote.participant, quote.entry.series), {})
        for customer_order, (last, _) in list(pieces.items()):
            is_bid = QUOTE_SIDE[last.side] == "bid"
            if last.price_micros != (quote.entry.bid_micros if is_bid else quote.entry.offer_micros):
                del pieces[customer_order]
                self._count -= 1

    def executed_ns(self, customer_order: str, receiver: str, series: str) -> int | None:
        """When the piece that the next one would follow was executed."""
        piece = self._last.get((receiver, series), {}).get(customer_order)
        return piece[1] if piece else None
