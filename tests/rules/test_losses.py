"""What is owed once a case goes without its remedy: losses, their caps and the basis price."""

import pytest

from linkage.rules.model.facts import Case
from linkage.rules.model.inputs import CaseAction
from tests.rules.test_liability import COMPLAINED, NEXT_DAY, THROUGH, liability


@pytest.mark.parametrize(("side", "dollars"), [("buyer", 150), ("both", 150), ("seller", 0)])
def test_the_customer_gets_the_better_price_once_per_trade(hub, side, dollars):
    table = hub()
    table.do(f"AMEX quotes 4 4.15 customers=5; {THROUGH} customer={side} customer_size=10")
    table.do("AMEX complains of C1; PHLX complains of C2; CBOE satisfies C2; CBOE satisfies C1")
    assert sum(case.customer_owed_micros for case in table.latest(Case).values()) == dollars * 10**6


@pytest.mark.parametrize(
    ("wait", "dollars"), [("5min", 500), ("390", 500), ("390.000001", 300), ("7min", 300)]
)
def test_a_late_loss_is_capped_by_the_basis_price(hub, wait, dollars):
    table = hub()
    table.do(f"{COMPLAINED}; wait {wait}; PHLX reports a loss of 500 in C1")
    assert liability(table) == ("liable", dollars)
    assert table.do("CBOE satisfies C1; CBOE is paid in C1; PHLX is paid in C1") == [
        "refused no_open_complaint",
        "refused not_a_party",
        "C1 paid",
    ]


@pytest.mark.parametrize(
    ("trade", "quotes", "dollars"),
    [
        ("4.30", "0 4.20", 8400),
        ("4.30", "4.25 4.28", 0),
        ("4.00", "4.05 4.15", 200),
        ("4.00", "4.05 0", 9000),
    ],
)
def test_the_basis_price_on_each_side_and_with_no_quote(hub, trade, quotes, dollars):
    table = hub(market="PHLX quotes 4.05 4.20 customers=20")
    table.do(f"CBOE trades 20 at {trade}; PHLX complains of C1; PHLX quotes {quotes}; wait 7min")
    table.do("PHLX quotes 1 2; PHLX reports a loss of 9000 in C1")
    assert liability(table) == ("liable", dollars)


@pytest.mark.parametrize(("wait", "dollars"), [("30", 500), ("30.000001", 300)])
def test_a_response_brings_the_loss_deadline_forward(hub, wait, dollars):
    table = hub()
    table.do(f"{COMPLAINED}; wait 10; CBOE claims A in C1; wait {wait}; PHLX reports a loss of 500 in C1")
    assert table.do("supervisor overrules C1; wait 180") == ["C1 complained", "C1 overdue", "C1 liable"]
    assert liability(table) == ("liable", dollars)


def test_a_loss_needs_a_complaint_and_its_mitigation_and_bars_no_timely_remedy(hub):
    table = hub()
    assert (
        table.do(f"{THROUGH}; PHLX reports a loss of 5 in C1; PHLX complains of C1")[1]
        == "refused wrong_state"
    )
    assert table.send(CaseAction("PHLX", case_id="C1", action="loss", amount_micros=5)) == [
        "refused missing_field"
    ]
    assert table.do("PHLX reports a loss of 5 in C1; CBOE satisfies C1")[-1] == "C1 satisfied"


@pytest.mark.parametrize(
    ("opening", "dollars"),
    [
        ("PHLX quotes 4.10 4.18; PHLX trades 1 at 4.15 conditions=opening", 100),
        ("PHLX trades 1 at 4.15 conditions=opening; PHLX quotes 4.10 4.18", 100),
        ("PHLX quotes 4.10 4.18; PHLX trades 1 at 4.19 conditions=opening", 200),
        ("PHLX quotes 4.10 4.18; PHLX quotes 4.00 4.18; wait 91", 200),
    ],
)
def test_a_complaint_at_the_close_waits_for_the_next_opening(hub, opening, dollars):
    table = hub("start 2026-03-16 15:54")
    table.do(f"{COMPLAINED}; wait 10min; PHLX reports a loss of 500 in C1; {NEXT_DAY}")
    assert liability(table) == ("overdue", None)
    table.do(opening)
    assert liability(table) == ("liable", dollars)


def test_a_complaint_just_before_the_last_six_minutes_does_not_wait(hub):
    table = hub("start 2026-03-16 15:53:59.999999")
    table.do(f"{COMPLAINED}; wait 10min; PHLX reports a loss of 500 in C1")
    assert liability(table) == ("liable", 300)


def test_on_the_last_trading_day_the_basis_is_the_final_quote(hub):
    table = hub("start 2026-06-19 15:54")
    table.do(f"{COMPLAINED}; wait until 15:59:59; PHLX quotes 4.12 4.20; PHLX closes; CBOE closes")
    table.do("wait 10min; PHLX reports a loss of 500 in C1")
    assert liability(table) == ("liable", 160)


@pytest.mark.parametrize(
    ("remedy", "wait", "result"),
    [
        ("satisfies C1; PHLX cancels L1", 30, ("liable", 500)),
        ("satisfies C1; PHLX cancels L1", 31, ("liable", 300)),
        ("satisfies C1; PHLX fills L1 15 and cancels", 31, ("liable", 75)),
        ("satisfies C1; PHLX fills L1 20", 1, ("satisfied", None)),
        ("adjusts C1 to 4.20", 30, ("liable", 500)),
        (
            "adjusts C1 to 4.20; hub restarts after 0; PHLX connects; PHLX quotes 4.05 4.20",
            "1h",
            ("liable", 300),
        ),
    ],
)
def test_a_loss_follows_a_late_remedy_for_the_contracts_that_it_left(hub, remedy, wait, result):
    table = hub()
    table.do(f"{COMPLAINED}; wait 200; CBOE {remedy}; wait {wait}; PHLX reports a loss of 500 in C1")
    assert liability(table) == result


@pytest.mark.parametrize(
    ("answer", "result"), [("cancels L1", ("liable", 500)), ("fills L1 20", ("satisfied", None))]
)
def test_a_loss_waits_for_the_outcome_of_a_late_satisfaction_order(hub, answer, result):
    table = hub()
    table.do(f"{COMPLAINED}; wait 200; CBOE satisfies C1; PHLX reports a loss of 500 in C1; PHLX {answer}")
    assert liability(table) == result


def test_no_loss_follows_a_timely_remedy(hub):
    script = f"{COMPLAINED}; CBOE satisfies C1; PHLX cancels L1; PHLX reports a loss of 500 in C1"
    assert hub().do(script)[-1] == "refused wrong_state"
