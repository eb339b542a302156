"""Run many seeds of the fault simulation, or tell the story of one.

python -m tests.faults.soak --seeds 10000
python -m tests.faults.soak --story 4711
"""

import argparse
import os
import signal
import sys
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from tests.faults.timeline import Broken
from tests.faults.world import World

MOST_CPU_SECONDS = 10


class Hung(BaseException):
    """The hub is in an endless loop. None of its handlers may swallow this."""


def _give_up(*_):
    raise Hung


def attempt(world):
    """What went wrong, if anything, and what the run came to."""
    signal.signal(signal.SIGVTALRM, _give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, MOST_CPU_SECONDS)
    try:
        findings = world.run()
    except Broken as broken:
        return str(broken), Counter(world.machine.struck)
    except (Exception, Hung):
        return traceback.format_exc(limit=-6), Counter(world.machine.struck)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return None, Counter(world.machine.struck, orders=len(findings.routed), cases=len(findings.cases))


def attempt_seed(seed):
    return attempt(World(seed))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seeds", type=int, default=10_000)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--story", type=int, metavar="SEED", help="print every message and fault of one seed")
    options = parser.parse_args()
    if options.story is not None:
        world = World(options.story)
        failure, _ = attempt(world)
        print(*world.timeline.told(), failure or "Every promise held.", sep="\n")
        return bool(failure)
    seeds, totals, failures = range(options.first, options.first + options.seeds), Counter(), 0
    with ProcessPoolExecutor(options.jobs) as pool:
        for seed, (failure, counts) in zip(seeds, pool.map(attempt_seed, seeds, chunksize=5), strict=True):
            totals += counts
            if failure:
                failures += 1
                print(f"seed {seed}: {failure}", flush=True)
    print(*(f"{count:10,}  {name}" for name, count in totals.most_common()), sep="\n")
    print(f"{len(seeds):,} seeds, {failures} failed")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main())
