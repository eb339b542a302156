"""A trade-through's case, from the complaint to its remedy."""

import pytest

from linkage.rules.model.commands import Actor, RecordOpinion, RecordPanel, RuleOnClaim, SetBlock
from linkage.rules.model.facts import Case, Standing, Trade, Violation
from linkage.rules.model.inputs import CaseAction, RecoveryRequest, Tick
from linkage.rules.model.outputs import CaseNotice, StatusNotice

THROUGH = "CBOE trades 20 at 4.30"
COMPLAINED = f"{THROUGH}; PHLX complains of C1"
THIRD_MARKET = "CBOE sends P/A buy 10 at 4.20 to PHLX; AMEX quotes 4 4.15 offer_customers=5; PHLX fills L1 10"
JUST = "0.000001"
NEXT_DAY = "wait until 2026-03-17 09:30; PHLX opens"


def liability(table):
    case = table.latest(Case)["C1"]
    return case.state, case.liability_micros and case.liability_micros / 1e6


@pytest.mark.parametrize(
    ("start", "trade", "aggrieved", "seconds"),
    [
        ("15:54:59.999999", THROUGH, "PHLX", 180),
        ("15:55", THROUGH, "PHLX", 60),
        ("15:55", THIRD_MARKET, "AMEX", 180),
        ("10:00", f"{THROUGH} conditions=complex", "PHLX", 180),
    ],
)
def test_the_time_to_complain(hub, start, trade, aggrieved, seconds):
    for wait, late in ((seconds, False), (seconds + 0.000001, True)):
        table = hub(f"start 2026-03-16 {start}")
        table.do(f"{trade}; wait {wait}")
        assert (table.do(f"{aggrieved} complains of C1") == ["refused too_late"]) is late


def test_every_party_hears_of_each_change(hub):
    table = hub()
    table.do(THIRD_MARKET)
    table.send(CaseAction("AMEX", case_id="C1", action="complain"))
    notices = [(n.to, n.state, n.next_to_act) for n in table.outputs if isinstance(n, CaseNotice)]
    assert notices == [(name, "awaiting_forward", "PHLX") for name in ("AMEX", "CBOE", "PHLX")]


def test_a_complaint_is_forwarded_in_time(hub):
    table = hub()
    table.do(f"{THIRD_MARKET}; AMEX complains of C1; wait 180")
    assert table.do("CBOE satisfies C1; CBOE forwards C1; PHLX forwards C1; wait 180") == [
        "refused no_open_complaint",
        "refused not_a_party",
        "C1 complained",
    ]
    assert table.do("CBOE adjusts C1 to 4.15; PHLX agrees in C1; CBOE adjusts C1 to 4.15") == [
        "refused wrong_state",
        "CBOE told adjustment_agreed",
        "C1 adjusted",
    ]


def test_an_adjusted_fill_has_its_new_price_everywhere(hub):
    table = hub()
    table.do(f"{THIRD_MARKET}; AMEX complains of C1; PHLX forwards C1; PHLX agrees in C1")
    table.send(CaseAction("CBOE", case_id="C1", action="adjust", price_micros=4_150_000))
    assert {each.trade_price_micros for each in table.outputs if isinstance(each, CaseNotice)} == {4_150_000}
    for name in "CBOE", "PHLX":
        table.send(RecoveryRequest(name))
        fill, status, _ = table.outputs
        assert (fill.last_price_micros, status.average_micros) == (4_150_000, 4_150_000)
    assert table.engine.order("L1").fills[0].price_micros == 4_200_000
    assert table.do("CBOE trades 5 at 4.20 passes=L1; CBOE trades 5 at 4.15 passes=L1") == []
    assert table.engine.order("L1").passed_on == 10


def test_an_exchange_that_does_not_forward_is_liable_itself(hub):
    table = hub()
    table.do(f"{THIRD_MARKET}; AMEX complains of C1")
    assert table.do(f"wait 180; wait {JUST}; PHLX forwards C1") == ["C1 overdue", "refused wrong_state"]
    assert table.do("CBOE satisfies C1; PHLX satisfies C1") == [
        "refused not_a_party",
        "L2 routed to AMEX",
        "C1 satisfied",
    ]


