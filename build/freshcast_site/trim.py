"""Leaves out what the page never uses.

`UNUSED` only proposes. A module there is shipped all the same if the project imports it anywhere, or if a
shipped module imports it at its top level, so new code cannot lose what it needs. What this cannot see, an
import inside a library's function, tests/browser/test_trimmed.py finds by running every feature.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from freshcast_site.fetch import Files

UNUSED = frozenset(
    """
    _pydatetime _pydecimal _pyio _pyrepl antigravity bdb cProfile cmd compileall dbm doctest filecmp
    fileinput ftplib http.cookiejar http.server imaplib mailbox modulefinder optparse pdb pickletools
    plistlib poplib profile pstats pyclbr pydoc shelve smtplib socketserver sqlite3 tabnanny tarfile this
    timeit trace unittest venv wave webbrowser wsgiref xmlrpc zipapp multiprocessing email.mime
    logging.config logging.handlers concurrent.futures.process concurrent.interpreters
    asyncio.windows_events asyncio.windows_utils asyncio.proactor_events asyncio.__main__ asyncio.tools

    numpy._pyinstaller numpy.conftest numpy.core numpy.distutils numpy.f2py numpy.matlib
    numpy.random._examples numpy.testing

    scipy.cluster scipy.conftest scipy.datasets scipy.differentiate scipy.fftpack scipy.integrate
    scipy.interpolate scipy.io scipy.misc scipy.ndimage scipy.odr scipy.signal scipy.stats
    scipy.special._precompute

    bokeh.__main__ bokeh.client bokeh.command bokeh.sampledata bokeh.server bokeh.sphinxext
    panel.__main__ panel.auth panel.command panel.compiler panel.io.admin panel.io.application
    panel.io.compile panel.io.convert panel.io.django panel.io.fastapi panel.io.jupyter_executor
    panel.io.jupyter_server_extension panel.io.pyodide panel.io.rest panel.io.server panel.pane.vtk.synchronizable_serializer

    narwhals._arrow narwhals._dask narwhals._duckdb narwhals._ibis narwhals._pandas_like narwhals._polars
    narwhals._spark_like narwhals._sql narwhals.testing networkx.conftest
    """.split()
)

# Never code: tests, type stubs, C headers, and the browser-side files that pieces.py picks from.
_NOT_CODE = re.compile(
    r"(^|/)tests/|\.(pyi|pxd|pyx|c|h|a|ini|pc|ts|map|md|typed|build|whl|npz|npy)$|\.data/"
    r"|^bokeh/_sri/[012]\.|^bokeh/server/static/|^panel/dist/(?!css/loading|assets/arc)|x86_64-linux-gnu\.so$"
)
_IMPORT = r"(?:from +([\w.]+) +import +(\([^)]*\)|.*)|import +(.*))"
_TOP_IMPORT = re.compile("^" + _IMPORT, re.MULTILINE)
_ANY_IMPORT = re.compile(r"^ *" + _IMPORT, re.MULTILINE)
# NumPy and SciPy import their subpackages on first use as attributes.
_ATTRIBUTE = re.compile(r"\b(np|numpy|scipy)\.(\w+)")


def may_ship(path: str) -> bool:
    return not _NOT_CODE.search(path)


def imported_by(own: Files) -> set[str]:
    """The modules of `UNUSED` that the project's own code imports."""
    modules = {module for path, data in own.items() for module in _imports(path, data, anywhere=True)}
    return {parent for module in modules for parent in _with_parents(module)} & UNUSED


def unused_modules(libraries: Files, wanted: set[str]) -> frozenset[str]:
    """The part of `UNUSED` that is not wanted, and that nothing shipped imports."""
    unused, unread = UNUSED, set(libraries)
    while True:
        unused -= {parent for module in wanted for parent in _with_parents(module)}
        kept = [path for path in unread if not is_within(path, unused)]
        if not kept:
            return unused
        unread.difference_update(kept)
        wanted = {module for path in kept for module in _imports(path, libraries[path], anywhere=False)}


def is_within(path: str, modules: frozenset[str]) -> bool:
    """Whether this file belongs to one of these modules or packages."""
    return not modules.isdisjoint(_with_parents(path.split(".")[0].replace("/", ".")))


def _with_parents(module: str) -> Iterable[str]:
    parts = module.split(".")
    return (".".join(parts[:length]) for length in range(1, len(parts) + 1))


def _imports(path: str, data: bytes, *, anywhere: bool) -> Iterator[str]:
    """Module names that the file may import. `ast` is no use: the code may be for a newer Python."""
    if not path.endswith(".py"):
        return
    source = data.decode(errors="replace")
    for origin, members, modules in (_ANY_IMPORT if anywhere else _TOP_IMPORT).findall(source):
        names = re.findall(r"[\w.]+", re.sub(r"#.*|\bas +\w+", "", members or modules))
        if not origin:
            yield from names
            continue
        relative = origin.lstrip(".")
        if level := len(origin) - len(relative):
            origin = ".".join([*path.split("/")[:-level], relative]).rstrip(".")
        yield origin
        yield from (f"{origin}.{name}" for name in names)
    if anywhere:
        for package, name in _ATTRIBUTE.findall(source):
            yield f"{'numpy' if package == 'np' else package}.{name}"
