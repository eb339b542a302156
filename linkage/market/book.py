"""Every exchange's quotes and state, now and for a bounded time back, and the NBBO."""

from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from sortedcontainers import SortedList

from linkage.market.calendar import SECOND_NS
from linkage.market.changes import ChangedSeries
from linkage.market.postings import PostedQuote, PostedStatus, Presence, QuoteRun
from linkage.market.quotes import (
    QuoteEntry,
    QuoteSeen,
    QuoteSide,
    TimePriority,
    TradingState,
    keeps_priority,
    rank,
)

HISTORY_NS = 120 * SECOND_NS
HISTORY_CHANGES = 150_000
HISTORY_DROPPED = 1_000_000  # At most this many dropped or withdrawn quotes stay in memory.
FREED_A_BATCH = 1000


class Best(NamedTuple):
    participant: str
    price_micros: int
    size: int


class _Dropped(NamedTuple):
    """Quotes of one exchange that stopped standing at one moment."""

    time_ns: int
    participant: str
    option_class: str
    series: dict[str, None]


_CLOSED = PostedStatus("closed", True, 0)
_NO_QUOTES: dict[str, PostedQuote] = {}


def _seen(participant: str, quote: PostedQuote | None, status: PostedStatus) -> QuoteSeen:
    if quote is None:
        return QuoteSeen(participant, state=status.state, bid_firm=status.firm, offer_firm=status.firm)
    return QuoteSeen(
        participant,
        quote.time_ns,
        quote.bid_micros,
        quote.bid_size,
        quote.offer_micros,
        quote.offer_size,
        quote.bid_customer_size,
        quote.offer_customer_size,
        status.state,
        status.firm,
        status.firm,
    )


def _quote_at(quote: PostedQuote | None, at_ns: int) -> PostedQuote | None:
    while quote is not None and quote.time_ns > at_ns:
        quote = quote.previous
    if quote is None or (quote.run.ended_ns is not None and quote.run.ended_ns <= at_ns):
        return None
    return quote


def status_at(status: PostedStatus | None, at_ns: int) -> PostedStatus:
    while status is not None and status.time_ns > at_ns:
        status = status.previous
    return status or _CLOSED


