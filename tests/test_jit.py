"""Kernels, and the rehearsal that compiles them ahead."""

import importlib.util
import pickle
import sys

import pytest

from geovce import jit
from geovce.analysis.rehearsal import rehearse

SOURCE = """
from geovce.jit import kernel

@kernel()
def scaled(x, by):
    return x * by

@kernel()
def both(x):
    return scaled(x, 2) + scaled(x, 3)
"""


@pytest.fixture
def module(tmp_path, monkeypatch):
    (path := tmp_path / "made_up.py").write_text(SOURCE)
    spec = importlib.util.spec_from_file_location("made_up", path)
    monkeypatch.setitem(sys.modules, "made_up", made := importlib.util.module_from_spec(spec))
    spec.loader.exec_module(made)
    return made


def test_a_kernel_is_compiled_once_for_kernels_and_cached_for_python(module):
    assert jit.awaits_compiling(module)
    assert module.both(1.5) == 7.5
    assert len(module.scaled.from_kernels.signatures) == 1
    assert module.scaled(1.5, 2) == 3
    assert not jit.awaits_compiling(module)
    assert pickle.loads(pickle.dumps(module.both)) is module.both


def test_a_process_that_holds_the_turn_too_long_is_not_waited_for(module, monkeypatch):
    monkeypatch.setattr(jit, "LONGEST_WAIT", 0.05)
    with jit._taking_turns(module.__file__):
        assert module.scaled(2, 2) == 4


def test_the_rehearsal_reaches_the_risk():
    """Nobody would see it fail in its copy of the process."""
    (risk,) = rehearse().values()
    assert risk.raster.max() > 0 and risk.layers["buildings"].exceedance.max() > 0
