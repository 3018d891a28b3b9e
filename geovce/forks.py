"""Work that holds Python's lock, done in copies of this process so that it can use more cores.

A copy starts at once and shares the memory. It is only made on Linux, and only while no other
thread runs; anywhere else the same work is done in turn.
"""

import ctypes
import os
import pickle
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import Any, BinaryIO, NoReturn, TypeVar

T = TypeVar("T")
AHEAD = 2  # results that a copy may hold unsent
_SET_PARENT_DEATH_SIGNAL = 1  # an option of prctl


def can_fork() -> bool:
    return sys.platform == "linux" and threading.active_count() == 1


@contextmanager
def aside(job: Callable[[], T]) -> Iterator[Callable[[], T]]:
    """Start a job in a copy, and give a function that waits for its result.

    If the copy fails, that function does the job itself, so any error is raised here as usual.
    A job must therefore bear being done again. The copy does not outlive the block.
    """
    with _lined_up([job]) as results:
        yield partial(next, results)


def in_copies(jobs: Sequence[Callable[[], T]], processes: int) -> Iterator[T]:
    """The result of each job, in order and as it comes, from so many copies that take turns."""
    with ExitStack() as copies:
        lines = [copies.enter_context(_lined_up(jobs[k::processes])) for k in range(processes)]
        for k in range(len(jobs)):
            yield next(lines[k % processes])


@contextmanager
def _lined_up(jobs: Sequence[Callable[[], T]]) -> Iterator[Iterator[T]]:
    """Start some jobs in one copy, and give their results. What it fails to do is done here."""

    def results(answers: BinaryIO) -> Iterator[T]:
        for done in range(len(jobs)):
            try:
                result = pickle.load(answers)
            except (EOFError, pickle.UnpicklingError):
                yield from (job() for job in jobs[done:])
                return
            yield result

    started = _start(jobs) if can_fork() else None
    if started is None:
        yield (job() for job in jobs)
        return
    copy, reading = started
    try:
        with os.fdopen(reading, "rb") as answers:
            yield results(answers)
    finally:
        with suppress(ProcessLookupError, ChildProcessError):
            os.kill(copy, signal.SIGKILL)
            os.waitpid(copy, 0)


def share_out(jobs: Sequence[Callable[[], T]], processes: int) -> list[T]:
    """The result of each job, from at most so many processes, of which this is one."""
    count = max(min(processes, len(jobs)), 1)
    shares = [partial(_in_turn, jobs[k::count]) for k in range(count)]
    results: list[Any] = [None] * len(jobs)
    with ExitStack() as copies:
        waiting: list[Callable[[], list[Any]]] = [shares[0]]
        waiting += [copies.enter_context(aside(share)) for share in shares[1:]]
        for k, wait in enumerate(waiting):
            results[k::count] = wait()
    return results


def _in_turn(jobs: Sequence[Callable[[], T]]) -> list[T]:
    return [job() for job in jobs]


def _start(jobs: Sequence[Callable[[], object]]) -> tuple[int, int] | None:
    """The copy's number, and the pipe that it answers through. None if the system refuses one."""
    parent, (reading, writing) = os.getpid(), os.pipe()
    try:
        copy = os.fork()
    except OSError:
        os.close(reading)
        os.close(writing)
        return None
    if not copy:
        _work(jobs, writing, parent)
    os.close(writing)
    return copy, reading


def _work(jobs: Sequence[Callable[[], object]], writing: int, parent: int) -> NoReturn:
    """The whole life of a copy. It dies with its parent, and runs none of its clean-up."""
    try:
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
        if os.getppid() == parent:
            with os.fdopen(writing, "wb") as answers, ThreadPoolExecutor(1) as post:
                sending: deque[Future[None]] = deque()  # so that it need not wait for its turn
                for job in jobs:
                    sending.append(post.submit(_send, answers, pickle.dumps(job())))
                    if len(sending) > AHEAD:
                        sending.popleft().result()
    finally:
        os._exit(0)


def _send(answers: BinaryIO, result: bytes) -> None:
    answers.write(result)
    answers.flush()
