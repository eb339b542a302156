"""Holding a trade against the quotes of its own moment, and opening its cases. §8(c)"""

from linkage.market.calendar import MINUTE_NS, to_ns
from linkage.market.prices import dollars
from linkage.market.quotes import QuoteSeen
from linkage.rules import bursts, cases, conduct, tickets
from linkage.rules.case_states import FINAL
from linkage.rules.facts import Case, Trade
from linkage.rules.hours import in_last_minutes
from linkage.rules.memory import Burst
from linkage.rules.state import State
from linkage.rules.terms import LEAST_FIRM_SIZE
from linkage.rules.verdicts import (
    BLOCK_SIZE,
    CONTESTABLE_EXCEPTIONS,
    Print,
    Verdict,
    is_block,
    judge,
)

CLOSING_MINUTES_NS = 5 * MINUTE_NS  # §8(c)(iii)(H)


def moment_ns(state: State, trade: Trade) -> int:
    """The quotes that count are those of this moment, however late the report."""
    return min(trade.time_ns + state.directory.tolerance_ns, trade.reported_ns)


def cases_of(state: State, trade: Trade) -> list[Case]:
    return [state.cases[key] for key in trade.case_ids]


def _as_print(state: State, trade: Trade) -> Print:
    burst = bursts.burst_of(state, trade)
    return Print(
        trade.exchange,
        trade.initiator,
        trade.price_micros,
        trade.size,
        trade.conditions,
        trade.multiplier,
        burst.size if burst else 0,
    )


def count_toward_block(state: State, trade: Trade) -> None:
    burst = bursts.add(state, trade)
    if burst.trade_keys and burst.size >= BLOCK_SIZE:
        _reprice(state, burst)


def _reprice(state: State, burst: Burst) -> None:
    """Earlier prints may have become part of a Block Trade. §8(c)(ii)(B)(1)"""
    undecided = []
    for trade in filter(None, map(state.trades.get, burst.trade_keys)):
        trade_cases = cases_of(state, trade)
        if not is_block(_as_print(state, trade), trade_cases[0].quotes):
            undecided.append(trade.key)
            continue
        for case in trade_cases:
            if (
                case.state not in FINAL
                and case.state != "liable"
                and not case.satisfaction_pending
                and not case.block
            ):
                case.block, case.satisfaction_price_micros = True, trade.price_micros
                text = (
                    f"The prints add up to a Block Trade, so it is satisfied at {dollars(trade.price_micros)}"
                )
                cases.note(state, case, cases.HUB, text, "§8(c)(ii)(B)(1)")
                cases.tell(state, case, cases.parties(case), f"{text} (§8(c)(ii)(B)(1))")
    burst.trade_keys = tuple(undecided)


def examine(state: State, trade: Trade) -> None:
    """Open a case for each quote that a new or corrected trade went through."""
    at_ns = moment_ns(state, trade)
    if trade.case_ids:
        open_cases(state, trade, state.cases[trade.case_ids[0]].quotes)
    elif at_ns < state.market.horizon_ns:
        if not trade.awaits_quotes:
            trade.awaits_quotes = True
            tickets.ask(state, "quotes", trade.series, at_ns=at_ns, trade_key=trade.key)
    elif state.market.any_outside(trade.series, trade.price_micros, at_ns):
        open_cases(state, trade, state.market.seen(trade.series, at_ns))


def on_past_quotes(state: State, trade: Trade, quotes: list[QuoteSeen]) -> None:
    trade.awaits_quotes = False
    state.touch(trade)
    if trade.cancelled_ns is None:
        open_cases(state, trade, quotes)


def open_cases(state: State, trade: Trade, quotes: list[QuoteSeen]) -> None:
    directory, at_ns = state.directory, moment_ns(state, trade)

    def firm_size(aggrieved: str) -> int:
        if aggrieved not in directory.participants or trade.initiator not in directory.participants:
            return LEAST_FIRM_SIZE
        return directory.firm_sizes(trade.initiator, aggrieved, trade.option_class)[0]

    verdicts = judge(
        _as_print(state, trade),
        quotes,
        firm_size,
        lambda aggrieved, side: conduct.went_unanswered(
            state, trade.series, aggrieved, trade.initiator, trade.member, side, at_ns
        ),
    )
    earlier = cases_of(state, trade)
    for verdict in verdicts:
        if not _has_its_case(earlier, verdict):
            _open(state, trade, verdict, quotes, at_ns)
    if trade.case_ids and any(v.state == "open" and not v.block for v in verdicts):
        bursts.note_cases(state, trade)


def _has_its_case(earlier: list[Case], verdict: Verdict) -> bool:
    """After a correction, no quote gets a second case for what its last one says, nor beside a complaint."""
    same = [case for case in earlier if (case.aggrieved, case.side) == (verdict.aggrieved, verdict.side)]
    if any(case.complained_ns is not None and case.state not in ("void", "adjusted") for case in same):
        return True
    return bool(same) and (same[-1].state, same[-1].exception) == (verdict.state, verdict.exception)


def _complain_by_ns(state: State, trade: Trade, aggrieved: str) -> int:
    settings = state.directory.settings
    closing = trade.initiator == trade.exchange and in_last_minutes(
        state, aggrieved, trade.option_class, state.now_ns, CLOSING_MINUTES_NS
    )
    return state.now_ns + to_ns(settings.closing_complaint_seconds if closing else settings.complaint_seconds)


def _open(state: State, trade: Trade, verdict: Verdict, quotes: list[QuoteSeen], at_ns: int) -> None:
    state.counters.cases += 1
    case = Case(
        f"C{state.counters.cases}",
        trade.key,
        trade.trade_id,
        trade.time_ns,
        trade.corrected_ns or trade.reported_ns,
        trade.series,
        trade.option_class,
        trade.multiplier,
        trade.initiator,
        trade.member,
        trade.exchange,
        verdict.aggrieved,
        verdict.side,
        verdict.quote_price_micros,
        trade.price_micros,
        trade.size,
        verdict.satisfaction_price_micros,
        verdict.satisfaction_size,
        verdict.state,
        verdict.exception,
        trade.initiator,
        quotes,
        at_ns,
        verdict.block,
    )
    trade.case_ids += (case.key,)
    state.touch(trade)
    state.add(case)
    if case.satisfaction_size:
        case.act_by_ns = _complain_by_ns(state, trade, case.aggrieved)
        case.loss_by_ns = case.reported_ns + to_ns(state.directory.settings.loss_after_report_seconds)

    text = (
        f"{trade.size} traded at {dollars(trade.price_micros)} on {trade.exchange}, through {case.aggrieved}'s "
        f"{case.side} of {dollars(case.quote_price_micros)}. "
    )
    if case.state == "open":
        text += f"On a complaint, {case.initiator} owes {case.satisfaction_size} at "
        text += dollars(case.satisfaction_price_micros or 0)
        section, whom = "§8(c)(ii)", cases.parties(case)
    elif case.exception:
        text += f"Exception {case.exception} applies"
        section = f"§8(c)(iii)({case.exception})"
        whom = [case.aggrieved] if case.exception in CONTESTABLE_EXCEPTIONS else []
    else:
        text += "No customer's contracts are owed"
        section, whom = "§8(c)(ii)(B)(2)", [case.aggrieved]
    cases.note(state, case, cases.HUB, text, section, case.act_by_ns)
    cases.tell(state, case, whom, f"{text} ({section})")
