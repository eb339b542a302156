"""The next deadline of each order, case or lock."""

from sortedcontainers import SortedList

from linkage.market.calendar import SECOND_NS

NEVER_NS = 1 << 63
TICK_NS = SECOND_NS  # while time matters, the hub journals at least this often


class Timers:
    """Nearly every deadline is met long before it falls due, so none is sorted until one may be due."""

    def __init__(self) -> None:
        self.earliest_ns = NEVER_NS  # no deadline is earlier, though there may be none so early
        self._unsorted: dict[str, int] = {}
        self._sorted_at: dict[str, int] = {}
        self._sorted: SortedList = SortedList()

    def __len__(self) -> int:
        return len(self._unsorted) + len(self._sorted_at)

    def __contains__(self, key: str) -> bool:
        return key in self._unsorted or key in self._sorted_at

    def set(self, key: str, deadline_ns: int | None) -> None:
        if key in self._sorted_at:
            self._sorted.remove((self._sorted_at.pop(key), key))
        if deadline_ns is None:
            self._unsorted.pop(key, None)
        else:
            self._unsorted[key] = deadline_ns
            if deadline_ns < self.earliest_ns:
                self.earliest_ns = deadline_ns

    def pop_before(self, now_ns: int) -> tuple[int, str] | None:
        """The first deadline that has passed. Its last instant is still in time."""
        for key, deadline_ns in self._unsorted.items():
            self._sorted.add((deadline_ns, key))
        self._sorted_at.update(self._unsorted)
        self._unsorted.clear()
        self.earliest_ns = self._sorted[0][0] if self._sorted else NEVER_NS
        if self.earliest_ns >= now_ns:
            return None
        deadline_ns, key = self._sorted.pop(0)
        del self._sorted_at[key]
        return deadline_ns, key
