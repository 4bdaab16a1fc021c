"""Runs the scripts in node/, which do their work inside Pyodide: bytecode and memory suit one Python only."""

from __future__ import annotations

import json
from pathlib import Path
from tempfile import TemporaryDirectory

from freshcast_site import sources, tools
from freshcast_site.fetch import Files
from freshcast_site.pack import pack, unpack

ENGINE_FILES = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm")
STDLIB = "/lib/python3.14/"
SITE_PACKAGES = STDLIB + "site-packages/"


def script(name: str) -> str:
    shared = sources.static_text("worker/pack.js", "worker/python.js")
    own = [(sources.HERE / "node" / part).read_text(encoding="utf-8") for part in ("prelude.js", name)]
    return "\n".join([shared, *own])


def run(name: str, purpose: str, pyodide: Files, files: Files, settings: object) -> Files:
    """Run node/`name` with `files` as Pyodide's file system, and return the files that it makes."""
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        for engine_file in ENGINE_FILES:
            (folder / engine_file).write_bytes(pyodide[engine_file])
        (folder / "files.pack").write_bytes(pack(files))
        (folder / "settings.json").write_text(json.dumps(settings), encoding="utf-8")
        (folder / "script.mjs").write_text(script(name), encoding="utf-8")
        tools.run([tools.node(), "script.mjs"], purpose, cwd=folder)
        return unpack((folder / "result.pack").read_bytes())


def under(folder: str, files: Files) -> Files:
    return {folder + name: data for name, data in files.items()}
