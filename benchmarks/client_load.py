"""The public client as the load: one sends orders and awaits each outcome, and another fills them."""

import multiprocessing
import tempfile
import time
from itertools import count

import trio

from benchmarks import targets
from benchmarks.load import EXPIRY, PASSWORD, class_name
from linkage.client import Quote, connect
from tests.support.hub import Hub

SERIES = f"{class_name(0)}{EXPIRY:%y%m%d}C00001000"


def _connect(address, name):
    return connect(address, name, account=name, member="MM1", password=PASSWORD, version="4.4")


async def _open(client, offer):
    await client.set_status(class_name(0), "open")
    await client.quote(Quote(SERIES, "3.90", 50, offer, 50))


async def _fill(address, quoting):
    async with _connect(address, "G1") as client:
        await _open(client, "4.20")
        quoting.set()
        async for order in client.orders:
            await client.fill(order, wait=False)


async def _send(address, in_flight, seconds):
    async def keep_sending():
        while time.perf_counter() < started + seconds:
            customer_order = f"C{next(numbers)}"
            outcome = await client.send_customer_order(
                "buy", 10, SERIES, "4.20", to="G1", customer_order=customer_order
            )
            assert outcome.filled == 10

    async with _connect(address, "G0") as client:
        await _open(client, "4.40")
        numbers, started, cpu = count(), time.perf_counter(), time.process_time()
        async with trio.open_nursery() as nursery:
            for _ in range(in_flight):
                nursery.start_soon(keep_sending)
        orders = next(numbers)
        return orders / (time.perf_counter() - started), (time.process_time() - cpu) / orders


def run(in_flight, seconds):
    """The round trips a second, and the seconds of CPU that the sending client spent on each."""
    with (
        tempfile.TemporaryDirectory(prefix="linkage-") as folder,
        Hub(folder, targets.config_text(2, 1, "sqlite:///linkage.db")) as hub,
    ):
        targets.wait_for_http(hub)
        address, quoting = "{}:{}".format(*hub.fix_address), multiprocessing.Event()
        filler = multiprocessing.Process(target=trio.run, args=(_fill, address, quoting))
        filler.start()
        try:
            assert quoting.wait(30)
            return trio.run(_send, address, in_flight, seconds)
        finally:
            filler.kill()
            filler.join()
