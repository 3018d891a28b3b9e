"""Compiles hot loops with numba. Importing this module imports numba, which is slow."""

import os
import sys
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from fnmatch import fnmatch
from functools import cache, cached_property, update_wrapper
from types import FunctionType, ModuleType
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core.types import unliteral
from numba.extending import register_jitable, typeof_impl

Kernel = Callable[..., Any]
Function = TypeVar("Function", bound=Kernel)
LONGEST_WAIT = 30  # s; the other process may have been suspended
_FORMULAS: set[Kernel] = set()
_IN_BULK = ContextVar("in_bulk", default=False)


@cache
def _fingerprint(module: str) -> int:
    """Changes with a module, and with those whence it imports a kernel, formula or named tuple.

    It changes with the numbers that it imports too, since numba compiles them in.
    """
    names = vars(sys.modules[module])
    checksum = zlib.crc32(names["__loader__"].get_data(names["__file__"]))
    for name, value in list(names.items()):
        if name.isupper() and isinstance(value, float | int | tuple | np.ndarray):
            with suppress(TypeError, ValueError):  # it is not made of numbers
                checksum = zlib.crc32(np.array(value, dtype=complex).tobytes(), checksum)
    used = {
        value.__module__
        for value in list(names.values())
        if isinstance(value, Compiled)
        or (isinstance(value, FunctionType) and value in _FORMULAS)
        or (isinstance(value, type) and issubclass(value, tuple))
    }
    for other in sorted(used - {module}):
        if other.startswith("geovce."):
            checksum = zlib.crc32(f"{other}{_fingerprint(other)}".encode(), checksum)
    return checksum


@contextmanager
def _taking_turns(source: str) -> Iterator[None]:
    """Wait while another process compiles from this file, since its code is then in the cache."""
    with ExitStack() as held:
        with suppress(ImportError, OSError):  # without locks, each compiles for itself
            import fcntl

            file, end = os.open(source, os.O_RDONLY), time.monotonic() + LONGEST_WAIT
            held.callback(os.close, file)
            while time.monotonic() < end:
                with suppress(BlockingIOError):
                    fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    break
                time.sleep(0.02)
        yield


class Compiled:
    """A function that is compiled on its first call, from Python or from another kernel.

    Only a call from Python needs the code that unpacks Python's objects, which takes as long to
    compile as many a function. So another kernel calls a twin that has none.
    """

    def __init__(self, function: Kernel, options: dict[str, Any]) -> None:
        update_wrapper(self, function)
        # numba names its cache after the function, and looks for changes in that file alone.
        function.__qualname__ += f"_{_fingerprint(function.__module__):08x}"
        self.py_func, self.targetoptions = function, options  # as numba's inliner names them

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return self.from_python(*arguments, **named)

    def __reduce__(self) -> str:
        return vars(self)["__qualname__"]

    @cached_property
    def from_python(self) -> Any:
        try:
            cached = numba.njit(cache=True, **self.targetoptions)(self.py_func)
        except RuntimeError:  # numba found no folder that it may write to
            return numba.njit(**self.targetoptions)(self.py_func)
        cached.compile = _taking_turns(self.py_func.__code__.co_filename)(cached.compile)
        return cached

    @cached_property
    def from_kernels(self) -> Any:
        options: Any = self.targetoptions | {"no_cpython_wrapper": True}
        twin: Any = numba.njit(**options)(self.py_func)
        typed = twin.get_call_template
        # numba would compile it again for each constant that it is called with.
        twin.get_call_template = lambda types, named: typed(tuple(map(unliteral, types)), named)
        return twin


@typeof_impl.register(Compiled)
def _type_in_a_kernel(compiled: Compiled, _: object) -> Any:
    return numba.typeof(compiled.from_kernels)


def kernel(**options: Any) -> Callable[[Kernel], Kernel]:
    """``numba.njit`` that releases the GIL, and caches its code wherever that can be written."""
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, **options}
    return lambda function: Compiled(function, options)


def bare_kernel(**options: Any) -> Callable[[Kernel], Kernel]:
    """A kernel that makes no arrays, and so can do without counting references to them.

    The counts are atomic, and cost more than the work itself in a small function with many arrays.
    """
    return kernel(_nrt=False, **options)


def formula(function: Function) -> Function:
    """A function that makes no arrays. It stays plain Python, and kernels may call it too."""
    _FORMULAS.add(function)
    return register_jitable(error_model="numpy", _nrt=False, no_cfunc_wrapper=True)(function)


@contextmanager
def in_bulk(is_large: bool = True) -> Iterator[None]:
    """Say that the work in this block is large enough to repay the kernels that small work skips.

    Results differ only by rounding.
    """
    before = _IN_BULK.set(is_large)
    try:
        yield
    finally:
        _IN_BULK.reset(before)


def is_bulk() -> bool:
    return _IN_BULK.get()


def if_bulk(compiled: Kernel) -> Kernel:
    """The kernel within ``in_bulk``, and elsewhere its own text as plain Python."""
    assert isinstance(compiled, Compiled)
    return compiled if is_bulk() else compiled.py_func


def awaits_compiling(module: ModuleType) -> bool:
    """Whether a module's kernels have a cache, and none of them is in it yet."""
    own = next(
        value
        for value in vars(module).values()
        if isinstance(value, Compiled) and value.__module__ == module.__name__
    )
    folder = own.from_python.stats.cache_path
    pattern = f"*_{_fingerprint(module.__name__):08x}-*.nbi"
    if folder is None:
        return False
    with os.scandir(folder) as files:
        return not any(fnmatch(file.name, pattern) for file in files)
