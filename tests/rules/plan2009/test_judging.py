"""Directed orders, self-help, trade-throughs, locks and firm quotes."""

import pytest

from linkage.rules.kernel import deadlines
from linkage.rules.model.facts import Case, Violation
from linkage.rules.model.routing_facts import SelfHelpPeriod

ISO = "tif=ioc iso=yes"
EXCHANGES = ("AMEX", "ISE", "CBOE", "PHLX")


def cases(t):
    return [(c.aggrieved, c.state, c.exception) for c in t.latest(Case).values()]


def test_a_directed_order_goes_whole_at_any_price_by_id_or_mic(hub):
    t = hub()
    assert t.do("ACME buys 99 at 1.50 on XCBO tif=ioc") == ["P1 new", "P1.1 sent to CBOE for 99 at 1.50"]
    assert t.do("CBOE cancels P1.1") == ["P1 cancelled"]
    assert t.do("ISE halts; ACME buys 1 at 1 on ISE") == ["refused receiver_not_open"]
    assert t.do("ISE disconnects; ACME buys 1 at 1 on ISE") == ["refused receiver_unavailable"]
    assert (t.do("wait 5"), t.violations()) == ([], [])


def test_an_incomplete_sweep_is_one_violation_that_names_each_quote_and_the_size_missed(hub):
    t = hub()
    t.do(f"ACME-2 buys 10 at 1.10 on AMEX {ISO}; wait 0.1; ACME buys 50 at 1.13 on ISE {ISO}")
    t.do(f"ACME buys 3 at 1.11 on PHLX tif=ioc; wait 0.1; ACME buys 15 at 1.11 on CBOE {ISO}; wait 0.000001")
    [violation] = t.facts(Violation)
    assert (violation.kind, violation.participant, violation.linkage_id) == ("incomplete_sweep", "ACME", "P2")
    assert violation.text.endswith("5 of CBOE's offer of 20 at 1.11, and 5 of PHLX's offer of 5 at 1.11")


@pytest.mark.parametrize(
    ("before", "after", "is_judged"),
    [
        ("", "", True),
        (f"ACME buys 10 at 1.10 on AMEX {ISO}; wait 0.101", "", True),
        (f"BETA buys 10 at 1.10 on AMEX {ISO}", "", True),
        (f"ACME buys 10 at 1.09 on AMEX {ISO}", "", True),
        (f"ACME buys 10 at 1.11 on AMEX {ISO}", "", False),
        ("ACME buys 10 at 1.10 tif=ioc", "", False),
        ("AMEX quotes 1 1.11; wait 0.5; AMEX quotes 1 1.10; wait 0.9", "", False),
        ("AMEX quotes 1 1.09; wait 0.5; AMEX quotes 1 1.10; wait 0.9", "", True),
        ("", "wait 0.05; AMEX withdraws", False),
        (f"ACME buys 4 at 1.10 on AMEX {ISO}", "wait 0.05; AMEX quotes 1 1.10 size=4", False),
        ("AMEX goes non-firm", "", False),
        ("limit ACME sweeps_elsewhere=yes", "", False),
    ],
)
def test_which_quotes_an_isos_sender_must_sweep(hub, before, after, is_judged):
    t = hub()
    t.do(f"{before}; ACME buys 20 at 1.11 on CBOE {ISO}; {after}; wait 0.2")
    assert t.violations() == ["incomplete_sweep"] * is_judged


def test_a_day_iso_must_also_sweep_a_quote_at_its_limit(hub):
    t = hub()
    assert t.do(f"ACME buys 5 at 1.10 on CBOE {ISO}; wait 0.2")[-1].startswith("P1.1 sent")
    assert t.do("ACME buys 5 at 1.10 on CBOE iso=yes; wait 0.2")[-1] == "violation incomplete_sweep by ACME"


MISS = "ACME buys 1 at 1.10 tif=ioc; wait 1.5"


