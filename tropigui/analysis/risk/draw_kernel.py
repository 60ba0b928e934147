"""The loop that draws every task's work for a block of runs, whatever its clock."""

from typing import Any

import numpy as np

from tropigui.support.jit import kernel, subroutine
from tropigui.support.lanes import lanes, pick

TERMS = 6
"""Of each half of a quantile function."""
_I8, _F8, _U4 = "int64[::1]", "float64[::1]", "uint32[::1]"


@subroutine
def mixed(x: Any) -> Any:
    """Hash 32 bits."""
    x = np.uint32(np.uint32(x ^ (x >> np.uint32(16))) * np.uint32(0x85EBCA6B))
    x = np.uint32(np.uint32(x ^ (x >> np.uint32(13))) * np.uint32(0xC2B2AE35))
    return np.uint32(x ^ (x >> np.uint32(16)))


@subroutine
def _rounded(work: Any, step: float) -> Any:
    return np.maximum(np.rint(work * (1 / step)), 1.0 * (work > 0)) * step


@kernel(
    f"void(float64[:, ::1], {_U4}, int64, int64, {_I8}, {_U4}, {_F8}, {_F8}, float32[:, ::1],"
    f" {_U4}, {_F8}, {_I8}, {_I8}, {_F8}, {_F8}, float64, float64)",
    in_lanes=True,
    error_model="numpy",
    fastmath={"nnan", "nsz"},
)
def draw(
    work: Any, run: Any, first: int, end: int,
    nodes: Any, keys: Any, low: Any, width: Any, quantile: Any,
    risk_keys: Any, chance: Any, first_hit: Any, hit: Any, factor: Any, delay: Any,
    step: float, most: float,
) -> None:  # fmt: skip
    """Fill the rows `nodes[first:end]` of `work`, which has a column for each `run`'s hash.

    A draw is a hash of the run's and the task's or risk's key, so it needs no state and depends
    on no other. `quantile` holds polynomials in the fourth root of a tail's chance. Each risk
    multiplies the rows that it `hit`s and adds to them. Work is rounded to the `step`.
    """
    runs = len(run)
    share = np.empty(runs, np.float32)
    for k in range(first, end):
        row, key, q = work[nodes[k]], keys[k], quantile[k]
        a0, a1, a2, a3, a4, a5 = q[0], q[1], q[2], q[3], q[4], q[5]
        b0, b1, b2, b3, b4, b5 = q[6], q[7], q[8], q[9], q[10], q[11]
        for lane in lanes(0, runs):
            bits = mixed(np.uint32(run[lane] ^ key))
            t = np.float32(np.int32(bits & np.uint32(0x7FFFFFFF))) * np.float32(2.0**-31)
            t = np.sqrt(np.sqrt(t))
            below = a0 + t * (a1 + t * (a2 + t * (a3 + t * (a4 + t * a5))))
            above = b0 + t * (b1 + t * (b2 + t * (b3 + t * (b4 + t * b5))))
            drawn = pick(np.int32(bits) < 0, below, above)
            share[lane] = np.minimum(np.maximum(drawn, np.float32(0)), np.float32(1))
        least, span = low[k], width[k]
        for lane in lanes(0, runs):
            row[lane] = _rounded(least + span * share[lane], step)
    for k in range(len(chance)):
        key, bound = risk_keys[k], chance[k] * 2.0**32
        for lane in lanes(0, runs):
            share[lane] = mixed(np.uint32(run[lane] ^ key)) < bound
        for j in range(first_hit[k], first_hit[k + 1]):
            if nodes[first] <= hit[j] <= nodes[end - 1]:
                row, times, more = work[hit[j]], factor[k], delay[j]
                for lane in lanes(0, runs):
                    struck = _rounded(np.minimum(row[lane] * times + more, most), step)
                    row[lane] = pick(share[lane] > 0, struck, row[lane])
