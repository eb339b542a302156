"""What a column of results holds, and how its values are shown."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from linkage.market.calendar import iso
from linkage.market.prices import dollars

Kind = Literal["text", "integer", "money", "time", "date", "boolean", "number", "decimal"]
Values = Sequence[Any] | Mapping[str, Any]


class Column(NamedTuple):
    """`money` is given in micros, and `time` in nanoseconds since the epoch. None is absent."""

    name: str
    kind: Kind = "text"

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("integer", "money", "number", "decimal")


_PLAIN: dict[Kind, Callable[[Any], Any]] = {
    "text": str,
    "integer": int,
    "money": lambda micros: dollars(int(micros)),
    "time": iso,
    "date": str,
    "boolean": bool,
    "number": float,
    "decimal": lambda value: f"{value:f}" if isinstance(value, Decimal) else str(value),
}
# Control characters, and the marks that reorder or break a line of text.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def in_order(columns: Sequence[Column], rows: Iterable[Values]) -> Iterator[Sequence[Any]]:
    names = [column.name for column in columns]
    for row in rows:
        yield [row.get(name) for name in names] if isinstance(row, Mapping) else row


def plain_rows(columns: Sequence[Column], rows: Iterable[Values]) -> Iterator[list[Any]]:
    """Each row's values as JSON has them: money as decimal strings, and times in ISO 8601."""
    converters = [_PLAIN[column.kind] for column in columns]
    for row in in_order(columns, rows):
        yield [None if v is None else convert(v) for convert, v in zip(converters, row, strict=True)]


def json_row(columns: Sequence[Column], row: Values) -> dict[str, Any]:
    return dict(zip((column.name for column in columns), next(plain_rows(columns, [row])), strict=True))


def as_text(plain: object) -> str:
    if isinstance(plain, bool):
        return "true" if plain else "false"
    return "" if plain is None else str(plain)


def csv_safe(text: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    is_formula = text.startswith(("\t", "\r", "\n")) or text.lstrip().startswith(("=", "+", "-", "@"))
    return "'" + text if is_formula else text


def terminal_safe(text: str) -> str:
    """Text that cannot move the cursor or recolour the screen. FIX's separator shows as `|`."""
    return _UNPRINTABLE.sub(lambda m: "|" if m[0] == "\x01" else ascii(m[0])[1:-1], text)
