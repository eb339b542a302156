"""A small blocking gateway that speaks raw FIX, written apart from the hub's own session layer."""

import itertools
import re
import socket
import time
from collections import deque
from datetime import UTC, date, datetime, timedelta

PASSWORD = "for-test-beds"
WAIT_SECONDS = 30
SERIES = f"XYZ{date.today() + timedelta(400):%y%m%d}C00050000"

_FRAME = re.compile(rb"8=FIX\.4\.[24]\x019=([0-9]+)\x01")
_HEADER_TAGS = {43, 97, 115, 122, 128}
_ids = itertools.count(1)


def stamp(seconds=None):
    moment = datetime.fromtimestamp(time.time() if seconds is None else seconds, UTC)
    return f"{moment:%Y%m%d-%H:%M:%S.%f}"[:-3]


class Received(dict):
    """The first value of each tag. `pairs` has them all, in order."""

    def __init__(self, raw):
        self.raw = raw
        split = (field.split("=", 1) for field in raw.decode("latin-1").split("\x01")[:-1])
        self.pairs = [(int(tag), value) for tag, value in split]
        super().__init__(reversed(self.pairs))
        self.type, self.seq = self[35], int(self[34])

    def all(self, tag):
        return [value for each, value in self.pairs if each == tag]

    def __repr__(self):
        return self.raw.decode("latin-1").replace("\x01", "|")


