"""Doing the same work on every part: here, or on a Dask cluster."""

import os
import tempfile
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

import attrs

from linkage.errors import InputError
from linkage.surveillance.audit.market import Progress, no_progress
from linkage.surveillance.audit.parts import Part

T = TypeVar("T")

CONNECT_SECONDS = 10
MOST_THREADS_A_PART = 4  # each needs memory of its own


def _in_order(futures: Iterable[Any], most_pending: int) -> Iterator[Any]:
    """Each one's result. The next is drawn, and so submitted, only when there is room."""
    pending: deque[Any] = deque()
    for future in futures:
        pending.append(future)
        if len(pending) >= most_pending:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()


def _here(work: Callable[[Part], T], parts: Sequence[Part]) -> Iterator[T]:
    """Two at a time, so that one's serial steps leave no core idle."""
    cores = os.cpu_count() or 1
    if len(parts) < 2 or cores < 2:
        yield from map(work, parts)
        return
    threads = min(cores // 2, MOST_THREADS_A_PART)
    with ThreadPoolExecutor(2) as pool:
        futures = (pool.submit(work, attrs.evolve(part, threads=threads)) for part in parts)
        yield from _in_order(futures, most_pending=3)


def _on_worker(work: Callable[[Part], T], part: Part, contents: dict[str, bytes]) -> T:
    """A part's files travel with it, so that workers need no shared disk."""
    with tempfile.TemporaryDirectory(prefix="linkage-") as folder:
        for name, content in contents.items():
            Path(folder, name).write_bytes(content)
        return work(attrs.evolve(part.moved_to(Path(folder)), threads=1))


def _on_cluster(work: Callable[[Part], T], parts: Sequence[Part], address: str) -> Iterator[T]:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install '.[dask]' in Linkage's folder") from None
    dask: Any = distributed
    try:
        with dask.Client(address, timeout=CONNECT_SECONDS, set_as_default=False) as client:
            client.wait_for_workers(1, timeout=CONNECT_SECONDS)

            def submit(part: Part) -> Any:
                contents = {path.name: path.read_bytes() for path in part.paths}
                [sent] = client.scatter([contents], hash=False)
                return client.submit(_on_worker, work, part, sent, pure=False)

            yield from _in_order(map(submit, parts), most_pending=2 * sum(client.nthreads().values()))
    except (OSError, ValueError, ImportError, dask.KilledWorker, CancelledError) as error:
        raise InputError(f"--scheduler {address}: {error}") from None


def map_parts(
    work: Callable[[Part], T],
    parts: Sequence[Part],
    scheduler: str | None = None,
    progress: Progress = no_progress,
) -> Iterator[tuple[Part, T]]:
    """Each part with its result, in order. For a cluster, `work` and its result must pickle."""
    progress("Working", 0)
    results = _on_cluster(work, parts, scheduler) if scheduler else _here(work, parts)
    for index, result in enumerate(results):
        progress("Working", (index + 1) / len(parts))
        yield parts[index], result
