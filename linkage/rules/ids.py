"""Every id used today, in eight bytes each."""

from collections.abc import Iterator
from hashlib import blake2b

DIGEST_BYTES = 8
_BUCKETS_PER_SLICE = 256


def digest(scoped_id: str) -> bytes:
    return blake2b(scoped_id.encode("utf-8", "surrogatepass"), digest_size=DIGEST_BYTES).digest()


class IdSet:
    def __init__(self) -> None:
        self._buckets: dict[bytes, bytearray] = {}

    def __contains__(self, digest: bytes) -> bool:
        return digest in self._buckets.get(digest[-2:], b"")

    def add(self, digest: bytes) -> None:
        bucket = self._buckets.get(digest[-2:])
        if bucket is None:
            self._buckets[digest[-2:]] = bytearray(digest)
        else:
            bucket += digest

    def load(self, digests: bytes) -> None:
        for start in range(0, len(digests), DIGEST_BYTES):
            one = digests[start : start + DIGEST_BYTES]
            if one not in self:
                self.add(one)

    def slices(self) -> Iterator[bytes]:
        buckets = list(self._buckets.values())
        step = _BUCKETS_PER_SLICE
        return (b"".join(buckets[start : start + step]) for start in range(0, len(buckets), step))
