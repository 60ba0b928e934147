"""Words in which one loop is both machine code on numbers and NumPy on whole rows.

Compiled, `for lane in lanes(0, n)` visits each index. Uncompiled it visits one slice, and
`row[lane]` is an array. So the body uses arithmetic, NumPy's ufuncs and these words, but no `if`.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from tropigui.support.jit import compiled_as


# Unsigned, since the test for a negative index would keep the loop from being vectorised.
@compiled_as(lambda begin, end: range(np.uint64(begin), np.uint64(end)))
def lanes(begin: int, end: int) -> Iterable[Any]:
    return (slice(begin, end),)


@compiled_as(lambda flags: flags)
def some(flags: Any) -> bool:
    """Whether a flag is set in any lane."""
    return flags is True or (flags is not False and bool(np.count_nonzero(flags)))


@compiled_as(lambda flags, chosen, other: chosen if flags else other)
def pick(flags: Any, chosen: Any, other: Any) -> Any:
    return np.where(flags, chosen, other)


@compiled_as(lambda values: values)
def lowest(values: Any) -> Any:
    return values.min()


@compiled_as(lambda values: values)
def highest(values: Any) -> Any:
    return values.max()


@compiled_as(lambda: True)
def is_compiled() -> bool:
    return False
