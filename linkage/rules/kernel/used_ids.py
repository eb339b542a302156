"""Every id used today, in eight bytes each."""

from collections.abc import Iterator
from hashlib import blake2b

DIGEST_BYTES = 8
_BUCKETS_PER_SLICE = 256
_EMPTY = blake2b(digest_size=DIGEST_BYTES)


def digest(scoped_id: str) -> bytes:
    hashed = _EMPTY.copy()  # A copy is quicker than a new one.
    hashed.update(scoped_id.encode("utf-8", "surrogatepass"))
    return hashed.digest()


class IdSet:
    """The digests, in buckets by their last two bytes. A list finds a bucket in fewer cache misses than a dict."""

    def __init__(self) -> None:
        self._buckets = [b""] * (1 << 16)

    def __len__(self) -> int:
        return sum(map(len, self._buckets)) // DIGEST_BYTES

    def has(self, digest: bytes) -> bool:
        # `in` would first try the digest as a number, and raise.
        return self._buckets[digest[-2] << 8 | digest[-1]].find(digest) >= 0

    def add(self, digest: bytes) -> None:
        self._buckets[digest[-2] << 8 | digest[-1]] += digest

    def remove_latest(self, digest: bytes) -> None:
        """Take back a digest, which must be the last that was added to its bucket."""
        place = digest[-2] << 8 | digest[-1]
        assert self._buckets[place].endswith(digest)
        self._buckets[place] = self._buckets[place][:-DIGEST_BYTES]

    def load(self, digests: bytes) -> None:
        for start in range(0, len(digests), DIGEST_BYTES):
            one = digests[start : start + DIGEST_BYTES]
            if not self.has(one):
                self.add(one)

    def slices(self) -> Iterator[bytes]:
        """Yield the digests that there are now, a slice at a time. Each is joined only when its turn comes."""
        return _joined(list(filter(None, self._buckets)))


def _joined(buckets: list[bytes]) -> Iterator[bytes]:
    for start in range(0, len(buckets), _BUCKETS_PER_SLICE):
        yield b"".join(buckets[start : start + _BUCKETS_PER_SLICE])
