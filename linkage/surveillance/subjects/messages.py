"""Raw FIX. It has no table: it is read from the journal, which is in the order of time."""

import re
from collections.abc import Iterator

from linkage.store.batch import Entry, unpack
from linkage.store.journal import Journal
from linkage.surveillance.query.filters import Filters
from linkage.surveillance.query.model import Derived, Field, Position, Reader, Row, on
from linkage.surveillance.subjects.trading import TIME

_TYPE = re.compile(rb"\x0135=([^\x01]{0,20})\x01")
_NUMBER = re.compile(rb"\x0134=([0-9]{1,18})\x01")
_BATCHES_A_STEP_BACK = 32


def _backward(journal: Journal, after: int, through: int) -> Iterator[Entry]:
    step = _BATCHES_A_STEP_BACK
    while through > after:
        start = max(after, through - step)
        entries = list(journal.entries(start, through, {"traffic"}))
        yield from reversed(entries)
        through = start
        step = _BATCHES_A_STEP_BACK if entries else min(2 * step, 1 << 16)  # over what has been pruned


def _in_order(entry: Entry) -> list[tuple[int, str, str, bytes]]:
    """What was read, by time; then what was sent, which leaves with the batch."""
    traffic = entry.read_traffic()
    read = [(time_ns, each.participant, "in", raw) for each in traffic for time_ns, raw in each.received]
    sent = [(entry.time_ns, each.participant, "out", raw) for each in traffic for _, raw in each.sent]
    return sorted(read, key=lambda message: message[0]) + sent


def _messages(
    history: Reader, filters: Filters, after: Position | None, backward: bool
) -> Iterator[tuple[Position, Row]]:
    search = re.compile(b"|".join(re.escape(text.encode()) for text in filters.contains)).search
    with history.records.journal() as journal:
        low = 0 if filters.from_ns is None else journal.number_before(filters.from_ns)
        high = journal.last_number()
        if filters.to_ns is not None:
            high = min(high, journal.number_before(filters.to_ns) + 1)
        if filters.batches:
            low, high = max(low, filters.batches[0]), min(high, filters.batches[1])
        if after:
            low, high = (low, min(high, after[0])) if backward else (max(low, after[0] - 1), high)
        for entry in _backward(journal, low, high) if backward else journal.entries(low, high, {"traffic"}):
            if not search(unpack(entry.traffic)):
                continue
            messages = list(enumerate(_in_order(entry)))
            for index, (time_ns, participant, direction, raw) in messages[:: -1 if backward else 1]:
                if search(raw) and filters.has_time(time_ns):
                    kind, number = _TYPE.search(raw), _NUMBER.search(raw)
                    header = _text(kind[1]) if kind else None, int(number[1]) if number else None
                    yield (
                        (entry.number, index),
                        (time_ns, participant, direction, *header, entry.number, _text(raw)),
                    )


def _text(raw: bytes) -> str:
    return raw.decode(errors="backslashreplace")


MESSAGES = Derived(
    name="messages",
    summary="Raw FIX, as it was read and as it was first sent. Market data is not kept.",
    produce=_messages,
    position=tuple[int, int],
    fields=(
        TIME,
        *map(Field, ("participant", "direction", "type")),
        Field("number", "integer"),
        Field("batch", "integer"),
        Field("message"),
    ),
    matches={
        "participant": on("participant"),
        "direction": on("direction", choices=("in", "out")),
        "type": on("type"),
    },
    other_filters=("contains",),
    parties=("participant",),
    narrow="time participant direction message",
)