@pytest.mark.parametrize("remedy", ["satisfies C1", "adjusts C1 to 4.20"])
@pytest.mark.parametrize(("wait", "late"), [("180", False), ("180.000001", True)])
def test_a_remedy_is_accepted_late_and_noted(hub, remedy, wait, late):
    table = hub()
    assert ("C1 overdue" in table.do(f"{COMPLAINED}; wait {wait}; CBOE {remedy}")) is late
    case = table.engine.case("C1")
    assert (case.state in ("satisfied", "adjusted"), case.settled_late) == (True, late)


def test_the_clock_starts_when_the_complaint_is_delivered(hub):
    table = hub()
    table.do(f"{THROUGH}; CBOE disconnects; PHLX complains of C1")
    assert table.do("wait 1000; CBOE connects; wait 180") == ["CBOE told deadline_moved"]
    assert table.do(f"wait {JUST}") == ["C1 overdue"]


@pytest.mark.parametrize(
    ("stop", "go"),
    [
        ("PHLX disconnects", "PHLX connects"),
        ("PHLX halts", "PHLX opens"),
        ("operator blocks PHLX", "operator unblocks PHLX"),
        ("PHLX rotates", "PHLX opens"),
    ],
)
def test_the_clock_stops_while_the_aggrieved_can_take_no_order(hub, stop, go):
    table = hub()
    table.do(COMPLAINED)
    said = table.do(f"wait 100; {stop}; wait 1000; {go}; wait 80")
    assert [each for each in said if "blocked" not in each] == ["CBOE told deadline_moved"]
    assert table.do(f"wait {JUST}") == ["C1 overdue"]


@pytest.mark.parametrize(
    "then", ["CBOE halts", "CBOE rotates", "CBOE closes", "CBOE disconnects", "PHLX closes"]
)
def test_neither_the_liable_party_nor_a_close_stops_the_clock(hub, then):
    assert hub().do(f"{COMPLAINED}; {then}; wait 180; wait {JUST}")[-1] == "C1 overdue"


@pytest.mark.parametrize("restart", ["", "hub restarts after 0; CBOE connects"])
def test_a_stopped_clock_runs_again_at_the_close(hub, restart):
    table = hub("start 2026-03-16 15:50")
    table.do(f"{COMPLAINED}; wait 60; PHLX disconnects; {restart}")
    assert table.do("wait until 16:02") == ["CBOE told deadline_moved"]
    assert table.do(f"wait {JUST}") == ["C1 overdue"]


def test_an_outage_extends_the_time_to_complain(hub):
    table = hub()
    table.do(f"{THROUGH}; wait 170; hub restarts after 600; PHLX connects")
    assert table.do("wait 10; PHLX complains of C1") == ["C1 complained"]


def test_a_series_that_expires_first_makes_the_case_overdue(hub):
    table = hub("start 2026-06-19 15:00")
    assert table.do(f"{COMPLAINED}; PHLX closes; wait 10h")[-1] == "C1 overdue"


@pytest.mark.parametrize("wrong", ["size=19", "size=21", "price=4.25"])
def test_a_satisfaction_order_is_exact(hub, wrong):
    assert hub().do(f"{COMPLAINED}; CBOE satisfies C1 {wrong}")[-1] == "refused satisfaction_mismatch"


def test_a_case_is_satisfied_on_delivery_whatever_is_filled(hub):
    table = hub()
    assert table.do(f"{THROUGH}; CBOE satisfies C1")[-1] == "refused no_open_complaint"
    table.do("PHLX complains of C1; PHLX withdraws; AMEX quotes 4 4.10 customers=5")
    table.play.driver.delivering = False
    assert table.do("CBOE satisfies C1; CBOE satisfies C1") == [
        "L1 routed to PHLX",
        "refused no_open_complaint",
    ]
    table.play.driver.delivering = True
    assert table.send(Tick()) == ["C1 satisfied"]
    assert table.do("PHLX fills L1 1 and cancels; wait 1000; PHLX complains of C1") == [
        "L1 filled 1 at 4.20",
        "refused wrong_state",
    ]


def test_an_unanswered_satisfaction_order_may_be_asked_for_once_more(hub):
    table = hub()
    table.do(f"{COMPLAINED}; CBOE satisfies C1; wait 210")
    assert table.do("PHLX complains of C1; CBOE satisfies C1") == [
        "C1 complained",
        "L2 routed to PHLX",
        "C1 satisfied",
    ]
    assert table.do("wait 31; PHLX complains of C1")[-1] == "refused wrong_state"


