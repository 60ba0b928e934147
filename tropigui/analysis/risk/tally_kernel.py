"""The loop that adds a block of runs to the counts, so that no run need be kept."""

from typing import Any

import numpy as np

from tropigui.support.jit import kernel

_ROWS, _I8 = "float64[:, ::1]", "int64[::1]"


@kernel(
    f"void({_ROWS}, {_ROWS}, uint8[:, ::1], uint8[::1], int64, {_I8}, {_ROWS}, {_ROWS},"
    f" {_I8}, int32[:, ::1], {_ROWS})",
    error_model="numpy",
    fastmath={"nnan", "nsz"},
)
def tally(
    work: Any, time: Any, drives: Any, late: Any, lanes: int, nodes: Any, upper: Any, bracket: Any,
    driving: Any, counts: Any, greatest: Any,
) -> None:  # fmt: skip
    """Count the first `lanes` runs for the tasks at `nodes`, and mark the runs that are `late`.

    A finish within its task's `bracket` is counted in a bin, which keeps its `greatest` too. The
    last of `counts` is for those below. Most lie outside, and are passed eight at a time.
    """
    bins = greatest.shape[1]
    flags = np.zeros((lanes + 7) // 8 * 8, np.uint8)
    eights = flags.view(np.uint64)
    picked = np.empty(len(flags), np.uint64)
    for k in range(len(nodes)):
        start, own, its = time[nodes[k]], work[nodes[k]], drives[nodes[k]]
        low, high, by_start, by_finish = bracket[0, k], bracket[1, k], upper[0, k], upper[1, k]
        below, drove = np.int32(0), np.int32(0)
        for lane in range(lanes):
            finish = start[lane] + own[lane]
            below = np.int32(below + (finish <= low))
            drove = np.int32(drove + its[lane])
            flags[lane] = (finish > low) & (finish < high)
        if min(by_start, by_finish) < np.inf:
            for lane in range(lanes):
                late[lane] |= (start[lane] > by_start) | (start[lane] + own[lane] > by_finish)
        counts[k, bins] += below
        driving[k] += drove
        count = np.uint64(0)
        for eight in range(len(eights)):
            if eights[eight]:
                for lane in range(8 * eight, 8 * eight + 8):
                    picked[count] = lane
                    count += np.uint64(flags[np.uint64(lane)])
        per_tick, tallies, tops = (bins - 1e-6) / max(high - low, 1), counts[k], greatest[k]
        for place in range(count):
            finish = start[picked[place]] + own[picked[place]]
            slot = np.uint64(np.int64((finish - low) * per_tick))
            tallies[slot] += 1
            tops[slot] = max(tops[slot], finish)


def tally_in_numpy(
    work: Any, time: Any, drives: Any, late: Any, lanes: int, nodes: Any, upper: Any, bracket: Any,
    driving: Any, counts: Any, greatest: Any,
) -> None:  # fmt: skip
    """Do as `tally` does, for when it is not compiled."""
    bins = greatest.shape[1]
    for k, node in enumerate(nodes):
        start, (low, high) = time[node, :lanes], bracket[:, k]
        finish = start + work[node, :lanes]
        late[:lanes] |= (start > upper[0, k]) | (finish > upper[1, k])
        counts[k, bins] += np.count_nonzero(finish <= low)
        driving[k] += np.count_nonzero(drives[node, :lanes])
        inside = finish[(finish > low) & (finish < high)]
        slots = ((inside - low) * ((bins - 1e-6) / max(high - low, 1))).astype(np.int64)
        np.add.at(counts[k], slots, 1)
        np.maximum.at(greatest[k], slots, inside)