def test_three_misses_in_a_row_begin_self_help_and_it_runs_out(hub):
    t = hub()
    assert t.do(f"{MISS}; {MISS}; {MISS}")[-4:] == [f"{name} told self_help" for name in EXCHANGES]
    assert (
        t.do("ACME buys 1 at 1.10 on AMEX tif=ioc; AMEX fills P4.1 1")[1] == "P4.1 sent to AMEX for 1 at 1.10"
    )
    assert t.do("wait 60")[-4:] == [f"{name} told self_help_ended" for name in EXCHANGES]
    began, ended = t.facts(SelfHelpPeriod)
    assert (began.cause, began.until_ns, ended.until_ns - ended.since_ns) == ("misses", None, 60 * 10**9)


@pytest.mark.parametrize(
    "script",
    [
        f"{MISS}; {MISS}; ACME buys 1 at 1.10 tif=ioc; wait 1; AMEX fills P3.1 1; {MISS}; {MISS}",
        f"ACME buys 1 at 1.10 tif=ioc; wait 0.9; ACME buys 1 at 1.10 tif=ioc; wait 1.5; {MISS}",
        f"{MISS}; {MISS}; ACME buys 1 at 1.10 tif=ioc; hub stalls for 3; wait 5",
    ],
)
def test_a_timely_answer_one_stall_or_the_hubs_own_outage_is_not_three_misses(hub, script):
    t = hub()
    t.do(script)
    assert t.facts(SelfHelpPeriod) == []


def test_a_late_answer_does_not_reset_the_count_and_a_day_child_needs_only_its_acknowledgement(hub):
    t = hub()
    t.do("ACME buys 1 at 1; CBOE acknowledges P1.1; wait 2")
    t.do("ACME buys 1 at 1; wait 2; CBOE acknowledges P2.1; ACME buys 1 at 1; wait 2")
    assert t.facts(SelfHelpPeriod) == []
    assert t.do("ACME buys 1 at 1; wait 2")[-1] == "PHLX told self_help"


@pytest.mark.parametrize(
    ("begins", "ends", "cause"),
    [
        ("AMEX disconnects", "AMEX connects", "logged_off"),
        ("operator blocks AMEX", "operator unblocks AMEX", "blocked"),
        ("operator declares self-help against AMEX", "operator ends self-help against AMEX", "declared"),
    ],
)
def test_self_help_lasts_as_long_as_its_cause(hub, begins, ends, cause):
    t = hub()
    t.do(f"{begins}; wait 7; {ends}")
    assert [
        (p.exchange, p.cause, p.until_ns and p.until_ns - p.since_ns) for p in t.facts(SelfHelpPeriod)
    ] == [
        ("AMEX", cause, None),
        ("AMEX", cause, 7 * 10**9),
    ]


def test_an_exchange_that_has_closed_may_log_off(hub):
    assert hub().do("AMEX closes; AMEX disconnects") == []


@pytest.mark.parametrize(
    ("before", "options", "exception"),
    [
        ("", "", None),
        ("", "conditions=iso", "iso"),
        ("", "conditions=stopped", "stopped"),
        ("", "conditions=benchmark", "benchmark"),
        ("AMEX goes non-firm", "", "non_firm"),
        ("ISE quotes 1.11 1.13", "", "crossed"),
        ("operator declares self-help against AMEX", "", "self_help"),
        ("operator declares self-help against AMEX; wait 65", "ago=10", "self_help"),
        ("AMEX quotes 1 1.11; wait 1; AMEX quotes 1 1.10; wait 0.9", "", "flicker"),
        ("AMEX quotes 1 1.11; wait 1; AMEX quotes 1 1.10; wait 1", "", None),
        ("AMEX quotes 1 1.11; wait 1; AMEX quotes 1 1.10; wait 200; ISE quotes 1 2", "ago=199.5", "flicker"),
        (f"CBOE buys 10 at 1.10 on AMEX {ISO}; wait 0.1", "", "iso_routed"),
        ("CBOE buys 10 at 1.10 tif=ioc; wait 20", "ago=20", "iso_routed"),
        (f"CBOE buys 9 at 1.10 on AMEX {ISO}", "", None),
        (f"CBOE buys 10 at 1.10 on AMEX {ISO}; wait 0.101", "", None),
        (f"ACME buys 10 at 1.10 on AMEX {ISO}", "", None),
    ],
)
def test_a_trade_throughs_exception(hub, before, options, exception):
    t = hub()
    t.do(f"{before}; CBOE trades 5 at 1.11 {options}; wait 0.2")
    assert cases(t) == [("AMEX", "excepted" if exception else "open", exception)]