def test_a_late_fill_of_the_first_order_settles_the_case(hub):
    table = hub()
    table.do(f"{COMPLAINED}; CBOE satisfies C1; wait 31; PHLX complains of C1")
    assert table.do("PHLX fills L1 20; CBOE rejects the fill of L1") == [
        "L1 filled 20 at 4.20 late",
        "C1 satisfied",
        "refused not_late",
    ]


def test_an_adjustment_clears_every_quote_and_settles_every_case(hub):
    table = hub()
    table.do(f"AMEX quotes 4 4.15 customers=5; {THROUGH}; PHLX complains of C2")
    assert table.do("CBOE adjusts C2 to 4.20; CBOE adjusts C2 to 4.15") == [
        "refused price_still_through",
        "C1 adjusted",
        "C2 adjusted",
    ]
    (trade,) = table.latest(Trade).values()
    assert (trade.original_price_micros, trade.price_micros) == (4_300_000, 4_150_000)


def test_claims_and_rulings(hub):
    table = hub()
    table.do(COMPLAINED)
    assert table.do(
        "CBOE claims C in C1; PHLX claims A in C1; supervisor upholds C1; CBOE claims A in C1"
    ) == [
        "refused exception_not_supported",
        "refused not_a_party",
        "refused wrong_state",
        "C1 exception_claimed",
    ]
    assert table.command(RuleOnClaim("C1", True), Actor("s", "supervisor", "CBOE")) == ["refused not_a_party"]
    assert table.do("supervisor overrules C1; CBOE claims G in C1; wait 181; supervisor overrules C1") == [
        "C1 complained",
        "C1 exception_claimed",
        "C1 overdue",
    ]


def test_an_exception_on_the_initiators_own_word_can_be_contested(hub):
    table = hub()
    assert table.do(f"CBOE goes non-firm; {COMPLAINED}; supervisor upholds C1; PHLX complains of C1") == [
        "C1 excepted",
        "C1 exception_claimed",
        "C1 excepted",
        "refused wrong_state",
    ]
    assert table.do(f"PHLX goes non-firm; {THROUGH}; PHLX complains of C2") == [
        "C2 excepted",
        "refused wrong_state",
    ]


def test_an_unknown_case(hub):
    assert hub().do("PHLX complains of C1; PHLX complains of NONSENSE") == ["refused unknown_case"] * 2


@pytest.mark.parametrize(
    ("then", "answer"),
    [
        ("", "C1 complained"),
        (f"wait {JUST}", "refused too_late"),
        ("PHLX fills L1 20", "refused wrong_state"),
    ],
)
def test_the_time_to_ask_for_another_satisfaction_order(hub, then, answer):
    table = hub()
    table.do(f"{COMPLAINED}; CBOE satisfies C1; wait 210; {then}")
    assert table.do("PHLX complains of C1") == [answer]


@pytest.mark.parametrize(
    "closing",
    [
        "wait 181",
        "supervisor voids C1",
        "PHLX complains of C1; CBOE satisfies C1; PHLX fills L1 20",
        "PHLX complains of C1; CBOE claims A in C1; supervisor upholds C1",
    ],
)
def test_only_a_price_further_through_opens_a_closed_case_again(hub, closing):
    table = hub()
    table.do(f"{THROUGH}; {closing}")
    assert table.do("CBOE corrects T1 to 19 at 4.25; CBOE corrects T1 to 25 at 4.30") == []
    assert table.do("CBOE corrects T1 to 25 at 4.31") == ["C2 open"]


def test_a_correction_need_not_clear_an_excepted_quote(hub):
    table = hub()
    table.do(f"AMEX goes non-firm; AMEX quotes 3.90 4.00 customers=5; {THROUGH}; PHLX complains of C2")
    assert table.do("CBOE corrects T1 to 20 at 4.20") == ["C2 adjusted"]


@pytest.mark.parametrize("name", ["CBOE", "PHLX"])
def test_nobody_judges_a_dispute_of_their_own_exchange(hub, name):
    table = hub()
    table.do(f"{COMPLAINED}; wait 181; PHLX reports a loss of 6000 in C1; CBOE disputes C1")
    for action in RecordPanel("C1", ["AMEX"]), RecordOpinion("C1", "Owed"):
        assert table.command(action, Actor("s", "supervisor", name)) == ["refused not_a_party"]
        assert table.command(action, Actor("s", "supervisor", "ISE"))[0] == "PHLX told dispute"


