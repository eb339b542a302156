"""Capacity planned half-yearly, from each exchange's own forecast. Older UTP Plan, Exhibit 3"""

from collections.abc import Iterable, Sequence
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from linkage.accounts.capacity.penalties import monthly_bills
from linkage.accounts.capacity.planning import Peak
from linkage.accounts.money import Row, nearest, percent
from linkage.accounts.periods import half_of, next_half
from linkage.errors import InputError

_SECTION = "Older UTP Plan Exhibit 3"
_SUSTAINED_SECONDS = 30


class Forecast(NamedTuple):
    participant: str
    half: str
    per_second: int  # At the 5-second peak
    per_day: int


class Burst(NamedTuple):
    """A rate, in messages a second, and how long it was kept up."""

    peak: Peak
    seconds: int


def standing(forecasts: Iterable[Forecast], half: str) -> dict[str, Forecast]:
    """Each exchange's forecast for `half`; one that is missing repeats the last."""
    latest = {each.participant: each for each in sorted(forecasts) if each.half <= half}
    if not any(each.per_second for each in latest.values()):
        raise InputError(f"there is no forecast above zero for {half} or before")
    return latest


def plan(forecasts: Sequence[Forecast], half: str) -> list[Row]:
    """Forecasts and shares for `half` and the next two."""
    rows: list[Row] = []
    for _ in range(3):
        latest = standing(forecasts, half)
        total = sum(each.per_second for each in latest.values())
        rows += [
            {
                "participant": name,
                "half": half,
                "per_second": each.per_second,
                "per_day": each.per_day,
                "repeated_from": None if each.half == half else each.half,
                "share_percent": percent(each.per_second, total),
                "section": _SECTION,
            }
            for name, each in latest.items()
        ]
        half = next_half(half)
    return rows


def bill(
    forecasts: Sequence[Forecast],
    bursts: Iterable[Burst],
    month: date,
    cost_micros: int,
    spare: int,
    trading_days: int,
) -> list[Row]:
    """Each may use its share of base and spare capacity, and is penalised for 30 s above it. Attachment 2"""
    latest = standing(forecasts, half_of(month))
    base = sum(each.per_second for each in latest.values())
    allowed = {name: Fraction(each.per_second * (base + spare), base) for name, each in latest.items()}
    sustained = [
        burst.peak
        for burst in bursts
        if burst.seconds >= _SUSTAINED_SECONDS and burst.peak.participant in latest
    ]
    return [
        {
            "participant": name,
            "month": f"{month:%Y-%m}",
            "capacity": nearest(allowed[name]),
            **each.row(),
            "section": f"{_SECTION}, Attachment 2",
        }
        for name, each in monthly_bills(allowed, sustained, month, cost_micros, trading_days).items()
    ]
