"""Caches that are bounded, and let their owner go."""

import threading
import weakref
from collections.abc import Callable, Hashable
from functools import lru_cache
from types import MethodType
from typing import Any, TypeVar

T = TypeVar("T")
A = TypeVar("A", bound=tuple[Any, ...])
_ENTRY_BYTES = 500  # a key, a tuple and the arrays' headers, so that empty results count too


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


def array_cache(function: Callable[..., A], most_bytes: int) -> Callable[..., A]:
    """The latest results of a function that returns arrays, whose sizes grow with the index.

    Args:
        function: It takes hashable arguments by position, and returns a tuple of numpy arrays.
            A bound method's object is held weakly, as by `method_cache`.
        most_bytes: How much to keep. A result of over half of this is not kept.

    Example:
        >>> import numpy as np
        >>> counted = array_cache(lambda size: (np.arange(size),), 1_000_000)
        >>> counted(10) is counted(10), counted(500_000) is counted(500_000)
        (True, False)
    """
    build = method_cache(function, 0) if isinstance(function, MethodType) else function
    # Two generations, so that a hit needs no lock and no reordering.
    recent: dict[Hashable, A] = {}
    earlier: dict[Hashable, A] = {}
    half, used, lock = most_bytes // 2, 0, threading.Lock()

    def call(*arguments: Hashable) -> A:
        nonlocal recent, earlier, used
        if (arrays := recent.get(arguments)) is not None:
            return arrays
        if (arrays := earlier.get(arguments)) is None:
            arrays = build(*arguments)
        size = _ENTRY_BYTES + sum(each.nbytes for each in arrays)
        if size <= half:
            with lock:
                if used + size > half:
                    recent, earlier, used = {}, recent, 0
                recent[arguments] = arrays
                used += size
        return arrays

    return call
