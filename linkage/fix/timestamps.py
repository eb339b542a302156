"""UTCTimestamp values. `strptime` would refuse nanoseconds and leap seconds, which FIX allows."""

from datetime import UTC, date, datetime
from functools import lru_cache

SECOND_NS = 1_000_000_000
_EPOCH_DAY = date(1970, 1, 1).toordinal()


@lru_cache(maxsize=64)
def _second_text(second: int) -> str:
    return f"{datetime.fromtimestamp(second, UTC):%Y%m%d-%H:%M:%S}"


@lru_cache(maxsize=64)
def _millisecond_text(millisecond: int) -> str:
    return f"{_second_text(millisecond // 1000)}.{millisecond % 1000:03d}"


def timestamp(time_ns: int) -> str:
    """To the millisecond, which is the most that FIX 4.2 and 4.4 define."""
    return _millisecond_text(time_ns // 1_000_000)


@lru_cache(maxsize=256)
def _second_ns(text: str) -> int:
    days = date(int(text[:4]), int(text[4:6]), int(text[6:8])).toordinal() - _EPOCH_DAY
    return (days * 86400 + int(text[9:11]) * 3600 + int(text[12:14]) * 60 + int(text[15:17])) * SECOND_NS


@lru_cache(maxsize=256)
def parse_timestamp(text: str) -> int:
    """Nanoseconds since the epoch, of a value that has passed validation."""
    return _second_ns(text[:17]) + int(text[18:27].ljust(9, "0"))
