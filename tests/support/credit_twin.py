"""Quote credits the slow and plain way, to check the fast one; and seeded tapes to try both on."""

import random
from collections import Counter, defaultdict
from itertools import groupby
from typing import NamedTuple

SECOND_NS = 10**9


class Quote(NamedTuple):
    """A price of zero is a side that is absent or not firm."""

    time_ns: int
    exchange: str
    series: str
    bid: int
    bid_size: int
    offer: int
    offer_size: int


def earns(side, exchange, book, since):
    price = getattr(book[exchange], side)
    prices = [getattr(quote, side) for quote in book.values() if getattr(quote, side)]
    if not price or price != (max(prices) if side == "bid" else min(prices)):
        return False
    for other, quote in book.items():
        if side == "bid" and 0 < quote.offer <= price and since[other, "offer"] < since[exchange, "bid"]:
            return False
        if side == "offer" and quote.bid >= price and since[other, "bid"] < since[exchange, "offer"]:
            return False
    return True


def naive_credits(quotes, open_ns, close_ns):
    """Nanoseconds × micros by series and exchange, for one day's quotes in the file's order."""
    credits = Counter()
    in_order = sorted((q for q in quotes if q.time_ns < close_ns), key=lambda q: (q.series, q.time_ns))
    for series, rows in groupby(in_order, lambda quote: quote.series):
        moments = [(time_ns, list(same)) for time_ns, same in groupby(rows, lambda quote: quote.time_ns)]
        book, since = {}, {}
        stays = defaultdict(list)  # Each is a list of [price, end, nanoseconds, credits]
        for (start_ns, same), (end_ns, _) in zip(moments, [*moments[1:], (close_ns, None)], strict=True):
            for exchange, quote in {quote.exchange: quote for quote in same}.items():
                for side in ("bid", "offer"):
                    if exchange not in book or getattr(book[exchange], side) != getattr(quote, side):
                        since[exchange, side] = start_ns
                book[exchange] = quote
            span_ns = max(end_ns, open_ns) - max(start_ns, open_ns)
            for exchange, quote in book.items():
                for side, price, size in (("bid", *quote[3:5]), ("offer", *quote[5:7])):
                    if earns(side, exchange, book, since):
                        own = stays[exchange, side]
                        if not own or own[-1][:2] != [price, start_ns]:
                            own.append([price, start_ns, 0, 0])
                        own[-1][1:] = end_ns, own[-1][2] + span_ns, own[-1][3] + span_ns * price * size
        for (exchange, _), own in stays.items():
            credits[series, exchange] += sum(stay[3] for stay in own if stay[2] >= SECOND_NS)
    return dict(+credits)


def seeded_tape(seed, open_ns, seconds, count=400):
    """Shuffled and crowded: equal times, locks, crosses, absent sides, and stays of about a second."""
    dice = random.Random(seed)
    exchanges = "ABCDE"[: dice.randint(1, 5)]
    quotes = []
    for _ in range(count):
        bid = 4_000_000 + 50_000 * dice.choice([0, 1, 1, 1, 1, 2, 3])
        offer = bid + 50_000 * dice.choice([1, 1, 1, 1, 2])
        quotes.append(
            Quote(
                open_ns + dice.randint(-12, 4 * seconds + 12) * SECOND_NS // 4 + dice.choice([0, 0, 0, 1]),
                dice.choice(exchanges),
                dice.choice(["XYZ", "ABC", "XYZ270319C00050000"]),
                bid * (dice.random() > 0.1),
                dice.choice([10, 10, 20, 999_999_999]),
                offer * (dice.random() > 0.1),
                dice.choice([10, 10, 30]),
            )
        )
    return quotes
