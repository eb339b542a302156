"""Prices and money are whole millionths of a dollar ("micros"), so that every sum is exact."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

DOLLAR_MICROS = 1_000_000
CENT_MICROS = 10_000

_DECIMAL = re.compile(r"(-?)0*([0-9]{0,12})(?:\.([0-9]{0,6})0*)?")


@lru_cache(maxsize=1 << 16)
def parse_micros(text: str) -> int:
    """Read `4.20`, `4.`, `.5` or `0023.20` exactly. `int` and `Decimal` would also take `1_0` and `1e3`."""
    match = _DECIMAL.fullmatch(text)
    if not match or not text.strip("-."):
        raise ValueError(
            f"{text[:40]!r} is not a decimal with at most 12 digits before the point and 6 after"
        )
    sign, whole, fraction = match.groups("")
    micros = int(whole or 0) * DOLLAR_MICROS + int(fraction.ljust(6, "0"))
    return -micros if sign else micros


@lru_cache(maxsize=1 << 16)
def dollars(micros: int) -> str:
    """Format an amount as a decimal string with two places, or more where they are needed."""
    whole, fraction = divmod(abs(micros), DOLLAR_MICROS)
    places = f"{fraction:06d}".rstrip("0").ljust(2, "0")
    return f"{'-' if micros < 0 else ''}{whole}.{places}"


def average_price_micros(cost_micros: int, size: int) -> int:
    """Return AvgPx(6), to the nearest millionth of a dollar. It is 0 while nothing has filled."""
    return (cost_micros + size // 2) // size if size else 0


def apportion(total: int, weights: Sequence[int | Fraction]) -> list[int]:
    """Split `total` by largest remainder, so that the parts sum to it. Ties go to the earlier weight."""
    if total < 0:
        return [-part for part in apportion(-total, weights)]
    whole = sum(weights)
    shares = [divmod(total * weight, whole) for weight in weights]
    parts = [int(part) for part, _ in shares]
    for index in sorted(range(len(parts)), key=lambda i: -shares[i][1])[: total - sum(parts)]:
        parts[index] += 1
    return parts
