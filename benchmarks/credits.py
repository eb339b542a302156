"""Revenue, with its quote credits, against the audit of the same files; and its peak memory.

python -m benchmarks.credits [--quick]
"""

import argparse
import json
import os
import statistics
import sys
import tempfile
from decimal import Decimal
from pathlib import Path

from benchmarks.audit import MOST_BYTES, QUOTE_COUNT, audit, measure
from benchmarks.market_files import write_market

MOST_RATIO = 3
INCOME = 1_000_000


def revenue(quotes: Path, trades: Path) -> tuple[float, int]:
    files = "--quotes", quotes, "--trades", trades
    seconds, peak_bytes, output = measure(
        ["accounts", "revenue", *files, "--income", INCOME, "--format", "json"]
    )
    rows = json.loads(output)
    if sum(Decimal(row["payment"]) for row in rows) != INCOME:
        sys.exit("the payments do not sum to the income")
    if all(abs(Decimal(row["quoting_share"]) - Decimal(row["trading_share"])) < 1 for row in rows):
        sys.exit("no quote credits were earned")
    return seconds, peak_bytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a fifth of the size, once")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    quote_count, runs = (QUOTE_COUNT // 5, 1) if options.quick else (QUOTE_COUNT, options.runs)
    with tempfile.TemporaryDirectory(prefix="linkage-") as folder:
        files = write_market(Path(folder), quote_count)
        pairs = [(audit(*files, "plan-2000")[0], *revenue(*files)) for _ in range(runs)]
    audit_times, times, peaks = zip(*pairs, strict=True)
    audit_seconds, seconds = statistics.median(audit_times), statistics.median(times)
    ratio, peak_bytes = seconds / audit_seconds, max(peaks)
    print(f"{quote_count:,} quotes, {os.cpu_count()} cores, median of {runs}")
    print(f"audit: {audit_seconds:.1f} s")
    print(
        f"quote credits: {seconds:.1f} s, {ratio:.2f} × (target at most {MOST_RATIO}:"
        f" {'met' if ratio <= MOST_RATIO else 'MISSED'}), peak {peak_bytes / 10**9:.2f} GB (target under 2:"
        f" {'met' if peak_bytes < MOST_BYTES else 'MISSED'})"
    )


if __name__ == "__main__":
    main()
