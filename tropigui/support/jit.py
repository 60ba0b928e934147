"""Kernels that Numba compiles on first need, so that a small problem never waits for it."""

import hashlib
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

_COMPILER = threading.Lock()
_SECONDS_TO_LOAD, _SECONDS_TO_COMPILE = 0.3, 3.0
_NEVER_WAITING: set[int] = set()
KERNELS: "list[Kernel]" = []
"""Those of every module that has been imported."""


def never_wait_here() -> None:
    """Keep this thread, such as the window's, from compiling a kernel for a small problem."""
    _NEVER_WAITING.add(threading.get_ident())


class Kernel:
    """A loop over arrays that runs either compiled, without the GIL, or as plain Python.

    The signatures are explicit, so a kernel that is `ready` never compiles again.
    """

    def __init__(self, function: Callable[..., Any], signatures: tuple[str, ...], **options: Any):
        self._function = function
        self._signatures = list(signatures)
        self._options = options
        self._compiled: Callable[..., Any] | None = None
        self._spent = 0.0
        KERNELS.append(self)

    @property
    def ready(self) -> bool:
        return self._compiled is not None

    def compiled(self) -> Callable[..., Any]:
        """The machine code, from the disk cache if possible. The first call can take seconds."""
        if self._compiled is None:
            with _COMPILER:
                self._compiled = self._compiled or self._compile()
        return self._compiled

    def run(self, *arguments: Any, small: bool, plain: Callable[..., Any] | None = None) -> Any:
        """Run compiled, unless the problem is `small` and the code is not worth the wait yet.

        It is worth it once running without has taken as long as getting it would. `plain` is a
        form in NumPy, to run in place of the function itself.
        """
        if self.ready or not small or self._is_overdue():
            return self.compiled()(*arguments)
        began = time.thread_time()
        try:
            if plain:
                return plain(*arguments)
            # Indexing a memoryview yields plain numbers, which are quicker than NumPy's scalars.
            return self._function(*(a.data if isinstance(a, np.ndarray) else a for a in arguments))
        finally:
            self._spent += time.thread_time() - began

    def _is_overdue(self) -> bool:
        if self._spent < _SECONDS_TO_LOAD or threading.get_ident() in _NEVER_WAITING:
            return False
        return self._spent > _SECONDS_TO_COMPILE or self.is_cached

    @cached_property
    def is_cached(self) -> bool:
        """Whether its code lies cached beside the source. To look elsewhere takes Numba."""
        source = Path(self._function.__code__.co_filename)
        records = source.parent.glob(f"__pycache__/{_cache_name(self._function)}.sha256")
        return any(source.exists() and x.stat().st_mtime > source.stat().st_mtime for x in records)

    def _compile(self) -> Callable[..., Any]:
        import numba

        def build(*signatures: list[str], cache: bool) -> Any:
            return numba.njit(*signatures, nogil=True, cache=cache, **self._options)(self._function)

        try:
            # Without signatures Numba loads nothing yet, but says where it would look.
            folder = Path(build(cache=True).stats.cache_path)
            with _checked_cache(folder, self._function):
                compiled: Callable[..., Any] = build(self._signatures, cache=True)
        except Exception:  # No cache is usable. A fault of any other kind comes again.
            compiled = build(self._signatures, cache=False)
        return compiled


def _cache_name(function: Callable[..., Any]) -> str:
    return f"{function.__module__.rpartition('.')[2]}.{function.__name__}"


@contextmanager
def _checked_cache(folder: Path, function: Callable[..., Any]) -> Iterator[None]:
    """Delete a function's cached code unless it is as last left: Numba would run it unchecked."""
    name = _cache_name(function)
    record = folder / f"{name}.sha256"

    def files() -> list[Path]:
        return sorted(folder.glob(f"{name}-*.nb[ic]"))

    def digest() -> bytes:
        return hashlib.sha256(b"".join(path.read_bytes() for path in files())).digest()

    recorded = record.read_bytes() if record.exists() else b""
    if recorded != digest():
        for path in files():
            path.unlink(missing_ok=True)
    yield
    with suppress(OSError):
        if recorded != (present := digest()):
            record.write_bytes(present)


def kernel(*signatures: str, **options: Any) -> Callable[[Callable[..., Any]], Kernel]:
    """Make a `Kernel` of a function that calls no other function of ours."""
    return lambda function: Kernel(function, signatures, **options)
