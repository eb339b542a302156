"""A message is owed until it is known to have been read, however much is owed. On the core alone."""

from itertools import pairwise

import pytest

from linkage.hub.sessions.peer import CONFIRM_AFTER_MESSAGES
from linkage.rules.model.facts import QuotesDropped
from linkage.store.evidence import evidence_numbers
from tests.hub.rig import Rig
from tests.hub.test_sessions import market
from tests.support.gateway import PASSWORD, SERIES, make_market, stamp
from tests.support.hub import READERS

DAY_SECONDS = 24 * 3600
SMALL_OUTBOX = "[limits]\noutbox_bytes = 16384"


def trade(sender, receiver, count=1):
    """Fill orders, of which the sender reads nothing. Returns their ids."""
    orders = [sender.order_fields(receiver.id, "buy", 10, "4.20") for _ in range(count)]
    sender.socket.sendall(b"".join(sender.encode("D", order) for order in orders))
    routed = [receiver.expect("D") for _ in orders]
    receiver.socket.sendall(b"".join(receiver.encode("8", receiver.fill_fields(each)) for each in routed))
    return [order[11] for order in orders]


def reports(gateway):
    return [message for message in gateway.sync() if message.type == "8"]


def requests(gateway):
    return [message for message in gateway.wire if message.type == "1"]


@pytest.mark.parametrize("then", ["a reset", "a crash and a reset", "the next day"])
def test_a_fill_that_was_written_but_never_read_comes_again(then):
    rig = Rig()
    cboe, phlx = market(rig)
    [id] = trade(cboe, phlx)
    rig.wait(5)
    assert b"35=8" in cboe.socket.data
    cboe.close(), phlx.close()
    if then == "the next day":
        rig.wait(DAY_SECONDS)
        cboe.next_in = cboe.next_out = 1
    elif then == "a crash and a reset":
        rig.restart()
    cboe.logon(reset=then != "the next day")
    assert [(fill[11], fill[97]) for fill in reports(cboe)] == [(id, "Y")]


@pytest.mark.parametrize("proof", ["an answer", "a Logout", "an answer after a crash", "the hub's Logout"])
def test_a_fill_that_is_known_to_have_been_read_never_comes_again(proof):
    rig = Rig()
    cboe, phlx = market(rig)
    trade(cboe, phlx)
    assert len(reports(cboe)) == 1
    if proof == "a Logout":
        cboe.logout()
    elif proof == "the hub's Logout":
        rig.operate("disconnect", "CBOE")
        cboe.expect("5")
    else:
        if proof == "an answer after a crash":
            rig.restart()
            cboe.logon()
        rig.wait(7)
        assert reports(cboe) == []
    cboe.close()
    rig.restart()
    cboe.logon(reset=True)
    assert reports(cboe) == []


@pytest.mark.parametrize("how", ["it waits", "it gives up", "it does not wait", "it passes over a gap"])
def test_a_logout_confirms_nothing(how):
    rig = Rig()
    cboe, phlx = market(rig)
    [id] = trade(cboe, phlx)
    if how == "it waits":
        cboe.send("5")
        rig.wait(0.5)
        assert [message.type for message in iter(cboe.read, None)] == ["8", "1", "5"]
    elif how == "it gives up":
        cboe.send("5", {58: "MsgSeqNum too low"})
    elif how == "it does not wait":
        rig.core.receive(cboe.socket.connection, cboe.encode("5"))
    else:
        cboe.connect().send_logon()
        cboe.send("5")
    cboe.logon(reset=True)
    assert [(fill[11], fill[97]) for fill in reports(cboe)] == [(id, "Y")]


def test_a_gateway_that_logs_out_over_a_garbled_fill_is_shown_the_gap_in_time_to_ask():
    rig = Rig()
    cboe, phlx = market(rig)
    [id] = trade(cboe, phlx)
    cboe.socket.data = b""
    cboe.send("5")
    assert [message.get(11) for message in cboe.until_closed()] == [id, None]


