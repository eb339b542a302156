"""Hypercorn's trio connections under our own accept loop, so that no client can end or hold the server."""

import logging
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
STALLED_READER_SECONDS = 60


def tls_context(config: HubConfig) -> ssl.SSLContext | None:
    context = server_context(config)
    if context:
        context.verify_mode = (
            ssl.CERT_NONE
        )  # Client certificates are for gateways; a browser would ask for one.
        context.set_alpn_protocols(["h2", "http/1.1"])
    return context


async def serve(app: Any, listener: trio.SocketListener, hub_config: HubConfig) -> None:
    tls = tls_context(hub_config)
    config = Config()
    config.errorlog = logger
    config.include_server_header = False
    config.ssl_handshake_timeout = 10
    wrapped, context = wrap_app(app, 0, "asgi"), WorkerContext(None)
    slots = trio.CapacityLimiter(MOST_CONNECTIONS)

    async def connection(plain: trio.SocketStream) -> None:
        try:
            peer = plain.socket.getpeername()[0]
            if not slots.available_tokens or not allows(hub_config.hub.http_allow, peer):
                return
            if hasattr(socket, "TCP_USER_TIMEOUT"):
                plain.setsockopt(socket.IPPROTO_TCP, socket.TCP_USER_TIMEOUT, STALLED_READER_SECONDS * 1000)
            stream: Any = plain
            if tls:
                stream = trio.SSLStream(plain, tls, server_side=True, https_compatible=True)
            async with slots:
                await TCPServer(wrapped, config, context, ConnectionState({}), stream).run()
        except Exception as error:
            log("http_dropped", logging.WARNING, error=repr(error))

    await trio.serve_listeners(connection, [listener])
