"""What counts as a max-plus array, and how far its floats are trusted."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Floats = NDArray[np.floating]

ZERO = -np.inf
TOLERANCE = 1e-12  # The relative doubt about an entry that is not a whole number.
LARGEST = 1e300  # Leaves room for sums, so that +inf and NaN never arise.


def as_floats(value: ArrayLike, name: str) -> Array:
    """`value` as float64, with unchecked entries. It may be the caller's own array."""
    try:
        if np.ma.is_masked(value):
            raise TypeError("it has masked entries; fill them with -inf")
        array = np.asarray(value)
        if array.dtype.kind not in "iufO":
            raise TypeError(f"its type is {array.dtype}")
        return array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be a rectangular array of real numbers: {error}") from None


def check_entries(array: Array, name: str, infinity: float = ZERO) -> Array:
    """Refuse NaN, huge numbers and the infinity that has no meaning here."""
    allowed = (array == infinity) | (np.abs(array) <= LARGEST)
    if not allowed.all():
        place = np.argwhere(~allowed)[0].tolist()
        raise ValueError(
            f"{name}{place} is {array[tuple(place)]}, "
            f"but must be {infinity} or a number within ±{LARGEST}"
        )
    return array


def as_array(value: ArrayLike, name: str) -> Array:
    array = as_floats(value, name)
    if array.ndim not in (1, 2):
        raise ValueError(f"{name} must be a vector or a matrix, but has shape {array.shape}")
    return check_entries(array, name)


def square_floats(value: ArrayLike, name: str) -> Array:
    """A square matrix with unchecked entries."""
    array = as_floats(value, name)
    if array.shape == (0,):  # A list has no other way to spell the empty matrix.
        return array.reshape(0, 0)
    if array.ndim != 2 or array.shape[0] != array.shape[1]:
        raise ValueError(f"{name} must be a square matrix, but has shape {array.shape}")
    return array


def as_square(value: ArrayLike, name: str) -> Array:
    return check_entries(square_floats(value, name), name)


def as_vector(value: ArrayLike, name: str, n: int, infinity: float = ZERO) -> Array:
    array = as_floats(value, name)
    if array.shape != (n,):
        raise ValueError(f"{name} must have shape {(n,)}, but has shape {array.shape}")
    return check_entries(array, name, infinity)


def is_whole(array: Array) -> NDArray[np.bool_]:
    """Which entries are taken as exact: whole numbers and infinities."""
    whole: NDArray[np.bool_] = np.rint(array) == array
    return whole


def magnitude(array: Array) -> float:
    """The largest finite entry by absolute value."""
    return float(np.abs(array).max(where=np.isfinite(array), initial=0))
