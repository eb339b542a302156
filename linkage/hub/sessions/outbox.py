"""What the hub owes a session. It outlives connections, sequence numbers, days and restarts."""

from collections import deque
from collections.abc import Iterator

from msgspec import Struct, msgpack

from linkage.fix.encoding import POSS_RESEND
from linkage.store.batch import Owed


class Letter(Struct, array_like=True, gc=False):
    """A message that is not known to have been written. It is journalled, so a new field goes last."""

    key: int
    type: str
    body: str
    delivery: str | None  # what to tell the rules once it is written
    number: int = 0  # its sequence number since the last reset; 0 while it is held


_encode = msgpack.Encoder().encode
read_letter = msgpack.Decoder(Letter).decode


class Changes:
    """To all outboxes since the last commit."""

    def __init__(self, last_key: int) -> None:
        self.last_key = last_key
        self.owed: list[Owed] = []
        self.settled: list[int] = []

    def take(self, with_settled: bool) -> tuple[list[Owed], list[int]]:
        owed, self.owed = self.owed, []
        if not with_settled:
            return owed, []
        settled, self.settled = self.settled, []
        return owed, settled


class Outbox:
    """While any letter is held, new ones are held behind it, so that they go out in order."""

    def __init__(self, comp_id: str, changes: Changes) -> None:
        self.numbered: dict[int, Letter] = {}
        self.held: deque[Letter] = deque()
        self.size_bytes = 0
        self._comp_id = comp_id
        self._changes = changes

    def __len__(self) -> int:
        return len(self.numbered) + len(self.held)

    def __iter__(self) -> Iterator[Owed]:
        for letter in (*self.numbered.values(), *self.held):
            yield Owed(letter.key, self._comp_id, _encode(letter))

    def restore(self, letter: Letter) -> None:
        if letter.number:
            self.numbered[letter.number] = letter
        else:
            self.held.append(letter)
        self.size_bytes += len(letter.body)

    def add(self, type: str, body: str, delivery: str | None, number: int) -> Letter:
        self._changes.last_key += 1
        return self._keep(Letter(self._changes.last_key, type, body, delivery, number))

    def number_next(self, number: int) -> Letter:
        """Give the oldest held letter its sequence number."""
        letter = self.held.popleft()
        self.size_bytes -= len(letter.body)
        letter.number = number
        return self._keep(letter)

    def settle(self, letter: Letter) -> bool:
        """False if it is settled already, or has been held again since it went out."""
        if self.numbered.get(letter.number) is not letter:
            return False
        del self.numbered[letter.number]
        self.size_bytes -= len(letter.body)
        self._changes.settled.append(letter.key)
        return True

    def drop_oldest(self) -> None:
        if not self.numbered:
            self.number_next(-1)
        self.settle(next(iter(self.numbered.values())))

    def hold_all(self) -> None:
        """The numbers are void. Everything goes out again under new ones, with PossResend."""
        letters = [*self.numbered.values(), *self.held]
        self.numbered, self.held, self.size_bytes = {}, deque(), 0
        for letter in letters:
            self._hold(letter)

    def hold_below(self, number: int) -> None:
        """The same, for those that the peer has not asked for and may or may not have."""
        for letter in [each for each in self.numbered.values() if each.number < number]:
            del self.numbered[letter.number]
            self.size_bytes -= len(letter.body)
            self._hold(letter)

    def _hold(self, letter: Letter) -> None:
        flagged = letter.body.startswith(POSS_RESEND) or f"\x01{POSS_RESEND}" in letter.body
        if flagged and not letter.number:
            self.restore(letter)
        else:
            body = letter.body if flagged else POSS_RESEND + letter.body
            self._keep(Letter(letter.key, letter.type, body, letter.delivery))

    def _keep(self, letter: Letter) -> Letter:
        self.restore(letter)
        self._changes.owed.append(Owed(letter.key, self._comp_id, _encode(letter)))
        return letter
