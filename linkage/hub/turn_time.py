"""The times that every stage of a turn shares."""

from attrs import define


@define
class TurnTime:
    now_ns: int  # When this turn began. It is the SendingTime of what the turn encodes.
    stamp_ns: int  # The next input's time. Each input has its own, so that time alone orders the record.
    began_ns: int  # This is the start of the last ordinary turn. Reading ahead moves only `now_ns`.
