"""What a session tells its owner."""

from attrs import frozen

from linkage.fix.message import Message


@frozen
class SessionLoggedOn:
    reset: bool  # Both sequence numbers restarted, so the messages stored for resending are void.


@frozen
class LogoutReceived:
    """The peer has left, but `Closed` waits a moment for it to confirm what it has read."""


@frozen
class Closed:
    """The session is offline. The owner writes its last output, and closes the socket."""

    reason: str


Event = Message | SessionLoggedOn | LogoutReceived | Closed
