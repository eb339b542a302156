"""A hub and four raw gateways that know only the public interface. Each test has a series to itself."""

import itertools
import json
from datetime import date, timedelta

from tests.support.gateway import stamp
from tests.support.hub import Hub

EXPIRY = date.today() + timedelta(400)
VERSIONS = {"CBOE": "4.2", "PHLX": "4.4", "AMEX": "4.2", "ISE": "4.4"}
PAIRS = [("CBOE", "PHLX"), ("PHLX", "CBOE"), ("CBOE", "AMEX"), ("PHLX", "ISE")]
_HEAD = """
[hub]
comp_id = "LINKAGE"
fix_listen = "127.0.0.1:0"
http_listen = "127.0.0.1:0"
database = "sqlite:///linkage.db"
hours = "always"

[rules]
"""
_PARTICIPANT = """
[[participants]]
id = "{name}"
fix_version = "{version}"
password = "for-test-beds"
omnibus_account = "079{number}"
firm_customer_size = 25
firm_principal_size = 10
classes = ["XYZ", "ABC"]
members = [
  {{ id = "MM1", classes = ["XYZ"], customer_agent = true, auto_execution = true }},
  {{ id = "MM2", classes = ["XYZ"], auto_execution = true }},
]
"""
_numbers = itertools.count(1)


def config(rules):
    settings = "".join(f"{name} = {value}\n" for name, value in rules.items())
    exchanges = enumerate(VERSIONS.items())
    return (
        _HEAD
        + settings
        + "".join(_PARTICIPANT.format(name=n, version=v, number=i) for i, (n, v) in exchanges)
    )


def has(message, wanted):
    """Asserts each tag's value; None means that it is absent."""
    assert {tag: message.get(tag) for tag in wanted} == {
        tag: None if value is None else str(value) for tag, value in wanted.items()
    }, message
    return message


def by_version(gateway, in_42, in_44):
    return in_42 if gateway.version == "4.2" else in_44


def refusal(gateway, type, fields):
    """Sends a message, and gives the reason of the BusinessMessageReject that names it."""
    number = gateway.send(type, fields)
    reject = gateway.expect("j", {45: number, 372: type})
    assert reject[58].isascii() and 380 in reject
    return reject[7106]


class Bed:
    def __init__(self, folder, **rules):
        self.hub = Hub(folder, config(rules)).start()
        self.gateways = {name: self.hub.gateway(name) for name in VERSIONS}
        for gateway in self.gateways.values():
            gateway.open()
        self.new_series()

    def __getitem__(self, name):
        return self.gateways[name]

    def sync(self):
        """Twice round, so that what one gateway's message caused has reached every other."""
        for _ in range(2):
            for gateway in self.gateways.values():
                gateway.sync()

    def new_series(self):
        self.strike = next(_numbers)
        self.series = f"XYZ{EXPIRY:%y%m%d}C{self.strike:05d}500"
        self.padded = f"XYZ   {self.series[3:]}"
        self.sync()

    def parts(self, gateway):
        """The series as the hub writes it for this gateway."""
        expiry = by_version(gateway, {200: f"{EXPIRY:%Y%m}", 205: EXPIRY.day}, {541: f"{EXPIRY:%Y%m%d}"})
        return {55: "XYZ", 167: "OPT", **expiry, 201: 1, 202: f"{self.strike}.50"}

    def quote(self, gateway, bid, offer, customers=0):
        gateway.quote(bid, offer, series=self.series, customers=customers)
        assert [message for message in gateway.sync() if message.type in "3j"] == []

    def market(self, sender, receiver):
        """The receiver shows 4.00 - 4.20, with 20 customer contracts a side, inside the sender's quote."""
        self.quote(self[sender], "3.90", "4.40")
        self.quote(self[receiver], "4.00", "4.20", customers=20)
        return self[sender], self[receiver]

    def order_fields(self, sender, receiver, size=20, type="A"):
        return sender.order_fields(receiver.id, "buy", size, "4.20", type, self.series)

    def route(self, sender, receiver, size=20, type="A", more=None):
        """Gives the sender's id, and the order as the receiver got it."""
        fields = self.order_fields(sender, receiver, size, type) | (more or {})
        sender.send("D", fields)
        return fields[11], receiver.expect("D", {202: f"{self.strike}.50"})

    def trade_fields(self, price="4.30", size=20):
        return {571: f"trade{next(_numbers)}", 55: self.series, 31: price, 32: size, 60: stamp(), 7101: "MM1"}

    def query(self, what, *filters):
        done = self.hub.run("query", what, *filters, "--format", "json")
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)


def cancel_fields(gateway, order, filled=0, code="4"):
    return gateway.fill_fields(order) | {150: code, 39: code, 32: None, 31: None, 14: filled}


def part_fields(gateway, order, size):
    left = int(order[38]) - size
    return gateway.fill_fields(order) | {
        150: by_version(gateway, 1, "F"),
        39: 1,
        32: size,
        14: size,
        151: left,
    }
