"""Work in copies of the process."""

import os
import sys
import threading
import time
from functools import partial

import psutil
import pytest

from geovce import forks


@pytest.fixture
def forking(monkeypatch):
    """Whatever threads other tests have left."""
    if sys.platform != "linux":
        pytest.skip("copies are made only on Linux")
    monkeypatch.setattr(forks, "can_fork", lambda: True)


def test_results_come_in_order_from_several_processes(forking):
    jobs = [partial(lambda k: (k, os.getpid(), "x" * 100_000), k) for k in range(7)]
    numbers, makers, _ = zip(*forks.share_out(jobs, 3), strict=True)
    assert numbers == tuple(range(7)) and len(set(makers)) == 3
    assert forks.share_out([], 3) == []


def test_an_error_in_a_copy_is_raised_here(forking):
    with pytest.raises(ZeroDivisionError):
        forks.share_out([int, lambda: 1 / 0], 2)


def test_the_work_of_a_copy_that_dies_is_done_here(forking):
    here = os.getpid()
    assert forks.share_out([int, lambda: os.getpid() == here or os._exit(9)], 2) == [0, True]


def test_a_copy_does_not_outlive_an_error(forking):
    before = set(psutil.Process().children())
    with pytest.raises(ZeroDivisionError):
        forks.share_out([lambda: 1 / 0, partial(time.sleep, 60)], 2)
    assert set(psutil.Process().children()) <= before


def test_no_copy_is_made_beside_a_thread():
    done = threading.Event()
    (thread := threading.Thread(target=done.wait)).start()
    makers = forks.share_out([os.getpid, os.getpid], 2)
    done.set()
    thread.join()
    assert makers == [os.getpid()] * 2


def test_copies_that_take_turns_give_their_results_in_order(forking):
    jobs = [partial(lambda k: (k, os.getpid(), "x" * 100_000), k) for k in range(9)]
    numbers, makers, _ = zip(*forks.in_copies(jobs, 2), strict=True)
    assert numbers == tuple(range(9)) and len(set(makers) - {os.getpid()}) == 2


def test_what_a_dying_copy_left_undone_is_done_here(forking):
    here = os.getpid()

    def job(k):
        return k if k != 3 or os.getpid() == here else os._exit(9)

    assert list(forks.in_copies([partial(job, k) for k in range(7)], 2)) == list(range(7))
