"""Round trips a second when each sync takes longer, with and without reading ahead. It needs Linux and `cc`."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks import targets
from tests.support import postgres
from tests.support.syncer import hub_that_hands_over

SLOW_SYNC = """
#include <sys/syscall.h>
#include <unistd.h>
int fdatasync(int file) {
    if (DELAY_US) usleep(DELAY_US);
    return syscall(SYS_fdatasync, file);
}
"""
PROGRAMS = {"with": None, "without": hub_that_hands_over(from_inputs=sys.maxsize)}


def slow_every_sync(folder, delay_ms):
    """Each process that starts from now on has the delay, PostgreSQL's too."""
    library = Path(folder) / "slow_sync.so"
    command = ["cc", "-shared", "-fPIC", f"-DDELAY_US={round(delay_ms * 1000)}", "-xc", "-", "-o", library]
    subprocess.run(command, input=SLOW_SYNC, text=True, check=True)
    os.chmod(folder, 0o755)  # PostgreSQL runs as another user.
    os.environ["LD_PRELOAD"] = str(library)


def compare(name, new_database, options):
    rates = {way: [] for way in PROGRAMS}
    for _ in range(options.runs):
        for way, program in PROGRAMS.items():
            with targets.hub(database=new_database(), program=program) as served:
                served.load.run_window(options.in_flight, 1)
                rates[way].append(served.load.run_window(options.in_flight, 3)[0])
    ahead, plain = (median(rates[way]) for way in PROGRAMS)
    print(f"{name}: {ahead:,.0f} with reading ahead, {plain:,.0f} without: {ahead / plain:.2f} ×")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--delay-ms", type=float, default=2, help="added to each sync")
    parser.add_argument("--in-flight", type=int, default=1024, help="orders that await their fills")
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="linkage-") as folder:
        slow_every_sync(folder, options.delay_ms)
        compare("SQLite", lambda: "sqlite:///linkage.db", options)
        if postgres.programs() is None:
            print(f"Skipped PostgreSQL: {postgres.NOT_INSTALLED}.")
        else:
            compare("PostgreSQL", postgres.Server(synced=True).start().new_database, options)


if __name__ == "__main__":
    main()
