"""The quantiles of beta-PERT distributions, as short polynomials.

A polynomial is worked out for many runs at once, where a table needs a look-up for each. It is in
the fourth root of a tail's chance, in which the tails are nearly straight.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from tropigui.analysis.risk.draw_kernel import TERMS
from tropigui.plan.model.columns import Floats

_SHAPES = 32
_WEIGHT = 4
"""The λ of beta-PERT: how many times the likely duration counts in the mean."""


def quantile_terms(modes: Floats) -> NDArray[np.float32]:
    """Return, for each mode from 0 to 1, the terms of the lower half and then of the upper."""
    place = modes * _SHAPES
    below = np.minimum(place.astype(np.int64), _SHAPES - 1)
    share = (place - below)[:, None]
    return np.asarray(_fitted()[below] * (1 - share) + _fitted()[below + 1] * share, np.float32)


@cache
def _fitted() -> Floats:
    """The terms for evenly spaced modes. An upper half is the mirrored shape's lower half."""
    edges, roots = np.linspace(0, 1, 1001) ** 2, np.linspace(0.1, 1, 40)
    middles, modes = (edges[1:] + edges[:-1]) / 2, np.linspace(0, _WEIGHT, _SHAPES + 1)[:, None]
    mass = (middles**modes * (1 - middles) ** (_WEIGHT - modes) * np.diff(edges)).cumsum(axis=1)
    values = np.array([np.interp(roots**4 / 2, np.r_[0, x / x[-1]], edges) for x in mass])
    lower = np.polynomial.polynomial.polyfit(roots, values.T, TERMS - 1, w=roots).T
    return np.hstack([lower, np.eye(1, TERMS) - lower[::-1]])
