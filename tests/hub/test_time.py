"""Deadlines, outages, peaks and the day's rollover, on a virtual clock."""

from datetime import date, datetime, time, timedelta

import pytest

from linkage.config.holidays import plan_days
from linkage.hub import days
from linkage.market.calendar import HOUR_NS, at_ns
from linkage.rules.model.facts import Peak, Violation
from linkage.rules.model.inputs import DayStarted, Outage, Tick
from tests.hub.rig import Rig
from tests.support.gateway import make_market
from tests.support.syncer import LateSyncer

SLOW_LEASE = "lease_seconds = 300"  # an idle core then turns seldom


def pending_order(rig):
    cboe, phlx = rig.gateway("CBOE"), rig.gateway("PHLX")
    make_market(cboe, phlx)
    cboe.order("PHLX", "buy", 10, "4.20")
    return cboe, phlx, phlx.expect("D")


def late_responses(rig):
    return [each for each in rig.facts(Violation) if each.kind == "late_response"]


@pytest.mark.parametrize(("seconds", "late"), [(14.999, 0), (15.001, 1)])
def test_a_response_is_timed_from_delivery(seconds, late):
    rig = Rig()
    _, phlx, order = pending_order(rig)
    rig.wait(seconds)
    phlx.fill(order)
    assert len(late_responses(rig)) == late


@pytest.mark.parametrize("held_up_seconds", [0.3, 5])
def test_a_response_that_waits_for_a_busy_or_stalled_hub_is_on_time(held_up_seconds):
    rig = Rig()
    cboe, phlx, order = pending_order(rig)
    rig.wait(14.9)
    rig.now_ns += int(held_up_seconds * 1e9)
    phlx.fill(order)
    assert 7107 not in cboe.expect("8")
    assert late_responses(rig) == []
    assert len(rig.inputs(Outage)) == (held_up_seconds == 5)


@pytest.mark.parametrize("syncer", [None, LateSyncer()], ids=["at once", "reading ahead"])
@pytest.mark.parametrize(("commit_seconds", "outages"), [(0.04, 0), (0.6, 1)])
def test_a_response_that_waits_for_a_commit_is_on_time_though_the_commit_routes_an_order(
    syncer, commit_seconds, outages
):
    rig = Rig()
    cboe, phlx, order = pending_order(rig)
    rig.wait(14.99)
    rig.core.receive(cboe.socket.connection, cboe.encode("D", cboe.order_fields("PHLX", "buy", 10, "4.20")))
    rig.slow_next_commit(commit_seconds)
    rig.core.turn(syncer)
    phlx.socket.sendall(phlx.encode("0") + phlx.encode("8", phlx.fill_fields(order)))
    assert (late_responses(rig), len(rig.inputs(Outage))) == ([], outages)
    assert b"\x0135=D\x01" in phlx.socket.data


def test_a_tick_is_journalled_each_second_only_while_time_matters():
    rig = Rig()
    rig.wait(10)
    assert rig.inputs(Tick) == []
    pending_order(rig)
    rig.wait(10.5)
    assert 9 <= len(rig.inputs(Tick)) <= 11


def test_an_order_that_times_out_in_the_queue_never_reaches_its_receiver():
    rig = Rig()
    cboe, phlx = rig.gateway("CBOE"), rig.gateway("PHLX")
    make_market(cboe, phlx)
    phlx.socket.stalled = True
    cboe.order("PHLX", "buy", 10, "4.20")
    rig.wait(31)
    assert cboe.expect("8")[7106] == "timed_out"
    phlx.socket.stalled = False
    phlx.until_closed()
    phlx.logon()
    phlx.sync()
    assert [message for message in phlx.wire if message.type == "D"] == []
    assert rig.facts(Violation) == []


def test_a_gateway_that_left_during_a_slow_commit_is_not_blamed_for_the_order():
    rig = Rig()
    cboe, phlx = rig.gateway("CBOE"), rig.gateway("PHLX")
    make_market(cboe, phlx)
    rig.core.receive(cboe.socket.connection, cboe.encode("D", cboe.order_fields("PHLX", "buy", 10, "4.20")))
    rig.core.commit(rig.core.decide())
    rig.now_ns += 5 * 10**9
    rig.core.send()
    phlx.close()
    rig.wait(40)
    assert cboe.expect("8")[7106] == "timed_out"
    assert rig.facts(Violation) == []


