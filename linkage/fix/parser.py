"""From one framed message to its checked fields."""

from linkage.fix.dictionary import Dictionary
from linkage.fix.encoding import masked
from linkage.fix.formats import whole_number
from linkage.fix.message import Message
from linkage.fix.shapes import Shapes
from linkage.fix.validation import Validation, split_fields


class Parser:
    """One for each peer, since it learns how that peer lays its messages out."""

    def __init__(self, dictionary: Dictionary) -> None:
        self._dictionary = dictionary
        self._shapes = Shapes(dictionary)

    def parse(self, raw: bytes) -> Message | None:
        """Read what a `Framer` gave. None means garbled; any other fault is the message's `problem`."""
        text = raw.decode("latin-1")
        msg_type = text.split("\x01", 3)[2][3:]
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
