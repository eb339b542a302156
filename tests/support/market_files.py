"""Seeded quote and trade files, dense in ties, conditions and near misses."""

import csv
import random
from datetime import date, time

from linkage.market.calendar import SECOND_NS, at_ns, iso
from linkage.market.prices import dollars

EXCHANGES = "AMEX", "CBOE", "ISE", "PHLX"
SERIES = "XYZ270319C00050000", "XYZ1270319C00050000", "ABC270319P00020000", "ABC"
QUOTE_CONDITIONS = [""] * 14 + ["non_firm", "bid_non_firm", "ask_non_firm", "rotation", "halted"]
TRADE_CONDITIONS = [""] * 14 + ["complex", "rotation", "cross", "iso", "stopped", "benchmark"]


def random_market(seed, quote_count=1500, trade_count=600):
    """Rows in no order, on two days, around midnight between them."""
    draw = random.Random(seed)
    midnight_ns = at_ns(date(2026, 3, 20), time())

    def row():
        time_ns = midnight_ns + draw.randrange(-120, 120) * SECOND_NS // 4 + draw.choice([0, 0, 0, 1])
        return {"time": time_ns, "exchange": draw.choice(EXCHANGES), "series": draw.choice(SERIES)}

    def side(name, cents):
        size = draw.randint(1, 60)
        price = 0 if draw.random() < 0.08 else cents * 10_000
        return {name: price, f"{name}_size": size, f"{name}_customer": draw.choice([0, size, size // 2])}

    quotes = [
        row()
        | side("bid", draw.randrange(390, 415, 5))
        | side("ask", draw.randrange(410, 435, 5) - (5 if draw.random() < 0.1 else 0))
        | {"condition": draw.choice(QUOTE_CONDITIONS)}
        for _ in range(quote_count)
    ]
    trades = [
        row()
        | {
            "price": draw.choice([400, 410, 420, 420]) * 10_000,
            "size": draw.choice([1, 10, 25, 40, 300, 300, 500]),
        }
        | {"conditions": draw.choice(TRADE_CONDITIONS)}
        for _ in range(trade_count)
    ]
    return quotes, trades


def save(rows, path):
    shown = {"time": iso, "bid": dollars, "ask": dollars, "price": dollars}
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows({name: shown.get(name, str)(value) for name, value in row.items()} for row in rows)
    return path
