"""Trades and volume by period. UTP Plan §VI.E"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from datetime import date

from linkage.accounts.money import amount, percent
from linkage.accounts.periods import half_of
from linkage.accounts.revenue.activity import Activity, Tally, by_participant, total
from linkage.files.columns import Column
from linkage.market.calendar import quarter_of_day

PERIODS: dict[str, Callable[[date], str]] = {
    "month": lambda day: f"{day:%Y-%m}",
    "quarter": quarter_of_day,
    "half": half_of,
    "year": lambda day: str(day.year),
}
COLUMNS = [
    Column("period"),
    Column("participant"),
    Column("trades", "integer"),
    Column("volume", "integer"),
    Column("dollar_volume", "decimal"),
    Column("volume_percent", "decimal"),
    Column("section"),
]


def statistics(days: Iterable[tuple[date, Activity]], by: str) -> Iterator[tuple[object, ...]]:
    periods: dict[str, dict[str, Tally]] = defaultdict(lambda: defaultdict(Tally))
    for day, activity in days:
        for name, tally in by_participant(activity).items():
            periods[PERIODS[by](day)][name].add(tally)
    for period, tallies in sorted(periods.items()):
        whole = total(tallies.values())
        for name, own in [*sorted(tallies.items()), ("ALL", whole)]:
            share = percent(own.volume, whole.volume)
            yield period, name, own.trades, own.volume, amount(own.dollar_micros), share, "UTP Plan §VI.E"
