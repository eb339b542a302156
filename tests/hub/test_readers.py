"""Over real sockets: drop copies and vendors."""

import pytest

from tests.support.gateway import make_market
from tests.support.hub import READERS, Hub


@pytest.fixture
def hub(tmp_path):
    with Hub(tmp_path, more=READERS) as running:
        yield running


def test_a_drop_copy_gets_each_fill_once_across_an_absence_and_a_kill(hub):
    cboe, phlx, copy = map(hub.gateway, ("CBOE", "PHLX", "PHLX-BACK"))
    make_market(cboe, phlx)

    def fill():
        id = cboe.order("PHLX", "buy", 10, "4.20")
        phlx.fill(phlx.expect("D"))
        return cboe.expect("8", {11: id})[17]

    first = fill()
    assert [each[17] for each in copy.sync()] == [first]
    copy.logout()
    second = fill()
    hub.kill()
    hub.start()
    copy.logon()
    assert [(each[17], each[128]) for each in copy.sync()] == [(second, "CBOE")]


def test_only_an_entitled_vendor_sees_the_market_now_and_none_may_quote(hub):
    cboe, phlx, live, late = map(hub.gateway, ("CBOE", "PHLX", "LIVE", "LATE"))
    make_market(cboe, phlx)
    live.subscribe(), late.subscribe()
    assert "4.20" in live.expect("W").all(270)
    assert late.expect("W")[268] == "0"
    trade_id = phlx.report_trade("4.10", 7)
    assert live.expect("X", {278: trade_id})
    assert late.sync() == []
    for vendor in (live, late):
        vendor.quote("4.05", "4.15")
        assert vendor.expect("j")[7106] == "not_permitted"
