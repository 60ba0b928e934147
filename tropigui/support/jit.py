"""Kernels that Numba compiles on first need, so that a small problem never waits for it."""

import hashlib
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from tropigui.support.idle_compiler import compile_meanwhile

Function = TypeVar("Function", bound=Callable[..., Any])

_COMPILER = threading.Lock()
_SECONDS_TO_LOAD, _SECONDS_TO_IMPORT, _SECONDS_TO_COMPILE = 0.02, 0.3, 20.0
_NEVER_WAITING: set[int] = set()
KERNELS: "list[Kernel]" = []
"""Those of every module that has been imported."""
_UNREGISTERED: dict[Callable[..., Any], Callable[..., Any]] = {}


def never_wait_here() -> None:
    """Keep this thread, such as the window's, from compiling a kernel for a small problem."""
    _NEVER_WAITING.add(threading.get_ident())


class Kernel:
    """A loop over arrays that runs either compiled, without the GIL, or as plain Python.

    The signatures are explicit, so a kernel that is `ready` never compiles again. One that is
    written `in_lanes` (see `support.lanes`) runs uncompiled as NumPy, a whole row at a time.
    """

    def __init__(
        self, function: Callable[..., Any], signatures: tuple[str, ...], in_lanes: bool = False,
        **options: Any,
    ) -> None:  # fmt: skip
        self._function, self._in_lanes = function, in_lanes
        self._signatures = list(signatures)
        self._options = options
        self._compiled: Callable[..., Any] | None = None
        self._spent, self.name = 0.0, _cache_name(function)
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

        It is worth it once running without has taken as long as loading it would. If it is not
        cached, another process compiles it meanwhile. `plain` is a form in NumPy, to run in place
        of the function itself.
        """
        if self.runs_compiled(small):
            return self.compiled()(*arguments)
        began = time.thread_time()
        try:
            if plain or self._in_lanes:
                return (plain or self._function)(*arguments)
            # Indexing a memoryview yields plain numbers, which are quicker than NumPy's scalars.
            return self._function(*(a.data if isinstance(a, np.ndarray) else a for a in arguments))
        finally:
            self._spent += time.thread_time() - began

    def runs_compiled(self, small: bool) -> bool:
        """Whether the next `run` would use the machine code, and wait for it if need be."""
        if self.ready or not small:
            return True
        if self._spent < _SECONDS_TO_LOAD or threading.get_ident() in _NEVER_WAITING:
            return False
        is_loaded = any(x.ready for x in KERNELS)
        if not is_loaded and sum(x._spent for x in KERNELS) < _SECONDS_TO_IMPORT:
            return False
        if self._spent > _SECONDS_TO_COMPILE or self.is_cached:
            return True
        if self._spent > _SECONDS_TO_IMPORT:
            compile_meanwhile(self.name)
        return False

    @property
    def is_cached(self) -> bool:
        """Whether its code is on the disk. Unless `caches_in_place`, asking imports Numba."""
        with suppress(OSError, RuntimeError):  # Numba has no folder that it can write to.
            record = self._folder / f"{self.name}.sha256"
            return record.stat().st_mtime > self._edited
        return False

    @cached_property
    def _folder(self) -> Path:
        if caches_in_place():
            return Path(self._function.__code__.co_filename).parent / "__pycache__"
        return _cache_folder(self._function)

    @cached_property
    def _edited(self) -> float:
        return max(path.stat().st_mtime for path in _sources(self._function))

    def _compile(self) -> Callable[..., Any]:
        import numba.extending

        while _UNREGISTERED:
            name, form = _UNREGISTERED.popitem()
            # A subroutine allocates nothing, so it need not count references to its arrays.
            options = {"forceinline": True, "error_model": "numpy", "_nrt": False}
            numba.extending.overload(name, options, strict=False)(lambda *_, form=form: form)

        def build(cache: bool) -> Any:
            compiler = numba.njit(self._signatures, nogil=True, cache=cache, **self._options)
            return compiler(self._function)

        try:
            with _checked_cache(_cache_folder(self._function), self._function):
                compiled: Callable[..., Any] = build(cache=True)
        except Exception:  # No cache is usable. A fault of any other kind comes again.
            compiled = build(cache=False)
        return compiled


def load_cached() -> None:
    """Load each kernel that need not be compiled, for a thread that never waits for one."""
    for each in KERNELS:
        if not each.ready and each.is_cached:
            each.compiled()


def caches_in_place() -> bool:
    """Whether Numba keeps its code beside the source, and not in the user's cache folder."""
    return os.access(__file__, os.W_OK) and not os.environ.get("NUMBA_CACHE_DIR")


def _cache_folder(function: Callable[..., Any]) -> Path:
    import numba

    # Without signatures Numba loads nothing yet, but says where it would look.
    return Path(numba.njit(cache=True)(function).stats.cache_path)


def _cache_name(function: Callable[..., Any]) -> str:
    return f"{function.__module__.rpartition('.')[2]}.{function.__name__}"


def _sources(function: Callable[..., Any]) -> list[Path]:
    """The file of a function, those of the subroutines that it may call, and this one."""
    found, waiting = {Path(__file__)}, [function]
    while waiting:
        each = waiting.pop()
        if (path := Path(each.__code__.co_filename)) not in found:
            found.add(path)
            waiting += [x for x in each.__globals__.values() if hasattr(x, "is_subroutine")]
    return sorted(found)


@contextmanager
def _checked_cache(folder: Path, function: Callable[..., Any]) -> Iterator[None]:
    """Delete a function's cached code unless it and its sources are as last left.

    Numba would run it unchecked, and does not notice that a subroutine has changed.
    """
    name = _cache_name(function)
    record = folder / f"{name}.sha256"

    def files() -> list[Path]:
        return sorted(folder.glob(f"{name}-*.nb[ic]"))

    def digest() -> bytes:
        paths = [*files(), *filter(Path.exists, _sources(function))]
        return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).digest()

    recorded = record.read_bytes() if record.exists() else b""
    if recorded != digest():
        for path in files():
            path.unlink(missing_ok=True)
    yield
    with suppress(OSError):
        if recorded != (present := digest()):
            record.write_bytes(present)
        record.touch()


def kernel(*signatures: str, **options: Any) -> Callable[[Callable[..., Any]], Kernel]:
    """Make a `Kernel` of a function that calls no function of ours but a `subroutine`."""
    return lambda function: Kernel(function, signatures, **options)


def compiled_as(form: Callable[..., Any]) -> Callable[[Function], Function]:
    """Let kernels call a function, for which their machine code does `form`."""

    def register(function: Function) -> Function:
        _UNREGISTERED[function], function.__dict__["is_subroutine"] = form, True
        return function

    return register


def subroutine(function: Function) -> Function:
    """Let kernels call a function that allocates nothing. For others it stays as it is."""
    return compiled_as(function)(function)
