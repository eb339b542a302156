"""The numbers behind the plot of each exchange's bid and offer around a moment."""

from collections.abc import Sequence
from typing import Any

from linkage.market.calendar import SECOND_NS
from linkage.market.prices import DOLLAR_MICROS
from linkage.market.quotes import QuoteSeen


def plot(changes: Sequence[QuoteSeen], moment_ns: int, from_ns: int, to_ns: int) -> dict[str, Any]:
    """Times are seconds from the moment. A price holds until the next, and None is no quote."""
    exchanges = sorted({quote.participant for quote in changes if quote.bid_micros or quote.offer_micros})
    in_force: dict[str, QuoteSeen] = {}
    books: dict[int, dict[str, QuoteSeen]] = {}
    for quote in changes:
        in_force[quote.participant] = quote
        books[max(quote.time_ns, from_ns)] = dict(in_force)
    books[to_ns] = in_force

    def prices(exchange: str, side: str) -> list[float | None]:
        quotes = (book.get(exchange) for book in books.values())
        return [getattr(quote, f"{side}_micros", 0) / DOLLAR_MICROS or None for quote in quotes]

    return {
        "seconds": [(time_ns - moment_ns) / SECOND_NS for time_ns in books],
        "exchanges": [{"id": id, "bid": prices(id, "bid"), "offer": prices(id, "offer")} for id in exchanges],
    }
