"""Everything that `linkage query` and the API can list."""

from linkage.surveillance.query.model import Subject
from linkage.surveillance.subjects import administration, cases, messages, standings, trading

SUBJECTS: dict[str, Subject] = {
    subject.name: subject
    for subject in (
        trading.ORDERS,
        trading.TRADES,
        cases.TRADE_THROUGHS,
        cases.CASE_QUOTES,
        cases.CASE_STEPS,
        cases.VIOLATIONS,
        standings.EIGHTY_TWENTY,
        messages.MESSAGES,
        administration.ADMINISTRATIVE,
        administration.NOTICES,
        administration.ACTS,
        trading.CLEARING,
        trading.SUMMARIES,
        administration.PEAKS,
    )
}
