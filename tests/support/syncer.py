"""A stand-in for the hub's sync thread."""


class LateSyncer:
    """It syncs at the last moment, so that whatever leaves too early is not on disk yet."""

    from_inputs = 1

    def __init__(self):
        self.sync = None

    def start(self, sync):
        assert self.sync is None
        self.sync = sync

    def wait(self):
        sync, self.sync = self.sync, None
        sync()
