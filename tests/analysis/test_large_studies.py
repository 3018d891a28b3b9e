"""What only a large study does, made to happen in a small one: it changes no result."""

import mmap
import sys

import numpy as np
import pytest

import geovce
from geovce import forks, spill
from geovce.analysis import workers
from geovce.analysis.run import analyse
from geovce.effects import cloud_area, receptors
from geovce.errors import InputError
from geovce.events import tree
from geovce.sources import contenders
from tests.analysis.test_invariance import assert_same


@pytest.fixture(scope="module")
def plain(example):
    return geovce.run(example, threads=1)


def test_tables_on_disk_and_sifted_waves_give_the_same_results(example, plain, monkeypatch):
    monkeypatch.setattr(spill, "MOST_HELD", 100)
    monkeypatch.setattr(spill, "ROWS_AT_ONCE", 170)
    monkeypatch.setattr(tree, "MANY_WAVES", 10)
    monkeypatch.setattr(receptors, "MANY_WAVES", 10)
    monkeypatch.setattr(contenders, "WAVES_AT_ONCE", 200)
    monkeypatch.setattr(cloud_area, "MANY", 10)
    large = geovce.run(example)
    grown = large.threats.tree
    ((model, sources),) = grown.sources.items()
    assert isinstance(sources.energy.base.obj, mmap.mmap)
    assert len(grown.contenders[model]) < len(grown.distinct[model])
    assert_same(plain, large)


@pytest.mark.skipif(sys.platform != "linux", reason="copies are made only on Linux")
def test_copies_of_the_process_give_the_same_results(example, plain, monkeypatch):
    monkeypatch.setattr(workers, "LEAST_FOR_COPIES", 2)
    for module in (workers, forks):  # whatever threads other tests have left
        monkeypatch.setattr(module, "can_fork", lambda: True)
    assert_same(plain, analyse(example, threads=2, chunk=1))


def test_a_full_disk_is_named_with_its_mend(monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    column = spill.Spilled(np.zeros(3))
    monkeypatch.setattr(column._file, "write", full)
    with pytest.raises(InputError, match=r"(?s)No space left.*TMPDIR"):
        column.add(np.zeros(3))
