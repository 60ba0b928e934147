"""Placing things along one axis, in a given order, apart, and near where each wishes to be."""

from __future__ import annotations

from typing import Any

import numpy as np

from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Ints
from tropigui.support.jit import kernel

_I, _F = "int64[::1]", "float64[::1]"


@kernel(f"void({_I}, {_I}, {_F}, {_F}, {_F})")
def _push_apart(first: Any, second: Any, gap: Any, onward: Any, back: Any) -> None:
    for k in range(len(first)):
        least = onward[first[k]] + gap[k]
        if least > onward[second[k]]:
            onward[second[k]] = least
    for k in range(len(first) - 1, -1, -1):
        most = back[second[k]] - gap[k]
        if most < back[first[k]]:
            back[first[k]] = most


def pushed_apart(
    first: Ints, second: Ints, gap: Floats, least: Floats, most: Floats
) -> tuple[Floats, Floats]:
    """The least places from `least`, and the greatest up to `most`, that keep every gap.

    Each `second` lies at least its `gap` after its `first`. The pairs are in topological order of
    `first`. The mean of two results keeps the gaps too, and shares the displacement evenly.
    """
    onward, back = np.array(least, float), np.array(most, float)
    _push_apart.run(first, second, gap, onward, back, small=True)
    return onward, back
