"""An audit as an HTML report."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from linkage.files.columns import Column
from linkage.files.report import Report
from linkage.market.calendar import HOUR_NS, iso
from linkage.surveillance.audit import summary
from linkage.surveillance.audit.judging import CASE_COLUMNS
from linkage.surveillance.audit.run import Audit

_MOST_BARS = 15
_RULEBOOKS = {
    "plan-2000": "the Options Linkage Plan of 2000",
    "plan-2009": "the Options Order Protection Plan of 2009, as secondary sources give it",
}


def _stacks(labels: Sequence[str], totals: Iterable[tuple[Any, ...]]) -> dict[str, list[int]]:
    """From rows of label, state and count."""
    counts: Counter[tuple[str, str]] = Counter()
    for label, state, count in totals:
        counts[label, state] += count
    states = [state for state in ("open", "excepted", "nothing_owed") if any(s == state for _, s in counts)]
    return {state.replace("_", " "): [counts[label, state] for label in labels] for state in states}


def _bars(report: Report, audit: Audit, title: str, label_sql: str) -> None:
    labels = [label for label, _ in audit.totals(label_sql)]
    if len(labels) > _MOST_BARS:
        title, labels = f"{title}: the first {_MOST_BARS} of {len(labels):,}", labels[:_MOST_BARS]
    report.bars(title, labels, _stacks(labels, audit.totals(f"{label_sql}, state")))


def _over_time(report: Report, audit: Audit) -> None:
    hours = [(iso(hour * HOUR_NS), *rest) for hour, *rest in audit.totals(f"time // {HOUR_NS}, state")]
    days = sorted({part.day.isoformat() for part in audit.market.parts})
    if len(days) > 1:
        report.columns("Cases by day", days, _stacks(days, ((time[:10], *rest) for time, *rest in hours)))
    seen = [int(time[11:13]) for time, *_ in hours]
    labels = [f"{hour:02}:00" for hour in range(min([9, *seen]), max([16, *seen]) + 1)]
    stacks = _stacks(labels, ((f"{time[11:13]}:00", *rest) for time, *rest in hours))
    report.columns("Cases by hour, New York time", labels if hours else [], stacks)


def build_report(audit: Audit) -> Report:
    parts = audit.market.parts
    days = " to ".join(dict.fromkeys(str(part.day) for part in parts[:1] + parts[-1:])) or "No days"
    report = Report("Trade-through audit", f"{days}, under {_RULEBOOKS[audit.terms.rulebook]}")
    report.figures(summary.figures(audit))
    for text in summary.warnings(audit):
        report.warning(text)
    for text in summary.notes(audit):
        report.note(text)
    report.heading("Trade-throughs")
    _bars(report, audit, "By outcome", "coalesce('exception: ' || exception, replace(state, '_', ' '))")
    _bars(report, audit, "By pair of exchanges", "initiator || ' through ' || aggrieved")
    _bars(report, audit, "By series", "series")
    _over_time(report, audit)
    if audit.terms.rulebook == "plan-2000":
        report.heading("Who owes whom")
        owed = audit.database.execute("""
            SELECT initiator, aggrieved, count(*), sum(satisfaction_size) FROM cases WHERE state = 'open'
            GROUP BY ALL ORDER BY 4 DESC, 1, 2
        """).fetchall()
        counts = Column("open_cases", "integer"), Column("size_to_satisfy", "integer")
        report.table([Column("initiator"), Column("aggrieved"), *counts], owed)
    report.heading("Cases")
    report.table(CASE_COLUMNS, audit.cases("state = 'open'"), "Open")
    report.table(CASE_COLUMNS, audit.cases("state <> 'open'"), "Closed")
    if audit.market.bad_rows:
        report.heading("Rows skipped")
        title = f"{len(audit.market.bad_rows):,} of {audit.market.bad_row_count:,}"
        report.table([Column("fault")], ([fault] for fault in audit.market.bad_rows), title)
    return report
