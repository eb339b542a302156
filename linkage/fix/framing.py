"""Cutting a byte stream into messages, and stepping over what is garbled."""

import re

from linkage.fix.encoding import TRAILER_BYTES, TRAILERS, checksum

_START = re.compile(rb"8=FIX[!-~]{1,8}\x019=([0-9]{1,9})\x0135=").match
_LONGEST_START = len(b"8=FIX12345678|9=123456789|35=")
_MARK = b"8=FIX"

GARBLED = b""


class Framer:
    """Holds at most one unfinished message of `max_message_bytes`, beyond what has not been asked for."""

    def __init__(self, max_message_bytes: int) -> None:
        self._max_bytes = max_message_bytes
        self._buffer = b""
        self._position = 0
        # Reads are joined only once they can finish a message, so a slow drip costs no copying.
        self._unjoined = bytearray()
        self._needed_bytes = 1

    @property
    def buffered_bytes(self) -> int:
        return len(self._buffer) - self._position + len(self._unjoined)

    @property
    def has_input(self) -> bool:
        """Whether `next_frame` has anything new to look at."""
        return self.buffered_bytes >= self._needed_bytes

    def feed(self, data: bytes) -> None:
        self._unjoined += data

    def next_frame(self) -> bytes | None:
        """A message with a true BodyLength and CheckSum; GARBLED if bytes were dropped; None for now."""
        if self._unjoined:
            if not self.has_input:
                return None
            self._buffer = self._buffer[self._position :] + self._unjoined
            self._position = 0
            self._unjoined.clear()
        buffer, position = self._buffer, self._position
        start = _START(buffer, position)
        if start is None:
            return self._seek_start()
        end = start.end() - 3 + int(start[1])
        after = end + TRAILER_BYTES
        if after - position > self._max_bytes:
            return self._skip_to(position + 1)
        if after > len(buffer):
            self._needed_bytes = after - position
            return None
        self._needed_bytes = 1
        if buffer[end - 1] == 1 and buffer[end:after] == TRAILERS[checksum(buffer[position:end])]:
            self._position = after
            return buffer[position:after]
        # As in QuickFIX, a BodyLength that is too long costs the messages that it overlaps.
        return self._skip_to(end)

    def _seek_start(self) -> bytes | None:
        waiting = len(self._buffer) - self._position
        head = self._buffer[self._position : self._position + _LONGEST_START]
        if waiting < _LONGEST_START and _MARK.startswith(head[: len(_MARK)]):
            self._needed_bytes = waiting + 1
            return None
        return self._skip_to(self._position + 1)

    def _skip_to(self, earliest: int) -> bytes:
        found = self._buffer.find(_MARK, earliest)
        # The last few bytes may be the beginning of the next message.
        self._position = found if found >= 0 else max(earliest, len(self._buffer) - len(_MARK) + 1)
        self._needed_bytes = 1
        return GARBLED
