"""One core's life on real sockets: from a recovery until it stops or fails."""

import socket
import ssl
from typing import Protocol

import trio

from linkage.hub.core import Core
from linkage.hub.runtime.network import FixPort
from linkage.hub.runtime.sync_thread import SyncThread
from linkage.hub.sessions.acceptor import PendingLogon
from linkage.hub.telemetry import Telemetry
from linkage.market.calendar import SECOND_NS
from linkage.rules.model.internal_facts import LookupResult
from linkage.rules.model.outputs import LookupRequest

# A pass through trio costs as much as an order. So a busy router waits for its sockets itself, and gives
# the other tasks their turn only this often.
_YIELD_EVERY_NS = SECOND_NS // 50
_SPIN_NS = 250_000
_LINGER_SECONDS = 0.001


class SlowWork(Protocol):
    """What routing must not wait for."""

    async def look_up(self, request: LookupRequest) -> LookupResult: ...
    async def check_password(self, pending: PendingLogon) -> str | None: ...


class EventLoop:
    def __init__(
        self,
        core: Core,
        listener: socket.socket,
        tls: ssl.SSLContext | None,
        workers: SlowWork,
        telemetry: Telemetry,
    ) -> None:
        self.core = core
        self.network = FixPort(listener, core, tls, telemetry)
        self.ended = False
        self._workers = workers
        self._clock = core.clock
        self._sync_thread = SyncThread()
        self._woken = False
        self._sleep = trio.CancelScope()

    def wake(self) -> None:
        """Make the loop turn at once, because another task has given the core work."""
        self._woken = True
        self._sleep.cancel()

    async def run(self) -> Exception | None:
        """Turn until the core stops or fails. Return the exception if it failed."""
        async with trio.open_nursery() as nursery:
            try:
                await self._turn_until_stopped(nursery)
            except Exception as error:
                return error
            finally:
                self.ended = True
                self.core.abandon()
                self.network.close()
                self._sync_thread.close()
                nursery.cancel_scope.cancel()
        return None

    async def _turn_until_stopped(self, nursery: trio.Nursery) -> None:
        core, network, clock = self.core, self.network, self._clock
        yielded_ns = clock()
        while not core.stopped:
            now_ns = clock()
            if now_ns >= yielded_ns + _YIELD_EVERY_NS and core.is_committed:
                await trio.lowlevel.checkpoint()
                yielded_ns = now_ns
            due = self._woken or now_ns >= core.wake_ns or not core.is_committed
            if not (network.poll(0) or due or self._linger(now_ns)):
                with trio.move_on_after(max(0, core.wake_ns - clock()) / SECOND_NS) as self._sleep:
                    await trio.lowlevel.wait_readable(network)
                yielded_ns = clock()
                network.poll(0)
            self._woken = False
            core.turn(self._sync_thread if now_ns < yielded_ns + _YIELD_EVERY_NS else None)
            network.update()
            for request in core.take_lookups():
                nursery.start_soon(self._look_up, request)
            for pending in core.acceptor.take_checks():
                nursery.start_soon(self._check, pending)

    def _linger(self, now_ns: int) -> bool:
        """Poll briefly, and return whether input came. An answer often does, and a sleep would delay it."""
        while self._clock() < now_ns + _SPIN_NS:
            if self.network.poll(0):
                return True
        return self.network.poll(_LINGER_SECONDS)

    async def _look_up(self, request: LookupRequest) -> None:
        self.core.answer_lookup(await self._workers.look_up(request))
        self.wake()

    async def _check(self, pending: PendingLogon) -> None:
        self.core.acceptor.checked(pending, await self._workers.check_password(pending))
        self.wake()
