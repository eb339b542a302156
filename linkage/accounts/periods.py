"""Months and half years. A month is the date of its first day."""

import re
from datetime import date, timedelta

from linkage.market.calendar import add_quarters, first_day_of


def month_of(day: date) -> date:
    return day.replace(day=1)


def add_months(month: date, count: int) -> date:
    year, index = divmod(month.year * 12 + month.month - 1 + count, 12)
    return date(year, index + 1, 1)


def last_day_of_month(month: date) -> date:
    return add_months(month, 1) - timedelta(days=1)


def last_day_of(quarter: str) -> date:
    return first_day_of(add_quarters(quarter, 1)) - timedelta(days=1)


def months_of(quarter: str) -> list[date]:
    return [add_months(first_day_of(quarter), count) for count in range(3)]


def half_of(day: date) -> str:
    return f"{day.year}H{1 if day.month <= 6 else 2}"


def next_half(half: str) -> str:
    return f"{half[:4]}H2" if half[5] == "1" else f"{int(half[:4]) + 1}H1"


def parse_half(text: str) -> str:
    """Raises ValueError unless `text` is a half year such as 2026H2."""
    year_first = re.sub(r"^(H[12])[- ]?([0-9]{4})$", r"\2\1", text.strip().upper())
    if not (match := re.fullmatch(r"([12][0-9]{3})[- ]?H([12])", year_first)):
        raise ValueError(f"{text[:40]!r} is not a half year such as 2026H2")
    return f"{match[1]}H{match[2]}"
