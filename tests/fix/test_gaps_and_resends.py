"""Faults in sequence recovery that have hurt the users of other engines."""

import pytest

from tests.support.fix import NOW, ORDER, Bench, from_peer

AGAIN = f"43=Y|122={NOW}|"


def resent_order(seq):
    return f"35=D|34={seq}|43=Y|{ORDER[:-1]}"


def test_a_resend_request_that_is_too_high_is_served_at_once_and_we_do_not_ask_again(bench):
    bench.send()
    assert bench.peer("0", 5) == ["35=2|34=3|7=2|16=0"]
    assert bench.peer("2", 6, "7=2|16=2|") == []
    assert bench.serve() == [resent_order(2)]
    assert bench.peer("4", 2, f"{AGAIN}123=Y|36=5|") == []
    assert (bench.session.next_in, bench.session.resend_range) == (7, None)


def test_a_range_that_ends_on_a_heartbeat_ends_with_a_gap_fill(bench):
    for _ in range(4):
        bench.send()
    assert bench.wait(30) == ["35=0|34=6"]
    bench.peer("2", 2, "7=2|16=6|")
    assert bench.serve() == [*map(resent_order, range(2, 6)), "35=4|34=6|43=Y|36=7|123=Y"]


def test_an_order_behind_a_high_logon_is_handled_once(version):
    bench = Bench(version, next_in=10)
    assert bench.log_on(100) == ["35=A|34=1|98=0|108=30", "35=2|34=2|7=10|16=0"]
    bench.peer("D", 101, ORDER)
    assert bench.delivered == []
    assert bench.peer("4", 10, f"{AGAIN}123=Y|36=101|") == []
    assert bench.peer("D", 101, AGAIN + ORDER) == []
    assert (bench.delivered, bench.session.next_in) == ([101], 102)


def test_an_unanswered_request_is_made_again_after_the_next_logon(bench):
    assert bench.peer("D", 4, ORDER) == ["35=2|34=2|7=2|16=0"]
    bench.session.disconnected()
    assert bench.log_on(5) == ["35=A|34=3|98=0|108=30", "35=2|34=4|7=2|16=0"]


def test_an_unanswered_request_is_made_again_on_a_live_link(bench):
    bench.peer("D", 4, ORDER)
    assert bench.wait(29) + bench.peer("0", 5) == []
    assert bench.wait(1) == ["35=2|34=3|7=2|16=0"]


def test_a_replay_of_five_heartbeat_intervals_is_no_silence(bench):
    bench.peer("0", 12)
    written = []
    for step in range(10):
        written += bench.wait(15) + bench.peer("0", 13 + step) + bench.peer("D", 2 + step, AGAIN + ORDER)
    assert {each[:4] for each in written} == {"35=0"}
    assert (bench.closes, bench.delivered, bench.session.next_in) == ([], list(range(2, 12)), 23)


@pytest.mark.parametrize(
    "limit", [{"max_queued_messages": 5}, {"max_queued_bytes": 5 * len(from_peer("D", 10, ORDER))}]
)
def test_the_queue_is_capped_and_what_was_dropped_is_asked_for_later(limit):
    bench = Bench(**limit)
    bench.log_on()
    written = [each for seq in range(3, 100) for each in bench.peer("D", seq, ORDER)]
    assert written == ["35=2|34=2|7=2|16=0"]
    assert bench.peer("D", 2, AGAIN + ORDER) == ["35=2|34=3|7=8|16=0"]
    for seq in range(8, 100):
        assert bench.peer("D", seq, AGAIN + ORDER) == []
    assert bench.delivered == list(range(2, 100))


def test_a_second_gap_is_asked_for_once_the_first_is_filled(bench):
    bench.peer("D", 3, ORDER)
    assert bench.peer("D", 5, ORDER) == []
    assert bench.peer("D", 2, AGAIN + ORDER) == ["35=2|34=3|7=4|16=0"]


