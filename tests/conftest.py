"""Fixtures for every test."""

import io
import os
import signal
from contextlib import redirect_stdout, suppress
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# A shell's background job ignores interrupts, and so would the runs that tests cancel.
signal.signal(signal.SIGINT, signal.default_int_handler)

# Property tests are seeded: every run tries the same examples, and keeps no record of them.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=25,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of published readings and real files, which is not part of the project."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs ../shared, which is absent")
    return folder


@dataclass
class Outcome:
    code: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """Runs ``geovce ARGUMENTS`` in this process."""
    from geovce.cli import main

    def call(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Outcome(stop.value.code or 0, *capsys.readouterr())

    return call


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """A folder that ``geovce demo`` filled, with what it printed in printed.txt. Only to be read.

    The workers of pytest-xdist share it.
    """
    from geovce.cli import main

    base = tmp_path_factory.getbasetemp()
    done = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "demo"
    if not done.exists():
        folder = tmp_path_factory.mktemp("demo")
        with redirect_stdout(io.StringIO()) as printed, pytest.raises(SystemExit) as stop:
            main(["demo", str(folder)])
        assert not stop.value.code
        (folder / "printed.txt").write_text(printed.getvalue(), "utf-8")
        with suppress(OSError):  # another worker was quicker
            folder.rename(done)
    return done
