"""A store in memory, for simulations. It outlives the writers that are opened on it, as a disk does."""

from collections.abc import Callable, Collection
from functools import partial

from msgspec.structs import replace

from linkage.store.batch import SECTIONS, Entry, Section
from linkage.store.errors import StoreError
from linkage.store.storage import Slice


class MemoryStorage:
    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self.slices: dict[tuple[int, int], Slice] = {}

    def last_number(self) -> int:
        return len(self.entries)

    def pruned_through(self) -> int:
        return 0

    def read(self, after: int, limit: int, sections: Collection[Section]) -> list[Entry]:
        left_out: dict[str, bytes] = {name: b"" for name in SECTIONS if name not in sections}
        return [replace(entry, **left_out) for entry in self.entries[after : after + limit]]

    def latest_snapshot(self) -> int | None:
        return max((piece.number for piece in self.slices.values() if piece.last), default=None)

    def read_slice(self, number: int, part: int, baseline: bool = False) -> Slice | None:
        return None if baseline else self.slices.get((number, part))

    def append(self, entry: Entry) -> None:
        if entry.number != len(self.entries) + 1:
            raise StoreError(f"entry {entry.number} does not follow entry {len(self.entries)}")
        self.entries.append(entry)

    def begin_append(self, entry: Entry) -> Callable[[], None]:
        return partial(self.append, entry)

    def write_slice(self, piece: Slice) -> None:
        if piece.part == 0:
            self.slices = {key: kept for key, kept in self.slices.items() if kept.number != piece.number}
        self.slices[piece.number, piece.part] = piece

    def drop_slice(self, before: int) -> bool:
        oldest = min(self.slices)
        return oldest[0] < before and bool(self.slices.pop(oldest))

    def renew(self) -> None:
        """Do nothing, since no other hub can take a store that is in memory."""

    def close(self) -> None:
        """Do nothing, so that what was written stays for the next writer."""
