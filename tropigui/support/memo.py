"""Remembering a result for as long as it is asked of the very same objects."""

from collections.abc import Callable
from functools import wraps
from operator import is_
from typing import ParamSpec, TypeVar

_P = ParamSpec("_P")
_T = TypeVar("_T")


def last_result(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Keep a function's last result while its positional arguments are the same objects.

    Plans share their unchanged, frozen arrays, which `functools.cache` cannot hash.
    """
    last: list[tuple[tuple[object, ...], _T]] = []

    @wraps(function)
    def remembering(*arguments: _P.args, **keywords: _P.kwargs) -> _T:
        for known, result in last[:]:  # A copy, since another thread may replace the entry.
            if all(map(is_, known, arguments)):
                return result
        result = function(*arguments, **keywords)
        last[:] = [(arguments, result)]
        return result

    return remembering