def test_huge_and_repeated_requests_are_one_range_served_in_slices():
    bench = Bench(next_out=500_001)
    bench.log_on()
    for seq in range(2, 102):
        assert bench.peer("2", seq, f"7={seq - 1}|16=0|") == []
    assert bench.session.resend_range == (1, 500_001)
    assert bench.serve() == ["35=4|34=1|43=Y|36=501|123=Y"]
    assert bench.session.resend_range == (501, 500_001)


def test_a_slice_fetched_before_a_newer_request_is_not_served(bench):
    bench.send(), bench.send()
    bench.peer("2", 2, "7=3|16=0|")
    bench.peer("2", 3, "7=2|16=0|")
    assert not bench.session.resend(3, 3, [], bench.now_ns)
    assert bench.serve() == [resent_order(2), resent_order(3)]


@pytest.mark.parametrize("asked", ["7=0|16=0|", "7=9|16=0|", "7=2|16=1|"])
def test_a_request_for_what_was_never_sent_is_rejected(bench, asked):
    (reject,) = bench.peer("2", 2, asked)
    assert "371=7|372=2|373=5" in reject
    assert (bench.session.resend_range, bench.session.next_in) == (None, 3)


def test_new_traffic_during_a_resend_only_rises(bench):
    for _ in range(1200):
        bench.send()
    bench.peer("2", 2, "7=2|16=0|")
    written = []
    while bench.session.resend_range:
        written += bench.serve() + bench.send()
    numbers = [(int(each.split("|")[1][3:]), "43=Y" in each) for each in written]
    assert [seq for seq, flagged in numbers if not flagged] == [1202, 1203, 1204]
    assert [seq for seq, flagged in numbers if flagged] == list(range(2, 1202))


def test_market_data_and_vetoed_messages_are_gap_filled(bench):
    session = bench.session
    session.send_unlogged("X", "268=0\x01", bench.now_ns)
    for _ in range(3):
        session.send("D", ORDER.replace("|", "\x01"), bench.now_ns)
    _, stored = session.take_log()
    assert [seq for seq, _ in stored] == [3, 4, 5]
    bench.written()
    bench.peer("2", 2, "7=2|16=0|")
    session.resend(2, 5, [each for each in stored if each[0] != 4], bench.now_ns)
    gap_fills = ["35=4|34=2|43=Y|36=3|123=Y", "35=4|34=4|43=Y|36=5|123=Y"]
    assert bench.written() == [gap_fills[0], resent_order(3), gap_fills[1], resent_order(5)]


def test_what_is_sent_to_an_absent_peer_reaches_it_by_resend(bench):
    bench.session.disconnected()
    assert bench.send() == []
    assert bench.log_on(2) == ["35=A|34=3|98=0|108=30"]
    bench.peer("2", 3, "7=2|16=0|")
    assert bench.serve() == [resent_order(2), "35=4|34=3|43=Y|36=4|123=Y"]


def test_a_gap_fill_needs_no_original_time_but_an_order_does(bench):
    assert bench.peer("4", 2, "43=Y|123=Y|36=5|") == []
    (reject,) = bench.peer("D", 5, "43=Y|" + ORDER)
    assert reject.startswith("35=3|34=2|45=5|371=122|372=D|373=1|")
    assert (bench.delivered, bench.session.next_in) == ([], 6)


def test_an_order_first_seen_as_a_duplicate_is_delivered_once(bench):
    assert bench.peer("D", 2, AGAIN + ORDER) + bench.peer("D", 2, AGAIN + ORDER) == []
    assert bench.delivered == [2]
    assert bench.events[-1].is_resent


def test_a_gap_fill_cannot_lower_the_number(bench):
    (reject,) = bench.peer("4", 2, f"{AGAIN}123=Y|36=1|")
    assert "373=5" in reject
    assert bench.session.next_in == 3


def test_an_invalid_message_that_comes_early_is_rejected_in_its_turn(bench):
    assert bench.peer("D", 3, "11=A1|") == ["35=2|34=2|7=2|16=0"]
    (reject,) = bench.peer("D", 2, AGAIN + ORDER)
    assert reject.startswith("35=3|34=3|45=3|")
    assert bench.session.next_in == 4
