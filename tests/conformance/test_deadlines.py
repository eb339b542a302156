"""What follows when time runs out, on a hub whose timers are short or zero; and a crash."""

import time

from tests.conformance.bed import PAIRS, by_version, has, refusal
from tests.support.gateway import stamp


def route(bed, sender, receiver):
    """Stamped ahead, so that a slow machine cannot make it stale."""
    return bed.route(sender, receiver, more={60: stamp(time.time() + 60)})


def test_a_timeout_and_a_late_fill_that_is_rejected(hasty):
    for pair in PAIRS[:2]:
        hasty.new_series()
        sender, receiver = hasty.market(*pair)
        id, order = route(hasty, sender, receiver)
        has(sender.expect("8", {11: id}), {37: order[11], 150: "C", 39: "C", 151: 0, 7106: "timed_out"})
        reply = receiver.fill_fields(order)
        receiver.send("8", reply)
        fill = has(sender.expect("8", {11: id}), {32: 20, 7107: "Y"})
        sender.send("Q", {37: fill[37], 17: fill[17], 127: "Z", 55: hasty.series, 54: 1, 38: 20})
        has(receiver.expect("Q"), {37: reply[37], 17: reply[17], 127: "Z", 54: 1, 38: 20})
        has(sender.expect("8", {11: id}), by_version(sender, {20: 1}, {150: "H"}) | {19: fill[17], 14: 0})
    rows = {row["order_id"]: row for row in hasty.query("orders")}
    assert (rows[id]["state"], rows[id]["filled"], rows[id]["reason"]) == ("timed_out", 0, "timed_out")
    violations = [row for row in hasty.query("violations") if row["linkage_id"] == order[11]]
    assert sorted((row["kind"], row["participant"]) for row in violations) == [
        (kind, receiver.id) for kind in ("firm_quote", "late_response", "quote_not_moved")
    ]


def test_an_ignored_complaint_is_liable_for_the_basis_loss(hasty):
    initiator, aggrieved = hasty.market("CBOE", "PHLX")
    initiator.send("UT", hasty.trade_fields())
    case = {7104: aggrieved.expect("UN", {7131: "open"})[7104]}
    aggrieved.send("UC", case | {7130: "complain"})
    aggrieved.expect("UN", {7131: "overdue"})
    assert refusal(aggrieved, "UC", case | {7130: "loss", 7133: 500}) == "missing_field"
    aggrieved.send("UC", case | {7130: "loss", 7133: 500, 58: "Sold at the best bid"})
    has(initiator.expect("UN", {7131: "liable"}), {7133: "400.00", 7137: "CBOE"})
    assert refusal(initiator, "UC", case | {7130: "dispute"}) == "below_threshold"
    assert refusal(initiator, "UC", case | {7130: "paid"}) == "not_a_party"
    aggrieved.send("UC", case | {7130: "paid"})
    initiator.expect("UN", {7131: "paid"})
    (row,) = hasty.query("trade-throughs", "--state", "paid")
    assert (row["liable_party"], row["liability"]) == ("CBOE", "400.00")


def test_an_exchange_that_does_not_forward_is_liable_itself(hasty):
    initiator, executing = hasty.market("PHLX", "CBOE")
    _, order = route(hasty, initiator, executing)
    hasty.quote(hasty["AMEX"], "4.00", "4.15", customers=5)
    executing.fill(order)
    case = {7104: hasty["AMEX"].expect("UN")[7104]}
    hasty["AMEX"].send("UC", case | {7130: "complain"})
    has(executing.expect("UN", {7131: "overdue"}), {7137: "CBOE"})
    assert refusal(executing, "UC", case | {7130: "forward"}) == "wrong_state"


def test_a_lock_is_told_at_once_and_is_then_a_violation(hasty):
    locker, _ = hasty.market("CBOE", "PHLX")
    locker.quote("4.20", "4.40", series=hasty.series)
    assert "Locked" in locker.expect("B", {7106: "locked_market"})[148]
    assert "Violation" in locker.expect("B", {7106: "locked_market"})[148]


def test_after_a_kill_a_gateway_logs_on_with_or_without_a_reset(hasty):
    sender, receiver = hasty.market("CBOE", "PHLX")
    id, order = route(hasty, sender, receiver)
    hasty.hub.kill()
    hasty.hub.start()
    for name, gateway in hasty.gateways.items():
        reset = name in ("CBOE", "ISE")
        logon = has(gateway.logon(reset), {141: "Y" if reset else None})
        assert (logon.seq == 1) == reset
        gateway.expect("f", {115: "PHLX", 55: "XYZ", 326: 17})
    sender.expect("8", {11: id, 150: "C"})
    receiver.fill(order)
    has(sender.expect("8", {11: id, 7107: "Y"}), {37: order[11], 14: 20})
    sender.send("D", hasty.order_fields(sender, receiver) | {11: id})
    sender.expect("8", {11: id, 7106: "duplicate_order"})
    sender.send("D", hasty.order_fields(sender, receiver) | {60: stamp(time.time() + 60)})
    sender.expect("8", {7106: "no_two_sided_quote"})
