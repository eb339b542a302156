"""From the end of a primary on PostgreSQL to the first fill on its standby, with QuickFIX as the receiver."""

import signal
import tempfile
import time
from statistics import median

from benchmarks.verdicts import at_most
from tests.hub.test_failover import quickfix_filler, trade_with_phlx
from tests.support import postgres
from tests.support.hub import Hub

MOST_SECONDS = 5
RUNS = 5


def seconds_without_orders(url, fault):
    with (
        tempfile.TemporaryDirectory(prefix="linkage-") as folder,
        Hub(folder, name="primary.toml", database=url) as primary,
        Hub(folder, name="standby.toml", database=url).start("standby") as standby,
        quickfix_filler((primary, standby)),
    ):
        cboe = primary.gateway("CBOE")
        trade_with_phlx(primary, cboe)
        primary.process.send_signal(fault)
        started = time.perf_counter()
        try:
            standby.wait_until("primary")
            cboe.address = standby.fix_address
            cboe.logon()
            trade_with_phlx(standby, cboe)
            return time.perf_counter() - started
        finally:
            primary.kill()


def main():
    server = postgres.Server(synced=True).start()
    for name, fault in (("killed", signal.SIGKILL), ("frozen", signal.SIGSTOP)):
        spans = [seconds_without_orders(server.new_database(), fault) for _ in range(RUNS)]
        verdict = at_most(max(spans) / MOST_SECONDS, 1)
        print(
            f"{name}: median {median(spans):.1f} s, worst {max(spans):.1f} s; against {MOST_SECONDS} s: {verdict}"
        )


if __name__ == "__main__":
    main()
