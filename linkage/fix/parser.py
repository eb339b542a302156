"""From one framed message to its checked fields."""

from linkage.fix.dictionary import Dictionary
from linkage.fix.encoding import masked
from linkage.fix.formats import whole_number
from linkage.fix.message import Message, Problem, RejectReason
from linkage.fix.shapes import Shapes
from linkage.fix.validation import Validation, split_fields

MAX_ENTRIES = 10_000  # in all the repeating groups of one message
MAX_FIELDS = 200_000
_SHORT_BYTES = 3 * MAX_ENTRIES  # cannot hold too many of either
_HEADER_FIELDS = 64


class Parser:
    """One for each peer, since it learns how that peer lays its messages out."""

    def __init__(self, dictionary: Dictionary) -> None:
        self._dictionary = dictionary
        self._shapes = Shapes(dictionary)

    def parse(self, raw: bytes) -> Message | None:
        """Read what a `Framer` gave. None means garbled; any other fault is the message's `problem`."""
        text = raw.decode("latin-1")
        msg_type = text.split("\x01", 3)[2][3:]
        if len(raw) > _SHORT_BYTES and (excess := self._excess(msg_type, text)):
            return self._unread(raw, text, excess)
        message = self._shapes.read(msg_type, text)
        if message is None:
            message = parse_carefully(raw, self._dictionary)
            if message is not None and message.problem is None:
                self._shapes.learn(message)
            return message
        message.type = msg_type
        message.seq = -1 if (seq := message[34])[0] == "-" else int(seq)
        message.raw = raw
        message.problem = None
        return message

    def _excess(self, msg_type: str, text: str) -> str | None:
        """Counted before any field is read, and whatever the counts claim, so that a refusal is quick."""
        layout = self._dictionary.messages.get(msg_type)
        starts = self._dictionary.header.entry_starts.union(layout.entry_starts if layout else ())
        if (entries := sum(map(text.count, starts))) > MAX_ENTRIES:
            return f"The message has {entries:,} group entries; send at most {MAX_ENTRIES:,} in each"
        if (fields := text.count("\x01")) > MAX_FIELDS:
            return f"The message has {fields:,} fields; send at most {MAX_FIELDS:,} in each"
        return None

    def _unread(self, raw: bytes, text: str, why: str) -> Message | None:
        """Only its start is read, to number and address the Reject."""
        start = "\x01".join([*text.split("\x01", _HEADER_FIELDS)[:_HEADER_FIELDS], "10=000\x01"])
        message = parse_carefully(start.encode("latin-1"), self._dictionary)
        if message is not None:
            message.raw, message.problem = masked(raw), Problem(RejectReason.VALUE_IS_INCORRECT, why)
        return message


def parse_carefully(raw: bytes, dictionary: Dictionary) -> Message | None:
    """The same result as `Parser.parse`, with nothing remembered."""
    pairs = split_fields(raw.decode("latin-1"), dictionary)
    if pairs is None or len(pairs) < 4 or pairs[-1][0] != 10:
        return None
    message = Message()
    message.type, message.raw, message.problem = pairs[2][1], masked(raw), None
    Validation(dictionary, pairs, message).run()
    del message[9], message[10]
    seq = whole_number(message.get(34))
    message.seq = -1 if seq is None else seq
    return message
