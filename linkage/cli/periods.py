"""The options that choose a stretch of history."""

from typing import Annotated

import typer

FromOption = Annotated[
    str | None, typer.Option("--from", help="A date or a time. Without an offset it is New York's.")
]
ToOption = Annotated[str | None, typer.Option("--to", help="Likewise. The day or the moment is included.")]
DayOption = Annotated[
    str | None, typer.Option("--day", "--date", help="Such as 2026-10-19, today or yesterday.")
]
MonthOption = Annotated[str | None, typer.Option("--month", help="Such as 2026-10, this or last.")]
QuarterOption = Annotated[str | None, typer.Option("--quarter", help="Such as 2026Q4, this or last.")]


def times(
    start: str | None, end: str | None, day: str | None, month: str | None, quarter: str | None
) -> dict[str, str]:
    """As filters."""
    given = {"from": start, "to": end, "day": day, "month": month, "quarter": quarter}
    return {name: text for name, text in given.items() if text}
