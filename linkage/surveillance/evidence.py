"""A story's raw FIX, and the pack that holds all of its evidence."""

import hashlib
import zipfile
from collections.abc import Iterator
from typing import IO, Any, NamedTuple

import msgspec

from linkage.files.columns import Column
from linkage.files.writer import encode_rows
from linkage.market.calendar import MINUTE_NS, SECOND_NS
from linkage.rules.facts import Case, Notice, Order, OrderRefusal, Trade, Violation
from linkage.surveillance.book import QUOTE_COLUMNS, quote_changes, quote_row
from linkage.surveillance.filters import Filters
from linkage.surveillance.history import History
from linkage.surveillance.model import Position, Row
from linkage.surveillance.story import TIMELINE_COLUMNS, Story, story_json, timeline_row
from linkage.surveillance.subjects.messages import MESSAGES

_MOST_BATCHES_SEARCHED = 20_000  # of a longer story, only those at each of its moments are read
_MOST_QUOTE_CHANGES = 50_000
_BATCH_COLUMNS = [Column("batch", "integer"), Column("time", "time"), Column("previous_hash"), Column("hash")]


class _Clue(NamedTuple):
    """Messages that hold a field: anyone's or one exchange's, throughout the story or read at one moment."""

    field: str
    participant: str | None = None
    at_ns: int | None = None


def _clues(fact: Any) -> Iterator[_Clue]:
    match fact:
        case Order():
            yield from (_Clue(f"{tag}={fact.key}") for tag in (37, 7124))
            yield _Clue(f"11={fact.key}", fact.receiver)
            if not fact.from_member:
                yield from (_Clue(f"{tag}={fact.order_id}", fact.sender) for tag in (11, 41))
        case OrderRefusal():
            yield _Clue(f"11={fact.order.order_id}", fact.order.sender)
        case Trade() if not fact.linkage_id:
            yield from (_Clue(f"{tag}={fact.trade_id}", fact.exchange) for tag in (571, 572))
        case Case():
            yield _Clue(f"7104={fact.key}")
        case Notice():
            yield from (_Clue(f"{tag}={fact.key}") for tag in (7141, 7104))
            yield _Clue("35=B", fact.sender, fact.time_ns)
        case Violation():
            yield _Clue(f"7106={fact.kind}", fact.participant, fact.time_ns)
            if kind := {"invalid_response": "8", "late_report": "UT"}.get(fact.kind):
                yield _Clue(f"35={kind}", fact.participant, fact.time_ns)


def _spans(history: History, told: Story) -> list[tuple[int, int]]:
    times = [moment.time_ns for moment in told.timeline] or [told.time_ns]
    times += [fact.reported_ns for fact in told.facts if isinstance(fact, Trade)]
    first_ns, last_ns = min(times), max(times) + MINUTE_NS
    with history.records.journal() as journal:
        if journal.number_before(last_ns) - journal.number_before(first_ns) <= _MOST_BATCHES_SEARCHED:
            return [(first_ns, last_ns)]
    return [_batch_span(history, time_ns) for time_ns in sorted(set(times))]


def _batch_span(history: History, time_ns: int) -> tuple[int, int]:
    """From a moment to the end of its batch, when the answers leave."""
    with history.records.journal() as journal:
        entry = next(journal.entries(journal.number_before(time_ns), sections=()), None)
    return time_ns, min(entry.time_ns if entry else time_ns, time_ns + 10 * SECOND_NS) + 1


def story_messages(history: History, told: Story) -> list[Row]:
    """Those that the viewer may see, as rows of `messages`. The quotes that it rests on are among them."""
    clues = [clue for fact in told.facts for clue in _clues(fact)]
    clues += [
        _Clue(f"35={kind}", q.participant, q.time_ns) for q in told.quotes if q.time_ns for kind in "Si"
    ]
    searches = [(span, [clue for clue in clues if clue.at_ns is None]) for span in _spans(history, told)]
    searches += [(_batch_span(history, clue.at_ns), [clue]) for clue in clues if clue.at_ns is not None]
    found: dict[Position, Row] = {}
    for span, sought in searches:
        fields = tuple(f"\x01{clue.field}\x01" for clue in sought)
        for position, row in history.scan(MESSAGES, Filters(*span, contains=fields)) if sought else ():
            time_ns, participant, direction, *_, message = row
            if any(
                text in message
                and clue.participant in (None, participant)
                and (direction == "out" or clue.at_ns in (None, time_ns))
                for clue, text in zip(sought, fields, strict=True)
            ):
                found[position] = row
    return [found[position] for position in sorted(found)]


def _settings(history: History, at_ns: int) -> bytes:
    """An exchange is not given the others' members and accounts."""
    terms = history.terms(at_ns) or history.terms()
    if terms and not history.viewer.sees_all:
        viewer = history.viewer
        own = [each for each in terms.participants if each.id == viewer.participant and not viewer.member]
        terms = msgspec.structs.replace(terms, participants=tuple(own))
    return _json(terms)


def _json(value: object) -> bytes:
    return msgspec.json.format(msgspec.json.encode(value)) + b"\n"


def _batches(history: History, told: Story, messages: list[Row]) -> Iterator[Row]:
    with history.records.journal() as journal:
        numbers = {journal.number_before(moment.time_ns) + 1 for moment in told.timeline}
        for number in sorted(numbers | {row[MESSAGES.names.index("batch")] for row in messages}):
            if entry := journal.entry(number, ()):
                yield number, entry.time_ns, entry.previous_hash.hex(), entry.hash.hex()


def write_pack(history: History, told: Story, file: IO[bytes]) -> None:
    def csv(columns: list[Column], rows: Any) -> bytes:
        return b"".join(encode_rows(columns, rows, "csv"))

    messages = story_messages(history, told)
    span = told.time_ns - MINUTE_NS, told.time_ns + MINUTE_NS
    around = quote_changes(history, told.series, *span, _MOST_QUOTE_CHANGES) if told.series else []
    files = {
        "story.json": _json(story_json(told)),
        "timeline.csv": csv(TIMELINE_COLUMNS, map(timeline_row, told.timeline)),
        "messages.csv": csv(MESSAGES.columns, messages),
        "messages.fix": "".join(f"{row[-1]}\n" for row in messages).encode(),
        "quotes.csv": csv(QUOTE_COLUMNS, map(quote_row, told.quotes)),
        "quote_changes.csv": csv(QUOTE_COLUMNS, map(quote_row, around)),
        "settings.json": _settings(history, told.time_ns),
        "journal_hashes.csv": csv(_BATCH_COLUMNS, _batches(history, told, messages)),
    }
    sums = "".join(f"{hashlib.sha256(content).hexdigest()}  {name}\n" for name, content in files.items())
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as pack:
        for name, content in {**files, "SHA256SUMS": sums.encode()}.items():
            pack.writestr(name, content)
