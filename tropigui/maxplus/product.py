"""The max-plus product of checked arrays, shared out among the cores."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Self, TypeVar

import numpy as np

from tropigui.maxplus.arrays import ZERO, Array, Floats
from tropigui.maxplus.star_kernels import SMALL, accumulate, is_compiled
from tropigui.support.cores import usable_cores

Result = TypeVar("Result")

BLOCK = 64  # So many rows of the right factor stay in a core's cache.
_SHARE = 4_000_000  # Fewer additions than this do not repay waking a thread.


class Cores:
    """The threads of one computation. They start on demand and end with the `with` block."""

    def __init__(self, *, small: bool):
        self._small = small
        self._count = 1 if small else usable_cores()
        self._pool = ThreadPoolExecutor(self._count, thread_name_prefix="maxplus")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown(cancel_futures=True)

    def worth_waking(self, additions: int) -> int:
        """How many threads, this one included, should share so much work."""
        return min(self._count, 1 + additions // _SHARE)

    def run(self, jobs: Sequence[Callable[[], Result]]) -> list[Result]:
        """Do the first job on this thread and the others beside it."""
        others = [self._pool.submit(job) for job in jobs[1:]]
        return [jobs[0](), *(job.result() for job in others)]

    def accumulate(self, out: Floats, left: Floats, right: Floats) -> None:
        """out ⊕= left ⊗ right, on as many threads as that repays."""
        work = partial(accumulate, right=right, small=self._small)
        self.run([partial(work, out[rows], left[rows]) for rows in self.shares(left, right)])

    def shares(self, left: Floats, right: Floats) -> list[slice]:
        """Divide the rows of a product so that each thread has as many finite entries."""
        finite = left > ZERO
        count = self.worth_waking(int(np.count_nonzero(finite)) * right.shape[1])
        if count < 2:
            return [slice(None)]
        load = finite.sum(axis=1, dtype=np.int32).cumsum()
        cuts = np.searchsorted(load, np.arange(1, count) * load[-1] // count).tolist()
        return list(map(slice, [0, *cuts], [*cuts, None]))


def multiply(left: Array, right: Array) -> Array:
    """left ⊗ right, for two matrices."""
    out = np.full((len(left), right.shape[1]), ZERO)
    small = out.size * len(right) <= SMALL**3 and not is_compiled(out.dtype)
    right = np.require(right, requirements=["C", "W"])

    def fill(rows: slice) -> None:
        for start in range(0, len(right), BLOCK):
            inner = slice(start, start + BLOCK)
            accumulate(out[rows], left[rows, inner].copy(), right[inner], small=small)

    with Cores(small=small) as cores:
        cores.run([partial(fill, rows) for rows in cores.shares(left, right)])
    return out


def apply(matrix: Array, vector: Array) -> Array:
    """matrix ⊗ vector."""
    image: Array = (matrix + vector).max(axis=1, initial=ZERO)
    return image
