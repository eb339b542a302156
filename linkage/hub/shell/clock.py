"""The hub's clock."""

import time


class Clock:
    """Wall time that never goes back. When the wall is set back, it runs at half speed until they meet."""

    def __init__(self) -> None:
        self._last_ns = time.time_ns()
        self._monotonic_ns = time.monotonic_ns()

    def __call__(self) -> int:
        monotonic_ns = time.monotonic_ns()
        self._last_ns = max(time.time_ns(), self._last_ns + (monotonic_ns - self._monotonic_ns) // 2)
        self._monotonic_ns = monotonic_ns
        return self._last_ns