class Market:
    def __init__(self, class_of: Callable[[str], str], since_ns: int = 0) -> None:
        self.class_of = class_of
        self.time_priority: TimePriority = "utp"
        self.horizon_ns = since_ns  # Nothing is known of earlier moments.
        # The keys are the series and then the exchange. Dropped quotes are here too.
        self.books: dict[str, dict[str, PostedQuote]] = {}
        self._presences: dict[str, dict[str, Presence]] = {}  # The keys are the class and then the exchange.
        self._series: dict[str, SortedList] = {}  # The key is the class.
        self._replacements: deque[PostedQuote | PostedStatus] = deque()
        self._arrivals = 0
        self._changes = ChangedSeries()
        # This counts each exchange's standing quotes and its final ones.
        self._held: Counter[str] = Counter()
        self._dropped: deque[_Dropped] = deque()  # The oldest comes first.
        self._dropped_count = 0
        self._cleared: dict[str, dict[str, PostedQuote]] = {}  # These books are gone, but not yet freed.
        # This counts the quotes in series that are new to their exchange, since the last `forget`.
        self._added_count = 0

    def _presence(self, participant: str, option_class: str) -> Presence:
        try:
            return self._presences[option_class][participant]
        except KeyError:
            presence = self._presences.setdefault(option_class, {})[participant] = Presence(
                _CLOSED, QuoteRun()
            )
            return presence

    def set_status(
        self, participant: str, option_class: str, state: TradingState, firm: bool, now_ns: int
    ) -> None:
        presence = self._presence(participant, option_class)
        presence.status = PostedStatus(state, firm, now_ns, presence.status)
        presence.run.counts = state == "open" and firm
        self._replacements.append(presence.status)
        if state in ("open", "rotation"):
            self._release_final_run(participant, option_class, now_ns)
        self._changes.note_class(option_class, self.series_in(option_class))

    def set_quote(self, participant: str, option_class: str, entry: QuoteEntry, now_ns: int) -> None:
        series = entry.series
        book = self.books.get(series)
        if book is None:
            book = self.books[series] = {}
            if option_class not in self._series:
                self._series[option_class] = SortedList()
            self._series[option_class].add(series)
        old = book.get(participant)
        run = old.run if old is not None else None
        if run is None or run.ended_ns is not None:
            run = self._presence(participant, option_class).run
        has_price = entry.bid_micros or entry.offer_micros
        if not has_price or series not in run.series:
            self._count_quote(participant, option_class, series, old, bool(has_price), now_ns)
        self._arrivals = bid_priority = offer_priority = self._arrivals + 1
        if old is not None and old.run is run:
            plan = self.time_priority
            if old.bid_micros == entry.bid_micros and keeps_priority(old.bid_size, entry.bid_size, plan):
                bid_priority = old.bid_priority
            if old.offer_micros == entry.offer_micros and keeps_priority(
                old.offer_size, entry.offer_size, plan
            ):
                offer_priority = old.offer_priority
        book[participant] = quote = PostedQuote(
            run,
            now_ns,
            entry.bid_micros,
            entry.bid_size,
            entry.offer_micros,
            entry.offer_size,
            entry.bid_customer_size,
            entry.offer_customer_size,
            bid_priority,
            offer_priority,
            old,
        )
        if old is not None:
            self._replacements.append(quote)
        self._changes.series[series] = None

    def _count_quote(
        self,
        participant: str,
        option_class: str,
        series: str,
        old: PostedQuote | None,
        has_price: bool,
        now_ns: int,
    ) -> None:
        """Update the exchange's count of quotes, for one that is the first of its run in a series or that
        withdraws one.
        """
        presence = self._presence(participant, option_class)
        self._added_count += 1
        if old is not None and series in old.run.series:
            del old.run.series[series]
            if old.run is presence.run or old.run is presence.final_run:
                self._held[participant] -= 1
            else:
                self._dropped_count -= 1
        if has_price:
            presence.run.series[series] = None
            self._held[participant] += 1
        else:
            self._dropped.append(_Dropped(now_ns, participant, option_class, {series: None}))
            self._dropped_count += 1

    def quote_count(self, participant: str) -> int:
        return self._held[participant]

    def has_room(self, participant: str, series: str, most: int) -> bool:
        """Say whether an exchange would hold at most `most` quotes, once it has one in this series."""
        if self._held[participant] < most:
            return True
        old = self.books.get(series, _NO_QUOTES).get(participant)
        presence = self._presence(participant, self.class_of(series))
        return (
            old is not None
            and series in old.run.series
            and (old.run is presence.run or old.run is presence.final_run)
        )

    def drop_quotes(self, participant: str, option_class: str, now_ns: int, closing: bool = False) -> None:
        presence = self._presence(participant, option_class)
        ended, presence.run = presence.run, QuoteRun(presence.run.counts)
        ended.counts, ended.ended_ns, ended.ended_by_close = False, now_ns, closing
        if not ended.series:
            return
        if closing:
            self._release_final_run(participant, option_class, now_ns)
            presence.final_run = ended
        else:
            self._release(participant, option_class, ended, now_ns)
        self._changes.note_class(option_class, self.series_in(option_class))

    def _release_final_run(self, participant: str, option_class: str, now_ns: int) -> None:
        presence = self._presence(participant, option_class)
        if presence.final_run is not None:
            presence.final_run.ended_by_close = False
            self._release(participant, option_class, presence.final_run, now_ns)
            presence.final_run = None

    def _release(self, participant: str, option_class: str, run: QuoteRun, now_ns: int) -> None:
        """Stop counting the quotes against their exchange's limit.

        They stay in memory for as long as any other history.
        """
        self._held[participant] -= len(run.series)
        self._dropped_count += len(run.series)
        self._dropped.append(_Dropped(now_ns, participant, option_class, run.series))

    def forget(self, now_ns: int) -> None:
        """Keep the history within its bounds."""
        replacements, oldest_ns = self._replacements, now_ns - HISTORY_NS
        while replacements and (len(replacements) > HISTORY_CHANGES or replacements[0].time_ns < oldest_ns):
            replacement = replacements.popleft()
            replacement.previous = None
            if replacement.time_ns > self.horizon_ns:
                self.horizon_ns = replacement.time_ns
        # Each batch frees more quotes than it added, so that a gateway cannot add them faster than they are
        # freed.
        count, self._added_count = FREED_A_BATCH + 2 * self._added_count, 0
        while count and self.has_quotes_to_free(now_ns):
            count -= 1
            if self._cleared:
                self._changes.series[self._cleared.popitem()[0]] = None
                continue
            dropped = self._dropped[0]
            if dropped.series:
                self._free(dropped, dropped.series.popitem()[0])
            else:
                self._dropped.popleft()

    def has_quotes_to_free(self, now_ns: int) -> bool:
        dropped = self._dropped
        if self._cleared:
            return True
        return bool(dropped) and (
            dropped[0].time_ns < now_ns - HISTORY_NS
            or max(self._dropped_count, len(dropped)) > HISTORY_DROPPED
        )

    def _free(self, dropped: _Dropped, series: str) -> None:
        self._dropped_count -= 1
        book = self.books.get(series, _NO_QUOTES)
        quote = book.get(dropped.participant)
        if quote is None or quote.time_ns > dropped.time_ns or series in quote.run.series:
            return  # The exchange has quoted the series again.
        self.horizon_ns = max(self.horizon_ns, dropped.time_ns)
        del book[dropped.participant]
        if not book:
            del self.books[series]
            if dropped.option_class in self._series:
                self._series[dropped.option_class].discard(series)
        self._changes.series[series] = None

    def clear(self, now_ns: int) -> None:
        """Forget every quote, state and series."""
        self.books.update(self._cleared)
        self._cleared, self.books = self.books, {}
        for table in (
            self._presences,
            self._series,
            self._replacements,
            self._held,
            self._dropped,
        ):
            table.clear()
        self._dropped_count = 0
        self.horizon_ns = now_ns

    def take_changed(self, most_of_classes: int | None = None) -> dict[str, None]:
        """Take the series whose quotes or NBBO may have changed.

        A whole class's are given over several calls.
        """
        return self._changes.take(most_of_classes)

    @property
    def has_changed_classes(self) -> bool:
        return self._changes.has_classes

    def has_series(self, series: str) -> bool:
        return series in self.books

    def series_in(self, option_class: str) -> Iterable[str]:
        """Return a class's series, in the order of their symbols."""
        series: Iterable[str] = self._series.get(option_class, ())
        return series

    def series_after(self, option_class: str, after: str) -> Iterator[str]:
        """Yield a class's series in order, from the first whose symbol comes after this text."""
        if option_class in self._series:
            yield from self._series[option_class].irange(after, inclusive=(False, True))

    def has_quotes(self, participant: str, option_class: str) -> bool:
        presence = self._presences.get(option_class, {}).get(participant)
        return presence is not None and bool(presence.run.series)

    def status(self, participant: str, option_class: str) -> PostedStatus:
        try:
            return self._presences[option_class][participant].status
        except KeyError:
            return _CLOSED

    def state(self, participant: str, option_class: str) -> tuple[TradingState, bool]:
        status = self.status(participant, option_class)
        return status.state, status.firm

    def quote(self, participant: str, series: str) -> PostedQuote | None:
        quote = self.books.get(series, _NO_QUOTES).get(participant)
        return quote if quote is not None and quote.run.ended_ns is None else None

    def price_micros(self, participant: str, series: str, side: QuoteSide) -> int:
        quote = self.quote(participant, series)
        return quote.price_micros(side) if quote else 0

    def seen(self, series: str, at_ns: int | None = None) -> list[QuoteSeen]:
        """Return each exchange's quote and state, now or at a past moment that is not before `horizon_ns`."""
        book = self.books.get(series, _NO_QUOTES)
        return [
            _seen(name, self.quote(name, series), presence.status)
            if at_ns is None
            else _seen(name, _quote_at(book.get(name), at_ns), status_at(presence.status, at_ns))
            for name, presence in sorted(self._presences.get(self.class_of(series), {}).items())
        ]

    def any_outside(self, series: str, price_micros: int, at_ns: int) -> bool:
        """Say whether a trade at this price went through any quote at that moment.

        It is the cheap test before a verdict.
        """
        for latest in self.books.get(series, _NO_QUOTES).values():
            quote = latest if latest.time_ns <= at_ns else _quote_at(latest, at_ns)
            if quote is not None and (
                quote.bid_micros > price_micros or (quote.offer_micros < price_micros and quote.offer_micros)
            ):
                return True
        return False

    def prices_since(self, participant: str, series: str, side: QuoteSide, since_ns: int) -> set[int]:
        """Return every price that an exchange has shown from `since_ns` on.

        Zero stands for a time when it showed none.
        """
        prices = set()
        quote = self.books.get(series, _NO_QUOTES).get(participant)
        until_ns = None
        while quote is not None:
            ended_ns = quote.run.ended_ns
            dropped = ended_ns is not None and (until_ns is None or ended_ns <= until_ns)
            if dropped:
                prices.add(0)
            if not dropped or (ended_ns or 0) > since_ns:
                prices.add(quote.price_micros(side))
            if quote.time_ns <= since_ns:
                return prices
            until_ns = quote.time_ns
            quote = quote.previous
        return prices | {0}

    def best(self, series: str, side: QuoteSide, final: bool = False) -> Best | None:
        """Return one side of the NBBO. With `final`, an exchange's last quote before it closed counts too."""
        ranked = [
            (rank(side, quote.price_micros(side), quote.size(side), quote.priority(side)), name, quote)
            for name, quote in self.books.get(series, _NO_QUOTES).items()
            if quote.price_micros(side) and (quote.run.counts or (final and quote.run.ended_by_close))
        ]
        if not ranked:
            return None
        _, name, quote = min(ranked)
        return Best(name, quote.price_micros(side), quote.size(side))

    def nbbo(self, series: str) -> tuple[Best | None, Best | None]:
        return self.best(series, "bid"), self.best(series, "offer")
