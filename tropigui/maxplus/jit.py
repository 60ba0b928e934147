"""Kernels that Numba compiles on first need, so that a small problem never waits for it."""

import threading
from collections.abc import Callable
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

        def build(cache: bool) -> Callable[..., Any]:
            jit = numba.njit(self._signatures, nogil=True, cache=cache, **self._options)
            compiled: Callable[..., Any] = jit(self._function)
            return compiled

        try:
            return build(cache=True)
        except (RuntimeError, OSError):  # Neither the package nor the user's cache is writable.
            return build(cache=False)


def kernel(*signatures: str, **options: Any) -> Callable[[Callable[..., Any]], Kernel]:
    """Make a `Kernel` of a function that calls no other function of ours."""
    return lambda function: Kernel(function, signatures, **options)
