"""Caches that let their owner go."""

import weakref
from collections.abc import Callable
from functools import lru_cache
from types import MethodType
from typing import Any, TypeVar

T = TypeVar("T")


def method_cache(method: Callable[..., T], size: int) -> Callable[..., T]:
    """The latest results of a method, to keep in an attribute of the method's own object.

    `lru_cache(self.method)` makes a cycle, so the object's files stay open until Python's collector
    runs, which in a server is seldom. This holds the object weakly, and a hit costs the same.

    Args:
        method: A bound method with hashable arguments, whose results do not refer to its object.
        size: How many results to keep.

    Raises:
        TypeError: `method` is not bound to an object.
        ReferenceError: From the cache, if it has outlived the object.

    Example:
        >>> class Squares:
        ...     def __init__(self):
        ...         self.of = method_cache(self._of, 100)
        ...
        ...     def _of(self, number):
        ...         return number**2
        >>> squares = Squares()
        >>> squares.of(7)
        49
    """
    if not isinstance(method, MethodType):
        raise TypeError(f"{method!r} is not a bound method; use functools.lru_cache")
    find_owner, function = weakref.ref(method.__self__), method.__func__

    def call(*arguments: Any, **named: Any) -> Any:
        if (owner := find_owner()) is None:
            raise ReferenceError(f"the object of {function.__qualname__} is gone")
        return function(owner, *arguments, **named)

    return lru_cache(size)(call)
