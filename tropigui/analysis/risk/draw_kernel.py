"""The loop that draws every task's work for a block of runs, whatever its clock."""

from typing import Any

import numpy as np

from tropigui.support.jit import kernel

TERMS = 6
"""Of each half of a quantile function."""
_I8, _F8 = "int64[::1]", "float64[::1]"


@kernel(
    f"void(float64[:, ::1], uint32, int64, {_I8}, uint32[::1], {_F8}, {_F8}, float32[:, ::1],"
    f" uint32[::1], {_F8}, {_I8}, {_I8}, {_F8}, {_F8}, float64, float64)",
    error_model="numpy",
    fastmath={"nnan", "nsz"},
)
def draw(
    work: Any, seed: Any, first_run: int,
    nodes: Any, keys: Any, low: Any, width: Any, quantile: Any,
    risk_keys: Any, chance: Any, first_hit: Any, hit: Any, factor: Any, delay: Any,
    step: float, most: float,
) -> None:  # fmt: skip
    """Fill the rows `nodes` of `work`, whose columns are the runs from `first_run` on.

    A draw is a hash of the seed, the run and the task's or risk's key, so it needs no state and
    depends on no other. `quantile` holds polynomials in the fourth root of a tail's chance.
    Each risk multiplies the rows that it `hit`s and adds to them. Work is rounded to the `step`.
    """

    def mixed(x: Any) -> Any:
        x = np.uint32(np.uint32(x ^ (x >> np.uint32(16))) * np.uint32(0x85EBCA6B))
        x = np.uint32(np.uint32(x ^ (x >> np.uint32(13))) * np.uint32(0xC2B2AE35))
        return np.uint32(x ^ (x >> np.uint32(16)))

    lanes = work.shape[1]
    run, share = np.empty(lanes, np.uint32), np.empty(lanes, np.float32)
    for lane in range(lanes):
        run[lane] = mixed(np.uint32(mixed(np.uint32(first_run + lane)) + seed))
    per_step = 1 / step
    for k in range(len(nodes)):
        row, key, q = work[nodes[k]], keys[k], quantile[k]
        a0, a1, a2, a3, a4, a5 = q[0], q[1], q[2], q[3], q[4], q[5]
        b0, b1, b2, b3, b4, b5 = q[6], q[7], q[8], q[9], q[10], q[11]
        for lane in range(lanes):
            bits = mixed(np.uint32(run[lane] ^ key))
            t = np.float32(np.int32(bits & np.uint32(0x7FFFFFFF))) * np.float32(2.0**-31)
            t = np.sqrt(np.sqrt(t))
            below = a0 + t * (a1 + t * (a2 + t * (a3 + t * (a4 + t * a5))))
            above = b0 + t * (b1 + t * (b2 + t * (b3 + t * (b4 + t * b5))))
            share[lane] = min(
                max(below if np.int32(bits) < 0 else above, np.float32(0)), np.float32(1)
            )
        least, span = low[k], width[k]
        for lane in range(lanes):
            x = least + span * share[lane]
            row[lane] = max(np.rint(x * per_step), 1.0 * (x > 0)) * step
    for k in range(len(chance)):
        key, bound = risk_keys[k], chance[k] * 2.0**32
        for lane in range(lanes):
            share[lane] = mixed(np.uint32(run[lane] ^ key)) < bound
        for j in range(first_hit[k], first_hit[k + 1]):
            row, times, more = work[hit[j]], factor[k], delay[j]
            for lane in range(lanes):
                x = min(row[lane] * times + more, most)
                x = max(np.rint(x * per_step), 1.0 * (x > 0)) * step
                row[lane] = x if share[lane] else row[lane]
