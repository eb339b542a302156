"""Hypercorn's trio connections under our own accept loop, so that no client can end or hold the server."""

import logging
import math
import socket
import ssl
from typing import Any

import trio
from hypercorn.config import Config
from hypercorn.trio.tcp_server import TCPServer
from hypercorn.trio.worker_context import WorkerContext
from hypercorn.typing import ConnectionState
from hypercorn.utils import wrap_app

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
        context.verify_mode = (
            ssl.CERT_NONE
        )  # Client certificates are for gateways; a browser would ask for one.
        context.set_alpn_protocols(["h2", "http/1.1"])
    return context


class _Connection(TCPServer):
    async def _read_data(self) -> None:
        """Hypercorn would keep a closed connection until its idle timer ran out."""
        await super()._read_data()
        await self.idle_task.stop()


async def _converse(app: Any, config: Config, stream: Any) -> None:
    """Some malformed requests stop Hypercorn's own timer, so a connection with no request also has ours."""
    running = 0
    idle = trio.move_on_after(IDLE_SECONDS)

    async def timed(*arguments: Any) -> None:
        nonlocal running
        running, idle.deadline = running + 1, math.inf
        try:
            await app(*arguments)
        finally:
            running -= 1
            if not running:
                idle.relative_deadline = IDLE_SECONDS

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
