"""One TCP connection between a gateway and the hub, with all that can befall it."""

from tests.faults.timeline import MILLISECOND
from tests.faults.witness import split_frames


class Link:
    """To the hub it is a transport. Bytes arrive in order, in pieces of any size."""

    def __init__(self, machine, gateway):
        self.name = gateway.name
        self.epoch = gateway.epoch
        self.generation = None  # these two are the witness's
        self.last_number = 0
        self.garbles = set()  # the directions in which the next piece loses a byte's worth of bits
        self.stalled_until_ns = 0
        self._machine = machine
        self._gateway = gateway
        self._timeline = machine.timeline
        self._severed = False
        self._arrives_ns = {"hub": 0, "gateway": 0}
        self._unframed = b""
        self.connection = machine.core.accept(self, "127.0.0.1")

    def send(self, data):
        if self._severed:
            raise ConnectionResetError
        timeline, data = self._timeline, bytes(data)
        self._machine.witness.offered(self, split_frames(self._unframed + data)[0])
        dies = self._machine.strikes("crash while sending")
        if timeline.now_ns < self.stalled_until_ns:
            size = 0
        elif dies or timeline.chance.random() < 0.05:
            size = timeline.chance.randint(0, len(data))
        else:
            size = len(data)
        frames, self._unframed = split_frames(self._unframed + data[:size])
        self._machine.witness.taken(self, frames, self._machine.clock())
        self._carry("gateway", data[:size])
        if dies:
            self._machine.die()
        if size < len(data):
            self._machine.wake_in(max(self.stalled_until_ns - timeline.now_ns, MILLISECOND))
        return size

    def close(self):
        """What is on its way still arrives."""
        self._later("gateway", self._gateway.on_closed, self)

    def from_gateway(self, data):
        self._carry("hub", data)

    def gateway_closes(self):
        self._later("hub", self._machine.on_hang_up, self)

    def sever(self, silently=False):
        """What is on its way is lost. If `silently`, only heartbeats tell the hub."""
        self._arrives_ns = dict.fromkeys(self._arrives_ns)
        self._timeline.after(MILLISECOND, self._gateway.on_closed, self)
        if not silently:
            self._severed = True
            self._timeline.after(MILLISECOND, self._machine.on_hang_up, self)

    def _carry(self, to, data):
        chance = self._timeline.chance
        if data and to in self.garbles:
            self.garbles.remove(to)
            self._gateway.has_trouble()
            place = chance.randrange(len(data))
            data = data[:place] + bytes([data[place] ^ chance.randint(1, 255)]) + data[place + 1 :]
        cut = chance.randint(0, len(data)) if chance.random() < 0.2 else 0
        for piece in filter(None, (data[:cut], data[cut:])):
            self._later(to, self._machine.on_bytes if to == "hub" else self._gateway.on_bytes, self, piece)

    def _later(self, to, action, *arguments):
        def arrive():
            if self._arrives_ns[to] is not None:
                action(*arguments)

        if self._arrives_ns[to] is not None:
            now_ns = self._timeline.now_ns
            self._arrives_ns[to] = max(self._arrives_ns[to], now_ns + self._timeline.between(0.0001, 0.05))
            self._timeline.after(self._arrives_ns[to] - now_ns, arrive)
