"""Packages that are downloaded after the page is usable, such as SciPy.

A job starts without them. If it imports one that has not arrived, it is abandoned and run again once the
package is there, so a job that needs none never waits, and no job's time limit is spent on a download.
"""

from __future__ import annotations

import importlib
import sys
from collections.abc import Iterable


class NotArrived(BaseException):
    """Not an Exception, so that it passes through code that tolerates a failed import."""

    def __init__(self, module: str) -> None:
        super().__init__(module)
        self.module = module


class LateImports:
    def __init__(self, modules: Iterable[str]) -> None:
        self._missing = set(modules)
        sys.meta_path.insert(0, self)

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name in self._missing:
            raise NotArrived(name)

    def arrived(self, modules: Iterable[str]) -> None:
        self._missing.difference_update(modules)
        importlib.invalidate_caches()
