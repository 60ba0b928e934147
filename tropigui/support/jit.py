"""Kernels that Numba compiles on first need, so that a small problem never waits for it."""

import hashlib
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np

_COMPILER = threading.Lock()


class Kernel:
    """A loop over arrays that runs either compiled, without the GIL, or as plain Python.

    The signatures are explicit, so a kernel that is `ready` never compiles again.
    """

    def __init__(self, function: Callable[..., Any], signatures: tuple[str, ...], **options: Any):
        self._function = function
        self._signatures = list(signatures)
        self._options = options
        self._compiled: Callable[..., Any] | None = None

    @property
    def ready(self) -> bool:
        return self._compiled is not None

    def compiled(self) -> Callable[..., Any]:
        """The machine code, from the disk cache if possible. The first call can take seconds."""
        if self._compiled is None:
            with _COMPILER:
                self._compiled = self._compiled or self._compile()
        return self._compiled

    def run(self, *arguments: Any, small: bool) -> Any:
        """Run compiled, unless the problem is `small` and the code is not at hand yet."""
        if self.ready or not small:
            return self.compiled()(*arguments)
        # Indexing a memoryview yields plain numbers, which are quicker than NumPy's scalars.
        return self._function(*(a.data if isinstance(a, np.ndarray) else a for a in arguments))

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


@contextmanager
def _checked_cache(folder: Path, function: Callable[..., Any]) -> Iterator[None]:
    """Delete a function's cached code unless it is as last left: Numba would run it unchecked."""
    name = f"{function.__module__.rpartition('.')[2]}.{function.__name__}"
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
