"""What an exchange has shown in a series over the last moments."""

from collections.abc import Iterator

from linkage.market.book import Market, status_at
from linkage.market.postings import PostedQuote
from linkage.market.quotes import QUOTE_SIDE, QuoteSeen
from linkage.rules.kernel.timers import NEVER_NS
from linkage.rules.model.routing_facts import Child


def status_held(market: Market, exchange: str, series: str, since_ns: int, at_ns: int) -> bool:
    """Return whether an exchange's status in the series' class did not change between two moments."""
    return status_at(market.status(exchange, market.class_of(series)), at_ns).time_ns <= since_ns


def shown_between(
    market: Market, exchange: str, series: str, since_ns: int, at_ns: int
) -> Iterator[PostedQuote | None]:
    """Yield each quote that stood between two moments, the latest first, and None for any time without one.

    A deadline may wait its turn while later quotes come, so `at_ns` need not be the present.
    """
    quote, until_ns = market.books.get(series, {}).get(exchange), at_ns + 1
    while quote is not None:
        if quote.run.ended_ns is not None and quote.run.ended_ns < until_ns:
            yield None
        if quote.time_ns < until_ns:  # A quote that was replaced at its own moment never showed.
            yield quote
        if quote.time_ns <= since_ns:
            return
        until_ns = min(until_ns, quote.time_ns)
        quote = quote.previous
    yield None


def has_stood(market: Market, child: Child, at_ns: int) -> bool:
    """Return whether the quote that a child went against kept its price and size until a moment."""
    side, quoted = QUOTE_SIDE[child.side], (child.quoted_micros, child.quoted_size)
    return all(
        quote is not None and (quote.price_micros(side), quote.size(side)) == quoted
        for quote in shown_between(market, child.exchange, child.series, child.time_ns, at_ns)
    )


def replaced_between(
    market: Market, exchange: str, series: str, since_ns: int, at_ns: int
) -> Iterator[QuoteSeen]:
    """Yield each quote that showed, and was replaced or dropped after `since_ns` and before `at_ns`."""
    quote, until_ns = market.books.get(series, {}).get(exchange), NEVER_NS
    while quote is not None and until_ns > since_ns:
        if quote.run.ended_ns is not None:
            until_ns = min(until_ns, quote.run.ended_ns)
        if max(since_ns, quote.time_ns) < until_ns < at_ns:
            sides = quote.bid_micros, quote.bid_size, quote.offer_micros, quote.offer_size
            yield QuoteSeen(exchange, quote.time_ns, *sides)
        until_ns = quote.time_ns
        quote = quote.previous