def test_the_reply_to_a_logout_waits_only_for_a_confirmation_and_the_gateway_leaves_the_market_at_once():
    rig = Rig()
    cboe, phlx = market(rig)
    trade(cboe, phlx)
    started_ns, pending = rig.now_ns, cboe.order("PHLX", "buy", 10, "4.20")
    cboe.send("5")
    assert rig.facts(QuotesDropped)[-1].participant == "CBOE"
    phlx.fill(phlx.expect("D"))
    assert [message.type for message in cboe.until_closed()] == ["8", "5"]
    assert [later.seq - earlier.seq for earlier, later in pairwise(cboe.wire[-3:])] == [1, 1]
    cboe.logon()
    assert [fill[11] for fill in reports(cboe)] == [pending]
    cboe.logout(), cboe.logon(), cboe.logout()
    assert len(requests(cboe)) == 2  # Nothing was unconfirmed at the third Logout.
    assert rig.now_ns == started_ns


def test_a_quote_that_follows_a_logout_is_not_taken_and_ends_the_wait():
    rig = Rig()
    cboe, phlx = market(rig)
    trade(cboe, phlx)
    cboe.send("5")
    cboe.quote("4.10", "4.15")
    assert cboe.socket.ended and rig.core.engine.market.quote("CBOE", SERIES) is None


def test_a_logout_just_behind_a_confirmation_is_answered_at_once():
    rig = Rig()
    cboe, phlx = market(rig)
    trade(cboe, phlx)
    rig.wait(1.1)
    _, request = cboe.read(), cboe.read()
    cboe.socket.sendall(cboe.encode("0", {112: request[112]}) + cboe.encode("5"))
    assert [message.type for message in iter(cboe.read, None)] == ["5"]


def test_a_gateway_logs_on_again_while_its_logout_waits_though_the_hub_is_held_up():
    rig = Rig()
    cboe, phlx = market(rig)
    [id] = trade(cboe, phlx)
    cboe.send("5")
    cboe.socket = None  # The old connection stays open.
    cboe.connect().send_logon(reset=True)
    rig.wait(0.39)
    rig.now_ns += 150_000_000
    rig.settle()
    assert [fill[11] for fill in reports(cboe)] == [id]


def test_a_gateway_that_closes_its_half_after_a_logout_still_gets_the_reply():
    rig = Rig()
    cboe, phlx = market(rig)
    trade(cboe, phlx)
    cboe.send("5")
    cboe.socket.close()
    assert [message.type for message in iter(cboe.read, None)] == ["8", "1", "5"]


def test_the_hub_asks_only_while_something_is_unconfirmed_and_once_for_many_messages():
    rig = Rig()
    cboe, phlx = market(rig)
    rig.wait(60)
    for _ in range(20):
        trade(cboe, phlx)
        cboe.sync()
    assert requests(cboe) == []
    rig.wait(600)  # unanswered
    cboe.sync()
    rig.wait(600)
    cboe.sync(), phlx.sync()
    assert (len(requests(cboe)), len(requests(phlx)), len(rig.core.peers["CBOE"].outbox)) == (1, 0, 0)

    trade(cboe, phlx, CONFIRM_AFTER_MESSAGES)
    cboe.sync()
    assert (len(requests(cboe)), len(rig.core.peers["CBOE"].outbox)) == (2, 0)


def test_a_gateway_that_never_answers_is_served_in_bounded_memory_and_loses_nothing():
    rig = Rig(more=SMALL_OUTBOX)
    cboe, phlx = market(rig)
    ids = trade(cboe, phlx, 300)
    assert cboe.socket.data.count(b"\x0135=8\x01") == 300
    outbox = rig.core.peers["CBOE"].outbox
    assert len(outbox) == 300 and outbox.size_bytes < 17_000
    cboe.logon(reset=True)
    assert [(fill[11], fill[97]) for fill in reports(cboe)] == [(id, "Y") for id in ids]


@pytest.mark.parametrize("was_on", [False, True])
@pytest.mark.parametrize("reset", [False, True])
def test_past_the_memory_limit_what_is_owed_comes_from_disk_in_order(was_on, reset):
    rig = Rig(more=f"{READERS}\n{SMALL_OUTBOX}\nsnapshot_bytes = 100000")
    copy = rig.gateway("PHLX-BACK", logon=was_on)
    copy.close()
    for _ in range(3):
        cboe, phlx = rig.gateway("CBOE", logon=False), rig.gateway("PHLX", logon=False)
        cboe.logon(reset=True), phlx.logon(reset=True)
        make_market(cboe, phlx)
        trade(cboe, phlx, 100)
        assert rig.core.peers[copy.id].outbox.size_bytes < 17_000
        cboe.sync(), cboe.logout()
        rig.wait(200)
        rig.restart()
    assert len(rig.core.peers[copy.id].outbox) == 300
    copy.logon(reset=reset)
    assert [fill[37] for fill in reports(copy)] == [f"L{number}" for number in range(1, 301)]
    rig.wait(2)
    copy.sync()
    rig.restart()
    assert len(rig.core.peers[copy.id].outbox) == 0
    assert not rig.telemetry.alarms


