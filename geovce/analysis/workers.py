"""Who does the independent pieces of a run: threads or processes here, or a dask cluster."""

import pickle
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import Any

from geovce.errors import InputError, Problem
from geovce.forks import can_fork, in_copies
from geovce.machine import cores
from geovce.tasks import Mapper, Progress, Workers, in_turn
from geovce.version import __version__

CONNECT_SECONDS = 10
WORKER_SECONDS = 60
MOST_THREADS = 16  # each holds a chunk in memory
LEAST_FOR_COPIES = 7  # pieces of work


def _in_order(submit: Callable[[Any], Any], items: Iterable[Any], ahead: int) -> Iterator[Any]:
    """Results in the order of the items, so that sums do not depend on who finishes first."""
    waiting: deque[Any] = deque()
    for item in items:
        waiting.append(submit(item))
        if len(waiting) > ahead:
            yield waiting.popleft().result()
    while waiting:
        yield waiting.popleft().result()


@contextmanager
def start_workers(
    scheduler: str | None = None, threads: int | None = None, progress: Progress | None = None
) -> Iterator[Workers]:
    if threads is not None and threads < 1:
        raise InputError(Problem(f"There cannot be {threads} threads.", "Ask for one or more."))
    count = threads or min(cores(), MOST_THREADS)
    local = partial(_threaded, count)
    if scheduler is None:
        yield Workers(local, local, progress, copying=partial(_copied, count))
    else:
        with _cluster(scheduler) as mapper:
            yield Workers(mapper, local, progress)


def _threaded(
    count: int, work: Callable[[Any, Any], Any], shared: Any, items: Sequence[Any]
) -> Iterator[Any]:
    """The threads end with the work, so that the process can be copied afterwards."""
    if count == 1 or len(items) == 1:
        yield from in_turn(work, shared, items)
        return
    pool = ThreadPoolExecutor(count)
    try:
        yield from _in_order(lambda item: pool.submit(work, shared, item), items, count + 1)
    finally:
        pool.shutdown(cancel_futures=True)


def _copied(
    count: int, work: Callable[[Any, Any], Any], shared: Any, items: Sequence[Any]
) -> Iterator[Any]:
    """In copies of this process, where that is possible and there is work enough; else threads."""
    if count == 1 or len(items) < LEAST_FOR_COPIES or not can_fork():
        yield from _threaded(count, work, shared, items)
        return
    yield work(shared, items[0])  # loads the compiled loops, which the copies then share
    jobs = [partial(work, shared, item) for item in items[1:]]
    yield from in_copies(jobs, min(count, len(jobs)))


def _installed_version() -> str:
    return __version__


@contextmanager
def _cluster(address: str) -> Iterator[Mapper]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            Problem("A scheduler needs dask.", "Install geovce's dask extra.")
        ) from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError):
        text = f"No dask scheduler answers at '{address}'."
        mend = "Give the address that `dask scheduler` prints, or leave the scheduler out."
        raise InputError(Problem(text, mend)) from None

    def distributed(
        work: Callable[[Any, Any], Any], shared: Any, items: Sequence[Any]
    ) -> Iterable[Any]:
        # Made by a task and not scattered, so that it can be made again for a new worker.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            common = client.submit(pickle.loads, pickle.dumps(shared), pure=False)
        ahead = 2 * max(sum(client.nthreads().values()), 1)
        return _in_order(lambda item: client.submit(work, common, item, pure=False), items, ahead)

    with client:
        _check_workers(client, address)
        yield distributed


def _check_workers(client: Any, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=WORKER_SECONDS)
    except TimeoutError:
        text = f"The scheduler at '{address}' has no workers."
        raise InputError(Problem(text, "Start some with `dask worker ADDRESS`.")) from None
    for worker, version in client.run(_installed_version, on_error="return").items():
        if version != __version__:
            text = f"The worker at {worker} does not have geovce {__version__} ({version})."
            raise InputError(Problem(text, "Install the same version on every worker."))
