"""The kinds of time, as types that mypy holds apart. At run time each is an int64 array.

`Ticks` and `Walls` allow arithmetic, whose result is plain `Ints`, but neither passes for the
other. `Lengths` and `Points` carry a tag, so they allow none and pass for nothing else: only the
functions of `units` and `points` take them apart.
"""

from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from numpy.typing import NBitBase

    class _OnTheWall(NBitBase): ...  # type: ignore[misc]

    class _Length(np.void): ...  # type: ignore[misc]

    class _Point(np.void): ...  # type: ignore[misc]

    Walls: TypeAlias = NDArray[np.signedinteger[_OnTheWall]]
    """Places on the time axis: milliseconds on a wall clock or, in a plan without dates, ticks."""
    Lengths: TypeAlias = NDArray[_Length]
    """Durations and lags as stated: ticks of working time, or ticks tagged as elapsed."""
    Points: TypeAlias = NDArray[_Point]
    """Times as stated: ticks from the project start, or tagged moments and whole days."""
else:
    Walls = Lengths = Points = NDArray[np.int64]

Ticks: TypeAlias = NDArray[np.int64]
"""Milliseconds of working time, on one clock."""
Ints: TypeAlias = NDArray[np.signedinteger[Any]]
"""Rows, keys, counts, and sums whose kind the code has not stated."""
Flags: TypeAlias = NDArray[np.bool_]
