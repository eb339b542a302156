from contextlib import AsyncExitStack, asynccontextmanager

import pytest

from tests.client.market import RULES, open_markets, session
from tests.support.hub import Hub


@pytest.fixture(scope="module")
def hub(tmp_path_factory):
    with Hub(tmp_path_factory.mktemp("hub"), rules=RULES) as hub:
        yield hub


@pytest.fixture
def pair(hub):
    """CBOE in FIX 4.2 and PHLX in 4.4, quoting a series that no other test uses."""

    @asynccontextmanager
    async def pair():
        async with AsyncExitStack() as stack:
            cboe, phlx = [await stack.enter_async_context(session(hub, id)) for id in ("CBOE", "PHLX")]
            yield cboe, phlx, await open_markets(cboe, phlx)

    return pair
