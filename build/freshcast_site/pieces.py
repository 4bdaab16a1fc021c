"""The site's downloads. Each is one gzipped pack, cached by what it is made from.

engine      Pyodide, and the extension modules that the snapshot points into
snapshot    Python's memory with NumPy, networkx, Bokeh and Panel imported
library     the modules of the standard library and of `pins.AT_START` that the snapshot lacks
freshcast   the solver and the app
scripts     BokehJS, Panel's script and styles, and the app's scripts
and one for each package of `pins.LATE`.
"""

from __future__ import annotations

import json
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from freshcast_site import bytecode, fetch, in_pyodide, pack, pins, sources, trim
from freshcast_site.cache import cached, fingerprint, report
from freshcast_site.fetch import Files
from freshcast_site.in_pyodide import ENGINE_FILES, SITE_PACKAGES, STDLIB, under
from freshcast_site.wasm_wheels import wasm_wheel

_EXTENSION = ".cpython-314-wasm32-emscripten.so"
LINKED_LIBRARIES = [
    f"{SITE_PACKAGES}numpy/_core/_multiarray_umath{_EXTENSION}",
    f"{SITE_PACKAGES}numpy/linalg/_umath_linalg{_EXTENSION}",
]
BUNDLES = {
    pins.BOKEH: [f"bokeh/server/static/js/bokeh{part}.min.js" for part in ("", "-widgets", "-tables")],
    pins.PANEL: ["panel/dist/panel.min.js"],
}
_PANEL_STYLES = re.compile(r"panel/dist/(css/.*|bundled/theme/(default|native))\.css")
# The code that decides what the third-party pieces hold.
_RECIPE = ["bytecode.py", "in_pyodide.py", "pack.py", "pieces.py", "pins.py", "preload.py", "trim.py"]


@dataclass(frozen=True)
class Piece:
    name: str
    data: bytes
    late_imports: tuple[str, ...] = ()
    """For a piece fetched once the page is usable, the top-level modules that it provides."""

    @cached_property
    def path(self) -> str:
        return f"pieces/{self.name}-{fingerprint(self.data)}.bin"


class Libraries:
    """The third-party Python code, read only when the cache cannot answer."""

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

    @cached_property
    def packages(self) -> dict[str, Files]:
        shipped = (*pins.AT_START, *pins.LATE)
        return {package.name: fetch.unzip(self.wheel(package), _is_code) for package in shipped}

    def all_sources(self) -> Files:
        files = fetch.unzip(self.pyodide["python_stdlib.zip"])
        for package in self.packages.values():
            files |= package
        return files

    def compiled(self, name: str, unused: frozenset[str]) -> Files:
        files = {path: data for path, data in self.packages[name].items() if not trim.is_within(path, unused)}
        return under(SITE_PACKAGES, bytecode.compile_library(name, files, self.pyodide))


def _is_code(path: str) -> bool:
    if ".dist-info/" in path:
        return path.endswith(".dist-info/METADATA")  # Bokeh reads its version here, as it is imported.
    return trim.may_ship(path)


def make_pieces(libraries: Libraries) -> list[Piece]:
    own = sources.python_files()
    recipe = fingerprint(
        in_pyodide.script("snapshot.js"), *((sources.HERE / name).read_bytes() for name in _RECIPE)
    )

    def find_unused() -> bytes:
        return " ".join(sorted(trim.unused_modules(libraries.all_sources(), wanted))).encode()

    wanted = trim.imported_by(own)
    unused = frozenset(cached(f"trim/{fingerprint(recipe, sorted(wanted))}", find_unused).read_text().split())

    def make() -> bytes:
        return pack.pack(_third_party(libraries, unused))

    made = pack.unpack(cached(f"pieces/{fingerprint(recipe, sorted(unused))}", make).read_bytes())
    late = json.loads(made.pop("late.json"))
    scripts = pack.unpack(made.pop("bundles")) | _app_scripts()
    compiled = under(SITE_PACKAGES, bytecode.compile_own(own, lambda: libraries.pyodide))
    return [
        *(Piece(name, data, tuple(late.get(name, ()))) for name, data in made.items()),
        Piece("scripts", pack.compressed(scripts)),
        Piece("freshcast", pack.compressed(compiled)),
    ]


def _app_scripts() -> Files:
    return {f"2-app/{path.name}": path.read_bytes() for path in sources.STATIC.glob("app/*.js")}


def _third_party(libraries: Libraries, unused: frozenset[str]) -> Files:
    stdlib = bytecode.compiled_stdlib(libraries.pyodide)
    library = under(STDLIB, {path: data for path, data in stdlib.items() if not trim.is_within(path, unused)})
    for package in pins.AT_START:
        library |= libraries.compiled(package.name, unused)
    late = {package.name: libraries.compiled(package.name, unused) for package in pins.LATE}

    report("Saving a snapshot of Python with its libraries imported")
    code = (sources.HERE / "preload.py").read_text(encoding="utf-8")
    env = bytecode.LEAN | {"PYTHONHASHSEED": "0", "BOKEH_RESOURCES": "cdn"}
    settings = {"code": code, "env": env, "libraries": LINKED_LIBRARIES}
    snapshot = in_pyodide.run("snapshot.js", "save a memory snapshot", libraries.pyodide, library, settings)

    engine = {name: libraries.pyodide[name] for name in ENGINE_FILES}
    engine |= {path: library[path] for path in LINKED_LIBRARIES}
    imported = set(json.loads(snapshot.pop("imported.json")))
    library = {
        path: data for path, data in library.items() if path not in imported and ".dist-info/" not in path
    }

    report("Compressing")
    packs = {"engine": engine, "snapshot": snapshot, "library": library, **late}
    return {name: pack.compressed(files) for name, files in packs.items()} | {
        "late.json": json.dumps({name: _top_level(files) for name, files in late.items()}).encode(),
        "bundles": pack.pack(_bundles()),
    }


def _top_level(files: Files) -> list[str]:
    modules = (path.removeprefix(SITE_PACKAGES) for path in files if path.endswith(".pyc"))
    return sorted({module.split("/")[0].removesuffix(".pyc") for module in modules})


def _bundles() -> Files:
    """Third-party scripts, named so that they sort in the order they must run, and Panel's styles."""
    scripts: Files = {}
    for wheel, paths in BUNDLES.items():
        files = fetch.unzip(fetch.wheel(wheel), paths.__contains__)
        for path in paths:
            scripts[f"1-library/{len(scripts)}-{Path(path).name}"] = files[path]
    return scripts | fetch.unzip(fetch.wheel(pins.PANEL), lambda path: bool(_PANEL_STYLES.fullmatch(path)))
