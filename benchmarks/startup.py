"""How long `linkage --help` takes, against importing Typer alone."""

import subprocess
import sys
import time
from pathlib import Path
from statistics import median

from benchmarks.verdicts import at_most


def seconds(*command):
    started = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - started


def main():
    linkage = Path(sys.executable).parent / "linkage"
    pairs = [(seconds(linkage, "--help"), seconds(sys.executable, "-c", "import typer")) for _ in range(9)]
    ours, bare = map(median, zip(*pairs, strict=True))
    print(f"linkage --help: {ours * 1000:.0f} ms, {at_most(ours / bare, 5)}")


if __name__ == "__main__":
    main()
