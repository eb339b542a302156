"""Trades on the consolidated tape, and each series' totals for the day. UTP §VI, §VIII"""

from collections.abc import Iterable
from typing import Literal

from linkage.market.tape import DaySummary, classify, restate
from linkage.rules import tickets
from linkage.rules.facts import Trade
from linkage.rules.memory import Summary
from linkage.rules.outputs import ClosingPrice, ClosingReport, SummaryRestated, TapePrint
from linkage.rules.state import State


def marked(
    state: State, given: tuple[str, ...], in_halt: bool, time_ns: int, reported_ns: int
) -> tuple[str, ...]:
    """The reporter's conditions, and those that the hub can see for itself."""
    if in_halt and "in_halt" not in given:
        given = (*given, "in_halt")
    directory = state.directory
    return classify(
        given, time_ns, reported_ns, directory.always_open, directory.tape_late_ns, state.tape_close_ns
    )


def publish(state: State, trade: Trade, action: Literal["new", "cancel", "correct"]) -> None:
    if trade.related_linkage_id:
        return
    state.outputs.append(
        TapePrint(
            action,
            trade.trade_id,
            trade.exchange,
            trade.series,
            trade.option_class,
            trade.price_micros,
            trade.size,
            trade.time_ns,
            trade.conditions,
        )
    )
    if action == "new":
        summary = state.summaries.get(trade.series)
        if summary is None:
            summary = state.summaries[trade.series] = Summary(trade.series, DaySummary())
        summary.totals.add(trade.price_micros, trade.size, trade.time_ns, trade.conditions, trade.exchange)
        state.touch(summary)
    elif trade.day == state.day.day:
        if state.counters.forgot_today:
            tickets.ask(state, "series_trades", trade.series)
        else:
            restate_series(state, trade.series, ())


def restate_series(state: State, series: str, recalled: Iterable[Trade]) -> None:
    """Total the day again, from the trades in memory and those that have left it."""
    summary = state.summaries.get(series)
    if summary is None:
        return
    trades = {trade.key: trade for trade in recalled}
    trades.update((key, trade) for key, trade in state.trades.items() if trade.series == series)
    summary.totals = restate(
        (trade.price_micros, trade.size, trade.time_ns, trade.conditions, trade.exchange)
        for trade in sorted(trades.values(), key=lambda trade: trade.reported_ns)
        if trade.day == state.day.day and trade.cancelled_ns is None and not trade.related_linkage_id
    )
    state.touch(summary)
    state.outputs.append(SummaryRestated(series, state.directory.class_of(series)))


def report_close(state: State) -> None:
    """UTP §VI.D"""
    if state.day.closing_reported:
        return
    state.day.closing_reported = True
    state.touch(state.day)
    prices = [
        ClosingPrice(series, state.directory.class_of(series), s.totals.last_micros or None, s.totals.volume)
        for series, s in sorted(state.summaries.items())
    ]
    if prices:
        state.outputs.append(ClosingReport(state.day.day, prices))
