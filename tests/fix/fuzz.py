"""Coverage-guided fuzzing with atheris: `python -m tests.fix.fuzz parser|session [libFuzzer's flags]`."""

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["linkage.fix", "linkage.wire"], enable_loader_override=False):
    from tests.fix import checks

VERSIONS = ("4.2", "4.4")
PARSERS = {version: checks.trained_parser(version) for version in VERSIONS}


def parser(data):
    for version in VERSIONS:
        checks.check_parser(PARSERS[version], version, data)


def session(data):
    checks.check_session(VERSIONS[len(data) % 2], data)


if __name__ == "__main__":
    targets = {"parser": parser, "session": session}
    if len(sys.argv) < 2 or sys.argv[1] not in targets:
        sys.exit(__doc__)
    corpus = Path(tempfile.mkdtemp(prefix="linkage-fuzz-"))
    for number, sample in enumerate(checks.SAMPLES):
        (corpus / str(number)).write_bytes(sample)
    flags = ["-max_len=600", f"-artifact_prefix={corpus}/", *sys.argv[2:]]
    atheris.Setup([sys.argv[0], *flags, str(corpus)], targets[sys.argv[1]])
    atheris.Fuzz()