def test_a_price_with_no_size_opens_no_case(hub):
    t = hub()
    assert t.do("AMEX quotes 1 1.10 offer_size=0; CBOE trades 5 at 1.11; wait 1") == []


def test_a_fill_is_excepted_only_if_its_order_was_an_iso(hub):
    t = hub()
    t.do(
        "ACME buys 15 at 1.11 tif=ioc; PHLX fills P1.2 5; BETA buys 1 at 1.11 on CBOE; CBOE fills P2.1 1; wait 0.2"
    )
    assert cases(t) == [("AMEX", "excepted", "iso"), ("AMEX", "open", None)]
    assert [case.initiator for case in t.latest(Case).values()] == ["PHLX", "CBOE"]
    assert t.do("CBOE busts the fill of P2.1") == ["P2 busted 1 at 1.11 on CBOE", "C2 void"]


def test_a_case_stays_open_for_days_until_a_finding_and_takes_no_complaint(hub):
    t = hub()
    assert t.do("CBOE trades 5 at 1.11; wait 1") == [
        "C1 open",
        "CBOE told trade_through",
        "AMEX told trade_through",
    ]
    assert t.do("AMEX complains of C1")[0].startswith("refused")
    t.do("wait 48h; hub restarts after 1")
    assert t.do("supervisor finds C1 dismissed; supervisor finds C1 upheld") == [
        "C1 dismissed",
        "refused wrong_state",
    ]


def test_a_corrected_trade_is_judged_again_as_of_the_same_moment(hub):
    t = hub()
    t.do("CBOE trades 5 at 1.11; wait 1; AMEX quotes 1 1.30; CBOE corrects T1 to 5 at 1.12")
    assert cases(t) == [("AMEX", "void", None), ("AMEX", "open", None), ("PHLX", "open", None)]
    t.do("supervisor finds C2 upheld; CBOE corrects T1 to 5 at 1.11")
    assert [state for _, state, _ in cases(t)] == ["void", "upheld", "void"]


@pytest.mark.parametrize(
    ("before", "counts"),
    [
        ("", True),
        ("AMEX quotes 1 1.10 offer_size=0", False),
        ("operator declares self-help against AMEX", False),
        ("limit ACME sweeps_elsewhere=yes; ACME buys 5 at 1.10 on ISE iso=yes; ISE acknowledges P1.1", False),
        ("ACME buys 5 at 1.10 on ISE; ISE acknowledges P1.1", True),
        ("PHLX quotes 1.12 1.20", False),
    ],
)
def test_which_locks_count(hub, before, counts):
    t = hub()
    t.do(
        f"{before}; ISE quotes 1.10 1.13; wait 0.5; AMEX quotes 0.95 1.10 offer_size={0 if 'size=0' in before else 10}"
    )
    t.do("wait 2")
    blamed = [v.participant for v in t.facts(Violation) if v.participant != "PHLX"]
    assert blamed == ["ISE"] * counts