@pytest.mark.parametrize(
    ("kind", "marks", "dollars", "customer_volume"),
    [
        ("Principal", "", 0, 0),
        ("Principal", "customer=seller", 50, 0),
        ("P/A", "", 0, 10),
        ("P/A", "customer=seller customer_size=4", 20, 6),
        ("P/A", "customer=both", 50, 0),
    ],
)
def test_a_customer_on_the_receivers_side_is_protected(hub, kind, marks, dollars, customer_volume):
    table = hub()
    table.do(f"CBOE sends {kind} buy 10 at 4.20 to PHLX; AMEX quotes 4.25 4.40 bid_customers=5")
    table.do(f"PHLX fills L1 10 {marks}; AMEX complains of C1; PHLX forwards C1; CBOE satisfies C1")
    assert table.latest(Trade)["E1"].customer_owed_micros == dollars * 10**6
    assert sum(standing.customer_volume for standing in table.latest(Standing).values()) == customer_volume


@pytest.mark.parametrize(
    "marks", ["customer=buyer", "customer=both", "customer=seller customer_size=11", "customer_size=1"]
)
def test_a_fill_cannot_mark_a_customer_who_is_not_there(hub, marks):
    script = f"CBOE sends Principal buy 10 at 4.20 to PHLX; PHLX fills L1 10 {marks}"
    assert "refused response_mismatch" in hub().do(script)


@pytest.mark.parametrize(
    ("meanwhile", "price", "violations"),
    [
        ("", "4.15", ["firm_quote"]),
        ("", "4.10", []),
        ("PHLX quotes 4.05 4.15", "4.20", ["firm_quote"]),
        ("PHLX quotes 4.05 4.20; PHLX quotes 4.05 4.10", "4.20", []),
        ("PHLX goes non-firm", "4.20", []),
    ],
)
def test_a_better_quote_binds_while_it_stands(hub, meanwhile, price, violations):
    table = hub()
    table.do(f"wait 5; PHLX quotes 4.05 4.10; CBOE sends P/A buy 10 at 4.20 to PHLX; wait 2; {meanwhile}")
    table.do(f"PHLX fills L1 5 at {price}; PHLX fills L1 5 at {price}")
    assert table.violations() == violations


@pytest.mark.parametrize(("first", "violations"), [(24, ["firm_quote"]), (25, [])])
def test_a_better_quote_binds_for_the_firm_size_only(hub, first, violations):
    table = hub()
    table.do("wait 5; PHLX quotes 4.05 4.10; CBOE sends P/A buy 40 at 4.20 to PHLX")
    table.do(f"PHLX fills L1 {first} at 4.10; PHLX fills L1 {40 - first} at 4.20")
    assert table.violations() == violations


def test_a_blocked_exchange_is_non_firm_for_all_until_it_is_unblocked(hub):
    table = hub()
    for blocked, state in ((True, "C1 excepted"), (False, "C2 open")):
        table.command(SetBlock("PHLX", blocked=blocked))
        told = {(n.to, n.participant, n.firm) for n in table.outputs if isinstance(n, StatusNotice)}
        assert told == {(name, "PHLX", not blocked) for name in table.play.firm_sizes}
        table.do("hub restarts after 1; AMEX opens; CBOE opens; ISE opens; PHLX opens")
        assert table.do(f"PHLX quotes 4.05 4.20 customers=20; {THROUGH}") == [state]


def test_an_order_and_its_gate_keep_their_settings(hub):
    table, order = hub(), "CBOE sends Principal buy 10 at 4.20 to PHLX"
    table.do(f"{order}; reload response_seconds 5; reload principal_wait_seconds 0; hub restarts after 0")
    table.do("CBOE connects; PHLX connects; CBOE quotes 4.00 4.30; PHLX quotes 4.05 4.20; wait 16")
    assert "within 15 s" in table.facts(Violation)[0].text
    assert table.do(f"PHLX fills L1 10; {order}")[-1] == "refused principal_too_soon"
    assert table.do(f"wait 60; {order}; wait 6")[1] == "violation late_response by PHLX"


def test_a_case_keeps_its_settings(hub):
    table = hub()
    table.do(f"{THROUGH}; reload correction_seconds 5; {THROUGH}; PHLX complains of C1; PHLX complains of C2")
    assert table.do("wait 180") == ["C2 overdue"]
