"""Hypercorn's trio connections under our own accept loop, so that no client can end or hold the server."""

import logging
import math
import socket
import ssl
from typing import Any

import trio
from hypercorn.config import Config
from hypercorn.protocol.h11 import H11Protocol
from hypercorn.trio.tcp_server import TCPServer
from hypercorn.trio.worker_context import WorkerContext
from hypercorn.typing import ConnectionState
from hypercorn.utils import wrap_app
from starlette.types import ASGIApp, Message

from linkage.config.model import Config as HubConfig
from linkage.config.model import allows
from linkage.config.tls import server_context
from linkage.hub.logs import log, logger

MOST_CONNECTIONS = 512
IDLE_SECONDS = 15
STALLED_READER_SECONDS = 60


def tls_context(config: HubConfig) -> ssl.SSLContext | None:
    context = server_context(config)
    if context:
        # Client certificates are for gateways; a browser would ask for one.
        context.verify_mode = ssl.CERT_NONE
        context.set_alpn_protocols(["http/1.1"])
    return context


class _Http1(H11Protocol):
    async def _check_protocol(self, event: object) -> None:
        """Stay with HTTP/1.1. A malformed upgrade to HTTP/2 would hold its connection for ever."""


class _Connection(TCPServer):
    async def _read_data(self) -> None:
        given = self.protocol
        surroundings = self.app, self.config, self.context, given.task_group, given.state
        self.protocol = _Http1(*surroundings, given.ssl, given.client, given.server, given.send)  # type: ignore[assignment]
        await super()._read_data()
        await self.idle_task.stop()  # or else a closed connection is kept until that timer runs out


async def _converse(app: ASGIApp, config: Config, stream: Any) -> None:
    """Hypercorn can be left waiting by a body that nobody reads, so the time between requests is bounded here."""
    idle = trio.move_on_after(IDLE_SECONDS)

    async def timed(scope: Any, receive: Any, send: Any) -> None:
        async def send_timed(message: Message) -> None:
            if message["type"] != "http.response.start" and not message.get("more_body"):
                idle.relative_deadline = IDLE_SECONDS
            await send(message)

        idle.deadline = math.inf
        await app(scope, receive, send_timed)

    with idle:
        await _Connection(
            wrap_app(timed, 0, "asgi"), config, WorkerContext(None), ConnectionState({}), stream
        ).run()


async def serve(app: Any, listener: trio.SocketListener, hub_config: HubConfig) -> None:
    tls = tls_context(hub_config)
    config = Config()
    config.errorlog = logger
    config.include_server_header = False
    config.keep_alive_timeout = IDLE_SECONDS - 1
    slots = trio.CapacityLimiter(MOST_CONNECTIONS)

    async def connection(plain: trio.SocketStream) -> None:
        try:
            peer = plain.socket.getpeername()[0]
            if not slots.available_tokens or not allows(hub_config.hub.http_allow, peer):
                return
            if hasattr(socket, "TCP_USER_TIMEOUT"):
                plain.setsockopt(socket.IPPROTO_TCP, socket.TCP_USER_TIMEOUT, STALLED_READER_SECONDS * 1000)
            stream = trio.SSLStream(plain, tls, server_side=True, https_compatible=True) if tls else plain
            async with slots:
                await _converse(app, config, stream)
        except Exception as error:
            log("http_dropped", logging.DEBUG, error=repr(error))

    await trio.serve_listeners(connection, [listener])
