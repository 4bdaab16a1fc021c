"""The third-party Python code, read from its wheels only when the cache cannot answer."""

from __future__ import annotations

from functools import cached_property
from pathlib import Path

from freshcast_site import bytecode, fetch, pins, trim
from freshcast_site.fetch import Files
from freshcast_site.in_pyodide import SITE_PACKAGES, STDLIB
from freshcast_site.wasm_wheels import wasm_wheel


class Libraries:
    """Paths are as on `sys.path`: "json/decoder.py", "numpy/__init__.pyc"."""

    def __init__(self, pyodide_dist: Path | None) -> None:
        self._pyodide_dist = pyodide_dist
        if pyodide_dist is not None:  # A wrong folder is an error even when the cache could do without it.
            for package in (*pins.AT_START, *pins.LATE):
                if isinstance(package, pins.PyodideWheel):
                    self.wheel(package)

    @cached_property
    def pyodide(self) -> Files:
        return fetch.pyodide()

    def wheel(self, package: pins.Package) -> bytes:
        if isinstance(package, pins.Wheel):
            return fetch.wheel(package)
        return wasm_wheel(package.name, self.pyodide["pyodide-lock.json"], self._pyodide_dist)

    def source(self, package: pins.Package) -> Files:
        return fetch.unzip(self.wheel(package), trim.may_ship)

    def compile(self, name: str, files: Files) -> Files:
        return bytecode.compile_library(name, files, self.pyodide)

    @cached_property
    def start_source(self) -> Files:
        """The standard library and `pins.AT_START`."""
        files = fetch.unzip(self.pyodide["python_stdlib.zip"])
        for package in pins.AT_START:
            files |= self.source(package)
        return files

    @cached_property
    def start_compiled(self) -> Files:
        files = dict(self._stdlib)
        for package in pins.AT_START:
            files |= self.compile(package.name, self.source(package))
        return files

    def installed(self, files: Files) -> Files:
        """The same files under their paths in Pyodide's file system."""
        return {(STDLIB if path in self._stdlib else SITE_PACKAGES) + path: files[path] for path in files}

    @cached_property
    def _stdlib(self) -> Files:
        return bytecode.compiled_stdlib(self.pyodide)
