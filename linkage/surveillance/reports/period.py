"""What a report covers."""

import re

from attrs import frozen

from linkage.surveillance.query.filters import Filters, day_span, month_span, quarter_span, read
from linkage.surveillance.query.wording import typed_day, typed_month, typed_quarter


@frozen
class Period:
    name: str  # such as 2026-10-19, 2026-10 or 2026Q4
    from_ns: int
    to_ns: int

    def filters(self, **values: tuple[str, ...]) -> Filters:
        return Filters(self.from_ns, self.to_ns, values)


def parse_period(text: str, kind: str | None = None) -> Period:
    """`kind` is day, month or quarter. Without it, the text shows which."""
    if kind is None:
        kind = (
            "quarter"
            if "Q" in text.upper()
            else "month"
            if re.fullmatch(r"\s*\d{4}-\d\d?\s*", text)
            else "day"
        )
    if kind == "quarter":
        quarter = read(kind, typed_quarter, text)
        return Period(quarter, *read(kind, quarter_span, quarter))
    if kind == "month":
        first = read(kind, typed_month, text)
        return Period(f"{first:%Y-%m}", *month_span(first))
    day = read(kind, typed_day, text)
    return Period(str(day), *day_span(day))
