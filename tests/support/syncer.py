"""A stand-in for the hub's sync thread, and a hub that uses the real one whatever its disk."""

import sys


def hub_that_hands_over(from_inputs):
    """Return the `program` of a `Hub`."""
    lines = (
        "import runpy",
        "from linkage.hub.runtime import sync_thread",
        f"sync_thread.FROM_INPUTS, sync_thread.FROM_SYNC_NS = {from_inputs}, 0",
        "runpy.run_module('linkage', run_name='__main__')",
    )
    return [sys.executable, "-c", "\n".join(lines)]


class LateSyncer:
    """It syncs at the last moment, so that whatever leaves too early is not on disk yet."""

    def __init__(self):
        self.sync = None

    def is_worthwhile(self, input_count, sync_ns):
        return input_count > 0

    def start(self, sync):
        assert self.sync is None
        self.sync = sync

    def wait(self):
        sync, self.sync = self.sync, None
        sync()
