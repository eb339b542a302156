import re
from unittest import mock

import pytest
from msgspec.structs import replace

from linkage.hub.connections import Connections
from linkage.hub.core import Core
from linkage.hub.sessions.outbox import Outbox
from linkage.hub.sessions.peer import Peer
from linkage.hub.sessions.registry import SessionRegistry
from linkage.rules.kernel.engine import Engine
from linkage.rules.model.facts import Order
from linkage.rules.model.inputs import Outage
from linkage.rules.plan2000.rulebook import Plan2000
from tests.faults.soak import attempt
from tests.faults.world import FAULTS, World

# Those above 30 have failed.
QUICK_SEEDS = [*range(30), 194, 365, 880, 1733, 2384, 3596, 4922, 6045, 7788, 8347, 9306]


@pytest.mark.parametrize("seed", QUICK_SEEDS)
def test_every_promise_holds(seed):
    """`python -m tests.faults.soak --story SEED` tells what happened."""
    assert World(seed).run().routed


@pytest.mark.parametrize("fault", FAULTS)
def test_each_fault_strikes_and_is_survived(fault):
    world = World(FAULTS.index(fault), [fault])
    assert world.run().routed
    assert fault in world.machine.struck


def test_a_seed_repeats_to_the_last_byte():
    first, second = World(7), World(7)
    assert first.run().entries[-1].hash == second.run().entries[-1].hash
    assert list(first.timeline.told()) == list(second.timeline.told())


def send_before_commit():
    def turn(core, syncer=None):
        batch = core.decide()
        core.send()
        core.commit(batch)
        core._tidy()

    return mock.patch.object(Core, "turn", turn)


def read_ahead_sent_early():
    def read_ahead(connections, until_ns):
        yield from real(connections, until_ns)
        for peer in connections.connected:
            peer.queue_output()

    real = Connections.read_ahead
    return mock.patch.object(Connections, "read_ahead", read_ahead)


def outbox_entry_lost():
    def hold_all(outbox):
        if outbox.numbered:
            outbox.confirm(next(iter(outbox.numbered)) + 1)
        real(outbox)

    real = Outbox.hold_all
    return mock.patch.object(Outbox, "hold_all", hold_all)


def written_taken_for_read():
    def on_written(peer, messages, now_ns):
        deliveries = real(peer, messages, now_ns)
        peer.outbox.confirm(messages[-1].number + 1)
        return deliveries

    real = Peer.on_written
    return mock.patch.object(Peer, "on_written", on_written)


def timer_dropped_on_restart():
    def apply(engine, facts):
        facts = list(facts)
        for fact in facts:
            if isinstance(fact, Order):
                fact.timeout_ns += 10**15
        real(engine, facts)

    real = Engine.apply
    return mock.patch.object(Engine, "apply", apply)


def outage_not_allowed_for():
    def handle(engine, given, now_ns):
        real(engine, Outage(now_ns, given.restarted) if isinstance(given, Outage) else given, now_ns)

    real = Engine.handle
    return mock.patch.object(Engine, "handle", handle)


def timed_out_order_resent():
    return mock.patch.object(Plan2000, "may_deliver", lambda *_, **__: True)


def sent_number_forgotten():
    def init(registry, config, marks, *others):
        behind = {name: replace(mark, next_out=mark.next_out - 1) for name, mark in marks.items()}
        real(registry, config, behind, *others)

    real = SessionRegistry.__init__
    return mock.patch.object(SessionRegistry, "__init__", init)


@pytest.mark.parametrize(
    ("plant", "faults", "broken"),
    [
        (send_before_commit, [], "nothing is sent that is not durable"),
        (read_ahead_sent_early, [], "nothing is sent that is not durable"),
        (
            outbox_entry_lost,
            ["sequence reset", "crash after a commit"],
            "one outcome|tables agree|hear of a case",
        ),
        (
            written_taken_for_read,
            ["closed unread"],
            "never got|drop copy gets",
        ),
        (timer_dropped_on_restart, ["crash between turns"], "is still pending"),
        (outage_not_allowed_for, ["crash between turns"], "nobody is blamed"),
        (timed_out_order_resent, ["crash after a commit"], "timed out is never delivered"),
        (sent_number_forgotten, ["crash between turns"], "a number is used once"),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_a_planted_fault_is_found(plant, faults, broken):
    with plant():
        failures = ((seed, attempt(World(seed, faults))[0]) for seed in range(100))
        found = next((seed for seed, failure in failures if failure and re.search(broken, failure)), None)
    assert found is not None
    assert attempt(World(found, faults))[0] is None