class Gateway:
    """It answers TestRequests, asks for what it missed, and serves resends, whenever it is reading."""

    def __init__(self, address, comp_id, version="4.4", account="", password=PASSWORD):
        self.address, self.id, self.version = address, comp_id, version
        self.account, self.password, self.target = account, password, "LINKAGE"
        self.next_in = self.next_out = 1
        self.socket = None
        self.now = time.time
        self.wire = []  # everything that was read, duplicates too
        self.unread = deque()  # in order and once each, until `expect` takes them
        self._sent = {}
        self._buffer = b""
        self._early = {}

    def connect(self, tls=None):
        self.close()
        self.socket = socket.create_connection(self.address, WAIT_SECONDS)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_hostname=self.address[0])
        return self

    def close(self):
        if self.socket:
            self.socket.close()
        self.socket, self._buffer, self._early = None, b"", {}

    def send_logon(self, reset=False, heartbeat=30):
        if reset:
            self.next_in = self.next_out = 1
            self._sent.clear()
        self.send("A", {98: 0, 108: heartbeat, 141: "Y" if reset else None, 554: self.password})

    def logon(self, reset=False, heartbeat=30, tls=None):
        """Connect and log on. Returns the hub's Logon."""
        self.connect(tls)
        self.send_logon(reset, heartbeat)
        return self.expect("A")

    def logout(self):
        self.send("5")
        self.expect("5")
        self.close()

    def encode(self, type, fields=(), seq=None):
        """`fields` is a dict or a list of pairs; None is left out. Without `seq` it takes the next number."""
        pairs = list(fields.items() if isinstance(fields, dict) else fields)
        if seq is None:
            seq, self.next_out = self.next_out, self.next_out + 1
            self._sent[seq] = (type, pairs, stamp(self.now()))
        header = [(35, type), (34, seq), (49, self.id), (52, stamp(self.now())), (56, self.target)]
        pairs = header + sorted(pairs, key=lambda pair: pair[0] not in _HEADER_TAGS)
        body = "".join(f"{tag}={value}\x01" for tag, value in pairs if value is not None)
        data = f"8=FIX.{self.version}\x019={len(body)}\x01{body}".encode("latin-1")
        return data + b"10=%03d\x01" % (sum(data) % 256)

    def send(self, type, fields=(), seq=None):
        """Returns its sequence number."""
        self.socket.sendall(self.encode(type, fields, seq))
        return seq or self.next_out - 1

    def read(self):
        """The next message on the wire, with no session handling; None once the hub has closed."""
        while True:
            match = _FRAME.match(self._buffer)
            if match and len(self._buffer) >= (end := match.end() + int(match[1]) + 7):
                raw, self._buffer = self._buffer[:end], self._buffer[end:]
                assert raw[-7:] == b"10=%03d\x01" % (sum(raw[:-7]) % 256), raw
                self.wire.append(Received(raw))
                return self.wire[-1]
            try:
                data = self.socket.recv(1 << 16)
            except ConnectionError:
                data = b""
            if not data:
                return None
            self._buffer += data

    def expect(self, type, fields=None):
        """The first unread message of this type with these values. Others stay unread."""
        wanted = {35: type} | {tag: str(value) for tag, value in (fields or {}).items()}
        looked, deadline = 0, time.monotonic() + WAIT_SECONDS
        while True:
            for index in range(looked, len(self.unread)):
                message = self.unread[index]
                if wanted.items() <= message.items():
                    del self.unread[index]
                    return message
            looked = len(self.unread)
            assert time.monotonic() < deadline, f"{self.id} waited for {wanted}, and has {self._last()}"
            try:
                message = self.read()
            except TimeoutError:
                raise AssertionError(f"{self.id} waited for {wanted}, and has {self._last()}") from None
            if message is None:
                raise ConnectionError(f"{self.id} was closed waiting for {wanted}, and has {self._last()}")
            self._handle(message)

    def sync(self):
        """Wait until the hub has dealt with all that was sent. Takes and returns whatever is unread."""
        label = f"sync{next(_ids)}"
        self.send("1", {112: label})
        self.expect("0", {112: label})
        taken = [message for message in self.unread if message.type != "0"]
        self.unread.clear()
        return taken

    def until_closed(self):
        """Everything up to the end of the connection."""
        while message := self.read():
            self._handle(message)
        self.close()
        taken = list(self.unread)
        self.unread.clear()
        return taken

    def _last(self):
        return list(self.unread)[-5:]

    def _handle(self, message):
        urgent = message.type in ("A", "5", "2")
        if urgent:
            self._act(message)
        if message.seq >= self.next_in:
            if message.seq > self.next_in and not self._early and message.type != "5":
                self.send("2", {7: self.next_in, 16: 0})
            self._early[message.seq] = None if urgent else message
        elif message.get(43) != "Y" and message.type != "5":
            raise AssertionError(f"{self.id} expected {self.next_in}, and got {message}")
        while self._early and (lowest := min(self._early)) <= self.next_in:
            held = self._early.pop(lowest)
            if held and held.type == "4":
                self.next_in = max(self.next_in, int(held[36]))
            elif lowest == self.next_in:
                self.next_in += 1
                if held:
                    self._act(held)

    def _act(self, message):
        if message.type == "1":
            self.send("0", {112: message[112]})
        elif message.type == "2":
            for seq in range(int(message[7]), (int(message[16]) or self.next_out - 1) + 1):
                type, pairs, sent_at = self._sent.get(seq, ("0", [], stamp(self.now())))
                if type in ("0", "2", "4", "5", "A"):
                    type, pairs = "4", [(123, "Y"), (36, seq + 1)]
                self.send(type, [(43, "Y"), (122, sent_at), *pairs], seq)
        else:
            self.unread.append(message)

    def open(self, option_class="XYZ", state=17):
        self.send("f", {55: option_class, 326: state})

    def quote(self, bid, offer, size=50, series=SERIES, customers=0):
        prices = {132: bid, 133: offer, 134: size, 135: size, 7110: customers, 7111: customers}
        self.send("S", {117: f"Q{next(_ids)}", 55: series} | prices)

    def order_fields(self, to, side, size, price, type="A", series=SERIES, id=None):
        id = id or f"O{next(_ids)}"
        fields = {128: to, 11: id, 1: self.account, 21: 1, 55: series, 54: {"buy": 1, "sell": 2}[side]}
        fields |= {38: size, 40: 2, 44: price, 59: 3, 60: stamp(self.now()), 7100: type, 7101: "MM1"}
        return fields | ({7102: f"for-{id}", 7103: size} if type == "A" else {})

    def order(self, to, side, size, price, type="A", series=SERIES, id=None, more=None):
        """Returns its ClOrdID."""
        fields = self.order_fields(to, side, size, price, type, series, id) | (more or {})
        self.send("D", fields)
        return fields[11]

    def fill_fields(self, order):
        fields = {37: f"R{next(_ids)}", 11: order[11], 17: f"X{next(_ids)}"}
        fields |= {20: 0, 150: 2} if self.version == "4.2" else {150: "F"}
        fields |= {39: 2} | {tag: order.get(tag) for tag in (1, 55, 167, 200, 205, 541, 201, 202, 54, 38)}
        return fields | {32: order[38], 31: order[44], 151: 0, 14: order[38], 6: order[44]}

    def fill(self, order, more=None):
        """Fill a routed order in full."""
        self.send("8", self.fill_fields(order) | (more or {}))

    def report_trade(self, price, size, series=SERIES, at_seconds=None, more=None):
        """Returns its id."""
        id = f"T{next(_ids)}"
        fields = {571: id, 55: series, 31: price, 32: size, 60: stamp(at_seconds or self.now()), 7101: "MM1"}
        self.send("UT", fields | (more or {}))
        return id

    def subscribe(self, name="XYZ", kind=1, entry_types="012"):
        types = [(267, len(entry_types)), *((269, each) for each in entry_types)]
        self.send("V", [(262, f"V{next(_ids)}"), (263, kind), (264, 0), *types, (146, 1), (55, name)])


def make_market(sender, receiver, series=SERIES):
    """Both open; the receiver shows 4.00 - 4.20 for 50, all of it customers', inside the sender's quote."""
    for gateway, bid, offer, customers in ((sender, "3.90", "4.40", 0), (receiver, "4.00", "4.20", 50)):
        gateway.open(series[:-15])
        gateway.quote(bid, offer, series=series, customers=customers)
        gateway.sync()
    sender.sync()
