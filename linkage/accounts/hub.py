"""The accounts of one hub, from its recorded history and its ledger."""

import tempfile
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, timedelta
from pathlib import Path

import attrs

from linkage.accounts import statement as entries
from linkage.accounts.activity import Activity, merge
from linkage.accounts.capacity import Peak
from linkage.accounts.counting import Counting, by_quarter, count_files
from linkage.accounts.periods import add_months, last_day_of, months_of
from linkage.accounts.quarterly import LedgerMonth
from linkage.accounts.sheets import read_ledger
from linkage.accounts.statement import Entry, Liability, Statement
from linkage.config import Config, load_config
from linkage.errors import InputError
from linkage.market.calendar import at_ns, parse_quarter, quarter_of_day
from linkage.surveillance import export
from linkage.surveillance.audit.market import MarketFiles
from linkage.surveillance.history import History, open_history


class Hub:
    """Threads may share it. `history` is everyone's, since a share needs every exchange's totals."""

    def __init__(self, history: History, config: Config) -> None:
        self._history, self._config = history, config
        self._lock = threading.Lock()
        # Quotes are slow to read, and a finished day's never change: its credits are kept, by quarter.
        self._credits: dict[str, Activity] = {}
        self._credited_to = date.min

    @property
    def always(self) -> bool:
        return (self._history.terms() or self._config.terms).hours == "always"

    def peaks(self) -> list[Peak]:
        return [Peak(row["participant"], row["date"], row["peak"]) for row in self._history.dicts("peaks")]

    def count(self, how: Counting, trades: bool = True) -> Iterator[tuple[date, Activity]]:
        """Each day is written out as audit files, and counted as any others are."""
        daily = attrs.evolve(how, first=date.min, last=date.max, always=self.always)
        for day in export.days(self._history, {}):
            if how.first <= day <= how.last:
                with tempfile.TemporaryDirectory(prefix="linkage-") as folder:
                    quotes_path = Path(folder, "quotes.parquet") if how.credits else None
                    trades_path = Path(folder, "trades.parquet") if trades else None
                    until_ns = self._history.last_ns()
                    export.export_market(self._history, day, quotes_path, trades_path)
                    files = MarketFiles(
                        [quotes_path] if quotes_path else [], [trades_path] if trades_path else []
                    )
                    for _, activity in count_files(files, daily, until_ns):
                        yield day, activity

    def _year_to(self, last: date) -> dict[str, Activity]:
        first = date(last.year, 1, 1)
        finished = min(last, (self._history.today() or first) - timedelta(1))
        quarters = by_quarter(self.count(Counting(first, last, credits=False)))
        with self._lock:
            if self._credited_to.year != last.year:
                self._credits, self._credited_to = {}, first - timedelta(1)
            unread = Counting(max(first, self._credited_to + timedelta(1)), finished)
            for quarter, activity in by_quarter(self.count(unread, trades=False)).items():
                merge(self._credits.setdefault(quarter, {}), activity)
            self._credited_to = max(self._credited_to, finished)
            for quarter, activity in self._credits.items():
                merge(quarters.setdefault(quarter, {}), activity)
            rest = Counting(max(first, self._credited_to + timedelta(1)), last)
        for day, activity in self.count(rest, trades=False):
            merge(quarters.setdefault(quarter_of_day(day), {}), activity)
        return quarters

    def _members(self, month: date) -> list[str]:
        """At the month's end; for a month before the hub first ran, those that it has now."""
        terms = self._history.terms(at_ns(add_months(month, 1)) - 1) or self._config.terms
        return [participant.id for participant in terms.participants]

    def _liabilities(self, quarter: str) -> Iterator[Liability]:
        for case in self._history.dicts("trade-throughs", {"quarter": quarter, "state": "liable,paid"}):
            parties = case["liable_party"], case["aggrieved"]
            yield Liability(case["case_id"], *parties, case["liability"] or 0, case["state"] == "paid")

    def _from_ledger(
        self, participant: str, quarter: str, year_so_far: Sequence[LedgerMonth], notes: list[str]
    ) -> Iterator[Entry]:
        listed = {each.month: each for each in year_so_far}
        if missing := [f"{month:%Y-%m}" for month in months_of(quarter) if month not in listed]:
            notes.append(f"The ledger has no income or costs for {', '.join(missing)}.")
        if not (months := [listed[month] for month in months_of(quarter) if month in listed]):
            return
        activity = self._year_to(last_day_of(quarter))
        revenue = list(entries.revenue_entries(participant, quarter, activity, year_so_far))
        if not revenue:
            notes.append(
                f"{participant} has no share of revenue: the year so far has no trade, or none of its own."
            )
        yield from revenue
        peaks = self.peaks()
        for each in months:
            yield from entries.shared_cost_entries(participant, self._members(each.month), each)
            if any(peak.day < add_months(each.month, 1) for peak in peaks):
                yield from entries.capacity_entries(
                    participant, peaks, each.month, each.capacity_cost_micros, self.always
                )
            elif each.capacity_cost_micros:
                notes.append(
                    f"The capacity cost of {each.month:%Y-%m} is not shared: no peak had been measured."
                )

    def statement(self, participant: str, quarter: str, ledger: Path | None = None) -> Statement:
        try:
            quarter = parse_quarter(quarter)
        except ValueError as error:
            raise InputError(str(error)) from None
        if not any(participant in self._members(month) for month in months_of(quarter)):
            self._config.participant(participant)  # Refuses one that is not configured now, either
        lines: list[Entry] = []
        notes: list[str] = []
        if ledger := ledger or self._config.hub.ledger:
            last = last_day_of(quarter)
            year_so_far = [
                each for each in read_ledger(ledger) if date(last.year, 1, 1) <= each.month <= last
            ]
            lines += self._from_ledger(participant, quarter, year_so_far, notes)
        else:
            notes.append("Revenue, costs and penalties need a ledger: name one with `ledger` in [hub].")
        lines += entries.liability_entries(participant, self._liabilities(quarter))
        lines.sort(key=lambda entry: entries.GROUPS.index(entry.group))
        return Statement(participant, quarter, lines, notes)


@contextmanager
def open_hub(config_path: Path) -> Iterator[Hub]:
    config = load_config(config_path)
    with open_history(config) as history:
        yield Hub(history, config)
