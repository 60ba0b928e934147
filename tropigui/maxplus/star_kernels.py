"""The inner loops of the dense product and star, each for the compiler and again in NumPy.

Up to `SMALL` rows NumPy ends sooner than Numba can be imported, so the machine code runs only once
repeated use has made it worth the wait. Both forms add the same numbers and give the same answers.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from tropigui.maxplus.arrays import ZERO, Array, Floats
from tropigui.support.jit import Kernel, kernel

SMALL = 512
_CACHE_LINE = 64


def _accumulate(out: Floats, left: Floats, right: Floats) -> None:
    inner = left.shape[1]
    for i in range(out.shape[0]):
        # Gather four finite entries at a time, so that one pass over the row serves them all.
        # A short last group repeats earlier ones, which cannot change a maximum.
        p = q = r = s = waiting = 0
        for k in range(inner):
            if left[i, k] > ZERO:
                p, q, r, s = k, p, q, r
                waiting += 1
            if waiting == 4 or (waiting > 0 and k == inner - 1):
                waiting = 0
                a, b, c, d = left[i, p], left[i, q], left[i, r], left[i, s]
                for j in range(out.shape[1]):
                    # With the old value innermost the store is plain. A masked one is slower.
                    best = max(max(out[i, j], a + right[p, j]), b + right[q, j])
                    out[i, j] = max(best, max(c + right[r, j], d + right[s, j]))


def _close(block: Floats) -> bool:
    n = block.shape[0]
    for k in range(n):
        if block[k, k] > 0:
            return False
        for i in range(n):
            via = block[i, k]
            if i != k and via > ZERO:
                for j in range(n):
                    block[i, j] = max(block[i, j], via + block[k, j])
    return True


@kernel("f8(Array(f8, 2, 'C', True), f4[:, ::1])", fastmath={"reassoc"})
def _narrow(matrix: Array, narrow: Floats) -> float:
    total = 0.0
    for i in range(matrix.shape[0]):
        size, misfits = 0, 0
        for j in range(matrix.shape[1]):
            entry = matrix[i, j]
            narrow[i, j] = entry
            finite = 0.0 if entry == ZERO else abs(entry)
            whole = int(finite if finite < 2.0**24 else 0.0)
            misfits += whole != finite
            size = whole if whole > size else size
        if misfits:
            return np.inf
        total += size
    return total


def by_type(function: Callable[..., Any], signature: str) -> dict[int, Kernel]:
    """Make one kernel for each item size, so that only the type in use is compiled."""
    flags = {"nnan", "nsz"}  # With no NaN or sign of zero to mind, max is one instruction.
    return {
        size: Kernel(function, (signature.replace("T", f"f{size}"),), fastmath=flags)
        for size in (4, 8)
    }


_ACCUMULATE = by_type(_accumulate, "void(T[:, ::1], T[:, ::1], T[:, ::1])")
_CLOSE = by_type(_close, "b1(T[:, ::1])")


def accumulate(out: Floats, left: Floats, right: Floats, *, small: bool) -> None:
    """out ⊕= left ⊗ right, for contiguous, writable matrices of one type."""
    _ACCUMULATE[out.itemsize].run(out, left, right, small=small, plain=_accumulate_in_numpy)


def is_compiled(dtype: DTypeLike) -> bool:
    return _ACCUMULATE[np.dtype(dtype).itemsize].ready


def close(block: Floats, *, small: bool) -> bool:
    """Turn I ⊕ A into A* in place (Floyd-Warshall). False if a positive cycle stops it."""
    return bool(_CLOSE[block.itemsize].run(block, small=small, plain=_close_in_numpy))


def _accumulate_in_numpy(out: Floats, left: Floats, right: Floats) -> None:
    for column, row in zip(left.T, right, strict=True):
        np.maximum(out, column[:, None] + row, out=out)


def _close_in_numpy(block: Floats) -> bool:
    for k in range(len(block)):
        if block[k, k] > 0:
            return False
        np.maximum(block, block[:, k, None] + block[k], out=block)
    return True


def narrowed(matrix: Array) -> Floats | None:
    """A float32 copy, if every sum of two simple paths is a whole number that float32 holds."""
    if len(matrix) <= SMALL:
        return None
    narrow = np.empty(matrix.shape, np.float32)
    # A simple path takes at most one entry from each row.
    longest = _narrow.compiled()(np.ascontiguousarray(matrix), narrow)
    return narrow if fits_float32(longest) else None


def fits_float32(longest: float) -> bool:
    """Whether float32 holds the sum of any two whole numbers up to this size."""
    return 2 * longest <= 2**24


def aligned(shape: tuple[int, int], dtype: DTypeLike) -> Floats:
    """An empty matrix that begins on a cache line, so that no vector load straddles two."""
    size = shape[0] * shape[1] * np.dtype(dtype).itemsize
    raw = np.empty(size + _CACHE_LINE, np.uint8)
    start = -raw.ctypes.data % _CACHE_LINE
    return raw[start : start + size].view(dtype).reshape(shape)
