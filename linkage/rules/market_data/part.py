"""The market data as a part of the engine: its entities, inputs and timers, and what it does at each hook."""

from collections.abc import Iterable, Iterator
from functools import partial
from operator import attrgetter

from linkage.market.quotes import QuoteEntry
from linkage.market.tape import DaySummary, hours_of
from linkage.rules.kernel.backlog import LOOK_STEPS, Job, in_groups
from linkage.rules.kernel.directory import Directory
from linkage.rules.kernel.rulebook import (
    SUPERVISORS,
    ActionRule,
    EntityRule,
    EvictionRule,
    MarketRules,
    TimerRule,
)
from linkage.rules.kernel.state import State
from linkage.rules.kernel.timers import Timer
from linkage.rules.market_data import extraordinary_activity, locks, quoting, statuses, tape, trades
from linkage.rules.market_data.state import MarketState
from linkage.rules.model import inputs
from linkage.rules.model.commands import SetHalt
from linkage.rules.model.facts import Case, Entity, Fact, QuotesDropped, QuotesSet, Trade
from linkage.rules.model.internal_facts import ClassStatus, Day, Halt, Lock, Summary, TradeAlias
from linkage.rules.model.outputs import StatusNotice


class MarketData(MarketRules):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        own = self._own = state.own[MarketState] = MarketState()
        trade_leaves = EvictionRule(attrgetter("reported_ns"), trades.in_use, trades.leave, rank=3)
        self.entities = {
            Trade: EntityRule(state.trades, trade_leaves),
            Case: EntityRule(state.cases),
            ClassStatus: EntityRule(own.statuses),
            Halt: EntityRule(state.halts),
            Lock: EntityRule(state.locks),
            TradeAlias: EntityRule(own.aliases),
            Summary: EntityRule(own.summaries),
        }
        self.inputs = {
            inputs.Quotes: quoting.on_quotes,
            inputs.CancelQuotes: quoting.on_cancel,
            inputs.SetStatus: statuses.on_status,
            inputs.TradeReport: trades.on_report,
            inputs.DayEnding: lambda state, ending: tape.report_close(state),
        }
        self.actions = {SetHalt: ActionRule(SUPERVISORS, statuses.on_halt_command)}
        self.timers = {
            quoting.EXPIRY_TIMER: TimerRule(quoting.on_expiry),
            locks.TIMER: TimerRule(locks.on_deadline, locks.catch_up_key, locks.catch_up_all),
            statuses.HALT_TIMER: TimerRule(statuses.on_halt_prompt),
            extraordinary_activity.TIMER: TimerRule(extraordinary_activity.on_deadline),
        }
        self.lookups = {"quotes": trades.on_past_quotes, "series_trades": tape.on_price_setters}

    def statuses(self, option_class: str) -> list[StatusNotice]:
        return statuses.standing(self.state, option_class)

    def summary(self, series: str) -> DaySummary | None:
        summary = self._own.summaries.get(series)
        return summary.totals if summary else None

    def timers_named_by(self, given: inputs.Input) -> Iterator[Timer]:
        """A quote must not end a lock that is overdue, and no order or trade may rest on a quote that has expired."""
        state, own = self.state, self._own
        if isinstance(given, inputs.Quotes):
            named = [entry.series for entry in given.entries]
        elif isinstance(given, inputs.CancelQuotes):
            named = given.series
        else:
            named = [series] if isinstance(series := getattr(given, "series", None), str) else []
        for series in named:
            yield from ((locks.TIMER, lock.key) for lock in locks.in_series(state, series))
            for name in list(state.market.books.get(series, ())) if own.expiry_timers else ():
                if key := own.expiry_timers.get((name, series)):
                    yield quoting.EXPIRY_TIMER, key

    def rebuild(self, restarted: bool) -> None:
        state, own = self.state, self._own
        own.clear_indexes()
        if restarted:
            own.clear_expiries()
        for key, expires_ns in own.expires_ns.items():
            state.timers.set(quoting.EXPIRY_TIMER, key, expires_ns)
        for case in state.cases.values():
            trades.index_case(state, case)
        own.alias_counts.update(key.partition("/")[0] for key in own.aliases)
        for lock in state.locks.values():
            locks.enter(state, lock)
        for halt in state.halts.values():
            statuses.enter_halt(state, halt)
        for status in own.statuses.values():
            extraordinary_activity.set_timer(state, status)
        statuses.restore_all(state)

    def settle_quotes(self, given: inputs.Input | None, events: Iterable[Fact]) -> list[str]:
        state = self.state
        state.events += [e for e in events if isinstance(e, QuotesSet | QuotesDropped)]
        quoters = [e.participant for e in state.events if isinstance(e, QuotesSet | QuotesDropped)]
        if isinstance(given, inputs.Quotes | inputs.CancelQuotes) and not given.resent:
            # Its sender meant to replace these quotes, so they are withdrawn, as after any refused quote.
            named = [e.series for e in given.entries] if isinstance(given, inputs.Quotes) else given.series
            withdrawn = [
                QuoteEntry(series) for series in dict.fromkeys(named) if series in state.market.books
            ]
            for entry in withdrawn:
                option_class = state.directory.class_of(entry.series)
                state.market.set_quote(given.sender, option_class, entry, state.now_ns)
            state.events.append(QuotesSet(time_ns=state.now_ns, participant=given.sender, entries=withdrawn))
            quoters.append(given.sender)
        return sorted(set(filter(None, quoters)))

    def follow_quotes(self, participant: str) -> None:
        quoting.follow_change(self.state, participant, None)

    def configuring(self, new: Directory) -> None:
        """Close each class that an exchange stops listing, and drop all quotes if the classes' roots change."""
        state, old = self.state, self.state.directory
        for name, classes in old.listed.items():
            for option_class in sorted(classes):
                if option_class not in new.listed.get(name, ()):
                    status = self._own.statuses.get(f"{name}/{option_class}")
                    if status is not None:
                        state.remove(status)
                    statuses.apply(state, name, option_class)
                    quoting.drop(state, name, option_class)
                elif old.roots != new.roots:
                    quoting.drop(state, name, option_class)

    def configured(self, old: Directory, by: str | None) -> None:
        self.state.logged_on &= set(self.state.directory.participants)
        statuses.apply_halts(self.state)

    def winding_down(self) -> Job:
        state = self.state
        if state.day.started_ns:
            yield from tape.closing_report(state)
        for kind in (Summary, TradeAlias):
            yield from in_groups(state.tables[kind], partial(self._forget, kind))

    def _forget(self, kind: type[Entity], keys: list[str]) -> int:
        self.state.remove_some(kind, keys)
        return LOOK_STEPS * len(keys)

    def day_ending(self) -> None:
        state = self.state
        for status in list(self._own.statuses.values()):
            state.remove(status)
            statuses.apply(state, status.participant, status.option_class)
        state.events.append(QuotesDropped(time_ns=state.now_ns, participant=None, option_class=None))
        quoting.lose_all(state, by_hub=False)
        self._own.sales.clear()
        self._own.alias_counts.clear()

    def day_started(self, before: Day) -> None:
        statuses.apply_halts(self.state)
        self.hours_changed()

    def hours_changed(self) -> None:
        state = self.state
        has_hours = state.day.trading and not state.directory.always_open
        if has_hours and state.now_ns >= hours_of(state.day.day).end_ns:
            tape.report_close(state)

    def outage(self, restarted: bool) -> None:
        if restarted:
            quoting.lose_all(self.state, by_hub=True)
            statuses.restore_all(self.state)
            trades.ask_again_for_quotes(self.state)

    def logged_on(self, name: str) -> None:
        statuses.on_logon(self.state, name)

    def logged_off(self, name: str) -> None:
        statuses.on_logoff(self.state, name)

    def block_changed(self, name: str, blocked: bool) -> None:
        """A blocked exchange takes no orders, so its quotes count as non-firm."""
        for option_class in sorted(self.state.directory.listed.get(name, ())):
            statuses.announce(self.state, name, option_class)