def test_the_busiest_100_ms_of_the_day_is_recorded():
    rig = Rig()
    cboe = rig.gateway("CBOE")
    for burst in (3, 7, 5):
        for _ in range(burst):
            cboe.open()
        rig.wait(1)
    assert [(peak.participant, peak.messages) for peak in rig.facts(Peak)] == [("CBOE", 3), ("CBOE", 7)]


@pytest.mark.parametrize("rolls_at", ["00:00", "01:30", "02:30", "18:00"])
@pytest.mark.parametrize(
    "start", [datetime(2027, 3, 12, 12), datetime(2027, 11, 5, 12)], ids=["spring", "fall"]
)
def test_there_is_one_reset_a_day_across_utc_midnight_and_clock_changes(start, rolls_at):
    rig = Rig(start, hub=f'{SLOW_LEASE}\nday_rolls_at = "{rolls_at}"')
    first = rig.core.peers["CBOE"].generation
    for _ in range(4):
        rig.wait(86_400)
        rig.restart()
    assert rig.core.peers["CBOE"].generation == first + 4
    assert [each.day for each in rig.inputs(DayStarted)] == [start.date() + timedelta(n) for n in range(5)]


def test_the_rollover_logs_out_resets_keeps_what_is_owed_and_gives_the_closing_hash():
    today = date.today()
    rig = Rig(datetime.combine(today, time(23, 59, 50)))
    cboe, phlx, order = pending_order(rig)
    cboe.close()
    phlx.fill(order)
    rig.wait(13)
    assert "day has ended" in phlx.until_closed()[-1][58]

    cboe.connect().send_logon()  # with yesterday's numbers, so nothing that it is owed goes out yet
    assert b"35=A" in cboe.socket.data and b"35=8" not in cboe.socket.data
    cboe.close()
    assert cboe.logon(reset=True).seq == 1
    assert cboe.expect("8")[97] == "Y"
    closing_hash = rig.core.journal.closing_hash(today).hex()
    assert closing_hash.encode() in cboe.expect("B", {7106: "day_sealed"}).raw
    phlx.next_in = phlx.next_out = 1
    assert phlx.logon().seq == 1


def test_moving_the_rollover_to_later_in_the_day_resets_once_more_and_keeps_the_date():
    rig = Rig()
    rig.gateway("CBOE").logout()
    rig.config = Rig(hub=f'{SLOW_LEASE}\nday_rolls_at = "13:30"').config
    rig.restart()
    assert rig.core.peers["CBOE"].session.next_out > 1
    rig.wait(2 * 3600)
    rig.restart()
    assert (rig.core.peers["CBOE"].session.next_out, rig.core.peers["CBOE"].generation) == (1, 2)
    assert len(rig.inputs(DayStarted)) == 1


def test_a_day_that_begins_in_the_evening_bears_the_next_date():
    evening_ns = at_ns(date(2027, 1, 4), time(18))
    assert days.day_at(time(18), evening_ns - 1) == date(2027, 1, 4)
    assert days.day_at(time(18), evening_ns) == date(2027, 1, 5)


def test_the_calendar_knows_holidays_and_short_days():
    assert plan_days(date(2026, 11, 25), 4) == [
        DayStarted(date(2026, 11, 25), True, date(2026, 11, 27), 0),
        DayStarted(date(2026, 11, 26), False, date(2026, 11, 27), 0),
        DayStarted(date(2026, 11, 27), True, date(2026, 11, 30), 3 * HOUR_NS),
        DayStarted(date(2026, 11, 28), False, date(2026, 11, 30), 0),
    ]


def test_a_stall_is_an_outage_though_no_deadline_runs():
    rig = Rig()
    cboe = rig.gateway("CBOE")
    rig.now_ns += 100 * 10**9
    cboe.send("0")
    assert len(rig.inputs(Outage)) == 1


def test_a_lock_is_counted_as_a_violation_only_once_it_has_lasted():
    rig = Rig()
    cboe, phlx = rig.gateway("CBOE"), rig.gateway("PHLX")
    make_market(cboe, phlx)
    cboe.quote("4.20", "4.30")
    assert rig.telemetry.counts["violations", "locked_market"] == 0
    rig.wait(16)
    assert rig.telemetry.counts["violations", "locked_market"] == 1
