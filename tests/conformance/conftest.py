import subprocess
import sys
from pathlib import Path

import pytest

from linkage.wire.dialect import dialect_path
from tests.conformance.bed import Bed

# No deadline of a patient hub passes during a test.
PATIENT = dict.fromkeys(
    ("response_seconds", "timeout_seconds", "unlock_seconds", "report_seconds", "complaint_seconds"), 3600
) | {"quote_grace_seconds": 0, "principal_wait_seconds": 0, "principal_restriction_seconds": 0}
HASTY = PATIENT | {"response_seconds": 0, "timeout_seconds": 1.5, "late_reject_seconds": 3600}
HASTY |= {"forward_seconds": 0, "correction_seconds": 0, "loss_after_report_seconds": 0, "unlock_seconds": 0}


def running(folder, rules):
    """When it ends, QuickFIX checks everything that the hub has sent."""
    bed = Bed(folder, **rules)
    with bed.hub:
        yield bed
    for version in ("4.2", "4.4"):
        sent = [
            m.raw for gateway in bed.gateways.values() if gateway.version == version for m in gateway.wire
        ]
        command = [sys.executable, Path(__file__).with_name("strict.py"), dialect_path(version)]
        done = subprocess.run(command, input=b"\n".join(sent), capture_output=True, check=True)
        assert done.stdout.decode() == ""


@pytest.fixture(scope="module")
def patient_hub(tmp_path_factory):
    yield from running(tmp_path_factory.mktemp("patient"), PATIENT)


@pytest.fixture(scope="module")
def hasty_hub(tmp_path_factory):
    yield from running(tmp_path_factory.mktemp("hasty"), HASTY)


@pytest.fixture
def bed(patient_hub):
    patient_hub.new_series()
    return patient_hub


@pytest.fixture
def hasty(hasty_hub):
    hasty_hub.new_series()
    return hasty_hub