@pytest.mark.parametrize(
    ("script", "is_violation"),
    [
        ("AMEX fills P1.1 7 and cancels", True),
        ("AMEX rejects P1.1", True),
        ("AMEX cancels P1.1; wait 0.5; AMEX quotes 1.01 1.10", True),
        ("AMEX fills P1.1 8", False),
        ("AMEX cancels P1.1; wait 1; AMEX quotes 1 1.10 size=9", False),
        ("wait 0.1; AMEX quotes 1 1.11; wait 0.1; AMEX quotes 1 1.10; AMEX cancels P1.1", False),
        ("AMEX cancels P1.1; wait 0.1; AMEX goes non-firm", False),
        ("AMEX does not know P1.1", False),
    ],
)
def test_a_short_fill_is_a_violation_if_the_quote_stood(hub, script, is_violation):
    t = hub("set sweep_waves 1")
    t.do(f"ACME buys 8 at 1.10 tif=ioc; {script}; wait 1.1")
    assert t.violations() == ["firm_quote"] * is_violation


def test_an_exchange_owes_only_what_was_available(hub):
    t = hub()
    t.do(f"ACME buys 8 at 1.10 tif=ioc; BETA buys 8 at 1.10 on AMEX {ISO}")
    t.do("AMEX fills P1.1 8; AMEX fills P2.1 2 and cancels; wait 2")
    assert t.violations() == []


def test_passing_a_fill_on_to_the_customer_is_the_same_trade(hub):
    t = hub()
    t.do("ISE buys 10 at 1.10 tif=ioc; AMEX fills P1.1 10; CBOE quotes 1 1.05")
    assert t.do("CBOE trades 1 at 1.10 passes=P1") == ["refused unknown_order"]
    assert t.do("ISE trades 6 at 1.10 passes=P1 id=A; ISE corrects A to 10 at 1.10") == []
    assert t.engine.summary(t.play.series).volume == 10
    assert t.do("ISE trades 1 at 1.10 passes=P1") == ["C1 open"]
    assert t.do("ISE cancels trade A; ISE trades 10 at 1.10 passes=P1") == []


@pytest.mark.parametrize(
    ("between", "exception"),
    [
        ("", "iso"),
        ("CBOE fills P2.3 5", "iso"),
        ("CBOE fills P2.3 5; wait 0.2", None),
        ("CBOE cancels P2.3", None),
    ],
)
def test_a_resting_childs_fill_against_the_hubs_own_iso_is_an_iso_execution(hub, between, exception):
    t = hub("set sweep_waves 1")
    t.do("ACME sells 5 at 1.11; CBOE acknowledges P1.1; BETA buys 20 at 1.11 tif=ioc")
    t.do(f"{between}; CBOE fills P1.1 5")
    assert cases(t)[-1] == ("AMEX", "excepted" if exception else "open", exception)


def test_a_party_with_open_orders_has_unfinished_work(hub):
    t = hub()
    t.do("ACME buys 5 at 1.05")
    assert [t.engine.unfinished(name) for name in ("ACME", "ACME-2", "CBOE")] == [["P1"], [], ["P1.1"]]


@pytest.mark.parametrize("change", ["quotes 1 1.12", "withdraws", "goes non-firm", "halts"])
@pytest.mark.parametrize(
    ("script", "kind"),
    [
        ("ACME buys 1 at 1.10 tif=ioc; AMEX cancels P{0}.1", "firm_quote"),
        (f"ACME buys 1 at 1.11 on CBOE {ISO}; CBOE fills P{{0}}.1 1", "incomplete_sweep"),
    ],
)
def test_a_deadline_that_waits_its_turn_is_judged_as_of_its_own_moment(
    monkeypatch, hub, script, kind, change
):
    monkeypatch.setattr(deadlines, "DEADLINES_A_BATCH", 1)
    monkeypatch.setattr(deadlines, "DEADLINES_AN_INPUT", 1)
    t = hub("set sweep_waves 1")
    t.do(";".join(script.format(number) for number in range(1, 6)))
    t.play.driver.now_ns += 1_500_000_000
    changed_ns = t.now_ns
    t.do(f"AMEX {change}; wait 0.001")
    assert t.violations() == [kind] * 5
    assert t.facts(Violation)[-1].time_ns >= changed_ns
