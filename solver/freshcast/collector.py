"""Keeps Python's cycle collector out of the way of work on large networks."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


@contextmanager
def collecting_seldom() -> Iterator[None]:
    """A large network is millions of objects and no garbage. Scanning them can take half of the time."""
    usual, *others = gc.get_threshold()
    gc.set_threshold(usual and max(usual, _OBJECTS_BETWEEN_COLLECTIONS), *others)
    try:
        yield
    finally:
        gc.set_threshold(usual, *others)
