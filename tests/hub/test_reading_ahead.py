"""A busy hub decides the next batch while one is synced, and sends neither before it is on disk."""

from unittest import mock

import pytest

from linkage.hub.ingress import MESSAGES_A_TURN
from linkage.market.calendar import to_ns
from linkage.rules.model.commands import Command, Operate
from linkage.rules.model.inputs import NewOrder, Outage
from linkage.store.errors import StoreError
from tests.hub.rig import Rig
from tests.hub.test_sessions import market
from tests.support.hub import OPERATOR
from tests.support.syncer import LateSyncer


class Busy:
    """The batch of a first order is being synced."""

    def __init__(self, **options):
        self.rig = rig = Rig(**options)
        self.cboe, self.phlx = market(rig)
        self.phlx.sync()
        self.core, self.syncer, self.answers = rig.core, LateSyncer(), []
        self.order()
        self.core.submit(
            Command(OPERATOR, "key", Operate("block", "CBOE/MM2", "A test")), self.answers.append
        )
        self.core.turn(self.syncer)

    def arrive(self, type, fields):
        self.core.receive(self.cboe.socket.connection, self.cboe.encode(type, fields))

    def order(self, count=1):
        for _ in range(count):
            self.arrive("D", self.cboe.order_fields("PHLX", "buy", 10, "4.20"))

    def counts(self):
        """How many orders are decided, on disk, and written to their receiver."""
        decided = sum(self.core.engine.order(f"L{number}") is not None for number in range(1, 1000))
        return decided, len(self.rig.inputs(NewOrder)), self.phlx.socket.data.count(b"\x0135=D\x01")


def test_the_next_batch_is_decided_during_the_sync_and_each_is_sent_after_its_own():
    busy = Busy()
    assert (busy.counts(), busy.answers, busy.core.is_committed) == ((1, 0, 0), [], False)
    busy.order(2)
    busy.core.turn()
    assert (busy.counts(), len(busy.answers), busy.core.is_committed) == ((3, 1, 1), 1, False)
    busy.core.turn()
    assert (busy.counts(), busy.core.is_committed) == ((3, 3, 3), True)


def test_reading_ahead_stops_at_any_other_message_and_keeps_the_order():
    busy = Busy()
    busy.order(), busy.arrive("1", {112: "between"}), busy.order()
    busy.core.turn()
    assert busy.counts() == (2, 1, 1)
    busy.core.turn()
    assert busy.counts() == (3, 3, 3) and busy.cboe.expect("0", {112: "between"})


@pytest.mark.parametrize(("per_second", "most"), [(100_000, 1 + MESSAGES_A_TURN), (50, 50)])
def test_reading_ahead_keeps_to_a_turns_share_and_to_the_rate_limit(per_second, most):
    busy = Busy(more=f"[limits]\nmessages_per_second = {per_second}")
    busy.order(300)
    busy.core.turn()
    assert most - 10 <= busy.counts()[0] <= most  # Its Logon and its quote count toward the rate.


def test_if_the_sync_fails_neither_batch_is_sent_and_both_orders_are_routed_once_after_the_recovery():
    busy = Busy()
    busy.order()
    busy.syncer.sync = mock.Mock(side_effect=StoreError("the disk is full"))
    with pytest.raises(StoreError):
        busy.core.turn()
    assert (busy.counts(), busy.answers) == ((2, 0, 0), [])
    assert busy.rig.telemetry.counts["commits", ""] == len(busy.rig.disk.entries)
    busy.rig.restart()
    busy.cboe.logon(), busy.cboe.sync()
    assert len(busy.rig.inputs(NewOrder)) == 2


@pytest.mark.parametrize(("before_seconds", "sync_seconds"), [(0, 3), (3, 0), (0.4, 0.4)])
def test_a_stall_before_or_during_the_sync_is_one_outage(before_seconds, sync_seconds):
    busy = Busy()
    rig, sync = busy.rig, busy.syncer.sync

    def slowly():
        rig.now_ns += to_ns(sync_seconds)
        sync()

    busy.order()
    busy.syncer.sync = slowly
    rig.now_ns += to_ns(before_seconds)
    rig.settle()
    assert len(rig.inputs(Outage)) == 1 and busy.counts() == (2, 2, 2)