def test_pruning_keeps_the_entries_that_hold_what_is_still_owed():
    rig = Rig(more=f"{READERS}\n{SMALL_OUTBOX}")
    cboe, phlx = market(rig)
    for _ in range(100):
        trade(cboe, phlx)
    cboe.sync(), cboe.logout(), phlx.logout()
    journal, last = rig.core.journal, rig.core.journal.number
    holding = {entry.number for entry in journal.entries() if entry.read_state().owed}
    assert evidence_numbers(journal, 0, last) == holding and len(holding) == 100
    copy = rig.gateway("PHLX-BACK")
    copy.sync(), copy.logout()
    assert evidence_numbers(journal, 0, last) == set()


def test_a_reject_that_was_never_read_is_resent():
    rig = Rig()
    cboe, _ = market(rig)
    cboe.order("PHLX", "buy", 10, "4.20", more={44: "1e3"})
    number = cboe.next_out - 1
    cboe.logon()
    assert cboe.expect("3", {45: number})[43] == "Y"


def test_a_logon_with_a_wrong_clock_is_told_so_only_if_its_password_is_right():
    rig = Rig()
    cboe = rig.gateway("CBOE", logon=False)
    cboe.now = lambda: rig.now_ns / 1e9 - 3600
    with pytest.raises(
        ConnectionError, match=f"35=5.*SendingTime.*our clock reads {stamp(rig.now_ns / 1e9)[:17]}"
    ):
        cboe.logon()
    cboe.password = "wrong"
    cboe.connect().send_logon()
    assert "password" in cboe.until_closed()[-1][58]


def log_on_expecting(gateway, number):
    gateway.connect().send("A", {98: 0, 108: 0, 789: number, 554: PASSWORD})
    return list(iter(lambda: gateway.read() if gateway._buffer or gateway.socket.data else None, None))


def test_a_logon_with_789_gets_what_it_lacks_unasked_and_ahead_of_anything_new():
    rig = Rig()
    phlx, cboe = market(rig, "PHLX", "CBOE")
    [id] = trade(phlx, cboe)
    first = phlx.next_in
    logon, fill, gap_fill, *new = log_on_expecting(phlx, first)
    assert (logon.type, logon.seq, int(logon[789])) == ("A", first + 1, phlx.next_out)
    assert (fill[11], fill.seq, fill[43]) == (id, first, "Y")
    assert (gap_fill.type, gap_fill.seq, int(gap_fill[36])) == ("4", logon.seq, logon.seq + 1)
    assert new and [message.seq for message in new] == list(range(first + 2, first + 2 + len(new)))

    assert {message.type for message in log_on_expecting(phlx, new[-1].seq + 1)} == {"A", "f"}


def test_a_logon_with_789_is_not_asked_for_its_own_gap_and_may_not_expect_too_much():
    rig = Rig()
    phlx = rig.gateway("PHLX", logon=False)
    phlx.next_out = 5
    logon, *others = log_on_expecting(phlx, 1)
    assert logon[789] == "1" and "2" not in {message.type for message in others}
    phlx.send("4", {43: "Y", 123: "Y", 36: 6}, seq=1)
    assert rig.core.peers["PHLX"].session.next_in == 6

    [logout] = log_on_expecting(phlx, 99)
    assert logout.type == "5" and "(789) too high" in logout[58]


def test_an_operators_disconnect_takes_effect_at_once_and_counts_the_reply():
    rig = Rig()
    cboe, phlx = market(rig)
    rig.operate("disconnect", "PHLX")
    assert rig.facts(QuotesDropped)[-1].participant == "PHLX"
    cboe.order("PHLX", "buy", 10, "4.20")
    assert cboe.expect("8")[39] == "8"
    phlx.quote("4.00", "4.20")  # it crosses the Logout
    assert rig.core.engine.market.quote("PHLX", SERIES) is None
    phlx.expect("5")
    phlx.send("5")
    assert rig.core.engine.market.quote("PHLX", SERIES) is None
    phlx.logon(), phlx.sync()
    assert "2" not in {message.type for message in phlx.wire}
