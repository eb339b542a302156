"""The router's metrics, under their Prometheus names."""

from collections.abc import Iterable, Iterator
from typing import get_args

from linkage.control.protocol import HubStatus, Metric
from linkage.hub.core import Core
from linkage.hub.runtime.supervisor import ChildProcess
from linkage.hub.telemetry import Telemetry
from linkage.market.calendar import SECOND_NS
from linkage.rules.model.inputs import OrderType

# By the name in `Telemetry.counts`: the label, and what is counted.
COUNTERS = {
    "orders_routed": ("type", "Orders routed."),
    "children_routed": ("exchange", "Children sent under the Plan of 2009."),
    "waves": ("", "Waves of children."),
    "parent_reports": ("kind", "Reports to brokers. Each accepted order has one of the kind new."),
    "self_help_periods": ("exchange", "Periods of self-help begun."),
    "orders_refused": ("reason", "Orders refused."),
    "order_reports": ("kind", "Reports to senders: fills, cancels, timeouts and others."),
    "messages_refused": ("reason", "Other messages that the rules refused."),
    "violations": ("kind", "Violations."),
    "case_notices": ("state", "Changes in the state of a case."),
    "logons": ("session", "Logons."),
    "logons_refused": ("cause", "Connections refused before they had a session."),
    "connections_cut": ("cause", "Connections cut at a limit."),
    "alarms": ("kind", "Alarms. The log has each one."),
    "commits": ("", "Batches committed."),
    "overlapped_commits": ("", "Batches that were synced while the router went on to the next."),
    "inputs": ("", "Inputs to the rules."),
    "snapshots": ("", "Snapshots begun."),
    "stalls": ("", "Times that the router was held up for over half a second."),
    "recoveries": ("", "Times that this process has loaded its state from the journal."),
}
# These are there from the start, so that an alert sees their first rise.
_FROM_ZERO = {
    "orders_routed": get_args(OrderType),
    "order_reports": ("fill", "timed_out"),
    "connections_cut": ("send_queue_bytes", "timed_out_in_queue"),
    "alarms": (
        "store",
        "set_aside",
        "exchange",
        "fault",
        "recall",
        "accept",
        "backup",
        "calendar",
        "clock",
        "certificate",
        "config",
        "command_socket",
    ),
}


def _counter(name: str, help: str, value: float, **labels: str) -> Metric:
    return Metric(f"linkage_{name}_total", "counter", help, labels, value)


def _gauge(name: str, help: str, value: float, **labels: str) -> Metric:
    return Metric(f"linkage_{name}", "gauge", help, labels, float(value))


def metrics(
    status: HubStatus, core: Core | None, telemetry: Telemetry, children: Iterable[ChildProcess]
) -> Iterator[Metric]:
    yield _gauge("ready", "1 if this process routes.", status.ready)
    yield _gauge("standby", "1 if it waits for another's lease.", status.role == "standby")
    yield _gauge("journal_batch", "The last batch committed.", status.batch)
    for name, (label, help) in COUNTERS.items():
        values = dict.fromkeys(_FROM_ZERO.get(name, () if label else ("",)), 0)
        values |= {value: count for (counted, value), count in telemetry.counts.items() if counted == name}
        for value, count in values.items():
            yield _counter(name, help, count, **({label: value} if label else {}))
    seconds = telemetry.counts["turn_ns", ""] / SECOND_NS
    yield _counter("batch_seconds", "Time spent deciding and committing batches.", seconds)
    for child in children:
        yield _gauge("child_up", "1 while the process runs.", child.pid is not None, child=child.name)
        yield _counter("child_restarts", "Times that it has ended.", child.restarts, child=child.name)
    for peer in core.peers.values() if core else ():
        labels = {"session": peer.id, "kind": peer.login.kind}
        queued_bytes = peer.connection.queued_bytes if peer.connection else 0
        yield _gauge("session_up", "1 while it is logged on.", peer.session.logged_on, **labels)
        yield _gauge("session_owed_messages", "Messages in its outbox.", len(peer.outbox), **labels)
        yield _gauge("session_queued_bytes", "Bytes that it has not read.", queued_bytes, **labels)
        yield _counter("messages_received", "FIX messages read.", peer.throttle.received, **labels)
        yield _counter(
            "messages_sent", "FIX messages sent, but for market data.", peer.throttle.sent, **labels
        )
